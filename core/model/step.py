"""The smallest amount that can be split. The model counts whole steps; users count units."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, TypeVar

from core.arrays import Floats
from core.values import MAX_SIZE, Size

_Mean = TypeVar("_Mean", float, Floats)


def _ratio(size: Size) -> tuple[int, int]:
    """The size as a fraction of its decimal digits: 0.1 is 1 / 10, not the nearest float."""
    return Decimal(repr(size)).as_integer_ratio()


class _Divided(NamedTuple):
    steps: int
    rest: int


@dataclass(frozen=True)
class Step:
    numerator: int = 1
    denominator: int = 1

    @classmethod
    def of(cls, size: Size) -> "Step":
        return cls(*_ratio(size))

    @classmethod
    def finest_in(cls, sizes: Iterable[Size]) -> "Step":
        """1, or the finest decimal place that any of the sizes needs."""
        power = 1
        for size in sizes:
            while not isinstance(size, int) and power % _ratio(size)[1]:
                power *= 10
        return cls(1, power)

    @property
    def tenth(self) -> "Step":
        if self.numerator % 10:
            return Step(self.numerator, self.denominator * 10)
        return Step(self.numerator // 10, self.denominator)

    @property
    def tenfold(self) -> "Step":
        if self.denominator % 10:
            return Step(self.numerator * 10, self.denominator)
        return Step(self.numerator, self.denominator // 10)

    @property
    def size(self) -> Size:
        return self.amount(1)

    @property
    def most(self) -> int:
        """The most steps that a size may have."""
        return min(MAX_SIZE, self.count(MAX_SIZE))

    def count(self, size: Size) -> int:
        """The whole steps in this size."""
        return self._divided(size).steps

    def nearest(self, size: float) -> int:
        """The nearest whole number of steps, and at least one."""
        return max(1, round(size * self.denominator / self.numerator))

    def divides(self, size: Size) -> bool:
        return not self._divided(size).rest

    def _divided(self, size: Size) -> _Divided:
        top, bottom = (size, 1) if isinstance(size, int) else _ratio(size)
        return _Divided(*divmod(top * self.denominator, bottom * self.numerator))

    def amount(self, steps: int) -> Size:
        """Whole steps in units, without the stray digits that 3 * 0.1 has."""
        whole, rest = divmod(steps * self.numerator, self.denominator)
        return steps * self.numerator / self.denominator if rest else whole

    def scaled(self, steps: _Mean) -> _Mean:
        """An average number of steps, in units."""
        return steps * self.numerator / self.denominator


ONE = Step()
