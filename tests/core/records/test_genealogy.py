"""Lots made from lots."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

from core.recall.origins import Origins
from core.stock.search import find_orders
from tests.core.tracing import doubts, in_stock, ledger, possible, recalled, traced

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
    return Origins(trace, [each for order in orders for each in find_orders(trace.orders, order)])


def ranked(trace, *orders):
    suspects = origins(trace, *orders).suspects
    return [(trace.lots.codes[each.lot_index], each.complaints) for each in suspects]


@every_shape
def test_a_lot_reaches_customers_through_every_stage(shape):
    trace = traced(None, "order,lot,qty|Cafe,P,1|Deli,G,1", links=shape(["VP", "PG"]))
    recall = trace.recall(["V"])
    assert (recalled(trace, "V"), recall.allocation) == (["Cafe", "Deli"], "recorded")
    assert [(lot.lot, lot.stage) for lot in map(recall.lot, recall.affected)] == [
        ("V", 0),
        ("P", 1),
        ("G", 2),
    ]
    assert [trace.lots.codes[lot] for lot in origins(trace, "Deli").upstream[0]] == ["G", "P", "V"]


DOUGHS = [("F1", "D1"), ("S", "D1"), ("F2", "D2"), ("S", "D2")]


@every_shape
def test_rework_carries_a_lot_onward(shape):
    trace = traced(None, SHIPPED, links=shape([*DOUGHS, ("D1", "D2")]))
    assert (recalled(trace, "F1"), recalled(trace, "F2")) == (["Inn", "Cafe"], ["Cafe"])


@every_shape
def test_a_loop_is_followed_and_reported(shape):
    trace = traced(None, SHIPPED, links=shape([("D1", "D2"), ("D2", "D1")]))
    assert recalled(trace, "D2") == ["Inn", "Cafe"]
    assert "in a loop" in doubts(trace, "D2")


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
    assert [recalled(trace, code) for code in ("flour_lot:2", "yeast_lot:2", "2")] == [
        ["a"],
        ["b"],
        ["b"],
    ]
    recall = trace.recall(["flour_lot:2"])
    assert not possible(trace, "flour_lot:2")
    assert [recall.lot(lot).entries["made"] for lot in recall.affected] == [0, 10]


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
    assert [recall.lot(lot).places for lot in recall.affected] == [[("Shop", 5)]]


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
    codes = [trace.lots.codes[lot] for lot in range(len(trace.lots))]

    def units_recalled(bad):
        for _ in codes:
            bad = bad | {made for used, made in links if used in bad}
        hit = {order for order, lot, _ in lines if lot in bad}
        return sum(units for order, _, units in lines if order in hit)

    assert trace.exposure.units.tolist() == [units_recalled({code}) for code in codes]
    assert [trace.recall([code]).recalled_units for code in codes] == trace.exposure.units.tolist()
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
    assert "no batch recorded (row 3)" in doubts(trace, "F1")


def test_a_link_with_a_blank_input_makes_its_output_possible():
    trace = traced(None, SHIPPED, links="Input lot,Output lot|F1,D1|,D2")
    assert (recalled(trace, "F1"), possible(trace, "F1")) == (["Inn"], ["Cafe"])


@pytest.mark.parametrize("types", [("Consumption", "Output"), ("Stock Entry", "Stock Entry")])
def test_a_use_and_an_output_in_separate_documents_are_named_and_not_linked(types):
    trace = ledger(
        "Date,Voucher Type,Document,Product,Lot,Qty|2026-01-01,Purchase,P,Flour,F,9|"
        f"2026-01-02,{types[0]},J1,Flour,F,-4|2026-01-03,{types[1]},J2,Bread,B,4|"
        f"2026-01-04,Sale,soon,Bread,B,-4|2026-03-03,{types[1]},J3,Bread,C,4|"
        "2026-03-04,Sale,later,Bread,C,-4"
    )
    assert (recalled(trace, "F"), possible(trace, "F")) == ([], [])
    assert "'B' came in with no ingredients, and may be made from" in doubts(trace, "F")


def test_a_sample_written_off_to_a_customer_is_a_doubt():
    trace = ledger("Movement Type,Material,Batch,Customer,Quantity|101,T,A,,9|551,T,A,Inn,-1")
    assert "written off to someone who is named" in doubts(trace, "A")


def test_a_hand_kept_batch_record():
    flours = ["F109,,", "F108,F109,", "F107,,B1", "ditto,,", "109,,", "F108-F110,,", "F108,,"]
    record = "|".join(f"B{n},Loaf,9,{cells}" for n, cells in enumerate(flours, 1))
    orders = "order,lot,qty|" + "|".join(f"{n},B{n},1" for n in range(1, 8))
    trace = traced(f"Batch,Product,Qty,flour_lot,flour_lot_2,Rework from|{record}", orders)
    assert (recalled(trace, "F109"), possible(trace, "F109")) == (["1", "2", "3"], ["4", "5", "6"])
