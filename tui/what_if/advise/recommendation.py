"""The one answer of Advise: what to change, what that saves, and what it takes."""

from core.studies.remedies import FEWER_BAD_BATCHES, WORTHWHILE, Remedies, Remedy
from core.values import spell_percent
from tui.drawing.numbers import difference, percent
from tui.drawing.text import clipped
from tui.drawing.words import Words, capitalised
from tui.what_if.advise.batch_size import target_advice
from tui.what_if.advise.remedies import price
from tui.what_if.answer import bad_year
from tui.what_if.answer.report import ranking

# A remedy that takes away less than this of what mixing adds leaves the cause standing.
_A_DENT = 0.25
_UNPRICED = (*FEWER_BAD_BATCHES, "half_order", "half_stage", "no_split")


def recommendation(found: Remedies) -> list[str]:
    """Its sentences, the weightiest first."""
    now, worth = found["now"], found.worth_trying
    if not now.exact_recall and not worth:
        return ["No batch goes bad, so there is no recall to lower."]
    sentences = [_best(found, worth[0])] if worth else []
    own = next((row for row in worth if row.remedy not in FEWER_BAD_BATCHES), None)
    if own and own is not worth[0]:
        sentences.append(f"Failing that, {action(found, own)} {_gain(found, own)}.")
    if not own:
        sentences.append(f"No {'other ' if worth else ''}change here is worth making.")
    if now.cost is None:
        sentences += _on_mixing(found, own or now)
    if found.answer.driver is not found.answer.inputs[0]:
        main = clipped(found.scenario.inputs[0].name, 14)
        sentences.append(f"{ranking(found.answer, 14)} The batch sizes here are {main}'s.")
    if found.target:
        sentences.append(_on_target(found))
    return sentences


def action(found: Remedies, row: Remedy) -> str:
    main, name = found.scenario.main, found.scenario.name
    batch = Words.of_part(found.scenario, main).size(row.batch_size, 9)
    stages = found.scenario.stages
    named = f"{clipped(name, 14)} " if name and (found.scenario.further_inputs or stages) else ""
    fitted = clipped(stages[0].name, 14) if stages else "orders"
    sized = f"a {named}batch {'that makes' if stages and not main.has_recipe else 'of'} {batch}"
    part = clipped(row.part, 14)
    return {
        "half_chance": f"halving the bad {named}batches",
        "half_other_chance": f"halving the bad {part} batches",
        "fresh_start": "starting on a full batch",
        "matched_batch": f"{sized}, to fit the {fitted},",
        "half_stage": f"halving the size of {part} batches",
        "no_split": "never splitting an order",
        "half_order": "shipping each order in two halves",
    }.get(row.remedy, sized)


def _best(found: Remedies, row: Remedy) -> str:
    return f"Best: {action(found, row)} {_gain(found, row)}."


def verdict_on(found: Remedies, row: Remedy) -> str:
    """For a remedy that saves something, and is not the one that the answer begins with."""
    if row.burden >= found["now"].burden or row in found.worth_trying[:1]:
        return ""
    return f"It {_effects(found, row)}."


def _gain(found: Remedies, row: Remedy) -> str:
    takes = price(found, row)
    if row.cost is not None and row.remedy in _UNPRICED:
        takes += ", which is not in that figure"
    return f"{_effects(found, row)}. It takes {takes}"


def _effects(found: Remedies, row: Remedy) -> str:
    """What it saves, and what it does to the bad year."""
    now, words = found["now"], Words.of(found.scenario)
    by, is_less = difference(now.burden, row.burden), row.burden < now.burden
    if row.cost is None:
        average = f"saves {by} {words.unit_after(by)}{words.per}"
    else:
        average = f"{'cuts' if is_less else 'raises'} your costs by {by}{words.per}"
    tail = bad_year.effect(now.bad_year, row.bad_year, words)
    return bad_year.joined(bad_year.Effect(1 if is_less else -1, average), tail)


def _on_mixing(found: Remedies, best: Remedy) -> list[str]:
    """Said only where the remedies leave most of the mixing's part standing."""
    answer, words = found.answer, Words.of_part(found.scenario, found.scenario.main)
    by_mixing = answer.exact_recall - answer.best_case
    if answer.exact_recall - best.exact_recall >= _A_DENT * by_mixing > 0:
        return []
    if by_mixing < WORTHWHILE * answer.exact_recall:
        return ["Mixing adds next to nothing: what comes back is the bad batches themselves."]
    cause = (
        f"mixing causes {percent(float(f'{by_mixing / answer.exact_recall:.3g}'))} of this recall"
    )
    if not found.halving_batch:
        return [f"{capitalised(cause)}."]
    return [f"Yet {cause}: it takes a batch of {words.size(found.halving_batch, 9)} to halve that."]


def _on_target(found: Remedies) -> str:
    target = found.target
    assert target
    named = f"Your target of {spell_percent(target.max_share)}"
    if found.meets_target(found["now"]):
        return f"{named} is met already."
    return f"{named} is missed now. {target_advice(target)}"
