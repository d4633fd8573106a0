"""The Advise view: one answer, and the remedies behind it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from core.simulation.limits import DEFAULT_SEED
from core.studies.remedies import Remedies
from core.studies.risk import TradeOff, trade_off
from tui.dialogs.costs import CostsDialog
from tui.panels.view import View, waiting
from tui.render.advice_picture import advice_picture, sizes_picture
from tui.render.rows import Row, cost_rows, remedy_rows
from tui.render.targets import RemedyTarget, Target
from tui.render.text import Lines, clipped, line, rule
from tui.state.command import Command
from tui.state.task import Slot
from tui.state.workspace import Workspace

_MOVES = {"up": -1, "down": 1, "home": -9, "pageup": -9, "end": 9, "pagedown": 9}
_ROWS_FOR_SIZES = 10
_SIZES_TITLE = "What would other batch sizes do?"


@dataclass
class AdviseState:
    """`chosen` is a remedy's name. Until the user moves, the best one is marked."""

    chosen: str = ""
    shows_sizes: bool = False
    sizes: Slot[TradeOff] = field(default_factory=Slot)


class AdviseView(View[AdviseState]):
    KEY, NAME, PURPOSE = "a", "Advise", "what would lower the recall, and at what price"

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
        name = clipped(scenario.inputs[0].name, 14)
        return f"{title} Changes to {name}" if scenario.further_inputs else title

    def rows(self) -> Iterable[Row] | None:
        found = self.workspace.remedies().value
        if found and found.cheapest and self.state.shows_sizes:
            return cost_rows(found.cheapest)
        return remedy_rows(found) if found and found.progress == 1 else None

    def draw(self, width: int, height: int) -> Lines:
        job = self.workspace.remedies()
        if not job.value:
            return waiting(job, width)
        if self.state.shows_sizes:
            return self._sizes(job.value, width, height)
        lines = advice_picture(job.value, self._marked(job.value), width, height)
        if height - len(lines) < _ROWS_FOR_SIZES or job.running:
            return lines
        lines += [line(), rule(_SIZES_TITLE, width)]
        return lines + self._sizes(job.value, width, height - len(lines))

    def _sizes(self, found: Remedies, width: int, height: int) -> Lines:
        scenario = self.workspace.scenario
        job = self.state.sizes.ask(
            self.workspace.jobs, scenario, lambda: trade_off(scenario, None, DEFAULT_SEED)
        )
        if not job.value:
            return waiting(job, width)
        return sizes_picture(job.value, found, self.workspace.look, width, height)

    def hide(self) -> None:
        self.state.sizes.drop_unfinished()
        super().hide()

    def _turn(self) -> None:
        self.state.shows_sizes = not self.state.shows_sizes

    def move(self, key: str) -> None:
        marked = self.workspace.marked
        if key in ("left", "right") and marked:
            marked.step(1 if key == "right" else -1)
        elif key in _MOVES and (found := self.workspace.remedies().value):
            names = [row.remedy for row in found.ranked]
            place = names.index(self._marked(found)) + _MOVES[key]
            self.state.chosen = names[max(0, min(place, len(names) - 1))]

    def click(self, target: Target | None, x: int, y: int) -> None:
        if isinstance(target, RemedyTarget):
            self.state.chosen = target.remedy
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
