"""Which lots an inferred row could have drawn, under any fair reading of the files.

Those are: another order of tied rows, a hold that began later, a return that was not restocked.
Parcels that tie share a rank. Two more replays bound all readings: in the `early` one, the stock
ahead of any rank runs out as soon as it could, and in the `late` one as late as it could. A row
can draw only on ranks from the first left in the late one to the last reached in the early one.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, any_by, stable_order
from core.ledger.movements import Kind
from core.stock.journal import Journal, run_keys
from core.stock.parcels import Parcels
from core.stock.purchases import Purchases
from core.stock.ranked_stock import NO_RANK, Ranked, RankedStock, Taken
from core.stock.ties import tie_keys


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
    """Rows of one `turn` tie."""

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


class _Span(NamedTuple):
    first: int
    last: int

    def joined(self, other: "_Span") -> "_Span":
        return _Span(min(self.first, other.first), max(self.last, other.last))


_NO_SPAN = _Span(NO_RANK, -1)


class _Range(NamedTuple):
    row: int
    span: _Span
    tied: bool


class _Draw(NamedTuple):
    """It `is_met` if there was enough in every reading."""

    span: _Span
    is_met: bool
    early: Taken
    late: Taken


def draw_ranges(journal: Journal, parcels: Parcels, rows: Ints, policy: str) -> DrawRanges:
    """`rows` are all those of one product."""
    own = np.flatnonzero(any_by(rows, len(journal.moves))[parcels.rows])
    ranks = _ranks(journal, parcels, own, policy)
    rank_of_parcel = dict(zip(own.tolist(), ranks.tolist(), strict=True))
    found = list(_TwoReplays(parcels, rank_of_parcel, _in_turns(journal, parcels, rows)).run())
    return DrawRanges(
        rows=np.array([each.row for each in found], np.int64),
        first=np.array([each.span.first for each in found], np.int64),
        last=np.array([each.span.last for each in found], np.int64),
        tied=np.array([each.tied for each in found], bool),
        parcels=own,
        ranks=ranks,
    )


def _ranks(journal: Journal, parcels: Parcels, own: Ints, policy: str) -> Ints:
    keys = [tie_keys(journal.moves.moment[parcels.rows[own]])]
    if policy != "fifo":
        keys.insert(0, parcels.last_days[own])
    return np.unique(np.stack(keys, 1), axis=0, return_inverse=True)[1].ravel()


def _in_turns(journal: Journal, parcels: Parcels, rows: Ints) -> list[_Row]:
    moves = journal.moves.take(rows)
    # New stock serves from the start of its day, so it makes no other row tie.
    arrives, moments = journal.arrivals[rows], moves.moment.copy()
    moments[~arrives] = tie_keys(moments[~arrives])
    columns = {
        "row": rows,
        "turn": run_keys(moves, moments),
        "kind": moves.kind,
        "amount": moves.amount,
        "day": journal.days[rows],
        "spot": parcels.spot[rows],
        "parcel": parcels.of_row[rows],
        "infers": journal.to_infer[rows],
        "customer": moves.party.codes,
        "order": moves.order.codes,
    }
    moves_the_queue = columns["infers"] | moves.are(Kind.RETURN) | (columns["parcel"] >= 0)
    order = stable_order(columns["turn"])
    order = order[moves_the_queue[order]]
    return list(map(_Row, *(columns[name][order].tolist() for name in _Row._fields)))


class _Spot:
    """One place's stock in both replays, the `highest` rank put there, and the last `reached`."""

    def __init__(self) -> None:
        self.early, self.late = RankedStock(), RankedStock()
        self.highest = self.reached = -1

    def put_late(self, stock: Ranked, amount: int) -> None:
        self.late.put(stock, amount)
        self.highest = max(self.highest, stock.rank)

    def draw(self, need: int, day: int) -> _Draw:
        early, late = self.early.take(need, day), self.late.take(need, day)
        is_met = sum(early.values()) == need
        first = min(late).rank if late else NO_RANK
        last = max(early).rank if is_met else NO_RANK
        self.reached = max(self.reached, min(last, self.highest))
        return _Draw(_Span(first, last), is_met, early, late)

    def within_stock(self, span: _Span) -> _Span:
        return _Span(span.first, min(span.last, self.highest))


class _TwoReplays:
    def __init__(self, parcels: Parcels, ranks: dict[int, int], rows: list[_Row]) -> None:
        self._parcels, self._ranks, self._rows = parcels, ranks, rows
        self._shared = {rank for rank, count in Counter(ranks.values()).items() if count > 1}
        self._spots: dict[int, _Spot] = defaultdict(_Spot)
        self._purchases: dict[int, Purchases] = defaultdict(Purchases)
        self._returning = {row.customer for row in rows if row.kind == Kind.RETURN}
        # In the early replay, what is later taken from a named lot is set aside from the start.
        self._owed: Counter[tuple[int, int]] = Counter()
        for row in rows:
            if row.parcel >= 0 and row.amount < 0:
                self._owed[row.spot, parcels.lots.item(row.parcel)] -= row.amount
        # Of the transfers since all that was sent had last arrived.
        self._loads: list[_Draw] = []
        self._sent, self._under_way = _NO_SPAN, 0

    def run(self) -> Iterator[_Range]:
        moved_in_turn: dict[int, _Span] = {}
        for turn, members in groupby(self._rows, lambda row: row.turn):
            rows = list(members)
            for row in rows:
                if row.parcel >= 0 and row.kind != Kind.RETURN:
                    self._add_or_remove(row)
            if legs := [row for row in rows if row.infers and row.kind == Kind.TRANSFER]:
                moved_in_turn[turn] = self._transfer(legs)
            else:
                # Transfers run in the turn before, but one at the same time may have come after.
                yield from self._give_out(rows, moved_in_turn.get(turn - 1, _NO_SPAN))

    def _give_out(self, rows: list[_Row], moved: _Span) -> Iterator[_Range]:
        drawing = [row for row in rows if row.infers and row.amount < 0]
        draws = self._draw(drawing)
        for row in drawing:
            if row.customer in self._returning:
                draw = draws[row.spot]
                sure = -row.amount if draw.is_met else 0
                purchases = self._purchases[row.customer]
                purchases.add(row.turn, row.order, row.spot, draw.span.first, sure)
        returned = self._restock_all([row for row in rows if row.kind == Kind.RETURN])
        for row in drawing:
            own = self._spots[row.spot].within_stock(draws[row.spot].span)
            span = own.joined(returned).joined(moved)
            tied = len(rows) > 1 or span.first in self._shared or span.last in self._shared
            yield _Range(row.row, span, tied)

    def _draw(self, rows: list[_Row]) -> dict[int, _Draw]:
        """By spot. Rows that tie draw as one, since any of them may have been first or last."""
        needs: dict[int, int] = defaultdict(int)
        for row in rows:
            needs[row.spot] -= row.amount
        return {spot: self._spots[spot].draw(need, rows[0].day) for spot, need in needs.items()}

    def _add_or_remove(self, row: _Row) -> None:
        spot, rank = self._spots[row.spot], self._ranks[row.parcel]
        lot = self._parcels.lots.item(row.parcel)
        if row.amount <= 0:
            may_be_gone = rank in self._shared and spot.reached >= rank
            if not may_be_gone:
                spot.late.remove(lot, -row.amount)
            return
        # Within a rank, stock lasts longest if what expires first is drawn first.
        last_day = self._parcels.last_days.item(row.parcel)
        spot.put_late(Ranked(rank, last_day, last_day, lot), row.amount)
        set_aside = min(row.amount, self._owed[row.spot, lot])
        self._owed[row.spot, lot] -= set_aside
        if not self._parcels.held[row.parcel]:
            spot.early.put(Ranked(rank, -last_day, last_day, lot), row.amount - set_aside)

    def _transfer(self, legs: list[_Row]) -> _Span:
        """Gives the ranks that may be under way."""
        for spot, draw in self._draw([row for row in legs if row.amount < 0]).items():
            self._loads.append(draw)
            self._sent = self._sent.joined(self._spots[spot].within_stock(draw.span))
        sent, change = self._sent, sum(row.amount for row in legs)
        is_lone = len(legs) == 2 and len(self._loads) == 1 and change == 0
        for row in legs:
            if row.amount > 0:
                self._arrive(row, self._loads[0] if is_lone else None)
        self._under_way -= change
        if self._under_way <= 0:
            self._loads, self._sent = [], _NO_SPAN
        return sent

    def _arrive(self, row: _Row, load: _Draw | None) -> None:
        """Only a lone transfer's load is known. Of others, late has the oldest rank; early none."""
        spot = self._spots[row.spot]
        if load:
            for stock, amount in load.late.items():
                spot.put_late(stock, amount)
            for stock, amount in load.early.items():
                spot.early.put(stock, amount)
        elif self._sent.first < NO_RANK:
            spot.put_late(Ranked.of_any_lot(self._sent.first), row.amount)
        spot.highest = max(spot.highest, self._sent.last)

    def _restock_all(self, returns: list[_Row]) -> _Span:
        """Gives the ranks that a draw of the same turn could have had of these returns."""
        oldest = min(map(self._restock, returns), default=NO_RANK)
        if oldest == NO_RANK:
            return _NO_SPAN
        return _Span(oldest, max(spot.reached for spot in self._spots.values()))

    def _restock(self, row: _Row) -> int:
        """Late, a return goes to the oldest rank that it could be of. Gives that rank."""
        origin = self._purchases[row.customer].take_back(row.turn, row.order, row.amount)
        oldest = self._ranks[row.parcel] if row.parcel >= 0 else origin.rank
        if oldest < NO_RANK:
            spots = [self._spots[spot] for spot in {row.spot, *origin.spots}]
            highest = max(spot.highest for spot in spots)
            for spot in spots:
                spot.put_late(Ranked.of_any_lot(oldest), row.amount)
                spot.highest = max(spot.highest, highest)
        return oldest
