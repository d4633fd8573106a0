"""The ways in which the systems that we name really export."""

import pytest

from core import InputError
from core.records import read_history
from tests.core.recall.ledgers import rules
from tests.core.tracing import doubts, in_stock, ledger, recalled, source, still_out, traced

SAP = "Material,Batch,Movement Type,Plant,Posting Date,Quantity,Customer|M,A,101,P1,2026-01-01,100,"


def sap(*rows):
    cells = (row.split() for row in rows)
    lines = (f"M,A,{t},{plant},2026-01-0{day},{n},C1" for t, plant, day, n in cells)
    return ledger("|".join([SAP, *lines]))


@pytest.mark.parametrize(
    ("rows", "places"),
    [
        (["641 P1 2 -60", "641 P2 2 60", "101 P2 3 60"], {"P1": 40, "P2": 60}),
        (["101 P2 2 60", "351 P1 2 -60"], {"P1": 40, "P2": 60}),
        (["641 P1 2 -60", "101 P2 3 60", "101 P2 4 5"], {"P1": 40, "P2": 65}),
        (["101 P2 2 5", "641 P1 3 -60", "101 P2 4 60"], {"P1": 40, "P2": 65}),
        (["303 P1 2 -60", "303 P2 2 60", "305 P2 3 60"], {"P1": 40, "P2": 60}),
        (["313 P1 2 -60", "315 P2 3 -60", "315 P2 3 60"], {"P1": 40, "P2": 60}),
        (["631 P1 2 -30", "631 P1 2 30", "632 P1 3 -5", "632 P1 3 5"], {"P1": 75}),
    ],
)
def test_sap_counts_stock_under_way_or_on_consignment_once(rows, places):
    lot = sap(*rows, "601 P1 9 -1", "653 P1 9 1").recall(["A"]).lot(0)
    assert (dict(lot.places), lot.in_stock) == (places, sum(places.values()))


def test_stock_that_has_not_arrived_is_a_doubt():
    assert rules(sap("641 P1 2 -60", "641 P2 2 60", "601 P1 3 -1"), "A") == ["in_transit"]


def test_a_consignment_with_no_signs_still_leaves():
    assert in_stock(sap("631 P1 2 30", "601 P1 3 1"), "A") == {"A": 69}


@pytest.mark.parametrize(
    ("sent", "kinds", "customers"),
    [("A,H3", {}, []), ("B,H3", {}, ["H3"]), ("A,H4", {}, ["H3"]), ("B,H3", {"633": "ignore"}, [])],
)
def test_a_consignee_who_uses_a_lot_that_it_was_never_sent_is_possible(sent, kinds, customers):
    header = "Material,Movement Type,Material Document,Quantity,Batch,Customer"
    rows = f"M,101,1,9,A,|M,101,2,9,B,|M,631,3,-5,{sent}|M,633,4,-2,A,H3"
    recall = ledger(f"{header}|{rows}", kinds=kinds).recall(["A"])
    assert [order.customer for order in recall.possible_orders()] == customers
    assert recall.complete == (not customers)


def subcontracted(*rows, **options):
    """Each row is "type storage quantity vendor", with ~ for a blank."""
    header = "Material,Batch,Plant,Movement Type,Storage Location,Quantity,Vendor"
    lines = (f"M,A,P1,{','.join(row.split())}".replace("~", "") for row in rows)
    return ledger("|".join([header, "M,A,P1,101,S1,100,V1", *lines]), **options)


@pytest.mark.parametrize(
    ("rows", "places"),
    [
        (["541 S1 -40 V2", "541 ~ 40 V2"], {"P1 S1": 60, "V2": 40}),
        (["541 S1 -40 V2", "541 ~ 40 V2", "543 ~ -30 V2"], {"P1 S1": 60, "V2": 10}),
        (["541 S1 -40 V2", "541 ~ 40 V2", "542 ~ -5 V2", "542 S1 5 V2"], {"P1 S1": 65, "V2": 35}),
        (["101 ~ 9 V1", "541 ~ -4 V2", "541 ~ 4 V2"], {"P1 S1": 100, "P1": 5, "V2": 4}),
        (["541 S1 -40 V2", "541 S2 40 V2"], {"P1 S1": 60, "P1 S2": 40}),
        (["541 S1 -40 ~", "541 ~ 40 ~"], {"P1 S1": 60, "P1": 40}),
    ],
)
def test_what_a_subcontractor_holds_is_at_a_place_of_its_name(rows, places):
    assert dict(subcontracted(*rows).recall(["A"]).lot(0).places) == places


def test_the_doubt_about_a_subcontractor_names_the_place_that_settles_it():
    rows = "541 S1 -40 V2", "541 ~ 40 V2"
    assert "40 of 'A' is at 'V2', which" in doubts(subcontracted(*rows), "A")
    assert still_out(subcontracted(*rows, kinds={"V2": "ship"}), "A") == [("V2", 40)]


def test_a_serial_number_stands_for_its_lot():
    rows = "Receipt,R,A,N1,1|Receipt,R,B,N2,1|Sale,S1,,N1,-1|Sale,S2,,N2,-1"
    assert recalled(ledger(f"Type,Document,Lot,Serial No,Qty|{rows}"), "A") == ["S1"]


@pytest.mark.parametrize(("unit", "expected"), [("pcs", []), ("kg", ["shared_cell"])])
def test_as_many_serial_numbers_as_pieces_are_no_guess(unit, expected):
    rows = f"Receipt,R,N1;N2,2,{unit}|Sale,S1,N1,-1,{unit}"
    assert rules(ledger(f"Type,Document,Serial No,Qty,Unit|{rows}"), "N1") == expected


def test_a_drop_shipment_does_not_call_the_vendor():
    row = "D1,A,Vendors,Customers,6"
    assert ledger(f"Reference,Lot,From,To,Qty,Contact|{row},Mill").recall(["A"]).customers == []
    both = ledger(f"Reference,Lot,From,To,Qty,Customer,Vendor|{row},Inn,Mill")
    assert both.recall(["A"]).customers == ["Inn"]


def sizes(text):
    return read_history(source("orders.csv", text)).sizes.tolist()


def test_groups_may_nest():
    rows = "Inn (3),,9|May (2),,5|S1,Inn,2|S2,Inn,3|June (1),,4|S3,Inn,4"
    assert sizes(f"Order,Customer,Qty|{rows}") == [2, 3, 4]


def test_a_number_in_brackets_that_counts_no_rows_is_part_of_a_name():
    assert sizes("Order,Customer,Qty|Box (12),,9|S1,Inn,2") == [9, 2]


@pytest.mark.parametrize(("balance", "expected"), [(500, ["opening_stock"]), (0, [])])
def test_opening_stock_of_no_named_lot_is_a_doubt(balance, expected):
    rows = f",Opening,,,,,{balance}|2026-01-02,Oil,Receipt,R,A,9,9|2026-01-03,Oil,Sale,S,A,-1,8"
    assert rules(ledger(f"Date,Item,Type,Document,Lot,Qty,Balance|{rows}"), "A") == expected


def test_a_dated_row_with_no_type_is_no_total():
    with pytest.raises(InputError, match="the movement type ''"):
        ledger("Date,Item,Type,Qty|2026-01-02,Oil,Receipt,9|2026-01-03,Oil,,-9")


def test_a_last_line_is_a_footer_only_if_it_is_a_sentence_or_stands_apart():
    assert sizes("Order,Qty|S1,2||Vienti,") == [2]
    with pytest.raises(InputError, match="a blank cell is not a quantity"):
        sizes("Order,Qty|S1,2|S2,")


def test_long_numbers_are_barcodes_only_if_all_have_the_check_digit():
    orders = "Order,Lot|S1,0120260304120000100457|S2,01202603050900{}100458"
    assert recalled(traced(None, orders.format("05")), "0458") == ["S2"]
    with pytest.raises(InputError, match="no batch '0458'"):
        recalled(traced(None, orders.format("00")), "0458")


def test_the_parents_in_a_ledger_join_the_uses_of_their_document():
    rows = "Receipt,R,F1,9,|Receipt,R,Y1,9,|Use,M,Y1,-1,|Output,M,B1,5,F1|Sale,S,B1,-5,"
    trace = ledger(f"Type,Document,Lot,Qty,Made of|{rows}", parents=("Made of",))
    assert recalled(trace, "F1") == recalled(trace, "Y1") == ["S"]
