"""The one replay: which lot each movement moved, whether it was recorded or has to be inferred.

A row that names its lot needs no looking at, unless a return may come off it or its product has
a queue. So only those rows are walked one by one.
"""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import partial
from itertools import chain

import numpy as np

from core.arrays import Ints, Mask, Steps, any_by, first_seen_together, stable_order, sum_by
from core.ledger.movements import Kind
from core.ledger.source import Progress
from core.stock.journal import Journal
from core.stock.parcels import Parcels, parcels_of
from core.stock.shelves import FewestShelf, Shelf
from core.tables.dates import NEVER

_ROWS_PER_REPORT = 1 << 14


@dataclass(frozen=True)
class MixedStock:
    """What is left at one place, by the lot that it is booked as. All of it `holds` these lots."""

    place: int
    steps_by_lot: dict[int, int]
    holds: frozenset[int]


@dataclass(frozen=True, eq=False)
class Replay:
    """Pieces of movements: each a row, a lot (-1 if unknown) and the change of stock.

    `against` is the row itself or, for a return, the shipment that it comes off (-1 if none).
    A `mixed` piece has no amount: its row holds that lot because a silo mixed it in.
    """

    rows: Ints
    lots: Ints
    amounts: Steps
    against: Ints
    parcels: Parcels
    expired_by_product: Steps
    mixed: Mask
    mixed_stock: tuple[MixedStock, ...] = ()

    @property
    def expired(self) -> int:
        """What was left on the shelf past its date, on the day of the last order."""
        return int(self.expired_by_product.sum())


class _Action(IntEnum):
    PICK = 0
    PICK_AND_WATCH = 1
    PUT = 2
    REMOVE = 3
    WATCH = 4
    RETURN = 5
    SEND = 6
    ARRIVE = 7


def replay(journal: Journal, policy: str, max_age: int | None, progress: Progress) -> Replay:
    moves, parcels = journal.moves, parcels_of(journal, policy)
    actions, buyers = _actions(journal, parcels)
    rows, amounts = np.flatnonzero(actions >= 0), abs(moves.amount)
    if policy == "fewest":
        rows, amounts = _largest_first(journal, rows, amounts)
    rows = rows[stable_order(moves.product.codes[rows])]  # one shelf at a time stays in the cache
    last_days = parcels.last_days.tolist()
    shelf: Callable[[], Shelf] = partial(Shelf, last_days)
    if policy == "fewest":
        due = None if max_age is None else (journal.days[parcels.rows] + max_age).tolist()
        shelf = partial(FewestShelf, last_days, due)
    walk, picked = _Walk(journal, parcels, buyers, shelf), [np.zeros((0, 3), amounts.dtype)]
    for start in range(0, len(rows), _ROWS_PER_REPORT):
        progress("Filling orders", start / len(rows))
        chunk = rows[start : start + _ROWS_PER_REPORT]
        columns = (actions, amounts, journal.days, parcels.spot, parcels.of_row)
        taken = walk.run(chunk.tolist(), *(column[chunk].tolist() for column in columns))
        picked.append(np.array(taken, amounts.dtype).reshape(-1, 3))

    as_written = np.flatnonzero(~journal.to_infer & ~moves.are(Kind.RETURN))
    at, parcel, amount = np.concatenate(picked).T
    at, parcel = at.astype(np.int64), parcel.astype(np.int64)
    back_at, back_lot, back, against = np.array(walk.returned, amounts.dtype).reshape(-1, 4).T
    last_day = journal.days[moves.are(Kind.SHIP)].max(initial=0)
    expired = np.zeros(len(moves.product.values), amounts.dtype)
    products = moves.product.codes[parcels.rows]
    for each in walk.shelves.values():
        for number, left in each.left.items():
            if last_days[number] < last_day:
                expired[products[number]] += left
    return Replay(
        rows=np.concatenate([as_written, at, back_at.astype(np.int64)]),
        lots=np.concatenate(
            [journal.lot[as_written], parcels.lots[parcel], back_lot.astype(np.int64)]
        ),
        amounts=np.concatenate(
            [moves.amount[as_written], np.where(moves.inward[at], amount, -amount), back]
        ),
        against=np.concatenate([as_written, at, against.astype(np.int64)]),
        parcels=parcels,
        expired_by_product=expired,
        mixed=np.zeros(len(as_written) + len(at) + len(back_at), bool),
    )


def _actions(journal: Journal, parcels: Parcels) -> tuple[Ints, Ints]:
    """What the walk does with each row (-1: nothing), and a number for its product and customer."""
    moves, named = journal.moves, journal.lot >= 0
    ships, returns, transfers = (
        moves.are(kind) for kind in (Kind.SHIP, Kind.RETURN, Kind.TRANSFER)
    )
    watched, buyers = np.zeros(len(moves), bool), np.zeros(len(moves), np.int64)
    if returns.any():
        buyers = moves.product.codes * len(moves.party.values) + _customers(journal, ships, returns)
        of_lot = buyers * (len(journal.lots) + 1) + journal.lot + 1
        by_any = np.isin(buyers, buyers[returns & ~named]) | (
            ~named & np.isin(buyers, buyers[returns])
        )
        watched = ships & (by_any | np.isin(of_lot, of_lot[returns & named]))
    in_queue = parcels.queued & named & (parcels.of_row >= 0)
    choices = {
        _Action.RETURN: returns,
        _Action.ARRIVE: journal.to_infer & moves.inward,
        _Action.SEND: journal.to_infer & transfers,
        _Action.PICK_AND_WATCH: journal.to_infer & watched,
        _Action.PICK: journal.to_infer,
        _Action.WATCH: watched,
        _Action.PUT: in_queue & moves.inward,
        _Action.REMOVE: in_queue,
    }
    return np.select(list(choices.values()), list(choices), -1), buyers


def _customers(journal: Journal, ships: Mask, returns: Mask) -> Ints:
    """A return that names only its order is from that order's customer."""
    moves = journal.moves
    of_order = np.zeros(len(moves.order.values), np.int64)
    of_order[moves.order.codes[ships]] = moves.party.codes[ships]
    return np.where(
        returns & (moves.party.codes == 0), of_order[moves.order.codes], moves.party.codes
    )


def _largest_first(journal: Journal, rows: Ints, amounts: Steps) -> tuple[Ints, Steps]:
    """Among the orders that wait at one time; the lines of one order are picked as one."""
    moves = journal.moves
    waits = np.flatnonzero((journal.to_infer & moves.are(Kind.SHIP))[rows])
    waiting = rows[waits]
    moment = np.minimum(moves.moment[waiting], NEVER)
    turn = np.cumsum(np.diff(moment, prepend=-1) != 0)
    if len(turn) and turn[-1] < len(turn):
        keys = (key.codes[waiting] for key in (moves.order, moves.product, moves.place))
        (firsts, line), amounts = first_seen_together(turn, *keys), amounts.copy()
        needs = sum_by(line, amounts[waiting], len(firsts))
        amounts[waiting], amounts[waiting[firsts]] = 0, needs
        by_size = np.argsort(-amounts[waiting], kind="stable")
        rows = rows.copy()
        rows[waits] = waiting[by_size[stable_order(turn[by_size])]]
    return rows, amounts


class _Walk:
    def __init__(
        self, journal: Journal, parcels: Parcels, buyers: Ints, shelf: Callable[[], Shelf]
    ) -> None:
        self._journal, self._parcels, self._buyers = journal, parcels, buyers
        self._held, self._lots = parcels.held.tolist(), parcels.lots.tolist()
        shipped = journal.moves.order.codes[journal.moves.are(Kind.SHIP)]
        self._is_shipped = any_by(shipped, len(journal.moves.order.values))
        self.shelves: dict[int, Shelf] = defaultdict(shelf)
        self.returned: list[int] = []
        """The row, the lot, the amount and the shipment of each returned piece."""
        self._out: dict[int, list[list[int]]] = defaultdict(list)
        """By buyer: the row, lot, parcel and amount of each piece that is still out."""
        self._under_way: dict[int, deque[list[int]]] = defaultdict(deque)
        self._awaited: dict[int, deque[list[int]]] = defaultdict(deque)
        """By product: the row, amount, spot and day of transfers that are yet to arrive."""
        self._parcels_of: dict[int, list[int]] = defaultdict(list)
        for parcel, lot in enumerate(self._lots):
            self._parcels_of[lot].append(parcel)

    def run(self, *columns: list[int]) -> list[int]:
        """Gives the row, the parcel and the amount of each inferred piece."""
        shelves, taken = self.shelves, list[int]()
        pick, put = _Action.PICK.value, _Action.PUT.value
        for row, action, amount, day, spot, parcel in zip(*columns, strict=True):
            if action == pick:
                shelves[spot].take(amount, day, row, taken)
            elif action == put:
                self._put(spot, parcel, amount)
            elif action == _Action.RETURN:
                self._take_back(row, amount, spot, parcel)
            elif action == _Action.ARRIVE:
                self._awaited[self._product(row)].append([row, amount, spot, day])
                self._arrive(self._product(row), day, taken)
            elif action in (_Action.REMOVE, _Action.WATCH):
                self._remove(row, amount, spot, parcel, watch=action == _Action.WATCH)
            else:
                start = len(taken)
                shelves[spot].take(amount, day, row, taken)
                for parcel, part in zip(taken[start + 1 :: 3], taken[start + 2 :: 3], strict=True):
                    if action == _Action.SEND:
                        self._under_way[self._product(row)].append([parcel, part])
                    else:
                        self._out[self._buyers.item(row)].append(
                            [row, self._lots[parcel], parcel, part]
                        )
                if action == _Action.SEND:
                    self._arrive(self._product(row), day, taken)
        return taken

    def _product(self, row: int) -> int:
        return int(self._journal.moves.product.codes[row])

    def _put(self, spot: int, parcel: int, amount: int) -> None:
        if parcel >= 0 and not self._held[parcel]:
            self.shelves[spot].put(parcel, amount)

    def _remove(self, row: int, amount: int, spot: int, parcel: int, watch: bool) -> None:
        if watch:
            self._out[self._buyers.item(row)].append(
                [row, self._journal.lot.item(row), parcel, amount]
            )
        for each in self._parcels_of[self._lots[parcel]] if parcel >= 0 else ():
            amount -= self.shelves[spot].remove(each, amount)

    def _arrive(self, product: int, today: int, taken: list[int]) -> None:
        """A transfer with no lot brings what was sent off first. Either leg may be listed first."""
        under_way, awaited = self._under_way[product], self._awaited[product]
        while under_way and awaited:
            (parcel, sent), (row, due, spot, day) = under_way[0], awaited[0]
            if part := min(sent, due) * (day == today):
                self._put(spot, parcel, part)
                taken += (row, parcel, part)
            under_way[0][1], awaited[0][1] = sent - part, (due - part) * (day == today)
            for queue in (under_way, awaited):
                if not queue[0][1]:
                    queue.popleft()

    def _take_back(self, row: int, amount: int, spot: int, own_parcel: int) -> None:
        """Off the order that it names, or else the customer's latest shipments."""
        moves, lot, out = (
            self._journal.moves,
            self._journal.lot.item(row),
            self._out[self._buyers.item(row)],
        )
        order, has_place = moves.order.codes.item(row), moves.place.codes.item(row) > 0
        own = (
            [piece for piece in out if moves.order.codes.item(piece[0]) == order]
            if self._is_shipped[order]
            else []
        )
        for piece in chain(reversed(own), reversed(out)):
            shipment, its_lot, parcel, still_out = piece
            if part := min(amount, still_out) * (lot < 0 or its_lot == lot):
                self.returned += (row, its_lot, part, shipment)
                self._put(spot if has_place else self._parcels.spot.item(shipment), parcel, part)
                piece[3], amount = still_out - part, amount - part
                if not amount:
                    return
        self.returned += (row, lot, amount, -1)
        self._put(spot, own_parcel, amount)
