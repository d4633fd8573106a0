"""Every course, by key presses."""

from pathlib import Path

import pytest

from core.model.examples import BREWERY
from tests.tui.driving import BAKERY, using, values_of
from tui.demo.courses import COURSES

PLANTS = {"paper": {"order_size": 10, "name": "stock"}, "bakery": BAKERY}
PLANTS["brewery"] = values_of(BREWERY)
# For each plant, the right guesses of a course in turn.
RIGHT = {
    "basics": {"paper": ["4", "2 3"], "bakery": ["2", "4 to 7"], "brewery": ["2", "74"]},
    "carry-over": {"paper": ["1", "2"], "bakery": ["3-8", "2"], "brewery": ["111", "2"]},
    "puzzles": {
        "paper": ["20", "8", "40"],
        "bakery": ["1.4 t", "175", "1500"],
        "brewery": ["1460", "10", "90"],
    },
}


async def go_through(user, course, replies=()):
    replies = list(replies)
    for number, step in enumerate(course.steps, 1):
        user.sees(f"{course.title}: {number} of {len(course.steps)}", step.title)
        if step.answer:
            user.sees_nothing_cut()
            user.sees_a_full_screen()
            await user.type(replies.pop(0), "enter")
            user.sees("Solved" if course.name == "puzzles" else "Right: ")
        await user.see_the_last_frame()
        user.sees(user.app.area.lesson.state.job.value.words)
        user.does_not_see("cannot be shown")
        user.sees_nothing_cut()
        user.sees_a_full_screen()
        await user.press("enter")


@pytest.mark.parametrize("size", [(80, 22), (160, 48)], ids=str)
@pytest.mark.parametrize("plant", PLANTS)
async def test_every_course_follows_the_last_and_gives_everything_back(plant, size):
    async with using(size, **PLANTS[plant]) as user:
        await user.press("b")
        before = user.screen
        await user.press("d")
        for course in COURSES:
            await user.press("enter")
            await go_through(user, course, RIGHT.get(course.name, {}).get(plant, ()))
        user.sees("▸ 7 A worksheet")
        await user.press("escape")
        assert user.screen == before


@pytest.mark.parametrize(
    ("keys", "words"), [([], "of 1,200 kg"), (["1", "0", "enter"], "of 4 units")]
)
async def test_the_bakery_stands_in_until_a_figure_is_typed(keys, words):
    async with using() as user:
        await user.press(*keys, "d", "enter")
        user.sees(words)


async def test_the_bakery_stands_in_for_a_plant_that_is_too_large_to_teach():
    async with using(order_size=2.5, quantity=4 * 10**11, step=0.5) as user:
        await user.press("d")
        user.sees("The lessons use a bakery's figures")


async def test_help_in_a_lesson_lists_only_the_keys_that_work_there():
    async with using() as user:
        await user.press("d", "enter")
        user.sees("first in, first out, or FIFO")
        await user.press("?")
        user.sees("Keys in a lesson", "→ Next step", "Esc Leave the demonstration")
        user.does_not_see("Keys anywhere")
        await user.press("escape")
        user.sees("How batches mix: 1 of 10")


async def test_a_guess_comes_before_the_answer_which_then_plays():
    async with using() as user:
        await user.press("d", "enter", "enter")
        user.sees("How many batches will order 4 hold?")
        user.does_not_see("A+B")
        await user.press("3", "enter")
        user.sees("You said 3, but it is 2")
        await user.wait_for("A A A A+B")
        await user.press("left", "right", "enter")
        user.sees("Order 4 mixes 150 kg of A and 200 of B")
        user.does_not_see("You said")


@pytest.mark.parametrize(
    ("guess", "verdict"),
    [("4, 5, 6 and 7", "Right"), ("5 6", "but it is orders 4 to 7"), ("4?", "such as 8 9 10")],
)
async def test_orders_can_be_guessed_as_people_write_them(guess, verdict):
    async with using() as user:
        await user.press("d", "enter", *["right"] * 4, *guess, "enter")
        user.sees(verdict)


async def test_sizes_can_be_typed_at_any_step_and_change_no_work():
    async with using(order_size=7) as user:
        await user.press("d", "enter", "right", "right", *"10", "enter", "4", "enter")
        user.sees("3, 4, 3, 4 batches: it repeats every 2 orders", "── 2 orders ──")
        await user.press("left", "tab", "5", "enter", "0", "enter")
        user.sees("needs 5 units", "more than 0", "Batch size 4")
        await user.press("7", "escape")
        user.sees("Batch size 4", "2 of 10")
        await user.press("escape")
        assert user.scenario.order_size == 7


async def test_a_puzzle_says_what_is_wrong_and_can_be_tried_again():
    async with using() as user:
        await user.press("d", "2", *"1000", "enter")
        user.sees("Not yet: with batches of 1,000 kg, order 3 holds 2 batches")
        await user.type("2 litres", "enter")
        user.sees("does not convert")
        await user.press("enter")
        user.sees("One solution: batches of 1,050 kg")
        await user.press("enter", "right", *"2000", "enter")
        user.sees("Not yet", "one bad batch recalls 2,349")


async def test_a_search_for_figure_finds_each():
    async with using() as user:
        await user.press(":", *"figure 9", "enter")
        user.sees("5% bad 15% bad 25% bad 75% bad")
        await user.press("escape")
        user.sees("Orders of 10")


async def test_x_saves_a_course_with_its_pictures_and_the_menu_a_worksheet():
    async with using() as user:
        await user.press("d", "enter", "x", "enter")  # Escape would cancel a file being written
        await user.press("escape", "d", "7", "enter")
    text = Path("handout-basics.txt").read_text()
    assert all(step.title in text for step in COURSES[0].steps)
    assert "150 good ░░░███" in text
    assert max(map(len, text.splitlines())) <= 80
    assert "Answers" in Path("worksheet.txt").read_text().partition("\f")[2]
