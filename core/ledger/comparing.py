"""Comparing the rows of two files that tell of the same events."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, any_by, first_seen_together, sum_by
from core.ledger.movements import Flag, Movements, either, only_where
from core.ledger.reading import Ledger
from core.ledger.set_aside import as_idle
from core.rules import Rule

CONTACT = ("party", "phone", "email")


def grouped(*keys: Ints) -> Ints:
    """A number for each row, the same where all the keys are."""
    return first_seen_together(*keys)[1]


def among(group: Ints, rows: Mask) -> Mask:
    """By row: whether its group has one of these rows."""
    return np.asarray(any_by(group[rows], group.max() + 1)[group])


def totals(group: Ints, moves: Movements, rows: Mask) -> np.ndarray:
    """By row: the amount of these rows in its group."""
    return np.asarray(sum_by(group[rows], moves.amount[rows], group.max() + 1)[group])


def named_from(
    moves: Movements, group: Ints, source: Mask, target: Mask, fields: tuple[str, ...]
) -> Movements:
    """The blanks of the `target` rows are filled from a `source` row of their group."""
    for field in fields:
        column, given = getattr(moves, field), np.zeros(group.max() + 1, np.int64)
        rows = source & (column.codes > 0)
        given[group[rows]] = column.codes[rows]
        filled = either(column, only_where(replace(column, codes=given[group]), target))
        moves = replace(moves, **{field: filled})  # type: ignore[arg-type]
    return moves


def disputed(moves: Movements, rows: Mask) -> Movements:
    return replace(moves, flags=np.where(rows, moves.flags | Flag.DISPUTED, moves.flags))


def with_settled_rows(ledger: Ledger, file: int, settled: Ints) -> Ledger:
    tables = list(ledger.tables)
    tables[file] = replace(tables[file], cells=replace(tables[file].cells, settled_rows=settled))
    return replace(ledger, tables=tuple(tables))


def with_idle(ledger: Ledger, file: int, rows: Movements) -> Ledger:
    settled = np.setdiff1d(ledger.tables[file].cells.settled_rows, rows.row)
    return replace(with_settled_rows(ledger, file, settled), idle=(*ledger.idle, as_idle(rows)))


def without(ledger: Ledger, moves: Movements, repeats: Mask) -> Ledger:
    notes = moves.findings_on(repeats, ledger.labels, Rule.RESTATED)
    return replace(ledger, moves=moves.take(~repeats), findings=(*ledger.findings, *notes))
