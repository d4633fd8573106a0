"""The same plant gives the same answer, however its sizes are written."""

from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from core import (
    Costs,
    History,
    Input,
    InputError,
    Scenario,
    advise_cost,
    assess_risk,
    calculate,
    final,
    sweep,
)
from core.model.fields import with_typed
from core.model.part_text import split_part
from core.studies.comparison import Option, compare
from core.studies.goals import Goals
from core.studies.remedies import remedies, with_bad_years
from core.studies.tail import bad_years
from core.values import spell_percent
from tests.core import enumeration


def typed(order="10", batch="4", chance="15%", quantity="50", inputs=(), **more):
    texts = {"order_size": order, "batch_size": batch, "probability": chance, "quantity": quantity}
    return with_typed(Scenario(), texts | more, inputs=[split_part(Input, each) for each in inputs])


@pytest.mark.parametrize(
    ("texts", "step", "recall"),
    [
        (("1 t", "1", "1%", "100"), 0.01, 1.9801),
        (("1000 kg", "1 t", "1%", "100 tonnes"), 1, 1989.01),
        (("1 t", "2", "1%", "100"), 0.01, 1.49005),
        (("1 t", "2.5", "1%", "100"), 0.01, 1.39204),
        (("2.5", "12", "2%", "1000"), 0.01, 24.067),
        (("350 kg", "1.2t", "0.5%", "90 t"), 1, 580.158437),
        (("10", "4", "15%", "50"), 1, 20.445234),
    ],
)
def test_reference_values(texts, step, recall):
    scenario = typed(*texts)
    assert (scenario.grain.size, calculate(scenario).exact_recall) == (step, approx(recall))


def test_an_ingredient_goes_into_its_batch_over_its_share():
    answer = calculate(typed("350 kg", "1200", "0.5%", "90000", ["yeast:25 kg:1 in 500:2%"]))
    assert (answer.inputs[1].recall_alone, answer.exact_recall) == approx((230.13, 808.81), 1e-5)
    assert answer.driver.part.name == "main"


@pytest.mark.parametrize("text", ["1 to 3 t", "1-3t", "1to3 t", "1000 kg to 3 t", "1 t – 3"])
def test_a_range_is_a_mean_and_a_spread(text):
    scenario = typed(text, quantity="2,400 t a year")
    assert (scenario.order_size, scenario.order_sd) == (2, 0.5)
    assert (scenario.unit, scenario.period) == ("t", "year")
    assert replace(scenario, order_size=5).order_range is None


def test_a_range_of_counted_goods_stays_counted():
    scenario = typed("5 to 10 cases", "6")
    expected = enumeration.normal_expectation(7.5, 1.25, 50, 6, 0.15)
    assert (scenario.grain.size, calculate(scenario).exact_recall) == (1, approx(expected))


def test_words_after_a_size_are_understood():
    scenario = typed("350 kg per order", "50 lb sacks", "1 in 300", "9 t/week")
    assert (scenario.batch_size, scenario.quantity, scenario.period) == (22.68, 9000, "week")
    assert spell_percent(scenario.probability) == "1 in 300"


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        ({"order": "3 to 1"}, "smaller size first"),
        ({"order": "1 to"}, "lacks its end"),
        ({"order": "1 to 3", "order_sd": "2"}, "one or the other"),
        ({"quantity": "4 to 6"}, "write one size"),
        ({"order": "2 kg", "batch": "5 l"}, "does not convert to the kg"),
        ({"order": "2 kg", "batch": "5 tons"}, "does not convert"),
        ({"quantity": "90k"}, "all its digits"),
        ({"chance": "3 in 2"}, "no chance"),
        ({"inputs": ["yeast:25:1%:0%"]}, "share"),
        ({"inputs": ["yeast:25kg:1%"]}, "no unit"),
    ],
)
def test_what_cannot_be_understood_is_refused(texts, words):
    with pytest.raises(InputError, match=words):
        typed(**texts)


def test_a_history_converts_to_the_unit_of_the_other_sizes():
    scenario = Scenario(history=History([500, 1500], unit="kg"), batch_size=1.2, unit="t")
    assert (scenario.quantity, scenario.order_size) == (2, 1)


kilograms = st.sampled_from([40, 250, 1000, 1250, 2000, 5000, 100_000])


@st.composite
def plants(draw):
    """A function from a unit, and its size in kilograms, to one and the same plant."""
    order, batch, served = draw(kilograms), draw(kilograms), draw(kilograms)
    count, chance = draw(st.sampled_from([1, 7.5, 100])), draw(st.sampled_from([0.001, 0.01, 0.2]))
    kind = draw(st.sampled_from(["even", "even", "spread", "history", "share"]))

    def counted_in(unit, size):
        extras = {
            "even": {},
            "spread": {"order_sd": order / 4 / size},
            "history": {"history": History([order * n / size for n in (1, 3, 1, 2)])},
            "share": {"further_inputs": [Input("salt", served / 40 / size, 0.01, share=0.03)]},
        }
        return Scenario(
            order_size=order / size,
            batch_size=batch / size,
            quantity=order * count / size,
            probability=chance,
            unit=unit,
            **extras[kind],
        )

    return counted_in


@settings(max_examples=150)
@given(plants())
def test_a_change_of_unit_moves_no_answer_by_more_than_one_percent(counted_in):
    def answers(unit, size):
        scenario = counted_in(unit, size)
        answer = calculate(scenario)
        orders = [scenario.usual_order * factor for factor in (0.02, 1)]
        amounts = [
            answer.exact_recall,
            answer.bad_batch_recall,
            *(each.recall_alone for each in answer.inputs),
            *(remedies(scenario)[name].exact_recall for name in ("double_batch", "no_split")),
            *(point.exact_recall for point in sweep(scenario, "order_size", orders)),
        ]
        cost = advise_cost(scenario, Costs(20, 0.5 * size, 30 * size), 10**6 / size).best.total
        return [answer.mixing.mean, cost, *(amount * size for amount in amounts)]

    assert answers("t", 1000) == approx(answers("kg", 1), rel=0.01)


@settings(max_examples=25)
@given(plants())
def test_a_change_of_unit_leaves_the_bad_year(counted_in):
    def years(unit, size):
        scenario = counted_in(unit, size)
        risk = final(assess_risk(scenario))
        found = final(with_bad_years(remedies(scenario)))
        remedied = (found[name].bad_year.units for name in ("now", "double_batch", "half_chance"))
        amounts = [risk.p95, risk.p99, final(bad_years(scenario)).units, *remedied]
        return [amount * size for amount in amounts]

    assert years("t", 1000) == approx(years("kg", 1))


def test_a_bad_year_on_the_edge_between_two_orders_is_the_same_in_any_unit():
    # The chance of a recall is 0.998% in steps of 10 kg, and 1.002% in steps of 1 kg.
    in_tonnes, in_kg = (typed(size, size, "0.5025%", size) for size in ("1 t", "1000 kg"))
    assert final(assess_risk(in_kg)).distribution.p99 == 1000
    assert final(assess_risk(in_kg)).p99 == final(assess_risk(in_tonnes)).p99 == 0


def compared(*plants):
    options = [Option(str(number), plant) for number, plant in enumerate(plants)]
    return next(compare(options, Goals())).outcomes


batches = st.integers(1, 4000).map(lambda hundredths: hundredths / 100)


@settings(max_examples=200)
@given(
    st.sampled_from([1, 2.5, 10, 350]),
    st.lists(batches | st.integers(1, 40), min_size=2, max_size=5),
    st.sampled_from([0, 0, 0.3]),
    st.sampled_from(["", "l", "cases"]),
)
def test_a_larger_batch_never_recalls_more(order, sizes, spread, unit):
    base = Scenario(order_size=order, order_sd=spread * order, quantity=1000, unit=unit)
    for smaller, larger in pairwise(sorted(sizes)):
        pair = compared(replace(base, batch_size=smaller), replace(base, batch_size=larger))
        before, after = (each.exact_recall for each in pair)
        assert after <= before * (1 + 1e-12)
    curve = [point.exact_recall for point in sweep(base, "batch_size", sorted(sizes))]
    assert all(after <= before * (1 + 1e-12) for before, after in pairwise(curve))


def test_options_are_compared_in_one_unit():
    in_kg, in_tonnes = typed("1000 to 3000 kg", "5000"), typed("1 to 3 t", "5", quantity="0.05")
    assert [each.plant for each in compared(in_kg, in_tonnes)] == [in_tonnes, in_tonnes]
    with pytest.raises(InputError, match="write both in one of them"):
        compared(in_kg, typed("3 l"))
