"""The views, and which of them are in sight."""

from collections.abc import Callable
from typing import Any

from textual.containers import Container

from tui.panels.advise import AdviseView
from tui.panels.curves import CurvesView
from tui.panels.fifo import FifoView
from tui.panels.heat_map import MapView
from tui.panels.risk import RiskView
from tui.panels.simulate import SimulateView
from tui.panels.trace import TraceView
from tui.panels.view import View
from tui.state.entry import Entry
from tui.state.workspace import Workspace

DASHBOARD_WIDTH, DASHBOARD_HEIGHT = 138, 38


class Stage(Container):
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.trace = TraceView(workspace)
        self._fifo = FifoView(workspace)
        others = (kind(workspace) for kind in (CurvesView, MapView, SimulateView, RiskView))
        advise = AdviseView(workspace, self._play_remedy)
        views: list[View[Any]] = [self._fifo, *others, advise, self.trace]
        self.views = {view.KEY: view for view in views}
        self.current = views[0]
        self.markers: dict[View[Any] | None, Entry | None] = {}
        """Where the marker was left: in a view that has its own, and under None in the rest."""
        self.prefers_dashboard = True
        self.plots_ready = False
        super().__init__(*views)

    def show(self, key: str) -> None:
        self.current = self.views[key]

    def _play_remedy(self, name: str) -> None:
        self.current = self._fifo
        self._fifo.play_remedy(name)

    def toggle_dashboard(self) -> None:
        self.prefers_dashboard ^= True
        if not self._has_room:
            self.prefers_dashboard = True
            size = f"{DASHBOARD_WIDTH}x{DASHBOARD_HEIGHT}"
            self.workspace.notice = f"The dashboard needs a terminal of at least {size}."

    def bookmark(self) -> Callable[[], None]:
        """A way back to this moment, for undoing commands that were not meant."""
        workspace, view, state = self.workspace, self.current, self.current.state_copy()
        before = workspace.scenario, workspace.pinned, workspace.dark

        def go_back() -> None:
            if workspace.narrator:
                workspace.narrator.leave()
            workspace.dialogs.clear()
            scenario, workspace.pinned, workspace.dark = before
            if workspace.scenario != scenario:
                workspace.what_if.reset(scenario)
            self.current, view.state, workspace.notice = view, state, ""

        return go_back

    @property
    def _has_room(self) -> bool:
        return self.app.size.width >= DASHBOARD_WIDTH and self.app.size.height >= DASHBOARD_HEIGHT

    def redraw(self) -> None:
        together = [self.views[key] for key in "fcs"]
        wanted = self.prefers_dashboard and not self.workspace.narrator
        dashboard = wanted and self._has_room and self.current in together
        self.set_class(dashboard, "dashboard")
        # On the dashboard, the first answer must not wait for the plotting library.
        shown = together if dashboard and self.plots_ready else [self.current]
        for view in self.views.values():
            view.set_class(view is self.current, "current")
            view.present(view in shown)
