"""What is ordered: even orders, normally spread orders, or a history.

Each kind reduces to a mix of sizes in whole steps, so one formula serves all three.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Floats, Ints
from core.model import renewal


@dataclass(frozen=True, eq=False)
class Mix:
    """Ascending order sizes, each with the expected number of such orders."""

    sizes: Ints
    counts: Floats

    @property
    def units(self) -> Floats:
        return self.sizes * self.counts

    @property
    def size_around_a_unit(self) -> float:
        """The mean size of the order that a unit ships in: large orders weigh more."""
        return float((self.units * self.sizes).sum() / self.units.sum())

    @property
    def mean_size(self) -> float:
        return float(self.units.sum() / self.counts.sum())

    def in_deliveries(self, deliveries: int) -> "Mix":
        """Each order as so many deliveries that differ by at most one step: 7 is 4 and 3."""
        if deliveries == 1:
            return self
        smaller, larger_ones = np.divmod(self.sizes, deliveries)
        sizes, slot = np.unique(np.append(smaller, smaller + 1), return_inverse=True)
        each = np.append(deliveries - larger_ones, larger_ones)
        counts = np.bincount(slot, each * np.tile(self.counts, 2))
        real = sizes * counts > 0
        return Mix(sizes[real], counts[real])


def delivery_starts(first: Ints, size: Ints, number: Ints, deliveries: int) -> Ints:
    """Where delivery `number`, from 0, begins in an order of `size` that begins at `first`."""
    return np.asarray(first - (-number * size) // deliveries)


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


@dataclass(frozen=True)
class NormalOrders:
    """Normal sizes, rounded to whole steps; a size under 1 is drawn again."""

    size: float
    spread: float
    quantity: int

    @property
    def long_run(self) -> Mix:
        return Mix(*renewal.size_chances(self.size, self.spread))

    @property
    def shipped(self) -> Mix:
        return Mix(*renewal.shipped_counts(self.size, self.spread, self.quantity))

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


Demand = EvenOrders | NormalOrders | RealOrders
