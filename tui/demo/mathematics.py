"""A course on the paper's formula, the exact value, and the Monte Carlo."""

from dataclasses import replace
from functools import partial

from core.model.answer import calculate
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.estimate import simulate
from core.streams import final
from tui.demo.lesson import Course, Page, Picture, Step
from tui.drawing.numbers import amount, counted, percent, size, told_apart
from tui.drawing.words import Words
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.picture import fifo_picture
from tui.what_if.simulate.picture import Shown, simulation_picture

_SIMULATION_BUDGET = 5 * 10**7


def _patterns(figures: Scenario, chance: float | None) -> Picture:
    return partial(fifo_picture, replace(Filling().scene(figures), picked=None), chance)


def _fragments(figures: Scenario) -> Page:
    order, batch, step = (
        size(each, 9) for each in (figures.order_size, figures.batch_size, figures.grain.size)
    )
    mean = amount(calculate(figures).fragments, 9)
    poured = "" if step == "1" else f" Here the 1 is {step}, the least amount that can be split."
    return Page(
        "Tamayo and Monteiro call the batches in an order its fragments, Fr. An order of O can "
        "start anywhere in a batch of B, so on average Fr = (O + B - 1) / B: "
        f"({order} + {batch} - {step}) / {batch} = {mean}.{poured}",
        [_patterns(figures, None)],
    )


def _formula(figures: Scenario) -> Page:
    answer, chance = calculate(figures), figures.counted.main.probability
    paper, exact = told_apart(answer.paper_recall, answer.exact_recall)
    return Page(
        "An order is clean only if all its batches are. With a chance p of a bad batch, here "
        f"{percent(chance)}, the paper puts the recall of a quantity Q at Q × (1 - (1-p)^Fr): "
        f"{paper}. Weighing each case below by itself gives the exact {exact}.",
        [_patterns(figures, chance)],
    )


def _simulated(figures: Scenario, shown: Shown) -> tuple[int, Picture]:
    cost = limits.trial_cost(figures.counted)
    trials = limits.affordable_trials([cost], limits.DEFAULT_TRIALS, _SIMULATION_BUDGET)
    estimate = final(simulate(figures, trials))
    return trials, partial(simulation_picture, estimate, calculate(figures), shown)


def _monte_carlo(figures: Scenario) -> Page:
    trials, picture = _simulated(figures, "average")
    return Page(
        "A Monte Carlo checks that with no formula. It ships the whole quantity in "
        f"{counted(trials, 'trial')}, each with bad batches drawn at random. The average of the "
        "trials wanders at first, and then closes in on the exact value.",
        [picture],
    )


def _beyond_the_average(figures: Scenario) -> Page:
    return Page(
        "The paper stops at the average, but single trials are far from it. The bars show how "
        f"often each size of recall came up. A {Words.of(figures).bad_time} is the size that 99 "
        "in 100 trials stay within.",
        [_simulated(figures, "recalls")[1]],
    )


MATHEMATICS = Course(
    "mathematics",
    "The formula and the Monte Carlo",
    (
        Step("Fragments", _fragments),
        Step("From fragments to recall", _formula),
        Step("The Monte Carlo", _monte_carlo),
        Step("Beyond the average", _beyond_the_average),
    ),
)
