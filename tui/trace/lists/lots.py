"""The lists whose rows are lots: all batches, the stock to block, and the suspects."""

from collections.abc import Collection

from core.trace.checks.accounted import unaccounted
from core.trace.lots import Lot
from core.trace.mass_balance import amounts_of
from core.trace.origins import Origins
from core.trace.recall import Recall
from core.trace.stock import Stock
from core.trace.trace import Trace
from tui.drawing.look import BAD, WARNING
from tui.drawing.text import Part
from tui.trace.amounts import by_unit, with_unit
from tui.trace.lists.listing import Heading, Listing, amount_heading, number_heading, text_heading
from tui.trace.lists.mass_balance import equation
from tui.trace.sentences import lot_in_words, path_text
from tui.trace.verdict import is_stock_known


def _product(stock: Stock) -> list[Heading[Lot]]:
    described = stock.ledger.descriptions
    return [
        text_heading("product", lambda lot: lot.product),
        Heading("description", lambda lot: described.get(lot.product, ""), spare=True),
    ]


def batches(trace: Trace, bad: Collection[Lot], with_arrival: bool = True) -> Listing[Lot]:
    exposure = trace.exposure

    def would_recall(lot: Lot) -> str:
        return by_unit(exposure.would_recall(lot)) if trace.is_counted else ""

    def sentence(lot: Lot) -> str:
        name = f"Batch {lot_in_words(trace, lot)}"
        if lot in bad:
            return f"{name} is marked bad. Press b if it is good."
        amount = would_recall(lot)
        return f"{name}{amount and f' would recall {amount}'}. Press b if it is bad."

    arrival: list[Heading[Lot]] = [
        text_heading("date", lambda lot: str(lot.first_date or "")),
        text_heading("supplier", trace.supplier_of),
    ]
    left = "left after" if trace.allocation == "planned" else "in stock"
    headings: list[Heading[Lot]] = [
        Heading("batch", lambda lot: (lot.code, BAD if lot in bad else ""), lambda lot: lot.code),
        *_product(trace),
        *(arrival if with_arrival else []),
        amount_heading(left, lambda lot: (trace.balance(lot).in_stock, lot.unit)),
        number_heading(
            "orders reached", lambda lot: exposure.orders.get(lot, 0), spare=with_arrival
        ),
        Heading(
            "would recall",
            would_recall,
            lambda lot: max(exposure.would_recall(lot), default=(0, "")),
            is_number=True,
            spare=with_arrival,
        ),
        Heading("", lambda lot: ("BAD", BAD) if lot in bad else ""),
    ]
    return Listing(trace.ranked_lots, headings, sentence)


def may_have_stock(stock: Stock, lot: Lot) -> bool:
    return stock.balance(lot).in_stock != 0


def stock_to_block(recall: Recall) -> Listing[Lot]:
    """The affected and the possible lots. Lots with no stock left come last."""
    stock = recall.stock

    def to_block(lot: Lot) -> str:
        is_known = is_stock_known(stock, lot)
        return with_unit(stock.balance(lot).in_stock, lot.unit) if is_known else "unknown"

    def missing(lot: Lot) -> Part:
        return with_unit(unaccounted(stock, lot) or None), WARNING

    def where(lot: Lot) -> str:
        places = stock.balance(lot).places if is_stock_known(stock, lot) else {}
        if len(places) == 1:
            return next(iter(places))
        return ", ".join(f"{with_unit(left)} at {place}" for place, left in places.items())

    def sentence(lot: Lot) -> str:
        balance = equation(amounts_of(stock, [lot]))
        if doubt := recall.possible_lots.get(lot):
            return f"{balance} Possible: {doubt.message}"
        is_made = recall.affected[lot].stage
        return f"{balance} Path: {path_text(stock, lot, recall.affected)}." if is_made else balance

    headings: list[Heading[Lot]] = [
        text_heading("batch", lambda lot: lot.code),
        *_product(stock),
        Heading("to block", to_block, lambda lot: stock.balance(lot).in_stock or 0, is_number=True),
        Heading("unaccounted", missing, is_number=True),
        Heading("where", where),
        Heading("", lambda lot: "" if lot in recall.affected else ("possible", WARNING)),
    ]
    lots = [*recall.affected, *recall.possible_lots]
    return Listing(sorted(lots, key=lambda lot: not may_have_stock(stock, lot)), headings, sentence)


def suspects(origins: Origins) -> Listing[Lot]:
    trace, found = origins.trace, {each.lot: each for each in origins.suspects}

    def out_of_all(complaints: float) -> str:
        return f"{complaints:,} of {origins.complaints:,}"

    headings: list[Heading[Lot]] = [
        text_heading("batch", lambda lot: lot.code),
        *_product(trace),
        Heading("supplier", trace.supplier_of, spare=True),
        number_heading("complaints", lambda lot: found[lot].complaints, out_of_all),
        number_heading("other orders", lambda lot: found[lot].other_orders),
    ]
    return Listing(
        list(found),
        headings,
        lambda lot: f"Batch {lot_in_words(trace, lot)}. Press b if it is bad.",
    )
