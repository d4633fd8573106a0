"""The `sparse` method for each kind of orders, with estimates of its cost."""

import math
from dataclasses import replace

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted
from core.model.demand import EvenOrders, NormalOrders, delivery_edges
from core.simulation.bad_batches import equal_slots, uneven_slots
from core.simulation.limits import MAX_TRIAL_COST
from core.simulation.method import Method
from core.simulation.opened import Queue
from core.simulation.orders import SpreadOrders, narrowest, spread_orders
from core.simulation.sparse import sparse_trials, window_of


def _load(scenario: Counted) -> tuple[float, float]:
    """For one trial, about how many bad batches are drawn, and how many sizes of uneven ones."""
    window, bad, sizes = window_of(scenario), 0.0, 0.0
    for part in scenario.parts:
        if part.is_uneven:
            slots = uneven_slots(part, window)
            candidates = slots * float(part.chance_at(part.mix.sizes[-1:])[0])
            bad += candidates
            sizes += math.inf if slots > MAX_TRIAL_COST else 2 * slots * min(candidates, 1)
        else:
            bad += len(equal_slots(part, window)) * part.probability
    return bad, sizes


def sparse_method(scenario: Counted) -> Method:
    demand, (bad, sizes) = scenario.demand, _load(scenario)
    levels = len(scenario.parts)
    cost = 5 * levels + bad * (35 + (15 * levels if scenario.stages else 0)) + 3 * sizes
    most = 2**15 / (1 + bad + sizes / 16)
    orders: SpreadOrders | Ints | None = None
    if isinstance(demand, NormalOrders):
        orders = spread_orders(demand, narrowest(scenario))
        drawing = _orders_near_bad_batches(scenario, orders, bad)
        cost, most = cost + 220 * bad + 10 * drawing, 2**18 / (1 + 8 * bad + drawing + sizes)
    elif not isinstance(demand, EvenOrders):
        orders, cost = np.append(0, demand.ends), cost + 115 * bad
    return Method("sparse", cost, most, lambda rng, n: sparse_trials(rng, scenario, orders, n))


def _orders_near_bad_batches(scenario: Counted, spread: SpreadOrders, bad: float) -> float:
    """About how many orders a trial draws; infinite if one trial could exhaust memory."""
    orders, wider = scenario.demand.order_count, sum(each.batch_size for each in scenario.stages)
    steps = sum(
        each.probability
        * (scenario.quantity / each.batch_size + 1)
        * (spread.memory + min(each.batch_size + each.longest_tail + wider, spread.memory))
        for each in scenario.parts
    )
    hit = min(bad, 1)
    drawn = min(orders * hit, orders * steps / scenario.quantity)
    return math.inf if drawn > MAX_TRIAL_COST * hit else drawn + 8 * hit


def unsplit_method(scenario: Counted, may_share_orders: bool) -> Method:
    """`sparse` for orders that are never split, where stock set aside leaves gaps in the queue.

    With `may_share_orders`, trials share one draw of spread orders, as long runs differ little.
    """
    demand, whole = scenario.demand, replace(scenario, deliveries=1)
    (bad, sizes), orders = _load(scenario), demand.order_count * scenario.deliveries
    cost, most = 600 * bad + 3 * sizes + 5, 2**15 / (1 + 2 * bad + sizes / 16)

    def queue_of(order_edges: Ints) -> Queue:
        return Queue.unsplit(delivery_edges(order_edges, scenario.deliveries), scenario.batch_size)

    if not isinstance(demand, NormalOrders):
        own = queue_of(np.append(0, demand.ends))
        return Method(
            "sparse", cost, most, lambda rng, n: sparse_trials(rng, whole, own.edges, n, own)
        )
    spread = spread_orders(demand, narrowest(scenario))
    sharing = min(orders / 2, most) if may_share_orders else 1

    def draw(rng: "np.random.Generator", count: int) -> Ints:
        queue = queue_of(np.unique(spread.ends(rng, 1)).astype(np.int64))
        return sparse_trials(rng, whole, queue.edges, count, queue)

    return Method("sparse", cost + (200 * orders + 2e5) / sharing, sharing, draw)
