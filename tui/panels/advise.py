"""The Advise view. It opens on the remedies, which need no input."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field

from core.studies.remedies import Remedies
from tui.panels.sizing import Sizing, SizingState
from tui.panels.view import View, waiting
from tui.render.remedies import remedies_picture
from tui.render.rows import Row
from tui.render.text import Lines
from tui.state.command import Command
from tui.state.entry import Entry
from tui.state.workspace import Workspace

_MOVES = {"up": -1, "down": 1, "home": -9, "pageup": -9, "end": 9, "pagedown": 9}


@dataclass
class AdviseState:
    """`chosen` is a remedy's name. Until the user moves, the one to try is marked."""

    shows_sizes: bool = False
    chosen: str = ""
    sizing: SizingState = field(default_factory=SizingState)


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

    @property
    def asks(self) -> bool:
        return self.state.shows_sizes

    @property
    def _sizing(self) -> Sizing:
        return Sizing(self.workspace, self.state.sizing, self.entry)

    def entries(self) -> list[Entry]:
        return self.settings() * self.state.shows_sizes

    def settings(self) -> list[Entry]:
        return self._sizing.entries()

    def commands(self) -> list[Command]:
        other = "remedies" if self.state.shows_sizes else "target and costs"
        turn = Command(
            "v", other, "Switch between remedies, and sizes by target or cost", self._turn
        )
        if self.state.shows_sizes:
            return [*self._sizing.commands(), turn]
        return [
            Command("enter", "show it", "Play the marked remedy in the FIFO picture", self._show),
            turn,
        ]

    def heading(self) -> str:
        return (
            "Which size should I choose?"
            if self.state.shows_sizes
            else "What would lower the recall?"
        )

    def rows(self) -> Iterable[Row] | None:
        if self.state.shows_sizes:
            return self._sizing.rows()
        found = self.workspace.remedies().value
        return map(asdict, found.rows) if found else None

    def draw(self, width: int, height: int) -> Lines:
        if self.state.shows_sizes:
            return self._sizing.draw(width, height)
        job = self.workspace.remedies()
        return (
            remedies_picture(job.value, width, self._marked(job.value))
            if job.value
            else waiting(job, width)
        )

    def move(self, key: str) -> None:
        marked = self.workspace.marked
        if key in ("left", "right") and marked:
            marked.step(1 if key == "right" else -1)
        elif key in _MOVES and (found := self.workspace.remedies().value):
            names = [row.remedy for row in found.rows]
            place = names.index(self._marked(found)) + _MOVES[key]
            self.state.chosen = names[max(0, min(place, len(names) - 1))]

    def click(self, target: str, x: int, y: int) -> None:
        if target.startswith("remedy:"):
            self.state.chosen = target.removeprefix("remedy:")
            self._show()

    def _marked(self, found: Remedies) -> str:
        if any(row.remedy == self.state.chosen for row in found.rows):
            return self.state.chosen
        return (found.to_try or found.rows[0]).remedy

    def _show(self) -> None:
        if found := self.workspace.remedies().value:
            self._play(self._marked(found))

    def _turn(self) -> None:
        self.state.shows_sizes ^= True
