"""Keeping a plant as a named option."""

from collections.abc import Callable
from dataclasses import replace

from core.errors import InputError
from core.model.fields import Field
from core.model.scenario import Scenario
from core.studies.comparison import MAX_OPTIONS, Option, checked_names
from core.studies.goals import PRICE, Goals
from tui.drawing.words import Words
from tui.session.entry import Entry
from tui.session.workspace import Workspace
from tui.widgets.cells import ListDialog

_NAME_HINT = "A name such as Small lots. If an option has that name already, it is replaced."
_PRICE_HINT = "What you pay for the main ingredient in this option. It may stay empty."


class KeepDialog(ListDialog):
    title = "Keep these figures as an option, such as one offer"
    hints = (("Enter", "next, and keep"), ("Esc", "cancel"))
    replaces_picture = False

    def __init__(
        self, workspace: Workspace, plant: Scenario, name: str, kept: Callable[[], None]
    ) -> None:
        super().__init__(workspace)
        self._plant, self._kept = plant, kept
        if plant != workspace.scenario:
            self.title = "Keep the marked change as an option, and not the figures above"
        one = Words.of_part(plant, plant.main).one
        self._name = Entry(Field("option", "Name", self._checked), name, hint=_NAME_HINT)
        price = workspace.goals.values.price
        self._price = Entry(PRICE, price, f"Price of 1 {one[:12]}", _PRICE_HINT, optional=True)
        self._name.overwrite(name)  # a suggested name is checked too
        self._name.settle()

    def _checked(self, text: str, label: str) -> str:
        others = [each.name for each in self.workspace.options if each.name != text]
        if len(others) >= MAX_OPTIONS:
            raise InputError(
                f"You have {MAX_OPTIONS} options: type the name of one to replace it, or drop one."
            )
        return checked_names([text])[0]

    @property
    def cells(self) -> list[Entry]:
        return [self._name, self._price]

    def press(self, key: str) -> None:
        if key == "escape":
            self.close()
        elif key == "enter" and self.marked is self._price:
            self.go(0 if self._name.error else 1)
            if not self._name.error and not self._price.error:
                self._keep()
        else:
            super().press(key)

    def _keep(self) -> None:
        workspace, name, price = self.workspace, self._name.value, self._price.value
        by_name = {each.name: each for each in workspace.options}
        own = by_name[name].own if name in by_name else Goals()
        by_name[name] = Option(name, self._plant, replace(own, price=price))
        workspace.options = tuple(by_name.values())
        if self._plant == workspace.scenario:
            workspace.goals.by_name[PRICE.name].set(price)
        self.close()
        self._kept()
