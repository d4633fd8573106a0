from pathlib import Path

from core.scenario_file import load_work
from tests.tui.driving import BAKERY, using

SHOP = {"order_size": 100, "quantity": 60_000, "unit": "kg", "period": "year"}
KEEP = ["k", "enter", "enter"]


def names(user):
    return [each.name for each in user.app.workspace.options]


async def type_three_offers(user):
    await user.press("down")
    for name, batch, chance, price in [
        ("Small lots", "500", "2 of 900", "4.10"),
        ("Large lots", "1t", "1 of 400", "4.05"),
        ("Bulk", "40t", "0 of 300", "3.20"),
    ]:
        await user.type(batch, "enter", *chance, "up", "k", *name, "enter", *price, "enter")
    await user.type("$60", "enter", *"150", "enter", "2", "enter", "enter", *"6 months", "escape")


async def test_three_offers_are_compared_saved_and_written_up():
    async with using(**SHOP) as user:
        await type_three_offers(user)
        user.sees("Large lots wins: it costs 11,191 a year less than Small lots", "not sure")
        user.sees("cost a year 274,080 262,889 238,240", "breaks shelf life", "244 days")
        user.sees_nothing_cut()
        await user.press("v")
        user.sees("buying 246,000", "storing 500")
        await user.press("right", "x")
        user.sees("Draft", "which option is best?", "what should we change?")
        await user.press("enter", "enter", "w", "enter")
    assert "Draft" not in Path("plan.html").read_text("utf-8")
    assert Path("plan.html").read_text("utf-8").startswith("<!DOCTYPE html>")
    assert [each.own.price for each in load_work(Path("scenario.toml")).options] == [4.1, 4.05, 3.2]


async def test_the_plant_on_screen_is_compared_before_it_is_kept():
    async with using(**BAKERY) as user:
        await user.press(*KEEP, "down", *"2400", "enter")
        user.sees("Draft wins: it recalls 65 kg a year less", "batch size 1,200 2,400")
        user.sees("recalls more: 2,749 kg, against 1,549")
        user.does_not_see("order size")


async def test_things_that_are_compared_share_one_step():
    async with using(order_size=1, batch_size=2, quantity=100, probability=0.01) as user:
        await user.press(*KEEP, "down", *"2.5", "enter")
        user.sees("average recall 1.49", "1.39")


async def test_an_option_is_edited_renamed_and_dropped_and_undo_brings_it_back():
    async with using(**BAKERY) as user:
        await user.press(*KEEP, "down", *"2400", "enter", *KEEP)
        user.sees("e edit", "r rename", "^D drop")
        await user.press("e")
        assert user.scenario.batch_size == 1200
        await user.press("up", *"600", "enter", *KEEP)
        assert [each.plant.batch_size for each in user.app.workspace.options] == [600, 2400]
        await user.press("n", "r", "ctrl+u", *"Option 1", "enter")
        user.sees("Two options are called")
        await user.press("ctrl+u", *"[b]Big", "enter")
        user.sees("[b]Big wins")
        await user.press("ctrl+d")
        assert names(user) == ["Option 1"]
        await user.press("u")
        assert names(user) == ["Option 1", "[b]Big"]


async def test_six_options_fit_and_a_seventh_is_refused():
    async with using(**BAKERY) as user:
        await user.press("down")
        for _ in range(6):
            await user.press("right", *KEEP)
        user.sees_nothing_cut()
        await user.press("right", *KEEP)
        user.sees("You have 6 options")
        assert len(names(user)) == 6


async def test_a_page_with_another_ending_is_refused():
    async with using(**BAKERY) as user:
        await user.press("x", "enter", "ctrl+u", *"plan.docx", "enter")
        user.sees("name it plan.html or plan.txt")
    assert not list(Path().iterdir())
