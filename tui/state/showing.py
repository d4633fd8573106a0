"""How a typed value is drawn, in the form, in a view or in a dialog."""

from rich.text import Text

from tui.render.look import BAD
from tui.render.numbers import size
from tui.render.text import clipped, fitting, line
from tui.state.entry import Entry


def entry_value(entry: Entry, marked: bool, wrong: bool, most: int, unit: str = "") -> Text:
    """The text as typed or, once it is settled, the value with its unit."""
    colour = BAD if wrong and not entry.is_only_begun else "bold"
    if entry.typing:
        return entry.editor.draw(most, colour)
    text = entry.text
    if not entry.error and not entry.is_text and text.replace(".", "").isdecimal():
        number = size(entry.value)
        text = fitting(most, f"{number} {unit}".strip(), number, text)
    return line((clipped(text, most) or "___", f"{colour} {'reverse' * marked}".strip()))
