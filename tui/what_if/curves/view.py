"""The Curves view."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial

from core.simulation.limits import DEFAULT_SEED, DEFAULT_TRIALS
from core.studies.sweeps import (
    Axis,
    Curve,
    SimulatedPoints,
    curve,
    range_around,
    simulate_points,
    spaced,
    step_of,
    value_of,
)
from tui.drawing.csv_rows import Row
from tui.drawing.look import MUTED, WARNING
from tui.drawing.progress import progress_bar
from tui.drawing.targets import Target
from tui.drawing.text import Lines, wrapped
from tui.session.command import Command
from tui.session.jobs import Job, Slot
from tui.what_if.curves.map_layer import MapLayer
from tui.what_if.curves.plots import AXIS_NAMES, fragments_plot, recall_plot
from tui.what_if.curves.validation_dialog import ValidationDialog
from tui.what_if.rows import point_rows
from tui.widgets.view import View, waiting

_POINTS = 60
_SIMULATED_POINTS = 15
_BOTH_FROM_ROWS = 28
_PICTURES: dict[str, Axis] = {
    "by batch size": "batch_size",
    "by order size": "order_size",
    "by chance": "probability",
    "mixing": "batch_size",
    "map": "batch_size",
}
"""Each picture's name in the footer, and the figure that it varies. v shows them in this order."""


@dataclass
class CurvesState:
    map: MapLayer
    picture: str = "by batch size"
    simulates: bool = False
    zoom: int = 0
    own: Slot[Curve] = field(default_factory=Slot)
    simulated: Slot[SimulatedPoints] = field(default_factory=Slot)

    @property
    def over(self) -> Axis:
        return _PICTURES[self.picture]

    @property
    def fragments(self) -> bool:
        return self.picture == "mixing"

    @property
    def next_picture(self) -> str:
        names = list(_PICTURES)
        return names[(names.index(self.picture) + 1) % len(names)]


@dataclass
class _Shown:
    """The jobs behind one frame. `own` is the curve at the frame's start, since its job runs on."""

    job: Job[Curve]
    own: Curve | None
    points: Job[SimulatedPoints] | None = None


class CurvesView(View[CurvesState]):
    KEY, NAME, PURPOSE = "c", "Curves", "recall and mixing against sizes and chance"
    _shown: _Shown

    def fresh_state(self) -> CurvesState:
        return CurvesState(MapLayer(self.workspace))

    @property
    def _map(self) -> MapLayer | None:
        return self.state.map if self.state.picture == "map" else None

    @property
    def arrows(self) -> str:
        return "cursor" if self._map else ""

    def commands(self) -> list[Command]:
        turn = partial(self._show, self.state.next_picture)
        of_curves = [
            Command("space", "simulate", "Check the picture by simulation", self._toggle_points),
            Command("]", "range", "Widen the range", partial(self._zoom, 1), pair="["),
            Command("[", "", "Narrow the range", partial(self._zoom, -1)),
        ]
        return [
            Command(
                "v", self.state.next_picture, "Next picture: three curves, mixing, the map", turn
            ),
            *(self._map.commands() if self._map else of_curves),
            Command(
                "escape", "", "Go back to the first picture", partial(self._show, "by batch size")
            ),
            Command("", "", "Show the map of all sizes", self.show_map),
            Command("", "", "Run the paper's validation", ValidationDialog(self.workspace).open),
        ]

    def show_map(self) -> None:
        self.state.picture = "map"

    def heading(self) -> str:
        if self._map:
            return self._map.heading()
        what = "Batches in an order" if self.state.fragments else "Recall"
        return f"{what} against {AXIS_NAMES[self.state.over]}"

    def rows(self) -> Iterable[Row] | None:
        if self._map:
            return self._map.rows()
        found = self._curve().value
        if not found or found.progress < 1:
            return None
        points = self._points() if self.state.simulates else None
        means = points.value.means if points and points.value else {}
        rows = list(point_rows(found.points))
        if not means:
            return rows
        return [{**row, "simulated_recall": means.get(row[found.over])} for row in rows]

    def hide(self) -> None:
        for slot in (self.state.own, self.state.simulated, self.state.map.slot):
            slot.drop_unfinished()
        super().hide()

    def move(self, key: str) -> None:
        if self._map:
            self._map.move(key)

    def click(self, target: Target | None, x: int, y: int) -> None:
        if self._map:
            self._map.click(x, y, *self.size)

    def prepare(self, width: int, height: int) -> None:
        if self._map:
            self._map.prepare(width, height)
            return
        job = self._curve()
        self._shown = shown = _Shown(job, job.value)
        if self.state.simulates and shown.own and shown.own.progress == 1:
            shown.points = self._points()

    def draw(self, width: int, height: int) -> Lines:
        if self._map:
            return self._map.draw(width, height)
        shown, look = self._shown, self.workspace.look
        if not shown.own:
            return waiting(shown.job, width)
        if shown.own.progress < 1:
            return [progress_bar(shown.own.progress, shown.job.seconds, width)]
        notes = self._notes(width)
        rows = height - len(notes)
        simulated = shown.points.value if shown.points else None
        recall = partial(recall_plot, shown.own, look, width, simulated=simulated)
        mixing = partial(fragments_plot, shown.own, look, width)
        upper, lower = (mixing, recall) if self.state.fragments else (recall, mixing)
        if rows < _BOTH_FROM_ROWS:
            return upper(height=rows) + notes
        upper_rows = rows * 3 // 5
        return upper(height=upper_rows) + lower(height=rows - upper_rows) + notes

    def _notes(self, width: int) -> Lines:
        notes: Lines = []
        if self.workspace.scenario.history and self.state.over == "order_size":
            notes += wrapped("Even orders, in place of your history.", width, MUTED)
        points = self._shown.points
        if points and points.error:
            notes += wrapped(points.error.without_flags, width, WARNING)
        return notes

    def _values(self) -> tuple[float, ...]:
        scenario, over = self.workspace.scenario, self.state.over
        low, high = range_around(scenario, over, self.state.zoom)
        step, own = step_of(scenario, over), value_of(scenario, over)
        values = set(spaced(step, over, low, high, _POINTS))
        if low <= own <= high and (over == "probability" or step.divides(own)):
            values.add(own)
        return tuple(sorted(values))

    def _curve(self) -> Job[Curve]:
        question = self.workspace.scenario, self.state.over, self._values()
        return self.state.own.ask(self.workspace.jobs, question, lambda: curve(*question))

    def _points(self) -> Job[SimulatedPoints]:
        values = self._values()
        sampled = values[:: 1 + len(values) // (_SIMULATED_POINTS + 1)]
        question = self.workspace.scenario, self.state.over, sampled, DEFAULT_TRIALS, DEFAULT_SEED
        return self.state.simulated.ask(
            self.workspace.jobs, question, lambda: simulate_points(*question)
        )

    def _show(self, picture: str) -> None:
        self.state.picture, self.state.zoom = picture, 0

    def _toggle_points(self) -> None:
        self.state.simulates = not self.state.simulates
        if self.state.fragments:
            self.state.picture = "by batch size"
        self.state.simulated.drop()

    def _zoom(self, direction: int) -> None:
        before = self._values()
        self.state.zoom += direction
        if self._values() == before:
            self.state.zoom -= direction
