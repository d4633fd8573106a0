"""The costs and the limits that advice and comparisons go by."""

from tui.drawing.words import Words
from tui.session.entry import Entry
from tui.widgets.cells import Cell, ListDialog


class CostsDialog(ListDialog):
    title = "Your costs and your limits; any may stay empty"

    @property
    def cells(self) -> list[Entry]:
        return self.workspace.goals.entries

    def _unit_for(self, cell: Cell) -> str:
        plant = self.workspace.scenario
        is_of_product = isinstance(cell, Entry) and "recall" in cell.field.name
        return plant.own_unit if is_of_product else plant.unit_of(plant.main)

    def unit_of(self, cell: Cell) -> str:
        is_size = isinstance(cell, Entry) and cell.field.name in ("max_batch", "max_recall")
        return self._unit_for(cell) if is_size else ""

    def label_of(self, cell: Cell) -> str:
        one = Words(self._unit_for(cell)).one
        return cell.label.replace("a unit", f"1 {one}") if len(one) <= 6 else cell.label
