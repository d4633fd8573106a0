"""A line of keys with their words: the view tabs at the top, and the two rows at the foot."""

from dataclasses import dataclass

from rich.text import Text

from tui.drawing.look import KEY, MUTED
from tui.drawing.targets import KeyTarget
from tui.drawing.text import Lines, clickable, line
from tui.session.workspace import Workspace
from tui.widgets.canvas import Canvas


@dataclass(frozen=True)
class Hint:
    """A key's name and what it does. A click presses one of `keys`, which has two for "n/p"."""

    name: str
    word: str
    keys: tuple[str, ...] = ()
    current: bool = False


def hint_text(hint: Hint) -> Text:
    if hint.current:
        return line((f" {hint.name} {hint.word} ", f"{KEY} reverse"))
    start = line(" ", (hint.name[:1], KEY))
    rest = line((hint.name[1:], KEY), f" {hint.word} ")
    if hint.keys:
        clickable(start, KeyTarget(hint.keys[0]))
        clickable(rest, KeyTarget(hint.keys[-1]))
    return line(start, rest)


class KeyBar(Canvas):
    """All the hints on the `right`, and those on the `left` that fit whole."""

    def __init__(self, workspace: Workspace, filler: str = " ") -> None:
        super().__init__(workspace)
        self._filler = filler
        self.lead = ""
        self.left: list[Hint] = []
        self.right: list[Hint] = []
        self._drawn: tuple[object, ...] = ()

    def redraw(self) -> None:
        """Most keys leave the hints as they are."""
        shown = (self.lead, self.left, self.right)
        if shown != self._drawn or self._drawn_at != self.size:
            self._drawn = shown
            super().redraw()

    def draw(self, width: int, height: int) -> Lines:
        start, end = line((self.lead, "bold")), line(*map(hint_text, self.right))
        for hint in map(hint_text, self.left):
            if start.cell_len + hint.cell_len + end.cell_len <= width:
                start.append_text(hint)
        return [line(start, (self._filler * (width - start.cell_len - end.cell_len), MUTED), end)]
