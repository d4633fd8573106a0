"""Every production has inputs and outputs, and every transfer and return has its other side."""

from collections.abc import Iterator
from dataclasses import replace
from operator import attrgetter

from core.grouping import grouped
from core.ledger.movements import Kind, Movement, net_change, spelled
from core.trace.doubts import Doubt
from core.trace.genealogy import day_out
from core.trace.lots import NEVER, Lot
from core.trace.scope import Scope
from core.trace.stock import Stock


def both_sides(scope: Scope) -> Iterator[Doubt]:
    for lot in scope.affected:
        yield from _issues(scope, lot)
        yield from _handed_back(scope, lot)
        if amount := scope.stock.balance(lot).in_transit:
            told = "left by a transfer and never arrived" if amount > 0 else "arrived from nowhere"
            message = f"{scope.amount(amount, lot)} {told}."
            mend = "Find the other side of the transfer."
            yield scope.doubt("both_sides", lot.of_kind(Kind.TRANSFER), message, mend, lot.code)
    yield from scope.doubts_of("both_sides")
    yield from _outputs_from_nothing(scope)
    yield from _returns_of_nothing(scope)


def issues_without_output(stock: Stock, lot: Lot) -> list[Movement]:
    """Stock issues whose production made nothing, unless links account for all of them."""
    issues = [each for each in lot.of_kind(Kind.USE) if not stock.genealogy.outputs_of(each.job)]
    is_linked = 0 < -net_change(issues) <= stock.ledger.linked.get((lot.product, lot.code), 0)
    return [] if is_linked else issues


def _issues(scope: Scope, lot: Lot) -> Iterator[Doubt]:
    issues = filter(scope.touches, issues_without_output(scope.stock, lot))
    for rows in grouped(issues, attrgetter("job_or_row")).values():
        message = f"{scope.described(rows[0].part(lot.code, net_change(rows)))} has no output."
        mend = "Find out what it went into, and mark that lot bad too."
        yield scope.doubt("both_sides", rows, message, mend, lot.code)


def _handed_back(scope: Scope, lot: Lot) -> Iterator[Doubt]:
    """An output of a lot that was bought may be a consumption with the wrong sign."""
    for each in lot.of_kind(Kind.MAKE) if lot.of_kind(Kind.RECEIVE) else ():
        if each.quantity and each.job not in scope.jobs:
            message = f"{scope.described(each)} is of a lot that was bought."
            mend, use = "Check whether that production used it.", replace(each, kind=Kind.USE)
            yield scope.doubt("both_sides", [each], message, mend, lot.code, leads=[use])


def _outputs_from_nothing(scope: Scope) -> Iterator[Doubt]:
    """An output with no inputs may be made of any affected lot that was in stock."""
    outputs, uses_of = scope.stock.genealogy.outputs, scope.stock.genealogy.uses_of

    def is_open(output: Movement) -> bool:
        lot = scope.stock.lot_of(output)
        links = [row for row in lot.arrivals if row.quantity == 0] if lot else []
        is_known = lot in scope.affected or any(uses_of(row.job) for row in links)
        return not is_known and scope.is_in_time(output, scope.days_held)

    bare = (each for job in outputs if not uses_of(job) for each in outputs[job])
    for rows in grouped(filter(is_open, bare), attrgetter("job_or_row")).values():
        message = f"{scope.described(rows[0])} has no inputs, and an affected lot was in stock."
        mend = "Check the batch record for what went into it."
        yield scope.doubt("both_sides", rows, message, mend, leads=rows)


def _returns_of_nothing(scope: Scope) -> Iterator[Doubt]:
    """A return that no shipment explains may be an affected lot, or a sale with a wrong sign."""
    first_out: dict[str, int] = {}
    for each in scope.touched(Kind.SHIP) if scope.stock.unmatched_returns else ():
        first_out[each.product] = min(first_out.get(each.product, NEVER), each.day)
    for each, amount in scope.stock.unmatched_returns.items():
        may_be_affected = each.product in first_out and day_out(each) >= first_out[each.product]
        if each.lot and (may_be_affected or scope.touches(each)):
            message = f"{scope.described(each)} is {spelled(amount)} more than had been shipped."
            mend = "Check what came back, and from whom."
            yield scope.doubt("both_sides", [each], message, mend, each.lot, leads=[each])
