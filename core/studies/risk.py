"""Tail risk: the whole distribution of the recall size, exact where that is feasible."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.model.counted import Counted
from core.model.demand import EvenOrders
from core.model.distribution import Distribution
from core.model.recall import exact_recall, spoiled_chance
from core.model.scenario import Scenario
from core.model.step import Step
from core.simulation import limits
from core.simulation.estimate import simulate

MAX_EXACT_ORDERS = 300
_WANTED_TRIALS = 100_000
_SIMULATION_BUDGET = 3 * 10**7
_TRADE_OFF_FACTORS = (0.5, 2, 4, 10)
_NEGLIGIBLE = 1e-20


@dataclass(frozen=True)
class Risk:
    """`exact_recall` is the exact mean, whichever `method` gave the distribution."""

    scenario: Scenario
    distribution: Distribution
    exact_recall: float
    trials: int | None = None
    progress: float = 1.0

    @property
    def method(self) -> Literal["exact", "simulated"]:
        return "exact" if self.trials is None else "simulated"


def assess_risk(
    scenario: Scenario, trials: int | None = None, seed: int = limits.DEFAULT_SEED
) -> Iterator[Risk]:
    """One exact result for even orders and one input; otherwise running simulated ones."""
    counted = scenario.counted
    mean = scenario.grain.scaled(exact_recall(counted))
    if _is_exact(scenario):
        return iter([Risk(scenario, _exact(counted, scenario.grain), mean)])
    if trials is None:
        cost = limits.trial_cost(counted)
        trials = limits.affordable_trials([cost], _WANTED_TRIALS, _SIMULATION_BUDGET)
    estimates = simulate(scenario, trials, seed)
    return (
        Risk(scenario, each.distribution, mean, each.trials, each.progress) for each in estimates
    )


def can_tell_tail(scenario: Scenario) -> bool:
    """Whether the usual budget buys trials enough to tell the worst case in 100."""
    return _is_exact(scenario) or limits.trial_cost(scenario.counted) <= _SIMULATION_BUDGET // 1000


def _is_exact(scenario: Scenario) -> bool:
    demand = scenario.counted.demand
    plain = isinstance(demand, EvenOrders) and not scenario.further_inputs
    return plain and demand.order_count <= MAX_EXACT_ORDERS


@dataclass(frozen=True)
class TradeOff:
    """The scenario's own risk, and the same at other batch sizes."""

    own: Risk
    others: tuple[Risk, ...]
    progress: float


def trade_off(scenario: Scenario, trials: int | None, seed: int) -> Iterator[TradeOff]:
    """Larger batches lower the mean and fatten the tail; this puts the two side by side."""
    batch = scenario.counted.batch_size
    scaled = {math.ceil(batch * factor) for factor in _TRADE_OFF_FACTORS}
    sizes = sorted(size for size in scaled - {batch} if size <= scenario.grain.most)
    for own in assess_risk(scenario, trials, seed):
        yield TradeOff(own, (), own.progress / (len(sizes) + 1))
    others: tuple[Risk, ...] = ()
    for index, size in enumerate(sizes, 1):
        other = scenario.resized(batch_size=scenario.grain.amount(size))
        if own.trials and not limits.is_allowed(limits.trial_cost(other.counted), trials or 1):
            continue
        for risk in assess_risk(other, trials, seed):
            yield TradeOff(own, others, (index + risk.progress) / (len(sizes) + 1))
        others = (*others, risk)
    yield TradeOff(own, others, 1.0)


def _exact(scenario: Counted, step: Step) -> Distribution:
    """Walk the orders, keeping the chance of each count of recalled ones, for every layout.

    The only memory between two orders is whether the batch that they may share is bad.
    """
    size, quantity, batch = scenario.order_size, scenario.quantity, scenario.batch_size
    p = scenario.inputs[0].probability
    starts = np.arange(0, quantity, size)
    lasts = np.minimum(starts + size, quantity) - 1
    offsets = np.unique(-np.append(starts, lasts) % batch)
    good = np.diff(offsets, append=batch)[:, None] / batch  # [layout, orders recalled so far]
    bad = np.zeros_like(good)
    previous = np.full(len(offsets), -1)
    for start, end in zip(starts.tolist(), lasts.tolist(), strict=True):
        first, last = (offsets + start) // batch, (offsets + end) // batch
        fresh, shares = (last - previous)[:, None], (first == previous)[:, None]
        doomed, open_ = bad * shares, good + bad * ~shares
        inner_bad = spoiled_chance(fresh - 1, p)
        clean = open_ * (1 - p) ** fresh
        ends_good = (doomed + open_ * inner_bad) * (1 - p) * (fresh > 0)
        ends_bad = np.where(fresh > 0, (doomed + open_) * p, doomed)
        # Counts that are as good as impossible get no column, which keeps small risks quick.
        counts = clean.shape[1] + bool((ends_good + ends_bad)[:, -1].max() > _NEGLIGIBLE * p)
        good, bad = np.zeros((2, len(offsets), counts))
        good[:, 1:], bad[:, 1:] = ends_good[:, : counts - 1], ends_bad[:, : counts - 1]
        good[:, : clean.shape[1]] += clean
        previous = last

    # The last order may be short, so its outcome is kept apart from the count.
    before = np.arange(clean.shape[1]) * size
    units = np.append(before, before + quantity - int(starts[-1]))
    chances = np.append(clean.sum(axis=0), (ends_good + ends_bad).sum(axis=0))
    units, slot = np.unique(units, return_inverse=True)
    chances = np.bincount(slot, chances)
    possible = chances > 0
    return Distribution.in_units(step, units[possible].tolist(), chances[possible].tolist())
