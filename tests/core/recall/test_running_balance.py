"""A ledger's running balance shows a row that the export lacks."""

import random
from collections import Counter

import pytest

from core.records import trace_orders
from tests.core.recall.ledgers import books, rules
from tests.core.tracing import doubts, ledger, source, traced

JUMP = ["balance_jumps"]
RECEIPT = "1 Receipt G1 Oil A1 100,100"
SALE = "2 Sale S1 Oil A1 -10 Inn,90"


def with_balance(*rows, header="Balance", **options):
    return books(*rows, more=header, **options)


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("Balance", JUMP),
        ("Qty After Transaction", JUMP),
        ("On Hand", JUMP),
        ("Saldo", JUMP),
        ("Balance Value", []),
        ("Opening Balance", []),
        ("Remaining Quantity", []),
        ("Weight", []),
    ],
)
def test_a_balance_that_falls_by_more_than_was_shipped_is_a_doubt(header, expected):
    trace = with_balance(RECEIPT, SALE, "4 Sale S3 Oil A1 -10 Cafe,50", header=header)
    assert rules(trace, "A1") == expected


def test_one_row_that_fits_is_enough_to_hold_all_others_against_the_balance():
    rows = RECEIPT, "2 Sale S2 Oil A1 -10 Inn,70", "3 Sale S4 Oil A1 -10 Inn,40"
    assert "2 rows where 'Balance' does not follow" in doubts(with_balance(*rows), "A1")


def test_a_balance_of_lots_that_have_one_row_each_is_checked_too():
    rows = RECEIPT, "2 Receipt G2 Oil A2 50,150", "3 Receipt G3 Oil A3 50,170"
    assert rules(with_balance(*rows), "A1") == ["no_shipments", *JUMP]


def test_the_doubt_names_the_row_after_the_gap():
    trace = with_balance(RECEIPT, "3 Sale S2 Oil A1 -10 Cafe,60", "4 Sale S3 Oil A1 -5 Inn,55")
    assert "1 row where 'Balance' does not follow from the amounts (row 3)" in doubts(trace, "A1")


@pytest.mark.parametrize(
    ("last", "expected"),
    [
        ("4 Sale S3 Oil A1 -10 Cafe,80", []),
        ("4 Sale S3 Oil A1 -10 Cafe,100", JUMP),
        ("4 Sale S3 Oil A1 -10 Cafe,90", JUMP),
        ("4 Sale S3 Oil A1 -10 Cafe,79.99", JUMP),
        ("4 Sale S3 Oil A1 -10 Cafe,", []),
        ("4 Sale S3 Oil A1 -10.4 Cafe,80", []),
        ("4 Sale S3 Oil A1 -10.4 Cafe,78", JUMP),
        ("4 Sale S3 Oil A1 -10 Cafe,79", JUMP),
        ("4 Sale S3 Oil A1 -10 Cafe,see 2", []),
    ],
)
def test_only_rounding_may_differ(last, expected):
    assert rules(with_balance(RECEIPT, SALE, last), "A1") == expected


@pytest.mark.parametrize(("balance", "expected"), [(80, []), (90, JUMP), (50, JUMP)])
def test_a_row_with_no_balance_counts_towards_the_next(balance, expected):
    rows = RECEIPT, "2 Sale S1 Oil A1 -10 Inn,", f"2 Sale S3 Oil A1 -10 Cafe,{balance}"
    assert rules(with_balance(*rows), "A1") == expected


@pytest.mark.parametrize(
    "cells",
    [
        pytest.param((250, 225, 275, 250), id="money"),
        pytest.param((80, 80, 20, 80), id="today's stock of the lot"),
        pytest.param((100, 100, 100, 100), id="today's stock of the product"),
    ],
)
def test_a_column_that_does_not_run_with_the_rows_is_no_balance(cells):
    rows = "1 Receipt G1 Oil A1 100", "2 Sale S1 Oil A1 -10 Inn", "3 Receipt G2 Oil A2 20"
    rows += ("4 Sale S2 Oil A1 -10 Inn",)
    trace = with_balance(*(f"{row},{cell}" for row, cell in zip(rows, cells, strict=True)))
    assert rules(trace, "A1") == []


def test_a_jump_concerns_only_the_lots_that_the_books_held():
    trace = with_balance(
        "1 Receipt G0 Oil A0 5,5",
        "1 Sale S0 Oil A0 -5 Inn,0",
        "2 Receipt G1 Oil A1 100,100",
        "2 Receipt G2 Oil A2 10,110",
        "2 Receipt G4 Salt T1 9,9",
        "3 Sale S1 Oil A2 -10 Inn,70",
        "4 Receipt G3 Oil A3 10,80",
    )
    in_doubt = [lot for lot in ("A0", "A1", "A2", "A3", "T1") if rules(trace, lot) == JUMP]
    assert in_doubt == ["A1", "A2"]


def test_a_jump_in_the_balance_of_one_lot_concerns_that_lot_alone():
    rows = "1 Receipt G2 Oil A2 50,50", SALE, "3 Sale S2 Oil A2 -10 Inn,30"
    trace = with_balance(RECEIPT, *rows)
    assert (rules(trace, "A1"), rules(trace, "A2")) == ([], JUMP)


def test_stock_from_before_the_file_is_a_doubt_only_if_it_is_of_the_lot():
    first, sale = "1 Receipt G1 Oil A1 100,130", "3 Sale S1 Oil A1 -10 Inn,120"
    assert rules(with_balance(first, sale), "A1") == []
    assert rules(with_balance(first, "2 Receipt G2 Oil A2 50,50", sale), "A1") == JUMP


@pytest.mark.parametrize(("balance", "expected"), [(80, []), (73, []), (70, JUMP)])
def test_the_balance_may_follow_a_row_that_was_left_out_or_not(balance, expected):
    rows = RECEIPT, SALE, f"3 Sale S2 Oil A1 -7 Test,{balance + 10}"
    trace = with_balance(*rows, f"4 Sale S3 Oil A1 -10 Inn,{balance}", skip=("Customer=Test",))
    assert rules(trace, "A1") == expected


@pytest.mark.parametrize(("balance", "expected"), [(76, []), (98, []), (70, JUMP)])
def test_the_balance_may_be_in_the_unit_that_rows_are_converted_to(balance, expected):
    rows = f"Receipt,G,A1,100,EA,100|Sale,S,A1,-2,CS,{balance}"
    trace = ledger(f"Type,Document,Lot,Qty,Unit,Balance|{rows}", convert=("CS=12 EA",))
    assert rules(trace, "A1") == expected


def test_each_ledger_is_held_against_its_own_balance():
    header = "Date,Type,Document,Lot,Qty,Balance"
    both = "2026-03-02,Sale,S1,A1,-10,90"
    march = source("march.csv", f"{header}|2026-03-01,Receipt,G,A1,100,100|{both}")
    for balance, expected in ((85, []), (60, JUMP)):
        later = f"2026-04-01,Sale,S2,A1,-5,{balance}|2026-04-02,Sale,S3,A1,-5,{balance - 5}"
        april = source("april.csv", f"{header}|{both}|{later}")
        assert rules(trace_orders(moves=[march, april]), "A1") == expected


def test_what_an_order_has_left_to_deliver_is_no_stock():
    orders = "Order,Customer,Lot,Qty,Balance|S1,Inn,A1,5,9|S1,Inn,A1,4,5|S2,Cafe,A1,2,0"
    assert rules(traced("Lot,Qty|A1,20", orders), "A1") == []


def random_rows(rng):
    """Each is (type, product, lot, place, amount), and no lot runs short at any place."""
    stocks = [(lot[0], lot, place) for lot in ("A1", "A2", "B1") for place in ("North", "South")]
    rows = [("Receipt", *stock, rng.randint(200, 300)) for stock in stocks]
    sales = [("Sale", *stock, -rng.randint(1, 20)) for stock in stocks * 4]
    return rows + rng.sample(sales, len(sales))


@pytest.mark.parametrize("is_newest_first", [False, True])
@pytest.mark.parametrize("kept_by", [(1,), (1, 3), (1, 2), (1, 2, 3)])
@pytest.mark.parametrize("seed", range(3))
def test_any_balance_clears_whole_books_and_finds_a_missing_sale(seed, kept_by, is_newest_first):
    rows, totals, lines = random_rows(random.Random(seed)), Counter(), []
    for number, row in enumerate(rows):
        stock = tuple(row[part] for part in kept_by)
        totals[stock] += row[4]
        lines.append(f"2026-03-{number + 1:02},D{number},{','.join(map(str, row))},{totals[stock]}")
    lost = next(at for at, row in enumerate(rows) if row[0] == "Sale" and row[2] == "A1")

    def found(lines):
        header = "Date,Document,Type,Product,Lot,Location,Qty,Balance"
        trace = ledger("|".join([header, *(lines[::-1] if is_newest_first else lines)]))
        return rules(trace, "A1"), rules(trace, "B1")

    assert found(lines) == ([], [])
    assert found(lines[:lost] + lines[lost + 1 :]) == (JUMP, [])
