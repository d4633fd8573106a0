"""What the flags ask for, as `core` values."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.errors import InputError, quoted
from core.model.fields import DEMAND_FIELDS, SCENARIO_FIELDS, Field, parse_input, with_typed
from core.model.scenario import Scenario
from core.scenario_file import SOURCE_SETTINGS, read_scenario_file
from tui.cli.console import Output
from tui.render.command import long_flag

if TYPE_CHECKING:
    from core.records.source import Source
    from core.records.trace import Trace


@dataclass(frozen=True)
class Request:
    flags: dict[str, Any]
    output: Output

    def value(self, field: Field, default: Any = None) -> Any:
        return field.parse(self.flags[field.name]) if field.name in self.flags else default

    def plan(self) -> "tuple[Scenario, Source | None]":
        """The scenario without its history, and the orders file that it is to come from."""
        flags = self.flags
        base, source = Scenario(), None
        if "scenario" in flags:
            base, source = read_scenario_file(Path(flags["scenario"]))
        typed = {name: flags[name] for name in SCENARIO_FIELDS if name in flags}
        inputs = tuple(map(parse_input, flags.get("input", ()))) or base.further_inputs
        scenario = with_typed(base, typed, further_inputs=inputs)
        replaced = [long_flag(name) for name in DEMAND_FIELDS if name in typed]
        if "orders" in flags:
            if replaced:
                self.output.warn(f"--orders replaces {' and '.join(replaced)}.")
            source = self._source("orders", None)
        elif source and not replaced:
            source = self._source("orders", source)
        elif stray := [
            name for name in (*SOURCE_SETTINGS, "orders_column", "batches") if name in flags
        ]:
            raise InputError(f"{long_flag(stray[0])} goes with an orders file: add --orders FILE.")
        else:
            source = None
        return scenario, source

    def scenario(self) -> Scenario:
        return self.with_history(*self.plan())

    def with_history(self, scenario: Scenario, source: "Source | None") -> Scenario:
        if source is None:
            return scenario
        from core.records import read_history

        history = read_history(source, self.output.stage)
        self.output.warn(*history.notes)
        return replace(scenario, history=history)

    def batches(self, orders: "Source") -> "Source | None":
        if "batches" not in self.flags:
            return None
        return replace(self._source("batches", None), product=orders.product)

    def trace(self, orders: "Source") -> "Trace":
        from core.records import trace_orders

        policy = self.flags.get("policy", "fifo")
        return trace_orders(orders, self.batches(orders), policy, self.output.stage)

    def _source(self, kind: str, saved: "Source | None") -> "Source":
        from core.records import Source

        source = saved or Source(self.flags[kind])
        columns = dict(source.columns)
        for choice in self.flags.get(f"{kind}_column", ()):
            role, equals, header = choice.partition("=")
            if not equals:
                raise InputError(
                    f"--{kind}-column {quoted(choice)} has no '=': write ROLE=HEADER, "
                    "such as quantity=Cases."
                )
            columns[role.strip().lower()] = header
        settings = {
            name: self.flags[key]
            for name in SOURCE_SETTINGS
            for key in (name, f"{kind}_{name}")
            if key in self.flags
        }
        return replace(source, columns=columns, **settings)
