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
            idle = as_idle(with_one_lot_a_row(moves))
            would_draw = np.isin(idle.row, _rows_that_would_draw(readable, moves, layout, source))
            return replace(idle, flags=idle.flags | np.where(would_draw, Flag.WOULD_DRAW, 0))
    return None


def _rows_that_would_draw(
    table: Table, uncounted: Movements, layout: Layout, source: Source
) -> Ints:
    """Their numbers. Where the quantities cannot be read, the types alone must tell."""
    with suppress(InputError):
        if quantities := quantities_of(table, source):
            moves, _ = movements_of(Lines(table, table.row_numbers, quantities), layout, source)
            return moves.row[moves.are(Kind.SHIP, Kind.USE, Kind.SCRAP) & moves.outward]
    return uncounted.row[uncounted.are(Kind.SHIP, Kind.USE)]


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
