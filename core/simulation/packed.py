"""The `packed` method: 64 trials that share a layout are drawn as the 64 bits of a word.

The inputs fill the first stage, and each stage the next, as if those batches were orders. Each
part's offset is independent of the others, so the trials are shuffled and repacked between parts.
"""

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted
from core.model.demand import NormalOrders
from core.simulation import kernel
from core.simulation.kernel import LANES, Words
from core.simulation.layouts import Layouts, scales
from core.simulation.lone import any_set
from core.simulation.orders import Ends, SpreadOrders

_ORDERS_AT_ONCE = 1 << 16  # few enough for the cache


def batch_counts(scenario: Counted) -> list[int]:
    """For each stage, the most batches that the shipped units can depend on."""
    counts, length = [], scenario.quantity
    for stage in reversed(scenario.stages):
        counts.append((length + stage.batch_size - 2) // stage.batch_size + 1)
        length = counts[-1] * stage.batch_size
    return counts[::-1]


class PackedTrials:
    """Spread orders share no layout, so with them only the parts before the last stage pack."""

    def __init__(self, scenario: Counted) -> None:
        demand = scenario.demand
        self._stages, self._order_count = scenario.stages, demand.order_count
        pairs = zip(batch_counts(scenario), self._stages, strict=True)
        ends = [np.arange(1, count + 1) * stage.batch_size for count, stage in pairs]
        if not isinstance(demand, NormalOrders):
            ends.append(demand.ends)
            self._weigh = scales(np.diff(demand.ends, prepend=0))
        self._inputs = [Layouts(ends[0], each) for each in scenario.inputs]
        self._onward = [Layouts(*pair) for pair in zip(ends[1:], self._stages, strict=False)]
        self.layouts = max(each.count for each in (*self._inputs, *self._onward))

    def of_fixed_orders(self, rng: "np.random.Generator", count: int) -> Ints:
        return self._weigh(self._spoiled(rng, count))

    def of_spread_orders(
        self, orders: SpreadOrders, rng: "np.random.Generator", count: int
    ) -> Ints:
        spoiled = self._spoiled(rng, count)
        at_once = max(1, _ORDERS_AT_ONCE // self._order_count)
        parts = (spoiled[:, start : start + at_once] for start in range(0, count, at_once))
        return np.concatenate(
            [self._recalled(rng, orders.ends(rng, part.shape[1]), part) for part in parts]
        )

    def _recalled(self, rng: "np.random.Generator", ends: Ends, spoiled: Words) -> Ints:
        count, last = ends.shape[1], self._stages[-1]
        bits = np.append(spoiled.T, np.zeros(2, np.uint64))
        bits |= kernel.bad_words(rng, last.probability, len(bits))
        positions = ends + rng.integers(last.batch_size, size=count, dtype=ends.dtype)
        first = positions[:-1] // last.batch_size
        beyond_first = (positions[1:] - 1) // last.batch_size - first
        first += np.arange(count, dtype=ends.dtype) * (len(spoiled) * LANES)
        recalled = any_set(bits, first, beyond_first) * np.diff(ends, axis=0)
        return np.asarray(recalled.sum(axis=0, dtype=ends.dtype), np.int64)

    def _spoiled(self, rng: "np.random.Generator", count: int) -> Words:
        """A bit for each spoiled order or, with spread orders, for each batch of the last stage."""
        spoiled = self._inputs[0].spoiled(rng, count, shuffled=False)
        for layouts in self._inputs[1:]:
            spoiled |= layouts.spoiled(rng, count, shuffled=True)
        for layouts in self._onward:
            spoiled = layouts.spoiled(rng, count, shuffled=False, already_bad=spoiled)
        return spoiled
