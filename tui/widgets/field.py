"""How a typed value is drawn, in the form, in a view or in a dialog."""

from rich.text import Text

from core.values import Observed, Range
from tui.drawing.look import BAD, KEY, MUTED
from tui.drawing.numbers import size
from tui.drawing.text import Part, clipped, fitting, line
from tui.session.entry import Entry


def entry_mark(marked: bool, wrong: bool) -> Part:
    """The sign before an entry's label."""
    if marked:
        return "▸", KEY
    if wrong:
        return "!", BAD
    return " "


def entry_value(entry: Entry, marked: bool, wrong: bool, most: int, unit: str = "") -> Text:
    """The text as typed or, once it is settled, the value with its unit."""
    colour = BAD if wrong and not entry.is_only_begun else "bold"
    if entry.typing:
        sign = entry.implied_unit
        return line(entry.editor.draw(most - len(sign), colour), (sign, MUTED))
    if entry.is_example and not entry.error:
        return line(("e.g. ", MUTED), (entry.text, "reverse" if marked else MUTED))
    text = entry.text
    is_size = isinstance(entry.value, Range | Observed) or text.replace(".", "").isdecimal()
    if is_size and not entry.error and not entry.is_text:
        number = size(entry.value)
        tight = number.replace(" to ", "-")
        text = fitting(most, *(f"{each} {unit}".strip() for each in (number, tight)), tight, text)
    style = f"{colour} reverse" if marked else colour
    return line((clipped(text, most) or "___", style))
