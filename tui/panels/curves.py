"""The Curves view."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial

from core.model.scenario import Scenario
from core.simulation.limits import DEFAULT_SEED, DEFAULT_TRIALS
from core.studies.sweeps import (
    Axis,
    Curve,
    SimulatedPoints,
    curve,
    range_around,
    simulate_points,
    spaced,
)
from tui.dialogs.validation import ValidationDialog
from tui.panels.map_layer import MapLayer, MapState
from tui.panels.view import View, waiting
from tui.render.curves import AXIS_NAMES, fragments_plot, recall_plot
from tui.render.look import MUTED, WARNING
from tui.render.progress import progress_bar
from tui.render.rows import Row, point_rows
from tui.render.targets import Target
from tui.render.text import Lines, wrapped
from tui.state.command import Command
from tui.state.task import Job, Slot

_POINTS = 60
_SIMULATED_POINTS = 15
_BOTH_FROM_ROWS = 28
_PICTURES: dict[str, tuple[Axis, str]] = {
    "batch": ("batch_size", "by batch size"),
    "order": ("order_size", "by order size"),
    "chance": ("probability", "by chance"),
    "mixing": ("batch_size", "mixing"),
    "map": ("batch_size", "map"),
}
"""In the order in which v shows them: the value that moves, and the word for the footer."""


@dataclass
class CurvesState:
    picture: str = "batch"
    simulates: bool = False
    zoom: int = 0
    own: Slot[Curve] = field(default_factory=Slot)
    pinned: Slot[Curve] = field(default_factory=Slot)
    simulated: Slot[SimulatedPoints] = field(default_factory=Slot)
    map: MapState = field(default_factory=MapState)

    @property
    def over(self) -> Axis:
        return _PICTURES[self.picture][0]

    @property
    def fragments(self) -> bool:
        return self.picture == "mixing"

    @property
    def next_picture(self) -> str:
        names = list(_PICTURES)
        return names[(names.index(self.picture) + 1) % len(names)]


class CurvesView(View[CurvesState]):
    KEY, NAME, PURPOSE = "c", "Curves", "recall and mixing against sizes and chance"

    def fresh_state(self) -> CurvesState:
        return CurvesState()

    @property
    def _map(self) -> MapLayer | None:
        state = self.state
        return (
            MapLayer(self.workspace, state.map, state.simulates) if state.picture == "map" else None
        )

    @property
    def arrows(self) -> str:
        return "cursor" if self._map else ""

    def commands(self) -> list[Command]:
        word = _PICTURES[self.state.next_picture][1]
        zooming = [
            Command("]", "range", "Widen the range", partial(self._zoom, 1), pair="["),
            Command("[", "", "Narrow the range", partial(self._zoom, -1)),
        ]
        return [
            Command("v", word, "Next picture: three curves, mixing, the map", self._next_picture),
            Command("space", "simulate", "Check the picture by simulation", self._toggle_points),
            *(self._map.commands() if self._map else zooming),
            Command("escape", "", "Go back to the first picture", self._first_picture),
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
        found = self._curve(self.state.own, self.workspace.scenario).value
        if not found or found.progress < 1:
            return None
        points = self._points() if self.state.simulates else None
        means = points.value.means if points and points.value else {}
        rows = list(point_rows(found.points))
        return (
            [{**r, "simulated_recall": means.get(r[found.over])} for r in rows] if means else rows
        )

    def hide(self) -> None:
        for slot in (self.state.own, self.state.pinned, self.state.simulated):
            slot.drop_unfinished()
        MapLayer(self.workspace, self.state.map, False).hide()
        super().hide()

    def move(self, key: str) -> None:
        if self._map:
            self._map.move(key)

    def click(self, target: Target | None, x: int, y: int) -> None:
        if self._map:
            self._map.click(x, y, *self.size)

    def draw(self, width: int, height: int) -> Lines:
        if self._map:
            return self._map.draw(width, height)
        state, look = self.state, self.workspace.look
        *pinned, scenario = self.workspace.compared
        own = self._curve(state.own, scenario)
        before = self._curve(state.pinned, pinned[0]).value if pinned else None
        before = before if before and before.progress == 1 else None
        if not own.value:
            return waiting(own, width)
        if own.value.progress < 1:
            return [progress_bar(own.value.progress, own.seconds, width)]
        notes, simulated = [], None
        if scenario.history and state.over == "order_size":
            notes += wrapped("Even orders, in place of your history.", width, MUTED)
        if state.simulates:
            points = self._points()
            simulated = points.value
            notes += wrapped(points.error.without_flags, width, WARNING) if points.error else []
        rows = height - len(notes)
        plots = [
            partial(recall_plot, own.value, look, width, pinned=before, simulated=simulated),
            partial(fragments_plot, own.value, look, width, pinned=before),
        ][:: -1 if state.fragments else 1]
        if rows < _BOTH_FROM_ROWS:
            return plots[0](height=rows) + notes
        return plots[0](height=rows * 3 // 5) + plots[1](height=rows - rows * 3 // 5) + notes

    def _values(self) -> tuple[float, ...]:
        state, scenarios = self.state, self.workspace.compared[::-1]
        low, high = range_around(scenarios, state.over, state.zoom)
        own = [getattr(each, state.over) for each in scenarios]
        own = [
            value
            for value in own
            if low <= value <= high
            and (state.over == "probability" or scenarios[0].grain.divides(value))
        ]
        return tuple(sorted({*spaced(scenarios[0].grain, state.over, low, high, _POINTS), *own}))

    def _curve(self, slot: Slot[Curve], scenario: Scenario) -> Job[Curve]:
        over, values = self.state.over, self._values()
        if over != "probability":  # the pinned scenario may count in other steps
            step = scenario.grain
            values = tuple(sorted({step.amount(max(1, step.count(value))) for value in values}))
        question = scenario, over, values
        return slot.ask(self.workspace.jobs, question, lambda: curve(*question))

    def _points(self) -> Job[SimulatedPoints]:
        values = self._values()
        question = (
            self.workspace.scenario,
            self.state.over,
            values[:: 1 + len(values) // (_SIMULATED_POINTS + 1)],
        )
        return self.state.simulated.ask(
            self.workspace.jobs,
            question,
            lambda: simulate_points(*question, DEFAULT_TRIALS, DEFAULT_SEED),
        )

    def _first_picture(self) -> None:
        self.state.picture, self.state.zoom = "batch", 0

    def _next_picture(self) -> None:
        self.state.picture, self.state.zoom = self.state.next_picture, 0

    def _toggle_points(self) -> None:
        self.state.simulates ^= True
        if self.state.fragments:
            self.state.picture = "batch"
        self.state.simulated.drop()

    def _zoom(self, direction: int) -> None:
        before = self._values()
        self.state.zoom += direction
        if self._values() == before:
            self.state.zoom -= direction
