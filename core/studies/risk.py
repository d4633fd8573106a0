"""Tail risk: the whole distribution of the recall size, and how it trades against the mean."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from core.errors import InputError
from core.model.answer import recall_of
from core.model.distribution import Distribution
from core.model.exact_distribution import can_be_exact
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.estimate import simulate
from core.studies.tail import BadYear, Tail, exact_chance_of_recall, simulated_tail, tails
from core.values import Size

_TRADE_OFF_FACTORS = (0.5, 2, 4, 10)


@dataclass(frozen=True)
class Risk:
    """`exact_recall` is the exact mean, whichever `method` gave the distribution.

    `p95`, `p99` and `bad_year` come from `Scenario.unit_free`, so they are the same in any unit.
    """

    scenario: Scenario
    distribution: Distribution
    exact_recall: float
    p95: Size
    p99: Size
    bad_year: BadYear
    trials: int | None
    progress: float = 1.0

    @property
    def method(self) -> Literal["exact", "simulated"]:
        return "exact" if self.trials is None else "simulated"


def assess_risk(
    scenario: Scenario, trials: int | None = None, seed: int = limits.DEFAULT_SEED
) -> Iterator[Risk]:
    """One exact result for even orders and one input; otherwise running simulated ones."""
    return _risks(scenario, scenario.unit_free, trials, seed)


def _risks(
    scenario: Scenario, unit_free: Scenario, trials: int | None, seed: int
) -> Iterator[Risk]:
    mean = recall_of(scenario)

    def risk(own: Tail, free: Tail, progress: float) -> Risk:
        p95, p99 = free.distribution.p95, free.distribution.p99
        trials_run = own.bad_year.trials
        return Risk(scenario, own.distribution, mean, p95, p99, free.bad_year, trials_run, progress)

    def at_both_steps(own_tails: Iterator[Tail], free_tails: Iterator[Tail]) -> Iterator[Risk]:
        for own in own_tails:
            yield risk(own, own, own.progress / 2)
        for free in free_tails:
            yield risk(own, free, (1 + free.progress) / 2)

    own_tails = _tails(scenario, trials, seed)
    if unit_free.grain == scenario.grain:
        return (risk(own, own, own.progress) for own in own_tails)
    return at_both_steps(own_tails, _tails(unit_free, trials, seed))


def _tails(scenario: Scenario, trials: int | None, seed: int) -> Iterator[Tail]:
    counted = scenario.counted
    if can_be_exact(counted):
        return tails(counted, scenario.grain)
    if trials is None:
        limits.check_trials_and_seed(1, seed)
        return tails(counted, scenario.grain, seed=seed)
    chance = exact_chance_of_recall(counted)
    return (
        simulated_tail(each.distribution, each.trials, chance, each.progress)
        for each in simulate(scenario, trials, seed)
    )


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
    if scenario.main.has_recipe:  # round sizes in its own unit
        own_size = scenario.main.mean_size
        scaled = {scenario.batch_steps(own_size * factor) for factor in _TRADE_OFF_FACTORS}
    sizes = sorted(size for size in scaled - {batch} if size <= scenario.grain.most)
    for own in assess_risk(scenario, trials, seed):
        yield TradeOff(own, (), own.progress / (len(sizes) + 1))
    others: tuple[Risk, ...] = ()
    for index, size in enumerate(sizes, 1):
        with suppress(InputError):  # half the size may be past the simulation's limits
            amount = scenario.batch_amount(size)
            other = scenario.resized(batch_size=amount)
            unit_free = scenario.unit_free_for(amount).resized(batch_size=amount)
            for risk in _risks(other, unit_free, trials, seed):
                yield TradeOff(own, others, (index + risk.progress) / (len(sizes) + 1))
            others = (*others, risk)
    yield TradeOff(own, others, 1.0)
