"""Lots made from lots."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

from core.trace import exposure
from core.trace.genealogy import path_to
from core.trace.origins import Origins, upstream_of
from core.trace.search import find_orders
from tests.core.tracing import booked, doubts, in_stock, ledger, possible, recalled, traced

SHIPPED = "order,lot,qty|Inn,D1,1|Cafe,D2,1"


def as_link_table(links):
    return "Input lot,Output lot|" + "|".join(f"{used},{made}" for used, made in links)


def as_batch_record(links):
    parents = {made: [used for used, other in links if other == made] for _, made in links}
    return "Batch,Parent Batch|" + "|".join(f"{k},{';'.join(v)}" for k, v in parents.items())


def as_ledger(links):
    rows = [f"use,MO-{made},{used},-1" for used, made in links]
    rows += [f"make,MO-{made},{made},9" for made in dict.fromkeys(made for _, made in links)]
    return "Type,Document,Lot,Quantity|" + "|".join(rows)


every_shape = pytest.mark.parametrize("shape", [as_link_table, as_batch_record, as_ledger])


def origins(trace, *orders):
    return Origins(trace, [each for order in orders for each in find_orders(trace, order)])


def upstream(trace, order):
    spread = upstream_of(trace, *find_orders(trace, order))
    return {lot.code: reached.stage for lot, reached in spread.items()}


def ranked(trace, *orders):
    suspects = origins(trace, *orders).suspects
    return [(each.lot.code, each.complaints) for each in suspects]


@every_shape
def test_a_lot_reaches_customers_through_every_stage(shape):
    trace = traced(None, "order,lot,qty|Cafe,P,1|Deli,G,1", links=shape(["VP", "PG"]))
    recall = trace.recall(["V"])
    assert (recalled(trace, "V"), recall.allocation) == (["Cafe", "Deli"], "recorded")
    assert [(lot.code, reached.stage) for lot, reached in recall.affected.items()] == [
        ("V", 0),
        ("P", 1),
        ("G", 2),
    ]
    assert upstream(trace, "Deli") == {"G": 0, "P": 1, "V": 2}


DOUGHS = [("F1", "D1"), ("S", "D1"), ("F2", "D2"), ("S", "D2")]


@every_shape
def test_rework_carries_a_lot_onward(shape):
    trace = traced(None, SHIPPED, links=shape([*DOUGHS, ("D1", "D2")]))
    assert (recalled(trace, "F1"), recalled(trace, "F2")) == (["Inn", "Cafe"], ["Cafe"])


@every_shape
def test_a_loop_is_followed(shape):
    trace = traced(None, SHIPPED, links=shape([("D1", "D2"), ("D2", "D1")]))
    assert recalled(trace, "D2") == ["Inn", "Cafe"]


@every_shape
def test_the_common_source_ranks_first(shape):
    trace = traced(None, SHIPPED, links=shape(DOUGHS))
    assert ranked(trace, "Inn", "Cafe")[:2] == [("S", 2), ("D1", 1)]


def test_of_two_common_sources_the_one_with_fewer_other_orders_is_likelier():
    links = as_link_table([("W", "D1"), ("W", "D2"), ("W", "D3"), *DOUGHS])
    trace = traced(None, SHIPPED + "|Spa,D3,1", links=links)
    assert ranked(trace, "Inn", "Cafe")[:2] == [("S", 2), ("W", 2)]


def test_uses_with_no_lot_are_filled_by_the_policy():
    runs = (f"use,M{n},Flour,,-4|make,M{n},Dough,D{n},4|ship,o{n},Dough,D{n},-4" for n in (1, 2, 3))
    trace = ledger(
        "Type,Document,Product,Lot,Qty|receive,R,Flour,F1,6|receive,R,Flour,F2,6|" + "|".join(runs)
    )
    assert list(in_stock(trace, "F2")) == ["F2", "D2", "D3"]
    assert (recalled(trace, "F2"), trace.recall(["F2"]).allocation) == (["o2", "o3"], "inferred")


def test_an_ingredient_column_names_its_product():
    trace = traced(
        "lot,qty,flour_lot,yeast_lot|1,10,2,1|2,10,1,2|3,10,1,1", "order,lot,qty|a,1,4|b,2,4|c,3,4"
    )
    assert [recalled(trace, code) for code in ("flour_lot:2", "yeast_lot:2", ":2")] == [
        ["a"],
        ["b"],
        ["b"],
    ]
    recall = trace.recall(["flour_lot:2"])
    assert [trace.balance(lot).entries["made"] for lot in recall.affected] == [0, 10]


def test_a_transfer_links_nothing():
    trace = ledger(
        "Voucher Type,Voucher No,Item,Batch,Warehouse,In Qty,Out Qty|"
        "Purchase Receipt,P,Tea,A,Store,5,0|Purchase Receipt,P,Tea,B,Store,5,0|"
        "Stock Entry,T,Tea,A,Store,0,-5|Stock Entry,T,Tea,A,Shop,5,0|"
        "Stock Entry,T,Tea,B,Store,0,-5|Stock Entry,T,Tea,B,Shop,5,0|"
        "Delivery Note,D,Tea,B,Shop,0,-5"
    )
    recall = trace.recall(["A"])
    assert (recalled(trace, "A"), possible(trace, "A")) == ([], [])
    assert [lot.stock_by_place() for lot in recall.affected] == [{"Shop": 5}]


def test_a_chain_ten_thousand_deep():
    links = as_link_table([(f"L{n}", f"L{n + 1}") for n in range(10_000)])
    trace = traced(None, "order,lot,qty|end,L10000,1", links=links)
    assert recalled(trace, "L0") == ["end"]
    assert len(origins(trace, "end").suspects) == 10_001
    assert trace.exact_recall(1e-4) == approx(1 - (1 - 1e-4) ** 10_001)


lots = st.sampled_from("ABCDEFG")


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.tuples(lots, lots), min_size=1, max_size=10),
    st.lists(st.tuples(st.sampled_from("wxyz"), lots, st.integers(1, 9)), min_size=1, max_size=8),
)
def test_the_ranking_and_the_expected_recall_match_an_enumeration(links, lines):
    orders = "order,lot,qty|" + "|".join(",".join(map(str, line)) for line in lines)
    trace = traced(None, orders, links=as_link_table(links))
    codes = [lot.code for lot in trace.lots.values()]

    def units_recalled(bad):
        for _ in codes:
            bad = bad | {made for used, made in links if used in bad}
        hit = {order for order, lot, _ in lines if lot in bad}
        return sum(units for order, _, units in lines if order in hit)

    each_alone = [units_recalled({code}) for code in codes]
    assert [trace.exposure.units[""].get(lot, 0) for lot in trace.lots.values()] == each_alone
    assert [trace.recall([code]).recalled_units for code in codes] == each_alone
    outcomes = ({c for i, c in enumerate(codes) if n >> i & 1} for n in range(2 ** len(codes)))
    assert trace.exact_recall(0.2) == approx(
        sum(
            0.2 ** len(bad) * 0.8 ** (len(codes) - len(bad)) * units_recalled(bad)
            for bad in outcomes
        )
    )


def test_the_stock_of_an_ingredient_that_no_file_receives_is_unknown():
    trace = traced(None, SHIPPED, links="Input lot,Input qty,Output lot,Output qty|F1,5,D1,9")
    assert in_stock(trace, "F1") == {"F1": None, "D1": 8}
    assert "more than it had" not in doubts(trace, "F1")


def test_a_blank_ingredient_makes_the_lot_possible_if_its_product_has_that_ingredient():
    record = "lot,product,qty,flour_lot,oil_lot|D1,Bread,9,F1,V|D2,Bread,9,,V|D3,Dip,9,,V"
    trace = traced(record, SHIPPED + "|Spa,D3,1")
    assert (recalled(trace, "F1"), possible(trace, "F1")) == (["Inn"], ["Cafe"])
    assert "row 3: The consumption of flour names no lot" in doubts(trace, "F1")


def test_a_link_with_a_blank_input_makes_its_output_possible():
    trace = traced(None, SHIPPED, links="Input lot,Output lot|F1,D1|,D2")
    assert (recalled(trace, "F1"), possible(trace, "F1")) == (["Inn"], ["Cafe"])


def test_what_is_made_from_a_possible_lot_is_possible_for_the_same_reason():
    trace = traced(None, SHIPPED, links="Input lot,Output lot|F1,D1|,M1|M1,M2|M2,D2")
    recall = trace.recall(["F1"])
    (doubt,) = (each for each in recall.doubts if each.rule == "readable")
    reasons = {lot.code: reason for lot, reason in recall.possible_lots.items()}
    assert reasons == {"M1": doubt, "M2": doubt, "D2": doubt}
    assert {order.id: reason for order, reason in recall.possible.items()} == {"Cafe": doubt}


def test_a_hand_kept_batch_record():
    flours = ["F109,,", "F108,F109,", "F107,,B1", "ditto,,", "F108,,"]
    record = "|".join(f"B{n},Loaf,9,{cells}" for n, cells in enumerate(flours, 1))
    orders = "order,lot,qty|" + "|".join(f"{n},B{n},1" for n in range(1, 6))
    trace = traced(f"Batch,Product,Qty,flour_lot,flour_lot_2,Rework from|{record}", orders)
    assert (recalled(trace, "F109"), possible(trace, "F109")) == (["1"], ["2", "3", "4"])


REFILLED = """
    Date  Type     Document  Product  Lot  Qty
    1     Receipt  R1        Oil      A     9
    1     Receipt  R2        Oil      B     9
    3     Use      M1        Oil      B    -1
    3     Output   M1        Pie      P     1
    4     Sale     before    Oil      B    -1
    5     Use      M2        Oil      A    -1
    6     Output   M2        Oil      B     1
    5     Sale     same-day  Oil      B    -1
    7     Use      M3        Oil      B    -1
    7     Output   M3        Pie      Q     1
    8     Sale     old-pie   Pie      P    -1
    8     Sale     new-pie   Pie      Q    -1"""


def test_what_is_put_into_a_lot_does_not_reach_what_had_left_it():
    trace = booked(REFILLED)
    assert recalled(trace, "A") == ["same-day", "new-pie"]
    assert [list(upstream(trace, each)) for each in ("before", "same-day", "old-pie")] == [
        ["B"],
        ["B", "A"],
        ["P", "B"],
    ]
    assert trace.exact_recall(0.5) == 0.5 + 0.75 + 0.75 + 0.875


def test_a_lot_that_was_ever_overdrawn_is_affected_from_its_start():
    trace = booked(REFILLED.replace("before    Oil      B    -1", "before    Oil      B    -9"))
    assert recalled(trace, "A") == ["before", "same-day", "old-pie", "new-pie"]


def test_a_lot_that_two_paths_reach_is_affected_from_the_earlier():
    trace = booked(f"""{REFILLED}
        1  Use     M4  Oil  A  -1
        1  Output  M4  Fat  C   1
        2  Use     M5  Fat  C  -1
        2  Output  M5  Oil  B   1""")
    assert recalled(trace, "A") == ["before", "same-day", "old-pie", "new-pie"]


def test_an_order_leads_back_by_the_last_draw_of_a_lot():
    trace = booked(f"""{REFILLED}
        9  Sale  both  Pie  P  -1
        9  Sale  both  Pie  Q  -1""")
    assert upstream(trace, "both") == {"P": 0, "Q": 0, "B": 1, "A": 2}


def test_a_link_that_is_dated_after_its_output_came_in_is_no_refill():
    lots = "Lot,Qty,Date|A,9,2026-01-01|B,9,2026-01-01"
    links = "Input Lot,Output Lot,Date,Input Qty,Output Qty|A,B,2026-01-05,1,1"
    assert recalled(traced(lots, "Order,Lot,Qty,Date|x,B,1,2026-01-03", links=links), "A") == ["x"]


def test_a_long_path_shows_its_last_steps():
    links = as_link_table([(f"L{n}", f"L{n + 1}") for n in range(4)])
    spread = traced(None, "order,lot|1,L4", links=links).recall(["L0"]).affected
    paths = (path_to(list(spread)[-1], spread, most) for most in (8, 2))
    assert [[lot.code for lot in path] for path in paths] == [
        ["L0", "L1", "L2", "L3", "L4"],
        ["L3", "L4"],
    ]


@pytest.mark.parametrize(("most", "expected"), [(4, 1 - 0.5**4), (3, None)])
def test_past_the_limit_there_is_no_expected_recall_and_recalls_are_whole(
    most, expected, monkeypatch
):
    monkeypatch.setattr(exposure, "MAX_PAIRS", most)
    trace = traced(None, "order,lot,qty|S,D,1", links=as_link_table(["AB", "BC", "CD"]))
    assert (trace.exact_recall(0.5), recalled(trace, "A")) == (expected, ["S"])


TOPPED_UP = """
    Date  Type     Document  Product  Lot  Qty
    1     Receipt  R1        Dough    D1    5
    1     Receipt  R2        Flour    F1    9
    {}
    3     Use      M1        Flour    F1   -2
    3     Output   M1        Dough    D1    5
    3     Sale     S2        Dough    D1   -1
    3     Use      M2        Dough    D1   -1
    3     Output   M2        Bread    B1    5
    4     Sale     S3        Bread    B1   -1
"""


@pytest.mark.parametrize("earlier", ["2 Sale S1 Dough D1 -1", "2 Sale S1 Dough D1 -5"])
def test_what_leaves_a_lot_on_the_day_of_a_refill_holds_it_and_what_left_before_does_not(earlier):
    assert recalled(booked(TOPPED_UP.format(earlier)), "F1") == ["S2", "S3"]


def test_an_issue_from_before_a_refill_is_no_doubt_for_what_went_in():
    assert booked(TOPPED_UP.format("2 Use X Dough D1 -1")).recall(["F1"]).complete


def test_a_lot_that_opens_with_a_draw_is_affected_as_a_whole():
    rows = TOPPED_UP.replace("1     Receipt  R1        Dough    D1    5", "").format("")
    assert recalled(booked(f"{rows}2 Sale S1 Dough D1 -1"), "F1") == ["S1", "S2", "S3"]


def test_a_suspects_other_orders_leave_out_the_complaints():
    trace = traced(None, "Order,Lot|x,A|y,A|z,A")
    assert [each.other_orders for each in origins(trace, "x", "y").suspects] == [1]
