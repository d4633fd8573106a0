"""What to take for each order under a plan: as a list to browse, and as a page to print."""

from collections.abc import Iterator
from datetime import date
from operator import itemgetter

from core.trace.orders import Order
from core.trace.policies import Policies, expiry_of
from core.trace.trace import Trace
from tui.drawing.printed_page import WIDTH, page_head
from tui.drawing.text import Lines, line, plain_text, wrapped
from tui.trace.amounts import with_unit
from tui.trace.lists.listing import Heading, Listing, text_heading
from tui.trace.lists.orders import shortage
from tui.trace.lists.policies import plan_cost
from tui.trace.rows import order_rows
from tui.trace.sentences import order_sentence

_TITLES = ("", "order", "customer", "product", "batch", "expires", "place", "take")


def _picks(trace: Trace, order: Order, box: str) -> Iterator[list[str]]:
    """A row of cells for each lot to pick, and one for any shortage."""
    head = [order.id, order.customer, order.product]
    for held, row in zip(order.lots, order_rows(trace, [order]), strict=False):
        expires = str(expiry_of(trace, trace.lots[order.product, held.lot]) or "")
        yield [box, *head, held.lot, expires, row["place"], with_unit(held.units, order.unit)]
    if order.short:
        yield ["", *head, "SHORT", "", "", with_unit(order.short, order.unit)]


def pick_table(trace: Trace, box: str = "") -> Lines:
    """Every pick. A `box` to tick, if given, starts each row."""
    rows = [cells for order in trace.orders for cells in _picks(trace, order, box)]
    headings: list[Heading[list[str]]] = [
        Heading(title, itemgetter(column), is_number=title == "take")
        for column, title in enumerate(_TITLES)
    ]
    return Listing(rows, headings).in_full()


def pick_page(trace: Trace, compared: Policies | None, today: date) -> str:
    lines = page_head("Pick list", today)
    told = "A plan to mix the least, not a record of what shipped."
    lines += wrapped(f"{told} {plan_cost(compared, trace)}" if compared else told, WIDTH)
    lines += [line(), *pick_table(trace, box="[ ]")]
    if trace.doubts:
        lines += [line(), line("Doubts")]
    for doubt in trace.doubts:
        lines += wrapped(f"- {doubt}", WIDTH, indent="  ")
    return plain_text(lines)


def picks_listing(trace: Trace) -> Listing[Order]:
    def take(order: Order) -> str:
        parts = [f"{with_unit(held.units, order.unit)} of {held.lot}" for held in order.lots[:3]]
        return " + ".join(parts) + (" + more" if len(order.lots) > len(parts) else "")

    headings: list[Heading[Order]] = [
        text_heading("order", lambda order: order.id),
        text_heading("customer", lambda order: order.customer, spare=True),
        text_heading("product", lambda order: order.product),
        Heading("take", take),
        Heading("", shortage),
    ]
    return Listing(trace.orders, headings, lambda order: order_sentence(order, 5, "gets"))
