"""A scenario in whole steps: what the closed forms and the simulation work on."""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from core.arrays import Floats, Ints
from core.model.demand import Demand, EvenOrders, Mix, NormalOrders, RealOrders
from core.values import MAX_SIZE

MAX_UNEVEN_SIZE = 100_000


class Opening(Enum):
    """When a batch of the main input is opened."""

    AS_NEEDED = auto()
    """When the last runs out, and the first order finds one in use. This is the paper's rule."""
    FRESH_START = auto()
    """Likewise, but the first order opens a full one."""
    NO_SPLIT = auto()
    """From a fresh start, and early wherever that spares an order a batch."""
    IN_STEP = auto()
    """When the last runs out. Its batches begin with those of the first stage."""


@dataclass(frozen=True)
class Supply:
    """The batches of an input or a stage: the steps in each, and the chance that it is bad."""

    batch_size: int
    probability: float


@dataclass(frozen=True)
class Counted:
    """The fields mean what those of `Scenario` do, which alone validates them.

    `half_step` adds to the order size where the middle of a range lies between two steps.
    Each order ships in `deliveries` nearly equal parts, and each part is recalled by itself.
    """

    order_size: int
    batch_size: int
    probability: float
    quantity: int
    order_sd: float = 0.0
    further_inputs: tuple[Supply, ...] = ()
    risk_exponent: float = 0.0
    reference_batch: float = 1.0
    history: RealOrders | None = None
    half_step: float = 0.0
    stages: tuple[Supply, ...] = ()
    deliveries: int = 1

    @property
    def demand(self) -> Demand:
        if self.history:
            return self.history
        if self.order_sd:
            return NormalOrders(self.order_size + self.half_step, self.order_sd, self.quantity)
        return EvenOrders(self.order_size, self.quantity)

    @property
    def shipped(self) -> Mix:
        """The deliveries that leave until the quantity is reached."""
        return self.demand.shipped.in_deliveries(self.deliveries)

    @property
    def long_run(self) -> Mix:
        """The deliveries of orders that are not cut short."""
        return self.demand.long_run.in_deliveries(self.deliveries)

    @property
    def inputs(self) -> tuple[Supply, ...]:
        """Every input, the main one first, each with the chance that holds at its batch size."""
        chance = float(self.batch_risk(np.array([self.batch_size]))[0])
        return (Supply(self.batch_size, chance), *self.further_inputs)

    def batch_risk(self, batch_sizes: Ints) -> Floats:
        """p(B) = 1 - (1 - p)^((B / B_ref)^alpha), for the main input."""
        if not self.risk_exponent or self.probability == 1:
            return np.full(len(batch_sizes), self.probability)
        exposure = (batch_sizes / self.reference_batch) ** self.risk_exponent
        return np.asarray(0.0 - np.expm1(exposure * math.log1p(-self.probability)))

    @property
    def largest_order_size(self) -> int:
        """The limit on the order size at this spread."""
        return MAX_UNEVEN_SIZE if self.order_sd else MAX_SIZE

    def with_order_size(self, order_size: int) -> "Counted":
        """The same quantity in orders of this size, in place of any history."""
        return replace(self, order_size=order_size, history=None, half_step=0.0)
