"""Scenarios that are hard on an interval, each with its trials."""

import numpy as np

from core import History, Input, Scenario, calculate
from core.simulation.tally import Tally
from core.simulation.trials import recalls_by_chunk


def _tank(chance, tank, **values):
    values = {"order_size": 1, "batch_size": 1, "quantity": 200, **values}
    return Scenario(probability=chance, further_inputs=[Input("tank", 10_000, tank)], **values)


AWKWARD = {
    "a rare tank behind small recalls": (_tank(1e-4, 1e-4), 10_000),
    "a tank that is seen a few times": (_tank(1e-3, 1e-3), 4000),
    "a tank, with spread orders": (_tank(1e-3, 5e-4, order_size=2, order_sd=1), 2000),
    "a rare large order": (
        Scenario(history=History([1] * 300 + [900]), batch_size=1000, probability=1e-3),
        2000,
    ),
    "a rare large order among small batches": (
        Scenario(history=History([1] * 2000 + [500]), batch_size=50, probability=1e-4),
        1000,
    ),
    "a large order that is seldom spared": (
        Scenario(history=History([1] * 50 + [600]), batch_size=1, probability=0.01),
        500,
    ),
    "a tank that is seldom good": (_tank(0.3, 0.999), 1000),
    "a short last order that is seldom spared": (
        Scenario(order_size=20, batch_size=9, probability=0.998, quantity=41),
        1000,
    ),
    "few recalls": (Scenario(probability=1e-3), 300),
    "hardly any": (Scenario(probability=1e-4), 300),
    "nearly all": (Scenario(probability=0.9), 300),
    "three trials": (Scenario(), 3),
    "ten trials of many orders": (Scenario(quantity=50_000), 10),
}


def intervals(scenario, trials, runs):
    rng = np.random.default_rng(1)
    for _ in range(runs):
        tally = Tally(scenario.counted)
        for recalls in recalls_by_chunk(scenario.counted, trials, rng):
            tally.add(recalls)
        yield tally.interval


def coverage(scenario, trials, runs):
    exact = calculate(scenario).exact_recall
    return sum(low <= exact <= high for low, high in intervals(scenario, trials, runs)) / runs
