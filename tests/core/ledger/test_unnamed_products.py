"""Files of several products, in which no header says which column names them."""

import pytest

from core import InputError
from tests.core.tracing import doubts, ledger, recalled, still_out, traced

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
