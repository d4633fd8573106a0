"""Advice can be acted on, and options can be weighed."""

import csv
import random
import shlex
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import pytest
from pytest import approx

from core import calculate
from core.studies.goals import Goals
from core.studies.remedies import remedies
from tests.core.model.test_whole_line import random_large_plant
from tests.tui.what_if.test_stages import write_plant
from tui.what_if.rows import remedy_rows

BAKERY = "-o 350kg -b 1200 -p 0.5% -q '90 t a year'"
OFFERS = (
    "compare -o 100kg -q '60 t a year' --recall-cost 60 --setup-cost 150 --holding-cost 2 "
    "--shelf-life '6 months' --option 'Small lots' -b 500kg -p '2 of 900' --price 4.10 "
    "--option 'Large lots' -b 1t -p '1 of 400' --price 4.05 "
    "--option Bulk -b 40t -p '0 of 300' --price 3.20"
)


@pytest.fixture
def told(run):
    return lambda words: " ".join(run(words)[1].split())


def assert_reproduced(answer, rows):
    for row in rows:
        again = answer(f"calc {shlex.join(row['flags'])}")
        assert again["exact_recall"] == approx(row["exact_recall"], rel=1e-9), row


def yearly_plant(seed):
    return replace(random_large_plant(seed), period="year")


def random_goals(rng):
    choices = {
        "max_share": [0.01, 0.05],
        "setup_cost": [20, 900],
        "holding_cost": [0.001, 2],
        "recall_cost": [3, 60],
        "max_batch": [500, 20_000],
        "shelf_life": ["10 days", "6 months"],
        "max_recall": [3000, 20_000],
    }
    odds = dict.fromkeys(choices, 0.3) | {name: 0.75 for name in choices if "cost" in name}
    return Goals(
        **{name: rng.choice(each) for name, each in choices.items() if rng.random() < odds[name]}
    )


@pytest.mark.parametrize("seed", range(30))
def test_every_row_is_reproduced_by_its_flags(answer, seed):
    plant = yearly_plant(seed)
    assert_reproduced(answer, remedy_rows(remedies(plant, random_goals(random.Random(seed)))))


@pytest.mark.parametrize("seed", range(120))
def test_the_advised_row_keeps_every_limit(seed):
    plant, goals = (
        yearly_plant(seed),
        random_goals(random.Random(seed)),
    )
    found = remedies(plant, goals)
    if not found.best:
        assert all(
            row.burden >= 0.99 * found["now"].burden for row in found.ranked if row.can_be_advised
        )
        return
    advised = found.best.plant
    answer, batch = calculate(advised), getattr(advised.batch_size, "high", advised.batch_size)
    days = 365.25 * batch / advised.uses / advised.quantity
    slack = 1 + 1e-6
    assert days <= {"10 days": 10, "6 months": 182.625, None: 1e9}[goals.shelf_life] * slack
    assert batch <= (goals.max_batch or 1e18)
    assert answer.share <= (goals.max_share or 1) * slack
    worst = max(each.bad_batch_units for each in answer.parts if each.probability)
    assert worst <= (goals.max_recall or 1e18) * slack
    for before, after in zip(plant.parts, advised.parts, strict=True):
        assert after.batch_size == before.batch_size or after.serves <= plant.quantity


def test_the_rows_of_a_fitted_plant_are_reproduced(answer):
    write_plant()
    found = answer("remedies --moves plant.csv --product Bread --fit -p 1%")
    assert_reproduced(answer, found["rows"])


def test_fewer_bad_batches_are_shown_apart_and_never_advised(answer, told):
    found = answer(f"remedies {BAKERY}")
    assert found["rows"][0]["remedy"] == "half_chance"
    assert found["rows"][found["best"]]["remedy"] == "matched_batch"
    assert "would be worth: Half as many bad batches 290" in told(f"remedies {BAKERY}")


def test_the_bakery_is_told_that_1400_must_be_in_step(answer, told, run):
    assert "Best: batches of 1,400 kg, in step. That saves 130 kg" in told(f"remedies {BAKERY}")
    rows = {
        row["remedy"]: row
        for row in csv.DictReader(run(f"remedies {BAKERY} --csv")[1].splitlines())
    }
    command = rows["matched_batch"]["flags"].removeprefix("batchfrag ")
    assert answer(command)["exact_recall"] == approx(450)


def test_a_brewery_is_advised_on_its_hops(answer, told):
    found = answer("remedies --example brewery")
    best = found["rows"][found["best"]]
    assert (best["remedy"], best["part"]) == ("double_other_batch", "hops")
    assert {row["part"] for row in found["rows"]} == {None, "malt", "hops", "brew", "tank"}


def test_cheap_storage_gets_no_batch_that_outlasts_the_year_or_the_shelf_life(answer, told):
    cheap = f"{BAKERY} --recall-cost 30 --setup-cost 200 --holding-cost 0.0001"
    assert answer(f"advise {cheap}")["best_batch_size"] == 90_000
    assert "One bad batch then recalls 90,349 kg, not 1,549" in told(f"advise {cheap}")
    assert answer(f"advise {cheap} --shelf-life '10 days'")["best_batch_size"] == 2464
    assert answer(f"advise {cheap} --max-recall 3t")["best_batch_size"] == 2651


def test_a_risk_that_only_slips_under_the_line_is_no_better_bad_year(told):
    text = told(f"advise {BAKERY} --recall-cost 30 --setup-cost 200 --holding-cost 0.0001 -p 0.3%")
    assert "better" not in text.partition("average")[0]


def test_no_size_is_called_the_smallest_above_a_row_that_meets_the_target(told):
    text = told(f"advise {BAKERY} --max-share 0.505%")
    assert "Best: batches of 1,400 kg, in step" in text
    assert "By size alone, it takes batches of" in text
    assert "smallest" not in text


def test_where_everything_is_recalled_there_is_still_advice(told):
    assert "Best: ship orders in 10 parts" in told("remedies -o 1000 -b 4 -p 5% -q 100000")
    assert "100% is recalled, and no single change ends that" in told("remedies -p 100%")


def test_larger_batches_are_advised_with_their_proviso_until_the_user_says(told):
    brewery, proviso = "remedies --example brewery", "no more likely to be bad"
    assert proviso in told(brewery)
    assert proviso not in told(f"{brewery} --risk-exponent 0")
    assert proviso not in told("remedies -o 97 -b 4 -p 'once in 400' -q 9700")


def test_never_splitting_has_a_name_that_is_true_of_large_orders(told):
    assert "No extra batch in an order" in told("remedies -o 10 -b 4")


def test_three_offers(answer, told):
    found = answer(OFFERS)
    assert (found["best"], found["sure"]) == ("Large lots", False)
    assert [row["breaks"] for row in found["rows"]] == [[], [], ["shelf_life"]]
    assert [row["p99"] for row in found["rows"]] == [1200, 2000, 0]
    text = told(OFFERS)
    assert "Small lots wins if over 0.53% of the batches of Large lots are bad" in text
    assert "Bulk costs less, but breaks the shelf life" in text
    assert "order size" not in text


def test_saved_options_are_compared_again(answer):
    first = answer(f"{OFFERS} --save offers.toml")
    assert answer("compare offers.toml") == first
    assert answer("compare offers.toml --shelf-life '1 year'")["best"] == "Bulk"


def test_prices_alone_do_not_hide_that_recalls_are_free(told):
    text = told(f"compare {BAKERY} --option Dear --price 2 --option Cheap --price 1 -p 40%")
    assert "Recalls count for nothing in that" in text
    assert "sure" not in text


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("compare --option A", "two options or more"),
        ("compare --option A --option A", "Two options are called"),
        ("compare --option A -b 0 --option B", "Option 'A'"),
        ("compare --option A --price 2 --option B", "Price is missing for B"),
        (f"remedies {BAKERY} --shelf-life soon", "such as"),
        (f"remedies {BAKERY} --max-recall 3L", "does not convert"),
        ("remedies --report plan.xlsx", "name it plan.html or plan.txt"),
    ],
)
def test_bad_input_gets_one_message(run, words, message):
    code, out, error = run(words)
    assert (code, out) == (2, "")
    assert message in " ".join(error.split())


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(Path(path).read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_the_page_leads_with_the_question_and_its_answer(run):
    run(f"{OFFERS} --report plan.html")
    run(f"{OFFERS} --report plan.txt")
    assert {"html", "h1", "table"} <= Page("plan.html").tags
    in_order = [
        "Which option costs the least: Small lots, Large lots or Bulk?",
        "Large lots wins",
        "The options",
        "Cost a year, on average",
        "Assumptions",
        "a batch is used up within 6 months",
    ]
    for text in (" ".join(Page("plan.html").texts), Path("plan.txt").read_text("ascii")):
        places = [" ".join(text.split()).index(each) for each in in_order]
        assert places == sorted(places)
    assert "already exists" in run(f"{OFFERS} --report plan.html")[2]


def test_names_stay_text_on_the_page(run):
    name = "<script>&lt;</script>"
    run(f"compare --name '<i>' --option '{name}' --option B -b 8 --report options.html")
    run(f"remedies --name '<i>' --input '{name}:3:9%' --report advice.html")
    for page in (Page("options.html"), Page("advice.html")):
        assert not page.tags & {"script", "i"}
        assert name in " ".join(page.texts)
