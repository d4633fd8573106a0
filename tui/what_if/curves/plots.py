"""Recall and fragments against one value (the paper's Figures 3, 6, 7 and 8)."""

from collections.abc import Sequence
from typing import NamedTuple

from core.studies.sweeps import Axis, Curve, Point, SimulatedPoints, step_of
from tui.drawing.look import EXACT, MUTED, PAPER, PINNED, SIMULATED, Look
from tui.drawing.numbers import amount, percent, size
from tui.drawing.plot import DASHED, DOTTED, Level, Series, plot
from tui.drawing.scales import Scale
from tui.drawing.text import Lines, table
from tui.drawing.words import Words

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
    scenario = curve.scenario
    words = (
        Words.of_part(scenario, scenario.main) if curve.over == "batch_size" else Words.of(scenario)
    )
    label = f"{AXIS_NAMES[curve.over]}, {words.unit}"
    return Scale(label, low, high, least_step=step_of(scenario, curve.over).size)


def _up(label: str, curves: list[Curve], name: str, floor: float) -> Scale:
    """From the floor to a few times the user's own height above it, so that its region is tall."""
    values = [getattr(point, name) for curve in curves for point in curve.points]
    own = max(getattr(curve.now, name) for curve in curves)
    low, high = min(floor, *values), max(values)
    if own > low:
        high = max(min(high, low + 5 * (own - low)), sorted(values)[len(values) // 2])
    return Scale(label, low, high)


class _Drawn(NamedTuple):
    """The lines, and the marks where each scenario stands on its own."""

    lines: list[Series]
    marks: list[Series]


def _own_and_pinned(curve: Curve, pinned: Curve | None, name: str, label: str) -> _Drawn:
    own = "your orders" if curve.scenario.history else "now"
    lines, marks = [], []
    for each, who, colour, marker in (
        (pinned, "pinned", PINNED, "P"),
        (curve, own, "default", "◆"),
    ):
        if each:
            points, (point,) = _pairs(each, name), _pairs(each, name, [each.now])
            if each is curve:
                lines.append(Series(label, points, EXACT))
            else:
                lines.append(Series("", points, PINNED, DOTTED))
            if each.marks_now and 0 <= _across(curve).share(point[0]) <= 1:
                marks.append(Series(f"{who}, {amount(point[1], 9)}", [point], colour, marker))
    return _Drawn(lines, marks)


def recall_plot(
    curve: Curve,
    look: Look,
    width: int,
    height: int,
    pinned: Curve | None = None,
    simulated: SimulatedPoints | None = None,
) -> Lines:
    """With `simulated` points, the paper's formula is drawn too."""
    words = Words.of(curve.scenario)
    lines, marks = _own_and_pinned(
        curve, pinned, "exact_recall", "true average" if simulated else ""
    )
    floors = [point.best_case for point in curve.points]
    level = Level("with no mixing", floors[0], amount(floors[0], 9))
    if max(floors) > min(floors):
        lines.insert(0, Series(level.name, _pairs(curve, "best_case"), MUTED, DASHED))
    if simulated:
        lines.append(Series("the paper's formula", _pairs(curve, "paper_recall"), PAPER, DOTTED))
        marks.insert(
            0, Series(f"{simulated.trials:,} trials", list(simulated.means.items()), SIMULATED, "x")
        )
    curves = [each for each in (curve, pinned) if each]
    up = _up(f"recalled, {words.unit}{words.per}", curves, "exact_recall", min(floors))
    return plot(
        [*lines, *marks],
        _across(curve),
        up,
        look,
        width,
        height,
        level if max(floors) == min(floors) else None,
    )


def fragments_plot(
    curve: Curve, look: Look, width: int, height: int, pinned: Curve | None = None
) -> Lines:
    lines, marks = _own_and_pinned(curve, pinned, "fragments", "")
    up = _up("batches in an order", [each for each in (curve, pinned) if each], "fragments", 1)
    return plot(
        [*lines, *marks], _across(curve), up, look, width, height, Level("with no mixing", 1, "1")
    )


def curve_table(curve: Curve, width: int, most: int) -> Lines:
    """Evenly picked rows, the last one included."""
    last = len(curve.points) - 1
    picked = sorted({round(i * last / (most - 1)) for i in range(most)})
    spell = percent if curve.over == "probability" else size
    rows = [
        (
            spell(getattr(p, curve.over)),
            amount(p.fragments),
            amount(p.exact_recall),
            amount(p.paper_recall),
        )
        for p in map(curve.points.__getitem__, picked)
    ]
    recalled = f"recalled, {Words.of(curve.scenario).unit}"
    header = (AXIS_NAMES[curve.over], "batches an order", recalled, "by the paper's formula")
    return table([header, *rows], ">>>>", width)
