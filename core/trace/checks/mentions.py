"""Every cell that holds an affected code, whole or between separators, is of that lot's rows."""

import string
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from operator import attrgetter

from core.errors import quoted
from core.grouping import grouped
from core.ledger.join import Ledger
from core.ledger.movements import Kind, Movement
from core.ledger.reading import Reading
from core.ledger.source import AMOUNTS
from core.ledger.table import positions_of
from core.trace.doubts import Doubt, doubt_id
from core.trace.scope import Scope

_SEPARATORS = str.maketrans(dict.fromkeys(f"{string.punctuation}–—\x1d", " "))
_NOT_SEARCHED = (*AMOUNTS, "date", "time", "expiry", "sequence")
_FEW = 20
_MEND = "Check whether it is about the affected lot."


class Codes:
    """Finds codes in cells, in any letter case and with any separators."""

    def __init__(self, codes: Iterable[str]) -> None:
        self._codes = {tuple(_words(code)): code for code in codes if _words(code)}
        self._lengths = {len(words) for words in self._codes}
        self._last_words = {words[-1] for words in self._codes}
        # Searching a whole column for a few codes, or their starts, is quick and rules most out.
        starts = ({words[:length] for words in self._codes} for length in (None, 1, 0))
        self._few_codes = next(each for each in starts if len(each) <= _FEW)

    def in_cells(self, cells: Sequence[str]) -> dict[str, list[str]]:
        """By cell, for those that hold any."""
        whole = "".join(cells).casefold()
        if not any(all(word in whole for word in words) for words in self._few_codes):
            return {}
        found = {}
        for text in set(cells):
            words = _words(text)
            if not self._last_words.isdisjoint(words):
                runs = (tuple(words[i : i + n]) for n in self._lengths for i in range(len(words)))
                if codes := [self._codes[run] for run in runs if run in self._codes]:
                    found[text] = codes
        return found


def _words(text: str) -> list[str]:
    return text.casefold().translate(_SEPARATORS).split()


def mentions(scope: Scope) -> Iterator[Doubt]:
    numbered = {(each.product, each.lot) for each in scope.ledger.numbered}
    written = [lot.code for lot in scope.affected if (lot.product, lot.code) not in numbered]
    if not written:
        return
    codes = Codes(written)
    for reading in scope.ledger.readings:
        yield from _in_table(scope, reading, codes)
    for label, number, cells in _rows_outside_tables(scope.ledger):
        if found := codes.in_cells(cells):
            cell, (code, *_) = min(found.items())
            told = f"is mentioned outside the table that was read: {quoted(cell)}"
            identity, message = doubt_id("mentions", code, cells), f"{quoted(code)} {told}."
            yield Doubt(identity, "mentions", message, _MEND, label, (number,))


def where_written(ledger: Ledger, code: str) -> str:
    """For a code that is no lot: the first place where it stands, if it does."""
    codes = Codes([code])
    for reading in ledger.readings:
        for row, (header, _) in _mentioned(reading, codes).items():
            return f"{reading.label}, row {row}, under {quoted(header)}"
    for label, row, cells in _rows_outside_tables(ledger):
        if codes.in_cells(cells):
            return f"{label}, row {row}"
    return ""


def _mentioned(reading: Reading, codes: Codes) -> dict[int, tuple[str, set[str]]]:
    """By row: the last header under which the row holds codes, and all those codes."""
    roles, table = reading.columns.roles, reading.table
    skipped = {roles[role] for role in _NOT_SEARCHED if role in roles}
    found: dict[int, tuple[str, set[str]]] = {}
    for number, column in enumerate(table.columns):
        in_cells = {} if number in skipped else codes.in_cells(column)
        for position in positions_of(column, set(in_cells)):
            _, earlier = found.get(row := position + table.first_row, ("", set[str]()))
            found[row] = table.headers[number], earlier | set(in_cells[column[position]])
    return found


def _in_table(scope: Scope, reading: Reading, codes: Codes) -> Iterator[Doubt]:
    if not (mentioned := _mentioned(reading, codes)):
        return
    rows = [m for m in (*reading.movements, *reading.unposted) if m.row in mentioned]
    counting = (each for each in rows if reading.position(each) not in reading.rows.left_out)
    groups: dict[tuple[object, str, str], list[Movement]] = defaultdict(list)
    for row, own in sorted(grouped(counting, attrgetter("row")).items()):
        header, found = mentioned[row]
        for code in sorted(found):
            if not _is_explained(scope, own, code):
                groups[own[0].job_or_row, header, code] += own
    for (_, under, code), rows in groups.items():
        message = f"{scope.described(rows[0])} mentions {quoted(code)} under {quoted(under)}."
        yield scope.doubt("mentions", rows, message, _MEND, code, leads=rows)


def _is_explained(scope: Scope, row: Collection[Movement], code: str) -> bool:
    """The row moves an affected lot, goes into the lot with that code, or has a lot of its own.

    Products may share a day's code, if each has its own receipt or production.
    """
    stock = scope.stock
    for each in row:
        lot = stock.lot_of(each)
        brings_another = each.is_inward and each.kind != Kind.MAKE and each.lot != code
        if lot in scope.affected and not brings_another:
            return True
        if any(made.code == code for made, _ in stock.genealogy.made_by(each.job)):
            return True
        if lot and lot.code == code and lot.of_kind(Kind.RECEIVE, Kind.MAKE):
            return True
    return False


def _rows_outside_tables(ledger: Ledger) -> Iterator[tuple[str, int, list[str]]]:
    """Titles, and the sheets that were not read."""
    for reading in ledger.readings:
        titles = islice(reading.table.sheet.head, reading.table.first_row - 2)
        yield from ((reading.label, number, cells) for number, cells in enumerate(titles, 1))
    for source, sheet in ledger.unread_sheets:
        label = f"{source.name} ({sheet.name})"
        yield from ((label, n, cells) for n, cells in enumerate(sheet.rows(), 1) if cells)
