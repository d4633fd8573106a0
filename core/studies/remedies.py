"""What would lower the recall, and at what price. Each remedy changes the main input alone."""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.model.counted import Counted
from core.model.demand import EvenOrders, NormalOrders, RealOrders
from core.model.fifo import Run, fifo_run, typical_start
from core.model.fragments import mean_fragments
from core.model.openings import (
    even_cycle,
    fewest_batches,
    fresh_start,
    set_aside_before_each,
    set_aside_by,
)
from core.model.recall import exact_recall, recalled_from_batches
from core.model.scenario import Scenario
from core.values import Size

IN_STEP = ("fresh_start", "matched_batch")
"""These need even orders."""
SIMULATED_ORDERS = 100_000
_WORTHWHILE = 0.01


@dataclass(frozen=True)
class Remedy:
    """`set_aside_share` is of all stock opened.

    `break_even` is the units set aside for each unit of recall avoided; None if none is avoided.
    """

    remedy: str
    batch_size: Size
    order_size: Size
    fragments: float
    exact_recall: float
    set_aside_share: float = 0.0
    break_even: float | None = 0.0


@dataclass(frozen=True)
class Remedies:
    """`rows` has the least recall first and, among equals, the one that asks the least."""

    scenario: Scenario
    rows: tuple[Remedy, ...]

    def __getitem__(self, name: str) -> Remedy:
        return next(row for row in self.rows if row.remedy == name)

    @property
    def to_try(self) -> Remedy | None:
        """The best one that helps noticeably, and sets aside no more than it saves."""
        bar = self["now"].exact_recall * (1 - _WORTHWHILE)
        helpful = (row for row in self.rows if row.exact_recall < bar)
        return next((row for row in helpful if (row.break_even or 0) <= 1), None)


def remedies(scenario: Scenario) -> Remedies:
    rows = [_remedy(scenario, name) for name in remedies_for(scenario)]
    rows.sort(key=lambda row: (float(f"{row.exact_recall:.10g}"), row.set_aside_share))
    return Remedies(scenario, tuple(rows))


def remedies_for(scenario: Scenario) -> tuple[str, ...]:
    even = () if scenario.is_uneven else IN_STEP
    return ("now", *even, "no_split", "double_batch", "half_order")


def _remedy(scenario: Scenario, name: str) -> Remedy:
    counted, step = _changed(scenario.counted, name), scenario.grain
    demand, batch = counted.demand, counted.batch_size
    placed, share = demand.long_run, 0.0
    if name in IN_STEP and isinstance(demand, EvenOrders):
        orders, held = fresh_start(demand, batch)
        recall, whole = (
            recalled_from_batches(counted, orders, held),
            orders.sizes == orders.sizes[-1],
        )
        fragments = np.average(held[whole], weights=orders.counts[whole])
    elif name == "no_split":
        orders = demand.shipped
        recall = recalled_from_batches(counted, orders, fewest_batches(orders.sizes, batch))
        fragments = np.average(fewest_batches(placed.sizes, batch), weights=placed.counts)
        share = _set_aside_share(counted)
    else:
        recall, fragments = exact_recall(counted), mean_fragments(placed.mean_size, batch)
    sizes = step.amount(batch), step.amount(counted.order_size)
    row = Remedy(name, *sizes, float(fragments), step.scaled(recall))
    if not share:
        return row
    now = exact_recall(counted)
    aside, avoided = counted.quantity * share / (1 - share), now - recall
    return replace(
        row, set_aside_share=share, break_even=aside / avoided if avoided > 1e-12 * now else None
    )


def _changed(scenario: Counted, name: str) -> Counted:
    if name == "matched_batch":
        return replace(scenario, batch_size=_matched(scenario.order_size, scenario.batch_size))
    if name == "double_batch":
        return replace(scenario, batch_size=2 * scenario.batch_size)
    if name != "half_order":
        return scenario
    halved = replace(scenario, order_size=-(-scenario.order_size // 2))
    if not scenario.history:
        return halved
    sizes = scenario.history.sizes
    halves = np.stack([sizes - sizes // 2, sizes // 2], axis=1).ravel()
    return replace(halved, history=RealOrders(halves[halves > 0]))


def _matched(order: int, batch: int) -> int:
    """The least multiple or divisor of the order that is no smaller than the batch."""
    if batch >= order:
        return -(-batch // order) * order
    small = np.arange(1, math.isqrt(order) + 1)
    small = small[order % small == 0]
    divisors = np.append(small, order // small)
    return int(divisors[divisors >= batch].min())


def _set_aside_share(scenario: Counted) -> float:
    demand = scenario.demand
    if isinstance(demand, EvenOrders):
        count, aside = even_cycle(demand.size, scenario.batch_size)
        return aside / (aside + count * demand.size)
    if isinstance(demand, NormalOrders):
        sizes = demand.draw_sizes(SIMULATED_ORDERS, np.random.default_rng(1)).tolist()
    else:
        sizes = demand.sizes.tolist()
    aside = sum(set_aside_before_each(sizes, scenario.batch_size))
    return aside / (aside + int(sum(sizes)))


def remedy_run(scenario: Counted, name: str, seed: int = 1) -> Run:
    """The main input's run under a remedy, to be drawn."""
    changed = _changed(scenario, name)
    run, demand = fifo_run(changed, changed.batch_size, 0, seed), changed.demand
    if name == "no_split":
        orders = (
            demand if isinstance(demand, EvenOrders) else [*map(run.size_of, range(run.orders))]
        )
        return replace(run, set_aside=set_aside_by(orders, run.batch_size))
    return run if name in IN_STEP else replace(run, offset=typical_start(run))
