"""The app: lays out the panels, hands keys to the controls, and redraws."""

import re
import sys
from collections.abc import Sequence
from typing import ClassVar

from rich.console import RenderableType
from textual import events
from textual.app import App, ComposeResult
from textual.containers import Horizontal
from textual.driver import Driver
from textual.filter import LineFilter
from textual.reactive import Reactive

from core.model.scenario import Scenario
from tui.controls.commands import Controls
from tui.controls.view_area import ViewArea
from tui.drawing.look import Look
from tui.drawing.plot import load_plotter
from tui.drawing.text import target_of
from tui.session.workspace import Workspace
from tui.themes import AsciiOnly, standard_colours, theme
from tui.what_if.answer.panel import AnswerPanel
from tui.what_if.parameters.setting import SettingPanel
from tui.widgets.dialog import DialogPanel
from tui.widgets.key_bar import KeyBar
from tui.widgets.notice import SentencePanel
from tui.widgets.too_small import LEAST_HEIGHT, LEAST_WIDTH, TooSmallPanel
from tui.widgets.view import View

INTERRUPTED = 130
# Terminals with the kitty protocol report these by themselves, in the middle of typing.
_SILENT = re.compile(r"(left|right)_(shift|control|alt|super|hyper|meta)|iso_\w+|\w+_lock")
_TICK_SECONDS = 0.11  # progress is repainted under ten times a second
_KEEP_SECONDS = 1.0  # from a change until unsaved work is on disk


class BatchfragApp(App[None], inherit_bindings=False):
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE: ClassVar[bool] = False  # ours also works in ASCII, and typed ahead
    ansi_theme_dark = Reactive(standard_colours(dark=True), init=False)
    ansi_theme_light = Reactive(standard_colours(dark=False), init=False)

    def __init__(self, scenario: Scenario, look: Look) -> None:
        super().__init__(ansi_color=look.colours < 256)
        self.workspace = workspace = Workspace(scenario, look)
        self._ascii = [AsciiOnly()] if look.ascii else []
        self._ticking = self._keeping = False
        self.way_back: list[str] = []
        for dark in (True, False):
            self.register_theme(theme(look, dark))
        # Assigning the theme would have the style sheet parsed twice before the first paint.
        self.set_reactive(App.theme, "dark")
        self.stylesheet.set_variables(self.get_css_variables())
        self.area = ViewArea(workspace)
        self.controls = Controls(self.area, self.exit, self.copy_to_clipboard)
        self._tabs, self._view_keys = KeyBar(workspace), KeyBar(workspace, "─")
        self._footer, self._setting = KeyBar(workspace), SettingPanel(workspace)
        self._answer, self._sentence = AnswerPanel(workspace), SentencePanel(workspace)
        self._dialog, self._too_small = DialogPanel(workspace), TooSmallPanel(workspace)
        self._top = Horizontal(self.controls.form, self._answer, id="top")
        workspace.redraw = self.redraw

    def get_driver_class(self) -> type[Driver]:
        if sys.platform == "win32":
            return super().get_driver_class()
        from tui.terminal import SturdyDriver

        return SturdyDriver

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def compose(self) -> ComposeResult:
        yield from (self._tabs, self._top, self._setting)
        yield from (self.area, self._too_small)
        yield from (self._sentence, self._view_keys, self._footer, self._dialog)

    def on_mount(self) -> None:
        # Opening a file starts jobs before there is an event loop to set a timer in.
        self.workspace.jobs.on_start = self._tick_soon
        self._tick_soon()
        self.redraw()
        self.call_after_refresh(self.workspace.jobs.start, lambda _: load_plotter())

    def on_unmount(self) -> None:
        self.workspace.jobs.stop_all()

    def exit(
        self, result: None = None, return_code: int = 0, message: RenderableType | None = None
    ) -> None:
        """Unsaved work is written first, since a dead terminal may never let the app end."""
        if self.return_code is None:
            if self.workspace.narrator:
                self.workspace.narrator.leave()
            self.controls.keyboard.settle()
            self.way_back = self.controls.saved_work.way_back()
        super().exit(result, return_code, message)

    def on_driver_signal_resume(self) -> None:
        self.screen.refresh(layout=True)

    def on_resize(self) -> None:
        self.call_later(self.redraw)

    async def on_event(self, event: events.Event) -> None:
        """Keys skip Textual's focus and bindings, whose queues can reorder a burst of them."""
        if isinstance(event, events.Key):
            if not _SILENT.fullmatch(event.key.rpartition("+")[2]):
                self._press(_key_of(event))
        elif isinstance(event, events.Paste):
            self.controls.paste(event.text)
            self.redraw()
        else:
            await super().on_event(event)

    def on_click(self, event: events.Click) -> None:
        target = target_of(event.style)
        under = (widget for widget, _ in self.screen.get_widgets_at(*event.screen_offset))
        widget = next(under, None)
        if self.workspace.dialogs and widget not in (self._dialog, self._footer):
            return
        if isinstance(widget, View):
            x, y = event.screen_offset - widget.content_region.offset
            self.controls.click(target, widget, x, y)
        else:
            self.controls.click(target)
        self.redraw()

    def on_mouse_scroll_down(self) -> None:
        self._scroll("down")

    def on_mouse_scroll_up(self) -> None:
        self._scroll("up")

    def _scroll(self, key: str) -> None:
        if self.workspace.dialogs or self.area.current.arrows:
            self._press(key)

    def _press(self, key: str) -> None:
        if self.return_code is not None:
            return
        if key == "ctrl+c":
            self.exit(return_code=INTERRUPTED)
        elif key == "ctrl+l":
            self.screen.refresh(layout=True)
        elif key == "ctrl+z":
            self.action_suspend_process()
        elif self._fits or key in ("q", "ctrl+q"):
            self.controls.press(key)
            self.redraw()

    @property
    def _fits(self) -> bool:
        return self.size.width >= LEAST_WIDTH and self.size.height >= LEAST_HEIGHT

    def redraw(self) -> None:
        if self.return_code is not None or not self._footer.is_mounted:
            return
        workspace, controls, area, fits = self.workspace, self.controls, self.area, self._fits
        workspace.poll_dialogs()
        if not workspace.narrator:
            controls.keyboard.keep_marker_in_sight()
        controls.undo.notice()
        self._keep_soon()
        self.theme = "dark" if workspace.dark else "light"
        title = workspace.narrator.title if workspace.narrator else "batchfrag"
        self._tabs.lead = f" {title}  "
        self._tabs.left, self._tabs.right = controls.tabs()
        self._sentence.view = area.current
        self._answer.gives_advice = area.current not in (area.advise, area.compare)
        area.display = fits
        area.visible = not any(each.tall or each.replaces_picture for each in workspace.dialogs)
        self._top.display = asks = fits and area.current.SHOWS_WHAT_IF
        if asks:
            workspace.start_the_answer()
        if fits:  # before the bad year starts, which would slow the picture down
            area.redraw()
        self._view_keys.left = controls.view_keys()
        self._footer.left, self._footer.right = controls.footer()
        for panel, shown in (
            (controls.form, asks),
            (self._answer, asks),
            (self._setting, asks),
            (self._sentence, fits),
            (self._tabs, fits),
            (self._view_keys, fits),
            (self._footer, True),
            (self._too_small, not fits),
            (self._dialog, fits and bool(workspace.dialogs)),
        ):
            panel.present(shown)
        if workspace.typed_ahead:
            self._catch_up()

    def _catch_up(self) -> None:
        """Press the keys that were typed during a wait, and keep the notice that the wait left."""
        workspace = self.workspace
        keys, workspace.typed_ahead, notice = workspace.typed_ahead, [], workspace.notice
        for key in keys:
            self._press(key)
        workspace.notice = notice or workspace.notice
        self.redraw()

    def _keep_soon(self) -> None:
        if not self._keeping:
            self._keeping = True
            self.set_timer(_KEEP_SECONDS, self._keep)

    def _keep(self) -> None:
        self._keeping = False
        if self.return_code is None:
            self.controls.saved_work.keep()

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


def _key_of(event: events.Key) -> str:
    """A character, or the name of a key."""
    if event.character == " ":
        return "space"
    return event.character if event.character and event.character.isprintable() else event.key
