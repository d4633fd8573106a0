"""The chance of each recall size, whether exact or simulated."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate

from core.model.step import ONE, Step
from core.values import Size


@dataclass(frozen=True)
class Distribution:
    """Ascending recall sizes with their chances. Sizes are rounded up to `resolution` units."""

    units: tuple[Size, ...]
    probabilities: tuple[float, ...]
    resolution: Size = 1

    @classmethod
    def in_units(
        cls, step: Step, steps: list[int], chances: list[float], resolution: int = 1
    ) -> "Distribution":
        units = steps if step == ONE else map(step.amount, steps)
        return cls(tuple(units), tuple(chances), step.amount(resolution))

    @property
    def p_no_recall(self) -> float:
        return self.probabilities[0] if self.units[0] == 0 else 0.0

    def with_chance_of_recall(self, chance: float) -> "Distribution":
        """Rescaled so that the recalls above 0 together have this chance."""
        first = 1 if self.units[0] == 0 else 0
        total = sum(self.probabilities[first:])
        units = self.units[first:]
        chances = tuple(each * chance / total for each in self.probabilities[first:])
        if chance < 1:
            units, chances = (0, *units), (1 - chance, *chances)
        return Distribution(units, chances, self.resolution)

    @property
    def p95(self) -> Size:
        return self.quantile(0.95)

    @property
    def p99(self) -> Size:
        return self.quantile(0.99)

    def quantile(self, level: float) -> Size:
        """The smallest recall that is not exceeded with at least this chance."""
        reached = bisect_left(list(accumulate(self.probabilities)), level - 1e-12)
        return self.units[min(reached, len(self.units) - 1)]
