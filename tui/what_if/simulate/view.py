"""The Simulate view. Quick runs start by themselves; long ones wait for Space."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial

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
from tui.what_if.simulate.picture import Shown, simulation_picture
from tui.widgets.view import View, waiting

_QUICK_COST = 10**8
_BOTH_FROM_WIDTH, _BOTH_FROM_HEIGHT = 130, 40
_TRIALS_HINT = "How often to play the whole shipment. 100 times as many trials give one more digit."
_SEED_HINT = "Where the random numbers start. The same seed gives the same result."


@dataclass
class SimulateState:
    trials: Entry
    seed: Entry
    run: Slot[Estimate] = field(default_factory=Slot)
    shows_average: bool = False


class SimulateView(View[SimulateState]):
    KEY, NAME, PURPOSE = "s", "Simulate", "random trials, and how bad a recall can get"
    _answer: Answer | None = None

    def fresh_state(self) -> SimulateState:
        trials = Entry(limits.TRIALS, limits.DEFAULT_TRIALS, hint=_TRIALS_HINT)
        return SimulateState(trials, Entry(limits.SEED, limits.DEFAULT_SEED, hint=_SEED_HINT))

    def entries(self) -> list[Entry]:
        return [self.state.trials, self.state.seed]

    def commands(self) -> list[Command]:
        job, state = self._job_or_quick_start(), self.state
        if job and job.running:
            space = Command("space", "pause", "Pause the run", job.pause)
        elif job and job.paused:
            resume = partial(self.workspace.jobs.resume, job)
            space = Command("space", "go on", "Go on with the run", resume)
        elif job and job.value:
            space = Command("space", "again", "Run again with the next seed", self._next_seed)
        else:
            space = Command("space", "run", "Run the simulation", self._start)
        other = "each recall" if state.shows_average else "running average"
        if self._has_room_for_both:
            other = ""
        return [
            space,
            Command("v", other, "Next picture: each recall, or the running average", self._turn),
            Command("]", "trials", "Run ten times the trials", lambda: self._scale(10), pair="["),
            Command("[", "", "Run a tenth of the trials", lambda: self._scale(0.1)),
        ]

    def heading(self) -> str:
        if self.state.shows_average:
            return "Does the average settle? Played many times at random"
        return "How bad can it get? Played many times at random"

    def rows(self) -> Iterable[Row] | None:
        job = self._job()
        return distribution_rows(job.value.distribution, "simulated") if job and job.value else None

    def hide(self) -> None:
        self._job()  # a run goes on out of sight, but only while its scenario stands
        super().hide()

    def prepare(self, width: int, height: int) -> None:
        self._job_or_quick_start()
        self._answer = self.workspace.answer

    def draw(self, width: int, height: int) -> Lines:
        job, answer = self.state.run.answer_to(self._question), self._answer
        top = [line(*(line(self.entry(entry), "  ") for entry in self.entries()))]
        if not job:
            invitation = f"Press Space to run {counted(self.state.trials.value, 'trial')}."
            return [*top, line(), *wrapped(invitation, width)]
        is_under_way, estimate = job.running or job.paused, job.value
        if not estimate or not answer:
            return [*top, line(), *([line("Paused.")] if job.paused else waiting(job, width))]
        if is_under_way:
            top = [line(top[0], ("Paused.", WARNING) if job.paused else "")]
            top.append(progress_bar(estimate.progress, job.seconds, width, estimate.trials))
        shown: Shown = "average" if self.state.shows_average else "recalls"
        if self._has_room_for_both:
            shown = "both"
        look, rows = self.workspace.look, height - len(top)
        return top + simulation_picture(estimate, answer, shown, look, width, rows)

    @property
    def _has_room_for_both(self) -> bool:
        width, height = self.app.size
        return width >= _BOTH_FROM_WIDTH or height >= _BOTH_FROM_HEIGHT

    @property
    def _question(self) -> tuple[Scenario, int, int]:
        return self.workspace.scenario, self.state.trials.value, self.state.seed.value

    def _job(self) -> Job[Estimate] | None:
        job = self.state.run.answer_to(self._question)
        if not job:
            self.state.run.drop()
        return job

    def _job_or_quick_start(self) -> Job[Estimate] | None:
        cost, trials = limits.trial_cost(self.workspace.scenario.counted), self.state.trials.value
        # A run beyond the limits starts too, since it is refused at once with the reason.
        starts = cost * trials <= _QUICK_COST or not limits.is_allowed(cost, trials)
        return self._job() or (self._start() if starts and self.display else None)

    def _start(self) -> Job[Estimate]:
        question = self._question
        return self.state.run.ask(self.workspace.jobs, question, lambda: simulate(*question))

    def _turn(self) -> None:
        self.state.shows_average = not self.state.shows_average

    def _next_seed(self) -> None:
        self.state.seed.set((self.state.seed.value + 1) % (limits.MAX_SEED + 1))
        self._start()

    def _scale(self, factor: float) -> None:
        trials = round(self.state.trials.value * factor)
        self.state.trials.set(max(1, min(trials, limits.MAX_TRIALS)))
        self._start()
