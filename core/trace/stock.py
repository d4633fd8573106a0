"""A ledger's lots and orders, once every movement has the lot that it can be given."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import chain
from operator import attrgetter

from core.garbage import without_collecting
from core.grouping import distinct, grouped
from core.ledger.join import Ledger
from core.ledger.movements import Amount, Kind, LotKey, Movement, in_time_order
from core.ledger.source import Progress
from core.trace.genealogy import Genealogy
from core.trace.lots import Balance, Lot
from core.trace.orders import ORDER_LINES, Order, OrderBook
from core.trace.picking import Picking
from core.trace.returns import Returns
from core.trace.silos import Mixture, follow_silos, silos_in


class Stock:
    """The books, before any lot is bad.

    `movements` are by product, in time order. `without_lot` has those whose lot stays unknown.
    `inferred` and `shelves` are as in `Picking`. `policy` is None where the files name every lot.
    """

    @without_collecting()
    def __init__(
        self, ledger: Ledger, asked_policy: str, max_age: int | None, progress: Progress
    ) -> None:
        self.ledger, self.asked_policy, self.max_age = ledger, asked_policy, max_age
        picking = Picking(ledger, asked_policy, max_age, progress)
        self.inferred, self.shelves = picking.inferred, picking.shelves
        self.policy = asked_policy if self.inferred else None
        self.allocation = self.allocation_if(bool(self.inferred))
        self.movements = {
            product: picking.with_lots(product, in_time_order(rows))
            for product, rows in grouped(ledger.movements, attrgetter("product")).items()
        }
        progress("Following the lots", 0.0)
        self.mixtures = self._mix_silos()
        self.lots_by_product: dict[str, list[Lot]] = defaultdict(list)
        self.without_lot: list[Movement] = []
        self.not_shipments: list[Movement] = []
        self.came_back: dict[Movement, Amount] = {}
        self.unmatched_returns: dict[Movement, Amount] = {}
        for product, rows in self.movements.items():
            self._book(product, rows)
        self.not_shipments.sort(key=attrgetter("time"))
        self.lots = self._all_lots()
        self.order_book = OrderBook(ledger, self.movements, self.came_back)
        self.order_of = self.order_book.order_of
        self.genealogy = Genealogy(self.not_shipments, self.lots)
        self._balances: dict[Lot, Balance] = {}

    def allocation_if(self, is_inferred: bool) -> str:
        if not is_inferred:
            return "recorded"
        return "planned" if self.asked_policy == "fewest" else "inferred"

    def is_inferred(self, movement: Movement) -> bool:
        kind = Kind.SHIP if movement.kind == Kind.SHORT else movement.kind
        return (movement.file, kind) in self.inferred.get(movement.product, ())

    def lot_of(self, movement: Movement) -> Lot | None:
        return self.lots.get((movement.product, movement.lot))

    @cached_property
    @without_collecting()
    def orders(self) -> list[Order]:
        return self.orders_of(self.order_lines())

    def orders_of(self, lines: Iterable[Movement]) -> list[Order]:
        return sorted(distinct(map(self.order_of, lines)), key=attrgetter("turn"))

    def order_lines(self) -> Iterator[Movement]:
        return (m for rows in self.movements.values() for m in rows if m.kind in ORDER_LINES)

    def balance(self, lot: Lot) -> Balance:
        if lot not in self._balances:
            self._balances[lot] = Balance(lot)
        return self._balances[lot]

    def after_draws(self, draws: Iterable[Movement], lots: Collection[Lot]) -> "Stock":
        """With balances as if these rows were booked on the `lots`: on their own lot if that is
        among them, and otherwise on the oldest of their product that have stock left.
        """
        after = copy(self)
        after._balances = dict(self._balances)
        for draw in draws:
            own = [lot for lot in self.lots_by_product.get(draw.product, ()) if lot in lots]
            own, need = [lot for lot in own if lot.code == draw.lot] or own, -draw.change
            for lot in own:
                before = after.balance(lot)
                taken = need if lot is own[-1] else min(need, max(before.in_stock or 0, 0))
                booked = [*before.lot.movements, draw.part(lot.code, -taken)]
                after._balances[lot] = Balance(replace(lot, movements=booked))
                need -= taken
        return after

    @cached_property
    def stocked_products(self) -> set[str]:
        arrivals = (each for each in self.not_shipments if each.kind in (Kind.RECEIVE, Kind.MAKE))
        return {each.product for each in arrivals if each.lot}

    @cached_property
    def lots_by_code(self) -> dict[str, list[Lot]]:
        return dict(grouped(self.lots.values(), attrgetter("code")))

    def full_code(self, lot: Lot) -> str:
        """The code by which this lot is found, and no other."""
        is_shared = len(self.lots_by_code[lot.code]) > 1
        return f"{lot.product}:{lot.code}" if is_shared else lot.code

    def supplier_of(self, lot: Lot) -> str:
        return "; ".join(self.suppliers_of(lot))

    def suppliers_of(self, lot: Lot) -> list[str]:
        rows = (*lot.of_kind(Kind.RECEIVE), *self.ledger.listed.get((lot.product, lot.code), ()))
        return distinct(each.party for each in rows)

    def is_our_place(self, place: str) -> bool:
        """A place is ours by the mapping, or if more than transfers happen in or above it."""
        parts = place.split("/")
        if any("/".join(parts[:end]) in self._busy_places for end in range(1, len(parts) + 1)):
            return True
        return any(each.meanings.of_place(place) == Kind.TRANSFER for each in self.ledger.readings)

    @cached_property
    def _busy_places(self) -> set[str]:
        return {each.place for each in self.ledger.movements if each.kind != Kind.TRANSFER} | {""}

    @cached_property
    def contacts(self) -> dict[str, tuple[str, str]]:
        """By customer, the latest phone number and e-mail address in any file."""
        found: dict[str, tuple[str, str]] = {}
        for reading in self.ledger.readings:
            if "phone" in reading.columns or "email" in reading.columns:
                for each in (*reading.unposted, *reading.movements):
                    phone, email = found.get(each.party, ("", ""))
                    found[each.party] = (
                        reading.cell(each, "phone") or phone,
                        reading.cell(each, "email") or email,
                    )
        found.pop("", None)
        return found

    def _mix_silos(self) -> list[Mixture]:
        if not (silos := silos_in(self.ledger)):
            return []
        added, mixtures = follow_silos(silos, chain.from_iterable(self.movements.values()))
        for product, rows in grouped(added, attrgetter("product")).items():
            self.movements[product] = in_time_order([*self.movements[product], *rows])
        return mixtures

    def _book(self, product: str, movements: list[Movement]) -> None:
        by_code = grouped(movements, attrgetter("lot"))
        self.without_lot += [each for each in by_code.pop("", ()) if each.kind != Kind.SHORT]
        self.lots_by_product[product] += [Lot(product, *each) for each in by_code.items()]
        others = [each for each in movements if each.kind != Kind.SHIP]
        self.not_shipments += others
        if returned := [each for each in others if each.kind == Kind.RETURN]:
            self._take_off(Returns(self.ledger, returned), movements)

    def _take_off(self, returns: Returns, movements: list[Movement]) -> None:
        for each in movements:
            if each.kind == Kind.SHIP:
                returns.keep(each)
            elif each.kind == Kind.RETURN and each.quantity:
                matched = sum(amount for _, amount in returns.take_back(each))
                if matched < each.quantity:
                    self.unmatched_returns[each] = each.quantity - matched
        self.came_back |= returns.came_back

    def _all_lots(self) -> dict[LotKey, Lot]:
        """In the order in which they appear. One that only unposted rows name comes last."""
        booked = chain.from_iterable(self.lots_by_product.values())
        in_turn = sorted(booked, key=lambda lot: self.ledger.turn(lot.movements[0]))
        lots = {(lot.product, lot.code): lot for lot in in_turn}
        for each in (problem.movement for problem in self.ledger.problems):
            if each.lot and (each.product, each.lot) not in lots and each.quantity is not None:
                lots[each.product, each.lot] = lot = Lot(each.product, each.lot, [])
                self.lots_by_product[each.product].append(lot)
        for number, lot in enumerate(lots.values()):
            lot.number = number
        return lots
