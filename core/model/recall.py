"""Expected recall in steps: the paper's formula and the exact value.

Everything goes through log(chance that an order is clean), which keeps full relative precision
at p = 1e-12 and is right at p = 0 and p = 1.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from core.arrays import Floats, Ints, slices_within, unroll
from core.model.counted import Counted, Supply
from core.model.demand import Mix
from core.model.stages import upstream

_CHUNK = 1 << 16


def _log_good(probability: Floats | float) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(np.log1p(-probability))


def _log_clean(sizes: Ints, batch_size: Ints | int, probability: Floats | float) -> Floats:
    """log(q^(k+1) (1 - p r / B)), with k, r = divmod(size - 1, B)."""
    whole, rest = np.divmod(sizes - 1, batch_size)
    extra = np.log1p(-probability * (rest / batch_size))
    return np.asarray((whole + 1) * _log_good(probability) + extra)


def _log_clean_in_all(sizes: Ints, inputs: Iterable[Supply]) -> Floats:
    logs = (_log_clean(sizes, each.batch_size, each.probability) for each in inputs)
    return sum(logs, np.zeros(len(sizes)))


def _spoiled(log_clean: Floats) -> Floats:
    return 0.0 - np.expm1(log_clean)  # a plain minus would give -0.0 at p = 0


def recalled_units(orders: Mix, inputs: Iterable[Supply], stages: Sequence[Supply] = ()) -> float:
    lost, mix = upstream(orders, stages)
    return lost + float((mix.units * _spoiled(_log_clean_in_all(mix.sizes, inputs))).sum())


def recalled_in_step(scenario: Counted) -> float:
    """Where the main input's batches begin with those of the first stage.

    An edge can then fall only at every gcd-th unit, as it would in a stretch that much shorter.
    """
    (main, *others), (lost, mix) = (
        scenario.inputs,
        upstream(scenario.shipped, scenario.stages),
    )
    shorter = mix.sizes - math.gcd(main.batch_size, scenario.stages[0].batch_size) + 1
    log_clean = _log_clean_in_all(shorter, [main]) + _log_clean_in_all(mix.sizes, others)
    return min(lost + float((mix.units * _spoiled(log_clean)).sum()), float(scenario.quantity))


def exact_recall(scenario: Counted) -> float:
    """sum(o * (1 - clean(o))) over the orders that ship."""
    units = recalled_units(scenario.shipped, scenario.inputs, scenario.stages)
    return min(units, float(scenario.quantity))


def chance_of_recall(scenario: Counted) -> float:
    """That anything at all is recalled: that the whole quantity, as one order, is not clean."""
    as_one = Mix(np.array([scenario.quantity]), np.array([1 / scenario.quantity]))
    if scenario.stages:
        return min(1.0, recalled_units(as_one, scenario.inputs, scenario.stages))
    return float(_spoiled(_log_clean_in_all(as_one.sizes, scenario.inputs))[0])


def recalled_from_batches(scenario: Counted, orders: Mix, batches: Ints) -> float:
    """The recall where it is known how many of the main input's batches each order holds."""
    main, *others = scenario.inputs
    log_clean = batches * _log_good(main.probability) + _log_clean_in_all(orders.sizes, others)
    return min(float((orders.units * _spoiled(log_clean)).sum()), float(scenario.quantity))


def long_run_share(scenario: Counted) -> float:
    """The recalled share when no order is cut short."""
    mix = scenario.long_run
    return min(1.0, recalled_units(mix, scenario.inputs, scenario.stages) / float(mix.units.sum()))


def unmixed_share(scenario: Counted) -> float:
    """The share recalled if no order ever mixed two batches: p, for one input."""
    return recalled_units(Mix(np.array([1]), np.ones(1)), (*scenario.inputs, *scenario.stages))


def spoiled_chance(lots: Ints, probability: float) -> Floats:
    """1 - q^lots, for orders that hold a known number of lots."""
    return _spoiled(np.maximum(lots, 1) * _log_good(probability)) * (lots > 0)


def paper_recall(scenario: Counted) -> float:
    """Q (1 - prod(q^Fr)), with Fr taken from the mean order size."""
    return float(paper_by_batch(scenario, np.array([scenario.batch_size]))[0])


def paper_by_batch(scenario: Counted, batch_sizes: Ints) -> Floats:
    """The paper's recall for each of these sizes of the main input's batch."""
    beyond_first, in_stages = scenario.long_run.mean_size - 1, 0.0
    for stage in reversed(scenario.stages):
        in_stages += (1 + beyond_first / stage.batch_size) * float(_log_good(stage.probability))
        beyond_first += stage.batch_size - 1
    log_clean = (1 + beyond_first / batch_sizes) * _log_good(scenario.batch_risk(batch_sizes))
    for further in scenario.further_inputs:
        log_clean += (1 + beyond_first / further.batch_size) * _log_good(further.probability)
    return scenario.quantity * _spoiled(log_clean + in_stages)


class RecallByBatch:
    """The exact recall for many sizes of the main input's batch at once."""

    def __init__(self, scenario: Counted) -> None:
        lost, mix = upstream(scenario.shipped, scenario.stages)
        self._scenario = scenario
        self._sizes = mix.sizes
        self._by_others = lost + recalled_units(mix, scenario.further_inputs)
        self._exposed = mix.units * np.exp(_log_clean_in_all(mix.sizes, scenario.further_inputs))
        self._running = np.append(0.0, self._exposed.cumsum())
        self._running_moment = np.append(0.0, (self._exposed * (mix.sizes - 1)).cumsum())

    def __call__(self, batch_sizes: Ints) -> Floats:
        return self._at_risks(batch_sizes, self._scenario.batch_risk(batch_sizes))

    def lowest_between(self, low: Ints, high: Ints) -> Floats:
        """A bound for searches: the larger batch, at the smaller one's chance."""
        return self._at_risks(high, self._scenario.batch_risk(low))

    def _at_risks(self, batch_sizes: Ints, risks: Floats) -> Floats:
        bands = (self._sizes[-1] - 1) // batch_sizes - (self._sizes[0] - 1) // batch_sizes + 1
        banded = bands * 3 < len(self._sizes)
        recall = np.empty(len(batch_sizes))
        by_size, by_band = np.flatnonzero(~banded), np.flatnonzero(banded)
        for part in slices_within(np.full(len(by_size), len(self._sizes)), _CHUNK):
            chosen = by_size[part]
            log_clean = _log_clean(self._sizes, batch_sizes[chosen, None], risks[chosen, None])
            recall[chosen] = (_spoiled(log_clean) * self._exposed).sum(axis=1)
        for part in slices_within(bands[by_band], _CHUNK):
            chosen = by_band[part]
            recall[chosen] = self._sum_bands(batch_sizes[chosen], risks[chosen], bands[chosen])
        return np.minimum(recall + self._by_others, self._scenario.quantity)

    def _sum_bands(self, batch_sizes: Ints, risks: Floats, bands: Ints) -> Floats:
        """Sizes that share k form a band; clean(o) is linear there, so running sums suffice."""
        owner, rank = unroll(bands)
        batch, risk = batch_sizes[owner], risks[owner]
        whole = (self._sizes[0] - 1) // batch + rank
        low = np.searchsorted(self._sizes, whole * batch + 1)
        high = np.searchsorted(self._sizes, (whole + 1) * batch + 1)
        units = self._running[high] - self._running[low]
        rest = self._running_moment[high] - self._running_moment[low] - whole * batch * units
        log_sure = (whole + 1) * _log_good(risk)
        recall = units * _spoiled(log_sure) + np.exp(log_sure) * risk * rest / batch
        return np.asarray(np.bincount(owner, recall), float)
