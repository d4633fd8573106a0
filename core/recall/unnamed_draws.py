"""Shipments and uses that name no lot, and could have drawn an affected one."""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from core.arrays import Ints, Mask
from core.errors import quoted
from core.ledger.movements import Flag, Kind
from core.ledger.products import product_key
from core.recall.leads import Lead
from core.recall.stays import are_gone, first_day, while_in_stock
from core.rules import Rule
from core.stock.draw_ranges import DrawRanges, draw_ranges
from core.stock.stock import Stock
from core.stock.ties import tie_keys

_DAYS_BOOKED_LATE = 7  # limits a guess only: a row that is short is a doubt whatever its day


class UnnamedDraws:
    """It keeps what it works out for a product, since every recall of that product needs it."""

    def __init__(self, stock: Stock) -> None:
        self._stock, self._journal, self._moves = stock, stock.journal, stock.journal.moves
        self._ranges: dict[int, DrawRanges] = {}

    def leads(self, lots: Ints) -> Iterator[Lead]:
        if not len(self._rows) and not len(self._due_rows):
            return
        products = self._stock.lots.products.codes[lots]
        for product in np.unique(products).tolist():
            yield from self._of_product(product, lots[products == product])

    @cached_property
    def _rows(self) -> Ints:
        moves = self._moves
        return np.flatnonzero(
            moves.are(Kind.SHIP, Kind.USE) & (self._journal.lot < 0) & ~moves.inward
        )

    @cached_property
    def _due_rows(self) -> Ints:
        """Drafts and the like, which may have left unbooked. A plan for after the books has not."""
        moves, days = self._moves, self._journal.days
        rows = np.flatnonzero(self._journal.would_leave & (moves.lot.codes == 0))
        if not len(rows):
            return rows
        is_due = days[rows] <= days[~self._journal.idle].max()
        return np.asarray(rows[is_due | moves.flagged(Flag.DISPUTED)[rows]])

    def _of_product(self, product: int, lots: Ints) -> Iterator[Lead]:
        stock, journal, rows = self._stock, self._journal, self._rows
        drawn, inferred = self._moves.product.codes[rows], journal.to_infer[rows]
        since = first_day(stock, lots)
        in_time = journal.on_or_after(since)[rows]
        is_twin = stock.twins[drawn] == stock.twins[product]
        may_have_stock = not are_gone(stock, lots)
        is_inferred = (inferred & is_twin).any()
        named = {"product": quoted(self._moves.product.values[product])}

        if may_have_stock:
            yield Lead(Rule.NO_LOT, self._may_be_of(product, since, rows[~inferred]))
        if not is_inferred:  # where lots are inferred, no draft names one
            yield from self._left_unbooked(self._may_be_of(product, since, self._due_rows), lots)
        if may_have_stock or is_inferred:
            is_alike = np.isin(drawn, self._named_like(product))
            yield Lead(Rule.LIKE_NAME, rows[in_time & is_alike], words=named)
        yield Lead(Rule.TWIN_DRAW, rows[in_time & inferred & is_twin & (drawn != product)])
        if may_have_stock and product not in self._went_out:
            ships = self._moves.are(Kind.SHIP)[rows]
            yield self._under_another_name(rows[in_time & inferred & ships], named)

        queued = inferred & (drawn == product)
        if stock.policy != "fewest" and queued.any():
            yield from self._if_picked_otherwise(product, lots, queued)

    def _may_be_of(self, product: int, since: int, rows: Ints) -> Ints:
        """Those from that day on that have this product, another spelling of it, or none."""
        named, twins = self._moves.product.codes[rows], self._stock.twins
        may_be_it = (twins[named] == twins[product]) | (named == 0)
        return np.asarray(rows[may_be_it & self._journal.on_or_after(since)[rows]])

    def _left_unbooked(self, due: Ints, lots: Ints) -> Iterator[Lead]:
        """What left unbooked stays in the books, which then give it to a later row."""
        due = due[while_in_stock(self._stock, lots)[due]]
        disputed = self._moves.flagged(Flag.DISPUTED)[due]
        for rule, rows in ((Rule.DUE_WITH_NO_LOT, due[~disputed]), (Rule.DISPUTED, due[disputed])):
            yield Lead(rule, rows, said=self._moves.findings_on(rows, self._journal.files, rule))

    def _under_another_name(self, shipments: Ints, named: dict[str, str]) -> Lead:
        """Nothing but the name of their product says that these did not take it."""
        moves = self._moves
        lacks_lots = ~np.isin(moves.product.codes[shipments], self._stock.lots.products.codes)
        said = moves.findings_on(shipments, self._journal.files, Rule.NEVER_SHIPPED, **named)
        return Lead(Rule.NEVER_SHIPPED, shipments[lacks_lots], words=named, said=said)

    def _if_picked_otherwise(self, product: int, lots: Ints, queued: Mask) -> Iterator[Lead]:
        """The replay gave these rows their lots, and may have guessed wrong."""
        stock, journal, rows = self._stock, self._journal, self._rows
        since = first_day(stock, lots)
        has_stock = np.asarray(stock.balances.in_stock[lots] > 0, bool)
        yield from self._in_the_queue(product, lots)
        yield Lead(
            Rule.SILO_FILLED_OTHERWISE, rows[queued & self._after_unsure_mixing(product, since)]
        )
        booked_late = journal.days[rows] >= since - _DAYS_BOOKED_LATE
        may_serve = np.where(journal.on_or_after(since)[rows], has_stock.any(), booked_late)
        yield Lead(Rule.SHORT, rows[queued & stock.short_rows[rows] & may_serve])
        yield Lead(Rule.EXPIRED, rows[queued & self._after_expiry(lots[has_stock])])

    @cached_property
    def _drawn_names(self) -> dict[int, list[set[str]]]:
        """The products that are drawn with no lot, with their names."""
        codes = np.unique(self._moves.product.codes[self._rows]).tolist()
        return {code: self._names_in_words(code) for code in codes if code}

    @cached_property
    def _came_in(self) -> set[int]:
        return self._products_on(self._moves.inward & ~self._moves.are(Kind.RETURN))

    @cached_property
    def _went_out(self) -> set[int]:
        return self._products_on(self._moves.are(Kind.SHIP, Kind.USE))

    def _products_on(self, rows: Mask) -> set[int]:
        return set(np.unique(self._moves.product.codes[rows]).tolist())

    def _named_like(self, product: int) -> list[int]:
        """One name has all the words of the other, and one of them only comes in or only leaves."""
        own, twins = self._names_in_words(product), self._stock.twins
        is_drawn = product in self._went_out
        return [
            other
            for other, names in self._drawn_names.items()
            if other not in self._came_in or not (is_drawn or twins[other] == twins[product])
            if any(a <= b or b <= a for a in own for b in names)
        ]

    def _names_in_words(self, product: int) -> list[set[str]]:
        code = self._moves.product.values[product]
        names = (product_key(name) for name in (code, self._stock.descriptions.get(code, "")))
        return [words for name in names if (words := set(re.findall(r"[^\W_]+", name)))]

    def _after_unsure_mixing(self, product: int, since: int) -> Mask:
        """Which lots a blank transfer moved is inferred too, and a silo passes a wrong guess on."""
        journal, moves, silos = self._journal, self._moves, self._stock.replay.silos
        if not silos:
            return np.zeros(len(self._rows), bool)
        own = (moves.product.codes == product) & journal.on_or_after(since)
        passes = (
            own & journal.to_infer & moves.are(Kind.TRANSFER) & np.isin(moves.place.codes, silos)
        )
        if not passes.any() or not self._has_ties(product, own):
            return np.zeros(len(self._rows), bool)
        return np.asarray(journal.on_or_after(journal.days[passes].min())[self._rows])

    def _has_ties(self, product: int, rows: Mask) -> bool:
        ranges, moves = self._ranges[product], self._moves
        turns = tie_keys(moves.moment[rows & moves.outward])
        lots_tie = len(np.unique(ranges.ranks)) < len(ranges.ranks)
        return lots_tie or len(np.unique(turns)) < len(turns)

    def _after_expiry(self, lots_left: Ints) -> Mask:
        """The replay passes over stock that is past its day, and a picker may not."""
        parcels = self._stock.replay.parcels
        last_days = parcels.last_days[np.isin(parcels.lots, lots_left)]
        if not len(last_days):
            return np.zeros(len(self._rows), bool)
        return np.asarray(self._journal.days[self._rows] > last_days.min())

    def _in_the_queue(self, product: int, lots: Ints) -> Iterator[Lead]:
        journal, parcels = self._journal, self._stock.replay.parcels
        of_product = (self._moves.product.codes == product) & ~journal.idle
        if product not in self._ranges:
            rows, policy = np.flatnonzero(of_product), self._stock.asked_policy
            self._ranges[product] = draw_ranges(journal, parcels, rows, policy)
        ranges = self._ranges[product]
        own = np.isin(parcels.lots[ranges.parcels], lots)
        if not own.any():
            return
        ranks, these, days = (
            np.sort(ranges.ranks[own]),
            ranges.parcels[own],
            journal.days[ranges.rows],
        )
        hit = np.searchsorted(ranks, ranges.first) < np.searchsorted(ranks, ranges.last, "right")
        hit &= self._moves.are(Kind.SHIP, Kind.USE)[ranges.rows]
        hit &= journal.on_or_after(journal.days[parcels.rows[these]].min())[ranges.rows]
        hit &= days <= parcels.last_days[these].max()
        could_be_anywhere = (of_product & (journal.lot < 0) & self._moves.inward).any()
        if not could_be_anywhere:
            spots = parcels.spot[np.isin(journal.lot, lots) & self._moves.inward]
            hit &= np.isin(parcels.spot[ranges.rows], spots)
        if parcels.held[these].any():
            yield Lead(Rule.HOLD, ranges.rows[hit])
        else:
            yield Lead(Rule.TIE, ranges.rows[hit & ranges.tied])
            yield Lead(Rule.SHIFTED_QUEUE, ranges.rows[hit & ~ranges.tied])
