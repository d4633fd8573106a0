"""Forward from bad lots: what was made from them, whom to call, and what to block."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from core.arrays import Ints, Mask, Steps, any_by, first_seen, stable_order, sum_by
from core.findings import Findings
from core.recall.doubts import doubts_of_recall
from core.recall.possible import Possible, Readings
from core.stock.balances import ENTRIES
from core.stock.genealogy import Spread
from core.stock.stock import Allocation, Stock, TracedOrder, Units


@dataclass(frozen=True)
class AffectedLot:
    """`entries` are its balance by name, and `places` say where its stock is."""

    index: int
    lot: str
    product: str
    stage: int
    entries: dict[str, Units]
    in_stock: Units
    unit: str
    places: list[tuple[str, Decimal]]
    supplier: str


@dataclass(frozen=True, eq=False)
class Calls:
    """One entry for each customer and unit of measure: a row that names them, and their totals."""

    rows: Ints
    orders: Ints
    steps: Steps
    bad_steps: Steps

    def __len__(self) -> int:
        return len(self.rows)


@dataclass(frozen=True, eq=False)
class Recall:
    """The orders that hold any of the bad lots, or anything made from them, in time order."""

    trace: Stock
    readings: Readings
    lot_indexes: frozenset[int]

    @cached_property
    def affected(self) -> Spread:
        return self.trace.genealogy.downstream(sorted(self.lot_indexes))

    @cached_property
    def affected_indexes(self) -> Ints:
        return np.array(list(self.affected), np.int64)

    @cached_property
    def is_affected(self) -> Mask:
        """By lot, and False for the index -1."""
        return any_by(self.affected_indexes, len(self.trace.lots) + 1)

    @cached_property
    def _bad_holdings(self) -> Mask:
        return np.asarray(self.is_affected[self.trace.holdings.lots])

    @cached_property
    def order_indexes(self) -> Ints:
        return np.flatnonzero(
            any_by(self.trace.holdings.orders[self._bad_holdings], len(self.trace.orders))
        )

    @cached_property
    def possible(self) -> Possible:
        return self.readings.possible(self.affected, self.order_indexes)

    @cached_property
    def possible_indexes(self) -> Ints:
        return np.array(sorted(self.possible.orders), np.int64)

    @cached_property
    def doubts(self) -> Findings:
        return doubts_of_recall(
            self.trace, self.readings.twins, self.affected, self.order_indexes, self.possible
        )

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
        return self._calls(self.order_indexes)

    @cached_property
    def possible_calls(self) -> Calls:
        return self._calls(self.possible_indexes)

    @cached_property
    def customers(self) -> list[str]:
        return sorted(
            set(self.trace.journal.moves.party.take(self.calls.rows).compact().values) - {""}
        )

    def _calls(self, orders: Ints) -> Calls:
        """The largest first. A line that names no customer counts for its order's first one."""
        trace, moves, replay = self.trace, self.trace.journal.moves, self.trace.replay
        chosen = any_by(orders, len(trace.orders) + 1)
        lines = np.flatnonzero(chosen[trace.orders.of_row[:-1]])
        order = trace.orders.of_row[lines]
        named = trace.orders.rows.copy()
        has_name = moves.party.codes[lines] > 0
        named[order[has_name][::-1]] = lines[has_name][::-1]
        rows = np.where(has_name, lines, named[order])
        firsts, call = first_seen(
            moves.party.codes[rows] * len(moves.unit.values) + moves.unit.codes[rows]
        )
        pieces = np.flatnonzero(chosen[trace.order_of_piece])
        owner, out = call[np.searchsorted(lines, replay.against[pieces])], -replay.amounts[pieces]
        steps = sum_by(owner, out, len(firsts))
        bad = sum_by(owner, out * self.is_affected[replay.lots[pieces]], len(firsts))
        counts = np.bincount(
            call[first_seen(call * len(moves.order.values) + moves.order.codes[lines])[0]],
            minlength=len(firsts),
        )
        party = moves.party.codes[rows[firsts]]
        ranked = np.argsort(-steps, kind="stable")
        ranked = ranked[stable_order(first_seen(party[ranked])[1])]  # a customer's units together
        return Calls(rows[firsts][ranked], counts[ranked], steps[ranked], bad[ranked])

    def orders(self) -> Iterator[TracedOrder]:
        return map(self.trace.order, self.order_indexes.tolist())

    def possible_orders(self) -> Iterator[TracedOrder]:
        return map(self.trace.order, self.possible_indexes.tolist())

    def bad_in(self, order: TracedOrder) -> tuple[list[int], Units]:
        """The affected lots in one order, and their units."""
        bad = [held for held in order.lots if held.lot_index in self.affected]
        units = sum((held.units for held in bad if held.units), Decimal(0))
        return [held.lot_index for held in bad], None if order.shipped is None else units

    @cached_property
    def _places(self) -> dict[int, list[tuple[str, int]]]:
        return self.trace.balances.places(
            np.append(self.affected_indexes, list(self.possible.lots)).astype(np.int64)
        )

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
            unit=trace.unit_of_lot(index),
            places=[
                (place, trace.amount(steps))
                for place, steps in self._places.get(index, ())
                if place and known
            ],
            supplier=trace.parties.supplier_of(index),
        )
