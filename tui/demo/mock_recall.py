"""The third course: a recall on the invented bakery's stock ledger."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from core.work import TracePlan
from tui.demo.page import Course, Page, Step
from tui.drawing.look import Look
from tui.drawing.numbers import counted
from tui.drawing.text import Lines

if TYPE_CHECKING:
    from core.trace.recall import Recall

_BAD_FLOUR = "F-102"


def _step(title: str, tab: str, tell: "Callable[[Recall], str]") -> Step:
    def page(_: object) -> Page:
        # The reader is slow to import, and the first answer must not wait for it.
        from core.trace.trace import EXAMPLE
        from tui.trace.browser import TraceBrowser
        from tui.trace.screen import trace_picture

        browser = TraceBrowser.read(TracePlan(moves=(EXAMPLE,), bad=(_BAD_FLOUR,)), lambda *_: None)
        browser.show(tab)
        assert browser.marks.recall

        def picture(look: Look, width: int, height: int) -> Lines:
            return trace_picture(browser, look, width, height)

        return Page(tell(browser.marks.recall), picture=picture)

    return Step(title, page)


MOCK_RECALL = Course(
    "recall",
    "A mock recall",
    (
        _step(
            "The mill calls",
            "batches",
            lambda recall: (
                "This is the stock ledger of a small invented bakery. The mill reports that flour "
                f"{_BAD_FLOUR} is bad, so that batch is marked."
            ),
        ),
        _step(
            "Where it went",
            "tree",
            lambda recall: (
                "The flour went into dough, and the dough into bread and rolls. Whatever holds "
                f"any of it is bad too: {counted(len(recall.affected), 'batch')} in all."
            ),
        ),
        _step(
            "Whom to call",
            "customers",
            lambda recall: (
                f"{counted(len(recall.customers), 'customer')} have some. Call the possible ones "
                "too: a delivery that names no batch could hold any."
            ),
        ),
        _step(
            "What to block",
            "stock",
            lambda recall: (
                "What has not left must not leave. Block these batches where they lie, and count "
                "them: the amounts are only those of the books. Trace does all this on your files."
            ),
        ),
    ),
    uses_figures=False,
)
