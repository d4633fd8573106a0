"""What kind of movement each row of a ledger is, by its type."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, Mask, Steps, among, first_seen_together, sum_by
from core.ledger.meanings import type_meaning, unknown_meanings, unknown_types
from core.ledger.movements import Kind, either, only_where
from core.ledger.source import IGNORE, KINDS
from core.ledger.systems import (
    BY_ROWS,
    SAP_MADE_IF_ORDER,
)
from core.ledger.two_steps import far_sides
from core.tables.cells import Column
from core.tables.table import Table

KIND_CODES = {**{kind: Kind.named(kind).value for kind in KINDS}, BY_ROWS: -1, IGNORE: -2}


@dataclass(frozen=True, eq=False)
class Legs:
    """Each is a change of stock at one place. A transfer in one row has two, the outward first.

    `outside` is the place at the other end, where that is a customer or a supplier by name.
    """

    rows: Ints
    kind: Ints
    amount: Steps
    place: Column[str]
    outside: Column[str] | None = None


def has_transfer_type(table: Table, kinds: Mapping[str, str]) -> Mask:
    return table.text("kind").where(lambda value: type_meaning(value, kinds) == ("transfer", 0))


def legs_by_type(table: Table, steps: Steps, place: Column[str], kinds: Mapping[str, str]) -> Legs:
    if unknown := unknown_types(table, kinds):
        raise unknown_meanings(table, ["kind"], unknown, "movement type")
    types = table.text("kind")
    meanings = [type_meaning(value, kinds) for value in types.values]
    kind = np.array([KIND_CODES[each[0]] for each in meanings if each])[types.codes]
    direction = np.array([each[1] for each in meanings if each])[types.codes]
    far_side = far_sides(types, steps, kinds) & bool((steps < 0).any())
    if "in" in table or _is_signed(kind[~far_side], direction[~far_side], steps[~far_side]):
        kind[far_side] = KIND_CODES[IGNORE]
    else:
        negative = (
            np.bincount(types.codes, np.asarray(steps < 0, float)) > np.bincount(types.codes) / 2
        )
        either_way = (direction == 0) | ((kind == Kind.SCRAP) & (direction > 0))
        steps = np.where(
            either_way, steps, steps * direction * np.where(negative[types.codes], -1, 1)
        )
    made = types.where(lambda value: value[:3] in SAP_MADE_IF_ORDER) & ~table.text("job").equals("")
    kind[made] = Kind.MAKE
    rows = np.flatnonzero(kind != KIND_CODES[IGNORE])
    if "from" in table and "to" in table:
        return _between_places(table, rows, kind, steps, place)
    return Legs(rows, _settled_by_rows(table, kind, steps)[rows], steps[rows], place.take(rows))


def _is_signed(kind: Ints, direction: Ints, steps: Steps) -> bool:
    """Whether stock that leaves has a minus."""
    leaving = steps[(direction < 0) & (kind != KIND_CODES[IGNORE])]
    return 2 * int(np.count_nonzero(leaving < 0)) >= len(leaving)


def _between_places(table: Table, rows: Ints, kind: Ints, steps: Steps, place: Column[str]) -> Legs:
    """Where a typed row names both ends, a transfer has a leg at each."""
    source, target = table.text("from"), table.text("to")
    twice = (kind == Kind.TRANSFER) & ~source.equals("") & ~target.equals("")
    kind = np.where(twice, kind, _settled_by_rows(table, kind, steps))
    rows = np.repeat(rows, 1 + twice[rows])
    second = np.append(False, rows[1:] == rows[:-1])
    amount = np.where(twice[rows], np.where(second, 1, -1) * abs(steps[rows]), steps[rows])
    inward = np.asarray(amount > 0, bool)
    ends = either(only_where(target.take(rows), inward), only_where(source.take(rows), ~inward))
    return Legs(rows, kind[rows], amount, either(only_where(place.take(rows), ~twice[rows]), ends))


def _settled_by_rows(table: Table, kind: Ints, steps: Steps) -> Ints:
    """What a document takes out and puts back is a transfer, and the rest goes into what it adds.

    That also finds a transfer that gives its stock a new lot code.
    """
    rows = np.flatnonzero((kind == KIND_CODES[BY_ROWS]) | (kind == Kind.TRANSFER))
    if not len(rows):
        return kind
    amounts, is_open = steps[rows], kind[rows] != Kind.TRANSFER
    named = either(table.text("document"), table.text("order")).codes[rows]
    _, document = first_seen_together(named, table.text("date").codes[rows] * (named == 0))
    _, stock = first_seen_together(
        document, table.text("product").codes[rows], table.text("lot").codes[rows]
    )
    change = sum_by(stock, amounts, len(rows))[stock]
    lost, gained = np.asarray(change < 0, bool), np.asarray(change > 0, bool)

    def in_document(rows: Mask) -> Mask:
        return among(document, rows)

    inward, outward = np.asarray(amounts > 0, bool), np.asarray(amounts < 0, bool)
    moved_too = among(stock, inward) & among(stock, outward)
    # What is taken out and put back beside an output may be a use that was reversed.
    put_back = moved_too & ~lost & is_open & in_document(gained & ~moved_too)
    converts = in_document(lost | put_back) & in_document(gained) & (is_open | (named > 0))
    stays = ~(lost | gained) | (~converts & (~is_open | moved_too))
    settled = kind.copy()
    settled[rows] = np.select(
        [put_back, stays, converts & outward, converts, outward],
        [Kind.USE, Kind.TRANSFER, Kind.USE, Kind.MAKE, Kind.SCRAP],
        Kind.RECEIVE,
    )
    return settled
