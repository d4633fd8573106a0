"""Bad lots as a supplier tells them: all from one supplier or line, between two dates."""

from dataclasses import dataclass
from datetime import date

from core.errors import InputError, listed, near_matches, quoted
from core.ledger.movements import Kind, Movement
from core.ledger.source import split_pair
from core.ledger.table import folded
from core.trace.lots import Lot
from core.trace.stock import Stock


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
            raise InputError(
                f"The first day, {self.first_day}, is after the last, {self.last_day}: swap them."
            )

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
    arrivals = {
        each: lot for lot in stock.lots.values() for each in lot.of_kind(Kind.RECEIVE, Kind.MAKE)
    }
    if not arrivals:
        raise InputError(
            "These files show no batch being received or made: add the file that does, or "
            "name the bad batches by their codes."
        )
    matching, or_blank = set(arrivals), set(arrivals)
    for header, value in (split_pair(each, "Supplier=South mill") for each in selection.where):
        cells = _cells_under(stock, arrivals, header)
        holding = {each for each, cell in cells.items() if folded(cell) == folded(value)}
        if not holding:
            near = near_matches(value, set(cells.values()))
            mend = (
                f"did you mean {listed(near)}?"
                if near
                else "write the whole cell, as the file has it."
            )
            raise InputError(
                f"No batch was received or made with {quoted(value)} under {quoted(header)}: {mend}"
            )
        matching &= holding
        or_blank &= holding | {each for each, cell in cells.items() if not cell}
    if not matching:
        raise InputError(
            f"No batch was received or made with {' and '.join(selection.where)} at once: all "
            "must hold, so leave one out."
        )
    within, undated = _in_days(stock, arrivals, selection, matching)
    dated = {arrivals[each] for each in matching & within}
    lots = dated | {arrivals[each] for each in matching & undated}
    products = {each.product for each in matching}
    unstated = {
        arrivals[each] for each in or_blank & (within | undated) if each.product in products
    }
    return Selected(selection, frozenset(lots), _in_turn(lots - dated), _in_turn(unstated - lots))


def _in_turn(lots: set[Lot]) -> list[Lot]:
    return sorted(lots, key=lambda lot: lot.number)


def _cells_under(stock: Stock, arrivals: dict[Movement, Lot], header: str) -> dict[Movement, str]:
    """An arrival whose file lacks the column goes by its lot's row in a list of lots."""
    readings, listed_rows = stock.ledger.readings, stock.ledger.listed
    files = {each.file for each in arrivals} | {rows[0].file for rows in listed_rows.values()}
    numbers = {file: readings[file].table.find(header) for file in files}
    columns = {
        file: readings[file].table.columns[n] for file, n in numbers.items() if n is not None
    }
    if not columns:
        headers = list(
            dict.fromkeys(name for file in sorted(files) for name in readings[file].table.headers)
        )
        raise InputError(
            f"No file of batches received or made has a column {quoted(header)}: choose from "
            f"{listed(near_matches(header, headers) or headers)}."
        )

    def cell(arrival: Movement) -> str:
        rows = (arrival, *listed_rows.get((arrival.product, arrival.lot), ()))
        cells = (
            columns[each.file][readings[each.file].position(each)]
            for each in rows
            if each.file in columns
        )
        return next(filter(None, cells), "")

    return {each: cell(each) for each in arrivals}


def _in_days(
    stock: Stock, arrivals: dict[Movement, Lot], selection: Selection, matching: set[Movement]
) -> tuple[set[Movement], set[Movement]]:
    """The arrivals that lie within the days, and those that have no date."""
    if not selection.first_day and not selection.last_day:
        return set(arrivals), set()
    first, last = selection.first_day or date.min, selection.last_day or date.max
    days = {
        each: day for each in arrivals if (day := stock.ledger.readings[each.file].date_of(each))
    }
    within = {each for each, day in days.items() if first <= day <= last}
    if within & matching:
        return within, arrivals.keys() - days.keys()
    which = f" with {' and '.join(selection.where)}" if selection.where else ""
    known = [days[each] for each in matching if each in days]
    if not known:
        raise InputError(f"No batch{which} has a date in these files: leave the dates out.")
    raise InputError(
        f"No batch{which} was received or made {selection.days_in_words}: choose days from "
        f"{min(known)} to {max(known)}."
    )
