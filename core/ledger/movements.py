"""The plain record that every row of every file becomes."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from operator import attrgetter

Amount = int | Decimal
"""Always exact. Whole amounts are ints, which add up faster."""
LotKey = tuple[str, str]
"""A product and a code."""


class Kind:
    """Users write the first nine kinds. Reading turns the next three into those."""

    RECEIVE, SEND_BACK, SHIP, RETURN = "receive", "send_back", "ship", "return"
    USE, MAKE, SCRAP, COUNT, TRANSFER = "use", "make", "scrap", "count", "transfer"
    BY_DOCUMENT = "by_document"
    """What goes out in this document goes into what comes in."""
    BALANCE = "balance"
    """An opening or closing balance: a receipt if the lot is new, and otherwise a check."""
    PRODUCTION = "production"
    """To or from the production floor: a use or an output, once reversals have cancelled."""
    SHORT = "short"
    """No row has it: it is what an order asked for, and picking could not give."""


DIRECTIONS = dict.fromkeys((Kind.RECEIVE, Kind.RETURN, Kind.MAKE), 1)
DIRECTIONS |= dict.fromkeys((Kind.SEND_BACK, Kind.SHIP, Kind.USE, Kind.SCRAP), -1)
"""Whether a kind adds to the stock or takes from it. A count or a transfer may do either."""
KINDS = (*DIRECTIONS, Kind.COUNT, Kind.TRANSFER)
IGNORE = "ignore"

BEFORE_ALL, AFTER_ALL = datetime.min, datetime.max
"""The times of files with no dates: their batches come first, and their orders last."""


@dataclass(slots=True, eq=False)
class Movement:
    """`quantity` is the change of stock at `place`: a shipment of 4 has -4. None is unknown.

    `file` is the number of the table that was read, and `row` counts as a spreadsheet does.
    `document` is the order or delivery, and `job` the production order, or else the document.
    """

    file: int
    row: int
    time: datetime
    kind: str
    product: str
    lot: str
    quantity: Amount | None
    unit: str
    place: str
    document: str
    job: str
    party: str

    @property
    def day(self) -> int:
        return self.time.toordinal()

    @property
    def change(self) -> Amount:
        """The quantity, or 0 if that is unknown."""
        return self.quantity or 0

    @property
    def job_or_row(self) -> object:
        """What the rows of one document share. A row with no document stands alone."""
        return self.job or (self.file, self.row)

    @property
    def is_inward(self) -> bool:
        return self.quantity > 0 if self.quantity else DIRECTIONS.get(self.kind, 0) > 0

    def part(self, lot: str, quantity: Amount | None) -> "Movement":
        """The same movement, for one of several lots."""
        return Movement(
            self.file, self.row, self.time, self.kind, self.product, lot, quantity,
            self.unit, self.place, self.document, self.job, self.party,
        )  # fmt: skip


@dataclass(frozen=True)
class Problem:
    """What is wrong with a row, whichever lot is recalled. `check` is the one that it fails.

    `text` goes on from "The row ...". The `movement` is what could be read of the row, and may
    or may not count among the ledger's movements.
    """

    movement: Movement
    check: str
    text: str
    mend: str


def net_change(movements: Iterable[Movement]) -> Amount:
    return sum(each.quantity or 0 for each in movements)


def in_time_order(movements: Iterable[Movement]) -> list[Movement]:
    return sorted(movements, key=attrgetter("time"))


def magnitude(amount: Amount) -> Amount:
    return max(amount, -amount)


def spelled(amount: Amount, unit: str = "") -> str:
    """Such as "1,200.5 kg"."""
    return f"{Decimal(amount).normalize():,f} {unit}".strip()
