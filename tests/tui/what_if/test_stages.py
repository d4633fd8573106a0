"""Stages on the screen, and the way from a ledger to what to change."""

import re
from itertools import pairwise
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from core import Scenario, Stage, calculate, load_scenario
from tests.core.trace.fifo_plant import FifoPlant
from tests.tui.driving import using
from tests.tui.what_if.test_claims import said
from tui.drawing.look import Look
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.picture import fifo_picture

BREAD = {"order_size": 40, "batch_size": 1200, "probability": 0.005, "quantity": 90_000}


def write_plant():
    recipes = {"Dough": (353, {"Flour": 0.62}), "Bread": (503, {"Dough": 1.15})}
    plant = FifoPlant({"Flour": 1237, "Milk": 5003}, recipes, spread=0.2)
    plant.ship("Milk", 100, 40).ship("Bread", 120, 200)
    plant.write("plant.csv")
    return plant


async def test_stages_are_entered_beside_the_ingredients_and_are_compared_and_saved():
    async with using(**BREAD) as user:
        await user.press(
            "k", "enter", "enter", "i", "down", "down", "enter", *"dough", "enter", *"350"
        )
        await user.press("escape", "escape")
        assert user.scenario.stages == (Stage("dough", 350),)
        user.sees("dough batches none 350", "Option 1 wins")
        await user.press("f")
        user.sees("dough 349", "orders 39")
        await user.press("a")
        user.sees("Dough batches of 175 529", "atches of 1,400, in step 462")
        await user.press("space", "space")
        user.sees("batches of 1,400, in step")
        await user.press("w", "enter")
        assert load_scenario("scenario.toml") == user.scenario
        await user.press("i", "down", "down", "ctrl+d", "escape")
        assert user.scenario.stages == ()
        await user.press("u")
        assert user.scenario.stages == (Stage("dough", 350),)


async def test_a_smaller_stage_can_be_worse():
    async with using(**BREAD, stages=[Stage("dough", 350, 0.05)]) as user:
        await user.press("k", "enter", "enter")
        await user.press("i", "down", "down", "enter", "down", *"20", "escape", "escape")
        user.sees("dough batches 350 20", "Option 1 wins")


async def test_a_fit_is_kept_and_compared_with_a_change():
    write_plant()
    async with using() as user:
        await user.press("t", "end", "enter", "enter", "enter", "enter", "1", "enter")
        await user.press("k", "enter", "enter", *"9000", "enter")
        user.sees("Draft wins", "9,000")


async def test_four_stages_fit_the_smallest_screen():
    stages = [Stage(f"stage number {n}", 300 * n, 0.001) for n in range(1, 5)]
    async with using((80, 22), **BREAD, stages=stages) as user:
        await user.press("b")
        user.sees("Bad D", "4,800 units in 120 orders")
        await user.press("d")
        user.sees("The lessons use only your main ingredient")


sizes = st.sampled_from([1, 2, 7, 30, 400])


@settings(max_examples=120)
@given(sizes, sizes, st.lists(sizes, min_size=1, max_size=3), st.sampled_from([1, 50, 9000]))
def test_the_picture_and_its_sentence_show_what_a_bad_batch_reaches(order, batch, stages, quantity):
    scenario = Scenario(
        order_size=order,
        batch_size=batch,
        quantity=quantity,
        stages=[Stage(f"s{number}", size) for number, size in enumerate(stages)],
    )
    scene = Filling(bad=frozenset({(0, Filling().scene(scenario).picked)})).scene(scenario)
    lines = [each.plain for each in fifo_picture(scene, None, Look(True, 0), 78, 30)]
    assert max(map(len, lines)) <= 78
    (bad,), text = scene.bad, " ".join(" ".join(lines).split())
    units = {bad * batch - scene.run.offset + unit for unit in range(batch)}
    for number, level in enumerate(scene.run.stages):
        size, offset = level.batch_size, level.offset
        batches = {(unit + offset) // size for unit in units}
        units = {each * size - offset + unit for each in batches for unit in range(size)}
        assert said(f"(?:spoils|then) # of s{number}", text) == [len(units)]
    orders = {unit // order for unit in units if 0 <= unit < quantity}
    recalled = sum(min(order, quantity - each * order) for each in orders)
    assert said(r"and recalls # units? in # order", text) == [recalled, len(orders)]
    rows = [each for each in lines if re.match(r"(input|s\d|orders) ", each)]
    assert len(rows) / (len(stages) + 2) in (1, 2, 3)
    rows = rows[: len(stages) + 2]
    if min(order, batch, *stages) >= 7 and max(order, batch, *stages) <= 30 and quantity == 9000:
        widths = [row.rindex("█") - row.index("█") for row in rows]
        assert all(below >= above - 1 for above, below in pairwise(widths))


async def test_a_on_a_product_advises_on_that_product():
    write_plant()
    async with using() as user:
        await user.press("t", "down", "down", "down", "enter", "enter", "enter")
        user.sees("a what to change")
        await user.press("a", "1", "enter")
        user.sees("Best:", "200 orders of Bread", "Flour batches of about 2,263 kg")
        await user.press("f", *"9000", "enter", "t", "a")
        assert user.scenario.batch_size == 9000
        await user.press("t", "down", "a")
        assert user.scenario.history.product == "Milk"


async def test_from_a_ledger_to_what_to_change_within_fifteen_keys():
    plant = write_plant()
    keys = ["t", "down", "down", "down", "enter", "enter", "enter", "enter", *"0.5", "enter"]
    async with using() as user:
        await user.press(*keys[:7])
        user.sees("Bread is the most exposed")
        user.does_not_see("recalled")
        await user.press(*keys[7:])
        measured = f"{plant.expected_recall('Bread', 0.005):,.0f} kg would be recalled"
        user.sees(measured, "weighted by size", "the mean of 200 orders")
        await user.press("a")
        assert len(keys) + 1 <= 15
        user.sees("Best:", "Bread batches of 270 kg", "Flour batches of about 2,263 kg", "traced")
        await user.press("f", "k", "enter", "enter", *"9000")
        await user.press("enter")
        user.sees("batch size", "Draft wins")
        await user.press("f", ":", *"fitted", "enter")
        user.sees("from the files")
        await user.press("enter", "w", "enter")
        saved = load_scenario("Flour.toml")
        assert calculate(saved).exact_recall == approx(calculate(user.scenario).exact_recall)
        await user.press(*"uuuu")
        assert user.scenario.history is None


def test_the_commands_rank_and_fit(run, answer):
    plant = write_plant()
    rows = answer("products --moves plant.csv -p 1%")["rows"]
    assert [row["product"] for row in rows] == ["Bread", "Milk"]
    assert (
        " ".join(rows[0]) == "product unit orders shipped_units fragments exact_recall recall_share"
    )
    assert "recalled" not in run("products --moves plant.csv")[1]
    fitting = "--fit --moves plant.csv --product bread -p 1%"
    found = answer(f"calc {fitting}")
    assert found["measured_recall"] == approx(plant.expected_recall("Bread", 0.01))
    assert [(each["name"], each["probability"]) for each in found["stages"]] == [
        ("Dough", 0.01),
        ("Bread", 0.01),
    ]
    assert answer(f"remedies {fitting}")["measured_recall"] == found["measured_recall"]
    changed = answer(f"calc {fitting} -b 9000 --stage tray:100 -o 10")
    assert (changed["inputs"][0]["batch_size"], changed["mean_order_size"]) == (9000, 10)
    assert [each["name"] for each in changed["stages"]] == ["tray"]
    assert answer(f"calc {fitting} --unit t")["exact_recall"] == approx(
        found["exact_recall"] / 1000
    )
    assert "half_stage" in {row["remedy"] for row in answer(f"remedies {fitting}")["rows"]}


def test_what_a_fit_needs_is_asked_for(run, write):
    write("orders.csv", "Order,Qty\n1,4\n2,6\n")
    fit = "calc --fit --orders orders.csv"
    assert "give it with -b" in run(f"{fit} -p 1%")[2]
    assert "that is not fitted" in " ".join(run(f"{fit} -b 5 -p 1%")[1].split())
    assert "(-p)" in run(f"{fit} -b 5")[2]
    assert "only with --fit" in run("calc --orders orders.csv --batches orders.csv")[2]


def test_one_product_is_ranked_with_its_ingredients(run, answer):
    write_plant()
    ranking = "products --moves plant.csv -p 1%"
    assert answer(f"{ranking} --product bread")["rows"] == answer(ranking)["rows"][:1]
    assert "left out as of other products" in run("trace --moves plant.csv --product Bread")[2]


def test_a_batch_size_is_not_put_on_goods_of_another_unit(run, answer, write):
    write("orders.csv", "Order,Product,Qty,Unit\n1,Oil,40,l\n2,Flour,350,kg\n")
    flour, oil = answer("products --orders orders.csv -b 1t -p 1%")["rows"]
    assert (flour["fragments"], oil["fragments"]) == (approx(1.349), None)
    assert "Not ranked, for want of batches: 1 product" in " ".join(
        run("products --orders orders.csv -b 1t")[1].split()
    )
    assert "each product's own" in run("products --orders orders.csv -b 1000")[2]
    assert (
        "does not convert"
        in run("calc --fit --orders orders.csv --product Oil -b 9 -p 1% --unit kg")[2]
    )


def test_advice_on_a_fit_says_how_well_that_fits(run):
    traced = f"{write_plant().expected_recall('Bread', 0.01):,.0f} kg"
    text = run("remedies --fit --moves plant.csv --product Bread -p 1% --report page.txt")[1]
    assert f"{traced} would be recalled" in " ".join(text.split())
    assert f"{traced} would be recalled" in " ".join(Path("page.txt").read_text().split())


def test_what_stages_add_is_not_said_of_a_short_run(run):
    assert "In a longer run than this" in " ".join(run("calc --stage dough:350")[1].split())


def test_a_fit_that_is_off_says_so_beside_json_too(run, write):
    rows = (f"Receipt,R,Jam,J{n},{n}\nSale,S{n},Jam,J{n},-{n}\n" for n in range(1, 9))
    write("jam.csv", "Type,Document,Product,Lot,Qty\n" + "".join(rows))
    told = run("calc --fit --moves jam.csv -p 1% --json")[2]
    assert "mixes less" in told


async def test_a_product_whose_batch_never_came_in_is_flagged_in_the_ranking(run, write):
    rows = "Receipt,R,Flour,F,9|Use,M,Flour,F,-5|Output,M,Bread,B,5|Sale,x,Bread,B,-1"
    text = f"Type,Document,Product,Lot,Qty|{rows}".replace("|", "\n")
    write("plant.csv", text)
    assert "never came in" not in run("products --moves plant.csv")[2]
    write("plant.csv", f"{text}\nSale,y,Braed,B,-1")
    assert "Batches of 'Braed' left and never came in" in run("products --moves plant.csv")[2]
    async with using() as user:
        await user.press("t", "end", "enter", "enter", "enter")
        user.sees("Batches of 'Braed' left and never came in")
