"""What the files show a product to be made of, and in lots of what size."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from core.ledger.movements import Kind, Movement
from core.trace.stock import Stock

_DEEPEST = 50
_NEARLY_ALL = 0.9
_HARDLY_ANY = 0.2


@dataclass
class Part:
    """One product on the way to the finished one. Amounts are in its own unit.

    `lot_size` is the mean for one that is bought, and weighted by size for one that is made. It
    is 0 where the files give no amounts. `uses` has what one unit of it takes of each other part,
    and `in_step` those whose lots begin and end where its own do.
    """

    product: str
    lots: int
    lot_size: float
    uses: dict[str, float] = field(default_factory=dict)
    in_step: set[str] = field(default_factory=set)


class Recipe:
    """`parts` has each one before all that go into it. The sets name what does not fit that."""

    def __init__(self, stock: Stock, finished: str) -> None:
        self._stock = stock
        self.without_lots, self.without_amounts = set[str](), set[str]()
        self.reworked, self.only_sometimes = set[str](), set[str]()
        self.made_and_bought = set[str]()
        self._found: dict[str, Part] = {}
        self._visit(finished, ())
        self.parts = list(reversed(self._found.values()))

    def for_one_finished(self) -> dict[str, float]:
        """By product, how much of it goes into one finished unit."""
        needs = {part.product: 0.0 for part in self.parts} | {self.parts[0].product: 1.0}
        for part in self.parts:
            for ingredient, amount in part.uses.items():
                needs[ingredient] += needs[part.product] * amount
        return needs

    def _visit(self, product: str, on_the_way: tuple[str, ...]) -> None:
        lots, on_the_way = self._stock.lots_by_product[product], (*on_the_way, product)
        entries = [self._stock.balance(lot).entries for lot in lots]
        made, received = (
            [float(each[name] or 0) for each in entries] for name in ("made", "received")
        )
        makes = [each for lot in lots for each in lot.of_kind(Kind.MAKE)]
        outputs = _by_job(makes)
        uses = self._uses(outputs) if sum(made) > sum(received) else {}
        if min(sum(made), sum(received)) > (1 - _NEARLY_ALL) * (sum(made) + sum(received)):
            self.made_and_bought.add(product)
        for ingredient in list(uses):
            if ingredient in on_the_way or len(on_the_way) > _DEEPEST:
                self.reworked.add(ingredient)
                del uses[ingredient]
            elif ingredient not in self._found:
                self._visit(ingredient, on_the_way)
        if uses:
            # All that one production makes shares its ingredients, as all of one lot does.
            by_lot, by_job = _weighted_by_size(made), _weighted_by_size(outputs.values())
            batch_of_job = {each.job: each.lot if by_lot > by_job else each.job for each in makes}
            in_step = {each for each in uses if self._is_in_step(each, batch_of_job)}
            count = sum(size > 0 for size in made)
            self._found[product] = Part(product, count, max(by_lot, by_job), uses, in_step)
        else:
            sizes = [size for size in map(sum, zip(made, received, strict=True)) if size > 0]
            self._found[product] = Part(product, len(sizes), sum(sizes) / (len(sizes) or 1))

    def _is_in_step(self, ingredient: str, batch_of_job: Mapping[str, str]) -> bool:
        """Out of step, each end of a lot falls within a batch, which then holds one lot more."""
        stock = self._stock
        uses = (each for job in batch_of_job for each in stock.genealogy.uses_of(job))
        used = [each for each in uses if each.product == ingredient and each.lot]
        sizes = [stock.balance(stock.lots[ingredient, each.lot]).came_in for each in used]
        if not all(size > 0 for size in sizes):
            return False
        ends = sum(
            -float(each.change) / float(size) for each, size in zip(used, sizes, strict=True)
        )
        holdings = {(batch_of_job[each.job], each.lot) for each in used}
        by_chance, in_step = sorted([ends, len({batch for batch, _ in holdings})])
        return by_chance >= 2 and len(holdings) - in_step <= _HARDLY_ANY * by_chance

    def _uses(self, outputs: Mapping[str, float]) -> dict[str, float]:
        """By ingredient, how much goes into one unit."""
        jobs = [
            job for job, made in outputs.items() if made > 0 and self._stock.genealogy.uses_of(job)
        ]
        by_ingredient: dict[str, list[Movement]] = defaultdict(list)
        for each in (use for job in jobs for use in self._stock.genealogy.uses_of(job)):
            by_ingredient[each.product].append(each)
        uses, all_made = {}, sum(outputs[job] for job in jobs)
        for ingredient, rows in by_ingredient.items():
            amounts = {job: -amount for job, amount in _by_job(rows).items() if amount < 0}
            made_with_it = sum(outputs[job] for job in amounts)
            if not any(each.lot for each in rows):
                self.without_lots.add(ingredient)
            elif not made_with_it:
                self.without_amounts.add(ingredient)
            else:
                if made_with_it < _NEARLY_ALL * all_made:
                    self.only_sometimes.add(ingredient)
                if made_with_it >= all_made / 2:
                    uses[ingredient] = sum(amounts.values()) / made_with_it
        return uses


def _by_job(movements: Iterable[Movement]) -> dict[str, float]:
    sums: dict[str, float] = defaultdict(float)
    for each in movements:
        sums[each.job] += float(each.change)
    return sums


def _weighted_by_size(sizes: Iterable[float]) -> float:
    """The size of the lot that the average unit is in."""
    real = [size for size in sizes if size > 0]
    return sum(size**2 for size in real) / sum(real)
