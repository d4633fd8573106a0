"""The Curves view."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial

from core.model.scenario import Scenario
from core.simulation.limits import DEFAULT_SEED, DEFAULT_TRIALS
from core.studies.sweeps import (
    AXES,
    Axis,
    Curve,
    SimulatedPoints,
    curve,
    range_around,
    simulate_points,
    spaced,
)
from tui.panels.view import View, waiting
from tui.render.curves import AXIS_NAMES, fragments_plot, recall_plot
from tui.render.look import MUTED, WARNING
from tui.render.progress import progress_bar
from tui.render.rows import Row, point_rows
from tui.render.text import Lines, wrapped
from tui.state.command import Command
from tui.state.task import Job, Slot

_POINTS = 60
_SIMULATED_POINTS = 15
_BOTH_FROM_ROWS = 28


@dataclass
class CurvesState:
    over: Axis = "batch_size"
    fragments: bool = False
    simulates: bool = False
    zoom: int = 0
    own: Slot[Curve] = field(default_factory=Slot)
    pinned: Slot[Curve] = field(default_factory=Slot)
    simulated: Slot[SimulatedPoints] = field(default_factory=Slot)


class CurvesView(View[CurvesState]):
    KEY, NAME, PURPOSE = "c", "Curves", "recall and mixing against sizes and chance"

    def fresh_state(self) -> CurvesState:
        return CurvesState()

    def commands(self) -> list[Command]:
        state = self.state
        other = "recall" if state.fragments else "mixing"
        return [
            Command(
                "v", "other axis", "Plot against batch size, order size or chance", self._next_axis
            ),
            Command("g", other, "Plot the batches in an order, or the recall", self._swap),
            Command(
                "enter",
                "check",
                "Show or hide simulated points and the paper's formula",
                self._toggle_points,
            ),
            Command("]", "range", "Widen the range", partial(self._zoom, 1), pair="["),
            Command("[", "", "Narrow the range", partial(self._zoom, -1)),
        ]

    def heading(self) -> str:
        what = "Batches in an order" if self.state.fragments else "Recall"
        return f"{what} against {AXIS_NAMES[self.state.over]}"

    def rows(self) -> Iterable[Row] | None:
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
        super().hide()

    def draw(self, width: int, height: int) -> Lines:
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

    def _next_axis(self) -> None:
        self.state.over = AXES[(AXES.index(self.state.over) + 1) % len(AXES)]
        self.state.zoom = 0

    def _swap(self) -> None:
        self.state.fragments ^= True

    def _toggle_points(self) -> None:
        self.state.simulates ^= True
        self.state.fragments = False
        self.state.simulated.drop()

    def _zoom(self, direction: int) -> None:
        before = self._values()
        self.state.zoom += direction
        if self._values() == before:
            self.state.zoom -= direction
