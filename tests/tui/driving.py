"""The app under Textual's pilot, read as a user would read it."""

import asyncio
from contextlib import asynccontextmanager
from dataclasses import fields

from rich.cells import cell_len

from core import Scenario
from tui.app import BatchfragApp
from tui.drawing.look import Look
from tui.widgets.prompts import Waiting

BAKERY = {
    "order_size": 350,
    "batch_size": 1200,
    "probability": 0.005,
    "quantity": 90_000,
    "unit": "kg",
    "period": "year",
    "name": "flour",
}


def values_of(plant):
    return {each.name: getattr(plant, each.name) for each in fields(plant)}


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
        panels = (
            panel for panel in self.app.query("Canvas") if panel.region.area and panel.visible
        )
        wrapped = (each.plain for panel in panels for each in panel.lines)
        return " ".join(" ".join([self.screen, *wrapped]).split())

    async def press(self, *keys, wait=True):
        for key in keys:
            if key != "escape" and Waiting in map(type, self.app.workspace.dialogs):
                await self.settle()  # as a user waits for a file to open
            await self.pilot.press(key)
        await (self.settle() if wait else self.pilot.pause())

    async def type(self, text, *keys):
        await self.press(*text, *keys)

    async def click(self, words):
        """On the first place where the screen shows these words."""
        rows = self.screen.splitlines()
        y = next(y for y, row in enumerate(rows) if words in row)
        await self.pilot.click(offset=(rows[y].index(words) + len(words) // 2, y))
        await self.settle()

    def sees_nothing_cut(self, but_names=False):
        """Every panel's text fits it, and none was shortened to make it fit."""
        for panel in self.app.query("Canvas"):
            width, height = panel.size
            if panel.region.area and panel.visible:
                lines = panel.content(width, height)
                assert len(lines) <= height, self.screen
                assert all(cell_len(each.plain.rstrip()) <= width for each in lines), self.screen
        assert but_names or "…" not in self.screen, self.screen

    def sees_a_full_screen(self):
        """On a tall terminal, under a third of the rows are blank."""
        rows = self.screen.split("\n")
        assert len(rows) < 48 or sum(not row.strip() for row in rows) < len(rows) / 3, self.screen

    async def see_the_last_frame(self):
        """Of a lesson, without waiting for it to play."""
        player = self.app.area.lesson.state
        player.frame = max(len(player.job.value.frames) - 1, 0)
        await self.settle()

    async def settle(self):
        await self.pilot.pause()
        async with asyncio.timeout(120):
            while self.app.workspace.jobs.busy:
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
