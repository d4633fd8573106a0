"""Everything that the panels share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from core.model.answer import Answer, calculate
from core.model.scenario import Scenario
from core.studies.advice import Goals
from core.studies.comparison import on_equal_terms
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
_PINNED, _PRESENT = 0, -1  # in `Workspace.compared`, and in the slots that go with it


@dataclass(frozen=True)
class Comparison:
    """A bad year is None while it is being worked out."""

    pinned: Answer
    now: Answer
    pinned_year: BadYear | None
    year: BadYear | None
    goals: Goals


class Dialog:
    """Takes every key while it is on top. If it `takes_text`, even q and ? are text."""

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
        """Only dialogs that take text have a use for it."""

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


@dataclass(frozen=True)
class Narration:
    title: str
    words: str


class Narrator(Protocol):
    """The demo: it speaks in place of the usual sentence, and has the keys."""

    def narration(self) -> Narration: ...

    def commands(self) -> list[Command]: ...

    def leave(self) -> None: ...


class Workspace:
    def __init__(self, scenario: Scenario, look: Look) -> None:
        self.look = look
        self.what_if = WhatIf(scenario)
        self.marked: Entry | None = self.what_if.entries["order_size"]
        self.pinned: Scenario | None = None
        self.fit: Fit | None = None
        self.lot_chance = Entry(LOT_CHANCE, None, hint=_LOT_CHANCE_HINT)
        self.was_fit_pinned = False
        self.goals = GoalEntries(self.what_if)
        self.notice, self.dark = "", True
        self.narrator: Narrator | None = None
        self.dialogs: list[Dialog] = []
        self.typed_ahead: list[str] = []
        self.jobs = Jobs()
        self.redraw: Callable[[], None] = lambda: None
        self._answers: tuple[Slot[Answer], Slot[Answer]] = Slot(), Slot()
        self._remedies: Slot[Remedies] = Slot()
        self._bad_years: tuple[Slot[BadYear | None], Slot[BadYear | None]] = Slot(), Slot()

    @property
    def scenario(self) -> Scenario:
        """What every view shows: the typed one, on equal terms with any that is pinned."""
        return self.compared[_PRESENT]

    @property
    def compared(self) -> tuple[Scenario, ...]:
        """The pinned scenario if there is one, and then the present one."""
        typed = self.what_if.scenario
        return on_equal_terms(self.pinned, typed) if self.pinned else (typed,)

    @property
    def present_fit(self) -> "Fit | None":
        """While its orders are those of the what-if."""
        history = self.what_if.scenario.history
        is_same = self.fit and history and self.fit.scenario.history is history
        return self.fit if is_same else None

    @property
    def answer(self) -> Answer | None:
        """None while a slow one is being worked out."""
        return self._answer(_PRESENT)

    @property
    def bad_year(self) -> BadYear | None:
        return self._bad_year(_PRESENT)

    @property
    def comparison(self) -> Comparison | None:
        if not self.pinned or not (pinned := self._answer(_PINNED)) or not (now := self.answer):
            return None
        return Comparison(pinned, now, self._bad_year(_PINNED), self.bad_year, self.goals.values)

    def remedies(self) -> Job[Remedies]:
        question = self.scenario, self.goals.values
        return self._remedies.ask(self.jobs, question, lambda: with_bad_years(remedies(*question)))

    def _answer(self, which: int) -> Answer | None:
        scenario = self.compared[which]
        return self._answers[which].ask(self.jobs, scenario, lambda: [calculate(scenario)]).value

    def _bad_year(self, which: int) -> BadYear | None:
        scenario = self.compared[which]
        question = scenario.counted, scenario.grain, scenario.is_poured
        slot = self._bad_years[which]
        return slot.ask(self.jobs, question, lambda: bad_years(scenario)).value

    def poll_dialogs(self) -> None:
        """One dialog's result may open the next, which may be ready at once."""
        polled = None
        while self.dialogs and self.dialogs[-1] is not polled:
            polled = self.dialogs[-1]
            polled.poll()

    def toggle_theme(self) -> None:
        self.dark = not self.dark

    def toggle_pin(self) -> None:
        if self.pinned:
            self.pinned = None
        elif self.has_answer():
            # The first comparison after a fit is with the plant as it is, whenever it is asked for.
            fit = None if self.was_fit_pinned else self.present_fit
            self.pinned = fit.scenario if fit else self.what_if.scenario
            self.was_fit_pinned = True

    def has_answer(self) -> bool:
        """For a command that needs one. If not, it says why."""
        if self.what_if.is_stale:
            self.notice = "Mend the marked value first, or press Esc to take it back."
        return not self.what_if.is_stale
