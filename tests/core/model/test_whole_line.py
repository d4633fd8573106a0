"""Recipes, carry-over, cleaning, parts in step, uneven batches and chances, in any combination."""

import math
import random
from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from pytest import approx

from core import (
    Costs,
    Count,
    History,
    Input,
    InputError,
    Observed,
    OnceIn,
    Range,
    Scenario,
    Stage,
    advise_cost,
    advise_target,
    assess_risk,
    calculate,
    final,
    simulate,
    sweep,
)
from core.model.contributions import added_by_each, in_step_offers, pulled_back
from core.model.examples import BREWERY, EXAMPLES
from core.model.fifo import fifo_run
from core.simulation.trials import methods
from tests.core import enumeration, whole_line
from tests.core.whole_line import Batches


def random_batches(rng, may_be_uneven, may_be_in_step):
    sizes = ((rng.randint(1, 5), 1),)
    if may_be_uneven and rng.random() < 0.35:
        sizes = tuple((size, rng.randint(1, 3)) for size in sorted(rng.sample(range(3, 10), 2)))
    tail = rng.choice([{}, {"carry_over": rng.randint(1, 4)}, {"cleaned_every": rng.randint(2, 3)}])
    risk = rng.choice([{"chance": rng.choice([0, 0.05, 0.3])}, {"once_in": rng.choice([8, 40])}])
    in_step = may_be_in_step and len(sizes) == 1 and rng.random() < 0.4
    return Batches(sizes, **tail, **risk, in_step=in_step)


def as_a_part(kind, name, batches, uses):
    """With a recipe, the same batches are counted in a unit of their own."""
    sizes, counts = zip(*((size * uses, weight) for size, weight in batches.sizes), strict=True)
    return kind(
        name,
        Observed(sizes, counts),
        OnceIn(batches.once_in * uses) if batches.once_in else batches.chance,
        uses=uses,
        carry_over=batches.carry_over * uses,
        cleaned_every=batches.cleaned_every,
        in_step=batches.in_step,
    )


def random_line(seed):
    """A plant, and what enumerates the chance of each recall."""
    rng = random.Random(seed)
    size, quantity, deliveries = rng.randint(1, 6), rng.randint(1, 9), rng.choice([1, 1, 2, 3])
    is_even, stage_count = rng.random() < 0.7, rng.choice([0, 0, 1, 1, 2])
    orders = enumeration.even_orders(size, quantity) if is_even else [size, 1, rng.randint(2, 4)]
    stages = [
        random_batches(rng, False, is_even or number < stage_count - 1)
        for number in range(stage_count)
    ]
    may_be_uneven = sum(each.size * each.cleaned_every + each.carry_over for each in stages) < 9
    inputs = [
        random_batches(rng, may_be_uneven, is_even or bool(stages))
        for _ in range(rng.randint(1, 2))
    ]
    parts = [
        as_a_part(Input, f"input {n}", each, rng.choice([1, 12])) for n, each in enumerate(inputs)
    ]
    parts += [as_a_part(Stage, f"stage {n}", each, 1) for n, each in enumerate(stages)]
    demand = {"order_size": size, "quantity": quantity} if is_even else {"history": History(orders)}
    shipped = whole_line.in_deliveries(orders, deliveries)
    plant = Scenario(**demand, deliveries=deliveries).with_parts(parts)
    return plant, partial(whole_line.distribution, shipped, inputs, stages, size)


@pytest.mark.parametrize("seed", range(120))
def test_the_exact_answer_the_simulation_and_the_enumeration_agree(seed):
    plant, enumerated = random_line(seed)
    answer, truth = calculate(plant), enumerated()
    assert sum(truth.values()) == approx(1)
    assert answer.exact_recall == approx(sum(units * chance for units, chance in truth.items()))
    assert answer.chance_of_recall == approx(1 - truth.get(0, 0), abs=1e-9)
    for method in methods(plant.counted, 20_000):
        drawn = Counter(method.draw(np.random.default_rng(seed), 20_000).tolist())
        assert set(drawn) <= set(truth)
        for units, chance in truth.items():
            error = 4.5 * math.sqrt(max(chance * (1 - chance), 0) / 20_000) + 2e-4
            assert drawn[units] / 20_000 == approx(chance, abs=error)
    if (risk := final(assess_risk(plant, 100))).method == "exact":
        sizes = risk.distribution
        assert dict(zip(sizes.units, sizes.probabilities, strict=True)) == approx(truth)


def random_large_plant(seed):
    """Too large to enumerate, and with all that the enumeration leaves out."""
    rng = random.Random(seed)

    def part(kind, name):
        size = rng.choice([60, 250, 1200, 9000])
        is_uneven = kind is Input and rng.random() < 0.4
        return kind(
            name,
            Range(size, size * rng.choice([2, 9])) if is_uneven else size,
            rng.choice([0.002, 0.02, Count(2, 90), OnceIn(50_000)]),
            **rng.choice([{}, {"carry_over": 300}, {"cleaned_every": 5}]),
            uses=rng.choice([1, 1, 0.3, 12]) if kind is Input else 1,
        )

    parts = [part(Input, f"input {n}") for n in range(rng.randint(1, 3))]
    parts += [part(Stage, f"stage {n}") for n in range(rng.randint(0, 2))]
    plant = Scenario(
        order_size=rng.choice([20, 350, 3000]),
        order_sd=rng.choice([0, 0, 90]),
        quantity=30_000,
        deliveries=rng.choice([1, 1, 3]),
    ).with_parts(parts)
    for change in ({"no_split": True}, {"in_step": True}):
        try:
            plant = replace(plant, **change) if rng.random() < 0.6 else plant
        except InputError:
            continue
    return plant


@pytest.mark.parametrize("seed", range(60))
def test_large_plants_are_simulated_to_their_exact_mean(seed):
    plant = random_large_plant(seed)
    estimate, exact = final(simulate(plant, 1500, seed)), calculate(plant).exact_recall
    assert estimate.mean == approx(exact, abs=4.5 * estimate.std_error + 1e-3 * exact)


@pytest.mark.parametrize("seed", range(60))
def test_one_bad_batch_is_the_slope_at_a_chance_of_zero(seed):
    plant = replace(random_large_plant(seed), no_split=False)
    sound = [replace(each, probability=0) for each in plant.parts]
    for index, each in enumerate(sound):
        faint = plant.with_parts(
            [*sound[:index], replace(each, probability=1e-11), *sound[index + 1 :]]
        )
        answer, mean = calculate(faint), faint.counted.parts[index].mean_size * faint.grain.size
        pulled = answer.parts[index].bad_batch_units
        assert pulled == approx(answer.long_run_share / 1e-11 * mean, rel=1e-4)
        assert pulled_back(faint, faint.parts[index]).total == approx(pulled)


@pytest.mark.parametrize("seed", range(16))
def test_a_curve_and_the_advice_agree_with_the_plant_at_each_size(seed):
    plant = random_large_plant(seed)
    sizes = [round(plant.main.mean_size * factor) for factor in (0.5, 1, 3)]
    for point, size in zip(sweep(plant, "batch_size", sizes), sizes, strict=True):
        resized = calculate(plant.resized(batch_size=size))
        assert point.exact_recall == approx(resized.exact_recall)
        assert (point.fragments, point.paper_recall) == approx(
            (resized.fragments, resized.paper_recall)
        )
    advice = advise_cost(plant, Costs(50, 1, 3))
    best = calculate(plant.resized(batch_size=advice.best.batch_size))
    assert advice.best.recall == approx(3 * best.exact_recall, rel=0.005)
    assert advice.best.holding == approx(advice.best.batch_size / 2, rel=0.005)
    assert advice.best.total <= advice.current.total
    share = best.share * 1.01
    least = advise_target(plant, min(share, 1)).min_batch_size
    assert calculate(plant.resized(batch_size=least)).share <= share * 1.005


@pytest.mark.parametrize(
    ("values", "recall"),
    [
        ({"carry_over": 3}, 23.899688),
        ({"cleaned_every": 3}, 24.656788),
        ({"in_step": True}, 19.29375),
        ({"stages": [Stage("dough", 6, 0.05, carry_over=2)]}, 30.644375),
        ({"stages": [Stage("dough", 6, 0.05)], "in_step": True}, 27.672473),
        ({"batch_size": Range(2, 10)}, 16.524125),
        ({"batch_size": Range(2, 10), "probability": OnceIn(40)}, 16.112716),
    ],
)
def test_reference_values(values, recall):
    assert calculate(Scenario(**values)).exact_recall == approx(recall, abs=1e-6)


def test_a_count_has_the_exact_binomial_range():
    for bad, of in ((0, 300), (2, 900), (7, 7), (40, 90), (3000, 10_000)):
        count = Count(bad, of)

        def at_most(seen, chance, of=of):
            logs = (
                math.log(math.comb(of, n)) + n * math.log(chance) + (of - n) * math.log1p(-chance)
                for n in range(max(0, seen - 600), seen + 1)
            )
            return sum(map(math.exp, logs))

        assert count.low == 0 if not bad else at_most(bad - 1, count.low) == approx(0.95)
        assert count.high == 1 if bad == of else at_most(bad, count.high) == approx(0.05)
    assert Count(0, 300).rate == 0.5 / 300
    assert Count(10**8, 10**9).high == approx(0.1 + 1.645 * 0.3 / 10**4.5, rel=1e-6)


def test_the_range_of_the_recall_has_every_count_at_one_end():
    bakery = Scenario(order_size=350, batch_size=1200, quantity=90_000, probability=Count(2, 900))
    answer = calculate(bakery)
    ends = answer.recall_low, answer.exact_recall, answer.recall_high
    assert ends == approx((45.8787, 258.0097, 809.3833), abs=1e-3)
    yeast = Input("yeast", 500, Count(0, 50))
    both = calculate(replace(bakery, further_inputs=[yeast]))
    assert both.recall_low == answer.recall_low
    assert both.recall_high > answer.recall_high + 90_000 * Count(0, 50).high
    assert calculate(Scenario()).recall_low is None


@pytest.mark.parametrize("scale", [30, 10**4, 10**7])
def test_large_ranges_are_counted_coarsely_and_keep_their_answer(scale):
    def share(scale):
        spread = {"order_size": 200 * scale, "order_sd": 25 * scale, "quantity": 10_000 * scale}
        batches = Range(40 * scale, 90 * scale)
        return calculate(Scenario(**spread, batch_size=batches, probability=0.01)).share

    assert share(scale) == approx(share(10), rel=0.001)


def test_a_rare_huge_lot_does_not_blur_small_orders():
    def clean(length, sizes, counts, good):
        fresh = [1.0]
        for units in range(1, length):
            after = (
                count * fresh[max(units - size, 0)]
                for size, count in zip(sizes, counts, strict=True)
            )
            fresh.append(good * sum(after) / sum(counts))
        ways = sum(
            count
            * (
                sum(fresh[length - left] for left in range(1, min(size + 1, length)))
                + max(size - length + 1, 0)
            )
            for size, count in zip(sizes, counts, strict=True)
        )
        return good * ways / np.dot(sizes, counts)

    seen = Observed((3, 10**9), (10**9, 1))
    plant = Scenario(order_size=100, quantity=100, batch_size=seen, probability=0.02)
    assert calculate(plant).share == approx(1 - clean(100, seen.sizes, seen.counts, 0.98))


def test_the_chance_of_any_recall_holds_far_beyond_the_table():
    plant = Scenario(batch_size=Range(800, 1400), probability=1e-6, quantity=11 * 10**8)
    assert calculate(plant).chance_of_recall == approx(1 - math.exp(-1), rel=1e-4)
    assert calculate(replace(plant, probability=0.5)).chance_of_recall == 1


def test_what_one_bad_batch_pulls_back_adds_up_part_by_part():
    found = pulled_back(BREWERY, BREWERY.main)
    assert (found.itself, found.carried_over) == approx((25_000 / 17, 5000 / 17), abs=0.05)
    assert (found.by_stage, found.by_orders) == ({"brew": 100, "tank": 200}, approx(20))


def test_each_part_adds_what_the_plant_would_save_without_it():
    now, (malt, hops, brew, tank) = calculate(BREWERY).exact_recall, BREWERY.parts
    without = [
        [replace(malt, probability=0), hops, brew, tank],
        [malt, replace(hops, probability=0), brew, tank],
        [malt, hops, tank],
        [malt, hops, replace(brew, in_step=False)],
    ]
    saved = [now - calculate(BREWERY.with_parts(parts)).exact_recall for parts in without]
    assert added_by_each(BREWERY)[:4] == approx(saved, abs=1e-6)


def test_in_step_is_offered_only_where_one_size_divides_the_next():
    (offer,) = in_step_offers(
        Scenario(order_size=9000, batch_size=3000, quantity=900_000, probability=0.01)
    )
    assert calculate(offer.plant).exact_recall == approx(26_730.9)
    assert offer.saving == approx(900_000 * 0.99**3 * 0.01 * 2999 / 3000)
    assert not in_step_offers(Scenario())
    assert not in_step_offers(Scenario(order_size=8, order_sd=1))


@pytest.mark.parametrize("seed", range(60))
def test_the_picture_recalls_the_orders_that_depend_on_a_bad_batch(seed):
    run = fifo_run(random_line(seed)[0].counted, shifts=seed)
    for batch in range(run.batches):
        held = [order for order in range(run.orders) if batch in run.batches_of(order)]
        recall = run.recall({batch})
        assert (recall.orders, recall.units) == (len(held), sum(map(run.size_of, held)))


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_ready_plant_is_simulated_to_its_exact_mean(name):
    plant = EXAMPLES[name][0]
    estimate = final(simulate(plant, 100_000))
    assert estimate.mean == approx(calculate(plant).exact_recall, abs=4 * estimate.std_error)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"carry_over": 2, "cleaned_every": 3}, "both a carry-over and a cleaning"),
        ({"in_step": True, "order_sd": 2}, "orders are uneven"),
        ({"in_step": True, "batch_size": Range(2, 4)}, "batches are uneven"),
        ({"no_split": True, "stages": [Stage("dough", 3)]}, "no stage"),
        ({"no_split": True, "carry_over": 1}, "no carry-over"),
        ({"no_split": True, "batch_size": Range(2, 4)}, "one size"),
        ({"no_split": True, "in_step": True}, "cannot be in step too"),
        ({"probability": OnceIn(5, "t"), "unit": "L"}, "write it in L"),
        ({"probability": OnceIn(5), "risk_exponent": 1}, "already grows"),
        ({"batch_size": Range(4, 2)}, "runs backward"),
        ({"batch_size": Observed((1, 2), (1,))}, "a count for each"),
        ({"uses": 0}, "too small"),
        ({"stages": [Input("yeast", 3, 0)]}, "must be a Stage"),
        ({"stages": [Stage(n, 1, cleaned_every=999) for n in "ab"]}, "cleanings multiply"),
    ],
)
def test_what_cannot_be_together_is_refused_with_its_mend(values, words):
    with pytest.raises(InputError, match=words):
        Scenario(**values)
