"""A whole line played out unit by unit, with every layout. It shares no code with the product.

What a spoiled unit would do is kept as its reach: the set of orders that it recalls.
"""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, pairwise, product


@dataclass(frozen=True)
class Batches:
    """`sizes` has each size with its weight. With `once_in`, faults come by amount."""

    sizes: tuple
    chance: float = 0.0
    once_in: float = 0.0
    carry_over: int = 0
    cleaned_every: int = 1
    in_step: bool = False

    @property
    def size(self):
        return self.sizes[0][0]

    def chance_of(self, size):
        return 1 - math.exp(-size / self.once_in) if self.once_in else self.chance


def in_deliveries(orders, count):
    sizes = []
    for size in orders:
        edges = [math.ceil(size * n / count) for n in range(count + 1)]
        sizes += [after - before for before, after in pairwise(edges)]
    return [size for size in sizes if size]


def distribution(orders, inputs, stages, order_size):
    """The chance of each recall. `order_size` is what a part may be in step with."""
    owners = [order for order, size in enumerate(orders) for _ in range(size)]
    reach = {unit: frozenset([order]) for unit, order in enumerate(owners)}
    recalls = Counter()
    for hit, chance in _hit_sets(reach, inputs, stages, (0, order_size)).items():
        recalls[sum(orders[order] for order in hit)] += chance
    return {units: chance for units, chance in recalls.items() if chance}


def _hit_sets(reach, inputs, stages, next_batch):
    """`next_batch` has the start and the size of one batch of what takes from this level."""
    if not stages:
        hit = {frozenset(): 1.0}
        for part in inputs:
            own = Counter()
            for chance, batches in _layouts(part, reach, next_batch):
                own.update(_scaled(_by_own_faults(part, batches), chance))
            hit = _either(hit, own)
        return hit
    hit = Counter()
    for chance, batches in _layouts(stages[-1], reach, next_batch):
        before = {unit: orders for units, orders in batches for unit in units if orders}
        first = batches[0][0]
        upstream = _hit_sets(before, inputs, stages[:-1], (first.start, len(first)))
        hit.update(_scaled(_either(upstream, _by_own_faults(stages[-1], batches)), chance))
    return hit


def _layouts(part, reach, next_batch):
    """Each with its chance: for every batch, its units and the orders that it would recall."""
    first, every = min(reach) - part.carry_over, part.cleaned_every
    total = sum(size * weight for size, weight in part.sizes)
    starts = [
        (weight / total, first - used, size) for size, weight in part.sizes for used in range(size)
    ]
    if part.in_step:
        common = math.gcd(part.size, next_batch[1])
        starts = [(common / part.size, *each[1:]) for each in starts]
        starts = [each for each in starts if (each[1] - next_batch[0]) % common == 0]
    for (chance, start, size), since in product(starts, range(every)):
        for earlier, before in _any_sizes(part, since):
            for later, after in _sizes_up_to(part, max(reach) + 1 - start - size):
                edges = list(accumulate([*before, size, *after], initial=start - sum(before)))
                batches = [range(*pair) for pair in pairwise(edges)]
                yield chance * earlier * later / every, _with_reach(part, batches, reach)


def _with_reach(part, batches, reach):
    """The first batch comes right after a cleaning."""
    found = []
    for number, units in enumerate(batches):
        last = number
        while (last + 1) % part.cleaned_every and last + 1 < len(batches):
            last += 1
        spoiled = range(units.start, batches[last].stop + part.carry_over)
        found.append((units, frozenset().union(*(reach.get(unit, ()) for unit in spoiled))))
    return found


def _any_sizes(part, count):
    total = sum(weight for _, weight in part.sizes)
    for chosen in product(part.sizes, repeat=count):
        yield math.prod(weight / total for _, weight in chosen), [size for size, _ in chosen]


def _sizes_up_to(part, length):
    if length <= 0:
        yield 1.0, []
        return
    for chance, (size,) in _any_sizes(part, 1):
        for rest_chance, rest in _sizes_up_to(part, length - size):
            yield chance * rest_chance, [size, *rest]


def _by_own_faults(part, batches):
    hit = {frozenset(): 1.0}
    for units, orders in batches:
        if orders and (chance := part.chance_of(len(units))):
            hit = _either(hit, {frozenset(): 1 - chance, orders: chance})
    return hit


def _either(one, other):
    hit = Counter()
    for (first, chance), (second, other_chance) in product(one.items(), other.items()):
        hit[first | second] += chance * other_chance
    return hit


def _scaled(hit, factor):
    return {orders: chance * factor for orders, chance in hit.items()}
