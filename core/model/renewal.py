"""Normally spread orders: how many of each size leave before a quantity is reached.

With u(t) the chance that an order starts after exactly t units, the expected count of orders
shipped at size o is

    P(size = o) * sum(u(t) for t <= Q - o)  +  P(size > o) * u(Q - o),

whole orders first and then the one cut short. It does not depend on batches or on risk.
"""

import math
from functools import lru_cache

import numpy as np

from core.arrays import Floats, Ints

_TAIL = 8.5  # standard deviations; the mass beyond is under 1e-16
_SETTLED = 32  # e-foldings after which u(t) equals its limit in floating point


@lru_cache(maxsize=8)
def size_chances(size: float, spread: float) -> tuple[Ints, Floats]:
    """Consecutive sizes and the chance of each."""
    reach = math.ceil(_TAIL * spread)
    sizes = np.arange(max(1, math.floor(size) - reach), math.ceil(size) + reach + 1)
    cuts = (np.append(sizes, sizes[-1] + 1) - 0.5 - size) / (spread * math.sqrt(2))
    # Each tail is measured from its own end, where small chances keep their digits.
    beyond = np.fromiter(map(math.erfc, np.abs(cuts).tolist()), float) / 2
    holds_mean = (cuts[:-1] < 0) & (cuts[1:] > 0)
    chances = np.where(holds_mean, 1 - beyond[:-1] - beyond[1:], np.abs(np.diff(beyond)))
    return sizes, chances / chances.sum()


@lru_cache(maxsize=8)
def shipped_counts(size: float, spread: float, quantity: int) -> tuple[Ints, Floats]:
    """Sizes, and the expected number of orders that ship at each."""
    support, chances = size_chances(size, spread)
    mean = float((support * chances).sum())
    variance = float(((support - mean) ** 2 * chances).sum())
    sizes = np.arange(1, min(int(support[-1]), quantity) + 1)
    chance = np.zeros(int(support[-1]) + 2)
    chance[support] = chances
    larger = chance[::-1].cumsum()[::-1][sizes + 1]

    room = quantity - int(support[-1])  # an order that starts by here is never cut short
    decay = min(1.0, variance * (1 - math.cos(2 * math.pi / max(mean, 2))))
    if room / mean * decay > _SETTLED:
        starts = np.full(len(sizes), 1 / mean)
        started = (quantity - sizes + 1) / mean + (variance + mean**2 - mean) / (2 * mean**2)
    else:
        reach = math.ceil(10 * math.sqrt(variance * quantity / mean)) + 30
        skipped = int((room - reach) / mean) if room > 2 * reach + 2 * mean else 0
        first, begin = _position_after(skipped, support, chances, mean, reach)
        every_start = renewed(begin, chance, quantity - first)
        starts = every_start[quantity - sizes - first]
        started = skipped + every_start.cumsum()[quantity - sizes - first]

    counts = chance[sizes] * started + larger * starts
    real = counts > 1e-18
    sizes, counts = sizes[real], counts[real]
    return sizes, counts * (quantity / (sizes * counts).sum())


def _position_after(
    orders: int, support: Ints, chances: Floats, mean: float, reach: int
) -> tuple[int, Floats]:
    """The distribution of the total of `orders` orders: its lowest value, and the chances."""
    if not orders:
        return 0, np.ones(1)
    length = 1 << (2 * reach + len(support)).bit_length()
    centre = round(mean)
    centred = np.zeros(length)
    centred[(support - centre) % length] = chances
    summed = np.fft.irfft(np.fft.rfft(centred) ** orders, length)
    lowest = round(orders * (mean - centre)) - reach
    window = summed[(lowest + np.arange(2 * reach + 1)) % length]
    return orders * centre + lowest, window / window.sum()


def renewed(begin: Floats, chance: Floats, count: int) -> Floats:
    """Solve the renewal equation u = begin + convolve(chance, u) at `count` positions, by FFT."""
    length = max(4096, 1 << (2 * count).bit_length())
    # Damping hides the FFT's wrap-around; this strength balances that against round-off.
    damping = np.exp(np.arange(count) * (math.log(1e-16) / (length + count)))

    def spectrum(values: Floats) -> np.ndarray:
        return np.fft.rfft(values[:count] * damping[: len(values)], length)

    damped = np.fft.irfft(spectrum(begin) / (1 - spectrum(chance)), length)
    return np.asarray(damped[:count] / damping)
