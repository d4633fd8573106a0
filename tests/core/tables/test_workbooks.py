from datetime import date

import pytest

from core import InputError
from core.records import Source, read_history, trace_orders
from tests.core.tracing import doubts, recalled, source
from tests.core.workbooks import ods, workbook, xls, xlsb

ORDERS = [["Order", "Lot", "Quantity", "Note"], ["a", "K9", 4, ""], ["b", "K2", 4.5, ""]]


@pytest.fixture
def sheet(write):
    def written(rows, change=lambda sheet: None):
        return Source(write("book.xlsx", workbook(change, Data=rows)))

    return written


def formatted(cell, number_format):
    return lambda sheet: setattr(sheet[cell], "number_format", number_format)


@pytest.mark.parametrize("kind", [xls, xlsb, ods])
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


@pytest.mark.parametrize("expiry", ["=B2+3", "#REF!"])
def test_a_formula_with_no_result_is_no_blank(sheet, expiry):
    rows = [["Lot", "Received", "Expiry", "Qty"], ["K9", date(2026, 3, 30), expiry, 6]]
    with pytest.raises(InputError, match="cell C2"):
        trace_orders(source("orders.csv", "qty|1"), sheet(rows))


@pytest.mark.parametrize(("value", "form"), [(-1e20, "yyyy-mm-dd"), (4915112345678, "[h]:mm")])
def test_an_impossible_date_in_an_unused_column_does_no_harm(sheet, value, form):
    rows = [*ORDERS, ["c", "K2", 3.5, value]]
    assert read_history(sheet(rows, formatted("D4", form))).quantity == 12


def test_a_long_number_is_a_code(sheet):
    rows = [ORDERS[0], ["a", 1234567890123450, 4], ["b", 1234567890123460, 4]]
    assert recalled(trace_orders(sheet(rows)), "1234567890123450") == ["a"]


def test_a_hidden_row_counts_and_is_noted(sheet):
    history = read_history(
        sheet(ORDERS, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    )
    assert history.quantity == 8.5
    assert "hidden in the workbook, and read all the same (row 3)" in " ".join(history.notes)


def test_an_expiry_shown_as_a_month_lasts_to_its_end(sheet):
    lots = sheet([["Lot", "Expiry", "Qty"], ["A", date(2026, 4, 1), 9]], formatted("B2", "mmm-yy"))
    orders = source("orders.csv", "order,date,qty|a,2026-04-30,1|b,2026-05-01,1")
    assert recalled(trace_orders(orders, lots), "A") == ["a"]


def test_a_header_over_two_rows(sheet):
    def merged(sheet):
        for cells in ("A1:A2", "B1:C1", "D1:E1"):
            sheet.merge_cells(cells)

    header = [["Order", "Lot", None, "Shipped", None], [None, "No", "Grade", "Date", "Qty"]]
    trace = trace_orders(sheet([*header, ["a", "K9", "x", date(2026, 4, 2), 4]], merged))
    assert (recalled(trace, "K9"), trace.order(0).date) == (["a"], date(2026, 4, 2))


def test_a_sheet_of_movements_that_was_not_read_is_a_doubt(write):
    path = write("book.xlsx", workbook(March=ORDERS, April=ORDERS, Notes=[["none"]]))
    found = doubts(trace_orders(Source(path, sheet="March")), "K9")
    assert "'April' looks as if it holds movements" in found
    assert "Notes" not in found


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
    assert [(lot.lot, lot.in_stock, lot.unit) for lot in map(recall.lot, recall.affected)] == [
        ("R1", 40, "kg"),
        ("S1", 20, "CS"),
    ]
