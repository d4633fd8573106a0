"""The one question behind every formula: how many batches of a part does a stretch depend on?

An order is a stretch of units. It takes whole batches of the last stage, which are a longer
stretch of the stage before, and so on up to the inputs.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, unroll
from core.model.counted import Counted, Supply
from core.model.demand import Mix


def span(stretches: Mix, part: Supply) -> Ints:
    """The lengths that would touch as many of the part's batches in the paper's model.

    A carry-over makes a stretch reach back. In step, a batch can end only at a multiple of the
    part's grid, so only those places count.
    """
    if (grid := part.grid) == 1:
        return stretches.sizes + part.carry_over
    first = (stretches.starts - part.carry_over) // grid
    last = (stretches.starts + stretches.sizes - 1) // grid
    return np.asarray((last - first) * grid + 1)


def touched(stretches: Mix, part: Supply) -> Mix:
    """Each number of equal batches that a stretch may depend on, and how many stretches do."""
    whole, rest = np.divmod(span(stretches, part) - 1, part.batch_size)
    more = np.zeros(len(rest)) if part.no_split else rest / part.batch_size
    possible = np.append(np.ones(len(rest), bool), more > 0)
    batches, slot = np.unique(np.append(whole + 1, whole + 2)[possible], return_inverse=True)
    counts = np.append(stretches.counts * (1 - more), stretches.counts * more)[possible]
    own = Mix(batches, np.bincount(slot, counts).astype(float))
    return _since_cleaning(own, part.cleaned_every)


def _since_cleaning(own: Mix, every: int) -> Mix:
    """With the batches since the last cleaning: 0 to `every` - 1 of them, each as likely."""
    if every == 1:
        return own
    owner, extra = unroll(np.minimum(np.diff(own.sizes, append=own.sizes[-1] + every), every))
    batches, so_far = own.sizes[owner] + extra, np.append(0, own.counts.cumsum())
    too_few = np.searchsorted(own.sizes, batches - every, "right")
    return Mix(batches, (so_far[owner + 1] - so_far[too_few]) / every)


def mean_touched(stretches: Mix, part: Supply) -> float:
    beyond_first = span(stretches, part) - 1
    more = beyond_first // part.batch_size if part.no_split else beyond_first / part.mean_size
    mean = float(more @ stretches.counts / stretches.counts.sum())
    return 1 + mean + (part.cleaned_every - 1) / 2


def taken_from_each(orders: Mix, scenario: Counted) -> list[Mix]:
    """In the order of the parts, the stretches of each that are behind the orders."""
    taken = [orders]
    for stage in reversed(scenario.stages):
        batches = touched(taken[0], stage)
        taken.insert(0, Mix(batches.sizes * stage.batch_size, batches.counts))
    return [taken[0]] * len(scenario.inputs) + taken[1:]


def batches_behind(orders: Mix, scenario: Counted) -> list[float]:
    """In the order of the parts, how many batches of each an order depends on, on average."""
    return list(map(mean_touched, taken_from_each(orders, scenario), scenario.parts))


class Upstream(NamedTuple):
    """What the stages spoil by themselves, and the stretches of input that the rest depends on.

    The `units` of the stretches are the shipped units that hang on each.
    """

    lost: float
    stretches: Mix


def upstream(orders: Mix, stages: Sequence[Supply]) -> Upstream:
    lost = 0.0
    for stage in reversed(stages):
        batches = touched(orders.by_size, stage)
        with np.errstate(divide="ignore"):
            log_clean = batches.sizes * np.log1p(-stage.probability)
        lost -= float((batches.counts * np.expm1(log_clean)).sum())
        sizes = batches.sizes * stage.batch_size
        orders = Mix(sizes, batches.counts * np.exp(log_clean) / sizes)
    return Upstream(lost, orders)
