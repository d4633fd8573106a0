"""What a trace showed when it was saved, so that reopening it can say what has changed."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from core.trace.recall import Recall
    from core.trace.stock import Stock

OrdersByCustomer = Mapping[str, tuple[str, ...]]
"""Orders with no customer stand under the empty name."""


@dataclass(frozen=True)
class Changes:
    """`new_orders` is None where there is no earlier list to compare with."""

    files: tuple[str, ...]
    new_orders: OrdersByCustomer | None = None
    new_customers: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Seen:
    """The files' SHA-256 by name, and the recalled and possible orders if there was a recall."""

    checksums: Mapping[str, str]
    orders: OrdersByCustomer | None = None

    @classmethod
    def of(cls, stock: "Stock", recall: "Recall | None") -> "Seen":
        checksums = {each.label: each.table.sheet.sha256 for each in stock.ledger.readings}
        return cls(checksums, _listed_orders(recall) if recall else None)

    def changes_since(self, earlier: "Seen") -> Changes | None:
        """None if the files are as they were. A newer export may have another name."""
        is_replaced = not earlier.checksums.keys() <= self.checksums.keys()
        files = tuple(
            name
            for name, checksum in self.checksums.items()
            if checksum not in earlier.checksums.values()
            and (name in earlier.checksums or is_replaced)
        )
        if not files:
            return None
        if self.orders is None or earlier.orders is None:
            return Changes(files)
        new_orders = {}
        for customer, orders in self.orders.items():
            before = set(earlier.orders.get(customer, ()))
            if new := tuple(order for order in orders if order not in before):
                new_orders[customer] = new
        return Changes(files, new_orders, frozenset(self.orders.keys() - {"", *earlier.orders}))


def _listed_orders(recall: "Recall") -> OrdersByCustomer:
    """By the shipments' own rows, since one order may go to several customers."""
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for order in (*recall.recalled, *recall.possible):
        for line in order.lines:
            found[line.party or order.customer][order.id] = None
    return {customer: tuple(ids) for customer, ids in found.items()}
