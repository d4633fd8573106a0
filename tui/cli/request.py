"""What the flags ask for, as `core` values."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.errors import InputError, quoted
from core.model.fields import DEMAND_FIELDS, SCENARIO_FIELDS, Field, parse_input, with_typed
from core.model.scenario import Scenario
from core.scenario_file import SOURCE_SETTINGS, load_work
from core.work import Plan, TracePlan, Work
from tui.cli.console import Output
from tui.render.command import long_flag

if TYPE_CHECKING:
    from core.ledger.source import Source


@dataclass(frozen=True)
class Request:
    flags: dict[str, Any]
    output: Output

    @cached_property
    def saved(self) -> Work:
        """What the scenario file holds, before the flags."""
        return load_work(Path(self.flags["scenario"])) if "scenario" in self.flags else Work()

    def value(self, field: Field, default: Any = None) -> Any:
        if field.name in self.flags:
            return field.parse(self.flags[field.name])
        return self.saved.settings.get(field.name, default)

    def plan(self, tracing: bool = False) -> Plan:
        """The what-if. While `tracing`, the flags for files are the trace's and not its own."""
        flags, base, source = self.flags, self.saved.plan.scenario, self.saved.plan.source
        typed = {name: flags[name] for name in SCENARIO_FIELDS if name in flags}
        replaced = [long_flag(name) for name in DEMAND_FIELDS if name in typed]
        if "orders" in flags and not tracing:
            if replaced:
                self.output.warn(f"--orders replaces {' and '.join(replaced)}.")
            source = self._source("orders", None)
        elif replaced or not source:
            source = None
            if not tracing:
                self._refuse_stray_flags()
        elif not tracing:
            source = self._source("orders", source)
        inputs = tuple(map(parse_input, flags.get("input", ()))) or base.further_inputs
        return Plan(with_typed(base, typed, bool(source), further_inputs=inputs), source)

    def scenario(self) -> Scenario:
        return self.read(self.plan())

    def read(self, plan: Plan) -> Scenario:
        scenario = plan.read(self.output.stage)
        self.output.warn(*(scenario.history.notes if scenario.history else ()))
        return scenario

    def trace_plan(self) -> TracePlan:
        """The files that the flags name, or else those of the scenario file."""
        flags, saved = self.flags, self.saved.trace
        if "orders" in flags:
            saved = TracePlan(self._source("orders", None))
        elif not saved and self.saved.plan.source:
            saved = TracePlan(self.saved.plan.source)
        if not saved:
            raise InputError(
                "Tracing needs orders",
                by_flag="add --orders FILE, and --batches FILE for their lots",
            )
        orders, batches = self._source("orders", saved.orders), None
        if "batches" in flags or saved.batches:
            batches = self._source("batches", None if "batches" in flags else saved.batches)
            batches = replace(batches, product=orders.product)
        policy, bad = flags.get("policy", saved.policy), tuple(flags.get("bad", saved.bad))
        return TracePlan(orders, batches, policy, bad)

    def _refuse_stray_flags(self) -> None:
        for name in (*SOURCE_SETTINGS, "orders_column", "batches"):
            if name in self.flags:
                raise InputError(f"{long_flag(name)} goes with an orders file: add --orders FILE.")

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
