"""Which sizes meet a recall target, and which batch size costs the least.

Recall falls as batches grow at a fixed risk, and rises with the risk. So over a range of sizes
it is at least that of the largest batch at the smallest one's risk, which the searches use.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass, fields

import numpy as np

from core.arrays import Floats, Ints
from core.model.fields import Field
from core.model.recall import RecallByBatch, long_run_share, recalled_units
from core.model.scenario import Scenario, check_amount, check_whole
from core.studies import search
from core.studies.sweeps import round_up, spaced
from core.values import (
    MAX_AMOUNT,
    MAX_SIZE,
    parse_amount,
    parse_probability,
    parse_size,
    spell_amount,
    spell_probability,
)

DEFAULT_MAX_BATCH = 1_000_000
_CURVE_POINTS = 100

MAX_SHARE = Field("max_share", "Recall target", parse_probability, spell_probability)
MAX_BATCH = Field("max_batch", "Largest batch", parse_size)
COST_FIELDS = (
    Field("setup_cost", "Setup cost", parse_amount, spell_amount),
    Field("holding_cost", "Holding cost", parse_amount, spell_amount),
    Field("recall_cost", "Recall cost", parse_amount, spell_amount),
)


@dataclass(frozen=True)
class TargetAdvice:
    """Each size assumes that the other stays as it is, and is None where none meets the target.

    `least_share` is the lowest share of any batch size up to `max_batch`, reached at
    `least_share_batch`. Where risk grows with size, sizes above `min_batch_size` may fail again.
    """

    scenario: Scenario
    max_share: float
    max_batch: int
    min_batch_size: int | None
    max_order_size: int | None
    least_share: float
    least_share_batch: int


def advise_target(
    scenario: Scenario, max_share: float, max_batch: int | None = None
) -> TargetAdvice:
    """The smallest batch with exact / Q, and the largest order with long-run share, on target."""
    allowed = check_amount(max_share, "Recall target", 1) * (1 + search.ROUNDING)
    if max_batch is None:
        max_batch = DEFAULT_MAX_BATCH if scenario.risk_exponent else MAX_SIZE
    check_whole(max_batch, "Largest batch")
    recall = RecallByBatch(scenario)

    def bound(low: Ints, high: Ints) -> Floats:
        return recall(high, risk_at=low)

    smallest = search.first_within(recall, bound, max_batch, allowed * scenario.quantity)
    if scenario.risk_exponent:
        safest = search.least(recall, bound, max_batch)
    else:
        safest = max_batch
        if smallest != 1 and max_share <= _share_of_endless_batch(scenario):
            smallest = None  # the limit is never reached, however rounding looks at 10^12

    def order_share(size: int) -> float:
        return long_run_share(scenario.with_order_size(size))

    beyond = 1
    while beyond < scenario.largest_order_size and order_share(beyond) <= allowed:
        beyond = min(2 * beyond, scenario.largest_order_size)
    largest = bisect_right(range(1, beyond + 1), allowed, lo=beyond // 2, key=order_share)
    return TargetAdvice(
        scenario=scenario,
        max_share=max_share,
        max_batch=max_batch,
        min_batch_size=smallest,
        max_order_size=largest or None,
        least_share=float(recall(np.array([safest]))[0]) / scenario.quantity,
        least_share_batch=safest,
    )


def _share_of_endless_batch(scenario: Scenario) -> float:
    others = recalled_units(scenario.demand.shipped, scenario.further_inputs) / scenario.quantity
    return scenario.probability + (1 - scenario.probability) * others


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
    batch_size: int
    setup: float
    holding: float
    recall: float

    @property
    def total(self) -> float:
        return self.setup + self.holding + self.recall


@dataclass(frozen=True)
class CostAdvice:
    """`eoq` is the whole size that is cheapest when recalls are ignored, if there is one."""

    max_batch: int
    best: CostPoint
    current: CostPoint
    eoq: CostPoint | None
    curve: tuple[CostPoint, ...]

    @property
    def saving(self) -> float:
        return self.current.total - self.best.total

    @property
    def at_edge(self) -> bool:
        return self.best.batch_size in (1, self.max_batch)


def advise_cost(scenario: Scenario, costs: Costs, max_batch: int = DEFAULT_MAX_BATCH) -> CostAdvice:
    """The B in 1..max_batch with the least setup Q / B + holding B / 2 + recall exact(B)."""
    check_whole(max_batch, "Largest batch")
    recall = RecallByBatch(scenario)

    def parts(low: Ints, high: Ints) -> tuple[Floats, Floats, Floats]:
        """Each cost at its lowest between the two sizes; the true costs where they are equal."""
        return (
            costs.setup * scenario.quantity / high.astype(float),
            costs.holding * low.astype(float) / 2,
            costs.recall * recall(high, risk_at=low),
        )

    def bound(low: Ints, high: Ints) -> Floats:
        return np.asarray(sum(parts(low, high)))

    def points(*sizes: float) -> tuple[CostPoint, ...]:
        whole = np.array(sizes, np.int64)
        return tuple(map(CostPoint, whole.tolist(), *(p.tolist() for p in parts(whole, whole))))

    size = search.least(lambda sizes: bound(sizes, sizes), bound, max_batch)
    best, current = points(size, scenario.batch_size)
    eoq = None
    if costs.holding:
        ideal = min(math.sqrt(2 * costs.setup * scenario.quantity / costs.holding), MAX_SIZE)
        around = points(max(1, math.floor(ideal)), max(1, math.ceil(ideal)))
        eoq = min(around, key=lambda point: point.setup + point.holding)
    widest = min(round_up(max(2 * size, scenario.batch_size, 10)), max(max_batch, 2))
    curve = points(*sorted({size, *spaced("batch_size", 1, widest, _CURVE_POINTS)}))
    return CostAdvice(max_batch, best, current, eoq, curve)
