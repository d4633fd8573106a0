"""The commands that work anywhere, and the footer, help and palette that list all commands."""

from collections.abc import Callable
from functools import partial
from typing import Any

from core.model.scenario import Scenario
from tui.controls.help import HelpDialog
from tui.controls.keyboard import FIELD_KEYS, LESSON_FIELD_KEYS, Keyboard
from tui.controls.saved_work import SavedWork
from tui.controls.sharing import Sharing
from tui.controls.undo import Undo
from tui.controls.view_area import ViewArea
from tui.drawing.targets import EntryTarget, KeyTarget, Target
from tui.session.command import Command
from tui.what_if.advise.costs import CostsDialog
from tui.what_if.parameters.form import FormPanel
from tui.what_if.parameters.line import open_line, put_in_step
from tui.what_if.parameters.more import MoreDialog
from tui.widgets.key_bar import Hint
from tui.widgets.prompts import Menu, Option, Picker
from tui.widgets.view import View

_CLICKS: dict[str, tuple[str, ...]] = {
    "Enter": ("enter",),
    "Esc": ("escape",),
    "Tab": ("tab",),
    "^N": ("ctrl+n",),
    "Space": ("space",),
    "^D": ("ctrl+d",),
    "↑↓": ("up", "down"),
    "←→": ("left", "right"),
}
_Bar = tuple[list[Hint], list[Hint]]
_MOST_HINTS = 12
_ALWAYS = [Hint("?", "help", ("?",)), Hint("q", "quit", ("q",))]
_WHILE_TYPING = [Hint("F1", "help", ("f1",)), Hint("^Q", "quit", ("ctrl+q",))]
_TYPING_HINTS = (("Enter", "done, and on to the next"), ("Esc", "cancel"), ("^N", "start over"))


def _hint(command: Command) -> Hint:
    if not command.pair:
        return Hint(command.key_name, command.label, (command.key,))
    name = f"{command.pair}/{command.key}".replace("[/]", "[]")
    return Hint(name, command.label, (command.pair, command.key))


def _hints(commands: list[Command]) -> list[Hint]:
    return [_hint(each) for each in commands if each.label]


class Controls:
    def __init__(
        self, area: ViewArea, quit_app: Callable[[], None], to_clipboard: Callable[[str], None]
    ) -> None:
        self._area, self._workspace, self._quit = area, area.workspace, quit_app
        workspace = area.workspace
        self.saved_work = saved_work = SavedWork(area)
        self.sharing = sharing = Sharing(area, saved_work)
        self.form, self.undo = FormPanel(workspace), Undo(area, saved_work)
        self._chance, self._just_opened = workspace.what_if.entries["probability"], False
        keep, start_over = area.compare.keep, saved_work.start_over
        edit_line, in_step = partial(open_line, workspace), partial(put_in_step, workspace)
        actions: list[tuple[str, Callable[[], object], str]] = [
            *(
                (view.KEY, partial(area.show, view.KEY), f"{view.NAME}: {view.PURPOSE}")
                for view in area.views.values()
            ),
            ("k", keep, "Keep the plant on screen as an option, to compare with others"),
            ("i", edit_line, "The line: ingredients, recipes, stages, carry-over and cleaning"),
            ("j", in_step, "Put batches in step, where one size divides the next"),
            ("$", self._costs, "Give your costs and limits, for advice and comparisons"),
            (">", self._more, "More: unit, period, uneven orders, risk that grows with size"),
            ("o", self._open, "Open saved work or your own files, or start over"),
            ("w", saved_work.save, "Save all the work to a file"),
            ("x", sharing.export, "Export a decision page, or rows as CSV"),
            ("d", self._demo, "Demonstration: lessons, puzzles and the paper, on your figures"),
            ("u", self.undo.undo, "Undo the last change of a value, a mark or the files"),
            ("ctrl+r", self.undo.redo, "Do again what was undone"),
            ("y", partial(sharing.copy, to_clipboard), "Copy the report to the clipboard"),
            ("ctrl+n", start_over, "Start over; the work is kept among the recent files"),
            ("l", workspace.toggle_theme, "Switch between the light and the dark theme"),
            (":", self._palette, "Search all commands (Ctrl+P too)"),
            ("?", self._help, "Help"),
            ("q", quit_app, "Quit, leaving the answer and the way back on the screen"),
        ]
        self._anywhere = [Command(key, "", description, run) for key, run, description in actions]
        self.keyboard = Keyboard(area, self.form, self._anywhere)

    @property
    def _letters_are_text(self) -> bool:
        workspace = self._workspace
        if workspace.dialogs:
            return workspace.dialogs[-1].takes_text
        return bool(workspace.marked and workspace.marked.typing)

    def _is_text(self, key: str) -> bool:
        """Whether the key is being typed, and so is no command."""
        if len(key) != 1:
            return False
        if key == "Q" and not self._workspace.marked:  # in Trace, a capital begins a code
            return True
        return self._letters_are_text and (bool(self._workspace.dialogs) or key.isalpha())

    def press(self, key: str) -> None:
        workspace = self._workspace
        workspace.notice = ""
        dialog = workspace.dialogs[-1] if workspace.dialogs else None
        is_text = self._is_text(key)
        self.undo.notice()
        after_o, self._just_opened = self._just_opened, key == "o" and not dialog
        if after_o and key == "n" and dialog and workspace.marked is self._chance:
            dialog.close()  # the o did not mean Open: it began "once in 500 t"
            self._chance.overwrite("on")
        elif key in ("q", "Q", "ctrl+q") and not is_text:
            self._quit()
        elif key in ("?", "f1") and not is_text and not isinstance(dialog, HelpDialog):
            self._help()
        elif dialog:
            dialog.press(key)
        elif workspace.narrator:
            workspace.narrator.press(key)
        else:
            self.keyboard.press(":" if key == "ctrl+p" else key)

    def click(
        self, target: Target | None, view: View[Any] | None = None, x: int = 0, y: int = 0
    ) -> None:
        """`x` and `y` are the cell within `view`, if the click was in one."""
        workspace = self._workspace
        if workspace.dialogs:
            if isinstance(target, KeyTarget):
                self.press(target.name)
            elif target is not None:
                workspace.dialogs[-1].click(target)
            return
        if target != KeyTarget("escape") and not workspace.narrator:
            self.keyboard.settle()
        if view and not workspace.narrator:
            self._area.current = view
        if isinstance(target, KeyTarget):
            self.press(target.name)
        elif isinstance(target, EntryTarget) and not workspace.narrator:
            self.keyboard.mark(target.name)
        elif view:
            view.click(target, x, y)

    def paste(self, text: str) -> None:
        if self._workspace.dialogs:
            self._workspace.dialogs[-1].paste(text.strip())
        elif not self._workspace.narrator:
            self.keyboard.paste(text)

    def tabs(self) -> _Bar:
        area = self._area
        if self._workspace.narrator:
            return [], []
        views = area.views.values()
        tabs = [Hint(v.KEY, v.NAME, (v.KEY,), current=v is area.current) for v in views]
        return tabs, [Hint("d", "Demo", ("d",))]

    def view_keys(self) -> list[Hint]:
        workspace, view = self._workspace, self._area.current
        if workspace.dialogs or self._letters_are_text:
            return []
        moves = []
        if view is self._area.trace and view.state.browser:
            moves = [Hint("←→", "list", _CLICKS["←→"])]
        elif view.arrows == "cursor":
            moves = [Hint("arrows", view.arrows)]
        elif view.arrows:
            moves = [Hint("↑↓", "move", _CLICKS["↑↓"])]
        room = _MOST_HINTS - len(self._lasting_hints(with_more=False)) - len(_ALWAYS)
        return (moves + _hints(view.commands()))[:room]

    def footer(self) -> _Bar:
        workspace = self._workspace
        typing = _TYPING_HINTS[:2] if workspace.narrator else _TYPING_HINTS
        always = _WHILE_TYPING if self._letters_are_text else _ALWAYS
        if workspace.dialogs or self._letters_are_text:
            hints = workspace.dialogs[-1].hints if workspace.dialogs else typing
            return [Hint(name, word, _CLICKS.get(name, ())) for name, word in hints], always
        hints_in_all = len(self.view_keys()) + len(self._lasting_hints(True)) + len(always)
        return self._lasting_hints(with_more=hints_in_all <= _MOST_HINTS), always

    def _lasting_hints(self, with_more: bool) -> list[Hint]:
        """The footer's hints for the commands that work anywhere. Help lists the others."""
        if narrator := self._workspace.narrator:
            return _hints(narrator.commands())
        words = {"k": "keep", "i": "your line", ">": "more", "o": "open", "w": "save"}
        if self._area.current is self._area.trace:
            words = {"o": "open", "w": "save"}
        elif self._area.current is self._area.compare and self._workspace.options:
            words = {"k": "keep"}
        elif not with_more:
            del words[">"]
        words["x"] = self.sharing.export_word
        if self.undo.is_possible:
            words["u"] = "undo"
            words.pop(">", None)
        return [Hint(key, word, (key,)) for key, word in words.items()]

    def _costs(self) -> None:
        CostsDialog(self._workspace).open()

    def _more(self) -> None:
        MoreDialog(self._workspace, self._choose_history, self.saved_work.start_over).open()

    def _demo(self) -> None:
        from tui.controls.demo import CourseMenu

        if self._workspace.has_answer():
            CourseMenu(self._area).open()

    def _choose_history(self) -> None:
        from tui.trace.open_file.history import choose_history

        choose_history(self._workspace)

    def _open(self) -> None:
        from tui.trace.open_file.files import file_options

        area, workspace, browser = self._area, self._workspace, self._area.trace.state.browser

        def traced(option: Option) -> None:
            area.show("t")
            option.choose()

        example, own, picking, ranking = (partial(traced, each) for each in area.trace.ways_in())
        own_files = Option("Your files, to trace", own, "CSV, text or a workbook")
        options = [
            Option("Saved work", self.saved_work.choose, "TOML"),
            Option("Real orders, for what-ifs", self._choose_history, "CSV, text or a workbook"),
            own_files,
        ]
        if browser and area.current is area.trace:
            options += file_options(workspace, browser, area.trace.take)
        options += [
            Option("Your stock and open orders, for a pick list", picking),
            Option("Your stock ledger, to rank your products", ranking),
            Option("The invented example, to trace", example),
            Option("A ready plant, to try things on", self.saved_work.choose_example),
            Option("Start over", self.saved_work.start_over),
        ]
        menu = Menu(workspace, "Open", options + self.saved_work.recent_options())
        if area.current is area.trace:
            menu.cursor = options.index(own_files)
        menu.open()

    def _help(self) -> None:
        def listed(commands: list[Command]) -> list[tuple[str, str]]:
            return [(each.key_name or ":", each.description) for each in commands]

        def of(view: View[Any]) -> dict[str, list[tuple[str, str]]]:
            keys = listed(view.commands())
            if view.arrows:
                keys.append(("arrows", f"Move the {view.arrows}; Page Up and Down jump"))
            return {f"Keys in {view.NAME}": keys} if keys else {}

        if narrator := self._workspace.narrator:
            keys = [*LESSON_FIELD_KEYS, *listed(narrator.commands())]
            HelpDialog(self._workspace, {"Keys in a lesson": keys}, {}).open()
            return
        current = self._area.current
        before = {**of(current), "Keys anywhere": [*FIELD_KEYS, *listed(self._anywhere)]}
        after: dict[str, list[tuple[str, str]]] = {}
        for view in self._area.views.values():
            if view is not current:
                after |= of(view)
        HelpDialog(self._workspace, before, after).open()

    def _palette(self) -> None:
        from tui.controls.demo import Demo
        from tui.demo.paper import FIGURES

        def run_in(view: View[Any], command: Command) -> None:
            self._area.show(view.KEY)
            command.run()

        def show_origins() -> None:
            from tui.trace.fitting import OriginsDialog

            assert fit
            OriginsDialog(self._workspace, fit, self._area.show).open()

        views = sorted(self._area.views.values(), key=lambda view: view is not self._area.current)
        options = [Option(each.description, each.run, each.key_name) for each in self._anywhere]
        options += [
            Option(f"{view.NAME}: {each.description}", partial(run_in, view, each), each.key_name)
            for view in views
            for each in view.commands()
        ]
        options += [
            Option(step.title, partial(Demo, self._area, FIGURES, Scenario(), index))
            for index, step in enumerate(FIGURES.steps)
        ]
        if fit := self._workspace.present_fit:
            options.insert(0, Option("Where the fitted values came from", show_origins))
        Picker(self._workspace, "Commands", options).open()
