"""Which materials become the inputs and the stages of a what-if, and of what size.

One rule gives the sizes: a lot serves as much of the product as was shipped while it was in use.
That is the product's quantity, times the lot's amount in it over that of all the material's lots.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from core.errors import listed
from core.model.chance import Chance
from core.model.checks import LONGEST_NAME, LONGEST_WORD
from core.model.history import History
from core.model.line_checks import MAX_FURTHER_INPUTS, MAX_STAGES
from core.model.part import Input, Part, Stage
from core.trace.fit.recipe import Material, Recipe, weighted_size
from core.trace.stock import Stock
from core.units import can_be_poured, ratio
from core.values import MAX_DECIMALS, Observed, Sizes, with_each_size

_MOST_SIZES = 12
_ALIKE = 1.1  # lots within this factor of each other count as one size
_PART_USED = 2  # the first and the last lot in the files


class Flow:
    """`inputs` has the main one first, and `stages` the first one."""

    def __init__(self, stock: Stock, recipe: Recipe, history: History) -> None:
        self._stock, self._recipe, self._history = stock, recipe, history
        self._mean_order, self._decimals = float(history.sizes.mean()), 0
        if can_be_poured(history.unit) or history.step.denominator > 1:
            # No finer than the step that such orders have anyway.
            self._decimals = min(max(2 - math.floor(math.log10(self._mean_order)), 0), MAX_DECIMALS)
        self._names: dict[str, str] = {}
        known = [each for each in recipe.materials if each.total]
        self._ways = self._widest_ways(known)
        bought = [each for each in known if not each.made_from] or known[-1:]
        bought.sort(key=self._fragments, reverse=True)
        way = self._ways[bought[0].product] if bought else []
        largest = sorted(way, key=self._stage_size, reverse=True)[:MAX_STAGES]
        self.stages = [each for each in reversed(way) if each in largest]
        beside = [each for each in known if each not in (*bought[:1], *way)]
        beside.sort(key=lambda each: -len(each.in_product))
        self.inputs = [*bought[:1], *beside[:MAX_FURTHER_INPUTS]]
        self._no_room = [each for each in known if each not in (*self.inputs, *self.stages)]

    def _stage_size(self, material: Material) -> float:
        amounts = material.by_batch or material.in_product.values()
        return self._history.quantity * weighted_size(amounts) / material.total

    def _widest_ways(self, known: list[Material]) -> dict[str, list[Material]]:
        """By product, the made materials between it and the orders that widen a recall most."""
        ways: dict[str, list[Material]] = defaultdict(list)
        for material in known:
            through = [*ways[material.product], material]
            for ingredient in material.made_from:
                ways[ingredient] = max(ways[ingredient], through, key=self._width)
        return ways

    def _width(self, way: list[Material]) -> float:
        return sum(map(self._stage_size, way))

    def _fragments(self, material: Material) -> float:
        stretch = self._mean_order + self._width(self._ways[material.product])
        return stretch * len(material.in_product)

    def parts(self, chance: Chance) -> list[Part]:
        """The inputs and then the stages, each with this chance."""
        stages = [
            Stage(self._name(each.product), self._rounded(self._stage_size(each)), chance)
            for each in self.stages
        ]
        # Small batches set the size of those that they are in step with, so they go first.
        pairs = pairwise(range(len(stages)))
        for first, second in sorted(pairs, key=lambda at: min(stages[n].serves for n in at)):
            if self.stages[first].product in self.stages[second].in_step:
                stages[first], stages[second] = _lined_up(stages[first], stages[second])
        inputs = [self._input(each, chance) for each in self.inputs]
        for index, (part, material) in enumerate(zip(inputs, self.inputs, strict=True)):
            if stages and not part.is_uneven and material.product in self.stages[0].in_step:
                inputs[index] = _input_lined_up(part, stages[0])
        return [*inputs, *stages]

    def _input(self, material: Material, chance: Chance) -> Input:
        """As people know it: by the amounts of its lots, in its own unit."""
        name, unit = self._name(material.product), next(iter(material.in_product)).unit
        uses = float(f"{material.total / self._history.quantity:.4g}")
        sizes = _grouped(material.in_product.values())
        is_alike = unit == self._history.unit or ratio(unit, self._history.unit) == 1
        if material is self._recipe.materials[0] or (is_alike and uses == 1):
            return Input(name, with_each_size(sizes, lambda n: self._rounded(n / uses)), chance)
        own_unit = "" if (is_alike and uses < 1) or len(unit) > LONGEST_WORD else unit
        sizes = with_each_size(sizes, lambda size: _to_digits(size, MAX_DECIMALS))
        return Input(name, sizes, chance, uses=uses, unit=own_unit)

    def _rounded(self, size: float) -> float:
        return _to_digits(size, self._decimals)

    def _name(self, product: str) -> str:
        if product not in self._names:
            described = self._stock.ledger.descriptions.get(product)
            name = (described or product or "stock")[:LONGEST_NAME].strip()
            if name in self._names.values():
                name = f"{name[: LONGEST_NAME - 8]} ({len(self._names) + 1})"
            self._names[product] = name
        return self._names[product]

    def left_out(self) -> Iterable[str]:
        no_room = {each.product for each in self._no_room}
        gaps = {**self._recipe.gaps, "left out, as the model takes no more parts": no_room}
        for reason, products in gaps.items():
            if products:
                yield f"{listed(map(self._name, sorted(products)), 5)}: {reason}."


def _to_digits(size: float, decimals: int) -> float:
    return float(max(round(float(f"{size:.4g}"), decimals), 10**-decimals))


def _grouped(amounts: Iterable[float]) -> Sizes:
    """A few sizes that stand for many lots, each the mean of those that are alike."""
    sizes = sorted(amounts)
    width = max(math.log(_ALIKE), math.log(sizes[-1] / sizes[0]) / (_MOST_SIZES - 1))
    groups = defaultdict[int, list[float]](list)
    for size in sizes:
        groups[round(math.log(sizes[-1] / size) / width)].append(size)
    if _PART_USED < len(groups[0]) >= len(sizes) - _PART_USED:
        return sum(groups[0]) / len(groups[0])
    means = tuple(sum(group) / len(group) for group in groups.values())
    return Observed(means, tuple(map(len, groups.values())))


def _lined_up(first: Stage, second: Stage) -> tuple[Stage, Stage]:
    """The larger batch becomes a whole number of the smaller."""
    smaller, larger = sorted((first.serves, second.serves))
    larger = round(larger / smaller) * smaller
    sizes = (smaller, larger) if first.serves <= second.serves else (larger, smaller)
    return replace(first, batch_size=sizes[0], in_step=True), replace(second, batch_size=sizes[1])


def _input_lined_up(part: Input, stage: Stage) -> Input:
    """Its recipe gives way, so that the lot keeps the size that people know."""
    times = max(part.serves, stage.serves) / min(part.serves, stage.serves)
    serves = stage.serves * (round(times) if part.serves > stage.serves else 1 / round(times))
    if not part.has_recipe:
        return replace(part, in_step=True) if serves == part.serves else part
    return replace(part, uses=float(f"{part.mean_size / serves:.8g}"), in_step=True)
