"""A running balance or a count that the mapping names equals the computed stock."""

from collections import defaultdict
from collections.abc import Iterator

from core.ledger.movements import Amount, Movement, magnitude, spelled
from core.ledger.products import product_key
from core.ledger.reading import Reading
from core.ledger.table import positions_where
from core.trace.doubts import Doubt, doubt_id
from core.trace.lots import Lot
from core.trace.scope import Scope

_KEPT_BY = ((), ("place",), ("lot",), ("lot", "place"))
"""A system keeps its running balance for each product, or within that by these."""
_Jump = tuple[int, Amount]
"""A row's position, and how far its balance is above what the rows before it lead to."""


def stock_agrees(scope: Scope) -> Iterator[Doubt]:
    yield from scope.doubts_of("stock_agrees")
    for product in scope.days_held:
        for reading in scope.ledger.readings:
            if "balance" in reading.columns:
                yield from _running_balance(scope, reading, product)
        if scope.ledger.has_role("on_hand"):
            for lot in scope.stock.lots_by_product[product]:
                yield from _counted(scope, lot)
    for lot in scope.affected:
        yield from _listed(scope, lot)


def _running_balance(scope: Scope, reading: Reading, product: str) -> Iterator[Doubt]:
    key = product_key(product) if "product" in reading.columns else ""
    rows = positions_where(reading.rows.text("product"), lambda cell: product_key(cell) == key)
    if reading.rows.is_newest_first:
        rows.reverse()
    jumps = _jumps(reading, rows, _KEPT_BY[0])
    for roles in _KEPT_BY[1:] if jumps else ():
        jumps = min(jumps, _jumps(reading, rows, roles), key=len)
    _, last_day = scope.days_held[product]
    if jumps := [jump for jump in jumps if reading.rows.times[jump[0]].toordinal() <= last_day]:
        numbers = tuple(position + reading.table.first_row for position, _ in jumps)
        name, first = scope.ledger.product_name(product) or "the stock", jumps[0][1]
        by = f"{spelled(magnitude(first))} {'more' if first > 0 else 'less'}"
        message = f"The running balance of {name} is {by} than the rows add up to."
        mend = "Export from further back, and with no filter."
        identity = doubt_id("stock_agrees", product, map(reading.content_of, numbers))
        yield Doubt(identity, "stock_agrees", message, mend, reading.label, numbers)


def _jumps(reading: Reading, positions: list[int], roles: tuple[str, ...]) -> list[_Jump]:
    columns = list(map(reading.rows.text, roles))
    stock: dict[tuple[str, ...], Amount] = defaultdict(int)
    changes, balances, jumps = reading.changes, reading.balances, []
    for position in positions:
        key = tuple(column[position] for column in columns) if columns else ()
        computed, stated = stock[key] + (changes[position] or 0), balances[position]
        if stated is not None and stated != computed:
            jumps.append((position, stated - computed))
        stock[key] = computed if stated is None else stated
    return jumps


def _counted(scope: Scope, lot: Lot) -> Iterator[Doubt]:
    rows = [*lot.arrivals, *scope.ledger.listed.get((lot.product, lot.code), ())]
    counts = {(each.file, each.row): _on_hand(scope, each) for each in rows}
    rows = [each for each in rows if counts[each.file, each.row] is not None]
    counted, booked = sum(filter(None, counts.values())), scope.stock.balance(lot).in_stock
    if rows and booked is not None and not scope.is_tolerated(lot, counted - booked):
        stated = scope.amount(counted, lot)
        message = f"The list has {stated} on hand, and the movements leave {spelled(booked)}."
        mend = "Find the missing movement, or export both on the same day."
        yield scope.doubt("stock_agrees", rows, message, mend, lot.code)


def _on_hand(scope: Scope, movement: Movement) -> Amount | None:
    reading = scope.ledger.readings[movement.file]
    return reading.rows.quantities.numbers.get(reading.cell(movement, "on_hand"))


def _listed(scope: Scope, lot: Lot) -> Iterator[Doubt]:
    """Beside a ledger, a list of lots has either what came in or what is left."""
    rows = scope.ledger.listed.get((lot.product, lot.code), [])
    amounts = [each.quantity for each in rows if each.quantity is not None]
    balance = scope.stock.balance(lot)
    if amounts and sum(amounts) not in (balance.came_in, balance.in_stock):
        told = "which is neither what came in nor what is left by the ledger"
        message = f"The list has {scope.amount(sum(amounts), lot)}, {told}."
        yield scope.doubt("stock_agrees", rows, message, "Find out which file is right.", lot.code)
