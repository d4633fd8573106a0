"""What the notes say of how a file was read, and which rows they count as unread."""

from pathlib import Path

import pytest

from core import InputError
from core.records import Source, trace_orders
from tests.core.tracing import booked, holdings, ledger, movements, recalled, source, traced

HEADER = "Type,Order,Lot,Quantity,Customer|"


def notes(trace):
    return " ".join(trace.notes)


def test_the_notes_give_the_mapping_and_count_every_row():
    trace = ledger(
        "Type,Order,Lot,Quantity,Customer,Status,Clerk|In,,A,9,,,x||Shipment,S1,A,-2,Cafe,,y|"
        "Shipment,S2,A,-1,Inn,cancelled,y|Shipment,S3,A,some,Bar,,y|Shipment,S4,A,,Pub,,y",
        kinds={"In": "receive"},
        columns={"product": ""},
    )
    for words in (
        "'Type' as movement type, 'Order' as order, 'Lot' as lot",
        "Not used: 'Clerk'.",
        "by your mapping, took 'In' as receive.",
        "of its 5 rows, 2 read, 1 left out as cancelled, 2 unread.",
        "row 6: not read, as it has 'some' under 'Quantity', which is not a quantity.",
        "row 7: not read, as it has nothing under 'Quantity'.",
    ):
        assert words in notes(trace)


def test_a_clean_file_gets_two_notes():
    _, tally = traced(None, "Order,Lot,Quantity|1,A,2").notes
    assert tally == "orders.csv: of its 1 row, 1 read."


def test_many_unread_rows_are_named_in_few_words():
    odd = "|".join(f"Shipment,S{n},A,x{n}y,Cafe" for n in range(22))
    trace = ledger(f"{HEADER}Receipt,,A,9,|Shipment,S,A,-1,Inn|{odd}")
    assert notes(trace).count("not read, as it") == 10
    assert "rows 14, 15, 16, 17, 18, 19, 20, 21 and 4 more: not read either." in notes(trace)


@pytest.mark.parametrize(
    ("encoding", "given", "is_noted"),
    [("utf-8", None, False), ("cp1252", None, True), ("cp1252", "cp1252", False)],
)
def test_only_a_guessed_old_encoding_is_noted(encoding, given, is_noted):
    text = "Order,Lot,Quantity,Customer\n" + "1,A,2,Bäckerei Müller & Söhne\n" * 5
    Path("orders.csv").write_bytes(text.encode(encoding))
    trace = trace_orders(Source("orders.csv", encoding=given))
    assert ("If accents look wrong" in notes(trace)) == is_noted


def test_a_workbook_has_no_encoding_to_note():
    dairy = next((Path(__file__).parents[2] / "files" / "workbooks").glob("*.ods"))
    trace = trace_orders(Source(dairy, sheet="Orders"))
    assert "If accents look wrong" not in notes(trace)


def test_a_row_with_no_movement_type_is_unread():
    trace = ledger(f"{HEADER}Receipt,,A,9,|,S1,A,-2,Cafe")
    assert "row 3: not read, as it has nothing under 'Type'" in notes(trace)


def test_rows_that_are_all_shorter_than_the_header_are_read():
    assert holdings(traced(None, "Order,Lot,Quantity,Customer|1,A,2|2,B,3"))["2"] == [("B", 3)]


def test_a_wrong_cell_under_in_or_out_is_unread():
    trace = ledger("Type,Order,Lot,In,Out|Receipt,,A,9,|Shipment,S1,A,,2|Shipment,S2,A,,two")
    assert movements(trace) == [("receive", "A", 9), ("ship", "A", -2)]
    assert "has 'two' under 'Out'" in notes(trace)


@pytest.mark.parametrize(("numbers", "first"), [((1, 2), "receive"), ((2, 1), "ship")])
def test_on_one_day_the_entry_numbers_say_whether_the_newest_row_is_first(numbers, first):
    trace = booked(
        f"""
        Entry  Date  Type      Order  Lot  Quantity
        {numbers[0]}  3  Receipt   .      A    9
        {numbers[1]}  3  Shipment  S1     A    -2
        """,
        columns={"sequence": "Entry"},
    )
    assert movements(trace)[0][0] == first


def test_a_production_order_in_a_batch_record_links_all_its_rows():
    trace = ledger(
        "Type,Job,Order,Product,Lot,Quantity,Flour lot|Output,J1,,Bread,B1,5,F1|"
        "Output,J1,,Bread,B2,5,F2|Shipment,,S2,Bread,B2,-5,",
        columns={"job": "Job"},
        parents=("Flour lot",),
    )
    assert recalled(trace, "F1") == ["S2"]


def test_a_second_column_of_lots_in_a_list_of_orders_is_no_ingredient():
    trace = traced(None, "Order,Lot,Quantity,Customer,Flour lot|1,A,2,Cafe,F1")
    assert "Not used: 'Flour lot'" in notes(trace)


def test_a_file_of_which_no_row_can_be_read_is_refused():
    with pytest.raises(InputError, match=r"no row can be read\. Row 2 has 'x' under 'Quantity'"):
        trace_orders(source("orders.csv", "Order,Lot,Quantity|1,A,x|2,A,y"))
