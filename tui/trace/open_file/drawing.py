"""The form as lines: its rows under their headings, and below them the marked row's menu."""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.text import Text

from tui.drawing.look import BAD, KEY, MUTED, STRONG
from tui.drawing.targets import KeyTarget, RowTarget
from tui.drawing.text import (
    Lines,
    clickable,
    clipped,
    filled,
    fitting,
    harmless,
    line,
    padded,
    scrollbar,
    wrapped,
)
from tui.trace.open_file.form_rows import Row

_HEADINGS = {
    "columns": ("your column", "holds", "first values"),
    "open": ("which column is", "", ""),
    "types": ("movement type", "means", ""),
    "places": ("place", "is", ""),
    "statuses": ("status", "means", ""),
}
_ANSWER_WIDTH = 22
_MENU_COLUMNS = 3
_MOST_QUESTION_LINES = 4
_MARGIN = 2


def form_lines(
    rows: Sequence[Row], marked: int | None, below: Lines, width: int, height: int
) -> Lines:
    """Draw the form. The lines `below` keep their room, and the rows scroll in what is left."""
    entries = _with_headings(rows)
    room = max(height - len(below) - 1, 1)
    at = 0 if marked is None else entries.index(marked)
    # Scroll as little as possible: the later questions are about the columns at the top.
    start = max(0, min(at + 2, len(entries)) - room)
    shown = range(start, min(start + room, len(entries)))
    longest = max(cell_len(harmless(row.name)) for row in rows)
    name_width = min(max(longest, len("other settings")), width // 3)
    lines = []
    for entry in entries[shown.start : shown.stop]:
        if isinstance(entry, str):
            lines.append(_heading(entry, name_width))
        else:
            text = _row_line(rows[entry], entry == marked, name_width, width - _MARGIN)
            lines.append(clickable(text, RowTarget(entry)))
    page = scrollbar(lines, shown, len(entries), width)
    return [*filled(page, len(page) + 1), *below][:height]


def menu_lines(row: Row, width: int) -> Lines:
    question = wrapped(row.question, width, STRONG)[:_MOST_QUESTION_LINES]
    cells = [(choice.key, choice.label) for choice in row.choices if choice.key]
    if len(cells) < len(row.choices):
        cells.append(("Space", "others"))
    widest = max(cell_len(harmless(f"{key} {label}")) for key, label in cells) + _MARGIN
    across = max(_MENU_COLUMNS, width // widest)
    cell_width = min(widest, width // across)
    texts = [
        clickable(padded(line((key, KEY), f" {label}"), cell_width - 1), KeyTarget(key.lower()))
        for key, label in cells
    ]
    menu = [line(" ").join(texts[first : first + across]) for first in range(0, len(texts), across)]
    return [*question, *menu]


def _with_headings(rows: Sequence[Row]) -> list[str | int]:
    """An entry for each line: a section's name for a heading, or else a row's index."""
    entries: list[str | int] = []
    for index, row in enumerate(rows):
        if row.section in _HEADINGS and rows[index - 1].section != row.section:
            entries.append(row.section)
        entries.append(index)
    return entries


def _heading(section: str, name_width: int) -> Text:
    name, answer, details = _HEADINGS[section]
    text = line(padded(name, name_width + 4), "  ", padded(answer, _ANSWER_WIDTH), "  ", details)
    text.stylize(MUTED)
    return text


def _row_line(row: Row, is_marked: bool, name_width: int, width: int) -> Text:
    if row.asked:
        answer = line((f"{row.answer}?", BAD))
    elif row.answer:
        answer = line((row.answer, STRONG))
    else:
        answer = line(("not used" if row.section == "columns" else "", MUTED))
    start = line(
        ("▸ " if is_marked else "  ", KEY),
        ("! " if row.asked else "  ", BAD),
        padded((row.name, "reverse" if is_marked else ""), name_width),
        "  ",
    )
    if not row.details:
        return line(start, padded(answer, width - start.cell_len))
    start = line(start, padded(answer, _ANSWER_WIDTH), "  ")
    room = width - start.cell_len
    spellings = (", ".join(row.details[:count]) for count in range(len(row.details), 0, -1))
    return line(start, (clipped(fitting(room, *spellings), room), MUTED))
