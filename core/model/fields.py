"""A scenario's values by name, as text: what flags, fields and scenario files have in common."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from core.errors import InputError, listed, quoted
from core.model.chance import parse_chance, spell_chance
from core.model.checks import LONGEST_NAME, check_words
from core.model.measures import parse_measure
from core.model.part import Input, Part, Stage
from core.model.part_text import PART_KEYS, Texts, parse_switch, retyped, spelled_part, typed_part
from core.model.scenario import MAIN_INPUT, MAX_DELIVERIES, MAX_RISK_EXPONENT, Scenario
from core.values import (
    MAX_SIZE,
    Observed,
    Range,
    parse_amount,
    parse_size,
    parse_whole,
    spell_amount,
    spell_size,
)


@dataclass(frozen=True)
class Field:
    """A named value, with the functions that parse it from text and write it as text."""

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
        Field("probability", "Probability", parse_chance, spell_chance),
        Field("quantity", "Quantity", parse_size, spell_size),
        Field("order_sd", "Order spread", partial(parse_amount, most=MAX_SIZE), spell_amount),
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
        Field("deliveries", "Deliveries", partial(parse_whole, most=MAX_DELIVERIES)),
        Field("no_split", "Never split", parse_switch, lambda is_on: "yes" if is_on else "no"),
    )
}
MEASURED_FIELDS = ("order_size", "batch_size", "quantity", "reference_batch", "step")
"""The fields that may be typed with a unit."""
DEMAND_FIELDS = ("order_size", "quantity", "order_sd")
FIGURES = ("order_size", "batch_size", "probability", "quantity")
"""The four fields of every what-if. Any that is not given has the paper's value."""


def with_typed(
    base: Scenario,
    texts: Texts,
    awaits_history: bool = False,
    inputs: Sequence[Texts] = (),
    stages: Sequence[Texts] = (),
    changes: Sequence[tuple[str, Texts]] = (),
) -> Scenario:
    """`base` with the typed values applied. Texts under `PART_KEYS` describe the main input.

    `inputs` and `stages` replace those of `base`. `changes` pairs a part's name with more texts for
    that part. Sizes are converted to the scenario's unit or, if it has none, to the first typed.
    """
    typed = {
        name: SCENARIO_FIELDS[name].parse(text)
        for name, text in texts.items()
        if name not in PART_KEYS and (name not in MEASURED_FIELDS or not text.strip())
    }
    main = {key: texts[key] for key in PART_KEYS if key in texts}
    drafts = [_Draft(Input, base.main, main)]
    for kind, kept, new in ((Input, base.further_inputs, inputs), (Stage, base.stages, stages)):
        drafts += [_Draft(kind, None, dict(each)) for each in new]
        drafts += [] if new else [_Draft(kind, each, {}) for each in kept]
    for name, more in changes:
        _named(drafts, name).texts.update(more)

    unit = typed.get("unit", base.unit)
    has_recipe = "uses" in drafts[0].texts or base.main.has_recipe
    for name in ("order_size", "batch_size", "quantity", "step"):
        if texts.get(name, "").strip() and not (name == "batch_size" and (has_recipe or unit)):
            label = SCENARIO_FIELDS[name].label
            measure = parse_measure(texts[name], label, unit, may_range=name.endswith("size"))
            typed[name], unit = measure.value, measure.unit
            if name == "quantity" and measure.period:
                typed.setdefault("period", measure.period)
    typed.pop("batch_size", None)  # parsed above only to find the unit
    parts = [each.part(unit, is_main=each is drafts[0]) for each in drafts]
    if texts.get("reference_batch", "").strip():
        own_unit = parts[0].unit or unit
        reference = parse_measure(texts["reference_batch"], "Reference batch", own_unit)
        typed["reference_batch"] = reference.value
    if isinstance(typed.get("order_size"), Observed):
        raise InputError("Order size is a list: write one size or a range.", "order_size")
    if isinstance(typed.get("order_size"), Range) and typed.get("order_sd"):
        raise InputError("A range of order sizes has its own spread: give one or the other.")
    if base.order_range and "order_size" in typed:
        typed.setdefault("order_sd", 0.0)
    if awaits_history and (step := typed.get("step", base.step)):
        typed |= {"order_size": step, "quantity": step}  # stand-ins that any step divides
    return base.with_parts(parts, **as_arguments({**typed, "unit": unit}))


@dataclass(frozen=True)
class _Draft:
    """A part being edited: its value `before` (None for a new part), and the typed changes."""

    kind: type[Part]
    before: Part | None
    texts: dict[str, str]

    @property
    def name(self) -> str:
        return self.texts.get("name", self.before.name if self.before else "").strip()

    def part(self, unit: str, is_main: bool) -> Part:
        texts = {**self.texts, "name": self.name or MAIN_INPUT} if is_main else self.texts
        try:
            if self.before:
                return retyped(self.before, texts, unit)
            return typed_part(self.kind, texts, unit)
        except InputError as error:
            is_named = is_main or not self.name or quoted(self.name) in str(error)
            owner = f"{self.kind.__name__} {quoted(self.name)}"
            raise (error if is_named else error.prefixed(owner)) from None


def _named(drafts: list[_Draft], name: str) -> _Draft:
    """The draft with this name, in any letter case. "main" and "" name the main input."""
    by_name = {"": drafts[0], MAIN_INPUT: drafts[0]}
    by_name |= {each.name.casefold(): each for each in drafts}
    by_name |= {each.name: each for each in drafts}
    if found := by_name.get(name.strip()) or by_name.get(name.strip().casefold()):
        return found
    names = listed(each.name or MAIN_INPUT for each in drafts)
    raise InputError(f"No input or stage is called {quoted(name)}: choose from {names}.")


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


def essential_texts(
    scenario: Scenario, has_history: bool, examples: Collection[str] = ()
) -> dict[str, str]:
    """The texts that describe the orders and the main input, without default values.

    The figures named in `examples` are left out, so that they never load as the user's own.
    """
    left_out = {*examples, *(DEMAND_FIELDS if has_history else ())}
    texts = {
        name: SCENARIO_FIELDS[name].spell(value)
        for name, value in field_values(scenario).items()
        if name in FIGURES or (value and (name, value) != ("deliveries", 1))
    }
    texts |= {key: text for key, text in spelled_part(scenario.main).items() if key != "name"}
    return {name: text for name, text in texts.items() if name not in left_out}
