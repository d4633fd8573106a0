"""What blank lots, missing codes and odd layouts come to, in small ledgers."""

import pytest

from core import InputError
from core.records import trace_orders
from core.stock.search import search
from tests.core.recall.ledgers import books, rules
from tests.core.tracing import doubts, holdings, in_stock, ledger, recalled, source, traced


def lots(trace):
    return [trace.lots.codes[lot] for lot in range(len(trace.lots))]


def test_goods_that_never_have_a_lot_get_none():
    boxes = "1 Receipt G Box ~ 9", "2 Sale S Box ~ -1 Inn"
    trace = books("1 Receipt G Oil A1 9", "2 Sale S Oil A1 -1 Inn", *boxes)
    assert (lots(trace), rules(trace, "A1"), trace.summary.short_orders) == (["A1"], [], 0)


def test_a_blank_receipt_or_output_is_a_lot_with_a_number():
    rows = "1 Receipt G Oil A1 9", "2 Receipt H Oil ~ 9", "3 Use M Oil A1 -1", "3 Output M Soap ~ 4"
    trace = books(*rows, "4 Sale S Soap ~ -1 Inn")
    assert (lots(trace), recalled(trace, "A1")) == (["A1", "#2", "#4"], ["S"])
    assert "2 rows with no batch code, numbered with a # (rows 3, 5)" in " ".join(trace.notes)


def test_a_receipt_whose_lot_is_named_only_as_it_leaves_is_no_second_lot():
    assert lots(books("1 Receipt G Oil ~ 9", "2 Sale S Oil A1 -1 Inn")) == ["A1"]
    named_too = "1 Receipt G Oil ~ 9", "1 Receipt H Oil A1 9", "2 Sale S Oil A1 -1 Inn"
    assert lots(books(*named_too)) == ["#1", "A1"]


def test_a_number_never_passes_for_a_real_code():
    assert lots(books("1 Receipt G Oil #2 9", "1 Receipt H Oil ~ 9")) == ["#2", "##2"]


def test_numbers_in_several_files_name_their_file():
    files = [source(name, "Type,Qty|Receipt,9|Sale,-1") for name in ("a.csv", "b.csv")]
    trace = trace_orders(moves=files)
    assert lots(trace) == ["#1 of a.csv", "#1 of b.csv"]
    assert list(holdings(trace)) == ["#2 of a.csv", "#2 of b.csv"]


def test_stock_that_only_arrives_by_transfer_is_received():
    trace = books("1 Transfer T Oil ~ 9", "2 Sale S Oil ~ -4 Inn")
    assert in_stock(trace, "1") == {"1": 5}
    trace = books("1 Transfer T Oil A1 9", "2 Sale S Oil A1 -4 Inn")
    assert (in_stock(trace, "A1"), trace.recall(["A1"]).lot(0).entries["received"]) == (
        {"A1": 5},
        9,
    )


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("3 Sale T Oil ~ -2 Cafe", "no_lot"),
        ("3 Scrap T Oil ~ -2", "written_off_with_no_lot"),
        ("3 Purchase_return T Oil ~ -2", "sent_back_with_no_lot"),
        ("3 Return T Oil ~ 2 Cafe", "unmatched_return"),
        ("3 Return T Oil A1 2 Cafe", "unmatched_return"),
    ],
)
def test_a_row_in_doubt_moves_no_lot_and_concerns_its_product_alone(row, rule):
    salt = "1 Receipt H Salt T1 9", "2 Sale U Salt T1 -1 Inn"
    trace = books("1 Receipt G Oil A1 9", "2 Sale S Oil A1 -1 Inn", *salt, row)
    assert (rules(trace, "A1"), rules(trace, "T1")) == ([rule], [])
    assert [each.rule.name.lower() for each in trace.doubts] == [rule]
    assert in_stock(trace, "A1") == {"A1": 10 if "A1" in row else 8}


def test_a_blank_write_off_is_inferred_where_shipments_are():
    trace = books("1 Receipt G Oil A1 9", "2 Sale S Oil ~ -1 Inn", "3 Scrap T Oil ~ -2")
    assert (in_stock(trace, "A1"), rules(trace, "A1")) == ({"A1": 6}, ["inferred"])


def test_doubts_about_one_lot_leave_its_neighbour_alone():
    stock = [f"1 Receipt G Oil A{n} 9" for n in (1, 2, 3, 4)]
    rows = "2 Sale S Oil A1_+_A2 -4 Inn", "2 Use ~ Oil A3 -1", "2 Output ~ Soap P1 4"
    trace = books(*stock, *rows, "3 Return R Oil A1 5 Cafe")
    assert (rules(trace, "A2"), rules(trace, "A4")) == (["shared_cell"], [])
    assert rules(trace, "A3") == ["guessed_production", "inferred"]


def test_a_guess_early_in_a_chain_marks_all_that_follows():
    rows = "1 Receipt G Oil A1 9", "2 Use ~ Oil A1 -1", "2 Output ~ Soap P1 4"
    trace = books(*rows, "3 Use M Soap P1 -1", "3 Output M Kit K1 1")
    assert [each.inferred for each in trace.recall(["A1"]).affected.values()] == [False, True, True]
    upstream = trace.genealogy.upstream({2: 10**9})
    assert [each.inferred for each in upstream.values()] == [False, False, True]


def test_stock_on_its_way_is_still_stock():
    rows = "1 Receipt G Oil A1 9, North", "2 Transfer T Oil A1 -4, North"
    lot = books(*rows, more="Location").recall(["A1"]).lot(0)
    assert (lot.in_stock, lot.places) == (9, [("North", 5), ("in transit", 4)])


def test_places_that_do_not_add_up_are_given_as_a_choice():
    rows = "1 Receipt G Oil A1 9, North", "1 Receipt G Oil A1 2, East", "2 Sale S Oil A1 -4, South"
    assert books(*rows, more="Location").recall(["A1"]).lot(0).places == [("North or East", 7)]


def test_a_later_receipt_of_a_lot_refills_nothing():
    rows = "1 Receipt G Oil A1 9", "2 Sale S Oil A1 -1 Inn", "5 Receipt H Oil A1 9"
    assert books(*rows).genealogy.refills.begun == {}


def test_orders_with_no_quantities_have_no_bad_units():
    recall = traced(None, "order,lot|1,A").recall(["A"])
    assert recall.bad_in(next(recall.orders())) == ([0], None)


def test_a_ledger_with_no_shipments_is_counted_and_finds_no_one():
    trace = books("1 Receipt G Oil A1 9")
    assert (trace.summary.shipped_units, rules(trace, "A1")) == (0, ["no_shipments"])


def test_a_recalled_order_with_no_customer_among_others_that_have_one():
    rows = (
        "1 Receipt G Oil A1 9",
        "1 Receipt G Oil A2 9",
        "2 Sale S Oil A1 -1",
        "2 Sale T Oil A2 -1 Inn",
    )
    assert (rules(books(*rows), "A1"), rules(books(*rows), "A2")) == (["no_customer"], [])


@pytest.mark.parametrize("sign", ["", "-"])
def test_quantities_with_no_sign_go_by_their_type(sign):
    rows = "1 Receipt G Oil A1 20", f"2 Sale S Oil A1 {sign}3 Inn", f"2 Scrap W Oil A1 {sign}2"
    assert in_stock(books(*rows, "3 Count C Oil A1 -1", "3 Count D Oil A1 4"), "A1") == {"A1": 18}


def test_a_type_that_the_user_calls_a_count_keeps_its_sign():
    rows = "1 Receipt G Oil A1 20", "2 Sale S Oil A1 3 Inn", "3 Diff C Oil A1 4"
    assert in_stock(books(*rows, kinds={"Diff": "count"}), "A1") == {"A1": 21}


def test_a_typed_transfer_with_both_ends_moves_between_them():
    trace = ledger(
        "Type,Lot,Qty,From,To|Receipt,A1,9,,North|Transfer,A1,4,North,South|Sale,A1,-1,South,"
    )
    assert trace.recall(["A1"]).lot(0).places == [("North", 5), ("South", 3)]


def test_a_negative_row_between_places_runs_backward():
    trace = ledger("Lot,From,To,Qty|A1,Vendors,WH,9|A1,WH,Customers,4|A1,WH,Customers,-1")
    assert in_stock(trace, "A1") == {"A1": 6}


def test_a_place_can_be_a_customer_by_name_or_be_ignored():
    rows = "Lot,From,To,Qty|A1,Vendors,WH,9|A1,WH,Roma,4|A1,WH,Quotes,2|A1,Quotes,WH,1"
    trace = ledger(rows, kinds={"Roma": "ship", "Quotes": "ignore"})
    assert (trace.recall(["A1"]).customers, in_stock(trace, "A1")) == (["Roma"], {"A1": 5})


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A1,Mill,WH,9|A1,WH,Inn,1", "places 'Mill', 'WH'"),
        ("A1,Vendors,WH,9|A1,WH,,1", "place ''"),
        ("A1,Vendors,WH,9|A1,WH,Virtual Locations/Loans,1", "place 'Virtual Locations/Loans'"),
    ],
)
def test_a_place_that_could_mean_several_things_is_asked_about(rows, message):
    with pytest.raises(InputError, match=message):
        ledger(f"Lot,From,To,Qty|{rows}")


def test_a_bundle_hides_lots_however_far_down_it_stands():
    header = "Item,In Qty,Out Qty,Voucher Type,Batch,Serial and Batch Bundle"
    rows = [header, *["Oil,9,0,Purchase Receipt,A1,B-1"] * 70]
    assert "hides the batches" not in doubts(ledger("|".join([*rows, "Oil,0,-1,Delivery Note,,"])))
    assert "hides the batches" in doubts(ledger("|".join([*rows, "Oil,0,-1,Delivery Note,,B-2"])))


def test_a_last_row_that_repeats_a_name_is_no_footer():
    rows = "Product,Lot,Sent to|Plum jam small jar,J1,Inn|"
    assert traced(None, f"{rows}Plum jam small jar,,").summary.orders == 2
    assert traced(None, f"{rows}Printed by the office,,").summary.orders == 1


def test_a_return_is_no_origin():
    trace = books("1 Receipt G Oil A1 9", "2 Sale S Oil N1 -4 Inn", "3 Return R Oil N1 1 Inn")
    assert trace.balances.has_origin.tolist() == [True, False]


def test_orders_with_a_time_and_no_date_run_by_the_clock():
    trace = traced("lot,qty|A,1|B,1", "order,time,qty|late,15:00,1|early,08:00,1")
    assert holdings(trace) == {"early": [("A", 1)], "late": [("B", 1)]}


def test_a_continued_line_keeps_a_status_of_its_own():
    rows = "order,customer,lot,qty,status|1,Inn,A,1,Shipped|,,B,1,Cancelled"
    assert holdings(traced(None, rows)) == {"1": [("A", 1)]}


def test_a_row_with_no_type_and_no_quantity_is_set_aside():
    trace = ledger("Type,Lot,Qty,Customer|Receipt,A1,9,|Sale,A1,-1,Inn|,A2,,")
    assert (lots(trace), trace.tables[0].set_aside) == (["A1"], 1)


def test_a_product_is_parted_from_its_code_by_a_colon_alone():
    trace = books("1 Receipt G Oil A1 9")
    assert trace.find("Oil:A1") == [0]
    with pytest.raises(InputError, match="no batch 'Oil-A1'"):
        trace.find("Oil-A1")


def test_a_search_that_finds_nothing_says_what_it_looked_for():
    trace = books("1 Receipt G Oil A1 9", "2 Sale S Oil A1 -1 Inn")
    for among, word in (("lots", "batch"), ("orders", "order")):
        with pytest.raises(InputError, match=f"no {word} 'zzz'"):
            search(trace.journal, trace.orders, "zzz", among)


def test_reading_one_product_is_a_doubt_only_if_something_is_made_of_it():
    rows = (
        "1 Receipt G Oil A1 9",
        "2 Use M Oil A1 -1",
        "2 Output M Soap P1 4",
        "3 Sale S Soap P1 -1 Inn",
    )
    assert "only one product was read" in doubts(books(*rows, product="Oil"))
    assert not doubts(books(*rows, product="Soap"))


def test_a_status_column_is_not_called_empty_when_it_set_rows_aside():
    rows = "1 Receipt G Oil A1 9,", "2 Sale S Oil A1 -4 Inn,"
    assert "'Status' is empty" in " ".join(books(*rows, more="Status").notes)
    assert "is empty" not in " ".join(books(*rows, f"{rows[1]}Draft", more="Status").notes)


@pytest.mark.parametrize("status", ["Planned", "Scheduled"])
def test_a_production_that_is_only_planned_moves_nothing(status):
    done = "1 Receipt G Oil A1 9", "2 Sale S Oil A1 -1 Inn"
    trace = books(
        *done, f"9 Use M Oil ~ -5,{status}", f"9 Output M Pie ~ 5,{status}", more="Status"
    )
    assert (in_stock(trace, "A1"), rules(trace, "A1")) == ({"A1": 8}, [])


def test_a_by_product_is_an_output():
    run = "2 Use M Milk A1 -9", "2 Output M Cheese C1 1", "2 By-product M Whey W1 7"
    assert in_stock(books("1 Receipt G Milk A1 9", *run), "A1") == {"A1": 0, "C1": 1, "W1": 7}
