"""Backward from orders: the lots upstream of them, and which would explain the most complaints."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from core.trace.genealogy import Spread, day_out
from core.trace.lots import Lot
from core.trace.orders import Order
from core.trace.trace import Trace


@dataclass(frozen=True)
class Suspect:
    """`other_orders` are those that the lot reaches, and that no one has complained of."""

    lot: Lot
    complaints: int
    other_orders: int


def upstream_of(trace: Trace, order: Order) -> Spread:
    held = ((trace.lots[each.product, each.lot], day_out(each)) for each in order.lines if each.lot)
    return trace.genealogy.upstream(held)


@dataclass(frozen=True, eq=False)
class Origins:
    """Orders with one id, for several products, are one complaint."""

    trace: Trace
    orders: Sequence[Order]

    @cached_property
    def complaints(self) -> int:
        return len({order.id for order in self.orders})

    @cached_property
    def suspects(self) -> list[Suspect]:
        """The most complaints first, then the fewest other orders, then the nearest."""
        ids: dict[Lot, list[str]] = defaultdict(list)
        for order in self.orders:
            for lot in upstream_of(self.trace, order):
                ids[lot].append(order.id)
        reached = self.trace.exposure.orders
        others = {lot: max(0, reached.get(lot, 0) - len(own)) for lot, own in ids.items()}
        found = (Suspect(lot, len(set(own)), others[lot]) for lot, own in ids.items())
        return sorted(found, key=lambda each: (-each.complaints, each.other_orders))
