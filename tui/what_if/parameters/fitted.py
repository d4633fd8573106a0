"""A what-if that was fitted to the files: where each value came from, and how well it fits."""

import re

from core.model.scenario import Scenario
from core.trace.fit.fit import FEWEST_ORDERS, Fit
from core.trace.fit.flow import Fitted
from tui.drawing.look import MUTED, STRONG
from tui.drawing.numbers import amount, counted, size
from tui.drawing.text import Lines, clipped, line, table, wrapped
from tui.drawing.words import Words

_ALIKE = 0.1


def _measured_and_modelled(fit: Fit) -> tuple[float, float] | None:
    if fit.measured_recall is None or not fit.inputs:
        return None
    return fit.measured_recall, fit.fitted_recall


def in_brief(fit: Fit, now: Scenario) -> str:
    if not (pair := _measured_and_modelled(fit)):
        return "the batch size is not from the files"
    measured, is_changed = Words.of(fit.scenario).amount(pair[0]), now != fit.scenario
    told = f"{'before your changes, ' if is_changed else ''}traced {measured}"
    return f"{told}, modelled {amount(pair[1])}"


def for_a_page(fit: Fit) -> str:
    if not (pair := _measured_and_modelled(fit)):
        return "The orders are from our files. The batch size is not."
    measured = Words.of(fit.scenario).amount(pair[0])
    return f"Our files give a recall of {measured}; the sizes fitted to them, {amount(pair[1])}."


def how_batches_count(fit: Fit) -> str:
    """Where the main input's batch size is not the amount that is bought."""
    words = Words.of(fit.scenario)
    if not fit.inputs or (main := fit.inputs[0]).need == 1:
        return ""
    bought = f"{amount(main.lot_size)} {clipped(main.unit, 8)}".strip()
    return (
        f"A batch counts as what it makes: {words.size(main.serves)}, from {bought} of "
        f"{clipped(main.name, 14)}."
    )


def agreement(fit: Fit) -> str:
    if not (pair := _measured_and_modelled(fit)):
        return "The files show no size of batch for this product, so that is not fitted."
    measured, modelled = pair
    told = (
        f"Traced through the files, {Words.of(fit.scenario).amount(measured)} would be recalled on "
        f"average. The model with these sizes gives {amount(modelled)}"
    )
    if not is_off(fit):
        return f"{told}, so it fits."
    causes = ["it picks otherwise"]
    if fit.scenario.history and fit.scenario.history.order_count < FEWEST_ORDERS:
        causes.append("there are too few orders to tell")
    if fit.left_out:
        causes.append("what the model lacks matters")
    return (
        f"{told}: the plant mixes {'more' if measured > modelled else 'less'} than oldest-first "
        f"would with these sizes. Maybe {', or '.join(causes)}."
    )


def is_off(fit: Fit) -> bool:
    pair = _measured_and_modelled(fit)
    return pair is not None and abs(pair[0] - pair[1]) > _ALIKE * pair[0]


def origins(fit: Fit, width: int, height: int = 99) -> Lines:
    """Of many inputs, those that there is room for."""
    scenario, words = fit.scenario, Words.of(fit.scenario)
    history = scenario.history
    assert history
    shipped = f"the mean of {counted(history.order_count, 'order')}"
    orders = ("orders", amount(scenario.quantity / history.order_count), shipped)
    foot = [line(), *wrapped(agreement(fit), width, STRONG)]
    foot += [each for text in fit.left_out for each in wrapped(text, width)]
    room = max(1, height - len(foot) - len(fit.stages) - 3)
    rows = [_row(each, "", "", words) for each in fit.inputs[:room]]
    if len(fit.inputs) > room:
        rows.append((f"{len(fit.inputs) - room} more", "", ""))
    rows += [_row(each, "→ ", ", weighted by size", words) for each in fit.stages]
    header = ("one batch of", f"makes, in {clipped(words.unit, 8)}", "from the files")
    rows = [header, *rows, ("→ " + orders[0], *orders[1:])]
    if max(each.cell_len for each in table(rows, "<><", 999)) > width:
        rows = [(name, makes, re.split("; |, ", told)[0]) for name, makes, told in rows]
    lines = table(rows, "<><", width)
    lines[0].stylize(MUTED)
    return lines + foot


def _row(found: Fitted, lead: str, how: str, words: Words) -> tuple[str, str, str]:
    unit = f" {clipped(found.unit, 8)}" if found.unit else ""
    told = f"{counted(found.lots, 'batch')} of {amount(found.lot_size)}{unit}"
    if found.need == 1:
        told += how or " on average"
    else:
        told += f"; {amount(100 * found.need)}{unit} for {words.size(100)}"
    return lead + clipped(found.name, 16), size(found.serves, 9), told
