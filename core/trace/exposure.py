"""For all lots and orders at once: how many orders a lot reaches, and how many lots an order."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from core.garbage import without_collecting
from core.ledger.movements import Amount, Kind, Movement
from core.trace.genealogy import day_out
from core.trace.lots import NEVER, Lot
from core.trace.orders import taken_by
from core.trace.stock import Stock

MAX_PAIRS = 10**7


@dataclass(slots=True)
class Alike:
    """The `orders` of a product that hold the same lots, which are worked out once for all.

    `held` has the last day on which each lot was drawn, and `behind` counts the lots upstream too.
    """

    product: str
    unit: str
    held: dict[Lot, int]
    orders: int
    shipped: Amount | None
    still_out: Amount
    behind: int = 0

    def recall_at(self, probability: float) -> float:
        return float(self.still_out) * spoiled(self.behind, probability)


def spoiled(lots: int, probability: float) -> float:
    """The chance that any of so many lots is bad."""
    return 1 - (1 - probability) ** lots


class Exposure:
    """By lot, the `orders` that it reaches, and by unit of measure the `units` that they have out.

    It is `whole` unless there were too many to count. Then only what orders hold is counted.
    """

    @without_collecting()
    def __init__(self, stock: Stock) -> None:
        self.groups = [group for name in stock.movements for group in _alike_orders(stock, name)]
        self.whole = self._count(stock, upstream=bool(stock.genealogy.outputs))
        if not self.whole:
            self._count(stock, upstream=False)

    def _count(self, stock: Stock, upstream: bool) -> bool:
        self.orders: dict[Lot, int] = defaultdict(int)
        self.units: dict[str, dict[Lot, Amount]] = defaultdict(lambda: defaultdict(int))
        pairs = 0
        for group in self.groups:
            lots = stock.genealogy.lots_behind(group.held) if upstream else group.held
            group.behind, units = len(lots), self.units[group.unit]
            for lot in lots:
                self.orders[lot] += group.orders
                units[lot] += group.still_out
            pairs += len(lots)
            if upstream and pairs > MAX_PAIRS:
                return False
        return True

    def would_recall(self, lot: Lot) -> list[tuple[Amount, str]]:
        return [(units[lot], unit) for unit, units in self.units.items() if lot in units]


def _alike_orders(stock: Stock, product: str) -> Iterator[Alike]:
    groups: dict[tuple[tuple[str, int], ...], list[list[Movement]]] = defaultdict(list)
    has_refills, came_back = bool(stock.genealogy.refills), stock.came_back
    for lines in stock.order_book.lines_of(product).values():
        codes = [(each.lot, day_out(each) if has_refills else NEVER) for each in lines if each.lot]
        groups[tuple(codes)].append(lines)
    lots = {lot.code: lot for lot in stock.lots_by_product[product]}
    for key, orders in groups.items():
        shipments = [each for lines in orders for each in lines if each.kind != Kind.SHORT]
        shipped, held = taken_by(shipments), {lots[code]: day for code, day in key}
        returned = sum(filter(None, map(came_back.get, shipments))) if came_back else 0
        still_out = 0 if shipped is None else shipped - returned
        yield Alike(product, orders[0][0].unit, held, len(orders), shipped, still_out)
