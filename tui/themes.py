"""A dark and a light theme, in rich colours or in the terminal's own sixteen."""

from dataclasses import replace

from rich.color import Color
from rich.segment import Segment
from rich.terminal_theme import TerminalTheme
from textual.color import Color as TextualColor
from textual.filter import LineFilter
from textual.theme import BUILTIN_THEMES, Theme

from tui.drawing.look import Look, to_ascii

# Background, foreground, frame, muted, then red, green, yellow, blue, magenta, cyan.
# All but the backgrounds are in the 256-colour cube, so that rounding leaves them alone.
_DARK = "#121212 #e4e4e4 #585858 #949494 #ff5f5f #87d787 #ffd75f #87afff #d787d7 #5fd7d7"
_LIGHT = "#ffffff #1c1c1c #a8a8a8 #6c6c6c #d70000 #008700 #af5f00 #005fd7 #af00af #008787"


def standard_colours(dark: bool) -> TerminalTheme:
    """What the sixteen colour names mean in each theme."""
    back, fore, _, muted, *hues = (
        tuple(Color.parse(code).get_truecolor()) for code in (_DARK if dark else _LIGHT).split()
    )
    return TerminalTheme(back, fore, [back, *hues, fore], [muted, *hues, fore])  # type: ignore[arg-type, list-item]


def theme(look: Look, dark: bool) -> Theme:
    name = "dark" if dark else "light"
    if look.colours == 256:
        back, fore, frame, muted, *_, accent = (_DARK if dark else _LIGHT).split()
        variables = {"frame": frame, "muted": muted}
        return Theme(name, accent, foreground=fore, background=back, dark=dark, variables=variables)
    base = BUILTIN_THEMES[f"ansi-{name}"]
    variables = {**base.variables, "frame": "ansi_bright_black", "muted": "ansi_bright_black"}
    back, fore = ("ansi_black", "ansi_white") if dark else ("ansi_bright_white", "ansi_black")
    return replace(
        base, name=name, primary="ansi_cyan", background=back, foreground=fore, variables=variables
    )


class AsciiOnly(LineFilter):
    """The last step before the terminal, so that borders and users' names are covered too."""

    def apply(self, segments: list[Segment], background: TextualColor) -> list[Segment]:
        return [segment._replace(text=to_ascii(segment.text)) for segment in segments]
