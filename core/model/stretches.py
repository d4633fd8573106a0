"""The question behind every formula: how many batches of a part does a stretch depend on?

A stretch is a run of consecutive units, such as an order. An order depends on whole batches of the
last stage. Those batches are a longer stretch of the stage before, and so on up to the inputs.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, unroll
from core.model.counted import Counted, Supply
from core.model.demand import Mix


def span(stretches: Mix, part: Supply) -> Ints:
    """For each stretch, the length that would touch as many batches in the paper's model.

    A carry-over lengthens a stretch backward. A batch that is in step can end only at a multiple of
    the part's grid, so only those positions count.
    """
    if (grid := part.grid) == 1:
        return stretches.sizes + part.carry_over
    first = (stretches.starts - part.carry_over) // grid
    last = (stretches.starts + stretches.sizes - 1) // grid
    return np.asarray((last - first) * grid + 1)


def touched(stretches: Mix, part: Supply) -> Mix:
    """The numbers of equal batches that the stretches depend on, and how often each occurs.

    A stretch of L touches k + 1 batches of B, or k + 2 with chance r / B: k, r = divmod(L - 1, B).

    >>> batches = touched(Mix(np.array([10]), np.ones(1)), Supply(sizes=4, rate=0.15))
    >>> batches.sizes.tolist(), batches.counts.tolist()
    ([3, 4], [0.75, 0.25])
    """
    whole, rest = np.divmod(span(stretches, part) - 1, part.batch_size)
    more = np.zeros(len(rest)) if part.no_split else rest / part.batch_size
    possible = np.append(np.ones(len(rest), bool), more > 0)
    batches, slot = np.unique(np.append(whole + 1, whole + 2)[possible], return_inverse=True)
    counts = np.append(stretches.counts * (1 - more), stretches.counts * more)[possible]
    own = Mix(batches, np.bincount(slot, counts).astype(float))
    return _since_cleaning(own, part.cleaned_every)


def _since_cleaning(own: Mix, every: int) -> Mix:
    """Add the batches since the last cleaning: 0 to `every` - 1 of them, each as likely."""
    if every == 1:
        return own
    owner, extra = unroll(np.minimum(np.diff(own.sizes, append=own.sizes[-1] + every), every))
    batches, so_far = own.sizes[owner] + extra, np.append(0, own.counts.cumsum())
    too_few = np.searchsorted(own.sizes, batches - every, "right")
    return Mix(batches, (so_far[owner + 1] - so_far[too_few]) / every)


def mean_touched(stretches: Mix, part: Supply) -> float:
    """The mean batches behind a stretch of L: 1 + (L - 1) / B, plus those since a cleaning."""
    beyond_first = span(stretches, part) - 1
    more = beyond_first // part.batch_size if part.no_split else beyond_first / part.mean_size
    mean = float(more @ stretches.counts / stretches.counts.sum())
    return 1 + mean + (part.cleaned_every - 1) / 2


def taken_from_each(orders: Mix, scenario: Counted) -> list[Mix]:
    """For each of `scenario.parts`, the stretches of that part that the orders depend on."""
    taken = [orders]
    for stage in reversed(scenario.stages):
        batches = touched(taken[0], stage)
        taken.insert(0, Mix(batches.sizes * stage.batch_size, batches.counts))
    return [taken[0]] * len(scenario.inputs) + taken[1:]


def batches_behind(orders: Mix, scenario: Counted) -> list[float]:
    """For each of `scenario.parts`, the mean number of its batches that an order depends on."""
    return list(map(mean_touched, taken_from_each(orders, scenario), scenario.parts))


class Upstream(NamedTuple):
    """The orders, followed back through the stages to the inputs.

    `lost` is the expected recall from the stages' own bad batches. The other shipped units depend
    on `stretches` of the inputs, whose `units` say how many depend on each.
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
