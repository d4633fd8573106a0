"""Each fair reading makes just those lots and orders possible that it could reach."""

import pytest

from core.recall.origins import Origins
from core.records import Source, trace_orders
from tests.core.recall.ledgers import books, possible_lots, rules, unaccounted
from tests.core.stock.ledgers import booked
from tests.core.tracing import doubts, possible, recalled, source, traced
from tests.core.workbooks import workbook

OIL = "1 Receipt R1 Oil A1 9 Mill"
SOLD = "2 Sale S1 Oil A1 -2 Inn"
PIES = ["1 Receipt R0 Oil A0 9", "1 Use M0 Oil A0 -9", "1 Output M0 Pie P0 5"]


def finding(trace, lot, rule):
    return next(each for each in trace.recall([lot]).findings if each.rule.name.lower() == rule)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["3 Output M1 Pie P1 5"], ["P1"]),
        (["3 Output M1 Pie P1 5", "4 Sale S2 Oil A1 -7 Inn"], ["P1"]),
        (["3 Output M1 Pie P1 5", "2 Sale S2 Oil A1 -7 Inn"], []),
        (["3 Receipt R2 Pie P1 5"], []),
        (["3 Stock_Entry E1 Pie P1 5"], ["P1"]),
        (["3 Output M1 Pie P0 -1"], []),
    ],
)
def test_what_is_in_stock_may_be_in_a_lot_that_was_made_of_nothing(rows, expected):
    assert possible_lots(books(*PIES, OIL, SOLD, *rows), "A1") == expected


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["4 Count C2 Oil A2 3", "5 Sale S2 Oil A2 -1 Pub"], ["A2"]),
        (["4 Receipt R2 Oil A2 3"], []),
    ],
)
def test_what_went_missing_may_be_a_later_lot_that_was_not_bought(rows, expected):
    assert possible_lots(books(OIL, SOLD, "3 Count C1 Oil A1 -2", *rows), "A1") == expected


def made(day, lot):
    return [f"{day} Use M{lot} Oil A0 -1", f"{day} Output M{lot} Pie {lot} 5"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([*made(3, "P1"), *made(7, "P2"), *made(8, "P3")], ["P1", "P2"]),
        ([*made(3, "P1"), "4 Receipt R2 Pie P4 5", "4 Sale S2 Pie P1 -1 Inn"], ["P1"]),
        ([*made(3, "P1"), *made(2, "P2"), "4 Output MP2 Pie P2 -1"], ["P1"]),
        ([*made(6, "P1"), "9 Stock_Entry E2 Pie P2 5"], ["P1", "P2"]),
    ],
)
def test_what_was_used_in_vain_may_be_in_the_lots_made_nearest(rows, expected):
    trace = books("1 Receipt R0 Oil A0 9", OIL, "5 Use U1 Oil A1 -9", *rows)
    assert sorted(possible_lots(trace, "A1")) == expected


@pytest.mark.parametrize(("kind", "is_named"), [("Stock_Entry", True), ("Receipt", False)])
def test_another_product_is_named_if_it_came_from_nothing_after_an_issue(kind, is_named):
    trace = books(OIL, SOLD, "3 Use U1 Oil A1 -2", f"4 {kind} E1 Soap Z1 2")
    assert ("may_be_output" in rules(trace, "A1")) == is_named


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["3 Scrap D Oil A1 -2", "3 Receipt D Tea T1 2"], ["T1"]),
        (["3 Scrap D Oil A1 -2", "3 Receipt D Tea T1 2", "3 Scrap D Tea T1 -2"], ["T1"]),
        (["3 Scrap D Oil A1 -2", "3 Scrap D Tea T1 2", "3 Scrap D Tea T1 -2"], []),
        (["3 Scrap D Oil A1 -2", "3 Scrap D Oil A1 2", "3 Receipt D Tea T1 2"], []),
        (["3 Scrap D Oil A1 -2", "3 Receipt D Tin ~ 2", "1 Receipt R2 Tea T1 2"], []),
        (["3 Transfer D Oil A1 -2", "3 Receipt D Tea T1 2"], []),
        (["3 Scrap D Oil A1 -2", "3 Receipt D Tea T1 2", "3 Transfer D Tea T1 -2"], ["T1"]),
        (["3 Sale 7 Oil A1 -2 Inn", "3 Scrap 7 Jam J1 -1", "3 Receipt 7 Tea T1 2"], []),
        (["3 Scrap D Oil A1 -2", "3 Return D Tea T1 2 Inn"], ["T1"]),
        (["3 Use D Oil A1 -2", "4 Output D Tea T1 2", "4 Receipt D Jam J1 2"], ["J1"]),
    ],
)
def test_one_document_links_what_it_takes_out_on_the_whole_to_what_it_brings(rows, expected):
    assert possible_lots(books(OIL, SOLD, *rows), "A1") == expected


def test_a_return_of_what_was_shipped_is_linked_to_nothing_in_its_document():
    rows = ["Sale,S0,Tea,T1,-2,Pub", "Scrap,D,Oil,A1,-2,", "Return,D,Tea,T1,2,Pub"]
    trace = trace_orders(
        moves=[source("1.csv", "|".join(["Type,Document,Item,Lot,Qty,Customer", *rows]))]
    )
    assert possible_lots(trace, "A1") == []


def test_a_use_with_nothing_made_may_be_in_any_output_of_its_document():
    rows = ["3 Use D Oil A1 -2,J1", "3 Use E Jam J1 -1,J2", "3 Output D Tea T1 2,J2"]
    assert possible_lots(books(OIL, *rows, more="Job"), "A1") == ["T1"]
    rows += ["3 Output D Pie P1 2,J1"]
    assert possible_lots(books(OIL, *rows, more="Job"), "A1") == []


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["2 Return C Oil B7 1 Inn"], ["B7"]),
        (["3 Return C Oil B7 1 Mill"], []),
        (["2 Sale S2 Oil A0 -1 Pub", "3 Return C Oil B7 1 Pub"], []),
    ],
)
def test_a_stray_return_may_be_the_bad_lot_only_from_someone_who_holds_that(rows, expected):
    assert possible_lots(books(OIL, "1 Sale S1 Oil A1 -9 Inn", *rows), "A1") == expected


def test_a_stray_return_may_be_of_the_first_lot_or_have_no_date():
    trace = books("1 Receipt R0 Oil B7 1", OIL, SOLD, "3 Return C Oil B7 1 Inn")
    assert possible_lots(trace, "A1") == ["B7"]
    shipped = source("1.csv", "Date,Type,Document,Lot,Qty,Customer|2026-01-02,Sale,S,A1,-2,Inn")
    undated = source("2.csv", "Type,Document,Lot,Qty,Customer|Return,C,B7,1,Inn")
    assert possible_lots(trace_orders(moves=[shipped, undated]), "A1") == ["B7"]


def test_only_draws_of_an_overdrawn_lot_may_be_of_another():
    trace = books(OIL, "2 Receipt R2 Oil B7 1", "3 Sale S2 Oil B7 -2 Pub", "1 Use M Tea T1 -1")
    assert finding(trace, "A1", "other_overdrawn").rows == (4,)
    rows = ["2 Output M Oil B7 1", "2 Output M Jam J1 1", "3 Sale S2 Oil B7 -2 Pub"]
    assert possible_lots(books(OIL, *rows), "A1") == []


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("3 Output M Pie P1 1,Draft", ["late"]),
        ("3 Output M Pie P0 1,Draft", ["stray"]),
        ("3 Output M Pie ~ 1,Draft", ["stray"]),
        ("3 Output M Pie 7 0,", ["stray"]),
        ("3 Stock_Entry M Pie 7 0,", ["stray"]),
        ("3 Stock_Entry M Pie 7 1,Draft", ["stray"]),
        ("1 Output ~ Pie P0 1,Draft", ["stray"]),
        ("3 Receipt M Pie P0 1,Draft", ["stray"]),
        ("3 Stock_Entry ~ Pie P0 1,Draft", ["stray"]),
        ("3 Output M Bun B1 1,Draft", []),
        ("3 Output N Pie P7 1,Draft", None),
        ("3 Output M Pie P0 -1,Draft", ["stray"]),
        ("3 Receipt ~ Pie P0 1,Draft", None),
        ("3 Use M Pie P0 -1,Draft", None),
    ],
)
def test_an_output_that_was_set_aside_may_have_been_made(row, expected):
    """With None, it is no doubt at all."""
    made = ["3 Use M Oil A1 -1", "3 Output M Pie P9 1", "1 Receipt R Pie P1 4"]
    sold = ["2 Sale early Pie P1 -1 Inn", "4 Sale late Pie P1 -1 Inn", "4 Sale stray Pie P0 -1 Inn"]
    trace = books(OIL, *made, *sold, "4 Sale tea Tea T7 -1 Inn", row, more="Status")
    assert possible(trace, "A1") == (expected or [])
    assert rules(trace, "A1")[:1] == ([] if expected is None else ["output_set_aside"])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["3 Stock_Entry M Oil A1 -1", "3 Stock_Entry M Oil A1 1"], ["S"]),
        (["3 Stock_Entry M Tea T1 -1", "3 Stock_Entry M Tea T1 1"], []),
        (["3 Sale M Oil A1 -1 Pub"], []),
        (["3 Receipt M Oil A1 1"], []),
    ],
)
def test_an_output_set_aside_may_hold_what_its_document_took_out(rows, expected):
    trace = books(OIL, SOLD, *rows, "3 Stock_Entry M Pie P1 0", "4 Sale S Pie P1 -1 Inn")
    assert possible(trace, "A1") == expected


def test_no_output_is_made_of_a_lot_that_was_never_used():
    rows = "3 Scrap ~ Oil A1 -1", "3 Output ~ Pie P7 1,Draft"
    assert rules(books(OIL, SOLD, *rows, more="Status"), "A1") == []


@pytest.mark.parametrize(
    ("origin", "expected"),
    [
        ([], ["111", "P1"]),
        (["1 Receipt G Oil 111 9"], []),
        (["1 Output L Oil 111 9"], []),
        (["4 Use L Salt S1 -1", "4 Output L Oil 111 9"], []),
    ],
)
def test_a_slip_in_a_use_that_was_put_back_is_no_lot_of_its_own(origin, expected):
    run = "3 Use M Oil 111 -5", "3 Output M Oil 111 5", "3 Output M Pie P1 1"
    trace = books("2 Receipt R Oil D111 9", *origin, *run)
    assert possible_lots(trace, "D111") == expected


def test_a_slip_on_a_row_with_no_product_may_be_of_any():
    assert possible(books(OIL, "2 Sale S ~ a-1 -1 Inn"), "A1") == ["S"]


def test_a_lot_with_no_code_cannot_be_looked_for():
    run = "3 Use M Oil A1 -1", "3 Output M Pie ~ 1"
    assert rules(books(OIL, SOLD, *run), "A1") == ["nothing_to_look_for"]


@pytest.mark.parametrize(
    ("bad", "stray", "may_be"),
    [
        ("KT48", "KT4812", False),
        ("KT48", "KT48123", True),
        ("KT48", "KT48x", True),
        ("KT48", "1KT48", False),
        ("KT48", "48_(part)", True),
        ("KT48", "2025-48", False),
        ("KT", "X7_*", False),
        ("KT", "+", False),
        ("+", "KT", False),
        ("KT48", "KT40-KT5", False),
        ("KT48", "KT40-500", False),
        ("ÖL-48", "öl48", True),
    ],
)
def test_which_codes_may_mean_the_bad_one(bad, stray, may_be):
    used_up = f"1 Receipt R Oil {bad} 9", f"2 Scrap X Oil {bad} -9"
    trace = books(*used_up, f"2 Sale S Oil {stray} -1 Inn")
    assert (possible(trace, bad) == ["S"]) == may_be


@pytest.mark.parametrize(("code", "may_be"), [("A1", True), ("a-1", False)])
def test_under_another_product_only_the_very_code_may_be_the_lot(code, may_be):
    trace = books(OIL, f"2 Sale S Tea {code} -1 Inn")
    assert (possible(trace, "Oil:A1") == ["S"]) == may_be


def test_codes_of_mere_punctuation_are_not_alike():
    trace = books("1 Receipt R1 Oil + 9", "1 Receipt R2 Oil ++ 9", "2 Sale S Oil ++ -1 Inn")
    assert possible(trace, "+") == []


@pytest.mark.parametrize("bad", ["#1", "1"])
def test_a_lot_that_we_numbered_looks_like_no_other(bad):
    assert possible_lots(traced("Lot,Qty|,9|1,9", "Order,Qty|x,1"), bad) == []


def test_a_lot_that_came_with_no_code_may_be_any_that_never_came():
    trace = traced("Lot,Qty|,9|B7,9", "Order,Lot,Qty|x,Q5,1|y,B7,1")
    assert possible(trace, "#1") == ["x"]


@pytest.mark.parametrize(
    ("row", "expected"), [("Oil a-1", ["S2"]), ("Tea a-1", []), ("Oil A1-X", [])]
)
def test_a_slip_on_a_row_set_aside_must_be_of_the_product_and_no_known_lot(row, expected):
    rows = [OIL, SOLD, "1 Receipt R2 Oil A1-X 9", f"3 Sale S2 {row} -1 Pub,Draft"]
    assert possible(books(*rows, more="Status"), "A1") == expected


@pytest.mark.parametrize(
    ("lot", "row", "is_doubt"),
    [
        ("A1", "3 Sale A1 Tea T1 -1 Pub,Draft,", True),
        ("77", "3 Sale 77 Tea T1 -1 Pub,Draft,", False),
        ("77", "3 Sale like_77 Tea T1 -1 Pub,Draft,", True),
        ("77", "3 Sale S2 Tea T1 -1 Pub,Draft,77", True),
    ],
)
def test_a_mere_number_on_a_row_set_aside_is_a_mention_in_a_remark(lot, row, is_doubt):
    trace = books(f"1 Receipt R Oil {lot} 9,,fine", row, more="Status,Remark")
    assert ("mention_left_out" in rules(trace, lot)) == is_doubt


@pytest.mark.parametrize(
    ("header", "is_doubt"), [("Aa", True), ("Units", False), ("Production Lot", True)]
)
def test_numbers_that_are_all_lots_are_mentions_unless_their_header_says_otherwise(
    header, is_doubt
):
    trace = books("1 Receipt R Oil 77 9,", "2 Sale S Tea T1 -1 Pub,77", more=header)
    assert ("mention_not_read" in rules(trace, "77")) == is_doubt


def test_numbers_under_a_header_for_lots_are_mentions():
    rows = ["1 Receipt R Oil 77 9,5", "2 Sale S Tea T1 -1 Pub,77"]
    assert "mention_not_read" in rules(books(*rows, more="Production Lot"), "77")


def test_a_remark_is_true_of_an_order_that_moves_the_lot_on_another_line():
    rows = [f"{OIL},", f"{SOLD},", "2 Sale S1 Tea T1 -1 Inn,with A1"]
    assert possible(books(*rows, more="Remark"), "A1") == []
    assert possible(books(*rows, "2 Sale S2 Tea T1 -1 Pub,with A1", more="Remark"), "A1") == ["S2"]


def test_a_mention_speaks_of_its_own_files_row():
    lots = "Item,Lot,Qty,Remark|Tea,T1,9,topped up from A1|Oil,A1,9,"
    trace = traced(lots, "Order,Item,Lot,Qty|x,Oil,A1,1|y,Tea,T1,1")
    assert possible(trace, "A1") == ["y"]
    trace = traced(lots.replace("from A1", ""), "Order,Item,Lot,Qty,Remark|x,Jam,J1,1,with A1")
    assert (possible(trace, "A1"), possible_lots(trace, "A1")) == (["x"], [])


def test_a_mention_on_a_receipt_of_no_lot_makes_no_lot_possible():
    rows = [f"{OIL},", "2 Receipt R2 Tin ~ 9,for A1", "3 Receipt R3 Tea T1 9,"]
    assert possible_lots(books(*rows, more="Remark"), "A1") == []


def test_a_mention_in_a_sheet_that_is_not_read_is_a_doubt(write):
    lots, notes = [["Lot", "Qty"], ["A1", 9]], [["Customer", "Remark"], ["Inn", "had A1"]]
    write("book.xlsx", workbook(Lots=lots, Notes=notes))
    trace = trace_orders(source("1.csv", "Order,Lot,Qty|x,A1,1"), Source("book.xlsx"))
    assert finding(trace, "A1", "mention_not_read").rows == (2,)


def test_a_lot_of_another_product_with_the_code_explains_only_a_row_that_was_set_aside():
    rows = [f"{OIL},", "1 Receipt R2 Tea A1 9,", "2 Sale S2 Tea A1 -1 Pub,Draft"]
    assert "mention_left_out" not in rules(books(*rows, more="Status"), "Oil:A1")


def test_an_unknown_status_is_a_doubt_for_its_product_only():
    rows = [f"{OIL},", f"{SOLD},", "1 Receipt R2 Tea T1 9,Odd"]
    trace = books(*rows, more="Status")
    assert (rules(trace, "A1"), rules(trace, "T1")) == ([], ["unknown_status"])


def test_the_doubt_about_a_spelling_points_at_the_later_one():
    trace = books(OIL, SOLD, "3 Receipt R2 Oil. B7 9")
    assert finding(trace, "A1", "twin_products").rows == (4,)


def test_a_return_of_no_lot_from_no_one_is_a_doubt_for_the_lot_that_it_came_off():
    trace = books(OIL, "1 Receipt R2 Tea T1 9", "2 Sale S1 Oil A1 -2", "3 Return C Oil ~ 1")
    assert (rules(trace, "A1"), rules(trace, "T1")) == (["return_with_no_lot"], [])
    assert not any("no named customer" in note for note in trace.notes)


def test_a_silo_puts_in_doubt_only_what_was_in_it():
    text = """
        Date  Type     Document  Item  Lot  Qty  Place
        1     Receipt  R1        Oil   A1   9    Tank
        1     Receipt  R2        Oil   B7   9    Tank
        2     Receipt  R3        Tea   T1   9    Shelf
        3     Sale     S1        Oil   Q5   -1   Tank
    """
    trace = booked(text, mixes=("Tank",))
    assert {"mixed_stock", "unclear_silo"} <= set(rules(trace, "A1"))
    assert rules(trace, "T1") == []


def test_a_line_that_names_no_customer_is_called_about_with_its_order():
    recall = books(OIL, "2 Sale S1 Oil A1 -1", SOLD).recall(["A1"])
    assert (len(recall.calls), recall.customers) == (1, ["Inn"])


def test_the_other_orders_of_a_suspect_are_those_without_a_complaint():
    trace = books(OIL, SOLD, "3 Sale S2 Oil A1 -1 Pub", "3 Sale S3 Oil A1 -1 Spa")
    (suspect,) = Origins(trace, [0]).suspects
    assert (suspect.complaints, suspect.other_orders) == (1, 2)


def test_an_order_holds_what_was_added_to_its_lot_on_the_day_that_it_left():
    rows = ["1 Receipt R2 Pie P1 9", "3 Use M Oil A1 -1", "3 Output M Pie P1 1"]
    recall = books(OIL, *rows, "3 Sale S2 Pie P1 -4 Pub").recall(["A1"])
    assert [recall.bad_in(order)[1] for order in recall.orders()] == [4]


def test_what_left_a_lot_before_it_was_refilled_may_yet_be_possible():
    rows = ["1 Receipt R2 Pie P1 9,had A1", "2 Sale S2 Pie P1 -4 Pub,"]
    trace = books(f"{OIL},", *rows, "3 Use M Oil A1 -1,", "3 Output M Pie P1 1,", more="Remark")
    assert recalled(trace, "A1") == []
    rows = ["1 Receipt R2 Oil a-1 9", "2 Sale S2 Oil a-1 -4 Pub"]
    trace = books(OIL, *rows, "3 Use M Oil A1 -1", "3 Output M Oil a-1 1")
    assert (recalled(trace, "A1"), possible(trace, "A1")) == ([], ["S2"])


def test_the_share_is_that_of_the_lots_whose_amounts_are_known():
    rows = ["3 Use M Oil A1 -3", "3 Output M Pie P1 4", "4 Count C Oil A1 -3"]
    uncounted = source("2.csv", "Type,Item,Lot,Qty,Document|Use,Tea,T1,-1,U")
    books(OIL, SOLD, *rows)
    trace = trace_orders(moves=[Source("ledger.csv"), uncounted])
    assert trace.recall(["A1", "T1"]).accounted_share == pytest.approx(2 / 3)


def test_a_return_with_no_order_is_not_shipped_to_no_one():
    trace = books(OIL, "2 Return C Oil A1 1 Inn", "3 Sale ~ Oil A1 -2")
    assert unaccounted(trace, "A1") == {"A1": 2}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["1 Receipt R2 Oil B7 9", "3 Sale S2 ~ ~ -1 Pub", "1 Receipt R3 Tea T1 1"], ["S2"]),
        (["3 Use M Oil ~ 1", "3 Output M Pie P1 1", "4 Sale S2 Pie P1 -1 Pub"], []),
    ],
)
def test_a_draw_of_no_lot_and_no_product_may_be_the_bad_one(rows, expected):
    assert possible(books(OIL, SOLD, *rows), "A1") == expected


def test_a_plan_makes_no_tied_order_possible():
    orders = "Order,Date,Qty|x,2026-01-02,5|y,2026-01-02,5"
    trace = traced("Lot,Qty|A,5|B,5", orders, "fewest")
    assert (recalled(trace, "A"), possible(trace, "A")) == (["x"], [])


def test_a_lot_that_never_was_in_the_queue_is_drawn_by_no_one():
    trace = books(OIL, "2 Scrap W Oil B7 -1", "3 Sale S Oil ~ -1 Inn")
    assert (possible(trace, "B7"), "may have drawn" in doubts(trace, "B7")) == ([], False)
