"""Which rows that name no lot could have drawn the bad one, and why."""

import pytest

from tests.core.recall.ledgers import books, rules
from tests.core.stock.ledgers import booked
from tests.core.tracing import possible, recalled, traced


def reasons(trace, lot):
    """By possible order, the rule that makes it so."""
    findings = trace.recall([lot]).findings
    return {
        trace.orders.ids[order]: each.rule.name.lower()
        for each in findings
        for order in each.possible_orders
    }


@pytest.mark.parametrize(("day", "expected"), [(4, {}), (5, {"y": "no_lot"})])
def test_a_blank_among_recorded_lots_may_be_the_bad_one_once_that_is_in(day, expected):
    rows = ["5 Receipt R Oil A1 9", "6 Sale x Oil A1 -1 Inn", f"{day} Sale y Oil ~ -1 Pub"]
    assert reasons(books(*rows), "A1") == expected


@pytest.mark.parametrize(("day", "expected"), [(4, {}), (5, {"y": "twin_draw"})])
def test_an_inferred_draw_of_another_spelling_may_be_the_bad_one_once_that_is_in(day, expected):
    rows = ["5 Receipt R Oil A1 9", "1 Receipt Q Oil. B7 9", f"{day} Sale y Oil. ~ -1 Pub"]
    assert reasons(books(*rows), "A1") == expected


def test_a_blank_of_another_spelling_is_not_a_lot_that_is_used_up():
    rows = ["1 Receipt R Oil A1 1", "2 Sale x Oil A1 -1 Inn", "3 Sale y Oil. ~ -1 Pub"]
    assert reasons(books(*rows), "A1") == {}


@pytest.mark.parametrize(("day", "expected"), [(2, {}), (3, {"y": "short"})])
def test_a_short_order_may_have_had_a_lot_that_was_booked_up_to_a_week_late(day, expected):
    rows = ["1 Receipt Q Oil B7 1", "10 Receipt R Oil A1 9", f"{day} Sale y Oil ~ -2 Pub"]
    assert reasons(books(*rows), "A1") == expected


@pytest.mark.parametrize(
    ("day", "item", "expected"), [(3, "Oil", {}), (4, "Oil", {"y": "expired"}), (4, "Tea", {})]
)
def test_a_picker_may_take_a_lot_from_the_day_after_its_expiry(day, item, expected):
    trace = booked(f"""
        Date   Type     Document  Item    Lot  Qty  Expiry
        1      Receipt  Q         Oil     B7   9
        1      Receipt  Q         Tea     T1   9
        2      Receipt  R         Oil     A1   9    3
        2      Sale     x         Oil     .    -1
        {day}  Sale     y         {item}  .    -1
    """)
    assert reasons(trace, "A1") == expected


def test_a_hold_may_have_begun_late():
    trace = traced("Lot,Qty,Status|A1,5,On hold|B7,9,", "Order,Qty|x,1")
    assert reasons(trace, "A1") == {"x": "hold"}


def test_a_tie_and_a_shifted_queue_are_told_apart():
    orders = "Order,Date,Qty|x,2026-01-02,5|y,2026-01-02,5"
    assert reasons(traced("Lot,Qty|A1,5|B7,5", orders), "A1") == {"y": "tie"}
    orders = "Order,Customer,Qty|x,Inn,5|r,Inn,-5|y,Pub,5"
    assert reasons(traced("Lot,Qty|A1,5|B7,5", orders), "B7") == {"y": "shifted_queue"}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("", []),
        ("1 Receipt Q Tin . 5 South", []),
        ("1 Scrap W Oil A1 -1 South", []),
        ("1 Return C Oil . 1 South", ["y"]),
    ],
)
def test_a_lot_is_drawn_only_where_it_is_unless_stock_moves_unnamed(row, expected):
    trace = booked(f"""
        Date  Type     Document  Item  Lot  Qty  Place
        1     Receipt  R         Oil   A1   9    North
        1     Receipt  Q         Oil   B7   9    South
        2     Sale     y         Oil   .    -1   South
        {row}
    """)
    assert possible(trace, "A1") == expected


def through_a_tank(*rows):
    """B7 and A1 tie at the store, and some of one of them goes on."""
    header = "Date Type Document Item Lot Qty Place"
    stock = [
        "2 Receipt Q Oil B7 9 Store",
        "2 Receipt R Oil A1 9 Store",
        "1 Receipt P Oil C3 9 Tank",
    ]
    others = [
        "1 Receipt O Tea T1 9 Store",
        "1 Receipt N Oil C3 9 Shop",
        "1 Receipt N Tea T1 9 Shop",
    ]
    return booked("\n".join([header, *stock, *others, *rows]), mixes=("Tank",))


def sent(day, item, lot, place):
    return [f"{day} Transfer T {item} {lot} -2 Store", f"{day} Transfer T {item} {lot} 2 {place}"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (sent(3, "Oil", ".", "Tank"), {"y": "silo_filled_otherwise"}),
        (sent(6, "Oil", ".", "Tank"), {}),
        (sent(3, "Oil", "B7", "Tank"), {}),
        (sent(3, "Tea", ".", "Tank"), {}),
        (sent(3, "Oil", ".", "Shop"), {}),
        (["1 Transfer T Oil . -2 Shop", "1 Transfer T Oil . 2 Tank"], {}),
    ],
)
def test_an_unnamed_transfer_into_a_silo_may_have_brought_a_lot_that_ties(rows, expected):
    trace = through_a_tank(*rows, "5 Sale y Oil . -1 Tank", "5 Sale z Tea . -1 Shop")
    assert reasons(trace, "A1") == expected


@pytest.mark.parametrize(("day", "expected"), [(3, ["y"]), (4, [])])
def test_so_may_one_that_ties_with_another_draw(day, expected):
    text = f"""
        Date   Type      Document  Lot  Qty  Place
        1@08:00  Receipt   Q       B7   2    Store
        2      Receipt   R         A1   9    Store
        1@09:00  Receipt   P       C3   9    Tank
        3      Transfer  T         .    -2   Store
        3      Transfer  T         .    2    Tank
        {day}  Sale      x         .    -2   Store
        5      Sale      y         .    -1   Tank
    """
    trace = booked(text, mixes=("Tank",))
    assert (recalled(trace, "A1"), possible(trace, "A1")) == (["x"], expected)


def test_a_use_of_no_lot_that_was_taken_back_draws_nothing():
    rows = [
        "1 Receipt R Oil A1 9",
        "2 Sale x Oil A1 -1 Inn",
        "3 Use M Oil ~ 1",
        "3 Output M Pie P1 1",
    ]
    assert "no_lot" in rules(books(*rows), "A1")
    assert not books(*rows).recall(["A1"]).possible.lots


@pytest.mark.parametrize(
    ("draft", "is_possible"),
    [
        ("4 Sale y Oil ~ -1 Pub,Draft", False),
        ("5 Sale y Oil ~ -1 Pub,Draft", True),
        ("7 Sale y Oil ~ -1 Pub,Draft", True),
        ("8 Sale y Oil ~ -1 Pub,Draft", False),
        ("6 Sale y ~ ~ -1 Pub,Draft", True),
        ("6 Sale y Tea ~ -1 Pub,Draft", False),
        ("6 Sale y Oil B7 -1 Pub,Draft", False),
        ("6 Sale y Oil ~ 0 Pub,Done", True),
        ("6 Return y Oil ~ 1 Pub,Draft", False),
        ("6 Count y Oil ~ 0,", False),
        ("6 Transfer y Oil ~ 0,", False),
        ("6 Sale y Oil ~ some Pub,Draft", True),
        ("6 Receipt y Oil ~ 1 Mill,Draft", False),
        ("6 Sale y Oil ~ -1 Pub,Cancelled", False),
    ],
)
def test_a_draft_with_no_lot_may_have_left_between_the_lots_arrival_and_the_last_day(
    draft, is_possible
):
    rows = ["5 Receipt R Oil A1 9,", "5 Receipt R Tea T1 9,", "7 Sale x Oil A1 -1 Inn,"]
    trace = books(*rows, "1 Receipt Q Oil B7 9,", draft, more="Status")
    assert reasons(trace, "A1") == ({"y": "due_with_no_lot"} if is_possible else {})
    assert trace.recall(["A1"]).complete != is_possible


@pytest.mark.parametrize(
    ("sale", "is_possible"),
    [("2 Sale x Oil A1 -9", False), ("3 Sale x Oil A1 -9", True), ("3 Sale x Oil ~ -1", False)],
)
def test_a_draft_with_no_lot_is_not_one_that_had_run_out_nor_one_among_inferred_lots(
    sale, is_possible
):
    rows = "1 Receipt R Oil A1 9,", "3 Sale y Oil ~ -1 Pub,Draft", f"{sale} Inn,"
    assert ("y" in reasons(books(*rows, more="Status"), "A1")) == is_possible


def test_a_line_that_was_not_filled_is_no_doubt_in_a_list_of_orders():
    assert traced("Lot,Qty|A1,9", "Order,Lot,Qty|x,A1,1|y,,0").recall(["A1"]).complete


@pytest.mark.parametrize("kind", ["Use", "Stock_Entry"])
def test_a_zero_with_no_lot_is_settled_by_leaving_it_out(kind):
    rows = "1 Receipt R Oil A1 9", "3 Sale x Oil A1 -1 Inn", f"2 {kind} M Oil ~ 0"
    assert rules(books(*rows), "A1") == ["due_with_no_lot"]
    assert rules(books(*rows, skip=("Quantity=0",)), "A1") == []


def test_a_draft_use_with_no_lot_makes_its_output_possible():
    rows = ["1 Receipt R Oil A1 9,", "2 Use M Oil ~ -1,Draft", "2 Use M Salt S1 -1,"]
    rows += ["1 Receipt R Salt S1 9,", "2 Output M Pie P1 1,", "3 Sale y Pie P1 -1 Pub,"]
    assert reasons(books(*rows, more="Status"), "A1") == {"y": "due_with_no_lot"}


def test_a_draft_with_no_lot_is_a_doubt_even_where_it_leads_nowhere():
    rows = ["1 Receipt R Oil A1 9,", "2 Use M Oil ~ -1,Draft", "3 Sale x Oil A1 -1 Inn,"]
    assert rules(books(*rows, more="Status"), "A1") == ["due_with_no_lot"]


@pytest.mark.parametrize(
    ("row", "is_possible"),
    [
        ("3 Sale y Gift_box_(olive_oil) ~ -1 Pub,", True),
        ("3 Sale y Olive ~ -1 Pub,", True),
        ("3 Sale y X9 ~ -1 Pub,Extra virgin", True),
        ("1 Sale y Olive ~ -1 Pub,", False),
        ("3 Sale y Seed_oil ~ -1 Pub,", False),
        ("3 Sale y Olive_oil_cap ~ -1 Pub,", False),
    ],
)
def test_a_product_that_never_came_in_and_is_named_alike_may_be_the_bad_one(row, is_possible):
    rows = ["2 Receipt R Olive_oil A1 9,Extra virgin", "2 Receipt R Olive_oil_cap ~ 9,"]
    trace = books(*rows, "3 Sale x Olive_oil A1 -1 Inn,", row, more="Description")
    assert reasons(trace, "A1") == ({"y": "like_name"} if is_possible else {})


@pytest.mark.parametrize(("lot", "expected"), [("A1", {}), ("~", {"y": "like_name"})])
def test_a_like_name_cannot_be_a_lot_that_is_used_up_on_record(lot, expected):
    rows = ["1 Receipt R Oil A1 1", "2 Sale y Oil_can ~ -1 Pub", f"3 Sale x Oil {lot} -1 Inn"]
    assert reasons(books(*rows), "A1") == expected


@pytest.mark.parametrize(
    ("written", "own_order", "expected"),
    [
        ("Tea 500g", "", {"S1": "like_name"}),
        ("Tea 500g", "|S2,Tea 500g,1", {}),
        ("Jam 500g", "", {}),
    ],
)
def test_a_lot_whose_product_never_leaves_may_have_left_under_a_like_name(
    written, own_order, expected
):
    trace = traced(
        f"Lot,Product,Qty|A,{written},5|B,Tea,5", f"Order,Product,Qty|S1,Tea,3{own_order}"
    )
    assert reasons(trace, "A") == expected
    assert not trace.recall(["A"]).complete


@pytest.mark.parametrize(("lot", "expected"), [("", ["never_shipped"]), ("B", [])])
def test_a_name_alone_does_not_prove_that_a_lot_never_left(lot, expected):
    lots = "Lot,Product,Qty|A,Yoghurt,5|B,Yogurt,5"
    trace = traced(lots, f"Order,Product,Qty,Lot|S1,Yogurt,3,{lot}")
    assert (rules(trace, "A"), trace.recall(["A"]).complete) == (expected, not expected)


def test_inferring_another_product_does_not_excuse_a_draft_with_no_lot():
    oil = "1 Receipt R Oil A1 9,", "2 Sale y Oil ~ -1 Pub,Draft", "3 Sale x Oil A1 -1 Inn,"
    tea = "1 Receipt R Tea T1 9,", "2 Sale z Tea ~ -1 Pub,"
    assert reasons(books(*oil, *tea, more="Status"), "A1") == {"y": "due_with_no_lot"}


@pytest.mark.parametrize(("customer", "expected"), [("Inn", []), ("", ["return_with_no_lot"])])
def test_a_return_with_no_lot_is_placed_by_its_customer(customer, expected):
    rows = (
        "1 Receipt R Oil A1 9",
        f"2 Sale x Oil A1 -5 {customer}",
        f"3 Return r Oil ~ 1 {customer}",
    )
    assert rules(books(*rows), "A1") == expected


def test_a_draft_that_takes_stock_out_and_back_may_be_a_use():
    start = "1 Receipt R Oil A1 9,", "1 Sale x Oil A1 -1 Inn,", "3 Sale y Pie P1 -1 Pub,"
    run = "2 Stock_Entry M Oil ~ -1,Draft", "2 Stock_Entry M Oil ~ 1,Draft"
    trace = books(*start, *run, "2 Stock_Entry M Pie P1 4,", more="Status")
    assert [each.rule.name for each in trace.recall(["A1"]).doubts] == ["DUE_WITH_NO_LOT"]


def test_a_draft_that_takes_stock_out_and_back_is_no_output():
    start = "1 Receipt R Oil A1 9,", "1 Receipt R Salt B1 9,", "3 Sale S Pie P1 -1 Pub,"
    run = "2 Stock_Entry M Oil A1 -1,", "2 Stock_Entry M Pie P1 4,"
    draft = "2 Stock_Entry M Salt B1 -1,Draft", "2 Stock_Entry M Salt B1 1,Draft"
    assert rules(books(*start, *run, *draft, more="Status"), "A1") == []


def test_a_zero_adjustment_with_no_lot_draws_nothing():
    trace = books("1 Receipt R Oil A1 9", "2 Count C Oil ~ 0", "3 Sale S Oil A1 -1 Inn")
    assert rules(trace, "A1") == []
