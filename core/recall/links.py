"""Lots that may hold some of an affected one, though no production says so."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

import numpy as np

from core.arrays import Ints, any_by, first_seen_together, sum_by
from core.errors import quoted
from core.ledger.movements import Flag, Kind
from core.recall.leads import Lead, from_the_start
from core.rules import Rule
from core.stock.stock import Stock


@dataclass(frozen=True)
class _Change:
    """What the rows of one kind in one document do to one lot, on the whole."""

    document: int
    lot: int
    product: int
    party: int
    kind: int
    day: int
    steps: int
    is_count: bool
    went_into_output: bool
    has_ingredients: bool
    is_mere_number: bool

    def marks(self) -> list[Hashable]:
        """What shows that a shipment and an arrival with one number are one document.

        Sales and purchases are often counted apart, so a mere number needs more that agrees.
        """
        if not self.is_mere_number:
            return ["document"]
        of_the_goods = [("day", self.product, self.day), ("amount", self.product, abs(self.steps))]
        return [*of_the_goods, ("party", self.party)] if self.party else [*of_the_goods]


@dataclass
class _Outflow:
    """What one document takes out of the affected lots."""

    products: set[int] = field(default_factory=set)
    counted: set[tuple[int, int]] = field(default_factory=set)
    """The day and the amount of each count difference."""
    shipped: dict[Hashable, int] = field(default_factory=dict)
    """By mark, the day of the first shipment that has it."""
    for_production: bool = False
    for_anything: bool = False

    def add(self, change: _Change) -> None:
        if change.kind == Kind.SHIP:
            for mark in change.marks():
                self.shipped[mark] = min(change.day, self.shipped.get(mark, change.day))
        elif change.is_count:
            self.products.add(change.product)
            self.counted.add((change.day, -change.steps))
        elif change.went_into_output:
            self.for_production = True
        else:
            self.for_anything = True

    def may_be_in(self, change: _Change) -> bool:
        if self.for_anything:
            return True
        # A yearly count must not join everything.
        matches = change.product in self.products or (change.day, change.steps) in self.counted
        if self.counted and (matches or not change.is_count):
            return True
        if change.has_ingredients:
            return False
        sent_on = (self.shipped[mark] for mark in change.marks() if mark in self.shipped)
        return self.for_production or any(day <= change.day or not change.day for day in sent_on)


def in_one_document(stock: Stock, lots: Ints) -> Iterator[Lead]:
    """A document that takes a lot out and brings another in links them, whatever it is called."""
    changes, affected = _changes_by_documents_of(stock, lots), set(lots.tolist())
    outflows = defaultdict[int, _Outflow](_Outflow)
    for change in changes:
        if change.steps < 0 and change.lot in affected:
            outflows[change.document].add(change)
    brought = (c.lot for c in changes if c.steps > 0 and outflows[c.document].may_be_in(c))
    yield Lead(Rule.SAME_DOCUMENT, lots=from_the_start(brought))


def _changes_by_documents_of(stock: Stock, lots: Ints) -> list[_Change]:
    """Of the documents that take out some of these lots, and bring in any other."""
    moves, replay = stock.journal.moves, stock.replay
    document, is_own = moves.document.codes[replay.rows], np.isin(replay.lots, lots)
    came_back = moves.are(Kind.RETURN)[replay.rows] & (replay.against >= 0)
    counts = (
        (document > 0) & (replay.lots >= 0) & ~moves.are(Kind.TRANSFER)[replay.rows] & ~came_back
    )
    # A lot that is affected only since a refill has more to gain.
    is_other = ~is_own | np.isin(replay.lots, [lot for _, lot in stock.genealogy.refills.begun])
    takes, brings = (
        any_by(document[counts & side], len(moves.document.values))
        for side in (is_own & moves.outward[replay.rows], is_other & moves.inward[replay.rows])
    )
    pieces = np.flatnonzero(counts & (takes & brings)[document])
    if not len(pieces):
        return []
    kinds = moves.kind[replay.rows[pieces]]
    firsts, group = first_seen_together(document[pieces], replay.lots[pieces], kinds)
    rows = replay.rows[pieces[firsts]]
    first = moves.take(rows)
    columns = (
        first.document.codes,
        replay.lots[pieces[firsts]],
        stock.twins[first.product.codes],
        stock.parties.firms[rows],
        first.kind,
        stock.journal.days[rows],
        sum_by(group, replay.amounts[pieces], len(firsts)),
        first.flagged(Flag.COUNT),
        first.are(Kind.USE) & stock.genealogy.has_output[first.job.codes],
        first.are(Kind.MAKE) & stock.genealogy.has_input[first.job.codes],
        first.document.compact().where(str.isdecimal),
    )
    return list(map(_Change, *(column.tolist() for column in columns)))


def back_from_scrap(stock: Stock, lots: Ints) -> Iterator[Lead]:
    """A lot that takes more out of scrap than it put in, after an affected one went there."""
    journal, moves, replay = stock.journal, stock.journal.moves, stock.replay
    destroys = moves.are(Kind.SCRAP) & ~moves.flagged(Flag.COUNT)
    back = np.flatnonzero(destroys & moves.inward & (journal.lot >= 0))
    back = back[np.asarray(stock.balances.totals[journal.lot[back], Kind.SCRAP] < 0, bool)]
    if not len(back):
        return
    pieces = np.flatnonzero(np.isin(replay.lots, lots) & (destroys & moves.outward)[replay.rows])
    product = stock.twins[moves.product.codes]
    for code in np.unique(product[replay.rows[pieces]]).tolist():
        own = pieces[product[replay.rows[pieces]] == code]
        first = own[journal.days[replay.rows[own]].argmin()]
        in_time = journal.on_or_after(journal.days[replay.rows[first]])
        found = journal.lot[back[(product[back] == code) & in_time[back]]]
        words = {"lot": quoted(stock.full_code(replay.lots[first]))}
        yield Lead(Rule.FROM_NOWHERE, lots=from_the_start(found.tolist()), words=words)
