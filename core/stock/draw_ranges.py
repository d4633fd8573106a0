"""Which lots an inferred row could have drawn, under any fair reading of the files.

Those are: another order of tied rows, a hold that began later, a return that was not restocked.
Parcels that tie share a rank. Two more replays bound all readings: in the `early` one, the stock
ahead of any rank runs out as soon as it could, and in the `late` one as late as it could. A row
can draw only on ranks from the first left in the late one to the last reached in the early one.
"""

from bisect import insort
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, any_by, stable_order
from core.ledger.movements import Kind
from core.stock.journal import Journal, run_keys
from core.stock.parcels import Parcels
from core.tables.dates import DAY, EARLIEST, MIDNIGHT, NEVER

_NONE = 1 << 60
_Entry = list[int]
"""A rank, what breaks its ties, the last day, the lot and the amount."""


@dataclass(frozen=True, eq=False)
class DrawRanges:
    """For one product: its inferred `rows`, each one's `first` and `last` rank, and if it ties.

    `ranks` are those of the product's `parcels`.
    """

    rows: Ints
    first: Ints
    last: Ints
    tied: Mask
    parcels: Ints
    ranks: Ints


class _Row(NamedTuple):
    row: int
    turn: int
    kind: int
    amount: int
    day: int
    spot: int
    parcel: int
    infers: bool
    customer: int
    order: int


def _tie_keys(moments: Ints) -> Ints:
    """A row with no time of day ties with all rows of its day."""
    untimed = (
        np.isin(moments // DAY, moments[moments % DAY == MIDNIGHT] // DAY)
        & (moments >= EARLIEST)
        & (moments < NEVER)
    )
    return np.where(untimed, moments // DAY * DAY + MIDNIGHT, moments)


def draw_ranges(journal: Journal, parcels: Parcels, rows: Ints, policy: str) -> DrawRanges:
    """`rows` are all those of one product."""
    moves = journal.moves.take(rows)
    own = np.flatnonzero(any_by(rows, len(journal.moves))[parcels.rows])
    keys = [
        _tie_keys(journal.moves.moment[parcels.rows[own]]),
        parcels.last_days[own] * (policy != "fifo"),
    ]
    ranks = np.unique(np.stack(keys[::-1], 1), axis=0, return_inverse=True)[1].ravel()
    arrives, ties = journal.arrivals[rows], moves.moment.copy()
    ties[~arrives] = _tie_keys(ties[~arrives])
    turns = run_keys(moves, ties)
    columns = (
        rows,
        turns,
        moves.kind,
        moves.amount,
        journal.days[rows],
        parcels.spot[rows],
        parcels.of_row[rows],
        journal.to_infer[rows],
        moves.party.codes,
        moves.order.codes,
    )
    order = stable_order(turns)
    order = order[
        (journal.to_infer[rows] | moves.are(Kind.RETURN) | (parcels.of_row[rows] >= 0))[order]
    ]
    walk = _TwoReplays(
        parcels,
        dict(zip(own.tolist(), ranks.tolist(), strict=True)),
        list(map(_Row, *(column[order].tolist() for column in columns))),
    )
    found = np.array(walk.run(), np.int64).reshape(-1, 4)
    return DrawRanges(found[:, 0], found[:, 1], found[:, 2], found[:, 3] > 0, own, ranks)


def _take(stock: list[_Entry], need: int, day: int) -> list[_Entry]:
    taken = []
    while need and stock:
        entry = stock[0]
        if entry[2] >= day and (part := min(need, entry[4])):
            taken.append([*entry[:4], part])
            entry[4], need = entry[4] - part, need - part
        if entry[2] < day or not entry[4]:
            del stock[0]
    return taken


def _span(stock: list[_Entry], need: int, day: int) -> tuple[int, int]:
    """The first rank with stock, and the one at which the need is met; else _NONE."""
    first = _NONE
    for rank, _, last_day, _, amount in stock:
        if last_day >= day and amount:
            first, need = min(first, rank), need - amount
            if need <= 0:
                return first, rank
    return first, _NONE


class _TwoReplays:
    def __init__(self, parcels: Parcels, ranks: dict[int, int], rows: list[_Row]) -> None:
        self._parcels, self._ranks, self._rows = parcels, ranks, rows
        self._shared = {rank for rank, count in Counter(ranks.values()).items() if count > 1}
        self._early: dict[int, list[_Entry]] = defaultdict(list)
        self._late: dict[int, list[_Entry]] = defaultdict(list)
        self._highest: dict[int, int] = defaultdict(lambda: -1)
        self._reached: dict[int, int] = defaultdict(lambda: -1)
        # In the early replay, what is later taken from a named lot is set aside from the start.
        self._owed: Counter[tuple[int, int]] = Counter()
        for row in rows:
            if row.parcel >= 0 and row.amount < 0:
                self._owed[row.spot, parcels.lots.item(row.parcel)] -= row.amount
        self._bought: dict[int, list[tuple[int, int, int, int, int]]] = defaultdict(list)
        """By customer: the turn, the order, the spot, the first rank and the sure amount."""
        self._brought_back: Counter[int] = Counter()
        self._sent: list[tuple[int, int, list[_Entry]]] = []
        """Of transfers under way: the first and last rank, and the late replay's entries."""
        self._under_way, self._last_taken = 0, list[_Entry]()

    def run(self) -> list[tuple[int, int, int, bool]]:
        """For each row that draws: its number, its first and last rank, and whether it is tied."""
        found, moved = [], (-1, _NONE, -1)
        for turn, members in groupby(self._rows, lambda row: row.turn):
            group = list(members)
            for row in group:
                if row.parcel >= 0 and row.kind != Kind.RETURN:
                    self._named(row)
            drawing = [row for row in group if row.infers and row.amount < 0]
            if transfers := [row for row in group if row.infers and row.kind == Kind.TRANSFER]:
                moved = (turn, *self._transfer(transfers))
                continue
            spans = {
                spot: self._draw(spot, [row for row in drawing if row.spot == spot])
                for spot in {row.spot for row in drawing}
            }
            for row in drawing:
                first, last = spans[row.spot]
                sure = -row.amount * (last < _NONE)
                self._bought[row.customer].append((turn, row.order, row.spot, first, sure))
            back = [self._restock(row) for row in group if row.kind == Kind.RETURN]
            for row in drawing:
                first, last = spans[row.spot]
                first, last = min([first, *back]), min(last, self._highest[row.spot])
                if back and min(back) < _NONE:
                    last = max(last, *(self._reached[spot] for spot in self._reached))
                if moved[0] == turn - 1:  # a transfer at the same time may have come after it
                    first, last = min(first, moved[1]), max(last, moved[2])
                found.append(
                    (row.row, first, last, len(group) > 1 or bool({first, last} & self._shared))
                )
        return found

    def _entry(self, row: _Row, latest_first: bool, amount: int) -> _Entry:
        last_day = self._parcels.last_days.item(row.parcel)
        return [
            self._ranks[row.parcel],
            -last_day if latest_first else last_day,
            last_day,
            self._parcels.lots.item(row.parcel),
            amount,
        ]

    def _put_late(self, spot: int, entry: _Entry) -> None:
        insort(self._late[spot], entry)
        self._highest[spot] = max(self._highest[spot], entry[0])

    def _named(self, row: _Row) -> None:
        lot, rank, amount = self._parcels.lots.item(row.parcel), self._ranks[row.parcel], row.amount
        if amount > 0:
            self._put_late(row.spot, self._entry(row, False, amount))
            paid = min(amount, self._owed[row.spot, lot])
            self._owed[row.spot, lot] -= paid
            if amount > paid and not self._parcels.held[row.parcel]:
                insort(self._early[row.spot], self._entry(row, True, amount - paid))
        elif rank not in self._shared or self._reached[row.spot] < rank:  # else it may be gone
            for entry in self._late[row.spot]:
                if entry[3] == lot:
                    part = min(-amount, entry[4])
                    entry[4], amount = entry[4] - part, amount + part

    def _draw(self, spot: int, rows: list[_Row]) -> tuple[int, int]:
        need, day = -sum(row.amount for row in rows), rows[0].day
        first, last = _span(self._late[spot], need, day)[0], _span(self._early[spot], need, day)[1]
        self._reached[spot] = max(self._reached[spot], min(last, self._highest[spot]))
        _take(self._late[spot], need, day)
        self._last_taken = _take(self._early[spot], need, day)
        return first, last

    def _transfer(self, legs: list[_Row]) -> tuple[int, int]:
        """Late, each arrival is of the oldest rank sent; early, only a lone transfer's is known."""
        sending = [row for row in legs if row.amount < 0]
        for spot in {row.spot for row in sending}:
            late = [each[:] for each in self._late[spot]] if len(sending) == 1 else []
            first, last = self._draw(spot, [row for row in sending if row.spot == spot])
            self._sent.append(
                (
                    first,
                    min(last, self._highest[spot]),
                    _take(late, -sending[0].amount, sending[0].day),
                )
            )
        first, last = (
            min((each[0] for each in self._sent), default=_NONE),
            max((each[1] for each in self._sent), default=-1),
        )
        arriving = [row for row in legs if row.amount > 0]
        lone = (
            len(legs) == 2
            and len(self._sent) == len(arriving) == 1
            and not sum(row.amount for row in legs)
        )
        for row in arriving:
            for entry in (
                self._sent[0][2]
                if lone
                else [[first, NEVER, NEVER, -1, row.amount]] * (first < _NONE)
            ):
                self._put_late(row.spot, entry)
            for entry in self._last_taken if lone else ():
                insort(self._early[row.spot], entry)
            self._highest[row.spot] = max(self._highest[row.spot], last)
        self._under_way += -sum(row.amount for row in legs)
        if self._under_way <= 0:
            self._sent.clear()
        return first, last

    def _restock(self, row: _Row) -> int:
        """Late, a return goes to the oldest rank that it could be of. Gives that rank."""
        self._brought_back[row.customer] += row.amount
        oldest, spots, uncovered, turn = _NONE, {row.spot}, self._brought_back[row.customer], -1
        for bought_in, order, spot, first, sure in reversed(self._bought[row.customer]):
            if uncovered > 0 or bought_in == turn or order == row.order:
                oldest, turn = min(oldest, first), bought_in
                spots.add(spot)
                uncovered -= sure * (bought_in != row.turn)
        if row.parcel >= 0:
            oldest = self._ranks[row.parcel]
        if oldest < _NONE:
            highest = max(self._highest[spot] for spot in spots)
            for spot in spots:
                self._put_late(spot, [oldest, NEVER, NEVER, -1, row.amount])
                self._highest[spot] = max(self._highest[spot], highest)
        return oldest
