"""What the Trace view draws: the verdict, the tabs, one list, and a word on the marked row."""

from collections.abc import Iterable
from dataclasses import asdict

from rich.text import Text

from tui.render.look import KEY, MUTED, STRONG, WARNING, Look
from tui.render.rows import Row
from tui.render.targets import RowTarget, TabTarget
from tui.render.text import (
    Lines,
    apart,
    clickable,
    clipped,
    filled,
    line,
    padded,
    scrollbar,
    window,
    wrapped,
)
from tui.render.tracing import rows
from tui.render.tracing.policies import plan_cost, policies_summary
from tui.render.tracing.printed import headline
from tui.render.tracing.sentences import allocation_notice, likeliest_source, order_sentence
from tui.render.tracing.verdict import answer_lines, verdict
from tui.state.tracing import Tracing

_NOTHING = {
    "customers": "No order is known to hold it, so there is no one to call.",
    "doubts": "None. A doubt is anything in the files that could change who is on a list.",
    "policies": "Working...",
    "tree": "This order holds no known batch.",
}
_FOOT_ROWS = 2


def trace_screen(tracing: Tracing, look: Look, fields: Lines, width: int, height: int) -> Lines:
    marks, place = tracing.marks, tracing.place
    if place.tab == "policies":
        top = [line(*(line(each, "  ") for each in fields), ("Tab marks a field", MUTED))]
    elif marks.recall:
        top = verdict(marks.recall, width, most_rows=2 if height >= 18 else 1)
    elif marks.origins:
        notice = allocation_notice(marks.trace, marks.trace.allocation)
        top = [notice, *wrapped(likeliest_source(marks.origins), width, STRONG)]
    elif tracing.is_plan:
        cost = plan_cost(tracing.policies, marks.trace) if tracing.policies else ""
        top = [allocation_notice(marks.trace, "planned"), *wrapped(cost, width)]
    else:
        top = headline(marks.trace, tracing.chance, None, width)
        top[0] = apart(top[0], line(*fields), width)
    if place.tab != "policies":
        top += answer_lines(marks.remarks, width, most_rows=2 if height >= 18 else 1)
    if height - len(top) >= 12:
        top.append(line())
    top.append(_tabs(tracing, width))
    if place.label:
        top.append(line((clipped(f" {place.tab.capitalize()} {place.label}", width), STRONG)))
    if place.tab == "doubts" and (texts := tracing.findings):
        lines = [
            each
            for text, is_doubt in texts[place.cursor :]
            for each in wrapped(
                f"{'Doubt' if is_doubt else 'Note'}: {text}",
                width - 2,
                WARNING if is_doubt else "",
                "  ",
            )
        ]
        room = height - len(top)
        shown = range(
            place.cursor,
            len(texts) if len(lines) <= room else min(len(texts) - 1, place.cursor + room // 2),
        )
        return top + scrollbar(filled(lines, room), shown, len(texts), width)
    foot = wrapped(_sentence(tracing), width)
    foot = filled(foot, min(max(_FOOT_ROWS, len(foot)), 4))
    room = height - len(top) - len(foot)
    listed = _list(tracing, look, width, room)
    if place.tab == "policies" and tracing.policies:
        listed += [
            line(),
            *wrapped(policies_summary(tracing.policies, marks.trace, tracing.chance), width),
        ]
    return top + filled(listed, room) + foot


def trace_picture(tracing: Tracing, look: Look, width: int, height: int) -> Lines:
    """A recall and one of its lists, to be looked at and not browsed."""
    assert tracing.marks.recall
    top = [*verdict(tracing.marks.recall, width, most_rows=2)[1:4], line()]
    return top + _list(tracing, look, width, height - len(top))


def _tabs(tracing: Tracing, width: int) -> Text:
    doubts, tabs = len(tracing.marks.doubts), line()
    for tab in tracing.tabs:
        name = tab.capitalize()
        if tab == "doubts":
            name = f"Doubts ({doubts})" if doubts else "Notes"
        style = f"{KEY} reverse" if tab == tracing.place.tab else WARNING if "(" in name else ""
        tabs.append_text(clickable(line((f" {name} ", style)), TabTarget(tab)))
    count = len(tracing.items)
    position = f"{min(tracing.place.cursor + 1, count):,} of {count:,}"
    return apart(tabs, (position, MUTED), width) if tabs.cell_len + len(position) < width else tabs


def _list(tracing: Tracing, look: Look, width: int, height: int) -> Lines:
    place, items, listing = tracing.place, tracing.items, tracing.listing()
    if not len(items):
        return wrapped(_NOTHING.get(place.tab, "None."), width)
    shown = window(place.cursor, len(items), height - (not place.tree))
    page = [int(item) for item in items[shown.start : shown.stop]]
    header: Lines = []
    if tree := place.tree:
        lines = [
            padded(
                tree.draw(tree.node(row, place.folded), place.folded, tracing.marks.bad), width - 4
            )
            for row in page
        ]
    else:
        assert listing
        first, *lines = listing.lines(page, width - 4, look, place.sorted_by, place.turned)
        header = [line("  ", first)]
    marked = [
        clickable(line(("▸ " if row == place.cursor else "  ", KEY), each), RowTarget(row))
        for row, each in zip(shown, lines, strict=True)
    ]
    return header + scrollbar(marked, shown, len(items), width)


def _sentence(tracing: Tracing) -> str:
    place, item, trace = tracing.place, tracing.selected, tracing.trace
    if item is None:
        return ""
    if tree := place.tree:
        node = tree.node(item, place.folded)
        if node.holding >= 0:
            return order_sentence(trace.order(trace.holdings.orders.item(node.holding)), 5)
        return f"Path: {rows.path_text(trace, node.lot, tree.spread, backward=bool(place.label))}."
    listing = tracing.listing()
    return listing.sentence(item) if listing else ""


def rows_on_show(tracing: Tracing) -> Iterable[Row] | None:
    """The present list, for an export."""
    tab, items, marks = tracing.place.tab, map(int, tracing.items), tracing.marks
    if tab in ("batches", "orders", "picks"):
        return (rows.lot_rows if tab == "batches" else rows.order_rows)(marks.trace, items)
    if tab == "policies" and tracing.policies:
        return map(asdict, tracing.policies.rows)
    if tab == "customers" and marks.recall:
        return rows.all_customer_rows(marks.recall)
    if tab == "stock" and marks.recall:
        return rows.balance_rows(marks.recall, items)
    return rows.suspect_rows(marks.origins) if tab == "suspects" and marks.origins else None
