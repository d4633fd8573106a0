import ast
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import core.simulation
from core import (
    History,
    Input,
    InputError,
    Scenario,
    assess_risk,
    calculate,
    final,
    simulate,
    validate,
)
from core.model.recall import RecallByBatch
from core.simulation.cells import simulate_row
from core.simulation.kernel import bad_words
from core.simulation.trials import methods
from tests.core import enumeration

scenarios = st.builds(
    Scenario,
    order_size=st.integers(1, 30),
    batch_size=st.integers(1, 40),
    probability=st.sampled_from([0.02, 0.15, 0.3]),
    quantity=st.integers(1, 90),
)


def assert_agrees(scenario):
    estimate, exact = final(simulate(scenario, 20_000)), calculate(scenario).exact_recall
    half_width = (estimate.ci_high - estimate.ci_low) / 2
    assert abs(estimate.mean - exact) <= 2 * half_width < 0.03 * scenario.quantity


@given(scenarios)
def test_simulated_agrees_with_exact(scenario):
    assert_agrees(scenario)


@settings(max_examples=30)
@given(scenarios, st.sampled_from([0.4, 3, 15]), st.integers(1, 30), st.sampled_from([0.25, 1]))
def test_simulated_agrees_with_exact_for_all_extensions_together(scenario, sd, other, exponent):
    inputs = [Input("x", other, 0.05)]
    assert_agrees(
        replace(
            scenario, order_sd=sd, further_inputs=inputs, risk_exponent=exponent, reference_batch=10
        )
    )


@pytest.mark.parametrize("orders", [7, 400])
def test_a_history_is_simulated(orders):
    sizes = np.random.default_rng(1).integers(1, 900, orders)
    assert_agrees(Scenario(history=History(sizes), batch_size=5000, probability=0.1))


@pytest.mark.parametrize("way", ["lone", "sparse", "packed"])
@pytest.mark.parametrize(
    "inputs", [[(3, 0.2)], [(3, 0.2), (7, 0.1)], [(9, 0.5), (9, 0.5), (20, 0.3)]]
)
@pytest.mark.parametrize("orders", [[4, 4, 4, 2], [1, 6, 2, 5]])
def test_each_way_of_drawing_gives_the_enumerated_distribution(way, inputs, orders):
    (batch, p), *others = inputs
    scenario = Scenario(
        **({"order_size": 4, "quantity": 14} if orders[0] == 4 else {"history": History(orders)}),
        batch_size=batch,
        probability=p,
        further_inputs=[Input(f"x{n}", *each) for n, each in enumerate(others)],
    )
    (method,) = (each for each in methods(scenario.counted, 10**6) if each.name == way)
    units, counts = np.unique(method.draw(np.random.default_rng(1), 200_000), return_counts=True)
    found = dict(zip(units.tolist(), counts / 200_000, strict=True))
    assert found == approx(enumeration.distribution(orders, inputs), abs=0.004)


@pytest.mark.parametrize(
    "values",
    [
        {"order_size": 3, "quantity": 500},
        {"order_size": 90, "batch_size": 2, "quantity": 400, "probability": 0.01},
        {"order_size": 26, "batch_size": 1, "quantity": 99, "probability": 0.02},
        {"history": History([n % 7 * 9 + 1 for n in range(150)]), "batch_size": 30},
        {"order_sd": 6, "further_inputs": [Input("x", 25, 0.02)]},
        {"order_size": 1, "order_sd": 0.3, "quantity": 9, "probability": 1},
        {
            "order_size": 9000,
            "order_sd": 4000,
            "batch_size": 500,
            "quantity": 40_000,
            "probability": 0.02,
        },
        {"order_size": 10**11, "batch_size": 4 * 10**10, "quantity": 10**12},
    ],
)
def test_each_way_of_drawing_gives_the_exact_mean(values):
    scenario, rng = Scenario(**values), np.random.default_rng(1)
    for method in methods(scenario.counted, 10**6):
        recalls = np.concatenate([method.draw(rng, 2000) for _ in range(10)])
        error = 4 * recalls.std() / len(recalls) ** 0.5
        assert recalls.mean() == approx(calculate(scenario).exact_recall, abs=error + 1e-9), (
            method.name
        )


@pytest.mark.parametrize("p", [0, 1e-4, 0.15, 0.5, 0.999, 1])
def test_packed_bits_have_the_right_chance_and_are_independent(p):
    counts = np.bitwise_count(bad_words(np.random.default_rng(2), p, 100_000))
    variance = 64 * p * (1 - p)
    assert counts.mean() == approx(64 * p, abs=4 * (variance / 100_000) ** 0.5)
    assert counts.var() == approx(variance, rel=0.15 if p < 0.01 else 0.05)


@pytest.mark.parametrize(
    "changes", [{}, {"order_size": 7}, {"order_sd": 2}, {"risk_exponent": 0.5}]
)
def test_a_row_of_cells_agrees_with_exact(changes):
    scenario, sizes = Scenario(**changes).counted, np.array([1, 3, 10, 64, 1000])
    done, means = final(simulate_row(scenario, sizes, 50_001, np.random.default_rng(3)))
    assert done == 1
    assert means == approx(RecallByBatch(scenario)(sizes), abs=0.4)


def test_the_seed_decides_the_result():
    first, again, other = (final(simulate(Scenario(), 5000, seed)) for seed in (4, 4, 5))
    assert first == again
    assert first.mean != other.mean


def test_a_long_run_can_be_left_early_and_keeps_a_short_path():
    partial = final(islice(simulate(Scenario(), 10**9), 70))
    assert 10**5 < partial.trials < 10**9
    assert len(partial.path) < 60


def test_cost_follows_orders_and_batches_and_the_histogram_is_bounded():
    assert_agrees(Scenario(order_size=10**11, batch_size=4 * 10**10, quantity=5 * 10**11))
    wide = final(
        simulate(
            Scenario(order_size=10**4, order_sd=3000, batch_size=10**4, quantity=10**5), 50_000
        )
    )
    assert wide.distribution.resolution > 1
    assert len(wide.distribution.units) <= 10_000


@pytest.mark.parametrize(
    ("quantity", "trials", "words"),
    [(10**12, 1, "lower the quantity"), (10**6, 10**9, "use at most"), (50, 0, "Trials")],
)
def test_runs_past_the_limits_are_refused_before_they_start(quantity, trials, words):
    with pytest.raises(InputError, match=words):
        simulate(Scenario(quantity=quantity), trials)


def test_the_simulation_imports_no_closed_form():
    imported = {
        node.module
        for path in Path(core.simulation.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom)
    }
    assert "core.model.scenario" in imported
    assert not imported & {
        "core",
        "core.model",
        "core.model.recall",
        "core.model.answer",
        "core.model.renewal",
        "core.model.fragments",
    }


@pytest.mark.parametrize("seed", [1, 2])
def test_validation_reproduces_the_papers_error(seed):
    result = final(validate(seed=seed))
    assert result.cells == 5000
    assert 1.40 < result.mean_abs_error_pct < 1.53
    assert result.bias_pct == approx(0.74, abs=0.01)
    assert result.cut_short_error_pct == approx(3.85, abs=0.1)
    errors = result.simulated - result.exact
    assert abs(np.corrcoef(errors[:, 50:-1].ravel(), errors[:, 51:].ravel())[0, 1]) < 0.08


@given(
    st.integers(1, 12), st.integers(1, 8), st.integers(1, 20), st.sampled_from([0, 0.15, 0.6, 1])
)
def test_the_exact_distribution_is_the_enumerated_one(order, batch, quantity, p):
    quantity = min(quantity, 8 * batch)
    risk = final(
        assess_risk(Scenario(order_size=order, batch_size=batch, probability=p, quantity=quantity))
    )
    found = dict(zip(risk.distribution.units, risk.distribution.probabilities, strict=True))
    assert risk.method == "exact"
    assert found == approx(
        enumeration.distribution(enumeration.even_orders(order, quantity), [(batch, p)])
    )


@pytest.mark.parametrize(
    ("batch", "chances", "p95"),
    [
        (4, [0.116372, 0.233854, 0.295854, 0.222414, 0.105810, 0.025696], 40),
        (100, [0.787525, 0.0255, 0.0255, 0.0255, 0.0255, 0.110475], 50),
    ],
)
def test_reference_distributions(batch, chances, p95):
    found = final(assess_risk(Scenario(batch_size=batch))).distribution
    assert found.probabilities == approx(chances, abs=1e-6)
    assert (found.p95, found.p_no_recall) == (p95, found.probabilities[0])


def test_risk_is_exact_for_200_orders_and_simulated_elsewhere():
    risk = final(assess_risk(Scenario(order_size=13, batch_size=997, quantity=2595)))
    assert risk.method == "exact"
    assert np.dot(risk.distribution.units, risk.distribution.probabilities) == approx(
        risk.exact_recall
    )
    assert final(assess_risk(Scenario(order_sd=2), trials=100)).method == "simulated"
