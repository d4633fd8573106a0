"""Lots and orders by what a user types."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from core.errors import InputError, listed, near_matches, quoted
from core.grouping import distinct
from core.ledger.codes import lots_in
from core.ledger.lines import ingredient_of
from core.ledger.preset import bare
from core.ledger.products import product_key
from core.trace.checks.mentions import where_written
from core.trace.lots import Lot
from core.trace.orders import Order
from core.trace.stock import Stock

Item = TypeVar("Item", Lot, Order)


def find_lots(stock: Stock, typed: str) -> list[Lot]:
    """By its code, its barcode or its supplier's code; as PRODUCT:CODE where products share it."""
    text = typed.strip()
    found = stock.lots_by_code.get(text) or _of_product(stock, text)
    if len(found) > 1:
        names = listed(f"{lot.product}:{lot.code}" for lot in found[:5])
        cause = f"{len(found)} products have a batch {quoted(text)}"
        raise InputError(f"{cause}: write one of {names}.")
    if stock.ledger.has_role("supplier_lot"):
        found = found + [lot for lot in stock.lots.values() if text in _suppliers_codes(stock, lot)]
    if found:
        return distinct(found)
    if (codes := lots_in(text)) and codes != [text]:
        return [lot for code in codes for lot in find_lots(stock, code)]
    message = _no_such("batch", text, stock.lots_by_code)
    if place := where_written(stock.ledger, text):
        message += f" That code stands in {place}, which is not read as a lot."
    for reading in stock.ledger.readings:
        if not reading.has_lots and (mend := reading.columns.preset.if_missing.get("lot")):
            message += f" {reading.label} names no lots: {mend}."
    raise InputError(message)


def _of_product(stock: Stock, text: str) -> list[Lot]:
    """A product's name and a code may both have colons. A header such as flour_lot will do too."""
    for colon in (place for place, mark in enumerate(text) if mark == ":"):
        names = {product_key(text[:colon]), product_key(ingredient_of(text[:colon]) or text)}
        lots = stock.lots_by_code.get(text[colon + 1 :].strip(), ())
        if found := [lot for lot in lots if product_key(lot.product) in names]:
            return found
    return []


def _suppliers_codes(stock: Stock, lot: Lot) -> set[str]:
    rows = (*lot.movements, *stock.ledger.listed.get((lot.product, lot.code), ()))
    return {stock.ledger.cell(each, "supplier_lot") for each in rows} - {""}


def find_orders(stock: Stock, typed: str) -> list[Order]:
    """An order's entries, one for each of its products."""
    text = typed.strip()
    by_number = stock.orders_of(each for each in stock.order_lines() if each.document == text != "")
    if found := by_number or [order for order in stock.orders if order.id == text]:
        return found
    raise InputError(_no_such("order", typed, (order.id for order in stock.orders)))


def search_lots(stock: Stock, typed: str, loosely: bool = True) -> list[Lot]:
    described, has_codes = stock.ledger.descriptions, stock.ledger.has_role("supplier_lot")

    def words(lot: Lot) -> list[str]:
        names = [lot.code, lot.product, described.get(lot.product, ""), stock.supplier_of(lot)]
        return names + list(_suppliers_codes(stock, lot) if has_codes else ())

    return _search("batch", stock.lots.values(), words, typed, loosely)


def search_orders(stock: Stock, typed: str) -> list[Order]:
    def words(order: Order) -> list[str]:
        description = stock.ledger.descriptions.get(order.product, "")
        return [order.id, order.product, description, order.customer]

    return _search("order", stock.orders, words, typed, loosely=True)


def _search(
    what: str, items: Iterable[Item], words: Callable[[Item], list[str]], typed: str, loosely: bool
) -> list[Item]:
    """Those with this text in their `words`, of which the first is the code; exact codes first.

    Failing that, and `loosely`, punctuation in a code does not count, or the words may stand apart.
    """
    texts = {item: "\n".join(words(item)).casefold() for item in items}
    wanted = {each.casefold() for each in (typed.strip(), *lots_in(typed.strip())[:1])}

    def code(item: Item) -> str:
        return texts[item].partition("\n")[0]

    found = [item for item, text in texts.items() if any(each in text for each in wanted)]
    if loosely and not found and (letters := bare(typed)):
        parts = typed.casefold().replace(",", " ").split()
        found = [item for item in texts if letters in bare(code(item))]
        found = found or [item for item in texts if all(each in texts[item] for each in parts)]
    if not found:
        raise InputError(_no_such(what, typed, (words(item)[0] for item in texts)))
    return sorted(found, key=lambda item: code(item) not in wanted)


def _no_such(what: str, code: str, known: Iterable[str]) -> str:
    codes = list(dict.fromkeys(known))
    near = near_matches(code, codes)
    mend = f"did you mean {listed(near)}?" if near else f"codes look like {listed(codes[:3])}."
    return f"There is no {what} {quoted(code)}: {mend if codes else 'the files have none.'}"
