"""How bad a recall can get, and how that trades against the average."""

from core.model.answer import Answer
from core.model.recall import chance_of_recall
from core.studies.goals import Goals
from core.studies.risk import Risk, TradeOff
from tui.drawing.look import EXACT, KEY, MUTED, SIMULATED, STRONG
from tui.drawing.numbers import amount, counted, percent, size
from tui.drawing.text import Lines, Part, beside, clipped, fitting, line, table, wrapped
from tui.drawing.words import Words
from tui.what_if.answer import bad_year
from tui.what_if.answer.report import one_bad_batch
from tui.what_if.simulate.histogram import histogram


def risk_title(risk: Risk) -> str:
    if risk.trials:
        return f"How bad can it get? (from {counted(risk.trials, 'trial')})"
    return "How bad can it get?"


def how_often(answer: Answer) -> str:
    if not answer.chance_of_recall:
        return "No batch goes bad, so nothing is ever recalled."
    typical = Words.of(answer.scenario).amount(answer.exact_recall / answer.chance_of_recall, 11)
    return (
        f"There is a recall {percent(answer.chance_of_recall)} of the time, and then it averages "
        f"{typical}. {one_bad_batch(answer)}"
    )


def risk_facts(risk: Risk, answer: Answer) -> str:
    words = Words.of(risk.scenario)
    if not answer.chance_of_recall:
        return how_often(answer)
    if risk.bad_year.units is None:
        return f"{how_often(answer)} {too_few_for_risk(risk)}"
    about = "about " if risk.trials else ""
    within = f"it is at most {about}{words.size(risk.p95)}" if risk.p95 else "there is none"
    return f"{how_often(answer)} In all, 95 times in 100 {within}."


def too_few_for_risk(risk: Risk) -> str:
    trials, time = counted(risk.trials or 0, "trial"), Words.of(risk.scenario).bad_time
    return f"With {trials}, there are too few to tell a {time}."


def risk_picture(found: TradeOff, answer: Answer, width: int, height: int) -> Lines:
    own, words = found.own, Words.of(answer.scenario)
    facts = [*wrapped(risk_facts(own, answer), width), line()]
    right = [line(("With other batch sizes", STRONG)), *batch_sizes(found, Goals(), width // 2 - 1)]
    left = min(width - right[1].cell_len - 4, 70)
    right += [line(), *wrapped(batch_sizes_note(words), width - left - 4, MUTED)]
    rows = height - len(facts)
    bars = histogram(own.distribution, words, SIMULATED if own.trials else EXACT, left, rows)
    return facts + beside(bars, right[:rows], left, 4)


def _no_recall(risk: Risk) -> str:
    chance = 1 - chance_of_recall(risk.scenario.counted)
    return "<0.1%" if 0 < chance < 1e-3 else percent(chance)


def by_size(found: TradeOff) -> list[Risk]:
    return sorted((found.own, *found.others), key=lambda each: each.scenario.main.mean_size)


def batch_sizes(found: TradeOff, goals: Goals, width: int) -> Lines:
    """The average against the bad year, with the fullest numbers that fit."""
    words = Words.of(found.own.scenario)
    risks, main = by_size(found), found.own.scenario.main
    own_unit = f", {clipped(main.unit, 5)}" if main.unit else ""
    for room in (17, 7, 5):
        rows: list[tuple[Part, ...]] = [
            (f"batch{own_unit}", "average", fitting(9, words.bad_time, "bad case"), "none")
        ]
        if goals.recall_cost is not None:
            rows[0] += ("your costs",)
        for risk in risks:
            mark, style = ("▸ ", STRONG) if risk is found.own else ("", "")
            batch = line((mark, KEY), (size(risk.scenario.main.mean_size, room), style))
            values = [
                amount(risk.exact_recall, room),
                bad_year.figure(risk.bad_year, room) if risk.progress == 1 else "...",
                _no_recall(risk),
            ]
            if goals.recall_cost is not None:
                cost = sum(goals.cost_parts(risk.scenario, risk.exact_recall).values())
                values.append(amount(cost, room))
            rows.append((batch, *((text, style) for text in values)))
        lines = table(rows, ">" * len(rows[0]), width)
        if lines[0].cell_len <= width:
            break
    return lines


def batch_sizes_note(words: Words) -> str:
    return (
        f"{words.bad_time.capitalize()}: 99 times in 100 it is no worse. None: how often nothing "
        "is recalled."
    )
