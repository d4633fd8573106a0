"""The simulated answer for one scenario, as a stream of running results."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from core.model.distribution import Distribution
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.tally import Tally
from core.simulation.trials import quickest

_FIRST_SLICE = 16
_PATH_GROWTH = 1.2
_SECONDS_A_RESULT = 0.02


@dataclass(frozen=True)
class Checkpoint:
    trials: int
    mean: float
    ci_low: float
    ci_high: float


@dataclass(frozen=True)
class Estimate:
    """Mean recall in units after `trials` of `planned_trials`, with its 98% interval.

    `trials_needed` is set if large recalls are too rare to be seen reliably in so few trials.
    """

    trials: int
    planned_trials: int
    seed: int
    mean: float
    std_error: float
    ci_low: float
    ci_high: float
    trials_needed: int | None
    distribution: Distribution
    path: tuple[Checkpoint, ...]

    @property
    def progress(self) -> float:
        return self.trials / self.planned_trials


def simulate(
    scenario: Scenario, trials: int = limits.DEFAULT_TRIALS, seed: int = limits.DEFAULT_SEED
) -> Iterator[Estimate]:
    """Running estimates; the last has every trial. To stop, stop iterating.

    A run past the limits is refused here, before the first trial.
    """
    limits.check_trials_and_seed(trials, seed)
    cost = limits.trial_cost(scenario.counted)
    limits.check_trial_cost(cost)
    limits.check_run_cost(cost, trials)
    return _estimates(scenario, trials, seed)


def _estimates(scenario: Scenario, trials: int, seed: int) -> Iterator[Estimate]:
    counted, step = scenario.counted, scenario.grain
    rng, method, tally = np.random.default_rng(seed), quickest(counted, trials), Tally(counted)
    path: list[Checkpoint] = []

    def checkpoint() -> Checkpoint:
        low, high = tally.interval
        return Checkpoint(tally.trials, *map(step.scaled, (tally.mean, low, high)))

    unreported = math.inf  # in rough seconds of work, so that a seed gives the same results
    for chunk in method.chunks(trials, rng):
        for recalls in _in_growing_slices(chunk, tally.trials, rng if method.is_sorted else None):
            tally.add(recalls)
            if not path or tally.trials >= _PATH_GROWTH * path[-1].trials:
                path.append(checkpoint())
        unreported += len(chunk) * method.cost * 1e-9
        if unreported < _SECONDS_A_RESULT and tally.trials < trials:
            continue
        now, unreported = checkpoint(), 0
        yield Estimate(
            trials=tally.trials,
            planned_trials=trials,
            seed=seed,
            mean=now.mean,
            std_error=step.scaled(tally.std_error),
            ci_low=now.ci_low,
            ci_high=now.ci_high,
            trials_needed=tally.trials_needed,
            distribution=tally.distribution(step),
            path=tuple(path) if path[-1:] == [now] else (*path, now),
        )


def _in_growing_slices(
    recalls: Ints, done: int, shuffler: "np.random.Generator | None"
) -> Iterator[Ints]:
    """Cut a chunk into slices, small early in a run, so that `path` shows the mean settling."""
    if shuffler and len(recalls) > max(_FIRST_SLICE, done // 2):
        shuffler.shuffle(recalls)
    while len(recalls):
        count = max(_FIRST_SLICE, done // 2)
        yield recalls[:count]
        done, recalls = done + count, recalls[count:]
