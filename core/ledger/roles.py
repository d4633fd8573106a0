"""Which column plays which role, by choice, by the system, or by its name and values."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from core.arrays import first_seen_together
from core.errors import InputError, listed, near_matches, quoted
from core.ledger.evidence import Evidence
from core.ledger.names import (
    DOCUMENT_TYPE,
    EVENT,
    MAKING,
    NAMING,
    STOCK_LEFT,
    Suggestion,
    usual_role,
)
from core.ledger.source import ROLES_OF, Shape
from core.ledger.systems import STATUSES, System, bare, matching, squeezed
from core.tables.cells import cell_text
from core.tables.dates import is_serial

_DATE_LIKE = re.compile(r"\d+[-/.]\d+[-/.]\d\d|[^\W\d]{3}.*\d|\d.*[^\W\d]{3}.*\d|^(19|20)\d{6}$")
# Where a table has no such role, its usual names serve for another, after that one's own.
_STANDS_IN = {
    "document": "order",
    "supplier_lot": "lot",
    "job": "order",
    "in": "quantity",
    "out": "quantity",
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
    "order": "document",
    "job": "document",
}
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
_SPAN = re.compile("life|days|months")
_NEARLY_ALL = 0.8
_LAST_RESORT = 9
_NAME_THE_COLUMN = "name the right column"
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
    evidence: Evidence,
    shape: Shape,
    system: System | None,
    chosen: Mapping[str, str],
    flag: str,
) -> Roles:
    """The user's choice comes first, then what is known of the system, then the usual names."""
    names = evidence.names
    own = _as_chosen(names, shape, chosen)
    positions, settled = dict(own.positions), set(chosen)
    known = _known_to(system, evidence) if system else {}
    for role, place in known.items():
        if role not in settled and place not in positions.values():
            settled.add(role)
            if place is not None:
                positions[role] = place
    candidates = {
        place: found
        for place in range(len(names))
        if place not in positions.values() and (found := _candidate(evidence, place, shape))
    }
    candidates |= _days_as_numbers(evidence, candidates)
    open_roles = [role for role in ROLES_OF[shape] if role not in settled]
    usual = _by_usual_names(evidence, candidates, open_roles, flag)
    return Roles(positions | usual.positions, own.problems + usual.problems)


def unknown_columns(names: Sequence[str], positions: Mapping[str, int]) -> list[int]:
    """Those with no role, under a header that means nothing to us."""
    return [
        position
        for position, name in enumerate(names)
        if position not in positions.values()
        and not usual_role(name)
        and not STOCK_LEFT.search(squeezed(name))
    ]


def _days_as_numbers(
    evidence: Evidence, candidates: dict[int, Suggestion]
) -> dict[int, Suggestion]:
    """Under "Received", 46360 is a day if some other column has the amounts."""
    names = evidence.names
    amounts = {place for place, each in candidates.items() if each.role == "quantity"}
    days = {
        place
        for place in amounts
        if EVENT.fullmatch(squeezed(names[place]))
        and (values := evidence.some_values(place))
        and all(map(is_serial, values))
    }
    if amounts - days or any(STOCK_LEFT.search(squeezed(name)) for name in names):
        return dict.fromkeys(days, Suggestion("date", 0))
    return {}


def _as_chosen(names: Sequence[str], shape: Shape, chosen: Mapping[str, str]) -> Roles:
    positions: dict[str, int] = {}
    problems: list[InputError] = []
    for role, wanted in chosen.items():
        place = find_column(names, wanted)
        if not wanted:
            continue
        if role not in ROLES_OF[shape]:
            cause = f"{shape} have no {role} column: use {', '.join(ROLES_OF[shape])}."
            problems.append(InputError(cause, role))
        elif place is None:
            problems.append(no_such_column(names, wanted, role))
        elif role == "supplier" and wanted == chosen.get("customer"):
            continue  # that role holds both
        elif place in positions.values():
            cause = f"{quoted(wanted)} has two roles: choose another column for the {role}."
            problems.append(InputError(cause, role))
        else:
            positions[role] = place
    return Roles(positions, tuple(problems))


def _by_usual_names(
    evidence: Evidence, candidates: dict[int, Suggestion], roles: list[str], flag: str
) -> Roles:
    """Each role in turn takes its best candidate. A tie for a role that matters is a question."""
    positions: dict[str, int] = {}
    problems: list[InputError] = []
    names = evidence.names
    for role in roles:
        # Failing a batch code of our own, the supplier's serves, or else a serial number.
        suggested = ("lot", "supplier_lot", "serial") if role == "lot" else (role,)
        best = _best_for([each for each in suggested if each in roles], candidates, evidence)
        if len(best) > 1 and role in _NEVER_GUESSED:
            cause = f"{listed(names[place] for place in best)} could each be the {role}"
            mend = f"choose one with {flag} {role}=HEADER"
            tied = () if role == "quantity" else [names[place] for place in best]
            problems.append(InputError(cause, role, tied, mend))
        elif best:
            positions[role] = best[0]
            del candidates[best[0]]
            if role == "product":
                candidates |= _names_of_the_product(names, candidates)
    return Roles(positions, tuple(problems))


def _best_for(roles: list[str], candidates: dict[int, Suggestion], evidence: Evidence) -> list[int]:
    """A column that is empty or all zero gives way to any other."""
    ranks = {
        place: (roles.index(each.role), each.rank)
        for place, each in candidates.items()
        if each.role in roles
    }
    for rank in sorted(set(ranks.values())):
        best = [place for place in ranks if ranks[place] == rank]
        if filled := _filled(best, evidence) if len(ranks) > 1 else best:
            return filled
    return sorted(ranks, key=ranks.__getitem__)[:1]


def _filled(places: list[int], evidence: Evidence) -> list[int]:
    return [place for place in places if not evidence.is_blank(place)]


def _names_of_the_product(
    names: Sequence[str], candidates: dict[int, Suggestion]
) -> dict[int, Suggestion]:
    """Beside the column that was taken as the product, one with its name describes it."""
    return {
        place: Suggestion("description", 0)
        for place, each in candidates.items()
        if each.role == "product" and NAMING.search(squeezed(names[place]))
    }


def is_missing_quantity(problem: InputError) -> bool:
    return problem.field == "quantity" and problem.by_flag.startswith(_NAME_THE_COLUMN)


def missing_quantity(names: Sequence[str], flag: str) -> InputError:
    left = [name for name in names if STOCK_LEFT.search(squeezed(name))]
    cause = (
        f"{listed(left)} is stock left, not a quantity that moved"
        if left
        else f"none of {listed(names, 12)} is a usual name for the quantity"
    )
    mend = f"{_NAME_THE_COLUMN} with {flag} quantity=HEADER"
    if flag == "--moves-column":
        mend += ", or two with in=HEADER and out=HEADER"
    free = [name for word in _FREE_STOCK for name in left if word in squeezed(name)]
    free = [name for name in free if not re.search("value|amount|price|days|date", squeezed(name))]
    if free and flag == "--batches-column":
        mend += ", or add --policy fewest for a pick list"
    return InputError(cause, "quantity", free, by_flag=mend)


def _known_to(system: System, evidence: Evidence) -> dict[str, int | None]:
    names = evidence.names
    places = {squeezed(name): place for place, name in reversed(list(enumerate(names)))}
    known: dict[str, int | None] = {}
    for role, headers in system.roles.items():
        present = [places[name] for name in matching(headers, list(places)[::-1])]
        present = [place for place in present if place not in known.values()]
        if len(present) > 1:
            present = _filled(present, evidence) or present
        if present:
            known[role] = present[0]
        elif not headers:
            known[role] = None
    if measures := [each for each in system.measures if each.quantity in places]:
        best = next((each for each in measures if each.unit in places), measures[0])
        known["quantity"], known["unit"] = places[best.quantity], places.get(best.unit)
    return known


def _candidate(evidence: Evidence, place: int, shape: Shape) -> Suggestion | None:
    """The role that a column could have in this shape of table."""
    if shape == "batches" and _holds_days_of_making(evidence, place):
        return Suggestion("date", _LAST_RESORT)
    found = _judged_by_values(evidence, place)
    if found is None or found.role in ROLES_OF[shape]:
        return found
    stands_in = _STANDS_IN_LINKS if shape == "links" else _STANDS_IN
    if found.role not in stands_in:
        return None
    behind = 5 if found.role == "job" else 2  # a production order serves only after a document
    return Suggestion(stands_in[found.role], found.rank + behind)


def _holds_days_of_making(evidence: Evidence, place: int) -> bool:
    return bool(MAKING.fullmatch(squeezed(evidence.names[place]))) and evidence.mostly(
        place, lambda value: _DATE_LIKE.search(value) or is_serial(value)
    )


def _judged_by_values(evidence: Evidence, place: int) -> Suggestion | None:
    """Some names can mean two things, and the values tell which."""
    if not (usual := usual_role(evidence.names[place])):
        return None
    name = squeezed(evidence.names[place])

    def is_dated() -> bool:
        return any(map(_DATE_LIKE.search, evidence.some_values(place)))

    def has_numbers() -> bool:
        return evidence.has(place, lambda value: value[0].isdigit() or value[0] in "-(")

    if EVENT.fullmatch(name) and not is_dated():
        return Suggestion("quantity", 0 if name == "accepted" and has_numbers() else 3)
    if usual.role == "expiry" and _SPAN.search(name) and _holds_spans(evidence, place):
        return None
    if usual.role == "time" and is_dated():
        return Suggestion("date", 1)
    if name == "state" and not evidence.has(place, lambda value: bare(value) in STATUSES):
        return None  # part of an address
    if DOCUMENT_TYPE.fullmatch(name) and evidence.filled_share(place) < _NEARLY_ALL:
        return None  # every movement has a type, though not every one a document
    if usual.role == "product" and _numbers_lines(evidence, place):
        return None
    if usual == Suggestion("quantity", 0) and not has_numbers():
        return Suggestion("quantity", 4)  # a "Done" that says yes and no
    return usual


def _holds_spans(evidence: Evidence, place: int) -> bool:
    """As a shelf life does: 365, or 12 months."""
    return evidence.mostly(place, re.compile(r"-?\d{1,4} ?[^\W\d]*").fullmatch)


def _numbers_lines(evidence: Evidence, place: int) -> bool:
    """As "Item #" may: small numbers, of which one stands beside several names of products."""
    if not all(len(value) < 4 and value.isdecimal() for value in evidence.first_values(place)):
        return False
    for other, header in enumerate(evidence.names):
        usual = usual_role(header)
        if other != place and usual and usual.role == "product" and not evidence.is_blank(other):
            numbers, names = evidence.column(place), evidence.column(other)
            pairs = len(first_seen_together(numbers.codes, names.codes)[0])
            return pairs > max(len(numbers.values), len(names.values))
    return False
