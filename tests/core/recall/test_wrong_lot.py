"""A draw of stock that was not there may be of an affected lot that was."""

import pytest

from tests.core.recall.ledgers import books, rules
from tests.core.tracing import possible

BAD = "3 Receipt R Oil A1 9"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        pytest.param(["9 Receipt G Oil B7 5"], ["S"], id="it came later"),
        pytest.param(["5 Receipt G Oil B7 5"], [], id="it came that day"),
        pytest.param(["1 Receipt G Oil B7 1", "6 Return C Oil B7 1 Pub"], ["S"], id="a return"),
        pytest.param(["1 Receipt G Oil B7 1", "5 Return C Oil B7 1 Pub"], [], id="one that day"),
        pytest.param(["1 Receipt G Oil B7 1", "5 Count C Oil B7 1"], ["S"], id="a gain"),
        pytest.param(["1 Receipt G Oil B7 2", "4 Count C Oil B7 1"], [], id="one not needed"),
        pytest.param(["1 Receipt G Oil B7 2", "4 Count C Oil B7 -1"], ["S"], id="a loss"),
        pytest.param(
            ["1 Receipt G Oil B7 2", "2 Count C Oil B7 -1", "4 Count D Oil B7 1"],
            [],
            id="lost and found",
        ),
        pytest.param(["4 Count C Oil B7 2"], [], id="opening stock"),
        pytest.param(["1 Count C Oil B7 1", "4 Count D Oil B7 1"], ["S"], id="and then a gain"),
    ],
)
def test_a_lot_is_short_if_any_day_ends_with_less_than_nothing(rows, expected):
    assert possible(books(BAD, "5 Sale S Oil B7 -2 Pub", *rows), "A1") == expected


def test_only_draws_since_the_affected_lot_came_and_until_the_other_was_filled_are_possible():
    sales = [f"{day} Sale S{day} Oil B7 -1 Pub" for day in (2, 3, 5, 6, 7)]
    assert possible(books(BAD, *sales, "6 Receipt G Oil B7 9"), "A1") == ["S3", "S5"]


def test_a_lot_that_adds_up_to_nothing_did_not_leave_under_another_code():
    rows = "4 Sale S1 Oil A1 -9 Inn", "5 Sale S Oil B7 -2 Pub", "9 Receipt G Oil B7 5"
    assert rules(books(BAD, *rows), "A1") == []


@pytest.mark.parametrize("kind", ["Scrap", "Count", "Use", "Purchase_return"])
def test_it_is_a_doubt_even_where_the_row_leads_to_no_one(kind):
    trace = books(BAD, f"5 {kind} D Oil B7 -2", "9 Receipt G Oil B7 5", "9 Sale S Oil A1 -1 Inn")
    assert [(each.rule.name, each.rows) for each in trace.recall(["A1"]).findings] == [
        ("OTHER_OVERDRAWN", (3,))
    ]


def test_an_affected_lot_that_was_booked_late_is_no_other_lot():
    assert rules(books(BAD, "2 Sale S Oil A1 -2 Pub"), "A1") == []


def test_each_product_goes_by_its_own_lots():
    tea = "6 Receipt R Tea T1 9", "5 Sale S5 Tea T7 -1 Pub", "7 Sale S7 Tea T7 -1 Pub"
    oil = "4 Sale S4 Oil B7 -1 Pub", "9 Receipt G Oil B7 5", "9 Receipt G Tea T7 5"
    jam = "7 Sale J Jam J7 -1 Pub", "9 Receipt G Jam J7 5"
    assert possible(books(BAD, *tea, *oil, *jam), "A1", "T1") == ["S4", "S7"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([f"{BAD},South"], ["S"]),
        ([f"{BAD},North"], []),
        ([f"{BAD},North", "4 Transfer T Oil A1 -2,North", "4 Transfer T Oil A1 2,South"], ["S"]),
        ([f"{BAD},South", "4 Transfer T Oil A1 -9,South", "4 Transfer T Oil A1 9,North"], []),
        ([f"{BAD},South", "5 Transfer T Oil B7 -2,North", "5 Transfer T Oil B7 2,South"], []),
        ([f"{BAD},North", "4 Sale S1 Oil A1 -1 Inn,South"], []),  # no transfers were exported
    ],
)
def test_a_lot_that_is_short_at_one_place_may_be_what_the_books_hold_there(rows, expected):
    other = "1 Receipt G Oil B7 5,North", "5 Sale S Oil B7 -2 Pub,South"
    assert possible(books(*other, *rows, more="Location"), "A1") == expected


@pytest.mark.parametrize("cell", ["B6_+_B7", "B7_+_B6"])
@pytest.mark.parametrize(("day", "expected"), [(1, []), (9, ["S"])])
def test_each_lot_in_a_cell_must_have_been_there_however_small_the_amount(cell, day, expected):
    others = "1 Receipt G Oil B6 5", f"{day} Receipt H Oil B7 1"
    assert possible(books(BAD, *others, f"5 Sale S Oil {cell} -1 Pub"), "A1") == expected
