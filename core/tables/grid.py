"""Every cell of a sheet, also in the columns and rows that no movement was made of."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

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
        if self.read:
            return len(next(iter(self.read.values())))
        return len(self.column(0)) if self.headers else 0

    def column(self, position: int) -> Column[str]:
        return self.cells(position).texts

    def texts_on(self, position: int, numbers: Ints) -> Column[str]:
        """Those of the rows with these numbers."""
        return self.column(position).take(numbers - self.first_row)

    def cells(self, position: int) -> Column[Cell]:
        """Whoever wants one column that was not read usually wants all, so they come together."""
        if position in self.read:
            return self.read[position]
        if self._key(position) not in self.sheet.columns_seen:
            self.load(range(len(self.headers)))
        return self.sheet.columns_seen[self._key(position)]

    def top_rows(self) -> Iterator[tuple[int, str]]:
        """The number and the text of each row of the title and the header."""
        for number, row in enumerate(self.sheet.head[: self.header.start], 1):
            yield number, " | ".join(map(cell_text, row))

    def rows_where(self, position: int, value: str) -> Ints:
        wanted = value.strip().casefold()
        matches = self.column(position).where(lambda text: text.casefold() == wanted)
        return np.flatnonzero(matches) + self.first_row

    def load(self, positions: Iterable[int]) -> None:
        seen = self.sheet.columns_seen
        new = [each for each in positions if each not in self.read and self._key(each) not in seen]
        for start in range(0, len(new), _COLUMNS_AT_ONCE):
            some = new[start : start + _COLUMNS_AT_ONCE]
            with blaming(self.sheet.label):
                body = self.sheet.body(
                    Wanted(self.header.start, len(self.headers), some, (), lambda done: None)
                )
            for position, column in body.columns.items():
                narrow = column.codes.astype(np.min_scalar_type(len(column.values)))
                seen[self._key(position)] = Column(column.values, narrow)

    def _key(self, position: int) -> tuple[int, int, int]:
        return self.header.start, len(self.headers), position
