"""Everything that the closed forms say about one scenario."""

from dataclasses import dataclass

from core.model.demand import NormalOrders
from core.model.fragments import fragment_range, mean_fragments
from core.model.recall import (
    exact_recall,
    long_run_share,
    paper_recall,
    recalled_units,
    unmixed_share,
)
from core.model.regimes import Regime, regime
from core.model.scenario import Input, Scenario


@dataclass(frozen=True)
class InputAnswer:
    """One input on its own: its fragments, and the recall if only it could go bad."""

    input: Input
    fragments: float
    recall_alone: float


@dataclass(frozen=True)
class Answer:
    """Recalls are in units and shares are fractions. Fragments are those of the main input.

    The fragment bounds are None for normally spread orders, which have no largest size.
    `bad_batch_units` is what one bad batch recalls on average in steady running.
    """

    scenario: Scenario
    mean_order_size: float
    fragments: float
    fragments_min: int | None
    fragments_max: int | None
    p_fragments_max: float | None
    orders_per_batch: float
    bad_batch_units: float
    paper_recall: float
    exact_recall: float
    long_run_share: float
    best_case_share: float
    regime: Regime
    inputs: tuple[InputAnswer, ...]

    @property
    def share(self) -> float:
        return self.exact_recall / self.scenario.quantity

    @property
    def amplification(self) -> float:
        """How many times mixing multiplies the recall."""
        return self.share / self.best_case_share if self.best_case_share else 1.0

    @property
    def driver(self) -> InputAnswer:
        """The input that would recall the most on its own."""
        return max(self.inputs, key=lambda each: each.recall_alone)


def calculate(scenario: Scenario) -> Answer:
    """The paper's answer and the exact one."""
    demand, batch, inputs = scenario.demand, scenario.batch_size, scenario.inputs
    placed, shipped = demand.long_run, demand.shipped
    mean = placed.mean_size
    unbounded = isinstance(demand, NormalOrders)
    fewest, most, chance = (None, None, None) if unbounded else fragment_range(placed, batch)
    exact = exact_recall(scenario)
    # A batch is more likely to land in a big order, so sizes are weighted by their units.
    order_of_a_unit = float((placed.units * placed.sizes).sum() / placed.units.sum())
    return Answer(
        scenario=scenario,
        mean_order_size=mean,
        fragments=mean_fragments(mean, batch),
        fragments_min=fewest,
        fragments_max=most,
        p_fragments_max=chance,
        orders_per_batch=(batch + mean - 1) / mean,
        bad_batch_units=batch + order_of_a_unit - 1,
        paper_recall=paper_recall(scenario),
        exact_recall=exact,
        long_run_share=long_run_share(scenario),
        best_case_share=unmixed_share(inputs),
        regime=regime(min(mean, scenario.quantity), batch, exact / scenario.quantity),
        inputs=tuple(
            InputAnswer(
                each, mean_fragments(mean, each.batch_size), recalled_units(shipped, [each])
            )
            for each in inputs
        ),
    )
