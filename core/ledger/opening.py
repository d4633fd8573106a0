"""Open a file as far as its header: enough for a preview, and the start of a full read."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from core.disk import read_bytes
from core.errors import InputError
from core.ledger import source as limits
from core.ledger.roles import HEADER_SEARCH_ROWS, Roles, assign_roles
from core.ledger.source import Kind, Source
from core.tables.cells import Row, cell_text
from core.tables.decoding import decode
from core.tables.text_rows import find_header, text_rows

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BARE_NUMBER = re.compile(r"[-+]?[\d.,' ]+")


@dataclass(frozen=True)
class OpenFile:
    """`rows` goes on below the header, from row number `first_row`; `sample` is its start."""

    header: list[str]
    roles: Roles
    sample: list[Row]
    rows: Iterator[Row]
    first_row: int
    share_read: Callable[[int], float]
    lines_read: Callable[[], int]
    notes: list[str]
    sheets: tuple[str, ...]


@contextmanager
def blaming(source: Source) -> Iterator[None]:
    """Put the file's name in front of any complaint."""
    try:
        yield
    except InputError as error:
        raise error.prefixed(source.name) from None


def take_rows(rows: Iterator[Row], count: int, next_row: int) -> list[Row]:
    taken: list[Row] = []
    try:
        taken.extend(islice(rows, count))  # keeps what was read before an error
    except csv.Error:
        raise InputError(
            f"row {next_row + len(taken)} has a stray or unclosed quote mark, or a huge cell: "
            "mend it, or save the file again from a spreadsheet."
        ) from None
    return taken


def open_file(source: Source, kind: Kind) -> OpenFile:
    content = read_bytes(Path(source.path), limits.MAX_FILE_BYTES, limits.SMALLER_EXPORT)
    with blaming(source):
        rows, share_read, notes, sheets = (_workbook if content.startswith(_ZIP) else _text)(
            content, source, kind
        )
        head = take_rows(rows, HEADER_SEARCH_ROWS, 1)
        filled = [row for row in head if any(map(cell_text, row))]
        if not filled:
            raise InputError("it is empty: choose a file with a header and rows.")
        if all(len(row) == 1 and _BARE_NUMBER.fullmatch(cell_text(row[0])) for row in filled):
            notes.append("no header: its one column is taken as the quantity")
            index, header = -1, ["quantity"]
        else:
            index, cells = find_header(head, source.columns)
            header = _unique([cell_text(cell).lstrip("\ufeff") for cell in cells])
        if above := sum(any(map(cell_text, row)) for row in head[: max(index, 0)]):
            notes.append(f"the header is row {index + 1}; {above} above it taken as a title")
        body = head[index + 1 :]
        roles = assign_roles(header, body, kind, source.columns)
        return OpenFile(
            header=header,
            roles=roles,
            sample=body,
            rows=chain(body, rows),
            first_row=index + 2,
            share_read=share_read,
            lines_read=lambda: getattr(rows, "line_num", 0),  # only csv.reader can join lines
            notes=notes,
            sheets=sheets,
        )


_Opened = tuple[Iterator[Row], Callable[[int], float], list[str], tuple[str, ...]]


def _workbook(content: bytes, source: Source, kind: Kind) -> _Opened:
    from core.tables.workbook import read_sheet

    sheet = read_sheet(content, source, kind)
    return (
        sheet.rows,
        lambda row: row / sheet.height,
        [f"read the sheet '{sheet.name}'"],
        sheet.siblings,
    )


def _text(content: bytes, source: Source, kind: Kind) -> _Opened:
    if content.startswith(_OLD_EXCEL):
        raise InputError("it is an old or password-protected workbook: save it as XLSX or CSV.")
    if max(content.count(b"\n"), content.count(b"\r")) > limits.MAX_ROWS + HEADER_SEARCH_ROWS:
        raise InputError(
            f"it is over the limit of {limits.MAX_ROWS:,} rows: {limits.SMALLER_EXPORT}."
        )
    text, encoding, guessed = decode(content, source.encoding)
    if text.count("\0", 0, 10_000) > 3 or text.startswith("%PDF"):
        raise InputError("it is not a table of text: export it as CSV or XLSX.")
    stream = io.BytesIO(content)  # decoding again as we go spares holding the whole text
    lines = io.TextIOWrapper(stream, encoding, newline="")
    notes = (
        [f"not UTF-8, so read as {encoding}; if names look wrong, choose the encoding"]
        if guessed
        else []
    )

    def share_read(row: int) -> float:
        return lines.buffer.tell() / len(content)

    return text_rows(text or " ", lines, source.columns), share_read, notes, ()


def _unique(names: list[str]) -> list[str]:
    """Names by which a flag can tell every column from the others."""
    seen: set[str] = set()
    unique = []
    for place, name in enumerate(names, 1):
        unique.append(f"{name} (column {place})".strip() if not name or name in seen else name)
        seen.add(name)
    return unique
