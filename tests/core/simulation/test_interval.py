import pytest
from pytest import approx

from core import Scenario, final, simulate
from tests.core.simulation.awkward import AWKWARD, coverage

Z = 2.3263


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_scenarios_are_covered(name):
    assert coverage(*AWKWARD[name], runs=300) >= 0.96


def test_an_ordinary_scenario_is_covered_98_times_in_100():
    """With so many runs, a 95% interval and a 99.5% one both fail."""
    assert coverage(Scenario(), 2000, runs=2000) == approx(0.98, abs=0.01)


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"order_sd": 3},
        {"order_size": 350, "batch_size": 1200, "probability": 0.005, "quantity": 90_000},
    ],
)
def test_ordinary_scenarios_keep_the_plain_width_and_ask_for_no_more(values):
    estimate = final(simulate(Scenario(**values)))
    assert estimate.ci_high - estimate.ci_low == approx(2 * Z * estimate.std_error, rel=0.05)
    assert estimate.trials_needed is None


def test_an_unseen_tank_is_allowed_for_and_the_trials_that_would_see_it_are_named():
    scenario, _ = AWKWARD["a rare tank behind small recalls"]
    runs = [final(simulate(scenario, seed=seed)) for seed in range(12)]
    blind = next(run for run in runs if run.distribution.units[-1] < 200)
    assert blind.ci_low < 0.04 < blind.ci_high
    assert blind.trials_needed == 300_000
    assert final(simulate(scenario, blind.trials_needed)).trials_needed is None


@pytest.mark.parametrize(("p", "mean"), [(1e-12, 0), (1 - 1e-9, 50)])
def test_a_run_that_happens_to_have_one_outcome_claims_no_zero_width(p, mean):
    estimate = final(simulate(Scenario(probability=p), 1000))
    assert estimate.mean == mean
    assert 0.01 < estimate.ci_high - estimate.ci_low < 0.25
