"""What the sentences say is read back from their text and held against the numbers."""

import math
import re
from dataclasses import replace
from datetime import date
from importlib.metadata import version

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from core import History, Input, Scenario, Stage, advise_target, assess_risk, calculate, final
from core.studies.comparison import Option, compare
from core.studies.goals import Goals
from core.studies.remedies import remedies, with_bad_years
from tests.core import enumeration
from tui.drawing.numbers import change, difference
from tui.reports.decision import of_advice
from tui.reports.decision_page import as_text
from tui.what_if.advise.batch_size import batch_advice, order_advice
from tui.what_if.advise.recommendation import recommendation
from tui.what_if.advise.remedies import explanation, price, remedy_name
from tui.what_if.answer import bad_year
from tui.what_if.answer.report import answer_report
from tui.what_if.compare.verdict import verdict
from tui.what_if.simulate.risk import risk_facts

NUMBER = r"(\d(?:[\d,]*\d)?(?:\.\d+)?(?:e-\d+)?)"
sizes = st.sampled_from([1, 2, 3, 4, 10, 40, 100, 1000, 2.5])
scenarios = st.builds(
    Scenario,
    order_size=sizes,
    batch_size=sizes,
    quantity=st.sampled_from([1, 7, 50, 200]),
    probability=st.sampled_from([0, 1e-4, 0.005, 0.1502, 0.6, 1]),
    order_sd=st.sampled_from([0, 0, 3]),
    risk_exponent=st.sampled_from([0, 0, 0.5]),
    further_inputs=st.sampled_from([(), (), (Input("egg", 3, 0.05),)]),
    history=st.sampled_from([None, None, None, History([1] * 30 + [200]), History([3, 5, 4, 8])]),
    stages=st.sampled_from([(), (), (Stage("mix", 6),), (Stage("mix", 7, 0.1), Stage("pack", 2))]),
)
goals = st.builds(
    Goals,
    max_share=st.sampled_from([None, None, 0.01, 0.3]),
    setup_cost=st.sampled_from([None, 2]),
    holding_cost=st.sampled_from([0.5, 0.5, None]),
    recall_cost=st.sampled_from([None, 3]),
    max_batch=st.sampled_from([None, None, 30]),
)


def said(pattern, text):
    """The numbers that stand at each # of the pattern, or None if the text does not say that."""
    match = re.search(pattern.replace("#", NUMBER), text)
    return match and [float(number.replace(",", "")) for number in match.groups()]


def near(spoken, value):
    return math.isclose(spoken, value, rel_tol=0.006, abs_tol=1e-12)


def report(scenario):
    return " ".join(
        " ".join(each.plain for each in answer_report(calculate(scenario), None, 80)).split()
    )


@settings(max_examples=300)
@given(scenarios)
@example(Scenario(batch_size=10, order_sd=3))
@example(Scenario(order_size=1000, batch_size=100))
@example(Scenario(order_size=100, quantity=1))
def test_the_answer_says_what_is_so(scenario):
    text, answer, counted = report(scenario), calculate(scenario), scenario.counted
    (recalled,), (unmixed,) = said("Recalled #", text), said("With no mixing #", text)
    (mixes,), (one_batch,) = said("in an order #", text), said("pulls back #", text) or [0]
    assert near(recalled, answer.exact_recall)
    assert unmixed <= recalled <= scenario.quantity
    assert one_batch <= scenario.quantity
    assert not re.search(r"(?<![\d.,])1 (units|batches|orders)", text)
    assert ("cut short at" in text) == (scenario.order_size > scenario.quantity)
    if scenario.stages:
        batch, total = said(r"a bad batch of # \w+ recalls #", text)
        added = [(said(f"{each.name} adds #", text) or [0])[0] for each in scenario.stages]
        assert math.isclose(
            batch + sum(added) + said("the orders(?:, large ones most,)? #", text)[0], total
        )
        assert math.isclose(total, answer.bad_batch_units, rel_tol=0.03)
    elif not scenario.has_uneven_orders:
        order, batch = min(counted.order_size, counted.quantity), counted.batch_size
        held = [(offset + order - 1) // batch + 1 for offset in range(batch)]
        assert near(mixes, sum(held) / batch)
        assert ("always" in text) == (min(held) == max(held))
    if claim := said("#% comes back, not #%[,:] (?:because an order mixes|orders mix) # b", text):
        share, chance, batches = claim
        assert share > chance
        assert batches > 1
        if share < 3:  # while recalls are rare, each batch in an order adds its own chance
            assert math.isclose(share, chance * batches, rel_tol=0.03)
        assert "large ones" not in text or (scenario.has_uneven_orders and batches >= mixes)
    if "next to nothing" in text:
        assert near(unmixed, recalled) or recalled - unmixed < 0.01 * recalled
    if "recall the most" in text:
        alone = {each.part.name: each.recall_alone for each in answer.stages}
        alone[answer.driver.part.name] = answer.driver.recall_alone
        assert f"Faults in {max(alone, key=alone.get)} recall the most" in text
    if claim := said("gives # for the true #", text):
        assert near(claim[0], answer.paper_recall)
        assert (claim[0] > claim[1]) == (answer.paper_recall > answer.exact_recall)


@given(st.integers(1, 12), st.integers(2, 45), st.integers(1, 16), st.sampled_from([0.001, 0.15]))
@example(10, 40, 50, 0.15)
def test_one_bad_batch_is_no_more_than_a_whole_recall(order, batch, quantity, p):
    scenario = Scenario(order_size=order, batch_size=batch, quantity=quantity, probability=p)
    text = risk_facts(final(assess_risk(scenario)), calculate(scenario))
    chances = enumeration.distribution(enumeration.even_orders(order, quantity), [(batch, p)])
    (typical,), (one_batch,) = said("it averages #", text), said("pulls back #", text)
    assert near(
        typical, sum(units * chance for units, chance in chances.items()) / (1 - chances[0])
    )
    assert one_batch <= typical
    (within,) = said("at most #", text) or [0]
    assert sum(chance for units, chance in chances.items() if units <= within) >= 0.95 - 1e-9


@settings(max_examples=100)
@given(
    scenarios,
    st.sampled_from([0.005, 0.1, 0.1502, 0.1504, 0.61]),
    st.sampled_from([None, 30, 10**11]),
)
@example(Scenario(risk_exponent=0.5), 0.1, 10**12)
@example(Scenario(probability=0.1502), 0.1504, None)
@example(Scenario(probability=0.1504), 0.1502, None)
def test_advice_says_what_is_so(scenario, target, largest):
    advice, step = advise_target(scenario, target, largest), scenario.grain.size
    text, allowed = batch_advice(advice), target * (1 + 1e-9)

    def share(batch):
        return calculate(scenario.resized(batch_size=batch)).share

    if claim := said("(?:^B|takes b)atches of #", text):
        assert share(claim[0]) <= allowed
        assert claim[0] == step or share(claim[0] - step) > target
        assert "or more" not in text or share(claim[0] * 7) <= allowed
    else:
        (lowest,) = said("(?:lowest is|no lower than) #%", text)
        assert lowest / 100 >= target * (1 - 1e-9)
        assert all(share(batch) >= 0.994 * lowest / 100 for batch in (step, 3, 30))
        assert "huge" not in text or near(lowest / 100, share(10**9))
    if claim := said("^Orders of #", order_advice(advice)):
        assert calculate(scenario.resized(order_size=claim[0])).long_run_share <= allowed


def test_changes_are_spoken_plainly():
    spoken = [
        change(*pair)
        for pair in [(580.16, 515.08), (3500, 5600), (7, 7), (0, 5), (1000, 1000.2), (5, 0)]
    ]
    assert spoken == ["-11%", "+60%", "same", "more", "tiny", "-100%"]


def test_real_orders_get_the_true_reason():
    scenario = Scenario(history=History([5] * 50 + [600]), batch_size=100, probability=0.01)
    assert "5.09% comes back, not 1%: orders mix 5.24 batches, as large ones" in report(scenario)


def assert_tells_the_bad_years(text, before, after):
    if claim := said(r"makes a bad \w+ # \w+ (?:better|worse)", text):
        shown = bad_year.rounded(before) - bad_year.rounded(after)
        assert near(claim[0], abs(shown))
        assert bool(re.search(r"\d \w+ better", text)) == (after.units < before.units)
    elif "leaves a bad" in text:
        assert max(before.low, after.low) <= min(before.high, after.high)


def is_difference(spoken, one, other):
    """Of the two values as they are shown, so within their rounding."""
    return abs(spoken - abs(one - other)) <= 0.006 * (one + other)


@settings(max_examples=100)
@given(scenarios, goals)
@example(Scenario(order_size=97, probability=0.01, quantity=9700), Goals())
@example(Scenario(order_size=1000, probability=0.05, quantity=100_000), Goals())
def test_every_sentence_of_the_recommendation_is_so(scenario, goals):
    found = final(with_bad_years(remedies(scenario, goals)))
    now, answer, (text, *more) = found["now"], found.answer, recommendation(found)
    allowed = [row for row in found.ranked if row.can_be_advised]
    if text.startswith("Best"):
        row = found.ranked[0]
        assert row.burden <= min(each.burden for each in allowed) * (1 + 1e-9)
        assert text.startswith(f"Best: {remedy_name(scenario, row)}. ")
        assert is_difference(said("(?:saves|loses|costs by) #", text)[0], now.burden, row.burden)
        assert bool(re.search("raises|loses", text)) == (row.burden >= now.burden)
        if claim := said(r"then recalls # \w+, not #", text):
            assert near(claim[0], row.answer.worst_bad_batch)
            assert near(claim[1], answer.worst_bad_batch)
        assert_tells_the_bad_years(text, now.bad_year, row.bad_year)
    elif "No batch goes bad" in text:
        assert not answer.exact_recall
    elif "keeps all limits" in text:
        assert not allowed
    else:
        assert all(row.burden >= 0.99 * now.burden for row in allowed)
    if "met already" in " ".join(more):
        assert answer.share <= goals.max_share * (1 + 1e-9)
    for row in found.ranked:
        name = row.part or scenario.main.name
        factor = row.plant.part_named(name).mean_size / scenario.part_named(name).mean_size
        for text in (price(found, row), explanation(found, row)):
            (times,) = said("# times as large", text) or [
                {"twice": 2, "half": 0.5}.get(text.partition(" as large")[0].rpartition(" ")[2], 1)
            ]
            (more,), (less,) = said("#% larger", text) or [0], said("#% smaller", text) or [0]
            assert math.isclose(times + (more - less) / 100, factor, rel_tol=0.05, abs_tol=0.006)
        if claim := said("sets aside (?:about )?#%", explanation(found, row)):
            assert math.isclose(claim[0] / 100, row.set_aside_share, rel_tol=0.05)

    page = as_text(of_advice(found), date(2026, 1, 2)).splitlines()
    assert page[1].endswith(f"= batchfrag {version('batchfrag')}")
    assert max(map(len, page)) <= 80


def test_a_much_larger_batch_has_its_price():
    found = remedies(Scenario(order_size=97, probability=0.01, quantity=9700))
    assert "batches 24 times as large" in recommendation(found)[0]


def test_the_page_keeps_its_width_with_everything_on_it():
    inputs = [Input(f"ingredient number {n} of many", 25, 0.002, 0.02) for n in range(20)]
    stages = [Stage(f"stage {n} " * 4, 900, 0.001) for n in range(4)]
    scenario = Scenario(
        further_inputs=inputs, name="n" * 40, unit="hectolitres", period="fortnight", stages=stages
    )
    page = as_text(of_advice(remedies(scenario, Goals(0.3, 2, 0.5, 3))), date(2026, 1, 2))
    assert max(map(len, page.splitlines())) <= 80


@settings(max_examples=100)
@given(scenarios, sizes, st.sampled_from([0.5, 1, 1]))
def test_a_comparison_says_which_is_better(plant, batch, factor):
    changed = replace(plant, batch_size=batch, probability=plant.probability * factor)
    found = next(compare([Option("Old", plant), Option("New", changed)], Goals()))
    (before, after), text = (each.exact_recall for each in found.outcomes), verdict(found)[0]
    if claim := said("wins: it recalls #", text):
        assert is_difference(claim[0], before, after)
        assert text.startswith("New" if after < before else "Old")
    else:
        assert "are alike" in text
        assert math.isclose(before, after, rel_tol=0.002)


@pytest.mark.parametrize(
    ("one", "other", "spoken"),
    [(11.38, 5.69, "5.7"), (580.4, 290.2, "290"), (8, 0.456, "7.54"), (100.26, 100.21, "0.05")],
)
def test_a_difference_is_no_finer_than_the_larger_value(one, other, spoken):
    assert difference(one, other) == difference(other, one) == spoken
