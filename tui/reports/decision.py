"""What a decision page says: the question, its answer, the options, a chart, the assumptions."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.studies.comparison import Comparison
from core.studies.goals import Goals, Outcome
from core.studies.remedies import Remedies
from core.values import spell_percent
from tui.drawing.numbers import size
from tui.drawing.words import Words, and_joined, capitalised
from tui.what_if.advise.recommendation import recommendation
from tui.what_if.advise.table import BETTER_SUPPLY, figures, first_of_supply, remark
from tui.what_if.compare.facts import cost_parts, recalls, totals, what_differs
from tui.what_if.compare.verdict import verdict
from tui.what_if.parameters.description import describe, notes
from tui.what_if.parameters.missing import examples_note

if TYPE_CHECKING:
    from core.trace.fit.fit import Fit

_MOST_CHANGES = 9


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    note: str
    is_best: bool


@dataclass(frozen=True)
class Decision:
    """The `table` has a header. A row of one cell is a heading within it."""

    question: str
    answer: list[str]
    table: list[list[str]]
    chart_title: str
    chart: list[Bar]
    assumptions: list[str]


def of_options(found: Comparison, examples: Collection[str] = ()) -> Decision:
    outcomes, shown = found.outcomes, found.best or 0
    facts = [*what_differs(found), *recalls(found), *cost_parts(found), *totals(found)]
    table = [["", *found.names], *([capitalised(each.label), *each.texts] for each in facts)]
    aim = "recalls the least" if outcomes[0].cost is None else "costs the least"
    bars = [
        Bar(name, each.burden, "breaks a limit" if each.breaks else "", index == found.best)
        for index, (name, each) in enumerate(zip(found.names, outcomes, strict=True))
    ]
    described = describe(outcomes[shown].plant, with_notes=False)
    plant = f"{found.names[shown]}: {described} The table has what differs in the others."
    assumed = _assumptions(outcomes, outcomes[shown].goals)
    assumed.insert(0, f"{plant} {examples_note(examples)}".strip())
    question = f"Which option {aim}: {and_joined(list(found.names), 'or')}?"
    return Decision(question, verdict(found), table, _chart_title(outcomes[0]), bars, assumed)


def of_advice(
    found: Remedies, fit: "Fit | None" = None, examples: Collection[str] = ()
) -> Decision:
    """The page for advice. If there are many changes, it lists only the best."""
    now, (header, *rows), apart = found["now"], figures(found), first_of_supply(found)
    table, bars = [[*header, "it takes"]], []
    for index, (row, cells) in enumerate(zip(found.ranked, rows, strict=True)):
        if index == apart:
            table.append([BETTER_SUPPLY])
        if index < _MOST_CHANGES or index >= apart or row is now:
            table.append([*cells, remark(found, row)])
            if index < apart:
                note = "" if row.can_be_advised or row is now else "not advised"
                bars.append(Bar(cells[0], row.burden, note, row is found.best))
    aim = "a recall smaller" if now.cost is None else "batches and recalls cost less"
    if (target := found.goals.max_share) is not None:
        aim += f", with at most {spell_percent(target)} recalled"
    described = describe(found.scenario, with_notes=False)
    plant = [f"The plant as it is: {described} {examples_note(examples)}".strip()]
    if fit:
        from tui.what_if.parameters.fitted import agreement

        plant.append(agreement(fit))
    assumed = [*plant, *_assumptions(found.rows, found.goals), "Each change stands alone."]
    question = f"What should we change to make {aim}?"
    return Decision(question, recommendation(found), table, _chart_title(now), bars, assumed)


def _chart_title(outcome: Outcome) -> str:
    words = Words.of(outcome.plant)
    what = f"Recalled, {words.unit}" if outcome.cost is None else "Cost"
    return f"{what}{words.per}, on average"


def _assumptions(outcomes: Sequence[Outcome], goals: Goals) -> list[str]:
    plant = outcomes[0].plant
    words, of_batches = Words.of(plant), Words.of_part(plant, plant.main)
    is_simulated = any(each.bad_year and each.bad_year.trials for each in outcomes)
    has_one_price = len({each.goals.price for each in outcomes}) == 1
    assumed = [
        "The oldest batch is used first, batches go bad independently, and an order that holds "
        "anything bad is recalled whole.",
        f"Averages are exact. A {words.bad_time} is the recall that 99 times in 100 is not exceeded"
        + ("; it is simulated." if is_simulated else "."),
        f"Where a {words.bad_time} shows none, recalls are rarer than that, but may be large: see "
        "what 1 bad batch recalls. With several ingredients or stages, that is for the worst one.",
        *dict.fromkeys(note for each in outcomes for note in notes(each.plant)),
    ]
    if not all(each.exponent for each in plant.counted.parts if each.probability):
        assumed.append("A chance that is not by amount is the same at any size of batch.")
    costs = {
        f"to recall one {words.one}": goals.recall_cost,
        "for each batch": goals.setup_cost,
        f"to store one {of_batches.one}": goals.holding_cost,
        f"to buy one {of_batches.one}": goals.price if has_one_price else None,
    }
    if outcomes[0].cost is None:
        assumed.append("Savings are in goods, and not in money.")
    elif given := [f"{size(cost)} {what}" for what, cost in costs.items() if cost is not None]:
        assumed.append(
            f"Costs: {and_joined(given)}. Tests, cleanings, deliveries and waste are not priced."
        )
    limits = [
        goals.shelf_life and f"a batch is used up within {goals.shelf_life}",
        goals.max_recall and f"one bad batch recalls at most {words.size(goals.max_recall)}",
        goals.max_share is not None and f"at most {spell_percent(goals.max_share)} is recalled",
        goals.max_batch and f"a batch holds at most {of_batches.size(goals.max_batch)}",
    ]
    if kept := [each for each in limits if isinstance(each, str)]:
        assumed.append(f"Limits: {and_joined(kept)}.")
    return assumed
