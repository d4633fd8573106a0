"""A scenario's values by name, as text: what flags, fields and scenario files have in common."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from core.errors import InputError, quoted
from core.model.scenario import MAX_RISK_EXPONENT, MAX_UNEVEN_SIZE, Input, Scenario
from core.values import (
    parse_amount,
    parse_probability,
    parse_size,
    spell_amount,
    spell_probability,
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


def _optional_size(text: str, label: str) -> int | None:
    return parse_size(text, label) if text.strip() else None


SCENARIO_FIELDS = {
    field.name: field
    for field in (
        Field("order_size", "Order size", parse_size),
        Field("batch_size", "Batch size", parse_size),
        Field("probability", "Probability", parse_probability, spell_probability),
        Field("quantity", "Quantity", parse_size),
        Field(
            "order_sd", "Order spread", partial(parse_amount, most=MAX_UNEVEN_SIZE), spell_amount
        ),
        Field(
            "risk_exponent",
            "Risk exponent",
            partial(parse_amount, most=MAX_RISK_EXPONENT),
            spell_amount,
        ),
        Field("reference_batch", "Reference batch", _optional_size, lambda size: str(size or "")),
    )
}
DEMAND_FIELDS = ("order_size", "quantity", "order_sd")


def with_typed(base: Scenario, texts: Mapping[str, str], **values: Any) -> Scenario:
    """`base` with the typed values, and any ready ones, laid over it."""
    typed = {name: SCENARIO_FIELDS[name].parse(text) for name, text in texts.items()}
    return replace(base, **typed, **values)


def as_typed(scenario: Scenario) -> dict[str, str]:
    return {name: field.spell(getattr(scenario, name)) for name, field in SCENARIO_FIELDS.items()}


def essential_values(scenario: Scenario) -> dict[str, Any]:
    """The values that describe the scenario, without those that are neutral or replaced."""
    values = {name: getattr(scenario, name) for name in SCENARIO_FIELDS}
    return {
        name: value
        for name, value in values.items()
        if (value or name == "probability") and not (scenario.history and name in DEMAND_FIELDS)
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
    return f"{further.name}:{further.batch_size}:{spell_probability(further.probability)}"
