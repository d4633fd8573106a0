"""What a blank lot means on a row: a new lot with no code, one to infer, or one that is unknown."""

from dataclasses import replace

import numpy as np

from core.arrays import Mask, among, pair_keys
from core.ledger.movements import Flag, Kind, Movements


def with_outside_transfers_received(moves: Movements) -> Movements:
    """Stock that only ever arrives by transfer comes from outside the files."""
    transfers = moves.are(Kind.TRANSFER) & _blank(moves)
    from_outside = transfers & ~_product_has(moves, transfers & moves.outward)
    return replace(moves, kind=np.where(from_outside, Kind.RECEIVE, moves.kind))


def brings_nameless_lot(moves: Movements) -> Mask:
    arrives = moves.are(Kind.RECEIVE, Kind.SCRAP) & moves.inward
    arrives &= ~_is_untracked(moves) & ~_is_named_only_as_it_leaves(moves)
    made = moves.are(Kind.MAKE) & ~moves.outward
    return np.asarray(_blank(moves) & (arrives | made))


def needs_inferring(moves: Movements, nameless: Mask) -> Mask:
    """A file that names some lots that leave is a record: its blanks are unknown, not inferred."""
    comes_in = moves.inward & (nameless | ~_blank(moves)) & ~moves.are(Kind.RETURN)
    stocked, recorded = _product_has(moves, comes_in), _records_what_leaves(moves)
    uses = moves.are(Kind.USE) & moves.outward & stocked
    # An order for a product that has no batches is short, if the files have batches at all.
    is_expected = stocked | (~_file_names_lots(moves) & comes_in.any())
    ships = moves.are(Kind.SHIP) & moves.outward & ~recorded & is_expected
    others = (moves.are(Kind.SCRAP) & moves.outward) | moves.are(Kind.TRANSFER)
    return np.asarray(_blank(moves) & ~nameless & (uses | ships | (others & ~recorded & stocked)))


def _blank(moves: Movements) -> Mask:
    return np.asarray(moves.lot.codes == 0)


def _product_has(moves: Movements, rows: Mask) -> Mask:
    return among(moves.product.codes, rows)


def _file_names_lots(moves: Movements) -> Mask:
    return among(moves.file, ~_blank(moves))


def _draws_by_name(moves: Movements) -> Mask:
    return np.asarray(moves.are(Kind.SHIP, Kind.USE) & ~_blank(moves))


def _records_what_leaves(moves: Movements) -> Mask:
    """Whether the row's file names a lot on any shipment or use of its product."""
    pair = pair_keys(moves.file, moves.product.codes)
    return among(pair, _draws_by_name(moves))


def _is_untracked(moves: Movements) -> Mask:
    """A ledger that has lots also moves goods that have none, such as boxes."""
    has_lots = _product_has(moves, ~_blank(moves) | moves.are(Kind.MAKE))
    return np.asarray(moves.flagged(Flag.FROM_LEDGER) & _file_names_lots(moves) & ~has_lots)


def _is_named_only_as_it_leaves(moves: Movements) -> Mask:
    """Numbering such receipts would count the same stock twice."""
    arrives_by_name = _product_has(moves, ~_blank(moves) & moves.inward)
    return np.asarray(_product_has(moves, _draws_by_name(moves)) & ~arrives_by_name)
