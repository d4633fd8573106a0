"""The steps from choosing a file to having it in the app. Escape goes back one step."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from core.errors import InputError
from core.model.history import History
from core.records import Source, read_history
from core.records.history import SeveralProducts
from core.work import TracePlan
from tui.dialogs.columns import ColumnsDialog
from tui.dialogs.file_picker import TABLES, FilePicker
from tui.dialogs.prompts import Menu, Option, Picker, Prompt, Waiting
from tui.render.numbers import exactly
from tui.state.tracing import Tracing
from tui.state.workspace import Workspace


def choose_history(workspace: Workspace) -> None:
    history = workspace.scenario.history
    pick = FilePicker(
        workspace,
        "Choose an orders file",
        TABLES,
        lambda path: review_history(workspace, Source(path)),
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


def review_history(workspace: Workspace, source: Source, at_once: bool = False) -> None:
    def load(columns: ColumnsDialog, product: str | None = None) -> None:
        chosen = replace(columns.source, product=product)
        Waiting(workspace, "Reading orders", partial(read_history, chosen), succeed, fail).open()

    def succeed(history: History) -> None:
        try:
            workspace.what_if.change(
                history=history, **({"unit": history.unit} if history.unit else {})
            )
        except InputError as error:
            dialog.complain(error)
            return
        workspace.dialogs.clear()
        aside = [note.partition(": ")[2] for note in history.notes if "set aside" in note]
        workspace.notice = " ".join(aside)

    def fail(error: InputError) -> None:
        if not isinstance(error, SeveralProducts):
            dialog.complain(error)
            return
        options = [
            Option(
                f"{each.code}  {each.description}".strip() or "(blank)",
                partial(load, dialog, each.code),
                exactly(each.units),
            )
            for each in error.products
        ]
        Picker(
            workspace,
            "Which product?",
            options,
            "Type a code or words of its name. The largest come first.",
        ).open()

    dialog = ColumnsDialog(workspace, source, "orders", load)
    dialog.open()
    if at_once:
        dialog.press("enter")


def choose_trace_files(workspace: Workspace, take: Callable[[Tracing], None]) -> None:
    def review_orders(path: Path) -> None:
        ColumnsDialog(workspace, Source(path), "orders", after_orders).open()

    def after_orders(orders: ColumnsDialog) -> None:
        if orders.roles and "lot" in orders.roles.positions:
            load(orders, None)
        else:
            ask_for_batches(orders)

    def ask_for_batches(orders: ColumnsDialog) -> None:
        def review_batches(path: Path) -> None:
            ColumnsDialog(workspace, Source(path), "batches", partial(load, orders)).open()

        folder = Path(orders.source.path).parent
        FilePicker(workspace, "Now choose the batches file", TABLES, review_batches, folder).open()

    def load(
        orders: ColumnsDialog, batches: ColumnsDialog | None, product: str | None = None
    ) -> None:
        def fail(error: InputError) -> None:
            if error.field == "batches" and not batches:  # the lot column was empty
                ask_for_batches(orders)
            elif error.field == "product" and product is None:
                Prompt(
                    workspace,
                    "Which product?",
                    error.without_flags,
                    "",
                    partial(load, orders, batches),
                ).open()
            elif batches and not str(error).startswith(orders.source.name):
                batches.complain(error)
            else:
                orders.complain(error)

        stock = replace(batches.source, product=product) if batches else None
        load_trace(workspace, TracePlan(replace(orders.source, product=product), stock), take, fail)

    FilePicker(workspace, "Choose the orders file", TABLES, review_orders).open()


def load_trace(
    workspace: Workspace,
    files: TracePlan,
    take: Callable[[Tracing], None],
    fail: Callable[[InputError], None] | None = None,
) -> None:
    def succeed(tracing: Tracing) -> None:
        workspace.dialogs.clear()
        take(tracing)

    def tell(error: InputError) -> None:
        workspace.notice = error.without_flags

    Waiting(workspace, "Tracing", partial(Tracing.read, files), succeed, fail or tell).open()
