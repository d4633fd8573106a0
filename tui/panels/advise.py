"""The Advise view."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial

from core.studies.advice import (
    COST_FIELDS,
    MAX_SHARE,
    CostAdvice,
    Costs,
    TargetAdvice,
    advise_cost,
    advise_target,
)
from tui.panels.view import View, waiting
from tui.render import advice as draw
from tui.render.look import KEY, STRONG
from tui.render.rows import Row, cost_rows
from tui.render.text import Lines, flowed, line, rule, wrapped
from tui.state.command import Command
from tui.state.entry import Entry
from tui.state.task import Job, Slot

_EXAMPLE_COSTS = (
    ("Setup", 2, "Setup cost: what it costs to make or receive one batch, whatever its size."),
    (
        "Holding",
        0.5,
        "Holding cost: of one unit in stock, for as long as the quantity takes to ship.",
    ),
    ("Recall", 3, "Recall cost: what each recalled unit costs."),
)


def _target_entry() -> Entry:
    hint = "Target: the share of shipped units that may be recalled, on average."
    return Entry(MAX_SHARE, 0.2, "Target", hint, step=0.01)


def _cost_entries() -> list[Entry]:
    return [
        Entry(cost, value, label, hint, step=0.1)
        for cost, (label, value, hint) in zip(COST_FIELDS, _EXAMPLE_COSTS, strict=True)
    ]


@dataclass
class AdviseState:
    target: Entry = field(default_factory=_target_entry)
    costs: list[Entry] = field(default_factory=_cost_entries)
    sizes: Slot[TargetAdvice] = field(default_factory=Slot)
    cheapest: Slot[CostAdvice] = field(default_factory=Slot)


class AdviseView(View[AdviseState]):
    KEY, NAME, PURPOSE = "a", "Advise", "sizes that meet a target, or cost the least"

    def fresh_state(self) -> AdviseState:
        return AdviseState()

    def entries(self) -> list[Entry]:
        return [self.state.target, *self.state.costs]

    def commands(self) -> list[Command]:
        return [
            Command(key, label, f"Use the {what}", partial(self._use, key))
            for key, label, what in (
                ("enter", "use cheapest", "cheapest batch size"),
                ("b", "use batch", "smallest batch size that meets the target"),
                ("g", "use order", "largest order size that meets the target"),
            )
        ]

    def heading(self) -> str:
        return "Which size should I choose?"

    def rows(self) -> Iterable[Row] | None:
        cheapest = self._cheapest().value
        return cost_rows(cheapest) if cheapest else None

    def draw(self, width: int, height: int) -> Lines:
        def advised(key: str, text: str, style: str = "") -> Lines:
            first, *rest = wrapped(text, width - 3, style)
            return [line((key.center(3), KEY), first), *(line("   ", each) for each in rest)]

        sizes, cheapest, offers = self._sizes(), self._cheapest(), self._offers()
        lines = [line(self.entry(self.state.target), " of units recalled, at most")]
        if sizes.value:
            lines += advised("b" * ("b" in offers), draw.batch_advice(sizes.value))
            lines += advised("g" * ("g" in offers), draw.order_advice(sizes.value))
        else:
            lines += waiting(sizes, width)
        untouched = all(
            e.value == c[1] for e, c in zip(self.state.costs, _EXAMPLE_COSTS, strict=True)
        )
        lines += [line()] * (height > 20)
        lines.append(rule("Example costs: type your own" if untouched else "Costs", width))
        lines += flowed(map(self.entry, self.state.costs), width, " ")
        if not cheapest.value:
            return lines + waiting(cheapest, width)
        lines += advised("", draw.cost_advice(cheapest.value), STRONG)
        lines += advised("", draw.eoq_advice(cheapest.value))
        return lines + draw.cost_plot(
            cheapest.value, self.workspace.look, width, height - len(lines)
        )

    def _sizes(self) -> Job[TargetAdvice]:
        question = self.workspace.scenario, self.state.target.value
        return self.state.sizes.ask(
            self.workspace.jobs, question, lambda: [advise_target(*question)]
        )

    def _cheapest(self) -> Job[CostAdvice]:
        question = self.workspace.scenario, Costs(*(entry.value for entry in self.state.costs))
        return self.state.cheapest.ask(
            self.workspace.jobs, question, lambda: [advise_cost(*question)]
        )

    def _offers(self) -> dict[str, tuple[str, int]]:
        """By key, the value that it would set."""
        sizes, cheapest = self._sizes().value, self._cheapest().value
        free_orders = not self.workspace.scenario.history
        offers = {
            "enter": ("batch_size", cheapest.best.batch_size if cheapest else None),
            "b": ("batch_size", sizes.min_batch_size if sizes else None),
            "g": ("order_size", sizes.max_order_size if sizes and free_orders else None),
        }
        return {key: (name, size) for key, (name, size) in offers.items() if size}

    def _use(self, key: str) -> None:
        workspace, offer = self.workspace, self._offers().get(key)
        if not offer:
            fixed = key == "g" and workspace.scenario.history
            workspace.notice = (
                "Your history gives the orders." if fixed else "There is no such size."
            )
            return
        name, size = offer
        entry = workspace.what_if.entries[name]
        workspace.notice = f"{entry.label} is now {size:,}; it was {entry.value:,}."
        workspace.what_if.change(**{name: size})
