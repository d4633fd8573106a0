"""Everything that the panels share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

from core.model.answer import Answer, calculate
from core.model.scenario import Scenario
from core.studies.comparison import Comparison, Option, compare, with_present
from core.studies.remedies import Remedies, remedies, with_bad_years
from core.studies.tail import BadYear, bad_years
from core.work import LOT_CHANCE
from tui.drawing.look import Look
from tui.drawing.targets import Target
from tui.drawing.text import Lines
from tui.session.command import Command
from tui.session.entry import Entry
from tui.session.figures import WhatIf
from tui.session.goals import GoalEntries
from tui.session.jobs import Job, Jobs, Slot

if TYPE_CHECKING:
    from core.trace.fit.fit import Fit

_LOT_CHANCE_HINT = "The chance of every batch in the files. The fitted what-if has its own."


class Dialog:
    """The top dialog gets every key. If it `takes_text`, even q and ? are text."""

    title = ""
    hints: tuple[tuple[str, str], ...] = (("Esc", "back"),)
    takes_text = False
    tall = replaces_picture = False

    def __init__(self, workspace: "Workspace") -> None:
        self.workspace = workspace

    def prepare(self, width: int, height: int) -> None:
        """Start the jobs and update the state that `draw` needs, at the size that it will have."""

    def draw(self, width: int, height: int) -> Lines:
        raise NotImplementedError

    def press(self, key: str) -> None:
        if key == "escape":
            self.close()

    def paste(self, text: str) -> None:
        """Pasted text. Dialogs without a text field ignore it."""

    def click(self, target: Target) -> None:
        """A click on text that the dialog made clickable."""

    def poll(self) -> None:
        """Called before each redraw, for dialogs that wait on a job."""

    def open(self) -> None:
        self.workspace.dialogs.append(self)

    def close(self) -> None:
        """Close this dialog and any that it opened."""
        dialogs = self.workspace.dialogs
        del dialogs[dialogs.index(self) :]


class Narrator(Protocol):
    """The demonstration: while it runs, it has the title and the keys."""

    @property
    def title(self) -> str: ...

    def commands(self) -> list[Command]: ...

    def press(self, key: str) -> None: ...

    def leave(self) -> None: ...


class Workspace:
    def __init__(self, scenario: Scenario, look: Look) -> None:
        self.look = look
        self.what_if = WhatIf(scenario)
        self.marked: Entry | None = self.what_if.entries["order_size"]
        self.options: tuple[Option, ...] = ()
        self.fit: Fit | None = None
        self.lot_chance = Entry(LOT_CHANCE, None, hint=_LOT_CHANCE_HINT)
        self.goals = GoalEntries(self.what_if)
        self.notice, self.dark = "", True
        self.narrator: Narrator | None = None
        self.dialogs: list[Dialog] = []
        self.typed_ahead: list[str] = []
        self.jobs = Jobs()
        self.redraw: Callable[[], None] = lambda: None
        self._answer: Slot[Answer] = Slot()
        self._bad_year: Slot[BadYear | None] = Slot()
        self._remedies: Slot[Remedies] = Slot()
        self._comparison: Slot[Comparison] = Slot()

    @property
    def scenario(self) -> Scenario:
        return self.what_if.scenario

    @property
    def present_fit(self) -> "Fit | None":
        """The fit to the user's files, as long as the what-if still uses that fit's orders."""
        history = self.what_if.scenario.history
        is_same = self.fit and history and self.fit.scenario.history is history
        return self.fit if is_same else None

    @property
    def answer(self) -> Answer | None:
        """The scenario's answer, or None while it is being worked out."""
        return self.start_the_answer().value

    def start_the_answer(self) -> Job[Answer]:
        scenario = self.scenario
        return self._answer.ask(self.jobs, scenario, lambda: [calculate(scenario)])

    @property
    def bad_year(self) -> BadYear | None:
        scenario = self.scenario
        question = scenario.counted, scenario.grain, scenario.is_poured
        return self._bad_year.ask(self.jobs, question, lambda: bad_years(scenario)).value

    def remedies(self) -> Job[Remedies]:
        question = self.scenario, self.goals.values
        return self._remedies.ask(self.jobs, question, lambda: with_bad_years(remedies(*question)))

    @property
    def compared(self) -> tuple[Option, ...]:
        """The options, and the plant on screen if it is not among them."""
        return tuple(with_present(self.options, self.scenario, self.goals.values.price))

    def comparison(self) -> Job[Comparison]:
        question = self.compared, self.goals.shared
        return self._comparison.ask(self.jobs, question, lambda: compare(*question))

    def poll_dialogs(self) -> None:
        """One dialog's result may open the next, which may be ready at once."""
        polled = None
        while self.dialogs and self.dialogs[-1] is not polled:
            polled = self.dialogs[-1]
            polled.poll()

    def toggle_theme(self) -> None:
        self.dark = not self.dark

    def has_answer(self) -> bool:
        """Whether the values on screen are valid. If not, a notice tells the user so."""
        if self.what_if.is_stale:
            self.notice = "Mend the marked value first, or press Esc to take it back."
        return not self.what_if.is_stale
