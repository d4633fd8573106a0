"""The topmost dialog, over everything else."""

from tui.drawing.text import Lines
from tui.widgets.canvas import Canvas

_WIDEST = 100
_FRAME = 2
_BELOW_ANSWER = 5


class DialogPanel(Canvas):
    def heading(self) -> str:
        dialogs = self.workspace.dialogs
        return dialogs[-1].title if dialogs else ""

    def prepare(self, width: int, height: int) -> None:
        if self.workspace.dialogs:
            self.workspace.dialogs[-1].prepare(width, height)

    def draw(self, width: int, height: int) -> Lines:
        dialogs = self.workspace.dialogs
        return dialogs[-1].draw(width, height) if dialogs else []

    def redraw(self) -> None:
        """Cover the views, leaving the tabs and the footer; short dialogs leave the answer too."""
        dialog, screen = self.workspace.dialogs[-1], self.app.size
        width, height = min(screen.width, _WIDEST), screen.height - 2
        if not dialog.tall:
            height -= _BELOW_ANSWER - 1
        if not dialog.tall and not dialog.replaces_picture:
            width -= 8
            lines = self.content(width - 2 * _FRAME, height - _FRAME)
            height = min(height, len(lines) + _FRAME)
        corner = (screen.width - width) // 2, min(_BELOW_ANSWER, screen.height - 1 - height)
        if self.region != (*corner, width, height):
            self.styles.width, self.styles.height, self.styles.offset = width, height, corner
        super().redraw()
