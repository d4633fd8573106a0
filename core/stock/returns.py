"""Which shipments a return comes off: the order that it names, or else the customer's latest."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from core.arrays import Ints, Mask, any_by, pair_keys
from core.ledger.movements import Flag, Kind
from core.stock.journal import Journal

_ANY = -1


@dataclass(slots=True)
class Shipped:
    """One piece of a shipment. Its `lot` and `parcel` may be -1."""

    row: int
    lot: int
    parcel: int
    still_out: int


class Returns:
    """Keeps a pile of shipped pieces for each buyer, order and lot that some return asks for.

    A buyer is a product and a customer. A return takes from the top of its piles, so it never
    looks through what is of another lot or has come back already.
    """

    def __init__(self, journal: Journal) -> None:
        moves = journal.moves
        self._ships, self._returns = moves.are(Kind.SHIP), moves.are(Kind.RETURN)
        self._lots = journal.lot
        self._anyone = -1 - moves.product.codes  # below the number of any one buyer
        buyers = pair_keys(moves.product.codes, self._customers(journal))
        self._buyers = np.where(moves.flagged(Flag.FROM_ANYONE), self._anyone, buyers)
        is_shipped = any_by(moves.order.codes[self._ships], len(moves.order.values))
        self._orders = np.where(is_shipped[moves.order.codes], moves.order.codes, _ANY)
        self._piles: dict[tuple[int, int, int], list[Shipped]] = {
            key: [] for row in np.flatnonzero(self._returns).tolist() for key in self._asked(row)
        }

    def _customers(self, journal: Journal) -> Ints:
        """A return that names only its order is from that order's customer."""
        order, party = journal.moves.order, journal.moves.party.codes
        of_order = np.zeros(len(order.values), np.int64)
        of_order[order.codes[self._ships]] = party[self._ships]
        return np.where(self._returns & (party == 0), of_order[order.codes], party)

    def _asked(self, row: int) -> list[tuple[int, int, int]]:
        """The piles that a return takes from, in turn."""
        buyer, order, lot = self._buyers.item(row), self._orders.item(row), self._lots.item(row)
        return [(buyer, order, lot), (buyer, _ANY, lot)]

    def may_come_back(self) -> Mask:
        """The shipments that a return could ask for by buyer and lot. No others need be kept."""
        lots, width = self._lots, int(self._lots.max(initial=0)) + 2
        asking = self._buyers[self._returns]
        asked = asking * width + lots[self._returns]
        wanted = np.zeros(len(lots), bool)
        for buyers in (self._buyers, self._anyone):
            wanted |= np.isin(buyers * width + lots, asked) | np.isin(buyers * width + _ANY, asked)
            wanted |= (lots < 0) & np.isin(buyers, asking)  # it may yet be given any lot
        return self._ships & wanted

    def keep(self, piece: Shipped) -> None:
        buyers = self._buyers.item(piece.row), self._anyone.item(piece.row)
        for key in product(buyers, (self._orders.item(piece.row), _ANY), {piece.lot, _ANY}):
            if (pile := self._piles.get(key)) is not None:
                pile.append(piece)

    def take_back(self, row: int, amount: int) -> Iterator[tuple[Shipped, int]]:
        """Each piece that the return comes off, and by how much. They may not cover it."""
        for key in self._asked(row):
            pile = self._piles[key]
            while amount and pile:
                piece = pile[-1]
                if part := min(amount, piece.still_out):
                    piece.still_out -= part
                    amount -= part
                    yield piece, part
                else:
                    pile.pop()
