"""Which is better, the pinned scenario or the present one. Without a pin, it takes no room."""

from tui.drawing.look import STRONG
from tui.drawing.text import Lines, wrapped
from tui.session.workspace import Comparison
from tui.what_if.compare.comparison import verdict
from tui.widgets.canvas import Canvas


class VerdictPanel(Canvas):
    _compared: Comparison | None = None

    def prepare(self, width: int, height: int) -> None:
        self._compared = None if self.workspace.what_if.is_stale else self.workspace.comparison

    def draw(self, width: int, height: int) -> Lines:
        return wrapped(verdict(self._compared), width, STRONG) if self._compared else []

    def wanted_rows(self) -> int:
        return min(len(self.content(self.app.size.width - 2, 0)), 4)
