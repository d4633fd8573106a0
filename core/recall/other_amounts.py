"""Columns of amounts that were not read, and would change how much moved of an affected lot."""

import re
from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, Mask
from core.errors import quoted
from core.findings import Finding
from core.ledger.names import STOCK_LEFT
from core.ledger.reading import TableRead
from core.ledger.systems import squeezed
from core.rules import Rule
from core.stock.stock import Stock
from core.tables.quantities import Quantities

# Three kinds of column: one that adds or takes away, a factor, and a rival for the quantity.
_PART = re.compile(
    r"(quantity|qty|units)?(free|bonus|foc|returned|return|rejected|reject|damaged|scrapped|scrap"
    r"|variance|difference)(goods)?(quantity|qty|units)?"
)
_FACTOR = re.compile(r"(pack|case)size|(quantity|qty|units)per.+")
_RIVAL = re.compile(r".*(quantity|qty).*|picked")
_NO_MOVEMENT = re.compile("order|demand|plan|request|expect|outstanding|open|invoiced|count|price")


def other_amounts(stock: Stock, lots: Ints) -> Iterator[Finding]:
    """In the export of a system that we know, the further columns are known to be no such thing."""
    journal, moves = stock.journal, stock.journal.moves
    measures = {squeezed(table.cells.header_of("quantity")) for table in stock.tables} - {""}
    for file, table in enumerate(stock.tables):
        cells, mark = table.cells, table.source.decimal_mark
        own = cells.position_of("quantity")
        if own is None or table.system or "quantity" in table.source.columns:
            continue
        for position in _unread_amounts(table, measures):
            rows = np.flatnonzero(stock.rows_moving(lots) & (moves.file == file))
            taken, stated = (cells.amounts(at, moves.row[rows], mark) for at in (own, position))
            if taken and stated:
                header = cells.headers[position]
                words = {"column": quoted(header), "taken": quoted(cells.headers[own])}
                rows = rows[_would_change(taken, stated, squeezed(header))]
                yield from moves.findings_on(rows, journal.files, Rule.OTHER_AMOUNT, **words)


def _unread_amounts(table: TableRead, measures: set[str]) -> Iterator[int]:
    """`measures` are the headers that the files count by, such as Weight."""
    for position, name in enumerate(map(squeezed, table.cells.headers)):
        if position in table.cells.roles or _NO_MOVEMENT.search(name) or STOCK_LEFT.search(name):
            continue
        if name in measures or any(each.fullmatch(name) for each in (_PART, _FACTOR, _RIVAL)):
            yield position


def _would_change(taken: Quantities, stated: Quantities, name: str) -> Mask:
    decimals = max(taken.decimals, stated.decimals)
    amounts = abs(stated.in_decimals(decimals))
    changes = np.asarray(amounts != 0, bool)
    if _FACTOR.fullmatch(name):  # "750 ml" only describes the goods
        changes &= np.asarray(amounts != 10**decimals, bool) & stated.units.equals("")
    elif not _PART.fullmatch(name):
        changes &= np.asarray(amounts != abs(taken.in_decimals(decimals)), bool)
    return changes
