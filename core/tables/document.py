"""A user's file, opened as far as the first rows of its sheets."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from core.errors import blaming
from core.tables.content import name_of, read_content, unpacked
from core.tables.header import Meaning
from core.tables.sheet import Sheet
from core.tables.text import TextSheet

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Document:
    """`sha256` is of the file as it is stored. A text file has one sheet, with no name."""

    name: str
    sha256: str
    sheets: Sequence[Sheet]


def open_document(path: str | Path, encoding: str | None, meaning: Meaning) -> Document:
    name, stored = name_of(path), read_content(path)
    with blaming(name):
        content = unpacked(stored)
        if content.startswith(_WORKBOOK_STARTS):
            from core.tables.workbook import workbook_sheets

            sheets: Sequence[Sheet] = workbook_sheets(name, content)
        else:
            sheets = [TextSheet(name, content, encoding, meaning)]
    return Document(name, hashlib.sha256(stored).hexdigest(), sheets)
