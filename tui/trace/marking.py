"""The actions that mark lots bad, record complaints, and settle or confirm doubts."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core.errors import InputError
from core.trace.doubts import Doubt, Settlement
from core.trace.lots import Lot
from core.trace.orders import Order
from core.trace.recall import Settled
from core.work import TOLERANCE
from tui.drawing.numbers import counted
from tui.drawing.words import and_joined
from tui.session.entry import in_percent
from tui.session.workspace import Workspace
from tui.trace.browser import TraceBrowser
from tui.trace.marks import Marks
from tui.trace.sentences import order_count
from tui.widgets.prompts import Menu, Option, Prompt, Waiting

_QUICK_MOVEMENTS = 20_000


def mark_row(workspace: Workspace, browser: TraceBrowser) -> None:
    """Toggle the selected lot's bad mark, or the selected order's complaint."""
    lot, marks = browser.selected_lot, browser.marks
    if lot:
        _take(workspace, browser, marks.with_bad(marks.bad ^ {lot}))
    elif isinstance(browser.selected, Order):
        browser.marks = marks.with_complaint_toggled(browser.selected)
    else:
        workspace.notice = "b marks a row of Batches or of Orders: ← and → lead there."


def mark_all(workspace: Workspace, browser: TraceBrowser) -> None:
    lots, marks = frozenset(each for each in browser.items if isinstance(each, Lot)), browser.marks
    if not lots:
        workspace.notice = "* marks a whole list of batches: / finds some."
    elif lots <= marks.bad:
        workspace.notice = "All of these are marked bad already."
    else:
        done = f"Marked {counted(len(lots - marks.bad), 'batch')} bad. u undoes it."
        _take(workspace, browser, marks.with_bad(marks.bad | lots, browser.current.selected), done)


def ask_for_tolerance(workspace: Workspace, browser: TraceBrowser) -> None:
    field, marks = in_percent(TOLERANCE), browser.marks

    def accept(text: str) -> None:
        tolerance = field.parse(text)
        prompt.close()
        _take(workspace, browser, replace(marks, tolerance=tolerance))

    advice = "A count difference of up to this share of a batch is shown, and is no doubt."
    prompt = Prompt(
        workspace, "Tolerance, in percent", advice, field.spell(marks.tolerance), accept
    )
    prompt.open()


def check_doubt(workspace: Workspace, browser: TraceBrowser) -> None:
    """Settle or confirm the marked doubt, or open a checked one again."""
    entry, marks = browser.selected, browser.marks
    if isinstance(entry, Settled):
        reopen = partial(_take, workspace, browser, marks.with_checked(entry.doubt, None))
        options = [Option("Leave it as it is", lambda: None), Option("Open it again", reopen)]
        Menu(workspace, "This doubt was checked", options, entry.doubt.message).open()
    elif isinstance(entry, Doubt) and marks.recall:
        record = partial(_record, workspace, browser, entry)
        options = [Option("Settle it: nothing more is affected", partial(record, False))]
        stake = marks.recall.at_stake(entry)
        counts = {"order": order_count(stake.orders), "batch": len(stake.lots)}
        if more := [counted(count, what) for what, count in counts.items() if count]:
            label = f"Confirm it: add {and_joined(more)} to the recall"
            options.insert(0, Option(label, partial(record, True)))  # the safer choice first
        Menu(workspace, "What did you find?", options, f"{entry.message} {entry.mend}").open()
    elif isinstance(entry, Doubt):
        workspace.notice = "A doubt is settled for a recall: mark the bad batch first."


def _record(workspace: Workspace, browser: TraceBrowser, doubt: Doubt, confirmed: bool) -> None:
    marks = browser.marks

    def sign(settlement: Settlement, name: str) -> None:
        workspace.dialogs.clear()
        done = f"{'Confirmed' if confirmed else 'Settled'}. It is in the report; u undoes it."
        _take(workspace, browser, marks.with_checked(doubt, replace(settlement, by=name)), done)

    def explain(reason: str) -> None:
        signed = partial(sign, Settlement(doubt.id, reason, confirmed=confirmed))
        last_name = marks.settlements[-1].by if marks.settlements else ""
        _ask(workspace, "Who checked it?", "The name goes into the report.", last_name, signed)

    _ask(workspace, "What was checked, and what did it show?", doubt.message, "", explain)


def _ask(
    workspace: Workspace, title: str, advice: str, text: str, take: Callable[[str], None]
) -> None:
    def accept(typed: str) -> None:
        if not typed.strip():
            raise InputError("The report needs this: type it, or press Esc to go back.")
        take(typed.strip())

    Prompt(workspace, title, advice, text, accept).open()


def _take(workspace: Workspace, browser: TraceBrowser, marks: Marks, done: str = "") -> None:
    """Work out the recall for new marks and show it. Large files get a progress dialog."""

    def succeed(worked_out: Marks) -> None:
        browser.take(worked_out)
        workspace.notice = done

    def fail(error: InputError) -> None:
        workspace.notice = f"{error.without_flags} o changes how a file is read."

    if len(marks.trace.ledger.movements) > _QUICK_MOVEMENTS:
        Waiting(
            workspace, "Following the batches", lambda _: marks.worked_out(), succeed, fail
        ).open()
        return
    try:
        succeed(marks.worked_out())
    except InputError as error:
        fail(error)
