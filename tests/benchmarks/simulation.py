"""The paper's grid against three baselines, and how the simulation and the advice scale."""

from functools import partial

import numpy as np

from core import Costs, Scenario, advise_cost, advise_target, final, validate
from core.simulation.cells import simulate_row
from core.studies.validation import whole_orders
from tests.benchmarks import baselines
from tests.benchmarks.measuring import best_in_turns, in_a_process, report, seconds

QUANTITY, CHANCE, TRIALS = 50, 0.15, 10_000
ORDERS, BATCHES = range(1, 51), np.arange(1, 101)
PYTHON_SHARE = 50


def our_grid():
    rng, rows = np.random.default_rng(1), []
    for order in ORDERS:
        scenario = whole_orders(Scenario().counted, order)
        means = final(simulate_row(scenario, BATCHES, TRIALS, rng))[1]
        rows.append(means * QUANTITY / scenario.quantity)
    return rows


def baseline_grid(cell, trials):
    return [[cell(o, b, QUANTITY, CHANCE, trials) for b in BATCHES.tolist()] for o in ORDERS]


def timed_grid(grid, exact, tolerance=0.001):
    """A grid counts only if it gets the right answer."""
    results = []
    elapsed = seconds(lambda: results.append(grid()))
    assert abs(np.mean(results[0] / exact) - 1) < tolerance
    return elapsed


def simulated(trials, **values):
    script = f"from core import *\nfinal(simulate(Scenario(**{values}), {trials}))"
    return partial(in_a_process, script)


def run():
    exact = final(validate(trials=1)).exact
    baselines.numba_cell(1, 1, 1, CHANCE, 1)  # compiling is not timed
    numpy_cell = partial(baselines.numpy_cell, rng=np.random.default_rng(1))
    grids = [partial(baseline_grid, cell, TRIALS) for cell in (baselines.numba_cell, numpy_cell)]
    ours, numba, numpy = best_in_turns(
        5, *(partial(timed_grid, g, exact) for g in (our_grid, *grids))
    )
    python_grid = partial(baseline_grid, baselines.python_cell, TRIALS // PYTHON_SHARE)
    python = PYTHON_SHARE * timed_grid(python_grid, exact, 0.007)
    report("grid: batchfrag", ours, "s")
    report("grid: Numba loop", numba, "s")
    report("grid: plain NumPy", numpy, "s")
    report(f"grid: plain Python, scaled from 1/{PYTHON_SHARE} of the trials", python, "s")
    report("speed against plain NumPy", numpy / ours, "x", least=5)
    report("speed against Numba", numba / ours, "x", least=3)

    (base, memory), more_trials, more_orders, grown = best_in_turns(
        5,
        simulated(2_000_000, quantity=500),
        simulated(20_000_000, quantity=500),
        simulated(2_000_000, quantity=5000),
        simulated(2_000_000, order_size=10_000, batch_size=4000, quantity=500_000),
    )
    report("simulate: 2,000,000 trials of 50 orders", base, "s")
    report("  peak memory", memory, "MB", most=200)
    report("10x the trials: time", more_trials[0] / base, "x", most=12)
    report("  peak memory", more_trials[1], "MB", most=200)
    report("10x the orders: time", more_orders[0] / base, "x", most=12)
    report("O, B and Q all 1,000x: time", grown[0] / base, "x", most=1.25)

    hard = Scenario(
        order_size=5000, order_sd=1500, quantity=10**8, probability=1e-4, risk_exponent=0.5
    )
    advice = seconds(lambda: (advise_target(hard, 0.01), advise_cost(hard, Costs(2, 0.5, 3))))
    report("advice up to B = 1,000,000, uneven orders, growing risk", advice, "s", most=1)
