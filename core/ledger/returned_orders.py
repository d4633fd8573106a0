"""A return with a number of its own may name, in another column, the order that it is from."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, among
from core.ledger.cells import Cells
from core.ledger.comparing import grouped
from core.ledger.movements import Kind, Movements
from core.ledger.reading import Ledger
from core.ledger.systems import squeezed

_REFERS_BACK = re.compile("orig|against|appl|source|ref|order|invoice|deliver|shipment|document")
_SOMETHING_ELSE = re.compile("replace|new|exchange|qty|quantity|ordered|delivered|invoiced|line")
_CODE = re.compile(r"(?<![\w/-])[^\W\d][\w/-]*\d\w*")  # a mere number turns up by chance

_Sale = tuple[str, int, int]
"""The number of its order or document, and the codes of its product and customer."""


def with_returns_on_their_orders(ledger: Ledger) -> Ledger:
    """Only an order of that customer and product counts, and of several the earliest."""
    moves = ledger.moves
    returns, ships = moves.are(Kind.RETURN), moves.are(Kind.SHIP) & (moves.order.codes > 0)
    if not returns.any():
        return ledger
    returns &= ~among(grouped(moves.product.codes, moves.order.codes), ships)
    named: list[tuple[int, str]] = []
    for file in np.unique(moves.file[returns]).tolist():
        rows = np.flatnonzero(returns & (moves.file == file))
        named += _numbers_on(moves, rows, ledger.tables[file].cells)
    sales = _shipments(moves, ships, {number for _, number in named})

    found = []
    for row, number in named:
        sale = number, moves.product.codes.item(row), moves.party.codes.item(row)
        if sale in sales:
            found.append((moves.moment.item(sales[sale]), sales[sale], row))
    orders = moves.order.codes.copy()
    for _, shipment, row in sorted(found, reverse=True):
        orders[row] = orders[shipment]
    return replace(ledger, moves=replace(moves, order=replace(moves.order, codes=orders)))


def _numbers_on(moves: Movements, rows: Ints, cells: Cells) -> Iterator[tuple[int, str]]:
    """A word of a remark is weaker than a column for it, and must not decide a return's lot."""
    for position, header in enumerate(cells.headers):
        name = squeezed(header)
        if cells.roles.get(position) not in (None, "document") or _SOMETHING_ELSE.search(name):
            continue
        texts = cells.grid.texts_on(position, moves.row[rows])
        refers_back = _REFERS_BACK.search(name)
        for row, code in zip(rows.tolist(), texts.codes.tolist(), strict=True):
            text = texts.values[code]
            if refers_back and text:
                yield row, text
            if moves.lot.codes[row]:
                yield from ((row, word) for word in _CODE.findall(text))


def _shipments(moves: Movements, ships: Mask, numbers: Collection[str]) -> dict[_Sale, int]:
    """A row of each that has one of these numbers. A return that names no one may be anyone's."""
    sales = {}
    for column in (moves.document, moves.order):
        for row in np.flatnonzero(ships & column.where(numbers.__contains__)).tolist():
            for customer in (moves.party.codes.item(row), 0):
                sales[column[row], moves.product.codes.item(row), customer] = row
    return sales
