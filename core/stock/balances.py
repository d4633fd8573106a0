"""For each lot: received + made + returned = shipped + used + sent back + scrapped + in stock."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Ints, Mask, Steps, any_by, first_seen_pairs, sum_by
from core.ledger.movements import Flag, Kind
from core.stock.journal import Journal
from core.stock.replay import Replay

ENTRIES = {
    "received": Kind.RECEIVE,
    "made": Kind.MAKE,
    "shipped": Kind.SHIP,
    "returned": Kind.RETURN,
    "used": Kind.USE,
    "sent_back": Kind.SEND_BACK,
    "scrapped": Kind.SCRAP,
}
IN_TRANSIT = "in transit"
_INWARD = (Kind.RECEIVE, Kind.MAKE, Kind.RETURN, Kind.TRANSFER)


@dataclass(frozen=True, eq=False)
class Balances:
    journal: Journal
    replay: Replay

    @cached_property
    def _pieces(self) -> tuple[Ints, Ints, Steps]:
        known = self.replay.lots >= 0
        return self.replay.rows[known], self.replay.lots[known], self.replay.amounts[known]

    @cached_property
    def totals(self) -> Steps:
        """By lot and kind. What came in by transfer from outside the files counts as received."""
        (rows, lots, amounts), count = self._pieces, len(self.journal.lots)
        totals = sum_by(
            lots * len(Kind) + self.journal.moves.kind[rows], amounts, count * len(Kind)
        ).reshape(count, len(Kind))
        totals[:, Kind.RECEIVE] += np.maximum(totals[:, Kind.TRANSFER], 0)
        only_moved = self._moved_while_renamed()
        totals[:, Kind.MAKE] -= only_moved
        totals[:, Kind.USE] += only_moved
        return np.asarray(totals * [1 if kind in _INWARD else -1 for kind in Kind])

    def _moved_while_renamed(self) -> Steps:
        """By lot. What a renaming transfer takes out and puts back is neither used nor made.

        Its rows stay a use and an output, since they may also pass stock on to a third code.
        """
        moves = self.journal.moves
        renames = np.flatnonzero(moves.flagged(Flag.RENAMES)[self._pieces[0]])
        rows, lots, amounts = (each[renames] for each in self._pieces)
        firsts, group = first_seen_pairs(moves.job.codes[rows], lots)
        came = sum_by(group, np.maximum(amounts, 0), len(firsts))
        went = sum_by(group, np.maximum(-amounts, 0), len(firsts))
        return sum_by(lots[firsts], np.minimum(came, went), len(self.journal.lots))

    @cached_property
    def in_stock(self) -> Steps:
        signs = [0 if kind == Kind.TRANSFER else 1 if kind in _INWARD else -1 for kind in Kind]
        return np.asarray((self.totals * signs).sum(axis=1))

    @cached_property
    def was_received(self) -> Mask:
        return np.asarray(self.totals[:, Kind.RECEIVE] > 0, bool)

    @cached_property
    def has_origin(self) -> Mask:
        """Whether the files show the lot coming in, other than back from a customer."""
        (rows, lots, _), moves = self._pieces, self.journal.moves
        comes = (moves.inward & moves.are(Kind.RECEIVE, Kind.SCRAP)) | moves.are(Kind.MAKE)
        return any_by(lots[comes[rows]], len(self.journal.lots)) | self.was_received

    @cached_property
    def unknown(self) -> Mask:
        """By lot and kind, what the files do not count, such as receipts where they list none."""
        (rows, lots, _), moves, products = (
            self._pieces,
            self.journal.moves,
            self.journal.lots.products,
        )
        cells = (lots * len(Kind) + moves.kind[rows])[moves.flagged(Flag.UNCOUNTED)[rows]]
        unknown = any_by(cells, self.totals.size).reshape(self.totals.shape)
        unknown[:, Kind.RECEIVE] |= ~any_by(products.codes[self.has_origin], len(products.values))[
            products.codes
        ]
        # With no product column, ingredients share their "product" with what is made of them.
        unknown[:, Kind.RECEIVE] |= (
            (products.codes == 0)
            & ~self.has_origin
            & any_by(lots[moves.are(Kind.USE)[rows]], len(unknown))
        )
        return unknown

    @cached_property
    def stock_is_known(self) -> Mask:
        return np.asarray(~self.unknown.any(axis=1))

    @cached_property
    def overdrawn(self) -> Mask:
        return np.asarray(self.stock_is_known & np.asarray(self.in_stock < 0, bool))

    @cached_property
    def used_up(self) -> Mask:
        return np.asarray(self.stock_is_known & np.asarray(self.in_stock == 0, bool))

    def came_in(self, lot: int) -> int:
        return sum(int(self.totals[lot, kind]) for kind in (Kind.RECEIVE, Kind.MAKE, Kind.RETURN))

    def places(self, lots: Ints) -> dict[int, list[tuple[str, int]]]:
        """Where each lot's stock is. Where its rows do not add up, the places that it may be at."""
        (rows, lot, amounts), place = self._pieces, self.journal.moves.place
        found: dict[int, list[tuple[str, int]]] = defaultdict(list)
        own = any_by(lots[np.asarray(self.in_stock[lots] > 0, bool)], len(self.journal.lots))[lot]
        rows, lot, amounts = rows[own], lot[own], amounts[own]
        firsts, pair = first_seen_pairs(lot, place.codes[rows])
        sums = sum_by(pair, amounts, len(firsts)).tolist()
        for each, code, amount in zip(
            lot[firsts].tolist(), place.codes[rows[firsts]].tolist(), sums, strict=True
        ):
            if amount:
                found[each].append((place.values[code], amount))
        for each, parts in found.items():
            stock = int(self.in_stock[each])
            if any(amount < 0 for _, amount in parts):
                parts[:] = [
                    (" or ".join(name for name, amount in parts if name and amount > 0), stock)
                ]
            elif missing := stock - sum(amount for _, amount in parts):
                parts.append((IN_TRANSIT, missing))
        return found
