"""How many lots would stand behind an order, had every draw taken the oldest stock.

Only the amounts and their order count here, and never the lots that the draws name.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np

from core.arrays import Ints
from core.ledger.movements import Kind
from core.records.recipe import Part
from core.stock.graph import Edges
from core.stock.stock import Stock

_MOST_ORDERS = 2000  # a sample of this size is within about 1%
_UNKNOWN_LOT = -1


def lots_behind(stock: Stock, parts: Sequence[Part], orders: Ints) -> dict[int, float]:
    """By product, with orders weighted by size. One that the lots cannot fill is left out."""
    plant, of_row = _Plant(stock, parts), stock.orders.of_row
    orders = np.random.default_rng(0).permutation(orders)[:_MOST_ORDERS]
    shipments = np.flatnonzero(np.isin(of_row, orders) & plant.draws)
    product_of, totals, shipped = stock.lots.products.codes.tolist(), Counter[int](), 0
    rows_of_order = Edges(of_row[shipments], shipments, len(stock.orders))
    for order in orders.tolist():
        lots = set[int]().union(*map(plant.behind_draw, rows_of_order(order)))
        if lots and _UNKNOWN_LOT not in lots:
            size = int(stock.shipped[order])
            shipped += size
            for product, count in Counter(product_of[lot] for lot in lots).items():
                totals[product] += size * count
    return {product: total / shipped for product, total in totals.items()}


class _Plant:
    """Each product's arrivals and draws lie end to end on one line, so a draw is a stretch."""

    def __init__(self, stock: Stock, parts: Sequence[Part]) -> None:
        journal, moves = stock.journal, stock.journal.moves
        self._journal, self._uses = journal, {part.product: part.uses for part in parts}
        self.draws = moves.outward & moves.are(Kind.SHIP, Kind.USE, Kind.SCRAP, Kind.SEND_BACK)
        self._is_short = np.zeros(len(moves), bool)
        self._arrivals: dict[int, Ints] = {}
        self._first, self._beyond = np.zeros((2, len(moves)), np.int64)
        for part in parts:
            self._line_up(part.product)
        uses = np.flatnonzero(self.draws & moves.are(Kind.USE) & (moves.job.codes > 0))
        outputs = np.flatnonzero(journal.arrivals & moves.are(Kind.MAKE))
        self._uses_of_job = Edges(moves.job.codes[uses], uses, len(moves.job.values))
        self._jobs_of_lot = Edges(journal.lot[outputs], moves.job.codes[outputs], len(stock.lots))
        self._behind_lot = cache(self._work_out_behind_lot)

    def _line_up(self, product: int) -> None:
        moves = self._journal.moves
        own = moves.product.codes == product
        arrivals, draws = (
            np.flatnonzero(own & rows) for rows in (self._journal.arrivals, self.draws)
        )
        came, went = (abs(moves.amount[rows]).astype(float) for rows in (arrivals, draws))
        lot_ends, draw_ends = came.cumsum(), went.cumsum()
        self._arrivals[product] = self._journal.lot[arrivals]
        self._first[draws] = np.searchsorted(lot_ends, draw_ends - went, "right")
        self._beyond[draws] = np.searchsorted(lot_ends, draw_ends) + 1
        self._is_short[draws] = draw_ends > came.sum()

    def behind_draw(self, row: int) -> set[int]:
        if self._is_short[row]:
            return {_UNKNOWN_LOT}
        product = self._journal.moves.product.codes.item(row)
        lots = self._arrivals[product][self._first[row] : self._beyond[row]].tolist()
        return set[int]().union(*(self._behind_lot(lot, product) for lot in lots))

    def _work_out_behind_lot(self, lot: int, product: int) -> set[int]:
        """With the lot itself."""
        lots, products = {lot}, self._journal.moves.product.codes
        for job in set(self._jobs_of_lot(lot)):
            for row in self._uses_of_job(job):
                if products.item(row) in self._uses[product]:
                    lots |= self.behind_draw(row)
        return lots
