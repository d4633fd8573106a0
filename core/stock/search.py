"""Lots and orders by what a user types."""

import re
from contextlib import suppress
from datetime import date
from itertools import chain
from typing import Literal

import numpy as np

from core.arrays import Ints, Mask, any_by
from core.errors import InputError, listed, near_matches, quoted
from core.ledger.codes import lots_in
from core.ledger.movements import Kind
from core.ledger.names import ingredient_of
from core.ledger.products import bare_key, product_key
from core.ledger.systems import squeezed
from core.stock.journal import Journal
from core.stock.orders import Orders
from core.tables.cells import BadCell, Cell, Column, cell_text
from core.tables.dates import evident_order, parse_moments, to_date


def find_lots(journal: Journal, typed: str) -> list[int]:
    """By its code, its barcode or its supplier's code; as PRODUCT:CODE where products share it."""
    text, lots = cell_text(typed), journal.lots
    matches = lots.codes.equals(text) & (text != "")
    for colon in (place for place, mark in enumerate(text) if mark == ":" and not matches.any()):
        matches = _of_product(lots.products, text[:colon]) & lots.codes.equals(
            text[colon + 1 :].strip()
        )
    by_supplier = journal.lot[
        journal.moves.supplier_lot.equals(text or "\0") & (journal.lot >= 0)
    ].tolist()
    if not matches.any() and by_supplier:
        return list(dict.fromkeys(by_supplier))
    if not matches.any() and (codes := lots_in(text)) and codes != [text]:
        return [lot for code in codes for lot in find_lots(journal, code)]
    found = _found(matches, "batch", text, lots.codes)
    if len(found) > 1 and not (found := [lot for lot in found if not lots.products[lot]]):
        names = listed(
            f"{lots.products[lot]}:{text}" for lot in np.flatnonzero(matches)[:5].tolist()
        )
        raise InputError(
            f"{matches.sum()} products have a batch {quoted(text)}: write one of {names}."
        )
    return list(dict.fromkeys([*found, *by_supplier]))


def _of_product(products: Column[str], typed: str) -> Mask:
    """The header flour_lot still finds its lots where they were joined to the product Flour."""
    key, stem = product_key(typed), ingredient_of(typed) or None
    return products.where(lambda name: product_key(name) == key or squeezed(name) == stem)


def find_orders(orders: Orders, typed: str) -> list[int]:
    """An order's entries, one for each of its products."""
    return _found(orders.ids.equals(cell_text(typed)), "order", typed, orders.ids)


def search(
    journal: Journal,
    orders: Orders,
    typed: str,
    among: Literal["lots", "orders"],
    loosely: bool = True,
) -> Ints:
    """Those with this text in a code, a product, its description or a name; exact codes first.

    Failing that, and `loosely`, punctuation in a code does not count, or the words may stand apart.
    """
    text = cell_text(typed)
    codes = journal.lots.codes if among == "lots" else orders.ids
    wanted = [each.casefold() for each in (text, *lots_in(text)[:1])]
    matches = _containing(journal, orders, wanted, among)
    if loosely and not matches.any() and (bare := bare_key(text)):
        matches = codes.where(lambda code: bare in bare_key(code))
    if loosely and not matches.any() and (words := text.casefold().replace(",", " ").split()):
        matches = np.logical_and.reduce([_containing(journal, orders, [w], among) for w in words])
    found = np.array(_found(matches, "batch" if among == "lots" else "order", typed, codes))
    exact = codes.take(found).compact().where(lambda code: code.casefold() in wanted)
    return np.asarray(found[np.argsort(~exact, kind="stable")])


def _containing(
    journal: Journal, orders: Orders, wanted: list[str], among: Literal["lots", "orders"]
) -> Mask:
    def holds(column: Column[str]) -> Mask:
        return column.where(lambda value: any(each in value.casefold() for each in wanted))

    moves = journal.moves
    if among == "lots":
        # A lot that came from several suppliers is found by each of them.
        supplied = moves.are(Kind.RECEIVE) & (journal.lot >= 0) & holds(moves.party)
        rows, own = journal.lots.rows, holds(journal.lots.codes)
        own |= any_by(journal.lot[supplied], len(journal.lots))
    else:
        rows, own = orders.rows, holds(orders.ids) | holds(orders.customers)
    for column in (moves.product, moves.description, moves.supplier_lot):
        own |= holds(column.take(rows))
    return own


def typed_day(typed: str, date_order: str | None = None) -> date:
    """As a file's dates are read. One that could be either of two days is refused."""
    column: Column[Cell] = Column([typed], np.zeros(1, np.int64))
    with suppress(BadCell):
        moment = parse_moments(column, date_order or evident_order([column]), expiry=False).item(0)
        if day := to_date(moment):
            return day
    raise InputError(f"{quoted(typed)} is not clearly a date: write one such as 2026-04-30.")


def _found(matches: Mask, what: str, code: str, known: Column[str]) -> list[int]:
    if matches.any():
        return list(np.flatnonzero(matches).tolist())
    codes = known.compact().values
    near = near_matches(code, codes)
    mend = f"did you mean {listed(near)}?" if near else f"codes look like {listed(codes[:3])}."
    raise InputError(
        f"There is no {what} {quoted(code)}: {mend if codes else 'the files have none.'}"
    )


def code_starts(journal: Journal, orders: Orders) -> frozenset[str]:
    """Each run of up to four letters that begins a lot's or an order's code, in lower case."""
    heads = {code[:4] for code in chain(journal.lots.codes.values, orders.ids.values)}
    letters = {re.split(r"[\W\d_]", head.casefold())[0] for head in heads}
    return frozenset(each[:length] for each in letters for length in range(1, len(each) + 1))


def first_day_of(journal: Journal, lot: int) -> date | None:
    """When it was first received or made, if the files say."""
    day = journal.first_days.item(lot)
    return date.fromordinal(day) if day else None
