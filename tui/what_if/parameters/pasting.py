"""A row or a column of a spreadsheet, pasted over the four fields."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from core.errors import InputError
from tui.session.entry import Entry

_HEADERS = {
    "probability": "bad|chance|prob|risk|rate|%|^p$",
    "order_size": "order|^o$",
    "batch_size": "batch|lot|vat|^b$",
    "quantity": "quantit|qty|total|volume|year|ship|^q$",
}


class Pasted(NamedTuple):
    entry: Entry
    text: str


def share_out(text: str, fields: Sequence[Entry], marked: Entry) -> list[Pasted]:
    """Each pasted value with its field: by the headers if there are any, and otherwise in turn."""
    rows = [[cell.strip() for cell in re.split("[\t;]", row)] for row in text.strip().splitlines()]
    cells = [cell for row in rows for cell in row]
    if len(cells) <= 1:
        return [Pasted(marked, text.strip())]
    values = [cell for cell in cells if re.match(r"[\d.,]|once in ", cell)]
    labels = [cell for cell in cells if cell and cell not in values]
    if len(labels) == len(values):
        return _by_headers(labels, values, fields)
    if len(rows) == 1 and "" in cells:  # an empty cell leaves its field as it is
        values = [cell for cell in cells if cell not in labels]
    first = 0 if len(values) == len(fields) else fields.index(marked)
    if not values or first + len(values) > len(fields):
        raise InputError(
            f"The paste has {len(values)} values, which do not fit the fields: copy one row of "
            f"{', '.join(each.label.lower() for each in fields)}."
        )
    pairs = zip(fields[first:], values, strict=False)
    return [Pasted(entry, value) for entry, value in pairs if value]


def _by_headers(labels: list[str], values: list[str], fields: Sequence[Entry]) -> list[Pasted]:
    by_name = {entry.field.name: entry for entry in fields}
    pairs = []
    for label, value in zip(labels, values, strict=True):
        names = (name for name, words in _HEADERS.items() if re.search(words, label.casefold()))
        if (name := next(names, None)) not in by_name:
            raise InputError(f"No field is known as '{label[:30]}': paste the values alone.")
        pairs.append(Pasted(by_name.pop(str(name)), value))
    return pairs
