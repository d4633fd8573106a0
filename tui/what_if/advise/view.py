"""The Advise view: one answer, and the remedies behind it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from core.simulation.limits import DEFAULT_SEED
from core.studies.remedies import Remedies
from core.studies.risk import TradeOff, trade_off
from tui.drawing.csv_rows import Row
from tui.drawing.targets import RemedyTarget, Target
from tui.drawing.text import Lines, clipped, line, rule
from tui.session.command import Command
from tui.session.jobs import Job, Slot
from tui.session.workspace import Workspace
from tui.what_if.advise.costs import CostsDialog
from tui.what_if.advise.picture import advice_picture, sizes_picture
from tui.what_if.rows import cost_rows, remedy_rows
from tui.widgets.view import View, waiting

_MOVES = {"up": -1, "down": 1, "home": -9, "pageup": -9, "end": 9, "pagedown": 9}
_ROWS_FOR_SIZES = 10
_SIZES_TITLE = "What would other batch sizes do?"


@dataclass
class AdviseState:
    """`chosen` is a remedy's name. Until the user moves, the best one is marked."""

    chosen: str = ""
    shows_sizes: bool = False
    sizes: Slot[TradeOff] = field(default_factory=Slot)


@dataclass
class _Shown:
    """What one frame holds. `found` is the job's result at its start, as the job runs on."""

    remedies: Job[Remedies]
    found: Remedies | None
    advice: Lines = field(default_factory=list)
    sizes: Job[TradeOff] | None = None


class AdviseView(View[AdviseState]):
    KEY, NAME, PURPOSE = "a", "Advise", "what would lower the recall, and at what price"
    _shown: _Shown

    def __init__(self, workspace: Workspace, play: Callable[[str], None]) -> None:
        super().__init__(workspace)
        self._play = play

    def fresh_state(self) -> AdviseState:
        return AdviseState()

    @property
    def arrows(self) -> str:
        return "" if self.state.shows_sizes else "remedy"

    def commands(self) -> list[Command]:
        other = "remedies" if self.state.shows_sizes else "batch sizes"
        commands = [
            Command("$", "your costs", "Give your costs, or a target", self._ask_costs),
            Command("v", other, "Next picture: the remedies, or other batch sizes", self._turn),
        ]
        if self.state.shows_sizes:
            return [*commands, Command("escape", "", "Go back to the remedies", self._turn)]
        return [
            Command("space", "play it", "Play the marked remedy in the FIFO picture", self._show),
            Command("enter", "", "Play the marked remedy, as Space does", self._show),
            *commands,
        ]

    def heading(self) -> str:
        scenario = self.workspace.scenario
        title = _SIZES_TITLE if self.state.shows_sizes else "What would lower the recall?"
        if scenario.further_inputs or scenario.stages:
            return f"{title} Batch sizes are {clipped(scenario.inputs[0].name, 14)}'s"
        return title

    def rows(self) -> Iterable[Row] | None:
        found = self.workspace.remedies().value
        if found and found.cheapest and self.state.shows_sizes:
            return cost_rows(found.cheapest)
        return remedy_rows(found) if found and found.progress == 1 else None

    def prepare(self, width: int, height: int) -> None:
        job = self.workspace.remedies()
        found = job.value
        self._shown = shown = _Shown(job, found)
        if not found:
            return
        if self.state.shows_sizes:
            shown.sizes = self._ask_sizes()
            return
        # Other sizes are worked out only if the advice leaves room, so that is laid out first.
        shown.advice = advice_picture(found, self._marked(found), width, height)
        if height - len(shown.advice) >= _ROWS_FOR_SIZES and not job.running:
            shown.sizes = self._ask_sizes()

    def _ask_sizes(self) -> Job[TradeOff]:
        scenario = self.workspace.scenario
        return self.state.sizes.ask(
            self.workspace.jobs, scenario, lambda: trade_off(scenario, None, DEFAULT_SEED)
        )

    def draw(self, width: int, height: int) -> Lines:
        shown = self._shown
        if not shown.found:
            return waiting(shown.remedies, width)
        if not shown.sizes:
            return shown.advice
        top = [*shown.advice, line(), rule(_SIZES_TITLE, width)] if shown.advice else []
        sizes, look = shown.sizes.value, self.workspace.look
        if not sizes:
            return top + waiting(shown.sizes, width)
        return top + sizes_picture(sizes, shown.found, look, width, height - len(top))

    def hide(self) -> None:
        self.state.sizes.drop_unfinished()
        super().hide()

    def _turn(self) -> None:
        self.state.shows_sizes = not self.state.shows_sizes

    def takes_arrow(self, key: str) -> bool:
        """Up from the first remedy goes on into the fields above it."""
        found = self.workspace.remedies().value
        if key == "up" and found and self._marked(found) == found.ranked[0].remedy:
            return False
        return super().takes_arrow(key)

    def move(self, key: str) -> None:
        marked = self.workspace.marked
        if key in ("left", "right") and marked:
            marked.step(1 if key == "right" else -1)
        elif key in _MOVES and (found := self.workspace.remedies().value):
            names = [row.remedy for row in found.ranked]
            index = names.index(self._marked(found)) + _MOVES[key]
            self.state.chosen = names[max(0, min(index, len(names) - 1))]

    def click(self, target: Target | None, x: int, y: int) -> None:
        if isinstance(target, RemedyTarget):
            self.state.chosen = target.name
            self._show()

    def _marked(self, found: Remedies) -> str:
        if any(row.remedy == self.state.chosen for row in found.ranked):
            return self.state.chosen
        return (found.worth_trying or found.ranked)[0].remedy

    def _show(self) -> None:
        if found := self.workspace.remedies().value:
            self._play(self._marked(found))

    def _ask_costs(self) -> None:
        CostsDialog(self.workspace).open()
