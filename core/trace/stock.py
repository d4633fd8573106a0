"""A ledger's lots and orders, once every movement has the lot that it can be given."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property

from core.ledger.further_files import LotKey
from core.ledger.join import Ledger, without_collecting
from core.ledger.movements import Amount, Kind, Movement
from core.ledger.source import Progress
from core.trace.genealogy import Genealogy
from core.trace.lots import Balance, Lot
from core.trace.orders import Order, OrderBook
from core.trace.picking import SHORT, pick
from core.trace.returns import Returns
from core.trace.silos import with_silos


class Stock:
    """The books, before any lot is bad. `without_lot` has the movements whose lot stays unknown."""

    def __init__(
        self, ledger: Ledger, asked_policy: str, max_age: int | None, progress: Progress
    ) -> None:
        self.ledger, self.asked_policy, self.max_age = ledger, asked_policy, max_age
        self.lots: dict[LotKey, Lot] = {}
        self.without_lot: list[Movement] = []
        self.came_back: dict[Movement, Amount] = {}
        self.unmatched_returns: dict[Movement, Amount] = {}
        self._balances: dict[Lot, Balance] = {}
        with without_collecting():
            picked = pick(ledger, asked_policy, max_age, progress)
            self.inferred, self.expired = picked.inferred, picked.expired
            self.movements, self.mixtures = with_silos(ledger, picked.movements)
            progress("Following the lots", 0.0)
            self.not_shipments = [each for each in self.movements if each.kind != Kind.SHIP]
            self._collect_lots()
            self._take_returns_off()
            self.order_book = OrderBook(ledger, self._order_lines(), self.came_back)
            self.order_of = self.order_book.order_of
            self.genealogy = Genealogy(self.not_shipments, self.lots)

    @property
    def policy(self) -> str | None:
        """None where the files name every lot."""
        return self.asked_policy if self.inferred else None

    @property
    def allocation(self) -> str:
        return self.allocation_if(bool(self.inferred))

    def allocation_if(self, is_inferred: bool) -> str:
        if not is_inferred:
            return "recorded"
        return "planned" if self.asked_policy == "fewest" else "inferred"

    def is_inferred(self, movement: Movement) -> bool:
        kind = Kind.SHIP if movement.kind == SHORT else movement.kind
        return (movement.file, movement.product, kind) in self.inferred

    def lot_of(self, movement: Movement) -> Lot | None:
        return self.lots.get((movement.product, movement.lot))

    @cached_property
    def orders(self) -> list[Order]:
        with without_collecting():
            return list(dict.fromkeys(map(self.order_of, self._order_lines())))

    def _order_lines(self) -> Iterator[Movement]:
        return (each for each in self.movements if each.kind in (Kind.SHIP, SHORT))

    def balance(self, lot: Lot) -> Balance:
        if lot not in self._balances:
            self._balances[lot] = Balance.of(lot)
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
                after._balances[lot] = Balance.of(replace(lot, movements=booked))
                need -= taken
        return after

    @cached_property
    def stocked_products(self) -> set[str]:
        arrivals = (each for each in self.not_shipments if each.kind in (Kind.RECEIVE, Kind.MAKE))
        return {each.product for each in arrivals if each.lot}

    @cached_property
    def lots_by_product(self) -> dict[str, list[Lot]]:
        found: dict[str, list[Lot]] = defaultdict(list)
        for lot in self.lots.values():
            found[lot.product].append(lot)
        return found

    @cached_property
    def lots_by_code(self) -> dict[str, list[Lot]]:
        found: dict[str, list[Lot]] = {}
        for lot in self.lots.values():
            found.setdefault(lot.code, []).append(lot)
        return found

    def full_code(self, lot: Lot) -> str:
        """The code by which this lot is found, and no other."""
        is_shared = len(self.lots_by_code[lot.code]) > 1
        return f"{lot.product}:{lot.code}" if is_shared else lot.code

    def supplier_of(self, lot: Lot) -> str:
        return "; ".join(self.suppliers_of(lot))

    def suppliers_of(self, lot: Lot) -> list[str]:
        rows = (*lot.of_kind(Kind.RECEIVE), *self.ledger.listed.get((lot.product, lot.code), ()))
        return list(dict.fromkeys(each.party for each in rows if each.party))

    def is_our_place(self, place: str) -> bool:
        """A place is ours by the mapping, or if more than transfers happen in or above it."""
        parts = place.split("/")
        if any("/".join(parts[:end]) in self._busy_places for end in range(1, len(parts) + 1)):
            return True
        return any(each.meanings.of_place(place) == Kind.TRANSFER for each in self.ledger.readings)

    @cached_property
    def _busy_places(self) -> set[str]:
        return {each.place for each in self.movements if each.kind != Kind.TRANSFER} | {""}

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

    def _collect_lots(self) -> None:
        """A lot that only unposted rows name can be recalled too."""
        lots = self.lots
        for each in self.movements:
            if lot := lots.get((each.product, each.lot)):
                lot.movements.append(each)
            elif each.lot:
                lots[each.product, each.lot] = Lot(len(lots), each.product, each.lot, [each])
            elif each.kind != SHORT:
                self.without_lot.append(each)
        for each in (problem.movement for problem in self.ledger.problems):
            if each.lot and (each.product, each.lot) not in lots and each.quantity is not None:
                lots[each.product, each.lot] = Lot(len(lots), each.product, each.lot)

    def _take_returns_off(self) -> None:
        returned = [each for each in self.not_shipments if each.kind == Kind.RETURN]
        returns, lots = Returns(self.ledger, returned), {each.lot for each in returned}
        for each in self.movements if returned else ():
            if each.kind == Kind.SHIP and (each.lot in lots or "" in lots):
                returns.keep(each)
            elif each.kind == Kind.RETURN and each.quantity:
                matched = sum(amount for _, amount in returns.take_back(each))
                if matched < each.quantity:
                    self.unmatched_returns[each] = each.quantity - matched
        self.came_back = returns.came_back
