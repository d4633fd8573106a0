"""The plain dialogs: ask for text, choose from a list, and wait for work."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from core.errors import InputError
from tui.drawing.look import BAD, KEY, MUTED
from tui.drawing.progress import progress_bar
from tui.drawing.targets import OptionTarget, Target
from tui.drawing.text import (
    Lines,
    apart,
    clickable,
    clipped,
    filled,
    line,
    scrollbar,
    window,
    wrapped,
)
from tui.session.editor import LineEditor
from tui.session.jobs import Publish
from tui.session.workspace import Dialog, Workspace

Result = TypeVar("Result")
MOVES = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10, "shift+tab": -1, "tab": 1}
LIST_MOVES = {**MOVES, "home": -sys.maxsize, "end": sys.maxsize}


def moved(index: int, key: str, count: int) -> int:
    """Where one of the `LIST_MOVES` takes the cursor, in a list of `count` rows."""
    return max(0, min(index + LIST_MOVES[key], count - 1))


def _editor_lines(advice: str, editor: LineEditor, error: str, width: int) -> Lines:
    typed = line(("> ", KEY), editor.draw(width - 2))
    return [*wrapped(advice, width), typed, *wrapped(error, width, BAD)]


class Prompt(Dialog):
    """`accept` may raise InputError, which keeps the dialog and the text."""

    hints = (("Enter", "accept"), ("Esc", "back"))
    takes_text = True

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        advice: str,
        text: str,
        accept: Callable[[str], object],
        suggested: bool = True,
    ) -> None:
        super().__init__(workspace)
        self.title, self._advice, self._accept = title, advice, accept
        self.editor = LineEditor(text, suggested)
        self.error = ""

    def draw(self, width: int, height: int) -> Lines:
        return _editor_lines(self._advice, self.editor, self.error, width)

    def paste(self, text: str) -> None:
        self.editor.insert(text)

    def press(self, key: str) -> None:
        self.error = ""
        if key == "enter":
            try:
                self._accept(self.editor.text)
            except InputError as error:
                self.error = error.without_flags
            if not self.error and self.workspace.dialogs[-1:] == [self]:
                self.close()
        else:
            self.editor.press(key)
            super().press(key)


@dataclass(frozen=True)
class Option:
    label: str
    choose: Callable[[], object]
    detail: str = ""


def option_lines(options: Sequence[Option], cursor: int, width: int, height: int) -> Lines:
    shown = window(cursor, len(options), height)
    has_scrollbar = len(shown) < len(options)
    room = width - 2 if has_scrollbar else width
    lines: Lines = []
    for index in shown:
        option = options[index]
        if index == cursor:
            label = line(("▸ ", KEY), (option.label, "reverse"))
        else:
            label = line(("  ", KEY), option.label)
        detail = clipped(option.detail, room // 2)
        lines.append(clickable(apart(label, (detail, MUTED), room), OptionTarget(index)))
    return scrollbar(lines, shown, len(options), width)


class Menu(Dialog):
    """A list of options. The menu closes before the chosen option runs."""

    hints: tuple[tuple[str, str], ...] = (("↑↓", "move"), ("Enter", "choose"), ("Esc", "back"))

    def __init__(
        self, workspace: Workspace, title: str, options: Sequence[Option], advice: str = ""
    ) -> None:
        super().__init__(workspace)
        self.title, self.options, self.advice, self.cursor = title, options, advice, 0

    def draw(self, width: int, height: int) -> Lines:
        top = wrapped(self.advice, width)
        return top + option_lines(self.options, self.cursor, width, height - len(top))

    def press(self, key: str) -> None:
        if key in LIST_MOVES:
            self.cursor = moved(self.cursor, key, len(self.options))
        elif key == "enter" and self.options:
            self.choose(self.options[self.cursor])
        else:
            super().press(key)

    def click(self, target: Target) -> None:
        if isinstance(target, OptionTarget) and target.index < len(self.options):
            self.cursor = target.index
            self.choose(self.options[target.index])

    def choose(self, option: Option) -> None:
        self.close()
        option.choose()


class Picker(Menu):
    """A menu that narrows as the user types."""

    hints = (("type", "to narrow"), *Menu.hints)
    takes_text = tall = True

    def __init__(
        self, workspace: Workspace, title: str, options: Sequence[Option], advice: str = ""
    ) -> None:
        super().__init__(workspace, title, options, advice)
        self._all, self.editor, self.error = options, LineEditor(), ""

    def matching(self, text: str) -> Sequence[Option]:
        words = text.casefold().split()
        found = [each for each in self._all if all(word in each.label.casefold() for word in words)]
        return sorted(found, key=lambda each: each.label.casefold() != text.strip().casefold())

    def draw(self, width: int, height: int) -> Lines:
        top = _editor_lines(self.advice, self.editor, self.error, width)
        rows = height - len(top) - 1
        options = option_lines(self.options, self.cursor, width, rows)
        count = f"{self.cursor + 1:,} of {len(self.options):,}" if options else "Nothing matches."
        return [*top, *filled(options, rows), line((count, MUTED))]

    def paste(self, text: str) -> None:
        self.editor.insert(text)
        self.narrow()

    def press(self, key: str) -> None:
        if key in MOVES or key in ("enter", "escape"):
            super().press(key)
        elif self.editor.press(key):
            self.narrow()

    def narrow(self) -> None:
        self.cursor, self.error = 0, ""
        self.options = self.matching(self.editor.text)


class Waiting(Dialog, Generic[Result]):
    """Runs `work`, which is given a progress callback, and hands on its result or its error.

    Keys typed meanwhile are pressed afterwards, unless the work ends in an error or a question.
    """

    hints = (("Esc", "cancel"),)

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        work: Callable[[Callable[[str, float], None]], Result],
        succeed: Callable[[Result], None],
        fail: Callable[[InputError], None],
    ) -> None:
        super().__init__(workspace)
        self.title, self._succeed, self._fail = title, succeed, fail
        self._results: list[Result] = []
        self._typed: list[str] = []

        def run(publish: Publish[tuple[str, float]]) -> None:
            self._results.append(work(lambda doing, done: publish((doing, done))))

        self._job = workspace.jobs.start(run)

    def draw(self, width: int, height: int) -> Lines:
        doing, done = self._job.value or ("Starting", 0.0)
        return [line(doing), progress_bar(min(done, 1), 0, width)]

    def press(self, key: str) -> None:
        if key == "escape":
            self._job.stop()
            self.close()
        else:
            self._typed.append(key)
            self.takes_text = True

    def poll(self) -> None:
        if not self._job.running:
            self.close()
            if self._job.error:
                self._fail(self._job.error)
            else:
                self._succeed(self._results[0])
                if all(isinstance(each, Waiting) for each in self.workspace.dialogs):
                    self.workspace.typed_ahead += self._typed
