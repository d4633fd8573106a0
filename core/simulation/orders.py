"""The orders of many trials: the units shipped once each has left, as [order, trial]."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.model.counted import Counted
from core.model.demand import NormalOrders

Ends = NDArray[Any]
"""Of int32 or int64."""

_CELLS = 1 << 16
_MOST_TABLED_SIZES = 5000


def narrowest(scenario: Counted) -> str:
    """Narrow numbers are twice as quick. This leaves room for orders beyond the quantity."""
    largest = max(scenario.quantity, *(each.batch_size for each in scenario.inputs))
    return "int32" if largest < 1 << 28 else "int64"


class SpreadOrders:
    """A table turns 16 random bits into a size. A cell that two sizes share takes a second draw."""

    def __init__(self, demand: NormalOrders, dtype: str) -> None:
        mix = demand.long_run
        self._demand, self._dtype, self._sizes = demand, dtype, mix.sizes
        self._bounds = (mix.counts.cumsum() / mix.counts.sum() * _CELLS)[:-1]
        self._table = mix.sizes[np.searchsorted(self._bounds, np.arange(_CELLS), "right")].astype(
            dtype
        )
        self._table[np.minimum(self._bounds.astype(int), _CELLS - 1)] = 0
        usual = demand.quantity / mix.mean_size
        self._margin = int(math.sqrt(usual) * demand.spread / mix.mean_size) + 1
        self._enough = int(usual) + 2 * self._margin

    def _draw(self, rng: "np.random.Generator", orders: int, trials: int) -> Ends:
        count = orders * trials
        if len(self._sizes) > _MOST_TABLED_SIZES:
            return self._demand.draw_sizes(count, rng).astype(self._dtype).reshape(orders, trials)
        cells = rng.bit_generator.random_raw(-(-count // 4)).view(np.uint16)[:count]
        sizes: Ends = self._table.take(cells)
        shared = np.flatnonzero(sizes == 0)
        exactly = cells[shared] + rng.random(len(shared))
        sizes[shared] = self._sizes[np.searchsorted(self._bounds, exactly, "right")]
        return sizes.reshape(orders, trials)

    def ends(self, rng: "np.random.Generator", trials: int) -> Ends:
        """From a row of zeros on. Trials that finish early are padded with empty orders."""
        ends = np.zeros((self._enough + 1, trials), self._dtype)
        _accumulate(self._draw(rng, self._enough, trials), ends)
        while len(behind := np.flatnonzero(ends[-1] < self._demand.quantity)):
            more = np.repeat(ends[-1:], self._margin, axis=0)
            more[:, behind] += self._draw(rng, self._margin, len(behind)).cumsum(axis=0)
            ends = np.concatenate([ends, more])
        np.minimum(ends, self._demand.quantity, out=ends)
        return ends


def _accumulate(sizes: Ends, ends: Ends) -> None:
    if sizes.shape[1] < 200:
        np.cumsum(sizes, axis=0, out=ends[1:])
        return
    for before, size, after in zip(ends, sizes, ends[1:], strict=False):  # `cumsum` has no SIMD
        np.add(before, size, out=after)
