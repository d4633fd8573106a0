"""The files name the lots: none of an affected product is inferred, and no shipments lack them."""

from collections.abc import Iterator
from datetime import date

from core.ledger.movements import Kind, Movement
from core.trace.doubts import Doubt
from core.trace.lots import Lot
from core.trace.scope import Scope

_DRAWS = (Kind.SHIP, Kind.USE, Kind.SHORT)
_MEND = "Check the list against your shipping and production records."


def recorded(scope: Scope) -> Iterator[Doubt]:
    stock, inferred = scope.stock, inferred_products(scope)
    for product in sorted(inferred):
        own = stock.movements[product]
        draws = [each for each in own if each.kind in _DRAWS and stock.is_inferred(each)]
        lots = [lot for lot in scope.affected if lot.product == product]
        leads = list(_neighbours(scope, draws))
        leads += [each for lot in lots for each in _kept_from(scope, lot, draws)]
        rows = [*filter(scope.touches, draws), *leads]
        name = scope.ledger.product_name(product) or "the goods"
        policy = stock.asked_policy.upper()
        message = f"The files do not name the lots of {name} that left: {policy} infers them."
        yield scope.doubt("recorded", rows, message, _MEND, product, leads)
    for label in [] if inferred else lists_without_lots(scope):
        names = ", ".join(map(scope.ledger.product_name, scope.days_held))
        message = f"{label} names no lots, and none of its shipments is of {names}."
        mend = "Check whether it has that product under another name."
        yield scope.doubt("recorded", [], message, mend, message)
    if not any(stock.order_lines()):
        mend = "Add the file of shipments, unless nothing has left."
        yield scope.doubt("recorded", [], "The files list no shipments.", mend)


def inferred_products(scope: Scope) -> set[str]:
    return scope.stock.inferred.keys() & scope.days_held


def lists_without_lots(scope: Scope) -> list[str]:
    lacking = [each for each in scope.ledger.readings if not each.has_lots]
    files = {each.file for each in scope.stock.order_lines()} if lacking else ()
    return [each.label for each in lacking if each.number in files]


def _neighbours(scope: Scope, draws: list[Movement]) -> Iterator[Movement]:
    """The draws next to those of an affected lot. One from before the lot came cannot hold it."""
    for number, each in enumerate(draws):
        if scope.touches(each):
            came = scope.stock.lots[each.product, each.lot].movements[0].day
            beside = draws[max(number - 1, 0) : number + 2]
            yield from (other for other in beside if other.day >= came and not scope.touches(other))


def _kept_from(scope: Scope, lot: Lot, draws: list[Movement]) -> Iterator[Movement]:
    """The draws that would have had what is left of a lot, but for its expiry or its hold."""
    left, ledger = scope.stock.balance(lot).in_stock or 0, scope.ledger
    for arrival in lot.arrivals[:1]:
        expiry = ledger.expiry_of(arrival) or date.max
        first_day = arrival.day if ledger.is_held(arrival) else expiry.toordinal() + 1
        for each in draws:
            if left > 0 and each.day >= first_day and not scope.touches(each):
                left += each.change
                yield each
