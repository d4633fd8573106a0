"""Saving and opening all the work. Unsaved work is copied to the state folder."""

import os
import re
import time
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from core.errors import InputError
from core.model.examples import EXAMPLES
from core.model.scenario import Scenario
from core.scenario_file import load_work, save_work, work_text
from core.work import OptionPlan, Plan, TracePlan, Work
from tui.controls.opened import Opened
from tui.controls.view_area import ViewArea
from tui.drawing.numbers import size
from tui.drawing.words import capitalised
from tui.session import recent
from tui.session.command_line import scenario_flags, trace_flags
from tui.session.entry import Entry
from tui.trace.view import TraceState
from tui.what_if.parameters.missing import examples_note
from tui.widgets.file_picker import SCENARIOS, FilePicker
from tui.widgets.prompts import Menu, Option, Waiting
from tui.widgets.saving import Progress, ask_and_write

_LISTED_RECENT = 7
_NO_WORK = Work()


@dataclass(frozen=True)
class WorkFile:
    """The work's own file, with its content and time stamp when it was last read or saved."""

    path: Path
    work: Work
    changed_at: float


class SavedWork:
    def __init__(self, area: ViewArea) -> None:
        self._area, self._workspace = area, area.workspace
        self.file: WorkFile | None = None
        self._unsaved = recent.UnsavedCopy()

    def work(self) -> Work:
        area, workspace = self._area, self._workspace
        traced = area.trace.state
        settings = {
            entry.field.name: entry.value
            for entry in self.settings()
            if entry.value != entry.default
        }
        return Work(
            plan=Plan.of(workspace.what_if.scenario, workspace.what_if.examples),
            options=tuple(map(OptionPlan.of, workspace.options)),
            settings=settings,
            trace=traced.browser.plan if traced.browser else traced.unread,
            view=area.current.NAME.lower(),
        )

    def settings(self) -> list[Entry]:
        of_views = (entry for view in self._area.views.values() for entry in view.settings())
        return [*self._workspace.goals.entries, *of_views]

    def take(self, opened: Opened, file: Path | None = None, saved: Work | None = None) -> None:
        """Put this work on the screen. `saved` is what the file holds, if flags changed that."""
        area, workspace, work = self._area, self._workspace, opened.work
        workspace.dialogs.clear()
        area.markers.clear()
        workspace.what_if.reset(opened.scenario, work.plan.examples)
        for option in work.options:
            if examples := option.plan.examples_in_use:
                workspace.notice = f"{option.name}: {examples_note(examples)}"
        workspace.options = opened.options
        for view in area.views.values():
            view.state = view.fresh_state()
        for entry in self.settings():
            entry.set(work.settings.get(entry.field.name, entry.default))
        area.trace.state = TraceState(opened.browser, work.trace if opened.problem else None)
        if not area.show_named(work.view):
            area.show("t" if opened.browser else "f")
        if opened.problem:
            self._ask_or_tell(opened.problem, work.trace or TracePlan())
        self.file, self._unsaved = None, recent.UnsavedCopy()
        if file:
            self._note_saved(saved or self.work(), file)

    def _ask_or_tell(self, problem: InputError, plan: TracePlan) -> None:
        """A newer export may bring a new question, such as a movement type."""
        from tui.trace.open_file.files import TraceFiles, has_an_answer_on_the_form

        if has_an_answer_on_the_form(problem):
            self._area.show("t")
            TraceFiles(self._workspace, self._area.trace.take, plan).ask(problem)
        else:
            self._workspace.notice = f"Trace stays closed. {problem.without_flags}"

    def _note_saved(self, work: Work, path: Path) -> None:
        self.file = WorkFile(path, work, recent.changed_at(path))
        recent.remember(path)

    @property
    def _saved_in(self) -> Path | None:
        """The work's file, if that file holds the work as it is now."""
        if not self.file or not self._is_own(self.file.path):
            return None
        saved, now = (work_text(replace(each, view="")) for each in (self.file.work, self.work()))
        return self.file.path if saved == now else None

    def _is_own(self, path: Path) -> bool:
        """Whether `path` is the work's file, and no other program has changed that file."""
        if not self.file or os.path.realpath(path) != os.path.realpath(self.file.path):
            return False
        return recent.changed_at(path) == self.file.changed_at

    def save(self) -> None:
        if not self._workspace.has_answer():
            return
        work, name = self.work().without_pipes(), self.file.path if self.file else None
        piped = len(work.sources) < len(self.work().sources)
        if not name or recent.is_unsaved_work(name):
            stem = re.sub(r"\W+", "-", work.plan.scenario.name).strip("-") or "scenario"
            name = recent.unused_name(Path(f"{stem}.toml"))
        ask_and_write(
            self._workspace,
            "Save the work, but for what came through a pipe" if piped else "Save all the work",
            str(name),
            lambda: lambda path, overwrite, _: save_work(work, path, overwrite),
            [source.path for source in work.sources],
            partial(self._note_saved, work),
            self._is_own,
        )

    def keep(self) -> Path | None:
        """Copy unsaved work to disk. Returns that copy, or the work's own file if all is saved."""
        work, saved_in = self.work().without_pipes(), self._saved_in
        if not saved_in and replace(work, view="") != _NO_WORK:
            return self._unsaved.keep(work)
        self._unsaved.discard()
        return saved_in

    def way_back(self) -> list[str]:
        """Copy unsaved work to disk, and return the command-line arguments that reopen the work."""
        saved_in, file, work = self._saved_in, self.keep(), self.work()
        flags = scenario_flags(work.plan.scenario, work.plan.examples)
        if any(source.is_pipe for source in work.sources):  # a saved file cannot name a pipe
            if work.trace:
                flags += trace_flags(replace(work.trace, bad=(), complaints=(), selection=None))
            return flags
        if file and (saved_in or work.options or work.settings or work.trace):
            needs_no_flag = file.suffix == ".toml" and str(file)[0] != "-"
            return [str(file) if needs_no_flag else f"--scenario={file}"]
        return flags

    def start_over(self) -> None:
        self.keep()
        self.take(Opened(_NO_WORK, Scenario()))
        self._workspace.notice = "Started over. u brings the work back."

    def choose_example(self) -> None:
        def take(name: str, plant: Scenario) -> None:
            self.keep()
            self.take(Opened(Work(Plan(plant)), plant))
            self._workspace.notice = (
                f"Opened the {name} example. i shows its line, and u goes back."
            )

        options = [
            Option(capitalised(name), partial(take, name, plant), shows)
            for name, (plant, shows) in EXAMPLES.items()
        ]
        Menu(self._workspace, "A ready plant", options).open()

    def recent_options(self) -> list[Option]:
        options = []
        unsaved = [path for path in recent.unsaved_files() if path != self._unsaved.path]
        for path in (*recent.recent_files()[:_LISTED_RECENT], *unsaved[:_LISTED_RECENT]):
            label = _described(path) if recent.is_unsaved_work(path) else _short(path)
            when = time.strftime("%d %b %H:%M", time.localtime(recent.changed_at(path)))
            options.append(Option(label, partial(self.open, path), when))
        return options

    def choose(self) -> None:
        FilePicker(self._workspace, "Open saved work", SCENARIOS, self.open).open()

    def open(self, path: Path) -> None:
        workspace = self._workspace

        def succeed(opened: Opened) -> None:
            self.keep()
            workspace.notice = f"Opened {_short(path)}."
            self.take(opened, path)

        def fail(error: InputError) -> None:
            if workspace.dialogs and isinstance(picker := workspace.dialogs[-1], FilePicker):
                picker.error = error.without_flags
            else:
                workspace.notice = error.without_flags

        def read(progress: Progress) -> Opened:
            return Opened.read(load_work(path), progress)

        Waiting(workspace, f"Opening {path.name}", read, succeed, fail).open()


def _described(unsaved: Path) -> str:
    try:
        work = load_work(unsaved)
    except InputError:
        return "Unsaved work"
    scenario = work.plan.scenario
    orders = work.sources[0].name if work.sources else f"orders of {size(scenario.order_size)}"
    return f"Unsaved: {orders}, batches of {size(scenario.batch_size)}"


def _short(path: Path) -> str:
    return min(str(path), os.path.relpath(path), key=len)
