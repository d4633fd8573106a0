"""Which rows are of the same product."""

import pytest

from core.errors import InputError
from core.records import trace_orders
from core.records.history import read_history
from tests.core.tracing import holdings, recalled, source, traced

CATALOGUE = (
    "SKU,Description,Qty|T1,damp,1|T1,Green tea,1|T1,Green tea,1|T1,,1|T1,,1|T1,,1"
    "|T2,Green tea bags,2|J1,Plum jam,3|jam,Jar,4"
)


@pytest.mark.parametrize(
    ("wanted", "product"),
    [
        ("t1", "T1 Green tea"),
        ("GREEN TEA", "T1 Green tea"),
        ("bags green", "T2 Green tea bags"),
        ("Jam", "jam Jar"),
    ],
)
def test_a_product_is_found_by_its_code_then_its_description_then_its_words(wanted, product):
    assert read_history(source("orders.csv", CATALOGUE, product=wanted)).product == product


@pytest.mark.parametrize(
    ("wanted", "words"),
    [
        ("green", r"2 products are like 'green': did you mean .*'T1' \(Green tea\)"),
        ("jamm", r"there is no product 'jamm': did you mean 'jam' \(Jar\)\?"),
        ("zzz", "there is no product 'zzz': did you mean 'T1'.*'T2'"),
    ],
)
def test_an_unclear_product_is_refused_with_likely_ones(wanted, words):
    with pytest.raises(InputError, match=words):
        read_history(source("orders.csv", CATALOGUE, product=wanted))


def lots(trace):
    return sorted(f"{trace.lots.products[n]}:{trace.lots.codes[n]}" for n in range(len(trace.lots)))


def joined(trace):
    return [str(each) for each in trace.findings if "as one product" in str(each)]


def test_spellings_are_joined_under_the_first_with_a_note():
    trace = traced("Product,Lot,Qty|Green Tea,A,5", "Product,Lot,Qty|GREEN  tea,A,1")
    assert lots(trace) == ["Green Tea:A"]
    assert joined(trace) == ["took as one product 'GREEN  tea' as 'Green Tea'."]
    assert not joined(traced("Product,Lot,Qty|Tea,A,5", "Product,Lot,Qty|Tea,A,1"))


def test_only_a_header_loses_its_word_for_lot():
    received = "Product,Lot,Qty|Rye Flour,F,5|Rye Flour Lot,G,5"
    trace = traced(received, None, links="Product,Lot,rye_flour_lot|Bread,B,F")
    assert lots(trace) == ["Bread:B", "Rye Flour Lot:G", "Rye Flour:F"]


TWO_PRODUCTS = "Product,Lot,Qty|Tea,A,5|Jam,B,5|Tea,C,5|Jam,C,5"


def test_a_row_with_no_product_takes_that_of_its_lot_if_only_one_has_it():
    trace = traced(TWO_PRODUCTS, "Order,Lot,Qty|1,B,1|2,A,1|3,C,1|4,X,1")
    assert [trace.order(index).product for index in range(4)] == ["Jam", "Tea", "", ""]


def test_a_link_from_a_code_that_two_products_have_counts_for_each():
    trace = traced(TWO_PRODUCTS, "Order,Lot,Qty|S,M,1", links="Input Lot,Output Lot|C,M")
    assert recalled(trace, "Tea:C") == recalled(trace, "Jam:C") == ["S"]
    assert any("several products have" in str(each) for each in trace.findings)


def test_a_batch_record_keeps_its_lots_apart_from_ingredients_with_the_same_code():
    trace = traced(None, "Order,Lot|S,1", links="Lot,flour_lot,salt_lot|1,7,8|2,1,8")
    assert recalled(trace, "7") == ["S"]
    assert ":1" in lots(trace)


def test_a_file_with_no_product_column_takes_the_only_product():
    trace = traced("Product,Lot,Qty|Tea,A,5", "Order,Qty|S,1")
    assert (trace.order(0).product, holdings(trace)) == ("Tea", {"S": [("A", 1)]})


def test_a_blank_in_a_product_column_is_not_the_only_product():
    assert lots(traced("Product,Lot,Qty|Tea,A,5|,B,5", None)) == [":B", "Tea:A"]


def test_the_lots_of_a_link_do_not_take_the_only_product():
    trace = traced("Product,Lot,Qty|Flour,F,5", None, links="Input Lot,Output Lot|F,B|G,B")
    assert lots(trace) == [":B", ":G", "Flour:F"]


def test_ingredients_do_not_count_as_further_products():
    record = source("record.csv", "Product,Lot,Qty,flour_lot|Bread,B,5,F")
    trace = trace_orders(source("orders.csv", "Order,Qty|S,1"), record)
    assert recalled(trace, "F") == ["S"]


@pytest.mark.parametrize(
    ("batches", "orders", "lacking"),
    [
        (TWO_PRODUCTS, "Order,Qty|S,1", "orders.csv"),
        ("Lot,Qty|A,5", "Order,Product,Qty|S,Tea,1|T,Jam,1", "lots.csv"),
    ],
)
def test_lots_are_inferred_only_if_both_sides_name_their_products(batches, orders, lacking):
    with pytest.raises(InputError, match=f"{lacking} has no product column, but .* 2 products"):
        traced(batches, orders)


def test_a_blank_product_among_named_ones_is_no_missing_column():
    assert holdings(traced(f"{TWO_PRODUCTS}|,D,5", "Order,Qty|S,1")) == {"S": [("D", 1)]}


def test_products_that_fit_the_words_are_offered_and_no_others():
    text = "SKU,Description,Qty|X,Green tea,1|Y,Green jam,1|greens,Kale,1"
    with pytest.raises(InputError, match="2 products are like") as refusal:
        read_history(source("orders.csv", text, product="green"))
    assert "Kale" not in str(refusal.value)


def test_recorded_orders_with_no_quantity_take_the_only_product():
    assert lots(traced("Product,Lot,Qty|Tea,A,5", "Order,Lot|S,B")) == ["Tea:A", "Tea:B"]


def test_the_output_of_a_counted_link_takes_the_only_product_and_its_input_does_not():
    links = "Input Lot,Input Qty,Output Lot,Output Qty|F,2,B,5"
    trace = traced(None, "Order,Product,Lot,Qty|S,Bread,C,1", links=links)
    assert lots(trace) == [":F", "Bread:B", "Bread:C"]


def test_the_output_of_a_link_takes_the_product_that_ships_its_code():
    orders = "Order,Product,Lot|S,Bread,B|T,Buns,C"
    assert recalled(traced(None, orders, links="Input Lot,Output Lot|F,B"), "F") == ["S"]


def test_an_order_takes_the_product_of_an_ingredient_that_it_ships():
    trace = traced(None, "Order,Lot|S,F", links="Product,Lot,flour_lot|Bread,B,F")
    assert trace.order(0).product == "flour_lot"


@pytest.mark.parametrize(
    ("batches", "orders", "products"),
    [
        (TWO_PRODUCTS, "Order,Lot,Qty|S,X,1", [""]),
        ("Lot,Qty|A,5", "Order,Product,Qty|S,Tea,1|T,Jam,1|U,,1", ["Tea", "Jam", ""]),
        (TWO_PRODUCTS, "Order,Product,Qty|S,Tea,1|T,,1", ["Tea", ""]),
        (f"{TWO_PRODUCTS}|,D,5", None, []),
    ],
)
def test_no_product_is_asked_for_where_that_would_settle_nothing(batches, orders, products):
    trace = traced(batches, orders)
    assert [trace.order(index).product for index in range(len(trace.orders))] == products


def test_orders_with_no_product_need_none_if_nothing_arrives():
    moves = source("moves.csv", "Type,Product,Lot,Qty|Scrap,Tea,A,-1|Scrap,Jam,B,-1")
    assert trace_orders(source("orders.csv", "Order,Qty|S,1"), moves=[moves]).summary.orders == 1


def test_the_note_on_spellings_says_when_there_are_more():
    def note(count):
        rows = "|".join(f"p{n},A,1|P{n},A,1" for n in range(count))
        return joined(traced(f"Product,Lot,Qty|{rows}", None))[0]

    assert "..." not in note(5)
    assert "..." in note(6)
