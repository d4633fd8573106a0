"""What would lower the recall, and at what price. Each remedy changes one thing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.model.answer import Answer, calculate, recalls_alone
from core.model.counted import Counted, Opening, Supply
from core.model.demand import EvenOrders, NormalOrders
from core.model.fifo import Run, fifo_run, through_stages, typical_start
from core.model.fragments import mean_fragments
from core.model.inputs import Input
from core.model.openings import (
    even_cycle,
    fewest_batches,
    fresh_start,
    set_aside_before_each,
    set_aside_by,
)
from core.model.recall import exact_recall, recalled_from_batches, recalled_in_step
from core.model.scenario import Scenario
from core.model.stages import Stage, widening
from core.studies.advice import (
    CostAdvice,
    Goals,
    TargetAdvice,
    advise_cost,
    advise_target,
    smallest_batch,
)
from core.studies.tail import BadYear, bad_years
from core.values import Size

SIMULATED_ORDERS = 100_000
WORTHWHILE = 0.01
FEWER_BAD_BATCHES = ("half_chance", "half_other_chance")
_NO_GOALS = Goals()


@dataclass(frozen=True)
class Change:
    """How the plant runs under a remedy. `part` names a stage or further input that differs."""

    scenario: Counted
    opening: Opening = Opening.AS_NEEDED
    part: str = ""


@dataclass(frozen=True)
class Remedy:
    """`set_aside_share` is of all stock opened, and `cost` is known once a recall has a price.

    `break_even` is the units set aside for each unit of recall avoided; None if none is avoided.
    `bad_year` is None until it has been worked out.
    """

    remedy: str
    change: Change
    batch_size: Size
    order_size: Size
    fragments: float
    exact_recall: float
    set_aside_share: float = 0.0
    break_even: float | None = 0.0
    cost: float | None = None
    bad_year: BadYear | None = None

    @property
    def burden(self) -> float:
        """What is to be made small: the cost if that is known, and otherwise the recall."""
        return self.exact_recall if self.cost is None else self.cost

    @property
    def is_wasteful(self) -> bool:
        """Whether it sets aside more than it keeps from being recalled."""
        return self.break_even is None or self.break_even > 1


@dataclass(frozen=True)
class Remedies:
    """`rows` has the least recall first and, among equals, the one that asks the least.

    `halving_batch` is the size that takes away half of what mixing adds, if one does.
    """

    answer: Answer
    goals: Goals
    rows: tuple[Remedy, ...]
    target: TargetAdvice | None
    cheapest: CostAdvice | None
    halving_batch: Size | None

    def __getitem__(self, name: str) -> Remedy:
        return next(row for row in self.rows if row.remedy == name)

    @property
    def scenario(self) -> Scenario:
        return self.answer.scenario

    @property
    def progress(self) -> float:
        return sum(row.bad_year is not None for row in self.rows) / len(self.rows)

    @cached_property
    def ranked(self) -> list[Remedy]:
        """The least burden first and the wasteful last, without any that repeats another."""
        distinct: dict[Change, Remedy] = {}
        for row in sorted(self.rows, key=lambda row: row.remedy not in ("now", "fresh_start")):
            distinct.setdefault(row.change, row)
        rows = [row for row in self.rows if distinct[row.change] is row]
        return sorted(rows, key=lambda row: (row.is_wasteful, float(f"{row.burden:.10g}")))

    @cached_property
    def worth_trying(self) -> list[Remedy]:
        """Those that can be done and set aside no more than they save, the best first.

        While a target is missed, they are those that meet it. Otherwise they save noticeably.
        """
        now, largest = self["now"], max(self.goals.max_batch or math.inf, self["now"].batch_size)
        feasible = [row for row in self.ranked if row.batch_size <= largest and not row.is_wasteful]
        on_target = [row for row in feasible if self.meets_target(row)]
        if on_target and not self.meets_target(now):
            return on_target
        return [row for row in on_target or feasible if row.burden < now.burden * (1 - WORTHWHILE)]

    def meets_target(self, row: Remedy) -> bool:
        share = self.goals.max_share
        return share is None or row.exact_recall <= share * self.scenario.quantity * (1 + 1e-12)


def remedies(scenario: Scenario, goals: Goals = _NO_GOALS) -> Remedies:
    """At once, without the bad years."""
    answer, target, cheapest = calculate(scenario), None, None
    riskiest = next(iter(recalls_alone(answer)))
    changes = _changes(scenario, riskiest)

    def add_batch(name: str, size: Size) -> None:
        changes[name] = Change(replace(scenario.counted, batch_size=scenario.grain.count(size)))

    if goals.costs:
        cheapest = advise_cost(scenario, goals.costs, goals.max_batch)
        add_batch("cheapest_batch", _as_people_say(cheapest))
    if goals.max_share is not None:
        target = advise_target(scenario, goals.max_share, goals.max_batch)
        if target.min_batch_size and answer.share > goals.max_share:
            add_batch("target_batch", target.min_batch_size)
    rows = [_remedy(scenario, name, change) for name, change in changes.items()]
    rows = [
        replace(row, cost=goals.cost_of(scenario.quantity, row.batch_size, row.exact_recall))
        for row in rows
    ]
    rows.sort(key=lambda row: (float(f"{row.exact_recall:.10g}"), row.set_aside_share))
    return Remedies(answer, goals, tuple(rows), target, cheapest, _halving_batch(answer))


def with_bad_years(found: Remedies) -> Iterator[Remedies]:
    """The same, as the bad years come in. Those that the advice speaks of come first."""
    yield found
    for row in dict.fromkeys([found["now"], *found.worth_trying, *found.rows]):
        for bad_year in _bad_years_under(row, found.scenario):
            if bad_year:
                known = replace(row, bad_year=bad_year)
                rows = (known if each.remedy == row.remedy else each for each in found.rows)
                found = replace(found, rows=tuple(rows))
            yield found


def _bad_years_under(row: Remedy, now: Scenario) -> Iterator[BadYear | None]:
    base = now.unit_free_for(row.batch_size)
    if base is now:
        return bad_years(row.change.scenario, now.grain, row.change.opening)
    changes = _changes(base, row.change.part)  # the same ones, counted in the other step
    change = changes.get(row.remedy, changes["now"])
    changed = replace(change.scenario, batch_size=base.grain.count(row.batch_size))
    return bad_years(changed, base.grain, change.opening)


def _as_people_say(advice: CostAdvice) -> Size:
    """The cheapest size to three digits. The valley is so flat that the rest is worth nothing."""
    size = float(f"{advice.best.batch_size:.3g}")
    is_allowed = size <= advice.max_batch and advice.scenario.grain.divides(size)
    return size if is_allowed else advice.best.batch_size


def _halving_batch(answer: Answer) -> Size | None:
    scenario = answer.scenario
    if scenario.risk_exponent:  # a larger batch then changes more than the mixing
        return None
    return smallest_batch(scenario, (answer.share + answer.best_case_share) / 2)


def _changes(scenario: Scenario, riskiest: str) -> dict[str, Change]:
    now = scenario.counted
    changes = {"now": Change(now)}
    if now.stages:
        matched = replace(now, batch_size=_matched(now.stages[0].batch_size, now.batch_size))
        changes["matched_batch"] = Change(matched, Opening.IN_STEP)
        largest = scenario.stages[_largest_stage(now)].name
        changes["half_stage"] = Change(_with_largest_stage_halved(now), part=largest)
    elif isinstance(now.demand, EvenOrders):
        matched = replace(now, batch_size=_matched(now.order_size, now.batch_size))
        changes["fresh_start"] = Change(now, Opening.FRESH_START)
        changes["matched_batch"] = Change(matched, Opening.FRESH_START)
    if not now.stages:  # an order that is all from one dough may still hold two flours
        changes["no_split"] = Change(now, Opening.NO_SPLIT)
    if riskiest and riskiest != scenario.inputs[0].name:
        changes["half_other_chance"] = Change(
            _with_chance_halved(scenario, riskiest), part=riskiest
        )
    return changes | {
        "double_batch": Change(replace(now, batch_size=2 * now.batch_size)),
        "half_order": Change(_in_halves(now)),
        "half_chance": Change(replace(now, probability=now.probability / 2)),
    }


def _remedy(scenario: Scenario, name: str, change: Change) -> Remedy:
    counted, step = change.scenario, scenario.grain
    demand, batch = counted.demand, counted.batch_size
    placed, share = counted.long_run, 0.0
    stretch = placed.mean_size + widening(counted.stages)
    if change.opening is Opening.FRESH_START and isinstance(demand, EvenOrders):
        orders, held = fresh_start(demand, batch)
        recall = recalled_from_batches(counted, orders, held)
        whole = orders.sizes == orders.sizes[-1]
        fragments = np.average(held[whole], weights=orders.counts[whole])
    elif change.opening is Opening.NO_SPLIT:
        orders = demand.shipped
        recall = recalled_from_batches(counted, orders, fewest_batches(orders.sizes, batch))
        fragments = np.average(fewest_batches(placed.sizes, batch), weights=placed.counts)
        share = _set_aside_share(counted)
    elif change.opening is Opening.IN_STEP:
        spared = math.gcd(batch, counted.stages[0].batch_size) - 1
        recall, fragments = recalled_in_step(counted), mean_fragments(stretch - spared, batch)
    else:
        recall, fragments = exact_recall(counted), mean_fragments(stretch, batch)
    if counted.half_step and counted.deliveries == 1:
        order = scenario.order_size
    else:
        order = step.amount(
            math.ceil((counted.order_size + counted.half_step) / counted.deliveries)
        )
    row = Remedy(name, change, step.amount(batch), order, float(fragments), step.scaled(recall))
    if not share:
        return row
    now = exact_recall(counted)
    aside, avoided = counted.quantity * share / (1 - share), now - recall
    return replace(
        row, set_aside_share=share, break_even=aside / avoided if avoided > 1e-12 * now else None
    )


def _largest_stage(scenario: Counted) -> int:
    sizes = [each.batch_size for each in scenario.stages]
    return sizes.index(max(sizes))


def _with_largest_stage_halved(now: Counted) -> Counted:
    stages, largest = list(now.stages), _largest_stage(now)
    stages[largest] = replace(stages[largest], batch_size=math.ceil(stages[largest].batch_size / 2))
    return replace(now, stages=tuple(stages))


def _with_chance_halved(scenario: Scenario, name: str) -> Counted:
    def halved(parts: Sequence[Input | Stage], supplies: Sequence[Supply]) -> tuple[Supply, ...]:
        return tuple(
            replace(supply, probability=supply.probability / 2) if part.name == name else supply
            for part, supply in zip(parts, supplies, strict=True)
        )

    now = scenario.counted
    return replace(
        now,
        further_inputs=halved(scenario.further_inputs, now.further_inputs),
        stages=halved(scenario.stages, now.stages),
    )


def _in_halves(now: Counted) -> Counted:
    if now.long_run.sizes[-1] == 1:
        return now
    size, demand = now.order_size, now.demand
    if isinstance(demand, EvenOrders) and size % 2 == 0 and now.quantity % size == 0:
        return replace(now, order_size=size // 2)  # even orders have an exact bad year
    return replace(now, deliveries=2)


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
        cycle = even_cycle(demand.size, scenario.batch_size)
        return cycle.set_aside / (cycle.set_aside + cycle.orders * demand.size)
    if isinstance(demand, NormalOrders):
        sizes = demand.draw_sizes(SIMULATED_ORDERS, np.random.default_rng(1)).tolist()
    else:
        sizes = demand.sizes.tolist()
    aside = sum(set_aside_before_each(sizes, scenario.batch_size))
    return aside / (aside + int(sum(sizes)))


def remedy_run(change: Change, seed: int = 1) -> Run:
    """The main input's run under a remedy, to be drawn."""
    changed = change.scenario
    run, demand = fifo_run(changed, changed.batch_size, 0, seed), changed.demand
    if changed.stages:
        return through_stages(run, changed.stages, in_step=change.opening is Opening.IN_STEP)
    if change.opening is Opening.NO_SPLIT:
        orders = (
            demand if isinstance(demand, EvenOrders) else [*map(run.size_of, range(run.orders))]
        )
        return replace(run, set_aside=set_aside_by(orders, run.batch_size))
    if change.opening is Opening.FRESH_START:
        return run
    return replace(run, offset=typical_start(run))
