"""Which stock an inferred shipment finds on the shelf."""

import pytest

from core.records import trace_orders
from tests.core.tracing import booked, holdings, source, traced

HEADER = "Date Type Document Lot Qty Place Expiry Product"
CASES = {
    "a named draw takes from every arrival of its lot": (
        """
        1 receive R A  2
        2 receive R B  2
        3 receive R A  2
        4 scrap   C A -3
        5 ship    S . -4""",
        [("B", 2), ("A", 1)],
    ),
    "a lot serves through its expiry day": (
        """
        1 receive R A  2 . 2
        1 receive R B  2 . 3
        1 receive R C  2 . 4
        3 ship    S . -1""",
        [("B", 1)],
    ),
    "a count adds to a lot that was received": (
        """
        1 receive R A  1
        2 receive R B  5
        3 count   C A  1
        4 ship    S . -3""",
        [("A", 2), ("B", 1)],
    ),
    "a lot that was only counted queues from then on": (
        """
        1 receive R A  1
        2 count   C B  1
        3 receive R C  5
        4 count   C B  1
        5 ship    S . -4""",
        [("A", 1), ("B", 2), ("C", 1)],
    ),
    "a lot that only ever left takes nothing from the others": (
        """
        1 receive R A  2
        2 scrap   C X -1
        3 ship    S . -2""",
        [("A", 2)],
    ),
    "a return of no known lot adds to none": (
        """
        1 receive R A  2
        2 return  X .  1
        3 ship    S . -3""",
        [("A", 2)],
    ),
    "a transfer brings what was sent first": (
        """
        1 receive  R A  2 North
        2 receive  R B  5 North
        3 transfer T . -4 North
        4 transfer U .  1 West
        5 transfer V .  3 South
        6 ship     S . -9 South""",
        [("A", 1), ("B", 2)],
    ),
    "an arrival may be listed before its departure": (
        """
        1 receive  R A  5 North
        2 transfer T .  2 South
        2 transfer T . -2 North
        3 ship     S . -9 South""",
        [("A", 2)],
    ),
    "nothing arrives on a day before it was sent": (
        """
        1 receive  R A  5 North
        2 transfer T .  2 South
        3 transfer U . -2 North
        3 transfer U .  2 West
        4 ship     S . -9 West""",
        [("A", 2)],
    ),
    "a transfer of a named lot moves it": (
        """
        1 receive  R A  2 North
        2 receive  R B  5 North
        3 transfer T A -2 North
        3 transfer T A  2 South
        4 ship     S . -1 North""",
        [("B", 1)],
    ),
    "a receipt with no place puts all in one queue": (
        """
        1 receive R A  1 North
        2 receive R B  1 South
        3 receive R C  1 .
        4 ship    S . -1 South""",
        [("A", 1)],
    ),
    "but not if it is of another product": (
        """
        1 receive R A  1 North . Tea
        2 receive R B  1 South . Tea
        3 receive R C  1 .     . Jam
        4 ship    O . -1 .     . Jam
        4 ship    S . -1 South . Tea""",
        [("B", 1)],
    ),
    "a place that never has stock is the customer's": (
        """
        1 receive R A  1 North . Tea
        1 receive R B  1 .     . Jam
        2 ship    O . -1 .     . Jam
        2 ship    S . -1 Paris . Tea""",
        [("A", 1)],
    ),
    "even if a return is booked there": (
        """
        1 receive R A  1 North
        2 ship    S . -1 Paris
        1 return  X .  1 Paris""",
        [("A", 1)],
    ),
    "or a product with recorded lots is kept there": (
        """
        1 receive R A  1 North . Tea
        1 receive R B  1 Paris . Jam
        2 ship    S . -1 Paris . Tea""",
        [("A", 1)],
    ),
}


@pytest.mark.parametrize("policy", ["fifo", "fefo"])
@pytest.mark.parametrize(("rows", "lots"), CASES.values(), ids=CASES)
def test_what_a_shipment_finds(rows, lots, policy):
    assert holdings(booked(HEADER + rows, policy))["S"] == lots


@pytest.mark.parametrize(("day", "expired"), [(3, 0), (4, 5)])
def test_stock_has_expired_once_the_last_order_is_past_its_day(day, expired):
    trace = booked(f"""{HEADER}
        1 receive R A  9 . 9
        2 receive R B  5 . 3
        {day} ship S . -1""")
    assert trace.summary.expired_units == expired


def test_progress_is_told_of_the_filling():
    stages = []
    orders, lots = source("orders.csv", "Qty|1"), source("lots.csv", "Qty|1")
    trace_orders(orders, lots, progress=lambda *told: stages.append(told))
    assert ("Filling orders", 0) in stages


def test_an_order_keeps_every_customer_that_its_lines_name():
    trace = traced(None, "Order,Lot,Customer|1,A,|1,B,Ann|1,C,Bob|2,A,Cy|2,B,Cy|3,A,Di|3,B,Ed")
    assert [order.customer for order in trace.orders] == ["Ann; Bob", "Cy", "Di; Ed"]


def test_an_order_is_one_for_each_product():
    trace = traced(None, "Order,Product,Lot,Qty|1,Tea,A,1|1,Jam,B,2|2,Tea,A,4|1,Tea,A,8")
    shipped = [(order.id, order.product, order.shipped) for order in trace.orders]
    assert shipped == [("1", "Tea", 9), ("1", "Jam", 2), ("2", "Tea", 4)]
