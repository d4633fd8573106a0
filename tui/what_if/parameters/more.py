"""The values that the first screen leaves out."""

from collections.abc import Callable

from tui.session.entry import Button, Entry
from tui.session.workspace import Workspace
from tui.widgets.cells import Cell, ListDialog

_NAMES = ("unit", "period", "order_sd", "step", "risk_exponent", "reference_batch")


class MoreDialog(ListDialog):
    title = "More"

    def __init__(
        self,
        workspace: Workspace,
        choose_history: Callable[[], None],
        start_over: Callable[[], None],
    ) -> None:
        super().__init__(workspace)
        self._history = Button(
            "Real orders from a file",
            "Enter takes your own orders, in place of the order size and the quantity.",
            lambda: "in use" if workspace.scenario.history else "none",
            choose_history,
        )
        self._afresh = Button(
            "Start over",
            "Enter clears every value, with its unit. The work is kept among the recent files.",
            lambda: "Ctrl+N",
            start_over,
        )

    @property
    def cells(self) -> list[Cell]:
        what_if = self.workspace.what_if
        typed = (what_if.entries[name] for name in _NAMES if not what_if.is_replaced(name))
        return [*typed, self._history, self._afresh]

    def unit_of(self, cell: Cell) -> str:
        scenario, name = self.workspace.scenario, cell.field.name if isinstance(cell, Entry) else ""
        if name == "reference_batch":
            return scenario.unit_of(scenario.main)
        return scenario.own_unit if name in ("order_sd", "step") else ""
