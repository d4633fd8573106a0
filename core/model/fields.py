"""A scenario's values by name, as text: what flags, fields and scenario files have in common."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from core.errors import InputError, quoted
from core.model.counted import MAX_UNEVEN_SIZE
from core.model.scenario import LONGEST_NAME, MAX_RISK_EXPONENT, Input, Scenario, check_words
from core.values import (
    parse_amount,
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
DEMAND_FIELDS = ("order_size", "quantity", "order_sd")


def with_typed(
    base: Scenario, texts: Mapping[str, str], awaits_history: bool = False, **values: Any
) -> Scenario:
    """`base` with the typed values, and any ready ones, laid over it."""
    typed = {name: SCENARIO_FIELDS[name].parse(text) for name, text in texts.items()}
    if awaits_history and (step := typed.get("step", base.step)):
        typed |= {"order_size": step, "quantity": step}  # stand-ins that any step divides
    return replace(base, **typed, **values)


def essential_values(scenario: Scenario, has_history: bool) -> dict[str, Any]:
    """The values that describe the scenario, without those that are neutral or replaced."""
    values = {name: getattr(scenario, name) for name in SCENARIO_FIELDS}
    return {
        name: value
        for name, value in values.items()
        if (value or name == "probability") and not (has_history and name in DEMAND_FIELDS)
    }


def typed_input(name: str, batch_size: str, probability: str) -> Input:
    return Input(
        name,
        parse_size(batch_size, f"Input {quoted(name)}: batch size"),
        parse_probability(probability, f"Input {quoted(name)}: probability"),
    )


def parse_input(text: str) -> Input:
    parts = text.rsplit(":", 2)
    if len(parts) != 3:
        raise InputError(
            f"Input {quoted(text)} needs three parts: write NAME:BATCH:PROBABILITY, "
            "such as flour:25:2%."
        )
    return typed_input(*parts)


def spell_input(further: Input) -> str:
    size, chance = spell_size(further.batch_size), spell_probability(further.probability)
    return f"{further.name}:{size}:{chance}"
