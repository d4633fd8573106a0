"""Trials of one scenario, by the quickest of three ways that all draw from the same process."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted
from core.model.demand import NormalOrders
from core.simulation.limits import MAX_TRIAL_COST
from core.simulation.lone import lone_trials
from core.simulation.method import MOST_PACKED_ORDERS, Method, packed_method, spread_orders
from core.simulation.opened import unsplit_starts
from core.simulation.orders import narrowest
from core.simulation.packed import PackedTrials, words_for
from core.simulation.sparse_methods import sparse_method, unsplit_method
from core.simulation.stage_methods import stage_methods


def methods(scenario: Counted, trials: int, may_share_orders: bool = False) -> list[Method]:
    """Those that can serve. None can where orders are never split, and too many to list."""
    if scenario.main.no_split:
        if scenario.demand.order_count * scenario.deliveries > MAX_TRIAL_COST:
            return []
        return [unsplit_method(scenario, may_share_orders), *_unsplit_lone(scenario)]
    if not scenario.is_plain or scenario.demand.order_count > MAX_TRIAL_COST:
        return [sparse_method(scenario)]
    of_every_batch = stage_methods if scenario.stages else _methods_without_stages
    return [sparse_method(scenario), *of_every_batch(scenario, trials)]


def _methods_without_stages(scenario: Counted, trials: int) -> list[Method]:
    demand, inputs, dtype = scenario.demand, scenario.inputs, narrowest(scenario)
    orders = demand.order_count
    bits = sum(scenario.quantity / each.batch_size + 1 for each in inputs)
    passes, most = orders * len(inputs), 2**16 / (orders + bits / 32)
    cost = 0.8 * bits + 4 * passes
    if isinstance(demand, NormalOrders):
        spread = spread_orders(demand, dtype)

        def draw(rng: "np.random.Generator", count: int) -> Ints:
            return lone_trials(rng, spread.ends(rng, count), inputs, count)

        return [Method("lone", cost + 3 * orders, most, draw)]
    shared = np.append(0, demand.ends).astype(dtype)[:, None]
    found = [Method("lone", cost, most, lambda rng, n: lone_trials(rng, shared, inputs, n))]
    if orders <= MOST_PACKED_ORDERS:
        packed, most = (
            PackedTrials(demand.ends, inputs),
            min(2**20 / words_for(orders), 2**27 / bits),
        )
        cost = 0.5 * bits + 0.4 * passes + 25 * len(inputs)
        found.append(packed_method(packed, packed.layouts, cost, most, trials))
    return found


def _unsplit_lone(scenario: Counted) -> list[Method]:
    demand, inputs = scenario.demand, scenario.inputs
    are_plain = scenario.deliveries == 1 and all(each.is_plain for each in inputs[1:])
    if not isinstance(demand, NormalOrders) or not are_plain:
        return []
    spread = spread_orders(demand, narrowest(scenario))
    orders, bits = demand.order_count, sum(demand.quantity / each.batch_size for each in inputs)
    most = 2**20 / (orders + bits / 32)

    def draw(rng: "np.random.Generator", count: int) -> Ints:
        ends = spread.ends(rng, count)
        return lone_trials(rng, ends, inputs, count, unsplit_starts(ends, scenario.batch_size))

    loop = 5000 / max(most, 1)  # Python's own time for each order, shared by the trials
    return [Method("lone", bits + orders * (15 + 4 * len(inputs) + loop), most, draw)]


def quickest(scenario: Counted, trials: int) -> Method:
    return min(methods(scenario, trials), key=lambda each: each.cost)


def recalls_by_chunk(scenario: Counted, trials: int, rng: "np.random.Generator") -> Iterator[Ints]:
    return quickest(scenario, trials).chunks(trials, rng)
