"""A ledger's own running balance, held against its rows: where it jumps, a row is missing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints, Mask, among, run_starts, stable_order, sum_by
from core.errors import quoted
from core.findings import Finding, about_rows
from core.ledger.comparing import grouped
from core.ledger.products import product_key
from core.ledger.reading import TableRead
from core.ledger.systems import squeezed
from core.recall.row_numbers import RowNumbers
from core.rules import Rule
from core.stock.stock import Stock
from core.tables.quantities import Quantities

_BALANCE = re.compile(
    "balance|^bal$|saldo|solde|bestand|after|running|closing|onhand|left|remaining|stock$"
)
# Business Central's Remaining Quantity is what is left of one receipt today.
_SOMETHING_ELSE = re.compile("value|cost|price|order|opening|before|previous|^remainingquantity$")
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class _Rows:
    """A file's rows of the affected products, in its order.

    `booked` is what a row was taken to move. That differs from the `written` amount where the row
    was set aside, converted or moves both ways, and then the balance may follow either.
    """

    numbers: Ints
    product: Ints
    lot: Ints
    place: Ints
    booked: Floats
    written: Floats
    is_affected: Mask
    leaves_stock: Mask


@dataclass(frozen=True, eq=False)
class _Reading:
    """One way to take the column. `fits` and `misfits` count rows, and `jumps` are row numbers."""

    fits: int
    misfits: int
    stands_still: bool
    jumps: Ints


def jumps_in_the_balance(stock: Stock, lots: Ints, numbers: RowNumbers) -> Iterator[Finding]:
    """A column of values fits no row, and one of today's stock stands still in some reading."""
    for file, table in enumerate(stock.tables):
        positions = list(_columns_of_balances(table))
        if not positions or not (rows := _rows_of(stock, file, lots, numbers)):
            continue
        for position in positions:
            stated = table.cells.amounts(position, rows.numbers, table.source.decimal_mark)
            if stated is None:
                continue
            readings = list(_readings(rows, stated))
            best = max(readings, key=lambda each: (each.fits, -each.misfits))
            if best.fits and not any(each.stands_still for each in readings):
                column = quoted(table.cells.headers[position])
                yield from about_rows(Rule.BALANCE_JUMPS, table.label, best.jumps, column=column)


def _columns_of_balances(table: TableRead) -> Iterator[int]:
    for position, header in enumerate(table.cells.headers):
        name = squeezed(header)
        is_unread = table.shape == "moves" and position not in table.cells.roles
        if is_unread and _BALANCE.search(name) and not _SOMETHING_ELSE.search(name):
            yield position


def _rows_of(stock: Stock, file: int, lots: Ints, numbers: RowNumbers) -> _Rows | None:
    table, moves = stock.tables[file], stock.journal.moves
    cells, first_row = table.cells, table.cells.grid.first_row

    def codes(role: str) -> Ints:
        position = cells.position_of(role)
        if position is None:
            return np.zeros(cells.grid.height, np.int64)
        return cells.grid.column(position).mapped(product_key).codes

    def telling_of(some: Ints) -> Mask:
        return numbers.telling_of(file, stock.rows_moving(some))[first_row:]

    product, is_affected = codes("product"), telling_of(lots)
    rows = np.flatnonzero(among(product, is_affected))
    if not len(rows):
        return None
    movements, on_rows = numbers.movements_on(file, rows + first_row)
    amounts = np.where(stock.journal.idle, 0, moves.amount)[movements]
    booked = sum_by(on_rows - first_row, amounts, cells.grid.height)[rows]
    return _Rows(
        numbers=rows + first_row,
        product=product[rows],
        lot=codes("lot")[rows],
        place=grouped(codes("site")[rows], codes("place")[rows]),
        booked=booked.astype(float) / 10**moves.decimals,
        written=_written(table, rows + first_row),
        is_affected=is_affected[rows],
        leaves_stock=telling_of(lots[stock.balances.in_stock[lots] != 0])[rows],
    )


def _written(table: TableRead, numbers: Ints) -> Floats:
    """With no sign."""
    largest = np.zeros(len(numbers))
    for position in map(table.cells.position_of, ("quantity", "in", "out")):
        if position is not None:
            amounts = table.cells.amounts(position, numbers, table.source.decimal_mark)
            largest = np.maximum(largest, abs(_floats(amounts)) if amounts else 0)
    return largest


def _floats(amounts: Quantities) -> Floats:
    return np.asarray(amounts.steps.astype(float) / 10**amounts.decimals)


def _readings(rows: _Rows, stated: Quantities) -> Iterator[_Reading]:
    """A balance is of a product or a lot, in all or at one place, and runs down or up the file."""
    down = np.arange(len(rows.numbers))
    for is_of_lot in (False, True):
        goods = grouped(rows.product, rows.lot) if is_of_lot else rows.product
        at_places = [grouped(goods, rows.place)] if rows.place.any() else []
        for stock in (goods, *at_places):
            for turn in (down, down[::-1]):
                yield _read(rows, stated, stock, turn, is_of_lot)


def _read(rows: _Rows, stated: Quantities, stock: Ints, turn: Ints, is_of_lot: bool) -> _Reading:
    """Each `stock` has a balance of its own, and the rows follow each other in this `turn`."""
    by_stock = turn[stable_order(stock[turn])]
    has_balance = ~stated.blank[by_stock]
    # A row with no balance counts towards the next one that has.
    stretch = np.cumsum(run_starts(stock[by_stock]) | np.roll(has_balance, 1))
    moved = np.bincount(stretch, rows.booked[by_stock])[stretch[has_balance]]

    told = by_stock[has_balance]
    balance, is_first, written = _floats(stated)[told], run_starts(stock[told]), rows.written[told]
    step = np.where(is_first, balance, np.diff(balance, prepend=0))
    is_rounded = np.any(abs(moved - moved.round(stated.decimals)) > _ROUNDING)
    slack = 10.0**-stated.decimals if is_rounded else _ROUNDING
    may_follow_written = abs(abs(rows.booked[told]) - written) > _ROUNDING
    fits = abs(step - moved) < slack
    fits |= may_follow_written & (abs(abs(step) - written) < slack)

    # What a product had before the file began is of other lots.
    misfits = ~fits if is_of_lot else ~fits & ~is_first
    may_be_theirs = among(stock, rows.is_affected) if is_of_lot else _while_held(rows, turn)
    return _Reading(
        fits=int(np.count_nonzero(fits & (step != 0))),
        misfits=int(np.count_nonzero(misfits)),
        stands_still=not is_first.all() and not step[~is_first].any(),
        jumps=np.sort(rows.numbers[told[misfits & may_be_theirs[told]]]),
    )


def _while_held(rows: _Rows, turn: Ints) -> Mask:
    """From a product's first row of an affected lot to its last, or on if any is left."""
    when = np.argsort(turn)
    first, last = np.full((2, rows.product.max() + 1), [[len(turn)], [-1]])
    np.minimum.at(first, rows.product[rows.is_affected], when[rows.is_affected])
    np.maximum.at(last, rows.product[rows.is_affected], when[rows.is_affected])
    last[rows.product[rows.leaves_stock]] = len(turn)
    return np.asarray((first[rows.product] <= when) & (when <= last[rows.product]))
