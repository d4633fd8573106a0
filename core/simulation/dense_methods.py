"""The methods that draw every batch, `lone` and `packed`, with estimates of their cost."""

from functools import partial

import numpy as np

from core.model.counted import Counted
from core.model.demand import NormalOrders
from core.simulation.layouts import words_for
from core.simulation.limits import MAX_TRIAL_COST
from core.simulation.lone import lone_trials
from core.simulation.method import MOST_AT_ONCE, Draw, Method
from core.simulation.orders import narrowest, spread_orders
from core.simulation.packed import PackedTrials, batch_counts

_MOST_BATCHES = 2**30
_MOST_PACKED_ORDERS = 20_000


def dense_methods(scenario: Counted, trials: int) -> list[Method]:
    """Those of `lone` and `packed` that can simulate the scenario."""
    orders, batches = scenario.demand.order_count, _batches_in_a_trial(scenario)
    if not scenario.is_plain or orders > MAX_TRIAL_COST or batches > _MOST_BATCHES:
        return []
    found = [_lone_method(scenario, batches)]
    shares_layouts = scenario.stages or not isinstance(scenario.demand, NormalOrders)
    if shares_layouts and max([orders, *batch_counts(scenario)]) <= _MOST_PACKED_ORDERS:
        found.append(_packed_method(scenario, batches, trials))
    return found


def unsplit_lone_methods(scenario: Counted) -> list[Method]:
    """`lone` for spread orders that are never split, if the scenario is otherwise plain."""
    demand, inputs = scenario.demand, scenario.inputs
    are_plain = scenario.deliveries == 1 and all(each.is_plain for each in inputs[1:])
    if not isinstance(demand, NormalOrders) or not are_plain:
        return []
    orders, batches = demand.order_count, sum(demand.quantity / each.batch_size for each in inputs)
    most = 2**20 / (orders + batches / 32)
    loop = 5000 / max(most, 1)  # Python's own time for each order, shared by the trials
    cost = batches + orders * (15 + 4 * len(inputs) + loop)
    return [Method("lone", cost, most, _lone_draw(scenario))]


def _batches_in_a_trial(scenario: Counted) -> float:
    length = scenario.quantity + 2 * sum(each.batch_size for each in scenario.stages)
    at_the_ends = 2 if scenario.stages else 1
    return sum(length / each.batch_size + at_the_ends for each in scenario.parts)


def _lone_draw(scenario: Counted) -> Draw:
    demand, dtype = scenario.demand, narrowest(scenario)
    if isinstance(demand, NormalOrders):
        spread = spread_orders(demand, dtype)
        return lambda rng, count: lone_trials(rng, spread.ends(rng, count), scenario, count)
    ends = np.append(0, demand.ends).astype(dtype)[:, None]
    return lambda rng, count: lone_trials(rng, ends, scenario, count)


def _lone_method(scenario: Counted, batches: float) -> Method:
    orders, for_an_order = scenario.demand.order_count, 4 * len(scenario.inputs)
    if scenario.stages:
        risky = [each for each in scenario.parts if each.probability]
        for_an_order = 10 * len(risky) + 4 * len(scenario.stages)
    if isinstance(scenario.demand, NormalOrders):
        for_an_order += 3
    cost, most = 0.8 * batches + for_an_order * orders, 2**16 / (orders + batches / 32)
    return Method("lone", cost, most, _lone_draw(scenario))


def _packed_method(scenario: Counted, batches: float, trials: int) -> Method:
    demand, counts, packed = scenario.demand, batch_counts(scenario), PackedTrials(scenario)
    orders = demand.order_count
    filled_by_inputs = counts[0] if counts else orders
    cost = 0.5 * batches + 0.4 * filled_by_inputs * len(scenario.inputs)
    cost += 0.8 * sum(counts) + 25 * len(scenario.parts)
    most = min(2**20 / words_for(max([orders, *counts])), 2**27 / batches)
    waste = 1 + 32 * packed.layouts / max(1, min(most, trials, MOST_AT_ONCE))  # half-empty words
    most = min(most, max(2**14, 200 * packed.layouts))
    if isinstance(demand, NormalOrders):
        draw = partial(packed.of_spread_orders, spread_orders(demand, narrowest(scenario)))
        return Method("packed", waste * cost + 12 * orders, most, draw)
    if scenario.stages:
        cost += 0.4 * orders
    return Method("packed", waste * cost, most, packed.of_fixed_orders)
