"""Situations in which other systems have left a customer off a recall list."""

import pytest

from core import InputError
from tests.core.tracing import doubts, in_stock, possible, recalled, still_out, traced

TWO_LOTS = "lot,qty|A,10|B,10"
THREE_ORDERS = "order,customer,qty|1,Inn,5|2,Cafe,5|3,Deli,5"


def test_cancelled_and_draft_lines_do_not_move():
    orders = "customer,qty,status|Inn,5,Cancelled|Inn,5,|Cafe,5,Done|Deli,5,Draft"
    trace = traced("lot,qty|A,10|B,20", orders)
    assert still_out(trace, "A") == [("Inn", 5), ("Cafe", 5)]
    assert not doubts(trace, "A")


def test_an_unknown_status_moves_with_a_doubt():
    trace = traced(TWO_LOTS, "order,qty,status|a,5,Done|b,5,Z9")
    assert recalled(trace, "A") == ["a", "b"]
    assert "unknown status 'Z9'" in doubts(trace, "A")


def test_a_time_column_orders_the_rows_of_a_day():
    orders = "order,date,time,qty|Cafe,2026-03-03,16:30,5|Inn,2026-03-03,09:10,5"
    trace = traced("lot,qty|A,5|B,5", orders)
    assert (recalled(trace, "A"), possible(trace, "A")) == (["Inn"], [])


def test_without_times_the_other_order_of_the_day_is_possible():
    trace = traced("lot,qty|A,5|B,5", "order,date,qty|Cafe,2026-03-03,5|Inn,2026-03-03,5")
    assert (recalled(trace, "A"), possible(trace, "A")) == (["Cafe"], ["Inn"])
    assert "tie" in doubts(trace, "A")


def test_stock_queues_at_each_place():
    trace = traced(
        "lot,qty,warehouse|A,5,North|A,5,South|B,10,North",
        "customer,qty,warehouse|Inn,10,North|Cafe,5,South",
    )
    recall = trace.recall(["A"])
    assert [(o.customer, recall.bad_in(o)[1]) for o in recall.orders()] == [("Inn", 5), ("Cafe", 5)]


@pytest.mark.parametrize("lots", ["lot,qty|A,10|B,10|A,-5", "lot,Received,Accepted|A,10,5|B,10,10"])
def test_what_was_sent_back_or_not_accepted_does_not_ship(lots):
    assert traced(lots, THREE_ORDERS).recall(["B"]).customers == ["Cafe", "Deli"]


def test_a_return_goes_back_into_its_lot():
    trace = traced("lot,qty|A,5|B,10", "customer,qty|Inn,5|Inn,-5|Cafe,5")
    assert still_out(trace, "A") == [("Inn", 0), ("Cafe", 5)]
    assert possible(trace, "B") == ["3"]


def test_a_return_comes_off_the_latest_shipment_of_its_lot():
    trace = traced(None, "order,customer,lot,qty|a,Inn,A,4|b,Inn,A,4|c,Inn,B,4|r,Inn,A,-5")
    assert still_out(trace, "A", "B") == [("Inn", 3), ("Inn", 0), ("Inn", 4)]


def test_returns_and_negative_receipts_that_match_nothing_are_doubts():
    trace = traced("lot,qty|A,10|,-2", "customer,qty|Inn,5|Spa,-1")
    assert "matches no shipment (row 3)" in doubts(trace, "A")
    assert "negative receipt and no batch" in doubts(trace, "A")


def test_a_lot_on_hold_is_not_picked():
    trace = traced("lot,qty,status|A,5,On hold|B,10,", "order,qty|East,5|West,5")
    assert recalled(trace, "B") == ["East", "West"]
    assert (recalled(trace, "A"), possible(trace, "A")) == ([], ["East"])
    assert in_stock(trace, "A") == {"A": 5}


def test_each_line_of_an_order_runs_on_its_own_date():
    orders = "order,date,qty|SO1,2026-03-03,5|SO1,2026-03-20,5|SO2,2026-03-05,5"
    trace = traced(TWO_LOTS, orders)
    assert recalled(trace, "A") == ["SO1", "SO2"]
    assert trace.recall(["A"]).recalled_units == 15


def test_a_cell_may_list_several_lots():
    trace = traced(None, 'order,lot|a,L3|b,"L3, L4"|c,"L1,L2,L3"|d,L4')
    assert recalled(trace, "L3") == ["a", "b", "c"]


def test_a_barcode_names_its_lot_and_a_longer_code_is_possible():
    trace = traced(None, "order,lot|a,KT48|b,01095060001343521727113010KT48|c,KT4821900017734")
    assert (recalled(trace, "KT48"), possible(trace, "KT48")) == (["a", "b"], ["c"])


def test_a_blank_lot_is_possible():
    trace = traced(TWO_LOTS, "order,lot,qty|Inn,A,4|Cafe,,6|Deli,B,3")
    assert (recalled(trace, "A"), possible(trace, "A")) == (["Inn"], ["Cafe"])
    assert "no batch recorded (row 3)" in doubts(trace, "A")


def test_a_lot_that_gave_out_too_much_is_a_doubt():
    trace = traced("lot,qty|A,5", "order,lot,qty|a,A,5|b,A,5")
    assert recalled(trace, "A") == ["a", "b"]
    assert "10 went out of 5" in doubts(trace, "A")


def test_a_shortage_is_a_doubt_for_its_own_product_alone():
    trace = traced("lot,product,qty|A,tea,5|B,rice,5", "order,product,qty|a,tea,6|b,rice,1")
    assert "short of stock" in doubts(trace, "A")
    assert not doubts(trace, "B")


@pytest.mark.parametrize("spelling", ["YOGURT", "\uff39\uff4f\uff47\uff55\uff52\uff54"])
def test_products_match_in_any_case_and_width(spelling):
    trace = traced(f"lot,product,qty|A,{spelling},6|B,Yogurt,6", "order,product,qty|a,Yogurt,4")
    assert recalled(trace, "A") == ["a"]
    assert "took as one product" in " ".join(trace.notes)


@pytest.mark.parametrize("spelling", ["Yogurt.", "Yo\u200bgurt", "Yo-gurt"])
def test_products_that_differ_by_punctuation_are_not_missed(spelling):
    trace = traced(f"lot,product,qty|A,{spelling},6|B,Yogurt,6", "order,product,qty|a,Yogurt,4")
    assert (recalled(trace, "A"), possible(trace, "A")) == ([], ["a"])
    assert "differ only by punctuation" in doubts(trace, "A")


def test_what_is_left_is_stock_to_block():
    assert in_stock(traced("lot,qty|A,1200", "qty|700"), "A") == {"A": 500}


def test_batches_alone_give_the_stock():
    trace = traced("lot,qty|A,1200", None)
    assert in_stock(trace, "A") == {"A": 1200}
    assert "no shipments" in doubts(trace, "A")


def test_units_are_converted_by_rule():
    lots, orders = "lot,qty|A,2 CS|B,2 CS", "order,qty,unit|a,40,each|b,8,EA|c,1,case"
    with pytest.raises(InputError, match="--convert"):
        traced(lots, orders)
    trace = traced(lots, orders, convert=("case=24 each",))
    assert (recalled(trace, "A"), in_stock(trace, "B")) == (["a", "b"], {"B": 24})


def test_a_rule_for_one_product_beats_the_general_one():
    trace = traced(
        "lot,product,qty|A,tea,1 case|B,rice,1 case",
        "product,qty|tea,1 each|rice,1 each",
        convert=("case=24 each", "Rice:case=6 each"),
    )
    assert in_stock(trace, "A", "B") == {"A": 23, "B": 5}


def test_metric_units_need_no_rule():
    trace = traced("lot,Quantity (kg)|A,1|B,1", "order,Quantity (g)|a,600|b,400|c,1")
    assert recalled(trace, "A") == ["a", "b"]


def test_rows_are_chosen_by_only_and_skip():
    orders = "order,site,note,qty|a,North,,5|b,South,,5|c,North,Sample,5|d,north,,5"
    trace = traced(TWO_LOTS, orders, only=("Site=North",), skip=("Note=sample",))
    assert recalled(trace, "A") == ["a", "d"]


@pytest.mark.parametrize("columns", ["Lot 1,Lot 2", "Batch,Second batch"])
def test_lots_may_stand_in_several_columns(columns):
    trace = traced(None, f"order,{columns},qty|a,A,,4|b,B,A,4|c,B,,1")
    assert (recalled(trace, "A"), recalled(trace, "B")) == (["a", "b"], ["b", "c"])


def test_a_range_of_codes_is_possible():
    trace = traced(None, "order,lot|a,L12|b,L11-L13|c,L10 to 14|d,L13-L15")
    assert (recalled(trace, "L12"), possible(trace, "L12")) == (["a"], ["b", "c"])
