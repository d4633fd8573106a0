"""Each further file has one job."""

import pytest

from core.records import trace_orders
from tests.core.tracing import (
    as_csv,
    doubts,
    failed_checks,
    in_stock,
    possible,
    recalled,
    source,
    traced,
)

HEADER = "Date,Type,Document,Product,Lot,Qty,Customer"
LEDGER = as_csv("""
    Date  Type     Document  Product  Lot  Qty  Customer
    1     Receipt  R1        Oil      A1    9
    1     Receipt  R2        Oil      A2    9
    1     Receipt  R3        Tea      T1    9
    2     Sale     D1        Oil      A1   -4
    2     Sale     D1        Tea      T1   -2""")


def beside(ledger=LEDGER, orders=None, batches=None, moves=None):
    further = [source("more.csv", moves)] if moves else []
    return trace_orders(
        orders and source("orders.csv", orders),
        batches and source("lots.csv", batches),
        moves=[source("ledger.csv", ledger), *further],
    )


@pytest.mark.parametrize(
    ("row", "left", "customers", "fails"),
    [
        ("2026-01-02,Sale,D1,Oil,A1,-4,", 5, [], []),
        ("2026-01-02,Sale,D1,OIL,A1,-4,Inn", 5, ["Inn"], []),
        ("2026-01-03,Sale,D2,Oil,A1,-4,Pub", 1, ["Pub"], []),
        ("2026-01-03,Sale,D1,Oil,A1,-4,", 1, [], ["once"]),
        ("2026-01-02,Sale,D1,Oil,A1,-3,", 2, [], ["once"]),
    ],
)
def test_a_further_ledger_is_appended_and_identical_rows_count_once(row, left, customers, fails):
    trace = beside(moves=f"{HEADER}|{row}")
    assert (in_stock(trace, "A1"), trace.recall(["A1"]).customers) == ({"A1": left}, customers)
    assert failed_checks(trace, "A1") == fails


def test_equal_sales_to_different_customers_are_two():
    trace = beside(
        f"{LEDGER}|2026-01-03,Sale,,Oil,A1,-1,Inn", moves=f"{HEADER}|2026-01-03,Sale,,Oil,A1,-1,Pub"
    )
    assert trace.recall(["A1"]).customers == ["Inn", "Pub"]


@pytest.mark.parametrize(
    ("deliveries", "customers", "fails"),
    [
        ("ID,Customer|D1,Inn", ["Inn"], []),
        ("Order,Delivery,Customer|SO7,D1,Inn", ["Inn"], []),
        ("ID,Customer,Item,Qty|D1,Inn,Oil,4|D1,Pub,Tea,2", ["Inn"], []),
        ("ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A1,3|D1,Inn,Oil,A1,1", ["Inn"], []),
        ("ID,Customer,Item,Qty|D1,Inn,Oil,5", ["Inn"], ["once"]),
        ("ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A1,4|D9,Pub,Oil,A1,1", ["Inn", "Pub"], ["once"]),
    ],
)
def test_a_list_of_deliveries_adds_names_by_document(deliveries, customers, fails):
    trace = beside(orders=deliveries)
    assert (trace.recall(["A1"]).customers, failed_checks(trace, "A1")) == (customers, fails)
    assert in_stock(trace, "A1") == {"A1": 5 - ("D9" in deliveries)}


def test_a_delivery_that_the_list_has_with_another_lot_is_possible():
    trace = beside(orders="ID,Date,Customer,Item,Lot,Qty|D1,2025-12-01,Inn,Oil,A2,4")
    assert (recalled(trace, "A2"), possible(trace, "A2")) == ([], ["D1"])
    assert "the ledger has none of that" in doubts(trace, "A2")


def test_two_names_for_one_delivery_are_both_called():
    trace = beside(LEDGER.replace("-4,", "-4,Pub"), "ID,Customer|D1,Inn")
    assert (trace.recall(["A1"]).customers, failed_checks(trace, "A1")) == (["Pub; Inn"], ["once"])


def test_a_list_may_name_the_lots_that_the_ledger_lacks():
    trace = beside(LEDGER.replace("A1,-4", ",-4"), "ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A2,4")
    assert (recalled(trace, "A2"), failed_checks(trace, "A2")) == (["D1"], [])


def test_a_list_of_lots_adds_names_and_receives_only_the_lots_that_the_ledger_lacks():
    trace = beside(batches="Lot,Product,Qty,Supplier,Supplier lot|A1,Oil,9,Press,ZX|A3,Oil,5,Farm,")
    assert in_stock(trace, "ZX", "A3") == {"A3": 5, "A1": 5}
    assert trace.supplier_of(trace.lots["Oil", "A1"]) == "Press"


ISSUED = f"{LEDGER}|2026-01-03,Use,I,Oil,A1,-3,|2026-01-03,Output,E,Pie,P1,5,"
ISSUED += "|2026-01-04,Sale,D2,Pie,P1,-1,Pub"


@pytest.mark.parametrize(("used", "fails"), [(3, []), (2, ["both_sides"])])
def test_a_link_table_says_where_a_stock_issue_went(used, fails):
    trace = beside(ISSUED, moves=f"Input Lot,Input Qty,Output Lot,Output Qty|A1,{used},P1,5")
    assert (recalled(trace, "A1"), failed_checks(trace, "A1")) == (["D1", "D2"], fails)
    assert in_stock(trace, "A1") == {"A1": 2, "P1": 4}


def test_a_link_that_the_ledger_has_no_rows_for_moves_the_stock_itself():
    links = "Input Lot,Input Qty,Output Product,Output Lot,Output Qty|A1,3,Pie,P1,5|T1,1,Pie,P1,5"
    assert in_stock(beside(moves=links), "A1") == {"A1": 2, "P1": 5}


def test_a_link_table_repeats_an_input_for_each_output_of_a_production():
    header = "Work order,Input Lot,Input Qty,Output Product,Output Lot,Output Qty"
    trace = beside(moves=f"{header}|W,A1,3,Pie,P1,5|W,A1,3,Pie,P2,6|W,A1,0,Pie,P1,2")
    assert in_stock(trace, "A1") == {"A1": 2, "P1": 7, "P2": 6}


def test_a_batch_record_beside_a_ledger_adds_only_its_links():
    trace = beside(ISSUED, batches="Product,Batch,Qty,Oil lot|Pie,P1,5,A1")
    assert in_stock(trace, "A1") == {"A1": 2, "P1": 4}


def test_an_ingredient_column_is_of_the_product_that_has_its_codes():
    lots = "Product,Batch,Qty,Paste lot|Tomato paste,T1,9,|Sauce,S1,5,T1|Sauce,S2,5,"
    trace = traced(lots, "Order,Lot,Qty|x,S1,1|y,S2,1")
    assert (recalled(trace, "T1"), possible(trace, "T1")) == (["x"], ["y"])


def test_a_file_with_no_product_column_is_of_the_only_product():
    assert recalled(traced("Product,Lot,Qty|Tea,T1,9", "Order,Qty|x,1"), "T1") == ["x"]


def test_a_listed_line_with_no_quantity_must_still_be_in_the_ledger():
    trace = beside(orders="ID,Customer,Item,Lot|D1,Inn,Oil,A2")
    assert (failed_checks(trace, "A2"), possible(trace, "A2")) == (["once"], ["D1"])


def test_an_output_whose_inputs_a_link_table_names_is_no_doubt_for_another_lot():
    links = "Input Lot,Input Qty,Output Lot|A1,3,P1"
    assert failed_checks(beside(ISSUED), "A2") == ["both_sides"]
    assert failed_checks(beside(ISSUED, moves=links), "A2") == []
