"""Goes through the rows one by one: fills the shelves, picks from them, and takes returns back."""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from core.arrays import Ints, Steps
from core.stock.journal import Journal
from core.stock.parcels import Parcels
from core.stock.returns import Returns, Shipped
from core.stock.shelves import Shelf


class Action(IntEnum):
    """To watch a shipment is to keep it for the returns that may come off it."""

    PICK = 0
    PICK_AND_WATCH = 1
    PUT = 2
    REMOVE = 3
    WATCH = 4
    RETURN = 5
    SEND = 6
    ARRIVE = 7


@dataclass(slots=True)
class _Sent:
    parcel: int
    amount: int


@dataclass(slots=True)
class _Awaited:
    row: int
    amount: int
    spot: int
    day: int


class Walk:
    """Pieces are noted in flat lists of numbers, which is much faster than an object for each."""

    def __init__(
        self, journal: Journal, parcels: Parcels, returns: Returns, shelf: Callable[[], Shelf]
    ) -> None:
        self._journal, self._parcels, self._returns = journal, parcels, returns
        self._held, self._lots = parcels.held.tolist(), parcels.lots.tolist()
        self.shelves: dict[int, Shelf] = defaultdict(shelf)
        self.returned: list[int] = []
        """The row, the lot, the amount and the shipment of each returned piece."""
        # By product, the legs of transfers that have yet to meet their other leg.
        self._sent: dict[int, deque[_Sent]] = defaultdict(deque)
        self._awaited: dict[int, deque[_Awaited]] = defaultdict(deque)
        self._parcels_of_lot: dict[int, list[int]] = defaultdict(list)
        for parcel, lot in enumerate(self._lots):
            self._parcels_of_lot[lot].append(parcel)

    def run(self, rows: Ints, actions: Ints, amounts: Steps) -> list[int]:
        """Gives the row, the parcel and the amount of each inferred piece."""
        columns = (actions, amounts, self._journal.days, self._parcels.spot, self._parcels.of_row)
        lines = zip(rows.tolist(), *(column[rows].tolist() for column in columns), strict=True)
        shelves, taken = self.shelves, list[int]()
        pick, put = Action.PICK.value, Action.PUT.value  # the commonest, so looked up once
        for row, action, amount, day, spot, parcel in lines:
            if action == pick:
                shelves[spot].take(amount, day, row, taken)
            elif action == put:
                self._put(spot, parcel, amount)
            elif action == Action.REMOVE:
                self._remove(spot, parcel, amount)
            elif action == Action.WATCH:
                self._returns.keep(Shipped(row, self._journal.lot.item(row), parcel, amount))
                self._remove(spot, parcel, amount)
            elif action == Action.PICK_AND_WATCH:
                for picked, part in self._pick(row, amount, day, spot, taken):
                    self._returns.keep(Shipped(row, self._lots[picked], picked, part))
            elif action == Action.RETURN:
                self._take_back(row, amount, spot, parcel)
            elif action == Action.SEND:
                for picked, part in self._pick(row, amount, day, spot, taken):
                    self._sent[self._product(row)].append(_Sent(picked, part))
                self._arrive(self._product(row), day, taken)
            else:
                self._awaited[self._product(row)].append(_Awaited(row, amount, spot, day))
                self._arrive(self._product(row), day, taken)
        return taken

    def _product(self, row: int) -> int:
        return self._journal.moves.product.codes.item(row)

    def _pick(
        self, row: int, amount: int, day: int, spot: int, taken: list[int]
    ) -> list[tuple[int, int]]:
        """Adds to `taken`, and gives each parcel that was picked with its amount."""
        pieces: list[int] = []
        self.shelves[spot].take(amount, day, row, pieces)
        taken += pieces
        return list(zip(pieces[1::3], pieces[2::3], strict=True))

    def _put(self, spot: int, parcel: int, amount: int) -> None:
        if parcel >= 0 and not self._held[parcel]:
            self.shelves[spot].put(parcel, amount)

    def _remove(self, spot: int, parcel: int, amount: int) -> None:
        """A row that names its lot takes from any arrival of that lot."""
        if parcel < 0:
            return
        for each in self._parcels_of_lot[self._lots[parcel]]:
            amount -= self.shelves[spot].remove(each, amount)
            if not amount:
                return

    def _arrive(self, product: int, today: int, taken: list[int]) -> None:
        """A transfer with no lot brings what was sent off first.

        Either leg may be listed first, but nothing arrives on a day before it was sent.
        """
        sent, awaited = self._sent[product], self._awaited[product]
        while sent and awaited:
            load, arrival = sent[0], awaited[0]
            if arrival.day != today:
                awaited.popleft()
                continue
            part = min(load.amount, arrival.amount)
            self._put(arrival.spot, load.parcel, part)
            taken += (arrival.row, load.parcel, part)
            load.amount -= part
            arrival.amount -= part
            if not load.amount:
                sent.popleft()
            if not arrival.amount:
                awaited.popleft()

    def _take_back(self, row: int, amount: int, spot: int, own_parcel: int) -> None:
        """A return that names no place goes back to where it was shipped from."""
        has_place = self._journal.moves.place.codes.item(row) > 0
        unmatched = amount
        for shipped, part in self._returns.take_back(row, amount):
            self.returned += (row, shipped.lot, part, shipped.row)
            back_at = spot if has_place else self._parcels.spot.item(shipped.row)
            self._put(back_at, shipped.parcel, part)
            unmatched -= part
        if unmatched or not amount:  # a return of nothing still needs its piece
            self.returned += (row, self._journal.lot.item(row), unmatched, -1)
            self._put(spot, own_parcel, unmatched)
