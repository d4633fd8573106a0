"""Which parts of a recipe become the stages and the inputs of a what-if, and of what size."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from core.errors import listed, quoted
from core.model.checks import LONGEST_NAME
from core.model.history import History
from core.model.scenario import MAX_FURTHER_INPUTS
from core.model.stages import MAX_STAGES
from core.trace.fit.recipe import Part, Recipe
from core.trace.stock import Stock
from core.units import can_be_poured
from core.values import MAX_DECIMALS, Size


@dataclass(frozen=True)
class Fitted:
    """An input or a stage: so many `lots` of `lot_size` `unit`, of which a finished unit takes
    `need`. One of them `serves` so many finished units. A stage may stand for several `products`.
    """

    name: str
    lots: int
    lot_size: float
    unit: str
    need: float
    serves: Size
    products: tuple[str, ...]


def rounded(size: float, decimals: int) -> float:
    return max(round(float(f"{size:.4g}"), decimals), 10**-decimals)


class Flow:
    """`inputs` has the main one first, and `stages` the first one."""

    def __init__(self, stock: Stock, recipe: Recipe, history: History) -> None:
        self._stock, self._recipe, self._needs = stock, recipe, recipe.for_one_finished()
        self._mean_order = float(history.sizes.mean())
        is_poured = can_be_poured(history.unit) or history.step.denominator > 1
        self._decimals = 0
        if is_poured:  # no finer than the step that such orders have anyway
            self._decimals = int(np.clip(2 - np.floor(np.log10(self._mean_order)), 0, MAX_DECIMALS))
        self._names: dict[str, str] = {}
        self._ways = self._widest_ways()
        sized = [part for part in recipe.parts if part.lot_size]
        bought = sorted(
            (part for part in sized if not part.uses), key=self._fragments, reverse=True
        )
        if not bought:  # then the made lots that are furthest upstream are all that we know
            bought = sized[-1:]
        self._way = self._ways[bought[0].product] if bought else []
        self._groups = {max(group, key=self._serves).product: group for group in self._in_step()}
        self._all_stages = [part for part in self._way if part.product in self._groups]
        largest = sorted(self._all_stages, key=self._serves, reverse=True)[:MAX_STAGES]
        self.stages = [part for part in reversed(self._way) if part in largest]
        self._beside = [part for part in sized if part not in (*bought, *self._way)]
        self._all_inputs = [*bought[:1], *sorted([*bought[1:], *self._beside], key=self._serves)]
        self.inputs = self._all_inputs[: MAX_FURTHER_INPUTS + 1]

    def _serves(self, part: Part) -> float:
        return part.lot_size / self._needs[part.product]

    def _widest_ways(self) -> dict[str, list[Part]]:
        """By product, the made parts between it and the orders that widen a recall the most."""
        ways: dict[str, list[Part]] = {self._recipe.parts[0].product: []}
        for part in self._recipe.parts:
            through = [*ways[part.product], part]
            for ingredient in part.uses:
                ways[ingredient] = max(ways.get(ingredient, []), through, key=self._width)
        return ways

    def _in_step(self) -> list[list[Part]]:
        """Stages whose lots begin and end together mix nothing between them, so they are one."""
        groups: list[list[Part]] = []
        for part in self._way:
            if groups and self._joins(part, groups[-1]):
                groups[-1].append(part)
            else:
                groups.append([part])
        return groups

    def _joins(self, part: Part, group: list[Part]) -> bool:
        """Small lots between two large ones can be in step with both, while those are not."""
        size, last = self._serves(part), self._serves(group[-1])
        largest = max(map(self._serves, group))
        times = max(size, largest) / min(size, largest)
        is_nested = last == largest or size <= last or abs(times - round(times)) < 0.02
        return part.product in group[-1].in_step and is_nested

    def _width(self, way: list[Part]) -> float:
        return sum(map(self._serves, way))

    def _fragments(self, part: Part) -> float:
        return (self._mean_order + self._width(self._ways[part.product])) / self._serves(part)

    def fitted(self, part: Part) -> Fitted:
        unit = self._stock.lots_by_product[part.product][0].unit
        serves = rounded(self._serves(part), self._decimals)
        need = self._needs[part.product]
        stands_for = tuple(each.product for each in self._groups.get(part.product, [part]))
        name = self._name(part.product)
        return Fitted(name, part.lots, part.lot_size, unit, need, serves, stands_for)

    def _name(self, product: str) -> str:
        if product not in self._names:
            described = self._stock.ledger.descriptions.get(product)
            name = (described or product or "stock")[:LONGEST_NAME].strip()
            if name in self._names.values():
                name = f"{name[: LONGEST_NAME - 8]} ({len(self._names) + 1})"
            self._names[product] = name
        return self._names[product]

    def left_out(self) -> Iterable[str]:
        recipe = self._recipe
        unsized = {part.product for part in recipe.parts[1:] if not part.lot_size}
        gaps: dict[str, Iterable[str]] = {
            "left out, as the files name no batches of it": recipe.without_lots,
            "left out, as the files do not say how much came in": unsized,
            "left out, as the files do not say how much was used": recipe.without_amounts,
            "both made and bought, and the model has only the more usual": recipe.made_and_bought,
            "its rework is left out": recipe.reworked,
            "only some batches hold it, and the model has it in all or none": recipe.only_sometimes,
            "left out, as the model takes no more stages or inputs": [
                part.product
                for part in (*self._all_stages, *self._all_inputs)
                if part not in (*self.stages, *self.inputs)
            ],
        }
        for product, group in self._groups.items():
            reason = f"counted within {quoted(self._name(product))}, as their batches end together"
            gaps[reason] = [part.product for part in group if part.product != product]
        for reason, products in gaps.items():
            if names := [self._name(product) for product in sorted(products)]:
                yield f"{listed(names, 5)}: {reason}."
