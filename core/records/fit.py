"""A what-if for one product, with the sizes that the files show."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Ints
from core.errors import InputError, blaming, listed, quoted
from core.ledger.products import rows_of_product
from core.model.answer import calculate
from core.model.checks import LONGEST_WORD
from core.model.counted import Counted
from core.model.fragments import mean_fragments
from core.model.history import History
from core.model.scenario import Input, Scenario
from core.model.stages import Stage, widening
from core.records.flow import Fitted, Flow, rounded
from core.records.oldest_first import lots_behind
from core.records.products import order_sizes, rank_products
from core.records.recipe import Recipe
from core.stock.stock import Stock
from core.values import spell_percent

FEWEST_ORDERS = 30  # fewer differ from any model by chance
_CLOSE_ENOUGH = 0.07


@dataclass(frozen=True)
class Fit:
    """`inputs` has the main one first, and is empty if no batch size could be fitted.

    `measured_recall` is the trace's, and `fitted_recall` the scenario's. `left_out` says what the
    model lacks, a sentence each.
    """

    scenario: Scenario
    measured_recall: float | None
    fitted_recall: float
    inputs: tuple[Fitted, ...]
    stages: tuple[Fitted, ...]
    left_out: tuple[str, ...]
    chance_of_a_lot: float


def shipped_product(stock: Stock, wanted: str | None) -> str:
    """The one that the user means, or the only one."""
    shipped = stock.journal.moves.take(stock.orders.rows[: stock.summary.orders])
    names = shipped.product.compact().values
    if not names:
        raise InputError("The files list no shipments: add them.")
    if wanted is not None:
        with blaming("Among the shipments"):
            return shipped.product[
                int(rows_of_product(wanted, shipped.product, shipped.description).argmax())
            ]
    if len(names) > 1:
        mend = f"choose one with --product NAME, such as {listed(names, 5)}"
        raise InputError(f"The files ship {len(names):,} products", "product", by_flag=mend)
    return names[0]


def fit(stock: Stock, product: str, base: Scenario) -> Fit:
    """Every lot, bought or made, has the chance of `base`, whose batch size is the fallback."""
    orders = np.flatnonzero(stock.orders.products.equals(product)[: stock.summary.orders])
    history, chance = _history(stock, product, orders), base.probability
    recipe = Recipe(stock, stock.journal.moves.product.values.index(product))
    flow = Flow(stock, recipe, history)
    scenario = Scenario(
        history=history, batch_size=base.batch_size, probability=chance, unit=history.unit
    )
    inputs, stages = ([*map(flow.fitted, parts)] for parts in (flow.inputs, flow.stages))
    excess = 0.0
    if inputs:
        behind = lots_behind(stock, recipe.parts, orders) if len(orders) >= FEWEST_ORDERS else {}
        parts = [*inputs, *stages]
        plain = _scenario(scenario, inputs, stages, [chance] * len(parts))
        lots, excess = _risky_lots(plain, parts, behind)
        scenario = _scenario(scenario, inputs, stages, [_chance_of(each, chance) for each in lots])
    measured = None
    if stock.fragments[orders].any():
        rows = rank_products(stock, chance)
        measured = next(row.exact_recall for row in rows if row.product == product)
    fitted = calculate(scenario).exact_recall
    left_out = (
        *flow.left_out(),
        *_told_of(excess, chance, scenario),
        *_unlike_orders(stock, orders),
    )
    return Fit(scenario, measured, fitted, tuple(inputs), tuple(stages), left_out, chance)


def _history(stock: Stock, product: str, orders: Ints) -> History:
    moves, rows = stock.journal.moves, stock.orders.rows[orders]
    if not stock.is_counted or not len(sizes := order_sizes(stock, orders)):
        raise InputError(f"The files give no quantities shipped of {quoted(product)}: add them.")
    source = stock.tables[int(np.bincount(moves.file[rows]).argmax())].source
    unit = moves.unit[rows[0]]
    return History(
        sizes,
        replace(source, product=product or None),
        product=f"{product} {stock.descriptions.get(product, '')}".strip(),
        unit=unit if len(unit) <= LONGEST_WORD else "",
    )


def _unlike_orders(stock: Stock, orders: Ints) -> Iterable[str]:
    """Where the trace and the model do not count the same goods."""
    if (stock.still_out[orders] != stock.shipped[orders]).any():
        yield "Returns are taken off the traced recall, and not off the model's."
    holds_none = (stock.fragments[orders] == 0) & (stock.shipped[orders] > 0)
    if holds_none.any() and stock.fragments[orders].any():
        yield "Orders with no known batch are in the model's recall, and not in the traced one."


def _risky_lots(
    plain: Scenario, parts: list[Fitted], behind: dict[int, float]
) -> tuple[list[float], float]:
    """For each part, how many lots one of the model's batches stands for; and the model's excess.

    The model takes batches to be out of step, to go in first and to serve one product. `behind`
    has, by product, how many lots oldest-first really puts behind an order. Unless the two are far
    apart in all, only a stage that stands for several products differs, and the excess is 0.
    """
    counts = [len(part.products) for part in parts]
    if not behind:
        return list(map(float, counts)), 0.0
    modelled = np.array(_lots_held(plain.counted))
    true = np.array([sum(behind.get(each, 0) for each in part.products) for part in parts])
    by_sizes = np.where(np.array(counts) > 1, true, modelled)
    excess = float(by_sizes.sum() / true.sum()) - 1
    if abs(excess) <= _CLOSE_ENOUGH:
        return (by_sizes / modelled).tolist(), 0.0
    return (true / modelled).tolist(), excess


def _told_of(excess: float, given: float, scenario: Scenario) -> Iterable[str]:
    if not excess:
        return
    why = "less than their sizes suggest, as they end together or go in late"
    if excess < 0:
        why = "more than their sizes suggest, as they vary or serve other products too"
    yield (
        f"These batches mix {why}. The model allows for that in each one's chance: your "
        f"{spell_percent(given)} counts as {spell_percent(scenario.probability)} for "
        f"{quoted(scenario.name)}."
    )


def _chance_of(lots: float, chance: float) -> float:
    """That any of so many lots is bad."""
    if lots == 1 or chance == 1:
        return chance
    return float(f"{-math.expm1(lots * math.log1p(-chance)):.3g}")


def _scenario(
    base: Scenario, inputs: list[Fitted], stages: list[Fitted], chances: list[float]
) -> Scenario:
    """`chances` are those of the inputs, and then of the stages."""
    further = zip(inputs[1:], chances[1:], strict=False)
    in_stages = zip(stages, chances[len(inputs) :], strict=True)
    return replace(
        base,
        name=inputs[0].name,
        batch_size=inputs[0].serves,
        probability=chances[0],
        further_inputs=tuple(_as_input(each, base.unit, chance) for each, chance in further),
        stages=tuple(Stage(each.name, each.serves, chance) for each, chance in in_stages),
    )


def _as_input(found: Fitted, unit: str, chance: float) -> Input:
    """As people know it, by its own batch and its share, where the units allow."""
    if unit and found.unit == unit and found.need < 1 and found.lot_size >= 0.01:
        return Input(found.name, rounded(found.lot_size, 2), chance, float(f"{found.need:.3g}"))
    return Input(found.name, found.serves, chance)


def _lots_held(scenario: Counted) -> list[float]:
    """How many of each input, and then of each stage, the model puts behind a shipped unit."""
    order, stages = scenario.shipped.size_around_a_unit, scenario.stages
    of_inputs = [
        mean_fragments(order + widening(stages), each.batch_size) for each in scenario.inputs
    ]
    of_stages = [
        mean_fragments(order + widening(stages[number + 1 :]), each.batch_size)
        for number, each in enumerate(stages)
    ]
    return of_inputs + of_stages
