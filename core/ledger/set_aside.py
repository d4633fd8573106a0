"""Rows that were set aside and may have moved stock all the same, as movements of nothing."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.arrays import Ints
from core.errors import InputError
from core.ledger.codes import with_one_lot_a_row
from core.ledger.layout import Layout
from core.ledger.lines import Lines, quantities_of
from core.ledger.movements import Flag, Kind, Movements, either, only_where
from core.ledger.shapes import movements_of
from core.ledger.source import Source
from core.tables.table import Table


def idle_movements(table: Table, layout: Layout, source: Source) -> Movements | None:
    """They keep the order and the production that a recall would call possible.

    A fault in such a row stops nothing. At worst, its mention of a lot is a doubt and no more.
    """
    for readable in (table.without("expiry"), table.without("expiry", "date", "time")):
        with suppress(InputError):
            moves, _ = movements_of(Lines(readable, table.row_numbers, None), layout, source)
            counted = _with_quantities(readable, layout, source) or moves
            idle = as_idle(with_one_lot_a_row(moves))
            return replace(idle, flags=idle.flags | _directions(idle.row, counted))
    return None


def _with_quantities(table: Table, layout: Layout, source: Source) -> Movements | None:
    with suppress(InputError):
        if quantities := quantities_of(table, source):
            return movements_of(Lines(table, table.row_numbers, quantities), layout, source)[0]
    return None


def _directions(numbers: Ints, moves: Movements) -> Ints:
    """What the rows of these numbers would have done. With no amount, their types must tell."""
    no_amount = ~moves.inward & ~moves.outward
    # Without the rest of its document, a row of no stated purpose only looks like a transfer.
    unclear = moves.are(Kind.TRANSFER) & moves.flagged(Flag.NO_PURPOSE)
    # A list of orders shows a line that was not filled as 0. A ledger has no cause to book one.
    unfilled = no_amount & ~moves.flagged(Flag.FROM_LEDGER | Flag.UNCOUNTED)
    draws = moves.are(Kind.SHIP, Kind.USE) & ~moves.inward & ~unfilled
    draws |= (unclear & ~moves.inward) | (moves.are(Kind.SCRAP) & moves.outward)
    # A receipt is an output if its document uses stock, as a subcontractor's does.
    receipts = moves.are(Kind.RECEIVE) & (
        moves.flagged(Flag.NO_PURPOSE) | (moves.document.codes > 0)
    )
    makes = (unclear & no_amount) | ((moves.are(Kind.MAKE) | receipts) & ~moves.outward)
    would_draw = np.where(np.isin(numbers, moves.row[draws]), Flag.WOULD_DRAW, 0)
    would_make = np.where(np.isin(numbers, moves.row[makes]), Flag.WOULD_MAKE, 0)
    return np.asarray(would_draw | would_make)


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
