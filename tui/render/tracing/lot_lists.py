"""The lists whose rows are lots: all batches, the stock to block, and the suspects."""

from collections.abc import Collection
from functools import lru_cache, partial

import numpy as np

from core.recall.origins import Origins
from core.recall.recall import AffectedLot, Recall
from core.stock.results import Units
from core.stock.search import first_day_of
from core.stock.stock import Stock
from tui.render.look import BAD, WARNING
from tui.render.numbers import exactly
from tui.render.text import Part
from tui.render.tracing.amounts import by_unit, with_unit
from tui.render.tracing.listing import Heading, Listing, text_heading
from tui.render.tracing.rows import path_text
from tui.render.tracing.sentences import lot_in_words

_INWARD = ("received", "made", "returned")


def batches(trace: Stock, bad: Collection[int], with_arrival: bool = True) -> Listing:
    exposure, lots = trace.exposure, trace.lots
    would_recall = lru_cache(200)(partial(_would_recall, trace))

    def sentence(lot: int) -> str:
        name = f"Batch {lot_in_words(trace, lot)}"
        if lot in bad:
            return f"{name} is marked bad. Press b if it is good."
        if amount := would_recall(lot):
            return f"{name} would recall {amount}. Press b if it is bad."
        return f"{name}. Press b if it is bad."

    arrival = [
        Heading(
            "date",
            lambda lot: str(first_day_of(trace.journal, lot) or ""),
            lambda: trace.journal.first_days,
        ),
        Heading("supplier", trace.parties.supplier_of, lambda: trace.parties.suppliers),
    ]
    headings = [
        Heading(
            "batch", lambda lot: (lots.codes[lot], BAD if lot in bad else ""), lambda: lots.codes
        ),
        *_product(trace),
        *(arrival if with_arrival else []),
        Heading(
            "left after" if trace.allocation == "planned" else "in stock",
            lambda lot: with_unit(trace.in_stock(lot), trace.unit_of_lot(lot)),
            lambda: trace.balances.in_stock,
            is_number=True,
        ),
        Heading(
            "orders reached",
            lambda lot: f"{exposure.orders[lot]:,}",
            lambda: exposure.orders,
            is_number=True,
            spare=with_arrival,
        ),
        Heading(
            "would recall", would_recall, lambda: exposure.units, is_number=True, spare=with_arrival
        ),
        Heading("", lambda lot: ("BAD", BAD) if lot in bad else ""),
    ]
    return Listing(trace.ranked_lots, headings, sentence)


def _product(trace: Stock) -> list[Heading]:
    products = trace.lots.products
    described = Heading(
        "description", lambda lot: trace.descriptions.get(products[lot], ""), spare=True
    )
    return [text_heading("product", products), described]


def _would_recall(trace: Stock, lot: int) -> str:
    if not trace.is_counted or not trace.exposure.orders[lot]:
        return ""
    if len(trace.order_units) == 1:
        return with_unit(trace.units(trace.exposure.units[lot]), trace.order_units[0])
    orders = trace.orders_reached_by(lot)
    return by_unit(trace, trace.orders.rows[orders], trace.still_out[orders])


def stock(recall: Recall) -> Listing:
    trace, lot = recall.trace, lru_cache(200)(recall.lot)

    def stage(item: int) -> Part:
        return f"{lot(item).stage:,}" if item in recall.affected else ("possible", WARNING)

    def unaccounted(item: int) -> Part:
        missing = lot(item).unaccounted
        return (exactly(missing), WARNING) if missing else ""

    def where(item: int) -> str:
        places = lot(item).places
        return ", ".join(
            f"{exactly(units)} at {place}" if len(places) > 1 else place for place, units in places
        )

    def sentence(item: int) -> str:
        balance = _balance(lot(item))
        if missing := lot(item).unaccounted:
            balance += f" Unaccounted: {with_unit(missing, lot(item).unit)}."
        if item not in recall.affected:
            return f"{balance} Possible: {recall.possible.lots[item]}."
        if lot(item).stage:
            return f"{balance} Path: {path_text(trace, item, recall.affected)}."
        return balance

    headings = [
        text_heading("batch", trace.lots.codes),
        *_product(trace),
        Heading("stage", stage, is_number=True),
        Heading(
            "to block",
            lambda item: _to_block(lot(item)),
            lambda: trace.balances.in_stock,
            is_number=True,
        ),
        Heading("unaccounted", unaccounted, is_number=True),
        Heading("where", where),
    ]
    items = np.array([*recall.affected, *recall.possible.lots], np.int64)
    return Listing(items, headings, sentence)


def _to_block(lot: AffectedLot) -> str:
    """Books that fall below zero do not say what is there."""
    if lot.in_stock is None or lot.in_stock < 0:
        return "unknown"
    return with_unit(lot.in_stock, lot.unit)


def _balance(lot: AffectedLot) -> str:
    """Such as "300 made = 200 shipped + 100 in stock."."""

    def term(name: str, units: Units) -> str:
        return f"{'?' if units is None else exactly(units)} {name.replace('_', ' ')}"

    entries = {name: units for name, units in lot.entries.items() if units != 0}
    if all(units is None for units in entries.values()):
        return "The files do not say how much came in or went out."
    inward = [term(name, units) for name, units in entries.items() if name in _INWARD]
    outward = [term(name, units) for name, units in entries.items() if name not in _INWARD]
    outward.append(term("in stock", lot.in_stock))
    return f"{' + '.join(inward) or '0 received'} = {' + '.join(outward)}."


def suspects(origins: Origins) -> Listing:
    trace = origins.trace
    items = np.array([each.lot_index for each in origins.suspects], np.int64)
    complaints, other_orders = np.zeros((2, len(trace.lots)), np.int64)
    complaints[items] = [each.complaints for each in origins.suspects]
    other_orders[items] = [each.other_orders for each in origins.suspects]
    headings = [
        text_heading("batch", trace.lots.codes),
        *_product(trace),
        Heading("supplier", trace.parties.supplier_of, spare=True),
        Heading(
            "complaints",
            lambda lot: f"{complaints[lot]:,} of {origins.complaints:,}",
            lambda: complaints,
            is_number=True,
        ),
        Heading(
            "other orders",
            lambda lot: f"{other_orders[lot]:,}",
            lambda: other_orders,
            is_number=True,
        ),
    ]
    return Listing(
        items, headings, lambda lot: f"Batch {lot_in_words(trace, lot)}. Press b if it is bad."
    )
