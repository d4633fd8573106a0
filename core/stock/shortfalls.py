"""Stock cannot be negative. Where the books say that it was, one of their rows is wrong."""

import numpy as np

from core.arrays import Ints, Mask, Steps, pair_keys, stable_order
from core.ledger.movements import Flag, Kind, Movements
from core.stock.journal import Journal
from core.stock.replay import Replay


def short_pieces(journal: Journal, replay: Replay, lots: Mask, by_place: bool) -> Ints:
    """Each ends a day on which one of these lots had given out more than it had.

    What a later count adds is no stock, since such a gain is often booked to let a draw through.
    """
    moves = journal.moves
    pieces = np.flatnonzero((replay.lots >= 0) & lots[replay.lots])
    pieces = pieces[stable_order(replay.rows[pieces])]
    groups = replay.lots[pieces]
    if by_place:
        groups = pair_keys(groups, moves.place.codes[replay.rows[pieces]])
    in_turn = stable_order(groups)
    pieces, groups = pieces[in_turn], groups[in_turn]

    rows = replay.rows[pieces]
    amounts = np.where(draws_with_no_share(moves)[rows], -1, replay.amounts[pieces])
    is_adjustment = (moves.kind[rows] == Kind.SCRAP) & ~journal.openings[rows]
    gains = np.maximum(running_totals(groups, np.where(is_adjustment, amounts, 0)), 0)
    # A draw with no date, as a link may be, could have been the last.
    late = np.where((journal.days[rows] == 0) & np.asarray(amounts < 0, bool), amounts, 0)
    is_last = np.diff(groups, append=-1) != 0
    held = running_totals(groups, amounts) - np.where(is_last, 0, running_totals(groups, late))
    is_short = np.asarray(held < gains, bool)
    ends_a_day = is_last | (np.diff(journal.days[rows], append=-1) != 0)
    return np.asarray(pieces[is_short & ends_a_day])


def draws_with_no_share(moves: Movements) -> Mask:
    """A cell that lists more lots than it has units says all the same that each gave some."""
    is_draw = moves.flagged(Flag.SHARED_CELL) & moves.are(Kind.SHIP, Kind.USE)
    return np.asarray(is_draw & ~moves.outward & ~moves.inward)


def running_totals(groups: Ints, amounts: Steps) -> Steps:
    """They begin anew with each group. The groups must be sorted."""
    running = amounts.cumsum()
    return np.asarray(running - (running - amounts)[np.searchsorted(groups, groups)])
