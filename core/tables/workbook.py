"""The sheets of an XLSX, XLSB, XLS or ODS workbook."""

import io
import struct
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from functools import cached_property
from itertools import islice
from xml.parsers.expat import ExpatError

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    MergedCellsNotSupported,
    SheetVisibleEnum,
)

from core.errors import InputError
from core.findings import finding
from core.rules import Rule
from core.tables import limits
from core.tables.cells import Cell, Column, Month, Row
from core.tables.sheet import Body, Sheet, Wanted, chunks, collect
from core.tables.workbook_findings import findings_of
from core.tables.workbook_marks import DamagedWorkbook, Marks, column_letters
from core.tables.workbook_ods import examine_ods
from core.tables.workbook_parts import workbook_part
from core.tables.workbook_size import check_unpacked
from core.tables.workbook_xls import examine_xls
from core.tables.workbook_xlsb import examine_xlsb
from core.tables.workbook_xlsx import examine_xlsx

_DAMAGE = (
    CalamineError,
    DamagedWorkbook,
    ExpatError,
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    RuntimeError,
    EOFError,
    OSError,
    OverflowError,
)
_DAMAGED_RECORDS = (IndexError, ValueError)
_WIDE = 100


@contextmanager
def _refusing_damage(*more: type[Exception]) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        if not isinstance(error, (*_DAMAGE, *more)) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            "it is not a readable workbook, or has a password: save it again as XLSX or CSV."
        ) from None


def workbook_sheets(file: str, content: bytes) -> list["WorkSheet"]:
    with _refusing_damage(*_DAMAGED_RECORDS):
        book, marks = _opened(content)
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


def _opened(content: bytes) -> tuple[CalamineWorkbook, dict[str, Marks]]:
    """Each format is examined first, which refuses a workbook that is too large to load."""
    if not content.startswith(b"PK"):
        content, in_order = examine_xls(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return book, dict(zip(book.sheet_names, in_order, strict=False))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_unpacked(sum(part.file_size for part in archive.infolist()))
        main = workbook_part(archive)
        if main.endswith(".bin"):
            marks = examine_xlsb(archive, main)
        elif main:
            content, marks = examine_xlsx(archive, main, content)
        else:
            marks = examine_ods(archive)
    return CalamineWorkbook.from_filelike(io.BytesIO(content)), marks


class WorkSheet(Sheet):
    def __init__(
        self, book: CalamineWorkbook, name: str, label: str, marks: Marks, hidden: bool
    ) -> None:
        self._book, self._marks = book, marks
        self.name, self.label, self.hidden = name, label, hidden

    @cached_property
    def _sheet(self) -> CalamineSheet:
        with _refusing_damage():
            try:
                return self._book.get_sheet_by_name(self.name, load_merged_cells=True)
            except MergedCellsNotSupported:
                return self._book.get_sheet_by_name(self.name, load_merged_cells=False)

    @property
    def _merged(self) -> list[tuple[tuple[int, int], tuple[int, int]]]:
        try:
            return self._sheet.merged_cell_ranges
        except MergedCellsNotSupported:
            return self._marks.merged

    @property
    def _left(self) -> int:
        """Rows come without the empty columns at their left."""
        return self._sheet.start[1] if self._sheet.start else 0

    @cached_property
    def head(self) -> list[Row]:  # type: ignore[override]
        with _refusing_damage():
            return list(islice(self._rows(), limits.HEADER_SEARCH_ROWS))

    def letters(self, place: int) -> str:
        return column_letters(place + self._left)

    def body(self, wanted: Wanted) -> Body:
        with _refusing_damage():
            rows = chunks(islice(self._rows(), wanted.start, None))
            columns = collect(rows, wanted, lambda done: done / (self._sheet.total_height + 1))
        self._mark(columns, wanted.start)
        for (top, left), (bottom, _) in self._merged:
            place = left - self._left
            if place in columns and place not in wanted.amounts and top >= wanted.start:
                codes = columns[place].codes[top - wanted.start : bottom + 1 - wanted.start]
                codes[1:] = codes[:1]
        findings = findings_of(self._marks, self.label, columns, wanted, self._left)
        return Body(
            {place: column.compact() for place, column in columns.items()},
            (finding(Rule.SHEET, self.label, sheet=self.name), *findings),
        )

    def _rows(self) -> Iterator[Row]:
        height, width = self._sheet.height, self._sheet.width
        if width > _WIDE and height * width <= limits.MAX_SPARSE_CELLS:
            return iter(self._kept_rows)
        return iter(self._sheet.iter_rows() if height else ())

    @cached_property
    def _kept_rows(self) -> list[Row]:
        """A sheet is read a few columns at a time, and one stray cell can make thousands."""
        blank = [""] * self._sheet.width
        return [blank if row == blank else row for row in self._sheet.iter_rows()]

    def _mark(self, columns: dict[int, Column[Cell]], start: int) -> None:
        codes: dict[int, dict[Cell, int]] = defaultdict(dict)  # of the values that are added
        marked = [*self._marks.values.items(), *((at, None) for at in self._marks.months)]
        for (row, left), value in marked:
            column = columns.get(left - self._left)
            if column is None or not 0 <= row - start < len(column):
                continue
            cell = value or _as_month(column[row - start])
            if cell is None:
                continue
            if cell not in codes[left]:
                codes[left][cell] = len(column.values)
                column.values.append(cell)
            column.codes[row - start] = codes[left][cell]


def _as_month(cell: Cell) -> Month | None:
    """A month that is typed becomes its first day. Any other day was meant, though not shown."""
    if isinstance(cell, datetime):  # as some programs write every date of an ODS file
        cell = cell.date() if cell.time() == time() else cell
    return Month(cell) if type(cell) is date and cell.day == 1 else None
