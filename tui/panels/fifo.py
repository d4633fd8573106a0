"""The FIFO view: batches and orders on one strip, and the patterns of the marked order."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from textual.timer import Timer

from core.model.counted import Counted
from core.model.fifo import Run, fifo_run, first_straddler, typical_start
from core.model.fragments import MAX_LISTED_PATTERNS, counted_patterns
from core.model.scenario import Input
from core.studies.remedies import Remedies, Remedy, remedy_run
from tui.panels.view import View
from tui.render.fifo import fifo_picture, fifo_title
from tui.render.look import STRONG
from tui.render.remedies import outcome, remedy_name
from tui.render.rows import Row, pattern_rows
from tui.render.strip import Scene
from tui.render.text import Lines, line, wrapped
from tui.render.words import Words
from tui.state.command import Command

_SECONDS_A_STEP = 0.9
_STARTS = 8
_JUMPS = {"pagedown": 10, "pageup": -10, "end": 10**12, "home": -(10**12)}


@lru_cache(maxsize=2)
def _run(scenario: Counted, batch_size: int, shifts: int, seed: int) -> Run:
    run = fifo_run(scenario, batch_size, 0, seed)
    shift = shifts * batch_size // min(batch_size, _STARTS)
    return replace(run, offset=(typical_start(run) + shift) % batch_size)


_remedy_run = lru_cache(maxsize=2)(remedy_run)


@dataclass
class FifoState:
    """`order` and `picked` are None until they are moved, and then keep their place.

    `bad` has pairs of an input's place and a batch. `shifts` counts the moves of the start.
    """

    order: int | None = None
    picked: int | None = None
    bad: frozenset[tuple[int, int]] = frozenset()
    input: int = 0
    shifts: int = 0
    seed: int = 1
    shows_patterns: bool = True
    invites: bool = True
    remedy: str = ""


class FifoView(View[FifoState]):
    KEY, NAME, PURPOSE = "f", "FIFO", "how orders take from batches, step by step"
    _player: Timer | None = None

    def fresh_state(self) -> FifoState:
        return FifoState()

    def commands(self) -> list[Command]:
        scenario = self.workspace.scenario
        plain, drawn = not self._remedy, bool(scenario.order_sd)
        several = plain and bool(scenario.further_inputs)
        return [
            Command("n", "order", "Go to the next order", partial(self._go, 1), pair="p"),
            Command("p", "", "Go to the order before", partial(self._go, -1)),
            Command("b", "bad", "Mark the batch under ▼ bad, or good again", self._toggle_bad),
            Command("]", "batch", "Move ▼ to the next batch", partial(self._pick, 1), pair="["),
            Command("[", "", "Move ▼ to the batch before", partial(self._pick, -1)),
            *[Command("g", "ingredient", "Show the next ingredient", self._next_input)] * several,
            Command("v", "start", "Start elsewhere in the first batch", self._next_start)
            if plain
            else Command("escape", "leave remedy", "Show things as they are now", self._reset),
            Command("space", "pause" if self._player else "play", "Play or pause", self._play),
            Command(
                "z",
                "clear" * bool(self.state.bad),
                "Mark every batch good, and go back to the start",
                self._reset,
            ),
            *[Command("enter", "redraw", "Draw other uneven orders", self._draw_again)] * drawn,
        ]

    def play_remedy(self, name: str) -> None:
        self._pause()
        self.state = FifoState(remedy=name * (name != "now"))
        self._play()

    @property
    def _remedy(self) -> Remedy | None:
        """One that needs even orders ends when they become uneven."""
        found = self._compared()
        rows = found.rows if found else ()
        return next((row for row in rows if row.remedy == self.state.remedy), None)

    def _compared(self) -> Remedies | None:
        return self.workspace.remedies().value if self.state.remedy else None

    @property
    def _input(self) -> int:
        return self.state.input % len(self.workspace.scenario.inputs)

    @property
    def _shown(self) -> Input:
        return self.workspace.scenario.inputs[self._input]

    @property
    def scene(self) -> Scene:
        scenario, state = self.workspace.scenario, self.state
        if remedy := self._remedy:
            run = _remedy_run(remedy.change, state.seed)
        else:
            batch_size = scenario.counted.inputs[self._input].batch_size
            run = _run(scenario.counted, batch_size, state.shifts, state.seed)
        order = first_straddler(run) if state.order is None else min(state.order, run.orders - 1)
        picked = (
            run.batches_of(order)[-1]
            if state.picked is None
            else min(state.picked, run.batches - 1)
        )
        bad = {batch for place, batch in state.bad if place == self._input and batch < run.batches}
        return Scene(
            run, scenario.grain, Words.of(scenario), order, picked, bad, scenario.is_uneven
        )

    def heading(self) -> str:
        if remedy := self._remedy:
            return f"Remedy: {remedy_name(remedy)}"
        return fifo_title(self.workspace.scenario, self._shown)

    def rows(self) -> Iterable[Row]:
        scene = self.scene
        order = scene.run.size_of(scene.order)
        return pattern_rows(
            counted_patterns(order, scene.run.batch_size, MAX_LISTED_PATTERNS, scene.step)
        )

    def hide(self) -> None:
        self._pause()
        super().hide()

    def draw(self, width: int, height: int) -> Lines:
        scene = self.scene if self.state.invites else replace(self.scene, picked=None)
        chance = None if self.workspace.scenario.further_inputs else self._shown.probability
        if (remedy := self._remedy) and (found := self._compared()):
            told = wrapped(outcome(found, remedy), width, STRONG)
            lines = fifo_picture(
                scene, chance, self.workspace.look, width, height - len(told) - 1, False
            )
            return lines + [line()] * (len(lines) + len(told) < height) + told
        return fifo_picture(
            scene, chance, self.workspace.look, width, height, self.state.shows_patterns
        )

    def move(self, key: str) -> None:
        self._go(_JUMPS.get(key, 0))

    def click(self, target: str, x: int, y: int) -> None:
        kind, _, number = target.partition(":")
        if kind == "order":
            self._go(int(number) - self.scene.order)
        elif kind == "batch":
            self.state.picked = int(number)
            self._toggle_bad()

    def _go(self, orders: int) -> None:
        self._pause()
        self._advance(orders)

    def _advance(self, orders: int) -> None:
        scene = self.scene
        self.state.order, self.state.picked = (
            max(0, min(scene.order + orders, scene.run.orders - 1)),
            None,
        )

    @property
    def _at_end(self) -> bool:
        return self.scene.order == self.scene.run.orders - 1

    def _play(self) -> None:
        if self._player:
            self._pause()
            return
        if self._at_end or self.state.order is None:
            self.state.order = 0
        self._player = self.set_interval(_SECONDS_A_STEP, self._play_step)

    def _play_step(self) -> None:
        self._advance(1)
        if self._at_end:
            self._pause()
        self.app.call_later(self.workspace.redraw)

    def _pause(self) -> None:
        if self._player:
            self._player.stop()
            self._player = None

    def _reset(self) -> None:
        self._pause()
        self.state = FifoState(input=self.state.input, shows_patterns=self.state.shows_patterns)

    def _pick(self, direction: int) -> None:
        """The marked order follows, so that the batch stays in sight."""
        scene = self.scene
        run, picked = scene.run, max(0, min((scene.picked or 0) + direction, scene.run.batches - 1))
        self.state.picked, self.state.order, self.state.invites = picked, scene.order, True
        if picked not in run.batches_of(scene.order):
            self.state.order = run.order_at(run.units_of(picked)[0 if direction > 0 else -1])

    def _toggle_bad(self) -> None:
        self.state.bad ^= {(self._input, self.scene.picked or 0)}

    def _next_start(self) -> None:
        self.state.order = self.scene.order
        self.state.shifts += 1

    def _next_input(self) -> None:
        self.state.input += 1
        self.state.order = self.state.picked = None

    def _draw_again(self) -> None:
        self.state.seed += 1
