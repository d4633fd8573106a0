"""The chance of each recall size, as horizontal bars."""

import math
from dataclasses import dataclass

from core.model.distribution import Distribution
from tui.drawing.bars import bar_of, thickened
from tui.drawing.look import MUTED
from tui.drawing.numbers import percent, size
from tui.drawing.text import Lines, fitting, line
from tui.drawing.words import Words


@dataclass(frozen=True)
class _Bin:
    label: str
    chance: float


def histogram(found: Distribution, words: Words, colour: str, width: int, height: int) -> Lines:
    bins = _bins(found, max(height - 1, 3))
    labels = [each.label for each in bins]
    chances = [_short_percent(each.chance) for each in bins]
    left, right = max(map(len, labels)), max(map(len, chances))
    cells = max(1, width - left - right - 2)
    tallest = max([each.chance for each in bins if each.label != "none"], default=1)
    # A bar for "none" could leave no room for the others, so then it is drawn with a break.
    broken = found.p_no_recall > 1.5 * tallest
    if not broken:
        tallest = max(tallest, found.p_no_recall)
    heading = fitting(width, f"{words.unit} recalled, and how often", "recalled, and how often")
    rows = []
    for each, spelled in zip(bins, chances, strict=True):
        drawn = (bar_of(min(each.chance / tallest, 1), cells), colour)
        if broken and each.label == "none":
            drawn = (" // ".center(cells, "█")[:cells], MUTED)
        worded = line(each.label.rjust(left), " ", spelled.rjust(right), " ", drawn)
        rows.append((worded, line(" " * (left + right + 2), drawn)))
    return [line((heading, MUTED)), *thickened(rows, height - 1)]


def _short_percent(chance: float) -> str:
    if 0 < chance < 0.001:
        return "<0.1%"
    return percent(round(chance, 3) if chance < 0.999 else chance)


def _bins(found: Distribution, most: int) -> list[_Bin]:
    """Bins of equal width. "No recall" has its own, and the thin tails join the outer bins."""
    pairs = [pair for pair in zip(found.units, found.probabilities, strict=True) if pair[0]]
    none = [_Bin("none", found.p_no_recall)] if found.units[0] == 0 else []
    if len(found.units) <= most:
        return none + [_Bin(size(units, 11), chance) for units, chance in pairs]
    unit, some = found.resolution, sum(chance for _, chance in pairs)
    low, high = (
        round(max(found.quantile(1 - some * tail), pairs[0][0]) / unit) for tail in (0.995, 0.005)
    )
    # Whole orders put the likely recalls on a lattice; bins off its step would look uneven.
    likely = max(chance for _, chance in pairs) / 10
    lattice = math.gcd(*(round(units / unit) for units, chance in pairs if chance > likely))
    if lattice > (high - low) / 2:
        lattice = 1
    step = lattice * max(1, math.ceil((high - low) / lattice / max(most - len(none) - 1, 1)))
    if lattice == 1 and step > 10:
        power = 10 ** (len(str(step)) - 1)
        step = math.ceil(step / power) * power
    first, last = (-(-edge // step) for edge in (low, high))
    sums = dict.fromkeys(range(first, last + 1), 0.0)
    for units, chance in pairs:
        sums[min(max(-(-round(units / unit) // step), first), last)] += chance

    def edge(index: int) -> str:
        return size(float(f"{index * step * unit:.12g}"), 7)

    labels = [f"{edge(index - 1)}-{edge(index)}" for index in range(first, last)]
    if labels:
        labels = [f"up to {edge(first)}", *labels[1:], f"over {edge(last - 1)}"]
    else:
        labels = [f"up to {size(pairs[-1][0], 9)}"]
    return none + [_Bin(label, chance) for label, chance in zip(labels, sums.values(), strict=True)]
