"""The ways that draw every batch, for plain plants with stages of production."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted, Supply
from core.model.demand import NormalOrders
from core.simulation.limits import MAX_TRIAL_COST
from core.simulation.method import (
    MOST_PACKED_ORDERS,
    Method,
    packed_method,
    spread_orders,
)
from core.simulation.orders import Ends, narrowest
from core.simulation.packed import words_for
from core.simulation.packed_stages import PackedStages, batch_counts
from core.simulation.staged import staged_trials


def stage_methods(scenario: Counted, trials: int) -> list[Method]:
    """Those that can serve."""
    found = []
    if scenario.demand.order_count <= MAX_TRIAL_COST and _batches_in_all(scenario) <= 2**30:
        found.append(_lone(scenario))
        if max(scenario.demand.order_count, *batch_counts(scenario)) <= MOST_PACKED_ORDERS:
            found.append(_packed(scenario, trials))
    return found


def _batches(scenario: Counted, supply: Supply) -> float:
    length = scenario.quantity + 2 * sum(each.batch_size for each in scenario.stages)
    return length / supply.batch_size + 2


def _risky(scenario: Counted) -> list[Supply]:
    return [each for each in (*scenario.inputs, *scenario.stages) if each.probability]


def _batches_in_all(scenario: Counted) -> float:
    return sum(_batches(scenario, each) for each in (*scenario.inputs, *scenario.stages))


def _lone(scenario: Counted) -> Method:
    demand, dtype, bits = scenario.demand, narrowest(scenario), _batches_in_all(scenario)
    for_an_order = 10 * len(_risky(scenario)) + 4 * len(scenario.stages)
    if isinstance(demand, NormalOrders):
        for_an_order += 3

    def draw(rng: "np.random.Generator", count: int) -> Ints:
        if isinstance(demand, NormalOrders):
            ends: Ends = spread_orders(demand, dtype).ends(rng, count)
        else:
            ends = np.append(0, demand.ends).astype(dtype)[:, None]
        return staged_trials(rng, ends, scenario, count)

    cost = 0.8 * bits + for_an_order * demand.order_count
    return Method("lone", cost, 2**16 / (demand.order_count + bits / 32), draw)


def _packed(scenario: Counted, trials: int) -> Method:
    demand, counts, bits = scenario.demand, batch_counts(scenario), _batches_in_all(scenario)
    orders, levels = demand.order_count, len(scenario.inputs) + len(counts)
    cost = 0.5 * bits + 0.4 * counts[0] * len(scenario.inputs) + 0.8 * sum(counts) + 25 * levels
    most = min(2**20 / words_for(max(orders, *counts)), 2**27 / bits)
    if not isinstance(demand, NormalOrders):
        packed = PackedStages(scenario, demand.ends)
        return packed_method(
            packed.of_fixed_orders, packed.layouts, cost + 0.4 * orders, most, trials
        )
    packed, spread = PackedStages(scenario, None), spread_orders(demand, narrowest(scenario))
    found = packed_method(
        lambda rng, n: packed.of_spread_orders(rng, spread, n), packed.layouts, cost, most, trials
    )
    return replace(found, cost=found.cost + 12 * orders)
