"""Which rows of which file tell of each movement: its own, and those that repeat it."""

from functools import cached_property

import numpy as np

from core.arrays import Ints, Mask, any_by, matches
from core.stock.stock import Stock


class RowNumbers:
    def __init__(self, stock: Stock) -> None:
        self._tables, self._moves = stock.tables, stock.journal.moves

    def telling_of(self, file: int, movements: Mask) -> Mask:
        """By row number."""
        numbers, repeated = self._repeats[file]
        own = self._moves.row[movements & (self._moves.file == file)]
        return self._by_number(file, np.append(own, numbers[movements[repeated]]))

    def repeating(self, file: int) -> Mask:
        """By row number."""
        repeats = self._tables[file].cells.repeats
        return self._by_number(file, _joined([each.numbers for each in repeats]))

    def movements_on(self, file: int, numbers: Ints) -> tuple[Ints, Ints]:
        """Those that these rows tell of, and for each the number of that row."""
        moves, (repeating, repeated) = self._moves, self._repeats[file]
        own = np.flatnonzero((moves.file == file) & np.isin(moves.row, numbers))
        asked = np.isin(repeating, numbers)
        return np.append(own, repeated[asked]), np.append(moves.row[own], repeating[asked])

    def _by_number(self, file: int, numbers: Ints) -> Mask:
        grid = self._tables[file].cells.grid
        return any_by(numbers, grid.first_row + grid.height)

    @cached_property
    def _repeats(self) -> list[tuple[Ints, Ints]]:
        """For each file, pairs of a row's number and a movement that it repeats."""
        moves, count, found = self._moves, len(self._tables), []
        for table in self._tables:
            repeats = table.cells.repeats
            numbers, repeated = _joined([each.numbers for each in repeats]), _joined([])
            if len(numbers):
                kept = _joined([each.rows * count + each.files for each in repeats])
                own, repeated = matches(kept, moves.row * count + moves.file)
                numbers = numbers[own]
            found.append((numbers, repeated))
        return found


def _joined(parts: list[Ints]) -> Ints:
    return np.concatenate([np.zeros(0, np.int64), *parts])
