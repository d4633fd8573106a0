"""A negative line may give money back, and leave the goods with the customer."""

import pytest

from tests.core.recall.ledgers import books, rules
from tests.core.tracing import doubts, still_out, traced

LOTS = "Lot,Quantity|A1,20|A2,20"


def orders(reason, on_sale="", **options):
    rows = f"S1,Inn,A1,10,{on_sale}|S2,Cafe,A2,5,{reason}|C1,Inn,A1,-10,{reason}"
    return traced(LOTS, f"Order,Customer,Lot,Qty,Reason|{rows}", **options)


@pytest.mark.parametrize(
    "reason",
    [
        "Price correction",
        "REBATE Q1",
        "goods not returned",
        "Destroyed on site",
        "Lost in transit",
        "customer keeps it",
        "Credit only",
        "Credit Note",
    ],
)
def test_a_return_whose_row_says_that_no_goods_came_back_is_a_doubt(reason):
    trace = orders(reason)
    assert (rules(trace, "A1"), rules(trace, "A2")) == (["credit"], [])
    assert f"1 row with '{reason}', taken as goods that came back (row 4)" in doubts(trace, "A1")


@pytest.mark.parametrize(
    "reason", ["", "Damaged", "Short dated", "Returned with credit note 12", "Caprice Hotel"]
)
def test_any_other_reason_leaves_it_a_return(reason):
    assert rules(orders(reason), "A1") == []


def test_words_that_stand_on_the_customers_shipments_too_say_nothing_of_a_return():
    assert rules(orders("Discount Foods", on_sale="Discount Foods"), "A1") == []


def test_leaving_the_credit_out_settles_it_and_the_customer_has_all():
    rows = "S1,Inn,A1,10,|C1,Inn,A1,-10,Rebate"
    text = f"Order,Customer,Lot,Qty,Reason|{rows}"
    trace = traced(LOTS, text, skip=("Reason=Rebate",))
    assert (rules(trace, "A1"), still_out(trace, "A1")) == ([], [("Inn", 10)])


def test_a_credit_note_is_a_doubt_until_it_is_called_a_return():
    rows = "1 Receipt G Oil A1 9", "1 Receipt G Oil A2 5", "2 Sale S Oil A1 -9 Inn"
    rows += ("4 Credit_Note R Oil A1 5 Inn",)
    assert (rules(books(*rows), "A1"), rules(books(*rows), "A2")) == (["credit"], [])
    assert rules(books(*rows, kinds={"Credit Note": "return"}), "A1") == []
