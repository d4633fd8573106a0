"""The recall over a grid of order sizes and batch sizes (the paper's Figures 5 and 9)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.model.recall import RecallByBatch, paper_by_batch
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.cells import simulate_row
from core.simulation.trials import can_pack
from core.studies.sweeps import round_up
from core.values import MAX_SIZE

_SIMULATION_BUDGET = 10**8


@dataclass(frozen=True, eq=False)
class Landscape:
    """Arrays are [order size, batch size], in units, and NaN where not yet computed."""

    scenario: Scenario
    order_sizes: tuple[int, ...]
    batch_sizes: tuple[int, ...]
    paper: Floats
    exact: Floats
    simulated: Floats
    trials: int = 0
    progress: float = 0.0


def natural_limits(scenario: Scenario) -> tuple[int, int]:
    """The paper's O up to Q and B up to 2Q, narrowed when Q dwarfs the sizes in question."""
    order, batch = scenario.order_size, scenario.batch_size
    span = max(min(scenario.quantity, round(round_up(max(50, 2 * order, batch)))), 2)
    return min(max(span, order), scenario.largest_order_size), min(max(2 * span, batch), MAX_SIZE)


def nearest(sizes: Sequence[int], size: int) -> int:
    return min(range(len(sizes)), key=lambda index: abs(sizes[index] - size))


def sampled_sizes(largest: int, most: int, including: int) -> tuple[int, ...]:
    """Evenly spaced sizes from 1, with the nearest one moved onto `including`."""
    steps = max(most - 1, 1)
    sizes = sorted({max(1, largest * step // steps) for step in range(steps + 1)})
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
        each = scenario.with_order_size(order_size)
        paper[row], exact[row] = paper_by_batch(each, batches), RecallByBatch(each)(batches)
        yield replace(state, progress=(row + 1) / len(order_sizes))


def simulate_landscape(computed: Landscape, trials: int, seed: int) -> Iterator[Landscape]:
    """Add the simulated layer, row by row. Large scenarios get fewer trials."""
    rows = [computed.scenario.with_order_size(size) for size in computed.order_sizes]
    costs = (
        limits.trial_cost(replace(row, batch_size=size))
        for row in rows
        for size in computed.batch_sizes
    )
    budget = _SIMULATION_BUDGET * (20 if can_pack(rows[0]) else 1)
    state = replace(
        computed,
        simulated=np.full_like(computed.exact, np.nan),
        trials=limits.affordable_trials(costs, trials, budget),
    )
    rng = np.random.default_rng(seed)
    for index, row in enumerate(rows):
        for done, means in simulate_row(row, np.array(state.batch_sizes), state.trials, rng):
            if done == 1:
                state.simulated[index] = means
            yield replace(state, progress=(index + done) / len(rows))
