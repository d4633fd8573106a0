"""A program that reads a workbook from standard input, and writes its sheets as JSON.

calamine makes room for every cell up to the farthest one, and aborts the process if it cannot.
So it runs apart from batchfrag, with a cap on memory. Arguments: the most bytes, the most cells.
"""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal

from python_calamine import CalamineWorkbook, MergedCellsNotSupported, SheetVisibleEnum

UNREADABLE, TOO_LARGE = 3, 4


def cell_text(cell: object) -> str:
    if isinstance(cell, float):
        text = f"{Decimal(f'{cell:.15g}'):f}"
        # In a text file, 1.125 could be over a thousand. A fourth decimal rules that out.
        return f"{text}0" if text[-4:-3] == "." else text
    if isinstance(cell, timedelta):
        return str(cell % timedelta(days=1))
    return str(cell)


def sheets_of(book: CalamineWorkbook, most_cells: int) -> Iterator[tuple[object, object]]:
    """Each sheet's rows, and the further fields of its `Sheet`."""
    for each in book.sheets_metadata:
        try:
            sheet = book.get_sheet_by_name(each.name, load_merged_cells=True)
            merged = sheet.merged_cell_ranges
        except MergedCellsNotSupported:
            sheet, merged = book.get_sheet_by_name(each.name, load_merged_cells=False), []
        most_cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        if most_cells < 0:
            sys.exit(TOO_LARGE)
        rows = sheet.to_python(skip_empty_area=False, preserve_errors=True)
        texts = [list(map(cell_text, row)) if row.count("") < len(row) else [] for row in rows]
        hidden = each.visible != SheetVisibleEnum.Visible
        yield texts, {"name": each.name, "merged": merged, "hidden": hidden}


def main(most_bytes: int, most_cells: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such a cap
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        sheets = list(sheets_of(book, most_cells))
    except MemoryError:
        sys.exit(TOO_LARGE)
    except Exception as error:
        sys.exit(TOO_LARGE if "Cell limit" in str(error) else UNREADABLE)
    sys.stdout.write(json.dumps(sheets))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
