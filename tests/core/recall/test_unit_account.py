"""Every unit of an affected lot ends in one of five ways, or is unaccounted."""

from decimal import Decimal

import pytest

from tests.core.recall.ledgers import books, rules, unaccounted
from tests.core.tracing import doubts, in_stock, ledger, possible, still_out, traced

BOUGHT = "1 Receipt GR Flour F1 100 Mill", "2 Sale S0 Flour F1 -10 Inn"


@pytest.mark.parametrize(
    "rows",
    [
        ["3 Sale S1 Flour F1 -5"],
        ["3 Sale ~ Flour F1 -5 Cafe"],
        ["3 Scrap W Flour F1 -5"],
        ["3 Purchase_return P Flour F1 -5 Mill"],
        ["3 Purchase_return P Flour F1 -5"],
        ["3 Use M Flour F1 -5", "3 Output M Bread B1 9"],
        ["3 Count C1 Flour F1 -5", "4 Count C2 Flour F1 5"],
        ["3 Sale S1 Flour F1 -5 Mill", "4 Return R Flour F1 5 Mill"],
        ["3 201 I Flour F1 -5", "4 202 J Flour F1 5"],
        ["3 Sale S1 Flour F1 -90 Cafe"],
        ["3 Receipt G2 Flour F2 9 Farm", "4 Sale S1 Flour F1 -5 Farm"],
    ],
)
def test_these_ends_are_accounted_for(rows):
    recall = books(*BOUGHT, *rows).recall(["F1"])
    assert [each.rule.name for each in recall.findings if each.rule.name != "NO_CUSTOMER"] == []
    assert (recall.accounted_share, recall.lot(0).unaccounted) == (1, 0)


@pytest.mark.parametrize(
    ("rows", "rule"),
    [
        (["3 Sale S1 Flour F1 -5 Mill"], "shipped_to_supplier"),
        (["3 Sale S1 Flour F1 -8 Mill", "4 Return R Flour F1 3 Mill"], "shipped_to_supplier"),
        (["3 Sale ~ Flour F1 -5"], "shipped_to_no_one"),
        (["3 Use M Flour F1 -5"], "nothing_made"),
        (
            ["3 Use M Flour F1 -5", "3 Output M Bread B1 9", "3 Output M Bread B1 -9"],
            "nothing_made",
        ),
        (["3 Stock_Entry M Flour F1 -5"], "nothing_made"),
        (["3 201 I Flour F1 -5"], "nothing_made"),
        (["3 201_GI_for_cost_center I Flour F1 -5"], "nothing_made"),
        (["3 Scrap W Flour F1 -5 Staff"], "given_away"),
        (["3 Purchase_return P Flour F1 -5 Farm"], "sent_elsewhere"),
        (["3 Count C Flour F1 -5"], "count_difference"),
        (["3 Count C Flour F1 -5 Staff"], "count_difference"),
        (["3 Negative_Adjmt. C Flour F1 -5"], "count_difference"),
        (["3 Count C1 Flour F1 -8", "4 Count C2 Flour F1 3"], "count_difference"),
        (["3 Transfer T Flour F1 -5"], "in_transit"),
    ],
)
def test_five_of_a_hundred_are_unaccounted(rows, rule):
    trace = books(*BOUGHT, *rows)
    recall = trace.recall(["F1"])
    first, *rest = (each for each in recall.doubts if each.amount)
    assert (first.rule.name.lower(), first.amount, first.lots, rest) == (rule, 5, ("F1",), [])
    assert first.rows[0] == 4
    assert first.message.startswith("5 of 'F1' ")
    assert (recall.accounted_share, recall.complete) == (0.95, False)
    assert unaccounted(trace, "F1") == {"F1": 5}


def test_a_surplus_is_unaccounted_too():
    trace = books(*BOUGHT, "3 Count C Flour F1 25")
    assert (rules(trace, "F1"), trace.recall(["F1"]).accounted_share) == (["count_difference"], 0.8)


def test_what_is_given_out_beyond_what_came_in():
    trace = books(*BOUGHT, "3 Sale S1 Flour F1 -115.25 Cafe", "4 Return R Flour F1 0.25 Cafe")
    assert "'F1' gave out more than it had: 125.25 went out of 100.25" in doubts(trace, "F1")
    assert "'F1' gave out more than it had" in doubts(trace)
    assert (trace.recall(["F1"]).accounted_share, in_stock(trace, "F1")) == (0.8, {"F1": -25})


def test_a_negative_amount_keeps_its_digits():
    trace = books("1 Receipt GR Flour F1 10", "2 Sale S Flour F1 -10.25 Inn")
    assert in_stock(trace, "F1") == {"F1": Decimal("-0.25")}


def test_the_overdrawn_lots_of_a_whole_file_are_one_doubt():
    sales = [f"3 Sale S{n} Flour X{n} -1 Inn" for n in range(7)]
    (doubt,) = books(*BOUGHT, *sales).doubts
    assert doubt.message.startswith("7 batches gave out more than they had: 'X0', ")
    assert len(doubt.lots) == 7


def test_a_count_on_the_first_day_is_the_opening_stock():
    opening = ["1 Count C Flour F1 60", "1 Count C Flour F1 40", "2 Sale S Flour F1 -10 Inn"]
    assert books(*opening).recall(["F1"]).complete
    assert books(*opening, "3 Count D Flour F1 -20").recall(["F1"]).accounted_share == 0.8
    assert books(*opening, "3 Count D Flour F1 25").recall(["F1"]).accounted_share == 0.8
    assert rules(books(*BOUGHT, "1 Count C Flour F1 5"), "F1") == ["count_difference"]


def test_the_share_is_that_of_the_worst_lot_and_never_below_nothing():
    made = "3 Use M Flour F1 -50", "3 Output M Bread B1 10", "4 Count C Flour F1 -1"
    trace = books(*BOUGHT, *made, "5 Count D Bread B1 -3")
    assert (trace.recall(["F1"]).accounted_share, unaccounted(trace, "F1")) == (
        0.7,
        {"F1": 1, "B1": 3},
    )
    assert books(*BOUGHT, "3 Count C Flour F1 -200").recall(["F1"]).accounted_share == 0


def test_the_user_says_what_a_type_means():
    rows = *BOUGHT, "3 Shrink X Flour F1 -5", "3 Negative_Adjmt. Y Flour F1 -2"
    assert unaccounted(books(*rows, kinds={"Shrink": "count"}), "F1") == {"F1": 7}
    destroyed = {"Shrink": "scrap", "Negative Adjmt.": "scrap"}
    assert books(*rows, kinds=destroyed).recall(["F1"]).complete


def test_files_with_no_amounts_prove_nothing_and_raise_no_doubt():
    trace = traced(None, "order,lot,qty|1,A,4")
    recall = trace.recall(["A"])
    assert (rules(trace, "A"), recall.doubts, recall.complete) == (["amount_unknown"], (), False)
    assert (recall.accounted_share, unaccounted(trace, "A")) == (None, {"A": None})


@pytest.mark.parametrize(
    "rows",
    [
        ["3 Sale S1 Flour F0 -5 Cafe", "4 Return C Flour F0 5 Cafe"],
        ["3 Transfer T Flour F0 -5", "3 Transfer T Flour F0 5"],
    ],
)
def test_a_lot_that_never_came_in_proves_nothing_by_adding_up_to_zero(rows):
    trace = books(*BOUGHT, *rows)
    assert (rules(trace, "F0"), unaccounted(trace, "F0")) == (["amount_unknown"], {"F0": None})
    assert trace.recall(["F0"]).accounted_share is None


def test_inferred_lots_prove_nothing():
    trace = traced("lot,qty|A,9", "order,qty|1,4")
    assert (rules(trace, "A"), trace.recall(["A"]).accounted_share) == (["inferred"], 1)


def test_a_use_of_unknown_amount_that_makes_nothing():
    trace = traced("lot,qty|F1,9", "order,lot,qty|1,F1,1", links="input lot,output lot|F1,")
    assert "some of 'F1' was used or issued" in doubts(trace, "F1")


def between_places(*rows, **options):
    start = "Reference,Product,Lot,From,To,Quantity,Contact|IN,Flour,F1,Vendors,WH/Stock,10,"
    lines = (f"T{n},Flour,F1,{row}" for n, row in enumerate(rows))
    return ledger("|".join([start, "OUT,Flour,F1,WH/Stock,Customers,1,Inn", *lines]), **options)


@pytest.mark.parametrize(
    ("rows", "kinds"),
    [
        (["WH/Stock,WH/Stock/Shelf 1,4,"], {}),
        (["WH/Stock,Van,4,", "Van,Customers,1,Cafe"], {}),
        (["WH/Stock,Van,4,", "Van,WH/Stock,4,"], {}),
        (["WH/Stock,Van,4,"], {" van": "transfer"}),
        (["WH/Stock,Virtual Locations/Scrap,4,"], {}),
        (["WH/Stock,Inventory loss,4,"], {"Inventory loss": "scrap"}),
    ],
)
def test_places_that_are_ours_or_destroy(rows, kinds):
    assert rules(between_places(*rows, kinds=kinds), "F1") == []


@pytest.mark.parametrize(
    ("rows", "doubted"),
    [
        (["Flour,,WH/Stock,Van,4,"], [(4,)]),
        (["Flour,,WH/Stock,Van,4,", "Flour,,Van,WH/Stock,3,"], [(4,)]),
        (["Flour,,WH/Stock,Van,4,", "Flour,,Van,WH/Stock,4,"], []),
        (["Flour,,WH/Stock,WH/Stock/Shelf 1,4,"], []),
        (["Salt,,WH/Stock,Van,4,"], []),
    ],
)
def test_what_is_moved_away_with_no_lot_may_be_the_bad_one(rows, doubted):
    start = "Reference,Product,Lot,From,To,Quantity,Contact|IN,Flour,F1,Vendors,WH/Stock,10,"
    lines = (f"T{n},{row}" for n, row in enumerate(rows))
    trace = ledger("|".join([start, "OUT,Flour,F1,WH/Stock,Customers,1,Inn", *lines]))
    assert [each.rows for each in trace.recall(["F1"]).findings] == doubted


def test_stock_at_a_place_that_is_not_known_as_ours():
    trace = between_places(
        "WH/Stock,WH/Stockist,4,", "WH/Stockist,WH/Stock,1,", "WH/Stock,Van,2,Roma"
    )
    assert "3 of 'F1' is at 'WH/Stockist', which is not known as ours" in doubts(trace, "F1")
    assert (trace.recall(["F1"]).accounted_share, trace.summary.orders) == (0.5, 1)
    assert [(o.id, o.customer) for o in trace.recall(["F1"]).possible_orders()] == [("T2", "Roma")]


@pytest.mark.parametrize(
    ("row", "kinds"),
    [
        ("WH/Stock,Virtual Locations/YourCompany: Inventory adjustment,4,", {}),
        ("Inventory loss,WH/Stock,4,", {}),
        ("WH/Stock,Lost,4,", {"Lost": "count"}),
    ],
)
def test_a_place_for_count_differences_destroys_nothing(row, kinds):
    trace = between_places(row, kinds=kinds)
    assert (rules(trace, "F1"), unaccounted(trace, "F1")) == (["count_difference"], {"F1": 4})


def moved_to(place, *rows, **options):
    moved = "3 Stock_Entry T Flour F1 -30, Store", f"3 Stock_Entry T Flour F1 30, {place}"
    return books(*(f"{row}, Store" for row in BOUGHT), *moved, *rows, more="Warehouse", **options)


def test_a_scrap_warehouse_destroys_unless_something_is_sold_from_it():
    emptied = "4 Stock_Entry E Flour F1 -20, Scrap - TW", "4 Sale S1 Flour F1 -4 Farm, Scrap - TW"
    trace = moved_to("Scrap - TW", *emptied)
    assert (rules(trace, "F1"), in_stock(trace, "F1")) == ([], {"F1": 60})
    assert still_out(trace, "F1") == [("Inn", 10), ("Farm", 4)]
    assert trace.recall(["F1"]).lot(0).entries["scrapped"] == 26


def test_a_warehouse_that_the_user_calls_a_customer():
    assert (rules(moved_to("Roma"), "F1"), possible(moved_to("Roma"), "F1")) == (
        ["strange_place"],
        [],
    )
    back = "4 Stock_Entry U Flour F1 -5, Roma", "4 Stock_Entry U Flour F1 5, Store"
    trace = moved_to("Roma", *back, kinds={"Roma": "ship"})
    assert (rules(trace, "F1"), in_stock(trace, "F1")) == ([], {"F1": 65})
    assert [(o.id, o.customer, o.still_out) for o in trace.recall(["F1"]).orders()][1] == (
        "T",
        "Roma",
        25,
    )
    assert rules(moved_to("Scrap", kinds={"Scrap": "transfer"}), "F1") == []
    assert in_stock(moved_to("Scrap", kinds={"Scrap": "transfer"}), "F1") == {"F1": 90}


def test_the_rest_in_a_silo_is_to_be_blocked_whatever_it_is_booked_as():
    rows = "1 Receipt G Sugar S1 10", "2 Receipt H Sugar S2 9", "3 Sale A Sugar S1 -10 Inn"
    trace = books(*(f"{row}, Silo" for row in rows), more="Location", mixes=("Silo",))
    assert "9 booked as 'S2' at 'Silo' is mixed with an affected batch" in doubts(trace, "S1")
    assert rules(trace, "S2") == []


def test_a_silo_that_gives_out_a_lot_which_never_entered_it():
    rows = "1 Receipt G Sugar S1 10, Silo", "1 Receipt H Sugar S2 9, Store"
    trace = books(*rows, "3 Sale A Sugar S2 -1 Inn, Silo", more="Location", mixes=("Silo",))
    assert "unclear_silo" in rules(trace, "S1")


@pytest.mark.parametrize(("party", "words"), [("V5", "'P1' with 'V5',"), ("~", "'P1',")])
def test_a_strange_place_is_named_with_whoever_has_the_stock(party, words):
    rows = "1 Receipt R Oil A1 9,Store", "2 Transfer T Oil A1 -2,Store"
    trace = books(*rows, f"2 Transfer T Oil A1 2 {party},P1", more="Location")
    assert f"is at {words} which is not known as ours" in doubts(trace, "A1")


def test_a_count_that_agrees_does_not_hide_one_that_differs():
    rows = "1 Receipt G Oil A1 9", "2 Sale S Oil A1 -4 Inn", "3 Adjustment C1 Oil A1 0"
    assert unaccounted(books(*rows, "4 Adjustment C2 Oil A1 -2"), "A1") == {"A1": 2}
