"""What each doubt says, word for word, since a person has to act on it."""

import pytest

from core.trace.calls import calls_for
from tests.core.tracing import booked, traced

START = """
    Date  Type      Document  Product  Lot  Quantity  Unit  Customer
    1     Receipt   GR1       Flour    F1   100       kg    Mill
    2     Shipment  S1        Flour    F1   -10       kg    Cafe
"""


def messages(trace, lot="F1"):
    return [doubt.message for doubt in trace.recall([lot]).doubts]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("", []),
        ("3 Count C1 Flour F1 -2 kg", ["2 kg of Flour 'F1' went missing in a stock count."]),
        ("3 Count C1 Flour F1 2 kg", ["2 kg of Flour 'F1' turned up in a stock count."]),
        (
            "3 Shipment . Flour F1 -5 kg",
            ["5 kg of Flour 'F1' was shipped with no order and no customer."],
        ),
        (
            "3 Shipment S2 Flour F1 -5 kg Mill",
            ["5 kg of Flour 'F1' was shipped to its own supplier, 'Mill'."],
        ),
        (
            "3 Transfer T1 Flour F1 -5 kg",
            ["5 kg of Flour 'F1' left by a transfer and never arrived."],
        ),
        ("3 Transfer T1 Flour F1 5 kg", ["5 kg of Flour 'F1' arrived from nowhere."]),
        (
            "3 Consumption MO1 Flour F1 -5 kg",
            ["The consumption MO1 of 5 kg of Flour 'F1' has no output."],
        ),
        (
            "3 Output MO1 Bread B1 5 kg",
            [
                "The output MO1 of 5 kg of Bread 'B1' has no inputs, and an affected lot was in "
                "stock."
            ],
        ),
        (
            "3 Shipment S2 Flour . -5 kg Inn",
            ["The shipment S2 of 5 kg of Flour to Inn names no lot."],
        ),
        (
            "2 Shipment S1 Flour F1 -10 kg Cafe",
            [
                "The shipment S1 of 10 kg of Flour 'F1' to Cafe stands on equal rows, "
                "which all count."
            ],
        ),
        (
            "3 Return R1 Flour F1 15 kg Cafe",
            ["The return R1 of 15 kg of Flour 'F1' from Cafe is 5 more than had been shipped."],
        ),
        (
            "3 Receipt GR2 Cake C1 5 kg Cafe",
            [
                "The receipt GR2 of 5 kg of Cake 'C1' from Cafe came in after 'Cafe' had got "
                "an affected lot."
            ],
        ),
    ],
)
def test_a_fault_in_the_books_is_told(rows, expected):
    assert messages(booked(START + rows)) == expected


def test_an_overdrawn_lot_may_have_been_the_bad_one():
    rows = "3 Receipt GR2 Flour F2 4 kg Mill\n4 Shipment S2 Flour F2 -9 kg Inn"
    assert messages(booked(START + rows)) == [
        "Flour 'F2' gave out 5 kg more than it had. That may have been an affected lot."
    ]
    assert messages(booked(START + "3 Shipment S2 Flour F9 -9 kg Inn")) == [
        "9 kg of Flour 'F9' left, but that lot never came in. That may have been an affected lot."
    ]


def test_a_shortage_names_its_product():
    trace = traced("Product,Lot,Quantity|Tea,F1,5", "Product,Order,Quantity|Tea,1,7")
    assert "The orders of Tea ask for 2 more than the stock can give." in messages(trace)


@pytest.mark.parametrize(("balance", "way"), [(95, "5 more"), (80, "10 less")])
def test_a_running_balance_says_which_way_it_is_off(balance, way):
    trace = booked(f"""
        Date  Type      Document  Product  Lot  Quantity  Balance  Customer
        1     Receipt   GR1       Flour    F1   100       100      Mill
        2     Shipment  S1        Flour    F1   -10       {balance}  Cafe
    """)
    assert messages(trace) == [f"The running balance of Flour is {way} than the rows add up to."]


def test_inferred_lots_name_their_product_and_policy():
    trace = traced("Product,Lot,Quantity|Tea,F1,5", "Product,Order,Quantity|Tea,1,2", "fefo")
    assert messages(trace) == ["The files do not name the lots of Tea that left: FEFO infers them."]


def test_a_call_has_the_latest_phone_number_and_address_that_any_row_gives():
    trace = traced(
        None,
        "Order,Lot,Quantity,Customer,Phone,Email|1,A,1,Cafe,111,old@example.com|"
        "2,A,1,Cafe,222,|3,B,1,Cafe,,new@example.com|4,B,1,Cafe,,|5,A,9,Inn,,",
    )
    recalled = trace.recall(["A"]).recalled
    calls = calls_for(trace, recalled, recalled)
    assert [(each.customer, each.phone, each.email) for each in calls] == [
        ("Inn", "", ""),
        ("Cafe", "222", "new@example.com"),
    ]


def test_stock_that_is_moved_to_no_named_place_is_still_ours():
    trace = booked("""
        Date  Type      Document  Lot  Quantity  Location  Customer
        1     Receipt   GR1       F1   100       Store     Mill
        2     Shipment  S1        F1   -10       Store     Cafe
        3     Transfer  T1        F1   -5        Store
        3     Transfer  T1        F1   5         .
    """)
    assert messages(trace) == []


def test_a_plan_takes_orders_largest_first_but_consumption_in_its_turn():
    trace = booked(
        """
        Date  Type         Document  Product  Lot  Quantity  Customer
        1     Receipt      GR1       Flour    A    5         Mill
        2     Consumption  MO1       Flour    .    -2
        2     Shipment     S1        Flour    .    -4        Cafe
        """,
        "fewest",
    )
    assert [order.shipped for order in trace.orders] == [3]


def test_a_doubt_puts_at_stake_only_the_lots_that_are_not_affected_yet():
    trace = booked(START + "3 Output MO1 Bread B1 5 kg\n4 Shipment S2 Bread B1 -5 kg Inn")
    recall = trace.recall(["F1"])
    at_stake = recall.at_stake(*recall.doubts)
    assert [lot.code for lot in at_stake.lots] == ["B1"]
    assert [order.id for order in at_stake.orders] == ["S2"]


def test_a_return_with_no_lot_gets_one_doubt():
    assert messages(booked(START + "3 Return R1 Flour . 15 kg Cafe")) == [
        "The return R1 of 15 kg of Flour from Cafe names no lot."
    ]


def test_a_shipment_of_no_known_amount_leaves_the_stock_unknown():
    trace = traced("Lot,Quantity|A,9", "Order,Lot|1,A")
    (lot,) = trace.recall(["A"]).affected
    assert (trace.balance(lot).came_in, trace.balance(lot).in_stock) == (9, None)
