"""Bad lots as a supplier tells them: all from one supplier or line, between two dates."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from core.arrays import Ints, Mask, among
from core.errors import InputError, listed, near_matches, quoted
from core.ledger.movements import Kind
from core.ledger.source import split_pair
from core.stock.stock import Stock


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
    lots: frozenset[int]
    undated: list[int]
    unstated: list[int]


def select_lots(stock: Stock, selection: Selection) -> Selected:
    """Finding none is an error: an empty recall would read as an all-clear."""
    arrivals = _Arrivals(stock)
    matching = or_blank = np.ones(len(arrivals.rows), bool)
    for number, condition in enumerate(selection.where):
        header, value = split_pair(condition, "Supplier=South mill")
        holds = arrivals.with_cell(header, value)
        if not holds.any():
            raise _no_such_value(arrivals, header, value)
        matching = matching & holds
        if not matching.any():
            raise InputError(
                f"No batch was received or made with {' and '.join(selection.where[: number + 1])} "
                "at once: all must hold, so leave one out."
            )
        or_blank = or_blank & (holds | arrivals.with_cell(header, ""))
    in_days, undated = _in_days(arrivals, selection, matching)
    lots = arrivals.lots_of(matching & (in_days | undated))
    dated = arrivals.lots_of(matching & in_days)
    alike = among(arrivals.products, matching)
    unstated = arrivals.lots_of(or_blank & alike & (in_days | undated))
    return Selected(selection, frozenset(lots), sorted(lots - dated), sorted(unstated - lots))


class _Arrivals:
    """The rows on which a lot was received or made. Each mask has an entry for each of them."""

    def __init__(self, stock: Stock) -> None:
        journal, moves = stock.journal, stock.journal.moves
        comes_in = moves.are(Kind.RECEIVE, Kind.MAKE) & np.asarray(moves.amount >= 0, bool)
        self.stock, self.rows = stock, np.flatnonzero(comes_in & (journal.lot >= 0))
        if not len(self.rows):
            raise InputError(
                "These files show no batch being received or made: add the file that does, or "
                "name the bad batches by their codes."
            )
        self.lots: Ints = journal.lot[self.rows]
        self.products: Ints = moves.product.codes[self.rows]
        self.days: Ints = journal.days[self.rows]

    def lots_of(self, arrivals: Mask) -> set[int]:
        return set(self.lots[arrivals].tolist())

    def of_same_lot(self, arrivals: Mask) -> Mask:
        return among(self.lots, arrivals)

    def with_cell(self, header: str, value: str) -> Mask:
        """A row whose table lacks the column goes by its lot's rows in the other tables."""
        moves = self.stock.journal.moves
        files, numbers = moves.file[self.rows], moves.row[self.rows]
        holds, has_column = np.zeros((2, len(self.rows)), bool)
        for file in np.unique(files).tolist():
            if (found := self.stock.tables[file].cells.rows_with(header, value)) is not None:
                has_column |= files == file
                holds |= (files == file) & np.isin(numbers, found)
        if not has_column.any():
            tables = (self.stock.tables[file] for file in np.unique(files).tolist())
            headers = list(dict.fromkeys(name for each in tables for name in each.cells.headers))
            raise InputError(
                f"No file of batches received or made has a column {quoted(header)}: choose from "
                f"{listed(near_matches(header, headers) or headers)}."
            )
        if not value.strip():  # a table that lacks the column says as little as a blank
            holds |= ~self.of_same_lot(has_column)
        return np.asarray(holds | (~has_column & self.of_same_lot(holds)))


def _in_days(arrivals: _Arrivals, selection: Selection, matching: Mask) -> tuple[Mask, Mask]:
    """The arrivals that lie within the days, and those of which that cannot be told."""
    days, is_dated = arrivals.days, arrivals.days > 0
    if not selection.first_day and not selection.last_day:
        return np.ones(len(days), bool), np.zeros(len(days), bool)
    first, last = selection.first_day or date.min, selection.last_day or date.max
    within = (days >= first.toordinal()) & (days <= last.toordinal())
    within |= ~is_dated & arrivals.of_same_lot(within)
    if (within & matching).any():
        return within, ~is_dated
    which = f" with {' and '.join(selection.where)}" if selection.where else ""
    known = days[is_dated & arrivals.of_same_lot(matching)]
    if not len(known):
        raise InputError(f"No batch{which} has a date in these files: leave the dates out.")
    raise InputError(
        f"No batch{which} was received or made {selection.days_in_words}: choose days from "
        f"{date.fromordinal(known.min())} to {date.fromordinal(known.max())}."
    )


def _no_such_value(arrivals: _Arrivals, header: str, value: str) -> InputError:
    moves = arrivals.stock.journal.moves
    columns = (moves.party, moves.product, moves.place)
    names = (name for each in columns for name in each.take(arrivals.rows).compact().values)
    near = [name for name in near_matches(value, names) if arrivals.with_cell(header, name).any()]
    mend = f"did you mean {listed(near)}?" if near else "write the whole cell, as the file has it."
    return InputError(
        f"No batch was received or made with {quoted(value)} under {quoted(header)}: {mend}"
    )
