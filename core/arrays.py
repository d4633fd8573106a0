"""Array types and the few array idioms that several modules share."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


def unroll(counts: Ints) -> tuple[Ints, Ints]:
    """Give item i `counts[i]` slots; return each slot's item and its rank within the item."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def slices_within(costs: Ints, budget: int) -> Iterator[slice]:
    """Cut items into consecutive slices that each cost about `budget`, to bound memory."""
    cuts = []
    if costs.sum() >= budget:
        cuts = (np.flatnonzero(np.diff(np.cumsum(costs) // budget)) + 1).tolist()
    for start, stop in pairwise([0, *cuts, len(costs)]):
        if stop > start:
            yield slice(start, stop)
