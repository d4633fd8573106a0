"""Recall and fragments against one value (the paper's Figures 3, 6, 7 and 8)."""

from collections.abc import Sequence

from core.studies.sweeps import Axis, Curve, Point, SimulatedPoints
from tui.render.look import EXACT, MUTED, PAPER, PINNED, SIMULATED, Look
from tui.render.numbers import amount, percent
from tui.render.plot import CURVE, Scale, Series, level, plot
from tui.render.text import Lines, table

AXIS_NAMES: dict[Axis, str] = {
    "batch_size": "batch size",
    "order_size": "order size",
    "probability": "chance of a bad batch",
}


def _pairs(curve: Curve, name: str, points: Sequence[Point] = ()) -> list[tuple[float, float]]:
    return [(getattr(p, curve.over), getattr(p, name)) for p in points or curve.points]


def _across(curve: Curve) -> Scale:
    low, high = (getattr(curve.points[end], curve.over) for end in (0, -1))
    if curve.over == "probability":
        return Scale(AXIS_NAMES[curve.over], low, high, percent)
    return Scale(f"{AXIS_NAMES[curve.over]}, units", low, high, least_step=1)


def _lines(curve: Curve, pinned: Curve | None, name: str, label: str, look: Look) -> list[Series]:
    before = (
        [Series("", _pairs(pinned, name), PINNED, ":" if look.ascii else CURVE)] if pinned else []
    )
    return [*before, Series(label, _pairs(curve, name), EXACT)]


def _marks(curve: Curve, pinned: Curve | None, name: str) -> list[Series]:
    """Where each scenario stands on its curve, if that is within the range."""
    own = "your orders" if curve.scenario.history else "now"
    return [
        Series(label, [point], colour, marker)
        for each, label, colour, marker in (
            (pinned, "pinned", PINNED, "P"),
            (curve, own, "default", "◆"),
        )
        if each
        for point in _pairs(each, name, [each.now])
        if 0 <= _across(curve).share(point[0]) <= 1
    ]


def recall_plot(
    curve: Curve,
    look: Look,
    width: int,
    height: int,
    pinned: Curve | None = None,
    simulated: SimulatedPoints | None = None,
) -> Lines:
    scenario, across = curve.scenario, _across(curve)
    highest = max(
        max(p.paper_recall, p.exact_recall) for c in (curve, pinned) if c for p in c.points
    )
    # Drawn up to Q, or up to the spike at tiny batches, a small risk would lie flat on the axis.
    highest = min(highest, 6 * max(c.now.paper_recall for c in (curve, pinned) if c) or highest)
    shows_all = highest >= scenario.quantity / 4 or not highest
    top = max(scenario.quantity, highest) if shows_all else 1.15 * highest
    label = "recall, units" + (
        "" if shows_all else f" (all shipped, Q: {amount(scenario.quantity, 9)})"
    )
    floor = "no mixing"
    if not (scenario.further_inputs or scenario.risk_exponent):
        flat = curve.over != "probability"
        floor += f" (Q×p = {amount(curve.now.best_case, 7)})" if flat else " (Q×p)"
    series = [
        *([level("all (Q)", scenario.quantity, across, MUTED, "=")] if shows_all else []),
        Series(floor, _pairs(curve, "best_case"), MUTED, "-"),
        *_lines(curve, pinned, "exact_recall", "exact", look),
    ]
    spacing = max(1, round(len(curve.points) * 5 / width))
    taken = simulated.means if simulated else {}  # a cell shows one marker only
    paper = [p for p in _pairs(curve, "paper_recall") if p[0] not in taken][spacing // 2 :: spacing]
    series.append(Series("paper", paper, PAPER, "o", joined=False))
    if simulated:
        means = list(simulated.means.items())
        series.append(
            Series(f"simulated, {simulated.trials:,} trials", means, SIMULATED, "x", False)
        )
    series += _marks(curve, pinned, "exact_recall")
    return plot(series, across, Scale(label, 0, top), look, width, height)


def fragments_plot(
    curve: Curve, look: Look, width: int, height: int, pinned: Curve | None = None
) -> Lines:
    top = max(2, *(p.fragments for c in (curve, pinned) if c for p in c.points))
    top = min(top, 10 * max(c.now.fragments for c in (curve, pinned) if c))
    series = [
        level("no mixing", 1, _across(curve), MUTED),
        *_lines(curve, pinned, "fragments", "mean (Fr)", look),
        *_marks(curve, pinned, "fragments"),
    ]
    return plot(series, _across(curve), Scale("batches in an order", 0, top), look, width, height)


def curve_table(curve: Curve, width: int, most: int) -> Lines:
    """Evenly picked rows, the last one included."""
    last = len(curve.points) - 1
    picked = sorted({round(i * last / (most - 1)) for i in range(most)})
    spell = percent if curve.over == "probability" else amount
    rows = [
        (spell(getattr(p, curve.over)), *map(amount, (p.fragments, p.exact_recall, p.paper_recall)))
        for p in map(curve.points.__getitem__, picked)
    ]
    header = (AXIS_NAMES[curve.over], "batches an order", "exact, units", "paper, units")
    return table([header, *rows], ">>>>", width)
