"""The paper's grid against three baselines, and how the simulation and the advice scale."""

from functools import partial

import numpy as np

from core import Costs, Scenario, advise_cost, advise_target, final, validate
from core.simulation.cells import simulate_row
from core.validation import whole_orders
from tests.benchmarks import baselines
from tests.benchmarks.measuring import in_a_process, report, seconds

QUANTITY, CHANCE, TRIALS = 50, 0.15, 10_000
ORDERS, BATCHES = range(1, 51), np.arange(1, 101)
PYTHON_SHARE = 50


def our_grid():
    rng, rows = np.random.default_rng(1), []
    for order in ORDERS:
        scenario = whole_orders(Scenario(), order)
        means = final(simulate_row(scenario, BATCHES, TRIALS, rng))[1]
        rows.append(means * QUANTITY / scenario.quantity)
    return rows


def baseline_grid(cell, trials):
    return [[cell(o, b, QUANTITY, CHANCE, trials) for b in BATCHES.tolist()] for o in ORDERS]


def time_grid(name, grid, exact, repeats, scale=1):
    """A grid counts only if it gets the right answer."""
    results = []
    elapsed = scale * seconds(lambda: results.append(grid()), repeats)
    assert abs(np.mean(results[0] / exact) - 1) < 0.001 * scale**0.5, name
    report(name, elapsed, "s")
    return elapsed


def simulated(trials, **values):
    script = f"from core import *\nfinal(simulate(Scenario(**{values}), {trials}))"
    return min(in_a_process(script) for _ in range(3))


def run():
    exact = final(validate(trials=1)).exact
    baselines.numba_cell(1, 1, 1, CHANCE, 1)  # compiling is not timed
    numpy_cell = partial(baselines.numpy_cell, rng=np.random.default_rng(1))
    ours = time_grid("grid: batchfrag", our_grid, exact, 3)
    numba = time_grid(
        "grid: Numba loop", partial(baseline_grid, baselines.numba_cell, TRIALS), exact, 3
    )
    numpy = time_grid("grid: plain NumPy", partial(baseline_grid, numpy_cell, TRIALS), exact, 3)
    python_grid = partial(baseline_grid, baselines.python_cell, TRIALS // PYTHON_SHARE)
    time_grid(
        f"grid: plain Python, scaled from 1/{PYTHON_SHARE} of the trials",
        python_grid,
        exact,
        1,
        PYTHON_SHARE,
    )
    report("speed against plain NumPy", numpy / ours, "x", least=5)
    report("speed against Numba", numba / ours, "x", least=3)

    base, memory = simulated(2_000_000, quantity=500)
    report("simulate: 2,000,000 trials of 50 orders", base, "s")
    report("  peak memory", memory, "MB", most=200)
    elapsed, memory = simulated(20_000_000, quantity=500)
    report("10x the trials: time", elapsed / base, "x", most=12)
    report("  peak memory", memory, "MB", most=200)
    report("10x the orders: time", simulated(2_000_000, quantity=5000)[0] / base, "x", most=12)
    grown = simulated(2_000_000, order_size=10_000, batch_size=4000, quantity=500_000)[0]
    report("O, B and Q all 1,000x: time", grown / base, "x", most=1.25)

    hard = Scenario(
        order_size=5000, order_sd=1500, quantity=10**8, probability=1e-4, risk_exponent=0.5
    )
    advice = seconds(lambda: (advise_target(hard, 0.01), advise_cost(hard, Costs(2, 0.5, 3))), 1)
    report("advice up to B = 1,000,000, uneven orders, growing risk", advice, "s", most=1)
