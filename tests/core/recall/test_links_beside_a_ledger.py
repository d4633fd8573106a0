"""A ledger may only issue and receive, and leave it to a table of links what went into what."""

import pytest

from core.records import trace_orders
from tests.core.recall.ledgers import possible_lots, rules
from tests.core.tracing import in_stock, source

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
    [("Works", 7, []), ("Works", 4, ["disputed"]), ("Inn", 4, []), ("Inn", 7, ["disputed"])],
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
