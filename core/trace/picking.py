"""Lots for the rows that name none, by FIFO, by FEFO, or by a plan to mix the least."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import groupby
from operator import attrgetter

from core.ledger.further_files import LotKey
from core.ledger.join import Ledger
from core.ledger.movements import AFTER_ALL, Amount, Kind, Movement
from core.ledger.source import Progress
from core.trace.returns import Returns
from core.trace.shelves import FewestShelf, Pieces, Shelf

POLICIES = ("fifo", "fefo", "fewest")
SHORT = "short"
"""The kind of what an order asked for, and the stock could not give."""
Inferred = frozenset[tuple[int, str, str]]
"""The files, products and kinds of the rows whose lots are inferred."""
_ROW_KIND = attrgetter("file", "product", "kind")
_ARRIVING, _DRAWING = (Kind.RECEIVE, Kind.MAKE, Kind.COUNT), (Kind.SHIP, Kind.USE)
_ROWS_PER_REPORT = 1 << 14


@dataclass(frozen=True)
class Picked:
    """`expired` is by product, on the day of the last order."""

    movements: list[Movement]
    inferred: Inferred = frozenset()
    expired: Mapping[str, Amount] = field(default_factory=dict)


def number_lots(ledger: Ledger) -> set[Movement]:
    """Stock that comes in with no code is named after its row, unless such goods have no lots."""
    gains = (each for each in ledger.movements if not each.lot and each.kind in _ARRIVING)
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


def pick(ledger: Ledger, policy: str, max_age: int | None, progress: Progress) -> Picked:
    """A plan to mix the least departs from FEFO only where that gains, or by `max_age`."""
    inferred = _to_infer(ledger.movements)
    if not inferred:
        return Picked(ledger.movements)
    picker = _Picker(ledger, inferred, policy, max_age)
    plan = picker.run(progress)
    if policy != "fewest" or max_age is not None or not picker.expiring:
        return plan
    by_expiry = _Picker(ledger, inferred, "fefo", None).run(progress)
    own, fefo = _scores(plan), _scores(by_expiry)
    no_gain = {product for product in picker.expiring if own[product] <= fefo[product]}
    movements = [each for each in plan.movements if each.product not in no_gain]
    movements += [each for each in by_expiry.movements if each.product in no_gain]
    expired = {p: (by_expiry if p in no_gain else plan).expired[p] for p in picker.expiring}
    return Picked(sorted(movements, key=attrgetter("time", "row")), inferred, expired)


def _to_infer(movements: Sequence[Movement]) -> Inferred:
    """Lots are inferred only where a file names none for a product's shipments, or its uses."""
    blank = {(each.file, each.product, each.kind) for each in movements if not each.lot}
    if not blank:
        return frozenset()
    with_lots = [each for each in movements if each.lot]
    named, files = set(map(_ROW_KIND, with_lots)), {each.file for each in with_lots}
    stocked = {each.product for each in with_lots if each.is_inward and each.kind != Kind.RETURN}
    # In a list with no lots at all, an order for a product that has no batches goes short.
    draws = {
        (file, product, kind)
        for file, product, kind in blank - named
        if (kind in _DRAWING and product in stocked)
        or (kind == Kind.SHIP and stocked and file not in files)
    }
    pairs = {(file, product) for file, product, _ in draws}
    return frozenset(draws | {key for key in blank if key[:2] in pairs and key[2] not in _DRAWING})


def _scores(picked: Picked) -> dict[str, tuple[Amount, Amount]]:
    """By product, and the higher the better: what was given out, and then how little it mixes."""
    given: dict[str, Amount] = defaultdict(int)
    orders: dict[tuple[str, object], list[Movement]] = defaultdict(list)
    for each in picked.movements:
        if each.lot and each.kind in _DRAWING:
            given[each.product] -= each.change
        if each.lot and each.kind == Kind.SHIP:
            orders[each.product, each.document or each.row].append(each)
    mixing: dict[str, Amount] = defaultdict(int)
    for (product, _), lines in orders.items():
        mixing[product] += sum(each.change for each in lines) * len({each.lot for each in lines})
    return defaultdict(lambda: (0, 0), {name: (given[name], mixing[name]) for name in given})


def _largest_first(movements: Sequence[Movement], inferred: Inferred) -> Iterator[Movement]:
    """Orders of one time come largest first, and the lines of one order are picked as one."""
    for _, tied in groupby(movements, attrgetter("time")):
        orders: dict[object, Movement] = {}
        for each in tied:
            if each.kind == Kind.SHIP and each.quantity and _ROW_KIND(each) in inferred:
                key = each.document or each.row, each.product, each.place
                first = orders.get(key)
                orders[key] = first.part("", each.quantity + first.change) if first else each
            else:
                yield each
        yield from sorted(orders.values(), key=attrgetter("quantity"))


def _departures_first(movements: Sequence[Movement]) -> list[Movement]:
    """A document may list a transfer's arrival above its departure."""
    slots: dict[object, list[int]] = defaultdict(list)
    for number, each in enumerate(movements):
        if each.kind == Kind.TRANSFER:
            slots[each.time, each.job or each.row].append(number)
    in_turn = list(movements)
    for numbers in (each for each in slots.values() if movements[each[0]].is_inward):
        legs = sorted((movements[number] for number in numbers), key=attrgetter("is_inward"))
        for number, leg in zip(numbers, legs, strict=True):
            in_turn[number] = leg
    return in_turn


class _Picker:
    """Replays the movements of the inferred products over their shelves."""

    def __init__(
        self, ledger: Ledger, inferred: Inferred, policy: str, max_age: int | None
    ) -> None:
        self._ledger, self._inferred, self._is_plan = ledger, inferred, policy == "fewest"
        self._products = {product for _, product, _ in inferred}
        own = [each for each in ledger.movements if each.product in self._products]
        self._by_place = _queueing_by_place(own)
        self._arrivals = _arrivals(own)
        expiries = {each: ledger.expiry_of(each) or date.max for each in self._arrivals}
        self.expiring = {each.product for each in expiries if expiries[each] != date.max}
        self._parcels = list(expiries)
        if policy != "fifo":
            self._parcels.sort(key=expiries.__getitem__)
        self._codes = [each.lot for each in self._parcels]
        self._last_days = [expiries[each].toordinal() for each in self._parcels]
        self._due_days = None if max_age is None else [p.day + max_age for p in self._parcels]
        self._parcel_of = {arrival: number for number, arrival in enumerate(self._parcels)}
        self._parcels_of: dict[LotKey, list[int]] = defaultdict(list)
        for number, arrival in enumerate(self._parcels):
            self._parcels_of[arrival.product, arrival.lot].append(number)
        self._shelves: dict[tuple[str, str], Shelf] = {}
        returns = [each for each in own if each.kind == Kind.RETURN and not each.lot]
        self._returns = Returns(ledger, returns) if returns else None
        self._sent: dict[str, deque[tuple[int, Amount]]] = defaultdict(deque)
        self._done: list[Movement] = []

    def run(self, progress: Progress) -> Picked:
        movements, waiting = _departures_first(self._ledger.movements), deque(self._arrivals)
        in_turn = _largest_first(movements, self._inferred) if self._is_plan else movements
        last_order = 0
        for number, each in enumerate(in_turn):
            if not number % _ROWS_PER_REPORT:
                progress("Filling orders", number / len(movements))
            day = each.time.toordinal()
            while waiting and waiting[0].day <= day:  # a lot serves from the start of its first day
                self._put(arrival := waiting.popleft(), self._parcel_of[arrival], arrival.change)
            day = 0 if each.time == AFTER_ALL else day  # nothing has expired for an undated order
            last_order = day if each.kind == Kind.SHIP else last_order
            if each.lot or not each.quantity or _ROW_KIND(each) not in self._inferred:
                self._follow(each)
            elif each.quantity < 0:
                self._draw(each, -each.quantity, day)
            else:
                self._bring_back(each, each.quantity)
        if self._is_plan:
            self._done.sort(key=attrgetter("time", "row"))
        return Picked(self._done, self._inferred, self._expired(last_order))

    def _shelf(self, movement: Movement) -> Shelf:
        spot = movement.product, movement.place if movement.product in self._by_place else ""
        if spot not in self._shelves:
            days = self._last_days
            self._shelves[spot] = (
                FewestShelf(days, self._due_days) if self._is_plan else Shelf(days)
            )
        return self._shelves[spot]

    def _put(self, movement: Movement, parcel: int, amount: Amount) -> None:
        arrival = self._parcels[parcel]
        if not self._ledger.is_held(arrival):
            self._shelf(movement).put(parcel, amount)

    def _follow(self, movement: Movement) -> None:
        """A row that needs no inferring still changes what is on the shelf."""
        self._done.append(movement)
        parcels, amount = self._parcels_of.get((movement.product, movement.lot)), movement.quantity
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
            self._done.append(piece := movement.part(self._codes[parcel], -amount))
            need -= amount
            if self._returns and movement.kind == Kind.SHIP:
                self._returns.keep(piece)
        if movement.kind == Kind.TRANSFER:
            self._sent[movement.product] += pieces
        if need:
            self._done.append(rest := movement.part("", -need))
            rest.kind = SHORT if movement.kind == Kind.SHIP else movement.kind

    def _bring_back(self, movement: Movement, amount: Amount) -> None:
        """A return is of the lots that the customer got, and a transfer of those that were sent."""
        pieces: Pieces = []
        if movement.kind == Kind.RETURN and self._returns:
            for shipment, part in self._returns.take_back(movement):
                pieces.append((self._parcels_of[shipment.product, shipment.lot][0], part))
                movement = replace(movement, place=movement.place or shipment.place)
        sent, open_amount = self._sent[movement.product], amount
        while movement.kind == Kind.TRANSFER and sent and open_amount:
            parcel, there = sent.popleft()
            pieces.append((parcel, part := min(there, open_amount)))
            open_amount -= part
            if there > part:
                sent.appendleft((parcel, there - part))
        for parcel, part in pieces:
            self._put(movement, parcel, part)
            self._done.append(movement.part(self._codes[parcel], part))
            amount -= part
        if amount:
            self._done.append(movement.part("", amount))

    def _expired(self, day: int) -> dict[str, Amount]:
        expired: dict[str, Amount] = defaultdict(int)
        for (product, _), shelf in self._shelves.items():
            past = (left for parcel, left in shelf.left.items() if self._last_days[parcel] < day)
            expired[product] += sum(past)
        return expired


def _arrivals(movements: Sequence[Movement]) -> list[Movement]:
    """Receipts and outputs; and the first gain of a lot that has neither, such as a count."""
    gains = [each for each in movements if each.lot and each.change > 0]
    known = {(each.product, each.lot) for each in gains if each.kind in (Kind.RECEIVE, Kind.MAKE)}
    arrivals = []
    for each in gains:
        if each.kind in (Kind.RECEIVE, Kind.MAKE) or (each.product, each.lot) not in known:
            known.add((each.product, each.lot))
            arrivals.append(each)
    return arrivals


def _queueing_by_place(movements: Sequence[Movement]) -> set[str]:
    """The products whose rows all name places. A place with no stock at all is the customer's."""
    spots = set(map(attrgetter("product", "place", "kind"), movements))
    filled = {place for _, place, kind in spots if kind in (Kind.RECEIVE, Kind.MAKE, Kind.TRANSFER)}
    if not any(place and place in filled for _, place, kind in spots if kind in _DRAWING):
        return set()
    placeless = {product for product, place, kind in spots if not place and kind != Kind.RETURN}
    return {product for product, _, _ in spots} - placeless
