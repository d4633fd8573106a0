"""Rows that sum up others. A customer may be called Total too, so a word is not enough."""

import re

import numpy as np

from core.tables.cells import Column, Mask
from core.tables.quantities import Steps
from core.tables.table import FIRST_COLUMN, Table

_WORD = r"(sub-?)?totals?|totale|totaux|totaal|sum|summe|somme|suma|gesamt\w*|ergebnis"
_ONLY_LABEL = re.compile(
    rf"(grand |sub )?({_WORD})( general| général| \(.*\))? ?:?|count|\*+"
    r"|(carried|brought) forward",
    re.I,
)
_HAS_LABEL = re.compile(rf"\b({_WORD}|(carried|brought) forward)\b|^(count|\*+)$", re.I)
_STEMS = ("tota", "sum", "somme", "gesamt", "ergebnis", "forward", "count", "*")
_MOST_CHECKED = 100_000


def _naming_roles(table: Table) -> list[str]:
    """Those with few values first: they are cheap to test, and leave little for the others."""
    roles = [role for role in table.columns if role not in ("quantity", "unit", "description")]
    return sorted(roles, key=lambda role: len(table.columns[role].values))


def labelled_totals(table: Table) -> Mask:
    """Rows that say just "Total" or the like, and name nothing else."""
    rows = np.arange(len(table))
    labelled = blanks = np.zeros(len(table), bool)
    for role in _naming_roles(table):
        texts = table.columns[role].take(rows).compact().texts
        label, blank = texts.where(_ONLY_LABEL.fullmatch), texts.equals("")
        keep = label | blank | (role == FIRST_COLUMN)
        rows, labelled, blanks = rows[keep], (labelled | label)[keep], (blanks | blank)[keep]
    plain, totals = np.zeros((2, len(table)), bool)
    plain[rows[labelled]] = totals[rows[labelled & blanks]] = True
    return totals | np.logical_and.accumulate(plain[::-1])[::-1]


def _label_rows(table: Table) -> Mask:
    """Rows with a label such as "Inn Total", in place of an id or with no id beside it.

    Outside the id columns a label must stand once only: "Dim sum" on many rows is a name.
    """
    labelled, without_id = np.zeros(len(table), bool), np.ones(len(table), bool)
    ids: list[str] = [role for role in ("order", "lot") if role in table.columns]
    for role in ids:
        texts = table.columns[role].texts
        labelled |= _with_label(texts)
        without_id &= texts.equals("")
    if without_id.any():
        for role in set(_naming_roles(table)) - set(ids):
            texts = table.columns[role].texts
            once = np.bincount(texts.codes)[texts.codes] == 1
            labelled |= _with_label(texts) & once & without_id
    return labelled


def _with_label(texts: Column[str]) -> Mask:
    joined = "\n".join(texts.values).casefold()  # spares most files a search of every value
    if any(stem in joined for stem in _STEMS):
        return texts.where(_HAS_LABEL.search)
    return np.zeros(len(texts.codes), bool)


def summing_rows(table: Table, steps: Steps) -> Mask:
    """Rows with a label, or with no name at all, that equal the sum above."""
    roles = _naming_roles(table)
    labelled, unnamed = _label_rows(table), np.full(len(table), bool(roles))
    for role in roles:
        if unnamed.any():
            unnamed &= table.columns[role].texts.equals("")

    totals, before = np.zeros(len(table), bool), np.append(0, steps.cumsum())
    group_start, summed = 0, 0
    for row in np.flatnonzero(labelled | unnamed)[:_MOST_CHECKED].tolist():
        sums = (before[row] - before[group_start], before[row] - summed)
        convincing = labelled[row] or (row >= 2 and not unnamed[row - 1])
        closes_subtotals = row > 0 and totals[row - 1]
        if row and steps[row] in sums and (convincing or closes_subtotals):
            totals[row], group_start, summed = True, row + 1, summed + steps[row]
    return totals
