"""Amounts of stock in words, with their units."""

import numpy as np

from core.arrays import Ints, Steps, sum_by
from core.stock.results import Units
from core.stock.stock import Stock
from tui.render.numbers import counted, exactly
from tui.render.words import and_joined

_MOST_NAMED = 3


def with_unit(units: Units, unit: str) -> str:
    return "" if units is None else f"{exactly(units)} {unit}".strip()


def product_words(trace: Stock, lot: int) -> str:
    """A description says more than a number."""
    product = trace.lots.products[lot]
    return trace.descriptions.get(product, product) if product.isdecimal() else product


def by_unit(trace: Stock, rows: Ints, steps: Steps) -> str:
    """Such as "220 loaves and 50 bags": amounts in different units are never added."""
    units = trace.journal.moves.unit.take(rows).compact()
    sums = sum_by(units.codes, steps, len(units.values)).tolist()
    totals = list(zip(sums, units.values, strict=True))
    totals = [(total, unit) for total, unit in totals if total] or totals[:1]
    parts = [_in_units(trace, total, unit) for total, unit in totals[:_MOST_NAMED]]
    if len(totals) > _MOST_NAMED:
        parts.append(f"more in {counted(len(totals) - _MOST_NAMED, 'other unit')}")
    return and_joined(parts)


def by_product(trace: Stock, lots: Ints, steps: Steps, most: int = _MOST_NAMED) -> str:
    """Such as "450 kg of Flour and 11 kg of Yeast": different products are never added."""
    units = trace.journal.moves.unit.take(trace.lots.rows[lots])
    keys = trace.lots.products.codes[lots] * len(units.values) + units.codes
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    sums = sum_by(groups, steps, len(firsts))
    parts = []
    for group in np.argsort(firsts)[:most].tolist():
        lot = lots.item(firsts[group])
        total = _in_units(trace, sums.item(group), trace.unit_of_lot(lot))
        product = product_words(trace, lot)
        parts.append(f"{total} of {product}" if product else total)
    if len(firsts) > most:
        parts.append(counted(len(firsts) - most, "more product"))
    return and_joined(parts)


def _in_units(trace: Stock, steps: int, unit: str) -> str:
    total = trace.amount(steps)
    return with_unit(total, unit or ("unit" if total == 1 else "units"))
