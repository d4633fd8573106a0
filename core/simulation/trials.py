"""Trials of one scenario, by the quickest of three ways that all draw from the same process."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted
from core.model.demand import EvenOrders, NormalOrders
from core.simulation.lone import lone_trials
from core.simulation.orders import SpreadOrders, narrowest
from core.simulation.packed import PackedTrials, words_for
from core.simulation.sparse import sparse_trials

_FIRST_SLICE = 16
_MOST_AT_ONCE = 1 << 16
_MOST_PACKED_ORDERS = 20_000
_spread_orders = lru_cache(maxsize=2)(SpreadOrders)  # a row of batch sizes shares its orders


@dataclass(frozen=True)
class Method:
    """`cost` is in rough nanoseconds a trial. `most` trials at once keep memory and waits small."""

    name: str
    cost: float
    most: float
    draw: Callable[["np.random.Generator", int], Ints]


def methods(scenario: Counted, trials: int) -> list[Method]:
    """Those that can serve."""
    demand, inputs, dtype = scenario.demand, scenario.inputs, narrowest(scenario)
    orders, slots = demand.order_count, [scenario.quantity / each.batch_size + 1 for each in inputs]
    bad = sum(each.probability * count for each, count in zip(inputs, slots, strict=True))
    bits, passes = sum(slots), orders * len(inputs)
    lone_cost, lone_most = 0.8 * bits + 4 * passes, 2**16 / (orders + bits / 32)
    if isinstance(demand, NormalOrders):
        spread, drawing = _spread_orders(demand, dtype), orders * min(bad, 1)
        return [
            Method(
                "lone",
                lone_cost + 3 * orders,
                lone_most,
                lambda rng, n: lone_trials(rng, spread.ends(rng, n), inputs, n),
            ),
            Method(
                "sparse",
                5 + 100 * bad + 8 * drawing,
                min(2**17 / (1 + bad + drawing), 2**20 / orders * 8),
                lambda rng, n: sparse_trials(rng, scenario, spread, n),
            ),
        ]
    edges = np.append(0, demand.ends)
    shared, searched = (
        edges.astype(dtype)[:, None],
        None if isinstance(demand, EvenOrders) else edges,
    )
    found = [
        Method("lone", lone_cost, lone_most, lambda rng, n: lone_trials(rng, shared, inputs, n)),
        Method(
            "sparse",
            5 * len(inputs) + bad * (35 if searched is None else 150),
            2**15 / (1 + bad),
            lambda rng, n: sparse_trials(rng, scenario, searched, n),
        ),
    ]
    if orders <= _MOST_PACKED_ORDERS:
        packed, most = PackedTrials(edges[1:], inputs), min(2**20 / words_for(orders), 2**27 / bits)
        waste = 1 + 32 * packed.layouts / max(
            1, min(most, trials, _MOST_AT_ONCE)
        )  # half-empty words
        cost = waste * (0.5 * bits + 0.4 * passes + 25 * len(inputs))
        found.append(Method("packed", cost, min(most, max(2**14, 200 * packed.layouts)), packed))
    return found


def recalls_by_chunk(scenario: Counted, trials: int, rng: "np.random.Generator") -> Iterator[Ints]:
    """The recalled steps of every trial. Within a chunk, their order need not be random."""
    method = min(methods(scenario, trials), key=lambda each: each.cost)
    most = max(1, min(int(method.most), _MOST_AT_ONCE))
    for done in range(0, trials, most):
        yield method.draw(rng, min(most, trials - done))


def recalls_to_watch(scenario: Counted, trials: int, rng: "np.random.Generator") -> Iterator[Ints]:
    """In slices that start small and grow, so that convergence can be watched."""
    done = 0
    for recalls in recalls_by_chunk(scenario, trials, rng):
        if len(recalls) > max(_FIRST_SLICE, done // 3):
            rng.shuffle(recalls)
        while len(recalls):
            count = max(_FIRST_SLICE, done // 3)
            yield recalls[:count]
            done, recalls = done + len(recalls[:count]), recalls[count:]
