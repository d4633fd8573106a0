"""Rows that sum up others. A customer may be called Total too, so a word is not enough."""

import re
from collections.abc import Collection

import numpy as np

from core.arrays import Ints, Mask, Steps
from core.tables.cells import Column
from core.tables.table import FIRST_COLUMN, Table, rows_where_all

_WORD = r"(sub-?)?totals?|totale|totaux|totaal|sum|summe|somme|suma|gesamt\w*|ergebnis"
_ONLY_LABEL = re.compile(
    rf"(grand |sub )?({_WORD})( general| général| \(.*\))? ?:?|count|\*+"
    r"|(carried|brought) forward",
    re.I,
)
_HAS_LABEL = re.compile(rf"\b({_WORD}|(carried|brought) forward)\b|^(count|\*+)$", re.I)
_STEMS = ("tota", "sum", "somme", "gesamt", "ergebnis", "forward", "count", "*")
_MOST_CHECKED = 100_000


def labelled_totals(table: Table, naming: Collection[str]) -> Mask:
    """Rows that say just "Total" or the like, and nothing else in the `naming` columns."""
    others = [name for name in naming if name != FIRST_COLUMN]
    rows = rows_where_all(table, others, lambda _, text: not text or _ONLY_LABEL.fullmatch(text))
    labelled = blanks = np.zeros(len(rows), bool)
    for name in naming:
        texts = table.columns[name].take(rows).compact().texts
        labelled, blanks = labelled | texts.where(_ONLY_LABEL.fullmatch), blanks | texts.equals("")
    plain, totals = np.zeros((2, len(table)), bool)
    plain[rows[labelled]] = totals[rows[labelled & blanks]] = True
    return totals | np.logical_and.accumulate(plain[::-1])[::-1]


def _label_rows(table: Table, naming: Collection[str], ids: Collection[str]) -> Mask:
    """Rows with a label such as "Inn Total", in place of an id or with no id beside it.

    Outside the id columns a label must stand once only: "Dim sum" on many rows is a name.
    """
    labelled, without_id = np.zeros(len(table), bool), np.ones(len(table), bool)
    for name in ids:
        labelled |= _with_label(table.text(name))
        without_id &= table.text(name).equals("")
    if without_id.any():
        for name in set(naming) - set(ids):
            texts = table.text(name)
            once = np.bincount(texts.codes)[texts.codes] == 1
            labelled |= _with_label(texts) & once & without_id
    return labelled


def _with_label(texts: Column[str]) -> Mask:
    joined = "\n".join(texts.values).casefold()  # spares most files a search of every value
    if any(stem in joined for stem in _STEMS):
        return texts.where(_HAS_LABEL.search)
    return np.zeros(len(texts.codes), bool)


def summing_rows(
    table: Table, naming: Collection[str], ids: Collection[str], steps: Steps, units: Ints
) -> Mask:
    """Rows with a label, or with no name at all, that equal the sum above: of all, or of a unit."""
    labelled, unnamed = _label_rows(table, naming, ids), np.zeros(len(table), bool)
    if naming:
        unnamed[rows_where_all(table, naming, lambda _, text: not text)] = True
    if not (labelled.any() or unnamed.any()):
        return labelled
    totals = _sums(steps, labelled, unnamed)
    if units.any():
        closing = np.logical_and.accumulate(unnamed[::-1])[::-1]
        for unit in np.unique(units[labelled | unnamed])[:100].tolist():
            own = units == unit
            totals[own] |= _sums(steps[own], (labelled | closing)[own], unnamed[own])
    return totals


def _sums(steps: Steps, labelled: Mask, unnamed: Mask) -> Mask:
    totals, before = np.zeros(len(steps), bool), np.append(0, steps.cumsum())
    group_start, summed = 0, 0
    for row in np.flatnonzero(labelled | unnamed)[:_MOST_CHECKED].tolist():
        sums = (before[row] - before[group_start], before[row] - summed)
        convincing = labelled[row] or (row >= 2 and not unnamed[row - 1])
        closes_subtotals = row > 0 and totals[row - 1]
        if row and steps[row] in sums and (convincing or closes_subtotals):
            totals[row], group_start, summed = True, row + 1, summed + steps[row]
    return totals
