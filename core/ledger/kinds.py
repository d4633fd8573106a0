"""What kind of movement each row of a ledger is: by its type, or by its From and To places."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, Mask, Steps, any_by, first_seen_together, sum_by
from core.errors import InputError, listed
from core.ledger.movements import Kind, blank_first, either, joined_texts, only_where
from core.ledger.source import COUNT, IGNORE, KINDS
from core.ledger.systems import (
    BY_ROWS,
    DIRECTIONS,
    OUTSIDE_PLACES,
    OUTSIDE_ROOT,
    SAP_MADE_IF_ORDER,
    TYPES,
    squeezed,
)
from core.tables.cells import Column
from core.tables.table import Table

_OPPOSITE = {"send_back": "receive", "ship": "return", "use": "make", "scrap": "scrap"}
_OUTWARD = {
    **{inward: outward for outward, inward in _OPPOSITE.items()},
    **{kind: kind for kind in _OPPOSITE},
}
_CODES = {**{kind: Kind.named(kind).value for kind in KINDS}, BY_ROWS: -1, IGNORE: -2}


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


def given_kind(value: str, kinds: Mapping[str, str]) -> str | None:
    """What the user says that a type or a place means."""
    return next(
        (kind for name, kind in kinds.items() if name.strip().casefold() == value.casefold()), None
    )


def _given(value: str, kinds: Mapping[str, str]) -> str | None:
    """The same, where a count moves stock as scrap does."""
    kind = given_kind(value, kinds)
    return "scrap" if kind == COUNT else kind


def type_key(value: str) -> str:
    """Its name in `TYPES`. SAP's "601 GD goods issue" goes by its number."""
    if squeezed(value) not in TYPES and value[3:4] in (" ", "-"):
        return value[:3]
    return squeezed(value)


def type_meaning(value: str, kinds: Mapping[str, str]) -> tuple[str, int] | None:
    """A movement type's kind, and its direction where quantities have no sign."""
    if given_kind(value, kinds) == COUNT:
        return TYPES[COUNT]
    if kind := _given(value, kinds):
        return kind, DIRECTIONS.get(kind, 0)
    return TYPES.get(type_key(value))


def has_transfer_type(table: Table, kinds: Mapping[str, str]) -> Mask:
    return table.text("kind").where(lambda value: type_meaning(value, kinds) == ("transfer", 0))


def outside_kind(place: str, kinds: Mapping[str, str]) -> str | None:
    """What going to this place means, or None for one of our own."""
    if kind := _given(place, kinds):
        return _OUTWARD.get(kind, IGNORE if kind == IGNORE else None)
    parts = [squeezed(part.rpartition(":")[2]) for part in place.split("/")]
    # WH/Production is a shop floor of our own, and Partners/Customers/Inn a customer.
    for part in parts[1:] if OUTSIDE_ROOT.fullmatch(parts[0]) else parts[:1]:
        for pattern, kind in OUTSIDE_PLACES:
            if pattern.fullmatch(part):
                return kind
    return None


def _unknown(table: Table, name: str, values: list[str], what: str) -> InputError:
    texts = table.text(name)
    first = table.row_numbers[texts.equals(values[0]).argmax()]
    plural = "s" if len(values) > 1 else ""
    example = f'"{values[0]}=ship"' if " " in values[0] else f"{values[0]}=ship"
    return InputError(
        f"{table.label}: the {what}{plural} {listed(values)} (first in row "
        f"{first}) could mean several things",
        "kinds",
        values,
        f"say which with --kind VALUE=KIND, such as --kind {example}. The kinds are "
        f"{', '.join(KINDS)}, {COUNT} and {IGNORE}",
    )


def legs_by_places(table: Table, steps: Steps, kinds: Mapping[str, str]) -> Legs:
    ends = joined_texts([blank_first(table.text("from")), blank_first(table.text("to"))])
    source, target = ends.codes[: len(table)], ends.codes[len(table) :]
    meanings = [outside_kind(place, kinds) for place in ends.values]
    for name, codes in (("from", source), ("to", target)):
        # With no outside place known, every row would pass for a transfer and reach no one.
        unknown = [
            place
            for code in np.flatnonzero(any_by(codes, len(meanings))).tolist()
            if not meanings[code] and not _given(place := ends.values[code], kinds)
            if not any(meanings)
            or not place
            or (
                OUTSIDE_ROOT.fullmatch(squeezed(place.split("/")[0]))
                and "transit" not in place.lower()
            )
        ]
        if unknown:
            raise _unknown(table, name, unknown, "place")
    backward = np.asarray(steps < 0, bool)
    source, target, steps = (
        np.where(backward, target, source),
        np.where(backward, source, target),
        abs(steps),
    )
    own, ignored = (
        np.array([not each for each in meanings]),
        np.array([each == IGNORE for each in meanings]),
    )
    going = np.array([_CODES[each or "transfer"] for each in meanings])
    coming = np.array([_CODES[_OPPOSITE.get(each or "", "transfer")] for each in meanings])
    named = np.array(
        [
            each in ("ship", "send_back") and bool(_given(place, kinds))
            for each, place in zip(meanings, ends.values, strict=True)
        ]
    )

    # A leg for each end that is outside, or for both ends if neither is.
    internal, counts = own[source] & own[target], ~ignored[source] & ~ignored[target]
    kept = np.stack([counts & (internal | ~own[source]), counts & (internal | ~own[target])], 1)

    def both(at_source: np.ndarray, at_target: np.ndarray) -> np.ndarray:
        return np.asarray(np.stack([at_source, at_target], 1)[kept])

    # By place: its own code, or else the blank.
    if_ours, if_named = (np.where(each, np.arange(len(each)), 0) for each in (own, named))
    here = both(
        np.where(internal, source, if_ours[target]),
        np.where(internal, target, if_ours[source]),
    )
    inward = np.where(internal, -steps, steps)
    return Legs(
        rows=np.nonzero(kept)[0],
        kind=both(coming[source], going[target]),
        amount=both(inward, -inward),
        place=Column(ends.values, here),
        outside=Column(ends.values, both(if_named[source], if_named[target])),
    )


def legs_by_type(table: Table, steps: Steps, place: Column[str], kinds: Mapping[str, str]) -> Legs:
    types = table.text("kind")
    meanings = [type_meaning(value, kinds) for value in types.values]
    if unknown := [value for value, known in zip(types.values, meanings, strict=True) if not known]:
        raise _unknown(table, "kind", unknown, "movement type")
    kind = np.array([_CODES[each[0]] for each in meanings if each])[types.codes]
    direction = np.array([each[1] for each in meanings if each])[types.codes]
    if "in" not in table and not _is_signed(kind, direction, steps):
        negative = (
            np.bincount(types.codes, np.asarray(steps < 0, float)) > np.bincount(types.codes) / 2
        )
        either_way = (direction == 0) | ((kind == Kind.SCRAP) & (direction > 0))
        steps = np.where(
            either_way, steps, steps * direction * np.where(negative[types.codes], -1, 1)
        )
    made = types.where(lambda value: value[:3] in SAP_MADE_IF_ORDER) & ~table.text("job").equals("")
    kind[made] = Kind.MAKE
    rows = np.flatnonzero(kind != _CODES[IGNORE])
    if "from" in table and "to" in table:
        return _between_places(table, rows, kind, steps, place)
    return Legs(rows, _settled_by_rows(table, kind, steps)[rows], steps[rows], place.take(rows))


def _is_signed(kind: Ints, direction: Ints, steps: Steps) -> bool:
    """Whether stock that leaves has a minus."""
    leaving = steps[(direction < 0) & (kind != _CODES[IGNORE])]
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
    rows = np.flatnonzero((kind == _CODES[BY_ROWS]) | (kind == Kind.TRANSFER))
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
        return np.asarray(any_by(document[rows], len(document))[document])

    inward, outward = np.asarray(amounts > 0, bool), np.asarray(amounts < 0, bool)
    moved_too = (any_by(stock[inward], len(rows)) & any_by(stock[outward], len(rows)))[stock]
    # What is taken out and put back beside an output may be a use that was reversed.
    put_back = ~(lost | gained) & is_open & in_document(gained & ~moved_too)
    converts = in_document(lost | put_back) & in_document(gained) & (is_open | (named > 0))
    stays = ~(lost | gained) | (~converts & (~is_open | moved_too))
    settled = kind.copy()
    settled[rows] = np.select(
        [put_back, stays, converts & outward, converts, outward],
        [Kind.USE, Kind.TRANSFER, Kind.USE, Kind.MAKE, Kind.SCRAP],
        Kind.RECEIVE,
    )
    return settled
