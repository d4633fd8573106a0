"""Each further file has one job, and one key to be joined by. Nothing is matched by likeness."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter

from core.errors import quoted
from core.grouping import distinct, grouped
from core.ledger.movements import (
    Amount,
    Kind,
    LotKey,
    Movement,
    Problem,
    magnitude,
    net_change,
    spelled,
)
from core.ledger.reading import Reading

_EVENT = attrgetter("time", "kind", "product", "lot", "quantity", "document")
_GOODS = attrgetter("kind", "product", "lot")
_CHECK_BOTH = "Find out which file is right."


class Joined:
    """The movements of all files so far, in the order of the files.

    `listed` has the rows of a list of lots that only add a supplier or an expiry date. `linked`
    has, by input lot, how much of the ledger's stock issues a link table explains.
    """

    def __init__(self) -> None:
        self.movements: list[Movement] = []
        self.problems: list[Problem] = []
        self.listed: dict[LotKey, list[Movement]] = defaultdict(list)
        self.linked: dict[LotKey, Amount] = defaultdict(int)


def append_ledger(joined: Joined, ledger: Reading) -> None:
    """Rows that an earlier ledger has too count once. One of the two may lack a party or place."""
    if not (earlier := grouped(joined.movements, _EVENT)):
        joined.movements += ledger.movements
        return
    for each in ledger.movements:
        twins = earlier.get(_EVENT(each), [])
        if twin := next((one for one in twins if _agree(one, each)), None):
            twins.remove(twin)
            twin.party = twin.party or each.party
        else:
            joined.movements.append(each)


def _agree(one: Movement, other: Movement) -> bool:
    pairs = (one.party, other.party), (one.place, other.place)
    return all(len({name.casefold() for name in pair if name}) < 2 for pair in pairs)


def add_lots_or_links(joined: Joined, reading: Reading) -> None:
    """A row moves stock only if no other file does. Otherwise it adds a name or a link."""
    known = {(m.product, m.lot) for m in joined.movements if m.lot and _brings_in(m)}
    issues = (each for each in joined.movements if each.kind in (Kind.USE, Kind.BY_DOCUMENT))
    issued = {(each.product, each.lot) for each in issues if each.change < 0}
    for each in reading.movements:
        key = each.product, each.lot
        if each.kind == Kind.USE and key in issued:
            joined.linked[key] -= each.change
            each.quantity = 0
        elif each.kind != Kind.USE and key in known:
            if reading.shape == "batches":
                joined.listed[key].append(each)
            if each.kind != Kind.MAKE:
                continue
            each = each.part(each.lot, 0)
        joined.movements.append(each)


def _brings_in(movement: Movement) -> bool:
    kinds = (Kind.RECEIVE, Kind.MAKE, Kind.BALANCE, Kind.BY_DOCUMENT)
    return movement.kind in kinds and movement.is_inward


def add_deliveries(joined: Joined, deliveries: Reading, readings: Sequence[Reading]) -> None:
    """The list names the customers of the ledger's documents. One that the ledger lacks counts."""
    sales: dict[str, list[Movement]] = defaultdict(list)
    for each in joined.movements:
        if each.kind in (Kind.SHIP, Kind.RETURN):
            for number in {each.document, readings[each.file].cell(each, "document")} - {""}:
                sales[number].append(each)
    if not sales:
        joined.movements += deliveries.movements
        return
    listed: dict[str, list[Movement]] = defaultdict(list)
    for each in deliveries.movements:
        numbers = (deliveries.cell(each, "document"), each.document)
        listed[next((number for number in numbers if number in sales), "")].append(each)
    for each in listed.pop("", ()):
        joined.movements.append(each)
        text = "is a delivery that the ledger lacks, and counts as well"
        mend = "Give the number that both files have the role 'document', or check both."
        joined.problems.append(Problem(each, "once", text, mend))
    for number, rows in listed.items():
        joined.problems += _add_names(sales[number], rows)
        joined.problems += _compare_goods(sales[number], rows)


def _add_names(booked: list[Movement], listed: list[Movement]) -> Iterator[Problem]:
    for each in booked:
        own = [row for row in listed if row.product == each.product] or listed
        names = distinct(row.party for row in own)
        if each.party and names and each.party.casefold() not in map(str.casefold, names):
            text = f"has {quoted(each.party)} in the ledger, and {quoted(names[0])} in the list"
            yield Problem(each, "once", text, "Both are on the call list. " + _CHECK_BOTH)
            each.party = "; ".join([each.party, *names])
        each.party = each.party or "; ".join(names)


def _compare_goods(booked: list[Movement], listed: list[Movement]) -> Iterator[Problem]:
    """The list may name lots where the ledger has none. Otherwise it must not have more."""
    for each in (row for row in listed if row.lot or row.product):
        each.time = booked[0].time
        same = [m for m in booked if m.kind == each.kind and each.product in ("", m.product)]
        if each.lot and len(same) == 1 and not same[0].lot and same[0].quantity == each.quantity:
            same[0].lot = each.lot
        same = [row for row in same if each.lot in ("", row.lot)]
        twins = (row for row in listed if _GOODS(row) == _GOODS(each))
        stated, in_ledger = magnitude(net_change(twins)), magnitude(net_change(same))
        if not same or stated > in_ledger:
            has = f"only {spelled(in_ledger, each.unit)}" if same else "none of that"
            text = f"is on a delivery for which the ledger has {has}"
            yield Problem(each, "once", text, _CHECK_BOTH)
