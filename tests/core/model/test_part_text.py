"""Parts as people type them."""

import pytest

from core import Count, Input, InputError, Observed, OnceIn, Range
from core.model.chance import parse_chance, parse_chance_in_percent
from core.model.part_text import spelled_part, split_part, typed_part


def typed(unit, batch, **texts):
    return typed_part(Input, {"name": "x", "batch_size": batch, "probability": "0", **texts}, unit)


@pytest.mark.parametrize(
    ("unit", "batch", "uses", "serves", "own_unit"),
    [
        ("hL", "25t", "17kg", 25_000 / 17, "t"),
        ("hL", "50 kg", "0.3 kg a hL", 50 / 0.3, "kg"),
        ("hL", "50 kg", "3 g/L", 50 / 0.3, "kg"),
        ("hL", "50", "0,3 kg", 50 / 0.3, "kg"),
        ("kg", "25 kg", "2 kg per 100 kg", 1250, "kg"),
        ("kg", "25", "2%", 1250, ""),
        ("kg", "0.025 t", "0.02", 1250, ""),
        ("kg", "20 m3", "10 L", 2000, "m3"),
        ("boards", "4000", "12", 4000 / 12, ""),
        ("boards", "4,000 boards", "12 a board", 4000 / 12, ""),
        ("boards", "4000 pcs", "12", 4000 / 12, "pcs"),
        ("", "25 t", "17 kg", 25_000 / 17, "t"),
    ],
)
def test_a_recipe_gives_what_a_batch_serves(unit, batch, uses, serves, own_unit):
    part = typed(unit, batch, uses=uses)
    assert (part.serves, part.unit) == (pytest.approx(serves), own_unit)
    assert typed_part(Input, spelled_part(part), unit) == part
    assert typed_part(Input, spelled_part(part, unit), unit) == part


def test_a_carry_over_is_in_the_unit_of_its_batch():
    assert typed("hL", "25 t", uses="17 kg", carry_over="5000 kg").carry_over == 5
    assert typed("hL", "25 t", uses="17 kg", carry_over="5").carry_over == 5
    assert typed("kg", "1 t", carry_over="0.3 t").carry_over == 300
    assert typed("kg", "1 t", carry_over="0 t").carry_over == 0


@pytest.mark.parametrize(
    ("batch", "sizes"),
    [
        ("800 to 1,400 kg", Range(800, 1400)),
        ("0.8-1.4 t", Range(800, 1400)),
        ("5 x 41 + 45 x 1 t", Observed((1000, 41_000), (45, 5))),
    ],
)
def test_uneven_batches(batch, sizes):
    assert typed("kg", batch).batch_size == sizes


@pytest.mark.parametrize(
    ("unit", "batch", "texts", "words"),
    [
        ("hL", "25 t", {}, "say how much goes into 1 hL"),
        ("hL", "25 t", {"uses": "17"}, "add one, as in 17 t"),
        ("hL", "25 t", {"uses": "17 L"}, "do not convert"),
        ("kg", "25", {"uses": "20 g"}, "could be in kg or g"),
        ("kg", "25 kg", {"uses": "2"}, "write 2% for a share"),
        ("hL", "25 t", {"uses": "17 kg a case"}, "does not convert"),
        ("hL", "25 t", {"uses": "0 kg"}, "must be above 0"),
        ("hL", "25 t", {"uses": "plenty"}, "is not a number"),
        ("kg", "25", {"cleaned_every": "7 days"}, "how many batches are made in it"),
        ("kg", "25", {"cleaned_every": "0"}, "write 1 or more"),
        ("kg", "25", {"in_step": "maybe"}, "write yes or no"),
        ("", "25", {"carry_over": "5 t"}, "the batch has no unit"),
        ("kg", "2x500", {}, "is not a number"),
    ],
)
def test_what_is_unclear_is_refused_with_its_mend(unit, batch, texts, words):
    with pytest.raises(InputError, match=words):
        typed(unit, batch, **texts)


@pytest.mark.parametrize(
    ("text", "chance"),
    [
        ("2 of 900", Count(2, 900)),
        ("0 out of 1,300 batches", Count(0, 1300)),
        ("Once in 12,000 t", OnceIn(12_000, "t")),
        ("once every 40", OnceIn(40)),
        ("1 in 5000 boards", OnceIn(5000, "boards")),
        ("once in 200 batches", 0.005),
        ("1 in 200", 0.005),
        ("0.5", 0.005),
    ],
)
def test_chances(text, chance):
    assert parse_chance_in_percent(text, "Bad batches") == chance


@pytest.mark.parametrize(
    "text", ["9 of 2", "1.5 of 90", "0 of 0", "once in 0 t", "once in a while"]
)
def test_what_is_no_chance_is_refused(text):
    with pytest.raises(InputError, match="Probability"):
        parse_chance(text, "Probability")


def test_an_input_is_typed_in_three_parts_and_its_name_may_have_colons():
    texts = split_part(Input, "egg: free range:1,000:2 of 90")
    assert typed_part(Input, texts, "") == Input("egg: free range", 1000, Count(2, 90))
    with pytest.raises(InputError, match="NAME:BATCH:PROBABILITY"):
        split_part(Input, "egg:25")
