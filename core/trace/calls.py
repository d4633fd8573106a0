"""Whom to call about some orders, and for how much."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from core.ledger.movements import Movement
from core.trace.orders import Order, Units, total_of
from core.trace.stock import Stock


@dataclass(frozen=True, eq=False)
class Call:
    """One customer and unit of measure. `bad_units` is None if the orders are only possible."""

    customer: str
    unit: str
    orders: list[Order]
    recalled_units: Units
    bad_units: Units
    phone: str
    email: str
    is_possible: bool


def calls_for(
    stock: Stock, orders: Collection[Order], bad_lines: Mapping[Order, list[Movement]]
) -> list[Call]:
    """The largest first, with a customer's units of measure together."""
    lines: dict[tuple[str, str], dict[Order, list[Movement]]] = defaultdict(dict)
    for order in orders:
        first_named = next((each.party for each in order.lines if each.party), "")
        for each in order.shipments or order.lines:
            lines[each.party or first_named, order.unit].setdefault(order, []).append(each)
    calls = []
    for (customer, unit), own in lines.items():
        is_possible = next(iter(own)) not in bad_lines
        out = total_of((order.out_of(rows), "") for order, rows in own.items())
        bad = None if is_possible else _bad_units(own, bad_lines, customer)
        phone, email = stock.contacts.get(customer, ("", ""))
        calls.append(Call(customer, unit, list(own), out, bad, phone, email, is_possible))
    calls.sort(key=lambda call: -(call.recalled_units or 0))
    rank = {name: n for n, name in enumerate(dict.fromkeys(call.customer for call in calls))}
    return sorted(calls, key=lambda call: rank[call.customer])


def _bad_units(
    orders: Iterable[Order], bad_lines: Mapping[Order, list[Movement]], customer: str
) -> Units:
    own = {o: [each for each in bad_lines[o] if each.party in ("", customer)] for o in orders}
    return total_of((order.out_of(lines), "") for order, lines in own.items())
