"""Which column plays which role, by choice, by the system, or by its name and values."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from core.errors import InputError, listed, near_matches, quoted
from core.ledger.names import EVENT, NAMING, STOCK_LEFT, usual_role
from core.ledger.source import ROLES_OF, Shape
from core.ledger.systems import STATUSES, System, squeezed
from core.tables.cells import Row, cell_text

_DATE_LIKE = re.compile(r"\d+[-/.]\d+[-/.]\d\d|[^\W\d]{3}.*\d|\d.*[^\W\d]{3}.*\d|^(19|20)\d{6}$")
# Where a table has no such role, its usual names serve for another, after that one's own.
_STANDS_IN = {
    "document": "order",
    "supplier_lot": "lot",
    "job": "order",
    "in": "quantity",
    "out": "quantity",
}
_STANDS_IN |= {
    "output_lot": "lot",
    "output_product": "product",
    "output_quantity": "quantity",
    "input_quantity": "quantity",
}
_STANDS_IN_LINKS = {
    "lot": "output_lot",
    "product": "output_product",
    "quantity": "input_quantity",
    "unit": "input_unit",
}
_STANDS_IN_LINKS |= {"order": "document", "job": "document"}
# Words for the stock that can be picked, the surest first.
_FREE_STOCK = (
    "available",
    "onhand",
    "instock",
    "remaining",
    "left",
    "closing",
    "balance",
    "bestand",
)
_NEVER_GUESSED = (
    "quantity",
    "order",
    "lot",
    "product",
    "date",
    "expiry",
    "unit",
    "input_lot",
    "output_lot",
)


def find_column(names: Sequence[str], wanted: str) -> int | None:
    for simplify in (cell_text, str.casefold, squeezed):
        simple = list(map(simplify, names))
        if simplify(wanted) and simple.count(simplify(wanted)) == 1:
            return simple.index(simplify(wanted))
    return None


def no_such_column(names: Sequence[str], wanted: str, role: str) -> InputError:
    near = listed(near_matches(wanted, names) or names[:12])
    return InputError(f"no column is called {quoted(wanted)}: choose from {near}.", role)


@dataclass(frozen=True)
class Roles:
    """Column positions by role, and what must be settled before the file can be read."""

    positions: dict[str, int]
    problems: tuple[InputError, ...]


def assign_roles(
    names: Sequence[str],
    sample: Sequence[Row],
    shape: Shape,
    system: System | None,
    chosen: Mapping[str, str],
    flag: str,
) -> Roles:
    """The user's choice comes first, then what is known of the system, then the usual names."""
    positions: dict[str, int] = {}
    problems: list[InputError] = []
    for role, wanted in chosen.items():
        place = find_column(names, wanted)
        if role not in ROLES_OF[shape]:
            problems.append(
                InputError(
                    f"{shape} have no {role} column: use {', '.join(ROLES_OF[shape])}.", role
                )
            )
        elif wanted and place is None:
            problems.append(no_such_column(names, wanted, role))
        elif place in positions.values():
            problems.append(
                InputError(
                    f"{quoted(wanted)} has two roles: choose another column for the {role}.", role
                )
            )
        elif place is not None:
            positions[role] = place

    settled = set(chosen)
    for role, place in _known_to(system, names).items() if system else ():
        if role not in settled and place not in positions.values():
            settled.add(role)
            positions |= {} if place is None else {role: place}

    candidates = {
        place: found
        for place, name in enumerate(names)
        if place not in positions.values()
        and (found := _candidate(name, values_at(sample, place), shape))
    }
    for role in (role for role in ROLES_OF[shape] if role not in settled):
        ranked = sorted(
            (rank, place) for place, (usual, rank) in candidates.items() if usual == role
        )
        if role == "lot" and "supplier_lot" not in settled:  # failing our own code, the supplier's
            ranked = ranked or [
                (0, place) for place, found in candidates.items() if found[0] == "supplier_lot"
            ]
        best = [place for rank, place in ranked if rank == ranked[0][0]]
        if len(best) > 1 and role in _NEVER_GUESSED:
            cause = f"{listed(names[place] for place in best)} could each be the {role}"
            problems.append(
                InputError(cause, role, by_flag=f"choose one with {flag} {role}=HEADER")
            )
        elif best:
            positions[role] = best[0]
            del candidates[best[0]]
            if role == "product":  # beside a code, the product's name describes it
                described = (
                    place for _, place in ranked[1:] if NAMING.search(squeezed(names[place]))
                )
                candidates |= dict.fromkeys(described, ("description", 0))
    return Roles(positions, tuple(problems))


def missing_quantity(names: Sequence[str], flag: str) -> InputError:
    left = [name for name in names if STOCK_LEFT.search(squeezed(name))]
    cause = (
        f"{listed(left)} is stock left, not a quantity that moved"
        if left
        else f"none of {listed(names, 12)} is a usual name for the quantity"
    )
    mend = f"name the right column with {flag} quantity=HEADER"
    free = [name for word in _FREE_STOCK for name in left if word in squeezed(name)]
    free = [name for name in free if not re.search("value|amount|price|days|date", squeezed(name))]
    if free and flag == "--batches-column":
        mend += ", or add --policy fewest for a pick list"
    return InputError(cause, "quantity", free, by_flag=mend)


def values_at(sample: Sequence[Row], place: int) -> list[str]:
    return [text for row in sample if place < len(row) and (text := cell_text(row[place]))]


def _known_to(system: System, names: Sequence[str]) -> dict[str, int | None]:
    places = {squeezed(name): place for place, name in reversed(list(enumerate(names)))}
    known: dict[str, int | None] = {}
    for role, headers in system.roles.items():
        if present := [places[header] for header in headers.split() if header in places]:
            known[role] = present[0]
        elif not headers:
            known[role] = None
    measures = [
        (places[amount], places.get(unit)) for amount, unit in system.measures if amount in places
    ]
    if measures:
        known["quantity"], known["unit"] = min(measures, key=lambda pair: pair[1] is None)
    return known


def _candidate(name: str, values: list[str], shape: Shape) -> tuple[str, int] | None:
    """The role that a column could have in this shape of table, judged by its values too."""
    if not (usual := usual_role(name)):
        return None
    (role, rank), bare = usual, squeezed(name)
    is_dated = any(map(_DATE_LIKE.search, values))
    if EVENT.fullmatch(bare) and not is_dated:
        role, rank = (
            "quantity",
            0 if bare == "accepted" and any(v[0].isdigit() for v in values) else 3,
        )
    elif role == "time" and is_dated:
        role, rank = "date", 1
    elif bare == "state" and not any(squeezed(value) in STATUSES for value in values):
        return None
    elif (
        role == "quantity"
        and not rank
        and not any(value[0].isdigit() or value[0] in "-(" for value in values)
    ):
        rank = 4  # a "Done" that is empty, or says yes and no
    if role in ROLES_OF[shape]:
        return role, rank
    other = (_STANDS_IN_LINKS if shape == "links" else _STANDS_IN).get(role)
    return (other, rank + 2 + 3 * (role == "job")) if other else None
