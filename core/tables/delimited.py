"""Splitting separated text by columns, in NumPy, for files that are regular enough.

It only finds the cells. Whatever it is unsure of is left to the csv module, and a test holds the
two to the same result.
"""

import numpy as np

from core.arrays import Ints
from core.tables.cells import Cell, Column
from core.tables.packed import PADDING, packed_column
from core.tables.sheet import Wanted

_QUOTE, _LF, _CR = b'"\n\r'


def split_columns(content: bytes, separator: str, wanted: Wanted) -> dict[int, Column[Cell]] | None:
    """`content` is UTF-8, without a byte-order mark."""
    has_quotes, has_returns = b'"' in content, b"\r" in content
    if b"\0" in content or (has_returns and content.count(b"\r") != content.count(b"\r\n")):
        return None
    buffer = b"".join([content, b"" if content.endswith(b"\n") else b"\n", PADDING])
    data = np.frombuffer(buffer, np.uint8)
    ends = _cell_ends(data, ord(separator), has_quotes)
    if ends is None:
        return None
    lasts = np.flatnonzero(data[ends] == _LF)
    firsts, lasts = np.append(0, lasts[:-1] + 1)[wanted.start :], lasts[wanted.start :]

    def bounds(index: int) -> tuple[Ints, Ints]:
        """Of this cell in each row. A row that is too short has an empty one."""
        cells = np.minimum(firsts + index, lasts)
        starts, stops = np.where(cells > 0, ends[cells - 1] + 1, 0), ends[cells]
        if has_returns:
            stops -= (data[stops - 1] == _CR) & (stops > starts)
        if has_quotes:
            in_quotes = data[starts] == _QUOTE
            starts, stops = starts + in_quotes, stops - in_quotes
        return starts, np.where(firsts + index > lasts, starts, stops)

    for extra in range(wanted.width, int((lasts - firsts).max(initial=0)) + 1):
        if extra > wanted.width + 50 or np.not_equal(*bounds(extra)).any():
            return None
    columns = {}
    for done, index in enumerate(wanted.places):
        wanted.report(done / len(wanted.places))
        found = packed_column(buffer, *bounds(index))
        doubled = has_quotes and '"' in "".join(found.values)
        values: list[Cell] = (
            [text.replace('""', '"') for text in found.values] if doubled else [*found.values]
        )
        columns[index] = Column(values, found.codes)
    return columns


def _cell_ends(data: np.ndarray, separator: int, has_quotes: bool) -> Ints | None:
    """None unless each quote opens or closes a cell on one line, or is doubled within one."""
    is_end = data == separator
    is_end |= data == _LF
    if not has_quotes:
        return np.flatnonzero(is_end)
    is_quote = data == _QUOTE
    quotes = np.flatnonzero(is_quote)
    opening, closing = quotes[0::2], quotes[1::2]
    opens_well = is_end[opening - 1] | is_quote[opening - 1] | (opening == 0)
    closes_well = is_end[closing + 1] | is_quote[closing + 1] | (data[closing + 1] == _CR)
    inside = np.logical_xor.accumulate(is_quote)
    if not (opens_well.all() and closes_well.all()) or (inside & (data == _LF)).any():
        return None
    return np.flatnonzero(is_end & ~inside)
