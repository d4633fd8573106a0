"""Tail risk: the whole distribution of the recall size, exact where that is feasible."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from core.arrays import Floats
from core.model.demand import EvenOrders
from core.model.distribution import Distribution
from core.model.recall import exact_recall, spoiled_chance
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.estimate import simulate
from core.values import MAX_SIZE

MAX_EXACT_ORDERS = 300
_WANTED_TRIALS = 100_000
_SIMULATION_BUDGET = 3 * 10**7
_TRADE_OFF_FACTORS = (0.25, 2.5, 6.25, 25)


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
    demand = scenario.demand
    plain = isinstance(demand, EvenOrders) and not scenario.further_inputs
    if plain and demand.order_count <= MAX_EXACT_ORDERS:
        return iter([Risk(scenario, _exact(scenario), exact_recall(scenario))])
    if trials is None:
        cost = limits.trial_cost(scenario)
        trials = limits.affordable_trials([cost], _WANTED_TRIALS, _SIMULATION_BUDGET)
    estimates, mean = simulate(scenario, trials, seed), exact_recall(scenario)
    return (
        Risk(scenario, each.distribution, mean, each.trials, each.progress) for each in estimates
    )


@dataclass(frozen=True)
class TradeOff:
    """The scenario's own risk, and the same at other batch sizes."""

    own: Risk
    others: tuple[Risk, ...]
    progress: float


def trade_off(scenario: Scenario, trials: int | None, seed: int) -> Iterator[TradeOff]:
    """Larger batches lower the mean and fatten the tail; this puts the two side by side."""
    scaled = {math.ceil(float(f"{scenario.batch_size * f:.2g}")) for f in _TRADE_OFF_FACTORS}
    sizes = sorted(size for size in scaled - {scenario.batch_size} if size <= MAX_SIZE)
    for own in assess_risk(scenario, trials, seed):
        yield TradeOff(own, (), own.progress / (len(sizes) + 1))
    others: tuple[Risk, ...] = ()
    for index, size in enumerate(sizes, 1):
        other = replace(scenario, batch_size=size)
        if own.trials and not limits.is_allowed(limits.trial_cost(other), trials or 1):
            continue
        for risk in assess_risk(other, trials, seed):
            yield TradeOff(own, others, (index + risk.progress) / (len(sizes) + 1))
        others = (*others, risk)
    yield TradeOff(own, others, 1.0)


def _exact(scenario: Scenario) -> Distribution:
    """Walk the orders, keeping the chance of each count of recalled ones, for every layout.

    The only memory between two orders is whether the batch that they may share is bad.
    """
    size, quantity, batch = scenario.order_size, scenario.quantity, scenario.batch_size
    p = scenario.inputs[0].probability
    starts = np.arange(0, quantity, size)
    lasts = np.minimum(starts + size, quantity) - 1
    offsets = np.unique(-np.append(starts, lasts) % batch)
    good = np.zeros((len(offsets), len(starts)))  # [layout, orders recalled so far]
    good[:, 0] = np.diff(offsets, append=batch) / batch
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
        good, bad, previous = clean + _one_more(ends_good), _one_more(ends_bad), last

    # The last order may be short, so its outcome is kept apart from the count.
    before = np.arange(len(starts)) * size
    units = np.append(before, before + quantity - int(starts[-1]))
    chances = np.append(clean.sum(axis=0), (ends_good + ends_bad).sum(axis=0))
    units, slot = np.unique(units, return_inverse=True)
    chances = np.bincount(slot, chances)
    possible = chances > 0
    return Distribution(tuple(units[possible].tolist()), tuple(chances[possible].tolist()))


def _one_more(chances: Floats) -> Floats:
    shifted = np.zeros_like(chances)
    shifted[:, 1:] = chances[:, :-1]
    return shifted
