"""A ledger may only issue and receive, and leave it to a table of links what went into what."""

import pytest

from core.records import trace_orders
from tests.core.recall.ledgers import possible_lots, rules
from tests.core.tracing import source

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
