"""Comparing the rows of two files that tell of the same events."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.arrays import Ints, Mask, first_seen, first_seen_together, matches, sum_by
from core.ledger.cells import Repeats
from core.ledger.movements import Movements, either, only_where
from core.ledger.reading import Ledger
from core.rules import Rule


def grouped(*keys: Ints) -> Ints:
    """A number for each row, the same where all the keys are."""
    return first_seen_together(*keys)[1]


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


def paired(group: Ints, rows: Mask, others: Mask, line: Ints) -> tuple[Ints, Ints]:
    """Each of the rows with one of the others for every line of its group."""
    own, theirs = np.flatnonzero(rows), np.flatnonzero(others)
    theirs = theirs[first_seen(line[theirs])[0]]
    left, right = matches(group[own], group[theirs])
    return own[left], theirs[right]


def with_cells(ledger: Ledger, file: int, **changes: Any) -> Ledger:
    tables = list(ledger.tables)
    tables[file] = replace(tables[file], cells=replace(tables[file].cells, **changes))
    return replace(ledger, tables=tuple(tables))


def noting(ledger: Ledger, rows: Mask | Ints, rule: Rule) -> Ledger:
    found = ledger.moves.findings_on(rows, ledger.labels, rule)
    return replace(ledger, findings=(*ledger.findings, *found))


def with_repeats(ledger: Ledger, repeats: Ints, kept: Ints) -> Ledger:
    """Each is paired with a row that counts in its place, so that its remarks are still read."""
    moves = ledger.moves
    for file in np.unique(moves.file[repeats]).tolist():
        own = moves.file[repeats] == file
        found = Repeats(moves.row[repeats[own]], moves.file[kept[own]], moves.row[kept[own]])
        ledger = with_cells(ledger, file, repeats=(*ledger.tables[file].cells.repeats, found))
    return ledger


def unsettling(ledger: Ledger, moves: Movements) -> Ledger:
    """Their rows are not accounted for after all, so that even their lots are mere mentions."""
    for file in np.unique(moves.file).tolist():
        settled = ledger.tables[file].cells.settled_rows
        settled = np.setdiff1d(settled, moves.row[moves.file == file])
        ledger = with_cells(ledger, file, settled_rows=settled)
    return ledger
