"""The views, and which of them is in sight."""

from typing import Any

from textual.containers import Container

from tui.demo.view import LessonView
from tui.session.entry import Entry
from tui.session.workspace import Workspace
from tui.trace.view import TraceView
from tui.what_if.advise.view import AdviseView
from tui.what_if.compare.view import CompareView
from tui.what_if.curves.view import CurvesView
from tui.what_if.fifo.view import FifoView
from tui.what_if.simulate.view import SimulateView
from tui.widgets.view import View


class ViewArea(Container):
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.fifo, self.trace = FifoView(workspace), TraceView(workspace, self.show)
        self._curves, self._simulate = CurvesView(workspace), SimulateView(workspace)
        self.compare = CompareView(workspace, self.show)
        self.advise = AdviseView(workspace, self._play_remedy, self.compare.keep)
        self.lesson = LessonView(workspace)
        views: list[View[Any]] = [self.fifo, self._curves, self._simulate]
        views += [self.advise, self.compare, self.trace]
        self.views = {view.KEY: view for view in views}
        self.current: View[Any] = self.fifo
        self.markers: dict[bool, Entry | None] = {}
        """The field that was marked last: under True in Trace, under False in the other views."""
        super().__init__(*views, self.lesson)

    def show(self, key: str) -> None:
        self.current = self.views[key]

    def show_named(self, name: str) -> bool:
        """Show the view that saved work names, if it exists. Older files may name map or risk."""
        if name == "map":
            self._curves.show_map()
        by_name = {view.NAME.lower(): view for view in self.views.values()}
        by_name |= {"map": self._curves, "risk": self._simulate}
        self.current = by_name.get(name, self.current)
        return name in by_name

    def _play_remedy(self, key: tuple[str, str]) -> None:
        self.current = self.fifo
        self.fifo.play_remedy(key)

    def redraw(self) -> None:
        for view in (*self.views.values(), self.lesson):
            view.present(view is self.current)
