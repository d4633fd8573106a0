"""The rows of a comparison, each with a text for every option."""

from dataclasses import dataclass

from core.studies.comparison import Comparison
from core.studies.goals import GOAL_FIELDS
from tui.drawing.numbers import amount, lasting
from tui.drawing.words import Words
from tui.what_if.answer import bad_year
from tui.what_if.answer.report import could_be
from tui.what_if.compare.differences import differences
from tui.what_if.compare.verdict import broken_limits

_COSTS = {
    "price": "cost of buying",
    "setup_cost": "cost of batches",
    "holding_cost": "cost of storing",
    "recall_cost": "cost of recalls",
}


@dataclass(frozen=True)
class Fact:
    """One row. `bars` has each option's amount, and the upper end of its range or 0."""

    label: str
    texts: list[str]
    bars: list[tuple[float, float]] | None = None


def what_differs(found: Comparison) -> list[Fact]:
    rows = differences([each.plant for each in found.outcomes])
    for field in GOAL_FIELDS:
        values = [getattr(each.goals, field.name) for each in found.outcomes]
        if len(set(values)) > 1:
            spell = (
                "{:,.2f}".format if field.name == "price" and _are_cents(values) else field.spell
            )
            rows[field.label.lower()] = ["none" if each is None else spell(each) for each in values]
    return [Fact(label, texts) for label, texts in rows.items()]


def _are_cents(prices: list[float]) -> bool:
    return all(round(each, 2) == each for each in prices)


def recalls(found: Comparison) -> list[Fact]:
    answers, words = [each.answer for each in found.outcomes], Words.of(found.outcomes[0].plant)
    years = [each.bad_year for each in found.outcomes]
    ranges = list(map(could_be, answers))
    unit = f", {words.unit}" if len(words.unit) <= 2 else ""
    rows = [
        Fact(
            f"recalled{unit}" if unit else "average recall",
            [amount(each.exact_recall, 9) for each in answers],
            [(each.exact_recall, each.recall_high or 0) for each in answers],
        ),
        Fact("could be", [each.replace(" to ", "-") for each in ranges]),
        Fact(
            f"a {words.bad_time}{unit}",
            [bad_year.figure(each, 9) for each in years],
            [(bad_year.rounded(each) if each else 0, 0) for each in years],
        ),
        _with_bars(f"1 bad batch{unit}", [each.worst_bad_batch for each in answers]),
    ]
    return [row for row in rows if any(row.texts)]


def cost_parts(found: Comparison) -> list[Fact]:
    parts = [each.cost_parts for each in found.outcomes]
    return [_with_bars(_COSTS[name], [each[name] for each in parts]) for name in parts[0]]


def _with_bars(label: str, amounts: list[float]) -> Fact:
    return Fact(label, [amount(each, 9) for each in amounts], [(each, 0) for each in amounts])


def totals(found: Comparison) -> list[Fact]:
    outcomes, words = found.outcomes, Words.of(found.outcomes[0].plant)
    days = [each.batch_lasts_days for each in outcomes]
    costs = ["" if each.cost is None else amount(each.cost, 11) for each in outcomes]
    rows = [
        Fact("a batch lasts", [lasting(each) if each else "" for each in days]),
        Fact(f"cost{words.per}", costs),
        Fact("breaks", [broken_limits(each) for each in outcomes]),
    ]
    return [row for row in rows if any(row.texts)]
