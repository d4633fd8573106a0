"""Rows from an XLSX workbook, refused before it is unpacked if it would not fit in memory."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import IO

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from core.errors import InputError, listed, quoted
from core.ledger import source as limits
from core.ledger.roles import HEADER_SEARCH_ROWS, header_score
from core.ledger.source import Kind, Source
from core.tables.cells import Row

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^>/]*>""")
_SHEET_NAMES = {"orders": re.compile("order|sales"), "batches": re.compile("batch|lot|receipt")}


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: Iterator[Row]
    height: int
    siblings: tuple[str, ...]


def read_sheet(content: bytes, source: Source, kind: Kind) -> Sheet:
    try:
        _check_size(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheet = _choose(book, source, kind)
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise InputError("it is not a readable XLSX workbook: save it again, or as CSV.") from None
    return Sheet(sheet.name, _rows(sheet), sheet.total_height + 1, tuple(book.sheet_names))


def _rows(sheet: CalamineSheet) -> Iterator[Row]:
    return iter(sheet.iter_rows() if sheet.height else ())


def _choose(book: CalamineWorkbook, source: Source, kind: Kind) -> CalamineSheet:
    if source.sheet is not None:
        for name in book.sheet_names:
            if name.casefold() == source.sheet.casefold():
                return book.get_sheet_by_name(name)
        raise InputError(
            f"no sheet is called {quoted(source.sheet)}: choose from {listed(book.sheet_names)}.",
            "sheet",
        )
    visible = [m.name for m in book.sheets_metadata if m.visible == SheetVisibleEnum.Visible]
    sheets = [sheet for sheet in map(book.get_sheet_by_name, visible) if sheet.height]
    tables = [
        sheet
        for sheet in sheets
        if any(header_score(r, source.columns) for r in islice(_rows(sheet), HEADER_SEARCH_ROWS))
    ]
    named = [sheet for sheet in tables if _SHEET_NAMES[kind].search(sheet.name.casefold())]
    for candidates in (sheets, tables, named):
        if len(candidates) == 1:
            return candidates[0]
    if not sheets:
        raise InputError("every sheet is empty: choose another file.")
    names = listed(sheet.name for sheet in sheets)
    raise InputError(
        f"it has the sheets {names}", "sheet", book.sheet_names, "choose one with --sheet NAME"
    )


def _check_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise InputError(
                f"it unpacks to over the limit of {limits.MAX_UNPACKED_BYTES // 10**6} MB: "
                f"save it as CSV, or {limits.SMALLER_EXPORT}."
            )
        if "content.xml" in archive.namelist():
            raise InputError("it is an OpenDocument file: save it as XLSX or CSV.")
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                with archive.open(name) as part:
                    _check_extent(part)


def _check_extent(part: IO[bytes]) -> None:
    """A sheet loads as a full rectangle, so one far-off cell can cost gigabytes."""
    rows = columns = 0
    tail = b""
    while block := part.read(1 << 22):
        cells = _FILLED_CELL.findall(tail + block)
        tail = block[-200:]
        if cells:
            widest = max({letters for letters, _ in cells}, key=lambda name: (len(name), name))
            width = sum((letter - 64) * 26**i for i, letter in enumerate(reversed(widest)))
            rows, columns = max(rows, int(cells[-1][1])), max(columns, width)
        if rows * columns > limits.MAX_SHEET_CELLS:
            raise InputError(
                f"a sheet spans over the limit of {limits.MAX_SHEET_CELLS:,} cells: "
                "delete stray cells far from the table, or save it as CSV."
            )
