"""Cells, and columns stored as their distinct values plus a code for each row.

Exports repeat their dates, products and quantities, so each distinct value is parsed once.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import cached_property
from itertools import count
from typing import Generic, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from core.arrays import Ints

Cell = str | int | float | date | time | timedelta
Row = Sequence[Cell]
Value = TypeVar("Value")
Mask = NDArray[np.bool_]


class BadCell(Exception):
    """Raised by cell parsers; the table adds the file, row and column."""

    def __init__(
        self, cell: Cell, problem: str, setting: str | None = None, by_flag: str = ""
    ) -> None:
        super().__init__(problem)
        self.cell, self.problem, self.setting, self.by_flag = cell, problem, setting, by_flag


def cell_text(cell: Cell) -> str:
    """A cell as the text that its author saw."""
    if not isinstance(cell, str):
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    text = cell.strip()
    if text.startswith('="') and text.endswith('"'):  # how exports protect leading zeros
        text = text[2:-1]
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def numbering() -> defaultdict[Value, int]:
    """A dictionary that gives each new key the next number."""
    return defaultdict(count().__next__)


@dataclass(frozen=True, eq=False)
class Column(Generic[Value]):
    values: list[Value]
    codes: Ints

    def __getitem__(self, row: int) -> Value:
        return self.values[int(self.codes[row])]

    def take(self, rows: Ints | Mask) -> "Column[Value]":
        return Column(self.values, self.codes[rows])

    def compact(self) -> "Column[Value]":
        """Without the values that no row has."""
        used = np.bincount(self.codes, minlength=len(self.values)) > 0
        if used.all():
            return self
        values = [self.values[code] for code in np.flatnonzero(used).tolist()]
        return Column(values, (used.cumsum() - 1)[self.codes])

    @cached_property
    def texts(self) -> "Column[str]":
        """Trimmed text; cells that differ only in their padding become one value."""
        cells = cast(list[Cell], self.values)
        if (plain := plain_texts(cells)) is not None:
            return Column(plain, self.codes)
        return renumbered(Column(list(map(cell_text, cells)), self.codes))

    def where(self, test: Callable[[Value], object]) -> Mask:
        passed: Mask = np.fromiter(map(test, self.values), bool, len(self.values))
        return passed[self.codes]

    def equals(self, value: Value) -> Mask:
        code = self.values.index(value) if value in self.values else -1
        return np.asarray(self.codes == code)


def plain_texts(cells: list[Cell]) -> list[str] | None:
    """The cells, if `cell_text` would change none. A million ids are checked in a few calls."""
    if set(map(type, cells)) != {str}:
        return None
    texts = cast(list[str], cells)
    joined = "\n".join(texts)
    plain = '="' not in joined and unicodedata.is_normalized("NFC", joined)
    return texts if plain and list(map(str.strip, texts)) == texts else None


def renumbered(column: Column[str], known: Sequence[str] = ()) -> Column[str]:
    """With each value once, and the `known` ones keeping their places."""
    index: defaultdict[str, int] = numbering()
    codes = np.fromiter(map(index.__getitem__, [*known, *column.values]), np.int64)
    return Column(list(index), codes[len(known) :][column.codes])


def blank_column(rows: int) -> Column[str]:
    return Column([""], np.zeros(rows, np.int64))
