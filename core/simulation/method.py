"""One way to draw trials, and what goes into the estimates of its cost."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints

MOST_AT_ONCE = 1 << 16

Draw = Callable[["np.random.Generator", int], Ints]
"""Given a number of trials, draws the recall of each, in steps."""


@dataclass(frozen=True)
class Method:
    """`cost` is in rough nanoseconds a trial. `most` trials at once keep memory and waits small."""

    name: str
    cost: float
    most: float
    draw: Draw

    @property
    def is_sorted(self) -> bool:
        """Whether the trials of a chunk come in an order that is not random."""
        return self.name == "packed"

    def chunks(self, trials: int, rng: "np.random.Generator") -> Iterator[Ints]:
        """The recalled steps of every trial."""
        # Once glibc has freed so large a block, it keeps freed memory at hand. That is faster.
        np.empty(1 << 24, np.uint8)
        most = max(1, min(int(self.most), MOST_AT_ONCE))
        for done in range(0, trials, most):
            yield self.draw(rng, min(most, trials - done))
