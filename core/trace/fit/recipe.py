"""What the files show a product to be made of: how much of each lot is in what was shipped."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from core.ledger.movements import Kind, Movement
from core.trace.lots import Lot
from core.trace.orders import order_key
from core.trace.stock import Stock

_DEEPEST = 50
_NEARLY_ALL = 0.9
_HARDLY_ANY = 0.2


@dataclass(eq=False)
class Material:
    """A product on the way to the finished one, or that one itself.

    `in_product` has the amount of each of its lots that is in the shipped goods, in its own
    unit. `by_batch` has the same for each production, where that is larger than a lot.
    `in_step` names the ingredients whose lots begin and end where its own batches do.
    """

    product: str
    made_from: set[str] = field(default_factory=set)
    in_product: dict[Lot, float] = field(default_factory=lambda: defaultdict(float))
    by_batch: list[float] = field(default_factory=list)
    in_step: set[str] = field(default_factory=set)

    @property
    def total(self) -> float:
        return sum(self.in_product.values())


class Recipe:
    """`materials` has each one before all that go into it. `gaps` has products by a reason."""

    def __init__(self, stock: Stock, finished: str, shipments: list[Movement]) -> None:
        self._stock = stock
        self.gaps: dict[str, set[str]] = defaultdict(set)
        self._found: dict[str, Material] = {}
        self._visit(finished, ())
        self.materials = list(reversed(self._found.values()))
        self._count(shipments, 1)
        self.ends_with_orders = _end_together({(order_key(each), each.lot) for each in shipments})
        for material in self.materials:
            self._pass_upstream(material)

    def _visit(self, product: str, on_the_way: tuple[str, ...]) -> None:
        lots, on_the_way = self._stock.lots_by_product[product], (*on_the_way, product)
        made, received = (
            sum(float(each.change) for lot in lots for each in lot.of_kind(kind))
            for kind in (Kind.MAKE, Kind.RECEIVE)
        )
        if min(made, received) > (1 - _NEARLY_ALL) * (made + received):
            self.gaps["both made and bought, and the model has only the more usual"].add(product)
        ingredients = self._ingredients(lots) if made > received else set()
        for ingredient in sorted(ingredients):
            if ingredient in on_the_way or len(on_the_way) > _DEEPEST:
                self.gaps["its rework is left out"].add(ingredient)
                ingredients.remove(ingredient)
            elif ingredient not in self._found:
                self._visit(ingredient, on_the_way)
        self._found[product] = Material(product, ingredients)

    def _ingredients(self, lots: list[Lot]) -> set[str]:
        jobs = {each.job for lot in lots for each in lot.of_kind(Kind.MAKE)}
        uses = [each for job in jobs for each in self._stock.genealogy.uses_of(job)]
        with_lots = {each.product for each in uses if each.lot}
        counted = {each.product for each in uses if each.lot and each.change < 0}
        without_lots = {each.product for each in uses} - with_lots
        self.gaps["left out, as the files name no batches of it"] |= without_lots
        self.gaps["left out, as the files do not say how much was used"] |= with_lots - counted
        return counted

    def _count(self, draws: Iterable[Movement], share: float) -> None:
        for each in draws:
            if each.lot and each.change < 0:
                lot = self._stock.lots[each.product, each.lot]
                self._found[each.product].in_product[lot] -= share * float(each.change)

    def _pass_upstream(self, material: Material) -> None:
        """A production passes on the share of its output that is in the shipped goods."""
        if not material.made_from:
            return
        output, shipped = defaultdict[str, float](float), defaultdict[str, float](float)
        lot_of_job = {}
        for lot in self._stock.lots_by_product[material.product]:
            came_in = float(self._stock.balance(lot).came_in)
            for each in lot.of_kind(Kind.MAKE):
                output[each.job] += float(each.change)
                if each.change > 0 and came_in > 0 and lot in material.in_product:
                    shipped[each.job] += material.in_product[lot] * float(each.change) / came_in
                    lot_of_job[each.job] = lot.code
        uses = {job: self._stock.genealogy.uses_of(job) for job in shipped if output[job] > 0}
        for job, rows in uses.items():
            own = (each for each in rows if each.product in material.made_from)
            self._count(own, shipped[job] / output[job])
        # All that one production makes shares its ingredients, as all of one lot does.
        if weighted_size(shipped.values()) >= weighted_size(material.in_product.values()):
            material.by_batch, lot_of_job = list(shipped.values()), {job: job for job in shipped}
        for ingredient in material.made_from:
            rows = [each for job in uses for each in uses[job] if each.product == ingredient]
            if len({each.job for each in rows}) < _NEARLY_ALL * len(uses):
                self.gaps["only some batches hold it, and the model has it in all"].add(ingredient)
            if _end_together({(lot_of_job[each.job], each.lot) for each in rows if each.lot}):
                material.in_step.add(ingredient)


def _end_together(holdings: set[tuple[object, str]]) -> bool:
    """`holdings` pairs each batch or order with each lot in it.

    Out of step, each end of a lot falls within a batch, which then holds one lot more.
    """
    fewer, more = sorted(len({pair[side] for pair in holdings}) for side in (0, 1))
    return fewer > 1 and len(holdings) - more <= _HARDLY_ANY * (fewer - 1)


def weighted_size(sizes: Iterable[float]) -> float:
    """The size of the lot that the average unit is in."""
    amounts = list(sizes)
    return sum(size**2 for size in amounts) / (sum(amounts) or 1)
