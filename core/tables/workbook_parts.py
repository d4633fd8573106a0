"""What calamine does not tell of a workbook, read from its zipped parts.

That is its size before it is loaded, and for XLSX: errors, formulas with no result, hidden rows,
dates that are shown as months, and numbers whose date format would crash the reader.
"""

import io
import posixpath
import re
import struct
import zipfile
from dataclasses import dataclass, field
from html import unescape
from typing import NamedTuple

from core.errors import InputError
from core.tables import limits

NOT_CALCULATED = "#UNCALCULATED!"
_ADDRESS = rb"""\br=["']([A-Z]{1,3})(\d{1,9})["']"""
_CELL = rb"<(?:\w+:)?c\s(?=[^>]*?" + _ADDRESS + rb")"
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?" + _ADDRESS + rb"[^>/]*>")
_FORMULA = rb"<(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</(?:\w+:)?f>)"
_VALUE = rb"[^>/]*>\s*(?:" + _FORMULA + rb")?\s*<(?:\w+:)?v>"
_ERROR = re.compile(_CELL + rb"""[^>]*?\bt=["']e["']""" + _VALUE + rb"([^<]*)")
_NO_RESULT = re.compile(
    _CELL
    + rb"""(?![^>]*\bt=["']str)[^>/]*>\s*"""
    + _FORMULA
    + rb"\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></|</(?:\w+:)?c>)"
)
_HIDDEN = re.compile(rb"""<(?:\w+:)?row\s(?=[^>]*\bhidden=["'](?:1|true))[^>]*?\br=["'](\d+)""")
_ODD_NUMBER = re.compile(
    rb"""\ss=["']\d+["'](?=""" + _VALUE + rb"(?:-\d{6}|\d{7}|[-\d.]+[eE]\+?\d))"
)
_MAYBE_ODD = re.compile(rb"v>(?:-\d{6}|\d{7}|[-\d.]+[eE]\+?\d)")
_BUILT_IN_MONTH = "17"
_BINARY_EXTENT = re.compile(rb"\x94\x01\x10(.{16})", re.DOTALL)
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)\b(?!-)([^>]*)>")


@dataclass(frozen=True)
class Marks:
    """By row and column from 0: texts for cells that calamine leaves blank, and months."""

    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    months: list[tuple[int, int]] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)


class Examined(NamedTuple):
    """The workbook in a form that is safe to load, and the marks of its sheets by name."""

    content: bytes
    marks: dict[str, Marks]


def examine(content: bytes) -> Examined:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise InputError(
                f"it unpacks to over the limit of {limits.MAX_UNPACKED_BYTES // 10**6} MB: "
                f"save it as CSV, or {limits.SMALLER_EXPORT}."
            )
        names, marks, mended = _sheet_names(archive), {}, {}
        month_styles = _month_styles(_text(archive, "styles.xml"))
        for name in archive.namelist():
            if name == "content.xml":
                _check_ods_extent(archive.read(name))
            elif "worksheets/" in name and name.endswith(".bin"):
                if extent := _BINARY_EXTENT.search(archive.read(name), 0, 10_000):
                    _, rows, _, columns = struct.unpack("<4I", extent[1])
                    _check_extent(rows + 1, columns + 1)
            elif "worksheets/" in name and name.endswith(".xml"):
                part = archive.read(name)
                _check_xlsx_extent(part)
                marks[names.get(posixpath.basename(name), "")] = _marks(part, month_styles)
                if _MAYBE_ODD.search(part):  # no date is that large, so it loses its format
                    mended[name] = _ODD_NUMBER.sub(b"", part)
        if mended:
            content = _with_parts(archive, mended)
        return Examined(content, marks)


def _with_parts(archive: zipfile.ZipFile, parts: dict[str, bytes]) -> bytes:
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, parts.get(name) or archive.read(name))
    return saved.getvalue()


def _text(archive: zipfile.ZipFile, ending: str) -> str:
    for name in archive.namelist():
        if name.startswith("xl/") and name.endswith("/" + ending):
            return archive.read(name).decode(errors="replace")
    return ""


def _tags(xml: str, tag: str) -> list[dict[str, str]]:
    """The attributes of each such tag, without their prefixes."""
    return [
        {name: unescape(value) for name, _, value in re.findall(r"""(\w+)=(["'])(.*?)\2""", inside)}
        for inside in re.findall(rf"<(?:\w+:)?{tag}\s([^>]*)>", xml)
    ]


def _sheet_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """By the name of their part."""
    relations = _tags(_text(archive, "workbook.xml.rels"), "Relationship")
    parts = {each.get("Id"): posixpath.basename(each.get("Target", "")) for each in relations}
    sheets = _tags(_text(archive, "workbook.xml"), "sheet")
    return {parts.get(each.get("id"), ""): each.get("name", "") for each in sheets}


def _month_styles(styles: str) -> list[int]:
    months = {_BUILT_IN_MONTH}
    for each in _tags(styles, "numFmt"):
        code = re.sub(r'\[.*?\]|".*?"|\\.', "", each.get("formatCode", "")).lower()
        if "m" in code and "y" in code and "d" not in code:
            months.add(each.get("numFmtId", ""))
    of_cells = _tags(styles.partition("cellXfs")[2].partition("cellXfs>")[0], "xf")
    return [index for index, each in enumerate(of_cells) if each.get("numFmtId") in months]


def _marks(part: bytes, month_styles: list[int]) -> Marks:
    marks = Marks()
    if b'"e"' in part or b"'e'" in part:
        marks.texts.update(
            {_at(a, n): text.decode(errors="replace") for a, n, text in _ERROR.findall(part)}
        )
    if b"<f" in part or b":f" in part:
        marks.texts.update({_at(a, n): NOT_CALCULATED for a, n in _NO_RESULT.findall(part)})
    if month_styles:
        styled = (
            _CELL + rb"""[^>]*?\bs=["'](?:%b)["']""" % "|".join(map(str, month_styles)).encode()
        )
        marks.months.extend(_at(a, n) for a, n in re.findall(styled, part))
    if b"hidden=" in part:
        marks.hidden_rows.extend(map(int, _HIDDEN.findall(part)))
    return marks


def _at(letters: bytes, number: bytes) -> tuple[int, int]:
    """The row and the column, from 0, of an address such as AB12."""
    column = 0
    for letter in letters:
        column = 26 * column + letter - ord("A") + 1
    return int(number) - 1, column - 1


def _check_xlsx_extent(part: bytes) -> None:
    block = 1 << 22
    rows = columns = 0
    for start in range(0, len(part), block):
        if cells := _FILLED_CELL.findall(part, start, start + block + 200):
            widest = max({letters for letters, _ in cells}, key=lambda name: (len(name), name))
            row, column = _at(widest, cells[-1][1])
            rows, columns = max(rows, row + 1), max(columns, column + 1)
        _check_extent(rows, columns)


def _check_ods_extent(part: bytes) -> None:
    row = column = columns = 0
    for match in _ODS_TAG.finditer(part):
        repeated = re.search(rb'-repeated="(\d+)"', match[2])
        count = int(repeated[1]) if repeated else 1
        if match[1] == b"table":
            row = columns = 0
        elif match[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in match[2]:
                columns = max(columns, column)
                _check_extent(row, columns)


def _check_extent(rows: int, columns: int) -> None:
    """A sheet loads as a full rectangle, so one far-off cell can cost gigabytes."""
    if rows * columns > limits.MAX_SHEET_CELLS:
        raise InputError(
            f"a sheet spans over the limit of {limits.MAX_SHEET_CELLS:,} cells: "
            "delete stray cells far from the table, or save it as CSV."
        )
