from dataclasses import replace
from itertools import accumulate

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

from core import InputError
from core.trace.policies import compare_policies
from tests.core.tracing import holdings, traced
from tui.trace.lists.policies import policies_summary


def test_the_largest_order_goes_first_and_gets_the_smallest_lot_that_covers_it():
    trace = traced("lot,qty|A,4|B,12|C,7", "order,qty|small,4|middle,6|large,7", "fewest")
    assert holdings(trace) == {"large": [("C", 7)], "middle": [("B", 6)], "small": [("A", 4)]}
    assert trace.allocation == "planned"


def test_where_no_lot_covers_it_the_tightest_pair_does():
    trace = traced("lot,qty|A,9|B,6|C,5|D,1", "order,qty|x,11|y,9", "fewest")
    assert holdings(trace) == {"x": [("B", 6), ("C", 5)], "y": [("A", 9)]}


def test_later_orders_are_not_looked_at():
    orders = "order,date,qty|early,2026-01-02,4|late,2026-01-03,5"
    assert holdings(traced("lot,qty|A,5|B,3", orders, "fewest"))["early"] == [("A", 4)]


def test_expiry_places_and_holds_are_respected():
    lots = (
        "lot,qty,place,expiry,status|OLD,5,N,2026-01-01,|FAR,5,S,,|HELD,5,N,,On "
        "hold|A,3,N,,|B,3,N,,"
    )
    trace = traced(lots, "order,date,qty,place|x,2026-02-01,5,N", "fewest")
    assert holdings(trace) == {"x": [("A", 3), ("B", 2)]}


@pytest.mark.parametrize(
    ("max_age", "lots"), [(None, ["NEW"]), (41, ["NEW"]), (40, ["OLD", "NEW"])]
)
def test_old_stock_goes_first_from_the_greatest_age(max_age, lots):
    stock = "lot,date,qty|OLD,2026-01-01,2|NEW,2026-02-01,9"
    trace = traced(stock, "order,date,qty|x,2026-02-10,5", "fewest", max_age=max_age)
    assert [lot for lot, _ in holdings(trace)["x"]] == lots


def test_what_was_recorded_stands_beside_each_policy():
    trace = traced(
        "lot,date,expiry,qty|A,2026-01-01,2026-01-20,4|B,2026-01-05,2026-01-12,10",
        "order,date,lot,qty|x,2026-01-11,B,6|y,2026-01-15,A,4",
    )
    found = compare_policies(trace, 0.1, None)
    assert [(r.policy, r.fragments_total, r.short_units, r.max_age_days) for r in found.rows] == [
        ("recorded", 2, 0, 14),
        ("fifo", 2, 4, 10),
        ("fefo", 2, 0, 14),
        ("fewest", 2, 0, 14),
    ]
    assert [row.expired_units for row in found.rows] == [4, 8, 4, 4]
    assert found.rows[1].exact_recall == approx(6 * 0.19)
    assert found.rows[1].mean_age_days == approx((4 * 10 + 2 * 6) / 6)


def test_without_receipts_there_is_nothing_to_compare():
    with pytest.raises(InputError, match="--batches"):
        compare_policies(traced(None, "order,lot,qty|x,A,1"), 0.1, None)


rows = st.lists(st.tuples(st.integers(1, 4), st.integers(1, 12)), min_size=1, max_size=8)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(rows, rows)
def test_fewest_ships_as_much_as_fifo_and_none_beats_the_bound(lots, orders):
    files = (
        "date,qty|" + "|".join(f"2026-01-0{d},{n}" for d, n in each) for each in (lots, orders)
    )
    trace = traced(*files)
    found = compare_policies(trace, 0.1, None)
    assert len({row.short_units for row in found.rows}) == 1
    assert all(row.exact_recall >= found.least_recall - 1e-9 for row in found.rows)
    if not trace.summary.short_units:
        bound = 0
        for day, need in orders:
            largest = sorted((size for came, size in lots if came <= day), reverse=True)
            bound += need * (1 - 0.9 ** (1 + sum(total < need for total in accumulate(largest))))
        assert found.least_recall == approx(bound)


STOCK = "product,lot,expiry,qty|Milk,SOON,2026-02-03,1000|Milk,LATER,2026-06-01,50"


def test_stock_is_not_left_to_expire_for_no_gain():
    stock = f"{STOCK}|Tea,T1,2026-02-03,4|Tea,T2,2026-06-01,7"
    trace = traced(
        stock, "order,date,product,qty|m,2026-02-01,Milk,40|t,2026-02-01,Tea,7", "fewest"
    )
    assert holdings(trace) == {"m": [("SOON", 40)], "t": [("T2", 7)]}
    passed = compare_policies(trace, 0.1, None).passed_over
    assert {lot.code: left for lot, left in passed.items()} == {"T1": 4}


def test_a_plan_never_ships_less_than_fefo():
    orders = "order,date,product,qty|a,2026-02-01,Milk,50|b,2026-02-09,Milk,50"
    assert traced(STOCK, orders, "fewest").summary.short_units == 0


def test_recall_is_not_avoided_by_shipping_less():
    trace = traced(
        "lot,date,expiry,qty|NEW,2026-01-01,2026-06-01,50|SOON,2026-01-02,2026-02-03,50",
        "order,date,qty|a,2026-02-01,50|b,2026-02-09,50",
    )
    found = compare_policies(trace, 0.1, None)
    assert (found["fifo"].short_units, found["fewest"].short_units) == (50, 0)
    assert "as much as FIFO for each unit shipped" in policies_summary(found, trace, 0.1)
    found = replace(found, rows=(found["fefo"], found["fifo"]))
    assert "for each unit shipped, but it lets 50 more expire and leaves 50 more short" in (
        policies_summary(found, trace, 0.1)
    )


@pytest.mark.parametrize("header", ["On Hand Quantity", "Reserved,Available"])
def test_a_plan_takes_stock_on_hand(header):
    amounts = ",".join("19"[-len(header.split(",")) :])
    trace = traced(f"lot,{header}|A,{amounts}", "order,qty|x,7", "fewest")
    assert holdings(trace) == {"x": [("A", 7)]}
