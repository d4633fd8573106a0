"""The line, from ingredients to orders. Each part is edited where it is drawn."""

from collections.abc import Callable
from functools import partial

from core.errors import InputError
from core.model.contributions import added_by_each, in_step_offers
from core.model.part import Part, Stage
from core.model.scenario import Scenario
from tui.drawing.look import BAD, MUTED, WARNING
from tui.drawing.targets import RowTarget, Target
from tui.drawing.text import Lines, filled, wrapped
from tui.drawing.words import Words
from tui.session.jobs import Slot
from tui.session.workspace import Dialog, Workspace
from tui.what_if.answer.bad_batch import bad_batch_bar
from tui.what_if.parameters.description import offer_in_words
from tui.what_if.parameters.line_picture import Station, line_picture, stations
from tui.what_if.parameters.missing import examples_note
from tui.what_if.parameters.part_form import OrdersForm, PartForm, StationForm
from tui.widgets.prompts import LIST_MOVES, Prompt, moved


class LineDialog(Dialog):
    title, replaces_picture = StationForm.title, True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._marked, self._problem = stations(self._plant)[0], ""
        self._added: Slot[list[float]] = Slot()

    @property
    def _plant(self) -> Scenario:
        return self.workspace.what_if.scenario

    @property
    def hints(self) -> tuple[tuple[str, str], ...]:  # type: ignore[override]
        part = self._marked.part
        is_new = self._marked.is_for_a_new_part
        hints = [("↑↓", "move"), ("Enter", "add" if is_new else "edit")]
        if part:
            hints.append(("j", "out of step" if part.in_step else "in step"))
        if part and len(self._plant.inputs) + isinstance(part, Stage) > 1:
            hints.append(("^D", "remove"))
        return *hints, ("Esc", "done")

    def draw(self, width: int, height: int) -> Lines:
        plant, part = self._plant, self._marked.part
        foot = bad_batch_bar(plant, part or plant.main, width)
        offer = next((each for each in in_step_offers(plant) if each.part == part), None)
        if self._problem:
            foot = wrapped(self._problem, width, BAD)
        elif offer:
            foot = [*wrapped(offer_in_words(plant, offer), width, MUTED), *foot]
        if self.workspace.what_if.mixes_in_examples:
            foot = [*wrapped(examples_note(self.workspace.what_if.examples), width, WARNING), *foot]
        rows = height - len(foot)
        return [*filled(self._draw_line([], width, rows), rows), *foot]

    def _draw_line(self, form: Lines, width: int, height: int) -> Lines:
        plant = self._plant
        added = self._added.ask(self.workspace.jobs, plant, lambda: [added_by_each(plant)]).value
        return line_picture(plant, added, self._marked, form, width, height)

    def press(self, key: str) -> None:
        shown, part, self._problem = stations(self._plant), self._marked.part, ""
        if key in LIST_MOVES:
            self._marked = shown[moved(shown.index(self._marked), key, len(shown))]
        elif key == "enter":
            self._edit()
        elif key in ("j", "J") and part:
            self._change(partial(self._plant.with_part, part, in_step=not part.in_step))
        elif key in ("ctrl+d", "delete") and part:
            self._change(partial(self._without, part))
        elif key in ("escape", "i"):
            self.close()

    def click(self, target: Target) -> None:
        if isinstance(target, RowTarget):
            self._marked = stations(self._plant)[target.index]
            self._edit()

    def _edit(self) -> None:
        if self._marked.kind == "orders":
            OrdersForm(self.workspace, self._draw_line).open()
        else:
            PartForm(self.workspace, self._draw_line, self._marked, self._mark).open()

    def _mark(self, station: Station) -> None:
        self._marked = station

    def _without(self, part: Part) -> Scenario:
        """If the main input goes, the next one takes its place."""
        if self._plant.inputs == (part,):
            raise InputError("A plant needs one ingredient: edit this one instead.")
        return self._plant.with_parts([each for each in self._plant.parts if each != part])

    def _change(self, changed: Callable[[], Scenario]) -> None:
        what_if, index = self.workspace.what_if, stations(self._plant).index(self._marked)
        try:
            what_if.reset(changed(), what_if.examples)
        except InputError as error:
            self._problem = error.without_flags
        self._marked = stations(self._plant)[index]


def open_line(workspace: Workspace) -> None:
    if workspace.has_answer():
        LineDialog(workspace).open()


def put_in_step(workspace: Workspace) -> None:
    """Put in step the ingredient or stage for which that saves the most."""
    what_if = workspace.what_if
    if not workspace.has_answer():
        return
    if offers := in_step_offers(what_if.scenario):
        what_if.reset(offers[0].plant, what_if.examples)
    else:
        workspace.notice = (
            "No size here divides the next. i puts any part in step, or takes it out."
        )


def ask_for_recipe(workspace: Workspace, go_on: Callable[[], object]) -> None:
    """Ask for a recipe when batches and orders differ in unit, as t of malt and hL of beer do."""
    what_if, one = workspace.what_if, Words.of(workspace.what_if.scenario).one

    def accept(text: str) -> None:
        if not text.strip():
            raise InputError(f"Type how much goes into 1 {one}, or press Esc.")
        what_if.take_recipe(text)
        go_on()

    advice = (
        f"The batch of {what_if.entries['batch_size'].text} is not in the unit of the orders. "
        f"Type how much of it goes into 1 {one}, such as 17 kg or 12."
    )
    Prompt(workspace, f"How much goes into 1 {one}?", advice, "", accept).open()
