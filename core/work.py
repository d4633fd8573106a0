"""All that a user has set up: what a scenario file holds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from core.errors import InputError
from core.model.scenario import Scenario
from core.simulation.limits import SEED, TRIALS
from core.studies.advice import COST_FIELDS, MAX_BATCH, MAX_SHARE

if TYPE_CHECKING:
    from core.ledger.source import Source
    from core.records.trace import Trace

SETTINGS = {"advice": (MAX_SHARE, *COST_FIELDS, MAX_BATCH), "simulation": (TRIALS, SEED)}


@dataclass(frozen=True)
class Plan:
    """A scenario, and the file that its history is to be read from."""

    scenario: Scenario = field(default_factory=Scenario)
    source: "Source | None" = None

    @classmethod
    def of(cls, scenario: Scenario) -> "Plan":
        if scenario.history and not scenario.history.source:
            raise InputError("This history came from no file: read it with read_history first.")
        return cls(scenario, scenario.history.source if scenario.history else None)

    def read(self, progress: Callable[[str, float], None] = lambda *_: None) -> Scenario:
        if self.source is None or self.scenario.history:
            return self.scenario
        from core.records import read_history

        return replace(self.scenario, history=read_history(self.source, progress))


@dataclass(frozen=True)
class TracePlan:
    """The files to trace, and the codes of the lots that are marked bad."""

    orders: "Source"
    batches: "Source | None" = None
    policy: str = "fifo"
    bad: tuple[str, ...] = ()

    @property
    def sources(self) -> "list[Source]":
        return [source for source in (self.orders, self.batches) if source]

    def read(self, progress: Callable[[str, float], None]) -> "Trace":
        from core.records import trace_orders

        return trace_orders(self.orders, self.batches, self.policy, progress)


@dataclass(frozen=True)
class Work:
    """`settings` has the values of the `SETTINGS` fields that were given, by name."""

    plan: Plan = field(default_factory=Plan)
    pinned: Plan | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    trace: TracePlan | None = None
    view: str = ""

    @property
    def sources(self) -> "list[Source]":
        histories = [plan.source for plan in (self.plan, self.pinned) if plan and plan.source]
        return histories + (self.trace.sources if self.trace else [])
