"""What Trace shows until it has files."""

from tui.drawing.look import STRONG, Look
from tui.drawing.text import Lines, line, rule, wrapped
from tui.widgets.prompts import Option, option_lines

_TITLE = "Who has a bad batch? Which should we pick? Where does our plant mix?"
_ROWS_FOR_AN_EXAMPLE = 16
_PARAGRAPHS = (
    "Trace follows a batch through your own files, into everything made from it and on to the "
    "customers. It says whom to call, what to block, and what could be wrong.",
    "It reads a stock ledger from Odoo, ERPNext, SAP or Business Central, FSMA 204 sheets, or "
    "plain lists of orders and batches. Your files are never changed.",
)


def welcome(ways_in: list[Option], marked: int, look: Look, width: int, height: int) -> Lines:
    lines = [line(), line((_TITLE, STRONG))]
    for text in _PARAGRAPHS:
        lines += [line(), *wrapped(text, min(width, 76))]
    lines += [line(), *option_lines(ways_in, marked, width, height)]
    if (room := height - len(lines) - 2) < _ROWS_FOR_AN_EXAMPLE:
        return lines
    from tui.trace.example import example_recall  # late, as these imports load the file reader
    from tui.trace.screen import trace_picture

    example = trace_picture(example_recall("tree"), look, width, room)
    return [*lines, line(), rule("For example, on the invented bakery", width), *example]
