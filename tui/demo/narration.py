"""The demonstration's words, above its picture."""

from tui.drawing.text import Lines, wrapped
from tui.widgets.canvas import Canvas

_READABLE_WIDTH = 100
_USUAL_ROWS = 4  # so that the picture stays put from step to step


class NarrationPanel(Canvas):
    _words = ""

    def prepare(self, width: int, height: int) -> None:
        narrator = self.workspace.narrator
        self._words = narrator.narration().words if narrator else ""

    def draw(self, width: int, height: int) -> Lines:
        return wrapped(self._words, min(width, _READABLE_WIDTH))

    def wanted_rows(self) -> int:
        return max(_USUAL_ROWS, len(self.content(self.app.size.width - 2, 0)))
