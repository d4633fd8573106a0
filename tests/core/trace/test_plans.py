"""The policy `fewest`, and the figures by which policies are compared."""

import random
from collections import Counter

import pytest

from core.records import trace_orders
from core.trace.calls import calls_for
from core.trace.picking import POLICIES
from core.trace.policies import can_compare, compare_policies
from tests.core.tracing import as_csv, booked, holdings, source, traced

HEADER = "Date Type Document Lot Qty Expiry Product Place"


def plan(lots, need, max_age=None):
    """For one order on day 10. Each lot is written as its code, size, arrival and expiry."""
    lots = as_csv("Lot Qty Date Expiry\n" + lots.replace(", ", "\n"))
    orders = as_csv(f"Order Date Qty\nS 10 {need}")
    return dict(holdings(traced(lots, orders, "fewest", max_age=max_age))["S"])


@pytest.mark.parametrize(
    ("lots", "need", "picked"),
    [
        ("A 9 1, B 5 2, C 4 3", 5, {"B": 5}),
        ("A 2 1, B 3 2, C 5 3", 5, {"C": 5}),
        ("A 5 1, B 5 2", 5, {"A": 5}),
        ("A 9 1, B 6 2, C 4 3", 10, {"B": 6, "C": 4}),
        ("A 9 1, B 6 2, C 5 3, D 1 4", 10, {"A": 9, "D": 1}),
        ("A 8 1, B 6 2, C 4 3, D 2 4", 10, {"B": 6, "C": 4}),
        ("A 8 1, B 7 2, C 5 3, D 3 4", 10, {"B": 7, "D": 3}),
        ("A 1 1, B 2 2, C 4 3, D 5 4", 10, {"D": 5, "C": 4, "A": 1}),
        ("A 1 1, B 2 2", 10, {"A": 1, "B": 2}),
        ("A 9 1, B 6 2, C 4 3 9, D 2 4", 10, {"A": 9, "D": 1}),
        ("A 9 1, B 6 2, C 4 3 10, D 2 4", 10, {"B": 6, "C": 4}),
    ],
)
def test_the_fewest_lots_that_leave_the_least_over(lots, need, picked):
    assert plan(lots, need, max_age=99) == picked


@pytest.mark.parametrize(
    ("lots", "picked"),
    [
        ("A 2 5, B 5 6", {"A": 2, "B": 3}),
        ("A 2 6, B 5 6", {"B": 5}),
        ("A 2 1 9, B 5 6", {"B": 5}),
        ("A 2 1 10, B 5 6", {"A": 2, "B": 3}),
        ("A 9 1, B 5 2", {"A": 5}),
    ],
)
def test_stock_of_the_greatest_age_goes_first_until_it_expires(lots, picked):
    assert plan(lots, 5, max_age=5) == picked


def test_the_lines_of_an_order_are_picked_as_one():
    trace = booked(
        f"""{HEADER}
        1 receive R A  4
        1 receive R B  6
        2 ship    O . -4
        2 ship    S . -3
        2 ship    S . -3""",
        "fewest",
    )
    assert holdings(trace) == {"O": [("A", 4)], "S": [("B", 6)]}


@pytest.mark.parametrize(
    ("policy", "small", "large"),
    [("fewest", [("B", 2)], [("A", 5)]), ("fifo", [("A", 2)], [("A", 3), ("B", 2)])],
)
def test_only_a_plan_serves_the_largest_order_first(policy, small, large):
    trace = booked(
        f"""{HEADER}
        1 receive R A  5
        2 receive R B  6
        3 ship    O . -2
        3 ship    S . -5""",
        policy,
    )
    assert holdings(trace) == {"O": small, "S": large}


def test_fifo_never_falls_back_on_fefo():
    trace = booked(f"""{HEADER}
        1 receive R A  5 9
        2 receive R B  5 8
        3 ship    S . -1""")
    assert holdings(trace) == {"S": [("A", 1)]}


def test_a_named_draw_makes_its_lot_smaller():
    trace = booked(
        f"""{HEADER}
        1 receive R A  5
        1 receive R B  9
        1 receive R C  4
        2 scrap   C B -6
        2 scrap   C C -4
        3 ship    S . -2
        4 ship    O . -9""",
        "fewest",
    )
    assert holdings(trace) == {"S": [("B", 2)], "O": [("A", 5), ("B", 1)]}


def test_each_product_keeps_its_plan_only_if_it_has_no_dates_or_gains():
    trace = booked(
        f"""{HEADER}
        1 receive R A  9 8 Tea
        1 receive R B  3 9 Tea
        1 receive R C  2 8 Jam
        1 receive R D  3 9 Jam
        1 receive R E  9 . Salt
        2 receive R F  3 . Salt
        3 ship    T . -3 . Tea
        3 ship    J . -3 . Jam
        9 ship    S . -3 . Salt""",
        "fewest",
    )
    assert holdings(trace) == {"T": [("A", 3)], "J": [("D", 3)], "S": [("F", 3)]}
    assert trace.summary.expired_units == 6 + 2


def compared(rows, probability=0.5):
    return compare_policies(booked(HEADER + rows), probability, None)


def test_ages_count_from_a_lots_arrival_by_units():
    found = compared("""
        1 receive R A  1
        5 receive R B  9
        9 ship    S . -4""")
    assert (found["fifo"].mean_age_days, found["fifo"].max_age_days) == (5, 8)
    assert (found["fewest"].mean_age_days, found["fewest"].max_age_days) == (4, 4)
    assert found.mixed_orders == {"fifo": 1, "fefo": 1, "fewest": 0}
    assert found.shipped == {"fifo": 4, "fefo": 4, "fewest": 4}


@pytest.mark.parametrize(
    ("lots", "orders"),
    [("Lot,Qty|A,5", "Date,Qty|2026-01-02,1"), ("Lot,Date,Qty|A,2026-01-01,5", "Qty|1")],
)
def test_an_age_needs_both_dates(lots, orders):
    row = compare_policies(traced(lots, orders), 0.5, None)["fifo"]
    assert (row.mean_age_days, row.max_age_days) == (None, None)


def test_the_recorded_row_counts_what_is_left_past_its_date():
    found = compared("""
        1 receive R A  5 3
        1 receive R B  7 4
        1 receive R C  9
        2 ship    O A -1
        4 ship    S C -1
        4 ship    S . -1""")
    assert [row.expired_units for row in found.rows] == [4, 4, 4, 4]
    assert (found["recorded"].mean_age_days, found["recorded"].max_age_days) == (2, 3)


def test_what_the_plan_passes_over_is_what_fefo_would_ship():
    passed = compared("""
        1 receive R A  2 8
        1 receive R B  1
        1 receive R C  4
        2 ship    S . -4""").passed_over
    assert {lot.code: left for lot, left in passed.items()} == {"A": 2}


@pytest.mark.parametrize(
    ("more", "lots_needed"),
    [
        ("", 2),
        ("5 receive R C 9 . Tea", 2),
        ("5 receive R A 2 . Tea", 1),
        ("1 return X B 2 . Tea", 2),
        ("5 transfer T A -2 . Tea North\n5 transfer T A 2 . Tea South", 2),
        ("1 receive R C 9 . Jam", 2),
        ("1 receive R C 9 1 Tea", 1),
    ],
)
def test_the_bound_takes_the_lots_that_had_arrived_as_full(more, lots_needed):
    rows = f"""
        1 receive R A  2 . Tea
        1 receive R B  2 . Tea
        2 ship    S . -4 . Tea
        {more}"""
    assert compared(rows).least_recall == 4 * (1 - 0.5**lots_needed)


def test_orders_without_quantities_cannot_be_compared():
    assert not can_compare(traced("Lot,Qty|A,5", "Order,Lot|S,A"))
    assert can_compare(traced("Lot,Qty|A,5", "Order,Lot,Qty|S,A,1"))


def test_the_bound_stops_at_the_lots_that_there_are():
    found = compared("""
        1 receive R A  2
        2 ship    S A -5
        2 ship    S X -5""")
    assert found.least_recall == 1


@pytest.mark.parametrize("way", [1, -1], ids=["oldest first", "newest first"])
def test_a_return_on_the_day_of_its_shipment_comes_off_it_in_a_plan(way):
    rows = [
        "1 Receipt R1 A 9 . Tea",
        "1 Receipt R2 J 9 . Jam",
        "2 Sale    S1 . -4 . Tea",
        "2 Sale    S2 J -5 . Jam",
        "2 Return  S2 J 2 . Jam",
    ]
    recall = booked("\n".join([HEADER, *rows[::way]]), "fewest").recall(["J"])
    assert (recall.recalled_units, recall.complete) == (3, True)


def test_a_plan_takes_an_orders_lines_as_one_and_unnumbered_rows_each_alone():
    lots = "Lot,Qty|A,2|B,3|C,5"
    together = traced(lots, "Order,Qty|S,2|S,3", "fewest")
    apart = traced(lots, "Qty|2|3", "fewest")
    assert holdings(together) == {"S": [("C", 5)]}
    assert holdings(apart) == {"1": [("A", 2)], "2": [("B", 3)]}


def test_a_plan_is_held_against_fefo_by_its_orders_and_not_by_their_lines():
    lots = "Lot,Qty,Expiry|A,2,2026-02-01|B,3,2026-03-01|C,5,2026-04-01"
    assert holdings(traced(lots, "Order,Qty|S,2|S,3", "fewest")) == {"S": [("C", 5)]}


def test_policies_are_compared_where_the_orders_have_several_units():
    lots = "Product,Lot,Qty,Unit|Oil,A,5,kg|Tea,B,5,bag"
    found = compare_policies(traced(lots, "Order,Product,Qty|S,Oil,1|T,Tea,1"), 0.1, None)
    assert (found.least_recall, found["fifo"].exact_recall) == (None, None)


def test_policies_are_compared_beside_a_recorded_lot_that_never_came_in():
    orders = "Order,Date,Lot,Qty|S,2026-01-05,X,1|T,2026-01-05,A,1"
    found = compare_policies(traced("Lot,Qty,Expiry|A,5,2026-02-01", orders), 0.1, None)
    assert [row.fragments_total for row in found.rows] == [2, 2, 2, 2]


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("seed", range(10))
def test_every_customer_is_called_for_their_own_amount(policy, seed):
    """Customers share order numbers, and rows with no number tie across two files."""
    rng, asked, ledgers = random.Random(seed), Counter(), []
    for site in ("North", "South"):
        rows = ["Date Type Document Lot Qty Customer", f"1 receive R {site} 100"]
        for _ in range(8):
            customer, amount = f"{site}{rng.randrange(3)}", rng.randint(1, 9)
            rows.append(f"{rng.randint(2, 3)} ship {rng.choice('..S')} . {-amount} {customer}")
            asked[customer] += amount
        ledgers.append(source(f"{site}.csv", as_csv("\n".join(rows))))
    trace = trace_orders(moves=ledgers, policy=policy)
    recall = trace.recall(["North", "South"])
    calls = calls_for(trace, recall.recalled, recall.recalled)
    assert {call.customer: call.recalled_units for call in calls} == asked
