"""The same plant, counted in another unit."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from core.model.chance import OnceIn
from core.model.fields import as_arguments, field_values
from core.model.measures import converted
from core.model.part import Part
from core.model.scenario import Scenario
from core.units import ratio
from core.values import with_each_size


def in_unit(scenario: Scenario, unit: str) -> Scenario:
    """Convert the plant's amounts to `unit`. A plant that has no unit is only labelled."""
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
