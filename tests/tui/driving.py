"""The app under Textual's pilot, read as a user would read it."""

import asyncio
from contextlib import asynccontextmanager

from core import Scenario
from tui.app import BatchfragApp
from tui.render.look import Look


class User:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    @property
    def scenario(self):
        return self.app.workspace.scenario

    @property
    def screen(self):
        strips = self.app.screen._compositor.render_strips()
        return "\n".join(strip.text.rstrip() for strip in strips)

    def sees(self, *phrases):
        missing = [phrase for phrase in phrases if phrase not in self.words]
        assert not missing, f"{missing} not in\n{self.screen}"

    def does_not_see(self, phrase):
        assert phrase not in self.words, self.screen

    @property
    def words(self):
        """The screen, then each panel's own text, so that a wrapped sentence reads on."""
        panels = (panel for panel in self.app.query("Canvas") if panel.region.area)
        wrapped = (each.plain for panel in panels for each in panel.lines)
        return " ".join(" ".join([self.screen, *wrapped]).split())

    async def press(self, *keys, wait=True):
        await self.pilot.press(*keys)
        await (self.settle() if wait else self.pilot.pause())

    async def type(self, text, *keys):
        await self.press(*text, *keys)

    async def settle(self):
        await self.pilot.pause()
        while self.app.workspace.jobs.busy or not self.app.stage.plots_ready:
            await asyncio.sleep(0.01)
        # What the app's own timer would do a moment later; that may start the next job.
        self.app.redraw()
        await self.pilot.pause()
        if self.app.workspace.jobs.busy:
            await self.settle()

    async def wait_for(self, phrase):
        async with asyncio.timeout(60):
            while phrase not in self.words:
                await asyncio.sleep(0.02)


@asynccontextmanager
async def using(size=(80, 24), ascii_only=False, **values):
    app = BatchfragApp(Scenario(**values), Look(ascii_only))
    async with app.run_test(size=size) as pilot:
        user = User(app, pilot)
        await user.settle()
        yield user
