"""The keys of Trace's lists."""

from collections.abc import Callable
from functools import partial

from core.trace.doubts import Doubt
from core.trace.orders import Order
from core.trace.recall import Settled
from tui.session.command import Command
from tui.session.workspace import Workspace
from tui.trace.browser import TraceBrowser
from tui.trace.marking import ask_for_tolerance, check_doubt, mark_all, mark_row
from tui.trace.marks import Marks

_ENTER = {
    "orders": "trace back",
    "recall": "trace back",
    "tree": "fold",
    "products": "its what-if",
    **dict.fromkeys(("batches", "suspects", "customers", "stock"), "orders"),
}


def list_keys(
    workspace: Workspace,
    browser: TraceBrowser,
    follow: Callable[[], None],
    can_use: bool,
    search: Callable[[], None],
) -> list[Command]:
    """`can_use` says that Enter would switch to the selected picking policy."""
    tab, marks, lot = browser.current.tab, browser.marks, browser.selected_lot
    if lot is not None:
        marking = "good" if lot in marks.bad else "bad"
    else:
        marking = "complaint" if isinstance(browser.selected, Order) else ""
    entering = "use" if can_use else _ENTER.get(tab, "")
    if tab == "doubts":
        follow = partial(check_doubt, workspace, browser)
        words = {Doubt: "settle or confirm", Settled: "open again"}
        entering = words.get(type(browser.selected), "") if marks.bad else ""
    return [
        Command(
            "b",
            marking,
            "Mark a batch bad, or an order as complained of; again to undo",
            partial(mark_row, workspace, browser),
        ),
        Command(
            "*",
            "all bad" if tab in ("batches", "suspects") and browser.current.label else "",
            "Mark all the batches in the list bad, such as those that a search found",
            partial(mark_all, workspace, browser),
        ),
        Command("v", "", "Show the next list", partial(browser.step_tab, 1)),
        Command(
            "enter",
            entering,
            "From a batch or customer to its orders, or an order back; settle or confirm a doubt",
            follow,
        ),
        Command(
            "%",
            "tolerance" if marks.bad and tab in ("doubts", "balance") else "",
            "Set the share of a batch up to which a count difference is no doubt",
            partial(ask_for_tolerance, workspace, browser),
        ),
        Command(
            "escape",
            "back" if len(browser.trail) > 1 else "",
            "Go back to the list before",
            browser.back,
        ),
        Command("/", "search", "Search by code, product, customer, supplier or days", search),
        Command(
            "g",
            "sort" if tab not in ("policies", "balance") and browser.listing() else "",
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
            lambda: browser.take(Marks(marks.trace, tolerance=marks.tolerance)),
        ),
    ]
