"""Running statistics of recall sizes, in memory that does not grow with the trials."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted
from core.model.distribution import Distribution
from core.model.step import Step
from core.simulation.rarity import Jumps, jumps

_Z = 2.3263478740408408  # 1% in each tail
_TAIL = 0.01
_UNSEEN = 2.3
_MOST_SIZES = 10_000
_MOST_UNCOUNTED = 1 << 18


class Interval(NamedTuple):
    low: float
    high: float


class Tally:
    def __init__(self, scenario: Counted) -> None:
        self._quantity = scenario.quantity
        self._jumps = jumps(scenario)
        self.trials = 0
        self.mean = 0.0
        self._squares = 0.0
        self._units: Ints = np.zeros(0, np.int64)
        self._counts: Ints = np.zeros(0, np.int64)
        self._resolution = 1
        self._most = self._counted = 0
        self._uncounted: list[Ints] = []

    def add(self, recalls: Ints) -> None:
        added, deviations = len(recalls), recalls.astype(float)
        mean = float(deviations.sum()) / added
        deviations -= mean
        total, shift = self.trials + added, mean - self.mean
        self._squares += float(deviations @ deviations) + shift**2 * self.trials * added / total
        self.mean += shift * (added / total)
        self.trials = total
        self._most = max(self._most, int(recalls.max()))
        self._uncounted.append(recalls)
        if self.trials - self._counted >= _MOST_UNCOUNTED:
            self._count()

    def _count(self) -> None:
        """Add the waiting recalls to the histogram. Sorting is slow, so it is done late."""
        if not self._uncounted:
            return
        narrow = np.int32 if self._quantity < 2**31 else np.int64
        recalls = np.concatenate(self._uncounted, dtype=narrow, casting="same_kind")
        units, counts = np.unique(recalls, return_counts=True)
        self._uncounted, self._counted = [], self.trials
        self._merge(np.append(self._units, units), np.append(self._counts, counts))

    def _merge(self, units: Ints, counts: Ints) -> None:
        while True:
            rounded = np.minimum(-(-units // self._resolution) * self._resolution, self._quantity)
            self._units, slot = np.unique(rounded, return_inverse=True)
            if len(self._units) <= _MOST_SIZES:
                self._counts = np.bincount(slot, counts).astype(np.int64)
                return
            self._resolution *= 10

    @property
    def std_error(self) -> float:
        return math.sqrt(self._squares / max(self.trials - 1, 1) / self.trials)

    def distribution(self, step: Step) -> Distribution:
        self._count()
        chances = self._counts / self.trials
        return Distribution.in_units(step, self._units.tolist(), chances.tolist(), self._resolution)

    @property
    def interval(self) -> Interval:
        """The 98% interval of the mean: Student's, with room for rare jumps that were not seen.

        With w the largest jump that n trials seldom see, and s the standard error, that side is
        `2.3 w / n + t sqrt(s^2 + (w / n)^2)`, which follows the Poisson limit from no events to
        many. With fewer than 3 trials it is all that could be recalled.
        """
        if self.trials < 3:
            return Interval(0.0, float(self._quantity))
        freedom, error = self.trials - 1, self.std_error
        t = _Z + (_Z**3 + _Z) / 4 / freedom + (5 * _Z**5 + 16 * _Z**3 + 3 * _Z) / 96 / freedom**2

        def margin(kinds: Jumps) -> float:
            # For k events of one size, this is within 1% of the exact Poisson limit, for any k.
            one_more = kinds.largest_rare(self.trials, error) / self.trials
            return _UNSEEN * one_more + t * math.hypot(error, one_more)

        low, high = self.mean - margin(self._jumps.down), self.mean + margin(self._jumps.up)
        # A recall that was seen has a chance above 0, so the mean is above 0 too.
        return Interval(
            max(low, _TAIL * self._most / self.trials), min(high, float(self._quantity))
        )

    @property
    def trials_needed(self) -> int | None:
        """A round number of trials that would show the rare recalls, or None if enough ran."""
        needed = min(self._jumps.up.trials_to_see(self.mean), 1e30)
        if needed <= self.trials:
            return None
        scale = 10 ** int(math.log10(needed))
        return int(math.ceil(needed / scale) * scale)
