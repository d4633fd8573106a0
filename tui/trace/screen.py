"""What the Trace view draws: the verdict, the tabs, one list, and the selected row's details."""

from collections.abc import Iterable
from copy import copy
from dataclasses import asdict

from rich.text import Text

from tui.drawing.csv_rows import Row
from tui.drawing.look import KEY, MUTED, STRONG, WARNING, Look
from tui.drawing.targets import RowTarget, TabTarget
from tui.drawing.text import (
    Lines,
    apart,
    clickable,
    clipped,
    filled,
    line,
    padded,
    rule,
    scrollbar,
    window,
    wrapped,
)
from tui.trace import rows
from tui.trace.browser import TraceBrowser
from tui.trace.lists.doubts import entry_lines
from tui.trace.lists.policies import plan_cost, policies_summary
from tui.trace.lists.products import most_exposed, product_rows, unknown_origins
from tui.trace.sentences import (
    allocation_notice,
    likeliest_source,
    order_sentence,
    overview,
    path_text,
)
from tui.trace.verdict import answer_lines, verdict_heading

_NOTHING = {
    "customers": "No order is known to hold it, so there is no one to call.",
    "doubts": "None. A doubt is anything in the files that could change who is on a list.",
    "policies": "Working...",
    "tree": "This order holds no known batch.",
}
_FOOT_ROWS, _MOST_FOOT_ROWS = 2, 4
_ROOMY_ROWS, _ROWS_FOR_OTHER_LISTS, _QUICKLY_LISTED = 12, 14, 500
_LEAST_ROWS_BESIDE_ANSWERS = 9


def trace_screen(
    browser: TraceBrowser, look: Look, fields: Lines, width: int, height: int
) -> Lines:
    current, top = browser.current, _top(browser, fields, width, height)
    if height - len(top) >= _ROOMY_ROWS:
        top.append(line())
    top.append(_tabs(browser, width))
    if current.label:
        top.append(line((clipped(f" {current.tab.capitalize()} {current.label}", width), STRONG)))
    if current.tab == "doubts" and len(browser.items):
        return top + _doubts(browser, width, height - len(top))
    foot = wrapped(_sentence(browser), width)
    foot = filled(foot, min(max(_FOOT_ROWS, len(foot)), _MOST_FOOT_ROWS))
    room = height - len(top) - len(foot)
    listed = _list(browser, look, width, room, "▸ ")
    if current.tab == "policies" and browser.policies:
        summary = policies_summary(browser.policies, browser.trace, browser.chance)
        listed += [line(), *wrapped(summary, width)]
    listed += _other_lists(browser, look, width, room - len(listed))
    return top + filled(listed, room) + foot


def _top(browser: TraceBrowser, fields: Lines, width: int, height: int) -> Lines:
    """The lines above the tabs: a recall's verdict, or else a summary that suits the tab."""
    marks, trace = browser.marks, browser.trace
    if browser.current.tab == "policies":
        return [line(*(line(each, "  ") for each in fields), ("Tab marks a field", MUTED))]
    if marks.recall:
        answers = [*marks.answers, *marks.remarks]
        lines = answer_lines(answers, width, most_rows=2)
        if height - len(lines) < _LEAST_ROWS_BESIDE_ANSWERS:
            lines = answer_lines(answers, width, most_rows=1)
        return [verdict_heading(marks.recall), *lines]
    if browser.current.tab == "products":
        lines = wrapped(most_exposed(browser.products, browser.chance or None), width, STRONG)
        lines += wrapped(unknown_origins(browser.of_unknown_origin), width, WARNING)
    elif marks.origins:
        lines = wrapped(likeliest_source(marks.origins), width, STRONG)
    elif browser.is_plan:
        lines = wrapped(plan_cost(browser.policies, trace), width) if browser.policies else []
    else:
        lines = wrapped(overview(trace, browser.chance), width)
    notice = apart(allocation_notice(trace, trace.allocation), line(*fields), width)
    return [notice, *lines, *answer_lines(marks.remarks, width, most_rows=2)]


def _doubts(browser: TraceBrowser, width: int, height: int) -> Lines:
    """The doubts from the cursor on. There may be thousands, so only visible ones are drawn."""
    entries, first = browser.marks.entries, browser.current.cursor
    lines: Lines = []
    whole = 0
    for number, entry in enumerate(entries[first : first + height], first):
        for row, text in enumerate(entry_lines([entry], width - 4)):
            mark = "▸ " if (number, row) == (first, 0) else "  "
            lines.append(clickable(line((mark, KEY), text), RowTarget(number)))
        if len(lines) > height:
            break
        whole += 1
    return scrollbar(filled(lines, height), range(first, first + whole), len(entries), width)


def trace_picture(browser: TraceBrowser, look: Look, width: int, height: int) -> Lines:
    """A still picture of a recall and one of its lists, for the welcome screen and lessons."""
    answers = [each for each in browser.marks.answers if each.label in ("Bad", "Call")]
    top = [*answer_lines(answers, width, most_rows=2), line()]
    lines = top + _list(browser, look, width, height - len(top))
    return lines + _other_lists(browser, look, width, height - len(lines))


def _other_lists(browser: TraceBrowser, look: Look, width: int, height: int) -> Lines:
    """Fill a tall screen's spare rows with the other tabs' lists, in grey."""
    trace, lines = browser.trace, list[Text]()
    if height < _ROWS_FOR_OTHER_LISTS or len(trace.lots) + len(trace.orders) > _QUICKLY_LISTED:
        return lines
    other = copy(browser)
    for tab in sorted(browser.tabs, key=lambda tab: tab in ("batches", "orders", "doubts")):
        if tab in (browser.current.tab, "policies"):
            continue
        other.show(tab)
        if tab == "doubts":
            rows = [line("  ", each) for each in entry_lines(other.items, width - 2)]
        else:
            rows = _list(other, look, width, height)
        if rows and len(lines) + len(rows) + 2 <= height:
            greyed = (line((each.plain, MUTED)) for each in rows)
            lines += [line(), rule(_name_of(tab, browser), width), *greyed]
    return lines


def _name_of(tab: str, browser: TraceBrowser) -> str:
    if tab == "doubts" and browser.marks.doubts:
        return f"Doubts ({len(browser.marks.doubts):,})"
    return "Notes" if tab == "doubts" and not browser.marks.bad else tab.capitalize()


def _tabs(browser: TraceBrowser, width: int) -> Text:
    tabs = line()
    for tab in browser.tabs:
        style = WARNING if tab == "doubts" and browser.marks.doubts else ""
        if tab == browser.current.tab:
            style = f"{KEY} reverse"
        tabs.append_text(clickable(line((f" {_name_of(tab, browser)} ", style)), TabTarget(tab)))
    if browser.current.tab == "doubts":  # its rows include notes, so their count would mislead
        return tabs
    count = len(browser.items)
    position = f"{min(browser.current.cursor + 1, count):,} of {count:,}"
    return apart(tabs, (position, MUTED), width) if tabs.cell_len + len(position) < width else tabs


def _list(browser: TraceBrowser, look: Look, width: int, height: int, mark: str = "  ") -> Lines:
    current, items, listing = browser.current, browser.items, browser.listing()
    if not len(items):
        return wrapped(_NOTHING.get(current.tab, "None."), width)
    shown = window(current.cursor, len(items), height if current.tree else height - 1)
    page = items[shown.start : shown.stop]
    header: Lines = []
    if tree := current.tree:
        lines = [
            padded(tree.draw(node, current.folded, browser.marks.bad), width - 4) for node in page
        ]
    else:
        assert listing
        first, *lines = listing.lines(page, width - 4, look, current.sorted_by, current.turned)
        header = [line("  ", first)]
    marked = [
        clickable(line((mark if row == current.cursor else "  ", KEY), each), RowTarget(row))
        for row, each in zip(shown, lines, strict=True)
    ]
    return header + scrollbar(marked, shown, len(items), width)


def _sentence(browser: TraceBrowser) -> str:
    current, item, trace = browser.current, browser.selected, browser.trace
    if item is None:
        return ""
    if tree := current.tree:
        if item.order:
            return order_sentence(item.order, 5)
        return f"Path: {path_text(trace, item.lot, tree.spread, backward=not tree.is_forward)}."
    listing = browser.listing()
    return listing.sentence(item) if listing else ""


def rows_on_show(browser: TraceBrowser) -> Iterable[Row] | None:
    """The present list as CSV rows, or None if it cannot be exported."""
    tab, items, marks = browser.current.tab, browser.items, browser.marks
    if tab == "batches":
        return rows.lot_rows(marks.trace, items)
    if tab in ("orders", "picks"):
        return rows.order_rows(marks.trace, items)
    if tab == "products":
        return product_rows(items, bool(browser.chance))
    if tab == "policies" and browser.policies:
        return map(asdict, items)
    if tab == "customers":
        return rows.customer_rows(items)
    if tab == "stock" and marks.recall:
        return rows.balance_rows(marks.recall, items)
    if tab == "balance" and marks.recall:
        return rows.mass_balance_rows(marks.recall)
    return rows.suspect_rows(marks.origins) if tab == "suspects" and marks.origins else None
