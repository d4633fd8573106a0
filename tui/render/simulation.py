"""A Monte Carlo run: its result, its convergence and its histogram."""

import math

from core.model.answer import Answer
from core.simulation.estimate import Estimate
from tui.render.histogram import histogram
from tui.render.look import EXACT, MUTED, PAPER, SIMULATED, WARNING, Look
from tui.render.numbers import amount, compact, counted
from tui.render.plot import Scale, Series, level, plot
from tui.render.text import Lines, beside, flowed, line, wrapped


def simulation_picture(
    estimate: Estimate, answer: Answer, look: Look, width: int, height: int
) -> Lines:
    summary = _summary(estimate, answer, width)
    rows = height - len(summary)
    right = max(19, width * 2 // 5 - 4)
    left = width - right - 1
    convergence = _convergence(estimate, answer, look, left, rows)
    return summary + beside(
        convergence, histogram(estimate.distribution, SIMULATED, right, rows), left, 1
    )


def _summary(estimate: Estimate, answer: Answer, width: int) -> Lines:
    span = estimate.ci_high - estimate.ci_low

    def precise(value: float) -> str:
        """With enough decimals to tell the interval's ends apart."""
        return f"{value:,.4f}" if span < 0.05 and value >= 1 else amount(value)

    inside = estimate.ci_low <= answer.exact_recall <= estimate.ci_high
    parts = [
        line("Simulated ", (precise(estimate.mean), f"bold {SIMULATED}"), " units"),
        line(f"98%: {precise(estimate.ci_low)} to {precise(estimate.ci_high)}"),
        line(
            "Exact ",
            (precise(answer.exact_recall), EXACT),
            " is inside" if inside else " is outside",
        ),
        line("Paper ", (precise(answer.paper_recall), PAPER)),
    ]
    lines = flowed(parts, width)
    if not estimate.mean:
        seen = f"No recall in {counted(estimate.trials, 'trial')}: only a bound is known."
        lines += wrapped(seen, width, WARNING)
    elif not inside:
        lines += wrapped("1 run in 50 misses by chance: try another seed.", width, MUTED)
    return lines


def _convergence(estimate: Estimate, answer: Answer, look: Look, width: int, height: int) -> Lines:
    path = estimate.path
    start = math.log10(path[0].trials)
    across = Scale(
        "trials",
        start,
        max(math.log10(estimate.planned_trials), start + 1),
        lambda power: compact(round(10**power)),
        least_step=1,
    )
    settled = path[len(path) * 2 // 5 :]  # the wild first steps would flatten the rest
    values = [answer.exact_recall, answer.paper_recall]
    values += [value for point in settled for value in (point.ci_low, point.ci_high)]

    def along(name: str) -> list[tuple[float, float]]:
        return [(math.log10(point.trials), getattr(point, name)) for point in path]

    spots = [across.low + (across.high - across.low) * step / 5 for step in range(6)]
    series = [
        Series("98%", along("ci_low"), MUTED, "·"),
        Series("", along("ci_high"), MUTED, "·"),
        level("exact", answer.exact_recall, across, EXACT),
        Series("paper", [(x, answer.paper_recall) for x in spots], PAPER, "o", joined=False),
        Series("simulated", along("mean"), SIMULATED),
    ]
    return plot(
        series, across, Scale("mean recall, units", min(values), max(values)), look, width, height
    )
