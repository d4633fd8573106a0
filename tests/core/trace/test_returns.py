"""A return comes off the order that it names, or else off the customer's latest shipments."""

import pytest

from tests.core.tracing import booked, holdings, in_stock, traced

HEADER = "Date Type Document Lot Qty Customer Place Product"
SHIPPED = """
    1 receive R  A    4
    2 receive R  B   20
    3 ship    S1 {a} -2 Ann
    4 ship    S2 {a} -2 Ann
    4 ship    S2 {b} -1 Ann
    5 ship    S3 {b} -3 Ann
    6 ship    S4 {b} -3 Bob
"""
# The returns, and then what is still out of S1's A, S2's A, S2's B, S3's B and S4's B.
CASES = {
    "the latest shipment": ("7 return X . 2 Ann", [2, 2, 1, 1, 3]),
    "and then those before": ("7 return X . 5 Ann", [2, 1, 0, 0, 3]),
    "one after the other": ("7 return X . 3 Ann\n8 return Y . 2 Ann", [2, 1, 0, 0, 3]),
    "the latest of its lot": ("7 return X A 3 Ann", [1, 0, 1, 3, 3]),
    "the order that it names": ("7 return S1 . 1 Ann", [1, 2, 1, 3, 3]),
    "that order's line of its lot": ("7 return S2 A 1 Ann", [2, 1, 1, 3, 3]),
    "that order and then the latest": ("7 return S1 . 3 Ann", [0, 2, 1, 2, 3]),
    "anyone's latest, if it names no one": ("7 return X . 2", [2, 2, 1, 3, 1]),
    "nothing twice": ("7 return S3 B 3 Ann\n8 return X . 1 Ann", [2, 2, 0, 0, 3]),
    "no other customer's": ("7 return X . 9 Bob", [2, 2, 1, 3, 0]),
    "no other lot": ("7 return X A 1 Bob", [2, 2, 1, 3, 3]),
    "nothing that left later": ("2 return X . 1 Ann", [2, 2, 1, 3, 3]),
}


@pytest.mark.parametrize(
    "lots", [{"a": "A", "b": "B"}, {"a": ".", "b": "."}], ids=["named", "fifo"]
)
@pytest.mark.parametrize(("returns", "still_out"), CASES.values(), ids=CASES)
def test_a_return_comes_off(returns, still_out, lots):
    trace = booked(HEADER + SHIPPED.format(**lots) + returns)
    assert [units for held in holdings(trace).values() for _, units in held] == still_out


def test_a_return_of_one_product_leaves_the_others_out():
    trace = booked(f"""{HEADER}
        1 ship   S1 A -2 Ann . Tea
        2 ship   S2 B -2 Ann . Jam
        2 ship   S3 A -2 Bob . Tea
        3 return X  .  1 Ann . Tea""")
    assert holdings(trace) == {"S1": [("A", 1)], "S2": [("B", 2)], "S3": [("A", 2)]}


def test_what_comes_back_beyond_the_shipments_is_stock_all_the_same():
    trace = booked(f"""{HEADER}
        1 receive R  A  2
        2 ship    S1 . -2 Ann
        3 return  X  A  5 Ann
        4 ship    S2 . -4 Bob""")
    assert holdings(trace) == {"S1": [("A", 0)], "S2": [("A", 4)]}
    assert in_stock(trace, "A") == {"A": 1}


@pytest.mark.parametrize(("place", "north", "south"), [(".", "A", "B"), ("South", "C", "A")])
def test_a_return_goes_to_its_place_or_else_to_where_it_left(place, north, south):
    trace = booked(f"""{HEADER}
        1 receive R  A  1 .   North
        2 receive R  B  5 .   South
        2 receive R  C  5 .   North
        3 ship    S1 . -1 Ann North
        4 return  X  .  1 Ann {place}
        5 ship    N  . -1 Bob North
        6 ship    S  . -1 Bob South""")
    assert holdings(trace) == {"S1": [("A", 0)], "N": [(north, 1)], "S": [(south, 1)]}


def test_a_remark_may_name_the_order():
    rows = "S1,Inn,A,5,|S2,Inn,A,5,|R1,Inn,A,-2,Damaged (S1)."
    assert holdings(traced(None, f"Order,Customer,Lot,Qty,Reason|{rows}")) == {
        "S1": [("A", 3)],
        "S2": [("A", 5)],
    }
