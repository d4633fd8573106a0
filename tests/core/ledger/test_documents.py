"""Reversals, documents that turn goods into others, and stated balances."""

import pytest

from tests.core.tracing import (
    booked,
    doubts,
    failed_checks,
    in_stock,
    movements_of,
    possible,
    recalled,
)

LEDGER = """
    Date  Type     Document  Product  Lot  Qty  Customer  Place
    1     Receipt  R1        Oil      A1   10   .         Store
    1     Receipt  R2        Oil      A2   10   .         Store
    2     Sale     S1        Oil      A1   -1   Inn       Store
"""
PIE = "3 Output M Pie P1 5 . Store\n4 Sale S3 Pie P1 -1 Spa Store\n"


def test_a_reversal_cancels_its_posting_and_neither_is_a_mention():
    trace = booked(f"{LEDGER}3 Sale S2 Oil A1 -4 Pub Store\n4 Sale S2 Oil A1 4 Pub Store")
    assert (recalled(trace, "A1"), failed_checks(trace, "A1")) == (["S1"], [])
    assert "3 read, 2 left out as reversed" in trace.notes[1]


@pytest.mark.parametrize("back", ["Sale S9 Oil A1 4", "Sale S2 Oil A1 3", "Return S2 Oil A1 4"])
def test_another_document_amount_or_kind_is_a_return_and_the_customer_is_still_called(back):
    trace = booked(f"{LEDGER}3 Sale S2 Oil A1 -4 Pub Store\n4 {back} Pub Store")
    assert recalled(trace, "A1") == ["S1", "S2"]


def test_a_consumption_that_was_corrected_to_another_lot_links_nothing():
    rows = "3 Use M Oil A1 -4 . Store\n3 Use M Oil A1 4 . Store\n3 Use M Oil A2 -4 . Store\n"
    trace = booked(LEDGER + rows + PIE)
    assert (recalled(trace, "A1"), failed_checks(trace, "A1")) == (["S1"], [])


def test_a_consumption_that_was_reversed_and_not_replaced_is_a_doubt():
    rows = "3 Use M Oil A1 -4 . Store\n3 Use M Oil A1 4 . Store\n3 Use M Oil A2 -1 . Store\n"
    trace = booked(LEDGER + rows + PIE)
    assert (failed_checks(trace, "A1"), possible(trace, "A1")) == (["both_sides"], ["S3"])


def test_what_goes_out_in_a_document_goes_into_what_comes_in():
    trace = booked(f"""{LEDGER}
        3  Stock_Entry  M   Oil  A1  -4  .    Store
        3  Stock_Entry  M   Oil  A2  -2  .    Store
        3  Stock_Entry  M   Oil  A2   2  .    Store/Shelf
        3  Stock_Entry  M   Pie  P1   5  .    Store
        4  Sale         S3  Pie  P1  -1  Spa  Store""")
    assert (recalled(trace, "A1"), failed_checks(trace, "A1")) == (["S1", "S3"], [])
    assert in_stock(trace, "A2") == {"A2": 10}


def test_a_document_that_only_brings_goods_is_a_receipt_unless_they_are_made_here():
    bought = booked(f"{LEDGER}3 Stock_Entry E Tea T1 5 . Store")
    made = booked(f"{LEDGER}3 Use M Oil A2 -1 . Store\n{PIE}3 Stock_Entry E Pie P2 5 . Store")
    assert (failed_checks(bought, "A1"), failed_checks(made, "A1")) == ([], ["both_sides"])


def test_a_transfer_that_changes_a_code_links_only_lots_of_one_product():
    trace = booked(f"""{LEDGER}
        2  Receipt   R3  Salt  K1   5  .    Store
        3  Transfer  T   Oil   A1  -9  .    Store
        3  Transfer  T   Oil   A9   9  .    Store
        3  Transfer  T   Salt  K1  -5  .    Store
        3  Transfer  T   Salt  K9   5  .    Store""")
    assert (in_stock(trace, "A1"), failed_checks(trace, "A1")) == ({"A1": 0, "A9": 9}, [])


def test_a_receipt_of_what_is_under_way_is_the_transfers_arrival():
    rows = "3 Transfer T Oil A1 -6 . Store\n4 Receipt R3 Oil A1 6 . Store/2\n"
    assert in_stock(booked(LEDGER + rows), "A1") == {"A1": 9}
    assert in_stock(booked(f"{LEDGER}{rows}5 Receipt R4 Oil A1 6 . Store"), "A1") == {"A1": 15}


@pytest.mark.parametrize(
    ("rows", "left", "words"),
    [
        ("5 Closing_balance . Oil A1 9 . Store", 9, ""),
        ("5 Opening . Oil A1 9", 9, ""),
        ("5 Opening . Oil A1 4 . Depot", 13, ""),
        ("5 Opening . Oil A1 7 . Store", 9, "states a balance of 7, but the rows above leave 9"),
    ],
)
def test_a_stated_balance_opens_a_lot_at_a_place_or_else_must_be_right(rows, left, words):
    trace = booked(LEDGER + rows)
    assert in_stock(trace, "A1") == {"A1": left}
    assert failed_checks(trace, "A1") == ["stock_agrees"] * bool(words)
    assert words in doubts(trace, "A1")


def test_an_opening_balance_may_stand_below_the_first_sale_of_its_day():
    trace = booked(f"{LEDGER}3 Sale S2 Oil B1 -4 Pub Store\n3 Opening . Oil B1 20 . Store")
    assert (in_stock(trace, "B1"), failed_checks(trace, "B1")) == ({"B1": 16}, [])


def test_a_receipt_with_no_lot_is_no_transfers_arrival():
    trace = booked(f"{LEDGER}3 Transfer T Box . -6 . Store\n4 Receipt R3 Box . 6 . Store")
    assert movements_of(trace)[-1].kind == "receive"


@pytest.mark.parametrize(
    "rows",
    [
        "3 Scrap M Oil A1 -4 . Store\n3 Scrap M Oil A1 4 . Store\n3 Use M Oil A2 -1 . Store\n",
        "3 Use N Oil A1 -4 . Store\n3 Use N Oil A1 4 . Store\n3 Use M Oil A2 -1 . Store\n",
    ],
    ids=["no consumption", "no production"],
)
def test_other_reversals_need_nothing_in_their_place(rows):
    assert failed_checks(booked(LEDGER + rows + PIE), "A1") == []


def test_rows_with_no_document_reverse_nothing():
    rows = "3 Sale . Oil A1 -4 Pub Store\n4 Sale . Oil A1 4 Pub Store\n5 Sale S1 Oil A2 1 Inn Store"
    assert booked(LEDGER + rows).recall(["A1"]).customers == ["Inn", "Pub"]


def test_counts_of_nothing_do_not_cancel_each_other():
    rows = "3 Count C Oil A1 0 . Store\n3 Count C Oil A1 0 . Store\n3 Count C Oil A2 1 . Store"
    assert "of its 6 rows, 6 read." in booked(LEDGER + rows).notes[1]


def test_a_reversed_row_takes_only_its_own_problems_away():
    trace = booked("""
        Type     Document  Lot  Qty  Status
        Receipt  R         A     9
        Sale     S1        A    -1   Odd
        Sale     S2        A    -2   Odd
        Sale     S2        A     2   Odd""")
    assert [doubt.rows for doubt in trace.recall(["A"]).doubts] == [(3,)]


@pytest.mark.parametrize(("day", "affected"), [(3, ["A1", "P1"]), (4, ["A1"])])
def test_a_receipt_on_the_day_of_its_documents_consumption_is_an_output(day, affected):
    trace = booked(f"{LEDGER}3 Use M Oil A1 -4 . Store\n{day} Receipt M Pie P1 5 . Store")
    assert list(in_stock(trace, "A1")) == affected


def test_a_return_is_no_transfers_arrival():
    trace = booked(f"{LEDGER}3 Transfer T Oil A1 -6 . Store\n4 Return C Oil A1 1 Inn Store")
    assert movements_of(trace)[-1].kind == "return"


def test_goods_that_a_stock_entry_brings_with_no_document_may_have_been_made():
    assert failed_checks(booked(f"{LEDGER}3 Stock_Entry . Tea T1 5 . Store"), "A1") == [
        "both_sides"
    ]


def test_a_lot_that_only_changes_place_in_a_recoding_goes_into_nothing():
    trace = booked(f"""{LEDGER}
        3  Transfer  T  Oil  A1  -9  .  Store
        3  Transfer  T  Oil  A9   9  .  Store
        3  Transfer  T  Oil  A2  -2  .  Store
        3  Transfer  T  Oil  A2   2  .  Store/Shelf""")
    assert in_stock(trace, "A2") == {"A2": 10}


def test_a_transfer_with_a_blank_lot_recodes_nothing():
    trace = booked(f"{LEDGER}3 Transfer T Oil A1 -2 . Store\n3 Transfer T Oil . 2 . Store/Shelf")
    assert [each.kind for each in movements_of(trace)[-2:]] == ["transfer", "transfer"]


def test_a_stock_entry_that_only_changes_place_is_a_transfer():
    rows = "3 Stock_Entry E Oil A1 -2 . Store\n3 Stock_Entry E Oil A1 2 . Store/Shelf"
    assert [each.kind for each in movements_of(booked(LEDGER + rows))[-2:]] == ["transfer"] * 2
