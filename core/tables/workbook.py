"""The sheets of an XLSX, XLSB, XLS or ODS workbook."""

import io
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import cached_property
from itertools import islice

import numpy as np
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from core.errors import InputError
from core.findings import about_rows, finding
from core.rules import Rule
from core.tables import limits
from core.tables.cells import Cell, Column, Month, Row
from core.tables.sheet import Body, Sheet, Wanted, chunks, collect
from core.tables.workbook_parts import Marks, examine


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except BaseException as error:  # a panic in calamine is no Exception
        damage = (
            CalamineError,
            zipfile.BadZipFile,
            zlib.error,
            RuntimeError,
            EOFError,
            OverflowError,
        )
        if not isinstance(error, damage) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            "it is not a readable workbook, or has a password: save it again as XLSX or CSV."
        ) from None


def workbook_sheets(file: str, content: bytes) -> list["WorkSheet"]:
    with _refusing_damage():
        content, marks = examine(content) if content.startswith(b"PK") else (content, {})
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    several = len(book.sheet_names) > 1
    return [
        WorkSheet(
            book,
            each.name,
            f"{file} ({each.name})" if several else file,
            marks.get(each.name, Marks()),
            each.visible != SheetVisibleEnum.Visible,
        )
        for each in book.sheets_metadata
    ]


class WorkSheet(Sheet):
    def __init__(
        self, book: CalamineWorkbook, name: str, label: str, marks: Marks, hidden: bool
    ) -> None:
        self._book, self._marks = book, marks
        self.name, self.label, self.hidden = name, label, hidden

    @cached_property
    def _sheet(self) -> CalamineSheet:
        with _refusing_damage():
            return self._book.get_sheet_by_name(self.name)

    @property
    def _left(self) -> int:
        """Rows come without the empty columns at their left."""
        return self._sheet.start[1] if self._sheet.start else 0

    @cached_property
    def head(self) -> list[Row]:  # type: ignore[override]
        with _refusing_damage():
            return list(islice(self._rows(), limits.HEADER_SEARCH_ROWS))

    def letters(self, place: int) -> str:
        number, letters = place + self._left + 1, ""
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return letters

    def body(self, wanted: Wanted) -> Body:
        with _refusing_damage():
            rows = chunks(islice(self._rows(), wanted.start, None))
            columns = collect(rows, wanted, lambda done: done / (self._sheet.total_height + 1))
        self._mark(columns, wanted.start)
        for (top, left), (bottom, _) in self._sheet.merged_cell_ranges or ():
            place = left - self._left
            if place in columns and place not in wanted.amounts and top >= wanted.start:
                codes = columns[place].codes[top - wanted.start : bottom + 1 - wanted.start]
                codes[1:] = codes[:1]
        hidden = np.array([row for row in self._marks.hidden_rows if row > wanted.start], np.int64)
        findings = about_rows(Rule.HIDDEN_ROWS, self.label, hidden)
        return Body(
            {place: column.compact() for place, column in columns.items()},
            (finding(Rule.SHEET, self.label, sheet=self.name), *findings),
        )

    def _rows(self) -> Iterator[Row]:
        return iter(self._sheet.iter_rows() if self._sheet.height else ())

    def _mark(self, columns: dict[int, Column[Cell]], start: int) -> None:
        added: dict[int, dict[Cell, int]] = defaultdict(dict)
        marked = [*self._marks.texts.items(), *((at, "") for at in self._marks.months)]
        for (row, left), text in marked:
            column = columns.get(left - self._left)
            if column is None or not 0 <= row - start < len(column):
                continue
            cell, new = column[row - start], added[left]
            if text or (type(cell) is date and cell.day == 1):
                cell = text or Month(cell)  # type: ignore[arg-type]
                if cell not in new:
                    new[cell] = len(column.values)
                    column.values.append(cell)
                column.codes[row - start] = new[cell]
