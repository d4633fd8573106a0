"""Exports of several periods, each beginning with what was left."""

import pytest

from core.records import trace_orders
from tests.core.recall.ledgers import COLUMNS, books, rules
from tests.core.tracing import holdings, in_stock, ledger, source

MARCH = "1 Receipt G Oil A1 20", "2 Sale S1 Oil A1 -10 Inn"


@pytest.mark.parametrize(
    ("rows", "left", "expected"),
    [
        (["5 Opening_Balance ~ Oil A1 10"], 10, []),
        (["5 Opening ~ Oil A1 4", "5 Opening ~ Oil A1 6"], 10, []),
        (["5 Sale S2 Oil A1 -3 Inn", "5 Brought_Forward ~ Oil A1 10"], 7, []),
        (["5 Opening ~ Oil A1 10", "6 Sale S2 Oil A1 -3 Inn", "7 Opening ~ Oil A1 7"], 7, []),
        (["5 Opening ~ Oil A1 7"], 7, ["count_difference"]),
        (["5 Opening ~ Oil A1 12"], 12, ["count_difference"]),
        (["5 Opening ~ Oil A1 7", "7 Opening ~ Oil A1 7"], 7, ["count_difference"]),
        (["5 Opening ~ Oil A2 9", "5 Opening ~ Salt A1 9"], 10, []),
        (["2 Closing_Balance ~ Oil A1 10", "3 Balance_b/f ~ Oil A1 10"], 10, []),
        (["5 Balance_c/f ~ Oil A1 6", "5 Sale S2 Oil A1 -4 Inn"], 6, []),
        (["5 Sale S2 Oil A1 -10 Inn", "6 Opening ~ Oil A1 0"], 0, []),
        (["5 Closing_Balance ~ Oil A1 0"], 0, ["count_difference"]),
    ],
)
def test_a_later_opening_balance_is_a_count(rows, left, expected):
    trace = books(*MARCH, *rows)
    assert (in_stock(trace, "Oil:A1"), rules(trace, "Oil:A1")) == ({"A1": left}, expected)
    assert trace.recall(["Oil:A1"]).lot(0).entries["received"] == 20


def test_the_first_opening_balance_is_a_receipt_and_later_ones_are_reported():
    first = "1 Sale S1 Oil A1 -4 Inn", "1 Opening ~ Oil A1 20"
    assert "taken as a count" not in " ".join(books(*first).notes)
    trace = books(*first, "5 Opening ~ Oil A1 16")
    assert (in_stock(trace, "A1"), rules(trace, "A1")) == ({"A1": 16}, [])
    assert "taken as a count (row 4)" in " ".join(trace.notes)


@pytest.mark.parametrize(("kind", "left"), [("receive", 10), ("make", 20)])
def test_an_unclear_type_is_a_balance_if_the_user_calls_it_a_receipt(kind, left):
    trace = books(*MARCH, "5 B/F ~ Oil A1 10", kinds={"B/F": kind})
    assert in_stock(trace, "A1") == {"A1": left}


@pytest.mark.parametrize(
    ("rows", "is_doubt"),
    [
        ([], True),
        (["6 Sale S2 Oil A1 -10 Inn"], True),
        (["5 Sale S2 Oil A1 -10 Inn"], True),
        (["7 Opening ~ Oil A1 10", "7 Opening ~ Oil A2 9"], True),
        (["4 Sale S2 Oil A1 -10 Inn"], False),
        (["4 Sale S2 Oil A1 -10 Inn", "6 Return S2 Oil A1 3 Inn"], False),
        (["5 Opening ~ Oil A1 10", "6 Sale S2 Oil A1 -1 Inn"], False),
        (["5 Opening ~ Oil A1 10", "2 Receipt G Salt T1 9", "7 Opening ~ Salt T1 9"], False),
    ],
)
def test_stock_that_the_next_balances_of_its_product_lack_is_a_doubt(rows, is_doubt):
    trace = books("1 Receipt G Oil A2 9", *MARCH, "5 Opening ~ Oil A2 9", *rows)
    assert rules(trace, "A1") == (["not_carried_over"] if is_doubt else [])
    assert rules(trace, "A2") == []


@pytest.mark.parametrize(("place", "left"), [("North", 10), ("", 10), ("South", 20)])
def test_an_opening_balance_counts_its_own_place(place, left):
    rows = [*(f"{row},North" for row in MARCH), f"5 Opening ~ Oil A1 10,{place}"]
    assert in_stock(books(*rows, more="Warehouse"), "A1") == {"A1": left}


def test_an_opening_balance_of_no_lot_counts_its_whole_product():
    sales = "2 Sale S1 Oil ~ -10 Inn", "5 Opening ~ Oil ~ 10", "6 Sale S2 Oil ~ -15 Inn"
    assert holdings(books("1 Receipt G Oil A1 20", *sales))["S2"] == [("A1", 10)]


def test_with_no_dates_the_rows_above_are_the_earlier_ones():
    rows = "Opening,,A1,20|Opening,,A2,9|Sale,S1,A1,-5|Opening,,A1,15|Opening,,A2,9|Sale,S2,A1,-5"
    trace = ledger(f"Type,Document,Lot,Qty|{rows}")
    assert (in_stock(trace, "A1"), rules(trace, "A1")) == ({"A1": 10}, [])


@pytest.mark.parametrize("way", [1, -1])
def test_two_months_and_a_count_of_the_stock_agree(way):
    march = "2026-03-01,Receipt,G,Oil,A1,20,|2026-03-02,Sale,S,Oil,A1,-10,Inn"
    april = "2026-04-01,Opening,,Oil,A1,10,|2026-04-02,Sale,T,Oil,A1,-4,Inn"
    months = [source("march.csv", f"{COLUMNS}|{march}"), source("april.csv", f"{COLUMNS}|{april}")]
    trace = trace_orders(None, source("count.csv", "Lot,On Hand|A1,6"), moves=months[::way])
    assert (in_stock(trace, "A1"), rules(trace, "A1")) == ({"A1": 6}, [])
