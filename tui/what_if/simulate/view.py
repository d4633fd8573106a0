"""The Simulate view. Quick runs start by themselves; long ones wait for Space."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from core.model.answer import Answer
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.estimate import Estimate, simulate
from tui.drawing.csv_rows import Row
from tui.drawing.look import WARNING
from tui.drawing.numbers import counted
from tui.drawing.progress import progress_bar
from tui.drawing.text import Lines, line, wrapped
from tui.session.command import Command
from tui.session.entry import Entry
from tui.session.jobs import Job, Slot
from tui.what_if.rows import distribution_rows
from tui.what_if.simulate.picture import simulation_picture
from tui.widgets.view import View, waiting

_QUICK_COST = 2 * 10**7
_TRIALS_HINT = "How often to play the whole shipment. 100 times as many trials give one more digit."
_SEED_HINT = "Where the random numbers start. The same seed gives the same result."


@dataclass
class SimulateState:
    trials: Entry = field(
        default_factory=lambda: Entry(limits.TRIALS, limits.DEFAULT_TRIALS, hint=_TRIALS_HINT)
    )
    seed: Entry = field(
        default_factory=lambda: Entry(limits.SEED, limits.DEFAULT_SEED, hint=_SEED_HINT)
    )
    run: Slot[Estimate] = field(default_factory=Slot)


class _Question(NamedTuple):
    scenario: Scenario
    trials: int
    seed: int


class SimulateView(View[SimulateState]):
    KEY, NAME, PURPOSE = "s", "Simulate", "random trials, and how bad a recall can get"
    _answer: Answer | None = None

    def fresh_state(self) -> SimulateState:
        return SimulateState()

    def entries(self) -> list[Entry]:
        return [self.state.trials, self.state.seed]

    def commands(self) -> list[Command]:
        job = self.state.run.job
        if job and job.running:
            space = Command("space", "stop", "Stop, and keep the result so far", self._stop)
        else:
            space = Command("space", "run", "Run the simulation", self._restart)
        return [
            space,
            Command("escape", "", "Stop, and keep the result so far", self._stop),
            Command("n", "new seed", "Run again with the next seed", self._next_seed),
            Command("]", "trials", "Run ten times the trials", lambda: self._scale(10), pair="["),
            Command("[", "", "Run a tenth of the trials", lambda: self._scale(0.1)),
        ]

    def heading(self) -> str:
        return "How bad can it get? Played many times at random"

    def rows(self) -> Iterable[Row] | None:
        job = self._job()
        return distribution_rows(job.value.distribution, "simulated") if job and job.value else None

    def hide(self) -> None:
        self._job()  # a run goes on out of sight, but only while its scenario stands
        super().hide()

    def prepare(self, width: int, height: int) -> None:
        job, trials = self._job(), self.state.trials.value
        cost = limits.trial_cost(self.workspace.scenario.counted)
        is_quick = cost * trials <= _QUICK_COST
        # A run beyond the limits starts too, since it is refused at once with the reason.
        if not job and (is_quick or not limits.is_allowed(cost, trials)):
            self._start()
        self._answer = self.workspace.answer

    def draw(self, width: int, height: int) -> Lines:
        job, answer = self.state.run.answer_to(self._question), self._answer
        trials = self.state.trials.value
        top = [line(*(line(self.entry(entry), "  ") for entry in self.entries()))]
        if not job:
            return [
                *top,
                line(),
                *wrapped(f"Press Space to run {counted(trials, 'trial')}.", width),
            ]
        running, estimate = job.running, job.value
        if not estimate or not answer:
            stopped = [line("Stopped. Press Space to run.")]
            return [*top, line(), *(stopped if job.stopped else waiting(job, width))]
        if running:
            top.append(progress_bar(estimate.progress, job.seconds, width, estimate.trials))
        elif estimate.progress < 1:
            top = [line(top[0], ("Stopped early: a partial result.", WARNING))]
        return top + simulation_picture(
            estimate, answer, self.workspace.look, width, height - len(top)
        )

    @property
    def _question(self) -> _Question:
        return _Question(self.workspace.scenario, self.state.trials.value, self.state.seed.value)

    def _job(self) -> Job[Estimate] | None:
        job = self.state.run.answer_to(self._question)
        if not job:
            self.state.run.drop()
        return job

    def _start(self) -> Job[Estimate]:
        question = self._question
        return self.state.run.ask(self.workspace.jobs, question, lambda: simulate(*question))

    def _restart(self) -> None:
        self.state.run.drop()
        self._start()

    def _stop(self) -> None:
        if job := self._job():
            job.stop()

    def _next_seed(self) -> None:
        self.state.seed.set((self.state.seed.value + 1) % (limits.MAX_SEED + 1))
        self._start()

    def _scale(self, factor: float) -> None:
        trials = round(self.state.trials.value * factor)
        self.state.trials.set(max(1, min(trials, limits.MAX_TRIALS)))
        self._start()
