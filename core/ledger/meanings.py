"""What a movement type or a place means: as the user says, or else by its name."""

from collections.abc import Mapping

from core.errors import InputError, listed
from core.ledger.source import COUNT, IGNORE, KINDS
from core.ledger.systems import (
    COUNT_PLACE,
    DIRECTIONS,
    OUTSIDE_PLACES,
    OUTSIDE_ROOT,
    TYPES,
    bare,
    place_parts,
)
from core.tables.table import Table

OPPOSITE = {"send_back": "receive", "ship": "return", "use": "make", "scrap": "scrap"}
_OUTWARD = {
    **{inward: outward for outward, inward in OPPOSITE.items()},
    **{kind: kind for kind in OPPOSITE},
}


def given_kind(value: str, kinds: Mapping[str, str]) -> str | None:
    """What the user says that a type or a place means."""
    return next(
        (kind for name, kind in kinds.items() if name.strip().casefold() == value.casefold()), None
    )


def type_key(value: str) -> str:
    """Its name in `TYPES`. SAP's "601 GD goods issue" goes by its number."""
    if value[3:4] in (" ", "-") and value[:3].isdecimal():
        return value[:3]
    name = bare(value)
    return name[:-1] if name not in TYPES and name.removesuffix("s") in TYPES else name


def type_meaning(value: str, kinds: Mapping[str, str]) -> tuple[str, int] | None:
    """A movement type's kind, and its direction where quantities have no sign."""
    given = given_kind(value, kinds)
    if given == COUNT:
        return TYPES[COUNT]
    if given:
        return given, DIRECTIONS.get(given, 0)
    return TYPES.get(type_key(value))


def unknown_types(table: Table, kinds: Mapping[str, str]) -> list[str]:
    return [each for each in table.text("kind").values if not type_meaning(each, kinds)]


def outside_kind(place: str, kinds: Mapping[str, str]) -> str | None:
    """What going to this place means, or None if it is not known to be outside."""
    if given := given_kind(place, kinds):
        return {**_OUTWARD, COUNT: "scrap", IGNORE: IGNORE}.get(given)
    parts = place_parts(place)
    # WH/Production is a shop floor of our own, and Partners/Customers/Inn a customer.
    for part in parts[1:] if OUTSIDE_ROOT.fullmatch(parts[0]) else parts[:1]:
        for pattern, kind in OUTSIDE_PLACES:
            if pattern.fullmatch(part):
                return kind
    return None


def holds_count_differences(place: str, kinds: Mapping[str, str]) -> bool:
    if given := given_kind(place, kinds):
        return given == COUNT
    return any(map(COUNT_PLACE.fullmatch, place_parts(place)))


def unknown_meanings(table: Table, names: list[str], values: list[str], what: str) -> InputError:
    """`names` are the columns that they stand in."""
    columns = (table.text(name).equals(values[0]) for name in names)
    first = min(table.row_numbers[rows.argmax()] for rows in columns if rows.any())
    plural = "s" if len(values) > 1 else ""
    mend = f"The kinds are {', '.join(KINDS)}, {COUNT} and {IGNORE}"
    if what == "place":
        mend = (
            "KIND is ship for a customer, receive for a supplier, use for production, transfer "
            f"for a place of your own, or else scrap, {COUNT} or {IGNORE}"
        )
    return InputError(
        f"{table.label}: the {what}{plural} {listed(values)} (first in row "
        f"{first}) could mean several things",
        "kinds",
        values,
        f"say which with --kind VALUE=KIND. {mend}",
    )
