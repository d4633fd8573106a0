"""What became of each cell of a sheet: its column's role, and whether its row was accounted for."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, any_by, first_seen_pairs
from core.errors import InputError
from core.ledger.names import ROW_ID, STOCK_LEFT, meaning
from core.ledger.roles import find_column
from core.ledger.source import DECIMAL_MARKS
from core.ledger.systems import squeezed
from core.tables.cells import BadCell, Column
from core.tables.grid import Grid
from core.tables.header import Header, find_header
from core.tables.quantities import Quantities, parse_quantities
from core.tables.sheet import Sheet

_has_digit = re.compile(r"\d").search


class Repeats(NamedTuple):
    """Rows that were counted once: each one's number, and the file and row that stand for it."""

    numbers: Ints
    files: Ints
    rows: Ints


@dataclass(frozen=True, eq=False)
class Cells:
    """`roles` are by position. `settled_rows` were read, cancelled or left out by choice."""

    grid: Grid
    roles: Mapping[int, str] = field(default_factory=dict)
    settled_rows: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    repeats: tuple[Repeats, ...] = ()

    @property
    def headers(self) -> list[str]:
        return self.grid.headers

    @cached_property
    def unsettled_rows(self) -> Ints:
        count = self.grid.height
        settled = any_by(self.settled_rows - self.grid.first_row, count)
        return np.flatnonzero(~settled) + self.grid.first_row

    def position_of(self, role: str) -> int | None:
        return next((at for at, own in self.roles.items() if own == role), None)

    def header_of(self, role: str) -> str:
        position = self.position_of(role)
        return "" if position is None else self.headers[position]

    def amounts(self, position: int, numbers: Ints, decimal_mark: str | None) -> Quantities | None:
        """Those of these rows, or None if they cannot be read. A dash or a word is as a blank."""
        cells = self.grid.cells(position).take(numbers - self.grid.first_row).compact()
        values = [each if _has_digit(str(each)) else "" for each in cells.values]
        for mark in (decimal_mark, *DECIMAL_MARKS):
            with suppress(BadCell):
                return parse_quantities(Column(values, cells.codes), mark)
        return None

    def rows_with(self, header: str, value: str) -> Ints | None:
        """Their numbers, or None if there is no such column."""
        position = find_column(self.headers, header)
        return None if position is None else self.grid.rows_where(position, value)

    def alike(self, numbers: Ints, groups: Ints) -> Ints:
        """Those of these rows that no cell tells from another of their group."""
        telling = [at for at in range(len(self.headers)) if not self._is_counted_up(at)]
        read_first = sorted(telling, key=lambda at: at not in self.grid.read)
        for position in read_first:
            shared = np.bincount(groups)[groups] > 1
            numbers, groups = numbers[shared], groups[shared]
            if not len(numbers):  # most files end here, before any further column is read
                break
            codes = self.grid.cells(position).codes[numbers - self.grid.first_row]
            groups = first_seen_pairs(groups, codes)[1]
        return np.asarray(numbers[np.bincount(groups)[groups] > 1])

    def _is_counted_up(self, position: int) -> bool:
        """A row's own number or a balance differs even between a line and its double."""
        if position in self.roles:
            return self.roles[position] == "sequence"
        name = squeezed(self.headers[position])
        return bool(ROW_ID.fullmatch(name) or STOCK_LEFT.search(name))


def of_unread_sheet(sheet: Sheet) -> Cells:
    try:
        header = find_header(sheet.head, meaning)
    except InputError:  # its first rows are empty
        header = Header([], 0)
    width = max(map(len, sheet.head), default=0)
    names = header.names or [f"column {number}" for number in range(1, width + 1)]
    return Cells(Grid(sheet, Header(names, header.start), {}))
