"""One row that was set aside, however faulty, takes no doubt from another."""

import pytest

from tests.core.recall.ledgers import books, possible_lots, rules
from tests.core.tracing import ledger, possible, traced

TYPED = (
    "Date,Type,Document,Product,Lot,Quantity,Status",
    "02/03/2026,Receipt,R,Oil,K1,9,Done",
    "25/03/2026,Sale,S1,Oil,K1,-1,Done",
)
BY_PLACES = (
    "Date,Reference,Product,Lot,From,To,Quantity,Status",
    "02/03/2026,R,Oil,K1,Partners/Vendors,North,9,Done",
    "25/03/2026,S1,Oil,K1,North,Partners/Customers,1,Done",
)
FAULTY_TYPED = [
    "",
    "13/03/2026,Quote,Q,Tea,T1,4,Draft",
    "13/03/2026,,Q,Tea,T1,4,Draft",
    "soon,Sale,Q,Tea,T1,-4,Draft",
    ",Sale,Q,Tea,T1,-4,Draft",
    "13/03/2026,Sale,Q,Tea,T1,some,Draft",
]


@pytest.mark.parametrize("faulty", FAULTY_TYPED)
@pytest.mark.parametrize(
    ("draft", "rule", "orders"),
    [
        ("04/03/2026,Sale,S2,Oil,,-1,Draft", "due_with_no_lot", ["S2"]),
        ("04/03/2026,Sale,S2,Oil,k-7,-1,Draft", "unknown_code", ["S2"]),
        ("04/03/2026,Scrap,W,Oil,,-1,Draft", "due_with_no_lot", []),
    ],
)
def test_beside_a_type_a_date_or_an_amount_that_cannot_be_read(faulty, draft, rule, orders):
    trace = ledger("|".join([*TYPED, draft, faulty]))
    assert (rules(trace, "K1"), possible(trace, "K1")) == ([rule], orders)


@pytest.mark.parametrize("ends", ["Yard,North", "North,Van 7", "North,", ",North"])
def test_beside_an_unknown_place(ends):
    drafts = "04/03/2026,S2,Oil,,North,Partners/Customers,1,Draft", f",Q,Tea,T1,{ends},4,Draft"
    assert possible(ledger("|".join([*BY_PLACES, *drafts])), "K1") == ["S2"]


@pytest.mark.parametrize(("to", "is_doubt"), [("Van 7", True), ("", True), ("South", False)])
def test_an_unknown_place_may_be_a_customers(to, is_doubt):
    south = "02/03/2026,R,Tea,T1,Partners/Vendors,South,9,Done"
    trace = ledger("|".join([*BY_PLACES, south, f"14/03/2026,T,Oil,,North,{to},1,Draft"]))
    assert rules(trace, "K1") == (["due_with_no_lot"] if is_doubt else [])


@pytest.mark.parametrize("sign", [-1, 1])
def test_beside_rows_that_suggest_the_other_sign(sign):
    sold = f"25/03/2026,Sale,S1,Oil,K1,{sign},Done"
    draft = f"14/03/2026,Sale,S2,Oil,,{sign},Draft"
    returns = [f"14/03/2026,Sale,Q{n},Tea,T1,{-sign},Draft" for n in range(2)]
    assert possible(ledger("|".join([*TYPED[:2], sold, draft, *returns])), "K1") == ["S2"]


@pytest.mark.parametrize(
    "rows",
    [
        [*TYPED, "```"],
        [*TYPED, ",Subtotal Oil,,,,0,"],
        [*TYPED, "14/03/2026,Receipt,R2,Oil,,0,", ",,,,,0,Done"],
        [*BY_PLACES, "14/03/2026,Sum,,,,,0,Done"],
    ],
)
def test_a_row_that_names_no_stock_and_no_movement_is_no_sale(rows):
    assert rules(ledger("|".join(rows)), "K1") == []


@pytest.mark.parametrize("stock", ["Oil,", ",K1"])
def test_an_unknown_type_is_a_sale_if_it_names_a_product_or_a_lot(stock):
    trace = ledger("|".join([*TYPED, f"14/03/2026,Quote,S2,{stock},1,Draft"]))
    assert possible(trace, "K1") == ["S2"]


@pytest.mark.parametrize(("document", "lots"), [("M", ["B1"]), ("~", ["B1"]), ("N", [])])
def test_an_unknown_type_may_be_an_output_of_its_document(document, lots):
    run = "1 Receipt R Oil A1 4", "2 Use M Oil A1 -4", "2 Output M Pie P1 4"
    draft = f"2 Odd {document} Bun B1 4,Draft"
    trace = books(*run, draft, "3 Sale S2 Bun B1 -1 Pub", more="Status")
    assert possible_lots(trace, "A1") == lots


def test_a_draft_that_only_its_sign_shows_as_an_output_is_one():
    run = "1 Receipt R Oil A1 4", "2 Stock_Entry M Oil A1 -4", "2 Stock_Entry M Pie P1 4"
    drafts = "2 Stock_Entry M Salt K1 -1,Draft", "2 Stock_Entry M Bun B1 4,Draft"
    trace = books(*run, *drafts, "3 Sale S2 Bun B1 -1 Pub", more="Status")
    assert possible_lots(trace, "A1") == ["B1"]


@pytest.mark.parametrize("amount", ["3", "some"])
@pytest.mark.parametrize("used", ["A1", ""])
def test_a_link_that_is_a_draft_leads_on_whatever_its_amount(used, amount):
    header = "Input Lot,Output Lot,Input Quantity,Output Quantity,Status"
    links = f"{header}|A1,P1,2,2,Done|B1,P2,2,2,Done|{used},P2,{amount},2,Draft"
    trace = traced("Lot,Qty|A1,9|B1,9", "Order,Lot,Qty|x,P1,1|y,P2,1", links=links)
    assert possible(trace, "A1") == ["y"]
