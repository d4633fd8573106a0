"""Curves: the answer as one value of the scenario moves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from core.errors import InputError, quoted
from core.model.checks import check_size
from core.model.fragments import mean_fragments
from core.model.recall import (
    RecallByBatch,
    exact_recall,
    paper_by_batch,
    paper_recall,
    unmixed_share,
)
from core.model.scenario import Scenario
from core.model.stages import widening
from core.model.step import ONE, Step
from core.simulation import limits
from core.simulation.cells import simulate_row
from core.values import Size

Axis = Literal["batch_size", "order_size", "probability"]
AXES: tuple[Axis, ...] = ("batch_size", "order_size", "probability")
MAX_POINTS = 10_000
_SIMULATION_BUDGET = 10**8


@dataclass(frozen=True)
class Point:
    """`best_case` is the recall if no order mixed batches: Q p in the paper's model."""

    batch_size: Size
    order_size: float
    probability: float
    fragments: float
    paper_recall: float
    exact_recall: float
    best_case: float


def varied(scenario: Scenario, over: Axis, value: float) -> Scenario:
    if over == "probability":
        return replace(scenario, probability=value)
    return scenario.resized(**{over: value})


def fine_enough(scenario: Scenario, over: Axis, values: Sequence[float]) -> Scenario:
    """With one step for the whole sweep, which serves each of its sizes."""
    if over == "probability" or scenario.step or not len(values):
        return scenario
    sizes = [check_size(value, "A swept size") for value in values]
    step = Step.finest_in([scenario.grain.size, *sizes])
    if scenario.is_poured or step != ONE:
        if over == "order_size":
            # A step is lost from O + B, so small orders need no finer one beside large batches.
            smallest = min(scenario.usual_order, min(sizes) + scenario.batch_size)
            step = scenario.refined(step, smallest, largest_order=max(sizes))
        else:
            step = replace(scenario, batch_size=max(sizes)).refined(step, scenario.usual_order)
    return replace(scenario, step=step.size)


def spaced_steps(start: int, stop: int, most: int) -> list[int]:
    return sorted({round(value) for value in np.linspace(start, stop, most).tolist()})


def spaced(step: Step, over: Axis, start: float, stop: float, most: int) -> list[float]:
    """At most `most` evenly spaced values from `start` to `stop`. Sizes are whole steps."""
    if start > stop:
        raise InputError("The range starts above its end: swap the two values.")
    if over == "probability":
        return sorted({float(f"{value:.12g}") for value in np.linspace(start, stop, most)})
    ends = (max(1, step.count(start)), max(1, step.count(stop)))
    return [step.amount(steps) for steps in spaced_steps(*ends, most)]


def round_up(value: float) -> float:
    """The next of 1, 2, 5, 10, 20, ..."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= value * (1 - 1e-9))


def largest(scenario: Scenario, over: Axis) -> float:
    """The limit of an axis."""
    if over == "probability":
        return 1.0
    step, order_limit = scenario.grain, scenario.counted.largest_order_size
    return step.amount(min(step.most, order_limit) if over == "order_size" else step.most)


def natural_range(scenario: Scenario, over: Axis) -> tuple[float, float]:
    """A range from the least value that shows the bend of the curve and holds the current one."""
    if over == "probability":
        chance = scenario.probability
        return 0.0, min(1.0, round_up(5 * chance)) if chance else 1.0
    step = scenario.written_step
    own, batch, quantity = map(
        step.count, (scenario.order_size, scenario.batch_size, scenario.quantity)
    )
    order = min(own, quantity)
    if over == "batch_size":
        wanted = max(2 * order, 1.25 * batch)
    else:
        wanted = max(min(quantity, 5 * max(batch, order)), own)
    return step.size, min(largest(scenario, over), step.amount(round(round_up(max(wanted, 10)))))


def range_around(
    scenarios: Sequence[Scenario], over: Axis, doublings: int = 0
) -> tuple[float, float]:
    """From about a quarter of the scenarios' own values to about four times them."""
    own, reach = [getattr(each, over) for each in scenarios], 2.0**doublings
    limit = min(largest(each, over) for each in scenarios)
    if over == "probability":
        if not max(own):
            return 0.0, limit
        return 0.0, max(min(limit, round_up(3 * max(own) * reach)), 1e-100)
    step = scenarios[0].grain
    high = min(limit, max(round_up(max(3 * min(own), 2 * max(own)) * reach), 10 * step.size))
    if over == "order_size":  # larger ones would all be cut short at the quantity
        high = min(high, max(*own, scenarios[0].quantity, 10 * step.size))
    low: float = 0
    if over == "batch_size":
        low = float(f"{min(own) / 4 / reach:.1g}")
    elif scenarios[0].is_poured:  # no step is fine enough for tiny orders
        low = float(f"{min(own) / 10 / reach:.1g}")
    return max(step.size, min(low, high / 2)), high


def sweep(scenario: Scenario, over: Axis, values: Sequence[float]) -> Iterator[Point]:
    """One point for each value. Sweeping the order size puts even orders in a history's place."""
    if over not in AXES:
        raise InputError(f"Cannot sweep over {quoted(over)}: choose from {', '.join(AXES)}.")
    base = fine_enough(scenario, over, values)
    scenarios = [varied(base, over, value) for value in values]
    if over == "batch_size":
        counted = base.counted
        sizes = np.array([each.counted.batch_size for each in scenarios], np.int64)
        paper, exact = paper_by_batch(counted, sizes), RecallByBatch(counted)(sizes)
        mean = counted.long_run.mean_size
        return map(_point, scenarios, [mean] * len(sizes), paper.tolist(), exact.tolist())
    return (
        _point(each, steps.long_run.mean_size, paper_recall(steps), exact_recall(steps))
        for each in scenarios
        for steps in [each.counted]
    )


def _point(scenario: Scenario, mean_order: float, paper: float, exact: float) -> Point:
    """From values in steps."""
    counted, scaled = scenario.counted, scenario.grain.scaled
    return Point(
        batch_size=scenario.batch_size,
        order_size=scaled(mean_order) if scenario.history else scenario.order_size,
        probability=scenario.probability,
        fragments=mean_fragments(mean_order + widening(counted.stages), counted.batch_size),
        paper_recall=scaled(paper),
        exact_recall=scaled(exact),
        best_case=scenario.quantity * unmixed_share(counted),
    )


@dataclass(frozen=True)
class Curve:
    """The points so far, and `now`, the scenario's own point."""

    scenario: Scenario
    over: Axis
    points: Sequence[Point]
    now: Point
    progress: float
    marks_now: bool = True


def curve(scenario: Scenario, over: Axis, values: Sequence[float]) -> Iterator[Curve]:
    (now,) = sweep(scenario, "batch_size", [scenario.batch_size])
    points: list[Point] = []
    for point in sweep(scenario, over, values):
        points.append(point)
        yield Curve(scenario, over, points, now, len(points) / len(values))


@dataclass(frozen=True)
class SimulatedPoints:
    """Simulated mean recall by swept value, for the values that are done."""

    trials: int
    means: dict[float, float]
    progress: float


def simulate_points(
    scenario: Scenario, over: Axis, values: Sequence[float], trials: int, seed: int
) -> Iterator[SimulatedPoints]:
    """Points fill in one by one. Large scenarios get fewer trials."""
    scenarios = [varied(scenario, over, value).counted for value in values]
    costs = map(limits.trial_cost, scenarios)
    trials = limits.affordable_trials(costs, trials, _SIMULATION_BUDGET)
    rng = np.random.default_rng(seed)
    means: dict[float, float] = {}
    for index, (value, each) in enumerate(zip(values, scenarios, strict=True)):
        for done, mean in simulate_row(each, np.array([each.batch_size]), trials, rng):
            if done == 1:
                means = {**means, value: scenario.grain.scaled(float(mean[0]))}
            yield SimulatedPoints(trials, means, (index + done) / len(values))
