"""Runs that begin with a full batch, and the rule that opens a new one rather than split an order.

Sizes are in steps. An order of o needs ceil(o / B) batches at least. It gets by with so few if
the open batch still has its *tail*, the part of it beyond whole batches, and it then leaves that
much less in the batch that is open after it.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from core.arrays import Ints
from core.model.demand import EvenOrders, Mix


def fewest_batches(sizes: Ints, batch_size: int) -> Ints:
    return -(-sizes // batch_size)


class Groups(NamedTuple):
    """The orders that ship, in groups, and how many batches an order of each group holds."""

    orders: Mix
    batches: Ints


def fresh_start(orders: EvenOrders, batch_size: int) -> Groups:
    size, (whole, rest) = orders.size, divmod(orders.quantity, orders.size)
    least, shipped = -(-size // batch_size), whole * size
    # An edge between batches splits an order, unless it is an edge between orders too.
    splits = shipped // batch_size - shipped // math.lcm(size, batch_size)
    with_more = splits - whole * (least - 1)
    in_last = (orders.quantity - 1) // batch_size - shipped // batch_size + 1
    counts = np.array([rest > 0, whole - with_more, with_more], float)
    sizes, held = np.array([[rest, size, size], [in_last, least, least + 1]])[:, counts > 0]
    return Groups(Mix(sizes, counts[counts > 0]), held)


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
    """All that has been set aside once the order with this number, from 0, can start."""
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
