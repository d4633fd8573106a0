"""A trace as the command prints it."""

from collections.abc import Sequence

from rich.text import Text

from core.findings import Findings
from core.recall.origins import Origins
from core.recall.recall import Recall
from core.records.policies import Policies
from core.records.trace import Trace
from tui.render.look import MUTED, STRONG, WARNING, Look
from tui.render.text import Lines, line, wrapped
from tui.render.tracing import lot_lists, order_lists
from tui.render.tracing.doubts import foremost, with_mend
from tui.render.tracing.listing import Listing
from tui.render.tracing.pick_list import pick_table
from tui.render.tracing.policies import plan_cost
from tui.render.tracing.sentences import allocation_notice, order_sentence, overview
from tui.render.tracing.tree import Tree
from tui.render.tracing.verdict import Answer, answer_lines, verdict

LISTED = 15
_MOST_TREE_ROWS = 200
_MOST_PICKED = 200


def headline(trace: Trace, probability: float | None, recall: Recall | None, width: int) -> Lines:
    """A real recall stands alone: the expected one would only be mistaken for it."""
    if recall:
        return verdict(recall, width)
    return [
        allocation_notice(trace, trace.allocation),
        *wrapped(overview(trace, probability), width),
    ]


def printed(
    trace: Trace,
    probability: float | None,
    recall: Recall | None,
    origins: Origins | None,
    look: Look,
    width: int,
    compared: Policies | None = None,
    remarks: Sequence[Answer] = (),
) -> Lines:
    """The recall and the orders that were asked about or, with neither, an overview."""
    lines = (
        [allocation_notice(trace, trace.allocation)]
        if origins and not recall
        else headline(trace, probability, recall, width)
    )
    lines += answer_lines(remarks, width, most_rows=99)
    lines += _doubts(recall.doubts if recall else trace.doubts, width)
    if recall:
        lines += _recall(recall, width)
    if origins:
        lines += _origins(origins, look, width)
    if not recall and not origins and trace.allocation == "planned":
        lines += _pick_list(trace, compared, width)
    elif not recall and not origins:
        lines += _first_of(
            "Batches that would pull back the most",
            lot_lists.batches(trace, (), with_arrival=False),
            look,
            width,
        )
        lines += _first_of(
            "Orders and their batches",
            order_lists.orders(trace, None, ()),
            look,
            width,
        )
    return lines


def _first_of(title: str, listing: Listing, look: Look, width: int) -> Lines:
    if not len(listing.items):
        return []
    lines = _titled(title, listing.lines(listing.items[:LISTED].tolist(), width, look))
    if len(listing.items) > LISTED:
        lines.append(line((f"These are the first {LISTED} of {len(listing.items):,}.", MUTED)))
    return lines


def _all_of(title: str, listing: Listing) -> Lines:
    return _titled(title, listing.in_full()) if len(listing.items) else []


def _titled(title: str, lines: Lines) -> Lines:
    return [line(), line((title, STRONG)), *lines]


def _pick_list(trace: Trace, compared: Policies | None, width: int) -> Lines:
    lines = wrapped(plan_cost(compared, trace), width) if compared else []
    lines += [line(), line(("Pick list", STRONG))]
    lines += pick_table(trace, range(min(trace.summary.orders, _MOST_PICKED)))
    if trace.summary.orders > _MOST_PICKED:
        more = "These are only the first picks; --report and --csv have them all."
        lines.append(line((more, MUTED)))
    return lines


def _doubts(doubts: Findings, width: int) -> Lines:
    """Not so many that they push the customers out of sight."""
    lines = []
    for doubt in foremost(doubts, LISTED):
        lines += wrapped(f"- {with_mend(doubt)}", width, WARNING, "  ")
    if len(doubts) > LISTED:
        more = f"These are {LISTED} of {len(doubts):,}; --report and --json have them all."
        lines.append(line((more, MUTED)))
    return _titled("Doubts", lines) if lines else []


def _recall(recall: Recall, width: int) -> Lines:
    orders, stock = order_lists.recalled(recall), lot_lists.stock(recall)
    lines = _all_of("Customers to call", order_lists.customers(recall)) + _all_of("Orders", orders)
    reasons = [orders.sentence(item) for item in recall.possible_indexes[:LISTED].tolist()]
    lines += [each for reason in reasons for each in wrapped(reason, width, indent="  ")]
    lines += _all_of("Stock", stock)
    balances = [
        f"{recall.trace.full_code(lot)}: {stock.sentence(lot)}"
        for lot in stock.items[:LISTED].tolist()
    ]
    lines += [each for balance in balances for each in wrapped(balance, width, MUTED, "  ")]
    if len(recall.affected) > len(recall.lot_indexes):
        tree = Tree.of_recall(recall)
        lines += _titled("Where it went", _tree(tree, recall.lot_indexes))
    return lines


def _origins(origins: Origins, look: Look, width: int) -> Lines:
    trace, lines = origins.trace, list[Text]()
    for order, upstream in zip(origins.orders, origins.upstream, strict=True):
        lines += [line(), *wrapped(order_sentence(trace.order(order)), width)]
        if any(
            reached.stage or trace.parties.supplier_of(lot) for lot, reached in upstream.items()
        ):
            lines += _tree(Tree(trace, upstream, forward=False), frozenset())
    if origins.complaints > 1:
        lines += _first_of(
            "Batches that would explain the complaints",
            lot_lists.suspects(origins),
            look,
            width,
        )
    return lines


def _tree(tree: Tree, bad: frozenset[int]) -> Lines:
    folded = tree.folded_at_first()
    count = tree.count(folded)
    lines = [
        tree.draw(tree.node(row, folded), folded, bad) for row in range(min(count, _MOST_TREE_ROWS))
    ]
    if hidden := count - len(lines):
        lines.append(line((f"The tree has {hidden:,} more rows; the app shows them all.", MUTED)))
    return lines
