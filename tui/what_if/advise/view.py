"""The Advise view: one answer, and the remedies behind it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

from core.model.checks import LONGEST_NAME
from core.model.scenario import Scenario
from core.simulation.limits import DEFAULT_SEED
from core.studies.goals import PER_BATCH
from core.studies.remedies import Remedies, Remedy
from core.studies.risk import TradeOff, trade_off
from tui.drawing.csv_rows import Row
from tui.drawing.targets import RowTarget, Target
from tui.drawing.text import Lines, clipped, line, rule
from tui.drawing.words import capitalised
from tui.session.command import Command
from tui.session.jobs import Job, Slot
from tui.session.workspace import Workspace
from tui.what_if.advise.costs import CostsDialog
from tui.what_if.advise.picture import advice_picture, costs_picture, sizes_picture
from tui.what_if.advise.remedies import remedy_name
from tui.what_if.advise.table import legend
from tui.what_if.rows import cost_rows, remedy_rows, size_rows
from tui.what_if.simulate.risk import by_size
from tui.widgets.view import View, waiting

_MOVES = {"up": -1, "down": 1, "home": -999, "pageup": -6, "end": 999, "pagedown": 6}
_ROWS_FOR_SIZES = 12
_TITLES = {
    "remedies": "What would lower the recall?",
    "batch sizes": "What would other batch sizes do?",
    "cost curve": "What does each batch size cost?",
}


@dataclass
class AdviseState:
    """`chosen` is the marked remedy's key. While it is None, the best remedy is marked."""

    chosen: tuple[str, str] | None = None
    picture: str = "remedies"
    sizes: Slot[TradeOff] = field(default_factory=Slot)


class AdviseView(View[AdviseState]):
    KEY, NAME, PURPOSE = "a", "Advise", "what would lower the recall, and at what price"
    _remedies: Remedies | None = None
    """The job's result at the start of this frame, since the job runs on during drawing."""
    _sizes: Job[TradeOff] | None = None

    def __init__(
        self,
        workspace: Workspace,
        play: Callable[[tuple[str, str]], None],
        keep: Callable[[Scenario, str], None],
    ) -> None:
        super().__init__(workspace)
        self._play, self._keep = play, keep
        self._advice: Lines = []

    def fresh_state(self) -> AdviseState:
        return AdviseState()

    @property
    def arrows(self) -> str:
        return "remedy" if self.state.picture == "remedies" else ""

    def commands(self) -> list[Command]:
        commands = [
            Command("$", "costs", "Give your costs and limits", CostsDialog(self.workspace).open),
            Command("v", self._next_picture, "Next picture: remedies, sizes, costs", self._turn),
        ]
        if not self.arrows:
            return [*commands, Command("escape", "", "Go back to the remedies", self._back)]
        play = self._with_marked(lambda row: self._play(row.key))
        per_batch = partial(self.workspace.goals.by_name[PER_BATCH.name].set, True)
        return [
            Command("enter", "apply", "Make the marked change", self._with_marked(self._apply)),
            Command("k", "", "Keep the marked change as an option", self._with_marked(self._kept)),
            *commands,
            Command("space", "play", "Play the marked change in the FIFO picture", play),
            Command("h", "", "Say that a larger batch is no more likely to be bad", per_batch),
            Command("g", "", "Say that the chance of a bad batch grows with its size", self._grows),
        ]

    def heading(self) -> str:
        scenario, title = self.workspace.scenario, _TITLES[self.state.picture]
        if scenario.parts[1:] and not self.arrows:
            return f"{title} For {clipped(scenario.main.name, 14)}"
        if self._remedies and self.arrows:
            return f"{title} {legend(self._remedies)}".strip()
        return title

    def rows(self) -> Iterable[Row] | None:
        if self.state.picture == "batch sizes":
            sizes = self._other_sizes().value
            return size_rows(by_size(sizes)) if sizes and sizes.progress == 1 else None
        found = self.workspace.remedies().value
        if found and found.cheapest and not self.arrows:
            return cost_rows(found.cheapest)
        return remedy_rows(found) if found and found.progress == 1 else None

    def prepare(self, width: int, height: int) -> None:
        self._remedies, self._advice, self._sizes = None, [], None
        if self.state.picture == "batch sizes":
            self._sizes = self._other_sizes()
            return
        job = self.workspace.remedies()
        found = self._remedies = job.value
        if not found:
            self._advice = waiting(job, width)
        elif self.arrows:
            self._advice = advice_picture(found, self._marked(found), width, height)
            if height - len(self._advice) >= _ROWS_FOR_SIZES and not job.running:
                self._sizes = self._other_sizes()

    def _other_sizes(self) -> Job[TradeOff]:
        scenario, jobs = self.workspace.scenario, self.workspace.jobs
        return self.state.sizes.ask(jobs, scenario, lambda: trade_off(scenario, None, DEFAULT_SEED))

    def draw(self, width: int, height: int) -> Lines:
        found, advice = self._remedies, self._advice
        if found and self.state.picture == "cost curve":
            return costs_picture(found, self.workspace.look, width, height)
        if not self._sizes:
            return advice
        top = [*advice, line(), rule(_TITLES["batch sizes"], width)] if advice else []
        if not (sizes := self._sizes.value):
            return top + waiting(self._sizes, width)
        return top + sizes_picture(sizes, self.workspace.goals.values, width, height - len(top))

    def hide(self) -> None:
        self.state.sizes.drop_unfinished()
        super().hide()

    def takes_arrow(self, key: str) -> bool:
        """Left and Right step the marked field. Up from the first remedy goes to the fields."""
        if key in ("left", "right") or not self.arrows:
            return False
        found = self.workspace.remedies().value
        return not (key == "up" and found and self._marked(found) is found.ranked[0])

    def move(self, key: str) -> None:
        if key in _MOVES and (found := self._found()):
            index = found.ranked.index(self._marked(found)) + _MOVES[key]
            self.state.chosen = found.ranked[max(0, min(index, len(found.ranked) - 1))].key

    def click(self, target: Target | None, x: int, y: int) -> None:
        if isinstance(target, RowTarget) and (found := self._found()):
            self.state.chosen = found.ranked[target.index].key

    def _found(self) -> Remedies | None:
        """A key that was typed ahead waits for the advice that it is about."""
        return self.workspace.remedies().first_value() if self.workspace.has_answer() else None

    def _marked(self, found: Remedies) -> Remedy:
        chosen = (row for row in found.ranked if row.key == self.state.chosen)
        return next(chosen, found.best or found["now"])

    def _with_marked(self, action: Callable[[Remedy], None]) -> Callable[[], None]:
        return lambda: action(self._marked(found)) if (found := self._found()) else None

    def _title_of(self, row: Remedy) -> str:
        return capitalised(remedy_name(self.workspace.scenario, row))

    def _apply(self, row: Remedy) -> None:
        if row.remedy != "now":
            self.workspace.notice = f"Applied: {self._title_of(row)}. u takes it back."
        what_if, self.state.chosen = self.workspace.what_if, None
        what_if.reset(row.plant, what_if.examples)

    def _kept(self, row: Remedy) -> None:
        self._keep(row.plant, self._title_of(row)[:LONGEST_NAME])

    def _grows(self) -> None:
        what_if, found = self.workspace.what_if, self._found()
        if found and found.if_by_amount:
            what_if.reset(found.if_by_amount, what_if.examples)
            self.workspace.notice = "Faults now come by amount. u takes that back."
        else:
            self.workspace.notice = "For faults by amount, type a chance such as once in 500 t."

    @property
    def _next_picture(self) -> str:
        if self.state.picture == "remedies":
            return "batch sizes"
        has_curve = self.state.picture == "batch sizes" and self.workspace.goals.values.costs
        return "cost curve" if has_curve else "remedies"

    def _turn(self) -> None:
        self.state.picture = self._next_picture

    def _back(self) -> None:
        self.state.picture = "remedies"
