"""The second page of Advise: sizes that meet a target, or cost the least."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

from rich.text import Text

from core.studies.advice import (
    COST_FIELDS,
    MAX_BATCH,
    MAX_SHARE,
    CostAdvice,
    Costs,
    TargetAdvice,
    advise_cost,
    advise_target,
)
from core.values import Size
from tui.panels.view import waiting
from tui.render import advice as draw
from tui.render.look import KEY, MUTED
from tui.render.numbers import percent, size
from tui.render.rows import Row, cost_rows
from tui.render.text import Lines, clickable, flowed, line, wrapped
from tui.render.words import Words
from tui.state.command import Command
from tui.state.entry import Entry
from tui.state.task import Job, Slot
from tui.state.workspace import Workspace

_COSTS = (
    ("Cost of a batch", "What it costs to make or order one batch, whatever its size."),
    (
        "storing a unit",
        "What it costs to store one unit, for as long as the quantity takes to ship.",
    ),
    ("recalling one", "What each recalled unit costs."),
)


@dataclass
class SizingState:
    target: Entry = field(
        default_factory=lambda: Entry(
            MAX_SHARE,
            None,
            "Recall target",
            "The most that may come back on average, in percent of all that ships.",
            0.01,
            True,
        )
    )
    costs: list[Entry] = field(
        default_factory=lambda: [
            Entry(cost, None, label, hint, 0.1, True)
            for cost, (label, hint) in zip(COST_FIELDS, _COSTS, strict=True)
        ]
    )
    largest: Entry = field(
        default_factory=lambda: Entry(
            MAX_BATCH,
            None,
            "Largest batch",
            "The largest batch that you could handle. It may stay empty.",
            optional=True,
        )
    )
    sizes: Slot[TargetAdvice] = field(default_factory=Slot)
    cheapest: Slot[CostAdvice] = field(default_factory=Slot)


class Sizing:
    """`entry` draws a field."""

    def __init__(
        self, workspace: Workspace, state: SizingState, entry: Callable[..., Text]
    ) -> None:
        self.workspace, self.state, self.entry = workspace, state, entry

    def entries(self) -> list[Entry]:
        return [self.state.target, self.state.largest, *self.state.costs]

    def commands(self) -> list[Command]:
        offers = self._offers()
        return [
            Command(key, label * (key in offers), f"Use the {what}", partial(self._use, key))
            for key, label, what in (
                ("b", "use batch", "smallest batch size that meets the target"),
                ("g", "use order", "largest order size that meets the target"),
                ("enter", "use cheapest", "cheapest batch size"),
            )
        ]

    def rows(self) -> Iterable[Row] | None:
        job = self._cheapest()
        return cost_rows(job.value) if job and job.value else None

    def draw(self, width: int, height: int) -> Lines:
        def advised(key: str, text: str, style: str = "") -> Lines:
            first, *rest = wrapped(text, width - 3, style)
            lines = [line((key.center(3), KEY), first), *(line("   ", each) for each in rest)]
            return [clickable(each, key) for each in lines] if key else lines

        state, answer = self.state, self.workspace.answer
        sizes, cheapest, offers = self._sizes(), self._cheapest(), self._offers()
        unit = Words.of(self.workspace.scenario).own_unit
        lines = flowed([self.entry(state.target), self.entry(state.largest, unit)], width, "    ")
        if not sizes:
            now = f" Now {percent(answer.share)} comes back." if answer else ""
            lines += advised(
                "", f"Type a target in percent, to see which sizes meet it.{now}", MUTED
            )
        elif sizes.value:
            lines += advised("b" * ("b" in offers), draw.batch_advice(sizes.value))
            lines += advised("g" * ("g" in offers), draw.order_advice(sizes.value))
        else:
            lines += waiting(sizes, width)
        lines += [line()] * (height > 20 or not cheapest)
        lines += flowed(map(self.entry, state.costs), width, "    ")
        if not cheapest:
            return lines + advised(
                "", "Give all three costs, to see which batch size is the cheapest.", MUTED
            )
        if not cheapest.value:
            return lines + waiting(cheapest, width)
        lines += advised(
            "", f"{draw.cost_advice(cheapest.value)} {draw.eoq_advice(cheapest.value)}"
        )
        return lines + draw.cost_plot(
            cheapest.value, self.workspace.look, width, height - len(lines)
        )

    def _sizes(self) -> Job[TargetAdvice] | None:
        question = self.workspace.scenario, self.state.target.value, self.state.largest.value
        if question[1] is None:
            return None
        return self.state.sizes.ask(
            self.workspace.jobs, question, lambda: [advise_target(*question)]
        )

    def _cheapest(self) -> Job[CostAdvice] | None:
        prices = [entry.value for entry in self.state.costs]
        if None in prices:
            return None
        question = self.workspace.scenario, Costs(*prices), self.state.largest.value
        return self.state.cheapest.ask(
            self.workspace.jobs, question, lambda: [advise_cost(*question)]
        )

    def _offers(self) -> dict[str, tuple[str, Size]]:
        """By key, the value that it would set."""
        sizes, cheapest = self._sizes(), self._cheapest()
        offers: dict[str, tuple[str, Size | None]] = {}
        if sizes and sizes.value:
            offers["b"] = "batch_size", sizes.value.min_batch_size
            if not self.workspace.scenario.history:
                offers["g"] = "order_size", sizes.value.max_order_size
        if cheapest and cheapest.value:
            offers["enter"] = "batch_size", cheapest.value.best.batch_size
        return {key: (name, offer) for key, (name, offer) in offers.items() if offer}

    def _use(self, key: str) -> None:
        workspace = self.workspace
        if offer := self._offers().get(key):
            name, offered = offer
            entry = workspace.what_if.entries[name]
            workspace.notice = f"{entry.label} is now {size(offered)}; it was {size(entry.value)}."
            workspace.what_if.resize(**{name: offered})
        elif key != "enter":
            workspace.notice = "There is no such size to use."
