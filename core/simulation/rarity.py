"""The large jumps in a trial's recall that a run may have seen too seldom, or never.

A run's own results cannot show that a rare, large recall is missing. The scenario does say how much
one bad batch or one order could add, and roughly how often. These rough rates only widen the
interval and ask for more trials; they never enter the mean.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.model.counted import Counted

_SEEN_OFTEN = 1000
_SEEN_ENOUGH = 30
_NEGLIGIBLE, _WEIGHTY = 0.05, 0.05


@dataclass(frozen=True, eq=False)
class Jumps:
    """Kinds of event: each moves the recall by `steps`, `least` to `most` times a trial."""

    steps: Floats
    least: Floats
    most: Floats

    def largest_rare(self, trials: int, std_error: float) -> float:
        """The largest jump that is seldom seen in `trials`, yet matters beside the error."""
        matters = self.most * self.steps > _NEGLIGIBLE * std_error
        return float(self.steps[matters & (self.least * trials < _SEEN_OFTEN)].max(initial=0))

    def trials_to_see(self, mean: float) -> float:
        """The trials needed to see, often enough, each kind that adds notably to `mean`."""
        rates = (self.least + self.most) / 2
        weights = rates * self.steps
        rates = rates[weights > _WEIGHTY * max(mean, weights.max())]
        return _SEEN_ENOUGH / float(rates.min(initial=math.inf))


class BothWays(NamedTuple):
    """Jumps `up`, where a batch or an order is recalled, and `down`, where one escapes."""

    up: Jumps
    down: Jumps


def jumps(scenario: Counted) -> BothWays:
    shipped, quantity = scenario.shipped, scenario.quantity
    sizes, counts = shipped.sizes, shipped.counts
    supplies = scenario.parts
    bad = np.array([each.probability for each in supplies])
    good, batches = 1 - bad, np.array([each.batch_size for each in supplies])
    # For each part, the most that later stages add at the two ends of a spoiled stretch.
    after = [2 * (each.batch_size - 1) + each.longest_tail for each in scenario.stages]
    of_stages = [sum(after[number + 1 :]) for number in range(len(after))]
    wider = np.array([sum(after)] * len(scenario.inputs) + of_stages)
    wider += [each.longest_tail for each in supplies]

    # Orders, in kinds that each span a doubling of size.
    kinds = np.flatnonzero(np.diff(np.log2(sizes).astype(int), prepend=-1))
    smallest, largest = sizes[kinds], np.maximum.reduceat(sizes, kinds)
    orders = np.add.reduceat(counts, kinds)
    fewest, most = (
        -(-smallest[:, None] // batches),
        -(-(largest[:, None] + wider - 1) // batches) + 1,
    )
    lost = [orders * np.minimum(held @ bad, 1) for held in (fewest, most)]
    spared = [orders * (good**held).prod(axis=1) for held in (most, fewest)]

    # A bad batch also recalls the orders at its ends. A batch escapes only if larger ones are good.
    used = (quantity + wider) / batches + 1
    ends = wider + 2 * (shipped.mean_size - 1)
    reach = np.minimum([each.largest for each in supplies] + ends, quantity)
    around = np.array([(good[batches >= size] ** 2).prod() for size in batches])
    covers = batches >= sizes[0]
    return BothWays(
        up=Jumps(
            np.append(largest, reach),
            np.append(lost[0], used * bad),
            np.append(lost[1], used * bad),
        ),
        down=Jumps(
            np.append(largest, np.minimum(batches, quantity)),
            np.append(spared[0], used * around),
            np.append(spared[1], used * good * covers * good.all()),
        ),
    )
