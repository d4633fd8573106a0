"""Shipments merged into orders, in the sequence in which they began."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, first_seen_pairs
from core.ledger.movements import Movements
from core.tables.cells import Column


@dataclass(frozen=True, eq=False)
class Orders:
    """One entry for each order and product. `rows` are their first; `of_row` may be -1."""

    ids: Column[str]
    products: Column[str]
    customers: Column[str]
    rows: Ints
    of_row: Ints

    def __len__(self) -> int:
        return len(self.rows)

    def count(self, which: Ints) -> int:
        """As people count them: an order with several products counts once."""
        return len(np.unique(self.ids.codes[which]))

    def of_rows_or_none(self, rows: Ints) -> Ints:
        """The row -1 has no order."""
        return np.where(rows < 0, -1, self.of_row[rows])


def merge_orders(moves: Movements, lines: Ints) -> Orders:
    """`lines` are the rows that ship, in time order."""
    firsts, of_line = first_seen_pairs(moves.order.codes[lines], moves.product.codes[lines])
    of_row, rows = np.full(len(moves), -1), lines[firsts]
    of_row[lines] = of_line
    customers = _customers(moves.party.take(lines), firsts, of_line)
    return Orders(moves.order.take(rows), moves.product.take(rows), customers, rows, of_row)


def _customers(by_line: Column[str], first: Ints, of_line: Ints) -> Column[str]:
    """An order whose lines name several customers keeps them all: each must hear of a recall."""
    codes, values = by_line.codes[first], list(by_line.values)
    named: dict[int, dict[str, None]] = {}
    for line in np.flatnonzero(by_line.codes != codes[of_line]).tolist():
        order = int(of_line[line])
        named.setdefault(order, {values[codes[order]]: None})[by_line[line]] = None
    for order, names in named.items():
        codes[order] = len(values)
        values.append("; ".join(filter(None, names)))
    return Column(values, codes)
