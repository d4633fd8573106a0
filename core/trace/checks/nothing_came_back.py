"""No other lot comes in by a document, or from a party, that took an affected lot out.

That is how a repair, a relabelling or a co-packer's work gives affected goods a new code. A lot
that also left by that document, or to that party, has its own way back.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from operator import attrgetter

from core.errors import quoted
from core.ledger.movements import KINDS, Kind, Movement
from core.ledger.preset import bare
from core.trace.doubts import Doubt
from core.trace.genealogy import day_out
from core.trace.scope import Scope


def nothing_came_back(scope: Scope) -> Iterator[Doubt]:
    taken_out = [m for m in scope.touched(*KINDS) if not m.is_inward and _matters(scope, m)]
    reported: set[Movement] = set()
    for way in ("document", "party"):
        for name, rows in _coming_in(scope, taken_out, way).items():
            if rows := [each for each in rows if each not in reported]:
                reported.update(rows)
                how = "by a document that took an affected lot out"
                if way == "party":
                    how = f"after {quoted(name)} had got an affected lot"
                more = f", as did {len(rows) - 1:,} more" if rows[1:] else ""
                message = f"{scope.described(rows[0])} came in {how}{more}."
                mend = "Check whether it holds the affected goods."
                yield scope.doubt("nothing_came_back", rows, message, mend, leads=rows)


def _matters(scope: Scope, movement: Movement) -> bool:
    lot = scope.stock.lots[movement.product, movement.lot]
    if movement.kind == Kind.COUNT:
        return not scope.is_tolerated(lot, movement.change)
    return movement.quantity != 0


def _coming_in(scope: Scope, taken_out: list[Movement], way: str) -> dict[str, list[Movement]]:
    """By document or party, in any letter case and punctuation."""
    stock, written = scope.stock, attrgetter(way)
    since: dict[str, int] = {}
    for each in sorted(filter(written, taken_out), key=attrgetter("day"), reverse=True):
        since[bare(written(each))] = each.day
    inward = [each for each in stock.not_shipments if each.is_inward and each.lot and written(each)]
    name_of = cache(bare)

    @cache
    def ways_out(product: str, code: str) -> set[str]:
        rows = stock.lots[product, code].movements
        return {name_of(written(each)) for each in rows if not each.is_inward}

    found: dict[str, list[Movement]] = defaultdict(list)
    for each in (row for row in inward if name_of(written(row)) in since):
        name = name_of(written(each))
        # One posting may hold several productions, each with inputs of its own.
        has_inputs = each.kind == Kind.MAKE and stock.genealogy.uses_of(each.job)
        is_known = stock.lot_of(each) in scope.affected or name in ways_out(each.product, each.lot)
        if day_out(each) >= since[name] and not is_known and not (has_inputs and way == "document"):
            found[written(each)].append(each)
    return found
