"""The `no_split` rule: open a new batch rather than split an order, and set the rest aside.

Sizes are in steps. An order of o needs at least ceil(o / B) batches of B. Its *tail* is what it
takes beyond whole batches, from 1 to B: an order of 10 from batches of 4 has a tail of 2. If the
open batch holds less than the tail, that rest is set aside and a new batch is opened.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

import numpy as np

from core.model.counted import Counted
from core.model.demand import EvenOrders, delivery_edges

SIMULATED_ORDERS = 100_000


def _tail(size: int, batch_size: int) -> int:
    return (size - 1) % batch_size + 1


@dataclass(frozen=True)
class Cycle:
    """How many even orders go by between two fresh batches, and what is then set aside."""

    orders: int
    set_aside: int


def even_cycle(size: int, batch_size: int) -> Cycle:
    orders, set_aside = divmod(batch_size, _tail(size, batch_size))
    return Cycle(orders, set_aside)


def set_aside_before_each(sizes: Iterable[int], batch_size: int) -> list[int]:
    left, aside = batch_size, []
    for size in sizes:
        tail = _tail(size, batch_size)
        if left < tail:
            aside.append(left)
            left = batch_size
        else:
            aside.append(0)
        left -= tail
    return aside


def set_aside_by(orders: EvenOrders | list[int], batch_size: int) -> Callable[[int], int]:
    """A function from an order's number, from 0, to all that is set aside before it starts."""
    if not isinstance(orders, EvenOrders):
        return list(accumulate(set_aside_before_each(orders, batch_size))).__getitem__
    cycle = even_cycle(orders.size, batch_size)

    def so_far(order: int) -> int:
        if not order:
            return 0
        cycles, into_cycle = divmod(order - 1, cycle.orders)
        left = batch_size - (into_cycle + 1) * _tail(orders.size, batch_size)
        size = min(orders.size, orders.quantity - order * orders.size)
        aside = cycles * cycle.set_aside
        if left < _tail(size, batch_size):
            aside += left
        return aside

    return so_far


@lru_cache(maxsize=4)
def set_aside_share(scenario: Counted) -> float:
    """The share of opened stock that is set aside in steady running; simulated if spread."""
    demand, deliveries = scenario.demand, scenario.deliveries
    if not scenario.main.no_split:
        return 0.0
    if isinstance(demand, EvenOrders) and deliveries == 1:
        cycle = even_cycle(demand.size, scenario.batch_size)
        return cycle.set_aside / (cycle.set_aside + cycle.orders * demand.size)
    sizes = demand.draw_sizes(SIMULATED_ORDERS // deliveries, np.random.default_rng(1))
    edges = delivery_edges(np.append(0, sizes.cumsum()), deliveries)
    aside = sum(set_aside_before_each(np.diff(edges).tolist(), scenario.batch_size))
    return aside / (aside + int(edges[-1]))
