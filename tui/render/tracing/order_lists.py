"""The lists of who got what: all orders, the recalled ones, and the customers to call."""

from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np

from core.recall.recall import Recall
from core.records.trace import Trace
from core.seen import Changes
from core.stock.results import TracedOrder
from core.stock.stock import Stock
from core.tables.dates import to_date
from tui.render.blocks import Block, bar
from tui.render.look import BAD, WARNING, Look
from tui.render.numbers import exactly
from tui.render.rows import Row
from tui.render.text import Lines, Part, line
from tui.render.tracing.amounts import with_unit
from tui.render.tracing.listing import Heading, Listing, text_heading
from tui.render.tracing.rows import customer_row, reason_of
from tui.render.tracing.sentences import order_sentence
from tui.render.tracing.tree import holdings_reached

_MOST_CODES = 5


def _order_headings(trace: Stock) -> list[Heading]:
    """Days and amounts repeat, so each is spelled once."""
    orders, moves, shipped = trace.orders, trace.journal.moves, trace.summary.orders

    @lru_cache(10_000)
    def day(moment: int) -> str:
        return str(to_date(moment) or "")

    @lru_cache(10_000)
    def amount(steps: int, unit: str) -> str:
        return with_unit(trace.units(steps), unit)

    def still_out(item: int) -> str:
        if item >= shipped:
            return "unknown"
        return amount(trace.still_out.item(item), moves.unit[orders.rows.item(item)])

    return [
        text_heading("order", orders.ids),
        text_heading("customer", orders.customers),
        text_heading("product", orders.products, spare=len(orders.products.values) <= 2),
        Heading(
            "date",
            lambda item: day(moves.moment.item(orders.rows.item(item))),
            lambda: orders.rows,
            spare=True,
        ),
        Heading(
            "still out",
            still_out,
            lambda: trace.still_out,
            is_number=True,
        ),
    ]


def orders(trace: Trace, recall: Recall | None, complaints: Collection[int]) -> Listing:
    order, bad = lru_cache(200)(trace.order), recall.affected if recall else {}
    is_recalled = np.zeros(len(trace.orders), bool)
    if recall:
        is_recalled[recall.order_indexes] = True

    def flag(item: int) -> Part:
        if item in complaints:
            return "COMPLAINT", BAD
        if is_recalled[item]:
            return "RECALLED", BAD
        if recall and item in recall.possible.orders:
            return "possible", WARNING
        short = order(item).short
        return (f"{exactly(short)} short", WARNING) if short else ""

    def picture(page: Sequence[int], cells: int, look: Look) -> Lines:
        """On one scale, as the FIFO view draws them."""
        blocks = [
            _lot_blocks(trace, order(item), bad if is_recalled[item] else (), cells)
            for item in page
        ]
        sizes = [sum(block.units for block in each) for each in blocks]
        widths = (
            min(cells, max(round(cells * size / (max(sizes) or 1)), 2 * len(each) + 1))
            for size, each in zip(sizes, blocks, strict=True)
        )
        return [
            bar(each, width, look) if each else line()
            for each, width in zip(blocks, widths, strict=True)
        ]

    headings = [*_order_headings(trace), Heading("", flag)]
    items = np.arange(trace.summary.orders)
    if not recall:
        return Listing(items, headings, lambda item: order_sentence(order(item), 5), picture)
    first = recalled(recall)
    items = np.append(first.items, items[~np.isin(items, first.items)])
    return Listing(items, headings, first.sentence, picture)


def _lot_blocks(trace: Trace, order: TracedOrder, bad: Collection[int], cells: int) -> list[Block]:
    shown = order.lots if len(order.lots) < cells // 2 else order.lots[: cells // 6 - 1]
    blocks = []
    for held in shown:
        is_bad, rank = held.lot_index in bad, trace.lots.ranks.item(held.lot_index)
        units = 1.0 if held.units is None else float(held.units)
        blocks.append(Block(units, (f"{held.lot}!" if is_bad else held.lot,), rank, is_bad))
    if rest := order.lots[len(shown) :]:
        is_bad = any(held.lot_index in bad for held in rest)
        units, count = sum(float(held.units or 1) for held in rest), f"+{len(rest):,}"
        blocks.append(Block(units, (f"{count}!" if is_bad else count,), None, is_bad))
    return blocks


def recalled(recall: Recall) -> Listing:
    trace, possible = recall.trace, recall.possible.orders
    is_bad = holdings_reached(trace, recall.affected)
    bad_lots = trace.holdings.lots[is_bad]
    starts = trace.holdings.orders[is_bad].searchsorted(np.arange(len(trace.orders) + 1))

    def held(item: int) -> Part:
        if item in possible:
            return "possible", WARNING
        lots = bad_lots[starts.item(item) : starts.item(item + 1)]
        codes = ", ".join([trace.lots.codes[lot] for lot in lots[:_MOST_CODES].tolist()])
        more = len(lots) - _MOST_CODES
        return f"{codes} and {more:,} more" if more > 0 else codes

    def sentence(item: int) -> str:
        order = trace.order(item)
        if item in possible:
            return f"Order {order.id} is possible: {possible[item]}."
        text, path = order_sentence(order, 3), reason_of(recall, order)
        return f"{text} Path: {path}." if ">" in path else text

    items = np.append(recall.order_indexes, recall.possible_indexes)
    return Listing(items, [*_order_headings(trace), Heading("holds", held)], sentence)


def customers(recall: Recall, changes: Changes | None = None) -> Listing:
    sure, maybe = recall.calls, recall.possible_calls
    rows = np.append(sure.rows, maybe.rows)

    @lru_cache(200)
    def row(item: int) -> Row:
        return (
            customer_row(recall, sure, item)
            if item < len(sure)
            else customer_row(recall, maybe, item - len(sure))
        )

    def sentence(item: int) -> str:
        found = row(item)
        name = found["customer"] or "Orders with no customer named"
        contact = ", ".join(filter(None, (name, found["phone"], found["email"])))
        if item >= len(sure):
            return f"{contact}: may have some. Enter shows the orders, and why."
        if found["bad_units"] != found["recalled_units"]:
            affected = with_unit(found["bad_units"], found["unit"])
            contact += f": {affected} affected, but an order comes back whole"
        return f"{contact}. Enter shows the orders."

    def news(item: int) -> Part:
        name = row(item)["customer"]
        if not changes or name not in (changes.new_orders or ()):
            return ""
        return "NEW" if name in changes.new_customers else "MORE", BAD

    headings = [
        Heading(
            "customer",
            lambda item: row(item)["customer"] or "(not named)",
            lambda: recall.trace.journal.moves.party.take(rows),
        ),
        Heading("phone", lambda item: row(item)["phone"]),
        Heading("e-mail", lambda item: row(item)["email"], spare=True),
        Heading(
            "orders",
            lambda item: f"{row(item)['orders']:,}",
            lambda: np.append(sure.orders, maybe.orders),
            is_number=True,
        ),
        Heading(
            "to take back",
            lambda item: with_unit(row(item)["recalled_units"], row(item)["unit"]),
            lambda: np.append(sure.steps, maybe.steps),
            is_number=True,
        ),
        Heading("", lambda item: ("possible", WARNING) if item >= len(sure) else ""),
        Heading("", news),
    ]
    items = np.arange(len(rows))
    if changes and (new := changes.new_orders):
        # The others may have been called already.
        is_old = recall.trace.journal.moves.party.take(rows).where(lambda name: name not in new)
        items = np.argsort(is_old, kind="stable")
    return Listing(items, headings, sentence)
