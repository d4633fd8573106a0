"""What one customer was sent of one product, kept so as to say at once what a return may be of."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from core.stock.ranked_stock import NO_RANK


class Origin(NamedTuple):
    """The oldest rank that some goods could be of, and the spots that they could be from."""

    rank: int
    spots: frozenset[int]

    def joined(self, other: "Origin") -> "Origin":
        return Origin(min(self.rank, other.rank), self.spots | other.spots)


_NOWHERE = Origin(NO_RANK, frozenset())


class Purchases:
    """Purchases that tie in time could have come in any order, so they count as one visit."""

    def __init__(self) -> None:
        self._turn: int | None = None
        self._of_visit = _NOWHERE
        self._of_order: dict[int, Origin] = {}
        self._returned = 0
        self._sure = 0
        self._sure_before: list[int] = []
        """By visit, how much was surely sent before it."""
        self._last_visit_at: dict[int, int] = {}
        """By spot."""
        # The visits that drew an older rank than all later ones, and those ranks. Both rise.
        self._low_visits: list[int] = []
        self._low_ranks: list[int] = []

    def add(self, turn: int, order: int, spot: int, rank: int, sure: int) -> None:
        """`rank` is the oldest that it could have drawn, and `sure` what it got in any reading."""
        if turn != self._turn:
            self._turn, self._of_visit = turn, _NOWHERE
            self._sure_before.append(self._sure)
        visit = len(self._sure_before) - 1
        self._sure += sure
        self._of_visit = self._of_visit.joined(Origin(rank, frozenset([spot])))
        self._of_order[order] = self._of_order.get(order, _NOWHERE).joined(self._of_visit)
        self._last_visit_at[spot] = visit
        while self._low_ranks and self._low_ranks[-1] >= rank:
            self._low_ranks.pop()
            self._low_visits.pop()
        self._low_ranks.append(rank)
        self._low_visits.append(visit)

    def take_back(self, turn: int, order: int, amount: int) -> Origin:
        """It may be of the order that it names, or of the latest visits that cover all returns."""
        self._returned += amount
        if self._turn is None:
            return _NOWHERE
        # A visit that ties with the return may have come after it, and so covers nothing.
        sent = self._sure_before[-1] if turn == self._turn else self._sure
        since = max(bisect_right(self._sure_before, sent - self._returned) - 1, 0)
        latest = Origin(
            self._low_ranks[bisect_left(self._low_visits, since)],
            frozenset(spot for spot, visit in self._last_visit_at.items() if visit >= since),
        )
        return latest.joined(self._of_order.get(order, _NOWHERE))
