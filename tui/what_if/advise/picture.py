"""Advise's answer and its table, laid out in the rows that there are."""

from core.studies.goals import Goals
from core.studies.remedies import Remedies, Remedy
from core.studies.risk import TradeOff
from tui.drawing.bars import Segment, bar_chart
from tui.drawing.look import EXACT, KEY, MUTED, SIMULATED, STRONG, Look
from tui.drawing.text import Lines, line, scrollbar, window, wrapped
from tui.drawing.words import Words
from tui.what_if.advise.batch_size import cost_plot, eoq_advice
from tui.what_if.advise.recommendation import recommendation
from tui.what_if.advise.remedies import explanation, objection
from tui.what_if.advise.table import BETTER_SUPPLY, first_of_supply, legend, remedy_table
from tui.what_if.answer import bad_year
from tui.what_if.simulate.risk import batch_sizes, batch_sizes_note, by_size

_FEWEST_TABLE_ROWS = 4
_READABLE_WIDTH = 110
_HOW_TO_ANSWER = "Press h if that holds, or g if faults grow with the amount."


def advice_picture(found: Remedies, marked: Remedy | None, width: int, height: int) -> Lines:
    """The `marked` row is explained at the foot. With none, the picture is for the shell."""
    sentences = recommendation(
        found, _HOW_TO_ANSWER if marked else "Say which with --risk-exponent 0 or 1."
    )
    if any(row.bad_year and row.bad_year.units is None for row in found.rows):
        sentences.append(f"Unknown: there are {bad_year.UNKNOWN}.")
    header, *rows = remedy_table(found, marked, width - 2)
    index, apart = found.ranked.index(marked) if marked else 0, first_of_supply(found)
    if rows[apart:]:
        rows.insert(apart, line((f"  {BETTER_SUPPLY}:", MUTED)))
    foot = _explained(found, marked, width) if marked else wrapped(legend(found), width, MUTED)

    def answer() -> Lines:
        return wrapped(" ".join(sentences), min(width, _READABLE_WIDTH), STRONG)

    while sentences[2:] and len(answer()) + len(foot) + 1 + _FEWEST_TABLE_ROWS > height:
        sentences.pop()
    room = height - len(answer()) - len(foot) - 1
    shown = window(index + (index >= apart), len(rows), room)
    rows = scrollbar(rows[shown.start : shown.stop], shown, len(rows), width)
    above, below = ([line()] * (room - len(rows) > spare) for spare in (0, 1))
    return [*answer(), *above, header, *rows, *(below if foot else []), *foot][:height]


def _explained(found: Remedies, row: Remedy, width: int) -> Lines:
    told = explanation(found, row, with_price=row is not found.best)  # the advice has its price
    if why_not := objection(row):
        told = f"{'It' if row.remedy == 'now' else 'Not advised: it'} {why_not}. {told}"
    first, *rest = wrapped(told, width - 2)
    return [line(("▸ ", KEY), first), *(line("  ", each) for each in rest)]


def sizes_picture(sizes: TradeOff, goals: Goals, width: int, height: int) -> Lines:
    words, (header, *rows) = Words.of(sizes.own.scenario), batch_sizes(sizes, goals, width)
    note = f"In {words.unit}. {batch_sizes_note(words)}"
    foot = wrapped(note if sizes.progress == 1 else "Working on more sizes...", width, MUTED)
    bars = []
    for risk in by_size(sizes):
        beyond = max((risk.bad_year.units or 0) - risk.exact_recall, 0)
        average = Segment("average", risk.exact_recall, "█", EXACT)
        bars.append([average, Segment(f"up to a {words.bad_time}", beyond, "░", SIMULATED)])
    return [header, *bar_chart(rows, bars, width, height - 1 - len(foot)), *foot][:height]


def costs_picture(found: Remedies, look: Look, width: int, height: int) -> Lines:
    if not (advice := found.cheapest):
        return wrapped("Press $, and give the costs of a recall, of a batch and of storing.", width)
    batch = Words.of_part(found.scenario, found.scenario.main).amount(advice.best.batch_size, 9)
    told = wrapped(f"The cheapest batch within your limits is {batch}. {eoq_advice(advice)}", width)
    return [*told, *cost_plot(advice, look, width, height - len(told))]
