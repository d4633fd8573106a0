import math
import random
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from core import History, Input, Scenario, Stage, calculate
from core.model.fifo import fifo_run
from core.simulation.trials import recalls_by_chunk
from core.studies.goals import Goals
from core.studies.remedies import remedies
from tests.core.enumeration import batches_by_order, distribution, even_orders


@pytest.mark.parametrize(
    ("sizes", "p", "matched", "recalls", "aside", "break_even"),
    [
        ((50, 10, 4), 0.15, 5, (20.445234, 19.29375, 13.875, 19.29375, 14.552344, 13.875), 0, 0),
        (
            (90_000, 350, 1200),
            0.005,
            1400,
            (580.158437, 561.875313, 450, 450, 515.079219, 514.892657),
            1 / 8,
            98.8,
        ),
        ((70, 7, 5), 0.1, 7, (14.434, 14.434, 7, 13.3, 10.78, 10.24), 1 / 15, 4.41),
    ],
)
def test_reference_values(sizes, p, matched, recalls, aside, break_even):
    quantity, order, batch = sizes
    found = remedies(Scenario(quantity=quantity, order_size=order, batch_size=batch, probability=p))
    names = ("now", "fresh_start", "matched_batch", "no_split", "double_batch", "half_order")
    assert [found[name].exact_recall for name in names] == approx(recalls)
    assert found["matched_batch"].batch_size == matched
    assert found.best.exact_recall == approx(recalls[2])
    assert found["no_split"].set_aside_share == approx(aside)
    assert found["no_split"].break_even == approx(break_even, rel=1e-3)
    others = [found[name].exact_recall for name in ("half_chance", "half_batch")]
    assert [row.exact_recall for row in found.rows] == approx(sorted([*recalls, *others]))


def never_split(orders, batch):
    """Each order's batches, unit by unit, and how many units were skipped."""
    place, held = 0, []
    for size in orders:
        if len({(place + unit) // batch for unit in range(size)}) > math.ceil(size / batch):
            place += -place % batch
        held.append([(place + unit) // batch for unit in range(size)])
        place += size
    return held, place - sum(orders)


def recall_of(held, p, lid=None):
    """`lid` is a further input, over all its offsets."""
    orders = list(map(len, held))
    lids = (
        [batches_by_order(orders, lid[0], at) for at in range(lid[0])]
        if lid
        else [[[]] * len(held)]
    )
    return sum(
        len(own) * (1 - (1 - p) ** len(set(own)) * (1 - (lid or (0, 0))[1]) ** len(set(other)))
        for layout in lids
        for own, other in zip(held, layout, strict=True)
    ) / len(lids)


def assert_plays(scenario, name, held):
    run = fifo_run(remedies(scenario)[name].plant.counted)
    assert [list(run.batches_of(n)) for n in range(run.orders)] == [sorted(set(h)) for h in held]
    for bad in range(run.batches):
        recall = run.recall({bad})
        assert recall.units == sum(len(each) for each in held if bad in each)
        assert recall.bad_units == sum(each.count(bad) for each in held)


@given(
    st.integers(1, 14),
    st.integers(1, 14),
    st.integers(1, 60),
    st.sampled_from([0, 0.2, 1]),
    st.sampled_from([None, (3, 0.1)]),
)
def test_even_orders_match_an_enumeration(order, batch, quantity, p, lid):
    scenario = Scenario(
        order_size=order,
        batch_size=batch,
        quantity=quantity,
        probability=p,
        further_inputs=[Input("lid", *lid)] if lid else [],
    )
    found, orders = remedies(scenario), even_orders(order, quantity)
    matched = next(b for b in range(batch, 99) if not b % order or not order % b)
    for name, size in (("fresh_start", batch), ("matched_batch", matched)):
        starts = range(0, size, math.gcd(size, order))
        layouts = [batches_by_order(orders, size, start) for start in starts]
        recalls = [recall_of(held, p, lid) for held in layouts]
        assert found[name].exact_recall == approx(np.mean(recalls))
        assert_plays(scenario, name, layouts[0])
    held = never_split(orders, batch)[0]
    assert found["no_split"].exact_recall == approx(recall_of(held, p, lid))
    assert_plays(scenario, "no_split", held)
    skipped = never_split([order] * 2000, batch)[1]
    assert found["no_split"].set_aside_share == approx(skipped / (skipped + 2000 * order), abs=3e-3)


@given(st.lists(st.integers(1, 12), min_size=1, max_size=9), st.integers(1, 9))
def test_a_history_is_replayed(sizes, batch):
    scenario = Scenario(history=History(sizes), batch_size=batch)
    found, (held, skipped) = remedies(scenario), never_split(sizes, batch)
    assert found["no_split"].exact_recall == approx(recall_of(held, 0.15))
    assert found["no_split"].set_aside_share == approx(skipped / (skipped + sum(sizes)))
    assert_plays(scenario, "no_split", held)
    assert found["half_order"].exact_recall == approx(
        calculate(Scenario(history=History(halves(sizes)), batch_size=batch)).exact_recall
    )


def test_spread_orders_leave_out_what_needs_even_ones():
    found = remedies(
        Scenario(order_size=350, order_sd=80, batch_size=1200, probability=0.005, quantity=90_000)
    )
    assert {row.remedy for row in found.rows} == {
        "now",
        "no_split",
        "half_batch",
        "double_batch",
        "half_order",
        "half_chance",
    }
    assert found["no_split"].exact_recall == approx(450)
    # A batch ends in the middle of an order, and one of more than average size.
    assert found["no_split"].set_aside_share == approx((350 + 80**2 / 350) / 2 / 1200, rel=0.1)
    assert not found["no_split"].can_be_advised


def test_a_larger_batch_carries_its_larger_risk():
    found = remedies(Scenario(order_size=5, batch_size=4, probability=0.1, risk_exponent=1))
    assert found["matched_batch"].exact_recall == approx(50 * (1 - 0.9**1.25))


def test_decimal_and_huge_sizes():
    assert remedies(Scenario(order_size=2.5, batch_size=12))["matched_batch"].batch_size == 12.5
    for order, batch in product([1, 999_999_999_989, 10**12], repeat=2):
        found = remedies(Scenario(order_size=order, batch_size=batch, quantity=10**12))
        assert found["no_split"].exact_recall <= found["now"].exact_recall * (1 + 1e-12)


BAKERY = Scenario(order_size=350, batch_size=1200, probability=0.005, quantity=90_000)


def test_halving_the_chance_and_halving_spread_orders():
    assert remedies(BAKERY)["half_chance"].exact_recall == approx(290.24, abs=0.005)
    spread = Scenario(order_size=100, order_sd=50, batch_size=40, probability=0.01, quantity=10_000)
    assert remedies(spread)["half_order"].exact_recall == approx(250.28, abs=0.01)


def halves(orders):
    return [half for size in orders for half in (size - size // 2, size // 2) if half]


def test_an_odd_order_ships_in_unequal_halves():
    found = remedies(Scenario(order_size=3, batch_size=1, probability=0.01, quantity=300))
    assert found["half_order"].exact_recall == approx(4.98)


@given(st.integers(1, 7), st.integers(2, 6), st.integers(1, 14))
def test_halves_match_an_enumeration_in_mean_picture_and_trials(order, batch, quantity):
    scenario = Scenario(order_size=order, batch_size=batch, quantity=quantity, probability=0.2)
    row, shipped = remedies(scenario)["half_order"], halves(even_orders(order, quantity))
    truth = distribution(shipped, [(batch, 0.2)])
    assert row.exact_recall == approx(sum(units * chance for units, chance in truth.items()))
    run = fifo_run(row.plant.counted)
    assert [run.size_of(number) for number in range(run.orders)] == shipped
    trials = Counter(simulated(row.plant.counted, 20_000).tolist())
    assert set(trials) <= set(truth)
    assert {units: trials[units] / 20_000 for units in truth} == approx(truth, abs=0.015)


def simulated(counted, trials):
    return np.concatenate([*recalls_by_chunk(counted, trials, np.random.default_rng(1))])


@pytest.mark.parametrize("stages", [[], [Stage("dough", 30, 0.01)]])
def test_halves_of_spread_orders_match_splitting_each_drawn_order(stages):
    plant = Scenario(order_size=100, order_sd=60, batch_size=20, probability=0.02, quantity=150)
    plant, rng, drawn = replace(plant, stages=stages), random.Random(1), []
    for _ in range(1500):
        orders = []
        while sum(orders) < 150:
            if (size := round(rng.gauss(100, 60))) >= 1:
                orders.append(min(size, 150 - sum(orders)))
        drawn.append(calculate(replace(plant, history=History(halves(orders)))).exact_recall)
    row = remedies(plant)["half_order"]
    assert row.exact_recall == approx(np.mean(drawn), rel=0.015)
    assert row.exact_recall == approx(simulated(row.plant.counted, 200_000).mean(), rel=0.015)
    assert stages or row.exact_recall == approx(10.21, abs=0.01)


def names(rows):
    return [row.remedy for row in rows]


def test_costs_rank_the_remedies_and_add_the_cheapest_batch():
    found = remedies(BAKERY, Goals(setup_cost=200, holding_cost=0.5, recall_cost=30))
    assert found["now"].cost == approx(200 * 75 + 0.5 * 600 + 30 * 580.158437)
    assert found.best is found["cheapest_batch"]
    assert found["cheapest_batch"].cost == approx(found.cheapest.best.total, rel=1e-5)
    assert remedies(BAKERY, Goals(recall_cost=2))["half_chance"].cost == approx(580.48, abs=0.01)
    assert remedies(BAKERY, Goals(setup_cost=2))["now"].cost is None


def test_a_target_and_a_largest_batch_narrow_what_can_be_advised():
    def advisable(**limits):
        return names(row for row in remedies(BAKERY, Goals(**limits)).ranked if row.can_be_advised)

    assert advisable(max_share=0.0055) == ["matched_batch", "target_batch"]
    assert advisable(max_batch=1300) == ["half_order", "fresh_start", "now", "half_batch"]


def test_a_remedy_that_is_another_by_a_second_name_is_not_ranked():
    ranked = names(remedies(Scenario(order_size=1)).ranked)
    assert {"matched_batch", "half_order"} & set(ranked) == set()
    assert "now" in ranked
