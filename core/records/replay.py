"""Replay orders against receipts, each product on its own."""

from dataclasses import dataclass
from heapq import heappop, heappush

import numpy as np

from core.arrays import Ints
from core.ledger.source import Progress
from core.tables.dates import DAY, NEVER
from core.tables.quantities import Steps

_ORDERS_PER_REPORT = 1 << 14


@dataclass(frozen=True, eq=False)
class Receipts:
    """Arrivals are 0 where unknown, and expiries NEVER where there is none."""

    products: Ints
    steps: Steps
    arrivals: Ints
    expiries: Ints

    def priority(self, policy: str) -> list[Ints]:
        """Sort keys, the weakest first; file order breaks any tie."""
        by_expiry = [self.expiries // DAY] if policy == "fefo" else []
        return [self.arrivals, *by_expiry, self.products]


@dataclass(frozen=True, eq=False)
class Pieces:
    """Which order took how much of which receipt or lot."""

    orders: Ints
    lots: Ints
    steps: Steps


def allocate(
    products: Ints,
    moments: Ints | None,
    steps: Steps,
    receipts: Receipts,
    policy: str,
    progress: Progress,
) -> Pieces:
    """Orders come in time order. A shortage is left short; undated orders see all the stock."""
    # A receipt goes by its place in the queue from here on, so that a heap of places is the shelf.
    queue = np.lexsort(receipts.priority(policy))
    left = receipts.steps[queue].tolist()
    last_day = (receipts.expiries[queue] // DAY).tolist()
    arriving = np.lexsort((receipts.arrivals[queue], receipts.products[queue]))
    first_day = (receipts.arrivals[queue][arriving] // DAY).tolist()
    bounds = np.searchsorted(receipts.products[queue], np.arange(products.max() + 2)).tolist()
    places = arriving.tolist()
    if moments is None:
        moments = np.zeros(len(products), np.int64)
        first_day, last_day = [0] * len(left), [NEVER] * len(left)

    parts = []
    shelf: list[int] = []
    current, coming, end = -1, 0, 0
    sequence = products.argsort(kind="stable")
    for start in range(0, len(sequence), _ORDERS_PER_REPORT):
        progress("Filling orders", start / len(sequence))
        chunk = sequence[start : start + _ORDERS_PER_REPORT]
        columns = (chunk, products[chunk], moments[chunk] // DAY, steps[chunk])
        taken: list[int] = []
        for order, product, day, need in zip(*(c.tolist() for c in columns), strict=True):
            if product != current:
                current, coming, end, shelf = product, bounds[product], bounds[product + 1], []
            while coming < end and first_day[coming] <= day:
                heappush(shelf, places[coming])
                coming += 1
            while need and shelf:
                place = shelf[0]
                if last_day[place] < day:
                    heappop(shelf)
                elif left[place] > need:
                    left[place] -= need
                    taken += (order, place, need)
                    break
                else:
                    need -= left[place]
                    taken += (order, heappop(shelf), left[place])
        parts.append(np.array(taken, steps.dtype).reshape(-1, 3))
    orders, taken_places, units = np.concatenate(parts).T
    return Pieces(orders.astype(np.int64), queue[taken_places.astype(np.int64)], units)


def tied_receipts(receipts: Receipts, lots: Ints, policy: str) -> np.ndarray:
    """Receipts that only file order sets before or after one of another lot."""
    keys = receipts.priority(policy)
    queue = np.lexsort(keys)
    same = np.all([np.diff(key[queue]) == 0 for key in keys], axis=0) & (np.diff(lots[queue]) != 0)
    tied = np.zeros(len(queue), bool)
    tied[queue[:-1][same]] = tied[queue[1:][same]] = True
    return tied
