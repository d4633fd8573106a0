"""Which is better, the pinned scenario or the present one. Without a pin, it takes no room."""

from tui.panels.canvas import Canvas
from tui.render.comparison import verdict
from tui.render.look import STRONG
from tui.render.text import Lines, wrapped


class VerdictPanel(Canvas):
    def draw(self, width: int, height: int) -> Lines:
        compared = None if self.workspace.what_if.is_stale else self.workspace.comparison
        return wrapped(verdict(compared), width, STRONG) if compared else []

    def wanted_rows(self) -> int:
        return min(len(self.draw(self.app.size.width - 2, 0)), 4)
