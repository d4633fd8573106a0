"""The lines above the footer, which say what matters most right now."""

from typing import Any

from tui.panels.canvas import Canvas
from tui.panels.view import View
from tui.render.answer import comparison, meaning
from tui.render.look import BAD, KEY, WARNING
from tui.render.text import Lines, clipped, line, wrapped
from tui.state.entry import Entry
from tui.state.workspace import Workspace


class SentencePanel(Canvas):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.view: View[Any] | None = None

    def draw(self, width: int, height: int) -> Lines:
        if narrator := self.workspace.narrator:
            title, text = narrator.narration()
            return [line((title, KEY)), *wrapped(text, width)]
        text, style = self._message()
        lines = wrapped(text, width, style)
        if len(lines) > height:
            lines[height - 1] = line((clipped(lines[height - 1].plain + " …", width), style))
        return lines

    def _message(self) -> tuple[str, str]:
        workspace, what_if = self.workspace, self.workspace.what_if
        if workspace.notice:
            return workspace.notice, WARNING
        for entry in (*what_if.entries.values(), *(self.view.entries() if self.view else ())):
            if problem := what_if.problem_of(entry):
                return f"{problem} Esc goes back to the value in use.", BAD
        if isinstance(workspace.marked, Entry) and workspace.marked.reading:
            return workspace.marked.reading, WARNING
        if self.view and (sentence := self.view.sentence()) is not None:
            return sentence, ""
        marked, answer = workspace.marked, workspace.answer
        if marked.hint and not (isinstance(marked, Entry) and marked.typing):
            return marked.hint, ""
        if answer is None:
            return "", ""
        return (comparison(answer, workspace.pinned) if workspace.pinned else meaning(answer)), ""
