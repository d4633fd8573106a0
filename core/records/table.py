"""A file's rows as columns by role, without what is only layout: blanks, rules and totals."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from operator import itemgetter

import numpy as np

from core.arrays import Ints
from core.errors import InputError, quoted
from core.records.cells import BadCell, Cell, Column, Mask, Row, as_text, cell_text, numbering
from core.records.opening import OpenFile, blaming, open_file, take_rows
from core.records.source import Kind, Progress, Source

_CHUNK_ROWS = 500  # few enough that the rows die young and the garbage collector stays idle
_RULE = re.compile(r"[-=_+:|\s\x1a]*|\(\d+ rows?\)")
_DIGIT = re.compile(r"\d")
_TOTAL = re.compile(
    r"((grand|sub)[ -]?)?(totals?|totale|totaux|totaal|sum|summe|somme|suma|gesamt(summe)?)"
    r"( general| général| qty| quantity| \(.*\))? ?:?",
    re.IGNORECASE,
)
_FIRST_COLUMN = "first"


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

    def error(self, row: int, role: str, problem: str, setting: str | None = None) -> InputError:
        place = f"row {self.row_numbers[row]}, column {quoted(self.headers[role])}"
        return InputError(f"{self.source.name}, {place}: {problem}", setting)

    @contextmanager
    def locating(self, role: str) -> Iterator[Column[Cell]]:
        """Hand out a column, and turn a parser's complaint into one that names the row."""
        column = self.columns[role]
        try:
            yield column
        except BadCell as bad:
            row = int(column.equals(bad.cell).argmax())
            shown = quoted(cell_text(bad.cell)) if cell_text(bad.cell) else "a blank cell"
            raise self.error(row, role, f"{shown} {bad.problem}", bad.setting) from None


def read_table(source: Source, kind: Kind, progress: Progress) -> Table:
    progress(f"Reading {source.name}", 0.0)
    file = open_file(source, kind)
    with blaming(source):
        if file.roles.problems:
            raise file.roles.problems[0]
        positions = dict(file.roles.positions)
        headers = {role: file.header[place] for role, place in positions.items()}
        if 0 not in positions.values():
            positions[_FIRST_COLUMN] = 0  # where the label of a totals row usually stands
        columns, layout = _collect(
            file, positions, lambda done: progress(f"Reading {source.name}", done)
        )
    table = Table(source, headers, columns, np.arange(len(layout)) + file.first_row, [])
    table.note("took " + ", ".join(f"{quoted(name)} as {role}" for role, name in headers.items()))
    for note in file.notes:
        table.note(note)
    table = table.take(~layout)
    totals = _labelled_totals(table)
    table.note_rows(totals, "set aside as totals")
    table.columns.pop(_FIRST_COLUMN, None)
    return _without_empty_columns(table.take(~totals))


def _without_empty_columns(table: Table) -> Table:
    """An export often has a heading with nothing under it, which is as good as no column."""
    for role, column in list(table.columns.items()):
        if role != "quantity" and len(table) and not any(map(cell_text, column.values)):
            table.note(f"{quoted(table.headers[role])} is empty, so there is no {role}")
            del table.columns[role]
    return table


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


def _labelled_totals(table: Table) -> Mask:
    """Rows that say "Total" and name no order. A customer or a lot may be called that too."""
    others = [role for role in table.columns if role not in ("quantity", "unit")]
    candidates = np.arange(len(table))
    labelled = blanks = np.zeros(len(table), bool)
    # Columns with few values are cheap to test, and leave little for the others.
    for role in sorted(others, key=lambda role: len(table.columns[role].values)):
        texts = as_text(table.columns[role].take(candidates).compact())
        label, blank = texts.where(_TOTAL.fullmatch), texts.equals("")
        keep = label | blank | (role == _FIRST_COLUMN)
        candidates, labelled, blanks = (
            candidates[keep],
            (labelled | label)[keep],
            (blanks | blank)[keep],
        )
    totals = np.zeros(len(table), bool)
    totals[candidates[labelled & (blanks | (candidates == len(table) - 1))]] = True
    return totals
