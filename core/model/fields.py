"""A scenario's values by name, as text: what flags, fields and scenario files have in common."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from core.errors import InputError, quoted
from core.model.checks import LONGEST_NAME, check_words
from core.model.counted import MAX_UNEVEN_SIZE
from core.model.inputs import Input
from core.model.measures import parse_measure
from core.model.scenario import MAX_RISK_EXPONENT, Scenario
from core.model.stages import Stage
from core.values import (
    Range,
    parse_amount,
    parse_percent,
    parse_probability,
    parse_size,
    spell_amount,
    spell_probability,
    spell_size,
)


@dataclass(frozen=True)
class Field:
    """A named value with its way from text and back."""

    name: str
    label: str
    parser: Callable[[str, str], Any]
    spell: Callable[[Any], str] = str

    def parse(self, text: str) -> Any:
        try:
            return self.parser(text, self.label)
        except InputError as error:
            raise InputError(str(error), self.name) from None


def optional(field: Field) -> Field:
    """The same field, with None for an empty text."""
    return replace(
        field,
        parser=lambda text, label: field.parser(text, label) if text.strip() else None,
        spell=lambda value: "" if value is None else field.spell(value),
    )


def _period(text: str, label: str) -> str:
    return check_words(re.sub(r"^\s*(an? |per |each |/)", "", text), label)


SCENARIO_FIELDS = {
    field.name: field
    for field in (
        Field("order_size", "Order size", parse_size, spell_size),
        Field("batch_size", "Batch size", parse_size, spell_size),
        Field("probability", "Probability", parse_probability, spell_probability),
        Field("quantity", "Quantity", parse_size, spell_size),
        Field(
            "order_sd", "Order spread", partial(parse_amount, most=MAX_UNEVEN_SIZE), spell_amount
        ),
        Field(
            "risk_exponent",
            "Risk exponent",
            partial(parse_amount, most=MAX_RISK_EXPONENT),
            spell_amount,
        ),
        optional(Field("reference_batch", "Reference batch", parse_size, spell_size)),
        optional(Field("step", "Step", parse_size, spell_size)),
        Field("unit", "Unit", check_words),
        Field("period", "Period", _period),
        Field("name", "Name", partial(check_words, longest=LONGEST_NAME)),
    )
}
MEASURED_FIELDS = ("order_size", "batch_size", "quantity", "reference_batch", "step")
"""These may be typed with a unit."""
DEMAND_FIELDS = ("order_size", "quantity", "order_sd")
FIGURES = ("order_size", "batch_size", "probability", "quantity")
"""The four that every what-if has. The paper's example stands in for any that is not given."""


def with_typed(
    base: Scenario,
    texts: Mapping[str, str],
    awaits_history: bool = False,
    inputs: Sequence[Sequence[str]] = (),
    stages: Sequence[Sequence[str]] = (),
) -> Scenario:
    """`base` with typed values laid over it. `inputs` and `stages` have the texts of each one.

    Sizes are converted to the scenario's unit or, where it has none, to the first that is named.
    """
    typed = {
        name: SCENARIO_FIELDS[name].parse(text)
        for name, text in texts.items()
        if name not in MEASURED_FIELDS or not text.strip()
    }
    unit = typed.get("unit", base.unit)
    for name in MEASURED_FIELDS:
        if name in texts and name not in typed:
            label = SCENARIO_FIELDS[name].label
            measure = parse_measure(texts[name], label, unit, may_range=name == "order_size")
            typed[name], unit = measure.value, measure.unit
            if name == "quantity" and measure.period:
                typed.setdefault("period", measure.period)
    if inputs:
        typed["further_inputs"] = tuple(typed_input(unit, *each) for each in inputs)
    if stages:
        typed["stages"] = tuple(typed_stage(unit, *each) for each in stages)
    if isinstance(typed.get("order_size"), Range) and typed.get("order_sd"):
        raise InputError("A range of order sizes has its own spread: give one or the other.")
    if base.order_range and "order_size" in typed:
        typed.setdefault("order_sd", 0.0)
    if awaits_history and (step := typed.get("step", base.step)):
        typed |= {"order_size": step, "quantity": step}  # stand-ins that any step divides
    return replace(base, **as_arguments({**typed, "unit": unit}))


def as_arguments(values: Mapping[str, Any]) -> dict[str, Any]:
    """Fields' values as `Scenario` takes them: a range of orders is a size and a spread."""
    if isinstance(given := values.get("order_size"), Range):
        return {**values, "order_size": given.mean, "order_sd": given.spread, "order_range": given}
    return dict(values)


def field_values(scenario: Scenario) -> dict[str, Any]:
    """The reverse of `as_arguments`."""
    values = {name: getattr(scenario, name) for name in SCENARIO_FIELDS}
    if scenario.order_range:
        values |= {"order_size": scenario.order_range, "order_sd": 0.0}
    return values


def as_in_the_paper(scenario: Scenario) -> frozenset[str]:
    """The figures that have the values of the paper's example."""
    own, papers = field_values(scenario), field_values(Scenario())
    return frozenset(name for name in FIGURES if own[name] == papers[name])


def essential_values(
    scenario: Scenario, has_history: bool, examples: Collection[str] = ()
) -> dict[str, Any]:
    """The values that describe the scenario, without those that are neutral or replaced.

    Nor has it the `examples`, so that they never come back as the user's own.
    """
    left_out = {*examples, *(DEMAND_FIELDS if has_history else ())}
    return {
        name: value
        for name, value in field_values(scenario).items()
        if (value or name == "probability") and name not in left_out
    }


STAGE_FIELDS = {name: SCENARIO_FIELDS[name] for name in ("name", "batch_size", "probability")}
INPUT_FIELDS = {
    **STAGE_FIELDS,
    "share": Field("share", "Share of the product", parse_probability, spell_probability),
}


def typed_input(
    unit: str, name: str, batch_size: str, probability: str, share: str = "100%"
) -> Input:
    return Input(
        name,
        _typed_batch(f"Input {quoted(name)}", batch_size, unit),
        parse_probability(probability, f"Input {quoted(name)}: probability"),
        parse_probability(share, f"Input {quoted(name)}: share"),
    )


def typed_stage(unit: str, name: str, batch_size: str, probability: str = "0") -> Stage:
    owner = f"Stage {quoted(name)}"
    chance = parse_probability(probability, f"{owner}: probability")
    return Stage(name, _typed_batch(owner, batch_size, unit), chance)


def _typed_batch(owner: str, text: str, unit: str) -> Any:
    batch = parse_measure(text, f"{owner}: batch size", unit)
    if batch.unit and not unit:
        raise InputError(f"{owner} is in {batch.unit}, but the other sizes have no unit: give it.")
    return batch.value


def _split_after_name(text: str, needed: list[Callable[[str, str], object]]) -> list[str] | None:
    """A name, the parts that these parsers read, and one more at will. A name may have colons."""
    longer, shorter = text.rsplit(":", len(needed) + 1), text.rsplit(":", len(needed))
    if len(longer) > len(shorter):
        with suppress(InputError):
            for parse, part in zip(needed, longer[1:-1], strict=True):
                parse(part, "")
            return longer
    return shorter if len(shorter) > len(needed) else None


def _spelled(part: Stage | Input, fields: Mapping[str, Field], needs_last: bool) -> str:
    """A name with colons is read back rightly only if all its parts follow."""
    texts = [field.spell(getattr(part, name)) for name, field in fields.items()]
    return ":".join(texts if needs_last or ":" in part.name else texts[:-1])


def split_stage(text: str) -> list[str]:
    if parts := _split_after_name(text, [parse_measure]):
        return parts
    raise InputError(
        f"Stage {quoted(text)} lacks a part: write NAME:BATCH, and its chance of going bad if "
        "you like, such as dough:350:0.1%."
    )


def spell_stage(stage: Stage) -> str:
    return _spelled(stage, STAGE_FIELDS, needs_last=bool(stage.probability))


def split_input(text: str) -> list[str]:
    if parts := _split_after_name(text, [parse_measure, parse_percent]):
        return parts
    raise InputError(
        f"Input {quoted(text)} lacks a part: write NAME:BATCH:PROBABILITY, and its share of "
        "the product if you like, such as yeast:25:0.2%:2%."
    )


def spell_input(further: Input) -> str:
    return _spelled(further, INPUT_FIELDS, needs_last=further.share != 1)
