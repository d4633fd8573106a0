"""A line for what the answer rests on besides the four fields. Without any, it takes no room."""

from core.model.answer import recall_of
from core.model.contributions import in_step_offers
from core.model.scenario import Scenario
from core.model.step import ONE
from core.units import can_be_poured
from tui.drawing.look import MUTED
from tui.drawing.numbers import percent
from tui.drawing.targets import KeyTarget
from tui.drawing.text import Lines, clickable, clipped, wrapped
from tui.drawing.words import Words, capitalised
from tui.what_if.parameters.description import (
    details,
    history_name,
    notes,
    offer_in_words,
    order_details,
)
from tui.widgets.canvas import Canvas

_WORTH_A_ROW = 0.05  # a smaller saving is offered only in the picture of the line


def setting(scenario: Scenario) -> str:
    words, main = Words.of(scenario), scenario.counted.main
    parts = [history_name(scenario)]
    if scenario.order_sd and not scenario.order_range:
        parts.append(f"orders vary by {words.size(scenario.order_sd)}")
    if of_orders := order_details(scenario):
        parts.append(f"orders {' and '.join(of_orders)}")
    if of_main := details(scenario, scenario.main):
        parts.append(f"{clipped(scenario.name, 16) or 'batches'}: {', '.join(of_main)}")
    # That kilograms can be split goes without saying.
    if scenario.step or (scenario.grain != ONE and not can_be_poured(words.own_unit)):
        parts.append(f"counted in steps of {words.size(scenario.grain.size)}")
    if main.exponent:
        parts.append(f"at this size {percent(main.probability)} of batches are bad")
    return capitalised("; ".join(filter(None, parts)))


class SettingPanel(Canvas):
    MOST_ROWS = 2

    def draw(self, width: int, height: int) -> Lines:
        scenario = self.workspace.what_if.scenario
        told = setting(scenario)
        if fit := self.workspace.present_fit:
            from tui.what_if.parameters.fitted import in_brief

            told = f"{history_name(scenario)}; {in_brief(fit, self.workspace.scenario)}"
        sentences = notes(scenario)
        if offers := in_step_offers(scenario):
            is_large = offers[0].saving >= _WORTH_A_ROW * recall_of(offers[0].plant)
            sentences += [offer_in_words(scenario, offers[0])] if is_large or not told else []
        for sentence in sentences:
            longer = f"{told.removesuffix('.')}. {sentence}" if told else sentence
            if len(wrapped(longer, width)) <= self.MOST_ROWS:
                told = longer
        return [clickable(each, KeyTarget(">")) for each in wrapped(told, width, MUTED)]
