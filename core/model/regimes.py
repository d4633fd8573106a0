"""The paper's Table 1: which corner of the order-size and batch-size plane a scenario is in."""

from dataclasses import dataclass
from enum import Enum

from core.model.counted import Counted, Supply
from core.model.recall import exact_recall
from core.model.scenario import Scenario
from core.values import Size

_HUGE = 10**9
_FAR_LARGER = 100  # from this ratio on, under 1% of orders mix two batches
_NEARLY_ALL = 0.99


class Regime(Enum):
    """Each value is a name, and the grade that Table 1 gives its recall."""

    UNIT_ORDERS = ("orders of one", "minimum")
    HUGE_BATCHES = ("huge batches", "minimum")
    LARGE_BATCHES = ("batches larger than orders", "moderate")
    EQUAL_SIZES = ("batches as large as orders", "high")
    SMALL_BATCHES = ("batches smaller than orders", "high")
    UNIT_BATCHES = ("batches of one", "very high")
    HUGE_ORDERS = ("huge orders", "highest")


def regime(scenario: Counted) -> Regime:
    """By the order size as given, or as cut short by the quantity."""
    order_size, batch_size = min(scenario.order_size, scenario.quantity), scenario.batch_size
    if order_size == 1:
        return Regime.UNIT_ORDERS
    if batch_size >= _FAR_LARGER * order_size:
        return Regime.HUGE_BATCHES
    if batch_size > order_size:
        return Regime.LARGE_BATCHES
    if batch_size == order_size:
        return Regime.EQUAL_SIZES
    share = exact_recall(scenario) / scenario.quantity
    if share >= _NEARLY_ALL and order_size >= _FAR_LARGER * batch_size:
        return Regime.HUGE_ORDERS
    return Regime.UNIT_BATCHES if batch_size == 1 else Regime.SMALL_BATCHES


@dataclass(frozen=True)
class RegimeTable:
    """Long-run recall per Q units. The last order size and batch size stand for infinity."""

    order_sizes: tuple[Size, ...]
    batch_sizes: tuple[Size, ...]
    recall: tuple[tuple[float, ...], ...]


def regime_table(scenario: Scenario) -> RegimeTable:
    """Table 1 for the scenario's p and Q, in the paper's model: even orders and one input."""
    middle = min(max(scenario.counted.order_size, 4), 10_000)
    orders, batches = (1, middle, _HUGE), (1, middle // 2, middle * 2, _HUGE)

    def cell(order: int, batch: int) -> float:
        one_order = Counted(order, order, (Supply(batch, scenario.counted.main.probability),))
        return scenario.quantity * exact_recall(one_order) / order

    recall = tuple(tuple(cell(order, batch) for batch in batches) for order in orders)
    amount = scenario.grain.amount
    return RegimeTable(tuple(map(amount, orders)), tuple(map(amount, batches)), recall)
