"""Products ranked by their recall, and a what-if fitted to the files."""

from itertools import pairwise

import pytest
from pytest import approx

from core import (
    Count,
    History,
    InputError,
    Observed,
    Scenario,
    assess_risk,
    calculate,
    final,
)
from core.records import trace_orders
from core.trace.fit.fit import fit
from core.trace.products import of_unknown_origin, rank_products, shipped_product
from tests.core.trace.fifo_plant import FifoPlant, random_plant
from tests.core.tracing import ledger, source, traced

BOUGHT = {"Flour": 1237, "Yeast": 27, "Milk": 5003}
DOUGH = {"Dough": (353, {"Flour": 0.62, "Yeast": 0.02})}
PLANTS = {
    "bought and sold": ({}, "Milk", 2000),
    "one stage": (DOUGH, "Dough", 40),
    "orders larger than the stage": (DOUGH, "Dough", 900),
    "two stages": (DOUGH | {"Bread": (503, {"Dough": 1.15})}, "Bread", 120),
    "three stages": (
        DOUGH | {"Bread": (211, {"Dough": 1.15}), "Crumbs": (907, {"Bread": 1.3})},
        "Crumbs",
        60,
    ),
}


def fitted(trace, product, chance=0.01):
    return fit(trace, product, Scenario(probability=chance))


@pytest.mark.parametrize(("recipes", "product", "order"), PLANTS.values(), ids=PLANTS)
@pytest.mark.parametrize("spread", [0, 0.3])
@pytest.mark.parametrize("seed", range(2))
def test_the_fitted_recall_is_within_a_tenth_of_the_measured(recipes, product, order, spread, seed):
    plant = FifoPlant(BOUGHT, recipes, spread, seed).ship(product, order, 900)
    found = fitted(ledger(plant.text), product)
    assert found.measured_recall == approx(plant.expected_recall(product, 0.01))
    assert calculate(found.scenario).exact_recall == approx(found.measured_recall, rel=0.1)
    assert (len(found.scenario.stages), found.left_out) == (len(recipes), ())


@pytest.mark.parametrize(("dough", "bread"), [(350, 350), (350, 70), (100, 400)])
@pytest.mark.parametrize("packed", [{}, {"Packs": (233, {"Bread": 1})}])
def test_stages_whose_lots_end_together_are_in_step(dough, bread, packed):
    recipes = {"Dough": (dough, {"Flour": 0.62}), "Bread": (bread, {"Dough": 1})} | packed
    plant = FifoPlant(BOUGHT, recipes).ship(list(recipes)[-1], 120, 400)
    found = fitted(ledger(plant.text), list(recipes)[-1])
    assert [each.name for each in found.scenario.parts if each.in_step] == ["Dough"]
    assert found.fitted_recall == approx(found.measured_recall, rel=0.05)


def test_a_fitted_history_is_read_again_for_its_own_product():
    plant = FifoPlant(BOUGHT, DOUGH).ship("Dough", 40, 20)
    assert fitted(ledger(plant.text), "Dough").scenario.history.source.product == "Dough"


@pytest.mark.parametrize("last", [600, 700])
def test_small_lots_between_large_ones_all_count(last):
    recipes = {"A": (1200, {"Milk": 1}), "B": (100, {"A": 1}), "C": (last, {"B": 1})}
    found = fitted(ledger(FifoPlant(BOUGHT, recipes).ship("C", 47, 900).text), "C")
    assert found.fitted_recall == approx(found.measured_recall, rel=0.1)


@pytest.mark.parametrize("seed", range(20))
def test_no_chance_is_scaled_and_an_ingredient_keeps_its_number_of_lots(seed):
    plant, product = random_plant(seed)
    found = fitted(ledger(plant.text), product)
    assert found.measured_recall == approx(plant.expected_recall(product, 0.01))
    assert {each.probability for each in found.scenario.parts} == {0.01}
    for part, lots in zip(found.scenario.inputs, found.lots, strict=False):
        assert found.scenario.quantity / part.serves == approx(lots, abs=2)


def test_a_lot_that_other_products_share_is_small_for_each():
    recipes = {"Sauce": (100, {"Salt": 0.1}), "Soup": (300, {"Salt": 0.1})}
    plant = FifoPlant({"Salt": 400}, recipes)
    for _ in range(300):
        plant.ship("Sauce", 100, 1, 0).ship("Soup", 300, 1, 0)
    salt = fitted(ledger(plant.text), "Sauce").scenario.main
    assert (salt.batch_size, salt.uses, salt.serves) == (100, 0.1, 1000)


def test_uneven_lots_keep_their_sizes_and_so_their_bad_case():
    sizes = [41_000 if lot % 10 == 9 else 1000 for lot in range(50)]
    rows = ["Type,Document,Product,Lot,Qty"]
    for lot, size in enumerate(sizes):
        rows.append(f"Receipt,R{lot},Oats,O{lot},{size}")
        rows += [f"Sale,S{lot}-{n},Oats,O{lot},-500" for n in range(size // 500)]
    scenario = fitted(ledger("|".join(rows)), "Oats").scenario
    assert scenario.batch_size == Observed((1000, 41_000), (45, 5))
    assert final(assess_risk(scenario)).p99 == approx(42_000, rel=0.05)


def test_batches_that_end_with_equal_orders_are_in_step_all_the_way():
    plant = FifoPlant({"Flour": 700}, {"Dough": (350, {"Flour": 1})}).ship("Dough", 175, 400, 0)
    found = fitted(ledger(plant.text), "Dough")
    assert found.fitted_recall == approx(70_000 * (1 - 0.99**2))
    assert [(each.batch_size, each.in_step) for each in found.scenario.parts] == [
        (700, True),
        (350, True),
    ]


def test_a_counted_chance_holds_for_every_lot():
    plant = FifoPlant(BOUGHT, DOUGH).ship("Dough", 40, 90)
    found = fitted(ledger(plant.text), "Dough", Count(2, 200))
    assert {each.probability for each in found.scenario.parts} == {Count(2, 200)}
    assert found.measured_recall == approx(plant.expected_recall("Dough", 0.01))


def test_a_plant_that_picks_otherwise_is_fitted_as_oldest_first_and_so_differs():
    receipts = [f"Receipt,R,Milk,L{lot},400" for lot in range(20)]
    sales = [f"Sale,S{n},Milk,L{(n + far) % 20},-50" for n in range(80) for far in (0, 7)]
    found = fitted(ledger("|".join(["Type,Document,Product,Lot,Qty", *receipts, *sales])), "Milk")
    assert (found.fitted_recall, found.measured_recall) == approx((99.6, 159.2), rel=0.01)


def test_inputs_are_in_their_own_unit_and_stages_in_finished_units():
    plant = FifoPlant(BOUGHT, DOUGH | {"Bread": (500, {"Dough": 2})}).ship("Bread", 125, 200, 0)
    in_litres = "|".join(
        row.replace(",kg,", ",l,") if "Yeast" in row else row for row in plant.rows
    )
    yeast, flour, dough, bread = fitted(ledger(in_litres), "Bread").scenario.parts
    assert (yeast.batch_size, yeast.uses, yeast.unit) == (approx(27, rel=0.01), 0.04, "l")
    assert (flour.batch_size, flour.uses, flour.unit) == (approx(1237, rel=0.01), 1.24, "kg")
    assert (dough.batch_size, bread.batch_size) == (176, 500)


def test_lots_that_vary_are_weighted_by_their_size_in_a_stage_and_kept_in_an_input():
    rows = (
        "Receipt,R,F,F1,10|Receipt,R,F,F2,50|Use,M1,F,F1,-10|Output,M1,D,D1,10|Use,M2,F,F2,-30|"
        "Output,M2,D,D2,15|Output,M2,D,D3,15|Sale,S,D,D1,-10|Sale,T,D,D2,-15|Sale,U,D,D3,-15"
    )
    scenario = fitted(ledger(f"Type,Document,Product,Lot,Qty|{rows}"), "D").scenario
    assert scenario.batch_size == Observed((10, 30), (1, 1))
    assert scenario.stages[0].batch_size == (10**2 + 30**2) / 40


def test_a_stage_that_the_model_has_no_room_for_is_named():
    sizes = {"A": 90, "B": 20, "C": 70, "D": 60, "Bread": 50}
    recipes = {name: (sizes[name], {before: 1}) for before, name in pairwise(["Flour", *sizes])}
    found = fitted(ledger(FifoPlant(BOUGHT, recipes).ship("Bread", 30, 40).text), "Bread")
    assert "'B': left out, as the model takes no more" in " ".join(found.left_out)
    assert [each.name for each in found.scenario.stages] == ["A", "C", "D", "Bread"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Receipt,R,Box,,9|Use,M1,Box,,-1", "'Box': left out, as the files name no batches"),
        ("Use,M2,D,D1,-1", "'D': its rework is left out"),
        ("Receipt,R,D,D9,20", "both made and bought"),
        ("Return,S,D,D1,1", "Returns are taken off"),
        ("Sale,T,D,,-1", "Orders with no known batch"),
    ],
)
def test_what_the_files_do_not_tell_is_named_and_not_made_up(rows, words):
    plant = (
        "Type,Document,Product,Lot,Qty|Receipt,R,F,F1,90|Use,M1,F,F1,-10|Output,M1,D,D1,10|"
        "Use,M2,F,F1,-30|Output,M2,D,D2,30|Sale,S,D,D1,-4"
    )
    found = fitted(ledger(f"{plant}|{rows}"), "D")
    assert words in " ".join(found.left_out)
    assert [each.name for each in found.scenario.inputs] == ["F"]


def test_an_ingredient_of_only_some_batches_is_named():
    rows = "Use,M1,Salt,S,-1|Use,M1,F,F,-1|Output,M1,D,A,1|Use,M2,F,F,-1|Output,M2,D,B,1"
    found = fitted(ledger(f"Type,Document,Product,Lot,Qty|{rows}|Sale,x,D,A,-1|Sale,y,D,B,-1"), "D")
    assert found.left_out == ("'Salt': only some batches hold it, and the model has it in all.",)


def test_an_ingredient_whose_links_have_no_amounts_is_named():
    stock = source("stock.csv", "Type,Document,Product,Lot,Qty|Output,M,D,A,5|Sale,x,D,A,-5")
    links = source("links.csv", "Input product,Input lot,Output product,Output lot|Oil,O,D,A")
    found = fitted(trace_orders(moves=[stock, links]), "D")
    assert found.left_out == ("'Oil': left out, as the files do not say how much was used.",)


def test_a_product_is_found_among_those_that_ship():
    trace = ledger(FifoPlant(BOUGHT, DOUGH).ship("Dough", 40, 3).ship("Milk", 9, 3).text)
    assert shipped_product(trace, "milk") == "Milk"
    with pytest.raises(InputError, match="no product 'Flour'"):
        shipped_product(trace, "Flour")
    with pytest.raises(InputError, match="ship 2 products"):
        shipped_product(trace, None)


def test_products_of_one_unit_are_ranked_by_amount_and_others_by_share():
    plant = FifoPlant(BOUGHT, DOUGH).ship("Dough", 40, 30).ship("Milk", 900, 30)
    rows = rank_products(ledger(plant.text), 0.01)
    assert [(row.product, row.orders) for row in rows] == [("Milk", 30), ("Dough", 30)]
    for row in rows:
        own = [each for each in plant.orders if each[0] == row.product]
        assert row.exact_recall == approx(plant.expected_recall(row.product, 0.01))
        assert row.shipped_units == sum(size for _, size, _ in own)
        assert row.recall_share == approx(row.exact_recall / float(row.shipped_units))
        assert row.lots_behind == approx(sum(len(lots) for *_, lots in own) / 30)
    in_litres = "|".join(row.replace(",kg,", ",l,") if "Milk" in row else row for row in plant.rows)
    assert [row.product for row in rank_products(ledger(in_litres), 0.01)] == ["Dough", "Milk"]


def test_what_came_back_is_not_recalled_again():
    trace = traced("Lot,Qty|A,4|B,9", "Order,Customer,Qty|S1,Inn,6|S2,Pub,2|R1,Pub,-2")
    (row,) = rank_products(trace, 0.5)
    assert (row.shipped_units, row.fragments, row.exact_recall) == (8, 1.5, 6 * 0.75)


def test_files_with_no_lots_take_a_size_of_batch():
    orders = source("orders.csv", "Order,Product,Qty,Unit|1,Tea,3,kg|2,Jam,40,g|3,Tea,9,kg")
    trace = trace_orders(orders, purpose="overview")
    with pytest.raises(InputError, match="give their size with -b"):
        rank_products(trace, 0.1)
    tea, jam = rank_products(trace, 0.1, Scenario(batch_size=4, probability=0.1, unit="kg"))
    for row, sizes, batch in ((tea, [3, 9], 4), (jam, [40], 4000)):
        history = History(sizes, unit=row.unit)
        answer = calculate(Scenario(history=history, batch_size=batch, probability=0.1))
        assert (row.exact_recall, row.fragments) == approx((answer.exact_recall, answer.fragments))


def test_a_size_of_batch_serves_only_the_products_whose_unit_it_converts_to():
    orders = source("orders.csv", "Order,Product,Qty,Unit|1,Tea,3,kg|2,Oil,40,l")
    trace = trace_orders(orders, purpose="overview")
    rows = rank_products(trace, 0.1, Scenario(batch_size=4, probability=0.1, unit="kg"))
    assert {row.product: row.exact_recall is None for row in rows} == {"Tea": False, "Oil": True}


def test_long_names_that_begin_alike_stay_apart_and_within_the_limit():
    wheat, rye, oats = (f"Organic ingredient from the northern mill no. {n}" for n in "123")
    recipes = {"Dough": (353, {wheat: 0.62, rye: 0.02, oats: 0.1})}
    plant = FifoPlant({wheat: 1237, rye: 27, oats: 101}, recipes).ship("Dough", 40, 100)
    names = [each.name for each in fitted(ledger(plant.text), "Dough").scenario.inputs]
    assert len(set(names)) == 3
    assert all(name.startswith("Organic ingredient") for name in names)


def test_an_order_that_got_nothing_has_no_size():
    trace = traced("Lot,Qty|A,10|B,10", "Order,Qty|S1,10|S2,10|S3,10")
    assert fitted(trace, "").scenario.order_size == 10


def test_the_history_of_a_file_with_no_products_chooses_none():
    trace = traced("Lot,Qty|A,10|B,10", "Order,Qty|S1,4|S2,9")
    assert fitted(trace, "").scenario.history.source.product is None


def test_a_product_that_ships_a_lot_which_never_came_in_is_of_unknown_origin():
    rows = "Receipt,R,F,F1,9|Use,M,F,F1,-1|Output,M,D,D1,5|Sale,S,D,D1,-1|Sale,T,Jam,J1,-1"
    assert of_unknown_origin(ledger(f"Type,Document,Product,Lot,Qty|{rows}")) == ["Jam"]
    assert of_unknown_origin(traced(None, "Order,Product,Lot,Qty|T,Jam,J1,1")) == []


def test_orders_with_no_quantities_can_be_neither_ranked_nor_fitted():
    trace = traced("Lot,Qty|A,5", "Order,Lot|S,A")
    with pytest.raises(InputError, match="needs shipments with their quantities"):
        rank_products(trace, 0.1)
    with pytest.raises(InputError, match="no quantities shipped"):
        fitted(trace, "")


def test_the_only_shipped_product_needs_no_name_and_none_is_an_error():
    assert shipped_product(traced(None, "Order,Product,Lot,Qty|S,Tea,A,1"), None) == "Tea"
    stock_only = traced("Lot,Qty|A,9", None)
    with pytest.raises(InputError, match="list no shipments"):
        shipped_product(stock_only, None)
    with pytest.raises(InputError, match="needs shipments with their quantities"):
        rank_products(stock_only, 0.1)


def test_a_product_that_got_nothing_or_has_lots_is_not_modelled():
    trace = traced("Product,Lot,Qty|Tea,A,9", "Order,Product,Qty|S,Tea,4|T,Jam,1")
    rows = {row.product: row for row in rank_products(trace, 0.1, Scenario(batch_size=1))}
    assert (rows["Tea"].fragments, rows["Tea"].exact_recall) == (1, approx(0.4))
    assert (rows["Jam"].shipped_units, rows["Jam"].exact_recall) == (0, None)


@pytest.mark.parametrize(("header", "unit"), [("Qty (kg)", ""), ("Qty", "kg")])
def test_a_size_for_products_without_lots_holds_where_one_side_has_no_unit(header, unit):
    trace = traced(None, f"Order,{header}|S,4|T,4")
    (row,) = rank_products(trace, 0.1, Scenario(batch_size=1000, unit=unit))
    assert row.fragments == approx(1, abs=0.01)


def test_an_ingredient_that_never_came_in_is_no_product_of_unknown_origin():
    rows = "Use,M,Oil,A,-1|Output,M,Pie,P,5|Sale,S,Pie,P,-1"
    assert of_unknown_origin(ledger(f"Type,Document,Product,Lot,Qty|{rows}")) == []


def test_a_fit_needs_something_shipped():
    trace = traced("Product,Lot,Qty|Tea,A,9", "Order,Product,Qty|S,Tea,4|T,Jam,1")
    with pytest.raises(InputError, match="no quantities shipped of 'Jam'"):
        fitted(trace, "Jam")


def test_a_fitted_part_is_called_by_its_description():
    text = "Type,Document,Item No,Description,Lot,Qty|Receipt,R,17,Oil,A,9|Sale,S,17,Oil,A,-4"
    assert fitted(ledger(text), "17").scenario.name == "Oil"


def test_a_product_has_no_recall_where_too_many_lots_lie_behind_it_to_count(monkeypatch):
    monkeypatch.setattr("core.trace.exposure.MAX_PAIRS", 1)
    rows = "Receipt,R,Oil,A,9|Use,M,Oil,A,-1|Output,M,Pie,P,5|Sale,S,Pie,P,-1"
    (row,) = rank_products(ledger(f"Type,Document,Product,Lot,Qty|{rows}"), 0.1)
    assert (row.fragments, row.exact_recall) == (1, None)
