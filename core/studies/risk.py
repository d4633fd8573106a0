"""Tail risk: the whole distribution of the recall size, and how it trades against the mean."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from core.errors import InputError
from core.model.distribution import Distribution
from core.model.exact_distribution import can_be_exact
from core.model.recall import chance_of_recall, exact_recall
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.estimate import simulate
from core.studies.tail import BadYear, simulated_tail, tails

_TRADE_OFF_FACTORS = (0.5, 2, 4, 10)


@dataclass(frozen=True)
class Risk:
    """`exact_recall` is the exact mean, whichever `method` gave the distribution."""

    scenario: Scenario
    distribution: Distribution
    exact_recall: float
    bad_year: BadYear
    progress: float = 1.0

    @property
    def trials(self) -> int | None:
        return self.bad_year.trials

    @property
    def method(self) -> Literal["exact", "simulated"]:
        return "exact" if self.trials is None else "simulated"


def assess_risk(
    scenario: Scenario, trials: int | None = None, seed: int = limits.DEFAULT_SEED
) -> Iterator[Risk]:
    """One exact result for even orders and one input; otherwise running simulated ones."""
    counted = scenario.counted
    mean = scenario.grain.scaled(exact_recall(counted))
    if can_be_exact(counted):
        running = tails(counted, scenario.grain)
    elif trials is None:
        limits.check_trials_and_seed(1, seed)
        running = tails(counted, scenario.grain, seed=seed)
    else:
        chance = chance_of_recall(counted)
        running = (
            simulated_tail(each.distribution, each.trials, chance, each.progress)
            for each in simulate(scenario, trials, seed)
        )
    return (
        Risk(scenario, each.distribution, mean, each.bad_year, each.progress) for each in running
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
    sizes = sorted(size for size in scaled - {batch} if size <= scenario.grain.most)
    for own in assess_risk(scenario, trials, seed):
        yield TradeOff(own, (), own.progress / (len(sizes) + 1))
    others: tuple[Risk, ...] = ()
    for index, size in enumerate(sizes, 1):
        with suppress(InputError):  # half the size may be past the simulation's limits
            other = scenario.resized(batch_size=scenario.grain.amount(size))
            for risk in assess_risk(other, trials, seed):
                yield TradeOff(own, others, (index + risk.progress) / (len(sizes) + 1))
            others = (*others, risk)
    yield TradeOff(own, others, 1.0)
