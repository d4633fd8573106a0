"""A what-if for one product, with the sizes that the files show."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from core.errors import InputError, quoted
from core.model.answer import recall_of
from core.model.chance import rate_of
from core.model.history import History
from core.model.line_checks import why_not_in_step
from core.model.scenario import Scenario
from core.trace.fit.flow import Flow
from core.trace.fit.recipe import Recipe
from core.trace.history import history_of
from core.trace.orders import Order
from core.trace.products import rank_products
from core.trace.trace import Trace


@dataclass(frozen=True)
class Fit:
    """`lots` has, for each part, how many of its lots are in the product. It is empty if the
    files show no batches.

    `measured_recall` is the trace's, and `fitted_recall` the scenario's. `left_out` says what the
    model lacks, a sentence each.
    """

    scenario: Scenario
    measured_recall: float | None
    fitted_recall: float
    lots: tuple[int, ...]
    left_out: tuple[str, ...]


def fit(trace: Trace, product: str, base: Scenario) -> Fit:
    """Every lot, bought or made, has the chance of `base`, whose batch size is the fallback."""
    orders = [order for order in trace.orders if order.product == product]
    history, chance = _history(trace, product, orders), rate_of(base.probability)
    recipe = Recipe(trace, product, [each for order in orders for each in order.shipments])
    flow = Flow(trace, recipe, history)
    scenario = Scenario(
        history=history, batch_size=base.batch_size, probability=base.probability, unit=history.unit
    )
    measured = None
    if flow.inputs:
        scenario = scenario.with_parts(flow.parts(base.probability))
        last = scenario.stages[-1] if scenario.stages else scenario.main
        if recipe.ends_with_orders and not why_not_in_step(scenario, last):
            scenario = scenario.with_part(last, in_step=True)
        rows = rank_products(trace, chance)
        measured = next(row.exact_recall for row in rows if row.product == product)
    lots = tuple(len(each.in_product) for each in (*flow.inputs, *flow.stages))
    left_out = (*flow.left_out(), *_unlike_orders(orders))
    return Fit(scenario, measured, recall_of(scenario), lots, left_out)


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
