"""One concrete run: which order gets which batch, and what bad batches recall.

Orders and batches count from 0, and units are whole steps. Nothing here loops over all of them,
so any size answers at once.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.model.counted import Counted, Supply
from core.model.demand import EvenOrders, RealOrders, delivery_starts
from core.model.fragments import Piece, cut_into_pieces
from core.model.levels import Level

MAX_DRAWN_ORDERS = 10_000
_FIRST_ORDERS = 6


@dataclass(frozen=True)
class RunRecall:
    orders: int
    units: int
    bad_units: int


@dataclass(frozen=True)
class Run:
    """`shipped(n)` gives the units that have left after n orders.

    `set_aside(n)`, under the rule of never splitting, gives those skipped before order n starts.
    With `stages`, an order holds all the batches that went into those that it takes of them.
    """

    orders: int
    shipped: Callable[[int], int]
    batch_size: int
    offset: int
    set_aside: Callable[[int], int] | None = None
    stages: tuple[Level, ...] = ()

    @property
    def levels(self) -> tuple[Level, ...]:
        """The input, and then each stage."""
        return Level(self.batch_size, self.offset), *self.stages

    def units_behind(self, shipped: range) -> list[range]:
        """For each level, the units of it that went into these."""
        behind = [shipped]
        for stage in reversed(self.stages):
            behind.insert(0, stage.whole_batches(behind[0]))
        return behind

    def spread_of(self, batch: int) -> list[range]:
        """For each level, the units that are bad if this batch is."""
        bad = [self.levels[0].units_of(range(batch, batch + 1))]
        for stage in self.stages:
            bad.append(stage.whole_batches(bad[-1]))
        return bad

    def whole_orders(self, units: range) -> range:
        return range(
            self.shipped(self.order_at(units[0])), self.shipped(self.order_at(units[-1]) + 1)
        )

    @property
    def quantity(self) -> int:
        return self.shipped(self.orders)

    @property
    def batches(self) -> int:
        return self.batches_of(self.orders - 1).stop

    def start_of(self, order: int) -> int:
        """The order's position in the queue, counted from the start of the first batch."""
        return self.offset + self.shipped(order) + (self.set_aside(order) if self.set_aside else 0)

    def size_of(self, order: int) -> int:
        return self.shipped(order + 1) - self.shipped(order)

    def aside_after(self, order: int) -> int:
        if not self.set_aside or order + 1 == self.orders:
            return 0
        return self.set_aside(order + 1) - self.set_aside(order)

    def batches_of(self, order: int) -> range:
        if self.stages:
            shipped = range(self.shipped(order), self.shipped(order + 1))
            return self.levels[0].batches_in(self.units_behind(shipped)[0])
        start = self.start_of(order)
        return range(
            start // self.batch_size, (start + self.size_of(order) - 1) // self.batch_size + 1
        )

    def offset_of(self, order: int) -> int:
        """Units that the order's first batch gave up before it."""
        return self.start_of(order) % self.batch_size

    def ends_a_batch(self, order: int) -> bool:
        """With what is set aside after it."""
        end = self.start_of(order) + self.size_of(order) + self.aside_after(order)
        return end % self.batch_size == 0

    def pieces_of(self, order: int) -> list[Piece]:
        return cut_into_pieces(self.start_of(order), self.size_of(order), self.batch_size)

    def order_at(self, unit: int) -> int:
        return bisect_right(range(self.orders), unit, key=self.shipped) - 1

    def units_of(self, batch: int) -> range:
        """The shipped units that come from this batch."""
        if self.stages:
            bad = self.spread_of(batch)[-1]
            return range(max(bad.start, 0), min(bad.stop, self.quantity))
        start = batch * self.batch_size
        return range(self._shipped_before(start), self._shipped_before(start + self.batch_size))

    def _shipped_before(self, position: int) -> int:
        if not (begun := bisect_left(range(self.orders), position, key=self.start_of)):
            return 0
        last = begun - 1
        return self.shipped(last) + min(self.size_of(last), position - self.start_of(last))

    def recall(self, bad_batches: Collection[int]) -> RunRecall:
        orders = units = bad_units = counted = 0
        for held in filter(None, map(self.units_of, sorted(bad_batches))):
            first, stop = max(self.order_at(held[0]), counted), self.order_at(held[-1]) + 1
            orders += stop - first
            units += self.shipped(stop) - self.shipped(first)
            bad_units += len(held)
            counted = stop
        return RunRecall(orders, units, bad_units)


def fifo_run(scenario: Counted, batch_size: int, offset: int, seed: int = 1) -> Run:
    """The scenario's orders against batches of this size. Uneven orders are one seeded draw."""
    demand, offset = scenario.demand, offset % batch_size
    if isinstance(demand, EvenOrders) and scenario.deliveries == 1:
        size, quantity = demand.size, demand.quantity
        return Run(demand.order_count, lambda n: min(n * size, quantity), batch_size, offset)
    if isinstance(demand, RealOrders):
        sizes = demand.sizes
    elif isinstance(demand, EvenOrders):
        sizes = np.full(MAX_DRAWN_ORDERS, demand.size)
    else:
        sizes = demand.draw_sizes(MAX_DRAWN_ORDERS, np.random.default_rng(seed))
    edges = np.append(0, sizes.cumsum())
    edges = np.minimum(edges[: np.searchsorted(edges, demand.quantity) + 1], demand.quantity)
    if (deliveries := scenario.deliveries) > 1:
        firsts, sizes = edges[:-1, None], np.diff(edges)[:, None]
        edges = np.unique(delivery_starts(firsts, sizes, np.arange(deliveries + 1), deliveries))
    return Run(len(edges) - 1, edges.item, batch_size, offset)


def through_stages(
    run: Run, stages: Sequence[Supply], shift: int = 0, in_step: bool = False
) -> Run:
    """Each level begins a third of the way into a batch, so that no edges meet by design."""
    levels, reached = list[Level](), 0
    for stage in reversed(stages):
        reached += stage.batch_size // 3
        levels.insert(0, Level(stage.batch_size, reached))
    offset = reached if in_step else reached + (run.batch_size // 3 + shift) % run.batch_size
    return replace(run, offset=offset, stages=tuple(levels))


def typical_start(run: Run) -> int:
    """An offset at which the first few orders mix about as much as orders do on average.

    A fresh batch is the plainest start, but may show none of the mixing, or only one kind.
    """
    orders, batch = min(run.orders, _FIRST_ORDERS), run.batch_size
    shipped = run.shipped(orders)
    # The middle of the third order: where a very large batch had best run out.
    middle = min(2, orders - 1)
    late = -(run.shipped(middle) + run.size_of(middle) // 2) % batch
    expected = (shipped - orders) / batch

    def surprise(offset: int) -> tuple[bool, int]:
        moved = replace(run, offset=offset)
        joins = [len(moved.batches_of(order)) - 1 for order in range(orders)]
        return len(set(joins)) == 1, int(abs(sum(joins) - expected) + 0.25)

    offsets = (0, 1 % batch, late) if batch <= 4 else (0, late, batch // 2)
    return min(offsets, key=surprise)


def first_straddler(run: Run) -> int:
    """The first order that holds the most batches, among the first few."""
    first = range(min(run.orders, _FIRST_ORDERS))
    return max(first, key=lambda order: len(run.batches_of(order)))
