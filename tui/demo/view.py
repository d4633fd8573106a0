"""The demonstration's picture. Its orders can be played with, as those of the FIFO view."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from core.model.scenario import Scenario
from tui.drawing.look import MUTED
from tui.drawing.text import Lines, line
from tui.session.command import Command
from tui.session.workspace import Workspace
from tui.what_if.fifo.view import FifoView

if TYPE_CHECKING:
    from tui.demo.page import Page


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

    def _follow_page(self) -> None:
        """A new page stops the playing, and brings its own orders."""
        page = self.page()
        if page is not self._begun:
            self.pause()
            self._begun = page
            if page and page.filling:
                self.state = replace(page.filling)

    def commands(self) -> list[Command]:
        self._follow_page()  # a key that is typed ahead may come before the page is drawn
        filling = self._begun.filling if self._begun else None
        if filling and filling.progress is not None:  # words on a full picture need it to stay so
            return self.playing_commands()[:3]
        return []

    def heading(self) -> str:
        page = self.page()
        return super().heading() if page and page.filling else ""

    def prepare(self, width: int, height: int) -> None:
        self._follow_page()

    def draw(self, width: int, height: int) -> Lines:
        page = self._begun
        if not page:
            return [line(("Working...", MUTED))]
        if page.filling:
            page = replace(page, filling=self.state)
        offer = self.offer()
        picture = page.draw(self.figures, self.workspace.look, width, height - len(offer))
        return [*picture[: height - len(offer)], *offer]
