"""The what-if being typed, and the last scenario that made sense."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from core.errors import InputError
from core.model.checks import check_words
from core.model.fields import (
    DEMAND_FIELDS,
    FIGURES,
    MEASURED_FIELDS,
    SCENARIO_FIELDS,
    Field,
    as_arguments,
    as_in_the_paper,
    field_values,
    with_typed,
)
from core.model.measures import Measure, parse_measure
from core.model.scenario import MAIN_FIELDS, Scenario
from core.model.step import Step
from core.values import Observed, Range, Sizes
from tui.session.entry import Entry

LABELS = {
    "order_size": "Order size",
    "batch_size": "Batch size",
    "probability": "Bad batches",
    "quantity": "Quantity",
    "order_sd": "Order sizes vary by",
    "step": "Smallest amount",
    "risk_exponent": "Risk grows with size",
    "reference_batch": "Chance is for a batch of",
    "deliveries": "Deliveries",
    "no_split": "Never split",
}
_SIZES = ("order_size", "batch_size", "quantity")
_STEPS = {"probability": 0.01, "risk_exponent": 0.05}
HINTS = {
    "order_size": "Type your own order size, such as 350 kg, or a range such as 1 to 3 t.",
    "batch_size": "How much one batch, lot or vat holds, such as 1,200 kg, or 800 to 1,400 kg.",
    "probability": "How many go bad: 0.5 for 0.5%, or 1 in 200. Counted: 2 of 900. "
    "By amount: once in 500 t.",
    "quantity": "All that ships in the time that you care about, such as 90,000 kg a year.",
    "unit": "What the sizes count, such as kg or cases. Changing it here converts nothing.",
    "period": "The time in which the quantity ships, such as year or week.",
    "order_sd": "How far a typical order is from the usual size (the standard deviation). "
    "0 means that all orders are alike.",
    "step": "The least that can be split off a batch. Left empty, it is 1 for goods that are "
    "counted, and too fine to matter for goods that are poured.",
    "risk_exponent": "0 if a batch is as likely to be bad at any size. 1 if a batch twice as large "
    "is about twice as likely to be bad. Values between are allowed.",
    "reference_batch": "The batch size for which 'Bad batches' is true. It matters only if risk "
    "grows with size.",
    "deliveries": "Each order ships in so many nearly equal parts, which are recalled one by one.",
    "no_split": "Type y if the rest of a batch is set aside when it would add a batch to an order.",
}
_UNTYPED = ("further_inputs", "stages", "history", *MAIN_FIELDS.keys() - SCENARIO_FIELDS.keys())
_OF_THE_MAIN_INPUT = ("batch_size", "reference_batch", "max_batch")


class WhatIf:
    def __init__(self, scenario: Scenario) -> None:
        values = field_values(scenario)
        self.entries = {
            name: Entry(
                self.measured(field) if name in MEASURED_FIELDS else field,
                values[name],
                LABELS.get(name, ""),
                HINTS.get(name, ""),
                _STEPS.get(name, 1),
                optional=name in ("step", "reference_batch"),
            )
            for name, field in SCENARIO_FIELDS.items()
        }
        for name in MEASURED_FIELDS:
            self.entries[name].on_settled = self.take_words
        self.reset(scenario, FIGURES)

    def measured(self, field: Field) -> Field:
        """A copy of a size's field that accepts any unit that converts to the scenario's."""

        def parse(text: str, label: str) -> Measure:
            may_range = field.name in ("order_size", "batch_size")
            own_unit, uses = self._untyped["batch_unit"], self._untyped["uses"]
            if field.name in _OF_THE_MAIN_INPUT and (own_unit or uses > 1):
                return Measure(parse_measure(text, label, own_unit, may_range).value)
            measure = parse_measure(text, label, self.unit, may_range)
            if field.name == "order_size" and isinstance(measure.value, Observed):
                raise InputError(f"{label} is a list: write one size or a range.")
            period = check_words(measure.period, "Period") if field.name == "quantity" else ""
            return Measure(measure.value, check_words(measure.unit, "Unit"), period)

        return replace(field, parser=parse)

    @property
    def unit(self) -> str:
        history = self._untyped["history"]
        return str(self.entries["unit"].value or (history.unit if history else ""))

    @property
    def lacks_recipe(self) -> bool:
        """Whether the batch is refused only since its unit does not convert to the product's."""
        batch = self.entries["batch_size"]
        try:
            return bool(batch.error and parse_measure(batch.text, "", may_range=True).unit)
        except InputError:
            return False

    def take_recipe(self, text: str) -> None:
        """Set the main ingredient's recipe, together with the batch size in its field."""
        texts = {"batch_size": self.entries["batch_size"].text, "uses": text}
        examples = [name for name in self.examples if name != "batch_size"]
        self.reset(with_typed(self.scenario, texts), examples)

    def take_words(self, words: Measure) -> None:
        """The first unit that is typed becomes the scenario's."""
        for name, word in (("unit", words.unit), ("period", words.period)):
            if word:
                self.entries[name].set(word)

    def reset(self, scenario: Scenario, examples: Collection[str] = ()) -> None:
        """`examples` names the figures that the user has not given."""
        examples = as_in_the_paper(scenario).intersection(examples)
        self.scenario = scenario
        self._untyped: dict[str, Any] = {name: getattr(scenario, name) for name in _UNTYPED}
        for name, value in field_values(scenario).items():
            self.entries[name].set(value, name in examples)
        self.update()

    @property
    def examples(self) -> list[str]:
        """The figures on screen that are still the paper's."""
        shown = (name for name in FIGURES if not self.is_replaced(name))
        return [name for name in shown if self.entries[name].is_example]

    @property
    def mixes_in_examples(self) -> bool:
        """Whether the answer is neither the paper's nor that of the user's plant."""
        return bool(self.examples) and self.scenario != Scenario()

    def confirm_examples(self) -> None:
        self.change(**{name: self.entries[name].value for name in self.examples})

    def is_replaced(self, name: str) -> bool:
        if self._untyped["history"] is not None:
            return name in DEMAND_FIELDS
        return name == "order_sd" and isinstance(self.entries["order_size"].value, Range)

    def problem_of(self, entry: Entry) -> str | None:
        if entry.error or not self._conflict:
            return entry.error
        blamed = self.entries.get(self._conflict.field or "step", self.entries["batch_size"])
        return self._conflict.without_flags if entry is blamed else None

    @property
    def is_stale(self) -> bool:
        """Whether the screen's values are refused, so that `scenario` is not theirs."""
        return self.refused is not None

    @property
    def refused(self) -> Entry | None:
        return next(filter(self.problem_of, self.entries.values()), None)

    def change(self, **values: Any) -> None:
        """Set values that come from elsewhere than the keyboard. Bad ones change nothing."""
        replace(self.scenario, **values)
        for name, value in values.items():
            if name in self.entries:
                self.entries[name].set(value)
            else:
                self._untyped[name] = value
        self.update()

    def resize(self, **sizes: Sizes) -> None:
        """Take sizes that were worked out at the present step."""
        resized = replace(self.scenario, **sizes)  # type: ignore[arg-type]
        self.change(**sizes, step=self.scenario.at_like_step(resized).step)

    def revert(self) -> None:
        """Take back the typing. If the values still conflict, return to the last valid scenario."""
        for entry in self.entries.values():
            entry.revert()
        self.update()
        if self._conflict:
            self.reset(self.scenario, self.examples)

    def update(self) -> None:
        self._conflict: InputError | None = None
        for name, entry in self.entries.items():
            if entry.error and self.is_replaced(name):
                entry.revert()
        try:
            typed = {name: entry.value for name, entry in self.entries.items()}
            for words in filter(None, (entry.words for entry in self.entries.values())):
                typed["unit"] = words.unit or typed["unit"]
                typed["period"] = words.period or typed["period"]
            self.scenario = Scenario(**as_arguments(typed), **self._untyped)
        except InputError as error:
            self._conflict = error
            return
        for name in _SIZES:
            entry = self.entries[name]
            if not isinstance(entry.value, Range | Observed):
                is_own = name == "batch_size" and self.scenario.main.has_recipe
                given_step = None if is_own else self.scenario.step
                entry.least_step = given_step or Step.finest_in([entry.value]).size
        reference = self.entries["reference_batch"]
        if reference.value is None and not reference.typing:
            reference.set(self.scenario.reference_batch)  # fixed, while the batch size changes
