"""The bad year, against an enumeration and against a long simulation of the tests' own."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from core import History, Input, Scenario, assess_risk, calculate, final
from core.model.exact_distribution import exact_distribution
from core.simulation.trials import methods
from core.studies.remedies import remedies, with_bad_years
from core.studies.tail import bad_years
from tests.core import enumeration
from tests.core.studies.test_remedies import BAKERY, halves, never_split


def bad_year(scenario):
    return final(bad_years(scenario))


def quickest(scenario, trials):
    return min(methods(scenario.counted, trials, True), key=lambda each: each.cost)


@pytest.mark.parametrize(
    ("order", "chance", "quantity", "expected"),
    [(24, 0.001, 250_000, 20_016), (1, 0.0005, 500_000, 20_000), (1, 0.0003, 500_000, 0)],
)
def test_reference_values(order, chance, quantity, expected):
    scenario = Scenario(order_size=order, batch_size=20_000, probability=chance, quantity=quantity)
    assert bad_year(scenario).units == final(assess_risk(scenario)).distribution.p99 == expected


def test_the_chance_of_no_recall_is_exact_however_few_the_trials():
    scenario = Scenario(order_size=1, batch_size=100, probability=0.01, quantity=1001)
    risk = final(assess_risk(scenario, trials=300))
    assert risk.distribution.p_no_recall == approx(0.99**11)
    assert sum(risk.distribution.probabilities) == approx(1)
    assert risk.bad_year.units is None


def test_a_large_scenario_has_a_bad_year_while_bad_batches_are_few():
    scenario = Scenario(order_size=1, batch_size=10**7, probability=0.0001, quantity=10**10)
    assert bad_year(scenario).units == 10**7
    assert bad_year(Scenario(quantity=10**10)).units is None
    assert bad_year(Scenario(quantity=10**10, order_sd=2, probability=1e-15)).units == 0


def long_simulation(order, batch, p, quantity, trials, rng):
    """Even orders. Each trial's bad batches are placed one by one, in the order of shipping."""
    slots = math.ceil(quantity / batch) + 1
    offsets, recalled = rng.integers(batch, size=trials), np.zeros(trials, np.int64)
    place, reached = np.full(trials, -1), np.zeros(trials, np.int64)
    going = np.arange(trials)
    while len(going):
        place[going] += rng.geometric(p, len(going))
        going = going[(place[going] < slots) & (place[going] * batch - offsets[going] < quantity)]
        start = place[going] * batch - offsets[going]
        first = np.maximum(np.maximum(start, 0) // order * order, reached[going])
        reached[going] = np.minimum(-(-(start + batch) // order) * order, quantity)
        recalled[going] += reached[going] - first
    return recalled


@pytest.mark.parametrize("seed", range(6))
def test_the_bad_year_agrees_with_a_long_simulation(seed):
    choose, rng = random.Random(seed), np.random.default_rng(seed)
    for _ in range(50):
        order, batch = (round(10 ** choose.uniform(0, top)) for top in (3, 4.5))
        quantity = round(max(order, batch) * 10 ** choose.uniform(0, 3))
        p = min(0.3, 10 ** choose.uniform(-2.3, 0.8) * batch / quantity)
        scenario = Scenario(order_size=order, batch_size=batch, probability=p, quantity=quantity)
        seen = long_simulation(order, batch, p, quantity, 300_000, rng)
        low, high = np.quantile(seen, [0.989, 0.991], method="inverted_cdf")
        assert 0.98 * low <= bad_year(scenario).units <= 1.02 * high, scenario


def never_split_distribution(orders, batch, p):
    """The chance of each recall, over every pattern of good and bad batches."""
    held = never_split(orders, batch)[0]
    chances = Counter()
    for bad in product([False, True], repeat=held[-1][-1] + 1):
        units = sum(len(batches) for batches in held if any(bad[b] for b in batches))
        chances[units] += math.prod(p if b else 1 - p for b in bad)
    return chances


def assert_draws(scenario, expected, trials=100_000):
    chunks = quickest(scenario, trials).chunks(trials, np.random.default_rng(1))
    seen = Counter(np.concatenate([*chunks]).tolist())
    assert set(seen) <= set(expected)
    for units, chance in expected.items():
        assert seen[units] / trials == approx(chance, abs=5 * math.sqrt(chance / trials) + 2e-5)


@pytest.mark.parametrize(("order", "batch", "quantity"), [(3, 5, 19), (7, 5, 30), (4, 9, 33)])
def test_never_splitting_matches_an_enumeration(order, batch, quantity):
    scenario = Scenario(order_size=order, batch_size=batch, quantity=quantity, no_split=True)
    orders = enumeration.even_orders(order, quantity)
    expected = never_split_distribution(orders, batch, 0.15)
    exact = exact_distribution(scenario.counted, scenario.grain)
    assert dict(zip(exact.units, exact.probabilities, strict=True)) == approx(dict(expected))
    assert calculate(scenario).chance_of_recall == approx(1 - expected[0])
    assert_draws(scenario, expected)
    in_halves = never_split_distribution(halves(orders), batch, 0.15)
    assert_draws(replace(scenario, deliveries=2), in_halves)


def test_never_splitting_is_simulated_on_uneven_orders():
    orders = [4, 1, 7, 3, 3, 6]
    history = Scenario(history=History(orders), batch_size=5, no_split=True)
    assert_draws(history, never_split_distribution(orders, 5, 0.15))
    nearly_even = Scenario(order_size=7, order_sd=0.01, batch_size=5, quantity=30, no_split=True)
    assert_draws(nearly_even, never_split_distribution([7] * 4 + [2], 5, 0.15))


@pytest.mark.parametrize("spread", [0, 3])
def test_each_remedys_trials_average_its_closed_form(spread):
    scenario = Scenario(
        order_size=9, order_sd=spread, batch_size=14, further_inputs=[Input("lid", 11, 0.05)]
    )
    for row in remedies(scenario).rows:
        method = quickest(row.plant, 60_000)
        recalls = np.concatenate([*method.chunks(60_000, np.random.default_rng(2))])
        assert recalls.mean() == approx(row.exact_recall, abs=4 * recalls.std() / 245)


def test_every_remedy_gets_its_bad_year():
    found = final(with_bad_years(remedies(BAKERY)))
    years = {row.remedy: row.bad_year.units for row in found.rows}
    assert (years["now"], years["double_batch"], years["no_split"]) == (3500, 5600, 2100)
    assert found.progress == 1


@pytest.mark.parametrize(("spread", "batch"), [(5, 30), (0.4, 30), (30, 7), (5, 2000)])
def test_drawing_only_the_orders_near_bad_batches_changes_nothing(spread, batch):
    scenario = Scenario(
        order_size=20,
        order_sd=spread,
        batch_size=batch,
        probability=batch / 4000,
        quantity=8000,
        further_inputs=[Input("lid", 50, 0.004)],
    )
    rng, trials = np.random.default_rng(3), 40_000
    near, every_order = (
        np.concatenate([*method.chunks(trials, rng)])
        for method in methods(scenario.counted, trials)
    )
    assert near.mean() == approx(calculate(scenario).exact_recall, abs=4 * near.std() / 200)
    for size in np.quantile(every_order, [0.1, 0.3, 0.5, 0.7, 0.9, 0.99]):
        assert (near <= size).mean() == approx((every_order <= size).mean(), abs=0.013)


def test_trials_that_share_a_long_run_of_orders_average_the_closed_form():
    scenario = Scenario(
        order_size=20, order_sd=9, batch_size=30, probability=0.002, quantity=20_000
    )
    method = quickest(replace(scenario, no_split=True), 10**5)
    recalls = np.concatenate([*method.chunks(10**5, np.random.default_rng(4))])
    assert method.name == "sparse"
    assert recalls.mean() == approx(remedies(scenario)["no_split"].exact_recall, rel=0.015)
