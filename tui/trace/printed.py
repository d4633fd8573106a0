"""A trace as the command prints it."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from core.trace.lots import Lot
from core.trace.origins import Origins, upstream_of
from core.trace.policies import Policies
from core.trace.recall import Recall
from tui.drawing.look import MUTED, STRONG, Look
from tui.drawing.numbers import counted
from tui.drawing.text import Lines, line, wrapped
from tui.trace.lists import lots, orders
from tui.trace.lists.doubts import entry_lines, foremost
from tui.trace.lists.listing import Listing
from tui.trace.lists.mass_balance import mass_balance
from tui.trace.lists.pick_list import pick_table
from tui.trace.lists.policies import plan_cost
from tui.trace.lists.tree import Tree
from tui.trace.marks import Marks
from tui.trace.sentences import allocation_notice, order_sentence, overview
from tui.trace.verdict import answer_lines, verdict_heading

LISTED = 15
_MOST_TREE_ROWS = 200
_HOW_TO_SETTLE = (
    'Once a doubt is checked, add --settle ID="reason" if nothing more is affected, or '
    '--confirm ID="reason" if its possible orders are, and --by NAME.'
)


def headline(marks: Marks, probability: float | None, width: int) -> Lines:
    """The verdict or, with no bad lot, an overview. Only the overview has the expected recall."""
    if marks.recall:
        return [verdict_heading(marks.recall), *answer_lines(marks.answers, width, most_rows=9)]
    notice = allocation_notice(marks.trace, marks.trace.allocation)
    return [notice, *wrapped("" if marks.origins else overview(marks.trace, probability), width)]


def printed(
    marks: Marks,
    probability: float | None,
    look: Look,
    width: int,
    compared: Policies | None = None,
) -> Lines:
    """The recall and the orders that were asked about or, with neither, an overview."""
    trace, recall, origins = marks.trace, marks.recall, marks.origins
    lines = headline(marks, probability, width) + answer_lines(marks.remarks, width, most_rows=99)
    lines += _doubts(marks, width)
    if recall:
        lines += _recall(recall, width)
    if origins:
        lines += _origins(origins, look, width)
    if recall or origins:
        return lines
    if trace.allocation == "planned":
        lines += wrapped(plan_cost(compared, trace), width) if compared else []
        return lines + _titled("Pick list", pick_table(trace))
    batches = lots.batches(trace, (), with_arrival=False)
    lines += _first_of("Batches that would pull back the most", batches, look, width)
    return lines + _first_of(
        "Orders and their batches", orders.all_orders(trace, None, ()), look, width
    )


def _first_of(title: str, listing: Listing[Any], look: Look, width: int) -> Lines:
    if not listing.items:
        return []
    lines = _titled(title, listing.lines(listing.items[:LISTED], width, look))
    if len(listing.items) > LISTED:
        lines.append(line((f"These are the first {LISTED} of {len(listing.items):,}.", MUTED)))
    return lines


def _titled(title: str, lines: Lines) -> Lines:
    return [line(), line((title, STRONG)), *lines] if lines else []


def _doubts(marks: Marks, width: int) -> Lines:
    """Only the first few open doubts, so that they do not push the customers off the screen."""

    lines = entry_lines(foremost(marks.doubts, LISTED), width)
    if len(marks.doubts) > LISTED:
        more = f"These are {LISTED} of {len(marks.doubts):,}; --report and --json have them all."
        lines.append(line((more, MUTED)))
    if not marks.recall:
        return _titled("Doubts", lines)
    lines += wrapped(_HOW_TO_SETTLE, width, MUTED) if lines else []
    checked = entry_lines(marks.recall.settled, width)
    return _titled("Doubts", lines) + _titled("Doubts that were checked", checked)


def _recall(recall: Recall, width: int) -> Lines:
    stock, balance = lots.stock_to_block(recall), mass_balance(recall)
    left = [lot for lot in stock.items if lots.may_have_stock(recall.stock, lot)]
    lines = _titled("Customers to call", orders.customers(recall).in_full())
    lines += _titled("Stock to block", replace(stock, items=left).in_full())
    if left and (used_up := len(stock.items) - len(left)):
        lines.append(line((f"None is left of {counted(used_up, 'more batch')}.", MUTED)))
    lines += _titled("Mass balance", balance.in_full())
    for row in balance.items:
        lines += wrapped(balance.sentence(row), width, MUTED, "  ")
    lines += _titled("Orders", orders.recalled(recall).in_full())
    if len(recall.affected) > len(recall.bad):
        lines += _titled("Where it went", _tree(Tree.of_recall(recall), recall.bad))
    return lines


def _origins(origins: Origins, look: Look, width: int) -> Lines:
    trace, lines = origins.trace, Lines()
    for order in origins.orders:
        lines += [line(), *wrapped(order_sentence(order), width)]
        upstream = upstream_of(trace, order)
        if any(reached.stage or trace.supplier_of(lot) for lot, reached in upstream.items()):
            lines += _tree(Tree(trace, upstream), ())
    if origins.complaints > 1:
        title = "Batches that would explain the complaints"
        lines += _first_of(title, lots.suspects(origins), look, width)
    return lines


def _tree(tree: Tree, bad: Collection[Lot]) -> Lines:
    folded = tree.folded_at_first()
    nodes = tree.nodes(folded)
    lines = [tree.draw(node, folded, bad) for node in nodes[:_MOST_TREE_ROWS]]
    if hidden := len(nodes) - len(lines):
        lines.append(line((f"The tree has {hidden:,} more rows; the app shows them all.", MUTED)))
    return lines
