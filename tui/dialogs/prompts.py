"""The plain dialogs: ask for text, choose from a list, and wait for work."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from rich.cells import cell_len
from rich.text import Text

from core.errors import InputError
from tui.render.look import BAD, KEY, MUTED
from tui.render.progress import progress_bar
from tui.render.text import Lines, apart, filled, harmless, line, window, wrapped
from tui.state.task import Publish
from tui.state.workspace import Dialog, Workspace

Result = TypeVar("Result")
MOVES = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10}


class LineEditor:
    """A suggested text is replaced by the first character typed, and kept by any other edit."""

    def __init__(self, text: str = "", suggested: bool = False) -> None:
        self.text, self._cursor, self._suggested = text, len(text), suggested and bool(text)

    def insert(self, text: str) -> None:
        if self._suggested:
            self.text, self._cursor, self._suggested = "", 0, False
        self.text = self.text[: self._cursor] + text + self.text[self._cursor :]
        self._cursor += len(text)

    def press(self, key: str) -> None:
        at, end = self._cursor, len(self.text)
        if len(key) == 1 or key == "space":
            self.insert(" " if key == "space" else key)
            return
        cuts = {"backspace": (max(at - 1, 0), at), "delete": (at, at + 1), "ctrl+u": (0, at)}
        start, stop = cuts.get(key, (at, at))
        self.text, self._suggested = self.text[:start] + self.text[stop:], False
        moves = {"left": max(at - 1, 0), "right": min(at + 1, end), "home": 0, "end": end}
        self._cursor = moves.get(key, start)

    def draw(self, width: int) -> Text:
        before, after = (
            harmless(self.text[: self._cursor][-width:]),
            self.text[self._cursor :] + " ",
        )
        while cell_len(before) > width - 4:
            before = before[1:]
        style = "reverse" if self._suggested else "bold"
        return line(("> ", KEY), (before, style), (after[0], "reverse"), (after[1:], "bold"))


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
    ) -> None:
        super().__init__(workspace)
        self.title, self._advice, self._accept = title, advice, accept
        self._editor = LineEditor(text, suggested=True)
        self.error = ""

    def draw(self, width: int, height: int) -> Lines:
        return [
            *wrapped(self._advice, width),
            self._editor.draw(width),
            *wrapped(self.error, width, BAD),
        ]

    def paste(self, text: str) -> None:
        self._editor.insert(text)

    def press(self, key: str) -> None:
        self.error = ""
        if key == "enter":
            try:
                self._accept(self._editor.text)
            except InputError as error:
                self.error = str(error)
            if not self.error and self.workspace.dialogs[-1:] == [self]:
                self.close()
        else:
            self._editor.press(key)
            super().press(key)


@dataclass(frozen=True)
class Option:
    label: str
    choose: Callable[[], object]
    detail: str = ""


def option_lines(options: Sequence[Option], cursor: int, width: int, height: int) -> Lines:
    return [
        apart(
            line(
                ("▸ " if place == cursor else "  ", KEY),
                (options[place].label, "reverse" * (place == cursor)),
            ),
            (options[place].detail, MUTED),
            width,
        )
        for place in window(cursor, len(options), height)
    ]


class Menu(Dialog):
    """Closes before it acts."""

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
        if key in MOVES:
            self.cursor = max(0, min(self.cursor + MOVES[key], len(self.options) - 1))
        elif key == "enter" and self.options:
            self.choose(self.options[self.cursor])
        else:
            super().press(key)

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
        top = [
            *wrapped(self.advice, width),
            self.editor.draw(width),
            *wrapped(self.error, width, BAD),
        ]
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
        else:
            self.editor.press(key)
            self.narrow()

    def narrow(self) -> None:
        self.cursor, self.error = 0, ""
        self.options = self.matching(self.editor.text)


class Waiting(Dialog, Generic[Result]):
    """Runs `work`, which is given a progress callback, and hands on its result or its error."""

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

        def run(publish: Publish[tuple[str, float]]) -> None:
            self._results.append(work(lambda stage, done: publish((stage, done))))

        self._job = workspace.jobs.start(run)

    def draw(self, width: int, height: int) -> Lines:
        stage, done = self._job.value or ("Starting", 0.0)
        return [line(stage), progress_bar(min(done, 1), 0, width)]

    def press(self, key: str) -> None:
        if key == "escape":
            self._job.stop()
            self.close()

    def poll(self) -> None:
        if not self._job.running:
            self.close()
            if self._job.error:
                self._fail(self._job.error)
            else:
                self._succeed(self._results[0])
