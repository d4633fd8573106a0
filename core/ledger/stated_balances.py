"""An opening or closing balance of stock that earlier rows book is a count, and no new receipt."""

from dataclasses import replace

import numpy as np

from core.arrays import Mask, Steps, among, any_by, pair_keys, ranks, run_starts, sum_by
from core.ledger.comparing import grouped, noting
from core.ledger.movements import Flag, Kind, Movements
from core.ledger.reading import Ledger
from core.rules import Rule
from core.tables.dates import DAY, are_dated


class _Stocks:
    """The ledgers' rows, by stock and then by turn. A day's opening is first, and its closing last.

    A stock is one lot at one place. A balance that leaves either blank stands for them all.
    """

    def __init__(self, moves: Movements, balances: Mask) -> None:
        product = moves.product.codes
        lot, place = (
            np.where(among(product, balances & (codes == 0)), 0, codes)
            for codes in (moves.lot.codes, moves.place.codes)
        )
        days = ranks(np.where(are_dated(moves.moment), moves.moment // DAY * DAY, moves.moment))
        turn = 3 * days + 1 + moves.flagged(Flag.CLOSING) - moves.flagged(Flag.OPENING)
        shelf, stock = grouped(product, place), grouped(product, place, lot)
        rows = np.flatnonzero(moves.flagged(Flag.FROM_LEDGER) & among(shelf, balances))
        self.rows = rows[np.lexsort((turn[rows], stock[rows]))]
        self.shelf, self.turn = shelf[self.rows], turn[self.rows]
        self.is_balance = balances[self.rows]
        self.is_first = run_starts(stock[self.rows])

    def counted(self, amounts: Steps) -> tuple[Steps, Mask]:
        """With differences in place of the balances that follow other rows, and which those are."""
        # A period is one balance of a stock with the rows up to its next.
        begins = self.is_first | (self.is_balance & run_starts(self.turn))
        period, firsts = np.cumsum(begins) - 1, np.flatnonzero(begins)
        left = sum_by(period, amounts, len(firsts))
        stated = sum_by(period[self.is_balance], amounts[self.is_balance], len(firsts))
        later = np.flatnonzero(~self.is_first[firsts])
        are_counts = self.is_balance & ~self.is_first[firsts][period]
        amounts = np.where(are_counts, 0, amounts)
        amounts[firsts[later]] = stated[later] - left[later - 1]
        return amounts, are_counts

    def left_out(self, amounts: Steps, counts: Mask) -> Mask:
        """The rows that leave some stock, which the next count of its shelf does not have."""
        running, stock = np.cumsum(amounts), np.cumsum(self.is_first) - 1
        left = running - (running - amounts)[self.is_first][stock]
        last_count = np.full(self.shelf.max() + 1, -1)
        np.maximum.at(last_count, self.shelf[counts], self.turn[counts])
        # A count comes between two rows if they have different numbers of counts up to them.
        when = pair_keys(self.shelf, self.turn)
        times = np.unique(when[counts])
        passed, before = (np.searchsorted(times, when, side) for side in ("right", "left"))
        is_last = np.roll(self.is_first, -1)
        is_missed = np.where(
            is_last, self.turn < last_count[self.shelf], passed < np.roll(before, -1)
        )
        return np.asarray(is_missed & (left != 0), bool)


def with_balances_as_counts(ledger: Ledger) -> Ledger:
    """As where the exports of several months each begin with what was left."""
    moves = ledger.moves
    balances = moves.flagged(Flag.OPENING | Flag.CLOSING)
    if not balances.any():
        return ledger
    stocks, amount = _Stocks(moves, balances), moves.amount.copy()
    rows = stocks.rows
    amount[rows], are_counts = stocks.counted(moves.amount[rows])
    left_out = stocks.left_out(amount[rows], are_counts & are_dated(moves.moment[rows]))

    counts = any_by(rows[are_counts], len(moves))
    differs = counts & np.asarray(amount != 0, bool)
    moves = replace(moves, kind=np.where(differs, Kind.SCRAP, moves.kind), amount=amount)
    moves = moves.flagging(differs, Flag.COUNT)
    moves = moves.flagging(any_by(rows[left_out], len(moves)), Flag.NOT_CARRIED_OVER)
    return noting(replace(ledger, moves=moves), counts, Rule.BALANCE_AS_COUNT)
