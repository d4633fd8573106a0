"""One concrete run: which order gets which batch, and what bad batches recall.

Orders and batches count from 0, and units are whole steps. Nothing here loops over all of them,
so any size answers at once.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from core.model.counted import Counted, Supply
from core.model.demand import EvenOrders, delivery_edges
from core.model.levels import Level
from core.model.openings import set_aside_by
from core.model.pieces import Piece, cut_into_pieces

MAX_DRAWN_ORDERS = 10_000
_DRAWN_BATCHES = 1000
_FIRST_ORDERS = 6
_STARTS = 8


@dataclass(frozen=True)
class RunRecall:
    orders: int
    units: int
    bad_units: int


@dataclass(frozen=True)
class Run:
    """Orders filled from a queue of batches. `shipped(n)` is the units in the first n orders.

    `levels` has one input, and then each stage. If orders are never split, `set_aside(n)` is all
    the units that are skipped before order n starts.
    """

    orders: int
    shipped: Callable[[int], int]
    levels: tuple[Level, ...]
    set_aside: Callable[[int], int] | None = None

    @property
    def batch_size(self) -> int:
        return self.levels[0].batch_size

    @property
    def offset(self) -> int:
        return self.levels[0].offset

    @property
    def stages(self) -> tuple[Level, ...]:
        return self.levels[1:]

    @property
    def is_plain(self) -> bool:
        """Whether equal batches go straight into the orders, and spoil nothing after them."""
        return not self.stages and self.levels[0].is_plain

    def starting_at(self, offset: int) -> "Run":
        return replace(self, levels=(replace(self.levels[0], offset=offset), *self.stages))

    def batches_behind(self, shipped: range) -> list[range]:
        """For each level, the batches that these units depend on."""
        behind = list[range]()
        for level in reversed(self.levels):
            behind.insert(0, level.batches_behind(shipped))
            shipped = level.units_of(behind[0])
        return behind

    def bad_batches(self, batch: int) -> list[range]:
        """For each level, the batches that are bad if this batch of the input is."""
        bad = [range(batch, batch + 1)]
        for level, stage in pairwise(self.levels):
            bad.append(stage.batches_in(level.spoiled_by(bad[-1])))
        return bad

    def spread_of(self, batch: int) -> list[range]:
        """For each level, the units that this bad batch spoils."""
        return list(map(Level.spoiled_by, self.levels, self.bad_batches(batch)))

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
        if not self.is_plain:
            behind = self.batches_behind(range(self.shipped(order), self.shipped(order + 1)))[0]
            return range(max(behind.start, 0), behind.stop)
        start = self.start_of(order)
        return range(
            start // self.batch_size, (start + self.size_of(order) - 1) // self.batch_size + 1
        )

    def offset_of(self, order: int) -> int:
        """Units that the order's first batch gave up before it."""
        return self.start_of(order) % self.batch_size

    def ends_a_batch(self, order: int) -> bool:
        """Whether the order, with any stock set aside after it, uses up its last batch."""
        end = self.start_of(order) + self.size_of(order) + self.aside_after(order)
        return end % self.batch_size == 0

    def pieces_of(self, order: int) -> list[Piece]:
        return cut_into_pieces(self.start_of(order), self.size_of(order), self.batch_size)

    def order_at(self, unit: int) -> int:
        return bisect_right(range(self.orders), unit, key=self.shipped) - 1

    def units_of(self, batch: int) -> range:
        """The shipped units that this batch would spoil."""
        if not self.is_plain:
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
        orders = units = bad_units = counted = spoiled = 0
        for held in filter(None, map(self.units_of, sorted(bad_batches))):
            first, stop = max(self.order_at(held[0]), counted), self.order_at(held[-1]) + 1
            orders += stop - first
            units += self.shipped(stop) - self.shipped(first)
            bad_units += held.stop - max(held.start, spoiled)
            counted, spoiled = stop, held.stop
        return RunRecall(orders, units, bad_units)


def fifo_run(scenario: Counted, input_index: int = 0, shifts: int = 0, seed: int = 1) -> Run:
    """A run from one input through the stages to the orders. Uneven sizes are drawn from `seed`.

    Each of the `shifts` moves the start an eighth of the way through the input's first batch.
    """
    rng, part = np.random.default_rng(seed), scenario.inputs[input_index]
    levels, offset = list[Level](), 0
    for each in reversed((part, *scenario.stages)):
        # A third of the way into a batch, so that no edges meet unless they are in step.
        offset += 0 if each.in_step_with else each.batch_size // 3
        levels.insert(0, Level(_edges(each, rng), offset, each.carry_over, each.cleaned_every))
    run = _orders(scenario, tuple(levels), np.random.default_rng(seed))
    size, demand = part.batch_size, scenario.demand
    if part.no_split:
        is_even = isinstance(demand, EvenOrders) and scenario.deliveries == 1
        orders = [] if is_even else [*map(run.size_of, range(run.orders))]
        even = EvenOrders(scenario.order_size, scenario.quantity)
        return replace(run.starting_at(0), set_aside=set_aside_by(orders or even, size))
    places = size // part.grid
    shift = shifts * places // min(places, _STARTS) * part.grid
    if run.is_plain and not part.in_step_with:
        return run.starting_at((typical_start(run) + shift) % size)
    return run.starting_at(offset + shift % size)


def _edges(part: Supply, rng: "np.random.Generator") -> tuple[int, ...]:
    if not part.is_uneven:
        return 0, part.batch_size
    return 0, *rng.choice(part.mix.sizes, _DRAWN_BATCHES, p=part.mix.counts).cumsum().tolist()


def _orders(scenario: Counted, levels: tuple[Level, ...], rng: "np.random.Generator") -> Run:
    demand = scenario.demand
    if isinstance(demand, EvenOrders) and scenario.deliveries == 1:
        size, quantity = demand.size, demand.quantity
        return Run(demand.order_count, lambda n: min(n * size, quantity), levels)
    edges = np.append(0, demand.draw_sizes(MAX_DRAWN_ORDERS, rng).cumsum())
    edges = np.minimum(edges[: np.searchsorted(edges, demand.quantity) + 1], demand.quantity)
    edges = delivery_edges(edges, scenario.deliveries)
    return Run(len(edges) - 1, edges.item, levels)


def batches_opened(scenario: Counted) -> float:
    """The main batches that never-split orders open. For spread orders, from one seeded run."""
    run = fifo_run(scenario)
    return run.batches * scenario.quantity / run.quantity


def typical_start(run: Run) -> int:
    """An offset at which the first few orders mix about as much as orders do on average.

    Offset 0 is the easiest to read, but may give every order the same number of batches.
    """
    orders, batch = min(run.orders, _FIRST_ORDERS), run.batch_size
    shipped = run.shipped(orders)
    # The middle of the third order: a very large batch that ends there shows the mixing.
    middle = min(2, orders - 1)
    late = -(run.shipped(middle) + run.size_of(middle) // 2) % batch
    expected = (shipped - orders) / batch

    def surprise(offset: int) -> tuple[bool, int]:
        moved = run.starting_at(offset)
        joins = [len(moved.batches_of(order)) - 1 for order in range(orders)]
        return len(set(joins)) == 1, int(abs(sum(joins) - expected) + 0.25)

    offsets = (0, 1 % batch, late) if batch <= 4 else (0, late, batch // 2)
    return min(offsets, key=surprise)


def first_straddler(run: Run) -> int:
    """The first order that holds the most batches, among the first few."""
    first = range(min(run.orders, _FIRST_ORDERS))
    return max(first, key=lambda order: len(run.batches_of(order)))
