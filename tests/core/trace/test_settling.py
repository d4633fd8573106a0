"""A tolerance, and doubts that a person has checked."""

import pytest

from core import InputError
from core.records import Settlement
from tests.core.tracing import booked, failed_checks

LEDGER = """
    Date  Type     Document  Product  Lot  Qty  Customer
    1     Receipt  R1        Oil      A1   100
    1     Receipt  R2        Oil      A2   100
    2     Sale     S1        Oil      A1   -10  Inn
    2     Use      M1        Oil      A2   -10
    2     Output   M1        Pie      P1     5
"""
BLANK_USE = """
    3     Use      M2        Oil      .     -5
    3     Output   M2        Pie      P2     5
    4     Sale     S2        Pie      P2    -2  Pub
"""


def doubt_of(trace):
    (doubt,) = trace.recall(["A1"]).doubts
    return doubt


def ids(orders):
    return [order.id for order in orders]


@pytest.mark.parametrize(("tolerance", "fails"), [(0, True), (0.029, True), (0.03, False)])
def test_a_count_difference_within_the_tolerance_is_no_doubt_and_is_still_shown(tolerance, fails):
    recall = booked(f"{LEDGER}3 Count C Oil A1 -3").recall(["A1"], tolerance)
    assert recall.complete is not fails
    assert (recall.mass_balance[0].amounts["count_difference"], recall.accounted_share) == (
        -3,
        0.97,
    )


def test_a_tolerance_clears_nothing_but_counts():
    trace = booked(f"{LEDGER}3 Use M9 Oil A1 -1")
    assert failed_checks(trace, "A1", tolerance=0.5) == ["both_sides"]


def test_a_tolerated_count_takes_nothing_out_that_could_come_back():
    trace = booked(f"{LEDGER}3 Count C Oil A1 -1\n3 Count C Oil A2 2")
    assert failed_checks(trace, "A1") == ["accounted", "nothing_came_back"]
    assert failed_checks(trace, "A1", tolerance=0.01) == []


def test_a_settled_doubt_takes_its_possible_orders_away():
    trace = booked(LEDGER + BLANK_USE)
    before = trace.recall(["A1"])
    assert (ids(before.possible), [lot.code for lot in before.possible_lots]) == (["S2"], ["P2"])
    assert ids(before.at_stake(doubt_of(trace)).orders) == ["S2"]
    recall = trace.recall(["A1"], settled=[Settlement(doubt_of(trace).id, "It was A2", "QA")])
    assert (recall.complete, ids(recall.orders()), recall.possible) == (True, ["S1"], {})
    assert [(each.doubt, each.settlement.by) for each in recall.settled] == [
        (doubt_of(trace), "QA")
    ]


def test_a_confirmed_doubt_adds_its_orders_and_those_are_checked_in_turn():
    trace = booked(f"{LEDGER}{BLANK_USE}5 Sale S3 Pie . -1 Deli")
    confirmed = Settlement(doubt_of(trace).id, "It was A1", confirmed=True)
    recall = trace.recall(["A1"], settled=[confirmed])
    assert (ids(recall.orders()), ids(recall.possible)) == (["S1", "S2"], ["S3"])
    assert ([lot.code for lot in recall.affected], recall.complete) == (["P2", "A1"], False)
    second = Settlement(recall.doubts[0].id, "It was P2", confirmed=True)
    recall = trace.recall(["A1"], settled=[confirmed, second])
    assert (recall.customers, recall.complete, recall.lapsed) == (["Deli", "Inn", "Pub"], True, ())


def test_a_settlement_survives_a_newer_export_and_lapses_if_its_rows_change():
    settled = [Settlement(doubt_of(booked(LEDGER + BLANK_USE)).id, "It was A2")]
    newer = booked(f"{LEDGER}2 Sale S0 Oil A2 -1 Spa{BLANK_USE}").recall(["A1"], settled=settled)
    assert (newer.complete, newer.lapsed) == (True, ())
    changed = booked(LEDGER + BLANK_USE.replace("-5", "-6")).recall(["A1"], settled=settled)
    assert (changed.complete, changed.lapsed) == (False, tuple(settled))


@pytest.mark.parametrize(
    ("confirmed", "bad", "holds"),
    [(False, ["A1"], True), (False, ["A1", "A2"], False), (True, ["A1", "A2"], True)],
)
def test_nothing_more_is_affected_was_said_of_the_lots_that_were_then_bad(confirmed, bad, holds):
    trace = booked(LEDGER + BLANK_USE)
    checked = Settlement(doubt_of(trace).id, "Checked", confirmed=confirmed)
    (then,) = trace.recall(["A1"], settled=[checked]).settled
    assert trace.recall(bad, settled=[then.settlement]).complete is holds


def test_a_settlement_needs_a_reason():
    with pytest.raises(InputError, match="needs a reason"):
        Settlement("abc123", " ")


def test_each_possible_order_has_its_own_doubt_as_the_reason():
    recall = booked(f"{LEDGER}{BLANK_USE}5 Sale S3 Oil . -1 Deli").recall(["A1"])
    assert {order.id: doubt.rows for order, doubt in recall.possible.items()} == {
        "S2": (7,),
        "S3": (10,),
    }


@pytest.mark.parametrize(
    ("row", "left"),
    [
        ("3 Sale S2 Oil . -5 Pub", [85, 100]),
        ("3 Sale S2 Oil . -95 Pub", [0, 95]),
        ("3 Sale S2 Oil A3 -5 Pub Draft", [90, 95]),
        ("3 Sale S2 Oil A3 -5 Pub Odd", [90, 95]),
    ],
)
def test_what_a_confirmed_row_took_out_is_no_longer_stock_to_block(row, left):
    trace = booked(f"{LEDGER.replace('Customer', 'Customer Status')}2 Receipt R3 Oil A3 100\n{row}")
    before = trace.recall(["A1", "A3"])
    books = [trace.balance(lot).in_stock for lot in before.affected]
    recall = trace.recall(["A1", "A3"], 0, [Settlement(before.doubts[0].id, "Ok", confirmed=True)])
    assert [recall.stock.balance(lot).in_stock for lot in recall.affected] == left
    assert recall.mass_balance[0].amounts["shipped"] == recall.recalled_units == 200 - sum(left)
    assert [trace.balance(lot).in_stock for lot in before.affected] == books


def test_a_settlement_of_no_doubt_of_this_recall_has_lapsed_even_if_confirmed():
    stray = Settlement("abcdef", "Seen", confirmed=True)
    recall = booked(LEDGER).recall(["A1"], settled=[stray])
    assert (recall.lapsed, recall.settled, recall.complete) == ((stray,), (), True)


def test_a_settlement_stays_tied_to_the_lots_that_it_was_given_for():
    trace = booked(LEDGER + BLANK_USE)
    both = Settlement(doubt_of(trace).id, "Seen", bad=("Oil:A1", "Oil:A2"))
    untied = Settlement(both.id, "Seen")
    for given, tied in ((both, both.bad), (untied, ("Oil:A1",))):
        (settled,) = trace.recall(["A1"], settled=[given]).settled
        assert settled.settlement.bad == tied


@pytest.mark.parametrize(
    ("row", "left"), [("3 Sale S2 Oil . -95 Pub", -5), ("3 Scrap W Oil . -5", 90)]
)
def test_a_confirmed_shipment_may_overdraw_the_bad_lot_and_a_write_off_takes_nothing(row, left):
    trace = booked(LEDGER + row)
    recall = trace.recall(["A1"], settled=[Settlement(doubt_of(trace).id, "Seen", confirmed=True)])
    assert recall.stock.balance(trace.lots["Oil", "A1"]).in_stock == left


def test_a_confirmed_write_off_of_another_lot_does_not_make_that_lot_bad():
    header = "Date Type Document Product Lot Qty Customer Note"
    trace = booked(f"{header}{LEDGER.partition('Customer')[2]}3 Scrap W Oil A2 -1 . like_A1")
    recall = trace.recall(["A1"], settled=[Settlement(doubt_of(trace).id, "Seen", confirmed=True)])
    assert [lot.code for lot in recall.affected] == ["A1"]
