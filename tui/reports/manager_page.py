"""A page for a manager: plain text, 80 columns wide, that fits one printed sheet."""

from collections.abc import Collection
from datetime import date
from typing import TYPE_CHECKING

from core.model.answer import Answer
from core.studies.remedies import Remedies
from tui.drawing.numbers import percent, size
from tui.drawing.printed_page import WIDTH, page_head
from tui.drawing.text import Lines, clipped, line, plain_text, wrapped
from tui.drawing.words import Words, and_joined
from tui.what_if.advise.recommendation import recommendation
from tui.what_if.advise.remedies import explained_table, short_table
from tui.what_if.answer import bad_year
from tui.what_if.answer.bad_batch import bad_batch_sentence
from tui.what_if.answer.report import (
    could_be,
    inputs_table,
    meaning,
    one_bad_batch,
    spreads_further,
)
from tui.what_if.parameters.description import describe_main, describe_stages
from tui.what_if.parameters.missing import examples_note

if TYPE_CHECKING:
    from core.trace.fit.fit import Fit

PAGE_ROWS = 60
_MOST_INPUTS = 4


def manager_page(
    found: Remedies,
    today: date,
    comparison: str = "",
    fit: "Fit | None" = None,
    examples: Collection[str] = (),
) -> str:
    """`comparison` is the verdict on a pinned scenario, and `fit` where the sizes came from.

    The figures named in `examples` are marked as the paper's.
    """
    history = found.scenario.history
    name = clipped(history.product, 30) if history and history.product else found.scenario.name
    title = f"How to make a recall smaller: {name}" if name else "How to make a recall smaller"
    advice = [
        *recommendation(found),
        *([f"The situation above is itself a change. {comparison}"] if comparison else []),
    ]

    assumed = _assumptions(found)
    if fit:
        from tui.what_if.parameters.fitted import agreement

        assumed.append(agreement(fit))

    def page(table: Lines) -> Lines:
        sections = {
            "The situation": _situation(found.answer, examples),
            "What to change": wrapped(" ".join(advice).replace("→", "to"), WIDTH),
            "What each change saves and costs": table,
            f"A {Words.of(found.scenario).bad_time}": wrapped(_on_bad_years(found), WIDTH),
            "Assumptions": [
                each for text in assumed for each in wrapped(f"- {text}", WIDTH, "", "  ")
            ],
        }
        lines = page_head(title, today)
        for heading, body in sections.items():
            lines += [line(), line(heading.upper()), *body]
        return lines

    lines = page(explained_table(found, WIDTH))
    return plain_text(lines if len(lines) <= PAGE_ROWS else page(short_table(found, "", WIDTH)))


def _situation(answer: Answer, examples: Collection[str]) -> Lines:
    scenario, words = answer.scenario, Words.of(answer.scenario)
    told = (
        f"We ship {describe_main(scenario)}{describe_stages(scenario)}. On average "
        f"{words.amount(answer.exact_recall)}{words.per} would be recalled. {meaning(answer)}"
    )
    if examples:
        told = f"{examples_note(examples)} {told}"
    if between := could_be(answer):
        told += f" As the chance is only a count, the average could be {between}."
    if spreads_further(answer):
        told += f" {bad_batch_sentence(scenario)}"
    if not scenario.further_inputs:
        return wrapped(told, WIDTH)
    lines = [*wrapped(told, WIDTH), *inputs_table(answer, WIDTH, _MOST_INPUTS)]
    if len(answer.inputs) > _MOST_INPUTS:
        lines.append(line(f"and {len(answer.inputs) - _MOST_INPUTS} more that matter less"))
    return lines


def _on_bad_years(found: Remedies) -> str:
    answer, words, year = found.answer, Words.of(found.scenario), found["now"].bad_year
    if not answer.chance_of_recall:
        return "No batch goes bad, so there is none."
    if not year or year.units is None:
        worst = f"How bad it can get is unknown: there are {bad_year.UNKNOWN}."
    elif year.units:
        worst = f"99 times in 100, no more than {bad_year.with_unit(year, words)} comes back."
    else:
        worst = "At least 99 times in 100, nothing comes back."
    return f"As things are, the chance of any recall is {percent(answer.chance_of_recall)}. " + (
        worst if spreads_further(answer) else f"{one_bad_batch(answer)} {worst}"
    )


def _assumptions(found: Remedies) -> list[str]:
    scenario, goals, words = found.scenario, found.goals, Words.of(found.scenario)
    chance = "The chance of a bad batch is the same at any batch size."
    if scenario.counted.main.exponent:
        chance = "The chance of a bad batch grows with its size."
    assumed = [
        "The oldest batch is used first, and batches go bad independently.",
        "An order that holds anything bad is recalled whole.",
        f"{chance} Each change stands alone.",
    ]
    if scenario.stages:
        assumed.append(
            "A batch counts as the finished product that it makes. One that holds anything bad "
            "is bad throughout."
        )
    if given := scenario.order_range:
        assumed.append(f"About 19 orders in 20 lie in the range of {size(given)} {words.unit}.")
    if any(row.bad_year and row.bad_year.trials for row in found.rows):
        assumed.append(f"Averages are exact. The figures for a {words.bad_time} are simulated.")
    if goals.recall_cost is None:
        assumed.append("No costs were given, so savings are in goods and not in money.")
    else:
        unit = words.unit_after("1")
        prices = {
            "to make a batch": goals.setup_cost,
            f"to store one {unit}": goals.holding_cost,
            f"to recall one {unit}": goals.recall_cost,
        }
        given_prices = [f"{size(cost)} {what}" for what, cost in prices.items() if cost is not None]
        assumed.append(
            f"Costs: {and_joined(given_prices)}. Suppliers, tests, deliveries and stock set aside "
            "are not priced."
        )
    return assumed
