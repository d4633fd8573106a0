"""A file as rows of text: one sheet for a text file, and one for each of a workbook."""

import csv
import hashlib
import io
import json
import subprocess
import sys
import unicodedata
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice, pairwise
from pathlib import Path

from core.disk import decoded
from core.errors import InputError, blaming
from core.ledger import limits
from core.ledger.content import read_content, unpacked
from core.ledger.source import Source

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SAMPLE_CHARACTERS = 8000
_NOT_A_WORKBOOK = (
    "it is not a readable workbook. It may have a password, or a stray cell far from the table: "
    "remove that, or save the sheet as CSV."
)
_WORKBOOK_TOO_LARGE = (
    f"it is over the limit of {limits.MAX_WORKBOOK_CELLS:,} cells, counted from A1 in every "
    f"sheet, or {limits.MAX_UNPACKED_BYTES // 10**6} MB unpacked: delete stray cells far below "
    "or beside the table, or save the sheet as CSV."
)


@dataclass(frozen=True, eq=False)
class Sheet:
    """`sha256` is the file's. A text file's sheet has an `encoding`, and no `name`.

    `merged` has the corners of each range, from 0.
    """

    sha256: str
    rows: Callable[[], Iterator[list[str]]]
    row_count: int
    encoding: str = ""
    name: str = ""
    merged: Sequence[Sequence[Sequence[int]]] = ()
    hidden: bool = False

    @cached_property
    def head(self) -> list[list[str]]:
        """The rows among which the header is."""
        return [list(map(str.strip, row)) for row in islice(self.rows(), limits.HEADER_SEARCH_ROWS)]


def read_sheets(source: Source) -> list[Sheet]:
    """Those that are not empty."""
    stored = read_content(source.path)
    checksum = hashlib.sha256(stored).hexdigest()
    with blaming(source.name):
        content = unpacked(stored)
        is_workbook = content.startswith(_WORKBOOK_STARTS)
        sheets = _workbook(content, checksum) if is_workbook else [_text(content, checksum, source)]
        if any(sheet.row_count > limits.MAX_ROWS + 1 for sheet in sheets):
            mend = limits.SMALLER_EXPORT
            raise InputError(f"it is over the limit of {limits.MAX_ROWS:,} rows: {mend}.")
        return [sheet for sheet in sheets if any(map(any, sheet.head))]


def _text(content: bytes, checksum: str, source: Source) -> Sheet:
    text, encoding = decoded(content, source.encoding)
    text = unicodedata.normalize("NFC", text)
    row_count = max(text.count("\n"), text.count("\r"))
    if source.separator == "spaces":
        return Sheet(checksum, partial(_aligned_rows, text), row_count, encoding)
    separator = "\t" if source.separator == "tab" else source.separator or _separator_of(text)
    return Sheet(checksum, partial(_separated_rows, text.encode(), separator), row_count, encoding)


def _separator_of(text: str) -> str:
    from clevercsv import Detector

    dialect = Detector().detect(text[:_SAMPLE_CHARACTERS].replace("\0", ""), delimiters=",;\t|")
    return str(dialect.delimiter if dialect and dialect.delimiter else ",")


def _separated_rows(utf8: bytes, separator: str) -> Iterator[list[str]]:
    """Lines from bytes take a quarter of StringIO's memory."""
    lines = io.TextIOWrapper(io.BytesIO(utf8), "utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        yield from reader
    except csv.Error:
        raise InputError(
            f'a cell that starts with " does not end with one, by line {reader.line_num:,}: '
            "remove that quote, or save the file again from a spreadsheet."
        ) from None


def _aligned_rows(text: str) -> Iterator[list[str]]:
    """Columns part where every line of the table has two spaces. A title has no such gap."""
    lines = text.splitlines()
    table = [line for line in lines if "  " in line.strip()]
    filled = {place for line in table for place, mark in enumerate(line) if mark != " "}
    starts = [place for place in sorted(filled) if filled.isdisjoint((place - 1, place - 2))]
    cuts = [0, *starts[1:], None]
    for line in lines:
        yield [line[start:stop] for start, stop in pairwise(cuts)]


def _workbook(content: bytes, checksum: str) -> list[Sheet]:
    from core.ledger.workbook_process import TOO_LARGE

    with suppress(zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise InputError(_WORKBOOK_TOO_LARGE)
    program = Path(__file__).with_name("workbook_process.py")
    caps = map(str, (limits.MAX_WORKBOOK_MEMORY, limits.MAX_WORKBOOK_CELLS))
    command = [sys.executable, "-P", str(program), *caps]
    done = subprocess.run(command, input=content, capture_output=True, check=False)
    if done.returncode:
        is_too_large = done.returncode == TOO_LARGE or done.returncode < 0  # it was aborted
        raise InputError(_WORKBOOK_TOO_LARGE if is_too_large else _NOT_A_WORKBOOK)
    sheets = json.loads(done.stdout)
    return [Sheet(checksum, rows.__iter__, len(rows), **facts) for rows, facts in sheets]
