"""Dialogs whose cells are typed into, while the answer above them follows."""

from collections.abc import Sequence

from rich.text import Text

from tui.drawing.look import BAD, KEY, MUTED
from tui.drawing.targets import CellTarget, Target
from tui.drawing.text import Lines, clickable, filled, line, padded, wrapped
from tui.session.entry import Button, Entry
from tui.session.workspace import Dialog, Workspace
from tui.widgets.field import entry_value

Cell = Entry | Button
_LABEL_WIDTH = 28
_MOVES = {"tab": 1, "enter": 1, "down": 1, "shift+tab": -1, "up": -1}


class ListDialog(Dialog):
    """A form with one labelled cell to a row. Enter on the last field closes the form."""

    hints: tuple[tuple[str, str], ...] = (("Enter", "next"), ("↑↓", "move"), ("Esc", "done"))
    takes_text = replaces_picture = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.cursor = 0

    @property
    def cells(self) -> Sequence[Cell]:
        raise NotImplementedError

    def label_of(self, cell: Cell) -> str:
        return cell.label

    def unit_of(self, cell: Cell) -> str:
        return ""

    def changed(self) -> None:
        self.workspace.what_if.update()

    def leave(self) -> None:
        self.close()

    @property
    def marked(self) -> Cell:
        return self.cells[min(self.cursor, len(self.cells) - 1)]

    def problem_of(self, cell: Cell) -> str | None:
        return self.workspace.what_if.problem_of(cell) if isinstance(cell, Entry) else None

    def draw(self, width: int, height: int) -> Lines:
        rows = [self.drawn(cell, _LABEL_WIDTH, width) for cell in self.cells]
        return [*rows, line(), *self.explanation(width, 3)]

    def drawn(self, cell: Cell, label_width: int, width: int) -> Text:
        """The cell's label and value."""
        is_marked = cell is self.marked
        label = line(("▸ " if is_marked else "  ", KEY), self.label_of(cell))
        if isinstance(cell, Button):
            value = line((cell.status(), "bold reverse" if is_marked else "bold"))
        else:
            is_wrong, room = bool(self.problem_of(cell)), width - label_width
            value = entry_value(cell, is_marked, is_wrong, room, self.unit_of(cell))
        row = line(padded(label, label_width), value)
        return clickable(row, CellTarget(self.cells.index(cell)))

    def explanation(self, width: int, rows: int = 2) -> Lines:
        """What is wrong, or else what the marked cell means."""
        lines = wrapped(self.marked.hint, width, MUTED)
        for cell in (self.marked, *self.cells, *self.workspace.what_if.entries.values()):
            begun = isinstance(cell, Entry) and cell.is_only_begun
            if (problem := self.problem_of(cell)) and not begun:
                lines = wrapped(problem, width, BAD)
                break
        return filled(lines, max(rows, len(lines)))

    def press(self, key: str) -> None:
        marked = self.marked
        is_last_field = marked is self.cells[-1] and isinstance(marked, Entry)
        if key == "escape" or (key == "enter" and is_last_field and not self.problem_of(marked)):
            self._escape()
        elif key == "enter" and isinstance(marked, Button):
            marked.press()
        elif key in _MOVES:
            self.go(self.cursor + _MOVES[key])
        elif isinstance(marked, Entry):
            if key in ("left", "right") and not marked.is_text and not marked.typing:
                marked.step(1 if key == "right" else -1)
            else:
                marked.edit(key)
        self.changed()

    def paste(self, text: str) -> None:
        if isinstance(self.marked, Entry):
            self.marked.overwrite(text)
            self.changed()

    def click(self, target: Target) -> None:
        if isinstance(target, CellTarget):
            self.go(target.index)
            self.changed()
            if isinstance(self.marked, Button):
                self.marked.press()

    def go(self, index: int) -> None:
        self._settle()
        self.cursor = index % len(self.cells)

    def _settle(self) -> None:
        if isinstance(self.marked, Entry):
            self.marked.settle()

    def _escape(self) -> None:
        """Revert any invalid values. If there are none, close the form and keep what was typed."""
        self._settle()
        wrong = [cell for cell in self.cells if isinstance(cell, Entry) and cell.error]
        for cell in wrong:
            cell.revert()
        if self.workspace.what_if.is_stale:
            self.workspace.what_if.revert()
        elif not wrong:
            self.leave()
