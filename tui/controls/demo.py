"""The demonstration's menu and keys. It changes no work."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from core.disk import write_atomically
from core.errors import InputError
from core.model.examples import BAKERY
from core.model.fields import FIGURES
from core.model.scenario import Scenario
from core.simulation.limits import DEFAULT_SEED
from tui.controls.view_area import ViewArea
from tui.demo.courses import COURSES
from tui.demo.handout import handout
from tui.demo.lesson import Course, lesson_figures
from tui.demo.player import Player
from tui.demo.worksheet import write_worksheet
from tui.drawing.look import to_ascii
from tui.drawing.numbers import counted
from tui.session.command import Command, command_for
from tui.session.entry import Entry
from tui.session.figures import WhatIf
from tui.session.recent import unused_name
from tui.session.workspace import Workspace
from tui.widgets.prompts import Menu, Option
from tui.widgets.saving import Progress, Writer, ask_and_write

_MARKER_MOVES = {"tab": 1, "down": 1, "shift+tab": -1, "up": -1}


def _figures_to_teach(what_if: WhatIf) -> tuple[Scenario, str]:
    """The user's figures, or the bakery's if there are none, and a sentence that says which."""
    plant = what_if.scenario
    if plant != Scenario() or tuple(what_if.examples) != FIGURES:
        is_simplified = plant.is_extended or plant.main.has_recipe
        whose = (
            "only your main ingredient, at its average sizes" if is_simplified else "your figures"
        )
        with suppress(InputError):  # without its own step, a huge plant may be over the limits
            return lesson_figures(plant), f"The lessons use {whose}."
    return BAKERY, "The lessons use a bakery's figures."


class CourseMenu(Menu):
    """The courses, on the `figures` of the last one, or else on those of the screen."""

    def __init__(self, area: ViewArea, figures: Scenario | None = None) -> None:
        workspace = area.workspace
        of_the_screen, advice = _figures_to_teach(workspace.what_if)
        figures = figures or of_the_screen
        options = [
            Option(
                f"{number}  {course.title}",
                partial(Demo, area, course, figures),
                counted(len(course.steps), "step"),
            )
            for number, course in enumerate(COURSES, 1)
        ]
        sheet = partial(_ask_for_file, workspace, "Save a worksheet", "worksheet.txt", _worksheet)
        options.append(Option(f"{len(options) + 1}  A worksheet to print", sheet))
        super().__init__(workspace, "Demonstration", options, f"{advice} You can type other sizes.")

    def press(self, key: str) -> None:
        numbered = {str(number): each for number, each in enumerate(self.options, 1)}
        if key in numbered:
            self.choose(numbered[key])
        else:
            super().press(key)


def _worksheet(path: Path, overwrite: bool, progress: Progress) -> None:
    write_worksheet(path, DEFAULT_SEED, overwrite)


def _ask_for_file(workspace: Workspace, title: str, name: str, writer: Writer) -> None:
    history = workspace.scenario.history
    inputs = [history.source.path] if history and history.source else []
    ask_and_write(workspace, title, str(unused_name(Path(name))), lambda: writer, inputs)


class Demo:
    """It has the screen and the keys, from its making until `leave`."""

    def __init__(self, area: ViewArea, course: Course, figures: Scenario, index: int = 0) -> None:
        self._area, self._workspace = area, area.workspace
        self._player = area.lesson.state = Player(area.workspace.jobs, course, figures, index)
        self._view_before, area.current = area.current, area.lesson
        self._workspace.narrator = self
        self._mark_first()

    @property
    def title(self) -> str:
        course = self._player.course
        return f"{course.title}: {self._player.index + 1} of {len(course.steps)}"

    def commands(self) -> list[Command]:
        player = self._player
        word = "show the answer" if player.asks else "finish" if player.is_last else "next"
        page = player.job.value
        again = "play again" if page and page.frames[1:] else ""
        return [
            Command("enter", word, "Go on", self._go_on),
            Command("right", "", "Next step", partial(self._move, 1)),
            Command("left", "back" if player.index else "", "Step before", partial(self._move, -1)),
            Command("backspace", "", "Step before", partial(self._move, -1)),
            Command("space", again, "Play the picture again", self._play_again),
            Command("x", "handout", "Save this course as a handout", self._export),
            Command("escape", "leave", "Leave the demonstration", self.leave),
        ]

    def press(self, key: str) -> None:
        marked = self._workspace.marked
        if marked and marked.typing:
            self._type(marked, key)
        elif marked and key in _MARKER_MOVES:
            self._move_marker(marked, _MARKER_MOVES[key])
        elif marked and key in tuple("0123456789.,"):
            marked.edit(key)
        elif command := command_for(key, self.commands()):
            command.run()

    def leave(self) -> None:
        self._player.stop()
        self._area.current, self._area.lesson.state = self._view_before, None
        self._workspace.narrator = self._workspace.marked = None

    def _type(self, marked: Entry, key: str) -> None:
        if key == "escape" or (key in _MARKER_MOVES and marked is self._player.guess):
            marked.revert()
        elif key == "enter" or key in _MARKER_MOVES:
            try:
                self._player.settle(marked)
            except InputError as error:
                self._workspace.notice = error.without_flags
                return
        else:
            marked.edit(key)
            return
        if key == "enter" and marked is self._player.guess:
            self._mark_first()
        elif key != "escape":
            self._move_marker(marked, _MARKER_MOVES.get(key, 1))

    def _move_marker(self, marked: Entry, direction: int) -> None:
        entries = self._player.entries
        self._workspace.marked = entries[(entries.index(marked) + direction) % len(entries)]

    def _mark_first(self) -> None:
        self._workspace.marked = next(iter(self._player.entries), None)

    def _go_on(self) -> None:
        player = self._player
        if player.asks:
            player.reply("")
            self._mark_first()
        elif not player.is_last:
            self._move(1)
        else:
            self.leave()
            menu = CourseMenu(self._area, player.figures if player.sizes else None)
            menu.cursor = COURSES.index(player.course) + 1
            menu.open()

    def _move(self, steps: int) -> None:
        self._player.go(steps)
        self._mark_first()

    def _play_again(self) -> None:
        self._player.frame = 0

    def _export(self) -> None:
        course, figures = self._player.course, self._player.figures
        drawn: Callable[[str], str] = to_ascii if self._workspace.look.ascii else str

        def write(path: Path, overwrite: bool, progress: Progress) -> None:
            write_atomically(path, drawn(handout(course, figures, progress)), overwrite)

        title = "Save this course as a handout"
        _ask_for_file(self._workspace, title, f"handout-{course.name}.txt", write)
