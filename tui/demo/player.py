"""A course under way: its step, its sizes, what was replied, and which frame is on show."""

from dataclasses import replace
from functools import partial

from core.errors import InputError
from core.model.fields import SCENARIO_FIELDS, Field
from core.model.measures import parse_measure
from core.model.scenario import Scenario
from tui.demo.lesson import Course, Page, Step
from tui.session.entry import Entry
from tui.session.jobs import Job, Jobs, Slot


class Player:
    def __init__(self, jobs: Jobs, course: Course, figures: Scenario, index: int = 0) -> None:
        self._jobs, self.course, self.figures, self.index = jobs, course, figures, index
        self._page = Slot[Page]()
        self._reply: str | None = None
        parser = partial(parse_measure, unit=figures.unit)
        self.sizes = [
            Entry(replace(SCENARIO_FIELDS[name], parser=parser), getattr(figures, name))
            for name in course.sizes
        ]
        self.guess = Entry(Field("reply", "Reply", lambda text, label: text, str), "")
        self.frame = 0

    @property
    def step(self) -> Step:
        return self.course.steps[self.index]

    @property
    def is_last(self) -> bool:
        return self.index == len(self.course.steps) - 1

    @property
    def job(self) -> Job[Page]:
        step, figures, reply = question = self.step, self.figures, self._reply
        return self._page.ask(self._jobs, question, lambda: [step.page(figures, reply)])

    @property
    def asks(self) -> bool:
        """A key that is typed ahead waits here for the page that it belongs to."""
        page = self.job.first_value() if self.step.answer else None
        return bool(page and page.asks)

    @property
    def entries(self) -> list[Entry]:
        return [self.guess, *self.sizes] if self.asks else self.sizes

    def go(self, steps: int) -> None:
        index = max(0, min(self.index + steps, len(self.course.steps) - 1))
        if index != self.index:
            self.index = index
            self.reply(None)

    def reply(self, text: str | None) -> None:
        """An empty text skips the question, and None asks it again."""
        self._reply, self.frame = text, 0
        self.guess.set("")

    def settle(self, entry: Entry) -> None:
        """Act on what was typed. A size that is refused goes back to what it was."""
        if entry is self.guess:
            self.reply(entry.value)
            return
        try:
            if entry.error:
                raise InputError(entry.error)
            self.figures = replace(self.figures, **{entry.field.name: entry.value})
            self.reply(None)
        finally:
            entry.set(getattr(self.figures, entry.field.name))

    def stop(self) -> None:
        self._page.drop()
