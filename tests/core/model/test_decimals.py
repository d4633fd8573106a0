from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from core import (
    Costs,
    History,
    Input,
    Scenario,
    advise_cost,
    advise_target,
    assess_risk,
    calculate,
    final,
    patterns,
    simulate,
    sweep,
)
from tests.core import enumeration


def test_reference_values():
    answer = calculate(Scenario(order_size=2.5, batch_size=12, quantity=1000, probability=0.02))
    assert (answer.fragments, answer.exact_recall) == approx((1.2075, 24.067))
    answer = calculate(Scenario(step=0.1))
    assert (answer.fragments, answer.exact_recall) == approx((3.475, 21.481570))
    history = Scenario(history=History([2.2, 0.7, 1.5]), batch_size=3, probability=0.1, step=0.1)
    assert (history.quantity, calculate(history).exact_recall) == (4.4, approx(0.6542))


@pytest.mark.parametrize(
    ("values", "step"),
    [
        ({"order_size": 10.0}, 1),
        ({"order_size": 0.1 + 0.2}, 0.001),
        ({"quantity": 50.25}, 0.01),
        ({"further_inputs": [Input("salt", 0.125, 0.1)]}, 0.001),
        ({"order_sd": 2.5}, 1),
        ({"history": History([1.5, 2.0]), "order_size": 0.001}, 0.01),
        ({"step": 2}, 2),
        ({"unit": "cases"}, 1),
        ({"unit": "Litres"}, 0.1),
        ({"unit": "ft", "order_size": 9}, 0.01),
        ({"unit": "kg", "order_size": 350, "quantity": 90_000}, 1),
        ({"unit": "t", "order_size": 350, "quantity": 2}, 0.01),
        ({"unit": "t", "step": 1}, 1),
        ({"history": History([3, 4], unit="kg")}, 0.01),
        # A scenario within the limits stays within them.
        ({"unit": "kg", "order_size": 1, "quantity": 10**11}, 0.1),
        ({"order_size": 0.000002, "batch_size": 1, "quantity": 1}, 0.000001),
    ],
)
def test_the_step_follows_the_unit_and_the_sizes(values, step):
    assert Scenario(**values).grain.size == step


def test_a_history_is_rounded_to_a_step_that_is_given():
    assert Scenario(history=History([0.2, 1.4, 2.6]), step=1).quantity == 5


@given(st.integers(1, 9), st.integers(1, 6), st.integers(1, 14), st.sampled_from([0.1, 0.25, 5]))
def test_decimal_sizes_agree_with_an_enumeration_of_steps(order, batch, quantity, step):
    quantity = min(quantity, 8 * batch)
    scenario = Scenario(
        order_size=order * step, batch_size=batch * step, quantity=quantity * step, step=step
    )
    expected = enumeration.distribution(enumeration.even_orders(order, quantity), [(batch, 0.15)])
    found = final(assess_risk(scenario))
    assert found.distribution.units == tuple(round(steps * step, 2) for steps in sorted(expected))
    assert found.distribution.probabilities == approx(
        [expected[steps] for steps in sorted(expected)]
    )
    assert found.exact_recall == approx(step * sum(steps * p for steps, p in expected.items()))


@settings(max_examples=15)
@given(st.integers(2, 30), st.integers(1, 30), st.sampled_from([0, 4]), st.sampled_from([0, 0.5]))
def test_every_result_is_in_the_users_unit(order, batch, sd, exponent):
    def counted_in(size):
        return Scenario(
            order_size=order * size,
            batch_size=batch * size,
            quantity=200 * size,
            order_sd=sd * size,
            risk_exponent=exponent,
            further_inputs=[Input("x", 9 * size, 0.01)],
            step=size,
        )

    def amounts(scenario):
        size, answer, run = scenario.step, calculate(scenario), final(simulate(scenario, 300))
        target = advise_target(scenario, 0.3, 500 * size)
        cost = advise_cost(scenario, Costs(2, 0.5 / size, 3 / size), 500 * size)
        (point,) = sweep(scenario, "order_size", [7 * size])
        return [
            *(
                answer.exact_recall,
                answer.paper_recall,
                answer.bad_batch_units,
                answer.mean_order_size,
            ),
            *(
                answer.inputs[1].recall_alone,
                run.mean,
                run.std_error,
                run.ci_high,
                run.distribution.p95,
            ),
            *(target.min_batch_size or 0, target.max_order_size or 0, target.least_share_batch),
            *(
                cost.best.batch_size,
                cost.eoq.batch_size,
                cost.best.total * size,
                point.exact_recall,
            ),
        ]

    assert amounts(counted_in(0.01)) == approx([amount / 100 for amount in amounts(counted_in(1))])


def test_a_sweep_keeps_one_step_throughout():
    points = list(sweep(Scenario(), "batch_size", [4, 4.5]))
    assert points[0].exact_recall == approx(calculate(replace(Scenario(), step=0.1)).exact_recall)


def test_patterns_of_decimal_sizes():
    assert [(p.offset, p.pieces) for p in patterns(0.5, 0.3, step=0.1)][2] == (0.2, [0.1, 0.3, 0.1])
