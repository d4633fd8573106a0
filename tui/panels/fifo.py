"""The FIFO view: the patterns, and a run that goes step by step."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache, partial

from textual.timer import Timer

from core.model.fields import Field
from core.model.fifo import Run, fifo_run
from core.model.fragments import patterns
from core.model.scenario import Input, Scenario
from core.values import parse_whole
from tui.panels.view import View
from tui.render.blocks import batch_name
from tui.render.look import MUTED, STRONG
from tui.render.numbers import amount
from tui.render.patterns import patterns_picture, patterns_title
from tui.render.rows import Row, pattern_rows
from tui.render.run import run_picture
from tui.render.text import Lines, beside, clipped, line
from tui.state.command import Command
from tui.state.entry import Entry

_SECONDS_A_STEP = 0.9
_OFFSET = Field("offset", "Offset", partial(parse_whole, least=0))
_STEP = Field("step", "Step", partial(parse_whole, least=0))
_run = lru_cache(maxsize=2)(fifo_run)


@dataclass
class FifoState:
    """`bad` has the marked batches of each input; `picked` is None while it follows the step."""

    step: Entry = field(
        default_factory=lambda: Entry(_STEP, 1, hint="Step: how many orders have shipped.")
    )
    offset: Entry = field(
        default_factory=lambda: Entry(
            _OFFSET, 0, hint="Offset: the units that the first batch gave up before this run."
        )
    )
    bad: dict[str, set[int]] = field(default_factory=dict)
    picked: int | None = None
    input: int = 0
    seed: int = 1
    scenario: Scenario | None = None


class FifoView(View[FifoState]):
    KEY, NAME, PURPOSE = "f", "FIFO", "how orders take from batches, step by step"
    _player: Timer | None = None

    def fresh_state(self) -> FifoState:
        return FifoState()

    def entries(self) -> list[Entry]:
        return [self.state.step, self.state.offset]

    def commands(self) -> list[Command]:
        scenario = self.workspace.scenario
        several, drawn = bool(scenario.further_inputs), bool(scenario.order_sd)
        return [
            Command("n", "next", "Ship the next order", partial(self._go, 1)),
            Command("p", "back", "Take the last order back", partial(self._go, -1)),
            Command(
                "space", "pause" if self._player else "play", "Play or pause the run", self._play
            ),
            Command("b", "bad", "Mark the picked batch bad, or good again", self._toggle_bad),
            *[Command("i", "input", "Show the next input's batches", self._next_input)] * several,
            Command("]", "pick", "Pick the next batch", partial(self._pick, 1), pair="[]"),
            Command("[", "", "Pick the batch before", partial(self._pick, -1)),
            Command("z", "reset", "Start the run over, with no bad batch", self._reset),
            Command("v", "offset", "Start from the next offset", self._next_offset),
            *[Command("g", "redraw", "Draw other uneven orders", self._draw_again)] * drawn,
        ]

    @property
    def _input(self) -> Input:
        inputs = self.workspace.scenario.inputs
        return inputs[self.state.input % len(inputs)]

    @property
    def run(self) -> Run:
        state = self.state
        return _run(self.workspace.scenario, self._input.batch_size, state.offset.value, state.seed)

    @property
    def _step(self) -> int:
        return int(min(self.state.step.value, self.run.orders))

    @property
    def _order(self) -> int:
        return max(self._step - 1, 0)

    @property
    def _picked(self) -> int:
        if self.state.picked is None:
            return self.run.batches_of(self._order)[-1]
        return min(self.state.picked, self.run.batches - 1)

    @property
    def _order_size(self) -> int:
        scenario = self.workspace.scenario
        return self.run.size_of(self._order) if scenario.is_uneven else scenario.order_size

    def heading(self) -> str:
        scenario = self.workspace.scenario
        named = f"{clipped(self._input.name, 8)}: " if scenario.further_inputs else ""
        title = patterns_title(self._order_size, self._input.batch_size)
        return named + (title.replace("An order", "This order") if scenario.is_uneven else title)

    def rows(self) -> Iterable[Row]:
        return pattern_rows(patterns(self._order_size, self._input.batch_size))

    def hide(self) -> None:
        self._pause()
        super().hide()

    def draw(self, width: int, height: int) -> Lines:
        run, look = self.run, self.workspace.look
        self._follow_scenario(run)
        offset = run.offset_of(self._order) if self._step else run.offset
        draw_patterns = partial(patterns_picture, self._order_size, run.batch_size, offset, look)
        if width >= 96 and height < 28:
            left = max(48, width * 4 // 9)
            steps = self._steps(run, width - left - 3, height)
            return beside(draw_patterns(left, height), steps, left, 3)
        pitch = 3 if height >= 38 else 2 if height >= 28 else 1
        listed = run.batch_size if run.batch_size <= (height - 12) // pitch else 2
        rows = listed * pitch + 3
        top = draw_patterns(width, rows) + [line()] * (pitch > 1)
        return top + self._steps(run, width, height - len(top))

    def _steps(self, run: Run, width: int, height: int) -> Lines:
        step, offset = self.state.step, self.state.offset
        wraps = f" = {run.offset:,}" if offset.value != run.offset else ""
        more = "+" * (run.quantity < self.workspace.scenario.quantity)
        bar = line(
            self.entry(step),
            f" of {amount(run.orders, 7)}{more} ",
            self.entry(offset),
            f"{wraps}  Picked ",
            (batch_name(self._picked), STRONG),
            " ",
        )
        ruled = line(("─", MUTED), bar, ("─" * (width - bar.cell_len - 1), MUTED))
        bad = {batch for batch in self.state.bad.get(self._input.name, ()) if batch < run.batches}
        picture = run_picture(
            run, self._step, bad, self._picked, self.workspace.look, width, height - 1
        )
        return [ruled, *picture]

    def _follow_scenario(self, run: Run) -> None:
        state = self.state
        if state.scenario != self.workspace.scenario:
            state.scenario = self.workspace.scenario
            self._pause()
        if state.step.value > run.orders and not state.step.typing:
            state.step.set(run.orders)

    def _go(self, direction: int) -> None:
        self._pause()
        self._advance(direction)

    def _advance(self, direction: int) -> None:
        self.state.step.set(max(0, min(self._step + direction, self.run.orders)))
        self.state.picked = None

    def _play(self) -> None:
        if self._player:
            self._pause()
            return
        if self._step == self.run.orders:
            self.state.step.set(0)
        self._player = self.set_interval(_SECONDS_A_STEP, self._play_step)

    def _play_step(self) -> None:
        self._advance(1)
        if self._step == self.run.orders:
            self._pause()
        self.app.call_later(self.workspace.redraw)

    def _pause(self) -> None:
        if self._player:
            self._player.stop()
            self._player = None

    def _reset(self) -> None:
        self._pause()
        self.state.step.set(0)
        self.state.bad.clear()
        self.state.picked = None

    def _pick(self, direction: int) -> None:
        self.state.picked = (self._picked + direction) % self.run.batches

    def _toggle_bad(self) -> None:
        self.state.bad.setdefault(self._input.name, set()).symmetric_difference_update(
            {self._picked}
        )

    def _next_offset(self) -> None:
        self.state.offset.set((self.run.offset + 1) % self.run.batch_size)

    def _next_input(self) -> None:
        self.state.input += 1
        self.state.picked = None

    def _draw_again(self) -> None:
        self.state.seed += 1
