"""A scenario in whole steps of finished product: what the formulas and the simulation work on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.arrays import Floats, Ints
from core.model.demand import Demand, EvenOrders, Mix, NormalOrders, RealOrders, normal_mix
from core.values import Observed, Range, Sizes, mean_of, with_each_size

_STEPS_IN_A_SPREAD = 120  # a finer table of sizes moves no answer by a ten-thousandth


@dataclass(frozen=True)
class Supply:
    """The batches of one part, in steps of finished product. See `Part` for the shared fields.

    A batch of size b is bad with the chance 1 - (1 - rate)^((b / reference)^exponent).
    `in_step_with` is the size of order or batch that these batches line up with, or 0.
    """

    sizes: Sizes
    rate: float
    exponent: float = 0.0
    reference: float = 1.0
    carry_over: int = 0
    cleaned_every: int = 1
    in_step_with: int = 0
    no_split: bool = False

    @property
    def is_uneven(self) -> bool:
        return isinstance(self.sizes, Range | Observed)

    @cached_property
    def mix(self) -> Mix:
        """Each size of batch in whole steps, with its share of the batches."""
        given = self.sizes
        if isinstance(given, Range):
            spread = (given.high - given.low) / 4
            return normal_mix(given.mean, spread, math.ceil(spread / _STEPS_IN_A_SPREAD))
        if isinstance(given, Observed):
            sizes = np.maximum(np.rint(given.sizes), 1).astype(np.int64)
            return Mix(sizes, np.array(given.counts) / sum(given.counts))
        return Mix(np.array([self.batch_size]), np.ones(1))

    @cached_property
    def batch_size(self) -> int:
        """In whole steps. For uneven batches, the mean of the sizes as they were given."""
        return max(1, round(mean_of(self.sizes)))

    @cached_property
    def mean_size(self) -> float:
        return self.mix.mean_size if self.is_uneven else self.batch_size

    @property
    def bad_size(self) -> float:
        """The mean size of a bad batch. Where risk grows with size, the large ones count more."""
        if not self.is_uneven:
            return self.batch_size
        weights = self.mix.counts * (self.mix.sizes / self.largest) ** self.exponent
        return float(np.average(self.mix.sizes, weights=weights))

    @cached_property
    def probability(self) -> float:
        """The share of the batches that are bad."""
        if not self.exponent:
            return self.rate
        return min(1.0, float(self.chance_at(self.mix.sizes) @ self.mix.counts))

    def chance_at(self, batch_sizes: Ints) -> Floats:
        if not self.exponent or self.rate == 1:
            return np.full(len(batch_sizes), self.rate)
        exposure = (batch_sizes / self.reference) ** self.exponent
        return np.asarray(0.0 - np.expm1(exposure * math.log1p(-self.rate)))

    @property
    def grid(self) -> int:
        """An order or a later batch starts a multiple of this many steps into a batch."""
        return math.gcd(self.batch_size, self.in_step_with) if self.in_step_with else 1

    @property
    def largest(self) -> int:
        return int(self.mix.sizes[-1]) if self.is_uneven else self.batch_size

    @property
    def longest_tail(self) -> int:
        """The most steps that a bad batch spoils after its end, by carry-over or until cleaning."""
        return self.carry_over + (self.cleaned_every - 1) * self.largest

    @property
    def is_plain(self) -> bool:
        """Whether the batches are as in the paper: equal, at a random offset, with no tail."""
        return not (self.is_uneven or self.longest_tail or self.in_step_with or self.no_split)

    def resized(self, batch_size: int) -> "Supply":
        """With another mean batch size. Uneven batches keep their proportions."""
        if not self.is_uneven:
            return replace(self, sizes=batch_size)
        factor = batch_size / mean_of(self.sizes)
        return replace(self, sizes=with_each_size(self.sizes, lambda size: size * factor))


@dataclass(frozen=True)
class Counted:
    """A `Scenario` in steps. See that class for the fields, which only it validates.

    `inputs` has the main input first. `half_step` is 0.5 where the mean of a range of order sizes
    lies between two steps, and is added to `order_size`.
    """

    order_size: int
    quantity: int
    inputs: tuple[Supply, ...]
    stages: tuple[Supply, ...] = ()
    order_sd: float = 0.0
    history: RealOrders | None = None
    half_step: float = 0.0
    deliveries: int = 1

    @property
    def main(self) -> Supply:
        return self.inputs[0]

    @property
    def batch_size(self) -> int:
        return self.main.batch_size

    @property
    def parts(self) -> tuple[Supply, ...]:
        return (*self.inputs, *self.stages)

    @property
    def is_plain(self) -> bool:
        return self.deliveries == 1 and all(each.is_plain for each in self.parts)

    @property
    def demand(self) -> Demand:
        if self.history:
            return self.history
        if self.order_sd:
            return NormalOrders(self.order_size + self.half_step, self.order_sd, self.quantity)
        return EvenOrders(self.order_size, self.quantity)

    @cached_property
    def shipped(self) -> Mix:
        """The deliveries that leave until the quantity is reached."""
        return self.demand.shipped.in_deliveries(self.deliveries)

    @cached_property
    def long_run(self) -> Mix:
        """The deliveries of orders that are not cut short."""
        return self.demand.long_run.in_deliveries(self.deliveries)

    @property
    def as_one_order(self) -> Mix:
        return Mix(np.array([self.quantity]), np.array([1 / self.quantity]))

    def with_parts(self, parts: "list[Supply]") -> "Counted":
        """With every input and stage replaced, in the order of `self.parts`."""
        inputs = len(self.inputs)
        return replace(self, inputs=tuple(parts[:inputs]), stages=tuple(parts[inputs:]))

    def with_batch_size(self, batch_size: int) -> "Counted":
        return self.with_parts([self.main.resized(batch_size), *self.parts[1:]])

    def with_order_size(self, order_size: int) -> "Counted":
        """The same quantity in orders of this size, in place of any history."""
        last = len(self.parts) - 1 if self.stages else 0
        parts = [
            replace(each, in_step_with=order_size) if each.in_step_with and index >= last else each
            for index, each in enumerate(self.parts)
        ]
        return replace(self.with_parts(parts), order_size=order_size, history=None, half_step=0.0)
