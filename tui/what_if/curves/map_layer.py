"""The map of recall over order size and batch size: the last picture of Curves."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

from core.model.chance import Count, OnceIn
from core.model.scenario import Scenario
from core.simulation.limits import DEFAULT_SEED, DEFAULT_TRIALS
from core.studies.landscape import (
    Landscape,
    landscape,
    natural_limits,
    nearest,
    sampled_sizes,
    simulate_landscape,
)
from core.studies.sweeps import value_of
from core.values import spell_percent
from tui.drawing.csv_rows import Row
from tui.drawing.look import WARNING
from tui.drawing.numbers import counted
from tui.drawing.text import Lines, wrapped
from tui.session.command import Command
from tui.session.jobs import Job, Slot
from tui.session.workspace import Workspace
from tui.what_if.curves.heatmap import MapCell, MapFrame, heat_map
from tui.what_if.parameters.description import how_often_bad
from tui.what_if.rows import landscape_rows
from tui.widgets.view import waiting

_CHANCES = (0.01, 0.05, 0.15, 0.25, 0.5, 0.75, 0.95)
_MOVES = {"up": (1, 0), "down": (-1, 0), "right": (0, 1), "left": (0, -1)}
_MOVES |= {"pageup": (5, 0), "pagedown": (-5, 0), "end": (0, 10), "home": (0, -10)}


@dataclass
class MapState:
    """`cursor` and `chance` are None while they follow the scenario."""

    cursor: MapCell | None = None
    chance: float | None = None
    scenario: Scenario | None = None
    shown: Landscape | None = None
    job: Job[Landscape] | None = None
    """The one that fills `shown` in: of `computed`, and then of `simulated`."""
    computed: Slot[Landscape] = field(default_factory=Slot)
    simulated: Slot[Landscape] = field(default_factory=Slot)


class MapLayer:
    def __init__(self, workspace: Workspace, state: MapState, simulates: bool) -> None:
        self.workspace, self.state, self._simulates = workspace, state, simulates

    def commands(self) -> list[Command]:
        higher, lower = partial(self._step, 1), partial(self._step, -1)
        return [
            Command("enter", "use these sizes", "Use the sizes under the map's cursor", self._use),
            Command("n", "chance", "Map the next higher chance of a bad batch", higher, pair="p"),
            Command("p", "", "Map the next lower chance of a bad batch", lower),
        ]

    @property
    def _is_current(self) -> bool:
        return self.state.scenario == self.workspace.scenario

    def _follow_scenario(self) -> None:
        """New figures put the cursor and the chance back on the user's own."""
        if not self._is_current:
            state = self.state
            state.scenario = self.workspace.scenario
            state.cursor = state.chance = state.shown = None

    @property
    def _scenario(self) -> Scenario:
        if self.state.chance is None or not self._is_current:
            return self.workspace.scenario
        return replace(self.workspace.scenario, probability=self.state.chance)

    @property
    def _cursor(self) -> MapCell:
        counted = self._scenario.counted
        return self.state.cursor or MapCell(counted.order_size, counted.batch_size)

    def heading(self) -> str:
        what = "Simulated recall" if self._simulates else "Recall"
        given = self._scenario.probability
        if isinstance(given, Count | OnceIn):
            return f"{what} at all sizes, {how_often_bad(self._scenario.main)}"
        return f"{what} at all sizes, with {spell_percent(given)} of batches bad"

    def rows(self) -> Iterable[Row] | None:
        return landscape_rows(self.state.shown) if self.state.shown else None

    def hide(self) -> None:
        self.state.computed.drop_unfinished()
        self.state.simulated.drop_unfinished()

    def prepare(self, width: int, height: int) -> None:
        self._follow_scenario()
        state, scenario, jobs = self.state, self._scenario, self.workspace.jobs
        frame = MapFrame(self.workspace.look, width, height)
        most, own = natural_limits(scenario), scenario.counted
        orders = sampled_sizes(most.order_size, frame.rows * frame.halves, own.order_size)
        batches = sampled_sizes(most.batch_size, frame.columns, own.batch_size)
        question = scenario, orders, batches
        state.job = state.computed.ask(jobs, question, lambda: landscape(*question))
        state.shown = computed = state.job.value
        if not computed:
            return
        if self._simulates and computed.progress == 1:
            state.job = state.simulated.ask(
                jobs, question, lambda: simulate_landscape(computed, DEFAULT_TRIALS, DEFAULT_SEED)
            )
            state.shown = state.job.value or computed
        else:
            state.simulated.drop_unfinished()

    def draw(self, width: int, height: int) -> Lines:
        job, shown = self.state.job, self.state.shown
        assert job
        if not shown:
            return waiting(job, width)
        if job.error and job is self.state.simulated.job:
            return wrapped(f"{job.error.without_flags} Space ends the simulation.", width, WARNING)
        layer: Literal["exact", "simulated"] = "simulated" if self._simulates else "exact"
        frame = MapFrame(self.workspace.look, width, height)
        fixed_scale = self.state.chance is not None
        return heat_map(shown, layer, self._cursor, fixed_scale, _note(job, shown), frame)

    def click(self, x: int, y: int, width: int, height: int) -> None:
        frame = MapFrame(self.workspace.look, width, height)
        if self.state.shown and (sizes := frame.sizes_at(x, y, self.state.shown)):
            self.state.cursor = sizes

    def move(self, key: str) -> None:
        self._follow_scenario()
        if cell := self._cell(*_MOVES[key]):
            self.state.cursor = cell

    def _cell(self, up: int, right: int) -> MapCell | None:
        cursor, shown = self._cursor, self.state.shown
        if not shown:
            return None

        def moved(sizes: tuple[int, ...], size: int, cells: int) -> int:
            return sizes[max(0, min(nearest(sizes, size) + cells, len(sizes) - 1))]

        return MapCell(
            moved(shown.order_sizes, cursor.order_size, up),
            moved(shown.batch_sizes, cursor.batch_size, right),
        )

    def _use(self) -> None:
        self._follow_scenario()
        cell = self._cell(0, 0)
        if not cell:
            return
        scenario, what_if = self._scenario, self.workspace.what_if
        batch_size = scenario.sizes_around(scenario.main, scenario.batch_amount(cell.batch_size))
        if scenario.history:
            what_if.resize(batch_size=batch_size)
            self.workspace.notice = "Batch size taken. Your history still gives the orders."
        else:
            what_if.resize(batch_size=batch_size, order_size=scenario.grain.amount(cell.order_size))
        if scenario.probability != what_if.scenario.probability:
            what_if.change(probability=scenario.probability)

    def _step(self, direction: int) -> None:
        self._follow_scenario()
        chances = sorted({*_CHANCES, value_of(self.workspace.scenario, "probability")})
        index = chances.index(value_of(self._scenario, "probability")) + direction
        self.state.chance = chances[index % len(chances)]


def _note(job: Job[Landscape], shown: Landscape) -> str:
    if job.running:
        progress = job.value.progress if job.value else 0
        return f"Working: {progress:.0%}"
    if shown.trials:
        return f"{counted(shown.trials, 'trial')} a cell."
    if shown.scenario.history:
        return "Even orders, not your history."
    return ""
