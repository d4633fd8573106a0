"""What the terminal can show, and the few styles that everything is drawn in."""

import locale
import os
import sys
import unicodedata
from dataclasses import dataclass

from rich.cells import cell_len

# The 16 standard colours only: each theme and each poor terminal has its own take on them.
MUTED = "bright_black"
STRONG = "bold"
KEY = "bold cyan"
EXACT = "cyan"
PAPER = "yellow"
SIMULATED = "magenta"
GOOD = "green"
WARNING = "bold yellow"
BAD = "bold red"
BATCH_COLOURS = ("cyan", "yellow", "bright_blue", "green", "magenta")


@dataclass(frozen=True)
class Look:
    """`colours` is 0, 16, or 256 for anything richer."""

    ascii: bool = False
    colours: int = 256


def detect_look(ascii_only: bool | None) -> Look:
    has_true_colour = os.environ.get("COLORTERM") in ("truecolor", "24bit")
    is_rich = has_true_colour or os.environ.get("TERM", "").endswith(("256color", "kitty"))
    colours = 256 if is_rich else 16
    if os.environ.get("NO_COLOR"):
        colours = 0
    return Look(not _locale_is_utf8() if ascii_only is None else ascii_only, colours)


def _locale_is_utf8() -> bool:
    # Python swaps a C locale for C.UTF-8 at start-up, and turns on its UTF-8 mode as it does.
    swapped = (
        sys.flags.utf8_mode
        and not os.environ.get("PYTHONUTF8")
        and not os.environ.get("LC_ALL")
        and os.environ.get("LC_CTYPE", "").startswith("C.")
    )
    return not swapped and locale.getencoding().lower().replace("-", "") == "utf8"


_STAND_INS = {
    "-": "─━╌–—−",
    " ": "▏▎▍",
    "|": "│┃",
    "+": "┌┐└┘├┤┬┴┼╭╮╰╯┏┓┗┛",
    "#": "█▇▉▊▋▌",
    "%": "▓",
    "=": "▒",
    "H": "║",
    "/": "÷▞",
    ".": "·░",
    "~": "…≈",
    "x": "×",
    ">": "▸→",
    "<": "←",
    "^": "↑▲",
    "v": "↓▼",
    "@": "◆",
    "*": "●",
}


class _AsciiTable(dict[int, str]):
    def __missing__(self, code: int) -> str:
        bare = unicodedata.normalize("NFKD", chr(code)).encode("ascii", "ignore").decode()
        width = cell_len(chr(code))
        if code < 128:
            self[code] = chr(code)
        elif len(bare) == width:
            self[code] = bare
        else:
            self[code] = "?" * width
        return self[code]


_TO_ASCII = _AsciiTable({ord(c): plain for plain, fancy in _STAND_INS.items() for c in fancy})


def to_ascii(text: str) -> str:
    """The same number of cells, in ASCII alone."""
    return text if text.isascii() else text.translate(_TO_ASCII)
