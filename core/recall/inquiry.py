"""Following every lead from the affected lots, and then from the lots that those make possible."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from core.arrays import Ints, any_by
from core.findings import Finding, Findings
from core.recall import links
from core.recall.gaps import leads_from_gaps
from core.recall.holders import from_a_holder
from core.recall.leads import Lead, about_lots
from core.recall.lookalikes import Lookalikes
from core.recall.mention_account import MentionAccount
from core.recall.no_ingredients import made_from_nothing
from core.recall.rework import named_on_a_write_off
from core.recall.row_numbers import RowNumbers
from core.recall.undone import through_undone_bookings
from core.recall.unit_account import UnitAccount
from core.recall.unknown_codes import UnknownCodes
from core.recall.unnamed_draws import UnnamedDraws
from core.recall.wrong_lot import booked_to_another_lot
from core.stock.genealogy import Spread
from core.stock.stock import Stock


class Rules:
    """Every source of leads for one stock. What they work out serves all its recalls."""

    def __init__(self, stock: Stock) -> None:
        self._stock, self._lookalikes, self._draws = stock, Lookalikes(stock), UnnamedDraws(stock)
        self._unknown_codes, self.row_numbers = UnknownCodes(stock), RowNumbers(stock)

    def leads(self, lots: Ints, units: UnitAccount) -> Iterator[Lead]:
        """The most telling first, since an order keeps the first reason that it is given."""
        yield from MentionAccount(self._stock, lots, self.row_numbers).leads()
        yield from self._lookalikes.leads(lots.tolist())
        yield from through_undone_bookings(self._stock, lots)
        yield from links.in_one_document(self._stock, lots)
        yield from from_a_holder(self._stock, lots)
        yield from links.back_from_scrap(self._stock, lots)
        yield from named_on_a_write_off(self._stock, lots)
        yield from leads_from_gaps(self._stock, units)
        yield from made_from_nothing(self._stock, lots)
        yield from booked_to_another_lot(self._stock, lots)
        yield from self._unknown_codes.leads(lots)
        yield from self._draws.leads(lots)


class Inquiry:
    def __init__(self, stock: Stock, rules: Rules, affected: Spread, recalled: Ints) -> None:
        self._stock, self._rules, self._affected = stock, rules, affected
        self._listed = any_by(recalled, len(stock.orders))
        # Of a lot that is affected only since a refill, the earlier stock may yet be possible.
        self._known = {lot for lot, reached in affected.items() if not reached.day}

    def findings(self, units: UnitAccount, given: Sequence[Lead]) -> Iterator[Finding]:
        lots, are_affected = np.array(list(self._affected), np.int64), True
        while len(lots):
            possible: list[int] = []
            for lead in chain(given if are_affected else (), self._rules.leads(lots, units)):
                if found := self._follow(lead):
                    possible += found[0].possible_lots
                    yield from found
                elif are_affected:
                    yield from lead.said
            lots, are_affected = np.array(possible, np.int64), False
            units = UnitAccount(self._stock, lots)

    def _follow(self, lead: Lead) -> Findings:
        """Nothing, unless it reaches an order or a lot that is not yet listed."""
        stock, reason = self._stock, lead.reason
        starts = {lot: day for lot, day in lead.lots.items() if lot not in self._known}
        reasons = dict.fromkeys(starts, reason)
        order_of_row = stock.orders.of_row[lead.rows]
        ships = order_of_row >= 0
        is_new = ships.copy()
        is_new[ships] = ~self._listed[order_of_row[ships]]
        for position in np.flatnonzero(~ships).tolist():
            for lot in self._outputs(lead.rows.item(position)):
                is_new[position], starts[lot] = True, 0
                reasons.setdefault(lot, f"one of its ingredients is in doubt: {reason}")
        if not starts and not is_new.any():
            return ()

        orders = dict.fromkeys(order_of_row[is_new & ships].tolist(), reason)
        spread = stock.genealogy.downstream(starts, self._known)
        for lot, reached in spread.items():
            reasons.setdefault(lot, reasons.get(reached.before, reason))
            for order in stock.orders_holding(lot, reached.day):
                if not self._listed[order]:
                    orders.setdefault(
                        order, f"it holds {stock.lots.codes[lot]}, and {reasons[lot]}"
                    )
        self._known.update(spread)
        self._listed[list(orders)] = True
        lots = {lot: reasons[lot] for lot in spread if lot not in self._affected}
        if not lots and not orders:
            return ()
        first, *rest = lead.said or self._told(lead, lead.rows[is_new], list(starts))
        return (replace(first, possible_orders=orders, possible_lots=lots), *rest)

    def _outputs(self, row: int) -> list[int]:
        genealogy, job = self._stock.genealogy, self._stock.journal.moves.job.codes.item(row)
        return [lot for lot in genealogy.onward(genealogy.lots + job) if lot not in self._known]

    def _told(self, lead: Lead, rows: Ints, lots: list[int]) -> Findings:
        journal = self._stock.journal
        if len(rows):
            return journal.moves.findings_on(rows, journal.files, lead.rule, **lead.words)
        return about_lots(self._stock, lead.rule, lots, **lead.words)
