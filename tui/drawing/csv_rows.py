"""Rows of values as CSV, in which no text can act as a spreadsheet formula."""

import csv
import io
import shlex
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from tui.drawing.text import harmless

Row = dict[str, Any]


class Arguments(list[str]):
    """The flags of calc: a list in JSON, and the whole command in a cell."""


def csv_text(rows: Iterable[Mapping[str, Any]]) -> str:
    """A header and the rows. A row of nothing but None gives the header alone."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    for number, row in enumerate(rows):
        if not number:
            writer.writerow(row)
        if any(value is not None for value in row.values()):
            writer.writerow(map(_cell, row.values()))
    return out.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, Arguments):
        value = shlex.join(["batchfrag", "calc", *value])
    if isinstance(value, list):
        value = " + ".join(map(str, value))
    if isinstance(value, str):
        text = harmless(value)
        return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return value
