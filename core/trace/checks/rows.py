"""The checks of single rows: `readable` and `once`."""

from collections import defaultdict
from collections.abc import Iterator

from core.errors import quoted
from core.ledger.movements import Movement, Problem
from core.trace.doubts import Doubt
from core.trace.scope import Scope


def readable(scope: Scope) -> Iterator[Doubt]:
    """Every row that could be of an affected lot has a product, a lot and a known status."""
    ledger, known = scope.ledger, {problem.movement for problem in scope.ledger.problems}
    numbered = [each for each in ledger.numbered if ledger.readings[each.file].has_lots]
    blank = [*scope.stock.without_lot, *(each.part("", each.quantity) for each in numbered)]
    mend = "Find its lot on the paperwork."
    nameless = [Problem(m, "readable", "names no lot", mend) for m in blank if m not in known]
    for lot in scope.stock.lots_by_product.get("", ()) if "" not in scope.days_held else ():
        rows = (each for each in lot.movements if "product" in ledger.readings[each.file].columns)
        text = f"has the lot {quoted(lot.code)}, but no product"
        nameless += [Problem(row.part("", row.quantity), "readable", text, mend) for row in rows]
    yield from scope.doubts_of("readable", nameless)


def once(scope: Scope) -> Iterator[Doubt]:
    """No event stands twice, and files that tell of one event agree."""
    yield from scope.doubts_of("once")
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
            message = f"{scope.described(rows[0])} {told}."
            mend = "Check whether it was posted twice, in place of another line."
            yield scope.doubt("once", rows, message, mend, lot.code)
