"""Every affected unit is shipped, in a lot made from it, destroyed, sent back, or in our stock."""

from collections.abc import Iterator
from typing import NamedTuple

from core.errors import listed, quoted
from core.ledger.movements import Amount, Kind, Movement, magnitude, net_change, spelled
from core.trace.checks.both_sides import issues_without_output
from core.trace.doubts import Doubt
from core.trace.lots import Lot
from core.trace.scope import Scope
from core.trace.silos import Mixture
from core.trace.stock import Stock


class _Gap(NamedTuple):
    """So much of a lot has no known end. `told` goes on from "3 kg of Flour 'F-1' ..."."""

    amount: Amount
    rows: list[Movement]
    told: str
    mend: str


def accounted(scope: Scope) -> Iterator[Doubt]:
    for lot in scope.affected:
        balance = scope.stock.balance(lot)
        if lot.uncounted or not (lot.arrivals or lot.product in scope.stock.stocked_products):
            rows = lot.uncounted or lot.movements
            message = f"The files do not say how much of {scope.name(lot)} came in or went out."
            yield scope.doubt("accounted", rows, message, "Count its stock.", lot.code)
        if not scope.is_tolerated(lot, difference := balance.count_difference):
            told = "went missing in" if difference < 0 else "turned up in"
            rows = [each for each in lot.of_kind(Kind.COUNT) if each not in lot.arrivals]
            message = f"{scope.amount(difference, lot)} {told} a stock count."
            mend = "Find the cause, or set a tolerance for count differences."
            yield scope.doubt("accounted", rows, message, mend, lot.code)
        for gap in _gaps(scope.stock, lot):
            message = f"{scope.amount(gap.amount, lot)} {gap.told}."
            yield scope.doubt("accounted", gap.rows, message, gap.mend, lot.code)
    for mixture in mixtures_to_block(scope):
        yield _mixed_stock(scope, mixture)


def unaccounted(stock: Stock, lot: Lot) -> Amount | None:
    """How much of the lot has no known end, whatever the tolerance."""
    balance = stock.balance(lot)
    if balance.in_stock is None:
        return None
    amounts = [balance.count_difference, balance.in_transit, min(balance.in_stock, 0)]
    amounts.append(net_change(issues_without_output(stock, lot)))
    amounts += [gap.amount for gap in _gaps(stock, lot)]
    return sum(map(magnitude, amounts))


def _gaps(stock: Stock, lot: Lot) -> Iterator[_Gap]:
    shipments, suppliers = lot.of_kind(Kind.SHIP), stock.suppliers_of(lot)
    if rows := [each for each in shipments if not each.party and not each.document]:
        told = "was shipped with no order and no customer"
        yield _Gap(net_change(rows), rows, told, "Find out who has it.")
    if rows := [each for each in shipments if each.party in suppliers]:
        told = f"was shipped to its own supplier, {quoted(rows[0].party)}"
        yield _Gap(net_change(rows), rows, told, "Find out who has it: it may be a drop shipment.")
    for place, amount in lot.stock_by_place().items():
        if amount > 0 and not stock.is_our_place(place):
            rows = [each for each in lot.of_kind(Kind.TRANSFER) if each.place == place]
            told = f"is at {quoted(place)}, which is not known as a place of ours"
            yield _Gap(amount, rows, told, "Say what that place is, or find out who has the goods.")


def mixtures_to_block(scope: Scope) -> list[Mixture]:
    """The silos that hold an affected lot, while the books show other lots in them too."""
    return [
        each
        for each in scope.stock.mixtures
        if any(scope.stock.lots.get((each.product, code)) in scope.affected for code in each.holds)
        and any(lot not in scope.affected for lot in _booked_lots(scope.stock, each))
    ]


def _booked_lots(stock: Stock, mixture: Mixture) -> list[Lot | None]:
    left = (code for code, amount in mixture.booked.items() if amount > 0)
    return [stock.lots.get((mixture.product, code)) for code in left]


def _mixed_stock(scope: Scope, mixture: Mixture) -> Doubt:
    lots = list(filter(None, _booked_lots(scope.stock, mixture)))
    rows = [each for lot in lots for each in lot.movements if each.place == mixture.place]
    amount = spelled(sum(mixture.booked.values()), lots[0].unit if lots else "")
    message = (
        f"All {amount} at {quoted(mixture.place)} is mixed with an affected lot, though it is "
        f"booked as {listed((lot.code for lot in lots), 5)}."
    )
    return scope.doubt("accounted", rows, message, "Block all of it.", mixture.place)
