"""Typing does what the person meant, and slips do no harm."""

import os

import pytest
from textual.events import Paste

from core import Scenario
from tests.tui.driving import BAKERY, using


async def test_the_bakery_is_typed_in_its_own_words():
    async with using() as user:
        user.sees("Type your own order size")
        await user.type("350 kg", "down", *"1,200kg", "down", *"0.5", "down", *"90 000 kg a year")
        await user.press("enter")
        assert user.scenario == Scenario(**BAKERY | {"name": ""})
        user.sees("580 kg of 90,000 a year", "A bad year 3,500 kg", "1,200 kg", "Space play")
        assert not user.app.workspace.options


async def test_answers_follow_each_keystroke():
    async with using() as user:
        user.sees("20.4 units of 50")
        await user.type("37", "down", "8")
        user.sees("26.1 units of 50", "Orders of 37 units from batches of 8")
        await user.press("right", "tab", "left")
        assert user.scenario == Scenario(order_size=37, batch_size=9, probability=0.14)


@pytest.mark.parametrize(
    ("keys", "value"),
    [
        ("0.5", 0.005),
        ("2", 0.02),
        ("1e-4", 1e-6),
        ("2,5 %", 0.025),
        ("1 in 200", 0.005),
        (["backspace", "backspace"], 0.01),
        ([*"25", "home", "0", ".", "end", "%"], 0.0025),
        (["2", "left_shift", "caps_lock", "f7", "5"], 0.25),
    ],
)
async def test_a_chance_is_in_percent(keys, value):
    async with using() as user:
        await user.press("down", "down", *keys)
        assert user.scenario.probability == value


@pytest.mark.parametrize(
    "unit", ["kg", "g", "l", "ml", "cases", "tons", "pcs", "boxes", "units", "oz", "lbs", " Stück"]
)
async def test_a_unit_after_a_number_runs_no_command(unit):
    async with using() as user:
        await user.type(f"35{unit}", "enter", "up")
        typed = user.screen.splitlines()[:-1]
    async with using(order_size=35, unit=unit.strip()) as user:
        assert typed == user.screen.splitlines()[:-1]


async def test_letters_belong_to_the_field_until_enter_goes_to_the_next():
    async with using() as user:
        await user.type("35qk")
        assert (user.app.return_code, user.app.workspace.dialogs) == (None, [])
        await user.press("backspace", "backspace", "enter", "7", "enter", "c")
        user.sees("Recall against batch size")
        assert user.scenario == Scenario(order_size=35, batch_size=7)


async def test_the_dairy_is_typed_in_its_own_words_and_stays_so():
    async with using() as user:
        for text in ("1 to 3 t", "5000kg", "1 in 300", "2400 t a year"):
            await user.type(text, "enter")
        user.sees("Order size 1 to 3 t", "Batch size 5 t", "1 in 300", "11.4 t of 2,400 a year")
        await user.type("2", "enter")
        assert (user.scenario.order_size, user.scenario.order_sd) == (2, 0)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (["delete", "enter"], "is empty"),
        (["0", "enter"], "more than 0"),
        ("1.000", "ambiguous"),
        ([*"1.2l", "enter"], "does not convert to the kg"),
        ([*"90 k", "enter"], "write out all its digits"),
        (["down", "down", *"120"], "over 100%"),
    ],
)
async def test_a_wrong_value_is_explained_and_can_be_taken_back(keys, words):
    async with using(unit="kg") as user:
        await user.press(*keys)
        user.sees(words, "No answer until")
        user.does_not_see("Recalled")
        user.does_not_see("mixes")
        await user.press("tab", "k", "x")
        assert not user.app.workspace.dialogs
        await user.press("escape")
        user.sees("Recalled")
        assert user.scenario == Scenario(unit="kg")


async def test_a_decimal_size_shows_its_step():
    async with using(batch_size=12, quantity=1000, probability=0.02) as user:
        await user.type("0")
        user.does_not_see("too small")
        await user.type(".5", "escape", *"2.5", "enter")
        user.sees("24.1 units of 1,000", "Counted in steps of 0.01")
        await user.press("up", "right")
        assert user.scenario.order_size == 2.6


async def test_values_that_clash_are_explained_and_can_be_taken_back():
    async with using(step=2) as user:
        await user.type("7", "down")
        user.sees("not a multiple of the step", "No answer until")
        await user.press("escape")
        user.sees("Recalled")


async def test_pasted_text_goes_to_the_field_and_runs_no_command():
    async with using() as user:
        user.app.post_message(Paste("nan[red]\x1b[2Jq"))
        await user.press("enter")
        user.sees("is not a number")


@pytest.mark.parametrize("code", ["WF-2402", "2402", "Q17"])
async def test_a_code_typed_in_trace_writes_no_file_and_changes_no_value(code):
    async with using() as user:
        await user.press("t", "enter", *code, "enter")
        assert (os.listdir(), user.scenario, user.app.return_code) == ([], Scenario(), None)


@pytest.mark.parametrize("code", ["B-302", "B302", "302"])
async def test_a_code_typed_in_trace_is_found_and_marks_nothing(code):
    async with using() as user:
        await user.press("t", "enter", *code, "enter")
        user.sees(f"matching '{code}'", "B-302")
        assert not user.app.area.trace.state.browser.marks.bad


async def test_the_marker_returns_from_trace_and_advise_to_where_it_was():
    async with using() as user:
        await user.press("down", "t", "a", "f", "9")
        assert user.scenario == Scenario(batch_size=9)


async def test_thousands_written_as_k_are_refused_and_keep_nothing():
    async with using() as user:
        await user.press("up", *"90k", "enter")
        user.sees("write out all its digits")
        assert not user.app.workspace.dialogs


async def test_a_letter_that_begins_a_code_is_still_a_command_by_itself():
    async with using() as user:
        await user.press("t", "enter", "b", "f")
        user.sees("Orders of 10")
        assert user.app.area.trace.state.browser.marks.bad


@pytest.mark.parametrize(
    "text",
    [
        "350 kg\t1.2 t\t0.50%\t90,000\r\n",
        "350 kg\n1200\n1 in 200\n90000",
        "Flour\t350 kg\t1200\t0.5\t90 t",
        "Yearly volume\tBad batches\tBatch size\tOrder size\n90000 kg\t0.5%\t1200\t350",
    ],
)
async def test_a_pasted_row_fills_the_fields_in_one_step(text):
    async with using() as user:
        await user.press("down")
        user.app.post_message(Paste(text))
        await user.settle()
        assert user.scenario == Scenario(**BAKERY | {"name": "", "period": ""})
        await user.type("u")
        assert user.scenario == Scenario()


async def test_a_paste_that_does_not_fit_changes_nothing():
    async with using() as user:
        user.app.post_message(Paste("1\t2\t3\t4\t5"))
        await user.settle()
        user.sees("5 values, which do not fit")
        assert user.scenario == Scenario()


async def test_an_entry_that_has_scrolled_says_so():
    async with using() as user:
        await user.type("1,290,000 kg a year")
        user.sees("…00 kg a year_")
