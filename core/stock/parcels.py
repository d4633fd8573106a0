"""The stock that a policy picks from: each arrival of a lot, in the order of the queue."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, Mask, among, any_by, first_seen, pair_keys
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
    queued = among(product, journal.to_infer)
    rows = _in_queue_order(journal, _bringing_stock(journal, queued), policy)
    by_place = _queues_by_place(journal, queued)
    return Parcels(
        rows=rows,
        lots=journal.lot[rows],
        last_days=moves.expiry[rows] // DAY,
        held=moves.flagged(Flag.HELD)[rows],
        queued=queued,
        spot=pair_keys(product, np.where(by_place[product], moves.place.codes, 0)),
        of_row=_parcel_of_row(journal, rows),
        by_place=by_place,
    )


def _bringing_stock(journal: Journal, queued: Mask) -> Ints:
    """A lot that was never received may still come in, by a count, a transfer or a return."""
    is_received = any_by(journal.lot[journal.arrivals], len(journal.lots))
    comes_in = np.flatnonzero(queued & journal.moves.inward & (journal.lot >= 0))
    otherwise = comes_in[~is_received[journal.lot[comes_in]]]
    first_of_each_lot = otherwise[first_seen(journal.lot[otherwise])[0]]
    return np.append(np.flatnonzero(journal.arrivals & queued), first_of_each_lot)


def _in_queue_order(journal: Journal, rows: Ints, policy: str) -> Ints:
    keys = [rows, journal.moves.moment[rows]]  # the last key counts most
    if policy != "fifo":
        keys.append(journal.moves.expiry[rows] // DAY)
    return np.asarray(rows[np.lexsort(keys)])


def _parcel_of_row(journal: Journal, rows: Ints) -> Ints:
    """`rows` are those that bring the parcels."""
    first_of_lot, firsts = np.full(len(journal.lots), -1), first_seen(journal.lot[rows])[0]
    first_of_lot[journal.lot[rows[firsts]]] = firsts
    of_row, named = np.full(len(journal.moves), -1), journal.lot >= 0
    of_row[named] = first_of_lot[journal.lot[named]]
    of_row[rows] = np.arange(len(rows))
    return of_row


def _queues_by_place(journal: Journal, queued: Mask) -> Mask:
    """All its rows must name places. A "location" that has no stock at all is the customer's."""
    moves, place = journal.moves, journal.moves.place.codes
    counts = queued & ~moves.are(Kind.RETURN) & ~journal.open_rows
    counts &= np.asarray(moves.amount != 0, bool)
    filled = place[counts & moves.inward & (place > 0)]
    drawn = place[counts & ~moves.inward]
    if not np.isin(drawn, filled).any():
        return np.zeros(len(moves.product.values), bool)
    return ~any_by(moves.product.codes[counts & (place == 0)], len(moves.product.values))
