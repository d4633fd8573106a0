"""Which option wins, and whether that is sure."""

from core.studies.certainty import Shift
from core.studies.comparison import Comparison
from core.studies.goals import Outcome
from tui.drawing.numbers import amount, chance, difference, percent
from tui.drawing.words import Words, and_joined

_LIMITS = {
    "shelf_life": "shelf life",
    "max_recall": "largest recall",
    "max_share": "recall target",
    "max_batch": "largest batch",
}
_ALIKE = 0.001
_MUCH_LARGER = 1.25


def broken_limits(outcome: Outcome) -> str:
    return and_joined([_LIMITS[name] for name in outcome.breaks])


def verdict(found: Comparison) -> list[str]:
    """The verdict, with the most important sentence first."""
    left_out = [
        f"{label} is left out, as there is none for {and_joined(names)}."
        for label, names in found.lacking.items()
    ]
    if found.best is None:
        return ["No option keeps all your limits.", *left_out]
    best = found.best
    sentences = [_winner(found, best), *left_out, _certainty(found, best), _barred(found, best)]
    if found.outcomes[best].cost is not None and found.outcomes[best].goals.recall_cost is None:
        sentences.insert(1, "Recalls count for nothing in that until you give their cost.")
    return list(filter(None, [*sentences, _catch(found, best)]))


def _winner(found: Comparison, best: int) -> str:
    name, own, words = found.names[best], found.outcomes[best], Words.of(found.outcomes[best].plant)
    if found.runner_up is None:
        return f"{name} wins: it alone keeps your limits."
    other, other_name = found.outcomes[found.runner_up], found.names[found.runner_up]
    fixed = min(each.cost_parts.get("price", 0) for each in (own, other))
    if other.burden - own.burden <= _ALIKE * (other.burden - fixed):
        return f"{name} and {other_name} are alike."
    by = difference(other.burden, own.burden)
    less = f"recalls {by} {words.unit_after(by)}" if own.cost is None else f"costs {by}"
    return f"{name} wins: it {less}{words.per} less than {other_name}."


def _certainty(found: Comparison, best: int) -> str:
    if turn := found.reversal:
        conditions = and_joined([_condition(found, each) for each in turn.shifts])
        return f"That is not sure: {found.names[turn.rival]} wins if {conditions}."
    own = found.outcomes[best]
    if found.runner_up is None or (own.cost is not None and own.goals.recall_cost is None):
        return ""
    if any(each.plant.counted_parts for each in found.outcomes):
        return "That is sure: it holds for every chance that your counts allow."
    return "That is sure, if the chances are as you gave them."


def _condition(found: Comparison, shift: Shift) -> str:
    side = "over" if shift.rate > shift.count.rate else "under"
    whose = f" of {found.names[shift.owners[0]]}" if len(shift.owners) == 1 else ""
    batches = f"{shift.part} batches".strip()
    rate = percent(float(f"{shift.rate:.2g}"))
    allowed = f"which {chance(shift.count)} does not rule out"
    return f"{side} {rate} of the {batches}{whose} are bad, {allowed}"


def _barred(found: Comparison, best: int) -> str:
    """Why the option with the best figure does not win."""
    index, least = min(enumerate(found.outcomes), key=lambda pair: pair[1].burden)
    if least.burden >= found.outcomes[best].burden:
        return ""
    verb = "recalls" if least.cost is None else "costs"
    return f"{found.names[index]} {verb} less, but breaks the {broken_limits(least)}."


def _catch(found: Comparison, best: int) -> str:
    if found.runner_up is None:
        return ""
    own, other = (found.outcomes[index].answer for index in (best, found.runner_up))
    if not own.exact_recall or own.worst_bad_batch < _MUCH_LARGER * other.worst_bad_batch:
        return ""
    worst = Words.of(own.scenario).amount(own.worst_bad_batch)
    against = amount(other.worst_bad_batch)
    return f"One bad batch of {found.names[best]} recalls more: {worst}, against {against}."
