"""How bad a recall can get, and how that trades against the average."""

from core.model.answer import Answer
from core.model.recall import chance_of_recall
from core.studies.risk import Risk, TradeOff
from tui.render import bad_year
from tui.render.answer import one_bad_batch
from tui.render.histogram import histogram
from tui.render.look import EXACT, KEY, MUTED, SIMULATED, STRONG
from tui.render.numbers import amount, counted, percent, size
from tui.render.text import Lines, Part, beside, fitting, line, table, wrapped
from tui.render.words import Words


def risk_title(risk: Risk) -> str:
    return "How bad can it get?" + (
        f" (from {counted(risk.trials, 'trial')})" if risk.trials else ""
    )


def risk_facts(risk: Risk, answer: Answer) -> str:
    sizes, words = risk.distribution, Words.of(risk.scenario)
    if not answer.chance_of_recall:
        return "No batch goes bad, so nothing is ever recalled."
    typical, about = answer.exact_recall / answer.chance_of_recall, "about " * bool(risk.trials)
    within = f"it is at most {about}{words.size(sizes.p95)}" if sizes.p95 else "there is none"
    often = f"In all, 95 times in 100 {within}."
    if risk.bad_year.units is None:
        often = too_few_for_risk(risk) if risk.progress == 1 else ""
    return (
        f"When there is a recall, it averages {words.amount(typical)}. "
        f"{one_bad_batch(answer)} {often}"
    )


def too_few_for_risk(risk: Risk) -> str:
    trials, time = counted(risk.trials or 0, "trial"), Words.of(risk.scenario).bad_time
    return f"With {trials}, there are too few to tell a {time}."


def risk_picture(found: TradeOff, answer: Answer, width: int, height: int) -> Lines:
    own, words = found.own, Words.of(answer.scenario)
    facts = [*wrapped(risk_facts(own, answer), width), line()]
    right = _trade_off(found, words, width // 2 - 1)
    left = min(width - right[1].cell_len - 4, 70)
    note = (
        f"{words.bad_time.capitalize()}: 99 times in 100 it is no worse. None: how often nothing "
        "is recalled."
    )
    right += [line(), *wrapped(note, width - left - 4, MUTED)]
    rows = height - len(facts)
    bars = histogram(own.distribution, words, SIMULATED if own.trials else EXACT, left, rows)
    return facts + beside(bars, right[:rows], left, 4)


def _no_recall(risk: Risk) -> str:
    chance = 1 - chance_of_recall(risk.scenario.counted)
    return "<0.1%" if 0 < chance < 1e-3 else percent(chance)


def _trade_off(found: TradeOff, words: Words, width: int) -> Lines:
    """With the fullest numbers that fit."""
    risks = sorted((found.own, *found.others), key=lambda each: each.scenario.batch_size)
    for room in (17, 7, 5):
        rows: list[tuple[Part, ...]] = [
            ("batch", "average", fitting(9, words.bad_time, "bad case"), "none")
        ]
        for risk in risks:
            own = risk is found.own
            batch = line(("▸ " * own, KEY), (size(risk.scenario.batch_size, room), STRONG * own))
            values = (
                amount(risk.exact_recall, room),
                bad_year.figure(risk.bad_year, room),
                _no_recall(risk),
            )
            rows.append((batch, *((text, STRONG * own) for text in values)))
        lines = table(rows, ">>>>", width)
        if lines[0].cell_len <= width:
            break
    return [line(("With other batch sizes", STRONG)), *lines]
