"""Trials with fixed orders, 64 to a word: each input on its own, and then paired at random."""

from collections.abc import Callable
from functools import partial

import numpy as np

from core.arrays import Ints
from core.model.counted import Supply
from core.simulation import kernel
from core.simulation.kernel import LANES, Words


def words_for(orders: int) -> int:
    return -(-orders // LANES)


class PackedTrials:
    def __init__(self, ends: Ints, inputs: tuple[Supply, ...]) -> None:
        self._ends, self._inputs = ends[None, :], inputs
        self._cuts = [
            np.unique(kernel.layout_cuts(self._ends, np.array([each.batch_size])))[None, :]
            for each in inputs
        ]
        self.layouts = max(cuts.size for cuts in self._cuts)
        self._weigh = _scales(np.diff(ends, prepend=0))

    def __call__(self, rng: "np.random.Generator", count: int) -> Ints:
        spoiled = np.zeros((words_for(self._ends.size), count), np.uint64)
        for index, (each, cuts) in enumerate(zip(self._inputs, self._cuts, strict=True)):
            masks, trials = self._of_one(rng, each, cuts, count)
            if index:  # trials come sorted by their offset, which must not tie two inputs
                rng.shuffle(trials)
            spoiled |= masks.take(trials, axis=1)
        return self._weigh(spoiled)

    def _of_one(
        self, rng: "np.random.Generator", supply: Supply, cuts: Ints, count: int
    ) -> tuple[Words, Ints]:
        """A column of words for each lane, with a bit an order; and which lanes hold a trial."""
        packed = kernel.pack_trials(rng, cuts, np.array([supply.batch_size]), count)
        rows, orders = len(packed.offset), self._ends.size
        draw_bad = partial(kernel.bad_words, rng, supply.probability)
        bits = np.zeros((words_for(orders) * LANES, rows), np.uint64)
        at_once = max(1, kernel.CHUNK // (orders + self._ends.item(-1) // supply.batch_size))
        for part in (slice(start, start + at_once) for start in range(0, rows, at_once)):
            bits[:orders, part] = kernel.spoiled_orders(
                self._ends, packed.offset[part], supply.batch_size, draw_bad
            ).T
        _transpose(bits)
        in_use = np.arange(LANES)[:, None] < packed.trials
        return bits.reshape(-1, LANES * rows), np.flatnonzero(in_use)


def _transpose(bits: Words) -> None:
    """In each square of 64 words, swap words for bits: ever smaller corners change places."""
    for half in (32, 16, 8, 4, 2, 1):
        pairs = bits.reshape(-1, 2, half * bits.shape[1])
        upper, lower, shift = pairs[:, 0], pairs[:, 1], np.uint64(half)
        swap = upper >> shift
        swap ^= lower
        swap &= np.uint64((2**64 - 1) // (2**half + 1))
        lower ^= swap
        swap <<= shift
        upper ^= swap


def _scales(sizes: Ints) -> Callable[[Words], Ints]:
    """What adds up the sizes of the orders whose bits are set."""
    size, last = sizes.item(0), len(sizes) - 1

    def by_count(spoiled: Words) -> Ints:
        has_last = (spoiled[-1] >> np.uint64(last % LANES)).view(np.int64)
        counts = np.bitwise_count(spoiled).sum(axis=0, dtype=np.int64)
        return np.asarray(counts * size + has_last * (sizes[last] - size))

    if (sizes[:-1] == size).all():
        return by_count
    eights = np.append(sizes, np.zeros(-len(sizes) % 8, np.int64)).reshape(-1, 8)
    sums = eights @ (np.arange(256) >> np.arange(8)[:, None] & 1)

    def by_table(spoiled: Words) -> Ints:
        octets = spoiled.astype("<u8", copy=False).view(np.uint8)
        total = np.zeros(spoiled.shape[1], np.int64)
        for octet, table in enumerate(sums):
            total += table.take(octets[octet // 8, octet % 8 :: 8])
        return total

    return by_table
