"""Rows that were set aside and may have moved stock all the same, as movements of nothing."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask
from core.errors import InputError
from core.ledger.codes import with_one_lot_a_row
from core.ledger.ends import unknown_places
from core.ledger.layout import Layout
from core.ledger.lines import Lines, quantities_of
from core.ledger.meanings import type_meaning
from core.ledger.movements import Flag, Kind, Movements, either, only_where
from core.ledger.shapes import movements_of
from core.ledger.source import Source
from core.tables.table import Table


def idle_movements(table: Table, layout: Layout, source: Source) -> Movements | None:
    """They keep the order and the production that a recall would call possible.

    A fault in such a row stops nothing. At worst, its mention of a lot is a doubt and no more.
    """
    table = table.take(~_is_mere_text(table, source.kinds))
    if not len(table):
        return None
    source = replace(source, kinds={**source.kinds, **_worst_meanings(table, source.kinds)})
    for readable in (table.without("expiry"), table.without("expiry", "date", "time")):
        with suppress(InputError):
            moves, _ = movements_of(Lines(readable, table.row_numbers, None), layout, source)
            counted = _with_quantities(readable, layout, source) or moves
            typed = with_one_lot_a_row(moves)
            idle = as_idle(typed)
            return replace(idle, flags=idle.flags | _directions(typed, counted))
    return None


def _is_mere_text(table: Table, kinds: Mapping[str, str]) -> Mask:
    """Such as a subtotal: it names no product and no lot, and no movement that is known."""
    unknown = _worst_meanings(table, kinds)
    roles = ["kind"] if "kind" in table else ["from", "to"]
    is_unknown = np.any([table.text(role).where(unknown.__contains__) for role in roles], axis=0)
    return np.asarray(is_unknown & table.text("product").equals("") & table.text("lot").equals(""))


def _worst_meanings(table: Table, kinds: Mapping[str, str]) -> dict[str, str]:
    """Nobody is asked about a type or a place that only such rows have, so it may mean a sale.

    A named place is taken for a transfer's end, since the other rows tell whether it is ours.
    """
    if "kind" in table:
        types = table.text("kind").compact().values
        return {each: "ship" for each in types if not type_meaning(each, kinds)}
    if "from" in table and "to" in table:
        return {each: "transfer" if each else "ship" for each in unknown_places(table, kinds)}
    return {}


def _with_quantities(table: Table, layout: Layout, source: Source) -> Movements | None:
    with suppress(InputError):
        if quantities := quantities_of(table, source):
            return movements_of(Lines(table, table.row_numbers, quantities), layout, source)[0]
    return None


def _directions(typed: Movements, counted: Movements) -> Ints:
    """What each row would have done, read by its type alone and then with its amount.

    So few rows do not show which sign the file gives to what leaves, so a type outweighs a sign.
    """

    def among(rows: Mask) -> Mask:
        return np.isin(typed.row, counted.row[rows])

    draws = typed.are(Kind.SHIP, Kind.USE) | among(_takes_stock(counted))
    flags = np.zeros(len(typed), np.int64)
    flags[draws & ~among(_is_true_zero(counted))] |= Flag.WOULD_DRAW
    flags[typed.are(Kind.MAKE) | among(_may_be_output(counted))] |= Flag.WOULD_MAKE
    flags[among(counted.are(Kind.TRANSFER))] |= Flag.WOULD_MOVE
    return flags


def _is_unclear(moves: Movements) -> Mask:
    """Without the rest of its document, a row of no stated purpose only looks like a transfer."""
    return moves.are(Kind.TRANSFER) & moves.flagged(Flag.NO_PURPOSE)


def _takes_stock(moves: Movements) -> Mask:
    return (moves.are(Kind.SHIP, Kind.USE, Kind.SCRAP) | _is_unclear(moves)) & ~moves.inward


def _is_true_zero(moves: Movements) -> Mask:
    """An order line that was not filled, or an adjustment with no lot that changes only value.

    A ledger has no cause to book any other zero.
    """
    is_zero = ~moves.inward & ~moves.outward & ~moves.flagged(Flag.UNCOUNTED)
    revalues = moves.are(Kind.SCRAP) & (moves.lot.codes == 0)
    return np.asarray(is_zero & (~moves.flagged(Flag.FROM_LEDGER) | revalues))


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
