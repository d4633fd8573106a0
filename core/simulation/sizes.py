"""Drawing many sizes of uneven orders or batches."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.model.counted import Supply
from core.model.demand import Mix
from core.values import Sizes

_CELLS = 1 << 16


class SizeTable:
    """Draws a size by looking up 16 random bits. An entry that two sizes share draws again."""

    def __init__(self, mix: Mix, dtype: str = "int64") -> None:
        self._sizes = mix.sizes
        self._bounds = (mix.counts.cumsum() / mix.counts.sum() * _CELLS)[:-1]
        shared = np.minimum(self._bounds.astype(int), _CELLS - 1)
        self._table = np.repeat(mix.sizes.astype(dtype), np.diff(shared, prepend=0, append=_CELLS))
        self._table[shared] = 0

    def draw(self, rng: "np.random.Generator", count: int) -> NDArray[Any]:
        cells = rng.bit_generator.random_raw(-(-count // 4)).view(np.uint16)[:count]
        sizes: NDArray[Any] = self._table.take(cells)
        shared = np.flatnonzero(sizes == 0)
        exactly = cells[shared] + rng.random(len(shared))
        sizes[shared] = self._sizes[np.searchsorted(self._bounds, exactly, "right")]
        return sizes


@lru_cache(maxsize=32)
def batch_tables(sizes: Sizes) -> tuple[SizeTable, SizeTable]:
    """Tables for a random batch, and for the batch in use at a random moment (size-biased)."""
    mix = Supply(sizes, 0).mix
    return SizeTable(mix), SizeTable(mix.by_size)
