"""Simulated mean recall for a row of batch sizes. Each size, or cell, has its own draws."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, slices_within
from core.model.counted import Counted
from core.model.demand import NormalOrders
from core.simulation import kernel
from core.simulation.trials import recalls_by_chunk

_TRIALS_AT_ONCE = 1 << 22
_MOST_CUTS = 1 << 20


class RowSoFar(NamedTuple):
    """`done` is the share of the trials that have run. The means are valid only once it is 1."""

    done: float
    means: Floats


def is_the_papers(scenario: Counted) -> bool:
    """Whether this is the paper's model, perhaps with a history, whose cells run in one pass."""
    is_more = scenario.parts[1:] or scenario.order_sd or scenario.main.exponent
    return scenario.is_plain and not is_more


def simulate_row(
    scenario: Counted, batch_sizes: Ints, trials: int, rng: "np.random.Generator"
) -> Iterator[RowSoFar]:
    totals = np.zeros(len(batch_sizes))
    small = scenario.demand.order_count * len(batch_sizes) <= _MOST_CUTS
    together = small and is_the_papers(scenario)
    done = 0
    run = _together if together else _in_turn
    for count in run(scenario, batch_sizes, trials, rng, totals):
        done += count
        yield RowSoFar(done / (trials * len(batch_sizes)), totals / trials)


def _in_turn(
    scenario: Counted, batch_sizes: Ints, trials: int, rng: "np.random.Generator", totals: Floats
) -> Iterator[int]:
    for cell, size in enumerate(batch_sizes.tolist()):
        for recalls in recalls_by_chunk(scenario.with_batch_size(size), trials, rng):
            totals[cell] += recalls.sum(dtype=float)
            yield len(recalls)


def _together(
    scenario: Counted, batch_sizes: Ints, trials: int, rng: "np.random.Generator", totals: Floats
) -> Iterator[int]:
    """All cells in one pass. A mean needs only the count of spoiled bits, not each trial."""
    assert not isinstance(scenario.demand, NormalOrders)
    ends = scenario.demand.ends[None, :]
    sizes = np.diff(ends[0], prepend=0)
    cuts = kernel.layout_cuts(ends, batch_sizes)
    draw_bad = partial(kernel.bad_words, rng, scenario.main.probability)
    costs = len(sizes) + scenario.quantity // batch_sizes + 1
    at_once = max(1, _TRIALS_AT_ONCE // len(batch_sizes))
    for done in range(0, trials, at_once):
        packed = kernel.pack_trials(rng, cuts, batch_sizes, min(at_once, trials - done))
        lanes = packed.lanes
        for rows in slices_within(costs[packed.cell], kernel.CHUNK):
            cells = packed.cell[rows]
            words = kernel.spoiled_orders(
                ends, packed.offset[rows], batch_sizes[cells, None], draw_bad
            )
            words &= lanes[rows, None]
            totals += np.bincount(cells, np.bitwise_count(words) @ sizes, len(totals))
            yield int(packed.trials[rows].sum())
