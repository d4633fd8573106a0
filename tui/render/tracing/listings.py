"""A trace's lists: batches, orders, customers, stock and suspects."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache, partial

import numpy as np

from core.recall.origins import Origins
from core.recall.recall import Recall
from core.records.trace import Trace
from core.stock.stock import Stock, TracedOrder
from core.tables.cells import Column
from tui.render.blocks import Block, bar
from tui.render.look import BAD, WARNING, Look
from tui.render.numbers import exactly
from tui.render.rows import Row
from tui.render.text import Lines, Part, line
from tui.render.tracing.amounts import by_unit, with_unit
from tui.render.tracing.listing import Heading, Listing
from tui.render.tracing.rows import customer_row, path_text, reason_of
from tui.render.tracing.sentences import order_sentence


def _text(title: str, column: Column[str], spare: bool = False) -> Heading:
    return Heading(title, column.__getitem__, lambda: column, spare=spare)


def _product(trace: Stock, products: Column[str]) -> list[Heading]:
    described = Heading(
        "description", lambda item: trace.descriptions.get(products[item], ""), spare=True
    )
    return [_text("product", products), described]


def _lot_sentence(trace: Stock, lot: int) -> str:
    name, supplier = trace.lots.products[lot], trace.parties.supplier_of(lot)
    about = ", ".join(
        filter(None, (name, trace.descriptions.get(name), supplier and f"from {supplier}"))
    )
    return f"Batch {trace.lots.codes[lot]}{f' ({about})' * bool(about)}. Press b if it is bad."


def batches(trace: Trace, bad: Collection[int]) -> Listing:
    reach, lots = trace.exposure, trace.lots
    would_recall = lru_cache(200)(partial(_would_recall, trace))
    headings = [
        Heading("batch", lambda lot: (lots.codes[lot], BAD * (lot in bad)), lambda: lots.codes),
        *_product(trace, lots.products),
        Heading(
            "in stock",
            lambda lot: with_unit(trace.in_stock(lot), trace.unit_of_lot(lot)),
            lambda: trace.balances.in_stock,
            True,
        ),
        Heading("orders reached", lambda lot: f"{reach.orders[lot]:,}", lambda: reach.orders, True),
        Heading("would recall", would_recall, lambda: reach.units, True),
        Heading("", lambda lot: ("BAD" * (lot in bad), BAD)),
    ]
    return Listing(trace.ranked_lots, headings, lambda lot: _lot_sentence(trace, lot))


def _would_recall(trace: Stock, lot: int) -> str:
    if not trace.is_counted or not trace.exposure.orders[lot]:
        return ""
    if len(trace.order_units) == 1:
        return with_unit(trace.units(trace.exposure.units[lot]), trace.order_units[0])
    orders = trace.orders_reached_by(lot)
    return by_unit(trace, trace.orders.rows[orders], trace.still_out[orders])


def _order_headings(trace: Stock, order: Callable[[int], TracedOrder]) -> list[Heading]:
    orders = trace.orders
    return [
        _text("order", orders.ids),
        _text("customer", orders.customers),
        _text("product", orders.products, spare=len(orders.products.values) <= 2),
        Heading("date", lambda item: str(order(item).date or ""), lambda: orders.rows, spare=True),
        Heading(
            "still out",
            lambda item: with_unit(order(item).still_out, order(item).unit),
            lambda: trace.still_out,
            True,
        ),
    ]


def orders(trace: Trace, recall: Recall | None, complaints: Collection[int]) -> Listing:
    order, bad = lru_cache(200)(trace.order), recall.affected if recall else {}

    def flag(item: int) -> Part:
        if item in complaints:
            return "COMPLAINT", BAD
        if any(held.lot_index in bad for held in order(item).lots):
            return "RECALLED", BAD
        if recall and item in recall.possible.orders:
            return "possible", WARNING
        return f"{exactly(order(item).short)} short" * bool(order(item).short), WARNING

    def picture(page: Sequence[int], cells: int, look: Look) -> Lines:
        """On one scale, as the FIFO view draws them."""
        blocks = [_lot_blocks(trace, order(item), bad, cells) for item in page]
        sizes = [sum(block.units for block in each) for each in blocks]
        widths = (
            min(cells, max(round(cells * size / (max(sizes) or 1)), 2 * len(each) + 1))
            for size, each in zip(sizes, blocks, strict=True)
        )
        return [
            bar(each, width, look) if each else line()
            for each, width in zip(blocks, widths, strict=True)
        ]

    headings = [*_order_headings(trace, order), Heading("", flag)]
    items = np.arange(len(trace.orders))
    if not recall:
        return Listing(items, headings, lambda item: order_sentence(order(item), 5), picture)
    first = recalled(recall)
    items = np.append(first.items, items[~np.isin(items, first.items)])
    return Listing(items, headings, first.sentence, picture)


def _lot_blocks(trace: Trace, order: TracedOrder, bad: Collection[int], cells: int) -> list[Block]:
    shown = order.lots if len(order.lots) < cells // 2 else order.lots[: cells // 6 - 1]
    blocks = [
        Block(
            float(1 if held.units is None else held.units),
            (held.lot + "!" * is_bad,),
            int(trace.lots.ranks[held.lot_index]),
            is_bad,
        )
        for held in shown
        for is_bad in [held.lot_index in bad]
    ]
    if rest := order.lots[len(shown) :]:
        spoiled = any(held.lot_index in bad for held in rest)
        units = sum(float(held.units or 1) for held in rest)
        blocks.append(Block(units, (f"+{len(rest):,}{'!' * spoiled}",), None, spoiled))
    return blocks


def recalled(recall: Recall) -> Listing:
    trace, order, possible = (
        recall.trace,
        lru_cache(200)(recall.trace.order),
        recall.possible.orders,
    )

    def held(item: int) -> Part:
        codes = ", ".join(trace.lots.codes[lot] for lot in recall.bad_in(order(item))[0][:5])
        return ("possible", WARNING) if item in possible else codes

    def sentence(item: int) -> str:
        if item in possible:
            return f"Order {order(item).id} is possible: {possible[item]}."
        path = reason_of(recall, order(item))
        return order_sentence(order(item), 3) + f" Path: {path}." * (">" in path)

    items = np.append(recall.order_indexes, recall.possible_indexes)
    return Listing(items, [*_order_headings(trace, order), Heading("holds", held)], sentence)


def customers(recall: Recall) -> Listing:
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
        contact = ", ".join(
            filter(
                None,
                (
                    found["customer"] or "Orders with no customer named",
                    found["phone"],
                    found["email"],
                ),
            )
        )
        if item >= len(sure):
            return f"{contact}: may have some. Enter shows the orders, and why."
        bad, out = found["bad_units"], found["recalled_units"]
        whole = f": {with_unit(bad, found['unit'])} affected, but an order comes back whole"
        return f"{contact}{whole * (bad != out)}. Enter shows the orders."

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
            True,
        ),
        Heading(
            "to take back",
            lambda item: with_unit(row(item)["recalled_units"], row(item)["unit"]),
            lambda: np.append(sure.steps, maybe.steps),
            True,
        ),
        Heading("", lambda item: ("possible" * (item >= len(sure)), WARNING)),
    ]
    return Listing(np.arange(len(rows)), headings, sentence)


def stock(recall: Recall) -> Listing:
    trace, lot = recall.trace, lru_cache(200)(recall.lot)

    def where(item: int) -> str:
        places = lot(item).places
        return ", ".join(
            f"{exactly(units)} at {place}" if len(places) > 1 else place for place, units in places
        )

    def sentence(item: int) -> str:
        found = lot(item)
        entries = {
            name.replace("_", " "): units for name, units in found.entries.items() if units != 0
        }
        inward = [name for name in entries if name in ("received", "made", "returned")]
        spelled = {
            name: f"{'?' if units is None else exactly(units)} {name}"
            for name, units in entries.items()
        }
        outward = [
            *(spelled[name] for name in entries if name not in inward),
            f"{'?' if found.in_stock is None else exactly(found.in_stock)} in stock",
        ]
        why = (
            f"Path: {path_text(trace, item, recall.affected)}." * (found.stage > 0)
            if found.stage >= 0
            else f"Possible: {recall.possible.lots[item]}."
        )
        if all(units is None for units in entries.values()):
            return f"The files do not say how much came in or went out. {why}"
        return (
            f"{' + '.join(spelled[name] for name in inward) or '0 received'} = "
            f"{' + '.join(outward)}. {why}"
        )

    headings = [
        _text("batch", trace.lots.codes),
        *_product(trace, trace.lots.products),
        Heading(
            "stage",
            lambda item: f"{lot(item).stage:,}" if lot(item).stage >= 0 else ("possible", WARNING),
            is_number=True,
        ),
        Heading(
            "to block",
            lambda item: with_unit(lot(item).in_stock, lot(item).unit) or "unknown",
            lambda: trace.balances.in_stock,
            True,
        ),
        Heading("where", where),
    ]
    return Listing(
        np.array([*recall.affected, *recall.possible.lots], np.int64), headings, sentence
    )


def suspects(origins: Origins) -> Listing:
    trace, found = origins.trace, {each.lot_index: each for each in origins.suspects}
    counts = np.zeros((2, len(trace.lots)), np.int64)
    counts[:, list(found)] = [
        [each.complaints for each in found.values()],
        [each.other_orders for each in found.values()],
    ]
    headings = [
        _text("batch", trace.lots.codes),
        *_product(trace, trace.lots.products),
        Heading("supplier", trace.parties.supplier_of, spare=True),
        Heading(
            "complaints",
            lambda lot: f"{counts[0, lot]:,} of {origins.complaints:,}",
            lambda: counts[0],
            True,
        ),
        Heading("other orders", lambda lot: f"{counts[1, lot]:,}", lambda: counts[1], True),
    ]
    return Listing(np.array(list(found), np.int64), headings, lambda lot: _lot_sentence(trace, lot))
