"""A trace as the command prints it."""

from rich.text import Text

from core.findings import Findings
from core.recall.origins import Origins
from core.recall.recall import Recall
from core.records.policies import Policies
from core.records.trace import Trace
from tui.render.look import MUTED, STRONG, WARNING, Look
from tui.render.text import Lines, line, wrapped
from tui.render.tracing import listings
from tui.render.tracing.listing import Listing
from tui.render.tracing.pick_list import pick_table
from tui.render.tracing.policies import plan_cost
from tui.render.tracing.sentences import allocation_notice, order_sentence, overview
from tui.render.tracing.tree import Tree
from tui.render.tracing.verdict import verdict

LISTED = 15
_UNCLIPPED = 500
_MOST_TREE_ROWS = 200
_MOST_PICKED = 200


def headline(trace: Trace, probability: float, recall: Recall | None, width: int) -> Lines:
    """A real recall stands alone: the expected one would only be mistaken for it."""
    if recall:
        return verdict(recall, width)
    return [
        allocation_notice(trace, trace.allocation),
        *wrapped(overview(trace, probability), width),
    ]


def printed(
    trace: Trace,
    probability: float,
    recall: Recall | None,
    origins: Origins | None,
    look: Look,
    width: int,
    compared: Policies | None = None,
) -> Lines:
    """The recall and the orders that were asked about or, with neither, an overview."""
    lines = (
        [allocation_notice(trace, trace.allocation)]
        if origins and not recall
        else headline(trace, probability, recall, width)
    )
    lines += _doubts(recall.doubts if recall else trace.doubts, width)
    if recall:
        lines += _recall(recall, look, width)
    if origins:
        lines += _origins(origins, look, width)
    if not recall and not origins and trace.allocation == "planned":
        lines += _pick_list(trace, compared, width)
    elif not recall and not origins:
        lines += _titled(
            "Batches that would pull back the most",
            listings.batches(trace, ()),
            look,
            width,
            LISTED,
        )
        lines += _titled(
            "Orders and their batches",
            listings.orders(trace, None, ()),
            look,
            width,
            LISTED,
        )
    return lines


def _titled(
    title: str, listing: Listing, look: Look, width: int = _UNCLIPPED, most: int | None = None
) -> Lines:
    if not len(listing.items):
        return []
    lines = [
        line(),
        line((title, STRONG)),
        *listing.lines(listing.items[:most].tolist(), width, look),
    ]
    if most and len(listing.items) > most:
        lines.append(line((f"These are the first {most} of {len(listing.items):,}.", MUTED)))
    return lines


def _pick_list(trace: Trace, compared: Policies | None, width: int) -> Lines:
    lines = wrapped(plan_cost(compared, trace), width) if compared else []
    lines += [line(), line(("Pick list", STRONG))]
    lines += pick_table(trace, range(min(len(trace.orders), _MOST_PICKED)))
    if len(trace.orders) > _MOST_PICKED:
        more = f"These are the first {_MOST_PICKED} orders; --report and --csv have them all."
        lines.append(line((more, MUTED)))
    return lines


def _doubts(doubts: Findings, width: int) -> Lines:
    lines = [each for doubt in doubts for each in wrapped(f"- {doubt}", width, WARNING, "  ")]
    return [line(), line(("Doubts", STRONG)), *lines] if lines else []


def _recall(recall: Recall, look: Look, width: int) -> Lines:
    orders, stock = listings.recalled(recall), listings.stock(recall)
    lines = _titled("Customers to call", listings.customers(recall), look) + _titled(
        "Orders", orders, look
    )
    reasons = [orders.sentence(item) for item in recall.possible_indexes[:LISTED].tolist()]
    lines += [each for reason in reasons for each in wrapped(reason, width, indent="  ")]
    lines += _titled("Stock", stock, look)
    balances = [
        f"{recall.trace.full_code(lot)}: {stock.sentence(lot)}"
        for lot in stock.items[:LISTED].tolist()
    ]
    lines += [each for balance in balances for each in wrapped(balance, width, MUTED, "  ")]
    if len(recall.affected) > len(recall.lot_indexes):
        tree = Tree.of_recall(recall)
        lines += [line(), line(("Where it went", STRONG)), *_tree(tree, recall.lot_indexes)]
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
        lines += _titled(
            "Batches that would explain the complaints",
            listings.suspects(origins),
            look,
            width,
            LISTED,
        )
    return lines


def _tree(tree: Tree, bad: frozenset[int]) -> Lines:
    folded = tree.folded_at_first()
    count = tree.count(folded)
    lines = [
        tree.draw(tree.node(row, folded), folded, bad) for row in range(min(count, _MOST_TREE_ROWS))
    ]
    more = f"The tree has {count - len(lines):,} more rows; the app shows them all."
    return lines + [line((more, MUTED))] * (count > len(lines))
