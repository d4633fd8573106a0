"""Every mention of an affected lot was replayed, is plainly something else, or is a doubt."""

from pathlib import Path

import pytest

from core import InputError
from core.recall.words import CodeSearch
from core.records import Source, trace_orders
from tests.core.recall.ledgers import books, possible_lots, rules
from tests.core.tracing import doubts, ledger, possible, recalled, traced
from tests.core.workbooks import workbook


def stocked(code, *rows, more="Notes", **options):
    start = (
        f"1 Receipt G1 Flour {code} 50",
        "1 Receipt G2 Flour Z9 50",
        f"2 Sale S0 Flour {code} -1 Inn",
    )
    return books(*start, *rows, more=more, **options)


@pytest.mark.parametrize(
    ("code", "text", "is_found"),
    [
        ("F-1", "f-1", True),
        ("F-1", "took F-1.", True),
        ("F-1", "Z9/F-1", True),
        ("F-1", "two bags of f1", True),
        ("F1", "two bags of F-1", True),
        ("F1", "F-1", False),
        ("F1A", "two bags of F-1-A", False),  # that is a lot too
        ("1-2", "12 bags", False),
        ("F-1", "(lot:F-1)", True),
        ("F-1", "F-10", False),
        ("F-1", "SF-1", False),
        ("F-1", "see F-1-A", False),
        ("#F1", "see #F1", True),
        ("26092", "swapped for 26092", True),
        ("12", "S-12", False),
        ("12", "12.50 each", False),
        ("12", "12,50 each", False),
        ("A", "a", True),
        ("A", "swapped for A", True),
        ("A", "left at a door", False),
    ],
)
@pytest.mark.parametrize("more_codes", [0, 30])
def test_a_code_counts_as_a_whole_cell_or_word(code, text, is_found, more_codes):
    codes = [code, *(f"Q{number}X" for number in range(more_codes))]
    hits = CodeSearch(codes, {*codes, "F-1-A"}).among(["nothing", text])
    assert {position: hit.code for position, hit in hits.items()} == ({1: code} if is_found else {})


def test_a_note_on_a_shipment_makes_its_order_possible():
    trace = stocked(
        "F1", "3 Sale S1 Flour Z9 -5 Cafe, really F1", "3 Sale S2 Flour Z9 -5 Deli, fine"
    )
    (doubt,) = trace.recall(["F1"]).doubts
    assert (doubt.file, doubt.rows, doubt.lots) == ("ledger.csv", (5,), ("F1",))
    assert "1 row with 'F1' under 'Notes'" in doubt.message
    assert list(trace.recall(["F1"]).possible.orders.values()) == [
        "its row names an affected batch under 'Notes'"
    ]
    assert possible(trace, "F1") == ["S1"]


def test_a_note_on_a_use_or_a_receipt_makes_a_lot_possible():
    made = "3 Use M Flour Z9 -5, and F1", "3 Output M Bread B1 9", "4 Sale S1 Bread B1 -1 Cafe"
    trace = stocked("F1", *made, "4 Receipt G3 Flour Y1 5, repacked F1")
    assert (sorted(possible_lots(trace, "F1")), possible(trace, "F1")) == (["B1", "Y1"], ["S1"])


def test_a_note_on_a_transfer_is_a_doubt_and_no_more():
    trace = stocked("F1", "3 Transfer T Flour Z9 -5", "3 Transfer T Flour Z9 5, beside F1")
    assert (rules(trace, "F1"), possible_lots(trace, "F1")) == (["mention_not_read"], [])


@pytest.mark.parametrize(
    ("code", "rows", "more"),
    [
        ("F1", ["3 Sale S1 Flour F1 -5 Cafe, F1 was asked for"], "Notes"),
        ("F1", ["3 Sale S0 Flour Z9 -5 Inn, with F1"], "Notes"),
        (
            "F1",
            ["3 Use M Flour F1 -5", "3 Use M Flour Z9 -5, F1", "3 Output M Bread B1 9"],
            "Notes",
        ),
        ("F1", ["3 Receipt G Rice F1 5, lot F1"], "Notes"),
        ("F1", ["3 Sale S1 Flour Z9 -5 F1"], "Notes"),
        ("F1", ["3 Sale S1 Flour Z9 -5 Cafe, F1"], "Location"),
        ("F1", ["3 Sale S1 Flour F1 -5 Cafe, Cancelled"], "Status"),
        ("F1", ["3 Receipt G Rice F1 5", "4 Sale S1 Rice F1 0 Cafe"], "Notes"),
        ("17", ["3 Sale 17 Flour Z9 -17 Shop_17"], "Notes"),
        ("17", ["3 Sale S1 Flour Z9 -5 Cafe, 17", "3 Sale S2 Flour Z9 -5 Cafe, 2.5"], "Pallets"),
        ("17", ["3 Sale 17 Flour Z9 0 Cafe, 17", "3 Sale S2 Flour Z9 -5 Cafe, 2.5"], "Pallets"),
    ],
)
def test_these_are_plainly_something_else(code, rows, more):
    assert rules(stocked(code, *rows, more=more), f"Flour:{code}") == []


@pytest.mark.parametrize(
    ("code", "rows", "more"),
    [
        ("F1", ["3 Sale S1_for_F1 Flour Z9 -5 Cafe"], "Notes"),
        ("F1", ["3 Sale S1 Flour Z9 -5 Cafe_(F1)"], "Notes"),
        ("17", ["3 Sale S1 Flour Z9 -5 Cafe, 17"], "Pallets"),
        ("17", ["3 Sale S1 Flour Z9 -5 Cafe, 17", "3 Sale S2 Flour Z9 -5 Cafe, ok"], "Notes"),
        ("17", ["3 Sale S1 Flour Z9 -5 Cafe, 17", "3 Sale S2 Flour Z9 -5 Cafe, 4"], "Spare lot"),
    ],
)
def test_these_are_not(code, rows, more):
    trace = stocked(code, *rows, more=more)
    assert (rules(trace, code), len(possible(trace, code))) == (["mention_not_read"], 1)


@pytest.mark.parametrize("code", ["F1", "17"])
@pytest.mark.parametrize("row", ["-5 Cafe, Draft", "-5 Cafe, Ready", "0 Cafe, Done"])
def test_a_shipment_that_was_set_aside_is_possible(code, row):
    trace = stocked(
        code, f"3 Sale S1 Flour {code} {row}", f"3 Sale S2 Flour Z9 {row}", more="Status"
    )
    (order,) = trace.recall([code]).possible_orders()
    assert (order.id, order.customer, order.shipped) == ("S1", "Cafe", 0)
    assert (rules(trace, code), recalled(trace, code)) == (["mention_left_out"], ["S0"])
    assert (trace.summary.orders, trace.summary.lots, trace.tables[0].set_aside) == (1, 2, 2)


def test_the_rows_left_out_keep_their_lot_codes():
    rows = (
        "3 Sale S1 Flour F1 -5 Cafe, Void",
        "3 Sale S2 Flour Z9 0 Cafe",
        "3 Sale S3 Flour ~ 0 Cafe",
    )
    found = {each.rule.name: each.lots for each in stocked("F1", *rows, more="Status").findings}
    assert (found["CANCELLED"], found["ZERO_QUANTITY"]) == (("F1",), ("Z9",))


def test_cancelled_with_a_remark_is_not_plainly_cancelled():
    trace = stocked("F1", "3 Sale S1 Flour F1 -5 Cafe, Cancelled (after delivery)", more="Status")
    assert (rules(trace, "F1"), recalled(trace, "F1")) == (["unknown_status"], ["S0", "S1"])


def test_rows_that_the_user_leaves_out_are_no_mentions():
    rows = "3 Sale S1 Flour F1 -5 Cafe, test", "3 Quote S2 Flour F1 -5 Cafe"
    trace = stocked("F1", *rows, skip=("Notes=test",), kinds={"Quote": "ignore"})
    assert rules(trace, "F1") == []


def test_a_fault_in_a_row_that_was_set_aside_stops_nothing():
    start = "Date,Type,Lot,Qty,Status|2026-03-01,Receipt,F1,9,|2026-03-02,Sale,F1,-1,"
    trace = ledger(f"{start}|soon,Sale,F1,-1,Draft")
    assert possible(trace, "F1") == ["row 4 of ledger.csv"]
    trace = ledger(f"{start}|2026-03-03,Odd,F1,-1,Draft")
    assert possible(trace, "F1") == ["row 4 of ledger.csv"]


def test_a_use_or_an_output_that_was_set_aside_may_link():
    sold = "4 Sale S1 Bread B1 -1 Cafe"
    for kinds in (("Use", "Output"), ("Stock_Entry", "Stock_Entry")):
        trace = stocked("F1", f"3 {kinds[0]} M Flour F1 0", "3 Output M Bread B1 9", sold)
        assert possible(trace, "F1") == ["S1"]
    made = "3 Use M Flour F1 -5", "3 Output M Bread B1 0", "3 Output M Bread B4 9"
    other = "3 Use N Salt T1 -1", "3 Output N Bread B3 0", "4 Sale S2 Bread B3 -1 Cafe"
    trace = stocked("F1", *made, sold, *other)
    assert (possible(trace, "F1"), rules(trace, "F1")[0]) == (["S1"], "output_set_aside")


@pytest.mark.parametrize(
    ("before", "after", "row"),
    [("Shipments of F1|", "", 1), ("", "|Two bags of F1 went to the school", 4)],
)
def test_a_title_or_a_footer(before, after, row):
    trace = traced(None, f"{before}order,lot,qty|1,F1,4|2,Z9,4{after}")
    assert [(each.rule.name, each.rows) for each in trace.recall(["F1"]).doubts] == [
        ("MENTION_LEFT_OUT", (row,))
    ]
    assert not trace.recall(["Z9"]).doubts


def test_a_page_number_is_no_lot():
    assert not traced(None, "Report page 1|order,lot,qty|A,1,4").recall(["1"]).doubts


def test_another_sheet():
    shipped = [["Order", "Lot", "Qty"], ["S1", "F1", 4], ["S2", "Z9", 4]]
    Path("book.xlsx").write_bytes(
        workbook(Sales=shipped, Memo=[["Who", "What"], ["Staff", "F1"]], Blank=[])
    )
    trace = trace_orders(Source("book.xlsx"))
    assert "book.xlsx (Memo): 1 row with 'F1' under 'What'" in doubts(trace, "F1")
    assert not doubts(trace, "Z9")


def test_a_wide_file_is_searched_to_its_last_column():
    headers, blanks = ",".join(f"x{n}" for n in range(40)), "," * 39
    trace = traced(None, f"order,lot,qty,{headers}|1,F1,4,{blanks}|2,Z9,4,{blanks}F1")
    assert possible(trace, "F1") == ["2"]


def test_a_lot_with_no_code_is_not_searched_for():
    assert not traced("qty|9", "order,qty,Notes|A,4,|B,4,1").recall(["1"]).doubts


def test_an_unknown_code_is_looked_for_in_the_other_columns():
    with pytest.raises(InputError, match=r"It stands in row 5 of ledger\.csv under 'Notes'"):
        stocked("F1", "3 Sale S1 Flour Z9 -5 Cafe, k7").recall(["K7"])
    with pytest.raises(InputError, match=r"'Z9'[^ ]*$"):
        stocked("F1").recall(["Inn"])


def test_a_remark_is_not_explained_by_another_affected_lot_in_its_order():
    trace = books(
        "1 Receipt G1 Dough D-1 9,",
        "1 Receipt G2 Dough D-2 9,",
        "2 use M1 Dough D-1 -5,",
        "2 make M1 Bread B-1 5,",
        "3 Sale S1 Bread B-1 -5 Inn,",
        "3 Sale S1 Dough D-2 -2 Inn, took D-1 instead",
        more="Notes",
    )
    assert [order.product for order in trace.recall(["D-1"]).possible_orders()] == ["Dough"]


@pytest.mark.parametrize(("code", "expected"), [("119", ["S2"]), ("f119", ["S2"]), ("F120", [])])
def test_a_slip_in_the_code_on_a_row_that_was_set_aside(code, expected):
    rows = "1 Receipt G Oil F119 9", "2 Sale S1 Oil F119 -1 Inn", f"3 Sale S2 Oil {code} 0 Pub"
    assert [order.id for order in books(*rows).recall(["F119"]).possible_orders()] == expected


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("3 Count C Flour F1 0", []),
        ("3 Stock_Reconciliation C Flour ~ 0", []),
        ("3 Scrap C Flour F1 0", ["mention_left_out"]),
    ],
)
def test_a_count_that_finds_no_difference_is_no_doubt(row, expected):
    trace = stocked("F1", row, "4 Sale S1 Flour F1 -1 Inn")
    assert rules(trace, "F1") == expected
    assert any("found no difference" in note for note in trace.notes) == (not expected)
