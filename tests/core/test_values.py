import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import History, Input, InputError, Scenario
from core.values import (
    parse_amount,
    parse_percent,
    parse_probability,
    parse_size,
    spell_amount,
    spell_percent,
    spell_probability,
    spell_size,
)


@pytest.mark.parametrize(
    "text", ["10000", "10,000", "10 000", "10_000", "1e4", " 10\u00a0000 ", "10000.0"]
)
def test_size_spellings(text):
    assert parse_size(text, "Size") == 10_000


@pytest.mark.parametrize("text", ["15%", "15 %", "0.15", "0,15", ".15", "0,150", "1.5e-1", "15,0%"])
def test_probability_spellings(text):
    assert parse_probability(text, "Probability") == 0.15


@pytest.mark.parametrize(
    ("parse", "text", "words"),
    [
        (parse_size, "", "empty"),
        (parse_size, "0", "more than 0"),
        (parse_size, "-3", "more than 0"),
        (parse_size, "0.0000001", "smaller unit"),
        (parse_percent, "101", "over 100%"),
        (parse_percent, "3 in 2", "no chance"),
        (parse_percent, "5 ppm", "not a number"),
        (parse_size, "1.000", "'1.000' is ambiguous"),
        (parse_size, "ten", "not a number"),
        (parse_size, "1 2", "not a number"),
        (parse_size, "nan", "not a number"),
        (parse_size, "1e9999", "at most"),
        (parse_size, "9" * 5000, "not a number"),
        (parse_probability, "15", "write 15% or 0.15"),
        (parse_probability, "101%", "over 100%"),
        (parse_probability, "-1%", "negative"),
        (parse_probability, "inf", "not a number"),
        (parse_probability, "1e-400", "too near zero"),
        (parse_amount, "-1", "negative"),
        (parse_amount, "1.000", "ambiguous"),
    ],
)
def test_bad_values_name_their_cause(parse, text, words):
    with pytest.raises(InputError, match=words):
        parse(text, "Value")


@pytest.mark.parametrize("text", ["0.5", "0,5", "0.5%", ".5 %", "0.5 percent", "1 in 200", "1/200"])
def test_percent_spellings(text):
    assert parse_percent(text, "Chance") == 0.005


@pytest.mark.parametrize("size", [2.5, 1.125, 0.000001, 1200, 999_999.999])
def test_spelled_sizes_read_back_the_same(size):
    assert parse_size(spell_size(size), "Size") == size


@given(st.floats(1e-100, 1))
def test_spelled_values_read_back_the_same(value):
    assert parse_probability(spell_probability(value), "p") == value
    assert parse_percent(spell_percent(value), "p") == value
    assert parse_amount(spell_amount(value * 1e4), "x") == value * 1e4


@pytest.mark.parametrize(
    "changes",
    [
        {"order_size": 0},
        {"batch_size": 2.5, "step": 1},
        {"batch_size": 0.001, "quantity": 10**10},
        {"quantity": True},
        {"probability": float("nan")},
        {"order_sd": -1},
        {"further_inputs": [Input("x", 1, 0), Input("x", 2, 0)]},
    ],
)
def test_a_scenario_refuses_bad_values(changes):
    with pytest.raises(InputError):
        Scenario(**changes)


@pytest.mark.parametrize("sizes", [[], [0], [-1.5], [float("nan")], [10**12, 1]])
def test_a_history_refuses_bad_sizes(sizes):
    with pytest.raises(InputError):
        History(sizes)
