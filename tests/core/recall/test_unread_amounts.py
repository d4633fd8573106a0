"""A second column of amounts may tell that more or less moved, or is left."""

import pytest

from core.records import trace_orders
from tests.core.recall.ledgers import books, rules
from tests.core.tracing import doubts, source, traced

LOTS = "Lot,Quantity|A1,20|A2,20"
ORDERS = "Order,Customer,Lot,Qty|S1,Inn,A1,10|S2,Cafe,A2,5"


def orders_with(header, cell, other=""):
    return f"Order,Customer,Lot,Qty,{header}|S1,Inn,A1,10,{cell}|S2,Cafe,A2,5,{other}"


@pytest.mark.parametrize(
    ("header", "cell", "is_doubt"),
    [
        ("Free Qty", "2", True),
        ("Free Qty", "0", False),
        ("Qty Returned", "10", True),
        ("Lot Qty", "6", True),
        ("Lot Qty", "9.5", True),
        ("Lot Qty", '"1,250"', True),
        ("Lot Qty", "10.0", False),
        ("Lot Qty", "-10", False),
        ("Lot Qty", "", False),
        ("Lot Qty", "2 x 3", False),
        ("Pack Size", "10", True),
        ("Pack Size", "1", False),
        ("Pack Size", "750 ml", False),
        ("Backorder Qty", "6", False),
        ("Qty Available", "6", False),
        ("Weight", "6", False),
        ("Refused at Door", "6", True),
        ("Return No", "6", False),
        ("Loss %", "6", False),
        ("Opening", "6", False),
    ],
)
def test_an_unread_amount_is_a_doubt_if_it_would_change_what_moved(header, cell, is_doubt):
    trace = traced(LOTS, orders_with(header, cell))
    assert rules(trace, "A1") == (["other_amount"] if is_doubt else [])
    assert rules(trace, "A2") == []


def test_the_doubt_names_both_columns_and_naming_the_quantity_settles_it():
    lots, orders = source("lots.csv", LOTS), orders_with("Free Qty", "2")
    said = doubts(trace_orders(source("orders.csv", orders), lots), "A1")
    assert "under 'Free Qty' (row 2), where only 'Qty' was counted" in said
    named = source("orders.csv", orders, columns={"quantity": "Qty"})
    assert rules(trace_orders(named, lots), "A1") == []


@pytest.mark.parametrize("header", ["Written Off", "Opening Stock"])
def test_a_list_of_lots_may_have_such_a_column_too(header):
    trace = traced(f"Lot,Quantity,{header}|A1,20,5|A2,20,0", ORDERS)
    assert (rules(trace, "A1"), rules(trace, "A2")) == (["other_amount"], [])


def test_a_table_of_links_may_have_such_a_column_too():
    links = "Input Lot,Input Qty,Output Lot,Output Qty,Rejects|A1,3,P1,9,2"
    assert rules(traced(LOTS, ORDERS, links=links), "A1") == ["other_amount"]


@pytest.mark.parametrize(("header", "expected"), [("Free Qty", ["other_amount"]), ("Lot Qty", [])])
@pytest.mark.parametrize("is_order", [True, False])
def test_a_list_that_repeats_a_ledger_is_doubted_only_for_what_it_adds(header, expected, is_order):
    ledger = source("ledger.csv", "Type,Document,Lot,Qty|Receipt,G,A1,20|Sale,S1,A1,-10")
    orders = source("orders.csv", f"Order,Customer,Lot,Qty,{header}|S1,Inn,A1,10,2")
    lots = source("lots.csv", f"Lot,Qty,{header}|A1,20,2")
    files = (orders, None) if is_order else (None, lots)
    assert rules(trace_orders(*files, moves=[ledger]), "A1") == expected


def test_a_dash_in_one_row_does_not_hide_the_amount_in_another():
    assert rules(traced(LOTS, orders_with("Free Qty", "2", "-")), "A1", "A2") == ["other_amount"]


def test_a_weight_is_a_doubt_where_another_file_counts_by_it():
    lots = source("lots.csv", "Lot,Weight (kg)|A1,99|A2,99", columns={"quantity": "Weight (kg)"})
    orders = source("orders.csv", orders_with("Weight (kg)", "31.2", "9"))
    assert rules(trace_orders(orders, lots), "A1") == ["other_amount"]


def test_a_ledger_of_outgoing_amounts_agrees_with_a_column_that_has_no_signs():
    rows = "1 Receipt G Oil A1 9,9", "2 Sale S Oil A1 -4 Inn,4"
    assert rules(books(*rows, more="Base Qty"), "A1") == []


def test_the_further_amounts_of_a_known_system_are_no_doubt():
    header = "Material,Batch,Movement Type,Material Document,Quantity,BUn,Qty in Un. of Entry"
    ledger = source("mb51.csv", f"{header}|Oil,A1,101,G,24,EA,2|Oil,A1,601,S,-12,EA,-1")
    assert rules(trace_orders(moves=[ledger]), "A1") == []


@pytest.mark.parametrize(
    ("header", "rows", "is_doubt"),
    [
        ("Qty On Hand", "A1,20,10", False),
        ("Qty On Hand", "A1,20,7", True),
        ("Remaining", "A1,20,20", True),
        ("Physical Count", "A1,20,0", True),
        ("Counted", "A1,20,", False),
        ("Counted", "A1,20,yes", False),
        ("Counted", "A1,12,4.5|A1,8,5.5", False),
        ("Counted", "A1,12,10|A1,8,1", True),
        ("Available", "A1,20,7", False),
    ],
)
def test_the_stock_that_a_list_of_lots_states_is_held_against_the_orders(header, rows, is_doubt):
    trace = traced(f"Lot,Quantity,{header}|{rows}|A2,20,15", ORDERS)
    assert rules(trace, "A1") == (["other_stock"] if is_doubt else [])
    assert rules(trace, "A2") == []


def test_the_doubt_names_only_the_lots_whose_stock_differs():
    trace = traced("Lot,Quantity,Counted|A1,20,10|A2,20,1", ORDERS)
    assert "'Counted' has another stock of 'A2' than the movements leave (row 3)" in doubts(
        trace, "A1", "A2"
    )


@pytest.mark.parametrize(
    ("counted", "columns", "expected"),
    [(6, {}, []), (2, {}, ["other_stock"]), (2, {"quantity": ""}, [])],
)
def test_a_count_beside_the_stock_on_hand_is_held_against_the_ledger(counted, columns, expected):
    ledger = source("ledger.csv", "Type,Document,Lot,Qty|Receipt,G,A1,10|Sale,S,A1,-4")
    count = source("count.csv", f"Lot,On Hand,Counted|A1,6,{counted}", columns=columns)
    assert rules(trace_orders(None, count, moves=[ledger]), "A1") == expected


def test_stock_on_hand_that_is_named_as_the_quantity_is_a_doubt_once_some_has_left():
    lots = source("lots.csv", "Lot,On Hand|A1,50|A2,50|A3,9", columns={"quantity": "On Hand"})
    trace = trace_orders(source("orders.csv", ORDERS), lots)
    assert (rules(trace, "A1"), rules(trace, "A3")) == (["stock_as_received"], [])


def test_a_pick_list_starts_from_the_stock_on_hand_without_a_doubt():
    trace = traced("Lot,On Hand|A1,50", "Order,Customer,Qty|S1,Inn,10", policy="fewest")
    assert not trace.recall(["A1"]).doubts


def test_a_lot_that_a_file_does_not_name_has_no_doubt_there():
    assert rules(traced(f"{LOTS}|A3,5", orders_with("Free Qty", "2")), "A3") == []
    rows = "Receipt,G,Oil,A1,9|Sale,S,Oil,A1,-4"
    ledger = source("ledger.csv", f"Type,Document,Product,Lot,Qty|{rows}")
    count = source("count.csv", "Product,Lot,On Hand,Counted|Salt,T1,6,2")
    assert rules(trace_orders(None, count, moves=[ledger]), "A1") == []
