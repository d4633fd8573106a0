"""Order lines merged into orders, in the sequence in which they ran."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from core.ledger.lines import Lines
from core.tables.cells import Column
from core.tables.dates import DAY
from core.tables.quantities import Steps


@dataclass(frozen=True, eq=False)
class Orders:
    """One entry for each order and product. `of_line` gives each line's order."""

    ids: Column[str]
    products: Column[str]
    customers: Column[str]
    moments: Ints | None
    of_line: Ints

    def __len__(self) -> int:
        return len(self.ids.codes)


def sum_by(groups: Ints, steps: Steps, count: int) -> Steps:
    """Exact sums; `bincount` would go through floats."""
    sums = np.zeros(count, steps.dtype)
    np.add.at(sums, groups, steps)
    return sums


def first_seen(keys: Ints) -> tuple[Ints, Ints]:
    """Number equal keys by first appearance: each group's first row, and each row's group."""
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    by_appearance = first.argsort()
    renumbered = np.empty_like(by_appearance)
    renumbered[by_appearance] = np.arange(len(first))
    return first[by_appearance], renumbered[group]


def merge_orders(lines: Lines) -> Orders:
    ids, products, moments = lines.ids("order"), lines.text("product"), lines.moments("date")
    in_time = np.arange(len(lines)) if moments is None else moments.argsort(kind="stable")
    first, group = first_seen((ids.codes * len(products.values) + products.codes)[in_time])
    first, of_line = in_time[first], np.empty_like(group)
    of_line[in_time] = group
    if moments is None:
        lines.table.note("no date column, so file order is time order")
    else:
        later = moments // DAY != moments[first][of_line] // DAY
        lines.table.note_rows(later, "dated after their order's first line, and run with it")
    return Orders(
        ids=ids.take(first),
        products=products.take(first),
        customers=_customers(lines.text("customer"), first, of_line),
        moments=None if moments is None else moments[first],
        of_line=of_line,
    )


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
