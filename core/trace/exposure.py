"""For all lots and orders at once: how many orders a lot reaches, and how many lots an order."""

from collections import defaultdict
from dataclasses import dataclass

from core.garbage import without_collecting
from core.ledger.movements import Amount
from core.trace.genealogy import day_out
from core.trace.lots import NEVER, Lot
from core.trace.picking import SHORT
from core.trace.stock import Stock

MAX_PAIRS = 10**7


@dataclass(slots=True)
class Alike:
    """The `orders` of a product that hold the same lots, which are worked out once for all.

    `shipped` and `still_out` are None without quantities. `behind` counts the lots upstream too.
    """

    product: str
    unit: str
    held: list[tuple[Lot, int]]
    orders: int = 0
    shipped: Amount | None = 0
    still_out: Amount | None = 0
    behind: int = 0

    @property
    def fragments(self) -> int:
        return len(dict(self.held))


class Exposure:
    """By lot, the `orders` that it reaches, and by unit of measure the `units` that they have out.

    It is `whole` unless there were too many to count. Then only what orders hold is counted.
    """

    @without_collecting()
    def __init__(self, stock: Stock) -> None:
        self.groups = [group for name in stock.movements for group in _alike_orders(stock, name)]
        self.whole = self._count(stock, upstream=True)
        if not self.whole:
            self._count(stock, upstream=False)

    def _count(self, stock: Stock, upstream: bool) -> bool:
        self.orders: dict[Lot, int] = defaultdict(int)
        self.units: dict[str, dict[Lot, Amount]] = defaultdict(lambda: defaultdict(int))
        pairs, has_production = 0, upstream and bool(stock.genealogy.outputs)
        for group in self.groups:
            lots = stock.genealogy.lots_behind(group.held) if has_production else dict(group.held)
            group.behind, units = len(lots), self.units[group.unit]
            orders, out = group.orders, group.still_out or 0
            for lot in lots:
                self.orders[lot] += orders
                units[lot] += out
            pairs += len(lots)
            if has_production and pairs > MAX_PAIRS:
                return False
        return True

    def would_recall(self, lot: Lot) -> list[tuple[Amount, str]]:
        return [(units[lot], unit) for unit, units in self.units.items() if lot in units]


def _alike_orders(stock: Stock, product: str) -> list[Alike]:
    groups: dict[tuple[object, ...], Alike] = {}
    came_back, has_refills = stock.came_back, bool(stock.genealogy.refills)
    for lines in stock.order_book.lines_of(product).values():
        held = []
        shipped: Amount | None = 0
        returned: Amount = 0
        for each in lines:
            if each.kind != SHORT:
                shipped = (
                    None if shipped is None or each.quantity is None else shipped - each.quantity
                )
                returned += came_back.get(each, 0)
            if each.lot:
                held.append((each.lot, day_out(each) if has_refills else NEVER))
        if not (group := groups.get(key := tuple(held))):
            lots = [(stock.lots[product, code], day) for code, day in held]
            group = groups[key] = Alike(product, lines[0].unit, lots)
        group.orders += 1
        if shipped is None or group.shipped is None or group.still_out is None:
            group.shipped = group.still_out = None
        else:
            group.shipped += shipped
            group.still_out += shipped - returned
    return list(groups.values())
