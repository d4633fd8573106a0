"""Who holds which lot, and what each lot and order amounts to."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Literal

import numpy as np

from core.arrays import Ints, Mask, Steps, any_by, first_seen, stable_order, sum_by
from core.findings import Findings
from core.ledger.movements import Flag, Kind
from core.ledger.products import descriptions
from core.ledger.reading import TableRead
from core.model.recall import spoiled_chance
from core.model.scenario import check_amount
from core.stock.balances import Balances
from core.stock.exposure import Exposure, exposure
from core.stock.genealogy import Genealogy
from core.stock.journal import Journal, Lots
from core.stock.orders import Orders, merge_orders
from core.stock.parties import Parties
from core.stock.replay import Replay
from core.tables.dates import to_date
from core.tables.quantities import to_decimal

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
class Stock:
    """Orders stand in time order. Amounts are held in steps of 10^-decimals."""

    journal: Journal
    replay: Replay
    asked_policy: str
    max_age: int | None
    tables: tuple[TableRead, ...]
    findings: Findings

    @property
    def lots(self) -> Lots:
        return self.journal.lots

    @cached_property
    def orders(self) -> Orders:
        return merge_orders(self.journal.moves, np.flatnonzero(self.journal.moves.are(Kind.SHIP)))

    @cached_property
    def genealogy(self) -> Genealogy:
        return Genealogy.of(self.journal, self.replay)

    @cached_property
    def balances(self) -> Balances:
        return Balances(self.journal, self.replay)

    @cached_property
    def policy(self) -> str | None:
        """None where the files name every lot."""
        return self.asked_policy if self.journal.to_infer.any() else None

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
        return tuple(str(finding) for finding in self.findings if not finding.is_doubt)

    @cached_property
    def is_counted(self) -> bool:
        """Whether the orders have quantities."""
        return (
            not len(self.orders)
            or not self.journal.moves.flagged(Flag.UNCOUNTED)[self.orders.rows].all()
        )

    def amount(self, steps: int) -> Decimal:
        return to_decimal(steps, self.journal.moves.decimals)

    def units(self, steps: int) -> Units:
        """An amount of orders."""
        return self.amount(steps) if self.is_counted else None

    @cached_property
    def descriptions(self) -> dict[str, str]:
        return descriptions(self.journal.moves.product, self.journal.moves.description)

    @cached_property
    def order_of_piece(self) -> Ints:
        """For each piece of the replay, the order that it went to or came back from, or -1."""
        return np.asarray(self.orders.of_row[self.replay.against])

    def _per_order(self, pieces: Mask) -> Steps:
        return sum_by(self.order_of_piece[pieces], -self.replay.amounts[pieces], len(self.orders))

    @cached_property
    def shipped(self) -> Steps:
        return self._per_order(self.journal.moves.are(Kind.SHIP)[self.replay.rows])

    @cached_property
    def still_out(self) -> Steps:
        return self._per_order(self.order_of_piece >= 0)

    @cached_property
    def short(self) -> Steps:
        lines = self.journal.moves.are(Kind.SHIP)
        return (
            sum_by(
                self.orders.of_row[:-1][lines], -self.journal.moves.amount[lines], len(self.orders)
            )
            - self.shipped
        )

    @cached_property
    def short_rows(self) -> Mask:
        """The inferred rows that found too little stock."""
        moves, replay = self.journal.moves, self.replay
        short = self.journal.to_infer & np.asarray(
            sum_by(replay.rows, replay.amounts, len(moves)) > moves.amount, bool
        )
        in_short_order = np.append(np.asarray(self.short > 0, bool), True)[self.orders.of_row[:-1]]
        return np.asarray(short & in_short_order)

    @cached_property
    def inferred_orders(self) -> Mask:
        lines = self.journal.to_infer & self.journal.moves.are(Kind.SHIP)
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

    def orders_reached_by(self, lot: int) -> Ints:
        """Those that hold it, or anything made from it."""
        reached = list(self.genealogy.downstream([lot]))
        return np.unique(self.holdings.orders[np.isin(self.holdings.lots, reached)])

    @cached_property
    def fragments(self) -> Ints:
        return np.bincount(self.holdings.orders, minlength=len(self.orders))

    @cached_property
    def exposure(self) -> Exposure:
        return exposure(self.holdings.orders, self.holdings.lots, self.still_out, self.genealogy)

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
        return sum_by(
            self.exposure.lots, self.still_out, int(self.exposure.lots.max(initial=0)) + 1
        )

    def exact_recall(self, probability: float) -> float | None:
        """The expected recall if each lot, received or made, may go bad with this chance."""
        check_amount(probability, "Probability", 1)
        if not self.is_counted or not self.exposure.whole:
            return None
        out = self._out_by_lots_upstream.astype(float)
        return float(
            (out * spoiled_chance(np.arange(len(out)), probability)).sum()
            / 10**self.journal.moves.decimals
        )

    @cached_property
    def ranked_lots(self) -> Ints:
        """Lot indexes, the one that would pull back the most first."""
        return np.argsort(
            -(self.exposure.units if self.is_counted else self.exposure.orders), kind="stable"
        )

    @cached_property
    def parties(self) -> Parties:
        return Parties(self.journal)

    def in_stock(self, lot: int) -> Units:
        return (
            self.amount(self.balances.in_stock[lot]) if self.balances.stock_is_known[lot] else None
        )

    def unit_of_lot(self, lot: int) -> str:
        return self.journal.moves.unit[self.lots.rows[lot]]

    @cached_property
    def order_units(self) -> list[str]:
        """The units of measure that orders come in."""
        return self.journal.moves.unit.take(self.orders.rows).compact().values

    def order(self, index: int) -> TracedOrder:
        orders, holdings, row = self.orders, self.holdings, self.orders.rows[index]
        held = slice(*holdings.orders.searchsorted((index, index + 1)))
        lots = zip(holdings.lots[held].tolist(), holdings.steps[held].tolist(), strict=True)
        return TracedOrder(
            id=orders.ids[index],
            product=orders.products[index],
            customer=orders.customers[index],
            date=to_date(self.journal.moves.moment[row]),
            shipped=self.units(self.shipped[index]),
            short=self.units(self.short[index]),
            lots=tuple(Holding(lot, self.lots.codes[lot], self.units(n)) for lot, n in lots),
            still_out=self.units(self.still_out[index]),
            unit=self.journal.moves.unit[row],
            allocation=self.allocation_if(bool(self.inferred_orders[index])),
        )

    @cached_property
    def _sharing_a_code(self) -> Mask:
        return np.asarray(np.bincount(self.lots.codes.codes)[self.lots.codes.codes] > 1)

    def full_code(self, lot: int) -> str:
        """The code by which this lot is found, and no other."""
        code, product = self.lots.codes[lot], self.lots.products[lot]
        return f"{product}:{code}" if product and self._sharing_a_code[lot] else code
