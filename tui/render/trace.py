"""A trace: its summary, its lots and orders as lists, and a recall."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from rich.text import Text

from core.errors import listed
from core.records.trace import Recall, Trace, TracedOrder
from core.values import spell_percent
from tui.render.blocks import Block, bar
from tui.render.look import BAD, EXACT, MUTED, PINNED, STRONG, WARNING, Look
from tui.render.numbers import amount, counted, exactly
from tui.render.text import Lines, Part, clipped, flowed, line, table, wrapped

LISTED = 15
_UNCLIPPED = 500


def allocation_notice(trace: Trace) -> Text:
    if trace.policy is None:
        return line(("RECORDED", f"bold {PINNED}"), " lots, as the orders file gives them")
    return line(
        (f"INFERRED by {trace.policy.upper()}", WARNING), ": check against shipping records"
    )


def trace_summary(trace: Trace, probability: float, width: int) -> Lines:
    summary, recall = trace.summary, trace.exact_recall(probability)
    mean = counted(round(summary.fragments_total / summary.orders, 2), "lot")
    parts = [
        line(counted(summary.orders, "order") + ","),
        line(f"{mean} in each, {summary.fragments_max:,} at most."),
    ]
    if recall is not None:
        parts.append(line(f"Units shipped: {exactly(summary.shipped_units)}."))
    if summary.short_units:
        short = (
            f"{exactly(summary.short_units)} short, in {counted(summary.short_orders, 'order')}."
        )
        parts.append(line((short, WARNING)))
    if summary.expired_units:
        parts.append(line(f"{exactly(summary.expired_units)} expired."))
    if aside := sum(trace.set_aside):
        parts.append(line((f"{counted(aside, 'row')} set aside.", WARNING)))
    if recall is not None:
        expected = (amount(recall), f"bold {EXACT}")
        parts.append(
            line(
                "If ",
                spell_percent(probability),
                " of batches went bad, ",
                expected,
                " would come back.",
            )
        )
    return flowed(parts, width, gap=" ")


def trace_headline(trace: Trace, probability: float, recall: Recall | None, width: int) -> Lines:
    lines = [allocation_notice(trace), *trace_summary(trace, probability, width)]
    return lines + (wrapped(recall_summary(recall), width, BAD) if recall else [])


def trace_report(
    trace: Trace,
    probability: float,
    recall: Recall | None,
    orders: Sequence[int],
    look: Look,
    width: int,
) -> Lines:
    """The recall and the orders that were asked about or, with neither, an overview."""
    lines = trace_headline(trace, probability, recall, width)
    if recall and len(recall.order_indexes):
        lines += [line(), *recall_list(recall, recall.order_indexes.tolist(), _UNCLIPPED)]
    for order in map(trace.order, orders):
        lines += [line(), *wrapped(order_sentence(order), width)]
    if not recall and not orders:
        lines += [line(), line(("Lots that would pull back the most", STRONG))]
        lines += lot_list(trace, trace.ranked_lots[:LISTED].tolist(), (), width)
        lines += [line(), line(("Orders and their lots", STRONG))]
        lines += order_list(trace, range(min(LISTED, len(trace.orders))), (), look, width)
        if len(trace.orders) > LISTED:
            lines.append(
                line((f"These are the first {LISTED} orders; the CSV has them all.", MUTED))
            )
    return lines


def recall_summary(recall: Recall) -> str:
    trace = recall.trace
    codes = [trace.lots.codes[lot] for lot in sorted(recall.lot_indexes)[:4]]
    many = len(recall.lot_indexes)
    who = (
        f"Bad {', '.join(clipped(code, 20) for code in codes)}" if many <= 3 else f"{many} bad lots"
    )
    similar = f" Not included, but alike: {listed(recall.lookalikes, 3)}." * bool(recall.lookalikes)
    if not len(recall.order_indexes):
        return f"{who}: in no order ({trace.allocation}).{similar}"
    facts = [counted(len(recall.order_indexes), "order")]
    facts += [counted(len(recall.customers), "customer")] * bool(recall.customers)
    if trace.places is not None:
        facts.append(f"{exactly(recall.recalled_units)} units with {exactly(recall.bad_units)} bad")
    verb = "recalls" if many == 1 else "recall"
    return f"{who} {verb} {', '.join(facts)} ({trace.allocation}).{similar}"


def order_sentence(order: TracedOrder, most: int | None = None) -> str:
    lots = [
        held.lot if held.units is None else f"{exactly(held.units)} of {held.lot}"
        for held in order.lots[:most]
    ]
    more = f" and {len(order.lots) - len(lots):,} more" if len(order.lots) > len(lots) else ""
    about = ", ".join(str(part) for part in (order.product, order.customer, order.date) if part)
    short = f" It is {exactly(order.short)} short." if order.short else ""
    name = f"Order {order.id} ({about})" if about else f"Order {order.id}"
    return f"{name} holds {', '.join(lots) or 'no lot'}{more}.{short}"


def _without_blank_columns(rows: Sequence[Sequence[Part]], align: str, width: int) -> Lines:
    kept = [i for i in range(len(align)) if not i or any(row[i] != "" for row in rows[1:])]
    return table([[row[i] for i in kept] for row in rows], "".join(align[i] for i in kept), width)


def _units(units: Decimal | None) -> str:
    return "" if units is None else exactly(units)


def lot_list(trace: Trace, lots: Sequence[int], bad: Collection[int], width: int) -> Lines:
    rows: list[Sequence[Part]] = [
        ("lot", "product", "units shipped", "orders", "would recall, units", "")
    ]
    for index in lots:
        lot = trace.lot(index)
        rows.append(
            (
                (lot.code, BAD * (index in bad)),
                lot.product,
                _units(lot.shipped),
                f"{lot.orders:,}",
                _units(lot.recalled_units),
                ("BAD", BAD) if index in bad else "",
            )
        )
    return _without_blank_columns(rows, "<<>>>>", width)


def order_list(
    trace: Trace, indexes: Sequence[int], bad: Collection[int], look: Look, width: int
) -> Lines:
    """Each order as the FIFO view draws it, with a block for each of its lots."""
    orders = [trace.order(index) for index in indexes]
    several = len(trace.orders.products.values) > 1
    rows: list[Sequence[Part]] = [("order", "product", "date", "units", "lots", "")]
    for order in orders:
        hit = any(held.lot_index in bad for held in order.lots)
        short = (f"{exactly(order.short)} short", WARNING) if order.short else ""
        date = str(order.date or "") if width >= 90 or not several else ""
        flag = ("RECALLED", BAD) if hit else short
        rows.append(
            (
                order.id,
                order.product * several,
                date,
                _units(order.shipped),
                f"{len(order.lots):,}",
                flag,
            )
        )
    lines = _without_blank_columns(rows, "<<<>>>", width * 3 // 5)
    cells = width - lines[0].cell_len - 2
    longest = max((float(order.shipped or len(order.lots)) for order in orders), default=0)
    for row, order in enumerate(orders, 1):
        if order.lots and cells >= 12:
            own = max(3, round(cells * float(order.shipped or len(order.lots)) / longest))
            lines[row] = line(
                lines[row],
                "  ",
                bar(
                    _lot_blocks(trace, order, bad, cells),
                    min(cells, max(own, 2 * len(order.lots) + 1)),
                    look,
                ),
            )
    return lines


def _lot_blocks(trace: Trace, order: TracedOrder, bad: Collection[int], cells: int) -> list[Block]:
    shown = order.lots if len(order.lots) < cells // 2 else order.lots[: cells // 6 - 1]
    blocks: list[Block] = []
    for held in shown:
        code = held.lot + "!" * (held.lot_index in bad)
        labels = (f"{code} {exactly(held.units)}",) * (held.units is not None) + (code,)
        tone = int(trace.lots.ranks[held.lot_index])
        blocks.append(Block(float(held.units or 1), labels, tone, held.lot_index in bad))
    if rest := order.lots[len(shown) :]:
        spoiled = any(held.lot_index in bad for held in rest)
        units = sum(float(held.units or 1) for held in rest)
        blocks.append(Block(units, (f"+{len(rest):,}{'!' * spoiled}",), None, spoiled))
    return blocks


def recall_list(recall: Recall, indexes: Sequence[int], width: int) -> Lines:
    rows: list[Sequence[Part]] = [
        ("order", "customer", "product", "date", "bad lots", "bad", "recalled")
    ]
    for order in map(recall.trace.order, indexes):
        lots, units = recall.bad_in(order)
        rows.append(
            (
                order.id,
                order.customer,
                order.product,
                str(order.date or ""),
                ", ".join(lots),
                _units(units),
                _units(order.shipped),
            )
        )
    return _without_blank_columns(rows, "<<<><>>", width)
