"""A line for what the answer rests on besides the four fields. Without any, it takes no room."""

from core.model.scenario import Scenario
from core.model.step import ONE
from tui.panels.canvas import Canvas
from tui.render.answer import history_name
from tui.render.look import MUTED
from tui.render.numbers import percent
from tui.render.text import Lines, clickable, wrapped
from tui.render.words import Words, capitalised


def setting(scenario: Scenario) -> str:
    words = Words.of(scenario)
    parts = [
        history_name(scenario),
        f"orders vary by {words.size(scenario.order_sd)}" * bool(scenario.order_sd),
        f"counted in steps of {words.size(scenario.grain.size)}" * (scenario.grain != ONE),
        f"at this size {percent(scenario.inputs[0].probability)} of batches are bad"
        * bool(scenario.risk_exponent),
    ]
    return capitalised("; ".join(filter(None, parts)))


class SettingPanel(Canvas):
    def draw(self, width: int, height: int) -> Lines:
        return [
            clickable(each, ">") for each in wrapped(setting(self.workspace.scenario), width, MUTED)
        ]

    def wanted_rows(self) -> int:
        return min(len(self.draw(self.app.size.width - 2, 0)), 2)
