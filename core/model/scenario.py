"""The one validated description of a what-if."""

from dataclasses import dataclass, replace
from functools import cached_property

from core.errors import InputError, quoted
from core.model.checks import (
    LONGEST_NAME,
    check_amount,
    check_size,
    check_words,
    keep,
)
from core.model.counted import MAX_UNEVEN_SIZE, Counted, Supply
from core.model.history import History
from core.model.inputs import Input
from core.model.stages import MAX_STAGES, Stage
from core.model.step import ONE, Step
from core.units import can_be_poured
from core.values import MAX_DECIMALS, MAX_SIZE, Range, Size

MAIN_INPUT = "main"
MAX_FURTHER_INPUTS = 20
MAX_RISK_EXPONENT = 4
_STEPS_IN_A_POURED_SIZE = 100
_HARMLESS_ROUNDING = 0.0005


@dataclass(frozen=True)
class _NamedSize:
    """`label` begins a complaint about it, and `field` takes the blame."""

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
    """

    order_size: Size = 10
    batch_size: Size = 4
    probability: float = 0.15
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

    def __post_init__(self) -> None:
        keep(
            self,
            order_size=check_size(self.order_size, "Order size"),
            batch_size=check_size(self.batch_size, "Batch size"),
            probability=check_amount(self.probability, "Probability", 1),
            quantity=check_size(self.quantity, "Quantity"),
            order_sd=check_amount(self.order_sd, "Order spread", MAX_UNEVEN_SIZE),
            risk_exponent=check_amount(self.risk_exponent, "Risk exponent", MAX_RISK_EXPONENT),
            further_inputs=tuple(self.further_inputs),
            stages=tuple(self.stages),
            step=None if self.step is None else check_size(self.step, "Step"),
            unit=check_words(self.unit, "Unit"),
            period=check_words(self.period, "Period"),
            name=check_words(self.name, "Name", LONGEST_NAME),
        )
        if self.reference_batch is not None:
            keep(self, reference_batch=check_size(self.reference_batch, "Reference batch"))
        elif self.risk_exponent:
            keep(self, reference_batch=self.batch_size)
        given = self.order_range
        if given and (
            self.history or (given.mean, given.spread) != (self.order_size, self.order_sd)
        ):
            keep(self, order_range=None)
        if self.history:
            self._take_demand_from(self.history.in_unit(self.unit))
        self._check_names()
        self._check_steps()

    def _take_demand_from(self, history: History) -> None:
        keep(self, history=history)
        self._check_count("The history's total of", history.quantity, "step", MAX_SIZE)
        orders, amount = history.counted(self.grain), self.grain.amount
        mean = amount(round(orders.shipped.mean_size))
        keep(self, order_size=mean, quantity=amount(orders.quantity), order_sd=0.0)

    def _check_names(self) -> None:
        if len(self.further_inputs) > MAX_FURTHER_INPUTS:
            raise InputError(f"Too many further inputs: keep the {MAX_FURTHER_INPUTS} riskiest.")
        if len(self.stages) > MAX_STAGES:
            raise InputError(f"Too many stages: keep the {MAX_STAGES} with the largest batches.")
        names = [self.name or MAIN_INPUT]
        named: tuple[Input | Stage, ...] = (*self.further_inputs, *self.stages)
        for further in named:
            if further.name in names:
                raise InputError(
                    f"The name {quoted(further.name)} is taken: choose another.", "name"
                )
            names.append(further.name)

    def _check_steps(self) -> None:
        for named in self._sizes():
            if not self.grain.divides(named.size):
                raise InputError(
                    f"{named.label} {named.size:,} is not a multiple of the step, {self.step:,}: "
                    "change one of them.",
                    named.field,
                )
            self._check_count(named.label, named.size, named.field, MAX_SIZE)
        for each in self.further_inputs:
            self._check_count(f"What {quoted(each.name)} goes into,", each.serves, "step", MAX_SIZE)
        if self.order_sd:
            mend = ", or set the spread to 0"
            self._check_count(
                "Uneven order size", self.order_size, "order_size", MAX_UNEVEN_SIZE, mend
            )
            self._check_count("Order spread", self.order_sd, "order_sd", MAX_UNEVEN_SIZE)

    def _check_count(self, label: str, size: Size, field: str, most: int, mend: str = "") -> None:
        if self.grain.count(size) > most:
            steps = "" if self.grain == ONE else f" steps of {self.grain.size:,}"
            coarser = "use fewer decimals or a coarser step" if steps else "count in a larger unit"
            raise InputError(
                f"{label} {size:,} is over the limit of {most:,}{steps}: {coarser}{mend}.", field
            )

    def _sizes(self) -> list[_NamedSize]:
        """The sizes that must be whole steps."""
        sizes = [_NamedSize("Batch size", self.batch_size, "batch_size")]
        if not self.history:
            given = self.order_range
            orders = (given.low, given.high) if given else (self.order_size,)
            sizes += [_NamedSize("Order size", size, "order_size") for size in orders]
            sizes.append(_NamedSize("Quantity", self.quantity, "quantity"))
        in_product = [each for each in self.further_inputs if each.share == 1]
        named: tuple[Input | Stage, ...] = (*in_product, *self.stages)
        return sizes + [
            _NamedSize(f"The {quoted(each.name)} batch of", each.batch_size, "step")
            for each in named
        ]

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
        """Whether the goods split anywhere. Counted goods split between whole units."""
        return can_be_poured(self.own_unit) or self.written_step.denominator > 1

    @property
    def usual_order(self) -> float:
        """The mean order, before any rounding to steps."""
        if self.history:
            return float(self.history.sizes.mean())
        # Of spread orders, a quantity that one of them could fill ships about two.
        return min(self.order_size, self.quantity / 2 if self.order_sd else self.quantity)

    @cached_property
    def grain(self) -> Step:
        """The step in force."""
        if self.step or not self.is_poured:
            return self.written_step
        return self.refined(self.written_step, self.usual_order)

    @cached_property
    def unit_free(self) -> "Scenario":
        """The same plant at the step that it would have in any larger unit.

        A bad year jumps by whole orders, so it must not depend on a step that the unit chose.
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
        """`unit_free`, unless its step cannot count this other size of batch."""
        return self.unit_free if self.unit_free.grain.divides(batch_size) else self

    def refined(self, step: Step, size: float, largest_order: Size = 0) -> Step:
        """From `step` down, the first that is too fine to matter when this size is poured.

        It stops at the finest that the limits allow.
        """

        def matters(step: Step) -> bool:
            return step.size * _STEPS_IN_A_POURED_SIZE > size * (1 + 1e-9) or any(
                abs(step.amount(step.nearest(each.serves)) / each.serves - 1) > _HARMLESS_ROUNDING
                for each in self.further_inputs
            )

        while matters(step) and self.can_count_in(step.tenth, largest_order):
            step = step.tenth
        return step

    def can_count_in(self, step: Step, largest_order: Size = 0) -> bool:
        if self.history:
            quantity, uneven = self.history.quantity, 0.0
        else:
            quantity = max(self.quantity, self.order_size)
            uneven = max(self.order_size, largest_order, self.order_sd) if self.order_sd else 0
        served = [each.serves for each in self.further_inputs]
        served += [each.batch_size for each in self.stages]
        return (
            step.denominator <= 10**MAX_DECIMALS
            and step.count(max(quantity, self.batch_size, largest_order, *served)) <= MAX_SIZE
            and step.count(uneven) <= MAX_UNEVEN_SIZE
        )

    @cached_property
    def counted(self) -> Counted:
        step = self.grain
        return Counted(
            order_size=step.count(self.order_size),
            batch_size=step.count(self.batch_size),
            probability=self.probability,
            quantity=step.count(self.quantity),
            order_sd=self.order_sd / step.size,
            further_inputs=tuple(
                Supply(step.nearest(each.serves), each.probability) for each in self.further_inputs
            ),
            risk_exponent=self.risk_exponent,
            reference_batch=(self.reference_batch or 1) / step.size,
            history=self.history.counted(step) if self.history else None,
            half_step=0.0 if step.divides(self.order_size) else 0.5,
            stages=tuple(
                Supply(step.count(each.batch_size), each.probability) for each in self.stages
            ),
        )

    @property
    def inputs(self) -> tuple[Input, ...]:
        """Every input, the main one first, each with the chance that holds at its batch size."""
        chance = self.counted.inputs[0].probability
        return (Input(self.name or MAIN_INPUT, self.batch_size, chance), *self.further_inputs)

    @property
    def is_uneven(self) -> bool:
        return bool(self.order_sd or self.history)

    @property
    def is_extended(self) -> bool:
        """Whether it goes beyond the paper's model."""
        return bool(self.is_uneven or self.further_inputs or self.risk_exponent or self.stages)

    def resized(self, order_size: Size | None = None, batch_size: Size | None = None) -> "Scenario":
        """Other sizes at the same step. An order size takes the place of any history."""
        return replace(
            self,
            order_size=order_size or self.order_size,
            batch_size=batch_size or self.batch_size,
            history=None if order_size else self.history,
            step=self.grain.size,
        )
