"""The guided demonstration: which course, which step, and its keys. It changes no work."""

from functools import partial
from pathlib import Path

from core.disk import write_atomically
from core.model.examples import BAKERY
from core.model.fields import FIGURES
from core.model.scenario import Scenario
from tui.controls.view_area import ViewArea
from tui.demo.basics import BASICS
from tui.demo.mathematics import MATHEMATICS
from tui.demo.mock_recall import MOCK_RECALL
from tui.demo.page import Course, Page, as_in_the_lessons, handout
from tui.drawing.look import KEY, to_ascii
from tui.drawing.targets import KeyTarget
from tui.drawing.text import Lines, clickable, line
from tui.session.command import Command
from tui.session.jobs import Slot
from tui.session.recent import unused_name
from tui.session.workspace import Narration
from tui.widgets.saving import Progress, Writer, ask_and_write

COURSES = {"1": BASICS, "2": MATHEMATICS, "3": MOCK_RECALL}


class Demo:
    """On the figures of the screen, or on the bakery if the user has given none."""

    def __init__(self, area: ViewArea) -> None:
        self._area, self._workspace = area, area.workspace
        what_if = self._workspace.what_if
        is_untouched = what_if.scenario == Scenario() and tuple(what_if.examples) == FIGURES
        self.scenario = BAKERY if is_untouched else what_if.scenario
        self._course, self._step_index, self._page = BASICS, 0, Slot[Page]()
        self._view_before, area.current = area.current, area.lesson
        area.lesson.figures, area.lesson.page = as_in_the_lessons(self.scenario), self.page
        area.lesson.offer = self._offer
        self._workspace.narrator = self

    def page(self) -> Page | None:
        step = self._course.steps[self._step_index]
        return self._page.ask(self._workspace.jobs, step, lambda: [step.page(self.scenario)]).value

    def narration(self) -> Narration:
        steps, page = self._course.steps, self.page()
        index = self._step_index
        title = f"Demonstration, {index + 1} of {len(steps)}: {steps[index].title}"
        words = page.words if page else ""
        is_simpler = self._area.lesson.figures != self.scenario
        if words and is_simpler and not index and self._course.uses_figures:
            words += " The rest of your line comes in at the end of course 2."
        if words and self.scenario is BAKERY and not index and self._course is BASICS:
            words += " For your own figures: Esc, type them, and d."
        return Narration(title, words)

    @property
    def _is_last(self) -> bool:
        return self._step_index == len(self._course.steps) - 1

    def commands(self) -> list[Command]:
        return [
            Command("enter", "finish" if self._is_last else "next", "Next step", self._next),
            Command("right", "", "Next step", partial(self._move, 1)),
            Command(
                "left", "back" if self._step_index else "", "Step before", partial(self._move, -1)
            ),
            Command("backspace", "", "Step before", partial(self._move, -1)),
            Command("x", "handout", "Save this course as a handout", self._export),
            Command("escape", "leave", "Leave the demonstration", self.leave),
            *(
                Command(key, "", each.title, partial(self._begin, each))
                for key, each in COURSES.items()
            ),
        ]

    def _offer(self) -> Lines:
        """At the end of a course, the others."""
        if not self._is_last:
            return []
        others = {key: each for key, each in COURSES.items() if each is not self._course}
        rows = [
            clickable(line("  ", (key, KEY), f"  {each.title}"), KeyTarget(key))
            for key, each in others.items()
        ]
        if self._course is not BASICS:  # their last pictures need the rows
            return rows
        return [line(), line("There are two more courses. Press a number:"), *rows]

    def leave(self) -> None:
        self._page.drop()
        self._area.current, self._workspace.narrator = self._view_before, None

    def _next(self) -> None:
        if self._is_last:
            self.leave()
        else:
            self._move(1)

    def _move(self, steps: int) -> None:
        self._step_index = max(0, min(self._step_index + steps, len(self._course.steps) - 1))

    def _begin(self, course: Course) -> None:
        self._course, self._step_index = course, 0

    def _export(self) -> None:
        course, scenario, is_ascii = self._course, self.scenario, self._workspace.look.ascii

        def writer() -> Writer:
            def write(path: Path, overwrite: bool, progress: Progress) -> None:
                text = handout(course, scenario, progress)
                write_atomically(path, to_ascii(text) if is_ascii else text, overwrite)

            return write

        source = scenario.history.source if scenario.history else None
        name = str(unused_name(Path(f"handout-{course.name}.txt")))
        inputs = [source.path] if source else []
        ask_and_write(self._workspace, "Save this course as a handout", name, writer, inputs)
