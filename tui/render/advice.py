"""Advice in sentences, and the cost curve."""

from core.studies.advice import CostAdvice, CostPoint, TargetAdvice
from core.values import MAX_SIZE
from tui.render.look import EXACT, PAPER, PINNED, Look
from tui.render.numbers import amount, percent
from tui.render.plot import Scale, Series, plot
from tui.render.text import Lines


def batch_advice(advice: TargetAdvice) -> str:
    scenario, size = advice.scenario, advice.min_batch_size
    least = f"{percent(advice.least_share)}, at {advice.least_share_batch:,}"
    if size and scenario.risk_exponent:
        return f"Smallest batch: {size:,}. Risk grows with size; the lowest is {least}."
    if size:
        return f"Smallest batch: {size:,}, with orders as now."
    if advice.max_batch < MAX_SIZE:
        return f"No batch size up to {advice.max_batch:,} meets it: the lowest is {least}."
    return f"No batch size meets it: even huge ones stay above {percent(advice.least_share)}."


def order_advice(advice: TargetAdvice) -> str:
    size = advice.max_order_size
    if size is None:
        small = "the smallest" if advice.scenario.order_sd else "single units"
        return f"No order size meets it: even {small} recall more."
    if size == advice.scenario.largest_order_size:
        return f"Every order size up to {size:,} meets it."
    if size >= advice.scenario.quantity:
        return f"Any order within the quantity meets it; over time, up to {size:,}."
    kind = "even order" if advice.scenario.history else "order"
    return f"Largest {kind}: {size:,}, with batches as now."


def cost_advice(advice: CostAdvice) -> str:
    best = advice.best
    saving = f"saves {amount(advice.saving, 9)}" if advice.saving > 0 else "no saving"
    text = f"Cheapest batch: {best.batch_size:,}, cost {amount(best.total, 9)}, {saving}."
    if advice.at_edge:
        beyond = "" if best.batch_size == 1 else ": a larger one may be cheaper"
        text += f" That is the edge of the range searched{beyond}."
    return text


def eoq_advice(advice: CostAdvice) -> str:
    if advice.eoq is None:
        return "With no holding cost there is no EOQ."
    return f"Ignoring recalls (EOQ): {advice.eoq.batch_size:,}, cost {amount(advice.eoq.total, 9)}."


def cost_plot(advice: CostAdvice, look: Look, width: int, height: int) -> Lines:
    def marked(label: str, point: CostPoint | None, colour: str, marker: str) -> Series:
        shown = point and point.batch_size <= across.high and point.total <= top
        return Series(
            label, [(point.batch_size, point.total)] if point and shown else [], colour, marker
        )

    across = Scale("batch size, units", 1, advice.curve[-1].batch_size, least_step=1)
    lowest, highest = advice.best.total, max(point.total for point in advice.curve)
    # Tiny batches can cost so much that the valley would look flat.
    top = min(highest, max(1.5 * lowest, min(1.05 * advice.current.total, 5 * lowest)))
    top = top if top > lowest else lowest + 1
    series = [
        Series("", [(point.batch_size, point.total) for point in advice.curve], EXACT),
        marked("EOQ", advice.eoq, PAPER, "E"),
        marked("now", advice.current, "default", "◆"),
        marked("cheapest", advice.best, PINNED, "C"),
    ]
    costs = Scale("total cost, in your currency", max(0, lowest - (top - lowest) / 8), top)
    return plot(series, across, costs, look, width, height)
