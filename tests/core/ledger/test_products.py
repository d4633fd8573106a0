"""Which rows are of one product, and which product a user means."""

import pytest

from core import InputError
from core.records import read_history
from tests.core.tracing import failed_checks, ledger, recalled, source, traced

ORDERS = "SKU,Description,Qty|A1,Red mug,4|A1,damaged,1|A1,Red mug,2|B2,Red lantern,9|C3,Mug,5"


def history(product):
    return read_history(source("orders.csv", ORDERS, product=product))


@pytest.mark.parametrize(
    ("wanted", "found"), [("a1", "A1 Red mug"), ("MUG", "C3 Mug"), ("lantern", "B2 Red lantern")]
)
def test_a_product_by_its_code_its_description_or_words_of_it(wanted, found):
    assert history(wanted).product == found


@pytest.mark.parametrize(
    ("wanted", "words"),
    [
        ("red", r"2 products are like 'red': did you mean 'A1' \(Red mug\), 'B2'"),
        ("B22", r"no product 'B22': did you mean 'B2' \(Red lantern\)\?"),
        ("teapot", "no product 'teapot': did you mean 'A1'.*'C3'"),
    ],
)
def test_a_product_that_is_not_found_comes_with_likely_ones(wanted, words):
    with pytest.raises(InputError, match=words):
        history(wanted)


def test_letter_case_and_spacing_make_no_other_product():
    trace = traced("Product,Lot,Qty|Olive oil,A,9", "Order,Product,Lot,Qty|S,OLIVE  OIL,A,1")
    assert (list(trace.lots), failed_checks(trace, "A")) == ([("Olive oil", "A")], [])


def test_a_row_with_no_product_has_that_of_its_code_unless_two_share_it():
    lots = "Product,Lot,Qty|Oil,A,9|Oil,B,9|Tea,B,9"
    trace = traced(lots, "Order,Product,Lot,Qty|S,,A,1|T,,B,1|U,Oil,A,1")
    assert [order.product for order in trace.orders] == ["Oil", "", "Oil"]


def test_choosing_a_product_keeps_the_unread_rows_that_may_be_of_it():
    rows = "Receipt,R,Oil,A,9|Sale,S,Oil,A,-1|Sale,T,Tea,B,some|Sale,U,,,some|Sale,V,Tea,B,-1"
    trace = ledger(f"Type,Document,Product,Lot,Qty|{rows}", product="oil")
    assert "2 read, 2 left out as of other products, 1 unread" in trace.notes[1]
    assert (recalled(trace, "A"), list(trace.lots)) == (["S"], [("Oil", "A")])


def test_a_product_that_is_a_number_is_called_by_its_description():
    trace = traced(None, "Order,Item No,Description,Lot|S,17,Oil,A|T,T1,Tea,B")
    assert list(map(trace.ledger.product_name, ["17", "T1", "18"])) == ["Oil", "T1", "18"]


def test_a_products_own_name_comes_before_anothers_description():
    orders = source("orders.csv", "SKU,Description,Qty|Mug,Large,1|C3,Mug,5", product="mug")
    assert read_history(orders).quantity == 1


def test_all_the_words_of_a_product_find_it():
    assert history("lantern red b2").product == "B2 Red lantern"


TWO_PRODUCTS = "Product,Lot,Qty|Oil,A,9|Tea,B,9"


@pytest.mark.parametrize(
    ("batches", "orders", "named"),
    [
        (TWO_PRODUCTS, "Order,Qty|S,1", "orders.csv"),
        ("Lot,Qty|A,9", "Order,Product,Qty|S,Oil,1|T,Tea,1", "lots.csv"),
    ],
)
def test_lots_are_not_inferred_across_products(batches, orders, named):
    with pytest.raises(InputError, match=f"{named} has no product column, but .* have 2 products"):
        traced(batches, orders)


def test_orders_with_lots_and_links_need_no_product_column():
    links = "Input lot,Output lot|A,P"
    assert recalled(traced(TWO_PRODUCTS, "Order,Lot,Qty|S,P,1", links=links), "A") == ["S"]


def test_a_made_lot_is_not_taken_for_the_only_product_that_is_named():
    trace = traced("Product,Lot,Qty|Oil,A,9", "Order,Lot|S,A", links="Input lot,Output lot|A,P")
    assert set(trace.lots) == {("Oil", "A"), ("", "P")}


def test_a_parent_is_not_taken_for_the_only_product_that_is_named():
    trace = traced("Lot,Qty,Parent Batch|B1,5,F1", "Order,Product,Lot,Qty|S,Bread,B1,1")
    assert list(trace.lots) == [("", "F1"), ("Bread", "B1")]


def test_a_parent_keeps_its_columns_product_where_that_has_its_code():
    lots = "Product,Batch,Qty,Oil lot|Oil,A,9,|Ghee,G,9,|Pie,P1,5,A|Pie,P2,5,G"
    trace = traced(lots, "Order,Lot,Qty|x,P1,1|y,P2,1")
    assert (recalled(trace, "A"), recalled(trace, "G")) == (["x"], ["y"])


def test_the_parents_of_a_chosen_product_keep_their_own():
    trace = traced("Lot,Qty,Flour lot|B1,5,F1", "Order,Product,Lot|S,Bun,B1", product="Bun")
    assert ("Bun", "F1") not in trace.lots
