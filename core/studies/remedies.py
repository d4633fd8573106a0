"""What would lower the recall, and at what price. Each remedy changes one thing."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from core.errors import InputError
from core.model.answer import Answer, calculate, recalls_alone
from core.model.chance import halved
from core.model.openings import set_aside_share
from core.model.part import Part
from core.model.scenario import Scenario
from core.studies.advice import (
    CostAdvice,
    Goals,
    TargetAdvice,
    advise_cost,
    advise_target,
    smallest_batch,
)
from core.studies.tail import BadYear, bad_years
from core.values import MAX_DECIMALS, Size

WORTHWHILE = 0.01
FEWER_BAD_BATCHES = ("half_chance", "half_other_chance")
_NO_GOALS = Goals()


@dataclass(frozen=True)
class Remedy:
    """A changed plant, and its `answer`. `part` names the input or stage that differs.

    `set_aside_share` is of all stock opened, and `cost` is known once a recall has a price.
    `break_even` is the units set aside for each unit of recall avoided; None if none is avoided.
    `bad_year` is None until it has been worked out.
    """

    remedy: str
    part: str
    answer: Answer
    set_aside_share: float = 0.0
    break_even: float | None = 0.0
    cost: float | None = None
    bad_year: BadYear | None = None

    @property
    def plant(self) -> Scenario:
        return self.answer.scenario

    @property
    def batch_size(self) -> Size:
        return self.plant.main.mean_size

    @property
    def order_size(self) -> Size:
        """Of the larger deliveries, where an order has several."""
        plant, counted = self.plant, self.plant.counted
        if plant.deliveries == 1:
            return plant.order_size
        steps = (counted.order_size + counted.half_step) / plant.deliveries
        return plant.grain.amount(math.ceil(steps))

    @property
    def fragments(self) -> float:
        return self.answer.fragments

    @property
    def exact_recall(self) -> float:
        return self.answer.exact_recall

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
        distinct: dict[Scenario, Remedy] = {}
        for row in sorted(self.rows, key=lambda row: row.remedy not in ("now", "fresh_start")):
            distinct.setdefault(row.plant, row)
        rows = [row for row in self.rows if distinct[row.plant] is row]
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
    changes = _changes(answer)
    if goals.costs:
        cheapest = advise_cost(scenario, goals.costs, goals.max_batch)
        changes["cheapest_batch"] = _resizing(scenario, scenario.main, _as_people_say(cheapest))
    if goals.max_share is not None:
        target = advise_target(scenario, goals.max_share, goals.max_batch)
        if target.min_batch_size and answer.share > goals.max_share:
            changes["target_batch"] = _resizing(scenario, scenario.main, target.min_batch_size)
    rows = []
    for name, (part, change) in changes.items():
        with suppress(InputError):  # a change that this plant cannot take
            rows.append(_remedy(name, part, scenario.at_like_step(change()), answer, goals))
    rows.sort(key=lambda row: (float(f"{row.exact_recall:.10g}"), row.set_aside_share))
    return Remedies(answer, goals, tuple(rows), target, cheapest, _halving_batch(answer))


def with_bad_years(found: Remedies) -> Iterator[Remedies]:
    """The same, as the bad years come in. Those that the advice speaks of come first."""
    yield found
    first = [found["now"], *found.worth_trying]
    for row in {each.remedy: each for each in (*first, *found.rows)}.values():
        for bad_year in bad_years(row.plant):
            if bad_year:
                known = replace(row, bad_year=bad_year)
                rows = (known if each.remedy == row.remedy else each for each in found.rows)
                found = replace(found, rows=tuple(rows))
            yield found


def _as_people_say(advice: CostAdvice) -> Size:
    """The cheapest size to three digits. The valley is so flat that the rest is worth nothing."""
    size = float(f"{advice.best.batch_size:.3g}")
    is_allowed = size <= advice.max_batch and advice.scenario.batch_grain.divides(size)
    return size if is_allowed else advice.best.batch_size


def _halving_batch(answer: Answer) -> Size | None:
    scenario = answer.scenario
    main = scenario.counted.main
    if main.exponent or not main.is_plain:  # a larger batch then changes more than the mixing
        return None
    return smallest_batch(scenario, (answer.share + answer.best_case_share) / 2)


_Change = tuple[str, Callable[[], Scenario]]
"""The name of the part that changes, and what makes the changed plant."""


def _changing(scenario: Scenario, part: Part, **changes: Any) -> _Change:
    return part.name, partial(scenario.with_part, part, **changes)


def _resizing(scenario: Scenario, part: Part, size: Size) -> _Change:
    return _changing(scenario, part, batch_size=scenario.sizes_around(part, size))


def _changes(answer: Answer) -> dict[str, _Change]:
    now, main, counted = answer.scenario, answer.scenario.main, answer.scenario.counted
    next_size = counted.stages[0].batch_size if now.stages else counted.order_size
    matched = now.grain.amount(_matched(next_size, counted.batch_size)) * now.uses
    changes: dict[str, _Change] = {"now": ("", lambda: now)}
    if not now.stages:
        changes["fresh_start"] = _changing(now, main, in_step=True)
    if not main.is_uneven:
        size = round(matched, MAX_DECIMALS)
        changes["matched_batch"] = _changing(now, main, batch_size=size, in_step=True)
    if now.stages:
        largest = max(now.stages, key=lambda each: each.serves)
        half = now.grain.amount(math.ceil(now.grain.nearest(largest.serves) / 2)) * largest.uses
        changes["half_stage"] = _resizing(now, largest, round(half, MAX_DECIMALS))
    changes["no_split"] = main.name, partial(replace, now, no_split=True, in_step=False)
    riskiest = next(each for each in now.parts if each.name == next(iter(recalls_alone(answer))))
    if riskiest is not main:
        changes["half_other_chance"] = _changing(
            now, riskiest, probability=halved(riskiest.probability)
        )
    deliveries = now.deliveries * (2 if counted.long_run.sizes[-1] > 1 else 1)
    return changes | {
        "double_batch": _resizing(now, main, 2 * main.mean_size),
        "half_order": ("", partial(replace, now, deliveries=deliveries)),
        "half_chance": _changing(now, main, probability=halved(main.probability)),
    }


def _remedy(name: str, part: str, plant: Scenario, now: Answer, goals: Goals) -> Remedy:
    answer = calculate(plant)
    share = set_aside_share(plant.counted)
    row = Remedy(name, part, answer, share, cost=goals.cost_of(plant, answer.exact_recall))
    if name != "no_split" or not share:
        return row
    aside, avoided = plant.quantity * share / (1 - share), now.exact_recall - answer.exact_recall
    return replace(row, break_even=aside / avoided if avoided > 1e-12 * now.exact_recall else None)


def _matched(order: int, batch: int) -> int:
    """The least multiple or divisor of the order that is no smaller than the batch."""
    if batch >= order:
        return -(-batch // order) * order
    small = np.arange(1, math.isqrt(order) + 1)
    small = small[order % small == 0]
    divisors = np.append(small, order // small)
    return int(divisors[divisors >= batch].min())
