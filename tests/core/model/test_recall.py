import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from core import History, Input, Scenario, calculate, patterns, sweep
from core.model.fifo import fifo_run
from core.model.recall import RecallByBatch
from core.model.regimes import Regime, regime, regime_table
from tests.core import enumeration

chances = st.sampled_from([0, 0.01, 0.15, 0.5, 0.9, 1])
scenarios = st.builds(
    Scenario,
    order_size=st.integers(1, 60),
    batch_size=st.integers(1, 60),
    probability=chances,
    quantity=st.integers(1, 300),
)


@pytest.mark.parametrize(
    ("quantity", "order", "batch", "p", "fragments", "paper", "exact"),
    [
        (50, 10, 4, 0.15, 3.25, 20.516332, 20.445234),
        (50, 1, 1, 0.15, 1, 7.5, 7.5),
        (50, 50, 1, 0.15, 50, 49.985212, 49.985212),
        (50, 10, 10, 0.15, 1.9, 13.283104, 13.2375),
        (50, 37, 8, 0.15, 5.5, 29.546196, 26.126123),
        (50, 7, 20, 0.5, 1.3, 29.693690, 28.675),
        (1000, 24, 250, 0.002, 1.092, 2.183799, 2.182610),
    ],
)
def test_reference_values(quantity, order, batch, p, fragments, paper, exact):
    answer = calculate(
        Scenario(order_size=order, batch_size=batch, probability=p, quantity=quantity)
    )
    found = (answer.fragments, answer.paper_recall, answer.exact_recall)
    assert found == approx((fragments, paper, exact), abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"order_sd": 3}, {"mean_order_size": 10.008032, "exact_recall": 20.709930}),
        ({"order_sd": 3}, {"long_run_share": 0.426621}),
        ({"order_sd": 6}, {"mean_order_size": 10.726150, "exact_recall": 22.676154}),
        ({"order_sd": 6}, {"long_run_share": 0.474026}),
        ({"further_inputs": [Input("lid", 25, 0.02)]}, {"exact_recall": 21.244868}),
        ({"risk_exponent": 0.25, "reference_batch": 10}, {"exact_recall": 17.098975}),
        ({"risk_exponent": 1, "reference_batch": 10}, {"exact_recall": 9.506548}),
    ],
)
def test_reference_values_of_the_extensions(changes, expected):
    answer = calculate(Scenario(**changes))
    assert {name: getattr(answer, name) for name in expected} == approx(expected, abs=1e-6)


@given(st.integers(1, 12), st.integers(1, 8), st.integers(1, 18), chances)
def test_exact_agrees_with_enumeration(order, batch, quantity, p):
    quantity = min(quantity, 8 * batch)
    answer = calculate(
        Scenario(order_size=order, batch_size=batch, probability=p, quantity=quantity)
    )
    orders = enumeration.even_orders(order, quantity)
    assert answer.exact_recall == approx(enumeration.expectation(orders, [(batch, p)]))


@given(
    st.lists(st.integers(1, 4), min_size=1, max_size=4),
    st.integers(2, 5),
    st.integers(3, 7),
    chances,
)
def test_history_with_two_inputs_agrees_with_enumeration(orders, batch, other, p):
    scenario = Scenario(
        history=History(orders),
        batch_size=batch,
        probability=p,
        further_inputs=[Input("x", other, 0.2)],
    )
    expected = enumeration.expectation(orders, [(batch, p), (other, 0.2)])
    assert calculate(scenario).exact_recall == approx(expected)


@given(
    st.integers(1, 25),
    st.sampled_from([0.05, 0.3, 1, 2.5, 8]),
    st.integers(1, 2500),
    st.integers(1, 9),
)
def test_uneven_orders_agree_with_the_plain_recursion(mean, sd, quantity, batch):
    scenario = Scenario(order_size=mean, order_sd=sd, quantity=quantity, batch_size=batch)
    expected = enumeration.normal_expectation(mean, sd, quantity, batch, 0.15)
    assert calculate(scenario).exact_recall == approx(expected, rel=1e-10)


@given(scenarios)
def test_each_extension_is_the_papers_case_at_its_neutral_value(scenario):
    plain = calculate(scenario)
    for neutral in (
        replace(scenario, order_sd=1e-9),
        replace(scenario, further_inputs=[Input("safe", 7, 0)]),
        replace(scenario, risk_exponent=0, reference_batch=99),
        replace(scenario, risk_exponent=0.7, reference_batch=scenario.batch_size),
    ):
        answer = calculate(neutral)
        for name in ("fragments", "exact_recall", "paper_recall", "long_run_share"):
            assert getattr(answer, name) == approx(getattr(plain, name))


@given(scenarios, st.sampled_from([0, 2, 30]), st.sampled_from([0, 0.5]))
def test_many_batch_sizes_at_once_agree_with_one_at_a_time(scenario, sd, exponent):
    scenario = replace(
        scenario, order_sd=sd, risk_exponent=exponent, further_inputs=[Input("x", 9, 0.1)]
    )
    sizes = [1, 2, 3, 7, 40, 1000, 10**12]
    expected = [calculate(replace(scenario, batch_size=size)) for size in sizes]
    assert RecallByBatch(scenario.counted)(np.array(sizes)) == approx(
        [a.exact_recall for a in expected]
    )
    points = list(sweep(scenario, "batch_size", sizes))
    assert [p.paper_recall for p in points] == approx([a.paper_recall for a in expected])


def test_tiny_probability_keeps_its_precision():
    answer = calculate(Scenario(probability=1e-12))
    assert answer.exact_recall == approx(50 * 3.25e-12, rel=1e-11, abs=0)
    assert answer.paper_recall == approx(50 * 3.25e-12, rel=1e-11, abs=0)


def test_no_risk_recalls_a_positive_zero():
    assert math.copysign(1, calculate(Scenario(probability=0)).exact_recall) == 1


def test_huge_sizes_answer():
    answer = calculate(
        Scenario(order_size=10**12, batch_size=1, quantity=10**12, probability=1e-12)
    )
    assert answer.fragments_max == 10**12
    assert answer.share == approx(1 - 1 / math.e)
    far = calculate(Scenario(order_sd=3, quantity=10**12))
    assert far.share == approx(far.long_run_share, rel=1e-10)


def test_an_order_larger_than_the_quantity_is_cut_short():
    assert (
        calculate(Scenario(order_size=999)).exact_recall
        == calculate(Scenario(order_size=50)).exact_recall
    )


def test_one_bad_batch():
    answer = calculate(Scenario())
    assert (answer.orders_per_batch, answer.bad_batch_units) == (1.3, 13)


@given(st.integers(1, 12), st.integers(1, 12), st.integers(1, 30))
def test_one_bad_batch_within_the_quantity_agrees_with_enumeration(order, batch, quantity):
    orders, pulled = enumeration.even_orders(order, quantity), []
    for offset in range(batch):
        held = enumeration.batches_by_order(orders, batch, offset)
        pulled += [sum(len(h) for h in held if bad in h) for bad in range(held[-1][-1] + 1)]
    answer = calculate(Scenario(order_size=order, batch_size=batch, quantity=quantity))
    assert answer.bad_batch_recall == approx(sum(pulled) / len(pulled))


def test_the_riskiest_input_drives():
    assert calculate(Scenario(further_inputs=[Input("egg", 2, 0.2)])).driver.part.name == "egg"
    assert calculate(Scenario(further_inputs=[Input("egg", 25, 0.2)])).driver.part.name == "main"


def test_figure_2():
    assert [p.pieces for p in patterns(10, 4)] == [[4, 4, 2], [3, 4, 3], [2, 4, 4], [1, 4, 4, 1]]


@given(st.integers(1, 40), st.integers(1, 40))
def test_patterns_and_bounds_agree_with_enumeration(order, batch):
    held = [enumeration.batches_by_order([order], batch, offset)[0] for offset in range(batch)]
    pieces = [list(Counter(batches).values()) for batches in held]
    assert [pattern.pieces for pattern in patterns(order, batch)] == pieces
    counts = Counter(map(len, pieces))
    grouped = {p.fragments: p.probability for p in patterns(order, batch, most=0)}
    assert grouped == approx({count: n / batch for count, n in counts.items()})
    answer = calculate(Scenario(order_size=order, batch_size=batch))
    assert (answer.fragments_min, answer.fragments_max) == (min(counts), max(counts))
    assert answer.p_fragments_max == approx(counts[min(counts) + 1] / batch)
    assert answer.fragments == approx(sum(map(len, pieces)) / batch)


@given(scenarios, st.sampled_from([0, 4]), st.integers(0, 59), st.sets(st.integers(0, 12)))
def test_a_run_agrees_with_enumeration(scenario, sd, offset, bad):
    run = fifo_run(replace(scenario, order_sd=sd).counted).starting_at(offset % scenario.batch_size)
    orders = [run.size_of(order) for order in range(run.orders)]
    assert sum(orders) == scenario.quantity
    held = enumeration.batches_by_order(orders, scenario.batch_size, run.offset)
    for order, batches in enumerate(held):
        pieces = run.pieces_of(order)
        assert [
            p.batch + i for p in pieces for i in range(p.count) for _ in range(p.steps)
        ] == batches
    hit = [batches for batches in held if bad & set(batches)]
    recall = run.recall(bad)
    assert (recall.orders, recall.units) == (len(hit), sum(map(len, hit)))
    assert recall.bad_units == sum(batch in bad for batches in held for batch in batches)


def test_table_1_limits():
    unit_orders, middle, huge = regime_table(Scenario()).recall
    assert unit_orders == approx([7.5] * 4)
    assert list(middle) == sorted(middle, reverse=True)
    assert middle[-1] == approx(7.5)
    assert huge == approx([50, 50, 50, 50 * (1 - 0.85**2)])


@pytest.mark.parametrize(
    ("order", "batch", "expected"),
    [
        (1, 1, Regime.UNIT_ORDERS),
        (10, 1, Regime.UNIT_BATCHES),
        (10, 4, Regime.SMALL_BATCHES),
        (10, 10, Regime.EQUAL_SIZES),
        (10, 11, Regime.LARGE_BATCHES),
        (10, 1000, Regime.HUGE_BATCHES),
        (10**6, 4, Regime.HUGE_ORDERS),
    ],
)
def test_regimes(order, batch, expected):
    assert regime(Scenario(order_size=order, batch_size=batch, quantity=10**6).counted) is expected
