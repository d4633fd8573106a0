"""A what-if that was fitted to the files: where each value came from, and the trace's figure."""

import re

from core.model.part import Part, Stage
from core.model.scenario import Scenario
from core.trace.fit.fit import Fit
from tui.drawing.look import MUTED, STRONG
from tui.drawing.numbers import amount, counted
from tui.drawing.text import Lines, clipped, line, table, wrapped
from tui.drawing.words import Words
from tui.what_if.parameters.description import batch_of, recipe_of

_ALIKE = 0.1


def in_brief(fit: Fit, now: Scenario) -> str:
    if fit.measured_recall is None:
        return "the batch size is not from the files"
    measured = Words.of(fit.scenario).amount(fit.measured_recall)
    told = f"{'before your changes, ' if now != fit.scenario else ''}traced {measured}"
    return f"{told}, modelled {amount(fit.fitted_recall)}"


def agreement(fit: Fit) -> str:
    if fit.measured_recall is None:
        if fit.lots:
            return "The files are too large to give the trace's own figure."
        return "The files show no size of batch for this product, so that is not fitted."
    told = (
        f"Traced through the files, {Words.of(fit.scenario).amount(fit.measured_recall)} would be "
        f"recalled on average. The model with these sizes gives {amount(fit.fitted_recall)}."
    )
    if not is_off(fit):
        return told
    how = "more" if fit.measured_recall > fit.fitted_recall else "less"
    return f"{told} The plant mixes {how} than the model, so take the model's figures as rough."


def is_off(fit: Fit) -> bool:
    measured = fit.measured_recall
    return measured is not None and abs(measured - fit.fitted_recall) > _ALIKE * measured


def origins(fit: Fit, width: int, height: int = 99) -> Lines:
    """A table of where each fitted size came from. Inputs that find no room are only counted."""
    scenario, history = fit.scenario, fit.scenario.history
    assert history
    foot = [line(), *wrapped(agreement(fit), width, STRONG)]
    foot += [each for text in fit.left_out for each in wrapped(text, width)]
    rows = [_row(scenario, *each) for each in zip(scenario.parts, fit.lots, strict=False)]
    room = max(1, height - len(foot) - len(scenario.stages) - 3)
    if (hidden := len(scenario.inputs) - room) > 0:
        rows[room : len(scenario.inputs)] = [(f"{hidden} more", "", "")]
    shipped = f"the mean of {counted(history.order_count, 'order')}"
    rows.append(("→ orders", amount(scenario.quantity / history.order_count), shipped))
    header = ("one batch of", f"makes, in {clipped(Words.of(scenario).unit, 8)}", "from the files")
    if max(each.cell_len for each in table([header, *rows], "<><", 999)) > width:
        rows = [(name, makes, re.sub(r", \d.*", "", told)) for name, makes, told in rows]
    lines = table([header, *rows], "<><", width)
    lines[0].stylize(MUTED)
    return lines + foot


def _row(scenario: Scenario, part: Part, lots: int) -> tuple[str, str, str]:
    told = [counted(lots, "batch")]
    if part.has_recipe:
        told = [f"{told[0]} of {batch_of(scenario, part, 7)}", recipe_of(scenario, part)]
    elif isinstance(part, Stage):
        told.append("in step" if part.in_step else "weighted by size")
    lead = "→ " if isinstance(part, Stage) else ""
    return lead + clipped(part.name, 16), amount(part.serves, 9), ", ".join(told)
