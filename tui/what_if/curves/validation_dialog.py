"""The paper's grid experiment."""

from core.simulation.limits import DEFAULT_SEED, DEFAULT_TRIALS
from core.studies.validation import Validation, validate
from tui.drawing.look import BAD
from tui.drawing.progress import progress_bar
from tui.drawing.text import Lines, line, wrapped
from tui.session.jobs import Slot
from tui.session.workspace import Dialog, Workspace
from tui.what_if.curves.validation import validation_report


class ValidationDialog(Dialog):
    title = "The paper's validation, run again"
    hints = (("n", "new seed"), ("Esc", "close"))

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._seed = DEFAULT_SEED
        self._run: Slot[Validation] = Slot()

    def prepare(self, width: int, height: int) -> None:
        scenario = self.workspace.scenario
        quantity = scenario.written_step.count(scenario.quantity)
        question = quantity, scenario.counted.main.probability, DEFAULT_TRIALS, self._seed
        self._run.ask(self.workspace.jobs, question, lambda: validate(*question))

    def draw(self, width: int, height: int) -> Lines:
        job = self._run.job
        assert job
        result = job.value
        if job.error:
            return wrapped(str(job.error), width, BAD)
        if result and result.progress == 1:
            return validation_report(result, width)
        return [
            line(f"Simulating every cell {DEFAULT_TRIALS:,} times"),
            progress_bar(result.progress if result else 0, job.seconds, width),
        ]

    def press(self, key: str) -> None:
        if key == "n":
            self._seed += 1
        elif key in ("escape", "enter"):
            self._run.drop()
            self.close()
