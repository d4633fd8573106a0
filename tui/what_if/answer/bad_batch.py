"""What one bad batch pulls back, as a sentence and as a stacked bar."""

from itertools import cycle

from core.model.contributions import pulled_back
from core.model.part import Part
from core.model.scenario import Scenario
from tui.drawing.bars import Segment, stacked_bar
from tui.drawing.look import BAD, EXACT, MUTED, PAPER, SIMULATED, STRONG
from tui.drawing.numbers import amount, size
from tui.drawing.text import Lines, clipped, wrapped
from tui.drawing.words import Words, and_joined
from tui.what_if.parameters.description import batch_of

_STEADY = 10  # a quantity this many times the recall is long enough for the long-run average
_WIDEST = 110


def _as_shown(scenario: Scenario, part: Part) -> dict[str, float]:
    """The amounts by name, rounded first so that a reader's sum of them is the total."""
    found = pulled_back(scenario, part)
    amounts = [found.itself, found.carried_over, *found.by_stage.values(), found.by_orders]
    # The space keeps a stage that is called "orders" apart from the orders.
    names = ["itself", "carry-over", *(f"{name} " for name in found.by_stage), "orders"]
    is_exact = all(each == round(each, 1) for each in amounts) and not part.has_recipe
    rounded = (each if is_exact else float(amount(each).replace(",", "")) for each in amounts)
    return dict(zip(names, rounded, strict=True))


def _lead(scenario: Scenario, part: Part, amounts: dict[str, float], batch: str) -> str:
    total = float(f"{sum(amounts.values()):.12g}")
    when = "On average" if total * _STEADY <= scenario.quantity else "In a longer run than this,"
    recalled = Words.of(scenario).size(total) if part.has_recipe else size(total)
    return f"{when} a bad batch of {batch} recalls {recalled}"


def bad_batch_sentence(scenario: Scenario) -> str:
    """What a bad batch of the main input recalls in a long run, and what adds to that."""
    words, main = Words.of(scenario), scenario.main
    amounts = _as_shown(scenario, main)
    (_, itself), *others, (_, by_orders) = amounts.items()
    batch = words.size(itself)
    if main.has_recipe:
        batch = f"{batch_of(scenario, main)}, which makes {batch},"
    parts = [f"{clipped(name.strip(), 14)} adds {size(added)}" for name, added in others if added]
    orders = "the orders, large ones most," if scenario.has_uneven_orders else "the orders"
    parts.append(f"{orders}{'' if parts else ' add'} {size(by_orders)}")
    return f"{_lead(scenario, main, amounts, batch)}: {and_joined(parts)}."


def bad_batch_bar(scenario: Scenario, part: Part, width: int, with_lead: bool = True) -> Lines:
    amounts = _as_shown(scenario, part)
    looks = {"itself": ("█", BAD), "carry-over": ("▓", PAPER), "orders": ("░", MUTED)}
    of_stages = cycle([("▒", EXACT), ("▞", SIMULATED)])
    segments = []
    for name, value in amounts.items():
        if value:
            mark, style = looks.get(name) or next(of_stages)
            segments.append(
                Segment(f"{clipped(name.strip(), 12)} {size(value)}", value, mark, style)
            )
    is_named = scenario.name or part != scenario.main
    batch = clipped(part.name, 16) if is_named else batch_of(scenario, part, 9)
    lead = _lead(scenario, part, amounts, batch)
    if not part.has_recipe:
        lead += f" {Words.of(scenario).unit}"
    heading = wrapped(f"{lead}:", width, STRONG) if with_lead else []
    return [*heading, *stacked_bar(segments, min(width, _WIDEST))]
