"""The simulated answer for one scenario, as a stream of running results."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.model.distribution import Distribution
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.tally import Tally
from core.simulation.trials import recalls_to_watch


@dataclass(frozen=True)
class Checkpoint:
    trials: int
    mean: float
    ci_low: float
    ci_high: float


@dataclass(frozen=True)
class Estimate:
    """Mean recall in units after `trials` of `planned_trials`, with its 98% interval.

    `trials_needed` is set where recalls that matter are too rare for so few trials.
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
    tally = Tally(counted)
    kept: list[Checkpoint] = []
    for recalls in recalls_to_watch(counted, trials, np.random.default_rng(seed)):
        tally.add(recalls)
        interval = tally.interval
        now = Checkpoint(
            trials=tally.trials,
            mean=step.scaled(tally.mean),
            ci_low=step.scaled(interval.low),
            ci_high=step.scaled(interval.high),
        )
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
            path=(*kept, now),
        )
        if not kept or now.trials >= 1.1 * kept[-1].trials:  # thins the path to its logarithm
            kept.append(now)
