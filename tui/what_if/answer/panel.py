"""Beside the fields: the answer and why."""

from core.model.answer import Answer
from core.model.fields import FIGURES
from core.studies.remedies import Remedies, remedies
from core.studies.tail import BadYear
from tui.drawing.look import GOOD, MUTED, WARNING
from tui.drawing.text import Lines, beside, line, wrapped
from tui.session.jobs import Slot
from tui.session.workspace import Workspace
from tui.what_if.advise.remedies import remedy_name
from tui.what_if.answer.large_headline import large_headline
from tui.what_if.answer.report import headline, meaning
from tui.widgets.canvas import Canvas

_LARGE_FROM_WIDTH, _LEAST_REMARK_WIDTH, _GAP = 110, 40, 4


class AnswerPanel(Canvas):
    """On a wide terminal, the panel has large digits and, if `gives_advice`, the best change."""

    gives_advice = True
    _answer: Answer | None = None
    _bad_year: BadYear | None = None
    _remedies: Remedies | None = None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._advice: Slot[Remedies] = Slot()

    def prepare(self, width: int, height: int) -> None:
        workspace = self.workspace
        if workspace.what_if.refused:
            return
        self._answer, self._remedies = workspace.answer, None
        if self._answer:
            self._bad_year = workspace.bad_year
        if self._answer and self.gives_advice and width >= _LARGE_FROM_WIDTH:
            question = workspace.scenario, workspace.goals.values
            job = self._advice.ask(workspace.jobs, question, lambda: [remedies(*question)])
            self._remedies = job.value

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
        if width >= _LARGE_FROM_WIDTH and not workspace.look.ascii:
            large = large_headline(answer, self._bad_year, self.app.console)
            used = max(each.cell_len for each in large)
            if (room := width - used - _GAP) >= _LEAST_REMARK_WIDTH:
                return beside(large, self._remarks(answer, room, height), used, _GAP)
        return headline(answer, self._bad_year, width) + self._remarks(answer, width, height - 2)

    def _remarks(self, answer: Answer, width: int, height: int) -> Lines:
        remark, found = self._remark(answer, width), self._remedies
        if not found or not found.best:
            return remark
        best = remedy_name(found.scenario, found.best)
        advice = wrapped(f"Best change: {best}. Press a to see what it saves.", width, GOOD)
        return remark + advice if len(remark + advice) <= height else remark

    def _remark(self, answer: Answer, width: int) -> Lines:
        marked = self.workspace.marked
        # One of the four fields explains itself until it has the user's own value.
        needs_hint = marked and (marked.field.name not in FIGURES or marked.is_example)
        if marked and needs_hint and not self.workspace.dialogs:
            return wrapped(marked.hint, width, MUTED)
        return wrapped(meaning(answer), width)
