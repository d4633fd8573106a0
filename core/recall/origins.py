"""Backward from orders: the lots upstream of them, and which would explain the most complaints."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from core.stock.genealogy import Spread
from core.stock.stock import Stock


@dataclass(frozen=True)
class Suspect:
    """`other_orders` are those that the lot reaches, and that no one has complained of."""

    lot_index: int
    complaints: int
    other_orders: int


@dataclass(frozen=True, eq=False)
class Origins:
    """`orders` are entries, and those with one id are one complaint."""

    trace: Stock
    orders: Sequence[int]

    @cached_property
    def upstream(self) -> list[Spread]:
        """For each of the orders."""
        return [self.trace.genealogy.upstream(self.trace.held_by(order)) for order in self.orders]

    @cached_property
    def complaints(self) -> int:
        return len({self.trace.orders.ids[order] for order in self.orders})

    @cached_property
    def suspects(self) -> list[Suspect]:
        """The most complaints first, then the fewest other orders, then the nearest."""
        ids, reached = self.trace.orders.ids, self.trace.exposure.orders
        pairs = [
            (lot, ids[order])
            for order, spread in zip(self.orders, self.upstream, strict=True)
            for lot in spread
        ]
        entries, complaints = (
            Counter(lot for lot, _ in pairs),
            Counter(lot for lot, _ in dict.fromkeys(pairs)),
        )
        found = (
            Suspect(lot, count, max(0, reached.item(lot) - entries[lot]))
            for lot, count in complaints.items()
        )
        return sorted(found, key=lambda each: (-each.complaints, each.other_orders))
