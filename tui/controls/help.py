"""Help: the keys, and the model in plain words."""

from collections.abc import Mapping, Sequence

from tui.drawing.look import KEY
from tui.drawing.text import Lines, filled, line, padded, rule, scrollbar
from tui.session.workspace import Dialog, Workspace
from tui.what_if.answer.explanation import explanation
from tui.widgets.prompts import LIST_MOVES

KeyGroups = Mapping[str, Sequence[tuple[str, str]]]


class HelpDialog(Dialog):
    title = "Help"
    hints = (("↑↓", "scroll"), ("Space", "next page"), ("Esc", "close"))
    tall = True

    def __init__(self, workspace: Workspace, before: KeyGroups, after: KeyGroups) -> None:
        """Help lists the keys in `before`, then explains the model, then lists those in `after`."""
        super().__init__(workspace)
        self._before, self._after = before, after
        self._top, self._page = 0, 1
        self._lines: Lines = []

    def prepare(self, width: int, height: int) -> None:
        """How far the text can scroll depends on how it wraps."""
        room = width - 2
        model = explanation(self.workspace.scenario, room)
        self._lines = [*_keys(self._before, room), *model, line(), *_keys(self._after, room)]
        self._page = height
        self._top = max(0, min(self._top, len(self._lines) - height))

    def draw(self, width: int, height: int) -> Lines:
        shown = range(self._top, self._top + height)
        return scrollbar(filled(self._lines[self._top :], height), shown, len(self._lines), width)

    def press(self, key: str) -> None:
        moves = {**LIST_MOVES, "space": self._page, "pagedown": self._page, "pageup": -self._page}
        self._top += moves.get(key, 0)
        if key in ("escape", "enter", "?", "f1"):
            self.close()


def _keys(groups: KeyGroups, width: int) -> Lines:
    lines: Lines = []
    for title, keys in groups.items():
        rows = (line(padded((key, KEY), 7, right=True), "  ", words) for key, words in keys)
        lines += [rule(title, width), *rows, line()]
    return lines
