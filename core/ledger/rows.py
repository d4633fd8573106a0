"""A table's rows, parsed, and sorted into those that move stock and those that do not."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cached_property
from itertools import chain, compress, count
from operator import ge, not_

from core.errors import quoted
from core.ledger.columns import Columns
from core.ledger.dates import read_dates, time_of_day
from core.ledger.movements import AFTER_ALL, BEFORE_ALL, Amount
from core.ledger.quantities import read_quantities
from core.ledger.source import QUANTITIES, split_pair
from core.ledger.table import folded, positions_of, positions_where

_LOTS = ("lot", "serial", "input_lot", "output_lot")
_GOODS = ("product", *_LOTS)
_OF_A_DOCUMENT = ("order", "document", "job", "customer", "kind")
_CONTINUED = (*_OF_A_DOCUMENT, "date", "time", "status", "phone", "email")
_TOTAL = re.compile(r"(?i)((.* )?(sub ?)?totals?|sum|summe|gesamt|totale):?")


def _is_order_number(cell: str) -> bool:
    """Such a row is no total and no footnote, so an undated file need not be read cell by cell."""
    return cell[-1:].isdigit() and " " not in cell


def _blanks(column: Sequence[object]) -> Iterable[int]:
    return () if all(column) else compress(count(), map(not_, column))


class Rows:
    """Rows are known by their position below the header.

    `left_out` has the reason for each row that the mapping leaves out, and `unread` what each of
    the others lacks to be a movement. `empty` rows are neither.
    """

    def __init__(self, columns: Columns) -> None:
        self.columns, self.table = columns, columns.table
        self.left_out: dict[int, str] = {}
        self.unread: dict[int, str] = {}
        self._blank = [""] * len(self.table)
        first_is_blank = _blanks(self.table.columns[0])
        self.empty = [row for row in first_is_blank if not any(self.table.cells(row))]
        self._is_empty = set(self.empty)
        amounts = chain.from_iterable(filter(None, map(columns.get, QUANTITIES)))
        self.quantities = read_quantities(amounts, columns.asker)
        days = read_dates(self.text("date") + (columns.get("expiry") or []), columns.asker)
        self.dates, self.expiries = days[: len(self.table)], days[len(self.table) :]
        self._leave_out_as_chosen()
        self._sort_undated_rows()
        self._find_spilled_cells()

    def text(self, *roles: str) -> list[str]:
        """For each row, its first cell among these roles that is not blank."""
        found = [column for role in roles if (column := self.columns.get(role))]
        merged = found.pop() if found else self._blank
        for column in reversed(found):
            merged = [cell or other for cell, other in zip(column, merged, strict=True)]
        return merged

    def amounts(self, role: str) -> list[Amount | None]:
        return list(map(self.quantities.numbers.get, self.text(role)))

    def counts(self, position: int) -> bool:
        """Whether the row is still in the running to be a movement."""
        is_aside = position in self.left_out or position in self.unread
        return not is_aside and position not in self._is_empty

    def leave_out(self, positions: Iterable[int], reason: str) -> None:
        for position in positions:
            if position not in self._is_empty:
                self.left_out.setdefault(position, reason)
                self.unread.pop(position, None)

    def cannot_read(self, positions: Iterable[int], role: str, what: str) -> None:
        header, cells = quoted(self.columns.header_of(role)), self.text(role)
        for position in filter(self.counts, positions):
            cell = cells[position]
            wrong = f"has {quoted(cell)} under {header}, which is not {what}"
            self.unread[position] = wrong if cell else f"has nothing under {header}"

    @cached_property
    def times(self) -> list[datetime]:
        """A row that lacks a date has that of the row above, and so keeps its place."""
        found, last = self.dates, next(filter(None, self.dates), None)
        if last is None:
            return [AFTER_ALL if self.columns.shape == "orders" else BEFORE_ALL] * len(found)
        times = [last := each or last for each in found]
        if clocks := self.columns.get("time"):
            at = map(time_of_day, clocks)
            pairs = zip(times, at, strict=True)
            return [datetime.combine(day, clock) if clock else day for day, clock in pairs]
        return times

    @cached_property
    def is_newest_first(self) -> bool:
        times, numbers = self.times, list(filter(str.isdecimal, self.text("sequence")))
        if self.columns.shape != "moves" or not all(map(ge, times, times[1:])):
            return False
        return times[0] > times[-1] or bool(numbers and int(numbers[0]) > int(numbers[-1]))

    def _any(self, position: int, roles: Iterable[str]) -> bool:
        return any(self.text(role)[position] for role in roles)

    def _leave_out_as_chosen(self) -> None:
        source, table = self.columns.asker.source, self.table
        for choices, is_wanted in ((source.only, True), (source.skip, False)):
            values: dict[int, set[str]] = {}
            for header, value in (split_pair(choice, "Site=North") for choice in choices):
                if table.find(header) is not None:
                    values.setdefault(table.number_of(header), set()).add(folded(value))
            for number, named in values.items():
                column = table.columns[number]
                unwanted = {cell for cell in set(column) if (folded(cell) in named) != is_wanted}
                self.leave_out(positions_of(column, unwanted), "by your choice")

    def _sort_undated_rows(self) -> None:
        """A row with no date is a total, a further line of the document above, or unread."""
        dates, orders = self.text("date"), self.text("order", "document")
        undated = filter(self.counts, _blanks(self.dates))
        unclear = [row for row in undated if dates[row] or not _is_order_number(orders[row])]
        no_lines = set(filter(self._is_no_line, unclear))
        totals = self._totals(no_lines)
        for position in unclear:
            if position in totals:
                self.left_out[position] = "as totals"
            elif dates[position]:
                self.cannot_read([position], "date", "a date")
            elif position in no_lines:
                self.unread[position] = "names no goods and no order"
            elif position and not self._any(position, _OF_A_DOCUMENT):
                self._continue_the_row_above(position)

    def _is_no_line(self, position: int) -> bool:
        """Whether the row is a footnote or a total, or names no goods and no document."""
        first, *others = filter(None, self.table.cells(position))
        if not others and first.count(" ") > 2:  # a footnote
            return True
        codes = (self.text(role)[position] for role in (*_LOTS, "order", "document"))
        if any(code and not _TOTAL.fullmatch(code) for code in codes):
            return False
        if any(map(_TOTAL.fullmatch, self.table.cells(position))):
            return True
        naming = (*_GOODS, *_OF_A_DOCUMENT)
        return any(role in self.columns for role in naming) and not self._any(position, naming)

    def _totals(self, candidates: set[int]) -> set[int]:
        """The rows whose quantity is the sum of all rows above, or since the last total."""
        totals: set[int] = set()
        for role in ("quantity", "in", "out") if candidates else ():
            overall: Amount = 0
            at_last_total: Amount = 0
            for position, amount in enumerate(self.amounts(role)):
                if position not in candidates:
                    overall += amount or 0
                elif amount in (overall, overall - at_last_total):
                    totals.add(position)
                    at_last_total = overall
        return totals

    def _continue_the_row_above(self, position: int) -> None:
        if self._any(position, _GOODS) and self._any(position - 1, ("order", "document", "job")):
            for column in filter(None, map(self.columns.get, _CONTINUED)):
                column[position] = column[position] or column[position - 1]

    def _find_spilled_cells(self) -> None:
        """An unquoted separator in a cell pushes the rest of its row into the wrong columns."""
        for column in self.table.columns[self.table.width :]:
            for position in filter(self.counts, positions_where(column, bool)):
                self.unread[position] = "has more cells than the header"
