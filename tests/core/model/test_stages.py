"""Stages of production: the closed forms and the simulation, against an enumeration."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from core import (
    History,
    Input,
    InputError,
    Scenario,
    Stage,
    advise_target,
    calculate,
    final,
    load_scenario,
    save_scenario,
    simulate,
    sweep,
)
from core.model.conversion import in_unit
from core.model.fields import with_typed
from core.model.part_text import joined_part, split_part, typed_part
from core.simulation.trials import methods
from core.studies.remedies import remedies, with_bad_years
from tests.core import enumeration

DOUGH = Stage("dough", 350)
BAKERY = Scenario(
    order_size=40, batch_size=1200, probability=0.005, quantity=90_000, stages=[DOUGH]
)


@pytest.mark.parametrize(
    ("scenario", "recall"),
    [
        (Scenario(stages=[Stage("mix", 6)]), 25.697442),
        (Scenario(stages=[Stage("mix", 6, 0.05)]), 28.548726),
        (BAKERY, 594.7725),
        (
            replace(
                BAKERY,
                further_inputs=[Input("yeast", 1250, 0.002)],
                stages=[Stage("dough", 350, 0.001), Stage("tray", 500)],
            ),
            1311.040459,
        ),
    ],
)
def test_reference_values(scenario, recall):
    assert calculate(scenario).exact_recall == approx(recall, abs=1e-6)


def test_the_remedies_that_carry_over():
    found = final(with_bad_years(remedies(BAKERY)))
    names = {"now", "half_chance", "half_order", "double_batch", "half_stage", "matched_batch"}
    names |= {"half_batch", "double_other_batch", "matched_other_batch"}
    assert {row.remedy for row in found.rows} == names
    assert found["half_stage"].exact_recall == approx(529.475625)
    matched = found["matched_batch"]
    assert (matched.batch_size, matched.exact_recall) == (1400, approx(462.473036))
    assert matched.fragments == approx(1 + 39 / 350 / 4)
    assert all(row.bad_year.units for row in found.rows)


def test_the_largest_stage_is_the_one_that_is_halved():
    tray = Stage("tray", 501)
    halved = replace(BAKERY, stages=[DOUGH, replace(tray, batch_size=251)])
    found = remedies(replace(BAKERY, stages=[DOUGH, tray]))
    assert found["half_stage"].exact_recall == calculate(halved).exact_recall


@pytest.mark.parametrize(("yeast", "tray"), [(0.02, 0.01), (0.001, 0.01)])
def test_the_part_that_recalls_the_most_has_a_remedy_of_its_own(yeast, tray):
    def bakery(yeast, tray):
        stages = [DOUGH, Stage("tray", 500, tray)]
        return replace(BAKERY, further_inputs=[Input("yeast", 900, yeast)], stages=stages)

    name, halved = ("yeast", (yeast / 2, tray)) if yeast > tray else ("tray", (yeast, tray / 2))
    best = final(with_bad_years(remedies(bakery(yeast, tray))))["half_other_chance"]
    alike = final(with_bad_years(remedies(bakery(*halved))))["now"]
    assert best.part == name
    assert (best.exact_recall, best.bad_year) == (alike.exact_recall, alike.bad_year)


def test_every_stage_adds_its_batch_size_to_a_recall():
    answer = calculate(replace(BAKERY, stages=[DOUGH, Stage("tray", 500, 0.001)]))
    assert answer.bad_batch_units == 1200 + 349 + 499 + 39
    assert answer.fragments == approx(answer.bad_batch_units / 1200)
    assert [each.fragments for each in answer.stages] == approx([888 / 350, 539 / 500])
    clean = 0.995 ** (2087 / 1200) * 0.999 ** (539 / 500)
    assert answer.paper_recall == approx(90_000 * (1 - clean))
    assert answer.best_case_share == approx(1 - 0.995 * 0.999)


def test_a_stage_of_one_that_cannot_go_bad_changes_nothing():
    plain = Scenario(order_sd=3, further_inputs=[Input("lid", 7, 0.1)])
    with_stage = calculate(replace(plain, stages=[Stage("pack", 1)]))
    for name in (
        "exact_recall",
        "paper_recall",
        "fragments",
        "chance_of_recall",
        "bad_batch_recall",
    ):
        assert getattr(with_stage, name) == approx(getattr(calculate(plain), name))


supplies = st.tuples(st.integers(1, 5), st.sampled_from([0, 0.1, 0.35, 1]))
chains = st.tuples(
    st.lists(st.integers(1, 6), min_size=1, max_size=4),
    st.lists(supplies, min_size=1, max_size=2),
    st.lists(supplies, min_size=1, max_size=3),
)


def scenario_of(orders, inputs, stages):
    return Scenario(
        history=History(orders),
        batch_size=inputs[0][0],
        probability=inputs[0][1],
        further_inputs=[Input(f"input {n}", *each) for n, each in enumerate(inputs[1:])],
        stages=[Stage(f"stage {n}", *each) for n, each in enumerate(stages)],
    )


def mean_of(distribution):
    return sum(units * chance for units, chance in distribution.items())


@settings(max_examples=80)
@given(chains)
def test_the_closed_forms_agree_with_an_enumeration(chain):
    orders, inputs, stages = chain
    scenario, sizes = scenario_of(*chain), enumeration.chain_distribution(*chain)
    answer, (point,) = calculate(scenario), sweep(scenario, "batch_size", [scenario.batch_size])
    assert answer.exact_recall == approx(mean_of(sizes)) == point.exact_recall
    assert answer.chance_of_recall == approx(1 - sizes.get(0, 0))
    sound = [(size, 0) for size, _ in stages]
    alone = enumeration.chain_distribution(orders, inputs[:1], sound)
    assert answer.inputs[0].recall_alone == approx(mean_of(alone))
    alone = enumeration.chain_distribution(orders, [(1, 0)], [stages[0], *sound[1:]])
    assert answer.stages[0].recall_alone == approx(mean_of(alone))
    matched = remedies(scenario)["matched_batch"]
    inputs = [(matched.batch_size, inputs[0][1]), *inputs[1:]]
    in_step = enumeration.chain_distribution(orders, inputs, stages, in_step=True)
    assert matched.exact_recall == approx(mean_of(in_step))


def assert_drawn_from(method, expected, trials=20_000):
    seen = Counter(np.concatenate([*method.chunks(trials, np.random.default_rng(5))]).tolist())
    assert seen.keys() <= expected.keys()
    for units, chance in expected.items():
        spread = math.sqrt(trials * chance * max(1 - chance, 0))
        assert abs(seen[units] - trials * chance) <= 5 * spread + 2, (method.name, units)


@settings(max_examples=40)
@given(chains, st.booleans())
def test_the_whole_simulated_distribution_agrees_with_an_enumeration(chain, is_even):
    orders, inputs, stages = chain
    scenario = scenario_of(*chain)
    if is_even:
        scenario = replace(
            scenario, history=None, order_size=orders[0], quantity=sum(orders[:2]) + 1
        )
        orders = enumeration.even_orders(orders[0], scenario.quantity)
    found = methods(scenario.counted, 1000)
    assert [each.name for each in found] == ["sparse", "lone", "packed"]
    for method in found:
        assert_drawn_from(method, enumeration.chain_distribution(orders, inputs, stages))
    in_step = enumeration.chain_distribution(orders, inputs, stages, in_step=True)
    assert_drawn_from(methods(replace(scenario, in_step=True).counted, 1000)[0], in_step)


def test_stages_combine_with_spread_orders_and_growing_risk():
    scenario = Scenario(
        order_sd=4,
        quantity=200,
        probability=0.02,
        risk_exponent=0.5,
        reference_batch=2,
        stages=[Stage("mix", 9, 0.03), Stage("pack", 5)],
    )
    exact, rng = calculate(scenario).exact_recall, np.random.default_rng(2)
    for method in methods(scenario.counted, 1000):
        recalls = np.concatenate([*method.chunks(40_000, rng)])
        assert abs(recalls.mean() - exact) < 4 * recalls.std() / 200
    estimate = final(simulate(scenario))
    assert estimate.ci_low < exact < estimate.ci_high


def test_advice_on_a_target_allows_for_the_stages():
    scenario = replace(BAKERY, stages=[Stage("dough", 350, 0.001)])
    least = advise_target(scenario, 0.007).min_batch_size
    shares = [calculate(replace(scenario, batch_size=size)).share for size in (least - 1, least)]
    assert shares[0] > 0.007 >= shares[1]
    assert advise_target(scenario, 0.006).min_batch_size is None


def typed_stage(text, unit):
    return typed_part(Stage, split_part(Stage, text), unit)


def test_stages_are_saved_spelled_and_converted(tmp_path):
    scenario = replace(BAKERY, unit="kg", stages=[DOUGH, Stage("line:2", 500.5, 0.001)])
    save_scenario(scenario, tmp_path / "plan.toml")
    assert load_scenario(tmp_path / "plan.toml") == scenario
    for stage in scenario.stages:
        assert typed_stage(joined_part(stage), "kg") == stage
    assert typed_stage("dough:350 kg", "t") == in_unit(scenario, "t").stages[0]


@pytest.mark.parametrize(
    ("stages", "words"),
    [
        (["dough"], "lacks a part"),
        ([":5"], "no name"),
        (["dough:5:200%"], "Stage 'dough': Probability"),
        (["a:1", "b:1", "c:1", "d:1", "e:1"], "Too many stages"),
        (["a:1", "a:2"], "is taken"),
    ],
)
def test_what_is_no_stage_is_refused(stages, words):
    with pytest.raises(InputError, match=words):
        with_typed(Scenario(), {}, stages=[split_part(Stage, each) for each in stages])
