"""Roles come from headers and from the user. What is missing or unclear is asked, all at once."""

import pytest

from core import InputError
from core.ledger.opening import open_tables
from core.ledger.questions import Asker, Unanswered
from core.ledger.sheets import read_sheets
from core.ledger.source import ignore_progress
from core.records import Source, read_history, trace_orders
from tests.core.tracing import ledger, recalled, source, traced


def questions(text, use="orders", **options):
    """Each subject with its proposal. Taking all proposals must give an answer."""
    given, asked = source("file.csv", text, **options), {}
    try:
        trace_orders(moves=[given]) if use == "moves" else trace_orders(**{use: given})
    except Unanswered as error:
        for each in error.questions:
            given, asked[each.subject or each.key] = each.answered(given), each.proposal
        trace_orders(moves=[given]) if use == "moves" else trace_orders(**{use: given})
    return asked


def roles(text, **options):
    (reading,) = traced(None, text, **options).ledger.readings
    return {role: reading.columns.header_of(role) for role in reading.columns.roles}


@pytest.mark.parametrize("header", ["Lot", "LOT_ID", "Batch No.", "lot number (label)", "Charge"])
def test_usual_headers_in_any_spelling(header):
    assert roles(f"{header},Qty|A,1")["lot"] == header


def test_the_users_header_is_found_in_any_letter_case_below_a_title():
    found = roles("Sales,Lot,Qty|Erä,Määrä|A,1", columns={"lot": "ERÄ", "quantity": " määrä"})
    assert found == {"lot": "Erä", "quantity": "Määrä"}


def test_a_header_that_is_not_there_is_named_with_the_columns_that_are():
    with pytest.raises(InputError, match=r"no column 'Btach': did you mean 'Batch'\?.*'Qty'"):
        roles("Batch,Qty|A,1", columns={"lot": "Btach"})


def test_an_empty_or_all_zero_column_takes_no_role():
    assert roles("Lot,Batch,Shipped Qty,Qty|,A,0.00,1") == {"lot": "Batch", "quantity": "Qty"}


def test_values_never_give_a_role():
    assert roles("Order,Customer,Lot,Qty,Project|S1,Inn,A,1,601|S2,Pub,A,1,101").keys() == {
        "order",
        "customer",
        "lot",
        "quantity",
    }


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Order,Lot,Qty|S,A,1", {}),
        ("Order,Lot,Qty,Remark,Account|S,A,1,rush,Inn", {"customer": "Account"}),
        ("Order,Lot,Qty,Remark|S,A,1,rush", {"customer": ""}),
        ("Order,Customer,Lot,Remark,Cases|S,Inn,A,rush,4", {"quantity": "Cases"}),
        ("Customer,Lot,Qty,Our ref|Inn,A,1,S", {"order": "Our ref"}),
        ("Order,Customer,Lot,Batch,Qty|S,Inn,A,B,1", {"lot": "Lot"}),
        ("Order,Customer,Lot,Qty,Description|S,Inn,A,1,Tea", {"product": "Description"}),
        ("Order,Customer,Lot,Qty,Booked on|S,Inn,A,1,2026-03-02", {"date": "Booked on"}),
        ("Order,Customer,Lot,Qty,Phone,Mobile|S,Inn,A,1,5,6", {}),
        ("Order,Lot,Qty,Date|S,A,1.250,01/02/2026", {"decimal_mark": "dot", "date_order": "dmy"}),
        ("Order,Lot,Qty|S,A,-1|T,A,-1|U,A,9", {"outgoing": "negative"}),
    ],
)
def test_what_a_recall_asks_of_a_list_of_orders(text, asked):
    assert questions(text) == asked


def test_an_empty_header_says_that_there_is_none():
    assert questions("Order,Lot,Qty,Account|S,A,1,Inn", columns={"customer": ""}) == {}
    assert "lot" not in roles("Order,Customer,Lot,Qty|S,Inn,A,1", columns={"lot": ""})


def test_a_what_if_needs_no_customer():
    assert read_history(source("orders.csv", "Qty,Account|4,Inn")).quantity == 4


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Ref,Lot,Qty|R,A,9|S,A,-4", {"kind": ""}),
        ("Ref,Customer,Lot,Qty,Sort|R,,A,9,Receipt|S,Inn,A,-4,Sale", {"kind": "Sort"}),
        ("Type,Lot,Qty|Z1,A,9|Sale,A,-4|Z2,A,-1", {"Z1": "receive", "Z2": "ship"}),
        ("Type,Lot,Qty|Receipt,A,9|Damaged goods,A,-1", {"Damaged goods": "scrap"}),
        ("Type,Lot,Qty|Cooked,A,9|Used in cook,A,-1", {"Cooked": "make", "Used in cook": "use"}),
        ("Type,Lot,Qty,Status|Receipt,A,9,|Z2,A,-1,Cancelled", {}),
        (
            "Lot,Qty,From,To|A,9,Osto,Varasto|A,2,Varasto,Myynti",
            {"Osto": "send_back", "Varasto": "transfer", "Myynti": "ship"},
        ),
    ],
)
def test_what_a_recall_asks_of_a_ledger(text, asked):
    assert questions(text, "moves") == asked


def test_a_ledger_with_no_types_can_go_by_the_sign():
    assert recalled(ledger("Ref,Lot,Qty|R,A,9|S,A,-4", columns={"kind": ""}), "A") == ["S"]


def test_a_file_with_movement_types_is_a_ledger_however_it_was_given():
    assert recalled(traced(None, "Type,Document,Lot,Qty|Receipt,R,A,9|Sale,S,A,4"), "A") == ["S"]


def test_in_a_batch_record_each_further_lot_column_went_in():
    trace = traced("Lot,Qty,Flour lot,Cases per lot|B1,5,F1,12", "Order,Lot,Qty|S,B1,1")
    assert [lot.code for lot in trace.lots.values()] == ["F1", "B1"]
    assert recalled(trace, "F1") == ["S"]


def test_the_mapping_and_the_unused_columns_are_noted():
    assert traced(None, "Order,Customer,Lot,Memo,Qty|S,Inn,A,rush,1").notes[0] == (
        "orders.csv: by the usual headers, took 'Order' as order, 'Customer' as customer, 'Lot' as "
        "lot, 'Qty' as quantity. Not used: 'Memo'."
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": {"colour": "Red"}}, "column role 'colour' is unknown"),
        ({"kinds": {"Z1": "sell"}}, "kind of movement 'sell' is unknown"),
        ({"date_order": "dym"}, "use dmy, mdy, ymd"),
        ({"only": ("North",)}, "has no '='"),
        ({"separator": "comma"}, "write one character, tab or spaces"),
    ],
)
def test_a_wrong_mapping_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        Source("file.csv", **options)


@pytest.mark.parametrize(
    ("header", "product"), [("Parent Batch", ""), ("rye_flour_lot", "rye flour")]
)
def test_a_batch_record_may_be_given_as_movements_and_its_headers_name_the_ingredients(
    header, product
):
    trace = traced(None, "Order,Lot,Qty|S,B1,1", links=f"Lot,Qty,{header}|B1,5,F1")
    assert [(lot.product, lot.code) for lot in trace.recall(["F1"]).affected] == [
        (product, "F1"),
        ("", "B1"),
    ]


@pytest.mark.parametrize(
    ("text", "use", "asked"),
    [
        ("Order,Customer,Qty,Erä|S,Inn,1,A", "orders", {"lot": ""}),
        ("Qty,Batch ref no|9,A", "batches", {"lot": "Batch ref no"}),
        ("Type,Document,Customer,Lot,Qty,Nimike|Sale,S,Inn,A,1,Tea", "moves", {"product": ""}),
        ("Order,Customer,Lot,Qty,Nimike|S,Inn,A,1,Tea", "orders", {}),
        ("Lot,Qty,Remark|A,9,2026-01-02", "batches", {}),
        ("Type,Document,Product,Lot,Qty,Memo|Sale,S,Tea,A,1,x", "moves", {"customer": ""}),
    ],
)
def test_a_recall_asks_for_the_lot_and_a_ledgers_product(text, use, asked):
    assert questions(text, use) == asked


def test_orders_need_no_lots_beside_a_file_that_has_them():
    trace = traced("Lot,Qty|A,5", "Order,Customer,Qty,Memo|S,Inn,1,rush")
    assert recalled(trace, "A") == ["S"]


def test_a_wanted_product_shows_which_column_to_propose():
    assert questions("Tuote,Order,Customer,Lot,Qty|Jam,S,Inn,A,2", product="jam") == {
        "product": "Tuote"
    }


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("Order,Lot,Qty|S,A,1", "orders"),
        ("Customer,Lot,Qty|Inn,A,1", "orders"),
        ("Qty|1", "orders"),
        ("Lot,Qty|A,1", "batches"),
        ("Expiry,Qty|2026-01-02,1", "batches"),
        ("Lot,In,Out|A,1,1", "moves"),
        ("Lot,From,To|A,x,y", "moves"),
        ("Input lot,Output lot|A,B", "links"),
    ],
)
def test_the_headers_say_what_a_file_lists(text, shape):
    given = source("file.csv", text)
    (table,) = open_tables(read_sheets(given), Asker(given, ""), ignore_progress)
    assert table.shape == shape


@pytest.mark.parametrize(
    ("rows", "asked"),
    [
        ("Z1,A,9|Z1,A,2", {"Z1": "ship"}),
        ("Z1,A,9|Z1,A,-2", {"Z1": "ship"}),
        ("Z1,A,0|Sale,A,-2|Sale,A,", {"Z1": "receive"}),
    ],
)
def test_an_unknown_type_is_proposed_as_a_receipt_only_if_its_signs_say_so(rows, asked):
    assert questions(f"Type,Lot,Qty|{rows}", "moves") == asked


def test_only_named_places_that_are_unknown_are_asked_about():
    assert questions("Lot,Qty,From,To|A,9,,Stock|A,2,Stock,Myynti", "moves") == {"Myynti": "ship"}


def test_the_sign_that_the_user_chooses_when_asked_is_the_shipments():
    with pytest.raises(Unanswered) as asked:
        traced(None, "Order,Lot,Qty|S,A,1|T,A,1|U,A,-9")
    assert [each.proposal for each in asked.value.questions] == ["positive"]


def test_the_users_parents_are_the_only_ones():
    lots = "Lot,Qty,Flour lot,Box lot|B1,5,F1,X1"
    assert list(traced(lots, None, parents=("Flour lot",)).lots) == [("Flour", "F1"), ("", "B1")]


def test_a_role_that_the_user_turns_down_does_not_make_a_ledger():
    trace = traced(None, "Order,Customer,Type,Lot,Qty|S,Inn,Retail,A,1", columns={"kind": ""})
    assert recalled(trace, "A") == ["S"]


def test_no_date_is_asked_for_where_another_file_has_one_or_the_user_says_there_is_none():
    orders = "Order,Customer,Lot,Qty,Booked on|S,Inn,A,1,2026-03-02"
    assert questions(orders, columns={"date": ""}) == {}
    assert recalled(traced(None, orders, links="Date,Input lot,Output lot|2026-01-01,F,A"), "F")
    with pytest.raises(Unanswered, match="holds the date"):
        traced("Date,Lot,Qty|2026-01-01,A,9", orders)


def test_equal_and_blank_headers_get_names_of_their_own():
    (reading,) = traced(None, "Order,Customer,Lot,Qty,Memo,Memo,|S,I,A,1,a,b,c").ledger.readings
    assert reading.table.headers[4:] == ["Memo", "Memo (column 6)", "column 7"]


def test_a_header_as_written_goes_before_one_in_another_letter_case():
    found = roles("Order,Customer,ref,REF,Qty|S,Inn,A,B,1", columns={"lot": "REF"})
    assert found["lot"] == "REF"
