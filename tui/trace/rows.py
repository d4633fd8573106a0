"""A trace as rows, for CSV, JSON and the report. Their keys are promises to users' scripts."""

from collections.abc import Iterable, Iterator
from itertools import chain

from core.trace.calls import Call, calls_for
from core.trace.doubts import Doubt
from core.trace.lots import Lot
from core.trace.mass_balance import amounts_of
from core.trace.orders import Order, total_of, units_of
from core.trace.origins import Origins
from core.trace.recall import Recall
from core.trace.trace import Trace
from tui.drawing.csv_rows import Row
from tui.trace.lists.doubts import foremost
from tui.trace.sentences import bad_lots_in, order_count, path_text, reason_of

_MOST_DOUBTS_IN_A_CELL = 30
_RECALL_COLUMNS = (
    *("order", "customer", "product", "date", "bad_lots", "bad_units", "recalled_units"),
    *("allocation", "unit", "phone", "email", "status", "reason"),
)


def lot_rows(trace: Trace, lots: Iterable[Lot]) -> Iterator[Row]:
    for lot in lots:
        balance, recalled = trace.balance(lot), trace.exposure.would_recall(lot)
        yield {
            "lot": lot.code,
            "product": lot.product,
            "shipped_units": units_of(balance.entries["shipped"]),
            "orders": trace.exposure.orders.get(lot, 0),
            "would_recall_units": total_of(recalled) if trace.is_counted else None,
            "allocation": trace.allocation,
            "in_stock": units_of(balance.in_stock),
            "unit": lot.unit,
        }


def order_rows(trace: Trace, orders: Iterable[Order]) -> Iterator[Row]:
    """A row for each lot in each order; an order that got none still has its row."""
    for order in orders:
        first = order.lines[0]
        for code, units in [(held.lot, held.units) for held in order.lots] or [("", None)]:
            lot = trace.lots.get((order.product, code))
            yield {
                "order": order.id,
                "customer": order.customer,
                "product": order.product,
                "date": order.date,
                "lot": code,
                "units": units,
                "order_shipped_units": order.shipped,
                "order_short_units": order.short,
                "allocation": trace.allocation_if(trace.is_inferred(first)),
                "unit": order.unit,
                "place": first.place or (lot.movements[0].place if lot else ""),
            }


def listed_orders(recall: Recall) -> Iterator[Row]:
    """The recalled orders, and then the possible ones."""
    for order in chain(recall.recalled, recall.possible):
        is_sure = order in recall.recalled
        phone, email = recall.stock.contacts.get(order.lines[0].party, ("", ""))
        yield {
            "order": order.id,
            "customer": order.customer,
            "product": order.product,
            "date": order.date,
            "bad_lots": [lot.code for lot in bad_lots_in(recall, order)],
            "bad_units": recall.bad_in(order) if is_sure else None,
            "recalled_units": order.still_out,
            "allocation": recall.allocation,
            "unit": order.unit,
            "phone": phone,
            "email": email,
            "status": "recalled" if is_sure else "possible",
            "reason": reason_of(recall, order),
        }


def recall_rows(recall: Recall) -> Iterator[Row]:
    """The rows of `listed_orders`, with the open doubts added to the first row's reason."""
    rows = listed_orders(recall)
    first = next(rows, dict.fromkeys(_RECALL_COLUMNS))
    if first["reason"] and recall.doubts:
        told = foremost(recall.doubts, _MOST_DOUBTS_IN_A_CELL)
        first["reason"] += f". Doubts about this list: {' '.join(map(str, told))}"
        if more := len(recall.doubts) - len(told):
            first["reason"] += f" And {more:,} more."
    yield first
    yield from rows


def all_calls(recall: Recall) -> list[Call]:
    """The calls for the recalled orders, and then the calls for the possible orders."""
    lists = (recall.recalled, recall.possible)
    return [call for orders in lists for call in calls_for(recall.stock, orders, recall.recalled)]


def customer_row(call: Call) -> Row:
    keys = ("recalled_units", "bad_units", "unit", "phone", "email")
    row = {"customer": call.customer, "orders": order_count(call.orders)}
    return row | {key: getattr(call, key) for key in keys}


def customer_rows(calls: Iterable[Call]) -> Iterator[Row]:
    for call in calls:
        yield {**customer_row(call), "status": "possible" if call.is_possible else "recalled"}


def balance_rows(recall: Recall, lots: Iterable[Lot]) -> Iterator[Row]:
    stock = recall.stock
    for lot in lots:
        amounts, doubt = amounts_of(stock, [lot]), recall.possible_lots.get(lot)
        last = {key: amounts.pop(key) for key in ("unaccounted", "count_difference")}
        places = stock.balance(lot).places if amounts["in_stock"] is not None else {}
        yield {
            "lot": lot.code,
            "product": lot.product,
            "stage": None if doubt else recall.affected[lot].stage,
            **amounts,
            "unit": lot.unit,
            "places": [f"{place}: {units_of(left)}" for place, left in places.items() if place],
            "supplier": stock.supplier_of(lot),
            "path": f"doubt {doubt.id}" if doubt else path_text(stock, lot, recall.affected),
            **last,
        }


def mass_balance_rows(recall: Recall) -> Iterator[Row]:
    for each in recall.mass_balance:
        yield {
            "product": each.product,
            "description": recall.stock.ledger.descriptions.get(each.product, ""),
            "unit": each.unit,
            "lots": each.lots,
            **each.amounts,
            "accounted_share": each.accounted_share,
        }


def suspect_rows(origins: Origins) -> Iterator[Row]:
    for each in origins.suspects:
        yield {
            "lot": each.lot.code,
            "product": each.lot.product,
            "complaints": each.complaints,
            "other_orders": each.other_orders,
            "supplier": origins.trace.supplier_of(each.lot),
        }


def doubt_rows(doubts: Iterable[Doubt]) -> Iterator[Row]:
    for each in doubts:
        keys = {"message": each.message, "file": each.file, "rows": list(each.rows)}
        yield {**keys, "rule": each.rule, "id": each.id}


def settled_rows(recall: Recall) -> Iterator[Row]:
    for each in recall.settled:
        keys = {key: getattr(each.settlement, key) for key in ("reason", "by", "date", "confirmed")}
        yield {"id": each.doubt.id, "message": each.doubt.message, **keys}
