"""Expected recall in steps: the paper's formula and the exact value.

Q units ship in orders of size o, from batches of B. Each batch is bad with chance p, and q = 1 - p.
An order is clean if it depends on no bad batch. The code works with log(clean), which keeps full
relative precision at p = 1e-12 and is right at p = 0 and p = 1.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from core.arrays import Floats, Ints, slices_within, unroll
from core.model import uneven
from core.model.counted import Counted, Supply
from core.model.demand import Mix
from core.model.fifo import batches_opened
from core.model.stretches import batches_behind, span, taken_from_each, upstream

_CHUNK = 1 << 16


def _log_good(probability: Floats | float) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(np.log1p(-probability))


def _log_clean(sizes: Ints, batch_size: Ints | int, probability: Floats | float) -> Floats:
    """log clean(o), where clean(o) = q^(k+1) (1 - p r / B) and k, r = divmod(o - 1, B)."""
    whole, rest = np.divmod(sizes - 1, batch_size)
    extra = np.log1p(-probability * (rest / batch_size))
    return np.asarray((whole + 1) * _log_good(probability) + extra)


def _log_clean_since_cleaning(probability: Floats | float, every: int) -> Floats | float:
    """log of the mean of q^j, where j, the batches since a cleaning, is 0 to `every` - 1."""
    if every == 1:
        return 0.0
    risk = -_log_good(probability)
    with np.errstate(invalid="ignore"):
        exact = np.log(np.expm1(-every * risk) / np.expm1(-risk) / every)
        series = (every - 1) * risk * ((every + 1) * risk / 24 - 0.5)
    return np.where(every * risk < 1e-4, series, exact)


def _log_clean_in(stretches: Mix, part: Supply) -> Floats:
    lengths = span(stretches, part)
    if part.is_uneven:
        own = uneven.log_clean(lengths, part)
    elif part.no_split:
        own = -(-lengths // part.batch_size) * _log_good(part.probability)
    else:
        own = _log_clean(lengths, part.batch_size, part.probability)
    return own + _log_clean_since_cleaning(part.probability, part.cleaned_every)


def _log_clean_in_all(stretches: Mix, inputs: Iterable[Supply]) -> Floats:
    return sum((_log_clean_in(stretches, each) for each in inputs), np.zeros(len(stretches.sizes)))


def _spoiled(log_clean: Floats) -> Floats:
    return 0.0 - np.expm1(log_clean)  # a plain minus would give -0.0 at p = 0


def recalled_units(orders: Mix, inputs: Iterable[Supply], stages: Sequence[Supply] = ()) -> float:
    """The expected steps of these orders that a bad batch of any of these parts recalls."""
    lost, mix = upstream(orders, stages)
    return lost + float((mix.units * _spoiled(_log_clean_in_all(mix, inputs))).sum())


def exact_recall(scenario: Counted) -> float:
    """The expected recall: sum(o (1 - clean(o))) over the sizes o of the orders that ship.

    >>> round(exact_recall(Counted(order_size=10, quantity=50, inputs=(Supply(4, 0.15),))), 3)
    20.445
    """
    units = recalled_units(scenario.shipped, scenario.inputs, scenario.stages)
    return min(units, float(scenario.quantity))


def chance_of_recall(scenario: Counted) -> float:
    """The chance of any recall: 1 - clean(Q), with the whole quantity Q taken as one order."""
    main, *others = scenario.inputs
    if not main.no_split:
        return min(1.0, recalled_units(scenario.as_one_order, scenario.inputs, scenario.stages))
    of_main = batches_opened(scenario) * _log_good(main.probability)
    return float(_spoiled(of_main + _log_clean_in_all(scenario.as_one_order, others))[0])


def long_run_share(scenario: Counted) -> float:
    """The recalled share when no order is cut short."""
    mix = scenario.long_run
    return min(1.0, recalled_units(mix, scenario.inputs, scenario.stages) / float(mix.units.sum()))


def unmixed_share(scenario: Counted) -> float:
    """The share that is bad before any mixing or carry-over: p, for one input."""
    by_themselves = [replace(each, carry_over=0, cleaned_every=1) for each in scenario.parts]
    return recalled_units(Mix(np.array([1]), np.ones(1)), by_themselves)


def spoiled_chance(lots: Ints, probability: float) -> Floats:
    """1 - q^lots, for orders that hold a known number of lots."""
    return _spoiled(np.maximum(lots, 1) * _log_good(probability)) * (lots > 0)


def paper_recall(scenario: Counted) -> float:
    """The paper's estimate: Q (1 - q^Fr), where Fr is the mean number of batches in an order.

    With several parts, q^Fr is the product of each part's own.

    >>> round(paper_recall(Counted(order_size=10, quantity=50, inputs=(Supply(4, 0.15),))), 3)
    20.516
    """
    return scenario.quantity * float(_spoiled(np.asarray(sum(_paper_logs(scenario)))))


def _paper_logs(scenario: Counted) -> list[float]:
    pairs = zip(batches_behind(scenario.long_run, scenario), scenario.parts, strict=True)
    return [fragments * float(_log_good(part.probability)) for fragments, part in pairs]


def varies_smoothly(main: Supply) -> bool:
    """Whether one array formula gives the recall for every batch size of the main input."""
    return not (main.is_uneven or main.in_step_with or main.no_split)


def paper_by_batch(scenario: Counted, batch_sizes: Ints) -> Floats:
    """The paper's recall for each of these sizes of the main input's batch."""
    main = scenario.main
    if not varies_smoothly(main):
        return np.array([paper_recall(scenario.with_batch_size(n)) for n in batch_sizes.tolist()])
    stretch = taken_from_each(scenario.long_run, scenario)[0].mean_size + main.carry_over
    fragments = (stretch - 1) / batch_sizes + (main.cleaned_every + 1) / 2
    log_clean = fragments * _log_good(main.chance_at(batch_sizes))
    return scenario.quantity * _spoiled(log_clean + sum(_paper_logs(scenario)[1:]))


class RecallByBatch:
    """The exact recall for many sizes of the main input's batch at once."""

    def __init__(self, scenario: Counted) -> None:
        lost, mix = upstream(scenario.shipped, scenario.stages)
        self._scenario, (self._main, *others) = scenario, scenario.inputs
        self._stretches, self._sizes = mix, mix.sizes + self._main.carry_over
        self._by_others = lost + recalled_units(mix, others)
        self._exposed = mix.units * np.exp(_log_clean_in_all(mix, others))
        self._running = np.append(0.0, self._exposed.cumsum())
        self._running_moment = np.append(0.0, (self._exposed * (self._sizes - 1)).cumsum())
        self._at_size = cache(self._work_out_at_size)

    def __call__(self, batch_sizes: Ints) -> Floats:
        if varies_smoothly(self._main):
            return self._at_risks(batch_sizes, self._main.chance_at(batch_sizes))
        return np.array([self._at_size(size) for size in batch_sizes.tolist()])

    def _work_out_at_size(self, batch_size: int) -> float:
        log_clean = _log_clean_in(self._stretches, self._main.resized(batch_size))
        recall = float(_spoiled(log_clean) @ self._exposed) + self._by_others
        return min(recall, self._scenario.quantity)

    def lowest_between(self, low: Ints, high: Ints) -> Floats:
        """A lower bound for batch sizes `low` to `high`, if the main input `varies_smoothly`."""
        return self._at_risks(high, self._main.chance_at(low))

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
        before = np.asarray(_log_clean_since_cleaning(risks, self._main.cleaned_every))
        recall += (self._running[-1] - recall) * _spoiled(before)
        return np.minimum(recall + self._by_others, self._scenario.quantity)

    def _sum_bands(self, batch_sizes: Ints, risks: Floats, bands: Ints) -> Floats:
        """Order sizes with one k form a band. clean(o) is linear there, so running sums suffice."""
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
