"""A notice, or what is wrong with a value, above the keys. Without one, it takes no room."""

from typing import Any

from tui.drawing.look import BAD, WARNING
from tui.drawing.text import Lines, wrapped
from tui.widgets.canvas import Canvas
from tui.widgets.view import View


class SentencePanel(Canvas):
    MOST_ROWS = 4
    view: View[Any] | None = None

    def draw(self, width: int, height: int) -> Lines:
        workspace, what_if = self.workspace, self.workspace.what_if
        if workspace.notice:
            return wrapped(workspace.notice, width, WARNING)
        entries = [*what_if.entries.values(), *(self.view.entries() if self.view else ())]
        for entry in () if workspace.dialogs else entries:
            if (problem := what_if.problem_of(entry)) and not entry.is_only_begun:
                return wrapped(f"{problem} Esc takes it back.", width, BAD)
        return []
