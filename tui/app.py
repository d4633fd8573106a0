"""The app: lays out the panels, hands keys to the controls, and redraws."""

import sys
from collections.abc import Iterator, Sequence
from typing import ClassVar

from textual import events
from textual.app import App, ComposeResult
from textual.containers import Horizontal, Vertical
from textual.driver import Driver
from textual.filter import LineFilter

from core.model.scenario import Scenario
from tui.controls.commands import Controls
from tui.controls.stage import Stage
from tui.panels.answer import AnswerPanel
from tui.panels.dialog import DialogPanel
from tui.panels.key_bar import KeyBar
from tui.panels.sentence import SentencePanel
from tui.panels.too_small import LEAST_HEIGHT, LEAST_WIDTH, TooSmallPanel
from tui.render.look import Look
from tui.render.plot import load_plotter
from tui.state.workspace import Workspace
from tui.themes import AsciiOnly, standard_colours, theme

INTERRUPTED = 130
_TICK_SECONDS = 0.11  # progress is repainted under ten times a second


class BatchfragApp(App[None], inherit_bindings=False):
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE: ClassVar[bool] = False  # ours also works in ASCII, and typed ahead

    def __init__(self, scenario: Scenario, look: Look) -> None:
        super().__init__(ansi_color=look.colours < 256)
        self.workspace = workspace = Workspace(scenario, look)
        self._ascii = [AsciiOnly()] * look.ascii
        self._ticking = False
        self.ansi_theme_dark, self.ansi_theme_light = map(standard_colours, (True, False))
        for dark in (True, False):
            self.register_theme(theme(look, dark))
        self.theme = "dark"
        self.stage = Stage(workspace)
        self.controls = Controls(self.stage, self.exit, self._toggle_theme, self.copy_to_clipboard)
        self._tabs, self._footer = KeyBar(workspace, " batchfrag  "), KeyBar(workspace)
        self._answer, self._sentence = AnswerPanel(workspace), SentencePanel(workspace)
        self._dialog, self._too_small = DialogPanel(workspace), TooSmallPanel(workspace)
        self._side = Vertical(self.controls.form, self._answer, id="side")
        self._body = Horizontal(self._side, self.stage, id="body")
        workspace.redraw, workspace.jobs.on_start = self.redraw, self._tick_soon

    def get_driver_class(self) -> type[Driver]:
        if sys.platform == "win32":
            return super().get_driver_class()
        from tui.terminal import SturdyDriver

        return SturdyDriver

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def compose(self) -> ComposeResult:
        yield from (self._tabs, self._body, self._too_small, self._sentence, self._footer)
        yield self._dialog

    def on_mount(self) -> None:
        self.redraw()
        self.call_after_refresh(self.workspace.jobs.start, lambda _: self._load_plots())

    def _load_plots(self) -> None:
        load_plotter()
        self.stage.plots_ready = True
        self.call_later(self.redraw)

    def on_unmount(self) -> None:
        self.workspace.jobs.stop_all()

    def on_resize(self) -> None:
        self.call_later(self.redraw)

    async def on_event(self, event: events.Event) -> None:
        """Keys skip Textual's focus and bindings, whose queues can reorder a burst of them."""
        if isinstance(event, events.Key):
            for key in _keys(event):
                self._press(key)
        elif isinstance(event, events.Paste):
            self.controls.paste(event.text)
            self.redraw()
        else:
            await super().on_event(event)

    def on_click(self, event: events.Click) -> None:
        key = event.style.meta.get("key")
        if key and (not self.workspace.dialogs or event.widget is self._footer):
            self._press(key)

    def on_mouse_scroll_down(self) -> None:
        self._scroll("down")

    def on_mouse_scroll_up(self) -> None:
        self._scroll("up")

    def _scroll(self, key: str) -> None:
        if self.workspace.dialogs or self.stage.current.ARROWS:
            self._press(key)

    def _press(self, key: str) -> None:
        if self.return_code is not None:
            return
        if key == "ctrl+c":
            self.exit(return_code=INTERRUPTED)
        elif key == "ctrl+l":
            self.screen.refresh(layout=True)
        elif self._fits or key in ("q", "ctrl+q"):
            self.controls.press(key)
            self.redraw()

    @property
    def _fits(self) -> bool:
        return self.size.width >= LEAST_WIDTH and self.size.height >= LEAST_HEIGHT

    def redraw(self) -> None:
        if self.return_code is not None or not self._footer.is_mounted:
            return
        workspace, controls, stage, fits = self.workspace, self.controls, self.stage, self._fits
        workspace.poll_dialogs()
        if not workspace.narrator:
            controls.keyboard.keep_marker_in_sight()
        self._tabs.left = controls.tabs()
        self._footer.left, self._footer.right = controls.footer()
        self._sentence.view = stage.current
        self._sentence.set_class(bool(workspace.narrator), "narrating")
        stage.label(controls.reminder)
        self._body.display = fits
        self._side.display = beside = stage.current is not stage.trace
        for panel, shown in (
            (controls.form, fits and beside),
            (self._answer, fits and beside),
            (self._sentence, fits),
            (self._tabs, fits),
            (self._footer, True),
            (self._too_small, not fits),
            (self._dialog, fits and bool(workspace.dialogs)),
        ):
            panel.present(shown)
        if fits:
            stage.redraw()

    def _tick_soon(self) -> None:
        """A chain of single timers, so that nothing runs or is sent while the app is idle."""
        if not self._ticking:
            self._ticking = True
            self.set_timer(_TICK_SECONDS, self._tick)

    def _tick(self) -> None:
        self._ticking = False
        if self.workspace.jobs.busy:
            self._tick_soon()
        self.redraw()

    def _toggle_theme(self) -> None:
        self.theme = "light" if self.theme == "dark" else "dark"


def _keys(event: events.Key) -> Iterator[str]:
    """A character, or the name of a key. Over a slow link, Esc and the next key come as one."""
    if event.key.startswith("alt+") and event.character:
        yield "escape"
    printable = event.character and event.character.isprintable()
    yield (
        event.key if not printable else "space" if event.character == " " else str(event.character)
    )
