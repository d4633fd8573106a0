"""Curves: the answer as one value of the scenario moves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from core.errors import InputError, quoted
from core.model.chance import OnceIn, rate_of
from core.model.checks import check_size
from core.model.recall import RecallByBatch, exact_recall, paper_recall, unmixed_share
from core.model.scenario import Scenario
from core.model.step import ONE, Step
from core.model.stretches import batches_behind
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


def value_of(scenario: Scenario, over: Axis) -> float:
    """The scenario's value on an axis. A `OnceIn` gives the chance at the present batch size."""
    if over != "probability":
        return scenario.order_size if over == "order_size" else scenario.main.mean_size
    chance = scenario.probability
    return scenario.counted.main.probability if isinstance(chance, OnceIn) else rate_of(chance)


def step_of(scenario: Scenario, over: Axis) -> Step:
    return scenario.batch_grain if over == "batch_size" else scenario.grain


def varied(scenario: Scenario, over: Axis, value: float) -> Scenario:
    if over == "probability":
        return replace(scenario, probability=value)
    return scenario.resized(**{over: value})


def fine_enough(scenario: Scenario, over: Axis, values: Sequence[float]) -> Scenario:
    """The scenario at one step that is fine enough for every swept size."""
    if over == "probability" or scenario.step or not len(values):
        return scenario
    sizes = [check_size(value, "A swept size") for value in values]
    if over == "batch_size" and scenario.main.has_recipe:  # those sizes are rounded to the step
        return scenario
    step = Step.finest_in([scenario.grain.size, *sizes])
    if scenario.is_poured or step != ONE:
        if over == "order_size":
            # A step is lost from O + B, so small orders need no finer one beside large batches.
            smallest = min(scenario.usual_order, min(sizes) + scenario.main.serves)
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
    """The largest value that an axis allows."""
    if over == "probability":
        return 1.0
    most = scenario.grain.amount(scenario.grain.most)
    return min(most, float(int(most * scenario.uses))) if over == "batch_size" else most


def natural_range(scenario: Scenario, over: Axis) -> tuple[float, float]:
    """A range from the axis's least value that shows the curve's bend and the present value."""
    if over == "probability":
        chance = value_of(scenario, over)
        return 0.0, min(1.0, round_up(5 * chance)) if chance else 1.0
    if over == "batch_size" and (scenario.main.has_recipe or scenario.main.is_uneven):
        return range_around(scenario, over)
    step = scenario.written_step
    own, batch, quantity = map(
        step.count, (scenario.order_size, scenario.main.serves, scenario.quantity)
    )
    order = min(own, quantity)
    if over == "batch_size":
        wanted = max(2 * order, 1.25 * batch)
    else:
        wanted = max(min(quantity, 5 * max(batch, order)), own)
    return step.size, min(largest(scenario, over), step.amount(round(round_up(max(wanted, 10)))))


def range_around(scenario: Scenario, over: Axis, doublings: int = 0) -> tuple[float, float]:
    """From about a quarter of the scenario's own value to about four times it."""
    own, reach, limit = value_of(scenario, over), 2.0**doublings, largest(scenario, over)
    if over == "probability":
        return 0.0, max(min(limit, round_up(3 * own * reach)), 1e-100) if own else limit
    step = step_of(scenario, over)
    high = min(limit, max(round_up(3 * own * reach), 10 * step.size))
    if over == "order_size":  # larger ones would all be cut short at the quantity
        high = min(high, max(own, scenario.quantity, 10 * step.size))
    low: float = 0
    if over == "batch_size":
        low = float(f"{own / 4 / reach:.1g}")
    elif scenario.is_poured:  # no step is fine enough for tiny orders
        low = float(f"{own / 10 / reach:.1g}")
    return max(step.size, min(low, high / 2)), high


def sweep(scenario: Scenario, over: Axis, values: Sequence[float]) -> Iterator[Point]:
    """One point for each value. Sweeping the order size puts even orders in a history's place."""
    if over not in AXES:
        raise InputError(f"Cannot sweep over {quoted(over)}: choose from {', '.join(AXES)}.")
    base = fine_enough(scenario, over, values)
    scenarios = [varied(base, over, value) for value in values]
    if over != "batch_size" or base.main.is_uneven:
        return (_point(each, exact_recall(each.counted)) for each in scenarios)
    sizes = np.array([each.counted.batch_size for each in scenarios], np.int64)
    return map(_point, scenarios, RecallByBatch(base.counted)(sizes).tolist())


def _point(scenario: Scenario, exact_steps: float) -> Point:
    counted, scaled = scenario.counted, scenario.grain.scaled
    return Point(
        batch_size=scenario.main.mean_size,
        order_size=scaled(counted.demand.long_run.mean_size)
        if scenario.history
        else scenario.order_size,
        probability=value_of(scenario, "probability"),
        fragments=batches_behind(counted.long_run, counted)[0],
        paper_recall=scaled(paper_recall(counted)),
        exact_recall=scaled(exact_steps),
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
    now = _point(scenario, exact_recall(scenario.counted))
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
