"""The costs and the target that advice goes by."""

from tui.session.entry import Entry
from tui.widgets.cells import Cell, ListDialog


class CostsDialog(ListDialog):
    title = "Your costs and your target"

    def rows(self) -> list[list[Cell]]:
        return [[entry] for entry in self.workspace.goals.entries]

    def unit_of(self, cell: Cell) -> str:
        is_size = isinstance(cell, Entry) and cell.field.name == "max_batch"
        return self._unit_of_batches if is_size else ""

    @property
    def _unit_of_batches(self) -> str:
        return self.workspace.scenario.unit_of(self.workspace.scenario.main)

    def label_of(self, cell: Cell) -> str:
        is_of_product = isinstance(cell, Entry) and cell.field.name == "recall_cost"
        unit = self.workspace.scenario.own_unit if is_of_product else self._unit_of_batches
        return cell.label.replace("a unit", f"1 {unit}") if 0 < len(unit) <= 6 else cell.label
