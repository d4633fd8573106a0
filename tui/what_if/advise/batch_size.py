"""Advice in sentences, and the cost curve."""

from core.studies.advice import CostAdvice, CostPoint, TargetAdvice
from core.values import spell_percent
from tui.drawing.look import EXACT, GOOD, PAPER, Look
from tui.drawing.numbers import amount, percent, size
from tui.drawing.plot import Series, plot
from tui.drawing.scales import Scale
from tui.drawing.text import Lines
from tui.drawing.words import Words


def _beside_target(share: float, target: float) -> str:
    """The share in percent, with enough digits that rounding does not cross the target."""
    for digits in range(3, 13):
        rounded = float(f"{share:.{digits}g}")
        if (rounded > target) == (share > target):
            break
    return percent(share) if digits == 3 and rounded < 0.999 else spell_percent(rounded)


def batch_advice(advice: TargetAdvice) -> str:
    scenario, smallest = advice.scenario, advice.min_batch_size
    words, main = Words.of_part(scenario, scenario.main), scenario.counted.main
    least = _beside_target(advice.least_share, advice.max_share)
    best = f"{least}, with batches of {size(advice.least_share_batch)}"
    if smallest and main.exponent:
        return (
            f"Batches of {words.size(smallest)} are the smallest that meet it. Risk grows with "
            f"size; the lowest is {best}."
        )
    if smallest and main.in_step_with:
        return f"Batches of {words.size(smallest)} meet it, with orders as now."
    if smallest:
        return f"By size alone, it takes batches of {words.size(smallest)} or more to meet it."
    return f"No batch size up to {words.size(advice.max_batch)} meets it: the lowest is {best}."


def order_advice(advice: TargetAdvice) -> str:
    scenario, words, largest = advice.scenario, Words.of(advice.scenario), advice.max_order_size
    if largest is None:
        return "No order size meets it, with batches as now."
    kind = "Even orders" if scenario.history else "Orders"
    return f"{kind} of {words.size(largest)} or less meet it over time, with batches as now."


def target_advice(advice: TargetAdvice) -> str:
    return f"{batch_advice(advice)} {order_advice(advice)}"


def eoq_advice(advice: CostAdvice) -> str:
    if advice.eoq is None:
        return "With free storage, only recalls could speak against ever larger batches."
    if advice.eoq.batch_size > advice.max_batch:
        return "Someone who ignored recalls would choose a larger one than you can use."
    return (
        f"Someone who ignored recalls would choose {size(advice.eoq.batch_size)}, "
        f"and pay {amount(advice.eoq.total, 11)}."
    )


def cost_plot(advice: CostAdvice, look: Look, width: int, height: int) -> Lines:
    def marked(label: str, point: CostPoint | None, colour: str, marker: str) -> Series:
        shown = point and point.batch_size <= across.high and point.total <= top
        return Series(
            label, [(point.batch_size, point.total)] if point and shown else [], colour, marker
        )

    words = Words.of_part(advice.scenario, advice.scenario.main)
    ends = advice.curve[0].batch_size, advice.curve[-1].batch_size
    across = Scale(f"batch size, {words.unit}", *ends, least_step=advice.scenario.batch_grain.size)
    lowest, highest = advice.best.total, max(point.total for point in advice.curve)
    # Tiny batches can cost so much that the valley would look flat.
    top = min(highest, max(1.3 * lowest, min(1.05 * advice.current.total, 5 * lowest)))
    if top <= lowest:
        top = lowest + 1
    series = [
        Series("", [(point.batch_size, point.total) for point in advice.curve], EXACT),
        marked("ignoring recalls", advice.eoq, PAPER, "I"),
        marked("now", advice.current, "default", "◆"),
        marked("cheapest", advice.best, GOOD, "C"),
    ]
    return plot(series, across, Scale(f"cost{words.per}", lowest, top), look, width, height)
