"""A lot, and its balance: what came in, where it went, and what is left."""

from dataclasses import dataclass
from datetime import date

from core.grouping import summed
from core.ledger.movements import BEFORE_ALL, DIRECTIONS, Amount, Kind, Movement

ENTRIES = {
    "received": Kind.RECEIVE,
    "made": Kind.MAKE,
    "shipped": Kind.SHIP,
    "returned": Kind.RETURN,
    "used": Kind.USE,
    "sent_back": Kind.SEND_BACK,
    "scrapped": Kind.SCRAP,
}
NEVER = date.max.toordinal() + 1
"""A day after all others."""


@dataclass(slots=True, eq=False)
class Lot:
    """`number` counts the lots in the order in which they appear."""

    product: str
    code: str
    movements: list[Movement]
    number: int = 0

    @property
    def unit(self) -> str:
        return self.movements[0].unit if self.movements else ""

    def of_kind(self, *kinds: str) -> list[Movement]:
        return [each for each in self.movements if each.kind in kinds]

    @property
    def arrivals(self) -> list[Movement]:
        """Its receipts and outputs. A lot that has neither may open with a count."""
        first = self.movements[:1]
        opening = [each for each in first if each.kind == Kind.COUNT and each.is_inward]
        return self.of_kind(Kind.RECEIVE, Kind.MAKE) or opening

    @property
    def uncounted(self) -> list[Movement]:
        return [each for each in self.movements if each.quantity is None]

    @property
    def first_date(self) -> date | None:
        arrivals = self.arrivals
        return arrivals[0].time.date() if arrivals and arrivals[0].time != BEFORE_ALL else None

    def stock_by_place(self) -> dict[str, Amount]:
        """All of it is at the place "" unless every movement names one."""
        has_places = all(each.place for each in self.movements)
        stock = summed((each.place if has_places else "", each.change) for each in self.movements)
        return {place: amount for place, amount in stock.items() if amount}


class Balance:
    """received + made + returned + count difference = shipped + used + sent back + scrapped +
    in transit + in stock. An amount is None where the files do not give it.

    If the lot never comes in, the files cannot tell what is left.
    """

    def __init__(self, lot: Lot) -> None:
        arrivals = lot.arrivals
        opening = arrivals[0] if arrivals and arrivals[0].kind == Kind.COUNT else None
        sums = summed((Kind.RECEIVE if m is opening else m.kind, m.change) for m in lot.movements)
        unknown = {each.kind for each in lot.uncounted} | (set() if arrivals else {Kind.RECEIVE})
        self.entries = {
            name: None if kind in unknown else sums[kind] * DIRECTIONS[kind]
            for name, kind in ENTRIES.items()
        }
        self.lot, self.in_stock = lot, None if unknown else sum(sums.values())
        self.count_difference, self.in_transit = sums[Kind.COUNT], -sums[Kind.TRANSFER]
        self.came_in = (self.entries["received"] or 0) + (self.entries["made"] or 0)

    @property
    def places(self) -> dict[str, Amount]:
        return self.lot.stock_by_place()
