"""Everything that the closed forms say about one scenario."""

from dataclasses import dataclass, replace

from core.model.counted import Counted
from core.model.demand import Mix, NormalOrders
from core.model.fifo import batches_opened
from core.model.openings import set_aside_share
from core.model.part import Part
from core.model.recall import (
    chance_of_recall,
    exact_recall,
    long_run_share,
    paper_recall,
    recalled_units,
    unmixed_share,
)
from core.model.scenario import Scenario
from core.model.stretches import batches_behind, mean_touched, taken_from_each, touched


@dataclass(frozen=True)
class PartAnswer:
    """The figures for one input or stage.

    `probability` is the share of its batches that are bad, and `fragments` the mean number of them
    behind an order. `recall_alone` is the recall if no other part could go bad.
    """

    part: Part
    probability: float
    fragments: float
    recall_alone: float
    bad_batch_units: float


@dataclass(frozen=True)
class Mixing:
    """How many of the main input's batches an order holds, and the chance that it holds the most.

    All but the mean are None for spread orders and for uneven batches.
    """

    mean: float
    fewest: int | None
    most: int | None
    chance_of_most: float | None


@dataclass(frozen=True)
class Answer:
    """Recalls are in units and shares are fractions. Fragments are main batches in an order.

    The fragments, `orders_per_batch` and `bad_batch_units` hold in steady running. `mixing` and
    `bad_batch_recall` allow for a quantity that cuts the only order, or a batch, short.
    `weighted_fragments` weights each shipped order by its size, as the recall does. `recall_low`
    and `recall_high` put every `Count` at one end of its confidence interval.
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
    recall_low: float | None
    recall_high: float | None
    parts: tuple[PartAnswer, ...]

    @property
    def inputs(self) -> tuple[PartAnswer, ...]:
        return self.parts[: len(self.scenario.inputs)]

    @property
    def stages(self) -> tuple[PartAnswer, ...]:
        return self.parts[len(self.scenario.inputs) :]

    @property
    def worst_bad_batch(self) -> float:
        """The largest `bad_batch_units` among the parts that can go bad."""
        risky = [each for each in self.parts if each.probability] or self.parts[:1]
        return max(each.bad_batch_units for each in risky)

    @property
    def share(self) -> float:
        return self.exact_recall / self.scenario.quantity

    @property
    def best_case(self) -> float:
        """The recall if no order mixed batches."""
        return self.best_case_share * self.scenario.quantity

    @property
    def driver(self) -> PartAnswer:
        """The input that would recall the most on its own."""
        return max(self.inputs, key=lambda each: each.recall_alone)


def recalls_alone(answer: Answer) -> dict[str, float]:
    """Each part's `recall_alone` by the part's name, the largest first."""
    ranked = sorted(answer.parts, key=lambda each: -each.recall_alone)
    return {each.part.name: each.recall_alone for each in ranked}


def recall_of(scenario: Scenario) -> float:
    """The exact recall alone, which is quicker than the whole answer."""
    return scenario.grain.scaled(exact_recall(scenario.counted))


def calculate(scenario: Scenario) -> Answer:
    """The paper's answer and the exact one."""
    counted, scaled = scenario.counted, scenario.grain.scaled
    placed, shipped, main = counted.long_run, counted.shipped, counted.main
    steady, parts = _mixing(counted, placed), _parts(scenario)
    weighted = batches_behind(shipped.by_size, counted)[0]
    if main.no_split:
        in_use = batches_opened(counted)
    else:
        in_use = batches_behind(counted.as_one_order, counted)[0]
    ships = main.mean_size * (1 - set_aside_share(counted))
    has_range = bool(scenario.counted_parts)
    return Answer(
        scenario=scenario,
        mean_order_size=scaled(placed.mean_size),
        fragments=steady.mean,
        fragments_min=steady.fewest,
        fragments_max=steady.most,
        p_fragments_max=steady.chance_of_most,
        orders_per_batch=steady.mean * ships / placed.mean_size,
        bad_batch_units=parts[0].bad_batch_units,
        paper_recall=scaled(paper_recall(counted)),
        exact_recall=recall_of(scenario),
        long_run_share=long_run_share(counted),
        best_case_share=unmixed_share(counted),
        mixing=_mixing(counted, shipped) if counted.order_size > counted.quantity else steady,
        weighted_fragments=weighted,
        # Any batch behind an order would recall that order: average over the batches in use.
        bad_batch_recall=scenario.quantity * weighted / in_use,
        chance_of_recall=chance_of_recall(counted),
        recall_low=recall_of(scenario.at_end_of_range(high=False)) if has_range else None,
        recall_high=recall_of(scenario.at_end_of_range(high=True)) if has_range else None,
        parts=parts,
    )


def _parts(scenario: Scenario) -> tuple[PartAnswer, ...]:
    counted, scaled = scenario.counted, scenario.grain.scaled
    sound = [replace(each, rate=0.0) for each in counted.stages]
    fragments = batches_behind(counted.long_run, counted)
    bad_batches, answers = bad_batch_steps(counted), []
    for index, (part, supply) in enumerate(zip(scenario.parts, counted.parts, strict=True)):
        after = sound[max(0, index + 1 - len(counted.inputs)) :]
        alone = scaled(recalled_units(counted.shipped, [supply], after))
        pulled = scaled(bad_batches[index])
        answers.append(PartAnswer(part, supply.probability, fragments[index], alone, pulled))
    return tuple(answers)


def bad_batch_steps(scenario: Counted) -> list[float]:
    """For each of `scenario.parts`, the mean recall from one bad batch in steady running.

    For one input in batches of B and orders of size o, that is B + E[o^2] / E[o] - 1.

    >>> bad_batch_steps(Scenario(order_size=10, batch_size=4).counted)
    [13.0]
    """
    pulled = []
    behind = batches_behind(scenario.long_run.by_size, scenario)
    for part, batches in zip(scenario.parts, behind, strict=True):
        kept = 1 - set_aside_share(scenario) if part.no_split else 1
        steps = batches * part.mean_size * kept + part.bad_size - part.mean_size
        pulled.append(float(f"{steps:.14g}"))
    return pulled


def _mixing(scenario: Counted, orders: Mix) -> Mixing:
    stretches, main = taken_from_each(orders, scenario)[0], scenario.main
    mean = mean_touched(stretches, main)
    if main.is_uneven or isinstance(scenario.demand, NormalOrders):
        return Mixing(mean, None, None, None)
    held = touched(stretches, main)
    share = float(held.counts[-1] / held.counts.sum()) if len(held.sizes) > 1 else 0.0
    return Mixing(mean, int(held.sizes[0]), int(held.sizes[-1]), share)
