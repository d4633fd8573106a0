"""Which sizes meet a recall target, and which batch size costs the least.

Recall falls as batches grow at a fixed risk, and rises with the risk. So the recall of a range's
largest batch, at the risk of its smallest, is a lower bound for the range. The searches prune by
it.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass, fields

import numpy as np

from core.arrays import Floats, Ints
from core.model.checks import check_amount, check_size
from core.model.counted import Counted
from core.model.recall import RecallByBatch, long_run_share, recalled_units, varies_smoothly
from core.model.scenario import Scenario
from core.studies import search
from core.studies.sweeps import round_up, spaced_steps
from core.values import MAX_AMOUNT, MAX_SIZE, Size

DEFAULT_MAX_BATCH = 1_000_000
_CURVE_POINTS = 100
_FEW = range(1, 51)


@dataclass(frozen=True)
class TargetAdvice:
    """The smallest batch and the largest order that meet `max_share`, or None if none does.

    Each assumes that the other size stays as it is. `least_share` is the lowest share of any batch
    size up to `max_batch`, reached at `least_share_batch`. Where risk grows with size, sizes above
    `min_batch_size` may miss the target again.
    """

    scenario: Scenario
    max_share: float
    max_batch: Size
    min_batch_size: Size | None
    max_order_size: Size | None
    least_share: float
    least_share_batch: Size


def advise_target(
    scenario: Scenario, max_share: float, max_batch: Size | None = None
) -> TargetAdvice:
    """Find the sizes that keep the recalled share of the quantity within `max_share`."""
    check_amount(max_share, "Recall target", 1)
    counted = scenario.counted
    is_endless = max_batch is None and not counted.main.exponent
    most = scenario.grain.most if is_endless else _most_steps(scenario, max_batch)
    recall = RecallByBatch(counted)
    safest, among = most, _sizes_to_try(scenario, most)
    if counted.main.exponent or among is not None:
        safest = search.least(recall, recall.lowest_between, most, among)
    return TargetAdvice(
        scenario=scenario,
        max_share=max_share,
        max_batch=scenario.batch_amount(most),
        min_batch_size=_smallest_batch(scenario, max_share, recall, most, among),
        max_order_size=_largest_order(scenario, max_share),
        least_share=float(recall(np.array([safest]))[0]) / counted.quantity,
        least_share_batch=scenario.batch_amount(safest),
    )


def _smallest_batch(
    scenario: Scenario, max_share: float, recall: RecallByBatch, most: int, among: Ints | None
) -> Size | None:
    counted = scenario.counted
    allowed = max_share * (1 + search.ROUNDING) * counted.quantity
    steps = search.first_within(recall, recall.lowest_between, most, allowed, among)
    only_nears_limit = among is None and not counted.main.exponent and steps != 1
    if only_nears_limit and max_share <= _share_of_endless_batch(counted):
        return None  # the limit is never reached, however rounding looks at 10^12
    return scenario.batch_amount(steps) if steps else None


def _sizes_to_try(scenario: Scenario, most: int) -> Ints | None:
    """None to search every size; else round sizes near the present one, and those in step."""
    main, own = scenario.counted.main, scenario.main.mean_size
    if varies_smoothly(main):
        return None
    power = math.floor(math.log10(own))
    round_sizes = (n * 10.0**each for each in range(power - 2, power + 2) for n in range(10, 100))
    sizes = {main.batch_size, most, *map(scenario.batch_steps, round_sizes)}
    if other := main.in_step_with or (main.no_split and scenario.counted.order_size):
        sizes |= {other * n for n in _FEW} | {other // n for n in _FEW if other % n == 0}
    return np.array(sorted({min(size, most) for size in sizes}))


def _largest_order(scenario: Scenario, max_share: float) -> Size | None:
    counted, allowed = scenario.counted, max_share * (1 + search.ROUNDING)

    def order_share(size: int) -> float:
        return long_run_share(counted.with_order_size(size))

    beyond, limit = 1, scenario.grain.most
    while beyond < limit and order_share(beyond) <= allowed:
        beyond = min(2 * beyond, limit)
    steps = bisect_right(range(1, beyond + 1), allowed, lo=beyond // 2, key=order_share)
    return scenario.grain.amount(steps) or None


def _most_steps(scenario: Scenario, max_batch: Size | None) -> int:
    # In a small unit, such as grams, a million is no large batch.
    default = max(DEFAULT_MAX_BATCH, min(math.ceil(scenario.quantity * scenario.uses), MAX_SIZE))
    size = check_size(default if max_batch is None else max_batch, "Largest batch")
    return max(1, min(scenario.grain.count(scenario.main.finished(size)), scenario.grain.most))


def _share_of_endless_batch(scenario: Counted) -> float:
    by_others = recalled_units(scenario.shipped, scenario.inputs[1:], scenario.stages)
    others = by_others / scenario.quantity
    return scenario.main.rate + (1 - scenario.main.rate) * others


@dataclass(frozen=True)
class Costs:
    """Per batch, per unit held over the time in which Q ships, and per unit recalled."""

    setup: float
    holding: float
    recall: float

    def __post_init__(self) -> None:
        for each in fields(self):
            check_amount(getattr(self, each.name), f"The {each.name} cost", MAX_AMOUNT)


@dataclass(frozen=True)
class CostPoint:
    batch_size: Size
    setup: float
    holding: float
    recall: float

    @property
    def total(self) -> float:
        return self.setup + self.holding + self.recall


@dataclass(frozen=True)
class CostAdvice:
    """`eoq` is the economic order quantity: the cheapest size if recalls are ignored."""

    scenario: Scenario
    max_batch: Size
    best: CostPoint
    current: CostPoint
    eoq: CostPoint | None
    curve: tuple[CostPoint, ...]

    @property
    def saving(self) -> float:
        return self.current.total - self.best.total

    @property
    def at_edge(self) -> bool:
        return self.best.batch_size in (self.scenario.batch_amount(1), self.max_batch)


def advise_cost(scenario: Scenario, costs: Costs, max_batch: Size | None = None) -> CostAdvice:
    """Find the batch size B, up to `max_batch`, with the least total cost for the quantity Q.

    cost(B) = setup Q / B + holding B / 2 + recall exact_recall(B)
    """
    counted, step, most = scenario.counted, scenario.grain, _most_steps(scenario, max_batch)
    recall, holding = RecallByBatch(counted), costs.holding * scenario.uses
    lowest = recall.lowest_between

    def parts(low: Ints, high: Ints) -> tuple[Floats, Floats, Floats]:
        """Each cost at its lowest between the two sizes; the true costs where they are equal."""
        return (
            costs.setup * counted.quantity / high.astype(float),
            holding * step.scaled(low.astype(float)) / 2,
            costs.recall * step.scaled(recall(low) if low is high else lowest(low, high)),
        )

    def bound(low: Ints, high: Ints) -> Floats:
        return np.asarray(sum(parts(low, high)))

    def points(*sizes: int) -> tuple[CostPoint, ...]:
        whole = np.array(sizes, np.int64)
        prices = (part.tolist() for part in parts(whole, whole))
        return tuple(map(CostPoint, map(scenario.batch_amount, sizes), *prices))

    size = search.least(
        lambda sizes: bound(sizes, sizes), bound, most, _sizes_to_try(scenario, most)
    )
    best, current = points(size, counted.batch_size)
    eoq = None
    if costs.holding:
        ideal = math.sqrt(2 * costs.setup * scenario.quantity / holding) / step.size
        ideal = min(max(ideal, 1), step.most)
        around = points(math.floor(ideal), math.ceil(ideal))
        eoq = min(around, key=lambda point: point.setup + point.holding)
    widest = min(round(round_up(max(2 * size, counted.batch_size, 10))), max(most, 2))
    marked = [scenario.batch_steps(each.batch_size) for each in (current, eoq) if each]
    marked = [steps for steps in marked if steps <= widest]
    curve = points(*sorted({size, *spaced_steps(1, widest, _CURVE_POINTS), *marked}))
    return CostAdvice(scenario, scenario.batch_amount(most), best, current, eoq, curve)
