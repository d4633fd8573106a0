"""The main input's queue where a new batch is opened rather than split an order."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from core.model.openings import set_aside_before_each
from core.simulation.orders import Ends


@dataclass(frozen=True, eq=False)
class Queue:
    """A queue that begins with a full batch. Orders leave gaps in it where stock is set aside.

    `edges` has the units shipped before each order and after the last, and `starts` each order's
    position in the queue.
    """

    edges: Ints
    starts: Ints

    @classmethod
    def unsplit(cls, edges: Ints, batch_size: int) -> "Queue":
        aside = set_aside_before_each(np.diff(edges).tolist(), batch_size)
        return cls(edges, edges[:-1] + np.cumsum(aside))

    @property
    def length(self) -> int:
        return int(self.starts[-1] + self.edges[-1] - self.edges[-2])

    def shipped_before(self, positions: Ints) -> Ints:
        order = np.searchsorted(self.starts, positions, "right") - 1
        into_order = positions - self.starts[order]
        return np.asarray(np.minimum(self.edges[order] + into_order, self.edges[order + 1]))


def unsplit_starts(ends: Ends, batch_size: int) -> Ends:
    """Each order's position in the queue, as [order, trial], if none takes a needless batch."""
    sizes = np.diff(ends, axis=0)
    tails = sizes - (sizes - 1) // batch_size * batch_size
    aside = np.empty_like(tails)
    left = np.full(ends.shape[1], batch_size, ends.dtype)
    so_far = np.zeros_like(left)
    for tail, before_order in zip(tails, aside, strict=True):
        too_little = left < tail
        so_far += left * too_little
        before_order[:] = so_far
        left += (batch_size - left) * too_little - tail
    return np.asarray(ends[:-1] + aside)
