"""What came in and where it went, whom to call, and for how much."""

import pytest

from core.trace.calls import calls_for
from core.trace.since_saved import Seen
from tests.core.tracing import booked, traced

LEDGER = """
    Date  Type       Document  Product  Lot  Qty  Unit  Customer  Phone
    1     Receipt    R1        Oil      A1   100  kg
    1     Receipt    R2        Oil      A2   100  kg
    2     Sale       S1        Oil      A1   -10  kg    Inn       555-1
    2     Sale       S1        Oil      A2    -5  kg    Inn
    3     Return     C1        Oil      A1     4  kg    Inn       555-2
    3     Send_back  B1        Oil      A1    -6  kg
    3     Scrap      W1        Oil      A1    -7  kg
    3     Count      K1        Oil      A1    -2  kg
    4     Use        M1        Oil      A1   -20  kg
    4     Output     M1        Pie      P1    30  each
    4     Output     M1        Pie      P2    10  each
    5     Sale       S2        Pie      P1   -12  each  Pub
    5     Sale       S3        Pie      P2    -1  each  Inn
    6     Use        M2        Pie      P2    -4  each"""


def test_each_product_has_its_own_balance_with_count_differences_apart():
    oil, pie = booked(LEDGER).recall(["A1"]).mass_balance
    assert (oil.product, oil.unit, oil.lots, oil.accounted_share) == ("Oil", "kg", 1, 0.98)
    assert oil.amounts == {
        "received": 100,
        "made": 0,
        "shipped": 10,
        "returned": 4,
        "used": 20,
        "sent_back": 6,
        "scrapped": 7,
        "count_difference": -2,
        "in_stock": 59,
        "unaccounted": 2,
    }
    assert (pie.lots, pie.amounts["made"], pie.amounts["in_stock"]) == (2, 40, 23)
    assert (pie.amounts["unaccounted"], pie.accounted_share) == (4, 0.9)


def test_the_share_of_a_recall_is_that_of_its_worst_lot():
    assert booked(LEDGER).recall(["A1"]).accounted_share == 0.6


def test_amounts_in_different_units_are_never_added():
    trace = booked(LEDGER)
    both, pies = trace.recall(["A1"]), trace.recall(["P1", "P2"])
    assert (both.recalled_units, both.bad_units, trace.summary.shipped_units) == (None,) * 3
    assert (pies.recalled_units, trace.exact_recall(0.1), trace.order_count) == (13, None, 3)


def test_the_largest_call_is_first_with_a_customers_units_together():
    trace = booked(LEDGER)
    recall = trace.recall(["A1"])
    calls = calls_for(trace, recall.recalled, recall.recalled)
    assert [(c.customer, c.unit, c.recalled_units, c.bad_units, c.phone) for c in calls] == [
        ("Pub", "each", 12, 12, ""),
        ("Inn", "kg", 11, 6, "555-2"),
        ("Inn", "each", 1, 1, "555-2"),
    ]
    assert [(c.is_possible, c.bad_units) for c in calls_for(trace, trace.orders[:1], {})] == [
        (True, None)
    ]


def test_an_order_for_two_customers_calls_each_for_its_own_lines():
    trace = booked("""
        Type  Document  Lot  Qty  Customer
        Sale  S         A    -3   Inn
        Sale  S         B    -2   Pub""")
    recall = trace.recall(["A"])
    calls = calls_for(trace, recall.recalled, recall.recalled)
    assert [(c.customer, c.recalled_units, c.bad_units) for c in calls] == [
        ("Inn", 3, 3),
        ("Pub", 2, 0),
    ]


def test_a_newer_export_shows_who_is_new_on_the_list():
    def seen(rows):
        trace = booked(LEDGER + rows)
        return Seen.of(trace, trace.recall(["A1"]))

    assert seen("").changes_since(seen("")) is None
    later = seen("\n7 Sale S4 Oil A1 -1 kg Inn\n7 Sale S5 Oil . -1 kg Spa")
    changes = later.changes_since(seen(""))
    assert (changes.files, changes.new_customers) == (("ledger.csv",), {"Spa"})
    assert changes.new_orders == {"Inn": ("S4",), "Spa": ("S5",)}


def test_a_line_with_no_customer_goes_to_the_call_of_its_order():
    trace = traced(None, "Order,Date,Customer,Lot,Qty|S,2026-01-02,Inn,A,1|S,2026-01-02,,A,2")
    recall = trace.recall(["A"])
    calls = calls_for(trace, recall.recalled, recall.recalled)
    assert [(call.customer, call.recalled_units) for call in calls] == [("Inn", 3)]
    assert Seen.of(trace, recall).orders == {"Inn": ("S",)}


def test_an_order_with_two_customers_is_seen_under_each():
    trace = traced(None, "Order,Customer,Lot|S,Inn,A|S,Pub,A")
    assert Seen.of(trace, trace.recall(["A"])).orders == {"Inn": ("S",), "Pub": ("S",)}


@pytest.mark.parametrize(("ordered", "owed"), [(5, {"Inn": 2}), (2, {"Inn": 2, "Pub": 1})])
def test_a_call_has_what_was_shipped_or_else_what_a_possible_order_asked_for(ordered, owed):
    trace = traced("Lot,Qty|A,2", f"Order,Customer,Qty|S,Inn,{ordered}|T,Pub,1")
    recall = trace.recall(["A"])
    calls = calls_for(trace, [*recall.recalled, *recall.possible], recall.recalled)
    assert {call.customer: call.recalled_units for call in calls} == owed


def test_a_file_with_only_e_mail_addresses_gives_contacts():
    trace = traced(None, "Order,Customer,Email,Lot|S,Inn,inn@example.org,A")
    assert trace.contacts == {"Inn": ("", "inn@example.org")}


def test_a_lot_of_which_nothing_came_in_has_no_share():
    trace = traced("Lot,Qty|A,0", "Order,Lot,Qty|S,A,1")
    assert trace.recall(["A"]).accounted_share is None


def test_only_a_changed_or_replacing_file_is_a_change():
    earlier = Seen({"may.csv": "1"}, {"Inn": ("S",)})
    assert Seen({"may.csv": "1", "lots.csv": "2"}).changes_since(earlier) is None
    for name in ("may.csv", "june.csv"):
        changes = Seen({name: "3"}).changes_since(earlier)
        assert (changes.files, changes.new_orders) == ((name,), None)
