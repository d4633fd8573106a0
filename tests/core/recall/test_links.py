"""What links two lots, surely or possibly, and what does not."""

import pytest

from core.recall.origins import Origins
from core.records import trace_orders
from tests.core.recall.ledgers import books, possible_lots, rules, soap
from tests.core.tracing import doubts, possible, recalled, source, traced

OIL = "1 Receipt G1 Oil A1 100 Press", "2 Sale S0 Oil A1 -10 Inn"


@pytest.mark.parametrize(
    ("out", "into", "is_linked"),
    [
        ("3 Count D Oil A1 -5", "4 Count D Oil N1 7", True),
        ("3 Count D Oil A1 -5", "3 Count D Salt N1 5", True),
        ("3 Count D Oil A1 -5", "3 Count D Salt N1 7", False),
        ("3 Count D Oil A1 -5", "4 Count D Salt N1 5", False),
        ("3 Count D Oil A1 -5", "4 Receipt D Salt N1 7", True),
        ("3 Count D Oil A1 5", "3 Count D Oil N1 5", False),
        ("3 Scrap D Oil A1 -5", "9 Receipt D Salt N1 7", True),
        ("3 Scrap D Oil A1 -5", "3 Receipt E Oil N1 5", False),
        ("3 Scrap ~ Oil A1 -5", "3 Receipt ~ Oil N1 5", False),
        ("3 Purchase_return D Oil A1 -5", "9 Receipt D Oil N1 5", True),
        ("3 Use D Oil A1 -5", "9 Receipt D Salt N1 7", True),
        ("3 Sale D Oil A1 -5 Cafe", "3 Receipt D Oil N1 5", True),
        ("3 Sale D Oil A1 -5 Cafe", "4 Receipt D Salt N1 7 Mine", True),
        ("3 Sale D Oil A1 -5 Cafe", "3 Output D Soap N1 7", True),
        ("3 Sale D Oil A1 -5 Cafe", "2 Receipt D Oil N1 5", False),
        # Sales and purchases may each have a number 7.
        ("3 Sale 7 Oil A1 -5 Cafe", "4 Receipt 7 Oil N1 7 Press", False),
        ("3 Sale 7 Oil A1 -5", "3 Receipt 7 Salt N1 5", False),
        ("3 Sale 7 Oil A1 -5 Cafe", "3 Receipt 7 Oil N1 7 Press", True),
        ("3 Sale 7 Oil A1 -5 Cafe", "4 Receipt 7 Oil N1 5 Press", True),
        ("3 Sale 7 Oil A1 -5 Cafe", "4 Receipt 7 Salt N1 7 Cafe", True),
    ],
)
def test_a_document_that_takes_one_lot_out_and_brings_another_in(out, into, is_linked):
    trace = books(*OIL, out, into, f"9 Sale S1 {into.split()[3]} N1 -1 Deli")
    assert possible(trace, "A1") == (["S1"] if is_linked else [])
    assert ("same_document" in rules(trace, "A1")) == is_linked


def test_what_is_made_to_order_from_other_lots_is_not_linked_by_the_order():
    made = "1 Receipt G2 Fat T1 9", "3 Use D Fat T1 -5", "3 Output D Soap P1 9"
    assert rules(books(*OIL, *made, "3 Sale D Oil A1 -5 Cafe"), "A1") == []


def test_an_arrival_between_two_shipments_of_its_document_may_hold_the_first():
    sent = "3 Sale D Oil A1 -5 Cafe", "1 Receipt G Oil A2 5", "6 Sale D Oil A2 -5 Cafe"
    assert possible_lots(books(*OIL, *sent, "4 Receipt D Soap N1 7"), "A1", "A2") == ["N1"]


def test_an_arrival_with_no_date_may_be_after_the_shipment():
    ours = "Date,Type,Document,Lot,Qty|2026-03-01,Receipt,G,A1,9|2026-03-03,Sale,D,A1,-5"
    theirs = "Type,Document,Lot,Qty|Receipt,D,N1,7|Sale,S1,N1,-1"
    trace = trace_orders(moves=[source("ours.csv", ours), source("theirs.csv", theirs)])
    assert possible(trace, "A1") == ["S1"]


def test_what_else_a_production_brings_in_is_possible():
    made = "3 Use D Oil A1 -5", "3 Output D Soap P1 9"
    assert possible_lots(books(*OIL, *made, "3 Count D Wax N1 2"), "A1") == ["N1"]


def test_one_posting_of_two_production_orders_joins_nothing():
    first = "3 Use D Oil A1 -5, M1", "3 Output D Soap P1 9, M1"
    second = "1 Receipt G2 Fat T1 9", "3 Use D Fat T1 -5, M2", "3 Output D Soap P2 9, M2"
    assert rules(books(*OIL, *first, *second, more="Production order"), "A1") == []


def test_a_document_that_only_moves_lots_or_takes_one_back_links_nothing():
    other = "1 Receipt G2 Oil A2 50", "2 Sale S1 Oil A2 -5 Cafe"
    moved = [f"3 Transfer T Oil {lot} {units}" for lot in ("A1", "A2") for units in (-5, 5)]
    swapped = "4 Return X Oil A2 5 Cafe", "4 Sale X Oil A1 -5 Cafe"
    assert rules(books(*OIL, *other, *moved, *swapped), "A1") == []


def test_what_a_subcontractor_sends_for_our_stock_is_made_of_it():
    trace = books(*OIL, "3 Use D Oil A1 -5", "3 Receipt D Soap P1 9", "4 Sale S1 Soap P1 -1 Deli")
    assert (recalled(trace, "A1"), rules(trace, "A1")) == (["S0", "S1"], [])


def test_a_transfer_renames_within_each_product():
    def renaming(product, old, new):
        return f"3 Transfer T {product} {old} -5", f"3 Transfer T {product} {new} 5"

    rows = [
        *OIL,
        "1 Receipt G2 Salt T1 9",
        *renaming("Oil", "A1", "A9"),
        *renaming("Salt", "T1", "T9"),
    ]
    rows += ["1 Receipt G3 Fat K1 9", "3 Transfer T Fat K1 -5", "3 Transfer T Lard L1 5"]
    trace = books(*rows)
    for bad, reached in (("A1", "A9"), ("T1", "T9"), ("K1", "L1")):
        recall = trace.recall([bad])
        assert [trace.lots.codes[lot] for lot in recall.affected] == [bad, reached]
        assert recall.complete


@pytest.mark.parametrize(
    ("more", "used", "made"),
    [
        (["3 Transfer T Oil A9 -4", "3 Transfer T Oil A9 1", "3 Transfer T Oil A9 3"], 0, 5),
        (["3 Transfer T Oil A1 -4", "3 Transfer T Oil A1 4"], 0, 5),
        (["4 Transfer U Oil A9 -4", "4 Transfer U Oil A8 4"], 4, 5),
    ],
)
def test_what_a_renaming_transfer_only_moves_is_neither_used_nor_made(more, used, made):
    trace = books(*OIL, "3 Transfer T Oil A1 -5", "3 Transfer T Oil A9 5", *more)
    recall = trace.recall(["A1"])
    old, new, *_ = (recall.lot(lot).entries for lot in recall.affected)
    assert (old["used"], old["made"], new["used"], new["made"]) == (5, 0, used, made)


def test_a_use_that_an_open_document_puts_back_may_have_taken_place():
    entry = [f"3 Stock_Entry D {row}" for row in ("Oil A1 -5", "Oil A1 5", "Soap P1 9")]
    trace = books(*OIL, *entry, "4 Sale S1 Soap P1 -1 Deli")
    assert (possible(trace, "A1"), rules(trace, "A1")) == (["S1"], ["reversed_link"])


@pytest.mark.parametrize(
    ("arrival", "is_possible"),
    [
        ("5 Count E Oil N1 4", True),
        ("6 Stock_Entry E Oil N1 4", True),
        ("6 Output E Oil N1 4", True),
        ("6 Sale E Oil N1 -4 Deli", True),
        ("4 Count E Oil N1 4", False),
        ("6 Receipt E Oil N1 4", False),
        ("6 Count E Salt N1 4", False),
    ],
)
def test_a_new_code_that_appears_after_a_loss(arrival, is_possible):
    trace = books(*OIL, "5 Count D Oil A1 -9", arrival)
    assert possible_lots(trace, "A1") == (["N1"] if is_possible else [])


def test_a_surplus_went_nowhere():
    assert possible_lots(books(*OIL, "5 Count D Oil A1 9", "6 Count E Oil N1 4"), "A1") == []


@pytest.mark.parametrize("loss", ["Use", "Count"])
def test_a_loss_may_be_in_the_nearest_lots_of_what_its_product_goes_into(loss):
    runs = [row for day in (3, 4, 20, 21) for row in soap(day, f"P{day}")]
    apart = "2 Output O Soap P2 9", "28 Output P Soap P28 9", "12 Output Q Tea T12 9"
    trace = books(*OIL, "1 Receipt G2 Oil A2 50", *runs, *apart, f"10 {loss} D Oil A1 -90")
    assert possible_lots(trace, "A1") == ["P4", "P20", "P28", "P2"]
    assert "'P4', 'P20', 'P28' may have been made from 'A1'" in doubts(trace, "A1")
    assert ("'T12' came in with no ingredients" in doubts(trace, "A1")) == (loss == "Use")


def test_nothing_was_made_of_a_lot_before_it_came():
    rows = "1 Receipt G2 Oil A2 50", *soap(2, "P2"), "3 Receipt G Oil A1 9", "4 Use D Oil A1 -5"
    assert possible_lots(books(*rows), "A1") == []


def test_a_lot_with_no_ingredients_may_hold_what_was_in_stock_on_its_day():
    rows = "1 Receipt G2 Oil A2 50", *soap(2, "P2"), "3 Receipt G Oil A1 9", "2 Output M Soap P1 9"
    rows += "4 Output N Soap P4 9", "4 Output O Tea T4 9"
    assert (possible_lots(books(*rows), "A1"), rules(books(*rows), "A1")[0]) == (
        ["P4"],
        "no_ingredients",
    )
    assert possible_lots(books(*rows, "4 Scrap W Oil A1 -9"), "A1") == ["P4"]
    assert possible_lots(books(*rows, "3 Scrap W Oil A1 -9"), "A1") == []


@pytest.mark.parametrize(("document", "expected"), [("M", ["P2"]), ("~", [])])
def test_an_output_with_no_document_among_others_that_have_one_may_hold_anything(
    document, expected
):
    run = f"2 Use {document} Oil A1 -1", f"2 Output {document} Soap P1 9"
    rest = "1 Receipt G2 Salt S1 9", "3 Use ~ Salt S1 -1", "3 Output ~ Soap P2 9"
    assert possible_lots(books(*OIL, *run, *rest), "A1") == expected


PIE = "5 Receipt R Oil A1 4", "6 Use M Oil A1 -4", "6 Output M Pie P1 4", "7 Sale S1 Pie P1 -1 Inn"


@pytest.mark.parametrize(
    ("row", "is_doubt"),
    [
        ("1 Output ~ Pie P2 4", True),
        ("9 Output ~ Pie P2 4", True),
        ("1 Output ~ Crumbs P2 4", True),
        ("1 Stock_Entry ~ Crumbs P2 4", True),
        ("9 Output N Pie P2 4", True),
        ("9 Stock_Entry N Pie P2 4", True),
        ("1 Output N Pie P2 4", False),  # begun before the export
        ("1 Stock_Entry N Pie P2 4", False),  # opening stock
        ("9 Output N Tea P2 4", False),
        ("9 Output N ~ P2 4", True),
        ("9 Receipt ~ Pie P2 4", False),
    ],
)
def test_a_lot_with_no_ingredients_may_be_one_more_output_after_the_stock_ran_out(row, is_doubt):
    trace = books(*PIE, row)
    named = [(each.rule.name, each.lots) for each in trace.recall(["A1"]).findings]
    assert named == ([("MAY_BE_OUTPUT", ("P2",))] if is_doubt else [])
    assert possible_lots(trace, "A1") == []


@pytest.mark.parametrize(
    ("rows", "is_doubt"),
    [
        (["6 Output N Pie P0 4,Draft"], True),
        (["1 Output N Pie P0 0"], True),
        (["6 Output N Pie P3 4,Draft"], False),  # only planned
        (["6 Output N Pie P0 4,Draft", "1 Receipt G Pie P0 4"], False),
        (["6 Output N Pie P0 4,Draft", "6 Use N Salt T1 -1"], False),
    ],
)
def test_an_output_set_aside_took_place_if_its_lot_has_no_other_origin(rows, is_doubt):
    trace = books(*PIE, *rows, "8 Sale S2 Pie P0 -1 Pub", more="Status")
    assert rules(trace, "A1") == (["may_be_output"] if is_doubt else [])


@pytest.mark.parametrize(("origin", "expected"), [([], ["S2"]), (["1 Receipt G Pie P0 4"], [])])
def test_such_a_lot_is_also_of_the_product_under_which_its_code_leaves(origin, expected):
    trace = books(*PIE, *origin, "6 Output N Tart P0 4", "9 Sale S2 Pie P0 -1 Pub")
    assert possible(trace, "A1") == expected


def test_marking_that_lot_settles_the_doubt():
    trace = books(*PIE, "9 Output N Pie P2 4", "9 Sale S2 Pie P2 -1 Pub")
    assert (rules(trace, "A1", "P2"), recalled(trace, "A1", "P2")) == ([], ["S1", "S2"])


def test_such_a_lot_is_possible_or_named_and_not_both():
    assert rules(books(*PIE, "6 Output N Pie P2 4"), "A1") == ["no_ingredients"]


@pytest.mark.parametrize("row", ["9 Output ~ Pie P2 4", "9 Output N Pie P2 4"])
def test_a_lot_that_no_production_used_has_no_further_output(row):
    assert rules(books(*PIE, "2 Receipt G Oil A2 1", "3 Scrap W Oil A2 -1", row), "A2") == []


def test_a_production_that_hands_back_a_bought_lot_has_had_it():
    run = "1 Receipt G2 Salt S1 9", "3 Use M Salt S1 -1", "3 Output M Soap P1 9"
    trace = books(*OIL, *run, "3 Output M Oil A1 2", "3 Output M Salt S1 1")
    assert possible_lots(trace, "A1") == ["P1"]
    assert possible_lots(books(*run, "3 Output M Oil A1 2"), "A1") == []


def test_what_is_put_back_does_not_hide_what_a_document_brings():
    rows = "3 Use D Oil A1 -5", "3 Output D Oil A1 5", "3 Receipt D Oil N1 5"
    assert recalled(books(*OIL, *rows, "4 Sale S1 Oil N1 -1 Inn"), "A1") == ["S0", "S1"]


def test_only_the_next_arrivals_are_named():
    arrivals = [f"{day} Stock_Entry E{day} Tea T{day} 9" for day in (4, 6, 7)]
    (_, named) = books(*OIL, "5 Use D Oil A1 -5", *arrivals).recall(["A1"]).doubts
    assert (named.lots, named.rows, named.possible_lots) == (("T6",), (6,), {})


def test_an_overdrawn_neighbour_may_have_had_what_is_left_over():
    other = "1 Receipt G2 Oil A2 10", "1 Sale S1 Oil A2 -5 Cafe", "3 Sale S2 Oil A2 -7 Deli"
    late = "2 Receipt G1 Oil A1 10"
    assert possible(books(*other, late), "A1") == ["S2"]
    assert possible(books(*other, late, "3 Scrap W Oil A1 -10"), "A1") == []
    assert possible(books(*other, late.replace("Oil", "Salt")), "A1") == []


def test_leads_are_followed_from_possible_lots_too():
    recodings = [
        f"{3 + n} Count D{n} Oil {code} {units}"
        for n, pair in enumerate([("A1", "N1"), ("N1", "N2")])
        for code, units in zip(pair, (-5, 5), strict=True)
    ]
    salted = "6 Scrap E Oil N2 -5", "6 Receipt E Salt T1 5", "7 Sale S1 Salt T1 -1 Deli"
    recall = (trace := books(*OIL, *recodings, *salted)).recall(["A1"])
    assert (possible_lots(trace, "A1"), possible(trace, "A1")) == (["N1", "N2", "T1"], ["S1"])
    assert [each.lots for each in recall.doubts if each.amount] == [("A1",)]
    assert [recall.lot(lot).unaccounted for lot in recall.possible.lots] == [5, 0, 0]


REFILL = (
    *("1 Receipt G1 Oil A1 100", "1 Receipt G2 Oil A2 100", *soap(2, "P1")),
    *("3 Sale S1 Soap P1 -2 Inn", "3 Use K Soap P1 -1", "3 Output K Kit K1 1"),
    *("4 Sale S2 Kit K1 -1 Cafe", "5 Use R Oil A1 -1", "6 Output R Soap P1 9"),
    *("5 Sale S3 Soap P1 -3 Deli", "4 Use L Soap P1 -1", "5 Output L Kit K2 1"),
    "7 Sale S4 Kit K2 -1 Shop",
)


def test_stock_put_into_a_lot_does_not_reach_what_had_left_it():
    trace = books(*REFILL)
    assert (recalled(trace, "A1"), rules(trace, "A1")) == (["S3", "S4"], [])
    assert recalled(trace, "A2") == ["S1", "S2", "S3", "S4"]


def test_an_order_with_an_earlier_shipment_of_a_refilled_lot():
    recall = books(*REFILL, "7 Sale S1 Soap P9 -1 Inn", *soap(6, "P9", "A1")).recall(["A1"])
    assert recall.bad_in(next(recall.orders()))[1] == 1


def test_every_figure_agrees_on_a_refill():
    trace = books(*REFILL)
    for lot, code in enumerate(map(trace.full_code, range(len(trace.lots)))):
        recall = trace.recall([code])
        assert (
            trace.exposure.units.item(lot)
            == recall.recalled_units
            == sum(recall.calls.bad_steps.tolist())
        )
        assert (
            trace.exposure.orders[lot]
            == len(trace.orders_reached_by(lot))
            == len(recall.order_indexes)
        )
    upstream = Origins(trace, range(4)).upstream
    assert [len(each) for each in upstream] == trace.exposure.lots.tolist() == [2, 3, 3, 4]


def test_a_lot_that_was_overdrawn_may_have_been_refilled_before_the_booking():
    assert recalled(books(*REFILL, "4 Sale S5 Soap P1 -9 Bar"), "A1")[:2] == ["S1", "S2"]


def test_the_earlier_of_two_refills_counts():
    again = "2 Use T Oil A1 -1", "2 Output T Wax W1 1", "3 Use U Wax W1 -1", "3 Output U Soap P1 1"
    trace = books(*REFILL, *again)
    assert recalled(trace, "A1") == ["S1", "S2", "S3", "S4"]
    assert trace.exposure.orders[0] == 4


def test_what_left_before_a_refill_can_still_be_possible():
    trace = books(*REFILL, "2 Scrap X Oil A1 -1", "2 Count X Soap P1 1")
    assert (possible(trace, "A1"), possible_lots(trace, "A1")) == (["S1", "S2"], ["K1"])


def test_a_link_that_is_dated_after_the_receipt_is_no_refill():
    trace = traced(
        "lot,date,qty|A,2026-03-01,9|B,2026-03-02,9",
        "order,date,lot,qty|1,2026-03-03,B,1",
        links="date,input lot,output lot|2026-03-09,A,B",
    )
    assert recalled(trace, "A") == ["1"]


def test_a_lot_past_its_day_can_still_be_shipped():
    lots = "lot,date,expiry,qty|A,2026-03-01,2026-03-10,{}|B,2026-03-02,2026-04-10,99"
    orders = "order,date,qty|1,2026-03-10,5|2,2026-03-11,5"
    assert possible(traced(lots.format(9), orders), "A") == ["2"]
    assert possible(traced(lots.format(5), orders), "A") == []


@pytest.mark.parametrize(
    ("codes", "stray", "is_possible"),
    [
        (["B509"], "509", True),
        (["B5"], "5", True),
        (["B50X"], "50X", True),
        (["L2"], "L22", False),
        (["L2"], "L2 2", True),
        (["L2"], "L2999", True),
        (["L2"], "L1-L3", True),
        (["L22"], "L1-L3", False),
        (["L4"], "L1-L3", False),
    ],
)
def test_a_code_with_no_origin_that_holds_an_affected_one(codes, stray, is_possible):
    received = [f"1 Receipt G Oil {code} 9" for code in codes]
    used_up = [f"2 Scrap X Oil {code} -9" for code in codes]
    trace = books(*received, *used_up, f"2 Sale S1 Oil {stray.replace(' ', '_')} -1 Inn")
    assert possible(trace, *codes) == (["S1"] if is_possible else [])


@pytest.mark.parametrize(
    ("gone", "arrival", "lots"),
    [
        ("Purchase_return", "5 Receipt E Oil A1-R 5 Press", ["A1-R"]),
        ("Purchase_return", "2 Receipt E Oil A1-R 5 Press", []),
        ("Purchase_return", "5 Receipt E Oil A12 5 Press", []),
        ("Purchase_return", "5 Receipt E Tea A1-R 5 Press", []),
        ("Scrap", "5 Receipt E Oil A1-R 5 Press", []),
    ],
)
def test_what_was_sent_back_may_come_again_under_a_longer_code(gone, arrival, lots):
    assert possible_lots(books(*OIL, f"3 {gone} D Oil A1 -5", arrival), "A1") == lots


def test_each_of_many_lookalikes_has_its_doubt():
    rows = [f"1 Receipt G Oil K{n}0 9" for n in range(1, 9)]
    rows += [f"2 Sale S{n} Oil k-{n}0 -1 Inn" for n in range(1, 9)]
    recall = books(*rows).recall([f"K{n}0" for n in range(1, 9)])
    assert [len(each.possible_orders) for each in recall.doubts] == [1] * 8


def test_a_lot_that_ran_empty_is_refilled_like_any_other():
    emptied = "3 Sale S5 Soap P1 -5 Bar"
    rows = [row for row in REFILL if "S3" not in row]
    assert recalled(books(*rows, emptied), "A1") == ["S4"]


def test_an_arrival_that_is_possible_is_not_named_again():
    rows = *OIL, "5 Use D Oil A1 -5", "6 Stock_Entry E Oil N1 4"
    assert rules(books(*rows), "A1") == ["nothing_made", "from_nowhere"]


def test_a_tie_makes_possible_only_the_orders_that_could_reach_the_lot():
    days = "|".join(f"{n},2026-03-0{2 + n // 2},5" for n in range(4))
    lots = "lot,date,qty|A,2026-02-01,5|B,2026-02-02,5|C,2026-02-03,5|D,2026-02-04,5"
    assert possible(traced(lots, f"order,date,qty|{days}"), "A") == ["1"]


def test_a_short_order_cannot_have_had_a_lot_that_is_used_up():
    orders = "order,date,qty|1,2026-03-02,5|2,2026-03-03,5"
    assert possible(traced("lot,date,qty|A,2026-03-01,5", orders), "A") == []


def test_a_lot_that_was_made_under_a_longer_code_may_have_left_under_its_own():
    trace = books(
        "1 receive R1 Flour F1 5",
        "2 use M1 Flour F1 -5",
        "2 make M1 Bread B18_(part) 9",
        "3 ship S1 Bread B18 -9 Inn",
    )
    assert possible(trace, "F1") == ["S1"]


def test_rows_of_an_ignored_type_are_reported():
    trace = books("1 receive R1 Flour F1 5", "2 Price P1 Flour F1 5", kinds={"Price": "ignore"})
    assert "ledger.csv: 1 row of a type or a place that moves no stock (row 3)." in trace.notes
    assert rules(trace, "F1") == ["no_shipments"]


@pytest.mark.parametrize("put_back", [2, 5])
def test_a_use_may_link_however_much_of_it_is_put_back(put_back):
    used = "3 Stock_Entry M Oil A1 -2", f"3 Stock_Entry M Oil A1 {put_back}"
    made = "3 Stock_Entry M Pie P1 9", "4 Sale S Pie P1 -1 Inn"
    assert possible(books("1 Receipt G Oil A1 9", *used, *made), "A1") == ["S"]


@pytest.mark.parametrize(
    ("rows", "lots"),
    [
        (["5 Scrap V Oil B7 2"], ["B7"]),
        (["4 Scrap V Oil B7 2"], ["B7"]),
        (["3 Scrap V Oil B7 2"], []),
        (["5 Scrap V Tea B7 2"], []),
        (["5 Count V Oil B7 2"], []),
        (["1 Receipt G Oil B7 2", "2 Scrap U Oil B7 -2", "5 Scrap V Oil B7 2"], []),
    ],
)
def test_what_comes_out_of_scrap_and_never_went_in_may_be_what_did(rows, lots):
    scrapped = "1 Receipt R Oil A1 2", "4 Scrap W Oil A1 -2"
    assert possible_lots(books(*scrapped, *rows), "A1") == lots


def test_scrap_of_a_sound_lot_taints_nothing_that_comes_back():
    scrapped = "1 Receipt R Oil A1 2", "1 Receipt G Oil A2 2", "4 Scrap W Oil A2 -2"
    trace = books(*scrapped, "2 Sale S Oil A1 -2 Inn", "5 Scrap V Oil B7 2")
    assert (possible_lots(trace, "A1"), possible_lots(trace, "A2")) == ([], ["B7"])


@pytest.mark.parametrize("column", ["Note", "Description"])
@pytest.mark.parametrize(
    ("row", "lots"),
    [
        ("4 Scrap W Oil A1 -2,reworked into P5 on MP5", ["P5"]),
        ("6 Scrap W Oil A1 -2,(into:P5.)", ["P5"]),
        ("4 Scrap W Oil A1 -2,reworked into P55", []),
        ("4 Scrap W Oil A1 -2,as with P2", []),  # made before A1 came
        ("4 Scrap W Oil A1 -2,replaced by A3", []),
        ("4 Scrap W Oil A1 -2,A1 spilt", []),  # some soap has that code too
        ("4 Scrap W Oil A1 -2,7 bags torn", []),
        ("4 Scrap W Oil A2 -2,reworked into P5", []),
        ("4 Sale S Oil A1 -2 Inn,with P5", []),
    ],
)
def test_a_lot_that_a_write_off_names_may_be_made_of_it(column, row, lots):
    oil = "1 Receipt G Oil A2 50", "3 Receipt R Oil A1 9", "4 Receipt H Oil A3 9"
    made = *soap(2, "P2"), *soap(5, "P5"), *soap(5, "7"), *soap(5, "A1")
    assert possible_lots(books(*oil, *made, row, more=column), "Oil:A1") == lots
