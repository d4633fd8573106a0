"""The lot codes in a cell."""

import pytest

from tests.core.tracing import failed_checks, holdings, ledger, recalled, traced


def held(cell, quantity=6):
    return holdings(traced(None, f'Order,Lot,Qty|S,"{cell}",{quantity}|O,Z,1'))["S"]


@pytest.mark.parametrize(
    "cell", ["A,B", "A; B", "A + B", "A and B", "A / B", "A,B,A,", "A\t+\tB", "A\xa0and\xa0B"]
)
def test_lots_in_one_cell_share_its_quantity(cell):
    assert held(cell) == [("A", 3), ("B", 3)]


def test_the_shares_add_up_to_the_quantity():
    assert [str(units) for _, units in held("A,B,C", 1)] == ["0.333333", "0.333333", "0.333334"]


@pytest.mark.parametrize("cell", ["A/B", "A+B", "Sand", "A (new)", "(01)123"])
def test_other_punctuation_is_part_of_the_code(cell):
    assert held(cell) == [(cell, 6)]


@pytest.mark.parametrize("cell", ["N/A", "ditto", "-", "1.23457E+17"])
def test_a_code_that_was_lost_is_no_lot(cell):
    assert held(cell) == []


@pytest.mark.parametrize(
    ("cell", "lot"),
    [
        ("(01)09506000134352(10)K7", "K7"),
        ("]C1010950600013435210K7", "K7"),
        ("(01)09506000134352", "(01)09506000134352"),
    ],
)
def test_a_barcode_gives_its_lot_if_it_has_one(cell, lot):
    assert held(cell) == [(lot, 6)]


def test_long_numbers_are_barcodes_only_if_all_have_the_check_digit():
    orders = "Order,Lot|S1,0120260304120000100457|S2,01202603050900{}100458"
    assert holdings(traced(None, orders.format("05")))["S2"] == [("0458", None)]
    assert holdings(traced(None, orders.format("00")))["S2"] == [("0120260305090000100458", None)]


def test_a_serial_number_stands_for_its_lot():
    rows = "Receipt,R,A,N1,1|Receipt,R,B,N2,1|Sale,S1,,N1,-1|Sale,S2,,N2,-1"
    assert recalled(ledger(f"Type,Document,Lot,Serial No,Qty|{rows}"), "A") == ["S1"]


@pytest.mark.parametrize(("received", "fails"), [(2, []), (4, ["readable"])])
def test_as_many_serial_numbers_as_pieces_are_no_guess(received, fails):
    rows = f'Receipt,R,"N1,N2",{received}|Sale,S1,N1,-1'
    assert failed_checks(ledger(f"Type,Document,Serial No,Qty|{rows}"), "N1") == fails


def test_a_serial_number_that_no_row_gives_a_lot_is_a_lot_itself():
    rows = "Receipt,R,A,N1,1|Receipt,R,,N2,1|Sale,S2,,N2,-1"
    assert recalled(ledger(f"Type,Document,Lot,Serial No,Qty|{rows}"), "N2") == ["S2"]


def test_a_long_code_is_no_barcode_without_its_mark_or_check_digit():
    assert held("10K7-rev") == [("10K7-rev", 6)]
