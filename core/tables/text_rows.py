"""Rows from a text file: separated by a character, or lined up in columns."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from core.ledger.roles import HEADER_SEARCH_ROWS, header_score
from core.tables.cells import Row

_SEPARATORS = ("\t", ";", ",", "|")
_WIDE_GAP_CELL = re.compile(r"\S+( \S+)*")
_ANY_GAP_CELL = re.compile(r"\S+")
_SAMPLE_CHARACTERS = 200_000


def text_rows(text: str, lines: Iterable[str], chosen: Mapping[str, str]) -> Iterator[Row]:
    """Split `lines` in the way under which the start of `text` looks most like a table."""
    sample = list(islice(io.StringIO(text[:_SAMPLE_CHARACTERS], newline=""), HEADER_SEARCH_ROWS))
    fits = {mark: _fit(_sample_rows(sample, mark), chosen) for mark in _SEPARATORS}
    separator = max(fits, key=fits.__getitem__)
    names, _, width = fits[separator]
    for cell in (_WIDE_GAP_CELL, _ANY_GAP_CELL) if width <= 1 or not names else ():
        split = [[match.group() for match in cell.finditer(line)] for line in sample]
        aligned_names, even, aligned_width = _fit(split, chosen)
        # A single space also stands inside names, so it needs more evidence.
        likely = cell is _WIDE_GAP_CELL or (aligned_names and even > 0.5)
        if likely and aligned_width > 1 and aligned_names >= names + (width > 1):
            header = sample[find_header(split, chosen)[0]].expandtabs()
            spans = [match.span() for match in cell.finditer(header)]
            return (_aligned(line.expandtabs(), cell, spans) for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def find_header(rows: Sequence[Row], chosen: Mapping[str, str]) -> tuple[int, Row]:
    """The row with the most column names or, failing that, the first of the fullest rows."""
    scores = [(header_score(row, chosen), sum(cell != "" for cell in row)) for row in rows]
    index = scores.index(max(scores))
    return index, rows[index]


def _sample_rows(sample: list[str], separator: str) -> list[list[str]]:
    try:
        return list(csv.reader(sample, delimiter=separator, skipinitialspace=True)) or [[]]
    except csv.Error:
        return [[]]


def _fit(rows: list[list[str]], chosen: Mapping[str, str]) -> tuple[int, float, int]:
    """Names in the header, the share of rows as wide as it, and its width."""
    index, header = find_header(rows, chosen)
    body = [row for row in rows[index + 1 :] if any(row)]
    even = sum(len(row) == len(header) for row in body) / max(len(body), 1)
    names = header_score(header, chosen)
    return names, even if names or len(header) > 1 else 0.0, len(header)


def _aligned(line: str, cell: re.Pattern[str], spans: list[tuple[int, int]]) -> list[str]:
    cells = [match.group() for match in cell.finditer(line)]
    if len(cells) == len(spans):
        return cells
    # Some cell is blank or holds a gap, so each piece goes under the nearest heading.
    cells = [""] * len(spans)
    for match in cell.finditer(line):
        overlaps = [min(end, match.end()) - max(start, match.start()) for start, end in spans]
        place = overlaps.index(max(overlaps))
        cells[place] = f"{cells[place]} {match.group()}".strip()
    return cells
