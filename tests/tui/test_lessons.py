"""What the lessons say is true of any figures."""

import math
import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from core import Scenario, calculate
from tests.core.enumeration import batches_by_order
from tests.tui.what_if.test_claims import is_difference, near, said, scenarios
from tui.demo.basics import BASICS
from tui.demo.courses import COURSES
from tui.demo.handout import handout
from tui.demo.lesson import lesson_figures
from tui.demo.pictures import scene_of
from tui.demo.puzzles import PUZZLES
from tui.demo.worksheet import worksheet

sizes = st.integers(1, 24)


def held_by_orders(order, batch, offset, count):
    return [set(each) for each in batches_by_order([order] * count, batch, offset)]


def test_the_first_course_has_no_statistics():
    text = handout(BASICS, Scenario(), lambda *_: None).casefold()
    assert not [word for word in ("trial", "confidence", "99 ", "formula", "seed") if word in text]


@settings(max_examples=100)
@given(sizes, sizes, st.sampled_from([0, 0.01, 0.15]))
def test_the_first_course_is_true_of_any_sizes(order, batch, chance):
    figures = Scenario(order_size=order, batch_size=batch, probability=chance)
    _, guess, cycle, _, bad, in_all, larger, *_ = BASICS.steps
    held = held_by_orders(order, batch, scene_of(figures).run.offset, 99)

    (asked,) = said("will order # hold", guess.page(figures).words)
    assert guess.page(figures, str(len(held[int(asked) - 1]))).is_right
    assert not guess.page(figures, "99").is_right

    words, counts = cycle.page(figures).words, list(map(len, held))
    if claim := said("every order holds #", words.lower()):
        assert set(counts) == set(claim)
    else:
        listed = [int(each) for each in re.findall(r"\d+", words.partition("batches")[0])]
        period = int(said("repeats every #", words)[0])
        assert (listed, counts[period:]) == (counts[: len(listed)], counts[:-period])

    name = re.search("batch ([A-Z])(\\d*), under", bad.page(figures).words)
    marked = ord(name[1]) - ord("A") + 26 * (int(name[2] or 1) - 1)
    back = [number for number, each in enumerate(held, 1) if marked in each]
    reply = len(back) if "How many" in bad.page(figures).words else f"{back[0]}-{back[-1]}"
    page = bad.page(figures, str(reply))
    assert page.is_right
    assert said("brings back # orders?, or #", page.words) == [len(back), order * len(back)]

    answer, words = calculate(figures), in_all.page(figures).words
    if claim := said(r"# units? is bad .* adds #, which makes #", words):
        assert math.isclose(claim[0] + claim[1], claim[2])
        assert near(claim[2], answer.exact_recall)
    else:
        assert is_difference(0, answer.best_case, answer.exact_recall)
    if claim := said("from # to #", larger.page(figures).words):
        assert near(claim[1], calculate(replace(figures, batch_size=2 * batch)).exact_recall)


@given(sizes, sizes)
def test_a_puzzle_is_solved_by_just_the_sizes_that_do_what_it_asks(order, batch):
    figures, (none_mixes, always_two, limits) = Scenario(order_size=order), PUZZLES.steps
    counts = set(map(len, held_by_orders(order, batch, 0, batch)))
    assert none_mixes.page(figures, str(batch)).is_right == (counts == {1})
    assert always_two.page(figures, str(batch)).is_right == (counts == {2})
    is_within = (order + batch - 1) / batch <= 1.25 and batch + order - 1 <= 6 * order
    assert limits.page(figures, str(batch)).is_right == is_within
    assert all(step.page(figures, "").verdict.startswith("One solution") for step in PUZZLES.steps)


@settings(max_examples=15)
@given(scenarios)
@example(Scenario(order_size=10**12, batch_size=1, quantity=10**12))
@example(Scenario(order_size=1, batch_size=10**12, probability=0))
@example(Scenario(order_size=0.000001, batch_size=999.5, name="mixer"))
def test_every_course_can_be_printed_for_any_figures(plant):
    for course in filter(lambda course: course.sizes, COURSES):
        lines = handout(course, lesson_figures(plant), lambda *_: None).splitlines()
        assert max(map(len, lines)) <= 80


@pytest.mark.parametrize("seed", range(12))
def test_a_worksheet_has_blanks_and_its_answers_are_right(seed):
    tasks, answers = (" ".join(page.split()) for page in worksheet(seed).split("\f"))
    counting, repeating, recalling, fitting = (
        (int(order), int(batch))
        for order, batch in re.findall(r"Orders of (\d+) from batches of (\d+)", tasks)
    )
    assert not re.search(r"holds +\d|^recalled", worksheet(seed).split("\f")[0], re.M)
    counts = ", ".join(str(len(each)) for each in held_by_orders(*counting, 0, 7))
    assert f"The orders hold {counts} batches" in answers
    period = next(n for n in range(1, 99) if not n * repeating[0] % repeating[1])
    assert f"After {period} orders" in answers
    bad = ord(re.search("Batch (.) is bad", tasks)[1]) - ord("A")
    units = recalling[0] * sum(bad in each for each in held_by_orders(*recalling, 0, 20))
    assert f"{units} units are recalled. The good ones: {units - recalling[1]}." in answers
    assert f"Batches of {fitting[1] - 1} hold exactly two" in answers


def test_the_worksheet_command(run):
    assert run("demo --worksheet a.txt")[0] == run("demo --worksheet b.txt --seed 2")[0] == 0
    assert Path("a.txt").read_text("ascii") == worksheet(1) != Path("b.txt").read_text()
    assert "already exists" in run("demo --worksheet a.txt")[2]
    assert "name it a.txt" in run("demo --worksheet a.pdf")[2]


@pytest.mark.parametrize("number", range(1, 10))
def test_each_figure_is_drawn(run, number):
    code, out, _ = run(f"figure {number} --ascii")
    assert (code, out.isascii(), "~" in out) == (0, True, False)
    assert out.startswith(f"Figure {number}: ")
    assert 15 < len(out.splitlines()) < 25


@pytest.mark.parametrize("words", ["figure", "figure 10", "figure two"])
def test_a_figure_that_the_paper_lacks_is_refused(run, words):
    assert "figures 1 to 9" in run(words)[2]


def test_a_puzzle_does_not_open_on_its_solution():
    page = PUZZLES.steps[0].page(Scenario(order_size=500, batch_size=2000))
    assert "The picture has batches of 650" in page.words
