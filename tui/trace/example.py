"""The sample recall that the welcome screen and the lessons show."""

from functools import cache

from core.trace.trace import EXAMPLE
from core.work import TracePlan
from tui.trace.browser import TraceBrowser

BAD_FLOUR = "F-102"


@cache
def example_recall(tab: str) -> TraceBrowser:
    browser = TraceBrowser.read(TracePlan(moves=(EXAMPLE,), bad=(BAD_FLOUR,)), lambda *_: None)
    browser.show(tab)
    return browser
