"""A what-if for one product, with the sizes that the files show."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from core.errors import InputError, quoted
from core.model.answer import calculate
from core.model.counted import Counted
from core.model.fragments import mean_fragments
from core.model.history import History
from core.model.inputs import Input
from core.model.scenario import Scenario
from core.model.stages import Stage, widening
from core.trace.fit.flow import Fitted, Flow, rounded
from core.trace.fit.oldest_first import lots_behind
from core.trace.fit.recipe import Recipe
from core.trace.history import history_of
from core.trace.orders import Order
from core.trace.products import rank_products
from core.trace.trace import Trace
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


def fit(trace: Trace, product: str, base: Scenario) -> Fit:
    """Every lot, bought or made, has the chance of `base`, whose batch size is the fallback."""
    orders = [order for order in trace.orders if order.product == product]
    history, chance = _history(trace, product, orders), base.probability
    recipe = Recipe(trace, product)
    flow = Flow(trace, recipe, history)
    scenario = Scenario(
        history=history, batch_size=base.batch_size, probability=chance, unit=history.unit
    )
    inputs, stages = ([*map(flow.fitted, parts)] for parts in (flow.inputs, flow.stages))
    excess = 0.0
    if inputs:
        behind = lots_behind(trace, recipe.parts, orders) if len(orders) >= FEWEST_ORDERS else {}
        parts = [*inputs, *stages]
        plain = _scenario(scenario, inputs, stages, [chance] * len(parts))
        lots, excess = _risky_lots(plain, parts, behind)
        scenario = _scenario(scenario, inputs, stages, [_chance_of(each, chance) for each in lots])
    measured = None
    if any(order.lots for order in orders):
        rows = rank_products(trace, chance)
        measured = next(row.exact_recall for row in rows if row.product == product)
    fitted = calculate(scenario).exact_recall
    left_out = (*flow.left_out(), *_told_of(excess, chance, scenario), *_unlike_orders(orders))
    return Fit(scenario, measured, fitted, tuple(inputs), tuple(stages), left_out, chance)


def _history(trace: Trace, product: str, orders: list[Order]) -> History:
    sizes = list(filter(None, (order.shipped for order in orders)))
    if not sizes or not trace.is_counted:
        raise InputError(f"The files give no quantities shipped of {quoted(product)}: add them.")
    source = replace(orders[0].reading.source, product=product or None)
    return history_of(trace.ledger, orders[0].lines[0], sizes, source)


def _unlike_orders(orders: list[Order]) -> Iterable[str]:
    """Where the trace and the model do not count the same goods."""
    if any(order.still_out != order.shipped for order in orders):
        yield "Returns are taken off the traced recall, and not off the model's."
    if len({bool(order.lots) for order in orders if order.shipped}) > 1:
        yield "Orders with no known batch are in the model's recall, and not in the traced one."


def _risky_lots(
    plain: Scenario, parts: list[Fitted], behind: dict[str, float]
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
    order, stages = scenario.demand.shipped.size_around_a_unit, scenario.stages
    of_inputs = [
        mean_fragments(order + widening(stages), each.batch_size) for each in scenario.inputs
    ]
    of_stages = [
        mean_fragments(order + widening(stages[number + 1 :]), each.batch_size)
        for number, each in enumerate(stages)
    ]
    return of_inputs + of_stages
