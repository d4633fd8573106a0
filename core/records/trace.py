"""Who holds which lot, and what each lot and order amounts to."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from core.arrays import Ints, Mask, Steps, any_by, first_seen, stable_order, sum_by
from core.errors import InputError
from core.ledger.movements import Flag, Kind
from core.ledger.products import descriptions
from core.ledger.reading import TableRead
from core.model.recall import spoiled_chance
from core.model.scenario import check_amount
from core.records.balances import Balances
from core.records.book import Book, Lots
from core.records.finding import find_lots
from core.records.genealogy import Genealogy
from core.records.orders import Orders, merge_orders
from core.records.parties import Parties
from core.records.reach import Reach, reach
from core.records.replay import Replay
from core.tables.dates import to_date
from core.tables.quantities import to_decimal
from core.tables.remarks import Remarks

if TYPE_CHECKING:
    from core.records.possible import Readings
    from core.records.recall import Recall

Units = Decimal | None
"""None where the files give no quantity."""

Allocation = Literal["inferred", "recorded", "planned"]


@dataclass(frozen=True)
class Holding:
    """`units` is what the order has not returned."""

    lot_index: int
    lot: str
    units: Units


@dataclass(frozen=True)
class TracedOrder:
    id: str
    product: str
    customer: str
    date: date | None
    shipped: Units
    short: Units
    lots: tuple[Holding, ...]
    still_out: Units
    unit: str
    allocation: Allocation


@dataclass(frozen=True)
class Summary:
    orders: int
    lots: int
    fragments_total: int
    fragments_max: int
    shipped_units: Units
    short_units: Units
    short_orders: int
    expired_units: Units


@dataclass(frozen=True, eq=False)
class Holdings:
    """One entry for each order and lot, sorted by order, with what is still out."""

    orders: Ints
    lots: Ints
    steps: Steps


@dataclass(frozen=True, eq=False)
class Trace:
    """Orders stand in time order. Amounts are held in steps of 10^-places."""

    book: Book
    replay: Replay
    asked_policy: str
    max_age: int | None
    tables: tuple[TableRead, ...]
    remarks: Remarks

    @property
    def lots(self) -> Lots:
        return self.book.lots

    @cached_property
    def orders(self) -> Orders:
        return merge_orders(self.book.moves, np.flatnonzero(self.book.moves.are(Kind.SHIP)))

    @cached_property
    def genealogy(self) -> Genealogy:
        return Genealogy.of(self.book, self.replay)

    @cached_property
    def balances(self) -> Balances:
        return Balances(self.book, self.replay)

    @cached_property
    def policy(self) -> str | None:
        """None where the files name every lot."""
        return self.asked_policy if self.book.to_infer.any() else None

    @property
    def allocation(self) -> Allocation:
        return self.allocation_if(self.policy is not None or bool(self.genealogy.inferred))

    def allocation_if(self, inferred: bool) -> Allocation:
        return (
            "recorded"
            if not inferred
            else "planned"
            if self.asked_policy == "fewest"
            else "inferred"
        )

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(str(remark) for remark in self.remarks if not remark.is_doubt)

    @cached_property
    def doubts(self) -> Remarks:
        """About all products. A recall has those that bear on it."""
        from core.records.doubts import doubts_about

        return doubts_about(self, None)

    @cached_property
    def is_counted(self) -> bool:
        """Whether the orders have quantities."""
        return (
            not len(self.orders)
            or not self.book.moves.flagged(Flag.UNCOUNTED)[self.orders.rows].all()
        )

    def amount(self, steps: int) -> Decimal:
        return to_decimal(steps, self.book.moves.places)

    def units(self, steps: int) -> Units:
        """An amount of orders."""
        return self.amount(steps) if self.is_counted else None

    @cached_property
    def descriptions(self) -> dict[str, str]:
        return descriptions(self.book.moves.product, self.book.moves.description)

    @cached_property
    def order_of_piece(self) -> Ints:
        """For each piece of the replay, the order that it went to or came back from, or -1."""
        return np.asarray(self.orders.of_row[self.replay.against])

    def _per_order(self, pieces: Mask) -> Steps:
        return sum_by(self.order_of_piece[pieces], -self.replay.amounts[pieces], len(self.orders))

    @cached_property
    def shipped(self) -> Steps:
        return self._per_order(self.book.moves.are(Kind.SHIP)[self.replay.rows])

    @cached_property
    def still_out(self) -> Steps:
        return self._per_order(self.order_of_piece >= 0)

    @cached_property
    def short(self) -> Steps:
        lines = self.book.moves.are(Kind.SHIP)
        return (
            sum_by(self.orders.of_row[:-1][lines], -self.book.moves.amount[lines], len(self.orders))
            - self.shipped
        )

    @cached_property
    def short_rows(self) -> Mask:
        """The inferred rows that found too little stock."""
        moves, replay = self.book.moves, self.replay
        short = self.book.to_infer & np.asarray(
            sum_by(replay.rows, replay.amounts, len(moves)) > moves.amount, bool
        )
        in_short_order = np.append(np.asarray(self.short > 0, bool), True)[self.orders.of_row[:-1]]
        return np.asarray(short & in_short_order)

    @cached_property
    def readings(self) -> "Readings":
        from core.records.possible import Readings

        return Readings(self)

    @cached_property
    def inferred_orders(self) -> Mask:
        lines = self.book.to_infer & self.book.moves.are(Kind.SHIP)
        return any_by(self.orders.of_row[:-1][lines], len(self.orders))

    @cached_property
    def holdings(self) -> Holdings:
        pieces = np.flatnonzero((self.order_of_piece >= 0) & (self.replay.lots >= 0))
        pieces = pieces[stable_order(self.order_of_piece[pieces])]
        orders, lots = self.order_of_piece[pieces], self.replay.lots[pieces]
        firsts, pair = first_seen(orders * len(self.lots) + lots)
        return Holdings(
            orders[firsts], lots[firsts], sum_by(pair, -self.replay.amounts[pieces], len(firsts))
        )

    @cached_property
    def fragments(self) -> Ints:
        return np.bincount(self.holdings.orders, minlength=len(self.orders))

    @cached_property
    def reach(self) -> Reach:
        return reach(self.holdings.orders, self.holdings.lots, self.still_out, self.genealogy)

    @cached_property
    def summary(self) -> Summary:
        return Summary(
            orders=len(self.orders),
            lots=len(self.lots),
            fragments_total=len(self.holdings.orders),
            fragments_max=int(self.fragments.max(initial=0)),
            shipped_units=self.units(self.shipped.sum()),
            short_units=self.units(self.short.sum()),
            short_orders=int(np.count_nonzero(self.short)),
            expired_units=self.units(self.replay.expired),
        )

    @cached_property
    def _out_by_lots_upstream(self) -> Steps:
        return sum_by(self.reach.lots, self.still_out, int(self.reach.lots.max(initial=0)) + 1)

    def exact_recall(self, probability: float) -> float | None:
        """The expected recall if each lot, received or made, may go bad with this chance."""
        check_amount(probability, "Probability", 1)
        if not self.is_counted or not self.reach.whole:
            return None
        out = self._out_by_lots_upstream.astype(float)
        return float(
            (out * spoiled_chance(np.arange(len(out)), probability)).sum()
            / 10**self.book.moves.places
        )

    @cached_property
    def ranked_lots(self) -> Ints:
        """Lot indexes, the one that would pull back the most first."""
        return np.argsort(
            -(self.reach.units if self.is_counted else self.reach.orders), kind="stable"
        )

    @cached_property
    def parties(self) -> Parties:
        return Parties(self.book)

    def in_stock(self, lot: int) -> Units:
        return (
            self.amount(self.balances.in_stock[lot]) if self.balances.stock_is_known[lot] else None
        )

    def unit_of_lot(self, lot: int) -> str:
        return self.book.moves.unit[self.lots.rows[lot]]

    @cached_property
    def order_units(self) -> list[str]:
        """The units of measure that orders come in."""
        return self.book.moves.unit.take(self.orders.rows).compact().values

    def order(self, index: int) -> TracedOrder:
        orders, holdings, row = self.orders, self.holdings, self.orders.rows[index]
        held = slice(*holdings.orders.searchsorted((index, index + 1)))
        lots = zip(holdings.lots[held].tolist(), holdings.steps[held].tolist(), strict=True)
        return TracedOrder(
            id=orders.ids[index],
            product=orders.products[index],
            customer=orders.customers[index],
            date=to_date(self.book.moves.moment[row]),
            shipped=self.units(self.shipped[index]),
            short=self.units(self.short[index]),
            lots=tuple(Holding(lot, self.lots.codes[lot], self.units(n)) for lot, n in lots),
            still_out=self.units(self.still_out[index]),
            unit=self.book.moves.unit[row],
            allocation=self.allocation_if(bool(self.inferred_orders[index])),
        )

    @cached_property
    def _sharing_a_code(self) -> Mask:
        return np.asarray(np.bincount(self.lots.codes.codes)[self.lots.codes.codes] > 1)

    def full_code(self, lot: int) -> str:
        """The code by which this lot is found, and no other."""
        code, product = self.lots.codes[lot], self.lots.products[lot]
        return f"{product}:{code}" if product and self._sharing_a_code[lot] else code

    def recall(self, bad_lots: Iterable[str]) -> "Recall":
        """The recall if the lots with these codes are bad. An unknown code is an error."""
        from core.records.recall import Recall

        try:
            lots = [lot for code in bad_lots for lot in find_lots(self.book, code)]
        except InputError as error:
            unread = (f" Note: {each}" for each in self.remarks if each.is_doubt and not each.rows)
            raise InputError(f"{error}{next(unread, '')}") from None
        return Recall(self, frozenset(lots))
