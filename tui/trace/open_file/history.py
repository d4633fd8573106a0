"""The steps from choosing an orders file to having it in a what-if. Escape goes back one step."""

from dataclasses import replace
from functools import partial

from core.errors import InputError
from core.ledger.movements import spelled
from core.model.history import History
from core.records import Source, read_history
from core.trace.history import SeveralProducts
from core.units import ratio
from tui.session.workspace import Workspace
from tui.trace.open_file.form import READ_UNLESS_ASKED, FileForm
from tui.widgets.file_picker import TABLES, FilePicker
from tui.widgets.prompts import Menu, Option, Picker, Waiting


def choose_history(workspace: Workspace) -> None:
    history = workspace.scenario.history
    pick = FilePicker(
        workspace,
        "Choose an orders file",
        TABLES,
        lambda path: review_history(workspace, Source(path), is_new=True),
    )
    if not history or not (source := history.source):
        pick.open()
        return
    options = [
        Option(
            "Choose another product or other columns",
            lambda: review_history(workspace, replace(source, product=None)),
        ),
        Option("Choose another file", pick.open),
        Option("Stop using this history", lambda: workspace.what_if.change(history=None)),
    ]
    Menu(workspace, "The order history", options, " ".join(history.notes)).open()


def review_history(
    workspace: Workspace, source: Source, *, is_new: bool = False, at_once: bool = False
) -> None:
    def load(form: FileForm, product: str | None = None) -> None:
        chosen = replace(form.preview.source, product=product)
        Waiting(workspace, "Reading orders", partial(read_history, chosen), succeed, fail).open()

    def succeed(history: History) -> None:
        # Orders in kg convert to a what-if in t. A unit that cannot convert replaces the what-if's.
        keeps_unit = not history.unit or ratio(history.unit, workspace.scenario.unit)
        try:
            if keeps_unit:
                workspace.what_if.change(history=history)
            else:
                workspace.what_if.change(history=history, unit=history.unit)
        except InputError as error:
            dialog.complain(error)
            return
        dialog.remember()
        workspace.dialogs.clear()
        workspace.notice = history.basis

    def fail(error: InputError) -> None:
        if not isinstance(error, SeveralProducts):
            dialog.complain(error)
            return
        options = [
            Option(
                f"{each.code}  {each.description}".strip() or "(blank)",
                partial(load, dialog, each.code),
                spelled(each.units),
            )
            for each in error.products
        ]
        advice = "Type a code or words of its name. The largest come first."
        Picker(workspace, "Which product?", options, advice).open()

    dialog = FileForm(workspace, source, "orders", "what_if", load, is_new)
    dialog.open()
    if at_once:  # skip the form if it has no questions
        dialog.press(READ_UNLESS_ASKED)
