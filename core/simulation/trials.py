"""Trials of one scenario, by the quickest of three ways that all draw from the same process."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted, Opening
from core.model.demand import EvenOrders, NormalOrders
from core.simulation.limits import MAX_TRIAL_COST
from core.simulation.lone import lone_trials
from core.simulation.method import (
    MOST_PACKED_ORDERS,
    Method,
    orders_near_bad_batches,
    packed_method,
    spread_orders,
)
from core.simulation.opened import Queue, unsplit_starts
from core.simulation.orders import narrowest
from core.simulation.packed import PackedTrials, words_for
from core.simulation.sparse import sparse_trials
from core.simulation.stage_methods import sparse_stages, stage_methods

_FIRST_SLICE = 16


def methods(scenario: Counted, trials: int) -> list[Method]:
    """Those that can serve."""
    found = (stage_methods if scenario.stages else _methods_without_stages)(scenario, trials)
    return [each for each in found if scenario.deliveries == 1 or each.name == "sparse"]


def _methods_without_stages(scenario: Counted, trials: int) -> list[Method]:
    demand, inputs, dtype = scenario.demand, scenario.inputs, narrowest(scenario)
    orders, slots = demand.order_count, [scenario.quantity / each.batch_size + 1 for each in inputs]
    bad = sum(each.probability * count for each, count in zip(inputs, slots, strict=True))
    bits, passes = sum(slots), orders * len(inputs)
    lone_cost, lone_most = 0.8 * bits + 4 * passes, 2**16 / (orders + bits / 32)
    if isinstance(demand, NormalOrders):
        spread = spread_orders(demand, dtype)
        drawing = orders_near_bad_batches(scenario, spread, bad)
        return [
            Method(
                "lone",
                lone_cost + 3 * orders,
                lone_most,
                lambda rng, n: lone_trials(rng, spread.ends(rng, n), inputs, n),
            ),
            Method(
                "sparse",
                5 + 250 * bad + 10 * drawing,
                2**18 / (1 + 8 * bad + drawing),
                lambda rng, n: sparse_trials(rng, scenario, spread, n),
            ),
        ]
    is_even = isinstance(demand, EvenOrders)
    # Even orders need no list, so the sparse way serves any number of them.
    searched = None if is_even else np.append(0, demand.ends)
    found = [
        Method(
            "sparse",
            5 * len(inputs) + bad * (35 if is_even else 150),
            2**15 / (1 + bad),
            lambda rng, n: sparse_trials(rng, scenario, searched, n),
        )
    ]
    if orders > MAX_TRIAL_COST:
        return found
    edges = np.append(0, demand.ends)
    shared = edges.astype(dtype)[:, None]
    found.insert(
        0, Method("lone", lone_cost, lone_most, lambda rng, n: lone_trials(rng, shared, inputs, n))
    )
    if orders <= MOST_PACKED_ORDERS:
        packed, most = PackedTrials(edges[1:], inputs), min(2**20 / words_for(orders), 2**27 / bits)
        cost = 0.5 * bits + 0.4 * passes + 25 * len(inputs)
        found.append(packed_method(packed, packed.layouts, cost, most, trials))
    return found


def quickest(scenario: Counted, trials: int, opening: Opening = Opening.AS_NEEDED) -> Method | None:
    """None where every way would have to list more orders than memory allows."""
    demand = scenario.demand
    if opening is Opening.NO_SPLIT and demand.order_count > MAX_TRIAL_COST:
        return None
    if opening is Opening.AS_NEEDED:
        return min(methods(scenario, trials), key=lambda each: each.cost)
    if opening is Opening.IN_STEP:
        return sparse_stages(scenario, in_step=True)
    if isinstance(demand, NormalOrders):
        return min(_unsplit_spread_orders(scenario, demand), key=lambda each: each.cost)
    edges, queue = None, Queue.without_gaps(scenario.quantity)
    if opening is Opening.NO_SPLIT or not isinstance(demand, EvenOrders):
        edges = np.append(0, demand.ends)
    if opening is Opening.NO_SPLIT and edges is not None:
        queue = Queue.unsplit(edges, scenario.batch_size)
    bad = sum(each.probability * (queue.length / each.batch_size + 1) for each in scenario.inputs)
    return Method(
        "sparse",
        5 * len(scenario.inputs) + bad * (80 if edges is None else 300),
        2**15 / (1 + bad),
        lambda rng, n: sparse_trials(rng, scenario, edges, n, queue),
    )


def _unsplit_spread_orders(scenario: Counted, demand: NormalOrders) -> list[Method]:
    """Spread orders cannot stay in step with batches, so never splitting is their only rule."""
    spread, inputs = spread_orders(demand, narrowest(scenario)), scenario.inputs
    orders, bits = demand.order_count, sum(demand.quantity / each.batch_size for each in inputs)
    most = 2**20 / (orders + bits / 32)

    def draw(rng: "np.random.Generator", count: int) -> Ints:
        ends = spread.ends(rng, count)
        return lone_trials(rng, ends, inputs, count, unsplit_starts(ends, scenario.batch_size))

    loop = 5000 / max(most, 1)  # Python's own time for each order, shared by the trials
    bad = sum(each.probability * (demand.quantity / each.batch_size + 1) for each in inputs)
    # A long run of orders is much like any other, so trials may share one.
    sharing = min(orders / 2, 2**15 / (1 + bad))

    def draw_sharing(rng: "np.random.Generator", count: int) -> Ints:
        edges = np.unique(spread.ends(rng, 1)).astype(np.int64)
        return sparse_trials(rng, scenario, edges, count, Queue.unsplit(edges, scenario.batch_size))

    return [
        Method("lone", bits + orders * (15 + 4 * len(inputs) + loop), most, draw),
        Method("sparse", 300 * bad + (200 * orders + 2e5) / sharing, sharing, draw_sharing),
    ]


def recalls_by_chunk(scenario: Counted, trials: int, rng: "np.random.Generator") -> Iterator[Ints]:
    return min(methods(scenario, trials), key=lambda each: each.cost).chunks(trials, rng)


def recalls_to_watch(scenario: Counted, trials: int, rng: "np.random.Generator") -> Iterator[Ints]:
    """In slices that start small and grow, so that convergence can be watched."""
    done = 0
    for recalls in recalls_by_chunk(scenario, trials, rng):
        if len(recalls) > max(_FIRST_SLICE, done // 2):
            rng.shuffle(recalls)
        while len(recalls):
            count = max(_FIRST_SLICE, done // 2)
            yield recalls[:count]
            done, recalls = done + len(recalls[:count]), recalls[count:]
