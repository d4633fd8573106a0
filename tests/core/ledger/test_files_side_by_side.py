"""What one file adds to another, and what it must leave alone."""

import pytest

from core import InputError
from core.ledger.asked import Question
from core.ledger.faults import MOST_FAULTS
from core.ledger.sheets import guess_shape, open_source
from core.records import Source, read_history, trace_orders
from tests.core.ledger.small_files import moved, read, said
from tests.core.recall.ledgers import rules
from tests.core.tracing import holdings, in_stock, ledger, possible, recalled, source, traced
from tests.core.workbooks import workbook

HEADER = "Date,Type,Document,Product,Lot,Qty,Customer"
STOCK = f"{HEADER}|2026-01-02,Receipt,R1,Oil,A1,9,|2026-01-03,Receipt,R2,Oil,A2,9,"
SOLD = f"{STOCK}|2026-01-05,Sale,D1,Oil,A1,-4,"
NO_LOT = f"{STOCK}|2026-01-05,Sale,D1,Oil,,-4,"


def beside(*ledgers, orders=None, batches=None, **options):
    return trace_orders(
        orders and source("orders.csv", orders),
        batches and source("lots.csv", batches),
        moves=[source(f"{n}.csv", text, **options) for n, text in enumerate(ledgers, 1)],
    )


def disputed_rows(trace):
    found = (each for each in trace.doubts if each.rule.name == "DISPUTED")
    return {each.file: list(each.rows) for each in found}


@pytest.mark.parametrize(("document", "left"), [("D1", 5), ("", 1)])
def test_an_undated_row_is_repeated_only_by_its_document(document, left):
    header, sale = "Type,Document,Lot,Qty", f"Sale,{document},A1,-4"
    trace = beside(f"{header}|Receipt,R1,A1,9|{sale}", f"{header}|Receipt,R2,A2,9|{sale}")
    assert in_stock(trace, "A1") == {"A1": left}


def test_a_list_of_lots_is_no_earlier_ledger():
    lots = "Received,Item,Lot,Qty|2026-01-04,Oil,A3,7"
    trace = beside(SOLD, f"{HEADER}|2026-01-04,Receipt,,Oil,A3,7,", batches=lots)
    assert (in_stock(trace, "A3"), rules(trace, "A3")) == ({"A3": 7}, [])


def test_overlapping_ledgers_are_joined_before_a_list_is_compared():
    again = f"{HEADER}|2026-01-05,Sale,D1,Oil,A1,-4,"
    trace = beside(SOLD, again, orders="ID,Customer,Item,Qty|D1,Inn,Oil,4")
    assert trace.recall(["A1"]).complete


def test_both_rows_of_a_dispute_with_a_ledger_leave_the_first_in_doubt():
    trace = beside(SOLD, f"{HEADER}|2026-01-05,Sale,D1,Oil,A1,-3,Inn")
    assert disputed_rows(trace) == {"1.csv": [4]}


def test_a_list_of_deliveries_is_not_compared_with_what_else_the_document_moves():
    text = f"{SOLD}|2026-01-05,Scrap,D1,Oil,A1,-1,"
    assert beside(text, orders="ID,Customer,Item,Qty|D1,Inn,Oil,4").recall(["A1"]).complete


def test_deliveries_without_numbers_are_not_taken_for_each_other():
    text = f"{STOCK}|2026-01-05,Sale,,Oil,A1,-4,Inn"
    trace = beside(text, orders="Date,Customer,Item,Lot,Qty|2026-01-06,Pub,Oil,A1,2")
    assert (trace.recall(["A1"]).customers, in_stock(trace, "A1")) == (["Inn", "Pub"], {"A1": 3})


def test_a_delivery_without_a_number_leaves_the_others_their_orders():
    text = "Type,Order,Lot,Qty|Receipt,,A1,9|Sale,S1,A1,-4"
    trace = beside(text, orders="Order,Customer,Lot,Qty|S1,Inn,A1,4|,Pub,A1,2")
    assert in_stock(trace, "A1") == {"A1": 3}


@pytest.mark.parametrize(
    ("orders", "expected", "allocation"),
    [
        ("ID,Customer,Item,Qty|D1,Inn,Oil,4", {"D1": [("A1", 4)]}, "inferred"),
        ("ID,Customer,Item,Lot|D1,Inn,Oil,A2", {"D1": [("A1", 4)]}, "inferred"),
        ("ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A2,4", {"D1": [("A2", 4)]}, "recorded"),
    ],
)
def test_a_list_gives_lots_only_with_their_amounts(orders, expected, allocation):
    trace = beside(NO_LOT, orders=orders)
    assert (holdings(trace), trace.allocation) == (expected, allocation)
    assert ("D1" in possible(trace, "A2") + recalled(trace, "A2")) == ("A2" in orders)


def test_a_list_that_gives_the_lots_with_another_amount_is_in_doubt():
    trace = beside(NO_LOT, orders="ID,Customer,Item,Lot,Qty|D1,Inn,Oil,A2,5")
    assert disputed_rows(trace) == {"orders.csv": [2]}


def test_a_list_that_gives_the_lots_takes_them_from_the_ledgers_place():
    text = "Type,Document,Lot,Qty,Warehouse|Receipt,R1,A1,9,Cold|Sale,D1,,-4,Cold"
    trace = beside(text, orders="ID,Customer,Lot,Qty|D1,Inn,A1,4")
    assert trace.recall(["A1"]).lot(0).places == [("Cold", 5)]


def test_an_uncounted_delivery_that_the_ledger_lacks_counts_if_it_names_a_lot():
    trace = beside(SOLD, orders="ID,Customer,Item,Lot|D1,Inn,Oil,A1|D7,Pub,Oil,A1")
    assert recalled(trace, "A1") == ["D1", "D7"]


def test_a_blank_on_one_line_of_a_list_does_not_undo_another():
    trace = beside(SOLD, orders="ID,Customer,Item,Qty|D1,Inn,Oil,3|D1,,Oil,1")
    assert trace.recall(["A1"]).customers == ["Inn"]


def test_a_list_of_deliveries_names_its_customers_only_for_its_numbers():
    with pytest.raises(InputError, match="quantity"):
        beside(SOLD, orders="Customer,Item|Inn,Oil")
    with pytest.raises(InputError, match="could each be the quantity"):
        beside(SOLD, orders="ID,Customer,Qty,Quantity|D1,Inn,4,5")


@pytest.mark.parametrize(
    ("ledger_row", "lots", "left"),
    [
        ("2026-01-06,Return,D1,Oil,A3,1,", "Item,Lot,Qty|Oil,A3,7", 8),
        ("2026-01-06,Output,M1,Oil,A3,-1,", "Item,Lot,Qty|Oil,A3,7", 6),
    ],
)
def test_a_list_receives_the_lots_that_the_ledger_does_not(ledger_row, lots, left):
    assert in_stock(beside(f"{SOLD}|{ledger_row}", batches=lots), "A3") == {"A3": left}


def test_receipts_with_no_code_are_not_taken_for_each_other():
    trace = beside("Type,Qty|Receipt,9|Sale,-12", batches="Lot,Qty|,7")
    assert trace.summary.short_units == 0


def test_a_list_that_disputes_a_lot_points_at_its_receipt():
    assert disputed_rows(beside(SOLD, batches="Lot,Qty|A1,7")) == {"1.csv": [2]}


def test_a_batch_record_beside_a_ledger_keeps_its_links():
    trace = beside(SOLD, batches="Item,Lot,Qty,Parent Batch|Oil,A1,9,A2")
    assert recalled(trace, "A2") == ["D1"]


@pytest.mark.parametrize(
    ("expiry", "lots", "taken"),
    [
        ("", "Lot,Status|A1,Released|A2,On hold", "A1"),
        ("2026-02-01", "Lot,Expiry|A1,2026-01-03", "A1"),
        ("", "Lot,Expiry|A1,2026-01-03", "A2"),
    ],
)
def test_a_list_adds_holds_and_the_expiries_that_the_ledger_lacks(expiry, lots, taken):
    rows = (
        f"2026-01-02,Receipt,R1,A1,9,{expiry}|2026-01-03,Receipt,R2,A2,9,|2026-01-05,Sale,D1,,-4,"
    )
    trace = beside(f"Date,Type,Document,Lot,Qty,Expiry|{rows}", batches=lots)
    assert holdings(trace) == {"D1": [(taken, 4)]}


def test_a_list_of_lots_leaves_the_ledger_its_places_and_its_rows_set_aside():
    rows = "Receipt,R1,A1,9,Cold,|Sale,D1,A1,-4,Cold,|Sale,D2,A1,-1,Cold,Draft"
    lots = "Lot,Qty,Warehouse|A1,9,Shed"
    trace = beside(f"Type,Document,Lot,Qty,Warehouse,Status|{rows}", batches=lots)
    assert (trace.recall(["A1"]).lot(0).places, possible(trace, "A1")) == ([("Cold", 5)], ["D2"])


def test_a_listed_lot_of_nothing_under_another_product_is_no_mention():
    text = f"{SOLD}|2026-01-06,Return,D9,Tea,A1,1,"
    assert "mention_left_out" not in rules(beside(text, batches="Item,Lot,Qty|Tea,A1,0"), "Oil:A1")


def test_one_choice_of_columns_serves_the_files_that_have_them():
    first = "Type,Document,Erä,Qty|Receipt,R1,A1,9"
    second = "Type,Document,Lot,Qty,Taho|Sale,D1,A1,-4,Inn"
    trace = beside(first, second, columns={"lot": "Erä", "customer": "Taho"})
    assert trace.recall(["A1"]).customers == ["Inn"]
    with pytest.raises(InputError, match="no column is called 'Muu'"):
        beside(first, second, columns={"lot": "Erä", "customer": "Muu"})


def test_a_choice_for_one_file_must_be_in_that_file():
    first = source("1.csv", "Type,Lot,Qty|Receipt,A1,9", columns={"customer": "Taho"})
    with pytest.raises(InputError, match="no column is called 'Taho'"):
        trace_orders(moves=[first, source("2.csv", "Type,Lot,Qty,Taho|Sale,A1,-4,Inn")])


SALT = f"{HEADER}|2026-01-02,Receipt,R1,Salt,L1,9,|2026-01-03,Sale,S1,Salt,L1,4,Inn"


def about_salt(text):
    return trace_orders(moves=[source("1.csv", text)], question=Question(("L1",), is_narrow=True))


def test_only_so_many_faults_are_passed_over():
    rows = [f"2026-01-04,Receipt,Q{n},P{n},X,some {n}?," for n in range(MOST_FAULTS + 1)]
    assert recalled(about_salt("|".join([SALT, *rows[1:]])), "L1") == ["S1"]
    with pytest.raises(InputError):
        about_salt("|".join([SALT, *rows]))


@pytest.mark.parametrize(
    "text", ["Type,Lot,Qty|Receipt,L1,9|Receipt,X1,some", f"{SALT}|2026-01-04,Muu,R2,Oil,X1,5,"]
)
def test_a_fault_of_no_product_and_an_unknown_type_stop_a_recall(text):
    with pytest.raises(InputError):
        about_salt(text)


def test_a_document_that_uses_up_another_lot_brings_no_fault_within_reach():
    rows = "2026-01-04,Use,M1,Tea,T1,1,|2026-01-04,Output,M1,Mix,X1,some,"
    assert recalled(about_salt(f"{SALT}|{rows}"), "L1") == ["S1"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{SALT}|2026-01-04,Sale,S2,Salt,L1,some,", "'some'"),
        ("From,To,Item,Qty|Stock,Customers,Salt,1|Shed,Stock,Oil,1", "the place 'Shed'"),
        ("Type,Item,Qty|Sale,Salt,1.250|Sale,Oil,2.500", "decimal"),
    ],
)
def test_a_what_if_stops_at_a_fault_that_may_be_of_its_product(text, words):
    with pytest.raises(InputError, match=words):
        read_history(source("1.csv", text, product="Salt"), is_ledger=True)


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("Aa,Bx|1,2", "orders"),
        ("Aa,Bx,Date|x,2,2026-01-02", "moves"),
        ("Lot,Qty,Expiry|A,1,2026-01-02", "batches"),
        ("Lot,Qty,Expiry,Customer|A,1,2026-01-02,Inn", "orders"),
    ],
)
def test_the_guess_at_a_file_that_no_flag_names(text, shape):
    file = source("file.csv", text)
    assert guess_shape(open_source(file), file) == shape


ORDERS = [["Order", "Lot", "Qty"], ["S1", "A1", 2]]


@pytest.mark.parametrize(
    ("other", "doubts"),
    [
        ([["Item", "Qty"], ["Oil", 3]], ["unread_sheet"]),
        ([["Customer", "Phone"], ["Inn", "555"]], []),
        ([["Qty", "Aa"], [3, "x"]], []),
        ([[], [], ["see", "A1"]], ["mention_not_read"]),
        ([[1, 2], [3, "A1"]], ["mention_not_read"]),
    ],
)
def test_a_sheet_that_is_not_read_may_be_a_doubt(write, other, doubts):
    write("book.xlsx", workbook(Orders=ORDERS, Other=other))
    trace = trace_orders(Source("book.xlsx"), source("lots.csv", "Lot,Qty|A1,9"))
    assert [rule.replace("left_out", "not_read") for rule in rules(trace, "A1")] == doubts


def test_a_sheet_without_a_table_does_not_upset_the_guess(write):
    write("book.xlsx", workbook(Info=[["hello"]], Data=[["Lot", "Supplier"], ["A1", "Mill"]]))
    file = Source("book.xlsx")
    assert guess_shape(open_source(file), file) == "batches"


def test_sheets_of_an_erp_are_not_read_together(write):
    entries = [["Entry Type", "Item No.", "Lot No.", "Quantity"], ["Purchase", "Oil", "A1", 9]]
    write("book.xlsx", workbook(May=entries, June=entries))
    with pytest.raises(InputError, match="it has the sheets 'May', 'June'"):
        trace_orders(moves=[Source("book.xlsx")])


def test_a_product_is_found_by_all_the_words_of_its_name():
    text = "Item,Qty|Jam (small),2|Tea,9"
    assert moved(text, named_as="orders", product="small jam") == "ship -2"


def test_a_link_counts_for_each_product_that_has_its_code():
    lots = "Item,Lot,Qty|Oil,K1,9|Salt,K1,9|Tea,K1,9|Pie,P1,5"
    trace = traced(lots, "Order,Item,Lot,Qty|S1,Pie,P1,1", links="Input Lot,Output Lot|K1,P1")
    assert [recalled(trace, f"{each}:K1") for each in ("Oil", "Salt", "Tea")] == [["S1"]] * 3


def test_a_factor_that_never_ends_is_rounded_far_out():
    text = "Type,Lot,Qty,Unit|Receipt,A1,9,kg|Sale,A1,-1,lb"
    assert str(in_stock(ledger(text), "A1")["A1"]) == "8.54640763"


def test_each_side_of_a_link_has_its_own_unit():
    text = "Input Lot,Input Qty,Input Unit,Output Lot,Output Qty,Output Unit|A,2,kg,X,5,pcs"
    assert moved(text, "unit") == "use -2 kg|make 5 pcs"


def test_a_link_with_a_blank_quantity_leaves_the_stock_unknown():
    links = "Input Lot,Output Lot,Input Qty|A,X,2|B,X,"
    trace = traced("Lot,Qty|A,9|B,9", None, links=links)
    assert (in_stock(trace, "A")["A"], in_stock(trace, "B")["B"]) == (7, None)


def test_odoo_leads_a_lines_fields_with_the_name_of_their_list():
    text = "Order,Order Lines/Product,Order Lines/Quantity|S1,Oil,2"
    assert moved(text, "product", named_as="orders") == "ship -2 Oil"


def test_only_a_quantity_can_be_stock_left():
    assert "'Best before after opening' as expiry" in said(
        "Lot,Qty,Best before after opening|A,1,2026-01-02", "batches"
    )


def test_a_column_that_a_what_if_does_not_need_must_be_there_if_it_is_named():
    with pytest.raises(InputError, match="no column is called 'Day'"):
        read_history(source("1.csv", "Order,Qty|S1,2", columns={"date": "Day"}))


def test_a_file_of_cancelled_rows_says_nothing_of_empty_columns():
    trace = traced("Lot,Qty|A,9", "Order,Qty,Status|S1,2,Cancelled")
    assert not any("is empty" in note for note in trace.notes)


def test_a_column_of_blank_types_is_a_question():
    with pytest.raises(InputError, match="the movement type ''"):
        read("Type,Lot,Qty|,A,1", columns={"kind": "Type"})


@pytest.mark.parametrize(("number", "left"), [("D1", 5), ("1042", 5), ("104", 1)])
def test_an_unread_column_may_hold_the_ledgers_numbers_unless_they_are_few_digits(number, left):
    sold = f"{STOCK}|2026-01-05,Sale,{number},Oil,A1,-4,"
    trace = beside(sold, orders=f"Order,Papers,Customer,Item,Lot,Qty|S7,{number},Inn,Oil,A1,4")
    assert in_stock(trace, "A1") == {"A1": left}


def test_a_suppliers_code_in_a_ledger_finds_every_lot_that_has_it():
    rows = "Receipt,R1,A1,9,V7|Receipt,R2,A2,9,V7|Receipt,R3,A3,9,V8|Sale,S,A2,-4,"
    trace = ledger(f"Type,Document,Lot,Qty,Supplier Lot|{rows}")
    assert (in_stock(trace, "V7"), rules(trace, "V7")) == ({"A1": 9, "A2": 5}, [])


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("row", "is_doubt"),
    [
        ("2026-01-05,Receipt,E,Oil,A1,4,", True),
        ("2026-01-04,Receipt,E,Oil,A1,4,", False),
        ("2026-01-06,Receipt,E,Oil,A1,5,", False),
        ("2026-01-06,Return,D1,Oil,A1,4,", False),
    ],
)
def test_a_receipt_of_just_what_the_other_ledger_sent_off_is_a_doubt(row, is_doubt, way):
    trace = beside(*[SOLD, f"{HEADER}|{row}"][::way])
    assert rules(trace, "A1") == (["disputed"] if is_doubt else [])


def test_the_same_ledger_twice_receives_nothing_again():
    text = f"{SOLD}|2026-01-06,Receipt,E,Oil,A1,4,"
    assert rules(beside(text, text), "A1") == []


def test_a_count_beside_a_ledger_is_the_stock_on_hand_and_not_what_is_free():
    assert (
        rules(beside(SOLD, batches="Lot,Qty On Hand,Reserved,Available|A1,5,2,3|A2,9,0,9"), "A1")
        == []
    )
