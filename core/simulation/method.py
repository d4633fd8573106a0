"""One way to draw trials, and what goes into the estimates of its cost."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.arrays import Ints
from core.simulation.orders import SpreadOrders

_MOST_AT_ONCE = 1 << 16
MOST_PACKED_ORDERS = 20_000
spread_orders = lru_cache(maxsize=2)(SpreadOrders)  # a row of batch sizes shares its orders


@dataclass(frozen=True)
class Method:
    """`cost` is in rough nanoseconds a trial. `most` trials at once keep memory and waits small."""

    name: str
    cost: float
    most: float
    draw: Callable[["np.random.Generator", int], Ints]

    @property
    def is_sorted(self) -> bool:
        """Whether the trials of a chunk come in an order that is not random."""
        return self.name == "packed"

    def chunks(self, trials: int, rng: "np.random.Generator") -> Iterator[Ints]:
        """The recalled steps of every trial."""
        # Once glibc has freed so large a block, it keeps freed memory at hand. That is faster.
        np.empty(1 << 24, np.uint8)
        most = max(1, min(int(self.most), _MOST_AT_ONCE))
        for done in range(0, trials, most):
            yield self.draw(rng, min(most, trials - done))


def packed_method(
    draw: Callable[["np.random.Generator", int], Ints],
    layouts: int,
    cost: float,
    most: float,
    trials: int,
) -> Method:
    """`cost` is that of full words."""
    at_once = max(1, min(most, trials, _MOST_AT_ONCE))
    waste = 1 + 32 * layouts / at_once  # half-empty words
    return Method("packed", waste * cost, min(most, max(2**14, 200 * layouts)), draw)
