"""The orders of many trials: the units shipped once each has left, as [order, trial]."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.arrays import Ints
from core.model.counted import Counted
from core.model.demand import NormalOrders
from core.simulation.sizes import SizeTable

Ends = NDArray[Any]
"""Cumulative units, as int32 or int64."""

_MOST_TABLED_SIZES = 5000
_FORGOTTEN = 20  # e-foldings


def narrowest(scenario: Counted) -> str:
    """int32, which is twice as quick, if every position fits with room to spare; else int64."""
    order = scenario.order_size + 9 * scenario.order_sd if scenario.order_sd else 0
    largest = max(scenario.quantity, order, *(each.batch_size for each in scenario.inputs))
    largest += 2 * sum(each.batch_size for each in scenario.stages)
    return "int32" if largest < 1 << 28 else "int64"


class SpreadOrders:
    def __init__(self, demand: NormalOrders, dtype: str) -> None:
        mix = demand.long_run
        self._demand, self._dtype = demand, dtype
        self._table = SizeTable(mix, dtype) if len(mix.sizes) <= _MOST_TABLED_SIZES else None
        usual = demand.quantity / mix.mean_size
        self._margin = int(math.sqrt(usual) * demand.spread / mix.mean_size) + 1
        self._enough = int(usual) + 2 * self._margin
        self._mean = mean = mix.mean_size
        variance = float(np.average((mix.sizes - mean) ** 2, weights=mix.counts))
        fading = min(1.0, variance * (1 - math.cos(2 * math.pi / max(mean, 2))))
        memory = max(2 * int(mix.sizes[-1]), _FORGOTTEN * mean / max(fading, 1e-30))
        self.memory = int(min(memory, demand.quantity))
        """After so many steps, where an order ends no longer depends on where one ended before."""
        self._variation = math.sqrt(variance) / mean

    def _draw(self, rng: "np.random.Generator", orders: int, trials: int) -> Ends:
        count = orders * trials
        if self._table:
            return self._table.draw(rng, count).reshape(orders, trials)
        return self._demand.draw_sizes(count, rng).astype(self._dtype).reshape(orders, trials)

    def ends(self, rng: "np.random.Generator", trials: int) -> Ends:
        """Cumulative units as [order, trial], from 0. Empty orders pad trials that end early."""
        ends = np.zeros((self._enough + 1, trials), self._dtype)
        _accumulate(self._draw(rng, self._enough, trials), ends)
        while len(behind := np.flatnonzero(ends[-1] < self._demand.quantity)):
            more = np.repeat(ends[-1:], self._margin, axis=0)
            more[:, behind] += self._draw(rng, self._margin, len(behind)).cumsum(axis=0)
            ends = np.concatenate([ends, more])
        np.minimum(ends, self._demand.quantity, out=ends)
        return ends

    def edges_around(
        self, rng: "np.random.Generator", trial: Ints, positions: Ints
    ) -> tuple[Ints, Ints]:
        """The order edges at or before, and at or after, positions sorted by trial and position.

        Only the orders near the positions are drawn: longer gaps are shortened to `memory`.
        """
        is_first = np.diff(trial, prepend=-1) > 0
        firsts, rank = np.flatnonzero(is_first), is_first.cumsum() - 1
        gaps = np.minimum(np.where(is_first, positions, np.diff(positions, prepend=0)), self.memory)
        shortened = gaps.cumsum()
        shortened -= (shortened - gaps)[firsts][rank]
        # The trials take their orders from one stream, with room enough that they share none.
        usual = np.add.reduceat(gaps, firsts) / self._mean
        allotted = (usual + 6 * self._variation * np.sqrt(usual + 1) + 2).astype(np.int64)
        edges = np.append(0, self._draw(rng, int(allotted.sum()), 1).cumsum(dtype=np.int64))
        shortened += edges[allotted.cumsum() - allotted][rank]
        while edges[-1] <= shortened.max():
            edges = np.append(edges, edges[-1] + self._draw(rng, 16, 1).cumsum(dtype=np.int64))
        before = np.searchsorted(edges, shortened, "right") - 1
        after = before + (edges[before] < shortened)
        return positions + edges[before] - shortened, positions + edges[after] - shortened


spread_orders = lru_cache(maxsize=2)(SpreadOrders)  # a row of batch sizes shares its orders


def _accumulate(sizes: Ends, ends: Ends) -> None:
    if sizes.shape[1] < 200:
        np.cumsum(sizes, axis=0, out=ends[1:])
        return
    for before, size, after in zip(ends, sizes, ends[1:], strict=False):  # `cumsum` has no SIMD
        np.add(before, size, out=after)
