"""Which is better, the pinned scenario or the present one. Without a pin, it takes no room."""

from tui.panels.canvas import Canvas
from tui.render.comparison import Comparison, verdict
from tui.render.look import STRONG
from tui.render.text import Lines, wrapped


class VerdictPanel(Canvas):
    _compared: Comparison | None = None

    def prepare(self, width: int, height: int) -> None:
        self._compared = None if self.workspace.what_if.is_stale else self.workspace.comparison

    def draw(self, width: int, height: int) -> Lines:
        return wrapped(verdict(self._compared), width, STRONG) if self._compared else []

    def wanted_rows(self) -> int:
        return min(len(self.content(self.app.size.width - 2, 0)), 4)
