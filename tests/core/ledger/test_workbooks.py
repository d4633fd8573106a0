import zipfile
from datetime import date, datetime
from decimal import Decimal

import pytest

from core import InputError
from core.ledger import limits
from core.records import Source, read_history, trace_orders
from tests.core.ledger.workbooks import ods, workbook, xls, xlsb, xlsx
from tests.core.tracing import doubts, recalled

ORDERS = [["Order", "Lot", "Quantity", "Note"], ["a", "K9", 4, ""], ["b", "K2", 4.5, ""]]


@pytest.fixture
def sheet(write):
    def written(rows, change=lambda sheet: None):
        return Source(write("book.xlsx", workbook(change, Data=rows)))

    return written


@pytest.mark.parametrize("kind", [xls, xlsb, xlsx, ods])
def test_other_kinds_of_workbook(write, kind):
    trace = trace_orders(Source(write("orders.dat", kind(ORDERS))))
    assert (recalled(trace, "K9"), trace.summary.shipped_units) == (["a"], 8.5)


def test_a_merged_cell_holds_for_each_of_its_rows(sheet):
    def merged(sheet):
        sheet.merge_cells("A2:A3")

    rows = [["Milk", "a", "K9", 6], [None, "b", "K9", 6], ["Tea", "c", "T1", 6]]
    by_product = trace_orders(sheet([["Product", "Order", "Lot", "Qty"], *rows], merged))
    assert recalled(by_product, "Milk:K9") == ["a", "b"]
    rows = [["Inn", "a", "K2", 6], [None, "b", "K9", 6], ["School", "c", "K9", 6]]
    by_customer = trace_orders(sheet([["Customer", "Order", "Lot", "Qty"], *rows], merged))
    assert by_customer.recall(["K9"]).customers == ["Inn", "School"]


def test_a_long_number_is_a_code(sheet):
    rows = [ORDERS[0], ["a", 1234567890123450, 4], ["b", 1234567890123460, 4]]
    assert recalled(trace_orders(sheet(rows)), "1234567890123450") == ["a"]


def test_fsma_sheets_are_read_together(write):
    above = [
        ["FSMA 204 sortable spreadsheet"],
        ["Records kept under 21 CFR 1.1455, by lot code."],
        [],
    ]
    below = [[], ["* TLC means traceability lot code."], ["1 Give the quantity with its unit."]]
    lot = ["(1) TLC - Batch", "(2) Qty & UOM", "(3) Product Description"]
    used = [
        "FTL Food Used TLC - Batch",
        "FTL Food Used Product Description",
        "FTL Food Used Qty & UOM",
    ]
    sheets = {
        "Receiving": [
            [*lot, "(4) Immediate Previous Source", "(6) Receive Date"],
            ["R1", "100 kg", "Romaine", "Farm", date(2026, 3, 2)],
        ],
        "Transformation": [
            [*used, *(name.replace("Used", "Produced") for name in used), "Date Transformed"],
            ["R1", "Romaine", "60 kg", "S1", "Salad", "30 CS", date(2026, 3, 3)],
        ],
        "Shipping": [
            [*lot, "(4) Ship-To Location", "(6) Ship Date", "(8) Ref Doc Type and Number"],
            ["S1", "10 CS", "Salad", "Deli", date(2026, 3, 4), "BOL 7"],
        ],
    }
    path = write("fsma.xlsx", workbook(**{k: [*above, *v, *below] for k, v in sheets.items()}))
    recall = trace_orders(moves=[Source(path)]).recall(["R1"])
    assert (recall.customers, recall.doubts) == (["Deli"], ())
    assert [(each.amounts["in_stock"], each.unit) for each in recall.mass_balance] == [
        (40, "kg"),
        (20, "CS"),
    ]


def test_a_title_a_margin_and_typed_cells_give_the_clean_result(sheet):
    rows = [["April"], [], [None, "Order", "Date", "Lot", "Quantity"]]
    rows += [[None, 7, datetime(2026, 4, 20, 9), "0071", 1.125], [None, 8, date(2026, 4, 3), 71, 7]]
    assert [(o.id, o.date, o.lots[0].lot, o.shipped) for o in trace_orders(sheet(rows)).orders] == [
        ("8", date(2026, 4, 3), "71", 7),
        ("7", date(2026, 4, 20), "0071", Decimal("1.125")),
    ]


def test_a_merged_amount_counts_once(sheet):
    rows = [["Order", "Lot", "Qty"], ["a", "K2", 6], ["b", "K2", None]]
    assert read_history(sheet(rows, lambda sheet: sheet.merge_cells("C2:C3"))).quantity == 6


def test_an_error_in_a_cell_is_no_blank(sheet):
    trace = trace_orders(sheet([*ORDERS, ["c", "K9", "#REF!"]]))
    assert "has '#REF!' under 'Quantity'" in doubts(trace, "K9")


def test_of_several_sheets_one_is_chosen_and_the_others_are_searched(write):
    path = write("book.xlsx", workbook(March=ORDERS[:2], April=ORDERS, Empty=[]))
    with pytest.raises(InputError, match="Which sheet is to be read") as asked:
        trace_orders(Source(path))
    assert asked.value.questions[0].proposal == "April"
    trace = trace_orders(Source(path, sheet="march"))
    assert "book.xlsx (April), row 2: 'K9' is mentioned outside the table" in doubts(trace, "K9")
    with pytest.raises(InputError, match="no sheet 'May': choose from 'March', 'April'"):
        trace_orders(Source(path, sheet="May"))


def test_one_workbook_may_give_the_orders_and_the_batches(write):
    lots = [["Lot", "Qty"], ["K9", 9], ["K2", 9]]
    path = write("book.xlsx", workbook(Orders=ORDERS, Lots=lots, Notes=[["none"]]))
    trace = trace_orders(Source(path), Source(path))
    assert trace.recall(["K9"]).complete
    assert [note for note in trace.notes if "did not read" in note] == [
        "book.xlsx: did not read 'Notes'."
    ]


def test_a_hidden_sheet_is_not_offered(write):
    def hide(sheet):
        sheet.sheet_state = "hidden" if sheet.title == "Old" else "visible"

    path = write("book.xlsx", workbook(hide, New=ORDERS[:2], Old=ORDERS))
    assert read_history(Source(path)).quantity == 4


@pytest.mark.parametrize("kind", [xlsx, xlsb, ods])
def test_a_far_off_cell_is_refused_and_does_not_end_the_program(write, kind):
    with pytest.raises(InputError, match="stray cell"):
        read_history(Source(write("book", kind(ORDERS, stray=(1_000_000, 16_000)))))


def test_a_workbook_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with zipfile.ZipFile("bomb.xlsx", "w") as bomb:
        bomb.writestr("xl/sharedStrings.xml", bytes(1001))
    with pytest.raises(InputError, match="over the limit"):
        read_history(Source("bomb.xlsx"))


def test_a_workbook_with_too_many_cells_is_refused_for_its_size(monkeypatch, sheet):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_CELLS", 5)
    with pytest.raises(InputError, match="over the limit"):
        trace_orders(sheet(ORDERS))
