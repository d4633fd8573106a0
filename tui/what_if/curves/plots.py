"""Recall and fragments against one value (the paper's Figures 3, 6, 7 and 8)."""

from collections.abc import Sequence

from core.studies.sweeps import Axis, Curve, Point, SimulatedPoints, step_of
from tui.drawing.look import EXACT, MUTED, PAPER, SIMULATED, Look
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


def _up(label: str, curve: Curve, name: str, floor: float) -> Scale:
    """The y axis. It ends at a few times the user's own value, so that the curve is clear there."""
    values, own = [getattr(point, name) for point in curve.points], getattr(curve.now, name)
    low, high = min(floor, *values), max(values)
    if own > low:
        high = max(min(high, low + 5 * (own - low)), sorted(values)[len(values) // 2])
    return Scale(label, low, high)


def _mark_of_now(curve: Curve, name: str) -> list[Series]:
    (point,) = _pairs(curve, name, [curve.now])
    who = "your orders" if curve.scenario.history else "now"
    if not curve.marks_now or not 0 <= _across(curve).share(point[0]) <= 1:
        return []
    return [Series(f"{who}, {amount(point[1], 9)}", [point], "default", "◆")]


def recall_plot(
    curve: Curve, look: Look, width: int, height: int, simulated: SimulatedPoints | None = None
) -> Lines:
    """With `simulated` points, the paper's formula is drawn too."""
    words, floors = Words.of(curve.scenario), [point.best_case for point in curve.points]
    series = [Series("true average" if simulated else "", _pairs(curve, "exact_recall"), EXACT)]
    level: Level | None = Level("with no mixing", floors[0], amount(floors[0], 9))
    if max(floors) > min(floors):
        series.insert(0, Series("with no mixing", _pairs(curve, "best_case"), MUTED, DASHED))
        level = None
    if simulated:
        series += [
            Series("the paper's formula", _pairs(curve, "paper_recall"), PAPER, DOTTED),
            Series(f"{simulated.trials:,} trials", list(simulated.means.items()), SIMULATED, "x"),
        ]
    series += _mark_of_now(curve, "exact_recall")
    up = _up(f"recalled, {words.unit}{words.per}", curve, "exact_recall", min(floors))
    return plot(series, _across(curve), up, look, width, height, level)


def fragments_plot(curve: Curve, look: Look, width: int, height: int) -> Lines:
    series = [Series("", _pairs(curve, "fragments"), EXACT), *_mark_of_now(curve, "fragments")]
    up, level = _up("batches in an order", curve, "fragments", 1), Level("with no mixing", 1, "1")
    return plot(series, _across(curve), up, look, width, height, level)


def curve_table(curve: Curve, width: int, most: int) -> Lines:
    """Evenly picked rows, the last one included."""
    last = len(curve.points) - 1
    picked = sorted({round(i * last / (most - 1)) for i in range(most)})
    spell = percent if curve.over == "probability" else size
    rows = [
        (spell(getattr(p, curve.over)), *map(amount, (p.fragments, p.exact_recall, p.paper_recall)))
        for p in (curve.points[index] for index in picked)
    ]
    recalled = f"recalled, {Words.of(curve.scenario).unit}"
    header = (AXIS_NAMES[curve.over], "batches an order", recalled, "by the paper's formula")
    return table([header, *rows], ">>>>", width)
