"""Rows that head or sum a group, or state an opening balance. Their amounts move nothing."""

import re
from collections.abc import Collection

import numpy as np

from core.arrays import Mask, any_by
from core.errors import InputError, listed
from core.ledger.names import STOCK_LEFT
from core.ledger.systems import squeezed
from core.rules import Rule
from core.tables.table import FIRST_COLUMN, Table, rows_where_all

_GROUP = re.compile(r".* \((\d{1,9})\)")
_OF_A_MOVEMENT = ("kind", "from", "to", "lot", "document", "order", "job", "customer")
_SOME_AMOUNT = re.compile("[1-9]")


def without_headings(table: Table, naming: Collection[str]) -> Table:
    table = table.dropping(_group_headings(table, naming), Rule.GROUP_HEADINGS)
    _check_for_unread_headings(table)
    if "kind" not in table and "from" not in table:
        return table
    idle = _naming_no_movement(table)
    if not idle.any():
        return table
    opening = idle & _states_stock(table) & ~_has_amount(table)
    return table.noting_rows(opening, Rule.OPENING_STOCK).dropping(idle, Rule.TOTALS)


def _group_headings(table: Table, naming: Collection[str]) -> Mask:
    """Such as "Flour (2)" alone above two rows, or above the headings of smaller groups."""
    others = [name for name in naming if table.headers[name] != table.headers[FIRST_COLUMN]]
    rows = rows_where_all(table, others, lambda _, text: not text) if others else np.zeros(0, int)
    labels = table.columns[FIRST_COLUMN].take(rows).compact().texts
    matches = [_GROUP.fullmatch(labels.values[code]) for code in labels.codes.tolist()]
    rows = rows[np.array([bool(match) for match in matches], bool)]
    counts = [int(match[1]) for match in matches if match]
    below = np.diff(rows, append=len(table)) - 1
    adds_up = ((below == counts) | (below == 0)).all() and below.any()
    return any_by(rows if adds_up else rows[:0], len(table))


def _check_for_unread_headings(table: Table) -> None:
    """A name alone above a group says something that its rows do not, such as their product."""
    first = table.headers[FIRST_COLUMN]
    others = [name for name in table.columns if table.headers[name] != first]
    is_ledger = "kind" in table or "from" in table
    if "quantity" not in others and "in" not in others:
        return
    if is_ledger and "product" in others:
        return
    labels = table.text(FIRST_COLUMN)
    bare = any_by(rows_where_all(table, others, lambda _, text: not text), len(table))
    headings = np.flatnonzero(bare[:-1] & ~bare[1:] & ~labels.equals("")[:-1])
    is_typed = ~(table.text("kind").equals("") & table.text("from").equals(""))
    if len(headings) > 1 and labels.equals("")[is_typed].all():
        raise InputError(
            f"{table.label}: {listed([labels[row] for row in headings[:3].tolist()])} (first in "
            f"row {table.row_numbers[headings[0]]}) head groups whose rows do not repeat them: "
            "export the list ungrouped, with the product and the customer on every row."
        )


def _naming_no_movement(table: Table) -> Mask:
    """In a ledger: no type, batch or document, and no day or, failing dates, no product."""
    roles = [role for role in _OF_A_MOVEMENT if role in table]
    last = next((role for role in ("date", "product") if role in table), None)
    if last is None:
        return np.zeros(len(table), bool)
    return any_by(rows_where_all(table, [*roles, last], lambda _, text: not text), len(table))


def _has_amount(table: Table) -> Mask:
    roles = (role for role in ("quantity", "in", "out") if role in table)
    some = [table.text(role).where(_SOME_AMOUNT.search) for role in roles]
    return np.asarray(np.logical_or.reduce([np.zeros(len(table), bool), *some]))


def _states_stock(table: Table) -> Mask:
    grid, stated = table.grid, np.zeros(len(table), bool)
    for position, header in enumerate(grid.headers):
        if STOCK_LEFT.search(squeezed(header)):
            cells = grid.texts_on(position, table.row_numbers)
            stated |= cells.where(_SOME_AMOUNT.search)
    return stated
