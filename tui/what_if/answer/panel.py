"""Beside the fields: the answer and why, or a comparison with the pinned one."""

from core.model.answer import Answer
from core.model.fields import FIGURES
from core.studies.tail import BadYear
from tui.drawing.look import MUTED, WARNING
from tui.drawing.text import Lines, Part, fitting, line, wrapped
from tui.session.workspace import Comparison
from tui.what_if.answer.report import headline, meaning, ranking
from tui.what_if.compare.comparison import comparison_table, standing, verdict
from tui.widgets.canvas import Canvas


class AnswerPanel(Canvas):
    _answer: Answer | None = None
    _compared: Comparison | None = None
    _bad_year: BadYear | None = None

    def prepare(self, width: int, height: int) -> None:
        workspace = self.workspace
        if workspace.what_if.refused:
            return
        self._answer, self._compared = workspace.answer, workspace.comparison
        if self._answer and not self._compared:
            self._bad_year = workspace.bad_year

    def draw(self, width: int, height: int) -> Lines:
        workspace = self.workspace
        if refused := workspace.what_if.refused:
            if refused.is_only_begun:
                return wrapped(refused.hint, width, MUTED)
            return wrapped(
                f"No answer until '{refused.label}' is mended: see below.", width, WARNING
            )
        answer, compared = self._answer, self._compared
        if answer is None:
            return [line(("Working...", MUTED))]
        if compared:
            return [*comparison_table(compared, width), line(_under_table(compared, width))]
        return headline(answer, self._bad_year, width) + self._remark(answer, width)

    def _remark(self, answer: Answer, width: int) -> Lines:
        marked = self.workspace.marked
        # One of the four fields explains itself until it has the user's own value.
        needs_hint = marked and (marked.field.name not in FIGURES or marked.is_example)
        if marked and needs_hint and not self.workspace.dialogs:
            return wrapped(marked.hint, width, MUTED)
        return wrapped(meaning(answer), width)


def _under_table(compared: Comparison, width: int) -> Part:
    answer = compared.now
    if not answer.scenario.further_inputs or not verdict(compared):
        return standing(compared), MUTED
    return fitting(width, *(ranking(answer, longest, brief=True) for longest in (14, 6)))
