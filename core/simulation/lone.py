"""The `lone` method: each trial has its own layout, and one random bit for each of its batches.

Every order is followed upstream: to the batches that it takes of the last stage, to the batches
that went into those, and so on to the inputs.
"""

import numpy as np

from core.arrays import Ints, Mask
from core.model.counted import Counted, Supply
from core.simulation import kernel
from core.simulation.kernel import LANES, Words
from core.simulation.opened import unsplit_starts
from core.simulation.orders import Ends

_WINDOW = 24  # 32 bits read from any byte hold a given bit of that byte and 24 more


def lone_trials(rng: "np.random.Generator", ends: Ends, scenario: Counted, count: int) -> Ints:
    """The recall of `count` trials. `ends` has a column for each trial, or one for all."""
    spoiled = np.zeros((len(ends) - 1, count), bool)
    # The units behind each order, from `start` up to `stop`, and the length behind all orders.
    start, stop, length = ends[:-1], ends[1:], int(ends[-1, 0])
    for stage in reversed(scenario.stages):
        first, last = _batches(rng, start, stop, stage.batch_size, count)
        start, stop = first * stage.batch_size, last * stage.batch_size
        stop += stage.batch_size
        slots = length // stage.batch_size + 2
        length = slots * stage.batch_size
        if stage.probability:
            spoiled |= _any_bad(rng, first, last, stage, slots)
    for part in scenario.inputs:
        if part.no_split:
            in_queue = unsplit_starts(ends, part.batch_size)
            first = in_queue // part.batch_size
            last = (in_queue + (stop - start) - 1) // part.batch_size
            slots = int(last.max()) + 2
        else:
            first, last = _batches(rng, start, stop, part.batch_size, count)
            slots = length // part.batch_size + 2
        spoiled |= _any_bad(rng, first, last, part, slots)
    return np.asarray((spoiled * np.diff(ends, axis=0)).sum(axis=0, dtype=ends.dtype), np.int64)


def _batches(
    rng: "np.random.Generator", start: Ends, stop: Ends, batch_size: int, count: int
) -> tuple[Ends, Ends]:
    """The first and last batch that hold these units, at a random offset for each trial."""
    used = rng.integers(batch_size, size=count, dtype=start.dtype)
    first, last = start + used, stop + (used - 1)
    first //= batch_size
    last //= batch_size
    return first, last


def _any_bad(rng: "np.random.Generator", first: Ends, last: Ends, part: Supply, slots: int) -> Mask:
    """Draw `slots` batches a trial: is any from `first` to `last` bad? Overwrites both arrays."""
    count = first.shape[1]
    bad = kernel.bad_words(rng, part.probability, count * slots // LANES + 2)
    last -= first
    first += np.arange(count, dtype=first.dtype) * slots
    return any_set(bad, first, beyond_first=last)


def any_set(bits: Words, first: Ends, beyond_first: Ends) -> Mask:
    """Whether any bit is set from position `first` to `first + beyond_first`, inclusive."""
    if beyond_first.max() <= _WINDOW:
        octets = bits.astype("<u8", copy=False)
        windows = np.ndarray(octets.nbytes - 3, "<u4", octets, strides=(1,)).copy()
        found = windows.take(first >> 3)
        found >>= (first & 7).astype(np.uint32)
        found <<= (31 - beyond_first).astype(np.uint32)
        return np.asarray(found != 0)
    totals = np.bitwise_count(bits).cumsum(dtype=np.int64)

    def set_before(positions: Ends) -> Ints:
        words = positions >> 6
        later = np.bitwise_count(bits.take(words) >> (positions & 63).astype(np.uint64))
        return np.asarray(totals.take(words) - later)

    return np.asarray(set_before(first + beyond_first + 1) > set_before(first))
