"""What would lower the recall or the costs, and which change is advised."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from core.errors import InputError
from core.model.answer import Answer, calculate
from core.model.openings import set_aside_share
from core.model.scenario import Scenario
from core.studies.advice import CostAdvice, TargetAdvice, advise_cost, advise_target
from core.studies.changes import Change, by_amount, changes, resizing
from core.studies.goals import Goals, Outcome, largest_usual_batch
from core.studies.tail import bad_years
from core.values import MAX_DECIMALS, MAX_SIZE, Size

WORTHWHILE = 0.01
_NO_GOALS = Goals()


@dataclass(frozen=True, kw_only=True)
class Remedy(Outcome):
    """A changed plant. `part` names the input or stage that differs, and is empty for the orders.

    `break_even` is the units set aside for each unit of recall avoided; None if none is avoided.
    `outlasts` says that a resized batch serves more than the whole quantity.
    """

    remedy: str
    part: str
    break_even: float | None = 0.0
    outlasts: bool = False

    @property
    def key(self) -> tuple[str, str]:
        return self.remedy, self.part

    @property
    def batch_size(self) -> Size:
        return self.plant.main.mean_size

    @property
    def order_size(self) -> Size:
        """The size of an order or, if it ships in several deliveries, of the larger ones."""
        plant, counted = self.plant, self.plant.counted
        if plant.deliveries == 1:
            return plant.order_size
        steps = (counted.order_size + counted.half_step) / plant.deliveries
        return plant.grain.amount(math.ceil(steps))

    @property
    def fragments(self) -> float:
        return self.answer.fragments

    @property
    def set_aside_share(self) -> float:
        return set_aside_share(self.plant.counted)

    @property
    def cost(self) -> float | None:
        """None without a recall cost, as there is then nothing to weigh other costs against."""
        return None if self.goals.recall_cost is None else super().cost

    @property
    def is_wasteful(self) -> bool:
        """Whether the change sets aside more units than it saves from recall."""
        return self.break_even is None or self.break_even > 1

    @property
    def is_better_supply(self) -> bool:
        """Whether the change is fewer bad batches, which a plant cannot simply choose."""
        return self.remedy in ("half_chance", "half_other_chance")

    @property
    def can_be_advised(self) -> bool:
        return not (self.breaks or self.outlasts or self.is_wasteful or self.is_better_supply)


@dataclass(frozen=True)
class Remedies:
    """`rows` has the least recall first and, among equals, the one that sets aside the least."""

    answer: Answer
    goals: Goals
    rows: tuple[Remedy, ...]
    target: TargetAdvice | None
    cheapest: CostAdvice | None

    def __getitem__(self, remedy: str) -> Remedy:
        return next(row for row in self.rows if row.remedy == remedy)

    @property
    def scenario(self) -> Scenario:
        return self.answer.scenario

    @property
    def progress(self) -> float:
        return sum(row.bad_year is not None for row in self.rows) / len(self.rows)

    @cached_property
    def ranked(self) -> list[Remedy]:
        """One row for each distinct plant: advisable rows by `burden`, and then the others."""
        distinct: dict[Scenario, Remedy] = {}
        for row in sorted(self.rows, key=lambda row: row.remedy not in ("now", "fresh_start")):
            distinct.setdefault(row.plant, row)
        return sorted(distinct.values(), key=_rank)

    @cached_property
    def best(self) -> Remedy | None:
        """The advisable row that saves the most, if it saves enough or the plant breaks a limit."""
        now, first = self["now"], self.ranked[0]
        is_needed = now.breaks or _pays(now, first)
        return first if first.can_be_advised and first is not now and is_needed else None

    @cached_property
    def if_by_amount(self) -> Scenario | None:
        """The plant with faults by amount, if the advised larger batch would not pay there.

        None too if the user has said how that part's chance depends on its batch size.
        """
        now, best = self.scenario, self.best
        if not best or not best.part or self.goals.per_batch:
            return None
        part, changed = now.part_named(best.part), best.plant.part_named(best.part)
        supply = now.counted.parts[now.parts.index(part)]
        if changed.mean_size <= part.mean_size or supply.exponent or not supply.probability:
            return None
        try:
            before = by_amount(now, part)
            resized = replace(changed, probability=before.part_named(part.name).probability)
            after = before.with_parts(
                [resized if each.name == part.name else each for each in before.parts]
            )
        except InputError:
            return None
        pair = (replace(best, answer=calculate(each)) for each in (before, after))
        return None if _pays(*pair) else before


def _rank(row: Remedy) -> tuple[bool, bool, float, bool]:
    """Of equals, the plant as it is comes first."""
    return (
        row.is_better_supply,
        not row.can_be_advised,
        float(f"{row.burden:.10g}"),
        row.remedy != "now",
    )


def _pays(now: Remedy, row: Remedy) -> bool:
    """Whether `row` saves a worthwhile share of the burden, leaving out the goods' fixed price."""
    fixed = 0 if now.cost is None else now.cost_parts.get("price", 0)
    return now.burden - row.burden > WORTHWHILE * (now.burden - fixed)


def remedies(scenario: Scenario, goals: Goals = _NO_GOALS) -> Remedies:
    """Work out every change to the plant. `with_bad_years` adds the slower bad years."""
    answer, main, target, cheapest = calculate(scenario), scenario.main, None, None
    tried, largest = list(changes(answer)), _largest_allowed(answer, goals)
    if set(Outcome(answer, goals).breaks) - {"max_share"} and largest < main.mean_size:
        tried.append(resizing("largest_batch", scenario, main, _as_people_say(scenario, largest)))
    if goals.costs:
        cheapest = advise_cost(scenario, goals.costs, largest)
        size = _as_people_say(scenario, cheapest.best.batch_size, largest)
        tried.append(resizing("cheapest_batch", scenario, main, size))
    if goals.max_share is not None:
        target = advise_target(scenario, goals.max_share, largest)
        if target.min_batch_size and answer.share > goals.max_share:
            tried.append(resizing("target_batch", scenario, main, target.min_batch_size))
    rows = []
    for change in tried:
        with suppress(InputError):
            rows.append(_remedy(change, answer, goals))
    rows.sort(key=lambda row: (float(f"{row.exact_recall:.10g}"), row.set_aside_share))
    return Remedies(answer, goals, tuple(rows), target, cheapest)


def with_bad_years(found: Remedies) -> Iterator[Remedies]:
    """Yield `found` again as each row's bad year is worked out, the best-ranked rows first."""
    yield found
    in_turn = [found["now"], *found.ranked, *found.rows]
    for plant in dict.fromkeys(row.plant for row in in_turn):
        for year in bad_years(plant):
            if year:
                rows = (
                    replace(row, bad_year=year) if row.plant == plant else row for row in found.rows
                )
                found = replace(found, rows=tuple(rows))
            yield found


def _largest_allowed(answer: Answer, goals: Goals) -> Size:
    """The largest mean batch of the main input that is used up in the period, within the limits."""
    now, main = answer.scenario, answer.scenario.main
    in_all, spread = now.quantity * now.uses, largest_usual_batch(now) / main.mean_size
    limits = [in_all, MAX_SIZE]
    if (share := goals.share_within_shelf_life(now)) is not None:
        limits.append(share * in_all / spread)
    if goals.max_batch:
        limits.append(goals.max_batch / spread)
    if goals.max_recall:
        # A unit more in each batch adds a unit of recall for each batch spoiled until a cleaning.
        growth = (
            (now.cleaned_every + 1) / 2 * now.counted.main.bad_size / now.counted.main.mean_size
        )
        limits.append(
            main.mean_size + (goals.max_recall - answer.bad_batch_units) / growth * now.uses
        )
    step = now.batch_grain
    return step.amount(max(1, step.count(round(max(min(limits), 0), MAX_DECIMALS))))


def _as_people_say(now: Scenario, size: Size, most: Size | None = None) -> Size:
    """The size to three digits if the step allows, never above `most` (by default, `size`)."""
    unit = 10.0 ** (math.floor(math.log10(size)) - 2)
    for digits in (round(size / unit), math.floor(size / unit)):
        rounded = float(f"{digits * unit:.3g}")
        if rounded <= (most or size) and now.batch_grain.divides(rounded):
            return rounded
    return size


def _remedy(change: Change, now: Answer, goals: Goals) -> Remedy:
    plant = now.scenario.at_like_step(change.make())
    row = Remedy(calculate(plant), goals, remedy=change.remedy, part=change.part)
    if change.part:
        before, after = now.scenario.part_named(change.part), plant.part_named(change.part)
        outlasts = after.batch_size != before.batch_size and after.serves > plant.quantity
        row = replace(row, outlasts=outlasts)
    if change.remedy != "no_split" or not (share := row.set_aside_share) or now.scenario.no_split:
        return row
    aside, avoided = plant.quantity * share / (1 - share), now.exact_recall - row.exact_recall
    return replace(row, break_even=aside / avoided if avoided > 1e-12 * now.exact_recall else None)
