"""Exposure where lots were refilled, so that what an order holds depends on when it left."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from core.arrays import Ints, Steps, any_by
from core.stock.exposure import Exposure, exposure
from core.stock.genealogy import Genealogy

_MOST_PAIRS = 10**7  # each is walked in Python


def exposure_in_time(
    held_by: Ints, held: Ints, last_days: Ints, weights: Steps, genealogy: Genealogy
) -> Exposure:
    """As `exposure`, with the last day on which each order was sent each lot."""
    refilled = {lot: 0 for _, lot in genealogy.refills.begun}
    if not refilled:
        return exposure(held_by, held, weights, genealogy)
    behind_a_refill = np.isin(held, list(genealogy.downstream(refilled)))
    timed = any_by(held_by[behind_a_refill], len(weights))[held_by]
    found = exposure(held_by[~timed], held[~timed], weights, genealogy)

    holdings = defaultdict[int, list[tuple[int, int]]](list)
    columns = (each[timed].tolist() for each in (held_by, held, last_days))
    for order, lot, day in zip(*columns, strict=True):
        holdings[order].append((lot, day))
    alike = defaultdict[tuple[tuple[int, int], ...], list[int]](list)
    for order, lots in holdings.items():
        alike[tuple(lots)].append(order)

    pairs = 0
    for starts, orders in alike.items():
        upstream = list(genealogy.upstream(dict(starts)))
        found.orders[upstream] += len(orders)
        found.units[upstream] += weights[orders].sum()
        found.lots[orders] = len(upstream)
        pairs += len(upstream)
        if pairs > _MOST_PAIRS:
            return replace(exposure(held_by, held, weights, genealogy), whole=False)
    return found
