"""What a terminal that is too small shows in place of the app."""

from tui.drawing.text import Lines, wrapped
from tui.widgets.canvas import Canvas

LEAST_WIDTH, LEAST_HEIGHT = 80, 22  # 24 rows, less a status line or two of tmux


class TooSmallPanel(Canvas):
    def draw(self, width: int, height: int) -> Lines:
        size = self.app.size
        return wrapped(
            f"batchfrag needs {LEAST_WIDTH}x{LEAST_HEIGHT}; this is {size.width}x{size.height}. "
            "Enlarge the terminal, or press q and use 'batchfrag calc'.",
            width,
        )
