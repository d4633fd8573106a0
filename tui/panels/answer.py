"""The live answer, or the comparison with the pinned one."""

from tui.panels.canvas import Canvas
from tui.render.answer import answer_panel, comparison_panel
from tui.render.look import MUTED
from tui.render.text import Lines, line


class AnswerPanel(Canvas):
    def heading(self) -> str:
        if self.workspace.what_if.is_stale:
            return "Last good answer"
        return "Against pinned" if self.workspace.pinned else "Answer"

    def draw(self, width: int, height: int) -> Lines:
        answer, pinned = self.workspace.answer, self.workspace.pinned
        if answer is None:
            return [line(("Working...", MUTED))]
        if pinned:
            return comparison_panel(answer, pinned, width)[: height - 1 + height % 2]
        return answer_panel(answer, width, height)
