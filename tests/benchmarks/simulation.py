"""The simulation against its peers, and how it scales. The best round leaves compiling out."""

from dataclasses import replace
from functools import partial

import numpy as np

from core import (
    Costs,
    History,
    Input,
    Range,
    Scenario,
    Stage,
    advise_cost,
    advise_target,
    calculate,
    final,
    simulate,
    validate,
)
from core.model.examples import BAKERY, BREWERY
from core.simulation.cells import simulate_row
from core.studies.validation import whole_orders
from tests.benchmarks import baselines
from tests.benchmarks.measuring import best_in_turns, in_a_process, report, seconds

QUANTITY, CHANCE, TRIALS = 50, 0.15, 10_000
ORDERS, BATCHES = range(1, 51), np.arange(1, 101)
WHOLE_TRIALS = 200_000
FURTHER = [Input("lid", 25, 0.02), Input("label", 60, 0.01)]
STAGES = [Stage("mix", 6, 0.01), Stage("pack", 15, 0.01)]
SIZES = np.random.default_rng(1).integers(1, 60, 300)
# Each with the least speed that it must reach.
SCENARIOS = {
    "even orders": (Scenario(quantity=500), 2),
    "three inputs": (Scenario(quantity=500, further_inputs=FURTHER), 1),
    "spread orders": (Scenario(quantity=500, order_sd=3), 1),
    "the bakery": (BAKERY, 1),
    "a history of 300 orders": (
        Scenario(history=History(SIZES), batch_size=48, probability=0.02),
        1,
    ),
    "one stage": (Scenario(quantity=500, stages=[Stage("mix", 6)]), 1),
    "two stages, three inputs": (Scenario(quantity=500, further_inputs=FURTHER, stages=STAGES), 1),
    "two stages, spread orders": (Scenario(quantity=500, order_sd=3, stages=STAGES), 1),
    "the brewery": (BREWERY, 1),
    "the bakery, in batches of 800 to 1,400": (replace(BAKERY, batch_size=Range(800, 1400)), 1),
    "the bakery with its dough": (
        Scenario(
            order_size=40,
            batch_size=1200,
            probability=0.005,
            quantity=90_000,
            stages=[Stage("dough", 350)],
        ),
        1,
    ),
}


def our_grid():
    rng, rows = np.random.default_rng(1), []
    for order in ORDERS:
        scenario = whole_orders(Scenario().counted, order)
        means = final(simulate_row(scenario, BATCHES, TRIALS, rng))[1]
        rows.append(means * QUANTITY / scenario.quantity)
    return rows


def baseline_grid(cell):
    return [[cell(o, b, QUANTITY, CHANCE, TRIALS) for b in BATCHES.tolist()] for o in ORDERS]


def timed(grid, exact, tolerance=0.001):
    """A contender counts only if it gets the right answer."""
    results = []
    elapsed = seconds(lambda: results.append(grid()))
    assert abs(np.mean(results[0] / exact) - 1) < tolerance
    return elapsed


def simulated(trials, **values):
    script = f"from core import *\nfinal(simulate(Scenario(**{values}), {trials}))"
    return partial(in_a_process, script)


def grid():
    exact, rng = final(validate(trials=1)).exact, np.random.default_rng(1)
    peers = {
        "plain NumPy": (baselines.numpy_cell, 5),
        "Numba on PCG64": (baselines.pcg_cell, 3),
        "Numba on an inline SplitMix64": (baselines.split_mix_cell, 1),
    }
    grids = [partial(baseline_grid, partial(cell, rng=rng)) for cell, _ in peers.values()]
    ours, *others = best_in_turns(4, *(partial(timed, g, exact) for g in (our_grid, *grids)))
    report("the paper's grid", ours, "s")
    for (name, (_, least)), elapsed in zip(peers.items(), others, strict=True):
        report(f"  speed against {name}", elapsed / ours, "x", least=least)


def by_peer(loop, arguments):
    """Like ours, it gives every trial's recall, and the sizes that they come in."""
    recalls = np.zeros(WHOLE_TRIALS, np.int64)
    loop(np.random.default_rng(1), *arguments, recalls)
    np.unique(recalls, return_counts=True)
    return recalls.mean()


def columns(parts, *names):
    return [np.array([getattr(each, name) for each in parts]) for name in names]


def peers(counted):
    """The loop over every batch and, where there is one, the loop that skips: with arguments."""
    main, orders = counted.main, (counted.order_size, counted.quantity)
    inputs = columns(counted.inputs, "batch_size", "probability")
    if main.is_uneven:
        sizes = main.sizes.mean, main.sizes.spread
        return [(baselines.walk_uneven, (*orders, *sizes, main.probability))]
    if main.carry_over:
        carried, tank = columns(counted.inputs, "carry_over"), counted.stages[-1].batch_size
        return [(baselines.brew, (*orders, *inputs, *carried, tank))]
    room = np.zeros(counted.quantity, np.int64)
    sizes = room if counted.order_sd else np.diff(counted.demand.ends, prepend=0)
    arguments = sizes, counted.order_size, counted.order_sd, counted.quantity, *inputs
    if counted.stages:
        return [
            (baselines.chain, (*arguments, *columns(counted.stages, "batch_size", "probability")))
        ]
    if counted.inputs[1:] or counted.history:
        return [(baselines.walk, arguments)]
    if counted.order_sd:
        return [(baselines.walk_spread, arguments)]
    return [(baselines.walk, arguments), (baselines.skip, arguments)]


def whole_model():
    for name, (scenario, least) in SCENARIOS.items():
        step = scenario.grain.size
        means = [
            lambda plant=scenario, step=step: final(simulate(plant, WHOLE_TRIALS)).mean / step,
            *(partial(by_peer, *each) for each in peers(scenario.counted)),
        ]
        exact = calculate(scenario).exact_recall / step
        ours, walking, *skipping = best_in_turns(
            7, *(partial(timed, mean, exact, 0.02) for mean in means)
        )
        report(f"{WHOLE_TRIALS:,} trials: {name}", 1000 * ours, "ms")
        report("  speed against a Numba loop on PCG64", walking / ours, "x", least=least)
        for elapsed in skipping:
            report("  against one that skips to the next bad batch", elapsed / ours, "x", least=1)


def run():
    grid()
    whole_model()
    (base, memory), more_trials, more_orders, grown = best_in_turns(
        5,
        simulated(2_000_000, quantity=500),
        simulated(20_000_000, quantity=500),
        simulated(2_000_000, quantity=5000),
        simulated(2_000_000, order_size=10_000, batch_size=4000, quantity=500_000),
    )
    report("simulate: 2,000,000 trials of 50 orders", base, "s")
    report("  peak memory", memory, "MB", most=200)
    for name, (plant, _) in list(SCENARIOS.items())[-3:-1]:
        script = f"from core import *\nfinal(simulate({plant!r}, 2_000_000))"
        report(f"  peak memory for {name}", in_a_process(script)[1], "MB", most=200)
    report("10x the trials: time", more_trials[0] / base, "x", most=12)
    report("  peak memory", more_trials[1], "MB", most=200)
    report("10x the orders: time", more_orders[0] / base, "x", most=12)
    report("O, B and Q all 1,000x: time", grown[0] / base, "x", most=1.25)

    hard = Scenario(
        order_size=5000, order_sd=1500, quantity=10**8, probability=1e-4, risk_exponent=0.5
    )
    advice = seconds(lambda: (advise_target(hard, 0.01), advise_cost(hard, Costs(2, 0.5, 3))))
    report("advice up to B = 1,000,000, uneven orders, growing risk", advice, "s", most=1)
