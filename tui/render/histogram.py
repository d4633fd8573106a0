"""The chance of each recall size, as horizontal bars."""

import math
from collections import defaultdict

from core.model.distribution import Distribution
from tui.render.look import MUTED
from tui.render.numbers import amount, percent
from tui.render.text import Lines, line

_EIGHTHS = " ▏▎▍▌▋▊▉"


def histogram(found: Distribution, colour: str, width: int, height: int) -> Lines:
    bins = _bins(found, max(height - 1, 3))
    room = 7 if width >= 40 else 3
    labels = [
        amount(low, 2 * room) if low == high else f"{amount(low, room)}-{amount(high, room)}"
        for low, high, _ in bins
    ]
    chances = [_short_percent(chance) for *_, chance in bins]
    left, right = max(map(len, labels)), max(map(len, chances))
    cells = max(1, width - left - right - 2)
    tallest = max(chance for *_, chance in bins)
    heading = "units recalled" if width < 24 else "units recalled, and chance"
    lines = [line((heading, MUTED))]
    for label, words, (*_, chance) in zip(labels, chances, bins, strict=True):
        whole, part = divmod(round(8 * cells * chance / tallest), 8)
        drawn = ("█" * whole + _EIGHTHS[part].strip()).ljust(cells)
        lines.append(line(label.rjust(left), " ", (drawn, colour), " ", words.rjust(right)))
    return lines


def _short_percent(chance: float) -> str:
    return "<0.1%" if chance < 0.001 else percent(round(chance, 3) if chance < 0.999 else chance)


def _bins(found: Distribution, most: int) -> list[tuple[int, int, float]]:
    """(lowest, highest, chance). No recall keeps its own bar, and thin tails join the end bars."""
    pairs = list(zip(found.units, found.probabilities, strict=True))
    if len(pairs) <= most:
        return [(units, units, chance) for units, chance in pairs]
    none = [(0, 0, pairs.pop(0)[1])] if found.units[0] == 0 else []
    some = 1 - found.p_no_recall
    low, high = (max(found.quantile(1 - some * tail), pairs[0][0]) for tail in (0.9995, 0.0005))
    # Whole orders put recalls on a lattice; bins off its step would look uneven.
    lattice = math.gcd(*(units - low for units, _ in pairs if low <= units <= high)) or 1
    step = lattice * math.ceil(((high - low) // lattice + 1) / (most - len(none)))
    grouped = defaultdict(list)
    for units, chance in pairs:
        grouped[(min(max(units, low), high) - low) // step].append((units, chance))
    return none + [(g[0][0], g[-1][0], sum(chance for _, chance in g)) for g in grouped.values()]
