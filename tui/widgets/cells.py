"""Dialogs whose cells are typed into, while the answer above them follows."""

from rich.text import Text

from tui.drawing.look import BAD, KEY, MUTED
from tui.drawing.targets import CellTarget, Target
from tui.drawing.text import Lines, clickable, filled, line, padded, wrapped
from tui.session.entry import Button, Entry
from tui.session.workspace import Dialog, Workspace
from tui.widgets.field import entry_value

Cell = Entry | Button
_LABEL_WIDTH = 28


class CellsDialog(Dialog):
    takes_text = replaces_picture = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.cursor = 0

    def rows(self) -> list[list[Cell]]:
        """Rows of one length."""
        raise NotImplementedError

    def changed(self) -> None:
        self.workspace.what_if.update()

    def leave(self) -> None:
        self.close()

    @property
    def cells(self) -> list[Cell]:
        return [cell for row in self.rows() for cell in row]

    @property
    def marked(self) -> Cell:
        return self.cells[min(self.cursor, len(self.cells) - 1)]

    def problem_of(self, cell: Cell) -> str | None:
        return self.workspace.what_if.problem_of(cell) if isinstance(cell, Entry) else None

    def drawn(self, cell: Cell, width: int, unit: str = "") -> Text:
        if isinstance(cell, Button):
            value = line((cell.status(), "bold reverse" if cell is self.marked else "bold"))
        else:
            value = entry_value(cell, cell is self.marked, bool(self.problem_of(cell)), width, unit)
        return self.linked(value, cell)

    def linked(self, text: Text, cell: Cell) -> Text:
        return clickable(text, CellTarget(self.cells.index(cell)))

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
        marked, across = self.marked, len(self.rows()[0])
        moves = {"tab": 1, "enter": 1, "shift+tab": -1, "down": across, "up": -across}
        if isinstance(marked, Entry) and not marked.typing and across > 1:
            moves |= {"right": 1, "left": -1}
        if key == "escape":
            self._escape()
        elif key == "enter" and isinstance(marked, Button):
            marked.press()
        elif key in moves:
            self.go(self.cursor + moves[key])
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
        onward = 1 if index >= self.cursor else -1
        self.cursor = index % len(self.cells)
        if self.is_fixed(self.marked):
            self.go(self.cursor + onward)

    def is_fixed(self, cell: Cell) -> bool:
        """Whether the marker passes over it."""
        return False

    def _settle(self) -> None:
        if isinstance(self.marked, Entry):
            self.marked.settle()

    def _escape(self) -> None:
        """Takes a wrong value back. With none, all that was typed stays and the dialog closes."""
        self._settle()
        wrong = [cell for cell in self.cells if isinstance(cell, Entry) and cell.error]
        for cell in wrong:
            cell.revert()
        if self.workspace.what_if.is_stale:
            self.workspace.what_if.revert()
        elif not wrong:
            self.leave()


class ListDialog(CellsDialog):
    """One labelled cell to a row. Enter on the last closes it."""

    hints: tuple[tuple[str, str], ...] = (("Enter", "next"), ("↑↓", "move"), ("Esc", "done"))

    def label_of(self, cell: Cell) -> str:
        return cell.label

    def unit_of(self, cell: Cell) -> str:
        return ""

    def press(self, key: str) -> None:
        last = self.cells[-1]
        is_done = key == "enter" and self.marked is last and isinstance(last, Entry)
        super().press("escape" if is_done and not self.problem_of(last) else key)

    def draw(self, width: int, height: int) -> Lines:
        lines = []
        for cell in self.cells:
            label = line(("▸ " if cell is self.marked else "  ", KEY), self.label_of(cell))
            value = self.drawn(cell, width - _LABEL_WIDTH, self.unit_of(cell))
            lines.append(line(self.linked(padded(label, _LABEL_WIDTH), cell), value))
        return [*lines, line(), *self.explanation(width, 3)]
