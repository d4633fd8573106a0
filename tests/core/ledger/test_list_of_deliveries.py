"""A row that another file has too is a mere repeat only where the two agree."""

import pytest

from tests.core.ledger.test_files_side_by_side import HEADER, NO_LOT, SOLD, STOCK, beside
from tests.core.recall.ledgers import rules
from tests.core.tracing import in_stock, possible, recalled

WITH_TEA = f"{SOLD}|2026-01-02,Receipt,R3,Tea,T1,9,|2026-01-06,Sale,D2,Tea,T1,-2,"
LISTED = "ID,Customer,Item,Qty|D1,Inn,Oil,4|D2,Pub,Tea,2"


@pytest.mark.parametrize(
    ("orders", "expected"),
    [
        (LISTED, []),
        (f"{LISTED}|D2,Pub,Oil,3", ["D2"]),
        (f"{LISTED}|D2,Pub,Oil.,3", ["D2"]),
        (f"{LISTED}|D1,Inn,Oil,2", ["D1"]),
        (LISTED.replace("Oil,4", "Oil.,4"), []),
        (LISTED.replace("Oil,4", "Oil,3"), []),
        (f"{LISTED}|D2,Pub,Oil,-1", []),
        ("ID,Customer,Item|D1,Inn,Oil|D2,Pub,Tea", []),
        ("ID,Customer,Item|D1,Inn,Oil|D2,Pub,Tea|D2,Pub,Oil", ["D2"]),
        ("ID,Customer,Item|D1,Inn,Oil|D2,Pub,Tea|D9,Spa,Oil", ["D9"]),
    ],
)
def test_what_a_list_ships_beyond_the_ledger_may_be_of_any_lot_in_stock(orders, expected):
    trace = beside(WITH_TEA, orders=orders)
    assert (possible(trace, "A2"), rules(trace, "A2")) == (expected, ["disputed"] * len(expected))
    assert in_stock(trace, "A1", "A2") == {"A1": 5, "A2": 9}


def test_a_return_under_the_same_number_does_not_make_the_list_ship_more():
    text = f"{SOLD}|2026-01-06,Return,D1,Oil,A1,1,"
    assert beside(text, orders="ID,Customer,Item,Qty|D1,Inn,Oil,4").recall(["A2"]).complete


@pytest.mark.parametrize(("amount", "expected"), [(3, ["D1"]), (4, []), (5, [])])
def test_what_a_ledger_ships_beyond_the_lots_that_a_list_gives_is_possible(amount, expected):
    trace = beside(NO_LOT, orders=f"ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A2,{amount}")
    assert possible(trace, "A1") == expected


def test_a_listed_lot_is_not_the_booked_one_of_another_product_with_its_code():
    text = f"{SOLD}|2026-01-02,Receipt,R3,Tea,A1,9,"
    trace = beside(text, orders="ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A1,4|D1,Inn,Tea,A1,2")
    assert possible(trace, "Tea:A1") == ["D1"]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("D1,2026-01-09,Inn,Tea", []),
        ("D2,2026-01-01,Pub,Tea", ["D2"]),
        ("D9,2026-01-01,Spa,Tea", []),
        ("D9,2026-03-01,Spa,Tea", ["D9"]),
    ],
)
def test_a_listed_line_is_dated_by_its_delivery_and_is_never_a_mere_plan(row, expected):
    text = f"{SOLD}|2026-01-06,Receipt,R3,Tea,T1,9,|2026-01-07,Sale,D2,Oil,A1,-1,"
    assert possible(beside(text, orders=f"ID,Date,Customer,Item|{row}"), "T1") == expected


def test_an_undated_delivery_that_the_ledger_lacks_may_hold_a_lot_that_is_long_gone():
    text = f"{STOCK}|2026-01-05,Sale,D1,Oil,A1,-9,|2026-01-09,Sale,D2,Oil,A2,-1,"
    assert possible(beside(text, orders="ID,Customer,Item|D1,Inn,Oil|D9,Spa,Oil"), "A1") == ["D9"]


@pytest.mark.parametrize(
    ("orders", "expected"),
    [
        ("ID,Customer|D1,Inn|D9,Spa", ["unknown_delivery"]),
        ("ID,Customer,Item|D1,Inn,Olive|D9,Spa,Olive", ["unknown_delivery"]),
        ("ID,Customer,Item,Qty|D1,Inn,Olive,4|D9,Spa,Olive,1", ["unknown_delivery"]),
        ("ID,Customer,Item,Qty|D1,Inn,Oil,4|D9,Spa,Freight,1", []),
    ],
)
def test_a_delivery_of_unknown_goods_that_the_ledger_lacks_is_a_doubt(orders, expected):
    trace = beside(SOLD, orders=orders)
    assert (rules(trace, "A1"), possible(trace, "A1")) == (expected, [])


@pytest.mark.parametrize(
    "orders",
    [
        "ID,Customer,Note|D1,Inn,took A2 instead|D2,Pub,",
        "ID,Customer,Item,Qty,Note|D1,Inn,Oil,4,took A2 instead|D2,Pub,Tea,2,",
    ],
)
def test_a_remark_on_a_listed_delivery_is_a_mention(orders):
    trace = beside(WITH_TEA, orders=orders)
    assert (possible(trace, "A2"), rules(trace, "A2")) == (["D1"], ["mention_not_read"])
    assert beside(WITH_TEA, orders=orders.replace("A2", "A1")).recall(["A1"]).complete


def test_a_remark_on_a_whole_delivery_is_true_if_one_line_ships_that_lot():
    orders = "ID,Customer,Item,Qty,Note|D1,Inn,Oil,4,with A1|D1,Inn,Tea,2,with A1"
    assert beside(WITH_TEA.replace("D2", "D1"), orders=orders).recall(["A1"]).complete


def test_a_remark_on_a_row_that_two_ledgers_have_is_a_mention():
    again = f"{HEADER},Note|2026-01-02,Receipt,R1,Oil,A1,9,,A1 checked"
    trace = beside(SOLD, f"{again}|2026-01-05,Sale,D1,Oil,A1,-4,,took A2 instead")
    assert (possible(trace, "A2"), trace.recall(["A1"]).complete) == (["D1"], True)


def test_a_remark_in_a_ledger_is_a_mention_where_a_list_gives_the_lots():
    first = f"{HEADER},Note|2026-01-02,Receipt,R1,Oil,A1,9,,|2026-01-03,Receipt,R2,Oil,A2,9,,"
    sale = "2026-01-05,Sale,D1,Oil,,-4,,took A1 instead"
    orders = "ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A2,4"
    trace = beside(f"{first}|{sale}", orders=orders)
    assert (recalled(trace, "A2"), possible(trace, "A1")) == (["D1"], ["D1"])
    twice = beside(NO_LOT, f"{HEADER},Note|{sale}", orders=orders)
    assert rules(twice, "A1") == ["mention_not_read"]


@pytest.mark.parametrize(("date", "expected"), [("", []), ("2026-01-08", ["unmatched_return"])])
def test_a_list_that_gives_the_lots_has_the_ledgers_dates_unless_it_has_its_own(date, expected):
    text = f"{NO_LOT}|2026-01-06,Return,B1,Oil,A2,1,Inn"
    header, row = "ID,Customer,Item,Lot,Qty", "D1,Inn,Oil,A2,4"
    orders = f"{header},Date|{row},{date}" if date else f"{header}|{row}"
    assert rules(beside(text, orders=orders), "A2") == expected


def sold_to(*customers):
    sales = (f"2026-01-05,Sale,D{n},Oil,A1,-1,{name}" for n, name in enumerate(customers, 1))
    return "|".join([STOCK, *sales])


@pytest.mark.parametrize(
    ("booked", "listed", "customers", "is_complete"),
    [
        (("Inn", "Pub"), "D1,INN.|D2,Pub", ["Inn", "Pub"], True),
        (("Inn", "Pub"), "D1,Inn|D2,", ["Inn", "Pub"], True),
        (("Inn", "Pub"), "D1,Inn|D2,Spa", ["Inn", "Pub", "Spa"], False),
        (("Inn", "Pub"), "D1,Pub|D2,Inn", ["Inn", "Pub"], False),
        (("",), "D1,Inn|D1,Spa", ["Inn", "Spa"], False),
        (("C1", "C2", "C1"), "D1,Inn|D2,Pub", ["Inn (C1)", "Pub (C2)"], True),
        (("C1", "C1", "C2"), "D1,Inn|D2,Spa|D3,Pub", ["C1", "Inn", "Pub (C2)", "Spa"], False),
        (("Inn",), "D1,Spa", ["Inn", "Spa"], False),
        (("C1", ""), "D1,Inn|D2,Pub", ["Inn (C1)", "Pub"], True),
    ],
)
def test_no_customer_that_either_file_names_is_left_out(booked, listed, customers, is_complete):
    recall = beside(sold_to(*booked), orders=f"ID,Customer|{listed}").recall(["A1"])
    assert (recall.customers, recall.complete) == (customers, is_complete)
    assert recall.recalled_units == len(booked)


def test_each_line_of_a_delivery_has_the_customer_that_the_list_gives_it():
    text, orders = WITH_TEA.replace("D2", "D1"), LISTED.replace("D2", "D1")
    recalls = [beside(text, orders=orders).recall([lot]) for lot in ("A1", "T1")]
    assert [(each.customers, each.complete) for each in recalls] == [
        (["Inn"], True),
        (["Pub"], True),
    ]
    swapped = beside(text.replace("-4,", "-4,Pub").replace("-2,", "-2,Inn"), orders=orders)
    assert swapped.recall(["A1"]).customers == ["Inn", "Pub"]


def test_a_listed_phone_number_goes_with_the_listed_customer_only():
    trace = beside(sold_to("Inn", "Pub"), orders="ID,Customer,Phone|D1,Inn,111|D2,Spa,333")
    rows, names = trace.recall(["A1"]).calls.rows.tolist(), trace.journal.moves.party
    phones = {names[row]: trace.parties.contact_on(row)[0] for row in rows}
    assert phones == {"Inn": "111", "Pub": "", "Spa": "333"}


def test_a_code_has_its_name_on_returns_and_drafts_too():
    rows = "Receipt,R1,A1,9,,|Sale,D1,A1,-4,C1,|Return,B1,A1,1,C1,|Sale,D2,A1,-1,C1,Draft"
    trace = beside(f"Type,Document,Lot,Qty,Customer,Status|{rows}", orders="ID,Customer|D1,Inn")
    recall = trace.recall(["A1"])
    assert [(each.customer, each.still_out) for each in recall.orders()] == [("Inn (C1)", 3)]
    assert [each.customer for each in recall.possible_orders()] == ["Inn (C1)"]


@pytest.mark.parametrize(
    ("orders", "customers"),
    [
        ("ID,Item,Lot,Qty|D1,Oil,A2,4", ["Inn", "Pub"]),
        ("ID,Item,Lot,Qty,Customer|D1,Oil,A2,3,Inn|D1,Oil,A2,1,Spa", ["Inn", "Pub", "Spa"]),
    ],
)
def test_a_list_that_gives_the_lots_keeps_the_ledgers_customers(orders, customers):
    rows = "Receipt,,R1,Oil,A2,9,|Sale,SO1,D1,Oil,,-3,Inn|Sale,SO2,D1,Oil,,-1,Pub"
    trace = beside(f"Type,Order,Document,Item,Lot,Qty,Customer|{rows}", orders=orders)
    assert trace.recall(["A2"]).customers == customers


@pytest.mark.parametrize(("booked", "left"), [("", 3), ("Inn", 4)])
def test_a_nameless_return_is_anyones_only_in_a_ledger_that_names_no_one(booked, left):
    trace = beside(f"{SOLD}{booked}|2026-01-06,Return,B1,Oil,A1,1,", orders="ID,Customer|D1,Inn")
    recall = trace.recall(["A1"])
    assert (recall.recalled_units, recall.complete) == (left, not booked)


def test_two_customers_on_one_return_are_a_doubt():
    text = f"{sold_to('Inn', 'Pub')}|2026-01-06,Return,B1,Oil,A1,1,Pub"
    orders = "ID,Customer,Qty|D1,Inn,1|D2,Pub,1|B1,{},-1"
    found = [rules(beside(text, orders=orders.format(name)), "A1") for name in ("Pub", "Inn")]
    assert found == [[], ["disputed"]]


@pytest.mark.parametrize(("number", "is_said"), [("D1", False), ("SO1", True)])
def test_a_note_says_that_no_delivery_is_the_ledgers(number, is_said):
    trace = beside(SOLD, orders=f"ID,Item,Lot,Qty|{number},Oil,A1,4|SO2,Oil,A1,1")
    assert any("no delivery has a number" in note for note in trace.notes) == is_said
