"""Places where lots do not stay apart."""

import pytest

from core import InputError
from core.trace import silos
from tests.core.tracing import booked, doubts, in_stock, recalled

SILO = """
    Date  Type     Document  Lot  Qty  Place
    1     Receipt  R1        A     10  Silo
    2     Sale     S1        A     -6  Silo
    3     Receipt  R2        B     10  Silo
    4     Sale     S2        A     -4  Silo
    5     Sale     S3        B     -7  Silo
"""


def mixed(rows=""):
    return booked(SILO + rows, mixes=("silo",))


def test_a_draw_holds_every_lot_that_entered_before_it():
    assert (recalled(mixed(), "A"), recalled(mixed(), "B")) == (["S1", "S2", "S3"], ["S2", "S3"])
    assert recalled(booked(SILO), "A") == ["S1", "S2"]


def test_mixing_moves_no_stock_in_the_books():
    assert in_stock(mixed(), "A", "B") == {"A": 0, "B": 3}


def test_a_silo_that_the_books_show_empty_starts_clean():
    trace = mixed("6 Sale S4 B -3 Silo\n7 Receipt R3 C 5 Silo\n8 Sale S5 C -1 Silo")
    assert (recalled(trace, "A")[-1], recalled(trace, "C")) == ("S4", ["S5"])
    assert trace.recall(["A"]).complete


def test_a_lot_that_enters_on_the_day_of_a_draw_is_in_it():
    assert recalled(mixed("5 Receipt R3 C 5 Silo"), "C") == ["S3"]


def test_what_is_left_in_the_silo_is_to_be_blocked_whatever_it_is_booked_as():
    assert "All 3 at 'Silo' is mixed with an affected lot, though it is booked as 'B'" in (
        doubts(mixed(), "A")
    )
    assert mixed().recall(["B"]).complete


def test_what_is_moved_out_of_a_silo_stays_mixed():
    trace = mixed("6 Transfer T B 2 Store\n6 Transfer T B -2 Silo\n7 Sale S4 B -1 Store")
    assert recalled(trace, "A")[-1] == "S4"


def test_a_production_that_draws_from_a_silo_holds_all_its_lots():
    trace = mixed("6 Use M B -1 Silo\n6 Output M P 1 Store\n7 Sale S4 P -1 Store")
    assert recalled(trace, "A")[-1] == "S4"


def test_an_unknown_place_and_too_many_pairs_are_refused(monkeypatch):
    with pytest.raises(InputError, match="No stock is at the place 'Tank': choose from 'Silo'"):
        booked(SILO, mixes=("Tank",))
    monkeypatch.setattr(silos, "MAX_PAIRS", 1)
    with pytest.raises(InputError, match="over 1 pairs"):
        mixed()


def test_a_new_receipt_elsewhere_does_not_take_on_what_left_the_silo():
    moved = "6 Transfer T B -2 Silo\n6 Transfer T B 2 Store\n"
    trace = mixed(f"{moved}7 Receipt R3 B 5 Depot\n8 Sale S4 B -1 Depot")
    assert "S4" not in recalled(trace, "A")


def test_a_sale_from_the_silo_does_not_mix_a_transfer_that_is_under_way():
    rows = "5 Receipt R3 B 5 Depot\n6 Transfer T B -5 Depot\n7 Scrap W B -1 Silo\n"
    trace = mixed(f"{rows}8 Transfer T B 5 Store\n9 Sale S4 B -1 Store")
    assert "S4" not in recalled(trace, "A")


def test_lots_outside_the_silo_are_no_mixture_and_a_draw_gains_each_other_lot_once():
    trace = mixed("6 Receipt R3 C 5 Store\n7 Sale S4 . -1 Silo\n8 Sale S5 B -1 Silo")
    assert [each.place for each in trace.mixtures] == ["Silo"]
    assert [line.lot for line in trace.orders[-1].lines] == ["B", "A"]


def test_the_doubt_about_a_mixture_names_the_silos_rows_and_unit():
    text = SILO.replace("Place", "Place Unit").replace("Silo", "Silo kg")
    (doubt,) = booked(f"{text}6 Receipt R3 B 5 Store kg", mixes=("Silo",)).recall(["A"]).doubts
    assert (doubt.rows, doubt.message[:8]) == ((4, 5, 6), "All 3 kg")


def test_a_misspelt_silo_comes_with_the_likely_place():
    with pytest.raises(InputError, match=r"choose from 'Silo'\.$"):
        booked(f"{SILO}6 Receipt R3 C 5 Yard", mixes=("Sillo",))
