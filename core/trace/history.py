"""An orders file or a ledger as the demand of a what-if."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.errors import InputError, blaming, listed, quoted
from core.grouping import summed
from core.ledger.join import Ledger, read_ledger
from core.ledger.movements import Amount, Kind, Movement, in_time_order, spelled
from core.ledger.source import Progress, Source, ignore_progress
from core.model.checks import LONGEST_WORD
from core.model.history import History
from core.trace.orders import order_key


@dataclass(frozen=True)
class Product:
    code: str
    description: str
    units: Amount

    def __str__(self) -> str:
        described = f"{self.description}, " if self.description else ""
        return f"{quoted(self.code)} ({described}{spelled(self.units, 'units')})"


class SeveralProducts(InputError):
    """`products` has them all, the one with the most units first."""

    def __init__(self, source: Source, products: list[Product]) -> None:
        largest = ", ".join(map(str, products[:5]))
        mend = f"choose one with --product NAME. The largest are {largest}"
        super().__init__(f"{source.name} has {len(products):,} products", "product", by_flag=mend)
        self.products = products


def read_history(
    source: Source, progress: Progress = ignore_progress, *, is_ledger: bool = False
) -> History:
    """One product's order sizes, in time order: its shipments or, if it has none, its uses.

    `History.notes` says how the file was read. One that `is_ledger` is never a list of orders.
    """
    ledger = read_ledger([(source, "moves" if is_ledger else "orders")], "what_if", progress)
    movements = in_time_order(ledger.movements)
    shipped = [each for each in movements if each.kind == Kind.SHIP]
    used = [each for each in movements if each.kind == Kind.USE and not each.is_inward]
    lines, products = shipped or used, _products(ledger, shipped or used)
    if not lines:
        mend = "check the file and the product"
        raise InputError(f"{source.name}: no row ships or uses anything: {mend}.")
    if len(products) > 1:
        known = {each.code for each in products}
        only_used = [each for each in _products(ledger, used) if each.code not in known]
        raise SeveralProducts(source, products + only_used)
    ledger.refuse_unit_clashes([lines[0].product])
    if any(each.quantity is None for each in lines):
        mend = "name their column with --orders-column quantity=HEADER"
        raise InputError(f"{source.name} has no quantities, which a what-if needs", by_flag=mend)
    sizes = summed((order_key(m) if shipped else m.job_or_row, -m.change) for m in lines)
    with blaming(source.name):
        return history_of(ledger, lines[0], sizes.values(), source)


def history_of(ledger: Ledger, line: Movement, sizes: Iterable[Amount], source: Source) -> History:
    """The orders of the product that this line has."""
    name = f"{line.product} {ledger.descriptions.get(line.product, '')}".strip()
    unit = line.unit if len(line.unit) <= LONGEST_WORD else ""
    return History(list(map(float, sizes)), source, ledger.notes, name, unit, _basis(ledger))


def _basis(ledger: Ledger) -> str:
    """A sentence on how the orders were taken, to stand beside the answer."""
    sentences = []
    if statuses := {status: None for each in ledger.readings for status in each.unknown_statuses}:
        sentences.append(f"Rows with the status {listed(statuses, 4)} count as shipped.")
    if unread := sum(len(reading.rows.unread) for reading in ledger.readings):
        verb = "was" if unread == 1 else "were"
        sentences.append(f"{unread:,} of the file's rows {verb} not read.")
    return " ".join(sentences)


def _products(ledger: Ledger, lines: list[Movement]) -> list[Product]:
    totals = summed((each.product, -each.change) for each in lines)
    found = (Product(name, ledger.descriptions.get(name, ""), totals[name]) for name in totals)
    return sorted(found, key=lambda product: product.units, reverse=True)
