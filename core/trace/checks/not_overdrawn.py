"""No lot of an affected product gives out more than it had, while the books hold an affected lot.

A draw of stock that was not there may be a slip for the affected lot. It makes no order possible.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, groupby
from operator import attrgetter

from core.errors import quoted
from core.grouping import grouped
from core.ledger.movements import Amount, Kind, Movement, net_change, spelled
from core.trace.doubts import Doubt
from core.trace.lots import Lot
from core.trace.scope import Scope


def not_overdrawn(scope: Scope) -> Iterator[Doubt]:
    stock = scope.stock
    for product in scope.days_held:
        for lot in stock.lots_by_product[product] if product in stock.stocked_products else ():
            if not lot.uncounted:
                yield from _overdrawn(scope, lot)
    yield from _shortages(scope)


def _overdrawn(scope: Scope, lot: Lot) -> Iterator[Doubt]:
    """At the end of a day, since a day's rows are often not booked in the order of events."""
    has_places = all(each.place for each in lot.movements)
    running = accumulate(filter(None, map(attrgetter("quantity"), lot.movements)))
    if not has_places and min(running, default=0) >= 0:
        return
    left: dict[str, Amount] = defaultdict(int)
    draws: list[Movement] = []
    lowest: Amount = 0
    where = ""
    for _, tied in groupby(lot.movements, attrgetter("day")):
        rows = [(each, each.place if has_places else "") for each in tied]
        for each, place in rows:
            left[place] += each.change
        for each, place in rows:
            is_short = left[place] < 0 and not each.is_inward
            if is_short and (lot in scope.affected or scope.is_in_time(each, [lot.product])):
                draws.append(each)
                lowest, where = min((lowest, where), (left[place], place))
    if not draws:
        return
    at = f" at {quoted(where)}" if where else ""
    if lot.arrivals:
        message = f"{scope.name(lot)} gave out {spelled(-lowest, lot.unit)} more than it had{at}."
    else:
        message = f"{scope.amount(lowest, lot)} left, but that lot never came in."
    mend = "Count the stock, and check those rows. Or export from before it came in."
    if lot not in scope.affected:
        message += " That may have been an affected lot."
    yield scope.doubt("not_overdrawn", draws, message, mend, lot.code)


def _shortages(scope: Scope) -> Iterator[Doubt]:
    short = (each for each in scope.stock.not_shipments if each.kind == Kind.SHORT)
    affected = (each for each in short if each.product in scope.days_held)
    for product, rows in grouped(affected, attrgetter("product")).items():
        missing = spelled(-net_change(rows), rows[0].unit)
        name = scope.ledger.product_name(product) or "the goods"
        message = f"The orders of {name} ask for {missing} more than the stock can give."
        mend = "Check for a missing receipt, or another spelling of the product."
        yield scope.doubt("not_overdrawn", rows, message, mend, product)
