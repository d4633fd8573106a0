"""A text file as a sheet: separated by a character, or lined up in columns."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from core.errors import InputError
from core.findings import Findings, about_rows, finding
from core.rules import Rule
from core.tables import limits
from core.tables.cells import Row
from core.tables.decoding import decode
from core.tables.delimited import split_columns
from core.tables.header import Meaning, best_row, score
from core.tables.sheet import Body, Sheet, Wanted, chunks, collect

_SEPARATORS = ("\t", ";", ",", "|")
_WIDE_GAP_CELL = re.compile(r"\S+( \S+)*")
_ANY_GAP_CELL = re.compile(r"\S+")
_SAMPLE_CHARACTERS = 200_000
_OTHER_FORMATS = (
    (re.compile(r"%PDF"), "a PDF"),
    (re.compile(r"\s*<(!doctype html|html|table|meta)", re.I), "a web page (HTML)"),
    (re.compile(r"\s*<(\?xml|[\w:]+(\s+[\w:]+=|>\s*<))"), "XML"),
    (re.compile(r'\s*(\{\s*["}]|\[\s*([{\[\]]|"[^"]*"\s*[,\]]))'), "JSON"),
)


class _BadQuote(Exception):
    """Holds the row's number."""


class TextSheet(Sheet):
    def __init__(self, label: str, content: bytes, encoding: str | None, meaning: Meaning) -> None:
        self.name, self.label = "", label
        if (
            max(content.count(b"\n"), content.count(b"\r"))
            > limits.MAX_ROWS + limits.HEADER_SEARCH_ROWS
        ):
            raise InputError(
                f"it is over the limit of {limits.MAX_ROWS:,} rows: {limits.SMALLER_EXPORT}."
            )
        text, used, guessed = decode(content, encoding)
        _refuse_other_formats(text[:10_000])
        self._content = (
            content.removeprefix(codecs.BOM_UTF8)
            if used.startswith("utf-8")
            else text.encode(errors="replace")
        )
        self._findings: Findings = ()
        if guessed:
            self._findings = (finding(Rule.GUESSED_ENCODING, label, encoding=used),)
        start = io.StringIO(text[:_SAMPLE_CHARACTERS] or " ", newline="")
        sample = list(islice(start, limits.HEADER_SEARCH_ROWS))
        self.separator, self._gaps = _shape(sample, meaning)
        self._spans: list[tuple[int, int]] = []
        if self._gaps:
            rows = _split(sample, self._gaps)
            self._spans = [
                cell.span()
                for cell in self._gaps.finditer(sample[best_row(rows, meaning)].expandtabs())
            ]
        self.head = list(
            islice(self._rows(io.BytesIO(self._content), strict=False), limits.HEADER_SEARCH_ROWS)
        )

    def body(self, wanted: Wanted) -> Body:
        if not self._gaps and (columns := split_columns(self._content, self.separator, wanted)):
            return Body(columns, self._findings)
        try:
            return self.body_by_rows(wanted)
        except _BadQuote as bad:
            # Text such as `"Gold" tea` is no quoted cell, but does no harm if its quotes pair up.
            if self.separator == "\t" or not any(
                each.count(b'"') % 2 for each in self._content.splitlines()
            ):
                return self.body_by_rows(wanted, strict=False)
            raise _quote_error(bad) from None

    def body_by_rows(self, wanted: Wanted, strict: bool = True) -> Body:
        stream, hiding = io.BytesIO(self._content), list[int]()
        has_quotes = b'"' in self._content
        rows = self._rows(stream, strict, literal=not strict and self.separator == "\t")

        def watched() -> Iterator[list[Row]]:
            """Between two stray quotes, whole rows can end up inside one cell."""
            done = wanted.start
            for chunk in chunks(islice(rows, wanted.start, None)):
                if has_quotes:
                    numbered = enumerate(chunk, done + 1)
                    hiding.extend(n for n, row in numbered if self._hides_rows(row, wanted.width))
                done += len(chunk)
                yield chunk

        columns = collect(
            watched(),
            wanted,
            lambda _: 1.0 if stream.closed else stream.tell() / len(self._content),
        )
        hidden = about_rows(Rule.STRAY_QUOTE, self.label, np.array(hiding, np.int64))
        return Body(columns, self._findings + hidden)

    def _hides_rows(self, row: Row, width: int) -> bool:
        text = "\0".join(map(str, row))
        return "\n" in text and any(
            part.count(self.separator) >= max(width - 1, 1)
            for part in re.findall(r"\n([^\n\0]*)", text)
        )

    def _rows(self, stream: io.BytesIO, strict: bool, literal: bool = False) -> Iterator[Row]:
        lines = io.TextIOWrapper(stream, "utf-8", newline="")
        if self._gaps:
            yield from (_aligned(line.expandtabs(), self._gaps, self._spans) for line in lines)
            return
        number = 0
        try:
            reader = csv.reader(
                lines,
                delimiter=self.separator,
                skipinitialspace=True,
                strict=strict,
                quoting=csv.QUOTE_NONE if literal else csv.QUOTE_MINIMAL,
            )
            for row in reader:
                number += 1
                yield row
        except csv.Error:
            raise (
                _BadQuote(number + 1) if strict else _quote_error(_BadQuote(number + 1))
            ) from None


def _quote_error(bad: _BadQuote) -> InputError:
    return InputError(
        f"row {bad} has a stray or unclosed quote mark, or a huge cell: "
        "mend it, or save the file again from a spreadsheet."
    )


def _refuse_other_formats(start: str) -> None:
    for pattern, name in _OTHER_FORMATS:
        if pattern.match(start):
            raise InputError(
                f"it is {name}, not a table of rows and columns: export it as CSV or XLSX."
            )
    if start.count("\0") > 3:
        raise InputError("it is not a table of text: export it as CSV or XLSX.")


def _shape(sample: list[str], meaning: Meaning) -> tuple[str, re.Pattern[str] | None]:
    """The separator, or else the kind of gap, under which the sample looks most like a table."""
    fits = {mark: _fit(_sample_rows(sample, mark), meaning) for mark in _SEPARATORS}
    separator = max(fits, key=fits.__getitem__)
    names, _, width = fits[separator]
    if width > 1 and names:
        return separator, None
    wide, narrow = (_fit(_split(sample, cell), meaning) for cell in (_WIDE_GAP_CELL, _ANY_GAP_CELL))
    # A single space also stands inside names, so it needs more evidence.
    is_wide = wide[2] == narrow[2] and _keeps_wide_gaps(sample, meaning)
    options = [(wide, _WIDE_GAP_CELL)]
    if narrow[0] > 0 and narrow[1] > 0.5 and not is_wide:
        options.append((narrow, _ANY_GAP_CELL))
    options = [(fit, cell) for fit, cell in options if fit[2] > 1 and fit[0] >= names + (width > 1)]
    if not options:
        return separator, None
    return "", max(options, key=lambda option: (option[0][1] == 1, option[0][0]))[1]


def _keeps_wide_gaps(sample: list[str], meaning: Meaning) -> bool:
    """Whether no text below the header reaches under two of its names."""
    header, *body = (
        [cell.span() for cell in _WIDE_GAP_CELL.finditer(line.expandtabs())]
        for line in sample[best_row(_split(sample, _WIDE_GAP_CELL), meaning) :]
    )
    return all(
        sum(start < right and left < end for left, right in header) < 2
        for row in body
        for start, end in row
    )


def _split(sample: list[str], cell: re.Pattern[str]) -> list[list[str]]:
    return [[match.group() for match in cell.finditer(line)] for line in sample]


def _sample_rows(sample: list[str], separator: str) -> list[list[str]]:
    try:
        return list(csv.reader(sample, delimiter=separator, skipinitialspace=True)) or [[]]
    except csv.Error:
        return [[]]


def _fit(rows: list[list[str]], meaning: Meaning) -> tuple[int, float, int]:
    """Names in the header, the share of rows as wide as it, and its width."""
    index = best_row(rows, meaning)
    header, body = rows[index], [row for row in rows[index + 1 :] if any(row)]
    even = sum(len(row) == len(header) for row in body) / max(len(body), 1)
    names = score(header, meaning)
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
        cells[place] = f"{cells[place]}  {match.group()}".strip()
    return cells
