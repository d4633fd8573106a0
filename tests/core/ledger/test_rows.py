"""Every row is a movement, is left out by the mapping, or is unread, and the tally adds up."""

import pytest

from core import InputError
from core.records import Rule, read_history
from tests.core.tracing import booked, holdings, ledger, movements, movements_of, source, traced


def history(text, **options):
    return read_history(source("orders.csv", text, **options))


def test_the_tally_adds_up_and_each_unread_row_is_named():
    rows = "a,5,Done|b,0,|c,many,||d,3,Cancelled|e,2,Draft|f,1,,spilled|Total,11,"
    assert history(f"Order,Qty,Status|{rows}").notes[1:] == (
        "orders.csv: of its 7 rows, 1 read, 1 left out as totals, "
        "1 left out as cancelled, 4 unread.",
        "orders.csv, row 3: not read, as it has a quantity of 0.",
        "orders.csv, row 4: not read, as it has 'many' under 'Qty', which is not a quantity.",
        "orders.csv, row 7: not read, as it has the status 'Draft'.",
        "orders.csv, row 8: not read, as it has more cells than the header.",
    )


def test_of_many_causes_the_later_rows_are_named_together():
    notes = history("Order,Qty|a,1|" + "|".join(f"b,x{n}" for n in range(20))).notes
    assert notes[-1].endswith("rows 13, 14, 15, 16, 17, 18, 19, 20 and 2 more: not read either.")


@pytest.mark.parametrize(
    ("text", "unread"),
    [
        ("Customer,Order,Qty|Inn,A1,4|Inn,A2,3|Inn Total,,7|Bar,A3,2|Bar Total,,2|Total,,9", 0),
        ("Order,Qty|A1,4|A2,3|,7|A3,2|,9", 0),
        ("Order,Qty|A1,4|A2,3|A3,2|Total,10", 1),
        ("Order,Qty|A1,4|A2,3|A3,2|Printed by admin", 1),
        ("Order,Qty|A1,4|TOTAL-7,3|Total Fitness,2", 0),
        ("Customer,Order,Qty|Inn,A1,4|Total,A2,3|Bar,A3,2", 0),
        ("Product,Qty|Dim sum,4|Dim sum,3|Dim sum,2", 0),
        ("Order,Customer,Product,Qty|A1,Inn,tea,1|,,tea,3|A2,Bar,tea,3|A3,Spa,tea,2", 0),
    ],
)
def test_report_layouts_give_their_orders_and_no_more(text, unread):
    found = history(text)
    assert found.sizes.tolist() == [4, 3, 2]
    assert sum("not read" in note for note in found.notes) == unread


def test_a_line_with_goods_but_no_order_and_no_date_continues_the_row_above():
    trace = traced(None, "Order,Date,Customer,Lot,Qty|S1,2026-01-02,Inn,A,1|,,,B,2|,,,C,3")
    assert holdings(trace) == {"S1": [("A", 1), ("B", 2), ("C", 3)]}
    assert trace.recall(["C"]).customers == ["Inn"]


def test_a_row_that_lacks_only_a_date_keeps_its_place():
    found = history("Order,Date,Qty|a,2026-01-05,1|b,,2|c,2026-01-03,3|d,2026-01-09,4")
    assert found.sizes.tolist() == [3, 1, 2, 4]


@pytest.mark.parametrize(
    "rows",
    [
        "3 ship S2 -1 .|2 ship S1 -1 .|2 ship S0 -1 .",
        "2 ship S2 -1 9|2 ship S1 -1 8|2 ship S0 -1 7",
    ],
)
def test_a_ledger_that_lists_the_newest_first_is_turned_round(rows):
    trace = booked("Date Type Document Qty Entry_No\n" + rows.replace("|", "\n"))
    assert [order.id for order in trace.orders] == ["S0", "S1", "S2"]


def test_rows_are_chosen_by_only_and_skip():
    text = "Order,Site,Note,Qty|a,North,,1|b,South,,2|c,North,Sample,3|d,north,,4|e,East,,5"
    found = history(text, only=("Site=North", "site=East"), skip=("Note=sample",))
    assert found.sizes.tolist() == [1, 4, 5]
    with pytest.raises(InputError, match="No file has a column 'Plant'"):
        history(text, only=("Plant=North",))


@pytest.mark.parametrize(
    "text",
    [
        "Type,Lot,Qty|Receipt,A,9|Sale,A,-4|Return,A,1|Negative Adjmt.,A,-2",
        "Type,Lot,Qty|Receipt,A,9|Sale,A,4|Return,A,1|Negative Adjmt.,A,2",
        "Type,Lot,Qty|RECEIPT,A,9|sale,A,4|Sale,A,-1|Count,A,-2",
        "Type,Lot,In,Out|Receipt,A,9,|Sale,A,,4|Sale,A,1,|Count,A,,2",
        "Type,Lot,In,Out|Receipt,A,9,0|Sale,A,0,-4|Sale,A,1,0|Count,A,0,-2",
        "From,To,Lot,Qty|Vendors,Stock,A,9|Stock,Customers,A,4|Customers,Stock,A,1|"
        "Stock,Inventory adjustment,A,2",
    ],
)
def test_each_way_to_write_a_direction(text):
    assert movements(ledger(text)) == [
        ("receive", "A", 9),
        ("ship", "A", -4),
        ("return", "A", 1),
        ("count", "A", -2),
    ]


def test_the_users_meanings_come_before_the_usual_ones():
    text = "Type,Lot,Qty,Status|Receipt,A,9,|Sale,A,-1,Draft|Issue,A,-2,|Memo,A,-3,|Sale,A,-4,X"
    trace = ledger(
        text, kinds={"issue": "scrap", "Memo": "ignore", "Draft": "moved", "X": "ignore"}
    )
    assert movements(trace) == [("receive", "A", 9), ("ship", "A", -1), ("scrap", "A", -2)]


def test_the_first_rule_that_matches_a_row_wins():
    rules = (
        Rule({"kind": ["Sale"], "Reason": ["Sample", "Gift"]}, "scrap"),
        Rule({"Reason": ["*"]}, "count", "negative"),
    )
    text = "Type,Order,Customer,Lot,Qty,Reason|Receipt,R,,A,9,New|Sale,S,Inn,A,-1,gift|"
    trace = ledger(
        text + "Sale,T,Inn,A,-2,Lost|Sale,U,Inn,A,-3,", rules=rules, columns={"product": ""}
    )
    assert [each.kind for each in movements_of(trace)] == ["receive", "scrap", "count", "ship"]


def test_what_is_moved_to_a_scrap_store_is_scrapped():
    trace = booked("""
        Type      Document  Lot  Qty  Place
        Receipt   R         A     9   Store
        Transfer  T         A    -2   Store
        Transfer  T         A     2   Scrap""")
    (lot,) = trace.lots.values()
    assert (trace.balance(lot).entries["scrapped"], lot.stock_by_place()) == (2, {"Store": 7})


def test_a_typed_row_with_two_places_moves_between_them():
    text = "Type,Lot,Qty,From,To|Receipt,A,9,Mill,North|Transfer,A,4,North,South|Sale,A,1,South,Inn"
    assert ledger(text).lots["", "A"].stock_by_place() == {"North": 5, "South": 3}


def test_a_place_that_the_user_calls_a_customer_is_called_by_its_name():
    text = "Ref,Lot,Qty,From,To|R,A,9,Vendors,Stock|S,A,1,Stock,Hotel Roma|T,A,1,Stock,Customers"
    recall = ledger(text, kinds={"Hotel Roma": "ship"}).recall(["A"])
    assert [order.customer for order in recall.orders()] == ["Hotel Roma", ""]


def test_an_order_with_no_number_is_called_by_its_rank():
    assert list(holdings(traced(None, "Lot,Qty|A,1||B,1"))) == ["1", "2"]
    assert list(holdings(traced(None, "Order,Date,Lot|S,2026-01-01,A|,2026-01-01,B"))) == [
        "S",
        "#2",
    ]


@pytest.mark.parametrize(
    ("sizes", "shipped"), [("-4|4", ["1"]), ("4|-4", ["1"]), ("-4|2|-2|4", ["1", "3"])]
)
def test_where_signs_are_even_the_first_row_is_a_shipment(sizes, shipped):
    rows = "|".join(f"A,{size}" for size in sizes.split("|"))
    assert list(holdings(traced(None, f"Lot,Qty|{rows}"))) == shipped


@pytest.mark.parametrize("header", ["From", "To"])
def test_a_single_column_of_places_is_where_the_stock_is(header):
    trace = ledger(f"Type,Lot,Qty,{header}|Receipt,A,9,North|Sale,A,1,North")
    assert trace.lots["", "A"].stock_by_place() == {"North": 8}


def test_a_negative_quantity_between_two_places_goes_the_other_way():
    trace = ledger("From,To,Lot,Qty|Vendors,Stock,A,9|Customers,Stock,A,-4")
    assert movements(trace) == [("receive", "A", 9), ("ship", "A", -4)]


def test_a_ledger_of_places_is_not_asked_for_the_sign_of_its_shipments():
    text = "From,To,Lot,Qty|Vendors,Stock,A,9|Stock,Customers,A,4"
    assert movements(ledger(text, outgoing="negative")) == movements(ledger(text))


@pytest.mark.parametrize("row", ["Total,A,7", "Grand total,A,7"])
def test_a_row_with_a_lot_is_no_total(row):
    assert len(traced(None, f"Customer,Lot,Qty|Inn,A,4|Pub,A,3|{row}").orders) == 3


def test_a_typed_transfer_between_two_places_may_have_a_minus():
    text = "Type,Lot,Qty,From,To|Receipt,A,9,,North|Transfer,A,-4,North,South|Sale,A,-1,South,"
    assert ledger(text).lots["", "A"].stock_by_place() == {"North": 5, "South": 3}


def test_rows_are_left_out_by_their_place():
    text = "From,To,Lot,Qty|Vendors,Stock,A,9|Stock,Customers,A,4|Stock,Test,A,1"
    trace = ledger(text, kinds={"Test": "ignore"})
    assert movements(trace) == [("receive", "A", 9), ("ship", "A", -4)]
    assert "1 left out by their place" in trace.notes[-1]


def test_a_word_for_a_type_does_not_also_explain_a_place_of_that_name():
    text = "Type,Lot,Qty,Place|Receipt,A,9,Kitchen|Kitchen,A,-1,Kitchen"
    trace = ledger(text, kinds={"Kitchen": "use"})
    assert movements(trace) == [("receive", "A", 9), ("use", "A", -1)]


def test_a_continued_line_keeps_what_it_has_of_its_own():
    trace = traced(None, "Order,Customer,Lot,Qty,Status|S1,Inn,A,1,Done|,,B,2,Cancelled")
    assert holdings(trace) == {"S1": [("A", 1)]}


@pytest.mark.parametrize("rows", ["S1,Inn,A,1|,Pub,B,2", ",,B,2|S1,Inn,A,1", ",Inn,A,1|,,B,2"])
def test_a_line_continues_only_an_order_above_it_and_only_if_it_names_no_customer(rows):
    (order,) = traced(None, f"Order,Customer,Lot,Qty|{rows}").recall(["B"]).orders()
    assert (order.id != "S1", order.customer != "Inn") == (True, True)


def test_a_date_that_cannot_be_read_is_named_beside_an_order_number():
    notes = history("Order,Date,Qty|S1,2026-01-02,1|S2,soon,2").notes
    assert notes[-1].endswith("has 'soon' under 'Date', which is not a date.")


def test_a_footnote_that_ends_in_a_number_is_no_order_but_a_long_order_name_is():
    trace = traced(None, "Order,Lot|S1,A|the very big order,A|Printed on page 1,")
    assert list(holdings(trace)) == ["S1", "the very big order"]


def test_only_a_ledger_in_falling_order_is_turned_round():
    listed = traced(None, "Order,Date,Lot|S1,2026-01-02,A|S2,2026-01-02,A|S0,2026-01-01,A")
    mixed = booked("Date Type Document Qty\n3 ship S1 -1\n3 ship S2 -1\n1 ship S0 -1\n2 ship T -1")
    assert (list(holdings(listed)), list(holdings(mixed))) == (
        ["S0", "S1", "S2"],
        ["S0", "T", "S1", "S2"],
    )


def test_a_ledger_with_no_types_leaves_its_blank_quantity_unread():
    trace = ledger("Ref,Lot,Qty|R,A,9|S,A,-4|T,A,", columns={"kind": ""})
    assert movements(trace) == [("receive", "A", 9), ("ship", "A", -4)]


@pytest.mark.parametrize(("header", "change"), [("In", 4), ("Out", -4)])
def test_a_ledger_may_have_only_what_came_in_or_went_out(header, change):
    trace = ledger(f"Type,Lot,{header}|Count,A,4", columns={header.lower(): header})
    assert movements(trace) == [("count", "A", change)]


def test_a_quantity_column_goes_before_in_and_out():
    assert movements(ledger("Type,Lot,Qty,In|Receipt,A,9,1")) == [("receive", "A", 9)]


@pytest.mark.parametrize(("outgoing", "shipped"), [("negative", ["1"]), ("positive", ["2"])])
def test_the_user_may_say_which_sign_a_shipment_has(outgoing, shipped):
    assert list(holdings(traced(None, "Lot,Qty|A,-1|B,9", outgoing=outgoing))) == shipped


def test_signs_may_be_the_movement_types():
    trace = ledger("Type,Lot,Qty|+,A,9|-,A,4", kinds={"+": "receive", "-": "ship"})
    assert movements(trace) == [("receive", "A", 9), ("ship", "A", -4)]


def test_a_rule_with_no_sign_holds_in_a_file_without_signs():
    rules = (Rule({"Order": ["S2"]}, "scrap"),)
    trace = ledger("Type,Order,Lot,Qty|Sale,S1,A,1|Sale,S2,A,2", rules=rules)
    assert movements(trace) == [("ship", "A", -1), ("scrap", "A", -2)]


def test_a_hold_is_no_known_status_for_a_shipment():
    trace = traced(None, "Order,Lot,Qty,Status|S,A,1,On hold")
    assert "unknown status 'On hold'" in str(trace.recall(["A"]).doubts[0])


def test_a_site_is_part_of_the_place():
    trace = ledger("Type,Lot,Qty,Plant,Location|Receipt,A,9,North,Store|Receipt,A,1,South,Store")
    assert trace.lots["", "A"].stock_by_place() == {"North Store": 9, "South Store": 1}


def test_a_typed_row_with_neither_from_nor_to_is_at_its_place():
    trace = ledger("Type,Lot,Qty,Place,From,To|Receipt,A,9,Depot,,|Receipt,A,1,,Mill,North")
    assert trace.lots["", "A"].stock_by_place() == {"Depot": 9, "North": 1}


def test_a_typed_transfer_may_have_a_row_for_each_end():
    text = "Type,Lot,Qty,From,To|Receipt,A,9,,North|Transfer,A,-4,North,|Transfer,A,4,,South"
    assert ledger(text).lots["", "A"].stock_by_place() == {"North": 5, "South": 4}


def test_a_drop_shipment_passes_through_our_stock_and_keeps_its_customer():
    text = "Ref,Customer,Lot,Qty,From,To|S,Ann,A,4,Vendors,Hotel Roma"
    trace = ledger(text, kinds={"Hotel Roma": "ship"})
    assert movements(trace) == [("receive", "A", 4), ("ship", "A", -4)]
    assert trace.recall(["A"]).customers == ["Ann"]


@pytest.mark.parametrize(
    "text",
    ["Ref,Lot,From,To|S,A,Stock,Customers", "Type,Ref,Lot,Place|Sale,S,A,Store|Transfer,T,A,Scrap"],
)
def test_places_are_read_without_quantities(text):
    assert holdings(ledger(text)) == {"S": [("A", None)]}


def test_a_receipt_with_no_supplier_has_its_party():
    text = "Type,Lot,Qty,Customer,Supplier|Receipt,A,9,Mill,|Receipt,A,1,,Farm"
    trace = ledger(text)
    assert trace.supplier_of(trace.lots["", "A"]) == "Mill; Farm"
