"""The changes that the advice tries. Each gives the plant with one thing changed."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from core.errors import InputError
from core.model.answer import Answer, recall_of, recalls_alone
from core.model.chance import OnceIn, halved
from core.model.part import Part
from core.model.scenario import MAX_DELIVERIES, Scenario
from core.units import can_be_poured
from core.values import MAX_DECIMALS, Size

_NEARLY_ALL = 0.5  # from this recalled share on, doubling or halving a size hardly helps
_A_DENT = 0.75


@dataclass(frozen=True)
class Change:
    """`part` names the input or stage that changes, and is empty for the orders.

    `make` raises InputError if this plant cannot take the change.
    """

    remedy: str
    part: str
    make: Callable[[], Scenario]


def changes(answer: Answer) -> Iterator[Change]:
    now, main = answer.scenario, answer.scenario.main
    yield Change("now", "", lambda: now)
    if not now.stages:
        yield _changing("fresh_start", now, main, in_step=True)
    for part in now.parts:
        yield from _of_part(now, part)
    yield Change("no_split", main.name, partial(replace, now, no_split=True, in_step=False))
    deliveries = now.deliveries * (2 if now.counted.long_run.sizes[-1] > 1 else 1)
    yield Change("half_order", "", partial(replace, now, deliveries=deliveries))
    yield _changing("half_chance", now, main, probability=halved(main.probability))
    riskiest = now.part_named(next(iter(recalls_alone(answer))))
    if riskiest != main:
        yield _changing(
            "half_other_chance", now, riskiest, probability=halved(riskiest.probability)
        )
    if answer.share >= _NEARLY_ALL:
        yield from _bold_changes(answer)


def resizing(remedy: str, now: Scenario, part: Part, size: Size) -> Change:
    return Change(
        remedy, part.name, lambda: now.with_part(part, batch_size=now.sizes_around(part, size))
    )


def by_amount(plant: Scenario, part: Part) -> Scenario:
    """The same plant, with the part's chance growing with batch size from its present value."""
    if part == plant.main:
        return replace(plant, risk_exponent=1, reference_batch=None)
    chance = plant.counted.parts[plant.parts.index(part)].probability
    amount = float(f"{part.mean_size / -math.log1p(-min(chance, 0.999)):.3g}")
    return plant.with_part(
        part, probability=OnceIn(round(amount, MAX_DECIMALS), plant.unit_of(part))
    )


def _changing(remedy: str, now: Scenario, part: Part, **values: Any) -> Change:
    return Change(remedy, part.name, partial(now.with_part, part, **values))


def _of_part(now: Scenario, part: Part) -> Iterator[Change]:
    other = "" if part == now.main else "_other"
    is_largest_stage = part == max(now.stages, key=lambda each: each.serves, default=None)
    halving = "half_stage" if is_largest_stage else f"half{other}_batch"
    yield resizing(halving, now, part, _half_of(now, part, part.mean_size))
    yield resizing(f"double{other}_batch", now, part, 2 * part.mean_size)
    if not part.is_uneven:
        size = _fitting_size(now, part)
        yield _changing(f"matched{other}_batch", now, part, batch_size=size, in_step=True)
    if part.carry_over:
        half = _half_of(now, part, part.carry_over)
        yield _changing("half_carry_over", now, part, carry_over=half % part.carry_over)
    if part.cleaned_every > 1:
        yield _changing("more_cleaning", now, part, cleaned_every=part.cleaned_every // 2)


def _half_of(now: Scenario, part: Part, size: Size) -> Size:
    """Half the size, rounded up to an amount that the part can be split into."""
    if not part.has_recipe:
        return now.grain.amount(math.ceil(now.grain.nearest(size) / 2))
    if size % 1 or can_be_poured(now.unit_of(part)):
        return max(round(size / 2, MAX_DECIMALS), 10.0**-MAX_DECIMALS)
    return math.ceil(size / 2)


def _fitting_size(now: Scenario, part: Part) -> Size:
    """The least multiple or divisor of the next size that is no smaller than the batch."""
    batch, other = now.grain.nearest(part.serves), now.steps_after(part)
    if batch >= other:
        steps = -(-batch // other) * other
    else:
        small = np.arange(1, math.isqrt(other) + 1)
        small = small[other % small == 0]
        divisors = np.append(small, other // small)
        steps = int(divisors[divisors >= batch].min())
    if steps == batch:
        return part.mean_size
    size = round(now.grain.amount(steps) * part.uses, MAX_DECIMALS)
    return size if size % 1 else int(size)


def _bold_changes(answer: Answer) -> Iterator[Change]:
    """The least growth of the batch, and split of the orders, that cuts the recall by a quarter."""
    now, driver = answer.scenario, answer.driver.part
    factors = [factor * 10**power for power in range(7) for factor in (5, 10, 20)]
    fit = [each for each in factors if each * driver.serves <= now.quantity]
    larger = [resizing("much_larger_batch", now, driver, each * driver.mean_size) for each in fit]
    smaller = [
        Change("much_smaller_orders", "", partial(replace, now, deliveries=each))
        for each in factors
        if now.deliveries < each <= MAX_DELIVERIES
    ]
    for steps in (larger, smaller):
        with suppress(InputError):
            enough = (
                each for each in steps if recall_of(each.make()) <= _A_DENT * answer.exact_recall
            )
            yield from filter(None, [next(enough, None)])
