"""The lists of who got what: all orders, the recalled ones, and the customers to call."""

from collections.abc import Collection, Sequence

from core.trace.calls import Call
from core.trace.orders import Order
from core.trace.recall import Recall
from core.trace.since_saved import Changes
from core.trace.trace import Trace
from tui.drawing.look import BAD, WARNING, Look
from tui.drawing.text import Lines, Part, line
from tui.trace.amounts import with_unit
from tui.trace.lists.listing import Heading, Listing, amount_heading, number_heading, text_heading
from tui.trace.rows import all_calls
from tui.trace.sentences import bad_lots_in, order_count, order_sentence, reason_of
from tui.what_if.fifo.blocks import Block, bar

_MOST_CODES = 5


def _order_headings(has_products: bool) -> list[Heading[Order]]:
    return [
        text_heading("order", lambda order: order.id),
        text_heading("customer", lambda order: order.customer),
        text_heading("product", lambda order: order.product, spare=not has_products),
        Heading("date", lambda order: str(order.date or ""), lambda order: order.turn, spare=True),
        amount_heading("still out", lambda order: (order.still_out, order.unit)),
    ]


def shortage(order: Order) -> Part:
    return (f"{with_unit(order.short)} short", WARNING) if order.short else ""


def all_orders(
    trace: Trace, recall: Recall | None, complaints: Collection[Order]
) -> Listing[Order]:
    """The recalled and the possible orders come first."""

    def flag(order: Order) -> Part:
        if order in complaints:
            return "COMPLAINT", BAD
        if recall and order in recall.recalled:
            return "RECALLED", BAD
        if recall and order in recall.possible:
            return "possible", WARNING
        return shortage(order)

    def picture(page: Sequence[Order], cells: int, look: Look) -> Lines:
        """Each order as a bar of its lots, all on one scale."""
        blocks = [_lot_blocks(trace, order, recall, cells) for order in page]
        sizes = [sum(block.units for block in each) for each in blocks]
        widths = (
            min(cells, max(round(cells * size / (max(sizes) or 1)), 2 * len(each) + 1))
            for size, each in zip(sizes, blocks, strict=True)
        )
        pairs = zip(blocks, widths, strict=True)
        return [bar(each, width, look) if each else line() for each, width in pairs]

    headings = [*_order_headings(len(trace.lots_by_product) > 1), Heading("", flag)]
    if not recall:
        return Listing(trace.orders, headings, lambda order: order_sentence(order, 5), picture)
    first = recalled(recall)
    return Listing(
        list(dict.fromkeys([*first.items, *trace.orders])), headings, first.sentence, picture
    )


def _lot_blocks(trace: Trace, order: Order, recall: Recall | None, cells: int) -> list[Block]:
    held, bad = order.lots, {lot.code for lot in bad_lots_in(recall, order)} if recall else set()
    shown = held if len(held) < cells // 2 else held[: cells // 6 - 1]
    blocks = []
    for each in shown:
        lot = trace.lots.get((order.product, each.lot))
        units, is_bad = 1.0 if each.units is None else float(each.units), each.lot in bad
        blocks.append(Block(units, (each.lot + "!" * is_bad,), lot.number if lot else None, is_bad))
    if rest := held[len(shown) :]:
        is_bad = any(each.lot in bad for each in rest)
        units = sum(float(each.units or 1) for each in rest)
        blocks.append(Block(units, (f"+{len(rest):,}" + "!" * is_bad,), None, is_bad))
    return blocks


def recalled(recall: Recall) -> Listing[Order]:
    def held(order: Order) -> Part:
        if order in recall.possible:
            return "possible", WARNING
        codes = [lot.code for lot in bad_lots_in(recall, order)]
        more = f" and {len(codes) - _MOST_CODES:,} more" if codes[_MOST_CODES:] else ""
        return ", ".join(codes[:_MOST_CODES]) + more or "confirmed"

    def sentence(order: Order) -> str:
        if doubt := recall.possible.get(order):
            return f"Order {order.id} is possible: {doubt.message}"
        text = order_sentence(order, 3)
        path = reason_of(recall, order) if order in recall.recalled else ""
        return f"{text} Path: {path}." if ">" in path else text

    orders = [*recall.recalled, *recall.possible]
    headings = _order_headings(len({order.product for order in orders}) > 1)
    return Listing(orders, [*headings, Heading("holds", held)], sentence)


def customers(recall: Recall, changes: Changes | None = None) -> Listing[Call]:
    """Customers with new orders since the last save come first: the rest may have been called."""
    new = (changes.new_orders if changes else None) or {}

    def sentence(call: Call) -> str:
        name = call.customer or "Orders with no customer named"
        contact = ", ".join(filter(None, (name, call.phone, call.email)))
        if call.is_possible:
            return f"{contact}: may have some. Enter shows the orders, and why."
        if call.bad_units != call.recalled_units:
            affected = with_unit(call.bad_units, call.unit)
            contact += f": {affected} affected, but an order comes back whole"
        return f"{contact}. Enter shows the orders."

    def news(call: Call) -> Part:
        if not changes or call.customer not in new:
            return ""
        return "NEW" if call.customer in changes.new_customers else "MORE", BAD

    headings: list[Heading[Call]] = [
        text_heading("customer", lambda call: call.customer or "(not named)"),
        Heading("phone", lambda call: call.phone),
        Heading("e-mail", lambda call: call.email, spare=True),
        number_heading("orders", lambda call: order_count(call.orders)),
        amount_heading("to take back", lambda call: (call.recalled_units, call.unit)),
        Heading("", lambda call: ("possible", WARNING) if call.is_possible else ""),
        Heading("", news),
    ]
    return Listing(
        sorted(all_calls(recall), key=lambda call: call.customer not in new), headings, sentence
    )
