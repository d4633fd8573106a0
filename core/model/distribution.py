"""The chance of each recall size, whether computed or counted."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate


@dataclass(frozen=True)
class Distribution:
    """Ascending recall sizes with their chances. Sizes are rounded up to `resolution` units."""

    units: tuple[int, ...]
    probabilities: tuple[float, ...]
    resolution: int = 1

    @property
    def p_no_recall(self) -> float:
        return self.probabilities[0] if self.units[0] == 0 else 0.0

    @property
    def p95(self) -> int:
        return self.quantile(0.95)

    @property
    def p99(self) -> int:
        return self.quantile(0.99)

    @property
    def mean_when_recalled(self) -> float | None:
        """The size of a recall, given that there is one."""
        pairs = [pair for pair in zip(self.units, self.probabilities, strict=True) if pair[0]]
        chance = sum(chance for _, chance in pairs)
        return sum(units * chance for units, chance in pairs) / chance if chance else None

    def quantile(self, level: float) -> int:
        """The smallest recall that is not exceeded with at least this chance."""
        reached = bisect_left(list(accumulate(self.probabilities)), level - 1e-12)
        return self.units[min(reached, len(self.units) - 1)]
