"""A plant that picks first-in first-out at every stage, as a ledger. It shares no product code."""

import random
from collections import deque
from pathlib import Path


class FifoPlant:
    """`bought` has each product's mean lot. `recipes` has that and what one unit of it takes."""

    def __init__(self, bought, recipes, spread=0.0, seed=0):
        self._bought, self._recipes, self._spread = bought, recipes, spread
        self._random, self._stock, self._count = random.Random(seed), {}, 0
        self.rows = ["Type,Document,Product,Lot,Quantity,Unit,Customer"]
        self.orders = []
        """Each with its product, its size, and all the lots behind it."""

    def ship(self, product, mean, orders, spread=0.3):
        for _ in range(orders):
            size = self._around(mean, spread)
            self.orders.append((product, size, self._take("Sale", self._number(), product, size)))
        return self

    def expected_recall(self, product, chance):
        own = (each for each in self.orders if each[0] == product)
        return sum(size * (1 - (1 - chance) ** len(lots)) for _, size, lots in own)

    @property
    def text(self):
        return "|".join(self.rows)

    def write(self, name):
        Path(name).write_text("\n".join(self.rows))

    def _number(self):
        self._count += 1
        return f"N{self._count}"

    def _around(self, mean, spread):
        return max(1, round(self._random.gauss(mean, spread * mean)))

    def _take(self, kind, document, product, need):
        queue, behind = self._stock.setdefault(product, deque()), set()
        while need > 0:
            if not queue:
                queue.append(self._new_lot(product))
            lot, left, upstream = queue.popleft()
            part = min(need, left)
            customer = "Inn" if kind == "Sale" else ""
            self.rows.append(f"{kind},{document},{product},{lot},{-part},kg,{customer}")
            need, behind = round(need - part, 3), behind | upstream
            if left > part:
                queue.appendleft((lot, round(left - part, 3), upstream))
        return behind

    def _new_lot(self, product):
        lot = document = self._number()
        mean, takes = self._recipes.get(product) or (self._bought[product], {})
        size, upstream = self._around(mean, self._spread), {lot}
        for ingredient, amount in takes.items():
            upstream |= self._take("Use", f"M{document}", ingredient, round(size * amount, 3))
        kind = "Output" if takes else "Receipt"
        self.rows.append(f"{kind},M{document},{product},{lot},{size},kg,")
        return lot, size, upstream


def random_plant(seed):
    """And its product. Half have round sizes, and some a second product that shares a part."""
    rng = random.Random(seed)
    is_round = rng.random() < 0.5

    def size(least):
        sizes = [each for each in (25, 50, 100, 200, 250, 400, 500, 1000, 1200) if each >= least]
        return rng.choice(sizes) if is_round else rng.randint(least, 1200)

    def need():
        return rng.choice([1, 1, 0.5, 2]) if is_round else round(rng.uniform(0.3, 1.3), 2)

    bought, recipes, product = {name: size(100) * rng.choice([1, 4]) for name in "FYM"}, {}, "F"
    for stage in range(rng.randint(0, 4)):
        added = {name: rng.choice([0.02, 0.1, 0.5]) for name in "YM" if rng.random() < 0.3}
        recipes[f"S{stage}"] = size(100), {product: need()} | added
        product = f"S{stage}"
    other = size(100), {rng.choice([*bought, *recipes]): need()}
    plant = FifoPlant(bought, recipes | {"Other": other}, rng.choice([0, 0, 0.1, 0.3, 0.5]), seed)
    order, spread, shares = size(25), rng.choice([0, 0.3]), rng.choice([0, 0, 1, 4])
    for _ in range(100):
        plant.ship(product, order, 1, spread).ship("Other", order, shares)
    return plant, product
