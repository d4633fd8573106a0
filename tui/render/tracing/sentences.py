"""A trace, an order or the complaints, each in a sentence or two."""

import numpy as np
from rich.text import Text

from core.recall.origins import Origins
from core.stock.results import Allocation, TracedOrder
from core.stock.search import first_day_of
from core.stock.stock import Stock
from core.values import spell_percent
from tui.render.look import PINNED, WARNING
from tui.render.numbers import amount, counted, exactly
from tui.render.text import line
from tui.render.tracing.amounts import by_unit, with_unit
from tui.render.words import and_joined


def allocation_notice(trace: Stock, allocation: Allocation) -> Text:
    if allocation == "recorded":
        return line(("RECORDED", f"bold {PINNED}"), ": the files name the batches")
    if allocation == "planned":
        return line(("A PLAN", WARNING), " to mix the least, not a record of what shipped")
    how = f" by {trace.policy.upper()}" if trace.policy else ""
    return line((f"INFERRED{how}", WARNING), ": check against your records")


def has_expected_recall(trace: Stock) -> bool:
    return trace.is_counted and len(trace.order_units) == 1 and trace.exposure.whole


def overview(trace: Stock, probability: float | None) -> str:
    """With the expected recall only if the user gave a `probability`."""
    summary, rows = trace.summary, trace.orders.rows
    if not summary.orders:
        return f"{counted(summary.lots, 'batch')}, and no orders."
    shipped = f" for {by_unit(trace, rows, trace.shipped)}" if trace.is_counted else ""
    mean = summary.fragments_total / max(1, int(np.count_nonzero(trace.fragments)))
    orders = trace.orders.count(np.arange(summary.orders))
    each = " of a product" if orders < summary.orders else ""
    text = (
        f"{counted(orders, 'order')}{shipped}. An order holds {counted(mean, 'batch')}{each} "
        f"on average, and {summary.fragments_max:,} at most."
    )
    if summary.short_orders:
        short = trace.orders.count(np.flatnonzero(trace.short))
        text += f" {counted(short, 'order')} went short by {by_unit(trace, rows, trace.short)}."
    if summary.expired_units and len(trace.journal.moves.unit.values) <= 2:
        text += f" {exactly(summary.expired_units)} expired."
    if probability is None or not has_expected_recall(trace):
        return text
    if (expected := trace.exact_recall(probability)) is not None:
        unit = trace.order_units[0] or "units"
        text += (
            f" If {spell_percent(probability)} of batches went bad, {amount(expected)} {unit} "
            "would come back on average."
        )
    return text


def likeliest_source(origins: Origins) -> str:
    complaints = counted(origins.complaints, "complaint")
    if origins.complaints == 1 or not origins.suspects:
        return f"{complaints}. Suspects lists the batches behind it; b on more orders narrows them."
    first = origins.suspects[0]
    return (
        f"{complaints}. Batch {origins.trace.full_code(first.lot_index)} would explain "
        f"{first.complaints:,} of them. Suspects ranks all that could."
    )


def order_sentence(order: TracedOrder, most: int | None = None, verb: str = "holds") -> str:
    lots: list[str] = []
    for held in order.lots[:most]:
        unit = "" if lots else order.unit  # said once
        if held.units is None:
            lots.append(held.lot)
        else:
            lots.append(f"{with_unit(held.units, unit)} of {held.lot}")
    if len(order.lots) > len(lots):
        lots.append(f"{len(order.lots) - len(lots):,} more")
    name = with_facts(f"Order {order.id}", order.product, order.customer, order.date)
    text = f"{name} {verb} {and_joined(lots) or 'no known batch'}."
    if order.shipped and order.still_out is not None and order.still_out != order.shipped:
        text += f" {exactly(order.shipped - order.still_out)} came back."
    if order.short:
        text += f" It is {exactly(order.short)} short."
    return text


def lot_in_words(trace: Stock, lot: int) -> str:
    """Such as "F-102 (Flour, from South mill, 2026-03-04)"."""
    product, supplier = trace.lots.products[lot], trace.parties.supplier_of(lot)
    return with_facts(
        trace.lots.codes[lot],
        product,
        trace.descriptions.get(product),
        f"from {supplier}" if supplier else "",
        first_day_of(trace.journal, lot),
    )


def with_facts(name: str, *facts: object) -> str:
    """Those that are known follow in brackets."""
    known = ", ".join(str(fact) for fact in facts if fact)
    return f"{name} ({known})" if known else name
