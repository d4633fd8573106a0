"""Who holds which lot: forward from bad lots, and backward from an order."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import chain
from typing import Literal

import numpy as np

from core.arrays import Ints, unroll
from core.errors import InputError, listed, near_matches, quoted
from core.model.recall import spoiled_chance
from core.model.scenario import check_amount
from core.records.orders import Orders, sum_by
from core.records.replay import Pieces
from core.tables.cells import Column, Mask, cell_text
from core.tables.dates import to_date
from core.tables.quantities import Steps, to_decimal

Units = Decimal | None
"""None where the orders file has lot codes and no quantities."""


@dataclass(frozen=True, eq=False)
class Lots:
    codes: Column[str]
    products: Column[str]

    def __len__(self) -> int:
        return len(self.codes.codes)

    @cached_property
    def ranks(self) -> Ints:
        """Each lot's place among those of its product."""
        ranks = np.empty(len(self), np.int64)
        ranks[self.products.codes.argsort(kind="stable")] = unroll(
            np.bincount(self.products.codes)
        )[1]
        return ranks


@dataclass(frozen=True)
class Holding:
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


@dataclass(frozen=True)
class TracedLot:
    """`recalled_units` is what this lot alone would pull back."""

    code: str
    product: str
    shipped: Units
    orders: int
    recalled_units: Units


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
class Trace:
    """Orders stand in time order. Amounts are held in steps of 10^-places."""

    policy: str | None
    orders: Orders
    lots: Lots
    pieces: Pieces
    ordered: Steps
    shipped: Steps
    places: int | None
    expired: int
    set_aside: tuple[int, int]
    notes: tuple[str, ...]

    @property
    def allocation(self) -> Literal["inferred", "recorded"]:
        return "recorded" if self.policy is None else "inferred"

    def units(self, steps: int) -> Units:
        return None if self.places is None else to_decimal(steps, self.places)

    @cached_property
    def fragments(self) -> Ints:
        return np.bincount(self.pieces.orders, minlength=len(self.orders))

    @cached_property
    def summary(self) -> Summary:
        short = self.ordered - self.shipped
        return Summary(
            orders=len(self.orders),
            lots=len(self.lots),
            fragments_total=len(self.pieces.orders),
            fragments_max=int(self.fragments.max()),
            shipped_units=self.units(self.shipped.sum()),
            short_units=self.units(short.sum()),
            short_orders=int(np.count_nonzero(short)),
            expired_units=self.units(self.expired),
        )

    @cached_property
    def _shipped_by_fragments(self) -> Steps:
        return sum_by(self.fragments, self.shipped, self.summary.fragments_max + 1)

    def exact_recall(self, probability: float) -> float | None:
        """The expected recall if each lot is bad with this chance: shipped * (1 - q^lots)."""
        check_amount(probability, "Probability", 1)
        if self.places is None:
            return None
        shipped = self._shipped_by_fragments.astype(float)
        chances = spoiled_chance(np.arange(len(shipped)), probability)
        return float((shipped * chances).sum() / 10**self.places)

    @cached_property
    def _lot_totals(self) -> tuple[Steps, Ints, Steps]:
        lots, count = self.pieces.lots, len(self.lots)
        pulled = self.shipped[self.pieces.orders]
        reached = np.bincount(lots, minlength=count)
        return sum_by(lots, self.pieces.steps, count), reached, sum_by(lots, pulled, count)

    @cached_property
    def ranked_lots(self) -> Ints:
        """Lot indexes, the one that would pull back the most first."""
        _, reached, pulled = self._lot_totals
        return np.argsort(-(reached if self.places is None else pulled), kind="stable")

    def lot(self, index: int) -> TracedLot:
        shipped, reached, pulled = (totals[index] for totals in self._lot_totals)
        code, product = self.lots.codes[index], self.lots.products[index]
        return TracedLot(code, product, self.units(shipped), int(reached), self.units(pulled))

    def order(self, index: int) -> TracedOrder:
        orders, pieces = self.orders, self.pieces
        held = slice(*pieces.orders.searchsorted((index, index + 1)))
        lots = zip(pieces.lots[held].tolist(), pieces.steps[held].tolist(), strict=True)
        return TracedOrder(
            id=orders.ids[index],
            product=orders.products[index],
            customer=orders.customers[index],
            date=None if orders.moments is None else to_date(orders.moments[index]),
            shipped=self.units(self.shipped[index]),
            short=self.units(self.ordered[index] - self.shipped[index]),
            lots=tuple(Holding(lot, self.lots.codes[lot], self.units(n)) for lot, n in lots),
        )

    def find_lot(self, code: str) -> int:
        """A lot by its code, or by PRODUCT:CODE where products share codes."""
        code, codes, products = cell_text(code), self.lots.codes, self.lots.products
        matches = codes.equals(code)
        for colon in (i for i, mark in enumerate(code) if mark == ":" and not matches.any()):
            matches = products.equals(code[:colon]) & codes.equals(code[colon + 1 :])
        found = _found(matches, "lot", code, codes)
        if len(found) > 1:
            names = listed(f"{products[lot]}:{code}" for lot in found[:5])
            raise InputError(
                f"{len(found)} products have a lot {quoted(code)}: write one of {names}."
            )
        return found[0]

    def find_orders(self, order_id: str) -> list[int]:
        """An order's entries, one for each of its products."""
        ids = self.orders.ids
        return _found(ids.equals(cell_text(order_id)), "order", order_id, ids)

    def has_code_like(self, start: str) -> bool:
        """Whether the code of some lot or order starts like this, in any letter case."""
        start = start.casefold()
        codes = chain(self.lots.codes.values, self.orders.ids.values)
        return any(code.casefold().startswith(start) for code in codes)

    def full_code(self, lot: int) -> str:
        """The code by which `find_lot` finds this lot and no other."""
        code = self.lots.codes[lot]
        return (
            f"{self.lots.products[lot]}:{code}" if self.lots.codes.equals(code).sum() > 1 else code
        )

    def search(self, text: str, among: Literal["lots", "orders"]) -> Ints:
        """The lots or orders with this text in a code, product or customer; exact codes first."""
        wanted, orders, lots = cell_text(text).casefold(), self.orders, self.lots
        codes, *others = (
            (lots.codes, lots.products)
            if among == "lots"
            else (orders.ids, orders.products, orders.customers)
        )
        holds = [
            column.where(lambda value: wanted in value.casefold()) for column in (codes, *others)
        ]
        found = np.array(_found(np.logical_or.reduce(holds), among[:-1], text, codes))
        return np.asarray(found[np.argsort(~codes.equals(cell_text(text))[found], kind="stable")])

    def recall(self, bad_lots: Iterable[str]) -> "Recall":
        """The recall if the lots with these codes are bad. An unknown code is an error."""
        return Recall(self, frozenset(map(self.find_lot, bad_lots)))


def _found(matches: Mask, what: str, code: str, known: Column[str]) -> list[int]:
    if matches.any():
        return list(np.flatnonzero(matches).tolist())
    codes = known.compact().values
    near = near_matches(code, codes)
    mend = f"did you mean {listed(near)}?" if near else f"codes look like {listed(codes[:3])}."
    raise InputError(f"There is no {what} {quoted(code)}: {mend}")


@dataclass(frozen=True, eq=False)
class Recall:
    """The orders that hold any of the bad lots, in time order."""

    trace: Trace
    lot_indexes: frozenset[int]

    @cached_property
    def _bad_pieces(self) -> Mask:
        return np.isin(self.trace.pieces.lots, list(self.lot_indexes))

    @cached_property
    def order_indexes(self) -> Ints:
        return np.unique(self.trace.pieces.orders[self._bad_pieces])

    @cached_property
    def recalled_units(self) -> Units:
        return self.trace.units(self.trace.shipped[self.order_indexes].sum())

    @cached_property
    def bad_units(self) -> Units:
        return self.trace.units(self.trace.pieces.steps[self._bad_pieces].sum())

    @cached_property
    def customers(self) -> list[str]:
        named = self.trace.orders.customers.take(self.order_indexes).compact().values
        return sorted(set(named) - {""})

    @cached_property
    def lookalikes(self) -> list[str]:
        """Codes left out of the recall that may mean a bad lot too, such as `l2` or `L1, L2`."""
        codes = self.trace.lots.codes
        bad = {codes[lot] for lot in self.lot_indexes}
        within = re.compile(rf"(?<![\w-])({'|'.join(map(re.escape, bad))})(?![\w-])", re.I)
        return [code for code in filter(within.search, codes.values) if code and code not in bad]

    def orders(self) -> Iterator[TracedOrder]:
        return map(self.trace.order, self.order_indexes.tolist())

    def bad_in(self, order: TracedOrder) -> tuple[list[str], Units]:
        """The bad lots in one order, and their units."""
        bad = [held for held in order.lots if held.lot_index in self.lot_indexes]
        units = sum((held.units for held in bad if held.units), Decimal(0))
        return [held.lot for held in bad], None if order.shipped is None else units
