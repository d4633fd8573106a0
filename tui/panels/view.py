"""What the views have in common."""

from collections.abc import Iterable
from typing import Any, ClassVar, Generic, TypeVar

from rich.text import Text
from textual.geometry import Size

from tui.panels.canvas import Canvas
from tui.render.look import BAD, KEY, MUTED
from tui.render.rows import Row
from tui.render.text import Lines, harmless, line, wrapped
from tui.state.command import Command
from tui.state.entry import Entry
from tui.state.task import Job
from tui.state.workspace import Workspace

State = TypeVar("State")


def entry_value(entry: Entry, marked: bool, wrong: bool, most: int) -> Text:
    """The text as typed. A long one shows its end, where the typing is."""
    text = harmless(entry.text) + "_" * (marked and entry.typing)
    if text.isdecimal() and not entry.typing and not wrong and len(f"{int(text):,}") <= most:
        text = f"{int(text):,}"
    text = text if len(text) <= most else "…" + text[1 - most :]
    style = f"{BAD if wrong else 'bold'} {'reverse' if marked else ''}".strip()
    return line((text or "-", style))


def waiting(job: Job[Any], width: int) -> Lines:
    """What to show in place of a result that is not there."""
    return wrapped(str(job.error), width, BAD) if job.error else [line(("Working...", MUTED))]


class View(Canvas, Generic[State]):
    """All that the user has set or run in a view is in `state`, which the demo swaps out."""

    LEAST_SIZE = Size(48, 12)
    KEY: ClassVar[str]
    NAME: ClassVar[str]
    PURPOSE: ClassVar[str]
    ARROWS: ClassVar[str] = ""
    """What the arrow keys do here, if they do not move between and step the fields."""
    ENTER_ALSO_RUNS: ClassVar[bool] = False
    """Whether the Enter that ends typing also counts as the view's Enter."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.add_class("view")
        self.state = self.fresh_state()

    def fresh_state(self) -> State:
        raise NotImplementedError

    def commands(self) -> list[Command]:
        return []

    def entries(self) -> list[Entry]:
        return []

    def move(self, key: str) -> None:
        """An arrow or paging key, in a view that has ARROWS."""

    def rows(self) -> Iterable[Row] | None:
        """What an export holds, or None while there is no result."""
        raise NotImplementedError

    def sentence(self) -> str | None:
        """Words to stand in place of those on the scenario."""
        return None

    def report(self) -> Lines:
        return self.lines

    def entry(self, entry: Entry) -> Text:
        marked = self.workspace.marked is entry
        value = entry_value(entry, marked, bool(entry.error), 11)
        return line(
            ("▸" if marked else " ", KEY), ("!" * bool(entry.error), BAD), entry.label, " ", value
        )
