"""A trace, an order or the complaints, each in a sentence or two."""

from collections.abc import Iterable

from rich.text import Text

from core.trace.genealogy import Spread, path_to
from core.trace.lots import Lot
from core.trace.orders import Order
from core.trace.origins import Origins
from core.trace.recall import Recall
from core.trace.stock import Stock
from core.trace.trace import Trace
from core.values import spell_percent
from tui.drawing.look import GOOD, WARNING
from tui.drawing.numbers import amount, counted
from tui.drawing.text import line
from tui.drawing.words import and_joined
from tui.trace.amounts import by_unit, with_unit

_MOST_PATHS = 5


def order_count(orders: Iterable[Order]) -> int:
    """An order with several products counts once."""
    return len({order.id for order in orders})


def allocation_notice(stock: Stock, allocation: str) -> Text:
    if allocation == "recorded":
        return line(("RECORDED", f"bold {GOOD}"), ": the files name the batches")
    if allocation == "planned":
        return line(("A PLAN", WARNING), " to mix the least, not a record of what shipped")
    how = f"INFERRED by {stock.asked_policy.upper()}"
    return line((how, WARNING), ": check against your records")


def has_expected_recall(trace: Trace) -> bool:
    return trace.is_counted and len(trace.order_units) == 1 and trace.exposure.whole


def overview(trace: Trace, probability: float | None) -> str:
    """Sum up the orders. The expected recall is added only if the user gave a `probability`."""
    summary, groups = trace.summary, trace.exposure.groups
    if not summary.orders:
        return f"{counted(summary.lots, 'batch')}, and no orders."
    shipped = by_unit((each.shipped, each.unit) for each in groups)
    mean = summary.fragments_total / max(1, sum(each.orders for each in groups if each.held))
    of_each = " of a product" if trace.order_count < summary.orders else ""
    text = (
        f"{counted(trace.order_count, 'order')}{shipped and f' for {shipped}'}. An order holds "
        f"{counted(mean, 'batch')}{of_each} on average, and {summary.fragments_max:,} at most."
    )
    if short := trace.short_orders:
        missing = by_unit((order.short, order.unit) for order in short)
        text += f" {counted(order_count(short), 'order')} went short by {missing}."
    if summary.expired_units:
        text += f" {with_unit(summary.expired_units, trace.order_units[0])} expired."
    if probability is not None and (expected := trace.exact_recall(probability)) is not None:
        text += (
            f" If {spell_percent(probability)} of batches went bad, {amount(expected)} "
            f"{trace.order_units[0] or 'units'} would come back on average."
        )
    return text


def likeliest_source(origins: Origins) -> str:
    complaints = counted(origins.complaints, "complaint")
    if origins.complaints == 1 or not origins.suspects:
        return f"{complaints}. Suspects lists the batches behind it; b on more orders narrows them."
    first = origins.suspects[0]
    return (
        f"{complaints}. Batch {origins.trace.full_code(first.lot)} would explain "
        f"{first.complaints:,} of them. Suspects ranks all that could."
    )


def order_sentence(order: Order, most: int | None = None, verb: str = "holds") -> str:
    lots: list[str] = []
    for held in order.lots[:most]:
        units = with_unit(held.units, "" if lots else order.unit)  # the unit is said once
        lots.append(f"{units} of {held.lot}" if units else held.lot)
    if len(order.lots) > len(lots):
        lots.append(f"{len(order.lots) - len(lots):,} more")
    name = with_facts(f"Order {order.id}", order.product, order.customer, order.date)
    text = f"{name} {verb} {and_joined(lots) or 'no known batch'}."
    if order.shipped and order.still_out is not None and order.still_out != order.shipped:
        text += f" {with_unit(order.shipped - order.still_out)} came back."
    if order.short:
        text += f" It is {with_unit(order.short)} short."
    return text


def lot_in_words(stock: Stock, lot: Lot) -> str:
    """Such as "F-102 (Flour, from South mill, 2026-03-04)"."""
    supplier, description = stock.supplier_of(lot), stock.ledger.descriptions.get(lot.product)
    origin = supplier and f"from {supplier}"
    return with_facts(lot.code, lot.product, description, origin, lot.first_date)


def with_facts(name: str, *facts: object) -> str:
    """Such as "F-102 (Flour, 2026-03-04)". Empty facts are left out."""
    known = ", ".join(str(fact) for fact in facts if fact)
    return f"{name} ({known})" if known else name


def path_text(stock: Stock, lot: Lot, spread: Spread, backward: bool = False) -> str:
    """Such as "F-102 > D-2 > B-302": always from ingredient to product."""
    path = path_to(lot, spread)
    codes, first = list(map(stock.full_code, path)), spread[path[0]]
    if first.stage:
        codes.insert(0, f"({first.stage:,} more)" if first.before else "(a confirmed doubt)")
    return " > ".join(codes[::-1] if backward else codes)


def reason_of(recall: Recall, order: Order) -> str:
    """Why an order is on the list: the path of each affected lot in it, or a doubt."""
    if doubt := recall.possible.get(order):
        return f"doubt {doubt.id}: {doubt.message.removesuffix('.')}"
    lots = bad_lots_in(recall, order)
    paths = [path_text(recall.stock, lot, recall.affected) for lot in lots[:_MOST_PATHS]]
    return "; ".join(paths + ["..."] * (len(lots) > _MOST_PATHS)) or "a confirmed doubt"


def bad_lots_in(recall: Recall, order: Order) -> list[Lot]:
    lots = dict.fromkeys(map(recall.stock.lot_of, recall.recalled.get(order, ())))
    return [lot for lot in lots if lot in recall.affected]
