"""A row that stands twice counts twice, and is a doubt unless something tells the two apart."""

import pytest

from tests.core.recall.ledgers import books, rules
from tests.core.tracing import doubts, in_stock, traced

OIL = "1 Receipt R Oil A1 9 Mill"
SOLD = "2 Sale S1 Oil A1 -2 Inn"


def test_both_count_and_both_are_named():
    trace = books(OIL, SOLD, "2 Sale S2 Oil A1 -2 Inn", SOLD)
    (doubt,) = trace.recall(["A1"]).findings
    assert (doubt.rule.name, doubt.rows, in_stock(trace, "A1")) == ("REPEATED", (3, 5), {"A1": 3})
    assert "2 rows alike in one document" in doubts(trace)


@pytest.mark.parametrize(("pallet", "expected"), [("P1", ["repeated"]), ("P2", [])])
def test_a_column_that_was_not_read_tells_them_apart(pallet, expected):
    assert rules(books(OIL, f"{SOLD},P1", f"{SOLD},{pallet}", more="Pallet"), "A1") == expected


@pytest.mark.parametrize(
    "header", ["Entry No.", "Sequence", "ID", "External ID", "Balance Qty", "Qty After Transaction"]
)
def test_what_the_system_counts_up_differs_for_a_line_posted_twice_too(header):
    trace = books(f"{OIL},9", f"{SOLD},7", f"{SOLD},5", more=header)
    assert rules(trace, "A1") == ["repeated"]


@pytest.mark.parametrize("header", ["Line No.", "Pallet ID", "Location"])
def test_another_column_tells_them_apart_beside_an_entry_number(header):
    received = [f"{OIL},1,10", f"{OIL},2,20"]
    trace = books(*received, f"{SOLD},3,10", f"{SOLD},4,20", more=f"Entry No.,{header}")
    assert rules(trace, "A1") == []


def test_a_repeat_of_another_lot_is_not_this_recalls_doubt():
    other = "1 Receipt Q Oil B7 9 Mill"
    assert rules(books(OIL, SOLD, other, other), "A1") == []
    assert rules(books(OIL, SOLD, OIL), "A1") == ["repeated"]


@pytest.mark.parametrize(
    "orders",
    [
        "Customer,Lot,Qty|Inn,A1,1|Inn,A1,1",
        "Order,Lot|x,A1|x,A1",
        "Order,Customer,Lot,Qty|x,Inn,B7,1|,,A1,1|y,Pub,B7,1|,,A1,1",
    ],
    ids=["no order", "no amount", "lines that go on from two orders"],
)
def test_rows_may_well_be_alike_with(orders):
    assert "repeated" not in rules(traced("Lot,Qty|A1,9|B7,9", orders), "A1")
