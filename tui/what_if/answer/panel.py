"""Beside the fields: the answer and why."""

from core.model.answer import Answer
from core.model.fields import FIGURES
from core.studies.tail import BadYear
from tui.drawing.look import MUTED, WARNING
from tui.drawing.text import Lines, line, wrapped
from tui.what_if.answer.report import headline, meaning
from tui.widgets.canvas import Canvas


class AnswerPanel(Canvas):
    _answer: Answer | None = None
    _bad_year: BadYear | None = None

    def prepare(self, width: int, height: int) -> None:
        workspace = self.workspace
        if workspace.what_if.refused:
            return
        self._answer = workspace.answer
        if self._answer:
            self._bad_year = workspace.bad_year

    def draw(self, width: int, height: int) -> Lines:
        workspace = self.workspace
        if refused := workspace.what_if.refused:
            if refused.is_only_begun:
                return wrapped(refused.hint, width, MUTED)
            return wrapped(
                f"No answer until '{refused.label}' is mended: see below.", width, WARNING
            )
        answer = self._answer
        if answer is None:
            return [line(("Working...", MUTED))]
        return headline(answer, self._bad_year, width) + self._remark(answer, width)

    def _remark(self, answer: Answer, width: int) -> Lines:
        marked = self.workspace.marked
        # One of the four fields explains itself until it has the user's own value.
        needs_hint = marked and (marked.field.name not in FIGURES or marked.is_example)
        if marked and needs_hint and not self.workspace.dialogs:
            return wrapped(marked.hint, width, MUTED)
        return wrapped(meaning(answer), width)
