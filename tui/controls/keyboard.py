"""Where each key goes. Keys are handled one after another, so typing ahead is safe."""

from functools import partial

from core.errors import InputError
from tui.controls.view_area import ViewArea
from tui.session.command import Command, command_for
from tui.session.entry import Entry
from tui.what_if.parameters.form import FormPanel
from tui.what_if.parameters.line import ask_for_recipe
from tui.what_if.parameters.pasting import share_out

_BEGIN_A_VALUE = "0123456789.,"
_EDITS = ("backspace", "delete", "ctrl+u", "ctrl+w", "ctrl+a", "ctrl+e", "ctrl+h", "ctrl+k")
_ARROWS = ("up", "down", "left", "right")
_JUMPS = ("pageup", "pagedown", "home", "end")
FIELD_KEYS = (
    ("0-9", "Type into the marked field, with your unit if you like: 350 kg"),
    ("Enter", "Go to the next field; so do Tab, ↑ and ↓"),
    ("← →", "Step the marked value"),
    ("paste", "A row of a spreadsheet fills the four fields"),
)
LESSON_FIELD_KEYS = (
    ("0-9", "Type a guess or a size into the marked field, and then press Enter"),
    ("Tab", "Go to the next field; so do ↑ and ↓"),
)


class Keyboard:
    """The main screen's keys: the marked field first, then the view, then `anywhere`."""

    def __init__(self, area: ViewArea, form: FormPanel, anywhere: list[Command]) -> None:
        self._area, self._form, self._anywhere = area, form, anywhere
        self._workspace = area.workspace

    def press(self, key: str) -> None:
        if not (self._edit(key) or self._navigate(key) or self._begin_search(key)):
            self.command(key)
        self.keep_marker_in_sight()

    def paste(self, text: str) -> None:
        workspace, fields = self._workspace, self._form.markable()
        if not (marked := workspace.marked):
            self._area.trace.search(text.strip())
            return
        try:
            pairs = share_out(text, fields if marked in fields else [marked], marked)
        except InputError as error:
            workspace.notice = str(error)
            return
        for entry, value in pairs:
            entry.overwrite(value)
            entry.settle()
        workspace.what_if.update()

    def keep_marker_in_sight(self) -> None:
        """Mark a field of the current view. Trace has its own marker; other views share one."""
        rows = self._rows()
        chosen = self._area.markers.get(self._is_in_trace)
        wanted = chosen if chosen in rows else rows[0]
        if self._workspace.marked is not wanted:
            self.settle()
            self._workspace.marked = wanted
        self._workspace.what_if.update()

    def mark(self, label: str) -> None:
        for row in self._rows():
            if row and row.label == label:
                self._mark(row)

    def settle(self) -> None:
        if self._workspace.marked:
            self._workspace.marked.settle()
            self._workspace.what_if.update()

    def command(self, key: str) -> None:
        command = command_for(key, [*self._area.current.commands(), *self._anywhere])
        if command or len(key) == 1:
            self.settle()
        if command:
            command.run()
        elif len(key) == 1:
            self._workspace.notice = f"'{key}' does nothing here. ? lists the keys."

    @property
    def _is_in_trace(self) -> bool:
        return self._area.current is self._area.trace

    def _rows(self) -> list[Entry | None]:
        """In Trace no field is marked at first, so that digits can begin a code."""
        first = [None] if self._is_in_trace else self._form.markable()
        return [*first, *self._area.current.entries()]

    def _mark(self, row: Entry | None) -> None:
        self.settle()
        self._workspace.marked = self._area.markers[self._is_in_trace] = row

    def _edit(self, key: str) -> bool:
        marked, what_if = self._workspace.marked, self._workspace.what_if
        if key == "escape":
            entries = [*what_if.entries.values(), *self._area.current.entries()]
            undone = [entry for entry in entries if entry.typing or what_if.problem_of(entry)]
            for entry in undone:
                entry.revert()
            what_if.revert()
            return bool(undone)
        if not marked:
            return False
        if key == "enter" and (
            marked.typing or not command_for(key, self._area.current.commands())
        ):
            self.settle()
            if not what_if.problem_of(marked) or self._lacks_recipe:
                self._navigate("tab")
            return True
        if len(key) == 1:
            # No value contains a sign such as > or :, so those keys are commands even in typing.
            is_command = not key.isalpha() and command_for(key, self._anywhere)
            is_typed = key in _BEGIN_A_VALUE or (marked.typing and not is_command)
            return is_typed and marked.edit(key)
        edits = list(_EDITS)
        if marked.typing:
            edits += ["space", "home", "end", "ctrl+left", "ctrl+right"]
            # At the end of a bare number, these step the value instead.
            if marked.is_in_words or marked.editor.cursor < len(marked.text):
                edits += ["left", "right"]
        return key in edits and marked.edit(key)

    @property
    def _lacks_recipe(self) -> bool:
        what_if = self._workspace.what_if
        return self._workspace.marked is what_if.entries["batch_size"] and what_if.lacks_recipe

    def _navigate(self, key: str) -> bool:
        marked, rows, view = self._workspace.marked, self._rows(), self._area.current
        if key in _JUMPS or (key in _ARROWS and view.takes_arrow(key)):
            self.settle()
            view.move(key)
        elif key in ("down", "tab") and self._lacks_recipe:
            self.settle()
            ask_for_recipe(self._workspace, partial(self._navigate, key))
        elif key in ("up", "down", "tab", "shift+tab"):
            step = 1 if key in ("down", "tab") else -1
            self._mark(rows[(rows.index(marked) + step) % len(rows)])
        elif key in ("left", "right") and marked:
            marked.step(1 if key == "right" else -1)
        else:
            return False
        return True

    def _begin_search(self, key: str) -> bool:
        """In Trace, a digit or a capital is the start of a code."""
        begins = len(key) == 1 and (key.isdigit() or key.isupper()) and not self._workspace.marked
        if begins:
            self._area.trace.search(key)
        return begins
