"""A trace as rows, for CSV, JSON and the report. Their keys are promises to users' scripts."""

from collections.abc import Iterable, Iterator
from itertools import chain

from core.findings import Findings
from core.ledger.movements import Kind
from core.recall.calls import Calls
from core.recall.origins import Origins
from core.recall.recall import Recall
from core.records.trace import Trace
from core.stock.genealogy import Spread, path_to
from core.stock.results import TracedOrder
from core.stock.stock import Stock
from tui.render.rows import Row
from tui.render.tracing.doubts import foremost

_MOST_PATHS = 5
_MOST_DOUBTS_IN_A_CELL = 30
_RECALL_COLUMNS = (
    *("order", "customer", "product", "date", "bad_lots", "bad_units", "recalled_units"),
    *("allocation", "unit", "phone", "email", "status", "reason"),
)


def path_text(trace: Stock, lot: int, spread: Spread, backward: bool = False) -> str:
    """Such as "V > P > G", in the direction of the material."""
    path = path_to(lot, spread)
    skipped = spread[path[0]].stage
    codes = [trace.full_code(each) for each in path]
    if skipped:
        codes.insert(0, f"({skipped:,} more)")
    return " > ".join(codes[::-1] if backward else codes)


def reason_of(recall: Recall, order: TracedOrder) -> str:
    lots = recall.bad_in(order)[0]
    paths = [path_text(recall.trace, lot, recall.affected) for lot in lots[:_MOST_PATHS]]
    return "; ".join([*paths, "..."] if len(lots) > _MOST_PATHS else paths)


def lot_rows(trace: Trace, lots: Iterable[int]) -> Iterator[Row]:
    balances = trace.balances
    for lot in lots:
        yield {
            "lot": trace.lots.codes[lot],
            "product": trace.lots.products[lot],
            "shipped_units": trace.units(balances.totals[lot, Kind.SHIP]),
            "orders": trace.exposure.orders.item(lot),
            "would_recall_units": trace.units(trace.exposure.units[lot]),
            "allocation": trace.allocation,
            "in_stock": trace.in_stock(lot),
            "unit": trace.unit_of_lot(lot),
        }


def order_rows(trace: Trace, orders: Iterable[int]) -> Iterator[Row]:
    """A row for each lot in each order; an order that got none still has its row."""
    for index in orders:
        order = trace.order(index)
        row = trace.orders.rows[index]
        lines = [(held.lot, held.units, trace.lots.rows[held.lot_index]) for held in order.lots]
        for lot, units, arrival in lines or [("", None, row)]:
            yield {
                "order": order.id,
                "customer": order.customer,
                "product": order.product,
                "date": order.date,
                "lot": lot,
                "units": units,
                "order_shipped_units": order.shipped,
                "order_short_units": order.short,
                "allocation": order.allocation,
                "unit": order.unit,
                "place": trace.journal.moves.place[row] or trace.journal.moves.place[arrival],
            }


def listed_orders(recall: Recall, possible: bool) -> Iterator[Row]:
    trace = recall.trace
    for index in (recall.possible_indexes if possible else recall.order_indexes).tolist():
        order = trace.order(index)
        lots, units = recall.bad_in(order)
        guessed = order.allocation != "recorded" or any(
            recall.affected[lot].inferred for lot in lots
        )
        phone, email = trace.parties.contact_on(trace.orders.rows[index])
        yield {
            "order": order.id,
            "customer": order.customer,
            "product": order.product,
            "date": order.date,
            "bad_lots": [trace.lots.codes[lot] for lot in lots],
            "bad_units": None if possible else units,
            "recalled_units": order.still_out if index < trace.summary.orders else None,
            "allocation": trace.allocation_if(guessed),
            "unit": order.unit,
            "phone": phone,
            "email": email,
            "status": "possible" if possible else "recalled",
            "reason": recall.possible.orders[index] if possible else reason_of(recall, order),
        }


def recall_rows(recall: Recall) -> Iterator[Row]:
    """The recalled orders, and then the possible ones. The first row also carries the doubts."""
    rows = chain(listed_orders(recall, False), listed_orders(recall, True))
    first = next(rows, dict.fromkeys(_RECALL_COLUMNS))
    if first["reason"] and recall.doubts:
        told = foremost(recall.doubts, _MOST_DOUBTS_IN_A_CELL)
        first["reason"] += f". Doubts about this list: {' '.join(map(str, told))}"
        if more := len(recall.doubts) - len(told):
            first["reason"] += f" And {more:,} more."
    yield first
    yield from rows


def customer_row(recall: Recall, calls: Calls, call: int) -> Row:
    trace, row = recall.trace, calls.rows.item(call)
    phone, email = trace.parties.contact_on(row)
    # Of an order that was set aside, 0 would say that there is nothing to ask for.
    is_unknown = trace.journal.idle[row] and not calls.steps[call]
    return {
        "customer": trace.journal.moves.party[row],
        "orders": calls.orders.item(call),
        "recalled_units": None if is_unknown else trace.units(calls.steps[call]),
        "bad_units": trace.units(calls.bad_steps[call]) if calls is recall.calls else None,
        "unit": trace.journal.moves.unit[row],
        "phone": phone,
        "email": email,
    }


def customer_rows(recall: Recall, calls: Calls) -> Iterator[Row]:
    return (customer_row(recall, calls, call) for call in range(len(calls)))


def all_customer_rows(recall: Recall) -> Iterator[Row]:
    for calls, status in ((recall.calls, "recalled"), (recall.possible_calls, "possible")):
        yield from ({**row, "status": status} for row in customer_rows(recall, calls))


def balance_rows(recall: Recall, lots: Iterable[int]) -> Iterator[Row]:
    for lot in map(recall.lot, lots):
        yield {
            "lot": lot.lot,
            "product": lot.product,
            "stage": lot.stage if lot.stage >= 0 else None,
            **lot.entries,
            "in_stock": lot.in_stock,
            "unit": lot.unit,
            "places": [f"{place}: {units:f}" for place, units in lot.places],
            "supplier": lot.supplier,
            "path": path_text(recall.trace, lot.index, recall.affected)
            if lot.stage >= 0
            else recall.possible.lots[lot.index],
            "unaccounted": lot.unaccounted,
        }


def suspect_rows(origins: Origins) -> Iterator[Row]:
    trace = origins.trace
    for each in origins.suspects:
        yield {
            "lot": trace.lots.codes[each.lot_index],
            "product": trace.lots.products[each.lot_index],
            "complaints": each.complaints,
            "other_orders": each.other_orders,
            "supplier": trace.parties.supplier_of(each.lot_index),
        }


def doubt_rows(doubts: Findings) -> Iterator[Row]:
    for each in doubts:
        yield {
            "message": each.message,
            "file": each.file,
            "rows": list(each.rows),
            "rule": each.rule.name.lower(),
        }
