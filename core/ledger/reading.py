"""From one mapped table to movements. Every row is a movement, is left out, or is unread."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date, datetime
from functools import cache, cached_property
from itertools import compress, repeat
from operator import itemgetter

from core.errors import InputError, listed, quoted, rows_in_words
from core.grouping import grouped
from core.ledger.columns import Columns, role_words
from core.ledger.dates import last_day_of_month
from core.ledger.lines import movements_of_lines
from core.ledger.meanings import DRAFT, UNKNOWN, Meanings
from core.ledger.movements import DIRECTIONS, IGNORE, Amount, Kind, Movement, Problem
from core.ledger.quantities import read_quantities
from core.ledger.rows import Rows
from core.ledger.source import HELD
from core.ledger.table import positions_of
from core.units import unit_in_header

_OUTWARD = {kind for kind, direction in DIRECTIONS.items() if direction < 0}
_MEND_THE_ROW = "Mend the row, or check what it moved."


class Reading:
    """One table, read. `movements` are in the order of the file, from its oldest row.

    `unposted` are the rows that could not count as movements, as far as they could be read.
    """

    def __init__(self, columns: Columns, number: int) -> None:
        self.columns, self.table, self.number = columns, columns.table, number
        self.source, self.label, self.shape = columns.asker.source, self.table.label, columns.shape
        self.rows, self.meanings = Rows(columns), Meanings(columns)
        self.has_lots = columns.has_lots
        self.problems: list[Problem] = []
        unknown_status = self._sort_by_status()
        self.changes, kinds = self._changes_and_kinds()
        lines = self._lines(kinds)
        counting = self._counting(lines)
        self.movements = movements_of_lines(self, counting, self.problems)
        self.unposted = movements_of_lines(self, [lines[row] for row in self.rows.unread], [])
        for each in self.unposted:
            text = self.rows.unread[self.position(each)]
            self.problems.append(Problem(each, "readable", text, _MEND_THE_ROW))
        self.unknown_statuses: dict[str, None] = {}
        self.problems += self._of_unknown_status(unknown_status)

    def position(self, movement: Movement) -> int:
        return movement.row - self.table.first_row

    def rank(self, movement: Movement) -> int:
        """Among the rows that are not empty, from 1."""
        position = self.position(movement)
        return position + 1 - bisect_left(self.rows.empty, position)

    def turn(self, movement: Movement) -> tuple[datetime, int, int]:
        """Sorts rows in time, and those that tie as their files have them."""
        row = -movement.row if self.rows.is_newest_first else movement.row
        return movement.time, movement.file, row

    def cell(self, movement: Movement, role: str) -> str:
        return self.rows.text(role)[self.position(movement)]

    def content_of(self, row: int) -> str:
        """What a row says, without what the system counts up: an entry number or a balance."""
        counted_up = {self.columns.roles.get(role) for role in ("sequence", "balance")}
        cells = enumerate(self.table.cells(row - self.table.first_row))
        return "\t".join(cell for number, cell in cells if cell and number not in counted_up)

    @cached_property
    def remarks(self) -> list[list[str]]:
        return [self.table.columns[number] for number in self.columns.unused]

    def date_of(self, movement: Movement) -> date | None:
        """None for a row that only has the time of the row above."""
        return movement.time.date() if self.rows.dates[self.position(movement)] else None

    def expiry_of(self, movement: Movement) -> date | None:
        cell = self.cell(movement, "expiry")
        found = cell and (self.rows.expiries[self.position(movement)] or last_day_of_month(cell))
        return found.date() if found else None

    def is_held(self, movement: Movement) -> bool:
        status = self.cell(movement, "status")
        return bool(status) and self.meanings.of_status(status) == HELD

    @cached_property
    def balances(self) -> list[Amount | None]:
        """The running balance on each row."""
        cells = self.rows.text("balance")
        with suppress(ValueError):
            return list(map(int, cells))
        return list(map(read_quantities(cells, self.columns.asker).numbers.get, cells))

    def leave_out(self, movements: Collection[Movement], reason: str) -> None:
        self.rows.leave_out(map(self.position, movements), reason)
        self.problems = [each for each in self.problems if each.movement not in movements]

    @property
    def set_aside(self) -> int:
        return len(self.rows.left_out) + len(self.rows.unread)

    def notes(self) -> Iterator[str]:
        """The mapping, one tally of the rows, and the rows that are unread."""
        columns, headers, rows = self.columns, self.table.headers, self.rows
        roles = [*columns.roles.items(), *(("parent", number) for number in columns.parents)]
        roles.sort(key=itemgetter(1))
        taken = [f"{quoted(headers[number])} as {role_words(role)}" for role, number in roles]
        unused = f" Not used: {listed(headers[n] for n in columns.unused)}." * bool(columns.unused)
        yield f"{self.label}: by {columns.preset.name}, took {', '.join(taken)}.{unused}"
        if kinds := [f"{quoted(value)} as {kind}" for value, kind in self.source.kinds.items()]:
            yield f"{self.label}: by your mapping, took {', '.join(kinds)}."
        total = len(self.table) - len(rows.empty)
        tally = [f"{total - self.set_aside:,} read"]
        tally += [f"{n:,} left out {why}" for why, n in Counter(rows.left_out.values()).items()]
        tally += [f"{len(rows.unread):,} unread"] * bool(rows.unread)
        yield f"{self.label}: of its {total:,} row{'s' * (total != 1)}, {', '.join(tally)}."
        yield from self._unread_rows()
        for role, mend in columns.preset.if_missing.items():
            if role not in columns:
                yield f"{self.label} names no {role_words(role)}: {mend}."

    def _unread_rows(self) -> Iterator[str]:
        unread = {n + self.table.first_row: cause for n, cause in self.rows.unread.items()}
        causes = list(grouped(sorted(unread), unread.__getitem__).items())
        for cause, numbers in causes[:10]:
            yield f"{self.label}, {rows_in_words(numbers)}: not read, as it {cause}."
        if rest := sorted(number for _, numbers in causes[10:] for number in numbers):
            yield f"{self.label}, {rows_in_words(rest)}: not read either."

    def _sort_by_status(self) -> set[int]:
        """Returns the rows whose status is unknown."""
        statuses = self.rows.text("status")
        meaning = grouped(set(statuses), self.meanings.of_status)
        self.rows.leave_out(positions_of(statuses, {*meaning[IGNORE]}), "as cancelled")
        for position in filter(self.rows.counts, positions_of(statuses, {*meaning[DRAFT]})):
            self.rows.unread[position] = f"has the status {quoted(statuses[position])}"
        return set(positions_of(statuses, {*meaning[UNKNOWN]}))

    def _of_unknown_status(self, positions: set[int]) -> Iterator[Problem]:
        for each in self.movements if positions else ():
            if self.position(each) in positions:
                self.unknown_statuses[status := self.cell(each, "status")] = None
                text = f"has the unknown status {quoted(status)}, and counts as moved"
                yield Problem(each, "readable", text, "Say what that status means.")

    def _quantities(self) -> list[Amount | None]:
        rows, columns = self.rows, self.columns
        if "quantity" in columns or not ("in" in columns or "out" in columns):
            quantities = rows.amounts("quantity")
            if "quantity" in columns:
                rows.cannot_read(positions_of(quantities, {None}), "quantity", "a quantity")
            return quantities
        for role in columns.roles.keys() & ("in", "out"):
            wrong = set(rows.text(role)) - {"", *rows.quantities.numbers}
            rows.cannot_read(positions_of(rows.text(role), wrong), role, "a quantity")
        # Some systems write what goes out as a negative number, and some as a positive one.
        outward = rows.amounts("out")
        way = 1 if sum(filter(None, outward)) < 0 else -1
        pairs = zip(rows.amounts("in"), outward, strict=True)
        return [(inward or 0) + way * (out or 0) for inward, out in pairs]

    def _changes_and_kinds(self) -> tuple[list[Amount | None], list[str]]:
        """Each row's change of stock. A row from one place to another has its plain quantity."""
        rows, columns, quantities = self.rows, self.columns, self._quantities()
        if self.shape == "links" or columns.is_read_by_places:
            return quantities, [Kind.TRANSFER] * len(quantities)
        if self.shape == "batches":
            return quantities, [Kind.RECEIVE] * len(quantities)
        if self.shape == "moves" and "kind" not in columns:
            kinds = [Kind.RECEIVE if (each or 0) > 0 else Kind.SHIP for each in quantities]
            return quantities, kinds
        kinds = [Kind.SHIP] * len(quantities)
        if "kind" in columns:
            readable = filter(rows.counts, range(len(quantities)))
            kinds = self.meanings.kinds_of_rows(quantities, readable)
        is_outward = map(_OUTWARD.__contains__, kinds)
        outgoing = list(filter(None, compress(quantities, is_outward)))
        has_signs = "quantity" not in columns or self.meanings.outgoing_is_negative(outgoing)
        self.meanings.apply_rules(kinds, quantities, has_signs)
        rows.leave_out(positions_of(kinds, {IGNORE}), "by their type")
        if "kind" in columns:
            rows.cannot_read(positions_of(kinds, {""}), "kind", "a movement type")
        if has_signs:
            return quantities, kinds
        ways = map(cache(self.meanings.direction_of_type), rows.text("kind"), kinds)
        return [each and each * way for each, way in zip(quantities, ways, strict=True)], kinds

    def _lines(self, kinds: list[str]) -> list[Movement]:
        """One for each row, before a row with several lots or places becomes several movements."""
        rows, first = self.rows, self.table.first_row
        places = rows.text("place")
        if "site" in self.columns:
            places = list(map(str.strip, map("{} {}".format, rows.text("site"), places)))
        where = repeat(self.number), range(first, first + len(kinds)), rows.times
        goods = rows.text("product"), rows.text("lot", "serial"), self.changes
        documents = rows.text("order", "document"), rows.text("job", "order", "document")
        units, parties = self.units("quantity", "unit"), rows.text("customer")
        return list(map(Movement, *where, kinds, *goods, units, places, *documents, parties))

    def units(self, quantity_role: str, unit_role: str) -> list[str]:
        """From the quantity's own cell, the column of units, or a header such as "Qty (kg)"."""
        rows, units = self.rows, self.rows.text(unit_role)
        if quantity_role in self.columns and unit_role not in self.columns:
            units = [unit_in_header(self.columns.header_of(quantity_role))] * len(units)
        if rows.quantities.units:
            return list(map(rows.quantities.units.get, rows.text(quantity_role), units))
        return units

    def _counting(self, lines: list[Movement]) -> list[Movement]:
        rows = self.rows
        for position in filter(rows.counts, positions_of(self.changes, {0})):
            if lines[position].kind not in (Kind.COUNT, Kind.BALANCE) and self.shape != "batches":
                rows.unread[position] = "has a quantity of 0"
        aside = {*rows.empty, *rows.left_out, *rows.unread}
        if len(aside) == len(lines) and rows.unread:
            position, cause = min(rows.unread.items())
            raise InputError(
                f"no row can be read. Row {position + self.table.first_row} {cause}: mend the "
                "file, or give that column another role."
            )
        counting = [line for n, line in enumerate(lines) if n not in aside] if aside else lines
        return counting[::-1] if rows.is_newest_first else counting
