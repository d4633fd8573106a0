"""Who holds which lot, and what each lot and order amounts to."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import chain

import numpy as np

from core.arrays import Ints, Mask, Steps, any_by, first_seen_pairs, stable_order, sum_by
from core.findings import Findings
from core.ledger.cells import Cells
from core.ledger.movements import Flag, Kind
from core.ledger.products import bare_key, descriptions
from core.ledger.reading import TableRead
from core.model.recall import spoiled_chance
from core.model.scenario import check_amount
from core.rules import Rule
from core.stock.balances import Balances
from core.stock.exposure import Exposure
from core.stock.exposure_in_time import exposure_in_time
from core.stock.genealogy import Genealogy
from core.stock.graph import Edges
from core.stock.journal import Journal, Lots
from core.stock.orders import Orders, merge_orders
from core.stock.parties import Parties
from core.stock.refills import latest
from core.stock.replay import Replay
from core.stock.results import Allocation, Holding, Summary, TracedOrder, Units
from core.tables.dates import to_date
from core.tables.quantities import to_decimal


@dataclass(frozen=True, eq=False)
class Holdings:
    """One entry for each order and lot, sorted by order, with what is still out.

    `last_days` say when the order last had a shipment of the lot.
    """

    orders: Ints
    lots: Ints
    steps: Steps
    last_days: Ints

    def of_order(self, order: int) -> slice:
        return slice(*self.orders.searchsorted((order, order + 1)))


@dataclass(frozen=True, eq=False)
class Stock:
    """Orders stand in time order. Amounts are held in steps of 10^-decimals."""

    journal: Journal
    replay: Replay
    asked_policy: str
    max_age: int | None
    tables: tuple[TableRead, ...]
    findings: Findings
    unread_sheets: tuple[Cells, ...]

    @property
    def lots(self) -> Lots:
        return self.journal.lots

    @cached_property
    def orders(self) -> Orders:
        """The first `summary.orders` shipped. Any others were set aside, and may be possible."""
        moves = self.journal.moves
        return merge_orders(moves, np.flatnonzero(moves.are(Kind.SHIP, Kind.UNSENT)))

    @cached_property
    def _first_shipments(self) -> Ints:
        return self.orders.rows[~self.journal.idle[self.orders.rows]]

    @cached_property
    def twins(self) -> Ints:
        """For each product, a number that it shares with those written almost the same."""
        keys = [bare_key(name) or name for name in self.journal.moves.product.values]
        return np.unique(keys, return_inverse=True)[1]

    @cached_property
    def lot_codes(self) -> frozenset[str]:
        return frozenset(self.lots.codes.compact().values)

    def rows_moving(self, lots: Ints) -> Mask:
        return any_by(self.replay.rows[np.isin(self.replay.lots, lots)], len(self.journal.moves))

    @cached_property
    def pieces_of(self) -> Edges:
        """For each lot, its pieces of the replay."""
        pieces = np.flatnonzero(self.replay.lots >= 0)
        return Edges(self.replay.lots[pieces], pieces, len(self.lots))

    @cached_property
    def genealogy(self) -> Genealogy:
        return Genealogy.of(self.journal, self.replay)

    @cached_property
    def balances(self) -> Balances:
        return Balances(self.journal, self.replay)

    @cached_property
    def strays(self) -> Mask:
        """By lot: it has no origin. To come out of a production that used it is none."""
        only_put_back = self.genealogy.made_only_from_itself() & ~self.balances.was_received
        return np.asarray(~self.balances.has_origin | only_put_back)

    @cached_property
    def policy(self) -> str | None:
        """None where the files name every lot."""
        return self.asked_policy if self.journal.to_infer.any() else None

    @property
    def allocation(self) -> Allocation:
        return self.allocation_if(self.policy is not None or bool(self.genealogy.inferred))

    def allocation_if(self, inferred: bool) -> Allocation:
        if not inferred:
            return "recorded"
        return "planned" if self.asked_policy == "fewest" else "inferred"

    @cached_property
    def notes(self) -> tuple[str, ...]:
        guessed = self.returns_from_anyone & (self.journal.lot >= 0)
        returns = self.journal.moves.findings_on(guessed, self.journal.files, Rule.NAMELESS_RETURN)
        return tuple(str(finding) for finding in (*self.findings, *returns) if finding.is_note)

    @cached_property
    def is_counted(self) -> bool:
        """Whether the orders have quantities."""
        uncounted = self.journal.moves.flagged(Flag.UNCOUNTED)[self._first_shipments]
        return not (len(uncounted) and uncounted.all())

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
        return self.orders.of_rows_or_none(self.replay.against)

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
            sum_by(self.orders.of_row[lines], -self.journal.moves.amount[lines], len(self.orders))
            - self.shipped
        )

    @cached_property
    def short_rows(self) -> Mask:
        """The inferred rows that found too little stock."""
        moves, replay = self.journal.moves, self.replay
        short = self.journal.to_infer & np.asarray(
            sum_by(replay.rows, replay.amounts, len(moves)) > moves.amount, bool
        )
        was_filled = np.isin(self.orders.of_row, np.flatnonzero(self.short <= 0))
        return np.asarray(short & ~was_filled)

    @cached_property
    def returns_from_anyone(self) -> Mask:
        """By row. With no customer and no order of ours on it, it may be from any shipment."""
        moves, replay = self.journal.moves, self.replay
        elsewhere = moves.order.codes[replay.rows] != moves.order.codes[replay.against]
        guessed = any_by(replay.rows[elsewhere & (replay.against >= 0)], len(moves))
        return np.asarray(guessed & (moves.party.codes == 0))

    @cached_property
    def inferred_orders(self) -> Mask:
        lines = self.journal.to_infer & self.journal.moves.are(Kind.SHIP)
        return any_by(self.orders.of_row[lines], len(self.orders))

    @cached_property
    def holdings(self) -> Holdings:
        pieces = np.flatnonzero((self.order_of_piece >= 0) & (self.replay.lots >= 0))
        pieces = pieces[stable_order(self.order_of_piece[pieces])]
        orders, lots = self.order_of_piece[pieces], self.replay.lots[pieces]
        firsts, pair = first_seen_pairs(orders, lots)
        last_days = np.zeros(len(firsts), np.int64)
        np.maximum.at(last_days, pair, latest(self.journal.days[self.replay.against[pieces]]))
        out = sum_by(pair, -self.replay.amounts[pieces], len(firsts))
        return Holdings(orders[firsts], lots[firsts], out, last_days)

    @cached_property
    def _holdings_of(self) -> Edges:
        return Edges(self.holdings.lots, np.arange(len(self.holdings.lots)), len(self.lots))

    def orders_holding(self, lot: int, since: int) -> list[int]:
        held = np.array(self._holdings_of(lot), np.int64)
        return list(self.holdings.orders[held[self.holdings.last_days[held] >= since]].tolist())

    def held_by(self, order: int) -> dict[int, int]:
        """Its lots, each with the last day on which it was shipped."""
        held = self.holdings.of_order(order)
        lots, days = self.holdings.lots[held].tolist(), self.holdings.last_days[held].tolist()
        return dict(zip(lots, days, strict=True))

    def orders_reached_by(self, lot: int) -> Ints:
        """Those that hold it, or anything made from it."""
        spread = self.genealogy.downstream({lot: 0})
        orders = (self.orders_holding(each, reached.day) for each, reached in spread.items())
        return np.unique(np.fromiter(chain.from_iterable(orders), np.int64))

    @cached_property
    def fragments(self) -> Ints:
        return np.bincount(self.holdings.orders, minlength=len(self.orders))

    @cached_property
    def exposure(self) -> Exposure:
        held = self.holdings
        return exposure_in_time(
            held.orders, held.lots, held.last_days, self.still_out, self.genealogy
        )

    @cached_property
    def summary(self) -> Summary:
        return Summary(
            orders=len(self._first_shipments),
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
        return self.journal.moves.unit.take(self._first_shipments).compact().values

    def order(self, index: int) -> TracedOrder:
        orders, holdings, row = self.orders, self.holdings, self.orders.rows[index]
        held = holdings.of_order(index)
        columns = (holdings.lots, holdings.steps, holdings.last_days)
        lots = zip(*(column[held].tolist() for column in columns), strict=True)
        return TracedOrder(
            id=orders.ids[index],
            product=orders.products[index],
            customer=orders.customers[index],
            date=to_date(self.journal.moves.moment[row]),
            shipped=self.units(self.shipped[index]),
            short=self.units(self.short[index]),
            lots=tuple(
                Holding(lot, self.lots.codes[lot], self.units(n), day) for lot, n, day in lots
            ),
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
