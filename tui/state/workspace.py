"""Everything that the panels share."""

from collections.abc import Callable
from typing import Protocol

from core.model.answer import Answer, calculate
from core.model.scenario import Scenario
from core.studies.remedies import Remedies, remedies
from core.studies.risk import Risk, assess_risk, can_tell_tail
from tui.render.look import Look
from tui.render.text import Lines
from tui.state.command import Command
from tui.state.entry import Entry
from tui.state.task import Job, Jobs, Slot
from tui.state.what_if import WhatIf


class Dialog:
    """Takes every key while it is on top. If it `takes_text`, even q and ? are text."""

    title = ""
    hints: tuple[tuple[str, str], ...] = (("Esc", "back"),)
    takes_text = False
    tall = replaces_picture = False

    def __init__(self, workspace: "Workspace") -> None:
        self.workspace = workspace

    def draw(self, width: int, height: int) -> Lines:
        raise NotImplementedError

    def press(self, key: str) -> None:
        if key == "escape":
            self.close()

    def paste(self, text: str) -> None:
        """Only dialogs that take text have a use for it."""

    def click(self, target: str) -> None:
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
    """The demo: it speaks in place of the usual sentence, and has the keys."""

    def narration(self) -> tuple[str, str]: ...

    def commands(self) -> list[Command]: ...

    def leave(self) -> None: ...


class Workspace:
    def __init__(self, scenario: Scenario, look: Look) -> None:
        self.look = look
        self.what_if = WhatIf(scenario)
        self.marked: Entry | None = self.what_if.entries["order_size"]
        self.pinned: Answer | None = None
        self.notice, self.dark = "", True
        self.narrator: Narrator | None = None
        self.dialogs: list[Dialog] = []
        self.jobs = Jobs()
        self.redraw: Callable[[], None] = lambda: None
        self._answer: Slot[Answer] = Slot()
        self._remedies: Slot[Remedies] = Slot()
        self._risks: dict[bool, Slot[Risk]] = {False: Slot(), True: Slot()}

    @property
    def scenario(self) -> Scenario:
        return self.what_if.scenario

    @property
    def answer(self) -> Answer | None:
        """None while a slow one is being worked out."""
        scenario = self.scenario
        return self._answer.ask(self.jobs, scenario, lambda: [calculate(scenario)]).value

    def remedies(self) -> Job[Remedies]:
        scenario = self.scenario
        return self._remedies.ask(self.jobs, scenario, lambda: [remedies(scenario)])

    def risk(self, pinned: bool = False) -> Risk | None:
        """The bad case of the scenario or of the pinned one: asked for, and given once known."""
        scenario = self._scenario_of(pinned)
        if can_tell_tail(scenario):
            self._risks[pinned].ask(self.jobs, scenario, lambda: assess_risk(scenario))
        return self.known_risk(pinned)

    def known_risk(self, pinned: bool = False) -> Risk | None:
        job = self._risks[pinned].answer_to(self._scenario_of(pinned))
        return job.value if job and job.value and job.value.progress == 1 else None

    def _scenario_of(self, pinned: bool) -> Scenario:
        return self.pinned.scenario if pinned and self.pinned else self.scenario

    def poll_dialogs(self) -> None:
        """One dialog's result may open the next, which may be ready at once."""
        polled = None
        while self.dialogs and self.dialogs[-1] is not polled:
            polled = self.dialogs[-1]
            polled.poll()

    def toggle_theme(self) -> None:
        self.dark ^= True

    def toggle_pin(self) -> None:
        self.pinned = None if self.pinned else calculate(self.scenario)
