"""Bad lots as a supplier tells them: all from one supplier or line, between two dates."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from operator import attrgetter

from core.errors import InputError, listed, near_matches, quoted
from core.grouping import distinct
from core.ledger.join import Ledger
from core.ledger.movements import Kind, Movement
from core.ledger.source import split_pair
from core.ledger.table import folded
from core.trace.lots import Lot
from core.trace.stock import Stock

_NO_BATCH = "No batch was received or made"


@dataclass(frozen=True)
class Selection:
    """The lots received or made on a row with every HEADER=VALUE of `where`, on these days."""

    where: tuple[str, ...] = ()
    first_day: date | None = None
    last_day: date | None = None

    def __post_init__(self) -> None:
        for condition in self.where:
            split_pair(condition, "Supplier=South mill")
        if self.first_day and self.last_day and self.first_day > self.last_day:
            first, last = self.first_day, self.last_day
            raise InputError(f"The first day, {first}, is after the last, {last}: swap them.")

    def __str__(self) -> str:
        return " ".join(filter(None, [" and ".join(self.where), self.days_in_words]))

    @property
    def days_in_words(self) -> str:
        if self.first_day and self.first_day == self.last_day:
            return f"on {self.first_day}"
        if self.first_day and self.last_day:
            return f"from {self.first_day} to {self.last_day}"
        if self.first_day:
            return f"from {self.first_day} on"
        return f"up to {self.last_day}" if self.last_day else ""


@dataclass(frozen=True, eq=False)
class Selected:
    """The lots that a selection finds, and those of which the files do not tell.

    The `undated` ones are among `lots`, since they may lie within the days. The `unstated` ones
    are not: they are of the same products, but have a blank where the selection looks.
    """

    selection: Selection
    lots: frozenset[Lot]
    undated: list[Lot]
    unstated: list[Lot]


def select_lots(stock: Stock, selection: Selection) -> Selected:
    """Finding none is an error: an empty recall would read as an all-clear."""
    kinds = (Kind.RECEIVE, Kind.MAKE)
    arrivals = {each: lot for lot in stock.lots.values() for each in lot.of_kind(*kinds)}
    if not arrivals:
        mend = "add the file that does, or name the bad batches by their codes"
        raise InputError(f"These files show no batch being received or made: {mend}.")
    matching, or_blank = set(arrivals), set(arrivals)
    for header, value in (split_pair(each, "Supplier=South mill") for each in selection.where):
        cells = _cells_under(stock.ledger, arrivals, header)
        holding = {each for each, cell in cells.items() if folded(cell) == folded(value)}
        if not holding:
            near = listed(near_matches(value, set(cells.values())))
            mend = f"did you mean {near}?" if near else "write the whole cell, as the file has it."
            raise InputError(f"{_NO_BATCH} with {quoted(value)} under {quoted(header)}: {mend}")
        matching &= holding
        or_blank &= holding | {each for each, cell in cells.items() if not cell}
    if not matching:
        both = " and ".join(selection.where)
        raise InputError(f"{_NO_BATCH} with {both} at once: all must hold, so leave one out.")
    within, undated = _in_days(stock.ledger, arrivals, selection, matching)
    dated = {arrivals[each] for each in matching & within}
    lots = dated | {arrivals[each] for each in matching & undated}
    products = {each.product for each in matching}
    unstated = {arrivals[m] for m in or_blank & (within | undated) if m.product in products}
    return Selected(selection, frozenset(lots), _in_turn(lots - dated), _in_turn(unstated - lots))


def _in_turn(lots: set[Lot]) -> list[Lot]:
    return sorted(lots, key=attrgetter("number"))


def _cells_under(ledger: Ledger, arrivals: Iterable[Movement], header: str) -> dict[Movement, str]:
    """An arrival whose file lacks the column goes by its lot's row in a list of lots."""
    files = sorted({row.file for each in arrivals for row in ledger.rows_on(each)})
    tables = {file: ledger.readings[file].table for file in files}
    columns = {n: t.columns[at] for n, t in tables.items() if (at := t.find(header)) is not None}
    if not columns:
        headers = distinct(name for table in tables.values() for name in table.headers)
        raise InputError(
            f"No file of batches received or made has a column {quoted(header)}: choose from "
            f"{listed(near_matches(header, headers) or headers)}."
        )

    def cell(row: Movement) -> str:
        position = ledger.readings[row.file].position(row)
        return columns[row.file][position] if row.file in columns else ""

    return {each: next(filter(None, map(cell, ledger.rows_on(each))), "") for each in arrivals}


def _in_days(
    ledger: Ledger, arrivals: Iterable[Movement], selection: Selection, matching: set[Movement]
) -> tuple[set[Movement], set[Movement]]:
    """The arrivals that lie within the days, and those that have no date."""
    if not selection.first_day and not selection.last_day:
        return set(arrivals), set()
    first, last = selection.first_day or date.min, selection.last_day or date.max
    days = {each: day for each in arrivals if (day := ledger.readings[each.file].date_of(each))}
    within = {each for each, day in days.items() if first <= day <= last}
    if within & matching:
        return within, set(arrivals) - days.keys()
    which = f" with {' and '.join(selection.where)}" if selection.where else ""
    known = [days[each] for each in matching if each in days]
    if not known:
        raise InputError(f"No batch{which} has a date in these files: leave the dates out.")
    mend = f"choose days from {min(known)} to {max(known)}"
    raise InputError(f"No batch{which} was received or made {selection.days_in_words}: {mend}.")
