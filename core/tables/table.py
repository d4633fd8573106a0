"""A file's rows as columns by role, without what is only layout: blanks, rules and footers."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from operator import itemgetter

import numpy as np

from core.arrays import Ints
from core.errors import InputError, listed, quoted
from core.ledger.opening import OpenFile, blaming, open_file, take_rows
from core.ledger.source import Kind, Progress, Source
from core.tables.cells import BadCell, Cell, Column, Mask, Row, cell_text, numbering

_CHUNK_ROWS = 500  # few enough that the rows die young and the garbage collector stays idle
_RULE = re.compile(r"[-=_+:|\s\x1a]*|\(\d+ rows?\)")
_SENTENCE = re.compile(r"[a-z]{2}\S* \S+ \S")
_DIGIT = re.compile(r"\d")
FIRST_COLUMN = "first"
"""A role for the first column if it has no other, since labels such as "Total" stand there."""


@dataclass(frozen=True)
class Table:
    """`row_numbers` are as a spreadsheet shows them. `notes` is shared by every subset."""

    source: Source
    headers: dict[str, str]
    columns: dict[str, Column[Cell]]
    row_numbers: Ints
    notes: list[str]

    def __len__(self) -> int:
        return len(self.row_numbers)

    def take(self, rows: Mask) -> "Table":
        if rows.all():
            return self
        columns = {role: column.take(rows).compact() for role, column in self.columns.items()}
        return replace(self, columns=columns, row_numbers=self.row_numbers[rows])

    def note(self, text: str) -> None:
        self.notes.append(f"{self.source.name}: {text}.")

    def note_rows(self, rows: Mask, what: str) -> None:
        numbers = self.row_numbers[rows]
        if len(numbers):
            shown = ", ".join(map(str, numbers[:3])) + (", ..." if len(numbers) > 3 else "")
            word = "row" if len(numbers) == 1 else "rows"
            self.note(f"{len(numbers):,} {word} {what} ({word} {shown})")

    def error(
        self, row: int, role: str, problem: str, setting: str | None = None, by_flag: str = ""
    ) -> InputError:
        place = f"row {self.row_numbers[row]}, column {quoted(self.headers[role])}"
        return InputError(f"{self.source.name}, {place}: {problem}", setting, by_flag=by_flag)

    @contextmanager
    def locating(self, role: str) -> Iterator[Column[Cell]]:
        """Hand out a column, and turn a parser's complaint into one that names the row."""
        column = self.columns[role]
        try:
            yield column
        except BadCell as bad:
            row = int(column.equals(bad.cell).argmax())
            shown = quoted(cell_text(bad.cell)) if cell_text(bad.cell) else "a blank cell"
            raise self.error(
                row, role, f"{shown} {bad.problem}", bad.setting, bad.by_flag
            ) from None


def read_table(source: Source, kind: Kind, progress: Progress) -> Table:
    progress(f"Reading {source.name}", 0.0)
    file = open_file(source, kind)
    with blaming(source):
        if file.roles.problems:
            raise file.roles.problems[0]
        positions = dict(file.roles.positions)
        headers = {role: file.header[place] for role, place in positions.items()}
        if 0 not in (place for role, place in positions.items() if role != "description"):
            positions[FIRST_COLUMN] = 0
        columns, layout = _collect(
            file, positions, lambda done: progress(f"Reading {source.name}", done)
        )
    table = Table(source, headers, columns, np.arange(len(layout)) + file.first_row, [])
    table.note("took " + ", ".join(f"{quoted(name)} as {role}" for role, name in headers.items()))
    if unused := [name for name in file.header if name not in headers.values()]:
        table.note(f"did not use {listed(unused, 12)}")
    for note in file.notes:
        table.note(note)
    if (hidden := file.lines_read() - (file.first_row - 1 + len(layout))) > 0:
        table.note(
            f"quoted cells hold {hidden:,} line breaks; if a quote mark is a stray one, "
            "rows are hidden in them"
        )
    table = table.take(~layout)
    footer = _footer(table)
    table.note_rows(footer, "set aside as a footer")
    return table.take(~footer)


def _footer(table: Table) -> Mask:
    """Last rows that hold a sentence and nothing else, such as "Printed on 5 April by Ann"."""
    footer = np.zeros(len(table), bool)
    for row in range(len(table) - 1, 0, -1):
        filled = {role: text for role, c in table.columns.items() if (text := cell_text(c[row]))}
        if (
            len(filled) != 1
            or "quantity" in filled
            or not any(map(_SENTENCE.search, filled.values()))
        ):
            break
        footer[row] = True
    return footer


def _collect(
    file: OpenFile, positions: dict[str, int], report: Callable[[float], None]
) -> tuple[dict[str, Column[Cell]], Mask]:
    """The wanted columns, and which rows are mere layout."""
    indexes: dict[str, defaultdict[Cell, int]] = {role: numbering() for role in positions}
    codes = {role: [np.zeros(0, np.int64)] for role in positions}
    key = itemgetter(positions.get("quantity", positions.get("lot", 0)))
    width, count, layout = len(file.header), 0, []
    while rows := take_rows(file.rows, _CHUNK_ROWS, file.first_row + count):
        if set(map(len, rows)) != {width}:
            rows = [_fitted(row, width, file.first_row + count + i) for i, row in enumerate(rows)]
        if odd := {cell for cell in set(map(key, rows)) if not _DIGIT.search(str(cell))}:
            layout += [
                count + i
                for i, row in enumerate(rows)
                if key(row) in odd and _is_layout(row, file.header)
            ]
        for role, place in positions.items():
            cells = map(itemgetter(place), rows)
            codes[role].append(
                np.fromiter(map(indexes[role].__getitem__, cells), np.int64, len(rows))
            )
        count += len(rows)
        report(file.share_read(count))
    is_layout = np.zeros(count, bool)
    is_layout[layout] = True
    columns = {r: Column(list(indexes[r]), np.concatenate(codes[r])) for r in positions}
    return columns, is_layout


def _fitted(row: Row, width: int, number: int) -> Row:
    if any(map(cell_text, row[width:])):
        raise InputError(
            f"row {number} has {len(row)} cells under a header of {width}: "
            "put quotes around values that hold the separator."
        )
    return [*row[:width], *[""] * (width - len(row))]


def _is_layout(row: Row, header: list[str]) -> bool:
    """A blank row, a ruled line, or the header again after a page break."""
    texts = list(map(cell_text, row))
    return bool(_RULE.fullmatch("".join(texts))) or texts == header
