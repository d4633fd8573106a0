"""Everything that the closed forms say about one scenario."""

from dataclasses import dataclass, replace

from core.model.counted import Counted
from core.model.demand import Mix, NormalOrders
from core.model.fragments import fragment_range, mean_fragments
from core.model.inputs import Input
from core.model.recall import (
    chance_of_recall,
    exact_recall,
    long_run_share,
    paper_recall,
    recalled_units,
    unmixed_share,
)
from core.model.scenario import Scenario
from core.model.stages import Stage, widened, widening


@dataclass(frozen=True)
class InputAnswer:
    """One input on its own: its fragments, and the recall if only it could go bad."""

    input: Input
    fragments: float
    recall_alone: float


@dataclass(frozen=True)
class StageAnswer:
    """How many of its batches are behind an order, and the recall if only it could go bad."""

    stage: Stage
    fragments: float
    recall_alone: float


@dataclass(frozen=True)
class Mixing:
    """The main input's batches in an order: the mean, the bounds, and the chance of the most.

    The bounds are None for normally spread orders, which have no largest size.
    """

    mean: float
    fewest: int | None
    most: int | None
    chance_of_most: float | None


@dataclass(frozen=True)
class Answer:
    """Recalls are in units and shares are fractions. Fragments are those of the main input.

    The fragments, `orders_per_batch` and `bad_batch_units` hold in steady running. `mixing` and
    `bad_batch_recall` allow for a quantity that cuts the only order, or a batch, short.
    `weighted_fragments` counts each shipped order by its size, as the recall does.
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
    mixing: Mixing
    weighted_fragments: float
    bad_batch_recall: float
    chance_of_recall: float
    inputs: tuple[InputAnswer, ...]
    stages: tuple[StageAnswer, ...] = ()

    @property
    def share(self) -> float:
        return self.exact_recall / self.scenario.quantity

    @property
    def best_case(self) -> float:
        """The recall if no order mixed batches."""
        return self.best_case_share * self.scenario.quantity

    @property
    def driver(self) -> InputAnswer:
        """The input that would recall the most on its own."""
        return max(self.inputs, key=lambda each: each.recall_alone)


def recalls_alone(answer: Answer) -> dict[str, float]:
    """By the name of each input and stage, the largest first."""
    alone = [(each.input.name, each.recall_alone) for each in answer.inputs]
    alone += [(each.stage.name, each.recall_alone) for each in answer.stages]
    return dict(sorted(alone, key=lambda each: -each[1]))


def calculate(scenario: Scenario) -> Answer:
    """The paper's answer and the exact one."""
    counted, scaled = scenario.counted, scenario.grain.scaled
    batch, placed, shipped = counted.batch_size, counted.long_run, counted.shipped
    mean, steady = placed.mean_size, _mixing(counted, placed)
    cut_short = counted.order_size > counted.quantity
    # Each order is pulled back by each batch in it; share that out among the batches in use.
    wider = widening(counted.stages)
    reach = wider + batch - 1
    pulled = float((shipped.units * (shipped.sizes + reach)).sum())
    sound_stages = [replace(each, probability=0.0) for each in counted.stages]
    return Answer(
        scenario=scenario,
        mean_order_size=scaled(mean),
        fragments=steady.mean,
        fragments_min=steady.fewest,
        fragments_max=steady.most,
        p_fragments_max=steady.chance_of_most,
        orders_per_batch=(batch + wider + mean - 1) / mean,
        bad_batch_units=scaled(batch + wider + placed.size_around_a_unit - 1),
        paper_recall=scaled(paper_recall(counted)),
        exact_recall=scaled(exact_recall(counted)),
        long_run_share=long_run_share(counted),
        best_case_share=unmixed_share(counted),
        mixing=_mixing(counted, shipped) if cut_short else steady,
        weighted_fragments=mean_fragments(shipped.size_around_a_unit + wider, batch),
        bad_batch_recall=scaled(pulled / (counted.quantity + reach)),
        chance_of_recall=chance_of_recall(counted),
        inputs=tuple(
            InputAnswer(
                named,
                mean_fragments(mean + wider, each.batch_size),
                scaled(recalled_units(shipped, [each], sound_stages)),
            )
            for named, each in zip(scenario.inputs, counted.inputs, strict=True)
        ),
        stages=tuple(
            StageAnswer(
                named,
                mean_fragments(mean + widening(counted.stages[after:]), each.batch_size),
                scaled(recalled_units(shipped, [each], sound_stages[after:])),
            )
            for after, (named, each) in enumerate(
                zip(scenario.stages, counted.stages, strict=True), 1
            )
        ),
    )


def _mixing(scenario: Counted, orders: Mix) -> Mixing:
    mean = mean_fragments(orders.mean_size + widening(scenario.stages), scenario.batch_size)
    if isinstance(scenario.demand, NormalOrders):
        return Mixing(mean, None, None, None)
    held = fragment_range(widened(orders, scenario.stages), scenario.batch_size)
    return Mixing(mean, held.fewest, held.most, held.chance_of_most)
