"""The values that the first screen leaves out."""

from collections.abc import Callable

from tui.dialogs.cells import Cell, CellsDialog
from tui.render.look import KEY
from tui.render.text import Lines, line, padded
from tui.render.words import Words
from tui.state.entry import Button, Entry
from tui.state.workspace import Workspace

_NAMES = ("unit", "period", "order_sd", "step", "risk_exponent", "reference_batch")
_IN_UNITS = ("order_sd", "step", "reference_batch")
_LABEL_WIDTH = 28


class MoreDialog(CellsDialog):
    title = "More"
    hints = (("↑↓", "move"), ("Esc", "done"))

    def __init__(self, workspace: Workspace, choose_history: Callable[[], None]) -> None:
        super().__init__(workspace)
        self._history = Button(
            "Real orders from a file",
            "Enter takes your own orders, in place of the order size and the quantity.",
            lambda: "in use" if workspace.scenario.history else "none",
            choose_history,
        )

    def rows(self) -> list[list[Cell]]:
        what_if = self.workspace.what_if
        typed: list[Cell] = [
            what_if.entries[name] for name in _NAMES if not what_if.is_replaced(name)
        ]
        return [[cell] for cell in (*typed, self._history)]

    def draw(self, width: int, height: int) -> Lines:
        unit, lines = Words.of(self.workspace.scenario).own_unit, []
        for cell in self.cells:
            label = line(("▸ " if cell is self.marked else "  ", KEY), cell.label)
            counts = isinstance(cell, Entry) and cell.field.name in _IN_UNITS
            value = self.drawn(cell, width - _LABEL_WIDTH, unit * counts)
            lines.append(line(self.linked(padded(label, _LABEL_WIDTH), cell), value))
        return [*lines, line(), *self.explanation(width, 3)]
