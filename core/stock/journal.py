"""The movements in the order in which they run, each with its lot or the need to infer one."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.arrays import Ints, Mask, any_by, stable_order, unroll
from core.ledger.movements import Flag, Kind, Movements
from core.tables.cells import Column
from core.tables.dates import DAY, are_dated, days_of


@dataclass(frozen=True, eq=False)
class Lots:
    """A lot is a product plus a code, however many rows name it. `rows` are their first."""

    codes: Column[str]
    products: Column[str]
    rows: Ints
    numbered: Mask
    """Which had no code in the files."""

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def ranks(self) -> Ints:
        """Each lot's rank among those of its product."""
        ranks = np.empty(len(self), np.int64)
        ranks[stable_order(self.products.codes)] = unroll(np.bincount(self.products.codes))[1]
        return ranks


@dataclass(frozen=True, eq=False)
class Journal:
    """`lot` is -1 on a row that names none. Of those, the policy fills the ones `to_infer`.

    The idle rows, which moved nothing as far as we know, come after all others and have no lot.
    """

    moves: Movements
    lots: Lots
    lot: Ints
    to_infer: Mask
    files: list[str]
    our_places: Mask

    @cached_property
    def days(self) -> Ints:
        """0 on a row with no date, for which nothing has expired."""
        return days_of(self.moves.moment)

    def on_or_after(self, day: int) -> Mask:
        """A row with no date may be."""
        return np.asarray((self.days >= day) | (self.days == 0))

    @cached_property
    def idle(self) -> Mask:
        return self.moves.are(Kind.UNSENT, Kind.SET_ASIDE)

    @cached_property
    def would_leave(self) -> Mask:
        """The rows set aside that would have taken stock out of our hands."""
        moves = self.moves
        goes_elsewhere = moves.flagged(Flag.WOULD_MOVE) & ~self.our_places[moves.place.codes]
        return np.asarray(moves.flagged(Flag.WOULD_DRAW) | goes_elsewhere)

    @cached_property
    def arrivals(self) -> Mask:
        """The rows that bring new stock."""
        return self.moves.are(Kind.RECEIVE, Kind.MAKE) & self.moves.inward & (self.lot >= 0)

    @cached_property
    def openings(self) -> Mask:
        """A lot that is never received or made opens with what is counted on its first day."""
        rows = np.flatnonzero(self.moves.are(Kind.SCRAP) & self.moves.inward & (self.lot >= 0))
        lots = self.lot[rows]
        arrives = any_by(self.lot[self.arrivals], len(self.lots))[lots]
        on_first_day = self.days[rows] == self.days[self.lots.rows[lots]]
        return any_by(rows[~arrives & on_first_day], len(self.moves))

    @cached_property
    def first_days(self) -> Ints:
        """When each lot first came in, or 0 if the files do not say."""
        days, rows = np.zeros(len(self.lots), np.int64), np.flatnonzero(self.arrivals)[::-1]
        days[self.lot[rows]] = self.days[rows]
        return days

    @cached_property
    def open_rows(self) -> Mask:
        """Those that moved some lot of a product that has lots, without saying which."""
        has_lots = any_by(self.lots.products.codes, len(self.moves.product.values))
        has_lots[0] |= bool(len(self.lots))
        unplaced = (self.lot < 0) & ~self.to_infer & has_lots[self.moves.product.codes]
        return np.asarray(
            unplaced & self.moves.are(Kind.SHIP, Kind.USE, Kind.SCRAP, Kind.SEND_BACK)
        )

    def with_shipments_open(self) -> "Journal":
        """As if no shipment named its lot, so that a policy can be tried on them."""
        moves = self.moves
        stocked = any_by(moves.product.codes[self.arrivals], len(moves.product.values))
        sold = moves.are(Kind.SHIP, Kind.RETURN) & stocked[moves.product.codes]
        return replace(
            self,
            lot=np.where(sold, -1, self.lot),
            to_infer=self.to_infer | (sold & moves.are(Kind.SHIP)),
        )


def run_keys(moves: Movements, moments: Ints) -> Ints:
    """New stock serves from the start of its day. Of tied rows, moves within our stock go first."""
    arrives = moves.are(Kind.RECEIVE, Kind.MAKE) & moves.inward & are_dated(moments)
    sold = moves.are(Kind.SHIP, Kind.RETURN) | (~moves.are(Kind.TRANSFER) & (moves.lot.codes == 0))
    return np.asarray(np.where(arrives, moments // DAY * DAY * 2, moments * 2 + sold))
