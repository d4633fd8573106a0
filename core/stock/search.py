"""Lots and orders by what a user types."""

import re
from datetime import date
from itertools import chain
from typing import Literal

import numpy as np

from core.arrays import Ints, Mask
from core.errors import InputError, listed, near_matches, quoted
from core.ledger.codes import lots_in
from core.ledger.names import ingredient_of
from core.ledger.products import bare_key, product_key
from core.ledger.systems import squeezed
from core.stock.journal import Journal
from core.stock.orders import Orders
from core.tables.cells import Column, cell_text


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


def search(journal: Journal, orders: Orders, typed: str, among: Literal["lots", "orders"]) -> Ints:
    """Those with this text in a code, a product, its description or a name; exact codes first.

    Failing that, punctuation in a code does not count.
    """
    text, moves = cell_text(typed), journal.moves
    codes, rows = (
        (journal.lots.codes, journal.lots.rows) if among == "lots" else (orders.ids, orders.rows)
    )
    others = [moves.product, moves.description, moves.supplier_lot]
    columns = [
        codes,
        *(each.take(rows) for each in others),
        moves.party.take(rows) if among == "lots" else orders.customers,
    ]
    wanted = [each.casefold() for each in (text, *lots_in(text)[:1])]
    holds = [
        column.where(lambda value: any(each in value.casefold() for each in wanted))
        for column in columns
    ]
    if not np.logical_or.reduce(holds).any() and (bare := bare_key(text)):
        holds = [codes.where(lambda code: bare in bare_key(code))]
    found = np.array(
        _found(np.logical_or.reduce(holds), "batch" if among == "lots" else "order", typed, codes)
    )
    exact = codes.take(found).compact().where(lambda code: code.casefold() in wanted)
    return np.asarray(found[np.argsort(~exact, kind="stable")])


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
