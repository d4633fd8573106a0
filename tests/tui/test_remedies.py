from tests.tui.driving import BAKERY, using


async def test_advise_opens_on_the_remedies_and_is_honest_about_their_price():
    async with using(**BAKERY) as user:
        await user.press("a")
        user.sees("▸ Fresh start, batches of 1,400 450 -22%", "As now 580")
        user.sees("only while orders stay even and in step", "99 kg for each kg of recall")
        await user.type("400")
        user.sees("Try opening a full batch for the first order")


async def test_a_remedy_plays_in_the_picture_and_changes_no_value():
    async with using(**BAKERY) as user:
        before, scenario = user.screen, user.scenario
        await user.press("a", "down", "enter")
        await user.wait_for("The 150 left are set aside")
        await user.press("space")
        user.sees("Remedy: never split", "│xxx│", "450 kg a year come back in place of 580")
        await user.press("escape")
        assert (user.screen, user.scenario) == (before, scenario)


async def test_a_remedy_for_even_orders_ends_when_they_become_uneven():
    async with using(**BAKERY) as user:
        await user.press("a", "enter", "space")
        user.sees("Remedy: fresh start")
        await user.press(">")
        await user.click("Order sizes vary by")
        await user.type("50", "enter", "escape")
        user.sees("Uneven orders from flour batches")
