"""The what-if's values."""

from tui.panels.canvas import Canvas, clickable
from tui.panels.view import entry_value
from tui.render.look import BAD, KEY, MUTED
from tui.render.numbers import amount
from tui.render.text import Lines, apart, clipped, line, wrapped
from tui.state.entry import Button, Entry
from tui.state.what_if import BASIC, MORE
from tui.state.workspace import Workspace

_MESSAGE_ROWS = 5


class FormPanel(Canvas):
    def __init__(self, workspace: Workspace, buttons: list[Button]) -> None:
        super().__init__(workspace)
        self._more = Button(
            "More...",
            "Enter shows or hides uneven orders, further inputs, and risk that grows with size.",
            self._in_use,
            self.toggle_more,
        )
        self._buttons = buttons
        self.border_subtitle = "↑↓ move  ←→ change"

    def heading(self) -> str:
        return "What if"

    def toggle_more(self) -> None:
        self.workspace.what_if.shows_more ^= True

    def rows(self) -> list[Entry | Button]:
        what_if = self.workspace.what_if
        entries = what_if.entries
        rows: list[Entry | Button] = [*(entries[name] for name in BASIC), self._more]
        if what_if.shows_more or any(what_if.problem_of(entries[name]) for name in MORE):
            rows += [*(entries[name] for name in MORE), *self._buttons]
        return rows

    def markable(self) -> list[Entry | Button]:
        replaced = self.workspace.what_if.is_replaced
        return [r for r in self.rows() if isinstance(r, Button) or not replaced(r.field.name)]

    def redraw(self) -> None:
        height = len(self.draw(self.size.width or 23, 0)) + 2
        if self.styles.height is None or self.styles.height.value != height:
            self.styles.height = height
        super().redraw()

    def draw(self, width: int, height: int) -> Lines:
        what_if, lines, explained = self.workspace.what_if, [], False
        for row in self.rows():
            marked = self.workspace.marked is row
            problem = what_if.problem_of(row) if isinstance(row, Entry) else None
            room = max(13, width - len(row.label) - 2)  # the largest size has 13 digits
            if isinstance(row, Button):
                value = line((clipped(row.status(), room), "reverse" if marked else MUTED))
            elif what_if.is_replaced(row.field.name):
                known = getattr(self.workspace.scenario, row.field.name)
                value = line((f"file: {amount(known, 6)}" if known else "from file", MUTED))
            else:
                value = entry_value(row, marked, bool(problem), room)
            mark = ("▸", KEY) if marked else ("!", BAD) if problem else " "
            lines.append(clickable(apart(line(mark, row.label), value, width), f"mark:{row.label}"))
            if problem and not explained:
                lines += wrapped(problem, width, BAD)[:_MESSAGE_ROWS]
                explained = True
        return lines

    def _in_use(self) -> str:
        scenario = self.workspace.scenario
        used = (
            scenario.order_sd,
            scenario.risk_exponent,
            scenario.further_inputs,
            scenario.history,
        )
        count = sum(map(bool, used))
        if self.workspace.what_if.shows_more:
            return "hide"
        return f"{count} in use" if count else "show"
