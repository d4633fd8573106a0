"""The recall over a grid of order sizes and batch sizes (the paper's Figures 5 and 9)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.model.recall import RecallByBatch, paper_by_batch
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.cells import is_the_papers, simulate_row
from core.studies.sweeps import round_up

_SIMULATION_BUDGET = 10**8


@dataclass(frozen=True, eq=False)
class Landscape:
    """Sizes are in steps. Arrays are [order size, batch size], in units, and NaN until computed."""

    scenario: Scenario
    order_sizes: tuple[int, ...]
    batch_sizes: tuple[int, ...]
    paper: Floats
    exact: Floats
    simulated: Floats
    trials: int = 0
    progress: float = 0.0


class Limits(NamedTuple):
    order_size: int
    batch_size: int


def natural_limits(scenario: Scenario) -> Limits:
    """The grid's extent in steps: the paper's Q by 2Q, or a region around the plant's sizes."""
    counted, most = scenario.counted, scenario.grain.most
    order, batch, quantity = counted.order_size, counted.batch_size, max(counted.quantity, 2)
    orders = max(min(quantity, round(round_up(max(50, 2 * order)))), order)
    batches = max(2 * orders if orders <= 50 else 0, round(round_up(2.5 * batch)))
    return Limits(min(orders, most), min(batches, most))


def nearest(sizes: Sequence[int], size: int) -> int:
    return min(range(len(sizes)), key=lambda index: abs(sizes[index] - size))


def sampled_sizes(largest: int, most: int, including: int) -> tuple[int, ...]:
    """Evenly spaced sizes from 1, with the nearest one moved onto `including`."""
    parts = max(most - 1, 1)
    rounding = 10 ** max(0, len(str(largest // parts)) - 2)  # sizes that a person would type
    evenly = (largest * part // parts for part in range(parts + 1))
    sizes = sorted({max(1, size - size % rounding) for size in evenly})
    if including <= largest:
        sizes[nearest(sizes, including)] = including
    return tuple(sizes)


def landscape(
    scenario: Scenario, order_sizes: tuple[int, ...], batch_sizes: tuple[int, ...]
) -> Iterator[Landscape]:
    """The paper's and the exact recall, row by row."""
    paper, exact, simulated = np.full((3, len(order_sizes), len(batch_sizes)), np.nan)
    state = Landscape(scenario, order_sizes, batch_sizes, paper, exact, simulated)
    batches = np.array(batch_sizes)
    for row, order_size in enumerate(order_sizes):
        each = scenario.counted.with_order_size(order_size)
        paper[row] = scenario.grain.scaled(paper_by_batch(each, batches))
        exact[row] = scenario.grain.scaled(RecallByBatch(each)(batches))
        yield replace(state, progress=(row + 1) / len(order_sizes))


def simulate_landscape(computed: Landscape, trials: int, seed: int) -> Iterator[Landscape]:
    """Add the simulated layer, row by row. Large scenarios get fewer trials."""
    rows = [computed.scenario.counted.with_order_size(size) for size in computed.order_sizes]
    costs = (
        limits.trial_cost(row.with_batch_size(size))
        for row in rows
        for size in computed.batch_sizes
    )
    budget = _SIMULATION_BUDGET * (20 if is_the_papers(rows[0]) else 1)
    state = replace(
        computed,
        simulated=np.full_like(computed.exact, np.nan),
        trials=limits.affordable_trials(costs, trials, budget),
    )
    rng = np.random.default_rng(seed)
    for index, row in enumerate(rows):
        for done, means in simulate_row(row, np.array(state.batch_sizes), state.trials, rng):
            if done == 1:
                state.simulated[index] = computed.scenario.grain.scaled(means)
            yield replace(state, progress=(index + done) / len(rows))
