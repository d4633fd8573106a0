"""An order: all the shipments of one product under one number."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from core.ledger.join import Ledger
from core.ledger.movements import Amount, Movement
from core.ledger.reading import Reading
from core.trace.picking import SHORT
from core.units import unit_key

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
        """Sorts orders in time, and those that tie as their files have them."""
        first = self.lines[0]
        return (
            first.time,
            first.file,
            -first.row if self.reading.rows.is_newest_first else first.row,
        )

    @property
    def product(self) -> str:
        return self.lines[0].product

    @property
    def unit(self) -> str:
        return self.lines[0].unit

    @property
    def customer(self) -> str:
        """An order whose lines name several keeps them all: each must hear of a recall."""
        return "; ".join(dict.fromkeys(each.party for each in self.lines if each.party))

    @property
    def date(self) -> date | None:
        return self.reading.date_of(self.lines[0])

    @property
    def shipments(self) -> list[Movement]:
        return [each for each in self.lines if each.kind != SHORT]

    @property
    def shipped(self) -> Units:
        return units_of(_taken(self.shipments))

    @property
    def short(self) -> Units:
        missing = _taken(each for each in self.lines if each.kind == SHORT)
        return None if self.shipped is None else units_of(missing)

    @property
    def still_out(self) -> Units:
        return units_of(self.out_of(self.shipments))

    @property
    def lots(self) -> tuple[Holding, ...]:
        by_lot: dict[str, list[Movement]] = {}
        for each in self.lines:
            by_lot.setdefault(each.lot, []).append(each)
        return tuple(
            Holding(lot, units_of(self.out_of(lines))) for lot, lines in by_lot.items() if lot
        )

    def out_of(self, lines: list[Movement]) -> Amount | None:
        """What is still out of these lines."""
        taken = _taken(lines)
        return None if taken is None else taken - sum(self.came_back.get(each, 0) for each in lines)


def _taken(lines: Iterable[Movement]) -> Amount | None:
    quantities = [each.quantity for each in lines]
    return None if None in quantities else -sum(filter(None, quantities))


class OrderBook:
    """Finds a shipment's order. Of a million orders, only those that are asked for are made."""

    def __init__(
        self, ledger: Ledger, lines: Iterable[Movement], came_back: Mapping[Movement, Amount]
    ) -> None:
        self._readings, self._came_back = ledger.readings, came_back
        self._made: dict[tuple[object, str], Order] = {}
        self.first_lines: dict[object, Movement] = {}
        """By document, or by row where there is none."""
        self._further: dict[Movement, list[Movement]] = {}
        for each in lines:
            first = self.first_lines.setdefault(each.document or (each.file, each.row), each)
            if first is not each:
                self._further.setdefault(first, []).append(each)

    def order_of(self, line: Movement) -> Order:
        """A row that was never posted has an order too."""
        document = line.document or (line.file, line.row)
        if (key := (document, line.product)) not in self._made:
            self.orders_of(document)
        if key not in self._made:
            self._made[key] = self._order([line if line.quantity else line.part(line.lot, None)])
        return self._made[key]

    def orders_of(self, document: object) -> list[Order]:
        first = self.first_lines.get(document)
        return [
            self._made.setdefault((document, lines[0].product), self._order(lines))
            for lines in (self._by_product(first) if first else ())
        ]

    def lines_of_each(self) -> Iterator[list[Movement]]:
        for first in self.first_lines.values():
            if first in self._further:
                yield from self._by_product(first)
            else:
                yield [first]

    def _by_product(self, first: Movement) -> Iterable[list[Movement]]:
        found = {first.product: [first]}
        for each in self._further.get(first, ()):
            found.setdefault(each.product, []).append(each)
        return found.values()

    def _order(self, lines: list[Movement]) -> Order:
        name = lines[0].document or self._row_as_id(lines[0])
        return Order(name, lines, self._readings[lines[0].file], self._came_back)

    def _row_as_id(self, line: Movement) -> str:
        """The row's rank, marked with # where the file has order numbers too."""
        reading = self._readings[line.file]
        mark = "#" if "order" in reading.columns or "document" in reading.columns else ""
        is_alone = sum(each.shape in ("orders", "moves") for each in self._readings) == 1
        return f"{mark}{reading.rank(line)}" + ("" if is_alone else f" of {reading.label}")
