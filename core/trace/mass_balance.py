"""For each affected product: what came in, where it went, and the share that is accounted for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter

from core.grouping import grouped
from core.ledger.movements import Amount
from core.trace.checks.accounted import unaccounted
from core.trace.lots import ENTRIES, Lot
from core.trace.orders import Units, total_of
from core.trace.stock import Stock


@dataclass(frozen=True)
class ProductBalance:
    """Of a product's affected `lots`. `amounts` has the keys of `amounts_of`."""

    product: str
    unit: str
    lots: int
    amounts: dict[str, Units]
    accounted_share: float | None


def amounts_of(stock: Stock, lots: Sequence[Lot]) -> dict[str, Units]:
    """The lots' balances, added up. They are of one product, and so of one unit."""
    balances = list(map(stock.balance, lots))
    columns: dict[str, list[Amount | None]] = {
        **{name: [each.entries[name] for each in balances] for name in ENTRIES},
        "count_difference": [each.count_difference for each in balances],
        "in_stock": [each.in_stock for each in balances],
        "unaccounted": [unaccounted(stock, lot) for lot in lots],
    }
    return {name: total_of((each, "") for each in column) for name, column in columns.items()}


def accounted_share(stock: Stock, lots: Sequence[Lot]) -> float | None:
    """Of what was received and made. None if the files do not say how much that was."""
    missing = total_of((unaccounted(stock, lot), "") for lot in lots)
    came_in = sum(stock.balance(lot).came_in for lot in lots)
    return None if missing is None or came_in <= 0 else max(0.0, float(1 - missing / came_in))


def mass_balance(stock: Stock, affected: Iterable[Lot]) -> list[ProductBalance]:
    by_product = grouped(affected, attrgetter("product"))
    return [_balance_of(stock, lots) for lots in by_product.values()]


def _balance_of(stock: Stock, lots: Sequence[Lot]) -> ProductBalance:
    amounts, share = amounts_of(stock, lots), accounted_share(stock, lots)
    return ProductBalance(lots[0].product, lots[0].unit, len(lots), amounts, share)
