"""The one validated description of a what-if."""

import math
from dataclasses import dataclass, replace
from numbers import Integral, Real

import numpy as np

from core.arrays import Floats, Ints
from core.errors import InputError, quoted
from core.model.demand import Demand, EvenOrders, History, NormalOrders
from core.values import MAX_SIZE

MAIN_INPUT = "main"
MAX_FURTHER_INPUTS = 20
MAX_UNEVEN_SIZE = 100_000
MAX_RISK_EXPONENT = 4


def check_whole(value: object, label: str, least: int = 1, most: int = MAX_SIZE) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        raise InputError(
            f"{label} {quoted(value)} must be a whole number from {least} to {most:,}."
        )
    return int(value)


def check_amount(value: object, label: str, most: int) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= most:
        raise InputError(f"{label} {quoted(value)} must be a number from 0 to {most:,}.")
    return float(value)


@dataclass(frozen=True)
class Input:
    """An ingredient or part: one batch serves `batch_size` finished units, and may be bad."""

    name: str
    batch_size: int
    probability: float

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not 0 < len(self.name.strip()) <= 40:
            raise InputError(f"Input name {quoted(self.name)} must have 1 to 40 characters.")
        object.__setattr__(self, "name", self.name.strip())
        object.__setattr__(self, "batch_size", check_whole(self.batch_size, "Batch size"))
        object.__setattr__(self, "probability", check_amount(self.probability, "Probability", 1))


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """Ship `quantity` units (Q) in orders of `order_size` (O) from batches of `batch_size` (B).

    Each batch is bad with chance `probability` (p). `order_sd` spreads the order sizes, and a
    `history` replaces size, spread and quantity. With a `risk_exponent`, p holds for a batch of
    `reference_batch` units (by default the batch size given here) and grows with the size.
    """

    order_size: int = 10
    batch_size: int = 4
    probability: float = 0.15
    quantity: int = 50
    order_sd: float = 0.0
    further_inputs: tuple[Input, ...] = ()
    risk_exponent: float = 0.0
    reference_batch: int | None = None
    history: History | None = None

    def __post_init__(self) -> None:
        def keep(**values: object) -> None:
            for name, value in values.items():
                object.__setattr__(self, name, value)

        keep(
            order_size=check_whole(self.order_size, "Order size"),
            batch_size=check_whole(self.batch_size, "Batch size"),
            probability=check_amount(self.probability, "Probability", 1),
            quantity=check_whole(self.quantity, "Quantity"),
            order_sd=check_amount(self.order_sd, "Order spread", MAX_UNEVEN_SIZE),
            risk_exponent=check_amount(self.risk_exponent, "Risk exponent", MAX_RISK_EXPONENT),
            further_inputs=tuple(self.further_inputs),
        )
        if self.reference_batch is not None:
            keep(reference_batch=check_whole(self.reference_batch, "Reference batch"))
        elif self.risk_exponent:
            keep(reference_batch=self.batch_size)
        if self.history:
            mean = round(self.history.shipped.mean_size)
            keep(order_size=mean, quantity=self.history.quantity, order_sd=0.0)
        if self.order_sd and self.order_size > MAX_UNEVEN_SIZE:
            raise InputError(
                f"Order size {self.order_size:,} is over {MAX_UNEVEN_SIZE:,}, the limit for "
                "uneven orders: count in a larger unit, or set the spread to 0.",
                "order_size",
            )
        self._check_inputs()

    def _check_inputs(self) -> None:
        if len(self.further_inputs) > MAX_FURTHER_INPUTS:
            raise InputError(f"Too many further inputs: keep the {MAX_FURTHER_INPUTS} riskiest.")
        names = [MAIN_INPUT]
        for further in self.further_inputs:
            if further.name in names:
                raise InputError(f"Input name {quoted(further.name)} is taken: choose another.")
            names.append(further.name)

    @property
    def demand(self) -> Demand:
        if self.history:
            return self.history
        if self.order_sd:
            return NormalOrders(self.order_size, self.order_sd, self.quantity)
        return EvenOrders(self.order_size, self.quantity)

    @property
    def inputs(self) -> tuple[Input, ...]:
        """Every input, the main one first, each with the chance that holds at its batch size."""
        chance = float(self.batch_risk(np.array([self.batch_size]))[0])
        return (Input(MAIN_INPUT, self.batch_size, chance), *self.further_inputs)

    def batch_risk(self, batch_sizes: Ints) -> Floats:
        """p(B) = 1 - (1 - p)^((B / B_ref)^alpha), for the main input."""
        if not self.risk_exponent or not self.reference_batch or self.probability == 1:
            return np.full(len(batch_sizes), self.probability)
        exposure = (batch_sizes / self.reference_batch) ** self.risk_exponent
        return np.asarray(0.0 - np.expm1(exposure * math.log1p(-self.probability)))

    @property
    def is_uneven(self) -> bool:
        return bool(self.order_sd or self.history)

    @property
    def is_extended(self) -> bool:
        """Whether it goes beyond the paper's model."""
        return bool(self.is_uneven or self.further_inputs or self.risk_exponent)

    @property
    def largest_order_size(self) -> int:
        """The limit on the order size at this spread."""
        return MAX_UNEVEN_SIZE if self.order_sd else MAX_SIZE

    def with_order_size(self, order_size: int) -> "Scenario":
        """The same quantity in orders of this size, in place of any history."""
        return replace(self, order_size=order_size, history=None)
