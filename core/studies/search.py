"""Branch and bound over whole batch sizes, for functions that need not be monotone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints, unroll
from core.errors import InputError

Value = Callable[[Ints], Floats]
LowerBound = Callable[[Ints, Ints], Floats]

ROUNDING = 1e-14
_FAN_OUT = 16
_MOST_RANGES = 2_000_000


@dataclass(frozen=True, order=True)
class _Candidate:
    value: float
    size: int


def _growing_ranges(largest: int) -> tuple[Ints, Ints]:
    """Cut 1..largest into ranges that grow geometrically, as most answers are small."""
    low = [1]
    while low[-1] * _FAN_OUT <= largest:
        low.append(low[-1] * _FAN_OUT)
    return np.array(low), np.array([*low[1:], largest + 1]) - 1


def _split(low: Ints, high: Ints) -> tuple[Ints, Ints]:
    widths = high - low + 1
    parts = np.minimum(widths, _FAN_OUT)
    if parts.sum() > _MOST_RANGES:
        raise InputError(
            "Too many batch sizes are nearly as good as each other: "
            "set a lower limit for the largest batch.",
            "max_batch",
        )
    owner, rank = unroll(parts)
    start, width, count = low[owner], widths[owner], parts[owner]
    return start + width * rank // count, start + width * (rank + 1) // count - 1


def least(value: Value, bound: LowerBound, largest: int, among: Ints | None = None) -> int:
    """The size in 1..largest with the least value; of equal ones, the smallest.

    `bound(low, high)` is a lower bound for each range. Without one, pass ascending sizes `among`.
    """
    if among is not None:
        return int(among[value(among).argmin()])
    low, high = _growing_ranges(largest)
    best = _Candidate(float(value(high[-1:])[0]), largest)
    while len(low):
        low, high = _split(low, high)
        values = value(low)
        index = int(values.argmin())
        best = min(best, _Candidate(float(values[index]), int(low[index])))
        low, high = low[high > low] + 1, high[high > low]
        bounds = bound(low, high)
        promising = (bounds < best.value) | ((bounds == best.value) & (low < best.size))
        low, high = low[promising], high[promising]
    return best.size


def first_within(
    value: Value, bound: LowerBound, largest: int, limit: float, among: Ints | None = None
) -> int | None:
    """The smallest size in 1..largest, or `among` some, whose value is at most `limit`."""
    if among is not None:
        return next(iter(among[value(among) <= limit].tolist()), None)
    low, high = _growing_ranges(largest)
    found = largest + 1
    while len(low):
        low, high = _split(low, high)
        found = int(low[value(low) <= limit].min(initial=found))
        open_ = (high > low) & (low < found)
        low, high = low[open_] + 1, high[open_]
        promising = bound(low, high) <= limit
        low, high = low[promising], high[promising]
    return found if found <= largest else None
