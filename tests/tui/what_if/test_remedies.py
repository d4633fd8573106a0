import csv
from pathlib import Path

from core import OnceIn
from core.model.examples import BREWERY
from tests.tui.driving import BAKERY, using, values_of

NO_SPLIT = ["a", "end", "up"]


async def test_advise_opens_on_the_best_change_and_is_honest_about_the_others():
    async with using(**BAKERY) as user:
        await user.press("a")
        user.sees("▸ Batches of 1,400 kg, in step 450", "As now 580 3,500 1,549", "17% larger")
        user.sees("A row with ! is not advised.", "! No extra batch in an order")
        await user.press(*NO_SPLIT)
        user.sees("Not advised", "sets aside 12.5% of stock, 99 kg to avoid recalling 1 kg")


async def test_enter_applies_any_row_and_the_headline_shows_its_figure():
    async with using(**values_of(BREWERY)) as user:
        await user.press("a")
        rows = user.app.workspace.remedies().value.ranked
        for index in range(0, len(rows), 3):
            await user.press("home", *["down"] * index, "enter")
            assert user.scenario == rows[index].plant
            user.sees(f"Recalled {rows[index].exact_recall:.0f} hL")
            if rows[index].remedy != "now":
                await user.press("u")
            assert user.scenario == BREWERY


async def test_k_keeps_a_row_as_an_option_beside_the_plant():
    async with using(**BAKERY) as user:
        await user.press("a", "k")
        user.sees("Keep the marked change as an option")
        await user.press("enter", "enter")
        user.sees("Batches of 1,400 kg, in step wins: it recalls 130 kg a year less")
        assert user.scenario.batch_size == 1200


async def test_one_key_says_whether_a_larger_batch_is_more_often_bad():
    async with using(**values_of(BREWERY)) as user:
        await user.press("a")
        user.sees("Best: hops batches of 100 kg", "Press h if that holds, or g")
        await user.press("h")
        user.sees("Best: hops batches of 100 kg")
        user.does_not_see("Press h")
        await user.press("u", "g")
        assert isinstance(user.scenario.part_named("hops").probability, OnceIn)
        user.does_not_see("Best: hops batches of 100 kg")


async def test_the_cost_curve_has_a_picture_of_its_own():
    async with using(**BAKERY) as user:
        await user.press("a", "$", *"30", "enter", *"200", "enter", *"0.5", "escape", "v", "v")
        user.sees("What does each batch size cost?", "C cheapest", "◆ now")
        await user.press("v")
        user.sees("What would lower the recall?")


async def test_the_other_batch_sizes_are_exported():
    async with using(**BAKERY) as user:
        await user.press("a", "v", "x", "end", "enter", "enter")
    rows = list(csv.DictReader(Path("advise.csv").read_text().splitlines()))
    assert [(row["batch_size"], row["p99"]) for row in rows[1:3]] == [
        ("1200", "3500"),
        ("2400", "5600"),
    ]


async def test_a_remedy_plays_in_the_picture_and_changes_no_value():
    async with using(**BAKERY) as user:
        before, scenario = user.screen, user.scenario
        await user.press(*NO_SPLIT, "space")
        await user.wait_for("The 150 left are set aside")
        await user.press("space")
        user.sees("no extra batch", "│xxx│", "450 kg a year would come back, against 580")
        await user.press("escape")
        assert (user.screen, user.scenario) == (before, scenario)


async def test_a_remedy_for_even_orders_ends_when_they_become_uneven():
    async with using(**BAKERY) as user:
        await user.press("a", "space", "space")
        user.sees("batches of 1,400 kg, in step")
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


async def test_starting_over_is_offered_while_a_value_is_typed():
    async with using(**BAKERY) as user:
        await user.press("3", "5")
        user.sees("^N start over")
        await user.press("ctrl+n")
        assert user.scenario.order_size == 10
