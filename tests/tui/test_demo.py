import math
from pathlib import Path

import pytest
from hypothesis import example, given, settings

from core import Input, Scenario, calculate
from tests.tui.driving import using
from tests.tui.what_if.test_claims import is_difference, near, said, scenarios
from tui.demo.basics import BASICS
from tui.demo.mathematics import MATHEMATICS
from tui.demo.mock_recall import MOCK_RECALL
from tui.demo.page import as_in_the_lessons, handout
from tui.drawing.look import Look


async def go_through(user, course):
    for number, step in enumerate(course.steps, 1):
        user.sees(f"{number} of {len(course.steps)}: {step.title}")
        user.sees(user.app.workspace.narrator.narration().words)
        user.sees_nothing_cut()
        await user.press("right")


async def test_the_courses_use_the_figures_on_screen_and_give_everything_back():
    async with using(size=(80, 22)) as user:
        for text in ("1 to 3 t", "5", "1 in 300", "2400 t a year"):
            await user.type(text, "enter")
        await user.type("bk")
        before = user.screen
        await user.type("dn")
        user.sees("batches of 5 t", "orders of 1 to 3 t", "so far: 0 of 2")
        await go_through(user, BASICS)
        user.sees("2 The paper's mathematics", "3 A mock recall")
        for key, course in (("2", MATHEMATICS), ("3", MOCK_RECALL)):
            await user.type(key)
            await go_through(user, course)
        await user.press("left")
        user.sees("Harbour hotel")
        await user.press("enter", "enter")
        assert user.screen == before


@pytest.mark.parametrize(
    ("keys", "words"), [([], "For your own figures"), (["1", "0", "enter"], "of 4 units")]
)
async def test_the_bakery_stands_in_until_a_figure_is_typed(keys, words):
    async with using() as user:
        await user.press(*keys, "d")
        user.sees(words)


async def test_x_saves_a_course_with_its_pictures():
    async with using() as user:
        await user.press("d", "x", "enter", "2", "x", "enter")
    basics, mathematics = (Path(f"handout-{n}.txt").read_text() for n in ("basics", "mathematics"))
    assert all(step.title in basics for step in BASICS.steps)
    assert "150 good ░░░███" in basics
    assert "Press" not in basics
    assert "****" in mathematics
    assert max(map(len, (basics + mathematics).splitlines())) <= 80


async def test_a_step_that_speaks_of_a_full_picture_keeps_it():
    async with using() as user:
        await user.press("d", "enter")
        user.sees("p/n step")
        for _ in range(2):
            await user.press("enter")
            before = user.screen
            await user.press("n")
            assert user.screen == before
            user.does_not_see("p/n step")


@pytest.mark.parametrize("height", range(11, 18))
def test_no_reason_for_a_change_is_cut_short(height):
    scenario = Scenario(name="flour", further_inputs=[Input("yeast", 2, 0.3)])
    step = next(each for each in BASICS.steps if each.title == "What to change")
    lines = step.page(scenario).draw(scenario, Look(True, 0), 60, height)
    assert lines[:height][-1].plain.endswith(".")


def test_the_first_course_is_short_and_has_no_statistics():
    text = handout(BASICS, Scenario(), lambda *_: None).casefold()
    assert len(BASICS.steps) <= 8
    assert not [word for word in ("trial", "confidence", "99 ", "formula", "seed") if word in text]


@settings(max_examples=200)
@given(scenarios)
@example(Scenario(order_size=4))
@example(Scenario(order_size=1))
@example(Scenario(order_size=8, probability=0))
def test_the_first_course_is_true_of_any_figures(scenario):
    oldest, mixes, patterns, bad, year, change, _ = (step.page(scenario) for step in BASICS.steps)
    scenario = as_in_the_lessons(scenario)  # they are taught in the second course
    run, step = oldest.filling.scene(scenario).run, scenario.grain

    def batches(order):
        start = run.offset + run.shipped(order)
        return range(
            start // run.batch_size, (start + run.size_of(order) - 1) // run.batch_size + 1
        )

    assert ("is all from batch A" in oldest.words) == (len(batches(0)) == 1)
    assert "begins with all" not in oldest.words or not run.offset
    if claim := said("before order # is full", mixes.words):
        assert len(batches(int(claim[0]) - 1)) > 1
    else:
        assert all(len(batches(order)) == 1 for order in range(min(run.orders, 50)))

    steps = step.count(said("An order of #", patterns.words)[0])
    held = [(start + steps - 1) // run.batch_size + 1 for start in range(run.batch_size)]
    if claim := said("always holds #", patterns.words):
        assert set(held) == set(claim)
    else:
        left, fewest, most, often = said(
            r"at least # \w+ left, it holds # \w+. With less, it holds #. That .*?[<> ]#%",
            patterns.words,
        )
        too_little = [run.batch_size - start < step.count(left) for start in range(run.batch_size)]
        assert held == [most if each else fewest for each in too_little]
        assert math.isclose(often, 100 * sum(too_little) / len(held), rel_tol=0.05)
        if places := said("at # of the # places", patterns.words):
            assert tuple(places) == (sum(too_little), len(held))

    ((_, marked),) = bad.filling.bad
    back = [order for order in range(run.orders) if marked in batches(order)]
    count, total = said("whole: # orders?, or #", bad.words)
    assert (count, total) == (len(back), step.amount(sum(map(run.size_of, back))))
    if claim := said(r"makes up # \w+ of that. The rest, #", bad.words):
        assert math.isclose(sum(claim), total)
        assert claim[0] <= scenario.batch_size
    else:
        assert all(len(batches(order)) == 1 for order in back)

    answer = calculate(scenario)
    if claim := said(
        r"which is # \w+. The good stock that is mixed with it adds # .* makes #", year.words
    ):
        assert math.isclose(claim[0] + claim[1], claim[2])
        assert near(claim[0], answer.best_case)
        assert near(claim[2], answer.exact_recall)
    else:
        assert is_difference(0, answer.best_case, answer.exact_recall)
    assert "Best" in change.words or "None of them" in change.words


@settings(max_examples=12)
@given(scenarios)
def test_the_mathematics_can_be_taught_on_any_figures(scenario):
    text = " ".join(handout(MATHEMATICS, scenario, lambda *_: None).split())
    order, batch, step, _, fragments = said(r"\(# \+ # - #\) / # = #", text)
    assert math.isclose((order + batch - step) / batch, fragments, rel_tol=0.01)
