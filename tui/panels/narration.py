"""The demonstration's words, above its picture."""

from tui.panels.canvas import Canvas
from tui.render.text import Lines, wrapped

_READABLE_WIDTH = 100
_USUAL_ROWS = 4  # so that the picture stays put from step to step


class NarrationPanel(Canvas):
    def draw(self, width: int, height: int) -> Lines:
        narrator = self.workspace.narrator
        return wrapped(narrator.narration()[1], min(width, _READABLE_WIDTH)) if narrator else []

    def wanted_rows(self) -> int:
        return max(_USUAL_ROWS, len(self.draw(self.app.size.width - 2, 0)))
