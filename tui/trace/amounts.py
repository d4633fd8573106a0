"""Amounts of stock in words, with their units."""

from collections.abc import Iterable
from math import floor

from core.grouping import summed
from core.ledger.movements import Amount, spelled
from core.trace.lots import Lot
from core.trace.stock import Stock
from tui.drawing.numbers import counted
from tui.drawing.words import and_joined

_MOST_NAMED = 3


def with_unit(amount: Amount | None, unit: str = "") -> str:
    return "" if amount is None else spelled(amount, unit)


def by_unit(amounts: Iterable[tuple[Amount | None, str]]) -> str:
    """Such as "220 loaves and 50 bags": amounts in different units are never added."""
    totals = summed((unit, amount) for amount, unit in amounts if amount is not None)
    shown = [(total, unit) for unit, total in totals.items() if total or not any(totals.values())]
    parts = [_in_units(total, unit) for total, unit in shown[:_MOST_NAMED]]
    if len(shown) > _MOST_NAMED:
        parts.append(f"more in {counted(len(shown) - _MOST_NAMED, 'other unit')}")
    return and_joined(parts)


def stock_by_product(stock: Stock, lots: Iterable[Lot]) -> str:
    """Such as "450 kg of Flour and 11 kg of Yeast": different products are never added."""
    name = stock.ledger.product_name
    left = (((name(lot.product), lot.unit), stock.balance(lot).in_stock or 0) for lot in lots)
    parts = [
        _in_units(total, unit) + (f" of {product}" if product else "")
        for (product, unit), total in summed(left).items()
    ]
    if len(parts) > _MOST_NAMED:
        parts[_MOST_NAMED:] = [counted(len(parts) - _MOST_NAMED, "more product")]
    return and_joined(parts)


def share_in_words(share: float | None) -> str:
    """A percentage, rounded down so that 100% means every unit."""
    if share is None:
        return "unknown"
    return "100%" if share >= 1 else f"{min(floor(round(share * 1000, 6)), 999) / 10:g}%"


def _in_units(total: Amount, unit: str) -> str:
    return spelled(total, unit or ("unit" if total == 1 else "units"))
