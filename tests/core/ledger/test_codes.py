"""The lot codes in a cell."""

import pytest

from tests.core.tracing import holdings, traced


def held(cell, quantity=6):
    return holdings(traced(None, f'Order,Lot,Qty|S,"{cell}",{quantity}|O,Z,1'))["S"]


@pytest.mark.parametrize(
    "cell", ["A,B", "A; B", "A + B", "A and B", "A / B", "A,B,A,", "A\t+\tB", "A\xa0and\xa0B"]
)
def test_lots_in_one_cell_share_its_quantity(cell):
    assert held(cell) == [("A", 3), ("B", 3)]


def test_the_shares_add_up_to_the_quantity():
    assert held("A,B,C", 8) == [("A", 3), ("B", 3), ("C", 2)]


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
