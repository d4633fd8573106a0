"""The lots and orders that would be affected under another fair reading of the files."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from core.arrays import Ints, any_by
from core.errors import quoted
from core.ledger.movements import Kind
from core.ledger.names import ingredient_of
from core.ledger.products import bare_key
from core.records.bounds import Bounds, bounds_for
from core.records.genealogy import Spread
from core.records.trace import Trace
from core.tables.cells import Column

_PUNCTUATION = bytes(code for code in range(1, 128) if not chr(code).isalnum())
_DAYS_BOOKED_LATE = 7
_TIE = "rows tie in time, and could have run in another order"
_HOLD = "a hold may have begun only after it left"
_SHIFT = "a return, a hold or a write-off may have shifted the queue"
_SHORT = "the files leave it short, so it may have had other stock"
_BLANK = "no batch is recorded for it"
_TWIN = "its product is written almost the same"
SAID_ELSEWHERE = (_SHORT, _BLANK, _TWIN)
"""Reasons that are doubts about the files, whichever lot is bad."""


@dataclass(frozen=True)
class Possible:
    """Each with its reason. `rows` has, by reason, those that could have drawn an affected lot."""

    lots: dict[int, str] = field(default_factory=dict)
    orders: dict[int, str] = field(default_factory=dict)
    rows: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    alike: list[tuple[int, int]] = field(default_factory=list)
    """Pairs of a lot and the affected one that its code may mean."""


class Readings:
    """What is needed to try other readings of one trace, worked out when it is first asked for."""

    def __init__(self, trace: Trace) -> None:
        self._trace, self._book, self._moves = trace, trace.book, trace.book.moves
        self._bounds: dict[int, Bounds] = {}

    def possible(self, affected: Spread, recalled: Ints) -> Possible:
        trace, found = self._trace, Possible()
        known, frontier = set(affected), list(affected)
        sure = any_by(recalled, len(trace.orders))
        while frontier:
            seeds = self._alike(frontier, known, found) | self._through_reversals(frontier)
            for rows, reason in self._rows_that_may_draw(frontier):
                for row in rows.tolist():
                    if (order := trace.orders.of_row.item(row)) >= 0:
                        new = [] if sure[order] else [found.orders.setdefault(order, reason)]
                    else:
                        made = trace.genealogy.onward(
                            len(trace.lots) + self._moves.job.codes.item(row)
                        )
                        new = [
                            seeds.setdefault(lot, f"it may be made from it: {reason}")
                            for lot in made
                            if lot not in known
                        ]
                    found.rows[reason] += [row] * bool(new)
            spread = trace.genealogy.downstream(seeds, known)
            for lot, reached in spread.items():
                found.lots[lot] = seeds[lot] if reached.before < 0 else found.lots[reached.before]
            frontier = list(spread)
            known.update(frontier)
        holdings = trace.holdings
        held = (
            any_by(np.array(list(found.lots), np.int64), len(trace.lots))[holdings.lots]
            & ~sure[holdings.orders]
        )
        for order, lot in zip(
            holdings.orders[held].tolist(), holdings.lots[held].tolist(), strict=True
        ):
            found.orders[order] = f"it holds {trace.lots.codes[lot]}, and {found.lots[lot]}"
        return found

    @cached_property
    def twins(self) -> Ints:
        """For each product, a number that it shares with those written almost the same."""
        return np.unique(
            [bare_key(name) or name for name in self._moves.product.values], return_inverse=True
        )[1]

    @cached_property
    def _bare_codes(self) -> list[str]:
        return _bare_codes(self._trace.lots.codes.values)

    def _by_bare_code(self, lots: list[int]) -> dict[str, list[int]]:
        """All lots that share a bare code with one of these."""
        known, bare, found = self._trace.lots, self._bare_codes, defaultdict(list)
        wanted = {bare[code] for code in known.codes.codes[lots].tolist()} - {""}
        sharing = Column(bare, known.codes.codes).where(wanted.__contains__) & ~known.numbered
        for lot in np.flatnonzero(sharing).tolist():
            found[bare[known.codes.codes[lot]]].append(lot)
        return found

    def _alike(self, lots: list[int], known: set[int], found: Possible) -> dict[int, str]:
        """Lots whose code may be another way to write one of these."""
        trace, codes, product = self._trace, self._trace.lots.codes, self._trace.lots.products.codes
        has_origin, numbered = trace.balances.has_origin, trace.lots.numbered
        pairs, by_product = [], defaultdict[int, dict[str, int]](dict)
        bare_codes, by_bare_code = Column(self._bare_codes, codes.codes), self._by_bare_code(lots)
        for lot in lots:
            bare, own = "" if numbered[lot] else bare_codes[lot], self.twins[product[lot]]
            by_product[own].setdefault(bare, lot)
            for other in by_bare_code.get(bare, ()):
                same_kind = self.twins[product[other]] == own
                # Under another product it may be the same lot, if one of them has no origin.
                loose = (
                    codes[other] == codes[lot]
                    and has_origin[lot] != has_origin[other]
                    and not self._are_linked(lot, other)
                )
                if other != lot and (same_kind or loose):
                    pairs.append((other, lot))
        strays = (
            ~has_origin & any_by(np.array(list(by_product)), len(self.twins))[self.twins[product]]
        )
        for other in np.flatnonzero(strays).tolist():
            pairs += [
                (other, lot)
                for lot in _contained(
                    codes[other], bare_codes[other], by_product[self.twins[product[other]]], codes
                )
            ]
        seeds = {}
        for other, lot in pairs:
            if other not in known and other not in seeds:
                seeds[other] = (
                    f"{quoted(trace.full_code(other))} may mean {quoted(trace.full_code(lot))}"
                )
                found.alike.append((other, lot))
        return seeds

    def _are_linked(self, one: int, other: int) -> bool:
        """Ingredient columns name their product, so their codes say nothing of another's."""
        products = self._trace.lots.products
        return any(
            ingredient_of(products[lot]) and not products[rest]
            for lot, rest in ((one, other), (other, one))
        )

    def _through_reversals(self, lots: list[int]) -> dict[int, str]:
        """A use or an output that was booked and reversed may have taken place all the same."""
        genealogy, seeds = self._trace.genealogy, {}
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
        trace, book, product = self._trace, self._book, self._moves.product.codes
        candidates = self._loose_rows
        if not len(candidates):
            return
        own = np.array(lots)
        for code in np.unique(trace.lots.products.codes[own]).tolist():
            these = own[trace.lots.products.codes[own] == code]
            rows = candidates[
                (self.twins[product[candidates]] == self.twins[code])
                | ((product[candidates] == 0) & ~book.to_infer[candidates])
            ]
            if not len(rows):
                continue
            days, since = book.days[rows], book.first_days[these].min()
            in_time, same = (days >= since) | (days == 0), product[rows] == code
            stock, counted = trace.balances.in_stock[these], trace.balances.stock_is_known[these]
            if not (counted & np.asarray(stock == 0, bool)).all():
                yield rows[in_time & ~book.to_infer[rows]], _BLANK
            yield rows[in_time & ~same & book.to_infer[rows]], _TWIN
            if trace.policy != "fewest" and (same & book.to_infer[rows]).any():
                yield from self._in_the_queue(code, these)
                may_serve = np.where(in_time, (stock > 0).any(), days >= since - _DAYS_BOOKED_LATE)
                yield rows[same & trace.short_rows[rows] & may_serve], _SHORT

    @cached_property
    def _loose_rows(self) -> Ints:
        """The shipments and uses that name no lot."""
        return np.flatnonzero(
            self._moves.are(Kind.SHIP, Kind.USE) & (self._book.lot < 0) & ~self._moves.inward
        )

    def _in_the_queue(self, product: int, lots: Ints) -> Iterator[tuple[Ints, str]]:
        book, parcels = self._book, self._trace.replay.parcels
        if product not in self._bounds:
            rows = np.flatnonzero(self._moves.product.codes == product)
            self._bounds[product] = bounds_for(book, parcels, rows, self._trace.asked_policy)
        bounds = self._bounds[product]
        own = np.isin(parcels.lots[bounds.parcels], lots)
        if not own.any():
            return
        ranks, these, days = np.sort(bounds.ranks[own]), bounds.parcels[own], book.days[bounds.rows]
        hit = np.searchsorted(ranks, bounds.first) < np.searchsorted(ranks, bounds.last, "right")
        hit &= (days == 0) | (
            (days >= book.days[parcels.rows[these]].min())
            & (days <= parcels.last_days[these].max())
        )
        of_product = self._moves.product.codes == product
        if not (
            of_product & (book.lot < 0) & self._moves.inward
        ).any():  # else it could be anywhere
            hit &= np.isin(
                parcels.spot[bounds.rows],
                parcels.spot[np.isin(book.lot, lots) & self._moves.inward],
            )
        hit &= self._moves.are(Kind.SHIP, Kind.USE)[bounds.rows]
        if parcels.held[these].any():
            yield bounds.rows[hit], _HOLD
        else:
            yield bounds.rows[hit & bounds.tied], _TIE
            yield bounds.rows[hit & ~bounds.tied], _SHIFT


def _bare_codes(codes: list[str]) -> list[str]:
    """Without what typing or a spreadsheet changes: case, punctuation and leading zeros."""
    joined = "\0".join(["", *codes, ""]).replace(".0\0", "\0")
    if joined.isascii() and joined.count("\0") == len(codes) + 1:
        joined = joined.encode().lower().translate(None, _PUNCTUATION).decode()
    else:
        joined = "\0".join(["", *(bare_key(code.removesuffix(".0")) for code in codes), ""])
    return re.sub(r"\x000+(?!\0)", "\0", joined).split("\0")[1:-1]


def _contained(code: str, bare: str, wanted: dict[str, int], codes: Column[str]) -> list[int]:
    """The lots whose code stands within this one. L22 is no more than a neighbour of L2."""
    if "" in wanted:  # a lot that came in with no code could be any that comes from nowhere
        return [wanted[""]]
    found = []
    for length in {len(each) for each in wanted} if len(wanted) < 100 else range(1, len(bare)):
        for start in range(len(bare) - length + 1):
            if (lot := wanted.get(bare[start : start + length])) is not None:
                rest = bare[:start] + bare[start + length :]
                stands_apart = re.search(
                    rf"(?<![^\W_]){re.escape(codes[lot])}(?![^\W_])", code, re.IGNORECASE
                )
                found += [lot] * bool(stands_apart or len(rest) > 2 or not rest.isdecimal())
    return found
