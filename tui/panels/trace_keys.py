"""The keys of Trace's lists."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from tui.dialogs.marking import mark_all, mark_row
from tui.state.command import Command
from tui.state.workspace import Workspace

if TYPE_CHECKING:
    from tui.state.trace_browser import TraceBrowser

_ENTER = {
    "customers": "orders",
    "orders": "trace back",
    "recall": "trace back",
    "tree": "fold",
    "products": "its what-if",
    "policies": "",
    "doubts": "",
    "picks": "",
}


def list_keys(
    workspace: Workspace,
    browser: "TraceBrowser",
    follow: Callable[[], None],
    can_use: bool,
    search: Callable[[], None],
) -> list[Command]:
    """With `can_use`, Enter takes the marked way of picking."""
    tab, marks, lot = browser.current.tab, browser.marks, browser.selected_lot
    if lot is not None:
        marking = "good" if lot in marks.bad else "bad"
    else:
        marking = "complaint" if tab == "orders" else ""
    return [
        Command(
            "b",
            marking,
            "Mark a batch bad, or an order as complained of; again to undo",
            partial(mark_row, workspace, browser),
        ),
        Command(
            "m",
            "all bad" if tab in ("batches", "suspects") and browser.current.label else "",
            "Mark all the batches in the list bad, such as those that a search found",
            partial(mark_all, workspace, browser),
        ),
        Command("v", "", "Show the next list", partial(browser.step_tab, 1)),
        Command(
            "enter",
            "use" if can_use else _ENTER.get(tab, "orders"),
            "From a batch or customer to its orders, an order back, a product to its what-if",
            follow,
        ),
        Command(
            "escape",
            "back" if len(browser.trail) > 1 else "",
            "Go back to the list before",
            browser.back,
        ),
        Command(
            "/",
            "search",
            "Search by code, product, customer, supplier or days, or just type a code",
            search,
        ),
        Command(
            "g",
            "sort" if tab != "policies" and browser.listing() else "",
            "Sort by the next column",
            browser.sort,
        ),
        Command(
            "r",
            "reverse" if browser.current.sorted_by else "",
            "Reverse the sorting",
            lambda: browser.sort(browser.current.sorted_by),
        ),
        Command(
            "z",
            "clear" if marks.bad or marks.complaints else "",
            "Take all marks away",
            lambda: browser.take(marks.cleared()),
        ),
    ]
