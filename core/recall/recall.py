"""Forward from bad lots: what was made from them, whom to call, and what to block."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from core.arrays import Ints, Mask, any_by
from core.findings import Finding, Findings, finding
from core.recall.calls import Calls, calls_for
from core.recall.doubts import doubts_about_customers, doubts_about_lots, mixed_stock
from core.recall.inquiry import Inquiry, Rules
from core.recall.leads import Lead, from_the_start
from core.recall.other_amounts import other_amounts
from core.recall.running_balance import jumps_in_the_balance
from core.recall.stated_stock import stock_stated_otherwise
from core.recall.unit_account import UnitAccount
from core.rules import Rule
from core.stock.balances import ENTRIES
from core.stock.genealogy import Spread
from core.stock.results import Allocation, TracedOrder, Units
from core.stock.stock import Stock
from core.tables.dates import NEVER


@dataclass(frozen=True)
class AffectedLot:
    """`entries` are its balance by name, and `places` say where its stock is."""

    index: int
    lot: str
    product: str
    stage: int
    entries: dict[str, Units]
    in_stock: Units
    unaccounted: Units
    unit: str
    places: list[tuple[str, Decimal]]
    supplier: str


@dataclass(frozen=True)
class Possible:
    """The lots and orders that another fair reading of the files would reach, with the reasons."""

    lots: dict[int, str]
    orders: dict[int, str]


@dataclass(frozen=True, eq=False)
class Recall:
    """The orders that hold any of the bad lots, or anything made from them, in time order."""

    trace: Stock
    rules: Rules
    lot_indexes: frozenset[int]
    maybe_bad: tuple[int, ...] = ()

    @cached_property
    def affected(self) -> Spread:
        return self.trace.genealogy.downstream(from_the_start(sorted(self.lot_indexes)))

    @cached_property
    def affected_indexes(self) -> Ints:
        return np.array(list(self.affected), np.int64)

    @cached_property
    def _bad_holdings(self) -> Mask:
        holdings = self.trace.holdings
        return np.asarray(holdings.last_days >= self._affected_since[holdings.lots])

    @cached_property
    def _affected_since(self) -> Ints:
        """By lot. One that is not affected, and the index -1, have a day that never comes."""
        days = np.full(len(self.trace.lots) + 1, NEVER + 1)
        days[self.affected_indexes] = [reached.day for reached in self.affected.values()]
        return days

    @cached_property
    def order_indexes(self) -> Ints:
        return np.flatnonzero(
            any_by(self.trace.holdings.orders[self._bad_holdings], len(self.trace.orders))
        )

    @cached_property
    def _units(self) -> UnitAccount:
        return UnitAccount(self.trace, self.affected_indexes)

    @cached_property
    def findings(self) -> Findings:
        """All that stands between this list and an all-clear. The next few are views of it."""
        trace = self.trace
        inquiry = Inquiry(trace, self.rules, self.affected, self.order_indexes)
        maybe_bad = Lead(Rule.MAY_BE_CHOSEN, lots=from_the_start(self.maybe_bad))
        followed = list(inquiry.findings(self._units, [maybe_bad]))
        lots = [*self.affected, *(lot for each in followed for lot in each.possible_lots)]
        standing = list(doubts_about_lots(trace, np.array(lots, np.int64)))
        return (
            *(each for each in trace.findings if not each.is_note),
            *_merged(followed, standing),
            *mixed_stock(trace, self.affected),
            *doubts_about_customers(trace, self.order_indexes),
            *other_amounts(trace, self.affected_indexes, self.rules.row_numbers),
            *stock_stated_otherwise(trace, self.affected_indexes),
            *jumps_in_the_balance(trace, self.affected_indexes, self.rules.row_numbers),
            *self._units.uncounted(),
            *([] if self.allocation == "recorded" else [finding(Rule.INFERRED)]),
        )

    @property
    def complete(self) -> bool:
        """Both accounts close, and every lot is on record."""
        return not self.findings

    @property
    def accounted_share(self) -> float | None:
        """The lowest among the affected lots whose amount is known."""
        return self._units.lowest_share

    @cached_property
    def doubts(self) -> Findings:
        return tuple(each for each in self.findings if each.is_doubt)

    @cached_property
    def possible(self) -> Possible:
        return Possible(
            {lot: why for each in self.findings for lot, why in each.possible_lots.items()},
            {order: why for each in self.findings for order, why in each.possible_orders.items()},
        )

    @cached_property
    def possible_indexes(self) -> Ints:
        return np.array(sorted(self.possible.orders), np.int64)

    @cached_property
    def allocation(self) -> Allocation:
        """Whether this list rests on the records alone."""
        trace, moves = self.trace, self.trace.journal.moves
        products = any_by(
            trace.lots.products.codes[self.affected_indexes], len(moves.product.values)
        )
        inferred = products[moves.product.codes[trace.journal.to_infer]].any()
        return trace.allocation_if(
            bool(inferred) or any(each.inferred for each in self.affected.values())
        )

    @cached_property
    def recalled_units(self) -> Units:
        """What is still out. Orders in different units of measure are added all the same."""
        return self.trace.units(self.trace.still_out[self.order_indexes].sum())

    @cached_property
    def bad_units(self) -> Units:
        return self.trace.units(self.trace.holdings.steps[self._bad_holdings].sum())

    @cached_property
    def calls(self) -> Calls:
        return calls_for(self.trace, self.order_indexes, self._affected_since)

    @cached_property
    def possible_calls(self) -> Calls:
        return calls_for(self.trace, self.possible_indexes, self._affected_since)

    @cached_property
    def customers(self) -> list[str]:
        return sorted(
            set(self.trace.journal.moves.party.take(self.calls.rows).compact().values) - {""}
        )

    def orders(self) -> Iterator[TracedOrder]:
        return map(self.trace.order, self.order_indexes.tolist())

    def possible_orders(self) -> Iterator[TracedOrder]:
        return map(self.trace.order, self.possible_indexes.tolist())

    def bad_in(self, order: TracedOrder) -> tuple[list[int], Units]:
        """The affected lots in one order, and their units."""
        bad = [held for held in order.lots if held.last_day >= self._affected_since[held.lot_index]]
        units = sum((held.units for held in bad if held.units), Decimal(0))
        return [held.lot_index for held in bad], None if order.shipped is None else units

    @cached_property
    def _places(self) -> dict[int, list[tuple[str, int]]]:
        return self.trace.balances.places(
            np.append(self.affected_indexes, list(self.possible.lots)).astype(np.int64)
        )

    def _unaccounted(self, lot: int) -> Units:
        account = self._units if lot in self.affected else self._units_of_possible_lots
        steps = account.unaccounted(lot)
        return None if steps is None else self.trace.amount(steps)

    @cached_property
    def _units_of_possible_lots(self) -> UnitAccount:
        return UnitAccount(self.trace, np.array(list(self.possible.lots), np.int64))

    def lot(self, index: int) -> AffectedLot:
        """An affected lot or, at stage -1, a possible one."""
        trace, balances = self.trace, self.trace.balances
        totals, unknown = balances.totals[index].tolist(), balances.unknown[index].tolist()
        known = not any(unknown)
        return AffectedLot(
            index=index,
            lot=trace.lots.codes[index],
            product=trace.lots.products[index],
            stage=self.affected[index].stage if index in self.affected else -1,
            entries={
                name: None if unknown[kind] else trace.amount(totals[kind])
                for name, kind in ENTRIES.items()
            },
            in_stock=trace.in_stock(index),
            unaccounted=self._unaccounted(index),
            unit=trace.unit_of_lot(index),
            places=[
                (place, trace.amount(steps))
                for place, steps in self._places.get(index, ())
                if place and known
            ],
            supplier=trace.parties.supplier_of(index),
        )


def _merged(followed: list[Finding], standing: list[Finding]) -> list[Finding]:
    """Where a doubt stands anyway, it takes over what the leads of its rule made possible."""
    first_of_rule = {each.rule: index for index, each in reversed(list(enumerate(standing)))}
    merged, own = list(standing), []
    for each in followed:
        index = first_of_rule.get(each.rule)
        if index is None:
            own.append(each)
        else:
            merged[index] = replace(
                merged[index],
                possible_orders={**merged[index].possible_orders, **each.possible_orders},
                possible_lots={**merged[index].possible_lots, **each.possible_lots},
            )
    return [*own, *merged]
