"""A simulated plant that knows which lot went where. It shares no code with the product."""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta

RECIPES = {"Dough": ("Flour", "Yeast"), "Bread": ("Dough",), "Crumbs": ("Bread", "Crumbs")}
PLACES = ("North", "South")
CUSTOMERS = ("Inn", "Cafe", "Deli")


@dataclass(frozen=True)
class Move:
    """`change` is that of the stock at `place`. A transfer goes on `to` another."""

    kind: str
    when: datetime
    document: str
    product: str
    lot: str
    change: int
    place: str
    customer: str = ""
    to: str = ""
    status: str = ""
    note: str = ""
    zero: bool = False
    """Whether the books show its quantity as 0."""

    @property
    def booked(self):
        return 0 if self.zero else self.change


class Plant:
    """It takes stock at random or, if `fifo`, the oldest first and with one event a day."""

    def __init__(self, seed, fifo=False):
        self._random, self._fifo = random.Random(seed), fifo
        self._now, self._document = datetime(2026, 1, 13, 6), ""
        self.moves, self.products, self.stock = [], {}, Counter()
        self._inputs, self._pieces = defaultdict(set), []
        events = [self._receive, self._make, self._ship] * 3
        events += [self._send_back, self._scrap, self._transfer, self._take_back]
        for number in range(70):
            self._now += timedelta(hours=24 if fifo else self._random.choice([1, 1, 20]))
            self._document = f"D{number:03}"
            self._random.choice(events)()

    def affected(self, bad):
        found = {bad}
        for lot in self.products:  # in the order of making
            if self._inputs[lot] & found:
                found.add(lot)
        return found

    def recall(self, bad):
        """By order and product, the customer and what is still out."""
        lots, out = self.affected(bad), Counter()
        for move, left in self._pieces:
            out[move.document, move.product] += left
        hit = (move for move, _ in self._pieces if move.lot in lots)
        return {(m.document, m.product): (m.customer, out[m.document, m.product]) for m in hit}

    def places_of(self, lot):
        return {place: self.stock[lot, place] for place in PLACES if self.stock[lot, place]}

    def _book(self, kind, lot, change, place, **more):
        self.stock[lot, place] += change
        self.moves.append(
            Move(kind, self._now, self._document, self.products[lot], lot, change, place, **more)
        )
        return self.moves[-1]

    def _new_lot(self, product):
        lot = f"{product[0]}{len(self.products) + 100}"
        self.products[lot] = product
        return lot

    def _take(self, kind, product, place, **more):
        lots = [k for k, own in self.products.items() if own == product and self.stock[k, place]]
        if not self._fifo:
            self._random.shuffle(lots)
        need, moves = self._random.randint(1, 12), []
        for lot in lots:
            if part := min(need, self.stock[lot, place]):
                moves.append(self._book(kind, lot, -part, place, **more))
                need -= part
        return moves

    def _some_stock(self):
        held = [(self.products[lot], place) for (lot, place), units in self.stock.items() if units]
        return self._random.choice(held or [("Flour", "North")])

    def _receive(self):
        lot = self._new_lot(self._random.choice(["Flour", "Yeast"]))
        self._book("receive", lot, self._random.randint(5, 20), self._random.choice(PLACES))

    def _make(self):
        product, place = self._random.choice(list(RECIPES)), self._random.choice(PLACES)
        used = [move.lot for each in RECIPES[product] for move in self._take("use", each, place)]
        for _ in range(self._random.randint(1, 2) if used else 0):
            self._inputs[lot := self._new_lot(product)] = set(used)
            self._book("make", lot, self._random.randint(5, 20), place)

    def _ship(self):
        customer = self._random.choice(CUSTOMERS)
        for product, place in dict(self._some_stock() for _ in range(2)).items():
            for move in self._take("ship", product, place, customer=customer):
                self._pieces.append([move, -move.change])

    def _take_back(self):
        """Of the latest shipment, so that a ledger with no customers tells the same story."""
        if self._pieces and (piece := self._pieces[-1])[1]:
            move, amount = piece[0], self._random.randint(1, piece[1])
            self._book("return", move.lot, amount, move.place, customer=move.customer)
            piece[1] -= amount

    def _send_back(self):
        self._take("send_back", "Flour", self._random.choice(PLACES))

    def _scrap(self):
        self._take("scrap", *self._some_stock())

    def _transfer(self):
        product, place = self._some_stock()
        other = PLACES[place == PLACES[0]]
        for move in self._take("transfer", product, place, to=other):
            self.stock[move.lot, other] -= move.change
