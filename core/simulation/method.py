"""The interface that the `sparse`, `lone` and `packed` methods share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints

MOST_AT_ONCE = 1 << 16

Draw = Callable[["np.random.Generator", int], Ints]
"""Given a number of trials, draws the recall of each, in steps."""


@dataclass(frozen=True)
class Method:
    """`cost` is rough nanoseconds a trial. `most` caps the trials in a chunk, to bound memory."""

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
        # Freeing a large block raises glibc's mmap threshold, so later arrays reuse memory.
        np.empty(1 << 24, np.uint8)
        most = max(1, min(int(self.most), MOST_AT_ONCE))
        for done in range(0, trials, most):
            yield self.draw(rng, min(most, trials - done))
