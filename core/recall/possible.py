"""The lots and orders that would be affected under another fair reading of the files."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from core.arrays import Ints, any_by
from core.errors import quoted
from core.ledger.movements import Flag, Kind
from core.recall.lookalikes import Lookalikes
from core.stock.draw_ranges import DrawRanges, draw_ranges
from core.stock.genealogy import Spread
from core.stock.stock import Stock

_DAYS_BOOKED_LATE = 7
_TIE = "rows tie in time, and could have run in another order"
_HOLD = "a hold may have begun only after it left"
_SHIFT = "a return, a hold or a write-off may have shifted the queue"
_SHORT = "the files leave it short, so it may have had other stock"
_BLANK = "no batch is recorded for it"
APART = "it may be made from an affected batch that another document uses up"
_TWIN = "its product is written almost the same"
SAID_ELSEWHERE = (_SHORT, _BLANK, _TWIN)
"""Reasons that are doubts about the files, whichever lot is bad."""


@dataclass(frozen=True)
class Possible:
    """Each with its reason. `rows` has, by reason, those that could have drawn an affected lot."""

    lots: dict[int, str] = field(default_factory=dict)
    orders: dict[int, str] = field(default_factory=dict)
    rows: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    alike: list[int] = field(default_factory=list)
    """The lots whose code may mean an affected one."""


class Readings:
    """What is needed to try other readings of one stock, worked out when it is first asked for."""

    def __init__(self, stock: Stock) -> None:
        self._stock, self._journal, self._moves = stock, stock.journal, stock.journal.moves
        self._bounds: dict[int, DrawRanges] = {}
        self._lookalikes = Lookalikes(stock)
        self.twins = self._lookalikes.twins

    def possible(self, affected: Spread, recalled: Ints) -> Possible:
        stock, found = self._stock, Possible()
        known, frontier = set(affected), list(affected)
        sure = any_by(recalled, len(stock.orders))
        while frontier:
            seeds = self._alike(frontier, known, found) | self._through_reversals(frontier)
            seeds |= self._across_documents(frontier)
            for rows, reason in self._rows_that_may_draw(frontier):
                for row in rows.tolist():
                    if (order := stock.orders.of_row.item(row)) >= 0:
                        new = [] if sure[order] else [found.orders.setdefault(order, reason)]
                    else:
                        made = stock.genealogy.onward(
                            len(stock.lots) + self._moves.job.codes.item(row)
                        )
                        new = [
                            seeds.setdefault(lot, f"one of its ingredients is in doubt: {reason}")
                            for lot in made
                            if lot not in known
                        ]
                    found.rows[reason] += [row] * bool(new)
            spread = stock.genealogy.downstream(seeds, known)
            for lot, reached in spread.items():
                found.lots[lot] = seeds[lot] if reached.before < 0 else found.lots[reached.before]
            frontier = list(spread)
            known.update(frontier)
        holdings = stock.holdings
        held = (
            any_by(np.array(list(found.lots), np.int64), len(stock.lots))[holdings.lots]
            & ~sure[holdings.orders]
        )
        for order, lot in zip(
            holdings.orders[held].tolist(), holdings.lots[held].tolist(), strict=True
        ):
            found.orders[order] = f"it holds {stock.lots.codes[lot]}, and {found.lots[lot]}"
        return found

    def _alike(self, lots: list[int], known: set[int], found: Possible) -> dict[int, str]:
        seeds, name = {}, self._stock.full_code
        for other, lot in self._lookalikes.alike(lots):
            if other not in known and other not in seeds:
                seeds[other] = f"{quoted(name(other))} may mean {quoted(name(lot))}"
                found.alike.append(other)
        return seeds

    @cached_property
    def _loose_ends(self) -> tuple[Ints, Ints]:
        """The pieces that were used up with nothing made, and the rows made from nothing."""
        moves, replay = self._moves, self._stock.replay
        uses, makes, by_rows = (
            moves.are(Kind.USE),
            moves.are(Kind.MAKE),
            moves.flagged(Flag.OPEN_TYPE),
        )
        has_use, has_output = (
            any_by(moves.job.codes[rows], len(moves.job.values))[moves.job.codes]
            for rows in (uses, makes)
        )
        used_up = ((uses & ~has_output) | (by_rows & moves.are(Kind.SCRAP))) & ~moves.inward
        appears = (
            (makes & ~has_use) | (by_rows & moves.are(Kind.RECEIVE))
        ) & self._journal.arrivals
        return np.flatnonzero(used_up[replay.rows]), np.flatnonzero(appears)

    def _across_documents(self, lots: list[int]) -> dict[int, str]:
        """A use and its output may be booked apart, with no production order to join them."""
        journal, replay, product = self._journal, self._stock.replay, self._moves.product.codes
        (pieces, outputs), seeds = self._loose_ends, dict[int, str]()
        rows = replay.rows[pieces[np.isin(replay.lots[pieces], lots)]] if len(outputs) else outputs
        for day, used in set(zip(journal.days[rows].tolist(), product[rows].tolist(), strict=True)):
            later = journal.days[outputs] - day
            near = outputs[(later >= 0) & (later <= _DAYS_BOOKED_LATE) & (product[outputs] != used)]
            seeds |= dict.fromkeys(journal.lot[near].tolist(), APART)
        return seeds

    def _through_reversals(self, lots: list[int]) -> dict[int, str]:
        """A use or an output that was booked and reversed may have taken place all the same."""
        genealogy, seeds = self._stock.genealogy, {}
        sources, targets = genealogy.undone
        if len(sources):
            used_in = targets[np.isin(sources, lots)].tolist()
            jobs = [*used_in, *(job for lot in lots for job in genealogy.onward(lot))]
            made = [
                *(lot for job in used_in for lot in genealogy.onward(job)),
                *targets[np.isin(sources, jobs)].tolist(),
            ]
            seeds = dict.fromkeys(made, "the booking that links it was reversed")
        return seeds

    def _rows_that_may_draw(self, lots: list[int]) -> Iterator[tuple[Ints, str]]:
        stock, journal, product = self._stock, self._journal, self._moves.product.codes
        candidates = self._loose_rows
        if not len(candidates):
            return
        own = np.array(lots)
        for code in np.unique(stock.lots.products.codes[own]).tolist():
            these = own[stock.lots.products.codes[own] == code]
            rows = candidates[
                (self.twins[product[candidates]] == self.twins[code])
                | ((product[candidates] == 0) & ~journal.to_infer[candidates])
            ]
            if not len(rows):
                continue
            days, since = journal.days[rows], journal.first_days[these].min()
            in_time, same = (days >= since) | (days == 0), product[rows] == code
            left, counted = stock.balances.in_stock[these], stock.balances.stock_is_known[these]
            if not (counted & np.asarray(left == 0, bool)).all():
                yield rows[in_time & ~journal.to_infer[rows]], _BLANK
            yield rows[in_time & ~same & journal.to_infer[rows]], _TWIN
            if stock.policy != "fewest" and (same & journal.to_infer[rows]).any():
                yield from self._in_the_queue(code, these)
                may_serve = np.where(in_time, (left > 0).any(), days >= since - _DAYS_BOOKED_LATE)
                yield rows[same & stock.short_rows[rows] & may_serve], _SHORT

    @cached_property
    def _loose_rows(self) -> Ints:
        """The shipments and uses that name no lot."""
        return np.flatnonzero(
            self._moves.are(Kind.SHIP, Kind.USE) & (self._journal.lot < 0) & ~self._moves.inward
        )

    def _in_the_queue(self, product: int, lots: Ints) -> Iterator[tuple[Ints, str]]:
        journal, parcels = self._journal, self._stock.replay.parcels
        if product not in self._bounds:
            rows = np.flatnonzero(self._moves.product.codes == product)
            self._bounds[product] = draw_ranges(journal, parcels, rows, self._stock.asked_policy)
        bounds = self._bounds[product]
        own = np.isin(parcels.lots[bounds.parcels], lots)
        if not own.any():
            return
        ranks, these, days = (
            np.sort(bounds.ranks[own]),
            bounds.parcels[own],
            journal.days[bounds.rows],
        )
        hit = np.searchsorted(ranks, bounds.first) < np.searchsorted(ranks, bounds.last, "right")
        hit &= (days == 0) | (
            (days >= journal.days[parcels.rows[these]].min())
            & (days <= parcels.last_days[these].max())
        )
        of_product = self._moves.product.codes == product
        if not (
            of_product & (journal.lot < 0) & self._moves.inward
        ).any():  # else it could be anywhere
            hit &= np.isin(
                parcels.spot[bounds.rows],
                parcels.spot[np.isin(journal.lot, lots) & self._moves.inward],
            )
        hit &= self._moves.are(Kind.SHIP, Kind.USE)[bounds.rows]
        if parcels.held[these].any():
            yield bounds.rows[hit], _HOLD
        else:
            yield bounds.rows[hit & bounds.tied], _TIE
            yield bounds.rows[hit & ~bounds.tied], _SHIFT
