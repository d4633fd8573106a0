"""A ledger may only issue and receive, and leave it to a table of links what went into what."""

import pytest

from core.records import trace_orders
from tests.core.recall.ledgers import possible_lots, rules
from tests.core.tracing import in_stock, source, traced

ROWS = (
    "Type,Document,Product,Lot,Qty,Customer",
    "Receipt,R1,Oil,A1,9,|Receipt,R2,Oil,A2,9,|Receipt,R3,Salt,T1,9,",
    "Use,I1,Oil,A1,-4,|Use,I2,Oil,A1,-2,|Use,I3,Oil,A2,-5,",
    "Output,M1,Pie,P1,9,|Output,M2,Pie,P2,9,|Output,M3,Pie,P3,9,",
    "Sale,S1,Pie,P1,-1,Inn",
)


def with_links(links):
    files = [
        source("ledger.csv", "|".join(ROWS)),
        source("links.csv", f"Input Lot,Input Quantity,Output Lot|{links}"),
    ]
    return trace_orders(moves=files)


@pytest.mark.parametrize(
    ("links", "is_accounted"),
    [
        ("A1,3,P1|A1,3,P2", True),
        ("A1,3,P1|A1,2,P2", False),
        ("A1,6,P1|A1,6,P2", False),
        ("A1,6,P1|A1,,P2", False),
        ("A1,3,P1|A1,1,P2|A1,2,", False),
    ],
)
def test_links_account_for_what_was_issued_if_their_amounts_add_up_to_it(links, is_accounted):
    trace = with_links(f"{links}|A2,5,P3")
    assert trace.recall(["A1"]).complete == is_accounted
    assert ("nothing_made" in rules(trace, "A1")) != is_accounted


@pytest.mark.parametrize(
    ("link", "expected"), [("A2,5,P3", []), ("T1,1,P3", ["P3"]), ("A2,5,P2", ["P3"])]
)
def test_a_link_clears_a_lot_only_of_the_ingredient_that_it_names(link, expected):
    assert possible_lots(with_links(f"A1,3,P1|A1,3,P2|{link}"), "A1") == expected


def beside(ledger, links, counted=None):
    files = [
        source("ledger.csv", f"Date,Type,Document,Product,Lot,Qty,Customer|{ledger}"),
        source("links.csv", links),
    ]
    on_hand = counted and source("count.csv", f"Product,Lot,On Hand|{counted}")
    return trace_orders(None, on_hand, moves=files)


LINKS = "Input Product,Input Lot,Input Quantity,Output Product,Output Lot"


@pytest.mark.parametrize(("day", "expected"), [(2, []), (3, []), (4, ["nothing_made"])])
def test_a_link_that_is_dated_after_its_output_accounts_for_nothing(day, expected):
    ledger = "2026-03-01,Receipt,R,Oil,A1,9,|2026-03-02,Use,I,Oil,A1,-4,"
    ledger += "|2026-03-03,Output,M,Pie,P1,9,|2026-03-05,Sale,S,Pie,P1,-1,Inn"
    trace = beside(ledger, f"Date,{LINKS}|2026-03-0{day},Oil,A1,4,Pie,P1")
    assert rules(trace, "A1") == expected


def packed_by(customer, supplier, counted=None):
    ledger = f"2026-03-01,Receipt,R,Oil,A1,10,Press|2026-03-02,Sale,D,Oil,A1,-3,{customer}"
    ledger += f"|2026-03-05,Receipt,E,Jar,J1,6,{supplier}"
    return beside(ledger, f"{LINKS}|Oil,A1,3,Jar,J1", counted)


@pytest.mark.parametrize(
    ("customer", "supplier", "left"),
    [("Works", "Works", 7), ("Works", "WORKS Ltd", 7), ("Inn", "Works", 4), ("", "", 4)],
)
def test_what_was_shipped_to_the_maker_of_a_links_output_leaves_once(customer, supplier, left):
    assert in_stock(packed_by(customer, supplier), "A1") == {"A1": left, "J1": 6}


@pytest.mark.parametrize(
    ("out", "arrivals", "left"),
    [
        ("Sale,D,Oil,A1,-3,Works", ["E,Jar,J1,6,Works", "F,Jar,J1,1,Acme"], 7),
        ("Sale,D,Oil,A1,-3,Works", ["E,Jar,J1,6,Works", "F,Jar,J1,1,Zeta"], 7),
        ("Sale,D,Oil,A1,-3,Works", ["D,Jar,J1,6,"], 7),
        ("Sale,7,Oil,A1,-3,Inn", ["7,Jar,J1,6,Works"], 4),
        ("Stock Entry,D,Oil,A1,-3,", ["E,Jar,J1,6,"], 7),
        ("Scrap,D,Oil,A1,-3,", ["E,Jar,J1,6,"], 4),
    ],
)
def test_a_link_takes_no_stock_that_left_for_any_arrival_of_its_output(out, arrivals, left):
    rows = ["2026-03-01,Receipt,R,Oil,A1,10,Press", f"2026-03-02,{out}"]
    rows += [f"2026-03-05,Receipt,{row}" for row in arrivals]
    trace = beside("|".join(rows), f"{LINKS}|Oil,A1,3,Jar,J1")
    assert in_stock(trace, "A1")["A1"] == left


def test_what_a_party_was_sent_in_all_covers_links_beyond_one_document():
    ledger = "2026-03-01,Receipt,R,Oil,A1,9,|2026-03-02,Sale,C,Oil,A1,-2,Works"
    ledger += "|2026-03-03,Sale,D,Oil,A1,-1,Works|2026-03-05,Receipt,D,Jar,J1,6,Works"
    assert rules(beside(ledger, f"{LINKS}|Oil,A1,3,Jar,J1"), "A1") == []


@pytest.mark.parametrize(
    ("customer", "counted", "expected"),
    [
        ("Works", 7, []),
        ("Works", 4, ["disputed"]),
        ("Inn", 4, []),
        ("Inn", 7, ["disputed", "may_leave_twice"]),
    ],
)
def test_a_count_is_held_against_the_stock_that_links_leave(customer, counted, expected):
    assert rules(packed_by(customer, "Works", f"Oil,A1,{counted}"), "A1") == expected


@pytest.mark.parametrize(("used", "expected"), [(5, []), (6, ["other_overdrawn"])])
def test_a_link_with_no_date_may_have_drawn_last(used, expected):
    ledger = "2026-03-01,Receipt,R,Oil,A1,9,|2026-03-02,Sale,S,Oil,A1,-1,Inn"
    ledger += "|2026-03-01,Receipt,G,Oil,A2,1,|2026-03-03,Receipt,H,Oil,A2,4,"
    assert rules(beside(ledger, f"{LINKS}|Oil,A2,{used},Pie,P2"), "A1") == expected


@pytest.mark.parametrize(
    ("link", "expected"), [("Oil,A2,3,Jar,J2", []), ("Tin,T1,3,Jar,J2", ["J2"])]
)
def test_a_link_says_which_lot_a_holder_put_into_what_it_sends(link, expected):
    ledger = "2026-03-01,Receipt,R,Oil,A1,9,|2026-03-02,Sale,D,Oil,A1,-3,Works"
    ledger += "|2026-03-05,Receipt,E,Jar,J1,6,Works|2026-03-05,Receipt,F,Jar,J2,6,Works"
    ledger += "|2026-03-01,Receipt,G,Oil,A2,9,"
    assert possible_lots(beside(ledger, f"{LINKS}|Oil,A1,3,Jar,J1|{link}"), "A1") == expected


@pytest.mark.parametrize(("first", "expected"), [("A1", []), ("A2", ["J1", "J2"])])
def test_links_that_use_more_than_a_holder_was_sent_clear_nothing(first, expected):
    ledger = "|".join(
        f"2026-03-01,Receipt,R,Oil,A{n},9,|2026-03-02,Sale,D{n},Oil,A{n},-3,Works"
        f"|2026-03-05,Receipt,E{n},Jar,J{n},6,Works"
        for n in (1, 2)
    )
    trace = beside(ledger, f"{LINKS}|Oil,{first},3,Jar,J1|Oil,A2,3,Jar,J2")
    assert possible_lots(trace, "A1") == expected
    assert ("disputed" in rules(trace, "A2")) == bool(expected)


JARS = "2026-03-05,Receipt,E,Jar,J1,6,|2026-03-06,Sale,S,Jar,J1,-1,Inn"


def jarred(*rows, links="Oil,A1,3,Jar,J1", counted=None):
    ledger = ["2026-03-01,Receipt,R,Oil,A1,10,Press", *(f"2026-03-02,{row}" for row in rows), JARS]
    return beside("|".join(ledger), f"{LINKS}|{links}", counted)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("Sale,D,Oil,A1,-4,Works", ["may_leave_twice"]),
        ("Purchase Return,D,Oil,A1,-4,Press", ["may_leave_twice"]),
        ("Scrap,D,Oil,A1,-3,", ["may_leave_twice"]),
        ("Scrap,D,Oil,A1,-2,", []),
        ("Scrap,D,Oil,A1,-2.000000000000000001,", []),
        ("Receipt,D,Oil,A1,3,Press", []),
    ],
)
def test_a_link_that_takes_stock_is_in_doubt_where_the_ledger_may_give_out_the_same(row, expected):
    assert rules(jarred(row), "A1") == expected


def test_a_count_of_other_goods_does_not_settle_whether_stock_left_twice():
    trace = jarred("Sale,D,Oil,A1,-3,Works", counted="Jar,J1,5")
    assert rules(trace, "A1") == ["may_leave_twice"]


def test_stock_that_may_have_left_twice_is_no_doubt_in_the_recall_of_its_output():
    assert rules(jarred("Sale,D,Oil,A1,-3,Works"), "J1") == []


@pytest.mark.parametrize(
    ("sold", "supplier", "expected"),
    [(4, "", []), (3, "", ["may_leave_twice"]), (4, "Works", ["may_leave_twice"]), (3, "Inn", [])],
)
def test_beside_a_list_of_orders_a_lot_may_well_be_both_sold_and_used(sold, supplier, expected):
    lots = f"Product,Lot,Qty,Supplier|Oil,A1,10,Press|Jar,J1,6,{supplier}"
    orders = f"Order,Product,Lot,Qty,Customer|S1,Oil,A1,{sold},Inn|S2,Jar,J1,1,Pub"
    assert rules(traced(lots, orders, links=f"{LINKS}|Oil,A1,3,Jar,J1"), "A1") == expected


@pytest.mark.parametrize(("linked", "expected"), [(3, []), (4, ["disputed"])])
def test_links_take_no_more_than_the_ledger_used_beside_its_own_productions(linked, expected):
    rows = ["Use,M,Oil,A1,-5,", "Output,M,Pie,P1,2,", "Use,I,Oil,A1,-3,"]
    trace = jarred(*rows, links=f"Oil,A1,5,Pie,P1|Oil,A1,{linked},Jar,J1")
    assert [rule for rule in rules(trace, "A1") if rule != "nothing_made"] == expected
    assert trace.recall(["A1"]).complete == (not expected)


def test_a_link_for_what_was_sent_out_does_not_also_account_for_an_issue():
    trace = jarred("Sale,E,Oil,A1,-3,Works", "Use,I,Oil,A1,-3,")
    assert rules(trace, "A1") == ["nothing_made"]


@pytest.mark.parametrize(
    ("rows", "links", "expected"),
    [
        ([], "Oil,A1,3,Jar,J1|Oil,A1,3,Jar,J1", ["repeated"]),
        ([], "Oil,A1,3,Jar,J1|Oil,A1,2,Jar,J1", []),
        (["Use,I,Oil,A1,-6,"], "Oil,A1,3,Jar,J1|Oil,A1,3,Jar,J1", ["repeated"]),
        (["Use,M,Oil,A1,-6,", "Output,M,Pie,P1,2,"], "Oil,A1,3,Pie,P1|Oil,A1,3,Pie,P1", []),
    ],
)
def test_a_link_that_stands_twice_is_a_doubt_where_its_amount_matters(rows, links, expected):
    assert rules(jarred(*rows, links=links), "A1") == expected


@pytest.mark.parametrize(
    ("second", "expected"), [("A1,3,J1", ["disputed"]), ("A1,,J1", []), ("A1,3,J2", [])]
)
def test_two_tables_that_take_stock_for_the_same_link_are_a_doubt(second, expected):
    ledger = "Date,Type,Document,Product,Lot,Qty,Customer|2026-03-01,Receipt,R,Oil,A1,10,Press"
    files = [
        source("ledger.csv", f"{ledger}|2026-03-05,Receipt,F,Jar,J2,6,|{JARS}"),
        source("links.csv", f"{LINKS}|Oil,A1,3,Jar,J1"),
        source("more.csv", f"Input Lot,Input Quantity,Output Lot|{second}"),
    ]
    found = rules(trace_orders(moves=files), "A1")
    assert [rule for rule in found if rule != "amount_unknown"] == expected


@pytest.mark.parametrize(
    ("runs", "stock", "is_doubt"),
    [
        (["2,,Oil,A1,2,Jar,J1,5", "3,,Oil,A1,1,Jar,J1,5"], {"A1": 7, "J1": 4}, True),
        (["2,,Oil,A1,2,Jar,J1,5", "2,,Oil,A1,1,Jar,J1,5"], {"A1": 7, "J1": 4}, False),
        (["2,W,Oil,A1,2,Jar,J1,5", "3,W,Oil,A1,1,Jar,J1,5"], {"A1": 7, "J1": 4}, False),
        (["2,W,Oil,A1,2,Jar,J1,5", "3,X,Oil,A1,2,Jar,J1,5"], {"A1": 6, "J1": 9}, False),
        (["2,W,Oil,A1,2,Jar,J1,5", "3,W,Oil,A1,2,Jar,J1,4"], {"A1": 8, "J1": 8}, True),
        (
            ["2,W,Oil,A1,2,Jar,J1,5", "3,W,Oil,A1,0,Jar,J1,4", "4,W,Oil,A1,0,Jar,J1,3"],
            {"A1": 8, "J1": 11},
            False,
        ),
    ],
)
def test_an_amount_that_links_repeat_counts_once_and_may_be_another_days_run(runs, stock, is_doubt):
    ledger = "2026-03-01,Receipt,R,Oil,A1,10,Press|2026-03-06,Sale,S,Jar,J1,-1,Inn"
    rows = "|".join(f"2026-03-0{run}" for run in runs)
    trace = beside(ledger, f"Date,Work Order,{LINKS},Output Quantity|{rows}")
    assert in_stock(trace, "A1") == stock
    assert rules(trace, "A1") == (["may_be_another_run"] if is_doubt else [])


def test_an_amount_that_links_repeat_is_no_doubt_where_the_ledger_has_its_own():
    rows = "2026-03-02,Oil,A1,2,Jar,J1,6|2026-03-03,Oil,A1,1,Jar,J1,6"
    ledger = f"2026-03-01,Receipt,R,Oil,A1,10,Press|{JARS}"
    assert rules(beside(ledger, f"Date,{LINKS},Output Quantity|{rows}"), "A1") == []


@pytest.mark.parametrize(
    ("links", "is_doubt"),
    [
        ("Oil,A1,4,Pie,P1,9", False),
        ("Oil,A1,3,Pie,P1,8", False),
        ("Oil,A1,5,Pie,P1,9", True),
        ("Oil,A1,4,Pie,P1,10", True),
        ("Oil,A1,3,Pie,P1,9|Oil,A1,1,Pie,P1,9", False),
        ("Oil,A1,3,Pie,P1,9|Oil,A1,2,Pie,P1,9", True),
        ("Oil,A1,4,Pie,P1,9|Oil,A1,4,Pie,P2,2|Oil,A1,5,Pie,P3,2", False),
    ],
)
def test_links_use_and_make_no_more_than_the_ledgers_production_did(links, is_doubt):
    ledger = "Receipt,R,Oil,A1,10,|Use,M,Oil,A1,-4,|Output,M,Pie,P1,6,|Output,M,Pie,P1,3,"
    ledger += "|Output,M,Pie,P2,2,|Use,N,Oil,A1,-5,|Output,N,Pie,P3,2,|Sale,S,Pie,P1,-1,Inn"
    dated = "|".join(f"2026-03-01,{row}" for row in ledger.split("|"))
    trace = beside(dated, f"{LINKS},Output Quantity|{links}")
    assert rules(trace, "A1") == (["disputed"] if is_doubt else [])
