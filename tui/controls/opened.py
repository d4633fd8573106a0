"""Saved work with its files read."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.errors import InputError
from core.model.scenario import Scenario
from core.studies.comparison import Option
from core.work import Work

if TYPE_CHECKING:
    from tui.trace.browser import TraceBrowser


@dataclass(frozen=True)
class Opened:
    """`problem` says why the trace could not be read; the rest of the work is still of use."""

    work: Work
    scenario: Scenario
    options: tuple[Option, ...] = ()
    browser: "TraceBrowser | None" = None
    problem: InputError | None = None

    @classmethod
    def read(cls, work: Work, progress: Callable[[str, float], None]) -> "Opened":
        scenario = work.plan.read(progress)
        options = tuple(each.read(progress) for each in work.options)
        if not work.trace:
            return cls(work, scenario, options)
        from tui.trace.browser import TraceBrowser

        try:
            return cls(work, scenario, options, TraceBrowser.read(work.trace, progress))
        except InputError as error:
            return cls(work, scenario, options, problem=error)
