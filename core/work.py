"""All that a user has set up: what a scenario file holds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from core.errors import InputError
from core.model.fields import DEMAND_FIELDS, FIGURES, Field
from core.model.scenario import Scenario
from core.simulation.limits import SEED, TRIALS
from core.studies.comparison import Option
from core.studies.goals import GOAL_FIELDS, Goals
from core.values import parse_probability, parse_whole, spell_probability

if TYPE_CHECKING:
    from core.ledger.needed_roles import Purpose
    from core.ledger.source import Source
    from core.trace.doubts import Settlement
    from core.trace.selection import Selection
    from core.trace.since_saved import Seen
    from core.trace.trace import Trace

TOLERANCE = Field("tolerance", "Tolerance", parse_probability, spell_probability)
MAX_AGE = Field("max_age", "Oldest stock", partial(parse_whole, least=0, most=10**6))
LOT_CHANCE = Field("lot_probability", "Bad batches", parse_probability, spell_probability)
"""A lot's chance of being bad in a trace, kept apart from the chances of a fitted what-if."""
SETTINGS = {"advice": GOAL_FIELDS, "simulation": (TRIALS, SEED), "fit": (LOT_CHANCE,)}


@dataclass(frozen=True)
class Plan:
    """A scenario, and the file that its order history is to be read from.

    `examples` names the figures that the user did not give, which have the paper's values.
    """

    scenario: Scenario = field(default_factory=Scenario)
    source: "Source | None" = None
    is_ledger: bool = False
    examples: frozenset[str] = frozenset()

    @classmethod
    def of(cls, scenario: Scenario, examples: Iterable[str] = ()) -> "Plan":
        if scenario.history and not scenario.history.source:
            raise InputError("This history came from no file: read it with read_history first.")
        source = scenario.history.source if scenario.history else None
        return cls(scenario, source, examples=frozenset(examples))

    @property
    def examples_in_use(self) -> list[str]:
        """The `examples` in screen order, without the figures that real orders replace."""
        replaced = DEMAND_FIELDS if self.source else ()
        return [name for name in FIGURES if name in self.examples and name not in replaced]

    @property
    def is_a_real_plant(self) -> bool:
        """Whether the plan has a unit, a period or real orders, unlike the paper's example."""
        return bool(self.scenario.unit or self.scenario.period or self.source)

    def read(self, progress: Callable[[str, float], None] = lambda *_: None) -> Scenario:
        if self.source is None or self.scenario.history:
            return self.scenario
        from core.records import read_history

        history = read_history(self.source, progress, is_ledger=self.is_ledger)
        return replace(self.scenario, history=history)


@dataclass(frozen=True)
class TracePlan:
    """The files to trace, the codes of the bad lots, and the orders with complaints.

    The lots of the `selection` are bad too. `seen` is what the trace showed when it was saved.
    """

    orders: "Source | None" = None
    batches: "Source | None" = None
    moves: "tuple[Source, ...]" = ()
    policy: str = "fifo"
    max_age: int | None = None
    bad: tuple[str, ...] = ()
    complaints: tuple[str, ...] = ()
    selection: "Selection | None" = None
    seen: "Seen | None" = None
    tolerance: float = 0.0
    settled: "tuple[Settlement, ...]" = ()

    @property
    def asks_recall(self) -> bool:
        return bool(self.bad or self.selection)

    @property
    def date_order(self) -> str | None:
        """The day and month order chosen for the files, which applies to typed dates too."""
        return next((each.date_order for each in self.sources if each.date_order), None)

    @property
    def sources(self) -> "list[Source]":
        return [source for source in (self.orders, self.batches, *self.moves) if source]

    def read(
        self, progress: Callable[[str, float], None], purpose: "Purpose" = "recall"
    ) -> "Trace":
        from core.records import trace_orders

        return trace_orders(
            self.orders,
            self.batches,
            self.policy,
            progress,
            moves=self.moves,
            max_age=self.max_age,
            purpose=purpose,
        )


@dataclass(frozen=True)
class OptionPlan:
    """A plant that is kept for comparison, with costs and limits of its own."""

    name: str
    plan: Plan
    own: Goals = field(default_factory=Goals)

    @classmethod
    def of(cls, option: Option) -> "OptionPlan":
        return cls(option.name, Plan.of(option.plant), option.own)

    def read(self, progress: Callable[[str, float], None]) -> Option:
        return Option(self.name, self.plan.read(progress), self.own)


@dataclass(frozen=True)
class Work:
    """`settings` has the values of the `SETTINGS` fields that were given, by name."""

    plan: Plan = field(default_factory=lambda: Plan(examples=frozenset(FIGURES)))
    options: tuple[OptionPlan, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    trace: TracePlan | None = None
    view: str = ""

    @property
    def sources(self) -> "list[Source]":
        plans = (self.plan, *(each.plan for each in self.options))
        histories = [plan.source for plan in plans if plan.source]
        return histories + (self.trace.sources if self.trace else [])

    def without_pipes(self) -> "Work":
        """The work without data that came from a pipe, which has no path to save."""

        def placed(plan: Plan) -> Plan:
            piped = plan.source and plan.source.is_pipe
            return Plan.of(replace(plan.scenario, history=None), plan.examples) if piped else plan

        trace = (
            None if self.trace and any(each.is_pipe for each in self.trace.sources) else self.trace
        )
        options = tuple(replace(each, plan=placed(each.plan)) for each in self.options)
        return replace(self, plan=placed(self.plan), options=options, trace=trace)
