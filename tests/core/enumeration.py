"""The process played out unit by unit, sharing no code with the product."""

import math
from collections import Counter
from itertools import product


def even_orders(size, quantity):
    return [min(size, quantity - start) for start in range(0, quantity, size)]


def batches_by_order(orders, batch_size, offset):
    units = iter(range(offset, offset + sum(orders)))
    return [[next(units) // batch_size for _ in range(size)] for size in orders]


def spoiled_sets(orders, batch_size, p):
    """The chance of each set of recalled orders, over every offset and good/bad pattern."""
    chances = Counter()
    for offset in range(batch_size):
        held = batches_by_order(orders, batch_size, offset)
        for bad in product([False, True], repeat=held[-1][-1] + 1):
            hit = frozenset(i for i, batches in enumerate(held) if any(bad[b] for b in batches))
            chances[hit] += math.prod(p if b else 1 - p for b in bad) / batch_size
    return chances


def distribution(orders, inputs):
    chances = Counter()
    for outcome in product(*(spoiled_sets(orders, *each).items() for each in inputs)):
        hit = frozenset().union(*(spoiled for spoiled, _ in outcome))
        chances[sum(orders[i] for i in hit)] += math.prod(chance for _, chance in outcome)
    return {units: chance for units, chance in chances.items() if chance}


def expectation(orders, inputs):
    return sum(units * chance for units, chance in distribution(orders, inputs).items())


def normal_expectation(mean, sd, quantity, batch_size, p):
    """The plain recursion on the units left."""

    def below(x):
        return math.erfc((mean - x) / sd / math.sqrt(2)) / 2

    sizes = range(1, int(mean + 9 * sd) + 2)
    chance = {o: (below(o + 0.5) - below(o - 0.5)) / (1 - below(0.5)) for o in sizes}
    loss = {
        o: sum(
            o * (1 - (1 - p) ** ((offset + o - 1) // batch_size + 1)) / batch_size
            for offset in range(batch_size)
        )
        for o in sizes
    }
    recall = [0.0]
    for left in range(1, quantity + 1):
        recall.append(
            sum(c * (loss[min(o, left)] + recall[max(left - o, 0)]) for o, c in chance.items())
        )
    return recall[-1]
