"""A further ledger, as where the periods of two exports overlap."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, among, ranks
from core.ledger.comparing import (
    grouped,
    named_from,
    noting,
    paired,
    totals,
    unsettling,
    with_repeats,
)
from core.ledger.customers import with_listed_customers
from core.ledger.movements import Flag, Kind, Movements
from core.ledger.reading import Ledger
from core.ledger.side_by_side import SideBySide
from core.rules import Rule
from core.tables.dates import NEVER, days_of


class _Overlap:
    """By row. An `event` is one lot of a `line`, which is one product of a document on one day.

    With no document, time and amount stand in. What only one ledger gives is not compared.
    """

    def __init__(self, moves: Movements, file: int) -> None:
        self._moves, self.own = moves, moves.file == file
        self.booked = moves.flagged(Flag.FROM_LEDGER) & (moves.file < file)
        self.has_document = moves.document.codes > 0
        self.days = self._if_both_give(days_of(moves.moment))
        self._places = self._if_both_give(moves.place.codes)
        self._goods = grouped(moves.kind, moves.product.codes)
        when = ranks(np.where(self.has_document, self.days, moves.moment))
        amount = ranks(np.where(self.has_document, 0, moves.amount))
        self.line = grouped(self._goods, moves.document.codes, self._places, when, amount)
        self.event = grouped(self.line, moves.lot.codes)
        self._in_one_only = ~(among(self.event, self.own) & among(self.event, self.booked))

    def names_another(self, codes: Ints, group: Ints) -> Mask:
        """Its own rows with a name that is none of those which their group has in the books."""
        named = codes > 0
        is_known = among(grouped(group, codes), self.booked)
        return np.asarray(self.own & named & among(group, self.booked & named) & ~is_known)

    def differs(self, rows: Mask) -> Mask:
        """The events in which these of its own rows have another amount than the booked ones."""
        own, booked = (totals(self.event, self._moves, each) for each in (rows, self.booked))
        return np.asarray(among(self.event, rows) & (own != booked))

    def swapped_lots(self) -> Mask:
        """The rows of a line on which each ledger has a lot that the other lacks.

        Exports of one lot each look like that too, but have no lot in common, and other amounts.
        """
        moves, rows = self._moves, self._on_both_sides(self.line, self.has_document)
        lot = grouped(moves.product.codes, moves.lot.codes)
        shares_lots = among(moves.product.codes, self.own & among(lot, self.booked))
        own, booked = (totals(self.line, moves, rows & each) for each in (self.own, self.booked))
        return np.asarray(rows & (shares_lots | (own == booked)))

    def twins(self) -> Mask:
        """Rows that may be one, since they differ only in their place, document or day."""
        moves, documents = self._moves, self._moves.document.codes
        alike = grouped(self._goods, moves.lot.codes, ranks(moves.amount))
        found = self._on_both_sides(grouped(alike, documents, self.days), self.has_document)

        but_for_document = grouped(alike, self._places, self.days)
        may_be_renumbered = (self.days > 0) & among(but_for_document, self.has_document)
        may_be_renumbered &= ~self.names_another(moves.party.codes, but_for_document)
        found |= self._on_both_sides(but_for_document, may_be_renumbered)

        own, booked = self.days[self.own], self.days[self.booked]
        if own.min() < booked.max() and booked.min() < own.max():  # or else one follows the other
            found |= self._on_both_sides(grouped(alike, documents, self._places), self.has_document)
        return found

    def received_again(self) -> Mask:
        """Receipts of just what the other ledger had sent off, as an outside warehouse books it."""
        moves, found = self._moves, np.zeros(len(self._moves), bool)
        alike = grouped(moves.product.codes, moves.lot.codes, ranks(abs(moves.amount)))
        sent = moves.are(Kind.TRANSFER, Kind.SHIP) & moves.outward & (moves.lot.codes > 0)
        receipts = moves.are(Kind.RECEIVE) & ~moves.flagged(Flag.OPENING | Flag.CLOSING)
        for one, other in ((self.own, self.booked), (self.booked, self.own)):
            first_day = np.full(len(moves), NEVER)
            np.minimum.at(first_day, alike[sent & other], self.days[sent & other])
            found |= one & receipts & (first_day[alike] <= self.days)
        return np.asarray(found & self._in_one_only)

    def _on_both_sides(self, group: Ints, rows: Mask) -> Mask:
        """Of these rows, those that one ledger lacks, where their group has some of each."""
        own, booked = (rows & self._in_one_only & each for each in (self.own, self.booked))
        return np.asarray((own | booked) & among(group, own) & among(group, booked))

    def _if_both_give(self, codes: Ints) -> Ints:
        if codes[self.own].any() and codes[self.booked].any():
            return codes
        return np.zeros_like(codes)


def with_further_ledger(ledger: Ledger, file: int) -> Ledger:
    """Its rows count unless an earlier ledger has them, alike or with another amount or lot."""
    moves, overlap = ledger.moves, _Overlap(ledger.moves, file)
    own, booked, event = overlap.own, overlap.booked, overlap.event
    if not own.any() or not booked.any():
        return ledger
    has_other_order = _names_other_order(ledger, overlap)
    may_repeat = (overlap.days > 0) & ~overlap.names_another(moves.party.codes, event)
    repeats = own & among(event, booked) & (overlap.has_document | may_repeat) & ~has_other_order
    differs, swapped = overlap.differs(repeats), overlap.swapped_lots()
    dropped = repeats | (swapped & own)

    ledger = with_repeats(ledger, *paired(event, repeats, booked, event))
    ledger = with_repeats(ledger, *paired(overlap.line, swapped & own, swapped & booked, event))
    ledger = unsettling(ledger, moves.take(swapped & own))
    ledger = noting(ledger, repeats & ~differs, Rule.RESTATED)
    ledger = noting(ledger, dropped & (differs | swapped), Rule.RESTATED_OTHERWISE)

    sold = moves.are(Kind.SHIP, Kind.RETURN)
    both = SideBySide(own & sold, booked & sold, repeats & sold, event, event)
    ledger = with_listed_customers(ledger, both)
    moves = named_from(ledger.moves, event, repeats, booked, ("party",))
    may_count_twice = has_other_order | overlap.twins() | overlap.received_again()
    moves = moves.flagging(differs | swapped | may_count_twice, Flag.DISPUTED)
    return replace(ledger, moves=moves.take(~dropped))


def _names_other_order(ledger: Ledger, overlap: _Overlap) -> Mask:
    """A sales or production order. With no column for one, a row has its document's number."""
    moves, found = ledger.moves, np.zeros(len(ledger.moves), bool)
    for role, column in (("order", moves.order), ("job", moves.job)):
        has_role = np.array([bool(table.cells.header_of(role)) for table in ledger.tables])
        named = np.where(has_role[moves.file], column.codes, 0)
        found |= overlap.names_another(named, overlap.event)
    return found
