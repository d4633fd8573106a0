"""Rows that sum up others. A customer may be called Total too, so a word is not enough."""

import re

import numpy as np

from core.records.cells import Mask, as_text
from core.records.quantities import Steps
from core.records.table import FIRST_COLUMN, Table

_WORD = r"(sub-?)?totals?|totale|totaux|totaal|sum|summe|somme|suma|gesamt\w*|ergebnis"
_ONLY_LABEL = re.compile(
    rf"(grand |sub )?({_WORD})( general| général| \(.*\))? ?:?|count|\*+", re.I
)
_HAS_LABEL = re.compile(rf"\b({_WORD}|(carried|brought) forward)\b|^(count|\*+)$", re.I)
_STEMS = ("tota", "sum", "somme", "gesamt", "ergebnis", "forward", "count", "*")
_MOST_CHECKED = 100_000


def _naming_roles(table: Table) -> list[str]:
    """Those with few values first: they are cheap to test, and leave little for the others."""
    roles = [role for role in table.columns if role not in ("quantity", "unit")]
    return sorted(roles, key=lambda role: len(table.columns[role].values))


def labelled_totals(table: Table) -> Mask:
    """Rows with a label such as "Inn Total" that name nothing else."""
    rows = np.arange(len(table))
    labelled = plainly = blanks = np.zeros(len(table), bool)
    for role in _naming_roles(table):
        texts = as_text(table.columns[role].take(rows).compact())
        label, blank = texts.where(_HAS_LABEL.search), texts.equals("")
        keep = label | blank | (role == FIRST_COLUMN)
        rows, labelled, blanks = rows[keep], (labelled | label)[keep], (blanks | blank)[keep]
        plainly = (plainly | texts.where(_ONLY_LABEL.fullmatch))[keep]
    totals = np.zeros(len(table), bool)
    totals[rows[labelled & blanks]] = True
    closing = np.zeros(len(table), bool)
    closing[rows[plainly]] = True
    return totals | np.logical_and.accumulate((closing | totals)[::-1])[::-1]


def summing_rows(table: Table, steps: Steps) -> Mask:
    """Rows with a label in place of an id, or with no name at all, that equal the sum above."""
    roles = _naming_roles(table)
    labelled, unnamed = np.zeros(len(table), bool), np.full(len(table), bool(roles))
    for role in roles:
        column = table.columns[role]
        if role in ("order", "lot", FIRST_COLUMN) or len(roles) == 1:
            joined = "\n".join(map(str, column.values)).casefold()
            if any(stem in joined for stem in _STEMS):
                labelled |= as_text(column).where(_HAS_LABEL.search)
        if unnamed.any():
            unnamed &= as_text(column).equals("")

    totals, before = np.zeros(len(table), bool), np.append(0, steps.cumsum())
    group_start, summed = 0, 0
    for row in np.flatnonzero(labelled | unnamed)[:_MOST_CHECKED].tolist():
        sums = (before[row] - before[group_start], before[row] - summed)
        convincing = labelled[row] or (row >= 2 and not unnamed[row - 1])
        closes_subtotals = row > 0 and totals[row - 1]
        if row and steps[row] in sums and (convincing or closes_subtotals):
            totals[row], group_start, summed = True, row + 1, summed + steps[row]
    return totals
