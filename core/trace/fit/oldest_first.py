"""How many lots would stand behind an order, had every draw taken the oldest stock.

Only the amounts and their order count here, and never the lots that the draws name.
"""

import random
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import accumulate

from core.ledger.movements import DIRECTIONS, Kind, Movement
from core.trace.fit.recipe import Part
from core.trace.lots import Lot
from core.trace.orders import Order
from core.trace.stock import Stock

_MOST_ORDERS = 2000  # a sample of this size is within about 1%


def lots_behind(stock: Stock, parts: Sequence[Part], orders: Sequence[Order]) -> dict[str, float]:
    """By product, with orders weighted by size. One that the lots cannot fill is left out."""
    plant, totals, shipped = _Plant(stock, parts), defaultdict[str, float](float), 0.0
    for order in random.Random(0).sample(orders, min(len(orders), _MOST_ORDERS)):
        lots = set[Lot | None]().union(*map(plant.behind_draw, order.shipments))
        if lots and None not in lots:
            shipped += (size := float(order.shipped or 0))
            for product, count in Counter(lot.product for lot in lots if lot).items():
                totals[product] += size * count
    return {product: total / shipped for product, total in totals.items()}


class _Plant:
    """Each product's arrivals and draws lie end to end on one line, so a draw is a stretch."""

    def __init__(self, stock: Stock, parts: Sequence[Part]) -> None:
        self._stock, self._uses = stock, {part.product: part.uses for part in parts}
        self._drawn: dict[Movement, list[Lot]] = {}
        for part in parts:
            self._line_up([each for each in stock.movements if each.product == part.product])
        self._behind_lot = cache(self._work_out_behind_lot)

    def _line_up(self, movements: list[Movement]) -> None:
        gains = (each for each in movements if each.lot and each.change > 0)
        arrivals = [each for each in gains if each.kind in (Kind.RECEIVE, Kind.MAKE)]
        lots = [self._stock.lots[each.product, each.lot] for each in arrivals]
        ends = [0, *accumulate(each.change for each in arrivals)]
        draws = [each for each in movements if DIRECTIONS.get(each.kind) == -1 and each.change < 0]
        for each, stop in zip(draws, accumulate(-each.change for each in draws), strict=True):
            if stop <= ends[-1]:
                first = bisect_right(ends, stop + each.change) - 1
                self._drawn[each] = lots[first : bisect_left(ends, stop)]

    def behind_draw(self, draw: Movement) -> set[Lot | None]:
        """None stands for stock that the lots cannot give."""
        if draw not in self._drawn:
            return {None} if draw.change < 0 else set()
        return set[Lot | None]().union(*map(self._behind_lot, self._drawn[draw]))

    def _work_out_behind_lot(self, lot: Lot) -> set[Lot | None]:
        """With the lot itself."""
        lots: set[Lot | None] = {lot}
        for job in {each.job for each in lot.of_kind(Kind.MAKE)}:
            for use in self._stock.genealogy.uses_of(job):
                if use.product in self._uses[lot.product]:
                    lots |= self.behind_draw(use)
        return lots
