from tests.tui.driving import BAKERY, using


async def test_advise_opens_on_the_remedies_and_is_honest_about_their_price():
    async with using(**BAKERY) as user:
        await user.press("a")
        user.sees("▸ Half as many bad batches 290 3,150", "As now 580 3,500")
        user.sees("a batch of 1,400 kg, to fit the orders, saves 130 kg", "17% larger")
        await user.press("end")
        user.sees("Not advised: it sets aside 12.5% of stock, 99 kg to avoid recalling 1 kg")
        await user.type("400")
        user.sees("Failing that, starting on a full batch")


async def test_a_remedy_plays_in_the_picture_and_changes_no_value():
    async with using(**BAKERY) as user:
        before, scenario = user.screen, user.scenario
        await user.press("a", "end", "space")
        await user.wait_for("The 150 left are set aside")
        await user.press("space")
        user.sees("Remedy: never split", "│xxx│", "450 kg a year would come back, against 580")
        await user.press("escape")
        assert (user.screen, user.scenario) == (before, scenario)


async def test_a_remedy_for_even_orders_ends_when_they_become_uneven():
    async with using(**BAKERY) as user:
        await user.press("a", "down", "enter", "space")
        user.sees("Remedy: fitting batches, 1,400")
        await user.press(">")
        await user.click("Order sizes vary by")
        await user.type("50", "enter", "escape")
        user.sees("Uneven orders from flour batches")


async def test_up_from_the_first_remedy_reaches_the_fields():
    async with using() as user:
        await user.press("a", "home", "down", "up", "up", *"70", "enter")
        assert (user.scenario.order_size, user.scenario.quantity) == (10, 70)


async def test_more_offers_to_start_over():
    async with using(order_size=35, unit="t") as user:
        await user.press(">", "up", "enter")
        user.sees("Started over")
        assert user.scenario.order_size == 10


async def test_the_marked_remedy_gets_its_verdict():
    async with using(**BAKERY) as user:
        await user.press("a")
        await user.click("Double batches")
        await user.press("a")
        user.sees("saves 65 kg a year, but makes a bad year 2,100 kg worse.")


async def test_starting_over_is_offered_while_a_value_is_typed():
    async with using(**BAKERY) as user:
        await user.press("3", "5")
        user.sees("^N start over")
        await user.press("ctrl+n")
        assert user.scenario.order_size == 10
