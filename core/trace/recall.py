"""Forward from bad lots: what was made from them, whom to call, and what is still in doubt."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from core.grouping import distinct, grouped
from core.ledger.movements import Kind, Movement
from core.trace.checks import doubts_in
from core.trace.checks.accounted import mixtures_to_block
from core.trace.checks.recorded import inferred_products, lists_without_lots
from core.trace.doubts import Doubt, Settlement
from core.trace.genealogy import Reached, Spread
from core.trace.lots import Lot
from core.trace.mass_balance import ProductBalance, accounted_share, mass_balance
from core.trace.orders import Order, Units, total_of
from core.trace.scope import Scope
from core.trace.silos import Mixture
from core.trace.stock import Stock


class Reach(NamedTuple):
    """Lots, and by order the lines that hold any of them."""

    lots: Spread
    orders: dict[Order, list[Movement]]


class Settled(NamedTuple):
    doubt: Doubt
    settlement: Settlement


def reach_of(stock: Stock, bad: Iterable[Lot], leads: Iterable[Movement] = ()) -> Reach:
    """The one walk: from lots that are bad, and from rows that are taken to have moved one."""
    starts: Spread = {lot: Reached(0) for lot in sorted(bad, key=attrgetter("number"))}
    lines: list[Movement] = []
    for each in leads:
        if each.kind in (Kind.SHIP, Kind.SHORT):
            lines.append(each)
        elif each.kind == Kind.USE:
            made = stock.genealogy.made_by(each.job)
            starts = {lot: Reached(day, 1) for lot, day in made} | starts
        elif each.is_inward and (lot := stock.lot_of(each)):
            starts.setdefault(lot, Reached(0, 1))
    lots = stock.genealogy.downstream(starts)
    shipped = distinct([*Scope(stock, lots, 0).touched(Kind.SHIP), *lines])
    orders = grouped(shipped, stock.order_of)
    return Reach(lots, dict(sorted(orders.items(), key=lambda pair: pair[0].turn)))


class Recall:
    """The orders that hold any of the `bad` lots, or anything made from them, in time order.

    `affected` has the lots, and `recalled` each order with its lines that are affected.
    `unstated` lots may be bad as well: the files do not say what a selection asks of them.
    `doubts` are those that are still open, and `lapsed` the settlements that fit none.
    """

    def __init__(
        self,
        stock: Stock,
        bad: Iterable[Lot],
        tolerance: float = 0.0,
        settlements: Sequence[Settlement] = (),
        unstated: Sequence[Lot] = (),
    ) -> None:
        self.stock, self.bad, self.tolerance = stock, frozenset(bad), tolerance
        codes = tuple(sorted(f"{lot.product}:{lot.code}" for lot in self.bad))
        holding = (each for each in settlements if each.holds_for(codes))
        checked = {each.id: replace(each, bad=each.bad or codes) for each in holding}
        to_confirm = {each.id for each in checked.values() if each.confirmed}
        confirmed: dict[str, Doubt] = {}
        while True:  # what a confirmed doubt adds is checked in its turn
            leads = (row for doubt in confirmed.values() for row in doubt.leads)
            self.affected, self.recalled = reach_of(stock, self.bad, leads)
            self._scope = Scope(stock, self.affected, tolerance)
            found = {each.id: each for each in (*self._about(unstated), *doubts_in(self._scope))}
            new = sorted(found.keys() & to_confirm - confirmed.keys())
            confirmed |= {key: found[key] for key in new}
            if not any(found[key].leads for key in new):
                break
        found |= confirmed
        if draws := self._unbooked_draws(confirmed.values()):
            self.stock = stock.after_draws(draws, self.affected)
        self.doubts = tuple(each for each in found.values() if each.id not in checked)
        self.settled = tuple(Settled(found[key], checked[key]) for key in checked if key in found)
        self.lapsed = tuple(each for each in settlements if each.id not in found.keys() & checked)

    def _unbooked_draws(self, confirmed: Iterable[Doubt]) -> list[Movement]:
        """What the user confirms took an affected lot out, though the books still hold it.

        The neighbours of an inferred draw stand in its place, and take nothing more.
        """
        leads = dict.fromkeys(row for d in confirmed if d.rule != "recorded" for row in d.leads)
        booked = {each for lot in self.affected if leads for each in lot.movements}
        draws = (row for row in leads if row.kind in (Kind.SHIP, Kind.USE) and row.change < 0)
        return [each for each in draws if each not in booked]

    def _about(self, unstated: Sequence[Lot]) -> Iterator[Doubt]:
        for lot in unstated:
            name, rows, mend = self._scope.name(lot), lot.arrivals, "Check its paperwork."
            message = f"The files do not say whether {name} is among the chosen lots."
            yield self._scope.doubt("readable", rows, message, mend, lot.code, leads=rows)

    @property
    def complete(self) -> bool:
        return not self.doubts

    def at_stake(self, doubt: Doubt) -> Reach:
        """The orders and lots that this doubt alone would add to the recall."""
        reach = reach_of(self.stock, (), doubt.leads)
        return Reach(
            {lot: how for lot, how in reach.lots.items() if lot not in self.affected},
            {order: lines for order, lines in reach.orders.items() if order not in self.recalled},
        )

    @cached_property
    def _possible(self) -> tuple[dict[Lot, Doubt], dict[Order, Doubt]]:
        """One walk from all open doubts. Each lot and order has the nearest doubt as its reason."""
        stock = self.stock
        of_row = {row: doubt for doubt in reversed(self.doubts) for row in doubt.leads}
        reach, of_lot = reach_of(stock, (), reversed(of_row)), dict[Lot | None, Doubt]()
        for row, doubt in of_row.items():
            if row.kind == Kind.USE:
                of_lot |= {lot: doubt for lot, _ in stock.genealogy.made_by(row.job)}
            elif row.is_inward:
                of_lot[stock.lot_of(row)] = doubt
        for lot, reached in reach.lots.items():
            if reached.before:
                of_lot[lot] = of_lot[reached.before]
        lots = {lot: of_lot[lot] for lot in reach.lots if lot not in self.affected}
        orders = {
            order: of_row.get(line) or of_lot[stock.lot_of(line)]
            for order, (line, *_) in reach.orders.items()
            if order not in self.recalled
        }
        return lots, orders

    @property
    def possible_lots(self) -> dict[Lot, Doubt]:
        return self._possible[0]

    @property
    def possible(self) -> dict[Order, Doubt]:
        return self._possible[1]

    def orders(self) -> Iterator[Order]:
        return iter(self.recalled)

    def possible_orders(self) -> Iterator[Order]:
        return iter(self.possible)

    def bad_in(self, order: Order) -> Units:
        """The affected units that are still out. An order comes back whole all the same."""
        return total_of([(order.out_of(self.recalled[order]), "")])

    @cached_property
    def recalled_units(self) -> Units:
        return total_of((order.still_out, order.unit) for order in self.recalled)

    @cached_property
    def bad_units(self) -> Units:
        return total_of((self.bad_in(order), order.unit) for order in self.recalled)

    @cached_property
    def customers(self) -> list[str]:
        return sorted({line.party for order in self.recalled for line in order.lines} - {""})

    @cached_property
    def mass_balance(self) -> list[ProductBalance]:
        return mass_balance(self.stock, self.affected)

    @cached_property
    def accounted_share(self) -> float | None:
        """The lowest among the affected lots whose amount is known."""
        shares = (accounted_share(self.stock, [lot]) for lot in self.affected)
        return min((share for share in shares if share is not None), default=None)

    @cached_property
    def mixtures(self) -> list[Mixture]:
        return mixtures_to_block(self._scope)

    @cached_property
    def allocation(self) -> str:
        """Whether this list rests on the records alone."""
        scope, stock = self._scope, self.stock
        is_inferred = stock.inferred and (inferred_products(scope) or lists_without_lots(scope))
        return stock.allocation_if(bool(is_inferred))
