"""Files of several products, in which no header says which column names them."""

import pytest

from core import InputError
from core.records import read_history
from tests.core.tracing import doubts, ledger, recalled, source, still_out, traced

LOTS = "Lot,{},Qty|T1,Tea,5|J1,Jam,5"
ORDERS = "Order,Customer,{},Qty|x,Inn,Jam,3|y,Pub,Tea,3"


def with_header(header, **options):
    return traced(LOTS.format(header), ORDERS.format(header), **options)


@pytest.mark.parametrize("header", ["Description", "Product description", "Product ref."])
def test_descriptions_that_come_in_and_leave_are_the_products(header):
    trace = with_header(header)
    assert (recalled(trace, "T1"), doubts(trace, "T1")) == (["y"], "")


def test_an_unknown_column_that_may_be_the_product_is_a_doubt_until_it_is_answered():
    assert "one product, though 'Commodity' may name" in doubts(with_header("Commodity"), "T1")
    assert recalled(with_header("Commodity", columns={"product": "Commodity"}), "T1") == ["y"]
    assert not doubts(with_header("Commodity", columns={"product": ""}), "T1")


@pytest.mark.parametrize("header", ["Description", "Clerk"])
@pytest.mark.parametrize(
    "texts",
    [
        ("Ann", "Bo", "Bo", "Ann"),
        ("Ann", "Ann", "Ann", "Ann"),
        ("in", "in too", "out", "out too"),
    ],
)
def test_words_that_do_not_stay_with_a_lot_name_no_product(header, texts):
    rows = "Receipt,R,A,9,,{}|Receipt,R,B,9,,{}|Sale,S,A,-1,Inn,{}|Sale,S,B,-2,Inn,{}"
    trace = ledger(f"Type,Document,Lot,Qty,Customer,{header}|{rows.format(*texts)}")
    assert (still_out(trace, "A"), trace.recall(["A"]).complete) == ([("Inn", 3)], True)


@pytest.mark.parametrize("prices", [("1.5", "2", "1.5", "2"), ("a", "b", "a", "")])
def test_figures_and_columns_with_gaps_name_no_product(prices):
    rows = "Receipt,R,A,9,,{}|Receipt,R,B,9,,{}|Sale,S,A,-1,Inn,{}|Sale,S,B,-2,Inn,{}"
    assert not doubts(ledger(f"Type,Document,Lot,Qty,Customer,Xyz|{rows.format(*prices)}"), "A")


def test_one_code_under_two_descriptions_is_two_lots():
    rows = "Receipt,R,A,9,,Tea|Receipt,R,A,9,,Jam|Sale,x,A,-1,Inn,Tea|Sale,y,A,-2,Pub,Jam"
    assert recalled(ledger(f"Type,Document,Lot,Qty,Customer,Description|{rows}"), "Jam:A") == ["y"]


@pytest.mark.parametrize("total", ["", "|Total for Jam,,,,,3"])
def test_products_that_stand_only_in_headings_are_refused(total):
    rows = f"Jam,,,,,|,Sale,x,Inn,J1,-3{total}|Tea,,,,,|,Sale,y,Pub,T1,-3"
    with pytest.raises(InputError, match=r"'Jam', 'Tea' \(first in row 2\) head groups"):
        ledger(f",Type,Document,Customer,Lot,Qty|{rows}")


@pytest.mark.parametrize(
    ("number", "day", "customer"), [("#1", 2, "Inn"), ("#9", 2, ""), ("#1", 3, "")]
)
def test_a_second_number_ties_a_line_with_no_order_to_the_order_above(number, day, customer):
    orders = (
        "Name,Created at,SKU,Qty,Customer,Id|#1,2026-03-02,Tea,1,Inn,51|"
        f"{number},2026-03-0{day},Jam,3,,|#2,2026-03-04,Tea,1,Pub,52"
    )
    trace = traced("Lot,SKU,Qty|T1,Tea,5|J1,Jam,5", orders)
    assert still_out(trace, "J1") == [(customer, 3)]


@pytest.mark.parametrize("lots", ["Lot,Qty|T1,5", "Lot,SKU,Qty|T1,Tea,5"])
@pytest.mark.parametrize("header", ["Description", "Asortyment"])
def test_words_that_vary_on_orders_with_neither_product_nor_lot_are_a_doubt(lots, header):
    orders = ORDERS.format(header)
    assert f"'{header}' may name several" in doubts(traced(lots, orders), "T1")
    assert "may name" not in doubts(traced(lots, orders.replace("Jam", "Tea")), "T1")


@pytest.mark.parametrize(
    ("sizes", "lot", "is_doubt"),
    [("SLLS", "", True), ("SLSL", "A", False), ("SSSS", "", False), ("SLXY", "", False)],
)
def test_kinds_of_one_product_are_a_doubt_where_lots_are_inferred(sizes, lot, is_doubt):
    rows = "Receipt,Tea,A,9,{}|Receipt,Tea,B,9,{}|Sale,Tea,{a},-1,{}|Sale,Tea,{b},-1,{}"
    trace = ledger(f"Type,Item,Lot,Qty,Size|{rows.format(*sizes, a=lot, b=lot and 'B')}")
    assert ("'Size' may tell its kinds apart" in doubts(trace)) == is_doubt


def test_a_list_that_is_grouped_by_customer_is_refused_for_that():
    rows = "Inn,,,|2026-04-02,Tea,T1,4|Pub,,,|2026-04-03,Tea,T1,3"
    with pytest.raises(InputError, match=r"'Inn', 'Pub' .* head groups"):
        traced(None, f"Date,Item,Lot,Qty|{rows}")


def test_the_header_of_a_column_that_was_not_read_is_no_title():
    orders = source("orders.csv", "Order,Tea,Jam,Total Qty|x,1,2,3|y,0,4,4", product="Tea")
    with pytest.raises(InputError, match="no column has the product 'Tea'"):
        read_history(orders)


@pytest.mark.parametrize(
    ("words", "told"),
    [(["Boa", "Meia"], "'Boa', 'Meia'"), (["Boa", "Boa"], ""), (["Done", "Sent"], "")],
)
def test_other_words_in_a_column_that_calls_rows_off_are_a_doubt(words, told):
    rows = "Receipt,R,A,9,{0}|Sale,x,A,-1,{1}|Sale,y,A,-1,Cancelada|Sale,z,A,-1,{0}"
    found = doubts(ledger(f"Type,Document,Lot,Qty,Xyz|{rows.format(*words)}"))
    assert f"with {told} are counted as moved" in found if told else not found


@pytest.mark.parametrize(("jam", "is_doubt"), [("2", True), ("1", False)])
def test_columns_that_add_up_to_the_quantity_may_be_products(jam, is_doubt):
    orders = f"Order,Tea,Jam,Total Qty,Paid|x,1,{jam},3,40|y,,4,4,50"
    assert ("'Tea', 'Jam' may name" in doubts(traced("Lot,Qty|T1,5", orders))) == is_doubt
