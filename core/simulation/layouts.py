"""One part's spoiled orders for the `packed` method, and the units that those orders hold."""

from collections.abc import Callable
from functools import partial

import numpy as np

from core.arrays import Ints
from core.model.counted import Supply
from core.simulation import kernel
from core.simulation.kernel import LANES, Words


def words_for(orders: int) -> int:
    return -(-orders // LANES)


class Layouts:
    """The ways in which orders with the cumulative sizes `ends` can fall over a part's batches."""

    def __init__(self, ends: Ints, supply: Supply) -> None:
        self._ends, self._supply = ends[None, :], supply
        self._sizes = np.array([supply.batch_size])
        self._cuts = np.unique(kernel.layout_cuts(self._ends, self._sizes))[None, :]
        self.count = self._cuts.size

    def spoiled(
        self,
        rng: "np.random.Generator",
        count: int,
        shuffled: bool,
        already_bad: Words | None = None,
    ) -> Words:
        """The spoiled orders, as a column of words for each trial with a bit for each order.

        `already_bad` has the batches that earlier parts spoiled, in the same form. Trials come
        sorted by offset, so all inputs but one must be `shuffled` to stay independent.
        """
        packed = kernel.pack_trials(rng, self._cuts, self._sizes, count)
        rows, orders, size = len(packed.offset), self._ends.size, self._supply.batch_size
        lanes = np.flatnonzero(np.arange(LANES)[:, None] < packed.trials)
        queues = None
        if already_bad is not None:
            queues = np.zeros((len(already_bad), LANES * rows), np.uint64)
            queues[:, rng.permutation(lanes)] = already_bad
            queues = queues.reshape(-1, rows)
            _transpose(queues)
        bits = np.zeros((words_for(orders) * LANES, rows), np.uint64)
        at_once = max(1, kernel.CHUNK // (orders + self._ends.item(-1) // size))
        for part in (slice(start, start + at_once) for start in range(0, rows, at_once)):
            offsets = packed.offset[part]
            draw_bad = partial(self._bad, rng, offsets, None if queues is None else queues[:, part])
            bits[:orders, part] = kernel.spoiled_orders(self._ends, offsets, size, draw_bad).T
        _transpose(bits)
        if shuffled:
            rng.shuffle(lanes)
        return bits.reshape(-1, LANES * rows).take(lanes, axis=1)

    def _bad(
        self, rng: "np.random.Generator", offsets: Ints, queues: Words | None, count: int
    ) -> Words:
        bad = kernel.bad_words(rng, self._supply.probability, count)
        if queues is not None:
            used = (offsets + self._ends.item(-1) - 1) // self._supply.batch_size + 1
            bad |= queues.T[np.arange(len(queues)) < used[:, None]]
        return bad


def _transpose(bits: Words) -> None:
    """Transpose each 64 x 64 square of bits in place, by swapping ever smaller blocks."""
    for half in (32, 16, 8, 4, 2, 1):
        pairs = bits.reshape(-1, 2, half * bits.shape[1])
        upper, lower, shift = pairs[:, 0], pairs[:, 1], np.uint64(half)
        swap = upper >> shift
        swap ^= lower
        swap &= np.uint64((2**64 - 1) // (2**half + 1))
        lower ^= swap
        swap <<= shift
        upper ^= swap


def scales(sizes: Ints) -> Callable[[Words], Ints]:
    """A function that adds up, for each trial, the sizes of the orders whose bits are set."""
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
