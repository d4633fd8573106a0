"""The Advise view: one answer, and the remedies behind it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from core.studies.remedies import Remedies
from tui.dialogs.costs import CostsDialog
from tui.panels.view import View, waiting
from tui.render.advice_picture import advice_picture
from tui.render.rows import Row, remedy_rows
from tui.render.text import Lines
from tui.state.command import Command
from tui.state.workspace import Workspace

_MOVES = {"up": -1, "down": 1, "home": -9, "pageup": -9, "end": 9, "pagedown": 9}


@dataclass
class AdviseState:
    """`chosen` is a remedy's name. Until the user moves, the best one is marked."""

    chosen: str = ""


class AdviseView(View[AdviseState]):
    KEY, NAME, PURPOSE = "a", "Advise", "what would lower the recall, and at what price"

    def __init__(self, workspace: Workspace, play: Callable[[str], None]) -> None:
        super().__init__(workspace)
        self._play = play

    def fresh_state(self) -> AdviseState:
        return AdviseState()

    @property
    def arrows(self) -> str:
        return "remedy"

    def commands(self) -> list[Command]:
        return [
            Command("enter", "show it", "Play the marked remedy in the FIFO picture", self._show),
            Command("$", "your costs", "Give your costs, or a target", self._ask_costs),
        ]

    def heading(self) -> str:
        return "What would lower the recall?"

    def rows(self) -> Iterable[Row] | None:
        found = self.workspace.remedies().value
        return remedy_rows(found) if found and found.progress == 1 else None

    def draw(self, width: int, height: int) -> Lines:
        job = self.workspace.remedies()
        if not job.value:
            return waiting(job, width)
        return advice_picture(job.value, self._marked(job.value), width, height)

    def move(self, key: str) -> None:
        marked = self.workspace.marked
        if key in ("left", "right") and marked:
            marked.step(1 if key == "right" else -1)
        elif key in _MOVES and (found := self.workspace.remedies().value):
            names = [row.remedy for row in found.ranked]
            place = names.index(self._marked(found)) + _MOVES[key]
            self.state.chosen = names[max(0, min(place, len(names) - 1))]

    def click(self, target: str, x: int, y: int) -> None:
        if target.startswith("remedy:"):
            self.state.chosen = target.removeprefix("remedy:")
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
