"""Each further file has one job."""

import pytest

from core.records import trace_orders
from tests.core.tracing import (
    as_csv,
    doubts,
    failed_checks,
    in_stock,
    ledger,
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


def test_a_row_that_two_ledgers_share_keeps_the_customer_that_either_names():
    trace = beside(LEDGER.replace("-4,", "-4,Pub"), moves=f"{HEADER}|2026-01-02,Sale,D1,Oil,A1,-4,")
    assert trace.recall(["A1"]).customers == ["Pub"]


@pytest.mark.parametrize(("row", "left"), [("Return,C,Oil,A3,1", 6), ("Opening,,Oil,A3,0", 5)])
def test_a_listed_lot_is_received_unless_the_ledger_brings_it_in(row, left):
    trace = beside(f"{LEDGER}|2026-01-03,{row},", batches="Lot,Product,Qty|A3,Oil,5")
    assert in_stock(trace, "A3") == {"A3": left}


def test_a_listed_lot_that_the_ledger_only_consumes_is_received():
    trace = beside(f"{LEDGER}|2026-01-03,Use,M,Oil,A3,-1,", batches="Lot,Product,Qty|A3,Oil,5")
    assert in_stock(trace, "A3") == {"A3": 4}


@pytest.mark.parametrize("deliveries", ["ID,Customer|D1,PUB", "ID,Customer,Item|D1,,Oil|D1,X,Tea"])
def test_the_same_name_or_none_in_the_list_is_no_dispute(deliveries):
    trace = beside(LEDGER.replace("-4,", "-4,Pub"), deliveries)
    assert (trace.recall(["A1"]).customers, failed_checks(trace, "A1")) == (["Pub"], [])


def test_a_listed_lot_is_held_against_the_ledger_where_no_file_names_products():
    stock = "Type,Document,Lot,Qty|Receipt,R,A1,9|Receipt,R,A2,9|Sale,D1,A1,-4"
    trace = beside(stock, "ID,Customer,Lot,Qty|D1,Inn,A2,4")
    assert (failed_checks(trace, "A2"), possible(trace, "A2")) == (["once"], ["D1"])


def test_a_return_under_a_deliverys_number_does_not_make_that_delivery_smaller():
    stock = f"{LEDGER}|2026-01-03,Return,D1,Oil,A1,1,"
    assert failed_checks(beside(stock, "ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A1,4"), "A1") == []


@pytest.mark.parametrize(
    "stock",
    [
        LEDGER.replace("A1,-4", ",-3"),
        f"{LEDGER.replace('A1,-4', ',-4')}|2026-01-02,Sale,D1,Oil,,-4,",
    ],
    ids=["another amount", "two lines"],
)
def test_a_list_names_no_lot_for_a_line_that_it_does_not_clearly_match(stock):
    trace = beside(stock, "ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A2,4")
    assert "the ledger has none of that" in doubts(trace, "A2")


def test_a_listed_delivery_that_is_too_large_is_told_with_the_ledgers_amount():
    assert "the ledger has only 4" in doubts(beside(orders="ID,Customer,Item,Qty|D1,I,Oil,5"), "A1")


def test_links_with_no_output_lot_are_productions_of_their_own():
    trace = traced(None, "Order,Lot|x,1|y,2", links="Input lot,Output lot|F1,|F2,|F3,P")
    assert len(trace.recall(["F1"]).affected) == 2


def test_an_output_with_a_blank_amount_on_its_further_rows_counts_once():
    links = "Input Lot,Input Qty,Output Product,Output Lot,Output Qty|A1,3,Pie,P1,5|T1,1,Pie,P1,"
    assert in_stock(beside(moves=links), "A1") == {"A1": 2, "P1": 5}


def test_a_batch_with_a_blank_under_a_plain_parent_column_was_bought():
    trace = traced("Lot,Qty,Parent Batch|F1,9,|F2,9,|B1,5,F1", "Order,Lot,Qty|x,B1,1|y,F2,1")
    assert (recalled(trace, "F1"), failed_checks(trace, "F1")) == (["x"], ["accounted"])
    assert trace.balance(trace.lots["", "F2"]).entries["received"] == 9


@pytest.mark.parametrize("row", ["Return,C,B1,1,F1", "Receipt,C,B1,-1,F1"])
def test_only_stock_that_is_received_or_made_has_parents(row):
    text = f"Type,Document,Lot,Qty,Made of|Receipt,R,F1,9,|Receipt,Q,B1,9,|Sale,S,B1,-2,|{row}"
    assert recalled(ledger(text, parents=("Made of",)), "F1") == []
