"""Trials of one scenario: orders, batches, FIFO from a random offset, and the recall of each."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted
from core.model.demand import NormalOrders
from core.simulation import kernel
from core.simulation.limits import trial_cost

_FIRST_CHUNK = 16
_MOST_PER_CHUNK = 1 << 18


def can_pack(scenario: Counted) -> bool:
    """Trials can share a word only if one offset alone decides who gets which batch."""
    return not scenario.further_inputs and not isinstance(scenario.demand, NormalOrders)


def recalls_by_chunk(scenario: Counted, trials: int, rng: "np.random.Generator") -> Iterator[Ints]:
    """Recalled steps of every trial. Chunks start small, so that convergence can be watched."""
    most = rows = max(1, kernel.CHUNK // trial_cost(scenario))
    draw = partial(_lone_trials, scenario, rng)
    if can_pack(scenario):
        ends = scenario.demand.draw_ends(1, rng)
        cuts = np.unique(kernel.layout_cuts(ends, np.array([scenario.batch_size])))[None, :]
        if cuts.size <= 8 * rows:  # otherwise most words would hold a single trial
            draw = partial(_packed_trials, scenario, rng, ends, cuts)
            most = rows * kernel.LANES
    done = 0
    while done < trials:
        count = min(trials - done, most, _MOST_PER_CHUNK, max(_FIRST_CHUNK, done // 3))
        yield draw(count)
        done += count


def _lone_trials(scenario: Counted, rng: "np.random.Generator", count: int) -> Ints:
    ends = scenario.demand.draw_ends(count, rng)
    spoiled = np.zeros((count, ends.shape[1]), bool)
    for each in scenario.inputs:
        offsets = rng.integers(each.batch_size, size=count)
        draw_bad = partial(kernel.bad_flags, rng, each.probability)
        spoiled |= kernel.spoiled_orders(ends, offsets, each.batch_size, draw_bad)
    return np.asarray((spoiled * np.diff(ends, prepend=0)).sum(axis=1))


def _packed_trials(
    scenario: Counted, rng: "np.random.Generator", ends: Ints, cuts: Ints, count: int
) -> Ints:
    (main,) = scenario.inputs
    packed = kernel.pack_trials(rng, cuts, np.array([main.batch_size]), count)
    draw_bad = partial(kernel.bad_words, rng, main.probability)
    words = kernel.spoiled_orders(ends, packed.offset, main.batch_size, draw_bad)
    spoiled = np.unpackbits(words.view(np.uint8), axis=1).reshape(*words.shape, kernel.LANES)
    recalls = np.einsum("rol,o->rl", spoiled, np.diff(ends[0], prepend=0))
    return np.asarray(recalls[np.arange(kernel.LANES) < packed.trials[:, None]])
