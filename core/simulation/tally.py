"""Running statistics of recall sizes, in memory that does not grow with the trials."""

import math

import numpy as np

from core.arrays import Ints
from core.model.distribution import Distribution
from core.model.step import Step

_Z = 2.3263478740408408  # 1% in each tail
_TAIL = 0.01
_FEW_EVENTS = 30
_MOST_SIZES = 10_000


class Tally:
    def __init__(self, quantity: int) -> None:
        self._quantity = quantity
        self.trials = 0
        self.mean = 0.0
        self._squares = 0.0
        self._units: Ints = np.zeros(0, np.int64)
        self._counts: Ints = np.zeros(0, np.int64)
        self._resolution = 1
        self._with_recall = 0
        self._with_survivors = 0
        self._least, self._most = quantity, 0

    def add(self, recalls: Ints) -> None:
        units, counts = np.unique(recalls, return_counts=True)
        added, mean = len(recalls), float(recalls.mean())
        total, shift = self.trials + added, mean - self.mean
        self._squares += float(((units - mean) ** 2 * counts).sum())
        self._squares += shift**2 * self.trials * added / total
        self.mean += shift * (added / total)
        self.trials = total
        self._with_recall += int(counts[units > 0].sum())
        self._with_survivors += int(counts[units < self._quantity].sum())
        self._least, self._most = min(self._least, int(units[0])), max(self._most, int(units[-1]))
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
        chances = self._counts / self.trials
        return Distribution.in_units(step, self._units.tolist(), chances.tolist(), self._resolution)

    @property
    def interval(self) -> tuple[float, float]:
        """The 98% interval of the mean.

        The normal one fails when nearly every trial recalls nothing, or everything.
        """
        quantity = self._quantity
        if min(self._with_recall, self._with_survivors) >= _FEW_EVENTS:
            low, high = self.mean - _Z * self.std_error, self.mean + _Z * self.std_error
        elif self._with_recall <= self._with_survivors:
            low, high = self._rare_interval(self.mean, self._most)
        else:
            least, most = self._rare_interval(quantity - self.mean, quantity - self._least)
            low, high = quantity - most, quantity - least
        return max(low, 0.0), min(high, float(quantity))

    def _rare_interval(self, mean: float, largest: int) -> tuple[float, float]:
        """Fay and Feuer's gamma interval for a sum of few events of unequal size."""
        if not largest or mean <= 0:
            # None seen: bound the chance of one, and let it take the whole quantity.
            return 0.0, self._quantity * -math.expm1(math.log(_TAIL) / self.trials)
        variance = (self._squares / self.trials + mean**2) / self.trials
        one_more = largest / self.trials
        return (
            _gamma_quantile(mean, variance, -_Z),
            _gamma_quantile(mean + one_more, variance + one_more**2, _Z),
        )


def _gamma_quantile(mean: float, variance: float, z: float) -> float:
    """By Wilson and Hilferty's cube-root rule."""
    spread = variance / (9 * mean**2)
    return mean * (1 - spread + z * math.sqrt(spread)) ** 3
