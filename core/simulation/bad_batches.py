"""The bad batches of one part in many trials, each as the stretch of units that it spoils.

Only the gaps between bad batches are drawn. Units count from the first one that ships.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, Mask
from core.model.counted import Supply
from core.simulation.opened import Queue
from core.simulation.sizes import batch_tables


@dataclass(frozen=True, eq=False)
class Stretches:
    """For each bad batch: its trial, its first unit, and the unit after the last that it spoils."""

    trial: Ints
    start: Ints
    stop: Ints

    def where(self, chosen: Mask) -> "Stretches":
        kept = np.flatnonzero(chosen)
        return Stretches(self.trial.take(kept), self.start.take(kept), self.stop.take(kept))


def draw_offsets(rng: "np.random.Generator", part: Supply, of_next: Ints | int, count: int) -> Ints:
    """For each trial, the units used before the first that ships, since a batch or cleaning began.

    `of_next` has the offsets of the next stage, which a part that is in step lines up with.
    """
    run = part.batch_size * part.cleaned_every
    if part.grid == 1:
        return rng.integers(run, size=count)
    return np.asarray((of_next + part.grid * rng.integers(run // part.grid, size=count)) % run)


def with_tail(part: Supply, stop: Ints, offsets: Ints) -> Ints:
    """Extend `stop` to the end of its batch, or to the next cleaning, plus any carry-over."""
    run = part.batch_size * part.cleaned_every
    return np.asarray((stop + offsets + (run - 1)) // run * run - offsets + part.carry_over)


def equal_slots(part: Supply, window: range) -> range:
    """The batches that could spoil a unit of the window. Batch 0 begins at minus the offset."""
    last = (window.stop - 2) // part.batch_size + part.cleaned_every
    return range((window.start - part.longest_tail) // part.batch_size, last + 1)


def equal_bad_batches(
    rng: "np.random.Generator", part: Supply, window: range, offsets: Ints
) -> Stretches:
    slots, size = equal_slots(part, window), part.batch_size
    bad = bad_indexes(rng, part.probability, len(offsets) * len(slots))
    trial = bad // len(slots)
    used = offsets.take(trial)
    start = (bad - trial * len(slots) + slots.start) * size - used
    stop = with_tail(part, start + size, used) if part.longest_tail else start + size
    return Stretches(trial, start, stop)


def uneven_slots(part: Supply, window: range) -> int:
    """How many uneven batches cover the window in all but about one trial in 10^8."""
    mix, usual = part.mix, (len(window) + part.carry_over) / part.mean_size
    variance = float((mix.sizes / part.mean_size - 1) ** 2 @ mix.counts)
    return int(usual + 6 * math.sqrt(variance * usual) + 20 * variance) + 2 + part.cleaned_every


def uneven_bad_batches(
    rng: "np.random.Generator", part: Supply, window: range, count: int
) -> Stretches:
    """Sizes are drawn only for the trials that may have a bad batch."""
    slots, every = uneven_slots(part, window), part.cleaned_every
    highest = float(part.chance_at(part.mix.sizes[-1:])[0])
    trial, batch = np.divmod(bad_indexes(rng, highest, count * slots), slots)
    is_first = np.diff(trial, prepend=-1) > 0
    row, rows = is_first.cumsum() - 1, int(is_first.sum())
    any_batch, batch_in_use = batch_tables(part.sizes)
    sizes = any_batch.draw(rng, rows * (slots + every - 1)).reshape(rows, slots + every - 1)
    # The window begins in batch `every` - 1. Large batches are likelier to hold that point.
    sizes[:, every - 1] = in_use = batch_in_use.draw(rng, rows)
    ends = sizes.cumsum(axis=1)
    origin = (ends[:, every - 1] - rng.integers(in_use) - 1 - window.start + part.carry_over)[row]
    last = batch + (rng.integers(every, size=rows)[row] - batch) % every
    own = sizes[row, batch]
    start, stop = ends[row, batch] - own - origin, ends[row, last] - origin + part.carry_over
    found = Stretches(trial, start, stop)
    if not part.exponent:
        return found
    return found.where(rng.random(len(own)) * highest < part.chance_at(own))


def unsplit_bad_batches(
    rng: "np.random.Generator", part: Supply, queue: Queue, count: int
) -> Stretches:
    size = part.batch_size
    slots = -(-queue.length // size)
    trial, batch = np.divmod(bad_indexes(rng, part.probability, count * slots), slots)
    return Stretches(
        trial, queue.shipped_before(batch * size), queue.shipped_before((batch + 1) * size)
    )


def bad_indexes(rng: "np.random.Generator", chance: float, total: int) -> Ints:
    """The ascending indexes of the bad batches among `total`, drawn by geometric gaps."""
    if chance in (0, 1):
        return np.arange(total if chance else 0)
    rate, reached, found = -math.log1p(-chance), -1, []
    while reached < total:
        expected = (total - reached) * chance
        waits = rng.standard_exponential(int(expected + 4 * math.sqrt(expected)) + 2)
        np.minimum(waits, (total + 1) * rate, out=waits)
        waits /= rate
        positions = waits.astype(np.int64)
        positions[0] += reached
        positions += 1
        found.append(positions.cumsum(out=positions))
        reached = positions.item(-1)
    positions = np.concatenate(found) if found[1:] else found[0]
    return positions[: np.searchsorted(positions, total)]
