"""Which rows of a file count, in what order, and what their cells are taken to say."""

import pytest

from core import InputError
from core.ledger.codes import lots_in
from tests.core.ledger.small_files import found, moved, read, refused, said
from tests.core.tracing import holdings, traced


def orders(text, *fields, **options):
    return moved(text, *fields, named_as="orders", **options)


@pytest.mark.parametrize(
    ("header", "value", "named_as", "rule", "is_unknown"),
    [
        ("Cancelled", "yes", "orders", "cancelled", False),
        ("Is Cancelled", "1", "orders", "cancelled", False),
        ("Cancelled", "no", "orders", None, False),
        ("Cancelled", "Draft", "orders", "not_done", False),
        ("Status", "yes", "orders", None, True),
        ("Status", "Confirmed", "orders", None, True),
        ("Status", "Planned", "orders", None, True),
        ("Status", "Available", "batches", None, False),
        ("Status", "On hold", "orders", None, True),
        ("Status", "On hold", "batches", None, False),
    ],
)
def test_what_a_status_means(header, value, named_as, rule, is_unknown):
    text = f"Lot,Qty,{header}|A,1,|B,2,{value}"
    assert found(text, named_as).keys() & {"cancelled", "not_done"} == ({rule} if rule else set())
    assert moved(text, "status", named_as=named_as).endswith(f"2 {value}") == is_unknown


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Order,Customer,Lot,Qty|S1,Inn,A,1|,,B,2", "ship -1 S1 Inn|ship -2 S1 Inn"),
        ("Order,Customer,Item,Qty|S1,Inn,A,1|,,B,2", "ship -1 S1 Inn|ship -2 S1 Inn"),
        ("Order,Customer,Lot,Qty|S1,Inn,A,1|,,,2", "ship -1 S1 Inn|ship -2"),
        ("Order,Customer,Qty|S1,Inn,1|,,2", "ship -1 S1 Inn|ship -2"),
        ("Order,Lot,Qty|S1,A,1|,B,2", "ship -1 S1|ship -2"),
    ],
)
def test_a_line_with_only_a_product_or_a_lot_belongs_to_the_order_above(text, expected):
    assert orders(text, "order", "party") == expected


def test_a_line_continues_nothing_at_the_top_or_in_a_file_without_orders():
    assert "continued_rows" not in found("Order,Customer,Lot,Qty|,,B,2|S1,Inn,A,1", "orders")
    with pytest.raises(InputError, match="row 3"):
        read("Date,Customer,Lot,Qty|2026-01-02,Inn,A,1|,,B,2", "orders")


@pytest.mark.parametrize(("own", "expected"), [("", "North"), ("South", "South")])
def test_a_continued_line_has_the_place_above_unless_such_lines_give_their_own(own, expected):
    text = f"Order,Customer,Lot,Qty,Warehouse|S1,Inn,A,1,North|,,B,2,{own}"
    assert orders(text, "place") == f"ship -1 North|ship -2 {expected}"


def test_a_serial_number_stands_for_its_lot_or_for_itself():
    text = "Order,Lot,Serial,Qty|S1,A,N1,1|S2,,N1,1|S3,,N2,1|S4,B,,1|S5,,,1"
    assert orders(text, "lot") == "ship -1 A|ship -1 A|ship -1 N2|ship -1 B|ship -1"


def test_each_pair_of_lot_columns_keeps_its_own_lots():
    text = "Order,Lot 1,Lot 2,Qty|S1,A,X,2|S2,A,Y,2|S3,B,X,2|S4,B,,2"
    lots = {order: [lot for lot, _ in held] for order, held in holdings(traced(None, text)).items()}
    assert lots == {"S1": ["A", "X"], "S2": ["A", "Y"], "S3": ["B", "X"], "S4": ["B"]}


def test_only_orders_have_further_lot_columns():
    assert moved("Type,Lot,Lot 2,Qty|Sale,A,X,2", "lot") == "ship -2 A"


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("#N/A", ""),
        ("010950600013435210K9", "K9"),
        ("010950600013435310K9", "010950600013435310K9"),
        ("0010614141123456789710K9", "K9"),
    ],
)
def test_bare_digits_are_a_barcode_only_with_its_check_digit(cell, expected):
    assert orders(f"Order,Lot,Qty|S1,{cell},1", "lot") == f"ship -1 {expected}".strip()


@pytest.mark.parametrize("text", ["(01)09506000134352(10)K9", "010950600013435210K9\x1d2177"])
def test_a_marked_barcode_is_one_whatever_else_its_column_has(text):
    assert lots_in(text, may_be_scanned=False) == ["K9"]


LEDGER = "Date,Type,Item,Qty,Balance|{}|2026-01-02,Receipt,Oil,9,14|2026-01-03,Sale,Oil,-1,13"


@pytest.mark.parametrize(
    ("row", "opening"), [(",,Opening,,5", [2]), (",,Opening,,0", None), (",,Oil,8,5", None)]
)
def test_a_row_that_only_states_a_balance_is_opening_stock(row, opening):
    findings = found(LEDGER.format(row))
    assert (findings["totals"], findings.get("opening_stock")) == ([2], opening)


def test_a_movement_of_nothing_states_no_opening_stock():
    assert "opening_stock" not in found(LEDGER.format(",,Opening,,0|2026-01-01,Count,Oil,0,5"))


def test_a_ledger_of_places_has_such_rows_too():
    text = "Date,From,To,Item,Qty,Balance|,,,Oil,,5|2026-01-02,Vendors,Stock,Oil,9,14"
    assert found(text)["opening_stock"] == [2]


@pytest.mark.parametrize(
    ("rows", "headings"),
    [
        ("Oil (2),,7|S1,A,3|S2,A,4", [2]),
        ("All (2),,7|Oil (2),,7|S1,A,3|S2,A,4", [2, 3]),
        ("Oil (3),,7|S1,A,3|S2,A,4", None),
        ("S1,A,3|Oil (2),,7", None),
    ],
)
def test_a_heading_counts_the_rows_below_it(rows, headings):
    assert found(f"Order,Lot,Qty|{rows}", "orders").get("group_headings") == headings


def test_rows_are_chosen_only_by_a_value_and_a_column_that_the_file_has():
    text = "Order,Qty,Shop|S1,1,North|S2,2,South"
    assert orders(text, skip=("Shop=East",)) == "ship -1|ship -2"
    with pytest.raises(InputError, match="no row has 'east' under 'Shop': choose from 'North'"):
        orders(text, only=("Shop=East",))
    with pytest.raises(InputError, match="no column is called 'Store'"):
        orders(text, only=("Store=North",))


def test_a_blank_quantity_is_allowed_only_in_a_batch_record():
    assert refused("Lot,Qty|B,|C,4", "batches")
    assert moved("Lot,Qty,Parent Batch|B,,A|C,4,", "lot", named_as="batches") == (
        "make 0 B|receive 4 C|use 0 A"
    )


@pytest.mark.parametrize(
    ("header", "rows", "spills"),
    [
        ("Qty,Note", "1,250", True),
        ("Qty,Note", "1,250|2,", True),
        ("Qty,Shop", "1,250|2,", True),
        ("Qty,Shop", "1,250", False),
        ("Qty,Shop", "1,250|2,7|3,", False),
        ("Qty,Note", "1,25|2,", False),
        ("Qty,Note", "1000,250|2,", False),
        ("Qty,Note", "1,250|2,late", False),
        ("Qty,Note,Shop", "1,250,|2,,North", False),
    ],
)
def test_a_thousands_comma_that_spills_into_the_next_column_is_a_question(header, rows, spills):
    assert ("quantity" in refused(f"{header}|{rows}", "orders")) == spills


def test_nothing_spills_where_commas_separate_nothing():
    assert not refused("Qty;Note|1;250|2;", "orders")


@pytest.mark.parametrize(("cell", "is_doubt"), [("Sale", True), ("", False)])
def test_types_that_are_not_read_are_a_doubt(cell, is_doubt):
    text = f"Order,Qty,Movement Type,Shop|S1,1,{cell},North"
    assert ("unread_types" in found(text, "orders", columns={"kind": ""})) == is_doubt


def test_types_beside_from_and_to_are_no_doubt():
    assert "unread_types" not in found("From,To,Qty,Movement Type|Vendors,Stock,1,Receipt")


@pytest.mark.parametrize(
    ("header", "cells", "is_doubt"),
    [
        ("Batch", "B7,", True),
        ("Batch", "B7,A1", False),
        ("Batch", ",", False),
        ("Aa", "B7,A1", True),
    ],
)
def test_a_bundle_hides_the_lots_of_a_row_that_names_none(header, cells, is_doubt):
    text = (
        f"Voucher Type,In Qty,Out Qty,Serial and Batch Bundle,{header}|Delivery Note,0,-1,{cells}"
    )
    assert ("hidden_lots" in found(text)) == is_doubt


def test_the_notes_say_which_columns_were_left():
    assert "did not use 'Shop'." in said("Order,Qty,Shop|S1,1,North", "orders")
    notes = said("Entry Type,Item No.,Quantity,Source No.|Sale,Oil,-1,Inn")
    assert "no column for the batch" in notes
    assert "no column for the customer" not in notes


@pytest.mark.parametrize(
    ("text", "first", "words"),
    [
        ("Order,Time,Qty|x,09:00,1|y,00:00,1", "y", "all rows are taken as of one day"),
        ("Order,Time,Qty|x,09:00,1|y,late,1|z,00:00,1", "x", "1 cells of 'Time' give no time"),
        ("Order,Date,Time,Qty|x,2026-01-02,09:00,1|y,2026-01-02 10:00,00:00,1", "y", "took"),
        ("Order,Date,Time,Qty|x,2026-01-03,00:00,1|y,2026-01-02,23:00,1", "y", "took"),
    ],
)
def test_a_time_of_day_orders_the_rows(text, first, words):
    trace = traced("Lot,Qty|A,9", text)
    notes = " ".join(trace.notes)
    assert (trace.order(0).id, words in notes) == (first, True)
    assert ("give no time" in notes) == ("late" in text)


def test_receipts_with_times_and_no_dates_keep_their_order():
    trace = traced("Lot,Time,Qty|A,09:00,1|B,08:00,1", "Order,Qty|x,1")
    assert holdings(trace) == {"x": [("A", 1)]}


@pytest.mark.parametrize(
    ("header", "cells", "is_turned"),
    [
        ("Entry No.", "10 9", True),
        ("Entry No.", "9 10", False),
        ("Entry No.", "9 9", False),
        ("Entry No.", "x 9", False),
        ("Entry No.", "9 x", False),
        ("Date", "2026-01-03 2026-01-02 2026-01-02", True),
        ("Date", "2026-01-02 2026-01-02", False),
        ("Date", "2026-01-03 2026-01-02 2026-01-01 2026-01-04", False),
    ],
)
def test_a_ledger_may_run_from_the_newest_row(header, cells, is_turned):
    text = "|".join([f"Type,Qty,{header}", *(f"Sale,1,{cell}" for cell in cells.split())])
    assert ("newest_first" in found(text)) == is_turned


def test_a_ledger_that_is_turned_keeps_each_rows_customer():
    text = "Entry No.,From,To,Qty|2,Stock,Inn,1|1,Stock,Pub,2"
    kinds = {"Inn": "ship", "Pub": "ship"}
    assert moved(text, "party", kinds=kinds) == "ship -2 Pub|ship -1 Inn"


@pytest.mark.parametrize(
    ("amounts", "expected"),
    [
        ("-1 -2", "ship -1|ship -2"),
        ("-1 -2 -3", "ship -1|ship -2|ship -3"),
        ("-1 -2 3", "return 1|return 2|ship -3"),
        ("-1 -1 -1 2 2 2", "return 1|return 1|return 1|ship -2|ship -2|ship -2"),
    ],
)
def test_the_sign_of_orders_is_that_of_most(amounts, expected):
    text = "|".join(["Order,Qty", *(f"S{n},{each}" for n, each in enumerate(amounts.split()))])
    assert orders(text) == expected
    assert ("negative_is_outgoing" in found(text, "orders")) == expected.startswith("ship")


@pytest.mark.parametrize(
    ("text", "named_as"), [("Lot,Qty|A,1", "batches"), ("Order,Lot|S1,A", "orders")]
)
def test_only_counted_orders_have_a_note_on_their_sign(text, named_as):
    assert "negative_is_outgoing" not in found(text, named_as)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Input Lot,Output Lot,Input Qty|A,X,2|A,Y,2", "use -2 A|use -2 A|make 0 X|make 0 Y"),
        (
            "Input Lot,Output Lot,Input Qty,Document|A,X,2,D|A,Y,2,D",
            "use -2 A|use 0 A|make 0 X|make 0 Y",
        ),
        ("Input Lot,Output Lot,Output Qty|A,X,5|B,X,5", "use 0 A|use 0 B|make 5 X|make 0 X"),
        ("Input Lot,Output Lot|,X|A,", "use 0|use 0 A|make 0 X"),
        ("Input Lot,Output Lot,Output Product|A,X,Pie|B,,Pie", "use 0 A|use 0 B|make 0 X|make 0"),
    ],
)
def test_a_link_table_counts_a_repeated_quantity_once(text, expected):
    assert moved(text, "lot") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Lot,Qty,flour_lot|B,4,F|C,3,", "make 4 B|receive 3 C|use 0 F"),
        ("Lot,Qty,flour_lot|B,4,F|B,-1,F", "make 4 B|send_back -1 B|use 0 F"),
        ("Lot,Item,Qty,flour_lot|B,Pie,4,F|C,Pie,3,", "make 4 B|make 3 C|use 0 F|use 0"),
        ("Lot,Item,Qty,flour_lot|B,Pie,4,F|C,Tin,3,", "make 4 B|receive 3 C|use 0 F"),
        ("Lot,Item,Qty,flour_lot|B,Pie,4,F|B,Pie,3,", "make 4 B|receive 3 B|use 0 F"),
        ("Lot,Item,Qty,Parent Batch|B,Pie,4,F|C,Pie,3,", "make 4 B|receive 3 C|use 0 F"),
        (
            "Lot,Qty,flour_lot,oil_lot|B,4,F,O|C,3,,O",
            "make 4 B|make 3 C|use 0 F|use 0|use 0 O|use 0 O",
        ),
        (
            "Lot,Qty,flour_lot,flour_lot_2|B,4,F,G|C,3,F,",
            "make 4 B|make 3 C|use 0 F|use 0 F|use 0 G",
        ),
    ],
)
def test_a_blank_ingredient_is_an_unknown_lot_where_the_product_usually_has_one(text, expected):
    assert moved(text, "lot", named_as="batches") == expected
