"""The Compare view: the options that were kept, and the plant on screen."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from core.model.scenario import Scenario
from core.studies.comparison import Comparison, Option, checked_names
from core.studies.goals import PRICE
from tui.drawing.csv_rows import Row
from tui.drawing.targets import RowTarget, Target
from tui.drawing.text import Lines
from tui.session.command import Command
from tui.session.jobs import Job
from tui.session.workspace import Workspace
from tui.what_if.advise.costs import CostsDialog
from tui.what_if.compare.keeping import KeepDialog
from tui.what_if.compare.picture import comparison_picture
from tui.what_if.rows import option_rows
from tui.widgets.prompts import Prompt
from tui.widgets.view import View, waiting


@dataclass
class CompareState:
    """`editing` names the option that e loaded into the fields, which k then offers to replace."""

    marked: int = 0
    editing: str = ""
    shows_costs: bool = False


class CompareView(View[CompareState]):
    KEY, NAME, PURPOSE = "m", "Compare", "the options that you kept, side by side"
    _job: Job[Comparison] | None = None

    def __init__(self, workspace: Workspace, show: Callable[[str], None]) -> None:
        super().__init__(workspace)
        self._show = show

    def fresh_state(self) -> CompareState:
        return CompareState()

    def heading(self) -> str:
        return "Which option is best?"

    def commands(self) -> list[Command]:
        costs = Command(
            "$", "costs", "Give your costs and limits", CostsDialog(self.workspace).open
        )
        if not self.workspace.options:
            return [costs]
        commands = [
            costs,
            Command("n", "option", "Mark the next option", partial(self._move, 1), pair="p"),
            Command("p", "", "Mark the option before", partial(self._move, -1)),
            Command("e", "edit", "Bring the marked option back into the fields", self._edit),
            Command("r", "rename", "Rename the marked option", self._rename),
            Command("ctrl+d", "drop", "Drop the marked option", self._drop),
        ]
        found = self._job.value if self._job else None
        if found and found.outcomes[0].cost is not None:
            word = "recalls" if self.state.shows_costs else "cost parts"
            commands.insert(
                1, Command("v", word, "Next picture: recalls, or cost parts", self._turn)
            )
        return commands

    def rows(self) -> Iterable[Row] | None:
        found = self.workspace.comparison().value if self.workspace.options else None
        return option_rows(found) if found and found.progress == 1 else None

    def prepare(self, width: int, height: int) -> None:
        self._job = self.workspace.comparison()

    def draw(self, width: int, height: int) -> Lines:
        assert self._job
        if not (found := self._job.value):
            return waiting(self._job, width)
        return comparison_picture(found, self._index, self.state.shows_costs, width, height)

    def click(self, target: Target | None, x: int, y: int) -> None:
        if isinstance(target, RowTarget):
            self.state.marked = target.index

    def keep(self, plant: Scenario | None = None, name: str = "") -> None:
        """Ask for a name, and keep `plant` as an option. The default is the plant on screen."""
        workspace = self.workspace
        if not workspace.has_answer():
            return
        taken = {each.name for each in workspace.options}
        unused = next(each for each in map("Option {}".format, count(1)) if each not in taken)
        editing = self.state.editing if self.state.editing in taken and not plant else ""

        def kept() -> None:
            self.state.editing = ""
            self._show(self.KEY)

        KeepDialog(workspace, plant or workspace.scenario, name or editing or unused, kept).open()

    @property
    def _index(self) -> int:
        return min(self.state.marked, len(self.workspace.options) - 1)

    @property
    def _marked(self) -> Option:
        return self.workspace.options[self._index]

    def _move(self, direction: int) -> None:
        self.state.marked = (self._index + direction) % len(self.workspace.options)

    def _turn(self) -> None:
        self.state.shows_costs = not self.state.shows_costs

    def _edit(self) -> None:
        workspace, option = self.workspace, self._marked
        workspace.what_if.reset(option.plant)
        workspace.goals.by_name[PRICE.name].set(option.own.price)
        self.state.editing = option.name
        workspace.notice = (
            f"{option.name} is in the fields. Change it, then k keeps it and asks for its price."
        )

    def _rename(self) -> None:
        def accept(text: str) -> None:
            options = list(self.workspace.options)
            options[self._index] = replace(self._marked, name=text.strip())
            checked_names([each.name for each in options])
            self.workspace.options = tuple(options)

        Prompt(self.workspace, "Rename the option", "New name:", self._marked.name, accept).open()

    def _drop(self) -> None:
        dropped = self._marked
        self.workspace.options = tuple(
            each for each in self.workspace.options if each is not dropped
        )
        self.workspace.notice = f"Dropped {dropped.name}. u brings it back."
