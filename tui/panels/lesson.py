"""The demonstration's picture. Its orders can be played with, as those of the FIFO view."""

from collections.abc import Callable
from dataclasses import replace

from core.model.scenario import Scenario
from tui.lessons.page import Page
from tui.panels.fifo import FifoView
from tui.render.look import MUTED
from tui.render.text import Lines, line
from tui.state.command import Command
from tui.state.workspace import Workspace


class LessonView(FifoView):
    KEY, NAME, SHOWS_WHAT_IF = "", "Demonstration", False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.figures = Scenario()
        self.page: Callable[[], Page | None] = lambda: None
        self.offer: Callable[[], Lines] = list
        self._begun: Page | None = None

    @property
    def scenario(self) -> Scenario:
        return self.figures

    def _page_as_played(self) -> Page | None:
        page = self.page()
        if page is not self._begun:
            self.pause()
            self._begun = page
            if page and page.filling:
                self.state = replace(page.filling)
        return replace(page, filling=self.state) if page and page.filling else page

    def commands(self) -> list[Command]:
        page = self._page_as_played()
        return self.playing_commands()[:3] if page and page.filling else []

    def heading(self) -> str:
        page = self.page()
        return super().heading() if page and page.filling else ""

    def draw(self, width: int, height: int) -> Lines:
        if not (page := self._page_as_played()):
            return [line(("Working...", MUTED))]
        offer = self.offer()
        picture = page.draw(self.figures, self.workspace.look, width, height - len(offer))
        return [*picture[: height - len(offer)], *offer]
