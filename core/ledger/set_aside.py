"""Rows that were set aside and may have moved stock all the same, as movements of nothing."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask
from core.errors import InputError
from core.ledger.codes import with_one_lot_a_row
from core.ledger.ends import unknown_places
from core.ledger.layout import Layout
from core.ledger.lines import Lines, quantities_of
from core.ledger.loading import AMOUNTS
from core.ledger.meanings import unknown_types
from core.ledger.movements import Flag, Kind, Movements, either, only_where
from core.ledger.shapes import movements_of
from core.ledger.source import Source
from core.ledger.two_steps import consignee_types
from core.tables.table import Table


def idle_movements(table: Table, layout: Layout, source: Source) -> Iterator[Movements]:
    """They keep the order and the production that a recall would call possible.

    Nobody is asked about a type that only such rows have, so it is read as a sale and an output.
    """
    consigned = dict.fromkeys(consignee_types(table, source.kinds), "ship")
    source = replace(source, kinds={**source.kinds, **consigned})
    guesses = _worst_meanings(table, source.kinds)
    roles = ["kind"] if "kind" in table else ["from", "to"]
    is_unknown = np.any([table.text(role).where(guesses.__contains__) for role in roles], axis=0)
    names_stock = ~(table.text("product").equals("") & table.text("lot").equals(""))
    readings = [(names_stock | ~is_unknown, guesses)]  # the others are mere text, as a subtotal is
    if "kind" in table:
        readings.append((names_stock & is_unknown, dict.fromkeys(guesses, "make")))
    for rows, meanings in readings:
        if rows.any():
            yield _read(
                table.take(rows), layout, replace(source, kinds={**source.kinds, **meanings})
            )


def _worst_meanings(table: Table, kinds: Mapping[str, str]) -> dict[str, str]:
    """A named place is taken for a transfer's end, since the other rows tell whether it is ours."""
    if "kind" in table:
        return dict.fromkeys(unknown_types(table, kinds), "ship")
    if "from" in table and "to" in table:
        return {each: "transfer" if each else "ship" for each in unknown_places(table, kinds)}
    return {}


def _read(table: Table, layout: Layout, source: Source) -> Movements:
    """A date or an amount that cannot be read stops nothing, and clears no row."""

    def by_type(readable: Table) -> Movements:
        lines = Lines(readable.without(*AMOUNTS), table.row_numbers, None)
        return movements_of(lines, layout, source)[0]

    table = table.without("expiry")
    try:
        moves = by_type(table)
    except InputError:
        table = table.without("date", "time")
        moves = by_type(table)
    counted = _with_quantities(table, layout, source) or moves
    typed = with_one_lot_a_row(moves)
    idle = as_idle(typed)
    return replace(idle, flags=idle.flags | _directions(typed, counted))


def _with_quantities(table: Table, layout: Layout, source: Source) -> Movements | None:
    with suppress(InputError):
        if quantities := quantities_of(table, source):
            return movements_of(Lines(table, table.row_numbers, quantities), layout, source)[0]
    return None


def _directions(typed: Movements, counted: Movements) -> Ints:
    """What each row would have done, read by its type alone and then with its amount.

    So few rows do not show which sign the file gives to what leaves, so a type outweighs a sign.
    """

    def as_counted(rows: Mask) -> Mask:
        return np.isin(typed.row, counted.row[rows])

    draws = typed.are(Kind.SHIP, Kind.USE) | as_counted(_takes_stock(counted))
    flags = np.zeros(len(typed), np.int64)
    flags[draws & ~as_counted(_is_true_zero(counted))] |= Flag.WOULD_DRAW
    flags[typed.are(Kind.MAKE) | as_counted(_may_be_output(counted))] |= Flag.WOULD_MAKE
    flags[as_counted(counted.are(Kind.TRANSFER))] |= Flag.WOULD_MOVE
    return flags


def _is_unclear(moves: Movements) -> Mask:
    """Without the rest of its document, a row of no stated purpose only looks like a transfer."""
    return moves.are(Kind.TRANSFER) & moves.flagged(Flag.NO_PURPOSE)


def _takes_stock(moves: Movements) -> Mask:
    return (moves.are(Kind.SHIP, Kind.USE, Kind.SCRAP) | _is_unclear(moves)) & ~moves.inward


def _is_true_zero(moves: Movements) -> Mask:
    """An order line that was not filled. A ledger has no cause to book a draw of nothing."""
    is_zero = ~moves.inward & ~moves.outward & ~moves.flagged(Flag.UNCOUNTED)
    return np.asarray(is_zero & ~moves.flagged(Flag.FROM_LEDGER))


def _may_be_output(moves: Movements) -> Mask:
    """A receipt is one if its document uses stock, as a subcontractor's does."""
    receipts = moves.are(Kind.RECEIVE) & (
        moves.flagged(Flag.NO_PURPOSE) | (moves.document.codes > 0)
    )
    may_come_in = moves.are(Kind.MAKE) | receipts | (_is_unclear(moves) & ~moves.inward)
    return np.asarray(may_come_in & ~moves.outward)


def as_idle(moves: Movements) -> Movements:
    ships = moves.are(Kind.SHIP)
    return replace(
        moves,
        kind=np.where(ships, Kind.UNSENT, Kind.SET_ASIDE),
        amount=np.zeros(len(moves), np.int64),
        flags=moves.flags & Flag.FROM_LEDGER,
        job=either(moves.job, only_where(moves.document, ~ships)),
        status=only_where(moves.status, np.zeros(len(moves), bool)),
    )
