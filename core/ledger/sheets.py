"""A file as rows of text: one sheet for a text file, and one for each of a workbook."""

import csv
import hashlib
import io
import json
import re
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
    """A text file's sheet has no `name`. `merged` has the corners of each range, from 0."""

    name: str
    rows: Callable[[], Iterator[list[str]]]
    row_count: int
    merged: Sequence[Sequence[Sequence[int]]] = ()
    hidden: bool = False

    @cached_property
    def head(self) -> list[list[str]]:
        """The rows among which the header is."""
        return [list(map(str.strip, row)) for row in islice(self.rows(), limits.HEADER_SEARCH_ROWS)]


@dataclass(frozen=True, eq=False)
class Document:
    sheets: list[Sheet]
    sha256: str
    encoding: str = ""


def open_document(source: Source) -> Document:
    stored = read_content(source.path)
    checksum = hashlib.sha256(stored).hexdigest()
    with blaming(source.name):
        content = unpacked(stored)
        if content.startswith(_WORKBOOK_STARTS):
            document = Document(_workbook_sheets(content), checksum)
        else:
            text, encoding = decoded(content, source.encoding)
            document = Document([_text_sheet(text, source.separator)], checksum, encoding)
        if max((sheet.row_count for sheet in document.sheets), default=0) > limits.MAX_ROWS + 1:
            raise InputError(
                f"it is over the limit of {limits.MAX_ROWS:,} rows: {limits.SMALLER_EXPORT}."
            )
    return document


def _text_sheet(text: str, separator: str | None) -> Sheet:
    text = unicodedata.normalize("NFC", text)
    row_count = max(text.count("\n"), text.count("\r"))
    if separator == "spaces":
        return Sheet("", partial(_aligned_rows, text), row_count)
    separator = "\t" if separator == "tab" else separator or _separator_of(text)
    return Sheet("", partial(_separated_rows, text.encode(), separator), row_count)


def _separator_of(text: str) -> str:
    from clevercsv import Detector

    dialect = Detector().detect(text[:_SAMPLE_CHARACTERS].replace("\0", ""), delimiters=",;\t|")
    return str(dialect.delimiter if dialect and dialect.delimiter else ",")


def _separated_rows(utf8: bytes, separator: str) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(
        io.BytesIO(utf8), "utf-8", newline=""
    )  # a quarter of StringIO's memory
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
    outline = "".join(
        "x" if place in filled else " " for place in range(max(filled, default=0) + 1)
    )
    cuts = [0, *(gap.end() for gap in re.finditer(r"(?<=x)  +", outline)), None]
    for line in lines:
        yield [line[start:stop] for start, stop in pairwise(cuts)]


def _workbook_sheets(content: bytes) -> list[Sheet]:
    from core.ledger.workbook_process import TOO_LARGE

    with suppress(zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise InputError(_WORKBOOK_TOO_LARGE)
    program = Path(__file__).with_name("workbook_process.py")
    caps = map(str, (limits.MAX_WORKBOOK_MEMORY, limits.MAX_WORKBOOK_CELLS))
    command = [sys.executable, "-P", str(program), *caps]
    done = subprocess.run(command, input=content, capture_output=True, check=False)
    if done.returncode:
        was_aborted = done.returncode < 0
        is_too_large = was_aborted or done.returncode == TOO_LARGE
        raise InputError(_WORKBOOK_TOO_LARGE if is_too_large else _NOT_A_WORKBOOK)
    return [
        Sheet(
            each["name"], each["rows"].__iter__, len(each["rows"]), each["merged"], each["hidden"]
        )
        for each in json.loads(done.stdout)
    ]
