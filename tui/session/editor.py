"""One line of text with a cursor, and the usual editing keys."""

import re

from rich.cells import cell_len
from rich.text import Text

from tui.drawing.text import harmless, line

_SAME_AS = {"ctrl+a": "home", "ctrl+e": "end", "ctrl+h": "backspace", "ctrl+backspace": "ctrl+w"}


class LineEditor:
    """A suggested text is replaced by the first character typed, and kept by any other edit."""

    def __init__(self, text: str = "", suggested: bool = False) -> None:
        self.text, self.cursor, self.suggested = text, len(text), suggested and bool(text)

    def insert(self, text: str) -> None:
        if self.suggested:
            self.text, self.cursor, self.suggested = "", 0, False
        self.text = self.text[: self.cursor] + text + self.text[self.cursor :]
        self.cursor += len(text)

    def press(self, key: str) -> bool:
        """Apply an editing key. Returns False for any other key."""
        if len(key) == 1 or key == "space":
            self.insert(" " if key == "space" else key)
            return True
        key, at, end = _SAME_AS.get(key, key), self.cursor, len(self.text)
        word_start = len(re.sub(r"\w*\W*$", "", self.text[:at], count=1))
        word_end = end - len(re.sub(r"^\W*\w*", "", self.text[at:]))
        cuts = {
            "backspace": (max(at - 1, 0), at),
            "delete": (0 if self.suggested else at, at + 1),
            "ctrl+u": (0, at),
            "ctrl+k": (at, end),
            "ctrl+w": (word_start, at),
        }
        moves = {"left": max(at - 1, 0), "right": min(at + 1, end), "home": 0, "end": end}
        moves |= {"ctrl+left": word_start, "ctrl+right": word_end}
        if key not in cuts and key not in moves:
            return False
        start, stop = cuts.get(key, (at, at))
        self.text, self.suggested = self.text[:start] + self.text[stop:], False
        self.cursor = moves.get(key, start)
        return True

    def draw(self, width: int, style: str = "bold") -> Text:
        """The text in at most `width` cells, scrolled so that the cursor shows."""
        before = harmless(self.text[: self.cursor][-width:])
        after = harmless(self.text[self.cursor :]) or "_"
        while cell_len(before + after[0]) > width:
            before = before[1:]
        if before and len(before) < self.cursor:  # so that 90,000 is never read as 0,000
            before = f"…{before[1:]}"
        while len(after) > 1 and cell_len(before + after) > width:
            after = after[:-1]
        cursor = style if self.cursor == len(self.text) else f"{style} reverse"
        return line(
            (before, "reverse" if self.suggested else style), (after[0], cursor), (after[1:], style)
        )
