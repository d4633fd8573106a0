"""A Monte Carlo run: its result, its convergence and its histogram."""

import math
from functools import partial
from typing import Literal

from core.model.answer import Answer
from core.model.scenario import Scenario
from core.simulation.estimate import Estimate
from core.simulation.limits import MAX_TRIALS, is_allowed, trial_cost
from tui.drawing.look import EXACT, PAPER, SIMULATED, Look
from tui.drawing.numbers import amount, compact, counted, told_apart
from tui.drawing.plot import Level, Series, plot
from tui.drawing.scales import Scale
from tui.drawing.text import Lines, beside, flowed, line, wrapped
from tui.drawing.words import Words
from tui.what_if.simulate.histogram import histogram
from tui.what_if.simulate.risk import how_often

Shown = Literal["recalls", "average", "both"]
_SIDE_BY_SIDE_FROM, _GAP = 120, 4


def simulation_picture(
    estimate: Estimate, answer: Answer, shown: Shown, look: Look, width: int, height: int
) -> Lines:
    """The three averages, over the histogram of the `recalls`, the running `average`, or both."""
    top = _three_averages(estimate, answer, width)
    top += wrapped(simulation_summary(estimate, answer), width)
    rows = height - len(top) - 1

    def recalls(width: int, height: int) -> Lines:
        told = wrapped(how_often(answer), width)
        sizes, words = estimate.distribution, Words.of(answer.scenario)
        return histogram(sizes, words, SIMULATED, width, height - len(told)) + told

    average = partial(_running_average, estimate, answer, look)
    if shown != "both":
        picture = (recalls if shown == "recalls" else average)(width, rows)
    elif width >= _SIDE_BY_SIDE_FROM:
        half = (width - _GAP) // 2
        picture = beside(average(half, rows), recalls(half, rows), half, _GAP)
    else:
        picture = [*average(width, rows // 2), line(), *recalls(width, (rows - 2) // 2)]
    return [*top, line(), *picture]


def _three_averages(estimate: Estimate, answer: Answer, width: int) -> Lines:
    colours = {"Simulated": SIMULATED, "Exact": EXACT, "The paper's formula": PAPER}
    values = zip(colours.items(), _spelled(estimate, answer)[2:], strict=True)
    told = (line(f"{name} ", (value, f"bold {colour}")) for (name, colour), value in values)
    return flowed(told, width, gap="    ")


def _spelled(estimate: Estimate, answer: Answer) -> list[str]:
    """The ends of the interval, and the three averages, all to as many digits."""
    averages = estimate.mean, answer.exact_recall, answer.paper_recall
    return told_apart(estimate.ci_low, estimate.ci_high, also=averages)


def simulation_summary(estimate: Estimate, answer: Answer) -> str:
    words, trials = Words.of(answer.scenario), counted(estimate.trials, "trial")
    low, high = _spelled(estimate, answer)[:2]
    more = f" {too_few_trials(estimate, answer.scenario)}" if estimate.trials_needed else ""
    if not estimate.ci_high:
        return f"No recall in {trials}: no batch goes bad."
    if not estimate.mean:
        return f"No recall in {trials}, so only a bound is known: 0 to {high} {words.unit}.{more}"
    inside = estimate.ci_low <= answer.exact_recall <= estimate.ci_high
    verdict = "" if inside else " The exact one is outside, as in about 1 run of 50."
    interval = f"{low} to {high} {words.unit}"
    return f"After {trials}, the average is 98% sure to be {interval}.{verdict}{more}"


def too_few_trials(estimate: Estimate, scenario: Scenario) -> str:
    needed = estimate.trials_needed or 0
    if needed > MAX_TRIALS or not is_allowed(trial_cost(scenario.counted), needed):
        return "Some recalls are too rare for any simulation within the limits to see."
    return f"More trials are needed to see the rare recalls well: use {needed:,}."


def _running_average(
    estimate: Estimate, answer: Answer, look: Look, width: int, height: int
) -> Lines:
    path, exact = estimate.path, answer.exact_recall
    start = math.log10(path[0].trials)
    across = Scale(
        "trials so far",
        start,
        max(math.log10(estimate.planned_trials), start + 1),
        lambda power: compact(round(10**power)),
        least_step=1,
    )
    # As far above the exact value as below, so that the line is seen to close in on it.
    reach = max(abs(point.mean - exact) for point in path) or exact or 1
    up = Scale("the average so far", max(exact - reach, 0), exact + reach)
    means = Series("", [(math.log10(point.trials), point.mean) for point in path], SIMULATED)
    level = Level("exact", exact, amount(exact, 9), EXACT)
    return plot([means], across, up, look, width, height, level)
