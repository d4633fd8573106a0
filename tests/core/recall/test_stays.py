"""The days on which a lot may have been in stock are the same for every kind of doubt."""

import pytest

from tests.core.recall.ledgers import books
from tests.core.tracing import possible

OTHER_OIL = "1 Receipt R0 Oil B7 3", "1 Use M0 Oil B7 -1", "1 Output M0 Pie P0 1"
LAST_ROW = "20 Receipt R9 Tea T1 1"
MAY_HAVE_TAKEN_IT = [
    pytest.param(["5 Sale S Oil X -1 Pub"], id="an unknown code"),
    pytest.param(["5 Sale S Oil ~ -1 Pub"], id="no lot"),
    pytest.param(["5 Sale S Oil ~ -1 Pub,Draft"], id="a draft"),
    pytest.param(["5 Sale S Oil B7 -9 Pub"], id="an overdrawn lot"),
    pytest.param(["5 Output N Pie P1 1", "6 Sale S Pie P1 -1 Pub"], id="no ingredients"),
]


def is_possible(*rows):
    return "S" in possible(books(*OTHER_OIL, *rows, LAST_ROW, more="Status"), "A1")


@pytest.mark.parametrize("rows", MAY_HAVE_TAKEN_IT)
@pytest.mark.parametrize(
    ("back", "expected"),
    [
        ("4 Return C Oil ~ 1 Spa", True),
        ("2 Return C Oil ~ 1 Spa", True),
        ("4 Return C Oil A0 1 Cafe", True),
        ("4 Return C Oil A0 1 Spa", False),
        ("4 Return C ~ ~ 1 Spa", True),
        ("1 Return C Oil ~ 1 Spa", False),
        ("4 Return C Tea ~ 1 Spa", False),
        ("4 Return C Oil B7 1 Deli", False),
    ],
)
def test_a_return_of_no_known_lot_may_have_put_back_one_that_ran_out(rows, back, expected):
    ran_out = "2 Receipt R Oil A1 5", "3 Sale S1 Oil A1 -5 Inn"
    others = "3 Sale S2 Oil A0 -1 Cafe", "3 Sale S3 Oil B7 -1 Deli"
    assert is_possible(*ran_out, *others, back, *rows) == expected


@pytest.mark.parametrize("rows", MAY_HAVE_TAKEN_IT)
@pytest.mark.parametrize(("first_sold", "expected"), [(3, True), (10, False)])
def test_a_lot_that_is_drawn_before_it_came_was_there_by_then(rows, first_sold, expected):
    lot = "9 Receipt R Oil A1 5", f"{first_sold} Sale S1 Oil A1 -1 Inn"
    assert is_possible(*lot, *rows) == expected
