"""The checks of single rows: `readable` and `once`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from core.errors import quoted
from core.ledger.movements import Kind, Movement, Problem, magnitude, spelled
from core.trace.doubts import Doubt
from core.trace.scope import Scope

_NOUNS = {
    Kind.RECEIVE: "receipt",
    Kind.SEND_BACK: "return to the supplier",
    Kind.SHIP: "shipment",
    Kind.RETURN: "return",
    Kind.USE: "consumption",
    Kind.MAKE: "output",
    Kind.SCRAP: "write-off",
    Kind.COUNT: "count",
    Kind.TRANSFER: "transfer",
}


def readable(scope: Scope) -> Iterator[Doubt]:
    """Every row that could be of an affected lot has a product, a lot and a known status."""
    ledger, known = scope.ledger, {problem.movement for problem in scope.ledger.problems}
    numbered = [each for each in ledger.numbered if ledger.readings[each.file].has_lots]
    blank = [*scope.stock.without_lot, *(each.part("", each.quantity) for each in numbered)]
    mend = "Find its lot on the paperwork."
    nameless = [
        Problem(each, "readable", "names no lot", mend) for each in blank if each not in known
    ]
    for lot in scope.stock.lots_by_product.get("", ()) if "" not in scope.days_held else ():
        rows = (each for each in lot.movements if "product" in ledger.readings[each.file].columns)
        text = f"has the lot {quoted(lot.code)}, but no product"
        nameless += [Problem(row.part("", row.quantity), "readable", text, mend) for row in rows]
    yield from doubts_of(scope, "readable", [*ledger.problems, *nameless])


def once(scope: Scope) -> Iterator[Doubt]:
    """No event stands twice, and files that tell of one event agree."""
    yield from doubts_of(scope, "once", scope.ledger.problems)
    readings = scope.ledger.readings
    for lot in scope.affected:
        events: dict[tuple[str, str, str], dict[tuple[int, int], Movement]] = defaultdict(dict)
        for each in lot.movements:
            if each.document and each.quantity:
                events[each.kind, each.document, each.place].setdefault((each.file, each.row), each)
        for rows in (list(each.values()) for each in events.values() if len(each) > 1):
            contents = {readings[each.file].content_of(each.row) for each in rows}
            if len({each.file for each in rows}) > 1:
                told = "stands in two files, with other amounts or days, and both count"
            elif len(contents) < len(rows):
                told = "stands on equal rows, which all count"
            else:
                continue
            message = f"{described(scope, rows[0])} {told}."
            mend = "Check whether it was posted twice, in place of another line."
            yield scope.doubt("once", rows, message, mend, lot.code)


def doubts_of(scope: Scope, check: str, problems: Iterable[Problem]) -> Iterator[Doubt]:
    """One for the rows of a document that have the same problem."""
    groups: dict[tuple[object, ...], list[Problem]] = defaultdict(list)
    for problem in problems:
        each = problem.movement
        if problem.check == check and scope.could_touch(each):
            groups[each.file, each.job or each.row, each.product, problem.text].append(problem)
    for first, *others in groups.values():
        rows = [each.movement for each in (first, *others)]
        message = f"{described(scope, first.movement)} {first.text}."
        yield scope.doubt(check, rows, message, first.mend, first.movement.product, leads=rows)


def described(scope: Scope, movement: Movement) -> str:
    """Such as "The shipment S-06 of 10 bags of Rolls to Station cafe"."""
    amount = movement.quantity and spelled(magnitude(movement.quantity), movement.unit)
    lot = movement.lot and quoted(movement.lot)
    goods = f"{scope.ledger.product_name(movement.product)} {lot}".strip()
    noun = _NOUNS.get(movement.kind, "row") if goods or movement.document else "row"
    words = [f"The {noun}", movement.document]
    words += [f"of {each}" for each in (amount, goods) if each]
    words.append(movement.party and f"{'from' if movement.is_inward else 'to'} {movement.party}")
    return " ".join(filter(None, words))
