"""The present scenario against the pinned one: a table, and which is better."""

from dataclasses import replace

from core.model.scenario import Scenario
from core.studies.comparison import are_comparable
from tui.drawing.look import EXACT
from tui.drawing.numbers import amount, change, difference, told_apart
from tui.drawing.text import Lines, Part, fitting, table
from tui.drawing.words import Words
from tui.session.workspace import Comparison
from tui.what_if.answer import bad_year
from tui.what_if.compare.differences import differences

_NEGLIGIBLE = 0.001


def comparison_table(found: Comparison, width: int) -> Lines:
    words, means = Words.of(found.now.scenario), (found.pinned.exact_recall, found.now.exact_recall)
    spelled = told_apart(*means)
    if max(map(len, spelled)) > 9:
        spelled = [amount(mean, 9) for mean in means]
    years = (found.pinned_year, found.year)
    known = [bad_year.rounded(each) for each in years if each and each.units is not None]
    changes = [change(*means), change(*known) if len(known) == 2 else ""]
    if len(known) == 2 and not bad_year.effect(*years, words).direction:
        changes[1] = "same" if known[0] == known[1] else "alike"
    if not are_comparable(found.pinned.scenario, found.now.scenario):
        changes = ["", ""]
    rows: list[tuple[Part, ...]] = [
        (fitting(width - 30, words.unit + words.per, words.unit), "pinned", "now", "change"),
        ("Recalled on average", spelled[0], (spelled[1], f"bold {EXACT}"), changes[0]),
        (
            fitting(width - 28, f"A {words.bad_time}, 1 in 100", "Worst 1 in 100"),
            *(bad_year.figure(each, 9) for each in years),
            changes[1],
        ),
    ]
    if table(rows, "<>>>", 200)[0].cell_len > width:
        rows[1:] = [("Average", *rows[1][1:]), ("1 in 100", *rows[2][1:])]
    return table(rows, "<>>>", width)


def verdict(found: Comparison) -> str:
    before, after, words = found.pinned, found.now, Words.of(found.now.scenario)
    if not are_comparable(before.scenario, after.scenario):
        return "The pinned values have another unit or period, so the two cannot be compared."
    if not (changed := _changes(before.scenario, after.scenario)):
        return ""
    if not found.pinned_year or not found.year:
        return "Working out which is better..."
    gain, average = _gain(before.exact_recall, after.exact_recall), "changes the average little"
    by = difference(before.exact_recall, after.exact_recall)
    if gain:
        by = f"{by} {words.unit_after(by)}{words.per}"
        average = f"saves {by}" if gain > 0 else f"loses {by} more"
    tail = bad_year.effect(found.pinned_year, found.year, words)
    sentence = f"{changed} {bad_year.joined(bad_year.Effect(gain, average), tail)}."
    gains = {gain, tail.direction}
    costs = [found.goals.cost_of(each.scenario, each.exact_recall) for each in (before, after)]
    if costs[0] is not None and costs[1] is not None and (saves := _gain(costs[0], costs[1])):
        gains.add(saves)
        money = difference(costs[0], costs[1])
        sentence += f" Your costs {'fall' if saves > 0 else 'rise'} by {money}{words.per}."
    if gain < 0 and _has_only_smaller_stages(before.scenario, after.scenario):
        sentence += " Smaller batches spread less, but there are more to go bad."
    if {1, -1} <= gains:
        return f"A trade-off: {sentence}"
    if 1 in gains:
        return f"Better: {sentence}"
    if -1 in gains:
        return f"Worse: {sentence}"
    return f"No different: {sentence}"


def _has_only_smaller_stages(pinned: Scenario, now: Scenario) -> bool:
    """And one of them can go bad by itself."""
    if len(pinned.stages) != len(now.stages) or replace(now, stages=pinned.stages) != pinned:
        return False
    changed = [pair for pair in zip(pinned.stages, now.stages, strict=True) if pair[0] != pair[1]]
    return any(new.probability for _, new in changed) and all(
        new.serves < old.serves and new.probability == old.probability for old, new in changed
    )


def _gain(before: float, after: float) -> int:
    if abs(after - before) <= _NEGLIGIBLE * before:
        return 0
    return 1 if after < before else -1


def _changes(pinned: Scenario, now: Scenario) -> str:
    """What was changed, as the subject of a sentence; or nothing."""
    found = differences([pinned, now])
    if len(found) > 2:
        return f"changing these {len(found)} values"
    return " with ".join(f"{label} {before} → {after}" for label, (before, after) in found.items())


def standing(found: Comparison) -> str:
    """What to do next with the pin."""
    if verdict(found):
        return "To end the comparison, press k."
    return "Pinned. Now change a value; k lets go."
