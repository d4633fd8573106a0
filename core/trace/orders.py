"""An order: all the shipments of one product under one number."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from operator import attrgetter

from core.grouping import distinct, grouped
from core.ledger.join import Ledger
from core.ledger.movements import Amount, Kind, Movement
from core.ledger.reading import Reading
from core.units import unit_key

ORDER_LINES = (Kind.SHIP, Kind.SHORT)
Units = Decimal | None
"""None where the files give no quantity."""


def units_of(amount: Amount | None) -> Units:
    """Without the zeros that sums leave, as in 2.50."""
    return None if amount is None else Decimal(f"{Decimal(amount).normalize():f}")


def total_of(amounts: Iterable[tuple[Amount | None, str]]) -> Units:
    """None if one is unknown, or if they have different units, which are never added."""
    pairs = list(amounts)
    numbers, units = [amount for amount, _ in pairs], {unit for _, unit in pairs}
    if None in numbers or len(set(map(unit_key, units))) > 1:
        return None
    return units_of(sum(filter(None, numbers)))


@dataclass(frozen=True)
class Holding:
    """`units` is what the order has not returned."""

    lot: str
    units: Units


@dataclass(slots=True, eq=False)
class Order:
    """`came_back` is by line, and shared by all orders."""

    id: str
    lines: list[Movement]
    reading: Reading
    came_back: Mapping[Movement, Amount]

    @property
    def turn(self) -> tuple[datetime, int, int]:
        return self.reading.turn(self.lines[0])

    @property
    def product(self) -> str:
        return self.lines[0].product

    @property
    def unit(self) -> str:
        return self.lines[0].unit

    @property
    def customer(self) -> str:
        """An order whose lines name several keeps them all: each must hear of a recall."""
        return "; ".join(distinct(each.party for each in self.lines))

    @property
    def date(self) -> date | None:
        return self.reading.date_of(self.lines[0])

    @property
    def shipments(self) -> list[Movement]:
        return [each for each in self.lines if each.kind != Kind.SHORT]

    @property
    def shipped(self) -> Units:
        return units_of(taken_by(self.shipments))

    @property
    def short(self) -> Units:
        missing = taken_by(each for each in self.lines if each.kind == Kind.SHORT)
        return None if self.shipped is None else units_of(missing)

    @property
    def still_out(self) -> Units:
        return units_of(self.out_of(self.shipments))

    @property
    def lots(self) -> tuple[Holding, ...]:
        by_lot = grouped((each for each in self.lines if each.lot), attrgetter("lot"))
        return tuple(Holding(lot, units_of(self.out_of(lines))) for lot, lines in by_lot.items())

    def out_of(self, lines: list[Movement]) -> Amount | None:
        """What is still out of these lines."""
        taken = taken_by(lines)
        return None if taken is None else taken - sum(self.came_back.get(each, 0) for each in lines)


def taken_by(lines: Iterable[Movement]) -> Amount | None:
    quantities = [each.quantity for each in lines]
    return None if None in quantities else -sum(filter(None, quantities))


class OrderBook:
    """Finds a shipment's order. Of a million orders, only those that are asked for are made."""

    def __init__(
        self,
        ledger: Ledger,
        movements: Mapping[str, list[Movement]],
        came_back: Mapping[Movement, Amount],
    ) -> None:
        self._readings, self._movements, self._came_back = ledger.readings, movements, came_back
        self._made: dict[tuple[str, object], Order] = {}
        self._lines: dict[str, dict[object, list[Movement]]] = {}

    def lines_of(self, product: str) -> dict[object, list[Movement]]:
        rows = self._movements.get(product, ())
        return grouped([each for each in rows if each.kind in ORDER_LINES], order_key)

    def order_of(self, line: Movement) -> Order:
        """A row that was never posted has an order too."""
        product, key = line.product, order_key(line)
        if product not in self._lines:
            self._lines[product] = self.lines_of(product)
        if (product, key) not in self._made:
            lines = self._lines[product][key] or [line.part(line.lot, line.quantity or None)]
            name, reading = line.document or self._row_as_id(line), self._readings[lines[0].file]
            self._made[product, key] = Order(name, lines, reading, self._came_back)
        return self._made[product, key]

    def _row_as_id(self, line: Movement) -> str:
        """The row's rank, marked with # where the file has order numbers too."""
        reading = self._readings[line.file]
        mark = "#" if "order" in reading.columns or "document" in reading.columns else ""
        is_alone = sum(each.shape in ("orders", "moves") for each in self._readings) == 1
        return f"{mark}{reading.rank(line)}" + ("" if is_alone else f" of {reading.label}")


def order_key(line: Movement) -> object:
    """A line with no document is an order by itself."""
    return line.document or (line.file, line.row)
