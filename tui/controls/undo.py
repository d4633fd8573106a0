"""Undo and redo. The work is recorded between keys, whenever it has changed."""

from copy import copy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from core.model.fields import MEASURED_FIELDS, field_values
from core.model.scenario import Scenario
from core.studies.comparison import Option
from tui.controls.saved_work import SavedWork, WorkFile
from tui.controls.view_area import ViewArea
from tui.drawing.numbers import chance, size
from tui.drawing.words import and_joined
from tui.session.figures import LABELS
from tui.trace.view import TraceState
from tui.what_if.fifo.filling import Filling
from tui.widgets.view import View

if TYPE_CHECKING:
    from tui.trace.marks import Marks

_MOST_STEPS = 200
_MOST_TRACES = 3  # each may hold hundreds of megabytes


@dataclass(frozen=True)
class _Moment:
    scenario: Scenario
    examples: list[str]
    options: tuple[Option, ...]
    settings: tuple[Any, ...]
    filling: Filling
    trace: TraceState
    view: View[Any]
    file: WorkFile | None

    @property
    def marks(self) -> "Marks | None":
        return self.trace.browser.marks if self.trace.browser else None

    @property
    def work(self) -> tuple[object, ...]:
        """The values that make an undo step when they change. Switching views makes none."""
        marked = self.filling.bad, self.marks
        return self.scenario, self.options, self.settings, marked, self.trace.unread


class Undo:
    def __init__(self, area: ViewArea, saved_work: SavedWork) -> None:
        self._area, self._workspace, self._saved_work = area, area.workspace, saved_work
        self._past: list[_Moment] = []
        self._undone: list[_Moment] = []
        self._now: _Moment | None = None

    @property
    def is_possible(self) -> bool:
        return bool(self._past)

    def notice(self) -> None:
        """Call between keys. A value that is being typed, or a dialog, makes one step when done."""
        workspace = self._workspace
        is_typing = workspace.marked and workspace.marked.typing
        if is_typing or workspace.dialogs or workspace.narrator or workspace.what_if.is_stale:
            return
        moment = self._moment()
        if self._now and moment.work != self._now.work:
            self._past.append(self._now)
            self._undone.clear()
            self._forget_the_oldest()
        self._now = moment

    def undo(self) -> None:
        if self._workspace.what_if.is_stale:
            self._workspace.what_if.revert()
        else:
            self._travel(self._past, self._undone, "Undone", "There is nothing to undo.")

    def redo(self) -> None:
        self._travel(self._undone, self._past, "Done again", "There is nothing to do again.")

    def _travel(self, ahead: list[_Moment], behind: list[_Moment], done: str, none: str) -> None:
        self.notice()
        if not ahead:
            self._workspace.notice = none
            return
        behind.append(self._moment())
        self._now = ahead.pop()
        self._restore(self._now)
        self._workspace.notice = f"{done}: {_described(behind[-1], self._now)}."

    def _moment(self) -> _Moment:
        area = self._area
        return _Moment(
            self._workspace.what_if.scenario,
            self._workspace.what_if.examples,
            self._workspace.options,
            tuple(entry.value for entry in self._saved_work.settings()),
            replace(area.fifo.state),
            _copied(area.trace.state),
            area.current,
            self._saved_work.file,
        )

    def _restore(self, moment: _Moment) -> None:
        area, workspace = self._area, self._workspace
        workspace.what_if.reset(moment.scenario, moment.examples)
        workspace.options = moment.options
        for entry, value in zip(self._saved_work.settings(), moment.settings, strict=True):
            entry.set(value)
        area.fifo.pause()
        area.fifo.state, area.trace.state = replace(moment.filling), _copied(moment.trace)
        area.current = moment.view
        then, now = moment.file, self._saved_work.file
        if not (then and now and then.path == now.path):  # same file: keep its last save
            self._saved_work.file = then

    def _forget_the_oldest(self) -> None:
        del self._past[:-_MOST_STEPS]
        while len({each.marks.trace for each in self._past if each.marks}) >= _MOST_TRACES:
            del self._past[0]


def _copied(state: TraceState) -> TraceState:
    return replace(state, browser=copy(state.browser))


def _described(left: _Moment, reached: _Moment) -> str:
    before, after = field_values(left.scenario), field_values(reached.scenario)
    parts = [
        f"{label.lower()} is {_spelled(name, after[name], reached.scenario)} again"
        for name, label in LABELS.items()
        if before[name] != after[name]
    ]
    if parts[1:] or (not parts and left.scenario != reached.scenario):
        parts = ["the values are as they were"]
    if (left.filling.bad, left.marks) != (reached.filling.bad, reached.marks):
        traces = [each.marks.trace if each.marks else None for each in (left, reached)]
        parts.append(f"the {'marks' if traces[0] is traces[1] else 'files'} are as they were")
    if left.options != reached.options:
        parts.append("the options are as they were")
    return and_joined(parts) or "the settings are as they were"


def _spelled(name: str, value: Any, plant: Scenario) -> str:
    if name == "probability":
        return chance(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None:
        return "empty"
    unit = plant.unit_of(plant.main) if name.endswith(("batch_size", "batch")) else plant.own_unit
    return f"{size(value)} {unit}".strip() if name in MEASURED_FIELDS else size(value)
