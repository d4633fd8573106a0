"""A trace in a few sentences. For a recall: whom to call, what to block, what could be wrong."""

import numpy as np
from rich.text import Text

from core.arrays import Ints, Steps, any_by, sum_by
from core.findings import Findings
from core.recall.origins import Origins
from core.recall.recall import Recall
from core.stock.stock import Allocation, Stock, TracedOrder, Units
from core.values import spell_percent
from tui.render.look import BAD, PINNED, STRONG, WARNING
from tui.render.numbers import amount, counted, exactly
from tui.render.targets import TabTarget
from tui.render.text import Lines, clickable, line, wrapped
from tui.render.words import and_joined

_LABEL = 7
_MOST_UNITS = 3


def with_unit(units: Units, unit: str) -> str:
    return "" if units is None else f"{exactly(units)} {unit}".strip()


def by_unit(trace: Stock, rows: Ints, steps: Steps) -> str:
    """Such as "220 loaves and 50 bags": amounts in different units are never added."""
    units = trace.journal.moves.unit.take(rows).compact()
    sums = sum_by(units.codes, steps, len(units.values)).tolist()
    parts = [
        with_unit(trace.amount(total), unit or "unit" + "s" * (trace.amount(total) != 1))
        for total, unit in zip(sums, units.values, strict=True)
    ]
    parts = [part for part, total in zip(parts, sums, strict=True) if total] or parts[:1]
    more = len(parts) - _MOST_UNITS
    return and_joined(parts[:_MOST_UNITS] + [f"more in {counted(more, 'other unit')}"] * (more > 0))


def allocation_notice(trace: Stock, allocation: Allocation) -> Text:
    if allocation == "recorded":
        return line(("RECORDED", f"bold {PINNED}"), ": the files name the batches")
    if allocation == "planned":
        return line(("A PLAN", WARNING), " to mix the least, not a record of what shipped")
    how = f" by {trace.policy.upper()}" if trace.policy else ""
    return line((f"INFERRED{how}", WARNING), ": check against your records")


def has_expected_recall(trace: Stock) -> bool:
    return trace.is_counted and len(trace.order_units) == 1 and trace.exposure.whole


def overview(trace: Stock, probability: float) -> str:
    summary, rows = trace.summary, trace.orders.rows
    if not summary.orders:
        return f"{counted(summary.lots, 'batch')}, and no orders."
    shipped = f" for {by_unit(trace, rows, trace.shipped)}" * trace.is_counted
    mean = summary.fragments_total / max(1, int(np.count_nonzero(trace.fragments)))
    text = (
        f"{counted(summary.orders, 'order')}{shipped}. An order holds {counted(mean, 'batch')} "
        f"on average, and {summary.fragments_max:,} at most."
    )
    if summary.short_orders:
        text += (
            f" {counted(summary.short_orders, 'order')} went short by "
            f"{by_unit(trace, rows, trace.short)}."
        )
    if summary.expired_units and len(trace.journal.moves.unit.values) <= 2:
        text += f" {exactly(summary.expired_units)} expired."
    if has_expected_recall(trace) and (expected := trace.exact_recall(probability)) is not None:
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
    lots = [
        held.lot
        if held.units is None
        else f"{with_unit(held.units, order.unit * (not place))} of {held.lot}"
        for place, held in enumerate(order.lots[:most])
    ]
    lots += [f"{len(order.lots) - len(lots):,} more"] * (len(order.lots) > len(lots))
    about = ", ".join(str(part) for part in (order.product, order.customer, order.date) if part)
    text = (
        f"Order {order.id}{f' ({about})' * bool(about)} {verb} "
        f"{and_joined(lots) or 'no known batch'}."
    )
    if order.shipped and order.still_out is not None and order.still_out != order.shipped:
        text += f" {exactly(order.shipped - order.still_out)} came back."
    return text + f" It is {exactly(order.short)} short." * bool(order.short)


def _product_words(trace: Stock, lot: int) -> str:
    """A description says more than a number."""
    product = trace.lots.products[lot]
    return trace.descriptions.get(product, product) if product.isdecimal() else product


def _bad(recall: Recall) -> list[str]:
    trace, bad = recall.trace, sorted(recall.lot_indexes)
    made = len(recall.affected) - len(bad)
    tail = f", and {counted(made, 'batch')} made from {'it' if len(bad) == 1 else 'them'}" * bool(
        made
    )
    codes = [trace.lots.codes[lot] for lot in bad[:9]]
    named = [
        f"{code} ({product})" if (product := _product_words(trace, lot)) else code
        for code, lot in zip(codes, bad, strict=False)
    ]
    options = [and_joined(named), and_joined(codes)] if len(bad) <= 9 else []
    return [f"{each}{tail}." for each in (*options, counted(len(bad), "batch"))]


def _call(recall: Recall) -> list[str]:
    trace, orders, possible = recall.trace, recall.order_indexes, recall.possible_indexes

    def count(indexes: Ints) -> int:
        return int(any_by(trace.orders.ids.codes[indexes], len(trace.orders.ids.values)).sum())

    maybe = count(np.append(orders, possible)) - count(orders) or count(possible)
    others = len(
        set(trace.journal.moves.party.take(recall.possible_calls.rows).compact().values)
        - {"", *recall.customers}
    )
    also = (
        f" {counted(maybe, 'more order' if len(orders) else 'order')} "
        f"{'is' if maybe == 1 else 'are'} possible" * bool(maybe)
    )
    also += (
        f", with {counted(others, 'more customer' if len(orders) else 'customer')}" * bool(others)
        + "."
    ) * bool(maybe)
    if not len(orders):
        return [f"No order is known to hold it.{also}"]
    who = f"{counted(len(recall.customers), 'customer')}, for " * bool(recall.customers) + counted(
        count(orders), "order"
    )
    out = (
        f": {by_unit(trace, trace.orders.rows[orders], trace.still_out[orders])}" * trace.is_counted
    )
    unnamed = " The files name no customers." * (not recall.customers)
    return [f"{who}{out}.{also}{unnamed}", f"{who}.{also}"]


def _block(recall: Recall) -> list[str]:
    trace, lots, balances = recall.trace, recall.affected_indexes, recall.trace.balances
    known = lots[balances.stock_is_known[lots]]
    stocked = known[np.asarray(balances.in_stock[known] > 0, bool)]
    rest = f" The stock of {counted(len(lots) - len(known), 'batch')} is not in these files." * (
        len(known) < len(lots)
    )
    if not len(known):
        return ["Whatever is left: these files do not say how much came in."]
    if not len(stocked):
        return [f"Nothing: by these files, none is left in stock.{rest}"]
    total = by_unit(trace, trace.lots.rows[stocked], balances.in_stock[stocked])
    summed = [
        f"{total}, in {counted(len(stocked), 'batch')}.{rest}",
        f"{counted(len(stocked), 'batch')} with stock.",
    ]
    if len(stocked) > 4:
        return summed

    def each_lot(named: bool) -> str:
        parts = (
            f"{with_unit(lot.in_stock, lot.unit)} of "
            + f"{_product_words(trace, lot.index) * named} {lot.lot}".lstrip()
            + (
                f" at {and_joined([place for place, _ in lot.places])}"
                if lot.places
                else " in stock"
            )
            for lot in map(recall.lot, stocked.tolist())
        )
        return f"{'; '.join(parts)}.{rest}"

    return [each_lot(named=True), each_lot(named=False), *summed]


def _check(doubts: Findings) -> list[str]:
    if not doubts:
        return ["No doubts were found in the files."]
    count = counted(len(doubts), "doubt")
    first = doubts[0].message
    return [
        f"{count}{', such as' * (len(doubts) > 1)}: {first}.",
        f"{count} could change this list.",
    ]


def verdict(recall: Recall, width: int, most_rows: int = 9) -> Lines:
    """Each answer in the fullest words that fit so many rows."""
    lines = [allocation_notice(recall.trace, recall.allocation)]
    for label, options, style, tab in (
        ("Bad", _bad(recall), BAD, "tree"),
        ("Call", _call(recall), STRONG, "customers"),
        ("Block", _block(recall), STRONG, "stock"),
        ("Check", _check(recall.doubts), WARNING * bool(recall.doubts), "doubts"),
    ):
        spelled = (wrapped(text, width - _LABEL, style) for text in options)
        rows = next((each for each in spelled if len(each) <= most_rows), None) or wrapped(
            options[-1], width - _LABEL, style
        )
        lines += [
            clickable(line((label * (not row)).ljust(_LABEL), each), TabTarget(tab))
            for row, each in enumerate(rows)
        ]
    return lines
