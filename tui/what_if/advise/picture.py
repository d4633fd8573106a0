"""Advise's answer and its table, laid out in the rows that there are."""

from core.studies.remedies import Remedies
from core.studies.risk import TradeOff
from tui.drawing.look import KEY, MUTED, STRONG, Look
from tui.drawing.text import Lines, line, scrollbar, window, wrapped
from tui.drawing.words import Words
from tui.what_if.advise.batch_size import cost_plot
from tui.what_if.advise.recommendation import recommendation, verdict_on
from tui.what_if.advise.remedies import explained_table, explanation, short_table
from tui.what_if.answer import bad_year
from tui.what_if.simulate.risk import batch_sizes, batch_sizes_note

_FEWEST_TABLE_ROWS, _FEWEST_PLOT_ROWS = 3, 7
_USUAL_ANSWER_ROWS = 5  # so that the layout does not change as the bad years come in
_READABLE_WIDTH = 110


def advice_picture(found: Remedies, marked: str, width: int, height: int) -> Lines:
    """Where there is no room to explain every remedy, the marked one is explained."""
    width = min(width, _READABLE_WIDTH)
    told = [
        wrapped(text, width, "" if index else STRONG)
        for index, text in enumerate(recommendation(found))
    ]
    answer = [each for sentence in told for each in sentence]
    if any(row.bad_year and row.bad_year.units is None for row in found.rows):
        answer += wrapped(f"Unknown: there are {bad_year.UNKNOWN}.", width, MUTED)
    room = height - max(len(answer), _USUAL_ANSWER_ROWS) - 1
    if room >= 2 * len(found.ranked):  # each takes two rows at least
        table = explained_table(found, width, marked)
        if len(table) <= room:
            return [*answer, line(), *table]

    header, *rows = short_table(found, marked, width - 2)
    about_marked = f"{explanation(found, found[marked])} {verdict_on(found, found[marked])}"
    first, *rest = wrapped(about_marked.strip(), width - 2)
    foot = [line(("▸ ", KEY), first), *(line("  ", each) for each in rest)]
    while len(told) > 1 and len(answer) + len(foot) + 1 + _FEWEST_TABLE_ROWS > height:
        told.pop()
        answer = [each for sentence in told for each in sentence]
    room = height - len(answer) - len(foot) - 1
    index = [row.remedy for row in found.ranked].index(marked)
    shown = window(index, len(rows), room)
    rows = scrollbar(rows[shown.start : shown.stop], shown, len(rows), width)
    spare = room - len(rows)
    above = [line()] if spare >= 1 else []
    below = [line()] if spare >= 2 else []
    return [*answer, *above, header, *rows, *below, *foot][:height]


def sizes_picture(sizes: TradeOff, found: Remedies, look: Look, width: int, height: int) -> Lines:
    """Other batch sizes and, once all costs are given, the curve of their sum."""
    words = Words.of(found.scenario)
    lines = batch_sizes(sizes, found.goals, width)
    if sizes.progress < 1:
        lines.append(line(("Working on more sizes...", MUTED)))
    lines += wrapped(f"In {words.unit}. {batch_sizes_note(words)}", width, MUTED)
    if found.cheapest and height - len(lines) >= _FEWEST_PLOT_ROWS:
        lines += cost_plot(found.cheapest, look, width, height - len(lines))
    return lines[:height]
