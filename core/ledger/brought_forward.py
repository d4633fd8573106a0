"""An opening balance of stock that earlier rows already book is a count, and no new receipt."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, among, any_by, ranks, sum_by
from core.ledger.comparing import grouped, noting
from core.ledger.movements import Flag, Kind, Movements
from core.ledger.reading import Ledger
from core.rules import Rule
from core.tables.dates import DAY, are_dated


def with_openings_as_counts(ledger: Ledger) -> Ledger:
    """As where the exports of several months each begin with what was left."""
    moves = ledger.moves
    opens = moves.flagged(Flag.OPENING)
    if not opens.any():
        return ledger
    rows, stock, turn = _in_turn(moves, opens)
    amounts, is_opening = moves.amount[rows], opens[rows]

    # A period is one stock's opening balance with the rows up to its next.
    is_new_stock = np.diff(stock, prepend=-1) != 0
    begins = is_new_stock | (is_opening & (np.diff(turn, prepend=-1) != 0))
    period, firsts = np.cumsum(begins) - 1, np.flatnonzero(begins)
    left = sum_by(period, amounts, len(firsts))
    stated = sum_by(period[is_opening], amounts[is_opening], len(firsts))
    later = np.flatnonzero(~is_new_stock[firsts])

    restating = any_by(rows[is_opening & ~is_new_stock[firsts][period]], len(moves))
    amount = np.where(restating, 0, moves.amount)
    amount[rows[firsts[later]]] = stated[later] - left[later - 1]
    differs = restating & np.asarray(amount != 0, bool)
    kind = np.where(differs, Kind.SCRAP, moves.kind)
    moves = replace(moves, kind=kind, amount=amount).flagging(differs, Flag.COUNT)
    return noting(replace(ledger, moves=moves), restating, Rule.BROUGHT_FORWARD)


def _in_turn(moves: Movements, opens: Mask) -> tuple[Ints, Ints, Ints]:
    """The ledgers' rows by stock and then by day, openings first; each one's stock and day."""
    product = moves.product.codes
    lot, place = (
        np.where(among(product, opens & (codes == 0)), 0, codes)  # a blank stands for them all
        for codes in (moves.lot.codes, moves.place.codes)
    )
    stock = grouped(product, lot, place)
    turn = ranks(np.where(are_dated(moves.moment), moves.moment // DAY * DAY, moves.moment))
    rows = np.flatnonzero(moves.flagged(Flag.FROM_LEDGER) & among(stock, opens))
    rows = rows[np.lexsort((~opens[rows], turn[rows], stock[rows]))]
    return rows, stock[rows], turn[rows]
