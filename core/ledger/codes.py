"""The lot codes in a cell: one, a list of several, or field 10 of a GS1 barcode."""

import re
from dataclasses import replace

import numpy as np

from core.arrays import unroll
from core.ledger.movements import Flag, Movements
from core.tables.cells import Column, numbering
from core.tables.table import is_error_value

_BETWEEN = re.compile(r"\s*[,;|\n]\s*|\s+(?:[+&/]|and)\s+")
_BARCODE = re.compile(
    r"(?:\][A-Za-z]\d)?\x1d?(\((?:0[012]|10)\).+|0[12]\d{16}.+|00\d{20}.+)", re.DOTALL
)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d")  # what a spreadsheet leaves of a long code
_NONE = ("-", "--", "?", '"', "n/a", "none", "null", "nan", "unknown", "ditto", "same", "tbc")
# Most files have plain codes only, which one search through them all can show.
_SIGNS_OF_MORE = re.compile(
    rf"[,;|\n(#\]]|\s(?:[+&/]|and)\s|\d{{16}}|E\+|\0(?i:{'|'.join(map(re.escape, _NONE))})\0"
)


def lots_in(text: str) -> list[str]:
    """None for a blank, and for a code that was lost."""
    if text.casefold() in _NONE or is_error_value(text) or _ROUNDED.fullmatch(text):
        return []
    return list(dict.fromkeys(_from_barcode(part) for part in _BETWEEN.split(text) if part))


def _from_barcode(text: str) -> str:
    if not (match := _BARCODE.fullmatch(text)):
        return text
    from biip import ParseError
    from biip.gs1_messages import GS1Message

    try:
        parse = GS1Message.parse_hri if match[1].startswith("(") else GS1Message.parse
        lot = parse(match[1].replace(" ", "")).element_strings.get(ai="10")
    except ParseError:
        return text
    return lot.value if lot else text


def with_one_lot_a_row(moves: Movements) -> Movements:
    """A row that lists several lots becomes one for each, with an even share of its quantity."""
    if not _SIGNS_OF_MORE.search("\0".join([*moves.lot.values, ""])):
        return moves
    index: dict[str, int] = numbering()
    lists = [[index[code] for code in lots_in(text) or [""]] for text in moves.lot.values]
    lengths = np.array(list(map(len, lists)))
    counts, starts = lengths[moves.lot.codes], (lengths.cumsum() - lengths)[moves.lot.codes]
    rows, place = unroll(counts)
    codes = np.array([code for codes in lists for code in codes])[starts[rows] + place]
    moves, counts = moves.take(rows), counts[rows]
    whole = abs(moves.amount)
    share = whole // counts
    share[np.asarray(place < whole % counts, bool)] += 1  # the first lots share the remainder
    return replace(
        moves,
        lot=Column(list(index), codes),
        amount=np.where(moves.inward, share, -share),
        flags=np.where(counts > 1, moves.flags | Flag.SHARED_CELL.value, moves.flags),
    )
