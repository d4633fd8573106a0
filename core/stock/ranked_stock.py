"""Stock of which only the rank in the queue matters, for the replays that bound all readings."""

from collections import defaultdict
from heapq import heappop, heappush
from typing import NamedTuple

from core.tables.dates import NEVER

NO_RANK = 1 << 60
"""After all ranks."""


class Ranked(NamedTuple):
    """One kind of stock. They are drawn in the order in which they sort."""

    rank: int
    tie_break: int
    last_day: int
    lot: int

    @classmethod
    def of_any_lot(cls, rank: int) -> "Ranked":
        return cls(rank, tie_break=NEVER, last_day=NEVER, lot=-1)


Taken = dict[Ranked, int]
"""Amounts, in the order in which they were drawn."""


class RankedStock:
    """One product's stock at one place."""

    def __init__(self) -> None:
        self._left: dict[Ranked, int] = {}
        self._queue: list[Ranked] = []
        self._queue_of_lot: dict[int, list[Ranked]] = defaultdict(list)

    def put(self, stock: Ranked, amount: int) -> None:
        if stock not in self._left:
            heappush(self._queue, stock)
            heappush(self._queue_of_lot[stock.lot], stock)
        self._left[stock] = self._left.get(stock, 0) + amount

    def take(self, need: int, day: int) -> Taken:
        """From the front, where it drops whatever is past its last day."""
        return self._take_from(self._queue, need, day)

    def remove(self, lot: int, amount: int) -> None:
        """A row that names its lot may take it on any day."""
        self._take_from(self._queue_of_lot[lot], amount, day=0)

    def _take_from(self, queue: list[Ranked], need: int, day: int) -> Taken:
        taken = {}
        while need and queue:
            stock = queue[0]
            left = self._left.pop(stock, 0)
            if left and stock.last_day >= day:
                taken[stock] = part = min(need, left)
                need -= part
                if left > part:
                    self._left[stock] = left - part
                    break
            heappop(queue)
        return taken
