"""Which order a return comes off, where it has a number of its own."""

import pytest

from tests.core.recall.ledgers import rules
from tests.core.tracing import ledger, traced

LOTS = "Lot,Quantity|A1,50|A2,50"


def left_by_order(trace):
    return {order.id: order.still_out for order in trace.recall(["A1"]).orders()}


def returned(header, cell, customer="Inn", first="SO1"):
    sales = f"{first},Inn,A1,10,|SO2,Inn,A1,10,|SO3,Inn,A1,10,|SO4,Cafe,A1,10,"
    trace = traced(LOTS, f"Order,Customer,Lot,Qty,{header}|{sales}|R1,{customer},A1,-4,{cell}")
    return [order for order, left in left_by_order(trace).items() if left == 6]


@pytest.mark.parametrize(
    ("header", "cell", "order"),
    [
        ("Original Order", "SO1", "SO1"),
        ("Return Against", "SO2", "SO2"),
        ("Notes", "Return of SO1.", "SO1"),
        ("Notes", "from SO1 (replaced by SO2)", "SO1"),
        ("Notes", "SO2 replaces SO1", "SO1"),
        ("Notes", "see SO11", "SO3"),
        ("Original Order", "", "SO3"),
        ("Original Order", "SO4", "SO3"),
        ("Replacement Order", "SO1", "SO3"),
    ],
)
def test_it_is_that_customers_order_which_its_row_names_or_else_the_latest(header, cell, order):
    assert returned(header, cell) == [order]


@pytest.mark.parametrize(
    ("header", "order"), [("Original Order", "7"), ("Pallets", "SO3"), ("Order Line", "SO3")]
)
def test_a_mere_number_names_an_order_only_under_a_header_that_says_so(header, order):
    assert returned(header, "7", first="7") == [order]


def test_a_return_from_no_named_customer_finds_its_order_too():
    assert returned("Original Order", "SO1", customer="") == ["SO1"]


def test_its_own_order_column_comes_first():
    rows = "SO1,Inn,A1,10,|SO2,Inn,A1,10,|SO3,Inn,A1,10,|SO2,Inn,A1,-4,like SO1"
    trace = traced(LOTS, f"Order,Customer,Lot,Qty,Notes|{rows}")
    assert left_by_order(trace) == {"SO1": 10, "SO2": 6, "SO3": 10}


def test_it_may_name_the_delivery_in_place_of_the_order():
    sales = "Sale,SO1,WH/OUT/1,Inn,A1,-10,|Sale,SO2,WH/OUT/2,Inn,A1,-10,"
    rows = f"Receipt,,G,,A1,50,|{sales}|Return,,WH/IN/2,Inn,A1,4,Return of WH/OUT/1"
    trace = ledger(f"Type,Order,Document,Customer,Lot,Qty,Notes|{rows}")
    assert left_by_order(trace) == {"SO1": 6, "SO2": 10}


@pytest.mark.parametrize(
    ("header", "left", "expected"),
    [("Original Order", 6, []), ("Notes", 10, ["return_with_no_lot"])],
)
def test_only_a_column_for_it_decides_the_lot_of_a_return_that_names_none(header, left, expected):
    rows = "SO1,Inn,A1,10,|SO2,Inn,A2,10,|R1,Inn,,-4,SO1"
    trace = traced(LOTS, f"Order,Customer,Lot,Qty,{header}|{rows}")
    assert (left_by_order(trace), rules(trace, "A1")) == ({"SO1": left}, expected)
