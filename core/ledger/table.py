"""The rows below a header, as columns of text."""

import re
import sys
from collections.abc import Callable, Collection, Iterable, Sequence, Set
from dataclasses import dataclass
from itertools import compress, count, islice, zip_longest

from core.errors import InputError, listed, near_matches, quoted
from core.ledger import limits
from core.ledger.sheets import Sheet
from core.ledger.source import Progress

_ROWS_AT_ONCE = 500
_PROTECTED = re.compile(r'^="(.*)"$')  # how exports keep a spreadsheet from dropping leading zeros


@dataclass(frozen=True, eq=False)
class Table:
    """`first_row` is the number of the row below the header, counted from 1.

    The header itself has `width` cells. A column beyond them, or with a blank header, is named
    by its number.
    """

    label: str
    headers: list[str]
    columns: list[list[str]]
    first_row: int
    width: int
    sheet: Sheet

    def __len__(self) -> int:
        return len(self.columns[0])

    def cells(self, position: int) -> list[str]:
        return [column[position] for column in self.columns]

    def find(self, header: str) -> int | None:
        """In any letter case and spacing, unless it stands there just as it is written."""
        if header in self.headers:
            return self.headers.index(header)
        keys = list(map(folded, self.headers))
        return keys.index(folded(header)) if folded(header) in keys else None

    def number_of(self, header: str) -> int:
        number = self.find(header)
        if number is None:
            near = near_matches(header, self.headers, 1)
            mend = f"did you mean {quoted(near[0])}? " if near else ""
            mend += f"the columns are {listed(self.headers, 40)}"
            raise InputError(f"there is no column {quoted(header)}: {mend}.")
        return number

    def fill_merged_cells(self, amounts: Collection[int]) -> None:
        """A merged cell counts on each of its rows, but an amount only once."""
        for (top, left), (bottom, _) in self.sheet.merged:
            first, last = top + 1 - self.first_row, min(bottom + 1 - self.first_row, len(self) - 1)
            if left not in amounts and left < len(self.columns) and 0 <= first < last:
                column = self.columns[left]
                column[first + 1 : last + 1] = [column[first]] * (last - first)


def folded(text: str) -> str:
    return "".join(text.casefold().split())


def positions_where(column: list[str], holds: Callable[[str], object]) -> list[int]:
    """Each distinct value is tested once."""
    return positions_of(column, {cell for cell in set(column) if holds(cell)})


def positions_of(column: Collection[object], values: Set[object]) -> list[int]:
    if not values or values.isdisjoint(column):  # the usual case, and quick to tell
        return []
    return list(compress(count(), map(values.__contains__, column)))


def table_of(sheet: Sheet, header_row: int, label: str, progress: Progress) -> Table:
    """`header_row` counts from 0."""
    header = sheet.head[header_row]
    rows, done = islice(sheet.rows(), header_row + 1, None), 0
    columns: list[list[str]] = [[] for _ in header]
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        progress(f"Reading {label}", done / max(sheet.row_count, 1))
        width = max(len(columns), *map(len, chunk))
        if width * (done + len(chunk)) > limits.MAX_CELLS:
            mend = "export fewer columns"
            raise InputError(f"it is over the limit of {limits.MAX_CELLS:,} cells: {mend}.")
        columns += [[""] * done for _ in range(width - len(columns))]
        blank = [""] * len(chunk)
        for column, cells in zip_longest(columns, zip_longest(*chunk, fillvalue="")):
            column.extend(_stripped(cells or blank))
        done += len(chunk)
    if not any(map(any, columns)):
        raise InputError("it has no rows below its header: export it again.")
    for column in columns:
        if any(cell.startswith('="') for cell in column[:_ROWS_AT_ONCE]):
            column[:] = [_PROTECTED.sub(r"\1", cell) for cell in column]
    headers = _named([*header, *[""] * (len(columns) - len(header))])
    return Table(label, headers, columns, header_row + 2, len(header), sheet)


def _stripped(cells: Sequence[str]) -> Iterable[str]:
    """Values that often repeat are kept once, which saves memory."""
    sample, texts = cells[:40], map(str.strip, cells)
    return map(sys.intern, texts) if len(set(sample)) < len(sample) / 2 else texts


def _named(cells: list[str]) -> list[str]:
    """Every column gets a name of its own."""
    names: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        name = " ".join(cell.split()) or f"column {number}"
        names[f"{name} (column {number})" if name in names else name] = None
    return list(names)
