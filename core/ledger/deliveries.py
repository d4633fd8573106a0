"""A list of deliveries beside a ledger."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, among, stable_order
from core.ledger.comparing import (
    grouped,
    named_from,
    noting,
    totals,
    unsettling,
    with_repeats,
)
from core.ledger.customers import with_listed_customers
from core.ledger.movements import Flag, Kind, Movements
from core.ledger.reading import Ledger
from core.ledger.set_aside import as_idle
from core.ledger.side_by_side import Deliveries, side_by_side
from core.rules import Rule
from core.tables.dates import NEVER


def with_list_of_deliveries(ledger: Ledger, file: int) -> Ledger:
    """It gives the ledger's shipments their customers and, where those have none, their lots.

    Of two rows for one shipment, only one counts. The other is a mere repeat if it tells no more,
    and is otherwise set aside as a shipment that may have taken place.
    """
    both = side_by_side(ledger.moves, file)
    ledger = with_listed_customers(ledger, both)
    moves, roles = ledger.moves, ledger.tables[file].cells.roles.values()
    has_lot, is_counted = moves.lot.codes > 0, ~moves.flagged(Flag.UNCOUNTED)
    gives_lots = _gives_lots(moves, both)
    only_names = both.listed & ~both.repeats & ~is_counted & ~has_lot
    dropped = np.where(gives_lots, both.booked, both.repeats)
    kept = np.where(gives_lots, both.repeats, both.booked)
    counts = ~dropped & ~only_names

    tells_more = dropped & has_lot & ~_has_that_lot(moves, both)
    in_dispute = both.listed & ~both.repeats & among(moves.product.codes, both.booked)
    if "product" in roles or "lot" in roles:  # or else its amounts are of whole deliveries
        tells_more |= ~has_lot & both.is_stocked & _exceeds(moves, both, dropped, kept)
        in_dispute |= _differs(moves, both)
    unclear = _of_unknown_goods(moves, both, "product" in roles) & (only_names | ~both.is_stocked)
    tells_more |= only_names & ~unclear

    is_otherwise = tells_more | (dropped & in_dispute & both.is_stocked)
    ledger = noting(ledger, dropped & ~is_otherwise, Rule.RESTATED)
    ledger = noting(ledger, is_otherwise, Rule.RESTATED_OTHERWISE)
    ledger = noting(ledger, unclear, Rule.UNKNOWN_DELIVERY)
    if not both.repeats.any():
        ledger = noting(ledger, counts & in_dispute, Rule.NO_SHARED_NUMBER)

    ledger = with_repeats(ledger, *both.pairs(dropped & ~tells_more, kept))
    if tells_more.any():
        ledger = _with_set_aside(ledger, _dated_by_the_ledger(moves, both).take(tells_more))

    moves = moves.flagging(in_dispute, Flag.DISPUTED)
    if not gives_lots.any():
        return replace(ledger, moves=moves.take(counts))
    ledger = _with_their_customers(ledger, *both.pairs(dropped & gives_lots, kept))
    moves, sequence = _in_place_of_the_booked(moves, both, kept & gives_lots)
    return replace(ledger, moves=moves.take(sequence[counts[sequence]]))


def _gives_lots(moves: Movements, both: Deliveries) -> Mask:
    """The lines for which the list has lots with their amounts, and the ledger has no lot."""
    has_lot, is_counted = moves.lot.codes > 0, ~moves.flagged(Flag.UNCOUNTED)
    offered = among(both.line, both.repeats & has_lot) & among(both.line, both.repeats & is_counted)
    return offered & among(both.line, both.booked) & ~among(both.line, both.booked & has_lot)


def _has_that_lot(moves: Movements, both: Deliveries) -> Mask:
    """Whether the ledger ships a row's lot. A list with names of its own goes by the code alone."""
    by_code = among(grouped(both.delivery, moves.lot.codes), both.booked)
    return np.where(both.is_stocked, among(both.piece, both.booked), by_code)


def _exceeds(moves: Movements, both: Deliveries, dropped: Mask, kept: Mask) -> Mask:
    """The dropped shipments of a line of which the kept ones ship less, or nothing."""
    dropped, kept = dropped & moves.are(Kind.SHIP), kept & moves.are(Kind.SHIP)
    is_more = totals(both.line, moves, dropped) < totals(both.line, moves, kept)
    is_more &= ~among(both.line, kept & moves.flagged(Flag.UNCOUNTED))
    return np.asarray(dropped & (is_more | ~among(both.line, kept)))


def _differs(moves: Movements, both: Deliveries) -> Mask:
    """In their amounts: lot by lot where both files have lots, and otherwise line by line."""
    has_lot, is_counted = moves.lot.codes > 0, ~moves.flagged(Flag.UNCOUNTED)
    line, piece, booked, repeats = both.line, both.piece, both.booked, both.repeats
    differs = np.where(
        among(line, repeats & has_lot) & among(line, booked & has_lot),
        totals(piece, moves, booked) != totals(piece, moves, repeats),
        totals(line, moves, booked) != totals(line, moves, repeats),
    )
    return np.asarray(differs & among(line, repeats & is_counted) & (booked | repeats))


def _of_unknown_goods(moves: Movements, both: Deliveries, has_products: bool) -> Mask:
    """Listed deliveries that the ledger lacks, and that do not say in its words what went out."""
    is_named = moves.product.codes > 0
    shares_names = has_products and (both.listed & is_named & both.is_stocked).any()
    lacking = both.listed & ~both.repeats & moves.are(Kind.SHIP) & both.booked.any()
    return np.asarray(lacking & (moves.lot.codes == 0) & ~(is_named & shares_names))


def _with_set_aside(ledger: Ledger, moves: Movements) -> Ledger:
    idle = as_idle(moves).flagging(moves.are(Kind.SHIP), Flag.WOULD_DRAW | Flag.DISPUTED)
    return replace(unsettling(ledger, moves), idle=(*ledger.idle, idle))


def _dated_by_the_ledger(moves: Movements, both: Deliveries) -> Movements:
    """A list's own date may be that of the order, before the lot came."""
    booked_at = _last_booked(moves, both, both.delivery)
    return replace(moves, moment=np.where(both.repeats, booked_at, moves.moment))


def _with_their_customers(ledger: Ledger, booked: Ints, listed: Ints) -> Ledger:
    """The booked rows give way to the listed ones, but whoever they name stays on the order."""
    moves = ledger.moves
    idle = as_idle(replace(moves.take(booked), order=moves.order.take(listed)))
    return replace(ledger, idle=(*ledger.idle, idle))


def _in_place_of_the_booked(
    moves: Movements, both: Deliveries, rows: Mask
) -> tuple[Movements, Ints]:
    """With the ledger's date, place and customer where they have none, and its turn in a tie."""
    is_undated = rows & (moves.moment >= NEVER)
    moments = np.where(is_undated, _last_booked(moves, both, both.line), moves.moment)
    moves = replace(moves, moment=moments)
    turns, (listed, booked) = np.arange(len(moves)), both.pairs(rows, both.booked)
    turns[listed] = booked
    return named_from(moves, both.line, both.booked, rows, ("place", "party")), stable_order(turns)


def _last_booked(moves: Movements, both: Deliveries, group: Ints) -> Ints:
    """By row: when the ledger last ships something of its group."""
    ships, moments = both.booked & moves.are(Kind.SHIP), np.zeros(group.max() + 1, np.int64)
    np.maximum.at(moments, group[ships], moves.moment[ships])
    return np.asarray(moments[group])
