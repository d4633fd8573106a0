"""The distribution of the recall and its 99th percentile, the bad year: exact or simulated."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.model.counted import Counted
from core.model.distribution import Distribution
from core.model.exact_distribution import can_be_exact, exact_distribution
from core.model.recall import chance_of_recall
from core.model.scenario import Scenario
from core.model.step import Step
from core.simulation.limits import DEFAULT_SEED
from core.simulation.method import Method
from core.simulation.tally import Tally
from core.simulation.trials import methods
from core.values import Size

RARITY = 0.01
"""A bad year is the recall that only this share of years exceed."""
_FEWEST_TRIALS, _USUAL_TRIALS, _MOST_TRIALS = 1000, 100_000, 1_000_000
# In the rough nanoseconds of a method's cost, so that a seed gives the same result anywhere.
_A_MOMENT, _BUDGET = 5e7, 1.5e9
_SIGMAS = 3
# How far apart the bounds may be, as a share of the bad year.
_SETTLED, _WORTH_SHOWING = 0.04, 0.15
_PLENTY_OF_TRIALS = 50_000


@dataclass(frozen=True)
class BadYear:
    """`units` is None if too few trials could run. The true value lies from `low` to `high`."""

    units: Size | None
    low: Size = 0
    high: Size = 0
    trials: int | None = None


@dataclass(frozen=True)
class Tail:
    distribution: Distribution
    bad_year: BadYear
    progress: float = 1.0


def bad_years(plant: Scenario) -> Iterator[BadYear | None]:
    """Yield None between pieces of work, so that the caller can stop, and then the bad year."""
    scenario, step = plant.unit_free.counted, plant.unit_free.grain
    if chance_of_recall(scenario) <= RARITY:
        yield BadYear(0)
        return
    try:
        running = tails(scenario, step)
    except InputError:
        yield BadYear(None, trials=0)
        return
    for tail in running:
        yield tail.bad_year if tail.progress == 1 else None


def tails(scenario: Counted, step: Step, seed: int = DEFAULT_SEED) -> Iterator[Tail]:
    """One exact result where that is feasible, and otherwise running simulated ones."""
    if can_be_exact(scenario):
        sizes = exact_distribution(scenario, step)
        return iter([Tail(sizes, BadYear(sizes.p99, sizes.p99, sizes.p99))])
    found = methods(scenario, _USUAL_TRIALS, may_share_orders=True)
    method = min(found, key=lambda each: each.cost, default=None)
    if not method or method.cost * _FEWEST_TRIALS > 2 * _BUDGET:
        raise InputError(
            "There are too many orders and bad batches to simulate: lower the quantity. "
            "The average has no such limit."
        )
    return _simulated(scenario, step, method, seed)


def _simulated(scenario: Counted, step: Step, method: Method, seed: int) -> Iterator[Tail]:
    most = max(_FEWEST_TRIALS, min(_MOST_TRIALS, int(_BUDGET / method.cost)))
    at_once = max(1, min(_USUAL_TRIALS, int(max(_A_MOMENT / method.cost, method.most))))
    chance = exact_chance_of_recall(scenario)
    rng, tally = np.random.default_rng(seed), Tally(scenario)
    while True:
        tally.add(np.concatenate([*method.chunks(min(at_once, most - tally.trials), rng)]))
        tail = simulated_tail(tally.distribution(step), tally.trials, chance, tally.trials / most)
        found = tail.bad_year
        is_settled = found.high - found.low <= _SETTLED * found.low
        if tally.trials == most or (is_settled and found.units is not None):
            yield Tail(tail.distribution, found)
            return
        yield tail


def exact_chance_of_recall(scenario: Counted) -> float | None:
    """The chance of any recall; None for never-split spread orders, which have no formula."""
    return None if scenario.main.no_split and scenario.order_sd else chance_of_recall(scenario)


def simulated_tail(seen: Distribution, trials: int, chance: float | None, progress: float) -> Tail:
    """The bad year and its bounds, from the distribution `seen` in `trials` trials.

    If the exact `chance` of any recall is known, the trials decide only how large recalls are.
    """
    sizes, counted, weight = seen, float(trials), 1.0
    if chance is not None and seen.units[-1]:
        sizes = seen.with_chance_of_recall(chance)
        counted, weight = trials * (1 - seen.p_no_recall), chance
    if chance is not None and chance <= RARITY:
        return Tail(sizes, BadYear(0, trials=trials), progress)
    beyond = RARITY / weight
    margin = _SIGMAS * weight * math.sqrt(beyond * (1 - beyond) / counted)
    low, high = (sizes.quantile(1 - RARITY + side * margin) for side in (-1, 1))
    # With plenty of trials, wide bounds mean that the percentile lies at a jump between two sizes.
    is_told = trials >= _PLENTY_OF_TRIALS or (
        trials >= _FEWEST_TRIALS and high - low <= _WORTH_SHOWING * low
    )
    return Tail(sizes, BadYear(sizes.p99 if is_told else None, low, high, trials), progress)
