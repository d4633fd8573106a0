"""The second course: the paper's formula, the exact value, and the Monte Carlo."""

from dataclasses import replace
from functools import partial
from itertools import count

from core.model.answer import calculate
from core.model.part import Stage
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.estimate import simulate
from core.streams import final
from core.studies.risk import trade_off
from core.studies.sweeps import Axis, Curve, curve, range_around, spaced
from tui.demo.page import Course, Page, Step
from tui.drawing.look import Look
from tui.drawing.numbers import amount, counted, percent, size, told_apart
from tui.drawing.text import Lines
from tui.drawing.words import Words
from tui.what_if.answer.bad_batch import bad_batch_sentence
from tui.what_if.curves.plots import fragments_plot, recall_plot
from tui.what_if.fifo.filling import Filling, with_one_bad_batch
from tui.what_if.fifo.picture import fifo_picture
from tui.what_if.simulate.picture import simulation_picture
from tui.what_if.simulate.risk import risk_picture

_POINTS = 60
_SIMULATION_BUDGET = 5 * 10**7


def _curve(scenario: Scenario, over: Axis) -> Curve:
    values = spaced(scenario.grain, over, *range_around(scenario, over), _POINTS)
    return final(curve(scenario, over, values))


def _fragments(scenario: Scenario) -> Page:
    answer, step = calculate(scenario), size(scenario.grain.size)
    order = (
        amount(answer.mean_order_size, 9)
        if scenario.has_uneven_orders
        else size(scenario.order_size, 9)
    )
    batch = size(scenario.batch_size, 9)
    poured = "" if step == "1" else f" Here the 1 is {step}, the least amount that can be split."
    return Page(
        "Tamayo and Monteiro call the batches in an order its fragments. Every start within a "
        "batch of B is as likely, so orders of O hold Fr = (O + B - 1) / B on average: "
        f"({order} + {batch} - {step}) / {batch} = {amount(answer.fragments, 9)}.{poured}",
        Filling(),
        patterns=True,
    )


def _fragments_by_batch(scenario: Scenario) -> Page:
    return Page(
        "The larger the batch, the nearer Fr comes to 1, where no order mixes. Doubling the batch "
        "halves the distance. The ◆ marks these figures.",
        picture=partial(fragments_plot, _curve(scenario, "batch_size")),
    )


def _formula(scenario: Scenario) -> Page:
    answer, chance = calculate(scenario), scenario.counted.main.probability
    paper, exact = told_apart(answer.paper_recall, answer.exact_recall)
    others = ", with a factor for each ingredient" if scenario.further_inputs else ""
    return Page(
        "An order is clean only if all its batches are. With a chance p of a bad one, here "
        f"{percent(chance)}, the paper puts the recall of Q at Q × (1 - (1-p)^Fr){others}: "
        f"{paper}. Weighing each order and pattern, and not their mean, gives the exact {exact}.",
        Filling(),
        patterns=True,
        chance=None if scenario.further_inputs else chance,
    )


def _monte_carlo(scenario: Scenario) -> Page:
    cost = limits.trial_cost(scenario.counted)
    trials = limits.affordable_trials([cost], limits.DEFAULT_TRIALS, _SIMULATION_BUDGET)
    estimate, answer = final(simulate(scenario, trials)), calculate(scenario)
    return Page(
        f"A Monte Carlo checks that with no formula. It plays the whole shipment in "
        f"{counted(trials, 'trial')}, each with its own start and its own bad batches. On the "
        "right is what they recalled. On the left is their running average, beside the exact one.",
        picture=partial(simulation_picture, estimate, answer),
    )


def _by_batch(scenario: Scenario) -> Page:
    answer, words = calculate(scenario), Words.of(scenario)
    told = (
        f"Larger batches mix less, so the recall falls, but never below "
        f"{words.amount(answer.best_case, 11)}: the bad stock itself."
    )
    if amount(answer.exact_recall) == amount(answer.best_case):
        told = "A larger batch can only save what mixing adds, and here that is next to nothing."
    if scenario.counted.main.exponent:
        told = (
            "Larger batches mix less, but here they also go bad more often. Both are in the curve."
        )
    return Page(
        f"{told} These figures (◆) give {amount(answer.exact_recall, 11)}.",
        picture=partial(recall_plot, _curve(scenario, "batch_size")),
    )


def _by_order(scenario: Scenario) -> Page:
    return Page(
        "Orders work the other way round. A larger one holds more batches, and any of them can "
        "bring it all back, so small orders keep a recall near the bad stock itself.",
        picture=partial(recall_plot, _curve(scenario, "order_size")),
    )


def _bad_year(scenario: Scenario) -> Page:
    found, answer = final(trade_off(scenario, None, limits.DEFAULT_SEED)), calculate(scenario)

    def picture(look: Look, width: int, height: int) -> Lines:
        return risk_picture(found, answer, width, height)

    return Page(
        "The paper stops at the average. But one bad batch recalls about B + O, so where recalls "
        "are rare, a larger batch makes each one bigger. Choose a size by the "
        f"{Words.of(scenario).bad_time} too.",
        picture=picture,
    )


def _stages(scenario: Scenario) -> Page:
    told = "A plant mixes at each stage, and a batch that holds anything bad is bad throughout."
    if not scenario.stages:
        steps = max(2, round(scenario.counted.batch_size * 0.3))
        taken = {each.name for each in scenario.inputs}
        name = next(each for each in map("stage {}".format, count(1)) if each not in taken)
        scenario = replace(
            scenario, no_split=False, stages=(Stage(name, scenario.grain.amount(steps)),)
        )
        told += f" Suppose one more, of {Words.of(scenario).size(scenario.stages[0].batch_size)}."
    return Page(
        f"{told} Each adds its batch size to a recall. {bad_batch_sentence(scenario)}",
        picture=partial(fifo_picture, with_one_bad_batch(scenario), None),
    )


MATHEMATICS = Course(
    "mathematics",
    "The paper's mathematics, and the Monte Carlo",
    (
        Step("Fragments", _fragments),
        Step("Fragments and batch size", _fragments_by_batch),
        Step("From fragments to recall", _formula),
        Step("The Monte Carlo", _monte_carlo),
        Step("Larger batches", _by_batch),
        Step("Larger orders", _by_order),
        Step("Beyond the average", _bad_year),
        Step("Stages of production", _stages, has_stages=True),
    ),
)
