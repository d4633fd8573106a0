"""What a recall has reached. The checks look only at what can touch it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from operator import attrgetter

from core.errors import quoted
from core.grouping import grouped
from core.ledger.movements import (
    AFTER_ALL,
    BEFORE_ALL,
    Amount,
    Kind,
    Movement,
    Problem,
    magnitude,
    spelled,
)
from core.trace.doubts import Doubt, doubt_id
from core.trace.genealogy import Spread, day_out
from core.trace.lots import NEVER, Lot
from core.trace.stock import Stock

_NOUNS = {
    Kind.RECEIVE: "receipt",
    Kind.SEND_BACK: "return to the supplier",
    Kind.SHIP: "shipment",
    Kind.RETURN: "return",
    Kind.USE: "consumption",
    Kind.MAKE: "output",
    Kind.SCRAP: "write-off",
    Kind.COUNT: "count",
    Kind.TRANSFER: "transfer",
}


class Scope:
    """Count differences of up to the share `tolerance` of a lot are no doubts."""

    def __init__(self, stock: Stock, affected: Spread, tolerance: float) -> None:
        self.stock, self.ledger = stock, stock.ledger
        self.affected, self.tolerance = affected, tolerance

    def touches(self, movement: Movement) -> bool:
        """Whether the row moves an affected lot, after that lot became affected."""
        lot = self.stock.lot_of(movement)
        return lot in self.affected and day_out(movement) >= self.affected[lot].day

    def touched(self, *kinds: str) -> list[Movement]:
        lots = self.affected
        return [m for lot in lots for m in lot.of_kind(*kinds) if day_out(m) >= lots[lot].day]

    @cached_property
    def jobs(self) -> set[str]:
        """The productions that used an affected lot."""
        return {each.job for each in self.touched(Kind.USE)} - {""}

    @cached_property
    def days_held(self) -> dict[str, tuple[int, int]]:
        """By product, the first and the last day on which the books hold an affected lot."""
        spans: dict[str, list[int]] = defaultdict(list)
        for lot in self.affected:
            arrivals, last = lot.arrivals, lot.movements[-1:]
            ran_out = last and self.stock.balance(lot).in_stock == 0
            spans[lot.product].append(lot.movements[0].day if arrivals else 0)
            spans[lot.product].append(day_out(last[0]) if ran_out else NEVER)
        return {product: (min(days), max(days)) for product, days in spans.items()}

    def is_in_time(self, movement: Movement, products: Iterable[str]) -> bool:
        """Whether the books then held an affected lot of these products. A return may be later."""
        spans = [self.days_held[each] for each in products if each in self.days_held]
        if movement.time in (BEFORE_ALL, AFTER_ALL):
            return bool(spans)
        day, may_be_late = movement.day, movement.is_inward and movement.kind != Kind.MAKE
        return any(first <= day and (may_be_late or day <= last) for first, last in spans)

    def could_touch(self, movement: Movement) -> bool:
        """Whether an incomplete or disputed row could have moved an affected lot."""
        if self.stock.lot_of(movement) in self.affected:
            return True
        if movement.job in self.jobs and movement.kind != Kind.USE and movement.change >= 0:
            return True
        products = [movement.product] if movement.product else self.days_held
        is_open = not movement.lot and not self._is_footer(movement)
        return is_open and self.is_in_time(movement, products)

    def _is_footer(self, row: Movement) -> bool:
        reading = self.ledger.readings[row.file]
        moves_goods = row.product or row.quantity or row.kind == Kind.USE
        is_unread = reading.position(row) in reading.rows.unread
        return is_unread and not (moves_goods or (row.document and row.party))

    def is_tolerated(self, lot: Lot, difference: Amount) -> bool:
        came_in = self.stock.balance(lot).came_in
        return magnitude(difference) <= Decimal(str(self.tolerance)) * came_in

    def name(self, lot: Lot) -> str:
        """Such as "Flour 'F-102'"."""
        return f"{self.ledger.product_name(lot.product)} {quoted(lot.code)}".strip()

    def amount(self, amount: Amount, lot: Lot) -> str:
        """Such as "3 kg of Flour 'F-102'"."""
        return f"{spelled(magnitude(amount), lot.unit)} of {self.name(lot)}"

    def described(self, movement: Movement) -> str:
        """Such as "The shipment S-06 of 10 bags of Rolls to Station cafe"."""
        amount = movement.quantity and spelled(magnitude(movement.quantity), movement.unit)
        lot = movement.lot and quoted(movement.lot)
        goods = f"{self.ledger.product_name(movement.product)} {lot}".strip()
        noun = _NOUNS.get(movement.kind, "row") if goods or movement.document else "row"
        party = movement.party and f"{'from' if movement.is_inward else 'to'} {movement.party}"
        what = [f"of {each}" for each in (amount, goods) if each]
        return " ".join(filter(None, [f"The {noun}", movement.document, *what, party]))

    def doubts_of(self, check: str, further: Sequence[Problem] = ()) -> Iterator[Doubt]:
        """One for the rows of a document that have the same problem."""
        own = (each for each in (*self.ledger.problems, *further) if each.check == check)
        near = (each for each in own if self.could_touch(each.movement))
        alike = attrgetter("movement.file", "movement.job_or_row", "movement.product", "text")
        for problems in grouped(near, alike).values():
            rows, first = [each.movement for each in problems], problems[0]
            message = f"{self.described(rows[0])} {first.text}."
            yield self.doubt(check, rows, message, first.mend, rows[0].product, leads=rows)

    def doubt(
        self,
        rule: str,
        rows: Sequence[Movement],
        message: str,
        mend: str,
        subject: str = "",
        leads: Sequence[Movement] = (),
    ) -> Doubt:
        """The `subject` tells apart two doubts of one check about the same rows."""
        places, readings = sorted({(each.file, each.row) for each in rows}), self.ledger.readings
        contents = (readings[file].content_of(row) for file, row in places)
        label = readings[places[0][0]].label if places else ""
        numbers = tuple(row for file, row in places if file == places[0][0])
        return Doubt(doubt_id(rule, subject, contents), rule, message, mend, label, numbers, leads)
