"""How bad a recall can get, and how that trades against the mean."""

from core.model.answer import Answer
from core.studies.risk import Risk, TradeOff
from tui.render.answer import one_bad_batch
from tui.render.histogram import histogram
from tui.render.look import EXACT, KEY, SIMULATED, STRONG
from tui.render.numbers import amount, counted, percent
from tui.render.text import Lines, Part, line, table, wrapped


def risk_title(risk: Risk) -> str:
    how = "exact" if risk.trials is None else f"simulated, {counted(risk.trials, 'trial')}"
    return f"How bad can it get? ({how})"


def risk_picture(found: TradeOff, answer: Answer, width: int, height: int) -> Lines:
    own = found.own
    sizes = own.distribution
    facts = wrapped(
        f"No recall: {_no_recall(own)}. 95 times in 100 it is at most "
        f"{counted(sizes.p95, 'unit')} (p95); 99 times, {amount(sizes.p99)} (p99).",
        width,
        STRONG,
    )
    size = sizes.mean_when_recalled
    typical = f"When there is a recall, it averages {counted(size, 'unit')}. " if size else ""
    facts += wrapped(typical + one_bad_batch(answer), width)
    trade = _trade_off(found, width)
    spare = height - len(facts) - len(trade)
    gap = [line()] * (spare >= len(sizes.units) + 3 or spare > 14)
    colour = EXACT if own.method == "exact" else SIMULATED
    bars = histogram(sizes, colour, min(width, 90), spare - 2 * len(gap)) if spare >= 4 else []
    return facts + gap + bars + gap + trade


def _no_recall(risk: Risk) -> str:
    chance = risk.distribution.p_no_recall
    if risk.trials and chance in (0, 1):
        return "every trial" if chance else "no trial"
    return "<0.01%" if 0 < chance < 1e-4 else percent(chance)


def _trade_off(found: TradeOff, width: int) -> Lines:
    """With the fullest numbers and headings that fit."""
    risks = sorted((found.own, *found.others), key=lambda each: each.scenario.batch_size)
    for room, batch, mean in (
        (17, "batch size", "mean, units"),
        (7, "batch", "mean"),
        (5, "batch", "mean"),
    ):
        rows: list[tuple[Part, ...]] = [(batch, mean, "p95", "p99", "no recall")]
        for risk in risks:
            own, sizes = risk is found.own, risk.distribution
            size = line(("▸ " * own, KEY), (amount(risk.scenario.batch_size, room), STRONG * own))
            values = [amount(value, room) for value in (risk.exact_recall, sizes.p95, sizes.p99)]
            rows.append((size, *((text, STRONG * own) for text in (*values, _no_recall(risk)))))
        lines = table(rows, ">>>>>", width)
        if lines[0].cell_len <= width:
            break
    return lines
