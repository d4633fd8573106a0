"""What the sentences say is read back from their text and held against the numbers."""

import math
import re

from hypothesis import example, given, settings
from hypothesis import strategies as st

from core import Input, Scenario, advise_target, assess_risk, calculate, final
from tests.core import enumeration
from tui.render.advice import batch_advice, order_advice
from tui.render.answer import answer_report
from tui.render.numbers import change
from tui.render.risk import risk_facts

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
    (mixes,), (one_batch,) = said("in an order #", text), said("pulls back #", text)
    assert near(recalled, answer.exact_recall)
    assert unmixed <= recalled <= scenario.quantity
    assert one_batch <= scenario.quantity
    assert not re.search(r"(?<![\d.,])1 (units|batches|orders)", text)
    assert ("cut short at" in text) == (scenario.order_size > scenario.quantity)
    if not scenario.order_sd:
        order, batch = min(counted.order_size, counted.quantity), counted.batch_size
        held = [(offset + order - 1) // batch + 1 for offset in range(batch)]
        assert near(mixes, sum(held) / batch)
        assert ("always" in text) == (min(held) == max(held))
    if claim := said("#% comes back, not #%, because an order mixes # batches", text):
        assert claim[0] > claim[1]
        assert claim[2] > 1
    if "next to nothing" in text:
        assert near(unmixed, recalled) or recalled - unmixed < 0.01 * recalled
    if "matters most" in text:
        assert f"{answer.driver.input.name} matters most" in text.lower()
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

    if claim := said("^Batches of #", text):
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
