"""The exact chance of each recall size, for even orders and one input."""

from functools import lru_cache

import numpy as np

from core.arrays import Floats, Ints
from core.model.counted import Counted
from core.model.demand import EvenOrders
from core.model.distribution import Distribution
from core.model.openings import set_aside_before_each
from core.model.recall import spoiled_chance
from core.model.step import Step

MAX_EXACT_ORDERS = 300
_NEGLIGIBLE = 1e-20


def can_be_exact(scenario: Counted) -> bool:
    demand, main, deliveries = scenario.demand, scenario.main, scenario.deliveries
    if not isinstance(demand, EvenOrders) or scenario.parts[1:]:
        return False
    are_equal = deliveries == 1 or not (demand.size % deliveries or demand.quantity % demand.size)
    is_few = demand.order_count * deliveries <= MAX_EXACT_ORDERS
    return are_equal and is_few and not (main.is_uneven or main.longest_tail)


@lru_cache(maxsize=32)  # the answer, the advice and the batch sizes ask for some of the same
def exact_distribution(scenario: Counted, step: Step) -> Distribution:
    """Dynamic programming over the orders, on the number recalled so far, for every layout.

    A layout is a range of offsets into the first batch that give each order the same batches. The
    only other state is whether the batch that two orders may share is bad.
    """
    size, quantity = scenario.order_size // scenario.deliveries, scenario.quantity
    main, batch, p = scenario.main, scenario.batch_size, scenario.main.probability
    starts = np.arange(0, quantity, size)
    lasts = np.minimum(starts + size, quantity) - 1
    last_size = quantity - int(starts[-1])
    if main.no_split:
        aside = np.cumsum(set_aside_before_each((lasts - starts + 1).tolist(), batch))
        starts, lasts = starts + aside, lasts + aside
        offsets = np.zeros(1, np.int64)
    else:
        # A bare np.unique would import numpy.ma, which holds up the first answer.
        offsets = np.array(sorted({*(-np.append(starts, lasts) % batch).tolist()}))
    state = np.zeros((len(offsets), 2, 1))  # [layout, last batch good or bad, orders recalled]
    state[:, 0, 0] = np.diff(-(-np.append(offsets, batch) // main.grid)) * main.grid / batch
    first, last = ((each[:, None] + offsets) // batch for each in (starts, lasts))
    for chances_of_order in _outcome_chances(first, last, p):
        outcomes = chances_of_order @ state
        clean, recalled = outcomes[:, 0], outcomes[:, 1:]
        # Counts that are as good as impossible get no column, which keeps small risks quick.
        counts = clean.shape[1] + bool(recalled[:, :, -1].max() > _NEGLIGIBLE * p)
        state = np.zeros((len(offsets), 2, counts))
        state[:, :, 1:] = recalled[:, :, : counts - 1]
        state[:, 0, : clean.shape[1]] += clean

    # The last order may be short, so its outcome is kept apart from the count.
    before = np.arange(clean.shape[1]) * size
    units = np.append(before, before + last_size)
    chances = np.append(clean.sum(axis=0), recalled.sum(axis=(0, 1)))
    units, slot = np.unique(units, return_inverse=True)
    chances = np.bincount(slot, chances)
    possible = chances > 0
    return Distribution.in_units(step, units[possible].tolist(), chances[possible].tolist())


def _outcome_chances(first: Ints, last: Ints, p: float) -> Floats:
    """Transition chances as [order, layout, outcome, before], from first and last batches.

    The outcomes are: clean, recalled with a good last batch, and recalled with a bad last batch.
    `before` is 0 if the previous order's last batch was good, and 1 if it was bad.
    """
    previous = np.vstack([np.full(last.shape[1], -1), last[:-1]])
    fresh, shares = last - previous, first == previous
    opens_one = fresh > 0
    chances = np.empty((*last.shape, 3, 2))
    after_good, after_bad = chances[..., 0], chances[..., 1]
    after_good[..., 0] = (1 - p) ** fresh
    after_good[..., 1] = spoiled_chance(fresh - 1, p) * (1 - p)
    after_good[..., 2] = np.where(opens_one, p, 0)
    after_bad[..., 0] = np.where(shares, 0, after_good[..., 0])
    after_bad[..., 1] = np.where(shares & opens_one, 1 - p, after_good[..., 1])
    after_bad[..., 2] = np.where(opens_one, p, 1)
    return chances
