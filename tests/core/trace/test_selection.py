"""Bad lots by supplier, line and days."""

from datetime import date

import pytest

from core import InputError
from core.records import trace_orders
from core.trace.selection import Selection, select_lots
from tests.core.tracing import booked, source, traced

LEDGER = """
    Date  Type     Document  Product  Lot  Qty  Customer  Line
    1     Receipt  G         Oil      A1    9   Press     North
    3     Receipt  G         Oil      A3    9   Press     South
    5     Receipt  G         Oil      A5    9   Farm      North
    5     Receipt  G         Oil      A6    9   .         North
    5     Receipt  G         Salt     T5    9   .         East
    6     Sale     S         Oil      A1   -1   Inn       North
    7     Sale     T         Oil      A6   -1   Pub"""


def january(day):
    return day and date(2026, 1, day)


def selected(trace, *where, first=None, last=None):
    found = select_lots(trace, Selection(where, january(first), january(last)))
    return [
        " ".join(sorted(lot.code for lot in lots))
        for lots in (found.lots, found.undated, found.unstated)
    ]


@pytest.mark.parametrize(
    ("where", "first", "last", "lots", "unstated"),
    [
        (["Customer=press"], None, None, "A1 A3", "A6"),
        (["Customer=Farm"], None, None, "A5", "A6"),
        (["Customer=Press", "Line=South"], None, None, "A3", ""),
        (["Customer=Press"], None, 3, "A1 A3", ""),
        ([], 3, 3, "A3", ""),
        (["Line=North"], 2, None, "A5 A6", ""),
    ],
)
def test_all_conditions_hold_on_the_row_of_arrival(where, first, last, lots, unstated):
    trace = booked(LEDGER)
    assert selected(trace, *where, first=first, last=last) == [lots, "", unstated]


@pytest.mark.parametrize(
    ("where", "first", "last", "message"),
    [
        (["Customer=Pres"], None, None, "did you mean 'Press'"),
        (["Line=Harbour"], None, None, "write the whole cell"),
        (["Lien=North"], None, None, "choose from 'Line'"),
        (["Customer=Farm", "Line=South"], None, None, "with Customer=Farm and Line=South at once"),
        (["Customer=Press"], 4, 4, "Press was .* on 2026-01-04: .* 2026-01-01 to 2026-01-03"),
        ([], 7, 8, "No batch was received or made from 2026-01-07 to 2026-01-08"),
        ([], 7, None, "from 2026-01-07 on"),
        (["Line=East"], None, 2, "up to 2026-01-02"),
        ([], 3, 2, "swap them"),
    ],
)
def test_finding_nothing_is_an_error(where, first, last, message):
    with pytest.raises(InputError, match=message):
        selected(booked(LEDGER), *where, first=first, last=last)


def test_a_list_of_lots_adds_its_columns_to_a_dated_ledger():
    moves = "Date,Type,Lot,Qty|2026-01-01,Receipt,A,9|2026-01-05,Receipt,B,9|2026-01-05,Receipt,D,9"
    lots = source("lots.csv", "Lot,Qty,Line|A,9,North|B,9,North|C,9,North")
    trace = trace_orders(batches=lots, moves=[source("moves.csv", moves)])
    assert selected(trace, "Line=North", first=4) == ["B C", "C", "D"]


def test_files_that_cannot_tell():
    with pytest.raises(InputError, match="leave the dates out"):
        selected(traced("lot,qty|A,9", "order,qty|1,1"), first=1)
    with pytest.raises(InputError, match="no batch being received or made"):
        selected(traced(None, "order,lot,qty|1,A,1"), first=1)


def test_a_lot_of_which_the_files_do_not_say_is_possible():
    trace = booked(LEDGER)
    found = select_lots(trace, Selection(("Customer=Press",)))
    recall = trace.recall_of(found.lots, unstated=found.unstated)
    assert ([order.id for order in recall.possible_orders()], recall.complete) == (["T"], False)
    assert trace.recall_of(found.lots).complete


def test_without_days_no_lot_counts_as_undated():
    trace = traced("Lot,Qty,Supplier|A,9,Mill|B,9,Farm", None)
    assert selected(trace, "Supplier=Mill") == ["A", "", ""]


def test_an_undated_lot_is_taken_only_if_it_matches_and_is_unstated_if_it_is_blank():
    lots = "Lot,Qty,Date,Supplier|A,9,2026-01-02,Mill|B,9,,Farm|C,9,,Mill|D,9,,"
    assert selected(traced(lots, None), "Supplier=Mill", first=1) == ["A C", "C", "D"]


def test_a_lot_that_matches_one_condition_and_is_blank_for_the_other_is_unstated():
    assert selected(booked(LEDGER), "Line=North", "Customer=Farm") == ["A5", "", "A6"]


def test_a_selection_with_no_days_is_told_without_them():
    assert str(Selection(("Line=North",))) == "Line=North"


def test_a_column_that_is_like_none_comes_with_them_all():
    with pytest.raises(InputError, match="choose from 'Date', 'Type'"):
        selected(booked(LEDGER), "Zzz=1")
