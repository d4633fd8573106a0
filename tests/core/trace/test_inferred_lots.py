"""Lots for orders that name none."""

import pickle
import weakref
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

from core import InputError, Scenario
from core.model.fifo import fifo_run
from core.records import trace_orders
from core.trace.trace import EXAMPLE
from tests.core import enumeration
from tests.core.tracing import (
    booked,
    doubts,
    failed_checks,
    holdings,
    possible,
    recalled,
    source,
    traced,
)

shares_a_folder = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


def test_a_tie_keeps_file_order():
    trace = traced("lot,qty,date|K9,6,2026-01-05|K2,6,2026-01-05", "qty|4|4|4")
    assert recalled(trace, "K9") == ["1", "2"]


def test_a_trace_that_has_answered_can_be_sent_to_another_process():
    trace = trace_orders(moves=[EXAMPLE])
    customers = trace.recall(["F-101"]).customers
    assert customers
    assert pickle.loads(pickle.dumps(trace)).recall(["F-101"]).customers == customers


def test_decimals_are_exact():
    trace = traced("lot,qty|F1,0.3|F2,1.1|F3,5", "qty|0.1|0.2|0.7|0.4|1")
    assert [len(order.lots) for order in trace.orders] == [1] * 5
    assert recalled(trace, "F2") == ["3", "4"]
    assert trace.summary.shipped_units == Decimal("2.4")


def test_long_decimals_do_not_overflow():
    trace = traced("lot,qty|A,5000|B,9000", "qty|4999.6666666666666667|0.3333333333333333|1")
    assert [len(order.lots) for order in trace.orders] == [1, 1, 1]
    assert recalled(trace, "B") == ["3"]


def test_an_expired_lot_stops_serving():
    trace = traced("lot,qty,expiry|E1,10,2026-04-10|E2,10,", "qty,date|3,2026-04-05|4,2026-04-12")
    assert recalled(trace, "E1") == ["1"]
    assert trace.summary.expired_units == 7


def test_a_lot_serves_on_its_first_and_last_day_at_any_hour():
    trace = traced(
        "lot,qty,date,expiry|A,9,2026-04-05 16:00,2026-04-10",
        "qty,date|1,2026-04-05 08:00|1,2026-04-10 23:59|1,2026-04-11 00:00",
    )
    assert recalled(trace, "A") == ["1", "2"]


def test_a_shortage_is_not_back_filled():
    trace = traced(
        "lot,qty,date|A,5,2026-07-01|B,9,2026-07-20", "qty,date|3,2026-07-22|7,2026-07-10"
    )
    assert holdings(trace) == {"2": [("A", 5)], "1": [("B", 3)]}
    assert trace.summary.short_units == 2


def test_fefo_takes_the_earliest_expiry_and_blanks_last():
    trace = traced("lot,qty,expiry|N,4,|LATE,4,2026-09-01|SOON,4,2026-05-01", "qty|6|3", "fefo")
    assert holdings(trace) == {"1": [("SOON", 4), ("LATE", 2)], "2": [("LATE", 2), ("N", 1)]}


def test_codes_are_text():
    trace = traced("lot,qty|0071,2|71,2|12E3,2", "qty|2|2|2")
    assert [recalled(trace, code) for code in ("0071", "71", "12E3")] == [["1"], ["2"], ["3"]]


def test_one_bad_unit_recalls_the_whole_order():
    trace = traced("lot,qty|M1,3|M2,1|M3,4", "qty|6|5")
    recall = trace.recall(["M2"])
    assert (recall.bad_units, recall.recalled_units, trace.orders[1].short) == (1, 6, 3)
    assert trace.exact_recall(0.1) == approx(6 * (1 - 0.9**3) + 2 * 0.1)
    assert [trace.exposure.would_recall(lot)[0][0] for lot in trace.ranked_lots] == [8, 6, 6]


def test_lines_of_one_order_and_receipts_of_one_lot_are_merged():
    trace = traced("lot,qty|A,2|B,1|A,5", "order,qty,customer|x,2,Inn|y,1,Bar|x,2,Spa")
    assert holdings(trace) == {"x": [("A", 4)], "y": [("B", 1)]}
    assert trace.orders[0].customer == "Inn; Spa"


def test_a_lot_is_a_product_plus_a_code():
    trace = traced("lot,product,qty|L1,tea,5|L1,rice,5", "order,product,qty|a,rice,1|b,tea,1")
    assert recalled(trace, "tea:L1") == ["b"]
    with pytest.raises(InputError, match="'tea:L1', 'rice:L1'"):
        trace.recall(["L1"])


def test_recorded_lots_need_neither_batches_nor_quantities():
    trace = traced(None, "order,lot|a,L1|a,L2|b,L2|c,")
    assert (trace.allocation, recalled(trace, "L2")) == ("recorded", ["a", "b"])
    assert trace.recall(["L2"]).recalled_units is None
    assert str(trace.doubts[0]) == "orders.csv, row 5: The shipment c names no lot."


def test_recorded_lots_beat_the_batches_file_which_still_names_unshipped_lots():
    trace = traced("lot,qty|L1,9|L2,9", "order,lot,qty|a,L2,3")
    assert (recalled(trace, "L1"), recalled(trace, "L2")) == ([], ["a"])


days, amounts, products = st.integers(1, 9), st.integers(1, 9), st.sampled_from("ab")


@shares_a_folder
@given(
    st.lists(st.tuples(products, amounts, days, days), min_size=1, max_size=8),
    st.lists(st.tuples(products, amounts, days), min_size=1, max_size=8),
    st.sampled_from(["fifo", "fefo"]),
)
def test_allocation_matches_a_unit_by_unit_replay_and_conserves_units(lots, orders, policy):
    trace = traced(
        "product,qty,date,expiry|"
        + "|".join(f"{p},{n},2026-01-0{a},2026-01-0{e}" for p, n, a, e in lots),
        "product,qty,date|" + "|".join(f"{p},{n},2026-01-0{d}" for p, n, d in orders),
        policy,
    )
    shelf = sorted(
        (expiry if policy == "fefo" else 0, arrival, code, product, expiry)
        for code, (product, units, arrival, expiry) in enumerate(lots, 1)
        for _ in range(units)
    )
    found = holdings(trace)
    for number, (product, units, day) in sorted(enumerate(orders, 1), key=lambda o: o[1][2]):
        taken = [u for u in shelf if u[3] == product and u[1] <= day <= u[4]][:units]
        for unit in taken:
            shelf.remove(unit)
        assert [int(lot) for lot, n in found[str(number)] for _ in range(int(n))] == [
            u[2] for u in taken
        ]
    summary = trace.summary
    assert summary.shipped_units + summary.short_units == sum(order[1] for order in orders)
    assert summary.shipped_units + len(shelf) == sum(lot[1] for lot in lots)


@shares_a_folder
@given(st.integers(1, 20), st.integers(1, 20), st.integers(1, 80), st.integers(0, 19))
def test_even_files_give_the_fragments_of_the_fifo_view(order, batch, quantity, offset):
    plant = Scenario(order_size=order, batch_size=batch, quantity=quantity)
    run = fifo_run(plant.counted).starting_at(offset % batch)
    lots = [batch - run.offset] + [batch] * quantity
    orders = enumeration.even_orders(order, quantity)
    trace = traced("|".join(map(str, ["qty", *lots])), "|".join(map(str, ["qty", *orders])))
    assert [[units for _, units in held] for held in holdings(trace).values()] == [
        [piece.steps for piece in run.pieces_of(i) for _ in range(piece.count)]
        for i in range(run.orders)
    ]


@pytest.mark.parametrize(
    ("batches", "orders", "words"),
    [
        ("qty|5", "product,qty|a,1|b,1", "choose one with --product"),
        ("qty,unit|5,kg", "qty,unit|1,bag", "two units"),
        ("Quantity (kg)|5", "Quantity (l)|400", "two units"),
        ("lot,On Hand Quantity|A,5", "qty|1", "stock left"),
        (None, None, "needs a file"),
    ],
)
def test_files_that_do_not_fit_are_refused(batches, orders, words):
    with pytest.raises(InputError, match=words):
        traced(batches, orders).recall(["1"])


def test_an_inferred_recall_is_in_doubt_and_the_neighbours_are_possible():
    trace = traced("Lot,Qty|A,4|B,4|C,4", "Order,Qty|1,2|2,2|3,2|4,2|5,2|6,2")
    assert (recalled(trace, "B"), possible(trace, "B")) == (["3", "4"], ["2", "5"])
    assert (failed_checks(trace, "B"), trace.recall(["B"]).allocation) == (["recorded"], "inferred")


def test_an_order_from_before_a_lot_came_is_not_possible():
    lots = "Lot,Qty,Date|A,4,2026-01-01|B,4,2026-01-05"
    trace = traced(lots, "Order,Qty,Date|1,4,2026-01-04|2,4,2026-01-05")
    assert (recalled(trace, "B"), possible(trace, "B")) == (["2"], [])
    trace = traced(lots, "Order,Qty,Date|1,4,2026-01-05|2,4,2026-01-05")
    assert possible(trace, "B") == ["1"]


@pytest.mark.parametrize(
    ("lot", "expected"),
    [("A,4,2026-01-03,", ["4", "5"]), ("A,4,,On hold", ["3", "4"]), ("A,2,2026-01-03,", ["4"])],
)
def test_the_orders_that_only_expiry_or_a_hold_kept_from_a_lot_are_possible(lot, expected):
    orders = "|".join(f"{day},{size},2026-01-0{day}" for day, size in enumerate([2, 1, 1, 1], 3))
    trace = traced(f"Lot,Qty,Expiry,Status|{lot}|B,9,,", f"Order,Qty,Date|{orders}")
    assert possible(trace, "A")[:2] == expected
    assert "6" not in possible(trace, "A")


def test_orders_beyond_the_stock_are_a_doubt():
    trace = traced("Lot,Qty|A,4", "Order,Qty|1,3|2,3")
    assert "ask for 2 more than the stock can give" in doubts(trace, "A")


def test_a_list_with_no_lots_may_name_the_product_otherwise():
    trace = traced("Product,Lot,Qty|Oil,A,4|Tea,T,4", "Order,Product,Qty|1,Olive oil,3|2,Tea,1")
    assert "names no lots, and none of its shipments is of Oil" in doubts(trace, "A")


def test_receipts_with_no_code_among_coded_ones_are_numbered():
    trace = booked("""
        Type     Document  Lot  Qty
        Receipt  R1        .     2
        Receipt  R2        B     9
        Sale     S         .    -3""")
    assert holdings(trace) == {"S": [("#1", 2), ("B", 1)]}


def test_an_order_that_got_nothing_is_possible_beside_the_bad_lot():
    trace = traced("Product,Lot,Qty|Oil,A,4", "Order,Product,Qty|1,Oil,4|2,Oil,3")
    assert (recalled(trace, "A"), possible(trace, "A")) == (["1"], ["2"])
    assert "do not name the lots of Oil that left: FIFO" in doubts(trace, "A")


def test_receipts_with_no_code_are_no_lots_if_the_codes_appear_only_as_they_leave():
    trace = booked("""
        Type     Document  Lot  Qty
        Receipt  R1        .     9
        Sale     S         A    -3""")
    assert [lot.code for lot in trace.lots.values()] == ["A"]


def test_without_quantities_the_lot_that_reaches_the_most_orders_ranks_first():
    trace = traced(None, "Order,Lot|1,A|2,B|3,B")
    assert [lot.code for lot in trace.ranked_lots] == ["B", "A"]


def test_a_trace_lets_go_of_its_progress_callback():
    """The callback's job holds the trace, and a cycle of frozen objects would never be freed."""

    def progress(stage, done):
        stages.add(stage)

    stages, callback = set(), weakref.ref(progress)
    files = source("orders.csv", "Order,Qty|S,1"), source("lots.csv", "Lot,Qty|A,5")
    trace = trace_orders(*files, progress=progress)
    del progress
    assert (trace.policy, "Filling orders" in stages, callback()) == ("fifo", True, None)


def test_named_draws_beside_inferred_ones_stay_as_they_are():
    trace = booked("""
        Type     Document  Lot  Qty
        Receipt  R1        A     5
        Receipt  R2        B     5
        Use      M1        B    -1
        Use      M2        .    -1
        Scrap    W1        B    -1
        Scrap    W2        .    -1
        Sale     S1        .    -6""")
    assert holdings(trace) == {"S1": [("A", 4), ("B", 2)]}
    assert [each.document for each in trace.without_lot] == ["M2"]


def test_lots_that_only_come_back_or_leave_are_no_stock_to_pick_from():
    trace = booked("Type Document Lot Qty\nReturn C A 5\nScrap W B -1\nSale S . -2")
    assert (trace.allocation, trace.policy, holdings(trace)) == ("recorded", None, {"S": []})


def test_in_a_ledger_with_lots_a_product_without_them_does_not_go_short():
    rows = "Receipt R Oil A 5\nSale S Oil . -1\nSale T Box . -1\nUse M Box . -1"
    assert booked(f"Type Document Product Lot Qty\n{rows}").summary.short_orders == 0


def test_an_output_with_no_code_is_numbered_though_its_product_has_none():
    trace = booked("Type Document Product Lot Qty\nReceipt R Oil A 5\nOutput M Pie . 2")
    assert list(trace.lots) == [("Oil", "A"), ("Pie", "#2")]


def test_progress_only_goes_forward_from_product_to_product():
    shares = []
    lots = source("lots.csv", "Product,Lot,Qty|Oil,A,5|Tea,B,5")
    orders = source("orders.csv", "Order,Product,Qty|S,Oil,1|T,Tea,1")
    trace_orders(orders, lots, progress=lambda stage, done: shares.append((stage, done)))
    assert [done for stage, done in shares if stage == "Filling orders"] == [0, 0.5]


@pytest.mark.parametrize(
    ("arguments", "words"), [({}, "Tracing needs a file"), ({"max_age": -1}, "The greatest age")]
)
def test_wrong_arguments_are_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        trace_orders(**arguments)


@pytest.mark.parametrize("arguments", [{"policy": "fewest"}, {"purpose": "overview"}])
def test_a_plan_or_an_overview_needs_one_unit_for_every_product(arguments):
    orders = source("orders.csv", "Order,Lot,Qty,Unit|1,A,1,bag|2,A,1,box")
    with pytest.raises(InputError, match="has two units"):
        trace_orders(orders, **arguments)


def test_without_quantities_the_totals_are_unknown():
    trace = traced(None, "Order,Lot|S,A")
    assert (trace.summary.short_units, trace.orders[0].short, trace.exact_recall(0.1)) == (
        None,
    ) * 3


@pytest.mark.parametrize(
    ("lots", "orders", "lacking"),
    [
        ("Lot,Date|A,2026-01-01", "Order,Quantity|S,3", "lots.csv"),
        ("Lot,Quantity|A,9", "Order,Customer|S,Inn", "orders.csv"),
    ],
)
def test_inferring_lots_needs_quantities_on_both_sides(lots, orders, lacking):
    with pytest.raises(InputError, match=f"{lacking} has no quantities"):
        traced(lots, orders)


def test_recorded_lots_need_no_quantities():
    trace = traced("Lot,Date|A,2026-01-01", "Order,Lot,Customer|S,A,Inn")
    assert recalled(trace, "A") == ["S"]
