"""What comes in from someone who was given an affected lot."""

import pytest

from tests.core.recall.ledgers import books, possible_lots, rules, soap
from tests.core.tracing import ledger, possible

OIL = "1 Receipt G1 Oil A1 100 Press", "2 Sale S0 Oil A1 -10 Inn"


@pytest.mark.parametrize(
    ("back", "orders"),
    [
        ("4 Return R Oil A2 5 Inn", ["S2"]),
        ("4 Return R Oil A2 5 Shop", []),
        ("1 Return R Oil A2 5 Inn", []),
        ("4 Return R Salt A2 5 Inn", []),
    ],
)
def test_a_return_that_matches_nothing_from_a_holder(back, orders):
    sales = "3 Sale S1 Oil A2 -5 Cafe", "5 Sale S2 Oil A2 -5 Deli"
    assert possible(books(*OIL, "1 Receipt G2 Oil A2 50", *sales, back), "A1") == orders


@pytest.mark.parametrize(
    ("given", "back", "is_possible"),
    [
        ("4 Sale D Oil A1 -5 Works", "4 Receipt E Oil N1 5 Works", True),
        ("4 Sale D Oil A1 -5 Works", "5 Receipt E Soap N1 5 Works", True),
        ("4 Sale D Oil A1 -5 Works", "5 Return E Soap N1 5 Works", True),
        ("4 Sale D Oil A1 -5 Works", "3 Receipt E Oil N1 5 Works", False),
        ("4 Sale D Oil A1 -5 Works", "5 Receipt E Tea N1 5 Works", False),
        ("4 Sale D Oil A2 -5 Works", "5 Receipt E Oil N1 5 Works", False),
        ("4 Sale D Oil A1 -5 Works", "5 Receipt E Oil N1 5 Press", False),
        ("4 Sale D Oil A1 -5", "5 Receipt E Oil N1 5", False),
        ("4 Sale D Oil A1 -5", "5 Return E Soap N1 5", False),
        ("4 Use MP2 Oil A1 -5 Works", "4 Receipt E Soap N1 5 Works", True),
        ("4 Transfer T Oil A1 -5 Works", "5 Receipt E Soap N1 5 Works", True),
        ("4 Purchase_return T Oil A1 -5 Works", "5 Receipt E Soap N1 5 Works", True),
        ("4 Purchase_return T Oil A1 -5 Press", "5 Receipt E Oil N1 5 Press", False),
        ("4 Use MP2 Oil A1 -5 Press", "5 Receipt E Oil N1 5 Press", False),
    ],
)
def test_what_comes_from_a_holder_may_be_the_lot_or_made_of_it(given, back, is_possible):
    trace = books(*OIL, "1 Receipt G2 Oil A2 50", *soap(2, "P2"), given, back)
    assert possible_lots(trace, "A1") == (["N1"] if is_possible else [])


@pytest.mark.parametrize("kind", ["Receipt", "Return"])
@pytest.mark.parametrize(
    ("name", "lots"),
    [
        ("STERI-CLEAN LTD.", ["N1"]),
        ("Steri Clean Limited", ["N1"]),
        ('"Steri Clean Ltd, Goods In"', ["N1"]),
        ("Steri Pack Ltd", []),
        ("Ltd", []),
    ],
)
def test_a_holder_is_known_under_another_spelling(kind, name, lots):
    sent = "Receipt,G,A1,5,|Sale,D,A1,-5,Steri Clean Ltd"
    trace = ledger(f"Type,Document,Lot,Qty,Customer|{sent}|{kind},E,N1,5,{name}")
    assert possible_lots(trace, "A1") == lots


def test_a_return_of_a_new_code_from_no_one():
    assert possible_lots(books(*OIL, "4 Return R Oil N1 5"), "A1") == ["N1"]


def test_a_return_from_no_one_is_a_note_unless_its_lot_is_a_guess():
    sales = "1 Receipt G Oil A1 100", "2 Sale S0 Oil A1 -10", "3 Sale S1 Oil A1 -10"
    trace = books(*sales, "4 Return R Oil A1 5")
    assert rules(trace, "A1") == []
    assert "return from no named customer" in trace.notes[-1]
    assert rules(books(*sales, "4 Return R Oil ~ 5"), "A1") == ["return_with_no_lot"]
    assert rules(books(*sales, "4 Return S0 Oil ~ 5"), "A1") == []


@pytest.mark.parametrize(
    ("rows", "is_doubt"),
    [
        (["3 Sale S1 Oil A2 -10 Inn", "4 Return R Oil ~ 4 Inn"], True),
        (["1 Sale S1 Oil A2 -10 Inn", "4 Return R Oil ~ 4 Inn"], True),
        (["3 Sale S1 Oil A2 -10 Inn", "4 Return R Oil ~ 4"], True),
        (["2 Sale S0 Oil A2 -10 Inn", "4 Return S0 Oil ~ 4 Inn"], True),
        (["3 Sale S1 Oil A2 -10 Inn", "4 Return R Oil ~ 20 Inn"], False),
        (["3 Sale S1 Oil A2 -10 Inn", "4 Return S0 Oil ~ 4 Inn"], False),
        (["3 Sale S1 Oil A2 -10 Inn", "4 Return S0 Oil ~ 4"], False),
        (["3 Sale S1 Oil A2 -10 Inn", "4 Return R Oil A2 4 Inn"], False),
        (["3 Sale S1 Oil A2 -10 Cafe", "4 Return R Oil ~ 4 Inn"], False),
        (["3 Sale S1 Oil A2 -10 Cafe", "4 Return R Oil ~ 4 Cafe"], False),
        (["5 Sale S1 Oil A2 -10 Inn", "4 Return R Oil ~ 4 Inn"], False),
    ],
)
def test_a_return_of_no_lot_is_a_doubt_if_it_could_be_of_the_affected_or_another(rows, is_doubt):
    trace = books(*OIL, "1 Receipt G2 Oil A2 50", *rows)
    assert ("return_with_no_lot" in rules(trace, "A1")) == is_doubt
