"""A line of keys with their words: the view tabs at the top, and the footer."""

from dataclasses import dataclass

from rich.text import Text

from tui.panels.canvas import Canvas, clickable
from tui.render.look import KEY
from tui.render.text import Lines, line
from tui.state.workspace import Workspace


@dataclass(frozen=True)
class Hint:
    name: str
    word: str
    key: str = ""
    current: bool = False


def hint_text(hint: Hint) -> Text:
    if hint.current:
        return line((f" {hint.name} {hint.word} ", f"{KEY} reverse"))
    return clickable(line(" ", (hint.name, KEY), f" {hint.word} "), hint.key or hint.name)


class KeyBar(Canvas):
    """The hints on the right always show; those on the left as far as they fit."""

    def __init__(self, workspace: Workspace, lead: str = "") -> None:
        super().__init__(workspace)
        self._lead = lead
        self.left: list[Hint] = []
        self.right: list[Hint] = []

    def draw(self, width: int, height: int) -> Lines:
        start = line((self._lead, "bold"))
        end = line(*map(hint_text, self.right))
        for hint in map(hint_text, self.left):
            if start.cell_len + hint.cell_len + end.cell_len <= width:
                start.append_text(hint)
        return [line(start, " " * (width - start.cell_len - end.cell_len), end)]
