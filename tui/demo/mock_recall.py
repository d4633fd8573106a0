"""A course that is a recall, on the invented bakery's stock ledger."""

from functools import partial

from core.model.scenario import Scenario
from tui.demo.lesson import Course, Page, Step
from tui.drawing.numbers import counted

_STEPS = {
    "The mill calls": (
        "batches",
        "This is the stock ledger of a small invented bakery. The mill reports that flour {bad} "
        "is bad, so that batch is marked.",
    ),
    "Where it went": (
        "tree",
        "The flour went into dough, and the dough into bread and rolls. Whatever holds any of it "
        "is bad too: {batches} in all.",
    ),
    "Whom to call": (
        "customers",
        "{customers} have some. Call the possible ones too: a delivery that names no batch could "
        "hold any.",
    ),
    "What to block": (
        "stock",
        "What has not left must not leave. Block these batches where they lie, and count them: "
        "the amounts are only those of the books. Trace does all this on your files.",
    ),
}
"""By title: the list to show, and the words."""


def _page(tab: str, words: str, _: Scenario) -> Page:
    from tui.trace.example import BAD_FLOUR, example_recall  # these load the file reader
    from tui.trace.screen import trace_picture

    browser = example_recall(tab)
    recall = browser.marks.recall
    assert recall
    told = words.format(
        bad=BAD_FLOUR,
        batches=counted(len(recall.affected), "batch"),
        customers=counted(len(recall.customers), "customer"),
    )
    return Page(told, [partial(trace_picture, browser)])


MOCK_RECALL = Course(
    "recall",
    "A mock recall",
    [Step(title, partial(_page, *told)) for title, told in _STEPS.items()],
    sizes=(),
)
