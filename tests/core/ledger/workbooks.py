"""Workbooks as bytes."""

import io
import struct
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import openpyxl
import xlwt


def workbook(change=lambda sheet: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        change(sheet)
    return _saved(book)


def xlsx(rows, sheets=1, stray=None):
    def change(sheet):
        if stray:
            sheet.cell(stray[0] + 1, stray[1] + 1, "x")

    return workbook(change, **dict.fromkeys(_names(sheets), rows))


def xls(rows, sheets=1, stray=None):
    """A value may be a pair with its number format."""
    book = xlwt.Workbook()
    for name in _names(sheets):
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                value, form = value if isinstance(value, tuple) else (value, "General")
                if str(value).startswith("="):
                    value = xlwt.Formula(value[1:])
                sheet.write(number, column, value, xlwt.easyxf(num_format_str=form))
        if stray:
            sheet.write(*stray, "x")
    return _saved(book)


def ods(rows, sheets=1, stray=None, below=""):
    """A value may be a dictionary of attributes, and `below` is the XML of further rows."""
    body = "".join(map(ods_row, rows)) + below
    if stray:
        body += ods_row([{}], repeated=stray[0] - len(rows))
        body += ods_row([{"table:number-columns-repeated": stray[1]}, "x"])
    tables = "".join(
        f'<table:table table:name="{name}">{body}</table:table>' for name in _names(sheets)
    )
    return _zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:spreadsheet>{tables}</office:spreadsheet>",
        }
    )


def ods_row(values, repeated=1):
    def cell(value):
        if isinstance(value, dict):
            attributes = " ".join(f'{name}="{text}"' for name, text in value.items())
            return f"<table:table-cell {attributes}/>"
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return cell({"office:value-type": "float", "office:value": value})

    cells = "".join(map(cell, values))
    return f'<table:table-row table:number-rows-repeated="{repeated}">{cells}</table:table-row>'


def xlsb(rows, sheets=1, stray=None, hidden=(), merged=()):
    """The fewest records that make a binary workbook. A date is shown as a month."""

    def record(kind, data=b""):
        code = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return code + bytes([len(data)]) + data

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, isinstance(value, date))
        if value == "#N/A":
            return record(3, place + bytes([42]))
        if isinstance(value, str):
            return record(6, place + text(value))
        if isinstance(value, date):
            value = (value - date(1899, 12, 30)).days
        return record(5, place + struct.pack("<d", value))

    def row_start(number):
        flags = 0x10 if number in hidden else 0
        return record(0, struct.pack("<I7xB13x", number, flags))

    cells = b"".join(
        row_start(number) + b"".join(map(cell, range(99), row)) for number, row in enumerate(rows)
    )
    if stray:
        cells += row_start(stray[0]) + cell(stray[1], "x")
    size = struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1)
    merges = b"".join(record(176, struct.pack("<4I", *each)) for each in merged)
    part = record(148, size) + record(145) + cells + record(146)
    part += record(177, struct.pack("<I", len(merged))) + merges + record(178) + record(130)
    styles = b"".join(record(47, struct.pack("<HH12x", 0, form)) for form in (0, 17))
    names = _names(sheets)
    listed = b"".join(record(156, struct.pack("<II", 0, 1) + text(n) + text(n)) for n in names)
    links = "".join(f'<Relationship Id="{n}" Target="worksheets/{n}.bin"/>' for n in names)
    return _zipped(
        {
            "xl/workbook.bin": record(131) + listed + record(144) + record(157) + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{links}</Relationships>",
            "xl/styles.bin": record(617, struct.pack("<I", 2)) + styles + record(618),
            **{f"xl/worksheets/{name}.bin": part for name in names},
        }
    )


def _names(sheets):
    return ["Data", *(f"Copy{number}" for number in range(1, sheets))]


def _saved(book):
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def _zipped(parts):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()
