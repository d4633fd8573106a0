"""An orders file as the demand of a what-if."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from core.errors import InputError, quoted
from core.ledger.lines import Lines, read_lines
from core.ledger.opening import blaming
from core.ledger.source import Progress, Source, ignore_progress
from core.model.history import History
from core.model.scenario import LONGEST_WORD
from core.records.orders import merge_orders, sum_by
from core.tables.quantities import Quantities, to_decimal


@dataclass(frozen=True)
class Product:
    code: str
    description: str
    units: Decimal


class SeveralProducts(InputError):
    """`products` has them all, the one with the most units first."""

    def __init__(self, source: Source, products: list[Product]) -> None:
        largest = ", ".join(
            f"{quoted(each.code)} ({each.description + ', ' if each.description else ''}"
            f"{each.units:,f} units)"
            for each in products[:5]
        )
        super().__init__(
            f"{source.name} has {len(products):,} products",
            "product",
            by_flag=f"choose one with --product NAME. The largest are {largest}",
        )
        self.products = products


def read_history(source: Source, progress: Progress = ignore_progress) -> History:
    """One product's order sizes, in time order. `History.notes` says how the file was read."""
    lines = read_lines(source, "orders", progress)
    if lines.quantities is None:
        raise InputError(
            f"{source.name} has no quantities, which a what-if needs",
            "quantity",
            by_flag="name their column with --orders-column quantity=HEADER",
        )
    product = _only_product(lines, lines.quantities)
    unit = lines.units().get(product.code, "")
    orders = merge_orders(lines)
    sizes = sum_by(orders.of_line, lines.quantities.steps, len(orders)).astype(float)
    with blaming(source):
        return History(
            sizes / 10**lines.quantities.places,
            source,
            tuple(lines.table.notes),
            product=f"{product.code} {product.description}".strip() or source.product or "",
            unit=unit if len(unit) <= LONGEST_WORD else "",
        )


def _only_product(lines: Lines, quantities: Quantities) -> Product:
    products, described = lines.text("product"), lines.descriptions()
    totals = sum_by(products.codes, quantities.steps, len(products.values))
    ranked = [
        Product(name, described.get(name, ""), to_decimal(totals[code], quantities.places))
        for code in np.argsort(-totals, kind="stable").tolist()
        for name in [products.values[code]]
    ]
    if len(ranked) > 1:
        raise SeveralProducts(lines.table.source, ranked)
    return ranked[0]
