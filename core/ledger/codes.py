"""The lot codes in a cell: one, a list of several, or field 10 of a GS1 barcode."""

import re
from collections.abc import Iterable
from itertools import filterfalse

_BETWEEN = re.compile(r"\s*[,;|\n]\s*|\s+(?:[+&/]|and)\s+")
_MARKED_BARCODE = re.compile(r"(?:\][A-Za-z]\d|\x1d)+(.+)|(\(\d{2,4}\).+|\d+.*\x1d.*)", re.DOTALL)
_BARE_BARCODE = re.compile(r"0[12](\d{14})\d\d.+|00(\d{18})\d\d.+")
# A cell's error, and what a spreadsheet leaves of a long number.
_LOST = re.compile(r"#(N/A|[A-Z/0]+[!?])|\d[.,]\d+E\+\d\d")
_PLAIN_CODE = re.compile(r"[\w-]{0,14}\d")
_NO_LOT = {"-", "--", "?", '"', "n/a", "none", "null", "nan", "unknown", "ditto", "same", "tbc"}


def lots_by_cell(cells: Iterable[str]) -> dict[str, list[str]]:
    """For the cells that are not simply one code. A cell that names no lot has [""]."""
    texts = set(cells)
    # One long number in ten has a barcode's check digit by chance, but not all of a column's do.
    bare_barcodes = filter(None, map(_BARE_BARCODE.fullmatch, texts))
    are_scans = all(_has_check_digit(each[1] or each[2]) for each in bare_barcodes)
    others = filterfalse(_PLAIN_CODE.fullmatch, texts)
    found = {text: lots_in(text, are_scans) or [""] for text in others}
    return {text: codes for text, codes in found.items() if codes != [text]}


def lots_in(text: str, may_be_bare_barcode: bool = True) -> list[str]:
    if text.casefold() in _NO_LOT or _LOST.fullmatch(text):
        return []
    parts = filter(None, _BETWEEN.split(text))
    return list(dict.fromkeys(_scanned(part, may_be_bare_barcode) for part in parts))


def _has_check_digit(digits: str) -> bool:
    return sum(int(digit) * (1, 3)[at % 2] for at, digit in enumerate(reversed(digits))) % 10 == 0


def _scanned(text: str, may_be_bare: bool) -> str:
    marked = _MARKED_BARCODE.fullmatch(text)
    if not marked and not (may_be_bare and _BARE_BARCODE.fullmatch(text)):
        return text
    from biip import ParseError
    from biip.gs1_messages import GS1Message

    message = (marked[1] or marked[2] if marked else text).replace(" ", "")
    try:
        parse = GS1Message.parse_hri if message.startswith("(") else GS1Message.parse
        lot = parse(message).element_strings.get(ai="10")
    except ParseError:
        return text
    return lot.value if lot else text
