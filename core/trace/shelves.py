"""One product's stock at one place, and how each policy picks from it.

A parcel is one arrival of a lot. Its number is its place in the queue, by FIFO or by FEFO.
"""

from bisect import bisect_left, insort
from heapq import heappop, heappush

from core.ledger.movements import Amount

Pieces = list[tuple[int, Amount]]
"""Parcels, each with the amount that is taken from it."""
_PAIRS_TRIED = 16
"""How many of the largest parcels are tried in a pair. It bounds the search for a plan."""


class Shelf:
    """Picks in the order of the queue. `last_days` has each parcel's expiry."""

    def __init__(self, last_days: list[int]) -> None:
        self.left: dict[int, Amount] = {}
        self._last_days, self._queue = last_days, list[int]()

    def put(self, parcel: int, amount: Amount) -> None:
        before = self.left.get(parcel, 0)
        self.left[parcel] = before + amount
        if not before:
            heappush(self._queue, parcel)

    def remove(self, parcel: int, amount: Amount) -> Amount:
        """As much of the amount as the parcel has, which is returned."""
        if removed := min(amount, self.left.get(parcel, 0)):
            self._resize(parcel, self.left[parcel] - removed)
        return removed

    def _resize(self, parcel: int, amount: Amount) -> None:
        self.left[parcel] = amount

    def take(self, need: Amount, day: int) -> Pieces:
        queue, left = self._queue, self.left
        taken: Pieces = []
        while queue and need:
            parcel = queue[0]
            there = left[parcel]
            if not there or self._last_days[parcel] < day:
                heappop(queue)
                continue
            amount = need if need < there else there
            left[parcel], need = there - amount, need - amount
            taken.append((parcel, amount))
        return taken

    def expired_on(self, day: int) -> Amount:
        return sum(left for parcel, left in self.left.items() if self._last_days[parcel] < day)


class FewestShelf(Shelf):
    """Picks the smallest parcel that covers the need; if none does, the largest, and so on.

    Where two would do, it takes the pair that leaves the least over, and so spares large parcels.
    A parcel is taken before all others from its `due_days` on.
    """

    def __init__(self, last_days: list[int], due_days: list[int] | None) -> None:
        super().__init__(last_days)
        self._due_days = due_days
        self._by_size: list[tuple[Amount, int]] = []
        """What is left of each parcel, and its number, sorted."""
        self._by_age: list[tuple[int, int]] = []
        """A heap of each parcel's due day and its number."""

    def put(self, parcel: int, amount: Amount) -> None:
        before = self.left.get(parcel, 0)
        self._resize(parcel, before + amount)
        if not before and self._due_days:
            heappush(self._by_age, (self._due_days[parcel], parcel))

    def take(self, need: Amount, day: int) -> Pieces:
        by_size = self._by_size
        taken: Pieces = []
        while need and self._by_age and self._by_age[0][0] <= day:
            _, parcel = self._by_age[0]
            if self._last_days[parcel] >= day and (amount := self.remove(parcel, need)):
                need -= amount
                taken.append((parcel, amount))
            else:
                heappop(self._by_age)
        while need and by_size:
            largest, _ = by_size[-1]
            place = bisect_left(by_size, (min(need, largest), 0))
            if largest < need:
                place = self._larger_of_pair(need, day, place)
            there, parcel = by_size.pop(place)
            if self._last_days[parcel] >= day:
                amount = min(need, there)
                need, self.left[parcel] = need - amount, there - amount
                taken.append((parcel, amount))
                if there > amount:
                    insort(by_size, (there - amount, parcel))
        return taken

    def _larger_of_pair(self, need: Amount, day: int, largest: int) -> int:
        """The larger parcel's place by size in the best pair, or `largest` if no pair will do."""
        by_size, least_over, best = self._by_size, need, largest
        for place in range(len(by_size) - 1, max(0, len(by_size) - _PAIRS_TRIED), -1):
            there, _ = by_size[place]
            smaller = bisect_left(by_size, (need - there, 0), 0, place)
            if smaller == place:
                break
            rest, partner = by_size[smaller]
            if self._last_days[partner] >= day and there + rest - need <= least_over:
                least_over, best = there + rest - need, bisect_left(by_size, (there, 0))
        return best

    def _resize(self, parcel: int, amount: Amount) -> None:
        entry = self.left.get(parcel, 0), parcel
        place = bisect_left(self._by_size, entry)
        if self._by_size[place : place + 1] == [entry]:
            del self._by_size[place]
        self.left[parcel] = amount
        if amount:
            insort(self._by_size, (amount, parcel))
