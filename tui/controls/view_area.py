"""The views, and which of them are in sight."""

from dataclasses import dataclass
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

_WIDE, _TALL, _VERY_TALL = 138, 35, 50
_LAYOUTS = ("stacked", "wide", "whole")


@dataclass(frozen=True)
class _Layout:
    """`name` is its class in the style sheet. A view that stands alone needs none."""

    name: str
    views: list[View[Any]]


class ViewArea(Container):
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.fifo, self.trace = FifoView(workspace), TraceView(workspace, self.show)
        self._curves, self._simulate = CurvesView(workspace), SimulateView(workspace)
        self.compare = CompareView(workspace, self.show)
        self._advise = AdviseView(workspace, self._play_remedy, self.compare.keep)
        self.lesson = LessonView(workspace)
        views: list[View[Any]] = [self.fifo, self._curves, self._simulate]
        views += [self._advise, self.compare, self.trace]
        self.views = {view.KEY: view for view in views}
        self.current: View[Any] = self.fifo
        self.markers: dict[View[Any] | None, Entry | None] = {}
        """Where the marker was left: in a view that has its own, and under None in the rest."""
        self.prefers_dashboard = True
        self.plots_ready = False
        # In the order in which they stand together on a large terminal.
        super().__init__(
            self.fifo,
            self._advise,
            self._curves,
            self._simulate,
            self.compare,
            self.trace,
            self.lesson,
        )

    def show(self, key: str) -> None:
        self.current = self.views[key]

    def show_named(self, name: str) -> bool:
        """The view that saved work names. Map and Risk were views of their own once."""
        if name == "map":
            self._curves.show_map()
        by_name = {view.NAME.lower(): view for view in self.views.values()}
        by_name |= {"map": self._curves, "risk": self._simulate}
        self.current = by_name.get(name, self.current)
        return name in by_name

    def _play_remedy(self, key: tuple[str, str]) -> None:
        self.current = self.fifo
        self.fifo.play_remedy(key)

    def toggle_dashboard(self) -> None:
        if self.app.size.height < _TALL:
            self.workspace.notice = f"Several views need a terminal of at least {_TALL} rows."
        else:
            self.prefers_dashboard = not self.prefers_dashboard

    def _layout(self) -> _Layout:
        """As many of the what-if's views as there is room for. The advice is always among them."""
        current, (width, height) = self.current, self.app.size
        stands_alone = current is self.compare or not current.SHOWS_WHAT_IF
        if stands_alone or not self.prefers_dashboard or height < _TALL:
            return _Layout("", [current])
        if width < _WIDE:
            upper = self.fifo if current is self._advise else current
            return _Layout("stacked", [upper, self._advise])
        if height >= _VERY_TALL:
            return _Layout("whole", [self.fifo, self._advise, self._curves, self._simulate])
        third = current if current is self._simulate else self._curves
        return _Layout("wide", [self.fifo, self._advise, third])

    def redraw(self) -> None:
        layout = self._layout()
        shown = layout.views
        if not self.plots_ready:  # the first answer must not wait for the plotting library
            shown = [view for view in shown if view in (self.current, self.fifo, self._advise)]
        for name in _LAYOUTS:
            self.set_class(name == layout.name, name)
        for view in (*self.views.values(), self.lesson):
            view.set_class(bool(layout.name) and view is self.current, "current")
            view.present(view in shown)
