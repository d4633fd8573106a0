"""The one validated description of a what-if."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from core.errors import InputError, quoted
from core.model.chance import Chance, Count, OnceIn, rate_of
from core.model.checks import (
    LONGEST_NAME,
    check_amount,
    check_size,
    check_switch,
    check_whole,
    check_words,
    keep,
)
from core.model.counted import Counted, Supply
from core.model.history import History
from core.model.line_checks import check_line
from core.model.part import Input, Part, Stage
from core.model.step import ONE, Step
from core.units import can_be_poured, ratio
from core.values import MAX_DECIMALS, MAX_SIZE, Observed, Range, Size, Sizes, with_each_size

MAIN_INPUT = "main"
MAX_RISK_EXPONENT = 4
MAX_DELIVERIES = 100
MAIN_FIELDS = {
    **{name: name for name in ("batch_size", "probability", "uses", "carry_over")},
    **{"cleaned_every": "cleaned_every", "in_step": "in_step", "batch_unit": "unit"},
}
"""The fields of a scenario that describe its main input, with their names in a `Part`."""
_STEPS_IN_A_POURED_SIZE = 100
_HARMLESS_ROUNDING = 0.0005


@dataclass(frozen=True)
class _NamedSize:
    """A size to check. `label` begins the error message, and `field` is the field at fault."""

    label: str
    size: Size
    field: str


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """Ship `quantity` units (Q) in orders of `order_size` (O) from batches of `batch_size` (B).

    Each batch is bad with chance `probability` (p). `order_sd` spreads the order sizes, and a
    `history` replaces size, spread and quantity. With a `risk_exponent`, p holds for a batch of
    `reference_batch` units (by default the batch size given here) and grows with the size.
    `step` is the smallest amount that can be split; by default it is `grain`. `order_range` is how
    size and spread were given, and lapses when either changes.
    `unit`, `period` and `name` are the words for the unit, the time in which Q ships, and the
    main input. The inputs go through the `stages` in turn, and then into the orders.

    The `MAIN_FIELDS` describe the main input as a `Part` does. Each order ships in so many nearly
    equal `deliveries`. With `no_split`, a rest that would add a batch to an order is set aside.
    """

    order_size: Size = 10
    batch_size: Sizes = 4
    probability: Chance = 0.15
    quantity: Size = 50
    order_sd: float = 0.0
    further_inputs: tuple[Input, ...] = ()
    risk_exponent: float = 0.0
    reference_batch: Size | None = None
    history: History | None = None
    step: Size | None = None
    unit: str = ""
    period: str = ""
    name: str = ""
    order_range: Range | None = None
    stages: tuple[Stage, ...] = ()
    uses: float = 1.0
    batch_unit: str = ""
    carry_over: Size = 0
    cleaned_every: int = 1
    in_step: bool = False
    deliveries: int = 1
    no_split: bool = False

    def __post_init__(self) -> None:
        keep(
            self,
            order_size=check_size(self.order_size, "Order size"),
            quantity=check_size(self.quantity, "Quantity"),
            order_sd=check_amount(self.order_sd, "Order spread", MAX_SIZE),
            risk_exponent=check_amount(self.risk_exponent, "Risk exponent", MAX_RISK_EXPONENT),
            further_inputs=tuple(self.further_inputs),
            stages=tuple(self.stages),
            step=None if self.step is None else check_size(self.step, "Step"),
            unit=check_words(self.unit, "Unit"),
            period=check_words(self.period, "Period"),
            name=check_words(self.name, "Name", LONGEST_NAME),
            deliveries=check_whole(self.deliveries, "Deliveries", most=MAX_DELIVERIES),
            no_split=check_switch(self.no_split, "Never split"),
        )
        keep(self, **{name: getattr(self.main, own) for name, own in MAIN_FIELDS.items()})
        if self.reference_batch is not None:
            keep(self, reference_batch=check_size(self.reference_batch, "Reference batch"))
        elif self.risk_exponent:
            keep(self, reference_batch=round(self.main.mean_size, MAX_DECIMALS))
        given = self.order_range
        if given and (
            self.history or (given.mean, given.spread) != (self.order_size, self.order_sd)
        ):
            keep(self, order_range=None)
        if self.history:
            self._take_demand_from(self.history.in_unit(self.unit))
        check_line(self)
        self._check_steps()

    def _take_demand_from(self, history: History) -> None:
        keep(self, history=history)
        self._check_count("The history's total of", history.quantity, "step")
        orders, amount = history.counted(self.grain), self.grain.amount
        mean = amount(round(orders.shipped.mean_size))
        keep(self, order_size=mean, quantity=amount(orders.quantity), order_sd=0.0)

    def _check_steps(self) -> None:
        for named in self._sizes():
            if not self.grain.divides(named.size):
                raise InputError(
                    f"{named.label} {named.size:,} is not a multiple of the step, {self.step:,}: "
                    "change one of them.",
                    named.field,
                )
            self._check_count(named.label, named.size, named.field)
        for each in self.parts:
            self._check_count(f"What {quoted(each.name)} goes into,", each.serves, "step")
        self._check_count("Order spread", self.order_sd, "order_sd")

    def _check_count(self, label: str, size: Size, field: str) -> None:
        if self.grain.count(size) > MAX_SIZE:
            steps = "" if self.grain == ONE else f" steps of {self.grain.size:,}"
            coarser = "use fewer decimals or a coarser step" if steps else "count in a larger unit"
            raise InputError(
                f"{label} {size:,} is over the limit of {MAX_SIZE:,}{steps}: {coarser}.", field
            )

    def _sizes(self) -> list[_NamedSize]:
        """The sizes that must be whole steps. Those that a recipe gives are rounded instead."""
        sizes = []
        for part in self.parts:
            label, field = f"The {quoted(part.name)} batch of", "step"
            if part is self.main:
                label, field = "Batch size", "batch_size"
            if not part.has_recipe:
                sizes += [_NamedSize(label, size, field) for size in _ends(part.batch_size)]
                sizes.append(_NamedSize("The carry-over of", part.carry_over, "step"))
        if not self.history:
            orders = _ends(self.order_range or self.order_size)
            sizes += [_NamedSize("Order size", size, "order_size") for size in orders]
            sizes.append(_NamedSize("Quantity", self.quantity, "quantity"))
        return sizes

    @cached_property
    def main(self) -> Input:
        values = {own: getattr(self, name) for name, own in MAIN_FIELDS.items()}
        return Input(self.name or MAIN_INPUT, **values)

    @property
    def inputs(self) -> tuple[Input, ...]:
        return (self.main, *self.further_inputs)

    @property
    def parts(self) -> tuple[Part, ...]:
        """The main input, the further inputs, and then the stages."""
        return (*self.inputs, *self.stages)

    def part_named(self, name: str) -> Part:
        return next(each for each in self.parts if each.name == name)

    def stage_after(self, part: Part) -> Stage | None:
        """The stage that the part goes into, or None if it goes straight into the orders."""
        first = self.stages.index(part) + 1 if isinstance(part, Stage) else 0
        return self.stages[first] if first < len(self.stages) else None

    def steps_after(self, part: Part) -> int:
        """The size in steps of what the part goes into: the next stage's batch, or an order."""
        after = self.stage_after(part)
        return self.grain.nearest(after.serves if after else self.order_size)

    def with_parts(self, parts: "list[Part]", **changes: Any) -> "Scenario":
        """The same orders with these inputs and stages. The first part is the main input."""
        main, *others = parts
        return replace(
            self,
            **{name: getattr(main, own) for name, own in MAIN_FIELDS.items()},
            name="" if main.name == MAIN_INPUT else main.name,
            further_inputs=tuple(each for each in others if isinstance(each, Input)),
            stages=tuple(each for each in others if isinstance(each, Stage)),
            **changes,
        )

    def with_part(self, part: Part, **changes: Any) -> "Scenario":
        """The same plant, with these changes to one of its parts."""
        changed = replace(part, **changes)
        return self.with_parts([changed if each == part else each for each in self.parts])

    def at_like_step(self, changed: "Scenario") -> "Scenario":
        """`changed`, at this plant's step if only one of the two plants `is_poured`."""
        if changed.is_poured == self.is_poured:
            return changed
        return replace(changed, step=self.grain.size)

    @property
    def counted_parts(self) -> list[Part]:
        """The parts whose chance is a `Count`, and so has a confidence interval."""
        return [each for each in self.parts if isinstance(each.probability, Count)]

    def at_end_of_range(self, high: bool) -> "Scenario":
        """With every `Count` replaced by the high or the low end of its interval."""
        parts = list(self.parts)
        for index, part in enumerate(parts):
            if isinstance(count := part.probability, Count):
                parts[index] = replace(part, probability=count.high if high else count.low)
        return self.with_parts(parts)

    def unit_of(self, part: Part) -> str:
        """The unit of the part's amounts, or "" for unnamed pieces such as 12 to a board."""
        return self.own_unit if part.is_a_share else part.unit

    @property
    def own_unit(self) -> str:
        return self.unit or (self.history.unit if self.history else "")

    @cached_property
    def written_step(self) -> Step:
        """The step that was given, or else the finest decimal place that the sizes use."""
        if self.step:
            return Step.of(self.step)
        sizes = [named.size for named in self._sizes()]
        return Step.finest_in([*sizes, self.history.step.size if self.history else 1])

    @property
    def is_poured(self) -> bool:
        """Whether the goods can be split anywhere, as flour can, or only between whole units."""
        return can_be_poured(self.own_unit) or self.written_step.denominator > 1

    @property
    def usual_order(self) -> float:
        """The mean order, before any rounding to steps."""
        if self.history:
            return float(self.history.sizes.mean())
        # A quantity no larger than one spread order ships as about two orders.
        return min(self.order_size, self.quantity / 2 if self.order_sd else self.quantity)

    @cached_property
    def grain(self) -> Step:
        """The step that the model counts in: `step` if given, or else chosen from the sizes."""
        if self.step or not self.is_poured:
            return self.written_step
        return self.refined(self.written_step, self.usual_order)

    @cached_property
    def unit_free(self) -> "Scenario":
        """The same plant at the step that it would have in any larger unit.

        A bad year jumps by whole orders, so it must not depend on whether sizes are in kg or t.
        """
        if self.step or not self.is_poured:
            return self
        sizes = [named.size for named in self._sizes()]
        if self.history:
            sizes.append(self.history.common_divisor)
        step = self.written_step
        while all(step.tenfold.divides(size) for size in sizes):
            step = step.tenfold
        step = self.refined(step, self.usual_order)
        return self if step == self.grain else replace(self, step=step.size)

    def unit_free_for(self, batch_size: Size) -> "Scenario":
        """`unit_free` if its step divides this batch size, and otherwise the plant itself."""
        fits = self.main.has_recipe or self.unit_free.grain.divides(batch_size)
        return self.unit_free if fits else self

    def refined(self, step: Step, size: float, largest_order: Size = 0) -> Step:
        """Divide `step` by ten until it is at most a hundredth of `size`, or reaches a limit.

        The step must also be fine enough that rounding hardly moves a batch with a recipe.
        """

        def matters(step: Step) -> bool:
            return step.size * _STEPS_IN_A_POURED_SIZE > size * (1 + 1e-9) or any(
                abs(step.amount(step.nearest(each.serves)) / each.serves - 1) > _HARMLESS_ROUNDING
                for each in self.parts
                if each.has_recipe
            )

        while matters(step) and self.can_count_in(step.tenth, largest_order):
            step = step.tenth
        return step

    def can_count_in(self, step: Step, largest_order: Size = 0) -> bool:
        quantity = self.history.quantity if self.history else max(self.quantity, self.order_size)
        largest = max(quantity, largest_order, self.order_sd, *(each.serves for each in self.parts))
        return step.denominator <= 10**MAX_DECIMALS and step.count(largest) <= MAX_SIZE

    @cached_property
    def counted(self) -> Counted:
        step = self.grain
        return Counted(
            order_size=step.count(self.order_size),
            quantity=step.count(self.quantity),
            inputs=tuple(map(self._supply, self.inputs)),
            stages=tuple(map(self._supply, self.stages)),
            order_sd=self.order_sd / step.size,
            history=self.history.counted(step) if self.history else None,
            half_step=0.0 if step.divides(self.order_size) else 0.5,
            deliveries=self.deliveries,
        )

    def _supply(self, part: Part) -> Supply:
        step, chance = self.grain, part.probability

        def in_steps(amount: float) -> float:
            return part.finished(amount) * step.denominator / step.numerator

        exponent, reference = 0.0, 1.0
        if isinstance(chance, OnceIn):
            amount = chance.amount * (ratio(chance.unit, self.unit_of(part)) or 1)
            exponent, reference, chance = 1, in_steps(float(amount)), -math.expm1(-1)
        elif part is self.main and self.risk_exponent and self.reference_batch:
            exponent, reference = self.risk_exponent, in_steps(self.reference_batch)
        sizes = with_each_size(part.batch_size, in_steps)
        return Supply(
            sizes=sizes if part.is_uneven else step.nearest(part.serves),
            rate=rate_of(chance),
            exponent=exponent,
            reference=reference,
            carry_over=round(in_steps(part.carry_over)),
            cleaned_every=part.cleaned_every,
            in_step_with=self.steps_after(part) if part.in_step else 0,
            no_split=self.no_split and part is self.main,
        )

    def batch_steps(self, batch_size: Size) -> int:
        """A size of the main input's batch, from its own unit to steps of finished product."""
        return self.grain.nearest(self.main.finished(batch_size))

    def batch_amount(self, steps: int) -> Size:
        """The reverse of `batch_steps`, with the fewest digits that give the same steps."""
        exact = self.grain.amount(steps)
        if not self.main.has_recipe:
            return exact
        rounded = (float(f"{exact * self.uses:.{digits}g}") for digits in range(1, 16))
        size = next(each for each in rounded if self.batch_steps(each) == steps)
        return check_size(min(max(round(size, MAX_DECIMALS), 1e-6), MAX_SIZE), "Batch size")

    @property
    def batch_grain(self) -> Step:
        """The step for sizes of the main input's batch, in its own unit."""
        if not self.main.has_recipe:
            return self.grain
        power = max(math.ceil(math.log10(self.grain.size * self.uses)), -MAX_DECIMALS)
        return Step(10**power) if power >= 0 else Step(1, 10**-power)

    @property
    def has_uneven_orders(self) -> bool:
        return bool(self.order_sd or self.history)

    @property
    def is_extended(self) -> bool:
        """Whether the scenario uses any feature beyond the paper's model."""
        counted = self.counted
        is_more = len(self.parts) > 1 or counted.main.exponent or not counted.is_plain
        return bool(self.has_uneven_orders or is_more)

    def resized(self, order_size: Size | None = None, batch_size: Size | None = None) -> "Scenario":
        """Other sizes at the same step. An order size takes the place of any history."""
        return replace(
            self,
            order_size=order_size or self.order_size,
            batch_size=self.sizes_around(self.main, batch_size) if batch_size else self.batch_size,
            history=None if order_size else self.history,
            step=self.grain.size,
        )

    def sizes_around(self, part: Part, mean: Size) -> Sizes:
        """The part's batches with another mean size. Uneven ones keep their proportions."""
        given, factor = part.batch_size, mean / part.mean_size
        if isinstance(given, Observed):
            return with_each_size(given, lambda size: max(_to_digits(size * factor, 6), 1e-6))
        if not isinstance(given, Range):
            return mean
        low = max(_to_digits(given.low * factor, 4), 1e-6)
        if not part.has_recipe:
            low = self.grain.amount(self.grain.nearest(low))
        low = min(low, mean)
        return Range(low, min(_to_digits(2 * mean - low, 15), MAX_SIZE))


def _to_digits(size: float, digits: int) -> float:
    return round(float(f"{size:.{digits}g}"), MAX_DECIMALS)


def _ends(sizes: Sizes) -> list[Size]:
    """The sizes that must be whole steps. `Observed` sizes are rounded instead."""
    if isinstance(sizes, Observed):
        return []
    return [sizes.low, sizes.high] if isinstance(sizes, Range) else [sizes]
