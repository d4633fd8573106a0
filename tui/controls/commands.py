"""The commands that work anywhere, and the footer, help and palette that list all commands."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tui.controls.demo import Demo
from tui.controls.keeping import Keeping
from tui.controls.keyboard import FIELD_KEYS, Keyboard
from tui.controls.sharing import Sharing
from tui.controls.slips import Slips
from tui.controls.stage import Stage
from tui.dialogs.costs import CostsDialog
from tui.dialogs.help import HelpDialog
from tui.dialogs.ingredients import IngredientsDialog
from tui.dialogs.more import MoreDialog
from tui.dialogs.prompts import Menu, Option, Picker
from tui.panels.form import FormPanel
from tui.panels.key_bar import Hint
from tui.panels.view import View
from tui.state.command import Command, command_for

_CLICKS: dict[str, tuple[str, ...]] = {
    "Enter": ("enter",),
    "Esc": ("escape",),
    "Tab": ("tab",),
    "Space": ("space",),
    "^D": ("ctrl+d",),
    "↑↓": ("up", "down"),
    "←→": ("left", "right"),
}
_Bar = tuple[list[Hint], list[Hint]]


def _hints(commands: list[Command]) -> list[Hint]:
    return [
        Hint(f"{each.pair}/{each.key}".replace("[/]", "[]"), each.label, (each.pair, each.key))
        if each.pair
        else Hint(each.key_name, each.label, (each.key,))
        for each in commands
        if each.label
    ]


class Controls:
    def __init__(
        self, stage: Stage, quit_app: Callable[[], None], to_clipboard: Callable[[str], None]
    ) -> None:
        self._stage, self._workspace, self._quit = stage, stage.workspace, quit_app
        workspace = stage.workspace
        self.keeping = keeping = Keeping(stage)
        self.sharing = sharing = Sharing(
            workspace, stage.trace, lambda: stage.current, keeping.work
        )
        self.form, self._slips = FormPanel(workspace), Slips(stage)
        self._anywhere = [
            *(
                Command(view.KEY, "", f"{view.NAME}: {view.PURPOSE}", partial(stage.show, view.KEY))
                for view in stage.views.values()
            ),
            Command(
                "k",
                "compare",
                "Pin these values to compare others with, or let go",
                workspace.toggle_pin,
            ),
            Command(
                "i",
                "ingredients",
                "Add ingredients, and see which matters most",
                lambda: IngredientsDialog(workspace).open(),
            ),
            Command(
                "$",
                "",
                "Give your costs, or a target, for the advice to go by",
                lambda: CostsDialog(workspace).open(),
            ),
            Command(
                ">",
                "more",
                "More: unit, period, uneven orders, risk that grows with size",
                lambda: MoreDialog(workspace, self._choose_history).open(),
            ),
            Command("o", "open", "Open saved work or your own files, or start over", self._open),
            Command("w", "save", "Save all the work to a file", keeping.save),
            Command("x", "export", "Export a page for a manager, or rows as CSV", sharing.export),
            Command("d", "", "Start the guided demonstration", partial(Demo, stage)),
            Command(
                "y", "", "Copy the report to the clipboard", partial(sharing.copy, to_clipboard)
            ),
            Command(
                "ctrl+n",
                "",
                "Start over; the work is kept among the recent files",
                keeping.start_over,
            ),
            Command(
                "=", "", "Switch between the dashboard and one large view", stage.toggle_dashboard
            ),
            Command("l", "", "Switch between the light and the dark theme", workspace.toggle_theme),
            Command(":", "", "Search all commands (Ctrl+P too)", self._palette),
            Command("?", "", "Help", self._help),
            Command("q", "", "Quit, leaving the answer and the way back on the screen", quit_app),
        ]
        self.keyboard = Keyboard(stage, self.form, lambda: self._anywhere)

    @property
    def _letters_are_text(self) -> bool:
        workspace = self._workspace
        if workspace.dialogs:
            return workspace.dialogs[-1].takes_text
        return bool(workspace.marked and workspace.marked.typing and not workspace.narrator)

    def press(self, key: str) -> None:
        workspace = self._workspace
        workspace.notice = ""
        dialog = workspace.dialogs[-1] if workspace.dialogs else None
        is_text = len(key) == 1 and (
            (self._letters_are_text and (bool(dialog) or key.isalpha()))
            or (key == "Q" and not workspace.marked)
        )
        if self._slips.take(key):
            workspace.what_if.update()
        elif key in ("q", "Q", "ctrl+q") and not is_text:
            self._quit()
        elif key in ("?", "f1") and not is_text and not isinstance(dialog, HelpDialog):
            self._help()
        elif dialog:
            dialog.press(key)
        elif workspace.narrator:
            # The view's own keys still work, so that a presenter can play with the picture.
            commands = [*workspace.narrator.commands(), *self._stage.current.commands()]
            if command := command_for(key, commands):
                command.run()
        else:
            self.keyboard.press(":" if key == "ctrl+p" else key)

    def click(self, target: str, view: View[Any] | None = None, x: int = 0, y: int = 0) -> None:
        """`target` is a key, or a name such as row:3 that means something to what was clicked."""
        workspace = self._workspace
        is_key = target and ":" not in target[1:]
        self._slips.take("click")
        if workspace.dialogs:
            self.press(target) if is_key else workspace.dialogs[-1].click(target)
            return
        if target != "escape":
            self.keyboard.settle()
        if view:
            self._stage.current = view
        if is_key:
            self.press(target)
        elif target.startswith("mark:"):
            self.keyboard.mark(target.removeprefix("mark:"))
        elif view:
            view.click(target, x, y)

    def paste(self, text: str) -> None:
        if self._workspace.dialogs:
            self._workspace.dialogs[-1].paste(text.strip())
        elif not self._workspace.narrator:
            self.keyboard.paste(text)

    def tabs(self) -> list[Hint]:
        stage = self._stage
        views = () if self._workspace.narrator else stage.views.values()
        return [Hint(v.KEY, v.NAME, (v.KEY,), current=v is stage.current) for v in views]

    def view_keys(self) -> _Bar:
        workspace, view = self._workspace, self._stage.current
        if workspace.dialogs or self._letters_are_text:
            return [], []
        if workspace.narrator:
            taken = {each.key for each in workspace.narrator.commands()}
            return _hints([each for each in view.commands() if each.key not in taken]), []
        moves = [Hint("↑↓", "field", _CLICKS["↑↓"])]
        if view.arrows:
            moves = [Hint("arrows", view.arrows)]
        if view.arrows == "remedy":
            moves = [Hint("↑↓", "remedy", _CLICKS["↑↓"]), Hint("Tab", "field", _CLICKS["Tab"])]
        if view is self._stage.trace:
            moves = [Hint("←→", "list", _CLICKS["←→"])] * bool(view.state.tracing)
        return moves + _hints(view.commands()), [
            Hint(":", "all", (":",)),
            Hint("d", "demo", ("d",)),
        ]

    def footer(self) -> _Bar:
        workspace = self._workspace
        always = [Hint("?", "help", ("?",)), Hint("q", "quit", ("q",))]
        if self._letters_are_text:
            always = [Hint("F1", "help", ("f1",)), Hint("^Q", "quit", ("ctrl+q",))]
        if workspace.dialogs or self._letters_are_text:
            hints = (
                workspace.dialogs[-1].hints
                if workspace.dialogs
                else (("Enter", "done, and on to the next"), ("Esc", "cancel"))
            )
            return [Hint(name, word, _CLICKS.get(name, ())) for name, word in hints], always
        if workspace.narrator:
            return _hints(workspace.narrator.commands()), always
        if self._stage.current is not self._stage.trace:
            return _hints(self._anywhere), always
        export = "report" if self.sharing.recall else "export"
        words = {"o": "open", "w": "save", "x": export}
        return [Hint(key, word, (key,)) for key, word in words.items()], always

    def _choose_history(self) -> None:
        from tui.dialogs.history import choose_history

        choose_history(self._workspace)

    def _open(self) -> None:
        from tui.dialogs.trace_files import TraceFiles, file_options

        stage, workspace, tracing = self._stage, self._workspace, self._stage.trace.state.tracing

        def traced(action: Callable[[], None]) -> None:
            stage.show("t")
            action()

        options = [
            Option("Saved work", self.keeping.choose, "TOML"),
            Option("Real orders, for what-ifs", self._choose_history, "CSV, text or a workbook"),
            Option(
                "Your files, to trace",
                partial(traced, TraceFiles(workspace, stage.trace.take).choose),
                "CSV, text or a workbook",
            ),
            *(
                file_options(workspace, tracing, stage.trace.take)
                if tracing and stage.current is stage.trace
                else ()
            ),
            Option("The invented example, to trace", partial(traced, stage.trace.open_example)),
            Option("Start over", self.keeping.start_over),
        ]
        menu = Menu(workspace, "Open", options + self.keeping.recent_options())
        menu.cursor = 2 * (stage.current is stage.trace)
        menu.open()

    def _help(self) -> None:
        def listed(commands: list[Command]) -> list[tuple[str, str]]:
            return [(each.key_name, each.description) for each in commands]

        def of(view: View[Any]) -> dict[str, list[tuple[str, str]]]:
            keys = listed(view.commands())
            keys += [("arrows", f"Move the {view.arrows}; Page Up and Down jump")] * bool(
                view.arrows
            )
            return {f"Keys in {view.NAME}": keys} if keys else {}

        current = self._stage.current
        before = {**of(current), "Keys anywhere": [*FIELD_KEYS, *listed(self._anywhere)]}
        after = {
            k: v
            for view in self._stage.views.values()
            if view is not current
            for k, v in of(view).items()
        }
        HelpDialog(self._workspace, before, after).open()

    def _palette(self) -> None:
        def run_in(view: View[Any], command: Command) -> None:
            self._stage.show(view.KEY)
            command.run()

        views = sorted(self._stage.views.values(), key=lambda view: view is not self._stage.current)
        options = [Option(each.description, each.run, each.key_name) for each in self._anywhere]
        options += [
            Option(f"{view.NAME}: {each.description}", partial(run_in, view, each), each.key_name)
            for view in views
            for each in view.commands()
        ]
        Picker(self._workspace, "Commands", options).open()
