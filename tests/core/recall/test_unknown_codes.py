"""A code that never came in is older stock, or a slip for a lot that the books still hold."""

import pytest

from tests.core.recall.ledgers import books, possible_lots, rules
from tests.core.tracing import doubts, possible

OIL = "2 Receipt R1 Oil KT-48 9"
SOLD = "3 Sale S1 Oil KT-48 -2 Inn"
REST_SOLD = "5 Sale S3 Oil KT-48 -7 Inn"


@pytest.mark.parametrize(
    "code", ["+", "see_label", "KT-8", "KT-4B", "kt-47", "KT/47", "8_(part)", "KT-84"]
)
def test_a_higher_code_or_one_of_another_form_may_be_the_lot(code):
    trace = books(OIL, SOLD, f"4 Sale S2 Oil {code} -1 Pub")
    assert possible(trace, "KT-48") == ["S2"]


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param(["4 Sale S2 Oil KS-97 -1 Pub"], id="a lower code of the same form"),
        pytest.param(["4 Sale S2 Tea X -1 Pub"], id="another product"),
        pytest.param(["1 Sale S2 Oil X -1 Pub"], id="before the lot came"),
        pytest.param(["4 Sale S2 Oil X -1 Pub", REST_SOLD], id="the lot adds up without it"),
        pytest.param(["4 Sale S2 Oil X -1 Pub", "1 Receipt R0 Oil X 1"], id="it came in"),
    ],
)
def test_what_passes_for_other_stock(rows):
    assert rules(books(OIL, SOLD, *rows), "KT-48") == []


def test_the_doubt_names_both_codes_even_where_it_leads_to_no_one():
    trace = books(OIL, SOLD, "2 Count C Oil X -1")
    assert possible_lots(trace, "KT-48") == ["X"]
    assert "'X' never came in, and may be a wrong code for 'KT-48'" in doubts(trace, "KT-48")


def test_lots_of_one_form_count_from_the_first_day_and_the_lowest_code_among_them():
    lots = "1 Receipt R Oil E1 9", "3 Receipt R Oil C1 9", "5 Receipt R Oil CC1 9"
    sold = "2 Sale S1 Oil D2 -1 Inn", "4 Sale S2 Oil A2 -1 Inn", "6 Sale S3 Oil A3 -1 Inn"
    assert possible(books(*lots, *sold), "C1", "CC1", "E1") == ["S1", "S3"]


def test_capitals_are_another_form_than_small_letters():
    assert possible(books("2 Receipt R Oil k48 9", "4 Sale S Oil K47 -1 Pub"), "k48") == ["S"]


def test_a_lot_with_no_code_has_no_form():
    run = "3 Use M Oil KT-48 -1", "3 Output M Pie ~ 5"
    assert possible(books(OIL, *run, "4 Sale S Pie #7 -1 Inn"), "KT-48") == ["S"]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("1 Sale S2 Oil X -1 Pub,Draft", ["S2"]),
        ("4 Use M Oil kt48 0,", []),
        ("4 Scrap C Oil X 0,", []),
        ("4 Count C Oil X 1,Draft", None),
        ("4 Sale S2 Oil KT-49 -1 Pub,Draft", None),
        ("4 Sale S2 Oil B7 -1 Pub,Draft", None),
        ("4 Sale S2 Tea X -1 Pub,Draft", None),
        ("4 Receipt R2 Oil X 1,Draft", None),
    ],
)
def test_on_a_row_set_aside_neither_the_day_nor_the_stock_clears_it(row, expected):
    """With None, it is no doubt at all."""
    trace = books(OIL, SOLD, REST_SOLD, "1 Receipt R0 Oil B7 1", row, more="Status")
    assert possible(trace, "KT-48") == (expected or [])
    assert rules(trace, "KT-48") == ([] if expected is None else ["unknown_code"])


@pytest.mark.parametrize(("code", "rule"), [("X", "unknown_code"), ("~", "due_with_no_lot")])
@pytest.mark.parametrize(("amount", "status"), [(1, "Draft"), (0, "Done")])
@pytest.mark.parametrize("place", ["Van", "Store"])
def test_a_transfer_set_aside_is_a_draw_unless_it_stays_at_our_places(
    code, rule, amount, status, place
):
    rows = f"{OIL},Store,Done", f"{SOLD},Store,Done"
    out = f"3 Transfer T Oil {code} {-amount},Store,{status}"
    into = f"3 Transfer T Oil {code} {amount},{place},{status}"
    trace = books(*rows, out, into, more="Location,Status")
    assert rules(trace, "KT-48") == ([rule] if place == "Van" else [])
