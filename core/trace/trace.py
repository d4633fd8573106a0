"""From users' files to a trace: their stock, which can be asked about bad lots."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from core.errors import InputError
from core.ledger.join import read_ledger
from core.ledger.movements import AFTER_ALL, Amount, Kind
from core.ledger.needed_roles import Purpose
from core.ledger.source import Progress, Source, check_choice, ignore_progress
from core.model.checks import check_amount, check_whole
from core.trace.checks import doubts_in
from core.trace.doubts import Doubt, Settlement
from core.trace.exposure import Exposure
from core.trace.genealogy import Reached
from core.trace.lots import Lot
from core.trace.orders import Order, Units, order_key, total_of
from core.trace.picking import POLICIES, number_lots
from core.trace.recall import Recall
from core.trace.scope import Scope
from core.trace.search import find_lots
from core.trace.stock import Stock
from core.units import unit_key

EXAMPLE = Source(Path(__file__).with_name("example-bakery.csv"))
"""The stock ledger of a small invented bakery."""


@dataclass(frozen=True)
class Summary:
    """An amount is None where the files lack it, or where the orders have several units."""

    orders: int
    lots: int
    fragments_total: int
    fragments_max: int
    shipped_units: Units
    short_units: Units
    short_orders: int
    expired_units: Units


class Trace(Stock):
    @property
    def notes(self) -> tuple[str, ...]:
        return self.ledger.notes

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """The doubts about all products. A recall has only the doubts that bear on it."""
        everything = Scope(self, dict.fromkeys(self.lots.values(), Reached(0)), 0)
        return tuple(doubts_in(everything, is_recall=False))

    @cached_property
    def exposure(self) -> Exposure:
        return Exposure(self)

    @cached_property
    def is_counted(self) -> bool:
        """Whether the orders have quantities."""
        return all(group.shipped is not None for group in self.exposure.groups)

    @cached_property
    def order_units(self) -> list[str]:
        """The units of measure that the orders come in."""
        return list({unit_key(each.unit): each.unit for each in self.exposure.groups}.values())

    @cached_property
    def order_count(self) -> int:
        """As people count them: an order with several products counts once."""
        return len(set(map(order_key, self.order_lines())))

    @cached_property
    def short_orders(self) -> list[Order]:
        return self.orders_of(each for each in self.not_shipments if each.kind == Kind.SHORT)

    @cached_property
    def summary(self) -> Summary:
        groups = self.exposure.groups
        adds_up = self.is_counted and len(self.order_units) <= 1
        products = {each.product for each in groups}

        def total(amounts: Iterable[Amount | None]) -> Units:
            return total_of((each, "") for each in amounts) if adds_up else None

        return Summary(
            orders=sum(each.orders for each in groups),
            lots=len(self.lots),
            fragments_total=sum(each.orders * len(each.held) for each in groups),
            fragments_max=max((len(each.held) for each in groups), default=0),
            shipped_units=total(each.shipped for each in groups),
            short_units=total(order.short for order in self.short_orders),
            short_orders=len(self.short_orders),
            expired_units=total(self._expired(products)),
        )

    def _expired(self, products: Iterable[str]) -> Iterator[Amount]:
        """What picking left past its date, on the day of the last order."""
        shelves = [shelf for name in products for shelf in self.shelves.get(name, ())]
        times = (m.time for m in self.ledger.movements if m.kind == Kind.SHIP) if shelves else ()
        last = max(times, default=AFTER_ALL)
        return (shelf.expired_on(last.toordinal()) for shelf in shelves if last != AFTER_ALL)

    def exact_recall(self, probability: float) -> float | None:
        """The expected recall if each lot, received or made, may go bad with this chance."""
        check_amount(probability, "Probability", 1)
        if not self.is_counted or not self.exposure.whole or len(self.order_units) > 1:
            return None
        return sum(each.recall_at(probability) for each in self.exposure.groups)

    @cached_property
    def ranked_lots(self) -> list[Lot]:
        """The lot that would recall the most comes first: by amount if the orders have one unit."""
        exposure, by_amount = self.exposure, self.is_counted and len(self.exposure.units) == 1
        weights = next(iter(exposure.units.values())) if by_amount else exposure.orders
        return sorted(self.lots.values(), key=lambda lot: -weights.get(lot, 0))

    def recall(
        self, codes: Iterable[str], tolerance: float = 0.0, settled: Sequence[Settlement] = ()
    ) -> Recall:
        """The recall if the lots with these codes are bad. An unknown code is an error."""
        lots = [lot for code in codes for lot in find_lots(self, code)]
        return self.recall_of(lots, tolerance, settled)

    def recall_of(
        self,
        lots: Iterable[Lot],
        tolerance: float = 0.0,
        settled: Sequence[Settlement] = (),
        unstated: Sequence[Lot] = (),
    ) -> Recall:
        check_amount(tolerance, "Tolerance", 1)
        recall = Recall(self, lots, tolerance, settled, unstated)
        self.ledger.refuse_unit_clashes(lot.product for lot in recall.affected)
        return recall


def trace_orders(
    orders: Source | None = None,
    batches: Source | None = None,
    policy: str = "fifo",
    progress: Progress = ignore_progress,
    *,
    moves: Sequence[Source] = (),
    max_age: int | None = None,
    purpose: Purpose = "recall",
) -> Trace:
    """Lots are as the files record them, and otherwise inferred by `policy`.

    `moves` are stock ledgers or production links. Under the policy "fewest", stock that is
    `max_age` days old is taken first. In a recall, only the affected products need one unit each.
    """
    check_choice("policy", policy, POLICIES)
    if max_age is not None:
        check_whole(max_age, "The greatest age", least=0, most=10**6)
    given = [(each, "moves") for each in moves]
    given += [(each, use) for each, use in ((batches, "batches"), (orders, "orders")) if each]
    if not given:
        mend = "add --moves FILE, or --orders FILE and --batches FILE"
        raise InputError("Tracing needs a file", by_flag=mend)
    ledger = read_ledger(given, "plan" if policy == "fewest" else purpose, progress)
    if purpose != "recall" or policy == "fewest":
        ledger.refuse_unit_clashes(ledger.unit_clashes)
    ledger.numbered = number_lots(ledger)
    return Trace(ledger, policy, max_age, progress)


def refuse_files_without_lots(trace: Trace) -> None:
    if not trace.lots:
        raise InputError(
            f"{trace.ledger.readings[0].label} records no batches, so tracing needs its "
            "quantities and a batches file",
            "batches",
            by_flag="add --batches FILE, or name the lot column with --orders-column lot=HEADER",
        )
