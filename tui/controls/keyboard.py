"""Where each key goes. Keys are handled one after another, so typing ahead is safe."""

from collections.abc import Callable
from typing import Any

from tui.controls.stage import Stage
from tui.panels.form import FormPanel
from tui.panels.view import View
from tui.state.command import Command, command_for
from tui.state.entry import Button, Entry

_VALUE_CHARACTERS = "0123456789.,%-"
_ONLY_WITHIN_A_VALUE = "eE_'+"
_ARROWS = ("up", "down", "left", "right", "pageup", "pagedown", "home", "end")
FIELD_KEYS = (
    ("0-9", "Type into the marked field; letters are commands"),
    ("↑ ↓", "Move between fields (Tab does too, in every view)"),
    ("← →", "Step the marked value"),
)


class Keyboard:
    """The main screen's keys: the marked field first, then the view, then `anywhere`."""

    def __init__(
        self, stage: Stage, form: FormPanel, anywhere: Callable[[], list[Command]]
    ) -> None:
        self._stage, self._form, self._anywhere = stage, form, anywhere
        self._workspace = stage.workspace
        self._chosen = stage.workspace.marked

    def press(self, key: str) -> None:
        if not (self._edit(key) or self._navigate(key)):
            self._command(key)
        self._workspace.what_if.update()

    def paste(self, text: str) -> None:
        if isinstance(self._workspace.marked, Entry):
            self._workspace.marked.overwrite(text.strip())
            self._workspace.what_if.update()

    def keep_marker_in_sight(self) -> None:
        """While the chosen row is out of sight, the first one stands in for it."""
        rows, workspace = self._rows(), self._workspace
        wanted = self._chosen if self._chosen in rows else rows[0]
        if workspace.marked is not wanted:
            self._settle()
            workspace.marked = wanted

    def _rows(self) -> list[Entry | Button]:
        view: View[Any] = self._stage.current
        return [*(() if view is self._stage.trace else self._form.markable()), *view.entries()]

    def _mark(self, row: Entry | Button) -> None:
        self._settle()
        self._workspace.marked = self._chosen = row

    def _settle(self) -> None:
        if isinstance(self._workspace.marked, Entry):
            self._workspace.marked.settle()

    def _edit(self, key: str) -> bool:
        marked = self._workspace.marked
        if key == "escape":
            entries = [*self._workspace.what_if.entries.values(), *self._stage.current.entries()]
            undone = [e for e in entries if e.typing or self._workspace.what_if.problem_of(e)]
            for entry in undone:
                entry.revert()
            return bool(undone)
        if isinstance(marked, Button):
            if key == "enter":
                marked.press()
            return key == "enter"
        if len(key) == 1 and key in _VALUE_CHARACTERS + _ONLY_WITHIN_A_VALUE * marked.typing:
            marked.write(key)
        elif key == "backspace":
            marked.erase()
        elif key in ("delete", "ctrl+u"):
            marked.overwrite("")
        elif key == "enter" and marked.typing:
            marked.settle()
            return bool(marked.error) or not self._stage.current.ENTER_ALSO_RUNS
        else:
            return False
        return True

    def _navigate(self, key: str) -> bool:
        marked, rows, view = self._workspace.marked, self._rows(), self._stage.current
        if key in _ARROWS and view.ARROWS:
            self._settle()
            view.move(key)
        elif key in ("up", "down", "tab", "shift+tab"):
            step = 1 if key in ("down", "tab") else -1
            self._mark(rows[(rows.index(marked) + step) % len(rows)])
        elif key in ("left", "right") and isinstance(marked, Entry):
            marked.step(1 if key == "right" else -1)
        elif key.startswith("mark:"):
            self._mark(next((row for row in rows if key == f"mark:{row.label}"), marked))
            if isinstance(self._workspace.marked, Button):
                self._workspace.marked.press()
        else:
            return False
        return True

    def _command(self, key: str) -> None:
        workspace, view = self._workspace, self._stage.current
        command = command_for(key, [*view.commands(), *self._anywhere()])
        if key != "space":  # "10 000" and "15 %" are values too
            self._settle()
        if command:
            command.run()
        elif len(key) == 1:
            workspace.notice = (
                f"'{key}' does nothing here. Fields take numbers, and ? lists the keys."
            )
        if self._stage.current is not view and isinstance(workspace.marked, Button):
            self._mark(self._rows()[0])  # or Enter would press it instead of acting in the view
