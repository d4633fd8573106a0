"""What a list of lots says is left of an affected lot, held against what the movements leave."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, first_seen, first_seen_pairs, sum_by
from core.errors import quoted
from core.findings import Finding
from core.ledger.movements import Kind
from core.ledger.names import STOCK_NOW
from core.ledger.reading import TableRead
from core.ledger.systems import squeezed
from core.recall.leads import lot_names
from core.rules import Rule
from core.stock.stock import Stock
from core.tables.quantities import Quantities, to_decimal


def stock_stated_otherwise(stock: Stock, lots: Ints) -> Iterator[Finding]:
    journal, moves = stock.journal, stock.journal.moves
    for file, table in enumerate(stock.tables):
        for position, rule in _columns_of_stock(stock, table):
            arrives = moves.are(Kind.RECEIVE, Kind.MAKE) & (moves.file == file)
            rows = np.flatnonzero(arrives & stock.rows_moving(lots))
            rows = rows[first_seen_pairs(moves.row[rows], journal.lot[rows])[0]]
            stated = table.cells.amounts(position, moves.row[rows], table.source.decimal_mark)
            if stated and (differing := _differing(stock, journal.lot[rows], stated)):
                column, names = quoted(table.cells.headers[position]), lot_names(stock, differing)
                rows = rows[np.isin(journal.lot[rows], differing)]
                yield from moves.findings_on(rows, journal.files, rule, column=column, lots=names)


def _columns_of_stock(stock: Stock, table: TableRead) -> Iterator[tuple[int, Rule]]:
    """Beside a ledger, the one that is read as the quantity has been held against it already."""
    is_waived = table.source.columns.get("quantity") == ""
    if table.shape != "batches" or is_waived or stock.allocation == "planned":
        return
    has_ledger = any(each.shape == "moves" for each in stock.tables)
    for position, header in enumerate(table.cells.headers):
        if STOCK_NOW.fullmatch(squeezed(header)):
            if position not in table.cells.roles:
                yield position, Rule.OTHER_STOCK
            elif not has_ledger:
                yield position, Rule.STOCK_AS_RECEIVED


def _differing(stock: Stock, lot_of_row: Ints, stated: Quantities) -> list[int]:
    """A lot whose cells are all blank was not counted."""
    firsts, group = first_seen(lot_of_row)
    totals = sum_by(group, stated.steps, len(firsts))
    differing = []
    for counted in np.unique(group[~stated.blank]).tolist():
        lot = lot_of_row.item(firsts[counted])
        if stock.in_stock(lot) not in (None, to_decimal(totals[counted], stated.decimals)):
            differing.append(lot)
    return differing
