"""The what-if being typed, and the last scenario that made sense."""

import re
from dataclasses import replace
from typing import Any

from core.errors import InputError, quoted
from core.model.fields import DEMAND_FIELDS, SCENARIO_FIELDS
from core.model.scenario import Scenario
from core.model.step import Step
from core.values import Size
from tui.render.answer import LABELS
from tui.render.words import Words
from tui.state.entry import Entry

BASIC = ("order_size", "batch_size", "probability", "quantity")
_SIZES = ("order_size", "batch_size", "quantity")
_UNIT_THEN_PERIOD = re.compile(r"(.*?)\s*(?:(?:/|\b(?:an?|per)\b)\s*(.*))?")
_STEPS = {"probability": 0.01, "risk_exponent": 0.05}
_HINTS = {
    "order_size": "Type your own order size, such as 350 kg. Then Tab goes to the next field.",
    "batch_size": "How much one batch holds, in the same unit as an order.",
    "probability": "How many batches in 100 turn out bad: type 0.5 for 0.5%.",
    "quantity": "All that ships in the time that you care about, such as 90,000 kg a year.",
    "unit": "Your word for what the sizes count, such as kg or cases. It converts nothing.",
    "period": "The time in which the quantity ships, such as year or week.",
    "order_sd": "How far a typical order is from the usual size (the standard deviation). "
    "0 means that all orders are alike.",
    "step": "The least that can be split off a batch. Left empty, it is 1, or the finest decimal "
    "that your sizes use.",
    "risk_exponent": "0 if a batch is as likely to be bad at any size. 1 if a batch twice as large "
    "is about twice as likely to be bad. Values between are allowed.",
    "reference_batch": "The batch size for which 'Bad batches' is true. It matters only if risk "
    "grows with size.",
}


class WhatIf:
    def __init__(self, scenario: Scenario) -> None:
        self.entries = {
            name: Entry(
                field,
                getattr(scenario, name),
                LABELS.get(name, ""),
                _HINTS.get(name, ""),
                _STEPS.get(name, 1),
            )
            for name, field in SCENARIO_FIELDS.items()
        }
        for name in _SIZES:
            self.entries[name].on_words = self._take_words
        self.reset(scenario)

    def reset(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._untyped = {"further_inputs": scenario.further_inputs, "history": scenario.history}
        for name, entry in self.entries.items():
            entry.set(getattr(scenario, name))
        self.update()

    def is_replaced(self, name: str) -> bool:
        return name in DEMAND_FIELDS and self._untyped["history"] is not None

    def problem_of(self, entry: Entry) -> str | None:
        conflict = self._conflict and entry is self.entries.get(self._conflict.field or "step")
        return entry.error or (str(self._conflict) if conflict else None)

    @property
    def is_stale(self) -> bool:
        return any(map(self.problem_of, self.entries.values()))

    def change(self, **values: Any) -> None:
        """Set values that come from elsewhere than the keyboard. Bad ones change nothing."""
        replace(self.scenario, **values)
        for name, value in values.items():
            if name in self.entries:
                self.entries[name].set(value)
            else:
                self._untyped[name] = value
        self.update()

    def resize(self, **sizes: Size) -> None:
        """Take sizes that were worked out at the present step, which then has to stay."""
        step = self.scenario.grain
        keeps_step = replace(self.scenario, **sizes).grain == step  # type: ignore[arg-type]
        self.change(**sizes, **({} if keeps_step else {"step": step.size}))

    def revert(self) -> None:
        """Take back the typing and, if the values still clash, go to the last that did not."""
        for entry in self.entries.values():
            entry.revert()
        self.update()
        if self._conflict:
            self.reset(self.scenario)

    def update(self) -> None:
        self._conflict: InputError | None = None
        for name, entry in self.entries.items():
            if entry.error and self.is_replaced(name):
                entry.revert()
        try:
            typed = {name: entry.value for name, entry in self.entries.items()}
            self.scenario = Scenario(**typed, **self._untyped)  # type: ignore[arg-type]
        except InputError as error:
            self._conflict = error
            return
        for name in _SIZES:
            entry = self.entries[name]
            entry.least_step = self.scenario.step or Step.finest_in([entry.value]).size
        reference = self.entries["reference_batch"]
        if reference.value is None and not reference.typing:
            reference.set(self.scenario.reference_batch)  # so that it stays put as the batch moves

    def _take_words(self, words: str, settled: bool) -> None:
        """Such as "kg a year". Another unit is refused, since nothing here converts."""
        match = _UNIT_THEN_PERIOD.fullmatch(words)
        unit, period = match.groups("") if match else ("", "")
        values = {"unit": unit, "period": period}
        values = {name: SCENARIO_FIELDS[name].parse(text) for name, text in values.items() if text}
        if unit and (known := Words.of(self.scenario).own_unit):
            from core.ledger.systems import SAME_UNIT

            names = (SAME_UNIT.get(name, name) for name in (known.casefold(), unit.casefold()))
            one, other = sorted(names, key=len)
            if other not in (one, one + "s", one + "es"):
                raise InputError(
                    f"The other sizes are in {known}, not {quoted(unit)}: write this one in "
                    f"{known} too, or change the unit under > more."
                )
            del values["unit"]
        for name, value in values.items() if settled else ():
            self.entries[name].set(value)
