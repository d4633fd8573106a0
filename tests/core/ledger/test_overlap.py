"""Two ledgers that tell of the same events, alike or not."""

import pytest

from tests.core.ledger.test_files_side_by_side import HEADER, SOLD, STOCK, beside, disputed_rows
from tests.core.recall.ledgers import rules
from tests.core.tracing import in_stock, possible, recalled


@pytest.mark.parametrize(
    ("first", "second", "customers"),
    [
        ("", "Inn", ["Inn"]),
        ("Inn", "", ["Inn"]),
        ("Inn", "Inn", ["Inn"]),
        ("Inn", "C1", ["Inn (C1)"]),
        ("Inn", "Pub", ["Inn", "Pub"]),
    ],
)
def test_a_repeated_shipment_counts_once_and_keeps_its_customers(first, second, customers):
    trace = beside(SOLD + first, f"{HEADER}|2026-01-05,Sale,D1,Oil,A1,-4,{second}")
    assert (in_stock(trace, "A1"), trace.recall(["A1"]).customers) == ({"A1": 5}, customers)
    assert disputed_rows(trace) == ({"1.csv": [4]} if len(customers) > 1 else {})


def test_a_repeated_receipt_gives_its_supplier():
    trace = beside(SOLD, f"{HEADER}|2026-01-02,Receipt,R1,Oil,A1,9,Press")
    assert trace.recall(["A1"]).lot(0).supplier == "Press"


def test_rows_with_no_document_and_different_customers_are_in_no_dispute():
    trace = beside(SOLD.replace("D1", "") + "Inn", f"{HEADER}|2026-01-05,Sale,,Oil,A1,-4,Pub")
    assert (in_stock(trace, "A1"), disputed_rows(trace)) == ({"A1": 1}, {})


@pytest.mark.parametrize(("header", "kind"), [("Order", "Sale"), ("Work Order", "Use")])
def test_a_repeated_row_is_another_if_both_name_different_orders(header, kind):
    plain = "Type,Document,Lot,Qty"
    first = f"{plain},{header}|Receipt,R1,A1,9,|{kind},D1,A1,-4,X1"
    again = f"{kind},D1,A1,-4"
    others = [f"{plain}|{again}", f"{plain},{header}|{again},X1", f"{plain},{header}|{again},X2"]
    assert [in_stock(beside(first, each), "A1")["A1"] for each in others] == [5, 5, 1]


def test_a_second_ledger_may_have_its_types_in_the_plural():
    trace = beside(SOLD, f"{HEADER}|2026-01-05,Shipments,D1,Oil,A1,-4,")
    assert in_stock(trace, "A1") == {"A1": 5}


def test_a_shipment_with_another_lot_counts_as_the_first_ledger_has_it():
    trace = beside(SOLD, f"{HEADER}|2026-01-05,Sale,D1,Oil,A2,-3,")
    assert in_stock(trace, "A1", "A2") == {"A1": 5, "A2": 9}
    assert (recalled(trace, "A1"), rules(trace, "A1")) == (["D1"], ["disputed"])
    assert (recalled(trace, "A2"), possible(trace, "A2")) == ([], ["D1"])


def test_a_receipt_with_another_lot_makes_the_booked_one_possible():
    trace = beside(SOLD, f"{HEADER}|2026-01-02,Receipt,R1,Oil,A2,9,")
    assert (in_stock(trace, "A2"), possible(trace, "A2")) == ({"A2": 9}, ["D1"])


@pytest.mark.parametrize(("amount", "expected"), [(3, []), (4, ["disputed"])])
def test_exports_of_one_lot_each_share_a_shipment_without_dispute(amount, expected):
    rows = f"2026-01-02,Receipt,R7,Oil,B1,8,|2026-01-05,Sale,D1,Oil,B1,-{amount},"
    assert rules(beside(SOLD, f"{HEADER}|{rows}"), "A1") == expected


def test_a_further_lot_of_a_shipment_that_both_have_is_no_swap():
    rows = "2026-01-05,Sale,D1,Oil,A1,-4,|2026-01-05,Sale,D1,Oil,A2,-4,"
    trace = beside(SOLD, f"{HEADER}|{rows}")
    assert (in_stock(trace, "A2"), disputed_rows(trace)) == ({"A2": 5}, {})


@pytest.mark.parametrize(
    "second",
    [
        "Type,Document,Product,Lot,Qty|Sale,D1,Oil,A1,-4",
        f"{HEADER},Warehouse|2026-01-05,Sale,D1,Oil,A1,-4,,Cold",
    ],
)
def test_what_only_one_ledger_gives_does_not_tell_rows_apart(second):
    trace = beside(SOLD, second)
    assert (in_stock(trace, "A1"), rules(trace, "A1")) == ({"A1": 5}, [])


@pytest.mark.parametrize(
    ("row", "is_disputed"),
    [
        ("2026-01-05,Sale,W1,Oil,A1,-4,Inn,Cold", True),
        ("2026-01-05,Sale,,Oil,A1,-4,,Cold", True),
        ("2026-01-05,Sale,D1,Oil,A1,-4,Inn,Shed", True),
        ("2026-01-04,Sale,D1,Oil,A1,-4,Inn,Cold", True),
        ("2026-01-06,Sale,D1,Oil,A1,-4,Inn,Cold", False),  # it follows the first ledger
        ("2026-01-05,Sale,W1,Oil,A1,-4,Pub,Cold", False),
        ("2026-01-05,Sale,W1,Oil,A1,-3,Inn,Cold", False),
        ("2026-01-05,Sale,W1,Oil,A1,-4,Inn,Shed", False),
        ("2026-01-04,Sale,W1,Oil,A1,-4,Inn,Cold", False),
    ],
)
def test_rows_that_differ_only_in_document_place_or_day_both_count_with_a_doubt(row, is_disputed):
    header = f"{HEADER},Warehouse"
    first = f"{header}|2026-01-02,Receipt,R1,Oil,A1,9,,Cold|2026-01-05,Sale,D1,Oil,A1,-4,Inn,Cold"
    trace = beside(first, f"{header}|{row}")
    assert disputed_rows(trace) == ({"1.csv": [3], "2.csv": [2]} if is_disputed else {})
    assert len(trace.journal.moves) == 3


def test_sales_with_no_document_at_different_times_are_no_twins():
    first = f"{STOCK}|2026-01-05,Sale,,Oil,A1,-4,Inn".replace(",Sale", " 09:00,Sale")
    trace = beside(first, f"{HEADER}|2026-01-05 15:00,Sale,,Oil,A1,-4,Inn")
    assert (in_stock(trace, "A1"), disputed_rows(trace)) == ({"A1": 1}, {})


@pytest.mark.parametrize(("amount", "words"), [(4, "has too"), (3, "tells it otherwise")])
def test_a_note_says_whether_the_row_that_is_left_out_agrees(amount, words):
    again = beside(SOLD, f"{HEADER}|2026-01-05,Sale,D1,Oil,A1,-{amount},")
    listed = beside(SOLD, orders=f"ID,Item,Qty|D1,Oil,{amount}")
    for trace in (again, listed):
        (note,) = (each for each in trace.notes if "another file" in each)
        assert words in note


def test_a_ledger_with_nothing_done_adds_nothing():
    cancelled = f"{HEADER},Status|2026-01-05,Sale,D7,Oil,A1,-4,,Cancelled"
    for files in ((SOLD, cancelled), (cancelled, SOLD)):
        assert in_stock(beside(*files), "A1") == {"A1": 5}
