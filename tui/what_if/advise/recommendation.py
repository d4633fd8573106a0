"""The one answer of Advise: what to change, what that saves, and what it takes."""

from core.studies.remedies import WORTHWHILE, Remedies, Remedy
from core.values import spell_percent
from tui.drawing.numbers import amount, difference, percent
from tui.drawing.text import clipped
from tui.drawing.words import Words
from tui.what_if.advise.remedies import objection, price, remedy_name
from tui.what_if.answer import bad_year
from tui.what_if.compare.verdict import broken_limits

_NEARLY_ALL = 0.5
_NOTICEABLY = 1.1


def recommendation(found: Remedies, how_to_answer: str = "") -> list[str]:
    """The advice, most important sentence first. `how_to_answer` follows the proviso on size."""
    now, best = found["now"], found.best
    if not now.exact_recall and not best and not now.breaks:
        return ["No batch goes bad, so there is no recall to lower."]
    sentences = [_advised(found, best) if best else _why_nothing(found)]
    if best and found.if_by_amount:
        name = f"{clipped(best.part, 14)} " if found.scenario.parts[1:] else ""
        proviso = f"That pays only if a larger {name}batch is no more likely to be bad."
        sentences.append(f"{proviso} {how_to_answer}".strip())
    if best and now.breaks:
        sentences.append(f"As it is now, the plant breaks the {broken_limits(now)}.")
    elif found.goals.max_share is not None and not now.breaks:
        sentences.append(f"Your target of {spell_percent(found.goals.max_share)} is met already.")
    return sentences


def _advised(found: Remedies, row: Remedy) -> str:
    before, after = found.answer.worst_bad_batch, row.answer.worst_bad_batch
    told = f"Best: {remedy_name(found.scenario, row)}. That {effects(found, row)}."
    if after > _NOTICEABLY * before:
        recalled = Words.of(found.scenario).amount(after, 11)
        told += f" One bad batch then recalls {recalled}, not {amount(before, 11)}."
    is_unpriced = row.cost is not None and row.batch_size == found["now"].batch_size
    return f"{told} It takes {price(found, row)}{', which is not priced' if is_unpriced else ''}."


def effects(found: Remedies, row: Remedy) -> str:
    """What the remedy saves on average, and what it does to the bad year."""
    now, words = found["now"], Words.of(found.scenario)
    by, is_less = difference(now.burden, row.burden), row.burden < now.burden
    if row.cost is None:
        average = f"{'saves' if is_less else 'loses'} {by} {words.unit_after(by)}{words.per}"
    else:
        average = f"{'cuts' if is_less else 'raises'} your costs by {by}{words.per}"
    if not (tail := bad_year.effect(now, row, words)):
        return average
    is_against = tail.endswith(("worse", "larger") if is_less else "better")
    return f"{average}, {'but' if is_against else 'and'} {tail}"


def _why_nothing(found: Remedies) -> str:
    now, answer = found["now"], found.answer
    if now.breaks:
        return f"The plant breaks the {broken_limits(now)}, and no single change keeps all limits."
    barred = [row for row in found.ranked if objection(row) and not row.is_better_supply]
    if saving := [row for row in barred if row.burden < now.burden * (1 - WORTHWHILE)]:
        name, why_not = remedy_name(found.scenario, saving[0]), objection(saving[0])
        return f"Keep the plant as it is: '{name}' would save more, but {why_not}."
    if answer.share >= _NEARLY_ALL and now.cost is None:
        return (
            f"{percent(answer.share)} is recalled, and no single change ends that. It takes far "
            "fewer bad batches, or several changes together."
        )
    what = "recall" if now.cost is None else "costs"
    return f"Keep the plant as it is: no single change saves even 1% of the {what}."
