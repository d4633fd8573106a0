import os
from pathlib import Path

import pytest

import core
import core.records
from core import (
    Count,
    Input,
    InputError,
    Observed,
    OnceIn,
    Range,
    Scenario,
    Stage,
    load_scenario,
    save_scenario,
)
from core.scenario_file import load_work, work_text

RELEASED = Path(__file__).parent / "scenario_files"
FULL = Scenario(
    order_size=12,
    batch_size=30,
    probability=0.025,
    quantity=600,
    order_sd=3.5,
    risk_exponent=0.25,
    reference_batch=10,
    further_inputs=[Input("lid", 25, 0.02)],
)


def test_the_public_surface_is_deliberate():
    assert " ".join(core.__all__) == (
        "Costs Count History Input InputError Observed OnceIn Range Scenario Stage advise_cost "
        "advise_target assess_risk calculate final load_scenario patterns "
        "save_scenario simulate sweep validate"
    )
    assert core.records.__all__ == ["Rule", "Settlement", "Source", "read_history", "trace_orders"]


def test_version_1_opens_whole():
    assert load_scenario(RELEASED / "version-1.toml") == FULL
    assert load_scenario(RELEASED / "version-1-history.toml").history.sizes.tolist() == [1200, 7]


def test_version_2_opens_whole_and_comes_back_the_same(write):
    path = RELEASED / "version-2.toml"
    work = load_work(path)
    assert work.plan.read() == Scenario(
        order_size=2.5,
        batch_size=1200,
        probability=0.005,
        quantity=90_000,
        step=0.5,
        unit="kg",
        period="year",
        name="flour",
    )
    (pinned,) = work.options
    assert (pinned.name, pinned.plan.read().history.sizes.tolist()) == ("Pinned", [1200, 7])
    assert work.settings == {
        "max_share": 0.006,
        "setup_cost": 20,
        "holding_cost": 0.5,
        "recall_cost": 30,
        "max_batch": 5000,
        "trials": 500,
        "seed": 7,
    }
    assert work.trace.read(lambda *_: None).recall(work.trace.bad).recalled_units == 1200
    assert load_work(write("again.toml", work_text(work))) == work


def test_version_3_opens_whole_and_comes_back_the_same(write):
    path = RELEASED / "version-3.toml"
    scenario = load_scenario(path)
    assert (scenario.order_size, scenario.order_sd, scenario.probability) == (2, 0.5, 1 / 300)
    assert scenario.further_inputs == (Input("culture", 0.025, 0.002, share=0.02),)
    assert load_work(write("again.toml", work_text(load_work(path)))) == load_work(path)


def test_a_whole_line_of_version_4_opens(write):
    work = load_work(RELEASED / "version-4-line.toml")
    assert work.plan.scenario.parts == (
        Input("malt", 25, Count(2, 900), unit="t", uses=0.017, carry_over=5),
        Input("hops", Range(40, 60), OnceIn(9000, "kg"), unit="kg", uses=0.3),
        Input("caps", Observed((1000, 41_000), (45, 5)), 1 / 300, uses=200),
        Stage("brew", 100, in_step=True),
        Stage("tank", 300, 0.001, cleaned_every=3),
    )
    assert work.plan.scenario.deliveries == 2
    assert load_work(write("again.toml", work_text(work))) == work


def test_options_of_version_4_open_with_their_own_prices(write):
    work = load_work(RELEASED / "version-4-options.toml")
    assert [
        (each.name, each.plan.scenario.batch_size, each.own.price) for each in work.options
    ] == [
        ("Small lots", 500, 4.1),
        ("Bulk", 40_000, 3.2),
    ]
    assert work.settings == {"recall_cost": 60, "shelf_life": "6 months", "max_recall": 5000}
    assert load_work(write("again.toml", work_text(work))) == work


def test_version_4_opens_whole_and_comes_back_the_same(write):
    work = load_work(RELEASED / "version-4.toml")
    plan = work.trace
    assert (plan.tolerance, plan.orders.separator) == (0.005, ";")
    assert plan.orders.rules[0].when == {"Product": ["rice"]}
    recall = plan.read(lambda *_: None).recall(plan.bad, plan.tolerance, plan.settled)
    assert (recall.recalled_units, recall.lapsed) == (1207, ())
    again = load_work(write("again.toml", work_text(work))).trace
    assert (again.settled, again.tolerance) == (plan.settled, plan.tolerance)
    assert (again.orders.rules, again.orders.separator) == (plan.orders.rules, ";")


@pytest.mark.parametrize(
    "scenario",
    [
        FULL,
        Scenario(probability=0),
        Scenario(order_size=1.125, batch_size=0.000001, unit="7", period="day", name="[b]"),
        Scenario(order_sd=1.125, further_inputs=[Input('"\x1b\n[é', 1, 1e-9)]),
    ],
)
def test_a_saved_scenario_comes_back(scenario):
    save_scenario(scenario, "plan.toml")
    assert load_scenario("plan.toml") == scenario


def test_a_history_is_saved_with_how_to_read_it():
    save_scenario(load_scenario(RELEASED / "version-1-history.toml"), "plan.toml")
    assert load_scenario("plan.toml").history.sizes.tolist() == [1200, 7]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_hand_edited_files_open(write, encoding):
    text = '# café\r\nquantity = "10,000"\r\nprobability = 0.02\r\n'
    assert load_scenario(write("a.toml", text.encode(encoding))) == Scenario(
        quantity=10_000, probability=0.02
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("batchsize = 3", "unknown key 'batchsize'.*batch_size"),
        ("format_version = 5\nnovelty = 1", "'5' is newer"),
        ("[advice]\ntarget = 1", "unknown key 'target' in .advice"),
        ("quantity = 1.000", "ambiguous"),
        ("probability = 15%", "not valid TOML"),
        ("probability = true", "not a number"),
        ('[[inputs]]\nname = "x"', "has no batch_size"),
        ("inputs = 3", "must be a list"),
        ("", "no values"),
    ],
)
def test_bad_files_are_named(write, text, words):
    with pytest.raises(InputError, match=f"a.toml.*{words}"):
        load_scenario(write("a.toml", text))


def test_saving_neither_overwrites_unasked_nor_leaves_half_a_file(write, monkeypatch):
    path = write("plan.toml", "precious")
    with pytest.raises(InputError, match="already exists"):
        save_scenario(FULL, path)

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space"):
        save_scenario(FULL, path, overwrite=True)
    assert (path.read_text(), os.listdir()) == ("precious", ["plan.toml"])
