"""A list of deliveries beside a ledger."""

import numpy as np

from core.arrays import Ints, Mask
from core.ledger.comparing import (
    CONTACT,
    among,
    disputed,
    grouped,
    named_from,
    totals,
    with_idle,
    without,
)
from core.ledger.movements import Flag, Kind, Movements, joined_texts
from core.ledger.reading import Ledger


def with_list_of_deliveries(ledger: Ledger, file: int) -> Ledger:
    """It gives the ledger's shipments their customers and, where those have none, their lots."""
    moves = ledger.moves
    sold = moves.are(Kind.SHIP, Kind.RETURN) & ~moves.flagged(Flag.LINK)
    own, booked = sold & (moves.file == file), sold & moves.flagged(Flag.FROM_LEDGER)
    delivery = _delivery_numbers(moves, own)
    repeats = own & among(delivery, booked) & (delivery > 0)
    moves = named_from(moves, delivery, repeats, booked, CONTACT)

    has_lot, is_counted = moves.lot.codes > 0, ~moves.flagged(Flag.UNCOUNTED)
    line = grouped(delivery, moves.product.codes)
    piece = grouped(line, moves.lot.codes)
    differs = np.where(
        among(line, repeats & has_lot) & among(line, booked & has_lot),
        totals(piece, moves, booked) != totals(piece, moves, repeats),
        totals(line, moves, booked) != totals(line, moves, repeats),
    ) & among(line, repeats & is_counted)
    if {"product", "lot"}.isdisjoint(ledger.tables[file].cells.roles.values()):
        differs = np.zeros(len(moves), bool)  # its amounts are of whole deliveries
    gives_lots = among(line, repeats & has_lot) & ~among(line, booked & has_lot)
    gives_lots &= among(line, booked) & among(line, repeats & is_counted)
    moves = named_from(moves, line, booked, repeats & gives_lots, ("place",))
    other_lot = repeats & has_lot & ~gives_lots & ~among(grouped(delivery, moves.lot.codes), booked)
    moves = disputed(moves, differs & (booked | repeats))
    # What the ledger ships of a product should be all that is shipped of it.
    moves = disputed(moves, own & ~repeats & among(moves.product.codes, booked))

    only_names = own & ~is_counted & ~has_lot
    dropped = np.where(gives_lots, booked, repeats) | only_names
    if other_lot.any():  # the ledger may be the one that is wrong
        ledger = with_idle(ledger, file, moves.take(other_lot))
    return without(ledger, moves, dropped)


def _delivery_numbers(moves: Movements, listed: Mask) -> Ints:
    """A list may go by a ledger's orders, or by its documents."""
    both = joined_texts([moves.order, moves.document]).mapped(lambda text: text.lstrip("0")).codes
    order, document = both[: len(moves)], both[len(moves) :]
    is_listed = np.isin(document, order[listed]) & (document > 0)
    return np.where(is_listed, document, order)
