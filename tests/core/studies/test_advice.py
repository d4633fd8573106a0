from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from core import Costs, Input, Scenario, advise_cost, advise_target, calculate

scenarios = st.builds(
    Scenario,
    order_size=st.integers(1, 30),
    probability=st.sampled_from([0.01, 0.15, 0.4]),
    quantity=st.integers(1, 200),
    order_sd=st.sampled_from([0, 0, 5]),
    risk_exponent=st.sampled_from([0, 0.25, 0.6, 1]),
    reference_batch=st.integers(1, 20),
    further_inputs=st.sampled_from([(), (Input("x", 9, 0.01),)]),
)
prices = st.sampled_from([0, 0.1, 2, 30])


def recall_by_size(scenario):
    return {b: calculate(replace(scenario, batch_size=b)).exact_recall for b in range(1, 121)}


def test_reference_advice():
    assert advise_target(Scenario(), 0.2).min_batch_size == 23
    assert advise_target(Scenario(batch_size=20), 0.2).max_order_size == 8
    advice = advise_cost(Scenario(), Costs(2, 0.5, 3))
    assert (advice.best.batch_size, advice.eoq.batch_size, advice.at_edge) == (33, 20, False)
    assert advice.best.total == approx(38.996212)
    assert advice.saving == approx(25 + 1 + 3 * 20.445234 - 38.996212)


@pytest.mark.parametrize(("exponent", "size", "recall"), [(0.25, 27, 11.947785), (1, 1, 7.5)])
def test_reference_least_recall(exponent, size, recall):
    advice = advise_target(Scenario(risk_exponent=exponent, reference_batch=10), 0.1)
    assert (advice.min_batch_size, advice.least_share_batch) == (None, size)
    assert advice.least_share * 50 == approx(recall)


@settings(max_examples=30)
@given(scenarios, prices, prices, prices)
def test_the_cheapest_size_is_that_of_a_full_search(scenario, setup, holding, price):
    costs = [
        setup * scenario.quantity / b + holding * b / 2 + price * recall
        for b, recall in recall_by_size(scenario).items()
    ]
    advice = advise_cost(scenario, Costs(setup, holding, price), max_batch=120)
    assert advice.best.total == approx(min(costs))
    assert costs[advice.best.batch_size - 1] == approx(min(costs))


@settings(max_examples=30)
@given(scenarios, st.sampled_from([0.031, 0.213, 0.457]))
def test_target_sizes_are_those_of_a_full_search(scenario, share):
    meeting = [
        b for b, units in recall_by_size(scenario).items() if units <= share * scenario.quantity
    ]
    advice = advise_target(scenario, share, max_batch=120)
    assert advice.min_batch_size == min(meeting, default=None)
    largest = advice.max_order_size or 0
    assert calculate(replace(scenario, order_size=largest + 1)).long_run_share > share
    assert not largest or calculate(replace(scenario, order_size=largest)).long_run_share <= share


def test_a_target_at_the_floor_is_met_by_single_units_only():
    advice = advise_target(Scenario(order_size=2, probability=0.99), 0.99)
    assert (advice.min_batch_size, advice.max_order_size) == (None, 1)
    assert advise_target(Scenario(order_size=1), 0.15).min_batch_size == 1
    assert advise_target(Scenario(), 0.1).max_order_size is None


def test_free_storage_puts_the_best_size_at_the_edge():
    advice = advise_cost(Scenario(), Costs(2, 0, 3))
    assert (advice.best.batch_size, advice.at_edge, advice.eoq) == (10**6, True, None)
