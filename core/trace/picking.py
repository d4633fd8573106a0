"""Lots for the rows that name none, by FIFO, by FEFO, or by a plan to mix the least."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from operator import attrgetter

from core.errors import InputError
from core.grouping import grouped
from core.ledger.join import Ledger
from core.ledger.movements import AFTER_ALL, Amount, Kind, Movement, net_change
from core.ledger.source import QUANTITIES, Progress
from core.trace.orders import order_key
from core.trace.returns import Returns
from core.trace.shelves import FewestShelf, Shelf

POLICIES = ("fifo", "fefo", "fewest")
_MAKING_STOCK, _DRAWING = (Kind.RECEIVE, Kind.MAKE), (Kind.SHIP, Kind.USE)
_ROWS_PER_REPORT = 1 << 14


def number_lots(ledger: Ledger) -> set[Movement]:
    """Stock that comes in with no code is named after its row, unless such goods have no lots."""
    kinds = (*_MAKING_STOCK, Kind.COUNT)
    gains = (each for each in ledger.movements if not each.lot and each.kind in kinds)
    if not (arrivals := [each for each in gains if each.is_inward]):
        return set()
    coded = {each.product for each in ledger.movements if each.lot}
    # Lots that are named only as they leave came in on these rows, and must not count twice.
    named_late = coded - {each.product for each in ledger.movements if each.lot and each.is_inward}

    def is_a_lot(arrival: Movement) -> bool:
        has_lots = arrival.product in coded or not ledger.readings[arrival.file].has_lots
        return arrival.kind == Kind.MAKE or (has_lots and arrival.product not in named_late)

    numbered = set(filter(is_a_lot, arrivals))
    is_one_file = len({each.file for each in numbered}) == 1
    for each in numbered:
        reading = ledger.readings[each.file]
        each.lot = f"{'#' * bool(coded)}{reading.rank(each)}"
        each.lot += "" if is_one_file else f" of {reading.label}"
    return numbered


class Picking:
    """`inferred` has, by product, the file and the kind of the rows whose lots are inferred."""

    def __init__(
        self, ledger: Ledger, policy: str, max_age: int | None, progress: Progress
    ) -> None:
        self._ledger, self._policy, self._max_age = ledger, policy, max_age
        self._progress, self._rows_done = progress, 0
        self.inferred = _to_infer(ledger.movements)
        if self.inferred:
            _refuse_missing_quantities(ledger)
        self.shelves: dict[str, Collection[Shelf]] = {}
        """By product, as the last row leaves them."""
        placed = (each for each in ledger.movements if each.place and each.product in self.inferred)
        self._has_stores = bool(self.inferred) and _draws_from_stores(placed)

    def with_lots(self, product: str, movements: list[Movement]) -> list[Movement]:
        """A plan to mix the least departs from FEFO only where that gains, or by `max_age`."""
        if product not in self.inferred:
            return movements
        picker = self._replay(product, movements, self._policy)
        if self._policy == "fewest" and self._max_age is None and picker.has_expiries:
            picker = max(self._replay(product, movements, "fefo"), picker, key=_score)
        self._rows_done += len(movements)
        self.shelves[product] = picker.shelves.values()
        return picker.done

    def _replay(self, product: str, movements: list[Movement], policy: str) -> "_Picker":
        inferred, rows = self.inferred[product], _departures_first(movements)
        by_place = self._has_stores and all(m.place or m.kind == Kind.RETURN for m in movements)
        picker = _Picker(self._ledger, movements, policy, self._max_age, by_place)
        if policy == "fewest":
            rows = list(_largest_first(rows, inferred))
        for start in range(0, len(rows), _ROWS_PER_REPORT):
            share = (self._rows_done + start) / len(self._ledger.movements)
            self._progress("Filling orders", share)
            picker.run(rows[start : start + _ROWS_PER_REPORT], inferred)
        if policy == "fewest":
            picker.done.sort(key=self._ledger.turn)
        return picker


def _to_infer(movements: Sequence[Movement]) -> dict[str, set[tuple[int, str]]]:
    """Lots are inferred only where a file names none for a product's shipments, or its uses."""
    blank = {(each.product, each.file, each.kind) for each in movements if not each.lot}
    with_lots = [each for each in movements if each.lot] if blank else []
    named = {(each.product, each.file, each.kind) for each in with_lots}
    files = {file for _, file, _ in named}
    stocked = {each.product for each in with_lots if each.is_inward and each.kind != Kind.RETURN}
    inferred: dict[str, set[tuple[int, str]]] = {}
    for product, file, kind in blank - named:
        # In a list with no lots at all, an order for a product that has no batches goes short.
        goes_short = kind == Kind.SHIP and stocked and file not in files
        if (kind in _DRAWING and product in stocked) or goes_short:
            inferred.setdefault(product, set()).add((file, kind))
    for product, file, kind in blank:
        if kind not in _DRAWING and any(file == own for own, _ in inferred.get(product, ())):
            inferred[product].add((file, kind))
    return inferred


def _refuse_missing_quantities(ledger: Ledger) -> None:
    """Where no shipment names its lot, only the amounts tell which lot it had."""
    lacking = [each for each in ledger.readings if each.columns.roles.keys().isdisjoint(QUANTITIES)]
    shipments = [each for each in ledger.movements if each.kind == Kind.SHIP] if lacking else []
    if not shipments or any(each.lot for each in shipments):
        return
    arrivals = [each for each in ledger.movements if each.kind in _MAKING_STOCK]
    for reading in lacking:
        if any({each.file for each in rows} == {reading.number} for rows in (arrivals, shipments)):
            raise InputError(
                f"{reading.label} has no quantities, and no order names its batch: add a column "
                "of quantities, so that each order's batches can be worked out."
            )


def _draws_from_stores(movements: Iterator[Movement]) -> bool:
    """A place with no stock at all is the customer's."""
    spots = set(map(attrgetter("place", "kind"), movements))
    filled = {place for place, kind in spots if kind in (*_MAKING_STOCK, Kind.TRANSFER)}
    return any(place in filled for place, kind in spots if kind in _DRAWING)


def _score(picker: "_Picker") -> tuple[Amount, Amount]:
    """The higher the better: what was given out, and then how little it mixes."""
    draws = [each for each in picker.done if each.lot and each.kind in _DRAWING]
    shipped = (each for each in draws if each.kind == Kind.SHIP)
    orders = grouped(shipped, order_key).values()
    mixing = sum(net_change(lines) * len({each.lot for each in lines}) for lines in orders)
    return -net_change(draws), mixing


def _largest_first(
    movements: Sequence[Movement], inferred: Collection[tuple[int, str]]
) -> Iterator[Movement]:
    """Orders of one time come largest first, and a customer's lines in one are picked as one."""
    for _, tied in groupby(movements, attrgetter("time")):
        orders: dict[object, Movement] = {}
        for each in tied:
            if each.kind == Kind.SHIP and each.quantity and (each.file, each.kind) in inferred:
                first = orders.get(key := (order_key(each), each.party, each.place))
                orders[key] = first.part("", each.quantity + first.change) if first else each
            else:
                yield each
        yield from sorted(orders.values(), key=attrgetter("quantity"))


def _departures_first(movements: Sequence[Movement]) -> list[Movement]:
    """A document may list a transfer's arrival above its departure."""
    transfers = (number for number, each in enumerate(movements) if each.kind == Kind.TRANSFER)
    slots = grouped(transfers, lambda n: (movements[n].time, movements[n].job_or_row))
    in_turn = list(movements)
    for numbers in (each for each in slots.values() if movements[each[0]].is_inward):
        legs = sorted((movements[number] for number in numbers), key=attrgetter("is_inward"))
        for number, leg in zip(numbers, legs, strict=True):
            in_turn[number] = leg
    return in_turn


class _Picker:
    """Replays one product's movements over its shelves. `done` has them with their lots."""

    def __init__(
        self,
        ledger: Ledger,
        movements: list[Movement],
        policy: str,
        max_age: int | None,
        by_place: bool,
    ) -> None:
        others = [each for each in movements if each.kind != Kind.SHIP]
        expiries = {each: ledger.expiry_of(each) or date.max for each in _arrivals(others)}
        self.has_expiries = any(day != date.max for day in expiries.values())
        parcels = list(expiries) if policy == "fifo" else sorted(expiries, key=expiries.__getitem__)
        self._parcel_of = {arrival: number for number, arrival in enumerate(parcels)}
        self._codes = [each.lot for each in parcels]
        self._parcels_of = grouped(range(len(parcels)), self._codes.__getitem__)
        self._held = {number for number, each in enumerate(parcels) if ledger.is_held(each)}
        self._waiting = deque((each.day, each) for each in expiries)
        last_days = [expiries[each].toordinal() for each in parcels]
        due_days = None if max_age is None else [each.day + max_age for each in parcels]
        self.shelves: dict[str, Shelf] = defaultdict(
            lambda: FewestShelf(last_days, due_days) if policy == "fewest" else Shelf(last_days)
        )
        self._by_place = by_place
        returns = [each for each in others if each.kind == Kind.RETURN and not each.lot]
        self._returns = Returns(ledger, returns) if returns else None
        self._sent: deque[tuple[int, Amount]] = deque()
        self.done: list[Movement] = []

    def run(self, movements: list[Movement], inferred: Collection[tuple[int, str]]) -> None:
        waiting = self._waiting
        for each in movements:
            day = each.time.toordinal()
            while waiting and waiting[0][0] <= day:  # a lot serves from the start of its first day
                _, arrival = waiting.popleft()
                self._put(arrival, self._parcel_of[arrival], arrival.change)
            if each.lot or not each.quantity or (each.file, each.kind) not in inferred:
                self._follow(each)
            elif each.quantity < 0:  # nothing has expired for an undated order
                self._draw(each, -each.quantity, 0 if each.time is AFTER_ALL else day)
            else:
                self._bring_back(each, each.quantity)

    def _shelf(self, movement: Movement) -> Shelf:
        return self.shelves[movement.place if self._by_place else ""]

    def _put(self, movement: Movement, parcel: int, amount: Amount) -> None:
        if parcel not in self._held:
            self._shelf(movement).put(parcel, amount)

    def _follow(self, movement: Movement) -> None:
        """A row that needs no inferring still changes what is on the shelf."""
        self.done.append(movement)
        parcels, amount = self._parcels_of.get(movement.lot), movement.quantity
        if not parcels or not amount or movement in self._parcel_of:
            return
        if amount > 0:
            self._put(movement, parcels[0], amount)
            return
        for parcel in parcels:
            amount += self._shelf(movement).remove(parcel, -amount)

    def _draw(self, movement: Movement, need: Amount, day: int) -> None:
        pieces = self._shelf(movement).take(need, day)
        for parcel, amount in pieces:
            self.done.append(piece := movement.part(self._codes[parcel], -amount))
            need -= amount
            if self._returns and movement.kind == Kind.SHIP:
                self._returns.keep(piece)
        if movement.kind == Kind.TRANSFER:
            self._sent += pieces
        if need:
            self.done.append(rest := movement.part("", -need))
            rest.kind = Kind.SHORT if movement.kind == Kind.SHIP else movement.kind

    def _bring_back(self, movement: Movement, amount: Amount) -> None:
        """A return is of the lots that the customer got, and a transfer of those that were sent."""
        if movement.kind == Kind.RETURN and self._returns:
            for shipment, part in self._returns.take_back(movement):
                movement = replace(movement, place=movement.place or shipment.place)
                amount -= self._put_back(movement, self._parcels_of[shipment.lot][0], part)
        while movement.kind == Kind.TRANSFER and self._sent and amount:
            parcel, there = self._sent.popleft()
            if there > amount:
                self._sent.appendleft((parcel, there - amount))
            amount -= self._put_back(movement, parcel, min(there, amount))
        if amount:
            self.done.append(movement.part("", amount))

    def _put_back(self, movement: Movement, parcel: int, amount: Amount) -> Amount:
        self._put(movement, parcel, amount)
        self.done.append(movement.part(self._codes[parcel], amount))
        return amount


def _arrivals(movements: Sequence[Movement]) -> Iterator[Movement]:
    """Receipts and outputs; and the first gain of a lot that has neither, such as a count."""
    gains = [each for each in movements if each.lot and each.change > 0]
    known = {each.lot for each in gains if each.kind in _MAKING_STOCK}
    for each in gains:
        if each.kind in _MAKING_STOCK or each.lot not in known:
            known.add(each.lot)
            yield each
