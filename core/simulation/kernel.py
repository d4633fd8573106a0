"""FIFO assignment and recall for many trials at once.

A layout says which batches each order takes, and follows from the offset into the first batch. A
row is up to 64 trials with one layout. Each of its batches is a 64-bit word, in which each trial
has one bit, its lane, that is set if the batch is bad.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.arrays import Ints, unroll

Words = NDArray[np.uint64]

LANES = 64
CHUNK = 1 << 15  # orders and batches in one call: large for NumPy, small for the cache
_EVERY_LANE = np.uint64(2**64 - 1)


def order_starts(ends: Ints) -> Ints:
    """Each order's first unit."""
    starts = np.zeros_like(ends)
    starts[:, 1:] = ends[:, :-1]
    return starts


def spoiled_orders(
    ends: Ints, offsets: Ints, batch_size: Ints | int, draw_bad: Callable[[int], Words]
) -> Words:
    """Which orders hold a bad batch, as [row, order]. `ends` are cumulative units."""
    first = (offsets[:, None] + order_starts(ends)) // batch_size
    last = (offsets[:, None] + (ends - 1)) // batch_size
    used = last[:, -1] + 1
    queue_start = (used.cumsum() - used)[:, None]  # the rows' queues lie end to end
    bad = draw_bad(int(used.sum()))
    # From its first batch up to the next order's first, plus the one that they may share.
    spoiled = np.bitwise_or.reduceat(bad, (first + queue_start).ravel()).reshape(first.shape)
    spoiled |= bad[last + queue_start]
    return np.asarray(spoiled)


def bad_words(rng: "np.random.Generator", probability: float, count: int) -> Words:
    """Words whose bits are independently 1 with exactly this chance.

    Each lane compares a uniform number with the probability, one binary digit at a time, until
    they differ. A digit settles half the open lanes, so a word takes about 8 random words.
    """
    bad = np.zeros(count, np.uint64)
    undecided = np.full(count, _EVERY_LANE)
    indexes: Ints | slice = slice(None)
    digits = 7
    while probability and len(undecided):
        found = np.zeros_like(undecided)
        for _ in range(digits):
            settled = rng.bit_generator.random_raw(len(undecided))
            settled &= undecided
            undecided ^= settled
            probability *= 2
            if probability >= 1:
                probability -= 1
                found |= settled
        bad[indexes] |= found
        still_open = np.flatnonzero(undecided != 0)
        indexes = still_open if isinstance(indexes, slice) else indexes[still_open]
        undecided, digits = undecided[still_open], 4
    return bad


def layout_cuts(ends: Ints, batch_sizes: Ints) -> Ints:
    """For each batch size, the sorted offsets at which some order gains or loses a batch."""
    cuts: Ints = -np.hstack([order_starts(ends), ends - 1]) % batch_sizes[:, None]
    return np.sort(cuts, axis=1)


@dataclass(frozen=True)
class Rows:
    """For each row: the index of its batch size (`cell`), its offset, and its 1 to 64 trials."""

    cell: Ints
    offset: Ints
    trials: Ints

    @property
    def lanes(self) -> Words:
        return _EVERY_LANE >> (LANES - self.trials).astype(np.uint64)


def pack_trials(rng: "np.random.Generator", cuts: Ints, batch_sizes: Ints, trials: int) -> Rows:
    """Draw a uniform offset for every trial, and pack trials with one layout side by side.

    Only the count for each layout matters, and those counts are one multinomial draw.
    """
    widths = np.diff(cuts, append=batch_sizes[:, None])
    counts = rng.multinomial(trials, widths / batch_sizes[:, None]).ravel()
    layout, rank = unroll(-(-counts // LANES))
    in_row = np.minimum(counts[layout] - rank * LANES, LANES)
    return Rows(layout // cuts.shape[1], cuts.ravel()[layout], in_row)
