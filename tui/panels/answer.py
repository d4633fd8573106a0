"""Beside the fields: the answer and why, a comparison with the pinned one, or the demo's words."""

from core.model.answer import Answer
from core.model.scenario import Scenario
from core.studies.risk import can_tell_tail
from tui.panels.canvas import Canvas
from tui.render.answer import comparison_table, differences, headline, meaning
from tui.render.look import MUTED, WARNING
from tui.render.text import Lines, line, wrapped
from tui.state.what_if import BASIC

_EXAMPLE = Scenario()


class AnswerPanel(Canvas):
    def draw(self, width: int, height: int) -> Lines:
        workspace = self.workspace
        if workspace.narrator:
            return wrapped(workspace.narrator.narration()[1], width)
        answer, pinned = workspace.answer, workspace.pinned
        if answer is None:
            return [line(("Working...", MUTED))]
        risk = workspace.risk()
        if pinned:
            table = comparison_table((pinned, answer), (workspace.risk(pinned=True), risk), width)
            remark = (
                "Not for the values typed"
                if workspace.what_if.is_stale
                else differences(pinned.scenario, answer.scenario, width)
            )
            return [*table, line((remark, WARNING * workspace.what_if.is_stale))]
        unknown = "working..." if can_tell_tail(answer.scenario) else "see r Risk"
        text, style = self._remark(answer)
        return headline(answer, risk or unknown, width) + wrapped(text, width, style)

    def _remark(self, answer: Answer) -> tuple[str, str]:
        what_if, marked = self.workspace.what_if, self.workspace.marked
        if what_if.is_stale:
            return "This is the last good answer, not one for the values typed.", WARNING
        if marked and not self.workspace.dialogs:
            name = marked.field.name
            # One of the four fields explains itself until it has the user's own value.
            if name not in BASIC or (
                marked.value == getattr(_EXAMPLE, name) and not marked.touched
            ):
                return marked.hint, MUTED
        return meaning(answer), ""
