"""Trials of one scenario, by the quickest of three methods that all draw from the same process."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted
from core.simulation.dense_methods import dense_methods, unsplit_lone_methods
from core.simulation.limits import MAX_TRIAL_COST
from core.simulation.method import Method
from core.simulation.sparse_methods import sparse_method, unsplit_method


def methods(scenario: Counted, trials: int, may_share_orders: bool = False) -> list[Method]:
    """The methods that can simulate the scenario: none if it has too many never-split orders."""
    if not scenario.main.no_split:
        return [sparse_method(scenario), *dense_methods(scenario, trials)]
    if scenario.demand.order_count * scenario.deliveries > MAX_TRIAL_COST:
        return []
    return [unsplit_method(scenario, may_share_orders), *unsplit_lone_methods(scenario)]


def quickest(scenario: Counted, trials: int) -> Method:
    return min(methods(scenario, trials), key=lambda each: each.cost)


def recalls_by_chunk(scenario: Counted, trials: int, rng: "np.random.Generator") -> Iterator[Ints]:
    return quickest(scenario, trials).chunks(trials, rng)
