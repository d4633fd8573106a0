"""The map of recall over order size and batch size: the last picture of Curves."""

from collections.abc import Iterable

from core.model.chance import Count, OnceIn
from core.model.scenario import Scenario
from core.studies.landscape import Landscape, landscape, natural_limits, nearest, sampled_sizes
from core.values import spell_percent
from tui.drawing.csv_rows import Row
from tui.drawing.text import Lines
from tui.session.command import Command
from tui.session.jobs import Slot
from tui.session.workspace import Workspace
from tui.what_if.curves.heatmap import MapCell, MapFrame, heat_map
from tui.what_if.parameters.description import how_often_bad
from tui.what_if.rows import landscape_rows
from tui.widgets.view import waiting

_MOVES = {"up": (1, 0), "down": (-1, 0), "right": (0, 1), "left": (0, -1)}
_MOVES |= {"pageup": (5, 0), "pagedown": (-5, 0), "end": (0, 10), "home": (0, -10)}


class MapLayer:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._scenario: Scenario | None = None
        self._cursor = MapCell(1, 1)
        self._shown: Landscape | None = None
        self.slot: Slot[Landscape] = Slot()

    def commands(self) -> list[Command]:
        return [
            Command("enter", "use these sizes", "Use the sizes under the map's cursor", self._use)
        ]

    def heading(self) -> str:
        main = self._workspace.scenario.main
        if isinstance(main.probability, Count | OnceIn):
            return f"Recall at all sizes, {how_often_bad(main)}"
        return f"Recall at all sizes, with {spell_percent(main.probability)} of batches bad"

    def rows(self) -> Iterable[Row] | None:
        return landscape_rows(self._shown) if self._shown else None

    def prepare(self, width: int, height: int) -> None:
        self._follow_scenario()
        workspace, scenario = self._workspace, self._workspace.scenario
        frame = MapFrame(workspace.look, width, height)
        most, own = natural_limits(scenario), scenario.counted
        orders = sampled_sizes(most.order_size, frame.rows * frame.halves, own.order_size)
        batches = sampled_sizes(most.batch_size, frame.columns, own.batch_size)
        question = scenario, orders, batches
        self._shown = self.slot.ask(workspace.jobs, question, lambda: landscape(*question)).value

    def draw(self, width: int, height: int) -> Lines:
        job, shown = self.slot.job, self._shown
        assert job
        if not shown:
            return waiting(job, width)
        note = "Even orders, not your history." if shown.scenario.history else ""
        if job.running:
            note = f"Working: {shown.progress:.0%}"
        return heat_map(shown, self._cursor, note, MapFrame(self._workspace.look, width, height))

    def click(self, x: int, y: int, width: int, height: int) -> None:
        frame = MapFrame(self._workspace.look, width, height)
        if self._shown and (sizes := frame.sizes_at(x, y, self._shown)):
            self._cursor = sizes

    def move(self, key: str) -> None:
        if cell := self._cell(*_MOVES[key]):
            self._cursor = cell

    def _follow_scenario(self) -> None:
        """When the scenario changes, the cursor goes back to the scenario's own sizes."""
        if self._scenario != (scenario := self._workspace.scenario):
            self._scenario, self._shown = scenario, None
            self._cursor = MapCell(scenario.counted.order_size, scenario.counted.batch_size)

    def _cell(self, up: int, right: int) -> MapCell | None:
        """The cell at this distance from the cursor. None until the map is drawn."""
        self._follow_scenario()
        if not self._shown:
            return None

        def moved(sizes: tuple[int, ...], size: int, cells: int) -> int:
            return sizes[max(0, min(nearest(sizes, size) + cells, len(sizes) - 1))]

        return MapCell(
            moved(self._shown.order_sizes, self._cursor.order_size, up),
            moved(self._shown.batch_sizes, self._cursor.batch_size, right),
        )

    def _use(self) -> None:
        if not (cell := self._cell(0, 0)):
            return
        scenario, what_if = self._workspace.scenario, self._workspace.what_if
        batch_size = scenario.sizes_around(scenario.main, scenario.batch_amount(cell.batch_size))
        if scenario.history:
            what_if.resize(batch_size=batch_size)
            self._workspace.notice = "Batch size taken. Your history still gives the orders."
        else:
            what_if.resize(batch_size=batch_size, order_size=scenario.grain.amount(cell.order_size))
