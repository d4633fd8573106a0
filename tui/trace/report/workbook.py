"""The report as a workbook: to sort and fill in, and set up to print as it is."""

import io
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from itertools import islice, zip_longest
from math import ceil
from typing import Any

from rich.cells import cell_len

from tui.trace.report.content import Field, Report, Table, spelled
from tui.trace.report.fitting import folded, narrowed

_SHEET_ROWS = 1_000_000
_PAGE_WIDTH = 155
"""A landscape page, in characters. A wider sheet is scaled down to fit."""
_NARROWEST_TEXT = 30  # any less, and tall rows cost more pages than smaller print
_SUMMARY_WIDTHS = (22, 108)
_MARGIN = 3
_CAPITAL_WIDTH = 1.3
"""A capital's width in digits, the unit of a column's width."""
_LINE_POINTS = 15
_LINES_TO_WRITE_ON = 2
_MOST_CELL_LINES = 20  # a row cannot grow past 27 lines, and hides what is beyond
_MOST_TITLE_LENGTH = 80  # a page's head holds 255 characters, with each & doubled
_EVERY_CELL = {"text_wrap": True, "valign": "top", "border": 1, "border_color": "#A0A0A0"}
_HEADER = {"bold": True, "bg_color": "#E8E8E8"}
_TO_RIGHT = {"align": "right"}
_TO_LEFT = {"align": "left", "indent": 1}


def as_workbook(report: Report) -> bytes:
    import xlsxwriter

    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as workbook:
        writer = _Writer(workbook, report)
        writer.add_summary()
        for table in report.tables:
            writer.add_table(table)
    return saved.getvalue()


class _Writer:
    def __init__(self, workbook: Any, report: Report) -> None:
        self._workbook, self._report = workbook, report
        self._format = cache(lambda **settings: workbook.add_format(_EVERY_CELL | settings))

    def add_summary(self) -> None:
        sheet = self._add_sheet("Summary", "Summary")
        for column, width in enumerate(_SUMMARY_WIDTHS):
            sheet.set_column(column, column, width)
        row = 0
        for fact in self._report.summary:
            sheet.write_string(row, 0, fact.label, self._format(bold=True))
            least = 1 if fact.text else _LINES_TO_WRITE_ON
            for part in _parts(spelled(fact.text), _SUMMARY_WIDTHS[1]):
                self._write(sheet, row, 1, part, _TO_LEFT)
                sheet.set_row(row, _height(["", part], _SUMMARY_WIDTHS, least))
                row += 1

    def add_table(self, table: Table) -> None:
        is_number = list(map(table.is_number, table.fields))
        sides = [_TO_RIGHT if each else _TO_LEFT for each in is_number]
        may_wrap = [not (n or field.room) for n, field in zip(is_number, table.fields, strict=True)]
        needed = [_width(table, field) for field in table.fields]
        widths = narrowed(needed, may_wrap, _PAGE_WIDTH, _NARROWEST_TEXT)
        least = _LINES_TO_WRITE_ON if any(field.room for field in table.fields) else 1
        titles = [field.title for field in table.fields]
        rows, number = _sheet_rows(table, widths), 1
        while page := list(islice(rows, _SHEET_ROWS)):
            name = table.name if number == 1 else f"{table.name} {number}"
            sheet = self._add_sheet(name, table.title)
            for column, field in enumerate(table.fields):
                sheet.set_column(column, column, widths[column])
                sheet.write_string(0, column, field.title, self._format(**_HEADER, **sides[column]))
            # An extra line, so that the filter buttons hide no title.
            sheet.set_row(0, _height(titles, widths, 1) + _LINE_POINTS)
            for row, values in enumerate(page, 1):
                for column, value in enumerate(values):
                    self._write(sheet, row, column, value, sides[column])
                sheet.set_row(row, _height(values, widths, least))
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
            sheet.autofilter(0, 0, len(page), len(table.fields) - 1)
            number += 1

    def _add_sheet(self, name: str, title: str) -> Any:
        sheet, recall = self._workbook.add_worksheet(name), self._report.title
        if len(recall) > _MOST_TITLE_LENGTH:
            recall = "Recall"
        bold = '&"Calibri,Bold"'
        sheet.set_header(f"&L{bold}{title}&R{bold}{recall.replace('&', '&&')}")
        sheet.set_footer(f"&LMade {self._report.made}&RPage &P of &N")
        sheet.set_landscape()
        sheet.set_margins(left=0.5, right=0.5)
        sheet.fit_to_pages(1, 0)
        return sheet

    def _write(
        self, sheet: Any, row: int, column: int, value: object, side: dict[str, Any]
    ) -> None:
        if isinstance(value, date):
            sheet.write_datetime(row, column, value, self._format(num_format="yyyy-mm-dd", **side))
        elif isinstance(value, Decimal | int):
            decimals = len(spelled(value).partition(".")[2])
            digits = f"#,##0.{'0' * decimals}" if decimals else "#,##0"
            sheet.write_number(row, column, float(value), self._format(num_format=digits, **side))
        elif value:  # always a string, so that "=1+1" is no formula
            sheet.write_string(row, column, value, self._format(**side))
        else:
            sheet.write_blank(row, column, None, self._format(**side))


def _width(table: Table, field: Field) -> int:
    return max(field.room, *map(_breadth, {field.title, *table.texts(field)})) + _MARGIN


def _breadth(text: str) -> int:
    return cell_len(text) + ceil((_CAPITAL_WIDTH - 1) * sum(map(str.isupper, text)))


@lru_cache(10_000)
def _lines(text: str, width: int) -> list[str]:
    """Estimate how a spreadsheet program wraps the text, erring towards more lines."""
    room, breadth = width - _MARGIN, _breadth(text)
    return [text] if breadth <= room else folded(text, max(2, room * cell_len(text) // breadth))


def _height(values: Sequence[object], widths: Sequence[int], least_lines: int) -> int:
    """A row's height in points. Not every spreadsheet program fits a row to its text."""
    lines = (len(_lines(spelled(v), width)) for v, width in zip(values, widths, strict=True))
    return _LINE_POINTS * max(least_lines, *lines) + 2


def _sheet_rows(table: Table, widths: list[int]) -> Iterator[tuple[object, ...]]:
    """A text too long for one row runs on in the next, which repeats the first cell."""
    for row in table.rows:
        cells = [
            [value] if isinstance(value, date | Decimal | int) else _parts(spelled(value), width)
            for value, width in zip((row.get(f.key) for f in table.fields), widths, strict=True)
        ]
        for first, *rest in zip_longest(*cells):
            yield (first or cells[0][0], *rest)


def _parts(text: str, width: int) -> list[str]:
    lines = _lines(text, width)
    if len(lines) <= _MOST_CELL_LINES:
        return [text]
    starts = range(0, len(lines), _MOST_CELL_LINES)
    return [" ".join(lines[start : start + _MOST_CELL_LINES]) for start in starts]
