"""The one replay: which lot each movement moved, whether it was recorded or has to be inferred.

A row that names its lot needs no looking at, unless a return may come off it or its product has
a queue. So only those rows are walked one by one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, Steps, first_seen_together, run_starts, stable_order, sum_by
from core.ledger.movements import Kind
from core.ledger.source import Progress
from core.stock.journal import Journal
from core.stock.parcels import Parcels, parcels_of
from core.stock.returns import Returns
from core.stock.shelves import FewestShelf, Shelf
from core.stock.walk import Action, Walk
from core.tables.dates import NEVER

_ROWS_PER_REPORT = 1 << 14
_NO_ACTION = -1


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
    `unclear_in_silos` are the rows that put an unknown lot into a silo, or draw one from it that
    was not booked in. Then more draws may hold a lot than the pieces say.
    """

    rows: Ints
    lots: Ints
    amounts: Steps
    against: Ints
    parcels: Parcels
    expired_by_product: Steps
    mixed: Mask
    silos: tuple[int, ...] = ()
    mixed_stock: tuple[MixedStock, ...] = ()
    unclear_in_silos: tuple[int, ...] = ()

    @property
    def expired(self) -> int:
        """What was left on the shelf past its date, on the day of the last order."""
        return int(self.expired_by_product.sum())


class _Pieces(NamedTuple):
    rows: Ints
    lots: Ints
    amounts: Steps
    against: Ints


def replay(journal: Journal, policy: str, max_age: int | None, progress: Progress) -> Replay:
    moves, parcels, returns = journal.moves, parcels_of(journal, policy), Returns(journal)
    actions = _actions(journal, parcels, returns.may_come_back())
    rows, amounts = np.flatnonzero(actions != _NO_ACTION), abs(moves.amount)
    if policy == "fewest":
        rows, amounts = _largest_first(journal, rows, amounts)
    rows = rows[stable_order(moves.product.codes[rows])]  # one shelf at a time stays in the cache
    walk = Walk(journal, parcels, returns, _empty_shelf(journal, parcels, policy, max_age))
    taken = [np.zeros(0, amounts.dtype)]
    for start in range(0, len(rows), _ROWS_PER_REPORT):
        progress("Filling orders", start / len(rows))
        chunk = rows[start : start + _ROWS_PER_REPORT]
        taken.append(np.array(walk.run(chunk, actions, amounts), amounts.dtype))

    parts = (
        _as_written(journal),
        _inferred(journal, parcels, np.concatenate(taken)),
        _returned(np.array(walk.returned, amounts.dtype)),
    )
    return Replay(
        rows=np.concatenate([part.rows for part in parts]),
        lots=np.concatenate([part.lots for part in parts]),
        amounts=np.concatenate([part.amounts for part in parts]),
        against=np.concatenate([part.against for part in parts]),
        parcels=parcels,
        expired_by_product=_expired(journal, parcels, walk),
        mixed=np.zeros(sum(len(part.rows) for part in parts), bool),
    )


def _actions(journal: Journal, parcels: Parcels, watched: Mask) -> Ints:
    """What the walk does with each row: the first of these that applies."""
    moves = journal.moves
    named_in_queue = parcels.of_row >= 0
    choices = {
        Action.RETURN: moves.are(Kind.RETURN),
        Action.ARRIVE: journal.to_infer & moves.inward,
        Action.SEND: journal.to_infer & moves.are(Kind.TRANSFER),
        Action.PICK_AND_WATCH: journal.to_infer & watched,
        Action.PICK: journal.to_infer,
        Action.WATCH: watched,
        Action.PUT: named_in_queue & moves.inward,
        Action.REMOVE: named_in_queue,
    }
    return np.select(list(choices.values()), list(choices), _NO_ACTION)


def _largest_first(journal: Journal, rows: Ints, amounts: Steps) -> tuple[Ints, Steps]:
    """Among the orders that wait at one time; the lines of one order are picked as one."""
    moves = journal.moves
    slots = np.flatnonzero((journal.to_infer & moves.are(Kind.SHIP))[rows])
    waiting = rows[slots]
    moment = np.minimum(moves.moment[waiting], NEVER)  # orders with no date all wait together
    turn = np.cumsum(run_starts(moment), dtype=np.int64)
    if turn.max(initial=0) == len(turn):  # each waits alone
        return rows, amounts
    keys = (key.codes[waiting] for key in (moves.order, moves.product, moves.place))
    first_lines, order = first_seen_together(turn, *keys)
    needs = amounts.copy()
    needs[waiting] = 0
    needs[waiting[first_lines]] = sum_by(order, amounts[waiting], len(first_lines))
    by_size = np.argsort(-needs[waiting], kind="stable")
    rows = rows.copy()
    rows[slots] = waiting[by_size[stable_order(turn[by_size])]]
    return rows, needs


def _empty_shelf(
    journal: Journal, parcels: Parcels, policy: str, max_age: int | None
) -> Callable[[], Shelf]:
    last_days = parcels.last_days.tolist()
    if policy != "fewest":
        return partial(Shelf, last_days)
    due_days = None if max_age is None else (journal.days[parcels.rows] + max_age).tolist()
    return partial(FewestShelf, last_days, due_days)


def _as_written(journal: Journal) -> _Pieces:
    rows = np.flatnonzero(~journal.to_infer & ~journal.moves.are(Kind.RETURN))
    return _Pieces(rows, journal.lot[rows], journal.moves.amount[rows], against=rows)


def _inferred(journal: Journal, parcels: Parcels, taken: Steps) -> _Pieces:
    rows, parcel, amounts = taken.reshape(-1, 3).T
    rows, lots = rows.astype(np.int64), parcels.lots[parcel.astype(np.int64)]
    changes = np.where(journal.moves.inward[rows], amounts, -amounts)
    return _Pieces(rows, lots, changes, against=rows)


def _returned(returned: Steps) -> _Pieces:
    rows, lots, amounts, against = returned.reshape(-1, 4).T
    return _Pieces(rows.astype(np.int64), lots.astype(np.int64), amounts, against.astype(np.int64))


def _expired(journal: Journal, parcels: Parcels, walk: Walk) -> Steps:
    moves = journal.moves
    last_order = journal.days[moves.are(Kind.SHIP)].max(initial=0)
    is_past = (parcels.last_days < last_order).tolist()
    products = moves.product.codes[parcels.rows]
    expired = np.zeros(len(moves.product.values), moves.amount.dtype)
    for shelf in walk.shelves.values():
        for parcel, left in shelf.left.items():
            if is_past[parcel]:
                expired[products[parcel]] += left
    return expired
