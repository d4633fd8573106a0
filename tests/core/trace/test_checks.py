"""The nine checks, each on a small ledger. In all of them, the lot A1 of Oil is bad."""

import pytest

from core.records import trace_orders
from tests.core.tracing import (
    as_csv,
    booked,
    doubts,
    failed_checks,
    in_stock,
    ledger,
    possible,
    recalled,
    source,
    traced,
)

CLEAN = """
    Date  Type     Document  Product  Lot  Qty  Customer  Status  Note
    2     Receipt  R1        Oil      A1   10   Press
    2     Receipt  R2        Oil      A2   10   Press
    3     Sale     S1        Oil      A1   -2   Inn
"""
USED_UP = "4 Scrap W Oil A1 -8\n"


def check(rows, **options):
    """The checks that fail once these rows are added, and the orders that become possible."""
    trace = booked(CLEAN + rows, **options)
    return " ".join(failed_checks(trace, "Oil:A1")), " ".join(possible(trace, "Oil:A1"))


def cases(**named):
    return pytest.mark.parametrize(("rows", "fails", "orders"), named.values(), ids=named)


def test_the_clean_ledger_balances():
    trace = booked(CLEAN)
    assert trace.recall(["A1"]).complete
    assert (recalled(trace, "A1"), in_stock(trace, "A1")) == (["S1"], {"A1": 8})


@cases(
    shipment_with_no_lot=("4 Sale S2 Oil . -1 Pub", "readable", "S2"),
    before_the_lot_came=("1 Sale S2 Oil . -1 Pub", "", ""),
    on_the_day_that_it_came=("2 Sale S2 Oil . -1 Pub", "readable", "S2"),
    on_the_day_that_it_ran_out=(USED_UP + "4 Sale S2 Oil . -1 Pub", "readable", "S2"),
    after_it_ran_out=(USED_UP + "5 Sale S2 Oil . -1 Pub", "", ""),
    return_after_it_ran_out=(USED_UP + "5 Return C Oil . 1 Inn", "readable", ""),
    of_another_product=("4 Sale S2 Tea . -1 Pub", "", ""),
    no_product_and_no_lot=("4 Sale S2 . . -1 Pub", "readable", "S2"),
    no_product_and_an_unknown_lot=("4 Sale S2 . X9 -1 Pub", "readable", "S2"),
    no_product_and_a_sound_lot=("4 Sale S2 . A2 -1 Pub", "", ""),
    use_with_no_lot=(
        "4 Use M Oil . -1\n4 Output M Pie P1 1\n5 Sale S2 Pie P1 -1 Pub\n4 Use N Oil A2 -1",
        "readable",
        "S2",
    ),
    draft=("4 Sale S2 Oil A1 -1 Pub Draft", "readable", "S2"),
    draft_of_a_sound_lot=("4 Sale S2 Oil A2 -1 Pub Draft", "", ""),
    cancelled=("4 Sale S2 Oil A1 -1 Pub Cancelled", "", ""),
    unknown_status=("4 Sale S2 Oil A1 -1 Pub Odd", "readable", ""),
    zero=("4 Sale S2 Oil A1 0 Pub", "readable", "S2"),
    no_number=("4 Sale S2 Oil A1 some Pub", "readable", "S2"),
    draft_output=(
        "4 Use M Oil A1 -1\n4 Output M Pie P1 1\n4 Output M Bun B1 1 . Draft\n"
        "5 Sale S2 Bun B1 -1 Pub",
        "readable",
        "S2",
    ),
    two_lots_in_a_cell=("4 Sale S2 Oil A1;A2 -3 Pub", "readable", ""),
)
def test_readable(rows, fails, orders):
    assert check(rows) == (fails, orders)


@cases(
    equal_rows=("3 Sale S1 Oil A1 -2 Inn", "once", ""),
    another_amount=("3 Sale S1 Oil A1 -3 Inn", "", ""),
    another_document=("3 Sale S2 Oil A1 -2 Inn", "", ""),
    of_a_sound_lot=("3 Sale S2 Oil A2 -2 Inn\n3 Sale S2 Oil A2 -2 Inn", "", ""),
)
def test_once(rows, fails, orders):
    assert check(rows) == (fails, orders)


@cases(
    the_bad_lot=("4 Sale S2 Oil A1 -9 Pub", "not_overdrawn", ""),
    to_the_last_unit=("4 Sale S2 Oil A1 -8 Pub", "", ""),
    another_lot=("4 Sale S2 Oil A2 -11 Pub", "not_overdrawn", ""),
    a_lot_that_never_came=("4 Sale S2 Oil X9 -1 Pub", "not_overdrawn", ""),
    once_the_bad_lot_is_gone=(USED_UP + "5 Sale S2 Oil A2 -11 Pub", "", ""),
    another_product=("2 Receipt R3 Tea T1 1\n4 Sale S2 Tea T1 -2 Pub", "", ""),
    within_a_day=("4 Sale S2 Oil A3 -1 Pub\n4 Receipt R3 Oil A3 1", "", ""),
    overnight=("4 Sale S2 Oil A3 -1 Pub\n5 Receipt R3 Oil A3 1", "not_overdrawn", ""),
)
def test_not_overdrawn(rows, fails, orders):
    assert check(rows) == (fails, orders)


def test_an_overdrawn_lot_is_named_with_its_amount_and_place():
    trace = booked("""
        Type     Document  Product  Lot  Qty  Place
        Receipt  R         Oil      A1    9   Cold
        Sale     S1        Oil      A1   -2   Dry
        Sale     S2        Oil      X9   -3   Cold""")
    assert [doubt.message for doubt in trace.recall(["A1"]).doubts] == [
        "Oil 'A1' gave out 2 more than it had at 'Dry'.",
        "3 of Oil 'X9' left, but that lot never came in. That may have been an affected lot.",
    ]


SOLD_PIE = "\n5 Sale S2 Pie P1 -1 Pub"


@cases(
    whole_production=("4 Use M Oil A1 -1\n4 Output M Pie P1 1" + SOLD_PIE, "", ""),
    use_with_no_output=("4 Use M Oil A1 -1", "both_sides", ""),
    use_with_no_document=("4 Use . Oil A1 -1", "both_sides", ""),
    sound_use_with_no_output=("4 Use M Oil A2 -1", "", ""),
    output_with_no_inputs=("4 Output M Pie P1 1" + SOLD_PIE, "both_sides", "S2"),
    before_the_lot_came=("1 Output M Pie P1 1" + SOLD_PIE, "", ""),
    output_of_sound_inputs=("4 Use M Oil A2 -1\n4 Output M Pie P1 1" + SOLD_PIE, "", ""),
    output_of_a_bought_lot=(
        "4 Use M Oil A2 -1\n4 Output M Oil A1 1\n4 Output M Pie P1 1" + SOLD_PIE,
        "both_sides",
        "S2",
    ),
    transfer_that_never_arrives=("4 Transfer T Oil A1 -1", "both_sides", ""),
    transfer_that_arrives=("4 Transfer T Oil A1 -1\n5 Transfer U Oil A1 1", "", ""),
    return_of_what_was_shipped=("4 Return C Oil A1 2 Inn", "", ""),
    return_of_more=("4 Return C Oil A1 3 Inn", "both_sides", ""),
    return_of_a_lot_never_shipped=(
        "4 Return C Oil A2 1 Pub\n5 Sale S2 Oil A2 -1 Deli",
        "both_sides",
        "S2",
    ),
    before_any_bad_unit_left=("2 Return C Oil A2 1 Pub", "", ""),
)
def test_both_sides(rows, fails, orders):
    assert check(rows) == (fails, orders)


@cases(
    scrapped=("4 Scrap W Oil A1 -1", "", ""),
    sent_back=("4 Send_back B Oil A1 -1 Press", "", ""),
    order_with_no_customer=("4 Sale S2 Oil A1 -1", "", ""),
    customer_with_no_order=("4 Sale . Oil A1 -1 Pub", "", ""),
    neither=("4 Sale . Oil A1 -1", "accounted", ""),
    to_its_supplier=("4 Sale S2 Oil A1 -1 Press", "accounted", ""),
    missing_in_a_count=("4 Count C Oil A1 -1", "accounted", ""),
    found_in_a_count=("4 Count C Oil A1 1", "accounted", ""),
    counts_that_cancel=("4 Count C Oil A1 -1\n5 Count D Oil A1 1", "", ""),
    count_of_a_sound_lot=("4 Count C Oil A2 -1", "", ""),
)
def test_accounted(rows, fails, orders):
    assert check(rows) == (fails, orders)


@pytest.mark.parametrize(
    ("place", "kinds", "fails"),
    [("Van", {}, ["accounted"]), ("Van", {"Van": "transfer"}, []), ("Store/Shelf", {}, [])],
)
def test_stock_at_a_place_that_is_not_known_as_ours(place, kinds, fails):
    text = f"""
        Type      Document  Lot  Qty  Place
        Receipt   R         A1    9   Store
        Sale      S         A1   -1   Store
        Transfer  T         A1   -2   Store
        Transfer  T         A1    2   {place}"""
    assert failed_checks(booked(text, kinds=kinds), "A1") == fails


def test_a_lot_of_unknown_size_is_not_accounted_for():
    assert failed_checks(traced(None, "Order,Lot,Qty|S,A1,1"), "A1") == ["accounted"]


SOLD_ON = "\n6 Sale S2 Oil N1 -1 Pub"


@cases(
    by_the_document=("5 Receipt S1 Oil N1 2" + SOLD_ON, "nothing_came_back", "S2"),
    from_the_customer=("5 Receipt R3 Oil N1 2 Inn" + SOLD_ON, "nothing_came_back", "S2"),
    in_another_spelling=("5 Receipt R3 Oil N1 2 INN." + SOLD_ON, "nothing_came_back", "S2"),
    on_the_same_day=("3 Receipt R3 Oil N1 2 Inn" + SOLD_ON, "nothing_came_back", "S2"),
    before_it_had_any=("2 Receipt R3 Oil N1 2 Inn" + SOLD_ON, "", ""),
    between_two_shipments=(
        "4 Receipt R3 Oil N1 2 Inn\n5 Sale S3 Oil A1 -1 Inn" + SOLD_ON,
        "nothing_came_back",
        "S2",
    ),
    from_someone_else=("5 Receipt R3 Oil N1 2 Mill" + SOLD_ON, "", ""),
    a_lot_that_also_went_there=("4 Sale S2 Oil A2 -1 Inn\n5 Return C Oil A2 1 Inn", "", ""),
    from_the_supplier_who_got_it_back=(
        "4 Send_back B Oil A1 -2 Press\n5 Receipt R3 Oil N1 2 Press" + SOLD_ON,
        "nothing_came_back",
        "S2",
    ),
    an_output_with_its_own_inputs=("3 Use S1 Oil A2 -1\n3 Output S1 Oil N1 1" + SOLD_ON, "", ""),
    by_a_count=(
        "4 Count C Oil A1 -2\n4 Count C Oil N1 2" + SOLD_ON,
        "accounted nothing_came_back",
        "S2",
    ),
)
def test_nothing_came_back(rows, fails, orders):
    assert check(rows) == (fails, orders)


@pytest.mark.parametrize(
    ("balances", "words"),
    [
        ((10, 15, 13), ""),
        ((10, 5, 8), ""),
        ((10, 15, 9), "row 4: The running balance of Oil is 4 less than the rows add up to."),
        ((12, 17, 15), "row 2: The running balance of Oil is 2 more than the rows add up to."),
    ],
)
@pytest.mark.parametrize("way", [1, -1], ids=["oldest first", "newest first"])
def test_a_running_balance_by_product_or_by_lot_must_agree(balances, words, way):
    rows = ["1 Receipt R1 Oil A1 10", "2 Receipt R2 Oil A2 5", "3 Sale S Oil A1 -2"]
    lines = [f"{row} {balance}" for row, balance in zip(rows, balances, strict=True)][::way]
    trace = booked("\n".join(["Date Type Document Product Lot Qty Balance", *lines]))
    assert words[7:] in doubts(trace, "A1")
    assert failed_checks(trace, "A1") == ["stock_agrees"] * bool(words)
    assert way < 0 or words in doubts(trace, "A1")


@pytest.mark.parametrize(
    ("counted", "tolerance", "fails"),
    [
        ("Lot,On hand|A1,8|A2,10", 0, []),
        ("Lot,On hand|A1,7", 0, ["stock_agrees"]),
        ("Lot,On hand|A1,7", 0.1, []),
        ("Lot,On hand|A1,8|A2,12", 0, ["stock_agrees"]),
        ("Lot,On hand|A1,5|A1,3", 0, []),
        ("Lot,Qty|A1,10", 0, []),
        ("Lot,Qty|A1,8", 0, []),
        ("Lot,Qty|A1,9", 0, ["stock_agrees"]),
    ],
)
def test_a_stock_list_is_a_count(counted, tolerance, fails):
    moves = [source("ledger.csv", as_csv(CLEAN))]
    trace = trace_orders(batches=source("count.csv", counted), moves=moves)
    assert failed_checks(trace, "A1", tolerance=tolerance) == fails
    assert in_stock(trace, "A1") == {"A1": 8}


@cases(
    in_a_note=("4 Sale S2 Oil A2 -1 Pub . took_A1_instead", "mentions", "S2"),
    in_lower_case=("4 Sale S2 Oil A2 -1 Pub . (a1)", "mentions", "S2"),
    within_a_word=("4 Sale S2 Oil A2 -1 Pub . BA12", "", ""),
    on_its_own_row=("4 Sale S2 Oil A1 -1 Pub . A1_checked", "", ""),
    on_a_cancelled_row=("4 Sale S2 Oil A2 -1 Pub Cancelled A1", "", ""),
    on_an_output_made_from_it=("4 Use M Oil A1 -1\n4 Output M Pie P1 1 . . of_A1", "", ""),
    on_an_input_of_an_affected_lot=(
        "4 Use M Oil A1 -1\n4 Use M Oil A2 -1 . . for_P1\n4 Output M Pie P1 1",
        "",
        "",
    ),
    on_a_receipt=("4 Receipt R3 Oil N1 2 . . was_A1" + SOLD_ON, "mentions", "S2"),
    under_another_product=("4 Sale S2 Olive_oil A1 -1 Pub", "mentions", "S2"),
    of_a_product_with_its_own_receipt=("2 Receipt R3 Tea A1 5\n4 Sale S2 Tea A1 -1 Pub", "", ""),
)
def test_mentions(rows, fails, orders):
    assert check(rows) == (fails, orders)


def test_quantities_and_running_numbers_are_not_searched():
    trace = ledger("Entry No,Type,Document,Lot,Qty|7,Receipt,R,8,7|8,Sale,S,8,-1|9,Receipt,Q,7,8")
    assert trace.recall(["7", "8"]).complete


def test_a_title_is_searched():
    trace = ledger(f"Export without A1|{as_csv(CLEAN)}")
    assert "row 1: 'A1' is mentioned outside the table" in doubts(trace, "A1")


def test_files_with_no_shipments_have_not_recorded_them():
    trace = traced("Lot,Qty|A1,5", None)
    assert (failed_checks(trace, "A1"), doubts(trace, "A1")) == (
        ["recorded"],
        "The files list no shipments.",
    )


def test_a_doubt_names_its_rows_its_goods_and_its_mend():
    trace = booked(CLEAN + "4 Sale S2 Oil . -1.5 Pub\n4 Sale S2 Oil . -3 Pub")
    (doubt,) = trace.recall(["A1"]).doubts
    assert str(doubt) == (
        "ledger.csv, rows 5 and 6: The shipment S2 of 1.5 of Oil to Pub names no lot."
    )
    assert doubt.mend == "Find its lot on the paperwork."


def test_each_issue_with_no_document_is_a_doubt_of_its_own():
    assert check("4 Use . Oil A1 -1\n5 Use . Oil A1 -2") == ("both_sides both_sides", "")
    assert check("4 Use M Oil A1 -1\n5 Use M Oil A1 -2") == ("both_sides", "")


def test_a_running_balance_may_have_decimals_and_blanks():
    text = "Type,Document,Lot,Qty,Balance|Receipt,R,A1,9.5,9.5|Sale,S,A1,-1,|Sale,T,A1,-1,{}"
    assert failed_checks(ledger(text.format(7.5)), "A1") == []
    assert failed_checks(ledger(text.format(7)), "A1") == ["stock_agrees"]
