"""The commands that work anywhere, and the footer, help and palette that list all commands."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tui.controls.demo import Demo
from tui.controls.keyboard import FIELD_KEYS, Keyboard
from tui.controls.sharing import Sharing
from tui.controls.stage import Stage
from tui.dialogs.help import HelpDialog
from tui.dialogs.inputs import edit_inputs
from tui.dialogs.prompts import Option, Picker
from tui.panels.form import FormPanel
from tui.panels.key_bar import Hint
from tui.panels.view import View
from tui.state.command import Command, command_for
from tui.state.entry import Button


class Controls:
    def __init__(
        self,
        stage: Stage,
        quit_app: Callable[[], None],
        toggle_theme: Callable[[], None],
        to_clipboard: Callable[[str], None],
    ) -> None:
        self._stage, self._workspace, self._quit = stage, stage.workspace, quit_app
        workspace = stage.workspace
        self.sharing = sharing = Sharing(workspace, stage.trace, lambda: stage.current)
        inputs = partial(edit_inputs, workspace)
        self.form = FormPanel(
            workspace,
            [
                Button(
                    "Further inputs",
                    "Enter adds other ingredients or parts, each with its own batch size and risk.",
                    lambda: str(len(workspace.scenario.further_inputs) or "none"),
                    inputs,
                ),
                Button(
                    "Order history",
                    "Enter takes real orders from a file, in place of order size and quantity.",
                    lambda: "in use" if workspace.scenario.history else "none",
                    sharing.open_history,
                ),
            ],
        )
        self._anywhere = [
            *(
                Command(view.KEY, "", f"{view.NAME}: {view.PURPOSE}", partial(stage.show, view.KEY))
                for view in stage.views.values()
            ),
            Command("d", "demo", "Start the guided demonstration", partial(Demo, stage)),
            Command(
                "k", "pin", "Pin the scenario to compare with, or unpin it", workspace.toggle_pin
            ),
            Command(
                "o",
                "open",
                "Open a scenario, an order history or files to trace",
                partial(sharing.open, partial(stage.show, "t")),
            ),
            Command("w", "save", "Save the scenario to a file", sharing.save),
            Command("x", "export", "Export rows as CSV, or a text report", sharing.export),
            Command(
                "y", "", "Copy the report to the clipboard", partial(sharing.copy, to_clipboard)
            ),
            Command(
                ">",
                "",
                "Show or hide More: uneven orders, inputs, growing risk",
                self.form.toggle_more,
            ),
            Command("u", "", "Add, change or remove further inputs", inputs),
            Command(
                "=", "", "Switch between the dashboard and one large view", stage.toggle_dashboard
            ),
            Command("l", "", "Switch between the light and the dark theme", toggle_theme),
            Command(":", "all", "Open the command palette (Ctrl+P too)", self._palette),
            Command("?", "", "Help", self._help),
            Command("q", "", "Quit, leaving the answer on the screen", quit_app),
        ]
        self.keyboard = Keyboard(stage, self.form, lambda: self._anywhere)

    @property
    def reminder(self) -> str:
        """The keys that are worth a place on the frame."""
        return "  ".join(f"{each.key} {each.label}" for each in self._anywhere if each.label)

    def press(self, key: str) -> None:
        workspace = self._workspace
        workspace.notice = ""
        dialog = workspace.dialogs[-1] if workspace.dialogs else None
        is_text = dialog and dialog.takes_text and len(key) == 1
        if key in ("q", "Q", "ctrl+q") and not is_text:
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

    def paste(self, text: str) -> None:
        if self._workspace.dialogs:
            self._workspace.dialogs[-1].paste(text.strip())
        elif not self._workspace.narrator:
            self.keyboard.paste(text)

    def tabs(self) -> list[Hint]:
        stage = self._stage
        return [Hint(v.KEY, v.NAME, current=v is stage.current) for v in stage.views.values()]

    def footer(self) -> tuple[list[Hint], list[Hint]]:
        workspace, view = self._workspace, self._stage.current
        always = [Hint("?", "help"), Hint("q", "quit")]
        if workspace.dialogs:
            dialog = workspace.dialogs[-1]
            in_text = [Hint("F1", "help", "f1"), Hint("^Q", "quit", "ctrl+q")]
            keys = {"Enter": "enter", "Esc": "escape"}
            hints = [Hint(name, word, keys.get(name, "")) for name, word in dialog.hints]
            return hints, in_text if dialog.takes_text else always
        commands = (workspace.narrator or view).commands()
        hints = [
            Hint(each.pair or each.key_name, each.label, each.key)
            for each in commands
            if each.label
        ]
        arrows = [Hint("arrows", view.ARROWS)] * bool(view.ARROWS and not workspace.narrator)
        return hints + arrows, always

    def _help(self) -> None:
        def listed(commands: list[Command]) -> list[tuple[str, str]]:
            return [(each.key_name, each.description) for each in commands]

        def of(view: View[Any]) -> dict[str, list[tuple[str, str]]]:
            keys = listed(view.commands())
            keys += [("arrows", f"Move the {view.ARROWS}; Page Up and Down jump")] * bool(
                view.ARROWS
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
