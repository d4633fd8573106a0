"""The stock that a policy picks from: each arrival of a lot, in the order of the queue."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, Mask, any_by, first_seen
from core.ledger.movements import Flag, Kind
from core.stock.journal import Journal
from core.tables.dates import DAY

POLICIES = ("fifo", "fefo", "fewest")


@dataclass(frozen=True, eq=False)
class Parcels:
    """Of the products for which some lot is inferred. A parcel's number is its place in the queue.

    By row: `queued` says if it is of such a product, `spot` numbers its product and place, and
    `of_row` is the parcel that it brings or else the first of its lot, or -1.
    """

    rows: Ints
    lots: Ints
    last_days: Ints
    held: Mask
    queued: Mask
    spot: Ints
    of_row: Ints
    by_place: Mask
    """For each product, whether its stock queues at each place."""


def parcels_of(journal: Journal, policy: str) -> Parcels:
    moves, product = journal.moves, journal.moves.product.codes
    queued = any_by(product[journal.to_infer], len(moves.product.values))[product]
    # A lot that was never received may still come in, by a count, a transfer or a return.
    comes_in = queued & moves.inward & (journal.lot >= 0)
    others = np.flatnonzero(
        comes_in
        & ~np.append(any_by(journal.lot[journal.arrivals], len(journal.lots)), False)[journal.lot]
    )
    rows = np.append(
        np.flatnonzero(journal.arrivals & queued), others[first_seen(journal.lot[others])[0]]
    )
    by_expiry = [moves.expiry[rows] // DAY] * (policy != "fifo")
    rows = rows[np.lexsort([rows, moves.moment[rows], *by_expiry])]
    of_lot = np.full(len(journal.lots) + 1, -1)
    of_lot[journal.lot[rows[::-1]]] = np.arange(len(rows))[::-1]
    of_row = of_lot[journal.lot]
    of_row[rows] = np.arange(len(rows))
    by_place = _queues_by_place(journal, queued)
    return Parcels(
        rows=rows,
        lots=journal.lot[rows],
        last_days=moves.expiry[rows] // DAY,
        held=moves.flagged(Flag.HELD)[rows],
        queued=queued,
        spot=product * len(moves.place.values) + moves.place.codes * by_place[product],
        of_row=of_row,
        by_place=by_place,
    )


def _queues_by_place(journal: Journal, queued: Mask) -> Mask:
    """All its rows must name places. A "location" that has no stock at all is the customer's."""
    moves, place = journal.moves, journal.moves.place.codes
    counts = (
        queued & ~moves.are(Kind.RETURN) & ~journal.open_rows & np.asarray(moves.amount != 0, bool)
    )
    filled, drawn = (
        any_by(place[counts & side], len(moves.place.values))
        for side in (moves.inward, ~moves.inward)
    )
    some_blank = any_by(moves.product.codes[counts & (place == 0)], len(moves.product.values))
    return np.asarray(~some_blank & (filled & drawn)[1:].any())
