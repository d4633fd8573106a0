"""Curves: the answer as one value of the scenario moves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from core.errors import InputError, quoted
from core.model.fragments import mean_fragments
from core.model.recall import (
    RecallByBatch,
    exact_recall,
    paper_by_batch,
    paper_recall,
    unmixed_share,
)
from core.model.scenario import Scenario, check_whole
from core.simulation import limits
from core.simulation.cells import simulate_row
from core.values import MAX_SIZE

Axis = Literal["batch_size", "order_size", "probability"]
AXES: tuple[Axis, ...] = ("batch_size", "order_size", "probability")
MAX_POINTS = 10_000
_SIMULATION_BUDGET = 10**8


@dataclass(frozen=True)
class Point:
    """`best_case` is the recall if no order mixed batches: Q p in the paper's model."""

    batch_size: int
    order_size: float
    probability: float
    fragments: float
    paper_recall: float
    exact_recall: float
    best_case: float


def varied(scenario: Scenario, over: Axis, value: float) -> Scenario:
    if over == "probability":
        return replace(scenario, probability=value)
    size = check_whole(value, "A swept size")
    return (
        scenario.with_order_size(size)
        if over == "order_size"
        else replace(scenario, batch_size=size)
    )


def spaced(over: Axis, start: float, stop: float, most: int) -> list[float]:
    """At most `most` evenly spaced values from `start` to `stop`, both included."""
    if start > stop:
        raise InputError("The range starts above its end: swap the two values.")
    values = np.linspace(start, stop, most)
    if over == "probability":
        return sorted({float(f"{value:.12g}") for value in values})
    return sorted({round(value) for value in values.tolist()})


def round_up(value: float) -> float:
    """The next of 1, 2, 5, 10, 20, ..."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= value * (1 - 1e-9))


def natural_range(scenario: Scenario, over: Axis) -> tuple[float, float]:
    """A range that shows the bend of the curve and holds the current value."""
    if over == "probability":
        chance = scenario.probability
        return 0.0, min(1.0, round_up(5 * chance)) if chance else 1.0
    order = min(scenario.order_size, scenario.quantity)
    if over == "batch_size":
        return 1, min(MAX_SIZE, round(round_up(max(2 * order, 1.25 * scenario.batch_size, 10))))
    wanted = max(min(scenario.quantity, 5 * max(scenario.batch_size, order)), scenario.order_size)
    return 1, min(scenario.largest_order_size, round(round_up(max(wanted, 10))))


def zoomed(scenario: Scenario, over: Axis, end: float, doublings: int) -> float:
    """The end of a range, widened or narrowed as far as the axis allows."""
    end *= 2.0**doublings
    if over == "probability":
        return min(max(end, 1e-100), 1.0)
    return min(
        max(round(end), 2), scenario.largest_order_size if over == "order_size" else MAX_SIZE
    )


def sweep(scenario: Scenario, over: Axis, values: Sequence[float]) -> Iterator[Point]:
    """One point for each value. Sweeping the order size puts even orders in a history's place."""
    if over not in AXES:
        raise InputError(f"Cannot sweep over {quoted(over)}: choose from {', '.join(AXES)}.")
    scenarios = [varied(scenario, over, value) for value in values]
    if over == "batch_size":
        sizes = np.array([each.batch_size for each in scenarios], np.int64)
        paper, exact = paper_by_batch(scenario, sizes), RecallByBatch(scenario)(sizes)
        mean = scenario.demand.long_run.mean_size
        return map(_point, scenarios, [mean] * len(sizes), paper.tolist(), exact.tolist())
    return (
        _point(each, each.demand.long_run.mean_size, paper_recall(each), exact_recall(each))
        for each in scenarios
    )


def _point(scenario: Scenario, mean_order: float, paper: float, exact: float) -> Point:
    return Point(
        batch_size=scenario.batch_size,
        order_size=mean_order if scenario.history else scenario.order_size,
        probability=scenario.probability,
        fragments=mean_fragments(mean_order, scenario.batch_size),
        paper_recall=paper,
        exact_recall=exact,
        best_case=scenario.quantity * unmixed_share(scenario.inputs),
    )


@dataclass(frozen=True)
class Curve:
    """The points so far, and `now`, the scenario's own point."""

    scenario: Scenario
    over: Axis
    points: Sequence[Point]
    now: Point
    progress: float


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
    scenarios = [varied(scenario, over, value) for value in values]
    costs = map(limits.trial_cost, scenarios)
    trials = limits.affordable_trials(costs, trials, _SIMULATION_BUDGET)
    rng = np.random.default_rng(seed)
    means: dict[float, float] = {}
    for index, (value, each) in enumerate(zip(values, scenarios, strict=True)):
        for done, mean in simulate_row(each, np.array([each.batch_size]), trials, rng):
            if done == 1:
                means = {**means, value: float(mean[0])}
            yield SimulatedPoints(trials, means, (index + done) / len(values))
