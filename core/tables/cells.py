"""Cells, and columns stored as their distinct values plus a code for each row.

Exports repeat their dates, products and quantities, so each distinct value is parsed once.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import compress, count
from typing import Generic, TypeVar, cast

import numpy as np

from core.arrays import Ints, Mask


@dataclass(frozen=True)
class Month:
    """A date that a workbook shows without its day, as in Apr-26."""

    first: date

    def __str__(self) -> str:
        return str(self.first)


Cell = str | int | float | date | time | timedelta | Month
Row = Sequence[Cell]
Value = TypeVar("Value")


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
        if isinstance(cell, float):  # a long code keeps its digits, as far as a workbook does
            return f"{Decimal(f'{cell:.15g}'):f}" if 1e15 <= abs(cell) < 1e30 else f"{cell:.15g}"
        return str(cell)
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

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, rows: Ints | Mask) -> "Column[Value]":
        return Column(self.values, self.codes[rows])

    def compact(self) -> "Column[Value]":
        """Without the values that no row has."""
        used = np.bincount(self.codes, minlength=len(self.values)) > 0
        if used.all():
            return self
        return Column(list(compress(self.values, used.tolist())), (used.cumsum() - 1)[self.codes])

    @cached_property
    def texts(self) -> "Column[str]":
        """Trimmed text; cells that differ only in their padding become one value."""
        cells = cast(list[Cell], self.values)
        if (plain := plain_texts(cells)) is not None:
            return Column(plain, self.codes)
        return renumbered(Column(list(map(cell_text, cells)), self.codes))

    def mapped(self, change: Callable[[Value], str]) -> "Column[str]":
        return renumbered(Column(list(map(change, self.values)), self.codes))

    def where(self, test: Callable[[Value], object]) -> Mask:
        passed: Mask = np.fromiter(map(test, self.values), bool, len(self.values))
        return passed[self.codes]

    def equals(self, value: Value) -> Mask:
        code = self.values.index(value) if value in self.values else -1
        return np.asarray(self.codes == code)


def plain_texts(cells: list[Cell]) -> list[str] | None:
    """The cells, if `cell_text` would change none. A million ids are checked in a few calls."""
    texts = cast(list[str], cells)
    try:
        joined = "\0".join(texts)
    except TypeError:
        return None
    if '="' in joined or not (joined.isascii() or unicodedata.is_normalized("NFC", joined)):
        return None
    if joined.isascii() and not any(space in joined for space in "\t\n\r\v\f\x1c\x1d\x1e\x1f"):
        padded = " \0" in joined or "\0 " in joined or joined != joined.strip()
        return None if padded else texts
    return texts if list(map(str.strip, texts)) == texts else None


def renumbered(column: Column[str]) -> Column[str]:
    """With each value once."""
    index: defaultdict[str, int] = numbering()
    codes = np.fromiter(map(index.__getitem__, column.values), np.int64)
    return Column(list(index), codes[column.codes])


def constant(value: str, rows: int) -> Column[str]:
    return Column([value], np.broadcast_to(np.int64(0), rows))  # which takes no memory
