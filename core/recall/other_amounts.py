"""Columns of amounts that were not read, and would change how much moved of an affected lot."""

import re
from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, Mask
from core.errors import quoted
from core.findings import Finding, Findings, about_rows
from core.ledger.names import STOCK_LEFT, STOCK_NOW
from core.ledger.reading import TableRead
from core.ledger.systems import squeezed
from core.recall.row_numbers import RowNumbers
from core.rules import Rule
from core.stock.stock import Stock
from core.tables.quantities import Quantities

# Three kinds of column: one that adds or takes away, a factor, and a rival for the quantity.
_PART = re.compile(
    "free|bonus|^foc|sample|return|refused|short|reject|damage|scrap|wast|writ(e|ten)off|destroy"
    "|dispos|lost|loss|shrink|adjust|variance|difference"
)
_FACTOR = re.compile("^(pack|case)size|^(quantity|qty|units)per")
_RIVAL = re.compile("quantity|qty|^picked$")
_SOMETHING_ELSE = re.compile(
    "order|demand|plan|request|expect|outstanding|open|invoiced|discount|price|cost|value|date"
    "|days|code|reason|(no|nr|number|id|ref)$"
)
_COUNTED_BY = ("quantity", "output_quantity", "input_quantity", "out")


def other_amounts(stock: Stock, lots: Ints, numbers: RowNumbers) -> Iterator[Finding]:
    """In the export of a system that we know, the further columns are known to be no such thing."""
    measures = {squeezed(table.cells.header_of("quantity")) for table in stock.tables} - {""}
    for file, table in enumerate(stock.tables):
        if table.system or table.source.columns.keys() & _COUNTED_BY:
            continue
        for position in _unread_amounts(table, measures):
            moves, of_lots = stock.journal.moves, stock.rows_moving(lots)
            if _PART.search(squeezed(table.cells.headers[position])):
                rows = np.flatnonzero(numbers.telling_of(file, of_lots))
            else:  # it is no matter how a row is measured that only repeats a ledger's
                counted = of_lots & (moves.file == file) & (moves.inward | moves.outward)
                rows = np.unique(moves.row[counted])
            yield from _disagreeing(table, position, rows)


def _unread_amounts(table: TableRead, measures: set[str]) -> Iterator[int]:
    """`measures` are the headers that the files count by, such as Weight."""
    for position, header in enumerate(table.cells.headers):
        name = squeezed(header)
        if position in table.cells.roles or "%" in header:
            continue
        is_amount = name in measures or any(each.search(name) for each in (_PART, _FACTOR, _RIVAL))
        is_other = (
            _SOMETHING_ELSE.search(name) or STOCK_LEFT.search(name) or STOCK_NOW.fullmatch(name)
        )
        if (is_amount and not is_other) or (table.shape == "batches" and "opening" in name):
            yield position


def _disagreeing(table: TableRead, position: int, rows: Ints) -> Findings:
    """`rows` are numbers in its file."""
    cells, mark = table.cells, table.source.decimal_mark
    own = next((at for at in map(cells.position_of, _COUNTED_BY) if at is not None), None)
    if own is None:
        return ()
    taken, stated = cells.amounts(own, rows, mark), cells.amounts(position, rows, mark)
    if not taken or not stated:
        return ()
    header = cells.headers[position]
    rows = rows[_would_change(taken, stated, squeezed(header))]
    words = {"column": quoted(header), "taken": quoted(cells.headers[own])}
    return about_rows(Rule.OTHER_AMOUNT, table.label, rows, **words)


def _would_change(taken: Quantities, stated: Quantities, name: str) -> Mask:
    decimals = max(taken.decimals, stated.decimals)
    amounts = abs(stated.in_decimals(decimals))
    changes = np.asarray(amounts != 0, bool)
    if _FACTOR.search(name):  # "750 ml" only describes the goods
        changes &= np.asarray(amounts != 10**decimals, bool) & stated.units.equals("")
    elif not _PART.search(name):
        changes &= np.asarray(amounts != abs(taken.in_decimals(decimals)), bool)
    return changes
