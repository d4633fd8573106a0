"""Every unit of some lots: shipped, made into another, destroyed, sent back, in stock, or a gap."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from core.arrays import Ints, Mask, first_seen, pair_keys, stable_order, sum_by
from core.errors import quoted
from core.findings import Findings
from core.ledger.movements import Flag, Kind
from core.recall.leads import about_lots
from core.rules import Rule
from core.stock.stock import Stock


@dataclass(frozen=True, eq=False)
class Gap:
    """Steps of one lot that are not accounted for. A `surplus` is too much, not too little."""

    rule: Rule
    lot: int
    steps: int
    rows: Ints
    surplus: bool = False


class UnitAccount:
    def __init__(self, stock: Stock, lots: Ints) -> None:
        self._stock, self._lots, self._journal = stock, lots, stock.journal
        pieces = np.flatnonzero(np.isin(stock.replay.lots, lots))
        self._rows, self._lot = stock.replay.rows[pieces], stock.replay.lots[pieces]
        self._amounts = stock.replay.amounts[pieces]
        self._moves = stock.journal.moves.take(self._rows)
        self._opening = stock.journal.openings[self._rows]
        # A return counts against the shipment that it comes off.
        against = stock.replay.against[pieces]
        self._sale = stock.journal.moves.take(against)
        self._sold = self._sale.are(Kind.SHIP) & (against >= 0)

    @cached_property
    def gaps(self) -> list[Gap]:
        return [
            *self._shipped_to_its_supplier(),
            *self._shipped_to_no_one(),
            *self._used_with_nothing_made(),
            *self._given_away(),
            *self._count_differences(),
            *self._overdrawn(),
            *self._at_strange_places(),
            *self._in_transit(),
        ]

    def unaccounted(self, lot: int) -> int | None:
        """In steps, or None where the files do not give the lot's amounts."""
        if not self._is_counted[lot]:
            return None
        return min(self._missing[lot], self._whole(lot))

    @cached_property
    def lowest_share(self) -> float | None:
        counted = self._lots[self._is_counted[self._lots]]
        if not len(counted):
            return None
        open_shares = (
            Fraction(self.unaccounted(lot) or 0, self._whole(lot) or 1) for lot in self._missing
        )
        return float(1 - max(open_shares, default=Fraction(0)))

    def uncounted(self) -> Findings:
        lots = self._lots[~self._is_counted[self._lots]].tolist()
        return about_lots(self._stock, Rule.AMOUNT_UNKNOWN, lots) if lots else ()

    def told(self, gap: Gap) -> Findings:
        stock, moves = self._stock, self._journal.moves
        amount, name = stock.amount(gap.steps), quoted(stock.full_code(gap.lot))
        if gap.rule is Rule.OVERDRAWN:
            came = stock.amount(stock.balances.came_in(gap.lot))
            words = {"lot": name, "went": f"{came + amount:,f}", "came": f"{came:,f}"}
            findings = about_lots(stock, gap.rule, [gap.lot], **words)
        else:
            findings = moves.findings_on(
                gap.rows,
                self._journal.files,
                gap.rule,
                lot=name,
                amount=f"{amount:,f} {stock.unit_of_lot(gap.lot)}".strip() if amount else "some",
                place=self._place_of(gap.rows.item(0)),
            )
        codes = (stock.lots.codes[gap.lot],)
        return tuple(replace(each, amount=amount, lots=codes) for each in findings)

    def _place_of(self, row: int) -> str:
        place, party = self._journal.moves.place[row], self._journal.moves.party[row]
        return quoted(place) if party in ("", place) else f"{quoted(place)} with {quoted(party)}"

    @cached_property
    def _is_counted(self) -> Mask:
        """By lot. The rows of one that never came in prove nothing by adding up to zero."""
        balances = self._stock.balances
        return np.asarray(balances.stock_is_known & (~self._stock.strays | balances.overdrawn))

    @cached_property
    def _missing(self) -> Counter[int]:
        missing = Counter[int]()
        for gap in self.gaps:
            missing[gap.lot] += gap.steps
        return missing

    def _whole(self, lot: int) -> int:
        """All that the lot ever had or, if it gave out more, that."""
        balances = self._stock.balances
        totals = balances.totals[lot]
        found = self._found_by_counts[lot]
        return int(
            totals[Kind.RECEIVE] + totals[Kind.MAKE] + found + max(0, -balances.in_stock[lot])
        )

    @cached_property
    def _found_by_counts(self) -> Counter[int]:
        """Its opening stock, and the net gain of later counts."""
        found = Counter[int]()
        for pieces in (self._opening, self._counts):
            for lot, net, _ in self._nets(pieces):
                found[lot] += max(net, 0)
        return found

    def _nets(self, pieces: Mask, groups: Ints | None = None) -> Iterator[tuple[int, int, Ints]]:
        """The lot, the net change and the rows of each group. By default a group is a lot."""
        chosen = np.flatnonzero(pieces)
        firsts, group = first_seen((self._lot if groups is None else groups)[chosen])
        nets = sum_by(group, self._amounts[chosen], len(firsts)).tolist()
        ends = np.bincount(group).cumsum()
        rows = np.split(self._rows[chosen[stable_order(group)]], ends[:-1])
        return zip(self._lot[chosen[firsts]].tolist(), nets, rows, strict=False)

    def _losses(self, rule: Rule, pieces: Mask) -> Iterator[Gap]:
        uncounted = set(self._lot[pieces & self._moves.flagged(Flag.UNCOUNTED)].tolist())
        for lot, net, rows in self._nets(pieces):
            if net < 0 or lot in uncounted:
                yield Gap(rule, lot, max(-net, 0), rows)

    @cached_property
    def _named_receipts(self) -> Mask:
        return np.asarray(self._moves.are(Kind.RECEIVE) & (self._moves.party.codes > 0))

    def _is_supplier(self, parties: Ints) -> Mask:
        """For each piece, whether its lot was received from that party."""
        with_lot = self._lot * len(self._moves.party.values)
        supplied = (with_lot + self._moves.party.codes)[self._named_receipts]
        return np.isin(with_lot + parties, supplied)

    def _shipped_to_its_supplier(self) -> Iterator[Gap]:
        to_supplier = self._sold & self._is_supplier(self._sale.party.codes)
        return self._losses(Rule.SHIPPED_TO_SUPPLIER, to_supplier)

    def _shipped_to_no_one(self) -> Iterator[Gap]:
        nameless = self._sale.flagged(Flag.NUMBERED_ORDER) & (self._sale.party.codes == 0)
        return self._losses(Rule.SHIPPED_TO_NO_ONE, self._sold & nameless)

    def _used_with_nothing_made(self) -> Iterator[Gap]:
        moves = self._moves
        in_vain = moves.are(Kind.USE) & ~self._stock.genealogy.has_output[moves.job.codes]
        in_vain &= ~moves.flagged(Flag.TOLD_BY_LINKS)
        issued = moves.are(Kind.SCRAP) & moves.flagged(Flag.NO_PURPOSE)
        return self._losses(Rule.NOTHING_MADE, in_vain | issued)

    def _given_away(self) -> Iterator[Gap]:
        moves = self._moves
        named = moves.party.codes > 0
        destroyed = moves.are(Kind.SCRAP) & ~moves.flagged(Flag.NO_PURPOSE | Flag.COUNT)
        yield from self._losses(Rule.GIVEN_AWAY, destroyed & named)
        has_supplier = np.isin(self._lot, self._lot[self._named_receipts])
        to_another = has_supplier & named & ~self._is_supplier(moves.party.codes)
        yield from self._losses(Rule.SENT_ELSEWHERE, moves.are(Kind.SEND_BACK) & to_another)

    @cached_property
    def _counts(self) -> Mask:
        moves = self._moves
        return np.asarray(moves.are(Kind.SCRAP) & moves.flagged(Flag.COUNT) & ~self._opening)

    def _count_differences(self) -> Iterator[Gap]:
        for lot, net, rows in self._nets(self._counts):
            if net:
                yield Gap(Rule.COUNT_DIFFERENCE, lot, abs(net), rows, surplus=net > 0)

    def _overdrawn(self) -> Iterator[Gap]:
        balances = self._stock.balances
        for lot in self._lots[balances.overdrawn[self._lots]].tolist():
            rows = self._journal.lots.rows[[lot]]
            yield Gap(Rule.OVERDRAWN, lot, -int(balances.in_stock[lot]), rows, surplus=True)

    def _at_strange_places(self) -> Iterator[Gap]:
        place = self._moves.place
        strange = ~self._journal.our_places[place.codes]
        for lot, net, rows in self._nets(strange, pair_keys(self._lot, place.codes)):
            if net > 0:
                yield Gap(Rule.STRANGE_PLACE, lot, net, rows)

    def _in_transit(self) -> Iterator[Gap]:
        transfers = self._moves.are(Kind.TRANSFER)
        under_way = self._stock.balances.totals[self._lot, Kind.TRANSFER] < 0
        return self._losses(Rule.IN_TRANSIT, transfers & np.asarray(under_way, bool))
