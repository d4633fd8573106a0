"""One event counts once, however many files tell of it."""

import pytest

from core.records import trace_orders
from tests.core.recall.ledgers import rules
from tests.core.tracing import in_stock, possible, recalled, source, traced

HEADER = "Date,Type,Document,Product,Lot,Qty"
LEDGER = f"{HEADER}|2026-01-02,Receipt,R1,Oil,A1,9|2026-01-02,Receipt,R2,Oil,A2,9"
SOLD = f"{LEDGER}|2026-01-03,Sale,D1,Oil,A1,-4"


def beside(ledger, orders=None, batches=None, second=None):
    ledgers = [source("ledger.csv", ledger), *([source("more.csv", second)] if second else [])]
    return trace_orders(
        orders and source("orders.csv", orders),
        batches and source("lots.csv", batches),
        moves=ledgers,
    )


@pytest.mark.parametrize(
    "orders",
    [
        "ID,Customer|D1,Inn",
        "ID,Customer,Item|D1,Inn,Oil|D9,Pub,Tea",
        "ID,Customer,Item,Qty|D1,Inn,Oil,4|D1,Inn,Freight,1",
        "ID,Customer,Item,Qty,Batch|D1,Inn,Oil,1,A1|D1,Inn,Oil,3,A1",
        "ID,Customer,Item,Qty,Batch|D1,Inn,Olive oil,4,A1",
    ],
)
def test_a_list_of_deliveries_names_the_customers(orders):
    trace = beside(SOLD, orders)
    recall = trace.recall(["A1"])
    assert (recall.customers, recall.complete, trace.summary.orders) == (["Inn"], True, 1)
    assert in_stock(trace, "A1") == {"A1": 5}


def test_a_list_may_go_by_the_ledgers_documents_where_that_has_orders_too():
    ledger = "Type,Order,Document,Lot,Qty|Receipt,,R1,A1,9|Sale,SO1,D1,A1,-4"
    for number in ("SO1", "D1"):
        assert beside(ledger, f"ID,Customer|{number},Inn").recall(["A1"]).customers == ["Inn"]


def test_a_list_gives_the_lots_that_the_ledger_lacks():
    trace = beside(SOLD.replace("A1,-4", ",-4"), "ID,Customer,Item,Qty,Batch|D1,Inn,Oil,4,A2")
    assert (recalled(trace, "A2"), in_stock(trace, "A2")) == (["D1"], {"A2": 5})
    assert trace.recall(["A2"]).complete


def test_another_amount_is_a_doubt():
    trace = beside(SOLD, "ID,Customer,Item,Qty,Batch|D1,Inn,Oil,5,A1")
    assert (rules(trace, "A1"), in_stock(trace, "A1")) == (["disputed"], {"A1": 5})
    assert rules(trace, "A2") == []


def test_another_lot_makes_the_order_possible():
    trace = beside(SOLD, "ID,Customer,Item,Qty,Batch|D1,Inn,Oil,4,A2")
    assert (recalled(trace, "A1"), rules(trace, "A1")) == (["D1"], ["disputed"])
    assert (recalled(trace, "A2"), possible(trace, "A2")) == ([], ["D1"])


def test_a_shipment_that_the_ledger_lacks_is_listed_and_is_a_doubt_if_that_has_others():
    orders = "ID,Date,Customer,Item,Qty,Batch|SO7,2026-01-04,Inn,Oil,4,A1"
    trace = beside(SOLD, orders)
    assert (recalled(trace, "A1"), rules(trace, "A1")) == (
        ["D1", "SO7"],
        ["disputed", "no_customer"],
    )
    assert beside(LEDGER, orders).recall(["A1"]).complete


@pytest.mark.parametrize(
    ("orders", "number"),
    [
        ("Order,Voucher,Customer|SO-1,DN-01,Inn", "DN-01"),
        ("Delivery,Customer|0080001,Inn", "80001"),
    ],
)
def test_the_numbers_that_two_files_share_show_their_columns(orders, number):
    ledger = "Type,Document,Lot,Qty,Viite|Receipt,R1,A1,9,|Sale,DN-01,A1,-4,80001"
    trace = beside(ledger, orders)
    assert (recalled(trace, "A1"), trace.recall(["A1"]).customers) == ([number], ["Inn"])


def test_the_total_of_a_delivery_is_not_held_against_one_line():
    assert beside(SOLD, "ID,Customer,Qty|D1,Inn,6").recall(["A1"]).complete


def test_orders_for_a_product_with_no_batches_may_mean_one_that_never_ships():
    lots, orders = "Lot,Product,Qty|L1,JAM,9", "Order,Product,Qty|D1,Preserve,4"
    assert possible(traced(lots, orders), "L1") == ["D1"]
    assert possible(traced(lots, f"{orders}|D2,JAM,1"), "L1") == []


@pytest.mark.parametrize(
    ("row", "left", "expected"),
    [
        ("2026-01-03,Sale,D1,Oil,A1,-4", 5, []),
        ("2026-01-03,Sale,D1,Oil,A1,-3", 5, ["disputed"]),
        ("2026-01-04,Sale,D1,Oil,A1,-4", 1, []),
        ("2026-01-03,Sale,D2,Oil,A1,-3", 2, []),
    ],
)
def test_ledgers_may_overlap(row, left, expected):
    trace = beside(SOLD, second=f"{HEADER}|{row}")
    assert (in_stock(trace, "A1"), rules(trace, "A1")) == ({"A1": left}, expected)


@pytest.mark.parametrize(
    ("customer", "amount", "left"), [("Inn", 4, 5), ("Pub", 4, 1), ("Inn", 3, 2)]
)
def test_rows_with_no_document_are_one_only_if_they_agree(customer, amount, left):
    header = "Date,Type,Lot,Qty,Customer"
    first = f"{header}|2026-01-02,Receipt,A1,9,|2026-01-03,Sale,A1,-4,Inn"
    trace = beside(first, second=f"{header}|2026-01-03,Sale,A1,-{amount},{customer}")
    assert in_stock(trace, "A1") == {"A1": left}


@pytest.mark.parametrize(
    ("lots", "expected"),
    [
        ("Batch,Supplier Batch,Supplier|A1,ZX,Press", []),
        ("Batch,Item,Supplier Batch,Supplier,Qty|A1,Oil,ZX,Press,9", []),
        ("Batch,Supplier Batch,Supplier,Qty|A1,ZX,Press,5", []),
        ("Batch,Supplier Batch,Supplier,Qty|A1,ZX,Press,7", ["disputed"]),
        ("Batch,Supplier Batch,Supplier,Qty|A1,ZX,Press,0|A2,QQ,Press,9", ["disputed"]),
    ],
)
def test_a_list_of_lots_adds_codes_and_moves_nothing(lots, expected):
    trace = beside(SOLD, batches=lots)
    assert (recalled(trace, "ZX"), in_stock(trace, "ZX")) == (["D1"], {"A1": 5})
    recall = trace.recall(["ZX"])
    assert (rules(trace, "ZX"), recall.lot(min(recall.affected)).supplier) == (expected, "Press")


@pytest.mark.parametrize(
    ("count", "expected"), [(5, []), (9, ["disputed"]), (4, ["disputed"]), (0, ["disputed"])]
)
def test_stock_on_hand_is_held_against_what_the_ledger_has_left(count, expected):
    trace = beside(SOLD, batches=f"Batch,Qty on hand|A1,{count}|A2,9")
    assert (rules(trace, "A1"), rules(trace, "A2")) == (expected, [])
    assert in_stock(trace, "A1") == {"A1": 5}
    assert any("tells it otherwise (row 2)" in note for note in trace.notes) == bool(expected)


def test_a_count_of_another_day_can_be_left_unread():
    lots = source("lots.csv", "Batch,On hand|A1,7", columns={"quantity": ""})
    assert rules(trace_orders(None, lots, moves=[source("ledger.csv", SOLD)]), "A1") == []


def test_a_lot_that_a_count_of_its_product_lacks_is_a_doubt_unless_it_is_gone():
    rows = "2026-01-04,Sale,D2,Oil,A3,-2|2026-01-02,Receipt,R3,Oil,A3,2"
    text = f"{SOLD}|{rows}|2026-01-02,Receipt,R4,Tea,T1,2"
    trace = beside(text, batches="Batch,Qty on hand|A2,9")
    assert [rules(trace, lot) for lot in ("A1", "A3", "T1")] == [["disputed"], [], []]


@pytest.mark.parametrize(("columns", "left"), [({}, None), ({"quantity": "On hand"}, 7)])
def test_stock_on_hand_is_what_came_in_only_if_the_user_says_so(columns, left):
    lots = source("lots.csv", "Batch,On hand|A1,5|A3,7", columns=columns)
    trace = trace_orders(None, lots, moves=[source("ledger.csv", SOLD)])
    assert in_stock(trace, "A3") == {"A3": left}


@pytest.mark.parametrize(
    ("row", "expected"),
    [("Pie,P1,5,A1", []), ("Pie,P2,5,A1", ["disputed"]), ("Jam,J1,5,A1", [])],
)
def test_a_batch_that_the_ledger_should_have_made_is_a_doubt(row, expected):
    made = f"{SOLD}|2026-01-04,Use,M1,Oil,A1,-2|2026-01-04,Output,M1,Pie,P1,5"
    assert rules(beside(made, batches=f"Product,Batch,Qty,oil_lot|{row}"), "A1") == expected


@pytest.mark.parametrize(
    ("link", "doubted"),
    [("Oil,A1,Pie,P1", []), ("Oil,A2,Pie,P1", ["A1", "A2"]), ("Salt,K1,Pie,P1", [])],
)
def test_a_link_from_another_lot_of_a_booked_ingredient_is_a_doubt(link, doubted):
    rows = "2026-01-02,Receipt,R3,Salt,K1,9|2026-01-04,Use,M1,Oil,A1,-2"
    made = f"{SOLD}|{rows}|2026-01-04,Output,M1,Pie,P1,5"
    trace = beside(made, second=f"Input Product,Input Lot,Output Product,Output Lot|{link}")
    assert [lot for lot in ("A1", "A2", "K1") if "disputed" in rules(trace, lot)] == doubted


def test_a_later_use_of_a_linked_lot_is_not_its_making():
    made = "2026-01-04,Output,M1,Pie,P1,5"
    used = "2026-01-05,Use,M2,Pie,P1,-1|2026-01-05,Use,M2,Oil,A2,-1|2026-01-05,Output,M2,Box,X1,1"
    link = "Input Product,Input Lot,Output Product,Output Lot|Oil,A1,Pie,P1"
    assert rules(beside(f"{SOLD}|{made}|{used}", second=link), "A1") == ["amount_unknown"]


@pytest.mark.parametrize("lots", ["Batch,Status|A1,On hold", "Batch,Expiry|A1,2026-01-02"])
def test_a_list_of_lots_says_which_could_be_picked(lots):
    assert recalled(beside(SOLD.replace("A1,-4", ",-4"), batches=lots), "A2") == ["D1"]


def test_saved_answers_serve_a_newer_export(run, answer):
    header = "Laji,Document,Product,Erä,Qty,Customer|Osto,R1,Oil,A1,9,"
    source("may.csv", f"{header}|Myynti,D1,Oil,A1,4,Inn")
    source("june.csv", f"{header}|Myynti,D2,Oil,A1,2,Pub")
    source("links.csv", "Aa,Bx|A1,B1")
    run(
        "trace --moves may.csv --moves links.csv --kind Osto=receive --kind Myynti=ship --bad A1 "
        "--moves-column may.csv:kind=Laji --moves-column may.csv:lot=Erä --save work.toml "
        "--moves-column links.csv:input_lot=Aa --moves-column links.csv:output_lot=Bx"
    )
    assert answer("trace work.toml --moves june.csv")["recalled_customers"] == ["Pub"]
    assert "New on the list: Pub" in " ".join(run("trace work.toml --moves june.csv")[1].split())
    assert run("trace --moves june.csv --bad A1")[0] == 2


def test_saved_answers_serve_a_what_if_on_a_newer_export(run, answer):
    source("may.csv", "Kpl,Hinta|4,9")
    source("june.csv", "Kpl,Hinta|7,9")
    run("calc --orders may.csv -b 4 -p 1% --orders-column quantity=Kpl --save work.toml")
    assert answer("calc work.toml --orders june.csv")["quantity"] == 7
