"""The dialog in which the user checks a file's mapping and answers its questions."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core.errors import InputError
from core.ledger.needed_roles import Purpose
from core.ledger.questions import Question, Unanswered
from core.ledger.source import Source
from core.ledger.units import parse_rules
from tui.drawing.look import BAD, WARNING
from tui.drawing.targets import RowTarget, Target
from tui.drawing.text import Lines, line, wrapped
from tui.session.jobs import Job
from tui.session.workspace import Dialog, Workspace
from tui.trace.open_file import remembered
from tui.trace.open_file.drawing import form_lines, menu_lines
from tui.trace.open_file.form_rows import Choice, Row, form_rows, with_setting
from tui.trace.open_file.preview import Preview, Previewer
from tui.trace.open_file.words import SETTINGS
from tui.widgets.prompts import MOVES, Option, Picker, Prompt

READ_UNLESS_ASKED = "read"
"""A pretend key: it reads the file as Enter does, but never accepts a proposed answer."""
_REMEMBERED = "Filled in with your earlier answers for these headers. z forgets them."


class FileForm(Dialog):
    tall = True

    def __init__(
        self,
        workspace: Workspace,
        source: Source,
        use: str,
        purpose: Purpose,
        accept: Callable[["FileForm"], None],
        is_new: bool,
    ) -> None:
        """`use` is "moves", "orders" or "batches". If it is empty, the headers decide."""
        super().__init__(workspace)
        self.title, self._accept, self._purpose = source.name, accept, purpose
        self.preview, self._previewer = Preview(source, use or "orders"), Previewer(purpose)
        self._given_use = use
        self._rows: list[Row] = []
        self._marked: tuple[str, str] | None = None
        self._seeks_question, self._is_answered = True, False
        self._error: InputError | None = None
        """An error from reading all the files together, which the preview cannot find."""
        self._typed_ahead: deque[str] = deque()
        self._job: Job[Preview] | None = None
        self._start(partial(self._previewer.first, source, use, is_new))

    @property
    def hints(self) -> tuple[tuple[str, str], ...]:  # type: ignore[override]
        enter = "next question" if any(row.asked for row in self._rows) else "read the file"
        if self._cursor is not None and self._rows[self._cursor].asked:
            enter = "take the proposal"
        return ("↑↓", "move"), ("Enter", enter), ("Esc", "back")

    def complain(self, error: InputError) -> None:
        """Return to this form to show an error, with the marker on the first question."""
        del self.workspace.dialogs[self.workspace.dialogs.index(self) + 1 :]
        self._error, self._seeks_question = error, True
        if not self._job:
            self._lay_out()
        if error.field == "convert":
            self._ask_for_text("convert")

    def remember(self) -> None:
        """Keep the user's answers for the next export. Call it once the file has been read."""
        if self._is_answered:
            use = remembered.use_for(self.preview.use, self._purpose)
            remembered.remember(self._previewer.headers, use, self.preview.source)

    def draw(self, width: int, height: int) -> Lines:
        if not self._rows:
            return [line("Opening...")]
        return form_lines(self._rows, self._cursor, self._below(width, height), width, height)

    def press(self, key: str) -> None:
        if key == "escape":
            self.close()
        else:
            # Keys wait for the new preview, since the last answer may change the menu.
            self._typed_ahead.append(key)
            self.poll()

    def click(self, target: Target) -> None:
        if isinstance(target, RowTarget) and target.index < len(self._rows):
            self._marked = self._rows[target.index].identity

    def poll(self) -> None:
        while not (self._job and self._job.running):
            if self._job:
                self.preview, self._job = self._job.value or self.preview, None
                self._lay_out()
            if not self._typed_ahead or self not in self.workspace.dialogs:
                return
            key, top = self._typed_ahead.popleft(), self.workspace.dialogs[-1]
            if top is self:
                self._take(key)
            else:  # an earlier key opened a list or a prompt
                top.press(key)

    @property
    def _cursor(self) -> int | None:
        """None while no row is marked, which leaves the whole form in view."""
        return next((i for i, row in enumerate(self._rows) if row.identity == self._marked), None)

    @property
    def _questions(self) -> list[Question]:
        more = self._error.questions if isinstance(self._error, Unanswered) else ()
        return [*self.preview.questions, *more]

    def _start(self, work: Callable[[], Preview]) -> None:
        self._job = self.workspace.jobs.start(lambda publish: publish(work()))

    def _lay_out(self, wanted_setting: str = "") -> None:
        self._rows = form_rows(self.preview, self._questions, wanted_setting)
        if self._seeks_question:
            self._seeks_question = False
            self._marked = next((row.identity for row in self._rows if row.asked), None)
            if self._marked and self._is_use_unknown:
                self._marked = self._rows[0].identity

    @property
    def _is_use_unknown(self) -> bool:
        """Whether no header was recognised. If so, the first question is what the file lists."""
        columns, asked = self.preview.columns, {each.subject for each in self._questions}
        is_open = not (self._given_use or self._is_answered)
        return is_open and columns is not None and columns.roles.keys() <= asked

    def _below(self, width: int, height: int) -> Lines:
        fault = None if self._questions else self._error or self.preview.problem
        lines = wrapped(fault.without_flags, width, BAD)[: height // 3] if fault else []
        if self._previewer.is_remembered:
            lines += wrapped(_REMEMBERED, width, WARNING)
        if self._job and self._seeks_question:
            return [*lines, line("Looking at the file...")]
        if (cursor := self._cursor) is not None:
            return lines + menu_lines(self._rows[cursor], width)
        if fault:
            return lines
        return [*lines, line("If this is right, press Enter. If not, ↑ and ↓ lead to the row.")]

    def _take(self, key: str) -> None:
        row = None if self._cursor is None else self._rows[self._cursor]
        if key in MOVES or key in ("home", "end"):
            self._move(key)
        elif key in ("enter", READ_UNLESS_ASKED):
            self._go_on(row if key == "enter" else None)
        elif key == "z" and self._previewer.is_remembered:
            self._previewer.is_remembered, source = False, self.preview.source
            self._answer(Source(source.path, source.product), "", moves_on=True)
        elif row and key in ("space", "right"):
            options = [Option(each.label, partial(self._choose, row, each)) for each in row.choices]
            Picker(self.workspace, row.name, options, row.question).open()
        elif row and (choice := next((each for each in row.choices if each.key == key), None)):
            self._choose(row, choice)

    def _go_on(self, row: Row | None) -> None:
        """Accept the marked row's proposal, or go to the next question, or read the file."""
        if row and row.asked:
            self._answer(row.asked.answered(self.preview.source), self.preview.use, moves_on=True)
        elif asked := next((each for each in self._rows if each.asked), None):
            self._marked = asked.identity
        else:
            self._error = None
            self._accept(self)

    def _move(self, key: str) -> None:
        cursor, last = self._cursor, len(self._rows) - 1
        if key in ("home", "end"):
            index = 0 if key == "home" else last
        elif cursor is None:
            index = 1 if MOVES[key] > 0 else last  # the first column, or the settings
        elif abs(MOVES[key]) == 1:
            index = (cursor + MOVES[key]) % len(self._rows)
        else:
            index = max(0, min(cursor + MOVES[key], last))
        self._marked = self._rows[index].identity

    def _choose(self, row: Row, choice: Choice) -> None:
        source = self.preview.source
        if choice.change:
            self._answer(choice.change(source), self.preview.use, moves_on=bool(row.asked))
        elif choice.use:
            ledger_roles = (
                {} if choice.use == "moves" else dict.fromkeys(("kind", "from", "in"), "")
            )
            self._answer(
                replace(source, columns=ledger_roles, parents=()), choice.use, moves_on=True
            )
        elif SETTINGS[choice.setting].example:
            self._ask_for_text(choice.setting)
        else:
            self._marked = "settings", SETTINGS[choice.setting].label
            self._lay_out(choice.setting)

    def _answer(self, source: Source, use: str, moves_on: bool) -> None:
        """Preview the changed mapping. `moves_on` sends the marker to the next question."""
        self._error, self._is_answered, self._seeks_question = None, True, moves_on
        self._start(partial(self._previewer.preview, source, use))

    def _ask_for_text(self, name: str) -> None:
        setting, texts = SETTINGS[name], list(getattr(self.preview.source, name))

        def accept(text: str) -> None:
            parts = tuple(filter(None, map(str.strip, text.split(";"))))
            parse_rules(parts if name == "convert" else ())
            self._answer(with_setting(name, parts, self.preview.source), self.preview.use, False)

        advice = f"Write {setting.example}. Put ; between several."
        if self._error and self._error.field == name:
            advice = f"{self._error.without_flags} Replace the ? with a number."
            texts += self._error.choices
        title = setting.label.capitalize()
        Prompt(self.workspace, title, advice, "; ".join(texts), accept, suggested=False).open()
