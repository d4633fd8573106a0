"""An orders file as the demand of a what-if."""

from decimal import Decimal

import numpy as np

from core.errors import InputError, quoted
from core.model.demand import History
from core.records.lines import Lines, read_lines
from core.records.opening import blaming
from core.records.orders import merge_orders, sum_by
from core.records.quantities import Quantities, to_decimal
from core.records.source import Progress, Source, ignore_progress
from core.values import MAX_SIZE


class SeveralProducts(InputError):
    """`products` holds every product with its units, the largest first."""

    def __init__(self, source: Source, products: list[tuple[str, Decimal]]) -> None:
        largest = ", ".join(f"{quoted(name)} ({units:,f} units)" for name, units in products[:5])
        super().__init__(
            f"{source.name} has {len(products):,} products: choose one with --product NAME. "
            f"The largest are {largest}.",
            "product",
        )
        self.products = products


def read_history(source: Source, progress: Progress = ignore_progress) -> History:
    """One product's order sizes, in time order. `History.notes` says how the file was read."""
    lines = read_lines(source, "orders", progress)
    if lines.quantities is None:
        raise InputError(
            f"{source.name}: a what-if needs quantities: "
            "name their column with --orders-column quantity=HEADER.",
            "quantity",
        )
    _check_one_product(lines, lines.quantities)
    lines.units()
    orders = merge_orders(lines)
    step = 10**lines.quantities.places
    sizes = sum_by(orders.of_line, lines.quantities.steps, len(orders))
    sizes = sizes.astype(object) if step > 2**62 else sizes
    split = np.asarray(sizes % step != 0, bool)
    if split.any():
        size = to_decimal(sizes[split.argmax()], lines.quantities.places)
        raise lines.table.error(
            int(split[orders.of_line].argmax()),
            "quantity",
            f"an order of {size:f} is not a whole number, as a what-if needs: "
            "count in a smaller unit, such as grams for kilos.",
        )
    with blaming(source):
        whole = np.minimum(sizes // step, MAX_SIZE + 1).astype(np.int64)
        return History(whole, source, tuple(lines.table.notes))


def _check_one_product(lines: Lines, quantities: Quantities) -> None:
    products = lines.text("product")
    if len(products.values) > 1:
        totals = sum_by(products.codes, quantities.steps, len(products.values))
        ranked = [
            (products.values[code], to_decimal(totals[code], quantities.places))
            for code in np.argsort(-totals, kind="stable").tolist()
        ]
        raise SeveralProducts(lines.table.source, ranked)
