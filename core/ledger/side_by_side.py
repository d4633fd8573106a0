"""Which rows of a further file and of a ledger tell of the same shipment."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, Mask, among
from core.ledger.comparing import grouped, paired
from core.ledger.movements import Flag, Kind, Movements, joined_texts
from core.ledger.products import bare_key


@dataclass(frozen=True, eq=False)
class SideBySide:
    """By row. A `line` is one product of a `delivery`."""

    listed: Mask
    booked: Mask
    repeats: Mask
    """It is listed, and the ledger has its delivery."""
    delivery: Ints
    line: Ints

    def pairs(self, rows: Mask, others: Mask) -> tuple[Ints, Ints]:
        """Each row with another of its line or, if it fits none, of each line of its delivery."""
        fits = among(self.line, others)
        by_line = paired(self.line, rows & fits, others, self.line)
        by_delivery = paired(self.delivery, rows & ~fits, others, self.line)
        return np.append(by_line[0], by_delivery[0]), np.append(by_line[1], by_delivery[1])


@dataclass(frozen=True, eq=False)
class Deliveries(SideBySide):
    piece: Ints
    """One lot of a line."""
    is_stocked: Mask
    """The ledger has its product, so that the two files can be compared line by line."""


def side_by_side(moves: Movements, file: int) -> Deliveries:
    sold = moves.are(Kind.SHIP, Kind.RETURN) & ~moves.flagged(Flag.LINK)
    listed, in_ledger = sold & (moves.file == file), moves.flagged(Flag.FROM_LEDGER)
    delivery, product = _delivery_numbers(moves, listed), moves.product.mapped(bare_key).codes
    line = grouped(delivery, product)
    return Deliveries(
        listed=listed,
        booked=sold & in_ledger,
        repeats=listed & among(delivery, sold & in_ledger) & (delivery > 0),
        is_stocked=among(product, in_ledger),
        delivery=delivery,
        line=line,
        piece=grouped(line, moves.lot.codes),
    )


def _delivery_numbers(moves: Movements, listed: Mask) -> Ints:
    """A list may go by a ledger's orders, or by its documents."""
    both = joined_texts([moves.order, moves.document]).mapped(lambda text: text.lstrip("0")).codes
    order, document = both[: len(moves)], both[len(moves) :]
    is_listed = np.isin(document, order[listed]) & (document > 0)
    return np.where(is_listed, document, order)
