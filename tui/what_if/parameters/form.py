"""The four fields."""

from core.model.fields import FIGURES
from tui.drawing.look import MUTED
from tui.drawing.numbers import amount, size
from tui.drawing.targets import EntryTarget
from tui.drawing.text import Lines, apart, clickable, fitting, line
from tui.session.entry import Entry
from tui.widgets.canvas import Canvas
from tui.widgets.field import entry_mark, entry_value

_USUAL_WIDTH, _WIDEST = 28, 41


class FormPanel(Canvas):
    def markable(self) -> list[Entry]:
        what_if = self.workspace.what_if
        return [what_if.entries[name] for name in FIGURES if not what_if.is_replaced(name)]

    def redraw(self) -> None:
        """It widens for a chance such as "once in 12,000 t"."""
        chance = self.workspace.what_if.entries["probability"]
        wanted = min(max(_USUAL_WIDTH, len(chance.label + chance.text) + 5), _WIDEST)
        if self.styles.width is None or self.styles.width.value != wanted:
            self.styles.width = wanted
        super().redraw()

    def draw(self, width: int, height: int) -> Lines:
        what_if, scenario = self.workspace.what_if, self.workspace.scenario
        lines: Lines = []
        for name in FIGURES:
            unit = scenario.unit_of(scenario.main) if name == "batch_size" else scenario.own_unit
            entry = what_if.entries[name]
            marked = self.workspace.marked is entry and not self.workspace.dialogs
            wrong, room = bool(what_if.problem_of(entry)), width - len(entry.label) - 2
            mark = entry_mark(marked, wrong)
            if what_if.is_replaced(name):
                if name == "quantity":
                    known = size(scenario.quantity, room)
                else:
                    known = f"about {amount(scenario.order_size, 7)}"
                value = line((fitting(room, f"{known} {unit}".strip(), known), MUTED))
                lines.append(apart(line(" ", (entry.label, MUTED)), value, width))
            else:
                value = entry_value(entry, marked, wrong, room, unit)
                row = apart(line(mark, entry.label), value, width)
                lines.append(clickable(row, EntryTarget(entry.label)))
        return lines
