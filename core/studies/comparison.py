"""Two scenarios put on equal terms, so that only what was changed makes them differ."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial

from core.errors import InputError
from core.model.chance import OnceIn
from core.model.fields import as_arguments, field_values
from core.model.measures import converted
from core.model.part import Part
from core.model.scenario import Scenario
from core.units import ratio
from core.values import with_each_size


@lru_cache(maxsize=2)
def on_equal_terms(pinned: Scenario, now: Scenario) -> tuple[Scenario, Scenario]:
    """Both in the present unit, and in the finer of their steps unless a step was given."""
    with suppress(InputError):  # a size that the new unit cannot hold stays as it is
        pinned = in_unit(pinned, now.own_unit)
    if pinned.step or now.step or not are_comparable(pinned, now):
        return pinned, now
    step = min(pinned.grain, now.grain, key=lambda each: each.size)

    def in_step(scenario: Scenario) -> Scenario:
        if scenario.grain == step or not scenario.can_count_in(step):
            return scenario
        return replace(scenario, step=step.size)

    return in_step(pinned), in_step(now)


def are_comparable(pinned: Scenario, now: Scenario) -> bool:
    """Whether they count the same thing over the same time. A word left out agrees with any."""
    units_differ = pinned.own_unit and now.own_unit and ratio(pinned.own_unit, now.own_unit) != 1
    periods_differ = pinned.period and now.period and pinned.period != now.period
    return not (units_differ or periods_differ)


def in_unit(scenario: Scenario, unit: str) -> Scenario:
    """The same plant, counted in another unit. One with no unit yet just takes the word."""
    if not scenario.own_unit:
        return replace(scenario, unit=unit)
    factor = ratio(scenario.own_unit, unit)
    if factor is None or factor == 1:
        return scenario
    values = field_values(scenario)
    orders = {
        name: values[name] and with_each_size(values[name], partial(converted, factor=factor))
        for name in ("order_size", "quantity", "order_sd", "step")
    }
    if scenario.reference_batch and scenario.main.is_a_share:
        orders["reference_batch"] = converted(scenario.reference_batch, factor)
    parts = [_part_in_unit(each, factor, scenario.own_unit) for each in scenario.parts]
    return scenario.with_parts(parts, **as_arguments(orders), unit=unit)


def _part_in_unit(part: Part, factor: Fraction, old_unit: str) -> Part:
    """A part with a unit of its own keeps its amounts, and only its recipe changes."""
    if not part.is_a_share:
        return replace(part, uses=float(f"{part.uses / factor:.12g}"))
    chance = part.probability
    return replace(
        part,
        batch_size=with_each_size(part.batch_size, partial(converted, factor=factor)),
        carry_over=converted(part.carry_over, factor),
        probability=replace(chance, unit=chance.unit or old_unit)
        if isinstance(chance, OnceIn)
        else chance,
    )
