"""What the views have in common."""

from collections.abc import Iterable
from typing import Any, ClassVar, Generic, TypeVar

from rich.text import Text
from textual.geometry import Size

from tui.drawing.csv_rows import Row
from tui.drawing.look import BAD, MUTED
from tui.drawing.targets import EntryTarget, Target
from tui.drawing.text import Lines, clickable, line, wrapped
from tui.session.command import Command
from tui.session.entry import Entry
from tui.session.jobs import Job
from tui.session.workspace import Workspace
from tui.widgets.canvas import Canvas
from tui.widgets.field import entry_mark, entry_value

State = TypeVar("State")


def waiting(job: Job[Any], width: int) -> Lines:
    """What to show in place of a result that is not there."""
    if job.error:
        return wrapped(job.error.without_flags, width, BAD)
    return [line(("Working...", MUTED))]


class View(Canvas, Generic[State]):
    """All that the user has set or run in a view is in `state`."""

    LEAST_SIZE = Size(60, 8)
    KEY: ClassVar[str]
    NAME: ClassVar[str]
    PURPOSE: ClassVar[str]
    SHOWS_WHAT_IF: ClassVar[bool] = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.add_class("view")
        self.state = self.fresh_state()

    def content(self, width: int, height: int) -> Lines:
        """An invalid value blanks the view. A half-typed value greys the last valid picture."""
        refused = self.workspace.what_if.refused
        if not refused or not self.SHOWS_WHAT_IF:
            return super().content(width, height)
        if not refused.is_only_begun:
            return []
        return [line((each.plain, MUTED)) for each in super().content(width, height)]

    def fresh_state(self) -> State:
        raise NotImplementedError

    @property
    def arrows(self) -> str:
        """What the arrow keys move here, if they do not move between and step the fields."""
        return ""

    def title(self) -> str:
        is_refused = self.SHOWS_WHAT_IF and self.workspace.what_if.is_stale
        return self.NAME if is_refused else self.heading()

    def commands(self) -> list[Command]:
        return []

    def entries(self) -> list[Entry]:
        return []

    def settings(self) -> list[Entry]:
        """The entries that are saved with the work, in sight or not."""
        return self.entries()

    def takes_arrow(self, key: str) -> bool:
        """Whether the view handles this arrow key. If not, the key goes to the fields."""
        return bool(self.arrows)

    def move(self, key: str) -> None:
        """An arrow or paging key, in a view that has `arrows`."""

    def rows(self) -> Iterable[Row] | None:
        """What an export holds, or None while there is no result."""
        raise NotImplementedError

    def click(self, target: Target | None, x: int, y: int) -> None:
        """A click on text that the view made clickable or, with no target, on this cell."""

    def entry(self, entry: Entry, unit: str = "") -> Text:
        marked = self.workspace.marked is entry
        mark = entry_mark(marked, bool(entry.error))
        value = entry_value(entry, marked, bool(entry.error), 14, unit)
        return clickable(line(mark, entry.label, " ", value), EntryTarget(entry.label))
