"""The what-if being typed, and the last scenario that made sense."""

from dataclasses import replace
from typing import Any

from core.errors import InputError
from core.model.fields import DEMAND_FIELDS, SCENARIO_FIELDS
from core.model.scenario import Scenario
from tui.state.entry import Entry

BASIC = ("order_size", "batch_size", "probability", "quantity")
MORE = ("order_sd", "risk_exponent", "reference_batch")

_LABELS = {"probability": "Bad batches"}
_STEPS = {"probability": 0.01, "risk_exponent": 0.05}
_HINTS = {
    "order_sd": "Order spread: how far order sizes stray from their mean, in units (the standard "
    "deviation). 0 means that all orders are alike.",
    "risk_exponent": "Risk exponent: 0 if a batch is as likely to be bad at any size, 1 if every "
    "unit carries its own risk, or anything between.",
    "reference_batch": "Reference batch: the batch size, in units, at which 'Bad batches' holds. "
    "It matters only with a risk exponent.",
}


class WhatIf:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.shows_more = scenario.is_extended
        self.entries = {
            name: Entry(
                field,
                getattr(scenario, name),
                _LABELS.get(name, ""),
                _HINTS.get(name, ""),
                _STEPS.get(name, 1),
            )
            for name, field in SCENARIO_FIELDS.items()
        }
        self._untyped = {"further_inputs": scenario.further_inputs, "history": scenario.history}
        self._conflict: InputError | None = None

    def is_replaced(self, name: str) -> bool:
        return name in DEMAND_FIELDS and self._untyped["history"] is not None

    def problem_of(self, entry: Entry) -> str | None:
        conflict = self._conflict and self._conflict.field == entry.field.name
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

    def update(self) -> None:
        self._conflict = None
        for name, entry in self.entries.items():
            if entry.error and self.is_replaced(name):
                entry.revert()
        try:
            typed = {name: entry.value for name, entry in self.entries.items()}
            self.scenario = Scenario(**typed, **self._untyped)  # type: ignore[arg-type]
        except InputError as error:
            self._conflict = error
            return
        reference = self.entries["reference_batch"]
        if reference.value is None and not reference.typing:
            reference.set(self.scenario.reference_batch)  # so that it stays put as the batch moves
