"""The Risk view."""

from collections.abc import Iterable

from core.simulation.limits import DEFAULT_SEED
from core.studies.risk import TradeOff, trade_off
from tui.panels.view import View, waiting
from tui.render.answer import one_bad_batch
from tui.render.progress import progress_bar
from tui.render.risk import risk_picture, risk_title
from tui.render.rows import Row, distribution_rows
from tui.render.text import Lines, line, wrapped
from tui.state.task import Slot


class RiskView(View[Slot[TradeOff]]):
    KEY, NAME, PURPOSE = "r", "Risk", "how bad a recall can get"

    def fresh_state(self) -> Slot[TradeOff]:
        return Slot()

    @property
    def _found(self) -> TradeOff | None:
        job = self.state.answer_to(self.workspace.scenario)
        return job.value if job else None

    def heading(self) -> str:
        return risk_title(self._found.own) if self._found else "How bad can it get?"

    def rows(self) -> Iterable[Row] | None:
        found = self._found
        return distribution_rows(found.own.distribution, found.own.method) if found else None

    def hide(self) -> None:
        self.state.drop_unfinished()
        super().hide()

    def draw(self, width: int, height: int) -> Lines:
        scenario, answer = self.workspace.scenario, self.workspace.answer
        job = self.state.ask(
            self.workspace.jobs, scenario, lambda: trade_off(scenario, None, DEFAULT_SEED)
        )
        found = job.value
        if not found or not answer:
            known = wrapped(one_bad_batch(answer), width) if answer else []
            return [*waiting(job, width), line(), *known]
        if found.progress == 1:
            return risk_picture(found, answer, width, height)
        bar = progress_bar(found.progress, job.seconds, width)
        return [*risk_picture(found, answer, width, height - 1), bar]
