"""A Monte Carlo run: its result, its convergence and its histogram."""

import math

from core.model.answer import Answer
from core.model.scenario import Scenario
from core.simulation.estimate import Estimate
from core.simulation.limits import MAX_TRIALS, is_allowed, trial_cost
from tui.drawing.look import EXACT, MUTED, SIMULATED, Look
from tui.drawing.numbers import amount, compact, counted, told_apart
from tui.drawing.plot import DOTTED, Level, Series, plot
from tui.drawing.scales import Scale
from tui.drawing.text import Lines, beside, wrapped
from tui.drawing.words import Words
from tui.what_if.simulate.histogram import histogram
from tui.what_if.simulate.risk import how_often

_FEWEST_PLOT_ROWS = 8


def simulation_picture(
    estimate: Estimate, answer: Answer, look: Look, width: int, height: int
) -> Lines:
    summary = wrapped(simulation_summary(estimate, answer), width)
    tail = wrapped(how_often(answer), width)
    if height - len(summary) - len(tail) >= _FEWEST_PLOT_ROWS:
        summary = tail + summary
    rows = height - len(summary)
    right = max(28, width * 9 // 20)
    left = width - right - 3
    bars = histogram(estimate.distribution, Words.of(answer.scenario), SIMULATED, right, rows)
    return summary + beside(_convergence(estimate, answer, look, left, rows), bars, left, 3)


def simulation_summary(estimate: Estimate, answer: Answer) -> str:
    words, trials = Words.of(answer.scenario), counted(estimate.trials, "trial")
    low, high, mean, true = told_apart(
        estimate.ci_low, estimate.ci_high, also=(estimate.mean, answer.exact_recall)
    )
    more = f" {too_few_trials(estimate, answer.scenario)}" if estimate.trials_needed else ""
    if not estimate.ci_high:
        return f"No recall in {trials}: no batch goes bad."
    if not estimate.mean:
        return (
            f"No recall in {trials}, so only a bound is known: 0 to {high} {words.unit}. The true "
            f"average is {true}.{more}"
        )
    inside = estimate.ci_low <= answer.exact_recall <= estimate.ci_high
    verdict = "is inside" if inside else "is outside, as in about 1 run of 50"
    return (
        f"The average of {trials} is {mean} {words.unit}; with 98% confidence, {low} to {high}. "
        f"The true average, {true}, {verdict}.{more}"
    )


def too_few_trials(estimate: Estimate, scenario: Scenario) -> str:
    needed = estimate.trials_needed or 0
    if needed > MAX_TRIALS or not is_allowed(trial_cost(scenario.counted), needed):
        return "Some recalls are too rare for any simulation within the limits to see."
    return f"More trials are needed to see the rare recalls well: use {needed:,}."


def _convergence(estimate: Estimate, answer: Answer, look: Look, width: int, height: int) -> Lines:
    path = estimate.path
    start = math.log10(path[0].trials)
    across = Scale(
        "trials so far",
        start,
        max(math.log10(estimate.planned_trials), start + 1),
        lambda power: compact(round(10**power)),
        least_step=1,
    )
    settled = path[len(path) * 2 // 5 :]  # the wild first steps would flatten the rest
    values = [answer.exact_recall, *(v for point in settled for v in (point.ci_low, point.ci_high))]

    def along(name: str) -> list[tuple[float, float]]:
        return [(math.log10(point.trials), getattr(point, name)) for point in path]

    series = [
        Series("98%", along("ci_low"), MUTED, DOTTED),
        Series("", along("ci_high"), MUTED, DOTTED),
        Series("", along("mean"), SIMULATED),
    ]
    up = Scale("their average", min(values), max(values))
    true = Level("true", answer.exact_recall, amount(answer.exact_recall, 9), EXACT)
    return plot(series, across, up, look, width, height, true)
