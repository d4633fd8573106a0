"""Every cell of a sheet, also in the columns and rows that no movement was made of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Ints
from core.errors import blaming
from core.tables.cells import Cell, Column, cell_text
from core.tables.header import Header
from core.tables.sheet import Sheet, Wanted

_COLUMNS_AT_ONCE = 16  # bounds the memory that a wide file takes while it is split


@dataclass(frozen=True, eq=False)
class Grid:
    """`read` has the columns that were needed anyway. The others are read when first asked for."""

    sheet: Sheet
    header: Header
    read: Mapping[int, Column[Cell]]

    @property
    def headers(self) -> list[str]:
        return self.header.names

    @property
    def first_row(self) -> int:
        """The number of each column's first cell, as a spreadsheet shows it."""
        return self.header.start + 1

    @property
    def height(self) -> int:
        return next((len(column) for column in (self.read or self._unread).values()), 0)

    def column(self, position: int) -> Column[str]:
        return (self.read[position] if position in self.read else self._unread[position]).texts

    def top_rows(self) -> Iterator[tuple[int, str]]:
        """The number and the text of each row of the title and the header."""
        for number, row in enumerate(self.sheet.head[: self.header.start], 1):
            yield number, " | ".join(map(cell_text, row))

    def rows_where(self, position: int, value: str) -> Ints:
        wanted = value.strip().casefold()
        matches = self.column(position).where(lambda text: text.casefold() == wanted)
        return np.flatnonzero(matches) + self.first_row

    @cached_property
    def _unread(self) -> dict[int, Column[Cell]]:
        positions = [each for each in range(len(self.headers)) if each not in self.read]
        columns = {}
        for start in range(0, len(positions), _COLUMNS_AT_ONCE):
            some = positions[start : start + _COLUMNS_AT_ONCE]
            with blaming(self.sheet.label):
                body = self.sheet.body(
                    Wanted(self.header.start, len(self.headers), some, (), lambda done: None)
                )
            for position, column in body.columns.items():
                narrow = column.codes.astype(np.min_scalar_type(len(column.values)))
                columns[position] = Column(column.values, narrow)
        return columns
