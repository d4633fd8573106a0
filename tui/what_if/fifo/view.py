"""The FIFO view: batches and orders on one strip, and the patterns of the marked order."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from textual.timer import Timer

from core.model.fragments import patterns_in
from core.studies.remedies import Remedies, Remedy
from tui.drawing.csv_rows import Row
from tui.drawing.look import STRONG
from tui.drawing.targets import BatchTarget, OrderTarget, Target
from tui.drawing.text import Lines, line, wrapped
from tui.session.command import Command
from tui.what_if.advise.remedies import outcome, remedy_name
from tui.what_if.answer.bad_batch import bad_batch_bar
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.picture import fifo_picture, fifo_title, has_patterns, sole_chance
from tui.what_if.fifo.scene import Scene
from tui.what_if.rows import pattern_rows
from tui.widgets.view import View

_SECONDS_A_FRAME, _SHARE_A_FRAME = 0.25, 0.25
_JUMPS = {"pagedown": 10, "pageup": -10, "end": 10**12, "home": -(10**12)}


class FifoView(View[Filling]):
    KEY, NAME, PURPOSE = "f", "FIFO", "how orders take from batches, step by step"
    _player: Timer | None = None
    _found: Remedies | None = None

    def fresh_state(self) -> Filling:
        return Filling()

    def commands(self) -> list[Command]:
        scenario, word = self.workspace.scenario, "pause" if self._player else "play"
        commands = [
            Command("space", word, "Fill the orders before your eyes, or pause", self._play),
            Command("n", "step", "Fill the next order", partial(self._go, 1), pair="p"),
            Command("p", "", "Empty the last order again", partial(self._go, -1)),
            Command(
                "b", "bad batch", "Mark the batch under ▼ bad, or good again", self._toggle_bad
            ),
            Command("]", "", "Move ▼ to the next batch", partial(self._pick, 1)),
            Command("[", "", "Move ▼ to the batch before", partial(self._pick, -1)),
        ]
        if self._remedy:
            return [Command("escape", "leave remedy", "Show things as now", self._reset), *commands]
        if scenario.further_inputs:
            commands.append(
                Command("v", "ingredient", "Next picture: another ingredient", self._next_input)
            )
        if scenario.order_sd or any(each.is_uneven for each in scenario.inputs):
            commands.append(
                Command("", "", "Draw other uneven orders and batches", self._draw_again)
            )
        word = "clear" if self.state.bad or self.state.progress is not None else ""
        return [
            *commands,
            Command("z", word, "Mark every batch good, and draw all orders full", self._reset),
            Command("", "", "Start elsewhere in the first batch", self._next_start),
        ]

    def play_remedy(self, key: tuple[str, str]) -> None:
        self.pause()
        self.state = Filling(remedy=None if key[0] == "now" else key)
        self._play()

    @property
    def _remedy(self) -> Remedy | None:
        return self._remedy_among(self._compared())

    def _remedy_among(self, found: Remedies | None) -> Remedy | None:
        """The remedy being played, or None if it no longer applies, as with uneven orders."""
        rows = found.rows if found else ()
        return next((row for row in rows if row.key == self.state.remedy), None)

    def _compared(self) -> Remedies | None:
        return self.workspace.remedies().value if self.state.remedy else None

    @property
    def scene(self) -> Scene:
        remedy = self._remedy
        return self.state.scene(remedy.plant if remedy else self.workspace.scenario)

    def heading(self) -> str:
        if remedy := self._remedy:
            return f"Remedy: {remedy_name(self.workspace.scenario, remedy)}"
        return fifo_title(self.scene)

    def rows(self) -> Iterable[Row]:
        scene = self.scene
        index = -1 if scene.run.stages else self.state.input_index(scene.plant)
        last = scene.plant.counted.parts[index]
        return pattern_rows(patterns_in(scene.run.size_of(scene.order), last, scene.step))

    def hide(self) -> None:
        self.pause()
        super().hide()

    def prepare(self, width: int, height: int) -> None:
        self._found = self._compared()

    def draw(self, width: int, height: int) -> Lines:
        look, found = self.workspace.look, self._found
        remedy = self._remedy_among(found)
        scene = self.state.scene(remedy.plant if remedy else self.workspace.scenario)
        chance = sole_chance(scene.plant)
        if found and remedy:
            told = wrapped(outcome(found, remedy), width, STRONG)
        elif not has_patterns(scene):
            told = bad_batch_bar(scene.plant, scene.shown_input, width)
        else:
            return fifo_picture(scene, chance, look, width, height)
        lines = fifo_picture(scene, chance, look, width, height - len(told) - 1, patterns=False)
        if len(lines) + len(told) < height:
            lines.append(line())
        return lines + told if len(lines) + len(told) <= height else lines[:height]

    def move(self, key: str) -> None:
        self._go(_JUMPS.get(key, 0))

    def click(self, target: Target | None, x: int, y: int) -> None:
        if isinstance(target, OrderTarget):
            self.pause()
            self.state = replace(self.state, order=target.index, progress=None, picked=None)
        elif isinstance(target, BatchTarget):
            self.state.picked = target.index
            self._toggle_bad()

    def _go(self, orders: int) -> None:
        self.pause()
        self.state.go(orders, self.scene)

    def _play(self) -> None:
        if self._player:
            self.pause()
            return
        self.state.pour(self.scene, _SHARE_A_FRAME)
        self._player = self.set_interval(_SECONDS_A_FRAME, self._play_frame)

    def _play_frame(self) -> None:
        if self.state.is_done(self.scene):
            self.pause()
        else:
            self.state.pour(self.scene, _SHARE_A_FRAME)
        self.app.call_later(self.workspace.redraw)

    def pause(self) -> None:
        if self._player:
            self._player.stop()
            self._player = None

    def _reset(self) -> None:
        self.pause()
        self.state = Filling(input=self.state.input)

    def _pick(self, direction: int) -> None:
        """The marked order follows, so that the batch stays in sight."""
        self.pause()
        scene = self.scene
        run, picked = scene.run, max(0, min((scene.picked or 0) + direction, scene.run.batches - 1))
        self.state.picked, self.state.order, self.state.progress = picked, scene.order, None
        if picked not in run.batches_of(scene.order):
            self.state.order = run.order_at(run.units_of(picked)[0 if direction > 0 else -1])

    def _toggle_bad(self) -> None:
        """A batch turns out bad after its orders have left, so they are all drawn full."""
        self.pause()
        index = self.state.input_index(self.workspace.scenario)
        self.state.bad ^= {(index, self.scene.picked or 0)}
        self.state.progress = None

    def _next_start(self) -> None:
        self.state.order = self.scene.order
        self.state.shifts += 1

    def _next_input(self) -> None:
        self.state = replace(
            self.state, input=self.state.input + 1, order=None, progress=None, picked=None
        )

    def _draw_again(self) -> None:
        self.state.seed += 1
