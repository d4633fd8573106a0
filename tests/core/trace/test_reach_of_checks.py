"""Which rows a check takes to bear on the bad lot A1, and which rows its doubt names."""

import pytest

from core.records import Settlement, trace_orders
from tests.core.trace.test_checks import CLEAN, USED_UP, cases, check
from tests.core.tracing import booked, doubts, failed_checks, ledger, possible, source, traced


def rows_of(trace, lot="A1"):
    return [doubt.rows for doubt in trace.recall([lot]).doubts]


@cases(
    a_return_with_no_lot_before_the_bad_one=("1 Return C Oil . 1 Inn", "", ""),
    an_output_with_no_inputs_after_it_was_used_up=(f"{USED_UP}5 Output M Pie P1 5", "", ""),
    a_blank_input_beside_the_bad_one=(
        "4 Use M Oil A1 -1\n4 Use M Salt . -1\n4 Output M Pie P1 5",
        "",
        "",
    ),
    a_blank_write_off_under_its_production=(
        "4 Use M Oil A1 -1\n4 Scrap M Salt . -1\n4 Output M Pie P1 5",
        "",
        "",
    ),
    an_unread_output_of_its_production=(
        "4 Use M Oil A1 -1\n4 Output M Pie P1 5\n4 Output M Tart T1 some",
        "readable",
        "",
    ),
    a_production_hands_back_what_it_took=(
        "4 Use M Oil A1 -3\n4 Output M Oil A1 1\n4 Output M Pie P1 5",
        "",
        "",
    ),
    another_lot_comes_back_on_the_day_the_bad_one_left=(
        "3 Return C Oil A2 1 Pub",
        "both_sides",
        "",
    ),
    equal_rows_with_no_document=("4 Sale . Oil A1 -1 Pub\n4 Sale . Oil A1 -1 Pub", "", ""),
    another_lot_goes_to_the_same_customer=("4 Sale S2 Oil A2 -1 Inn", "", ""),
    the_bad_lot_comes_back_from_a_holder=("4 Receipt R3 Oil A1 1 Inn", "accounted", ""),
    a_receipt_that_names_the_bad_lot=(
        "4 Receipt R3 Tea T1 5 Farm . from_A1\n5 Sale S2 Tea T1 -1 Pub",
        "mentions",
        "S2",
    ),
    the_bad_lots_own_receipt_names_it=("4 Receipt R3 Oil A1 5 Press . A1_again", "", ""),
)
def test_a_row_counts_only_if_it_can_touch_the_bad_lot(rows, fails, orders):
    assert check(rows) == (fails, orders)


def test_a_return_of_the_bad_lot_that_never_left_is_a_doubt():
    assert failed_checks(booked(f"{CLEAN}4 Return C Oil A2 1 Pub"), "A2") == ["both_sides"]


@pytest.mark.parametrize(
    ("row", "fails"),
    [
        ("S9,,,,", []),
        (",Pub,,,", []),
        ("S9,Pub,,,", ["readable"]),
        (",,Oil,,", ["readable"]),
        ("S9,,,,0", []),
    ],
)
def test_an_unread_row_is_a_doubt_if_it_names_goods_or_a_sale(row, fails):
    orders = f"Date,Order,Customer,Product,Lot,Qty|2026-01-02,S1,Inn,Oil,A1,1|2026-01-02,{row}"
    assert failed_checks(traced("Product,Lot,Qty|Oil,A1,9", orders), "A1") == fails


def test_a_row_with_a_lot_and_no_product_may_be_of_the_bad_product():
    trace = traced("Product,Lot,Qty|Oil,A1,9|Tea,T1,9", "Order,Product,Lot,Qty|S,Oil,A1,1|T,,X,1")
    assert "has the lot 'X', but no product" in doubts(trace, "A1")


def test_a_count_difference_names_the_count_and_not_the_opening_one():
    trace = booked("Type Document Lot Qty\nCount K1 A1 9\nSale S A1 -1\nCount K2 A1 -2")
    assert rows_of(trace) == [(4,)]
    assert trace.balance(trace.lots["", "A1"]).entries["received"] == 9


def test_a_lot_that_opens_with_a_loss_or_a_return_never_came_in():
    trace = booked("Type Document Lot Qty\nCount K A1 -2\nReturn C A2 1\nSale S A3 -1")
    assert [trace.balance(lot).in_stock for lot in trace.lots.values()] == [None] * 3


def test_an_unknown_amount_names_only_its_own_rows():
    trace = traced("Lot,Qty|A1,9", "Order,Lot|S,A1")
    (doubt,) = trace.recall(["A1"]).doubts
    assert (doubt.file, doubt.rule) == ("orders.csv", "accounted")


def test_a_lot_that_never_came_in_is_told_once_where_others_did():
    assert failed_checks(booked(f"{CLEAN}4 Sale S2 Oil A9 -1 Pub"), "A9") == ["not_overdrawn"]


def test_stock_at_a_strange_place_names_the_row_that_took_it_there():
    rows = "Receipt R A1 9 Store\nTransfer T A1 -2 Store\nTransfer T A1 2 Van\nSale S A1 -1 Store"
    assert rows_of(booked(f"Type Document Lot Qty Place\n{rows}")) == [(4,)]


def test_an_overdrawn_lot_names_its_draws_and_not_what_came_in():
    assert rows_of(booked(f"{CLEAN}4 Sale S2 Oil A1 -12 Pub\n4 Return S2 Oil A1 1 Pub")) == [(5,)]


def test_several_lots_from_one_holder_are_one_doubt():
    trace = booked(f"{CLEAN}4 Receipt R3 Tea T1 5 Inn\n5 Receipt R4 Tea T2 5 Inn")
    assert "after 'Inn' had got an affected lot, as did 1 more." in doubts(trace, "A1")


def test_a_holders_own_production_may_have_used_the_bad_lot():
    rows = "4 Use M Oil A2 -1\n4 Output M Pie P1 5 Inn\n5 Sale S2 Pie P1 -1 Pub"
    assert check(rows) == ("nothing_came_back", "S2")


def test_a_row_that_names_two_affected_lots_is_a_doubt_for_each():
    trace = ledger(
        "Type,Document,Product,Lot,Qty,Customer,Note,Memo|Receipt,R,Oil,A1,9,,,|"
        "Receipt,R,Oil,A2,9,,,|Receipt,R,Oil,A3,9,,,|Sale,S,Oil,A3,-1,Inn,A1,A2"
    )
    assert failed_checks(trace, "A1", "A2") == ["mentions", "mentions"]


def test_a_running_balance_counts_through_the_bad_lots_last_day_and_skips_unread_rows():
    text = "Date Type Document Lot Qty Balance\n1 Receipt R A1 9 9\n2 Sale T A2 x 9\n"
    trace = booked(f"{text}2 Sale S A1 -9 1")
    assert "running balance of the stock is 1 more" in doubts(trace, "A1")


@pytest.mark.parametrize(("listed", "fails"), [(9, []), (8, []), (7, ["stock_agrees"])])
def test_a_list_of_lots_has_what_came_in_or_what_is_left(listed, fails):
    moves = source("ledger.csv", "Type,Document,Lot,Qty|Receipt,R,A1,9|Sale,S,A1,-1")
    trace = trace_orders(batches=source("lots.csv", f"Lot,Qty|A1,{listed}"), moves=[moves])
    assert failed_checks(trace, "A1") == fails


INFERRED = """
    Date  Type     Document  Product  Lot  Qty  Expiry
    1     Receipt  R1        Oil      A1    3   4
    1     Receipt  R2        Oil      A2    9
    1     Receipt  R3        Tea      T1    9
    1     Receipt  R4        Tea      T2    9
    2     Sale     S1        Oil      .    -1
    3     Sale     S2        Tea      T1   -1
"""


def test_only_a_product_with_inferred_lots_is_in_doubt():
    trace = booked(INFERRED)
    assert "lots of Oil that left" in doubts(trace, "A1")
    assert (failed_checks(trace, "T1"), trace.recall(["T1"]).allocation) == ([], "recorded")


def test_an_expired_lot_makes_only_so_many_orders_possible_as_it_could_fill():
    sales = "".join(f"{day} Sale L{day} Oil . -1\n" for day in (5, 6, 7, 8))
    assert possible(booked(INFERRED + sales), "A1") == ["L5", "L6"]


def test_confirming_the_neighbours_of_an_inferred_lot_takes_nothing_more_off_it():
    trace = booked(f"{INFERRED}5 Sale L5 Oil . -1")
    (doubt,) = trace.recall(["A1"]).doubts
    recall = trace.recall(["A1"], settled=[Settlement(doubt.id, "Seen", confirmed=True)])
    assert [order.id for order in recall.orders()] == ["S1", "L5"]
    assert recall.stock.balance(trace.lots["Oil", "A1"]).in_stock == 2


def test_a_return_of_one_bad_lot_that_names_another_is_a_doubt():
    trace = booked(f"{CLEAN}4 Sale S2 Oil A2 -1 Pub\n5 Return S2 Oil A2 1 Pub . or_A1")
    assert failed_checks(trace, "A1", "A2") == ["mentions"]
