"""Real plants, typed as flags."""

import shlex

import pytest
from pytest import approx

from core import calculate, load_scenario
from core.model.examples import BREWERY, EXAMPLES
from tests.core.model.test_whole_line import random_large_plant, random_line
from tui.session.command_line import scenario_flags

BAKERY = "-o 350 -b 1200 -q 90000 --unit kg"
AS_FLAGS = (
    "-o '20 hL' -q '30000 hL a year' --name malt -b 25t -p 0.5% --uses 17kg --carry-over 5t "
    "--input hops:50kg:0.5% --uses Hops=0.3kg --stage brew:100 --stage tank:300 --in-step brew"
)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (
            f"{BAKERY} -p 0.5% --carry-over 300kg",
            {"exact_recall": 692.095937, "bad_batch_units": 1849},
        ),
        (
            "-o 1000 -b 25000 -p 1% -q 3e6 --unit kg --cleaned-every 12",
            {"exact_recall": 189_149.24},
        ),
        ("--in-step main", {"exact_recall": 19.29375, "fragments": 3}),
        ("-o 2t -b 120t -q 2400t -p 'once in 12000 t'", {"exact_recall": 24.272475}),
        (f"{BAKERY} -p '0 of 300'", {"recall_low": 0, "recall_high": 1151.6172}),
        (f"{BAKERY} -p 0.5% --no-split", {"exact_recall": 450, "bad_batch_units": 1050}),
        ("-o 7 -b 5 -p 10% -q 70 --deliveries 2", {"exact_recall": 10.24}),
        (
            "-b '2 to 10' -p 5% --carry-over 2 --input salt:25:5% --carry-over salt=7 "
            "--stage mix:6:2% --carry-over mix=4 --stage pack:9 --cleaned-every pack=2",
            {"exact_recall": 21.40743},
        ),
    ],
)
def test_reference_values(answer, flags, expected):
    found = answer(f"calc {flags}")
    assert {key: found[key] for key in expected} == approx(expected, rel=1e-6)


def test_the_brewery_is_saved_and_changed_in_its_own_units(run, answer):
    assert run(f"calc {AS_FLAGS} --save beer.toml")[0] == 0
    assert load_scenario("beer.toml") == BREWERY
    assert answer("calc beer.toml")["exact_recall"] == approx(644.7355, rel=0.002)
    malt, hops = answer("calc beer.toml -b 30000kg --carry-over hops=2")["inputs"]
    assert (malt["batch_size"], malt["unit"], malt["carry_over"]) == (30, "t", 5)
    assert (hops["carry_over"], hops["uses"], hops["share"]) == (2, 0.3, None)
    rows = answer("sweep --example brewery --from 10 --to 50 --points 5")["rows"]
    at_30 = answer("calc --example brewery -b 30")["exact_recall"]
    assert (rows[2]["batch_size"], rows[2]["exact_recall"]) == (30, approx(at_30))


PLANTS = [plant for plant, _ in EXAMPLES.values()]
PLANTS += [random_large_plant(seed) for seed in range(25)]
PLANTS += [plant for seed in range(25) if not (plant := random_line(seed)[0]).history]


@pytest.mark.parametrize("plant", PLANTS)
def test_a_plant_comes_back_from_its_flags_and_from_its_file(run, answer, plant):
    flags = shlex.join(scenario_flags(plant))
    assert (
        answer(f"calc {flags} --save plant.toml")["exact_recall"] == calculate(plant).exact_recall
    )
    assert load_scenario("plant.toml") == plant


@pytest.mark.parametrize("name", ["brewery", "electronics", "dairy"])
@pytest.mark.parametrize(
    "command",
    [
        "calc",
        "fifo",
        "simulate --trials 200",
        "risk --trials 200",
        "sweep --points 5",
        "sweep --over order-size --points 5",
        "sweep --over probability --points 3",
        "advise --max-share 1% --setup-cost 90 --holding-cost 2 --recall-cost 50",
    ],
)
def test_every_command_takes_every_ready_plant(run, name, command):
    for form in ("", "--json"):
        code, out, _ = run(f"{command} --example {name} {form}")
        assert (code, bool(out), "…" in out) == (0, True, False)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("-o 20hL -b 25t -p 1% -q 900", "--uses '0.2 t'"),
        ("--carry-over dough=2", "No input or stage is called 'dough': choose from 'main'"),
        ("--stage 'dough:2 to 4'", "only an ingredient"),
        ("--input cap:4000:1%:12", "Input 'cap': share"),
        (
            "--example brewery --uses hops=3",
            "Input 'hops': The amount in one unit, '3', has no unit",
        ),
        ("--example winery", "choose from paper, bakery"),
        ("-o 2x5+3x7", "Order size is a list"),
        ("--deliveries 0", "write 1 or more"),
    ],
)
def test_bad_input_gets_one_message_with_the_mend(run, flags, words):
    code, out, err = run(f"calc {flags}")
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert words in err
