"""One small export for each preset. The simulated plant has whole ones: trace/test_plant.py."""

import pytest

from tests.core.tracing import failed_checks, in_stock, ledger, recalled, traced

EXPORTS = {
    "Odoo": """
        Date,Reference,Contact,Product,Lot/Serial Number,From,To,Quantity,Status
        2026-01-02,WH/OUT/1,Inn,Oil,A,WH/Stock,Partners/Customers,4.00,Done
        2026-01-01,WH/IN/1,Press,Oil,A,Partners/Vendors,WH/Stock,9.00,Done""",
    "Tryton": """
        Effective Date,Shipment,Product,Lot,From Location,To Location,Quantity,State
        2026-01-01,1,Oil,A,[SUP] Supplier,[STO] Storage Zone,9,Done
        2026-01-02,2,Oil,A,[STO] Storage Zone,[CUS] Customer,4,Done""",
    "ERPNext": """
        Date,Item,In Qty,Out Qty,Balance Qty,Voucher Type,Voucher #,Batch
        2026-01-01,Oil,9,0,9,Purchase Receipt,PR-1,A
        2026-01-02,Oil,0,-4,5,Delivery Note,DN-1,A""",
    "Business Central": """
        Posting Date,Entry Type,Document No.,Item No.,Lot No.,Quantity,Remaining Quantity
        2026-01-01,Purchase,PR-1,Oil,A,9,5
        2026-01-02,Sale,SH-1,Oil,A,-4,0""",
    "SAP MB51": """
        Material,Charge,Bewegungsart,Buchungsdatum,Materialbeleg,Menge
        Oil,A,101,01.01.2026,1,9
        Oil,A,601,02.01.2026,2,4-""",
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_is_known_by_its_headers_and_read_unasked(name):
    trace = ledger("|".join(map(str.strip, EXPORTS[name].strip().splitlines())))
    assert f"by {name}, took" in trace.notes[0]
    assert (len(recalled(trace, "A")), in_stock(trace, "A")) == (1, {"A": 5})
    assert failed_checks(trace, "A") == []


def test_sap_sales_documents_leave_out_what_moves_no_goods():
    trace = traced(None, "SD Document,SD Document Categ.,Batch,Qty|1,C,A,5|2,K,A,5|3,H,A,1")
    assert [(order.id, order.still_out) for order in trace.orders] == [("1", 4)]


def test_a_preset_says_how_to_export_what_is_missing():
    trace = ledger("Entry Type,Document No.,Item No.,Quantity|Purchase,R,Oil,9|Sale,S,Oil,-1")
    assert "names no lot: show 'Lot No.'" in " ".join(trace.notes)


def sap(*rows):
    header = "Material,Batch,Movement Type,Plant,Posting Date,Quantity"
    cells = (row.split() for row in ("101 P1 1 100", *rows))
    lines = (f"M,A,{kind},{plant},2026-01-0{day},{amount}" for kind, plant, day, amount in cells)
    return ledger("|".join([header, *lines]))


@pytest.mark.parametrize(
    ("rows", "places"),
    [
        (["641 P1 2 -60", "641 P2 2 60", "101 P2 3 60"], {"P1": 40, "P2": 60}),
        (["641 P1 2 -60", "101 P2 3 60", "101 P2 4 5"], {"P1": 40, "P2": 65}),
        (["101 P2 2 5", "641 P1 3 -60", "101 P2 4 60"], {"P1": 40, "P2": 65}),
        (["303 P1 2 -60", "303 P2 2 60", "305 P2 3 60"], {"P1": 40, "P2": 60}),
        (["313 P1 2 -60", "315 P2 3 -60", "315 P2 3 60"], {"P1": 40, "P2": 60}),
        (["631 P1 2 -30", "631 P1 2 30", "632 P1 3 -5", "632 P1 3 5"], {"P1": 75}),
    ],
)
def test_sap_counts_stock_under_way_or_on_consignment_once(rows, places):
    assert sap(*rows, "601 P1 9 -1", "653 P1 9 1").lots["M", "A"].stock_by_place() == places


def test_sap_types_give_the_direction_where_there_are_no_signs():
    assert in_stock(sap("631 P1 2 30", "601 P1 3 4", "602 P1 3 1"), "A") == {"A": 67}
