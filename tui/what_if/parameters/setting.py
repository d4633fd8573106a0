"""A line for what the answer rests on besides the four fields. Without any, it takes no room."""

from core.model.scenario import Scenario
from core.model.step import ONE
from core.units import can_be_poured
from tui.drawing.look import MUTED
from tui.drawing.numbers import percent
from tui.drawing.targets import KeyTarget
from tui.drawing.text import Lines, clickable, wrapped
from tui.drawing.words import Words, capitalised
from tui.what_if.answer.report import history_name
from tui.widgets.canvas import Canvas

_MOST_ROWS = 2


def setting(scenario: Scenario) -> str:
    words = Words.of(scenario)
    parts = [history_name(scenario)]
    if scenario.order_sd and not scenario.order_range:
        parts.append(f"orders vary by {words.size(scenario.order_sd)}")
    # That kilograms can be split goes without saying.
    if scenario.step or (scenario.grain != ONE and not can_be_poured(words.own_unit)):
        parts.append(f"counted in steps of {words.size(scenario.grain.size)}")
    if scenario.risk_exponent:
        parts.append(f"at this size {percent(scenario.inputs[0].probability)} of batches are bad")
    return capitalised("; ".join(filter(None, parts)))


class SettingPanel(Canvas):
    def draw(self, width: int, height: int) -> Lines:
        told = setting(self.workspace.what_if.scenario)
        if fit := self.workspace.present_fit:
            from tui.what_if.parameters.fitted import how_batches_count, in_brief

            told += f"; {in_brief(fit, self.workspace.scenario)}"
            if len(wrapped(longer := f"{told}. {how_batches_count(fit)}", width)) <= _MOST_ROWS:
                told = longer.removesuffix(". ")
        return [clickable(each, KeyTarget(">")) for each in wrapped(told, width, MUTED)]

    def wanted_rows(self) -> int:
        return min(len(self.draw(self.app.size.width - 2, 0)), _MOST_ROWS)
