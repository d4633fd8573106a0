"""Marking batches bad and orders complained of. In large files that waits behind a dialog."""

from typing import TYPE_CHECKING

from core.errors import InputError
from tui.dialogs.prompts import Waiting
from tui.render.numbers import counted
from tui.state.workspace import Workspace

if TYPE_CHECKING:
    from core.recall.selection import Selected
    from tui.state.marks import Marks
    from tui.state.trace_browser import TraceBrowser

_QUICK_MOVEMENTS = 20_000


def mark_row(workspace: Workspace, browser: "TraceBrowser") -> None:
    """Or take its mark away."""
    lot, marks = browser.selected_lot, browser.marks
    if lot is not None:
        _take_bad(workspace, browser, marks.bad ^ {lot})
    elif browser.current.tab == "orders" and browser.selected is not None:
        browser.marks = marks.with_complaint_toggled(browser.selected)
    else:
        workspace.notice = "b marks a row of Batches or of Orders: ← and → lead there."


def mark_all(workspace: Workspace, browser: "TraceBrowser") -> None:
    lots, bad = browser.lots_on_show, browser.marks.bad
    if not lots:
        workspace.notice = "m marks a whole list of batches: / finds some."
    elif lots <= bad:
        workspace.notice = "All of these are marked bad already."
    else:
        done = f"Marked {counted(len(lots - bad), 'batch')} bad. u undoes it."
        _take_bad(workspace, browser, bad | lots, browser.current.selected, done)


def _take_bad(
    workspace: Workspace,
    browser: "TraceBrowser",
    lots: frozenset[int],
    selected: "Selected | None" = None,
    done: str = "",
) -> None:
    before = browser.marks

    def follow(_: object) -> "Marks":
        return before.with_bad(lots, selected).worked_out()

    def succeed(marks: "Marks") -> None:
        browser.take(marks)
        workspace.notice = done

    def fail(error: InputError) -> None:
        workspace.notice = error.without_flags

    if len(before.trace.journal.moves) <= _QUICK_MOVEMENTS:
        succeed(follow(None))
    else:
        Waiting(workspace, "Following the batches", follow, succeed, fail).open()
