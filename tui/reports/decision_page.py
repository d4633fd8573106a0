"""A decision page as plain text, or as one HTML file."""

from collections.abc import Callable
from datetime import date
from html import escape
from itertools import zip_longest
from pathlib import Path

from core.errors import InputError
from tui.drawing.bars import bar_of
from tui.drawing.numbers import amount
from tui.drawing.printed_page import WIDTH, page_head, program
from tui.drawing.text import (
    Lines,
    column_widths,
    harmless,
    line,
    padded,
    plain_text,
    table,
    wrapped,
)
from tui.reports.decision import Decision

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; max-width: 54em; margin: 2em auto;
  padding: 0 1em }
h1 { font-size: 1.5em; margin-bottom: .1em } h2 { font-size: 1.1em; margin: 1.5em 0 .4em }
.made, .note { color: #666 }
.answer { font-size: 1.15em; border-left: 5px solid #007a5e; padding: .1em 1em; margin: 1em 0 }
table { border-collapse: collapse; width: 100% }
th, td { padding: .2em .6em; text-align: right; font-variant-numeric: tabular-nums }
th:first-child, td:first-child, .words { text-align: left }
.options tr { border-bottom: 1px solid #ddd }
.bar { height: 1em; background: #9aa7b1; print-color-adjust: exact }
.best { font-weight: bold } .best .bar { background: #007a5e }
"""


def page_writer(path: Path) -> Callable[[Decision, date], str]:
    """The function that renders a page as HTML or as text, by the file's suffix."""
    writers = {".html": as_html, ".htm": as_html, ".txt": as_text}
    if path.suffix.lower() not in writers:
        stem = path.stem or "plan"
        raise InputError(f"The page is HTML or plain text: name it {stem}.html or {stem}.txt.")
    return writers[path.suffix.lower()]


def as_text(page: Decision, today: date) -> str:
    longest = max(bar.value for bar in page.chart) or 1
    rows = [
        [bar.label, amount(bar.value, 11), "best" if bar.is_best else bar.note]
        for bar in page.chart
    ]
    cells = max(WIDTH - sum(column_widths(rows)) - 6, 10)
    for row, bar in zip(rows, page.chart, strict=True):
        row.insert(2, bar_of(round(cells * bar.value / longest) / cells, cells).replace("█", "#"))
    sections = {
        "The answer": wrapped(" ".join(page.answer), WIDTH),
        "The options": _text_table(page.table),
        page.chart_title: table(rows, "<><<", WIDTH, header=False),
        "Assumptions": [
            row for each in page.assumptions for row in wrapped(f"- {each}", WIDTH, indent="  ")
        ],
    }
    lines = [*page_head("A decision on batches", today), line(), *wrapped(page.question, WIDTH)]
    for heading, body in sections.items():
        lines += [line(), line(heading), line("-" * len(heading)), *body]
    return plain_text(lines)


def _text_table(rows: list[list[str]]) -> Lines:
    """The widest columns wrap until the table fits."""
    widths = column_widths([row for row in rows if row[1:]])
    while sum(widths) + 2 * (len(widths) - 1) > WIDTH and max(widths) > 9:
        widths[widths.index(max(widths))] -= 1
    lines = []
    for row in rows:
        if not row[1:]:
            lines += [line(), line(f"{row[0]}:")]
            continue
        for cells in zip_longest(*map(wrapped, row, widths), fillvalue=line()):
            columns = enumerate(zip(cells, widths, strict=True))
            aligned = (padded(cell, width, not _is_words(rows, n)) for n, (cell, width) in columns)
            lines.append(line(*(part for cell in aligned for part in (cell, "  "))))
    return lines


def _is_words(rows: list[list[str]], column: int) -> bool:
    return not column or rows[0][column] == "it takes"


def as_html(page: Decision, today: date) -> str:
    header, *rows = page.table
    options = [_html_row(page, header, "th"), *(_html_row(page, row, "td") for row in rows)]
    longest = max(bar.value for bar in page.chart) or 1
    bars = [
        f'<tr class="{"best" if bar.is_best else ""}">{_tag("td", bar.label)}'
        f'{_tag("td", amount(bar.value))}<td style="width: 45%">'
        f'<div class="bar" style="width: {bar.value / longest:.1%}"></div></td>'
        f"{_tag('td', 'best' if bar.is_best else bar.note, 'words note')}</tr>"
        for bar in page.chart
    ]
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        _tag("title", page.question),
        f"<style>{_STYLE}</style>",
        _tag("h1", page.question),
        _tag("div", f"{today.day} {today:%B %Y}, {program()}", "made"),
        f'<div class="answer">{"".join(_tag("p", each) for each in page.answer)}</div>',
        '<h2>The options</h2>\n<table class="options">',
        *options,
        f"</table>\n{_tag('h2', page.chart_title)}\n<table>",
        *bars,
        "</table>\n<h2>Assumptions</h2>\n<ul>",
        *(_tag("li", each) for each in page.assumptions),
        "</ul>\n</html>\n",
    ]
    return "\n".join(parts)


def _html_row(page: Decision, row: list[str], tag: str) -> str:
    if not row[1:]:
        return f'<tr><th colspan="{len(page.table[0])}">{escape(row[0])}</th></tr>'
    cells = (_tag(tag, text, "words" * _is_words(page.table, n)) for n, text in enumerate(row))
    return f"<tr>{''.join(cells)}</tr>"


def _tag(name: str, text: str, classes: str = "") -> str:
    """All text enters the page here, so a user's name is never markup."""
    opening = f'{name} class="{classes}"' if classes else name
    return f"<{opening}>{escape(harmless(text))}</{name}>"
