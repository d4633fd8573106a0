"""What is ordered: even orders, normally spread orders, or a history.

Each kind reduces to a mix of sizes in whole steps, so one formula serves all three.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Floats, Ints
from core.model import renewal

_MOST_EXACT_STEPS, _COARSE_STEPS = 100_000, 10_000


@dataclass(frozen=True, eq=False)
class Mix:
    """Ascending sizes, each with the expected number of such orders or batches.

    Deliveries of even orders also have `starts`: where each begins within its order.
    """

    sizes: Ints
    counts: Floats
    starts: Ints | int = 0

    @property
    def units(self) -> Floats:
        return self.sizes * self.counts

    @property
    def by_size(self) -> "Mix":
        """The size-weighted mix: an order counts once for each of its units."""
        return Mix(self.sizes, self.units, self.starts)

    @property
    def mean_size(self) -> float:
        return float(self.units.sum() / self.counts.sum())

    def in_deliveries(self, deliveries: int) -> "Mix":
        """Split each order into deliveries that differ by at most one step: 7 into 4 and 3."""
        if deliveries == 1:
            return self
        if len(self.sizes) <= 2:
            edges = delivery_starts(0, self.sizes[:, None], np.arange(deliveries + 1), deliveries)
            lengths, starts = np.diff(edges).ravel(), edges[:, :-1].ravel()
            kept = np.argsort(lengths)[np.count_nonzero(lengths == 0) :]
            return Mix(lengths[kept], np.repeat(self.counts, deliveries)[kept], starts[kept])
        smaller, larger_ones = np.divmod(self.sizes, deliveries)
        sizes, slot = np.unique(np.append(smaller, smaller + 1), return_inverse=True)
        each = np.append(deliveries - larger_ones, larger_ones)
        counts = np.bincount(slot, each * np.tile(self.counts, 2))
        real = sizes * counts > 0
        return Mix(sizes[real], counts[real])


def normal_mix(mean: float, spread: float, coarseness: int) -> Mix:
    """Normal sizes, rounded to multiples of `coarseness` steps, with the chance of each."""
    sizes, chances = renewal.size_chances(mean / coarseness, spread / coarseness)
    return Mix(sizes * coarseness, chances)


def delivery_starts(first: Ints | int, size: Ints, number: Ints, deliveries: int) -> Ints:
    """Where delivery `number`, from 0, begins in an order of `size` that begins at `first`."""
    return np.asarray(first - (-number * size) // deliveries)


def delivery_edges(edges: Ints, deliveries: int) -> Ints:
    """Add the edges between deliveries to `edges`, the cumulative units of orders from 0."""
    if deliveries == 1:
        return edges
    firsts, sizes = edges[:-1, None], np.diff(edges)[:, None]
    return np.unique(delivery_starts(firsts, sizes, np.arange(deliveries + 1), deliveries))


@dataclass(frozen=True)
class EvenOrders:
    size: int
    quantity: int

    @property
    def long_run(self) -> Mix:
        """Orders as they are placed, none cut short."""
        return Mix(np.array([self.size]), np.ones(1))

    @property
    def shipped(self) -> Mix:
        """Orders as they leave, with the last one cut short at the quantity."""
        whole, rest = divmod(self.quantity, self.size)
        sizes, counts = np.array([rest, self.size]), np.array([1.0, whole])
        real = sizes * counts > 0
        return Mix(sizes[real], counts[real])

    @property
    def order_count(self) -> int:
        return -(-self.quantity // self.size)

    @property
    def ends(self) -> Ints:
        """Units shipped once each order has left."""
        return np.minimum(np.arange(1, self.order_count + 1) * self.size, self.quantity)

    def draw_sizes(self, count: int, rng: "np.random.Generator") -> Ints:
        return np.full(count, self.size)


@dataclass(frozen=True)
class NormalOrders:
    """Normal sizes, rounded to whole steps; a size under 1 is drawn again."""

    size: float
    spread: float
    quantity: int

    @property
    def _coarseness(self) -> int:
        """The steps in one cell of the size table: 1, unless the orders are very large."""
        largest = max(self.size, self.spread)
        return 1 if largest <= _MOST_EXACT_STEPS else math.ceil(largest / _COARSE_STEPS)

    @property
    def long_run(self) -> Mix:
        return normal_mix(self.size, self.spread, self._coarseness)

    @property
    def shipped(self) -> Mix:
        cells = -(-self.quantity // self._coarseness)
        size, spread = self.size / self._coarseness, self.spread / self._coarseness
        sizes, counts = renewal.shipped_counts(size, spread, cells)
        return Mix(np.rint(sizes * (self.quantity / cells)).astype(np.int64), counts)

    @property
    def order_count(self) -> int:
        """About how many orders one trial ships."""
        return int(self.quantity / max(self.size, 0.8 * self.spread)) + 1

    def draw_sizes(self, count: int, rng: "np.random.Generator") -> Ints:
        sizes = np.zeros(count, np.int64)
        again = np.arange(count)
        while len(again):
            sizes[again] = np.rint(rng.normal(self.size, self.spread, len(again)))
            again = again[sizes[again] < 1]
        return sizes


class RealOrders:
    """A history's sizes, in the order in which they shipped."""

    def __init__(self, sizes: Ints) -> None:
        self.sizes, self.quantity, self.order_count = sizes, int(sizes.sum()), len(sizes)

    @cached_property
    def shipped(self) -> Mix:
        sizes, counts = np.unique(self.sizes, return_counts=True)
        return Mix(sizes, counts.astype(float))

    @property
    def long_run(self) -> Mix:
        return self.shipped

    @property
    def ends(self) -> Ints:
        return self.sizes.cumsum()

    def draw_sizes(self, count: int, rng: "np.random.Generator") -> Ints:
        """All the history's sizes, whatever the `count`."""
        return self.sizes


Demand = EvenOrders | NormalOrders | RealOrders
