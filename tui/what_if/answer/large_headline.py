"""The answer in large digits, for a wide terminal."""

from rich.console import Console
from textual.renderables.digits import Digits

from core.model.answer import Answer
from core.studies.tail import BadYear
from tui.drawing.look import EXACT, MUTED, STRONG
from tui.drawing.numbers import amount, size
from tui.drawing.text import Lines, beside, line
from tui.drawing.words import Words
from tui.what_if.answer import bad_year
from tui.what_if.answer.report import could_be

_GAP = 4


def large_headline(answer: Answer, year: BadYear | None, console: Console) -> Lines:
    """Four rows, with the average and the bad year side by side."""
    words = Words.of(answer.scenario)
    between, shipped = could_be(answer), size(answer.scenario.quantity, 11)
    average = _figure(
        f"Recalled{words.per}, on average",
        amount(answer.exact_recall, 9),
        (words.unit, f"could be {between}") if between else ("", f"{words.unit} of {shipped}"),
        EXACT,
        console,
    )
    unit = words.unit if year and year.units else ""
    title = f"A {words.bad_time}: 99 in 100 are no worse"
    worst = _figure(title, bad_year.figure(year, 9), ("", unit), "", console)
    return beside(average, worst, max(each.cell_len for each in average), _GAP)


def _figure(
    title: str, number: str, after: tuple[str, str], colour: str, console: Console
) -> Lines:
    """Two rows of words stand `after` the number. A word such as "none" keeps its usual size."""
    rows = ["", "", number]
    if number.replace(",", "").replace(".", "").isdecimal():
        drawn = console.render_lines(Digits(number, "bold"), pad=False)
        rows = ["".join(each.text for each in row) for row in drawn]
    top, middle, bottom = ((row, f"{STRONG} {colour}") for row in rows)
    return [
        line((title, MUTED)),
        line(top),
        line(middle, " ", after[0]),
        line(bottom, " ", after[1]),
    ]
