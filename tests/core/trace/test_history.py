"""A file as the demand of a what-if."""

import pytest

from core.errors import InputError
from core.model.checks import LONGEST_WORD
from core.trace.history import SeveralProducts, read_history
from tests.core.tracing import as_csv, source

HEADER = "Date Type Document Qty Product Status"


def history(rows, header=HEADER, **options):
    return read_history(source("ledger.csv", as_csv(header + rows), **options))


def test_orders_are_merged_and_stand_in_time_order():
    found = history("""
        3 ship S1 -1 Tea
        2 ship S2 -2 Tea
        4 ship S1 -4 Tea
        5 ship .  -7 Tea
        5 ship .  -8 Tea""")
    assert found.sizes.tolist() == [2, 5, 7, 8]


def test_only_shipments_count():
    found = history("""
        1 receive R  9 Tea
        2 ship    S -2 Tea
        3 use     M -3 Tea
        4 return  S  1 Tea""")
    assert found.sizes.tolist() == [2]


def test_what_is_never_shipped_has_its_uses_as_orders():
    rows = """
        1 use  M1 -3 Flour
        1 use  M1 -1 Flour
        1 make M1  5 Bread
        2 use  M2 -2 Flour
        3 use  M2  1 Flour
        4 ship S  -5 Bread"""
    found = history(rows, product="Flour")
    assert found.sizes.tolist() == [4, 2]


def test_an_unknown_status_is_counted_with_a_note():
    found = history("\n1 ship S -2 Tea odd\n2 ship T -3 Tea done")
    assert found.sizes.tolist() == [2, 3]
    assert found.basis == "Rows with the status 'odd' count as shipped."


def test_several_products_are_offered_with_the_largest_shipped_first():
    with pytest.raises(SeveralProducts, match=r"3 products.*'Jam' \(5 units\)") as refusal:
        history("""
            1 ship    S -2 Tea
            1 ship    S -5 Jam
            2 use     M -9 Sugar
            2 use     M -9 Tea
            3 use     M  1 Sugar
            3 receive R  9 Salt
            3 scrap   C -1 Salt""")
    offered = [(each.code, each.units) for each in refusal.value.products]
    assert offered == [("Jam", 5), ("Tea", 2), ("Sugar", 9)]


@pytest.mark.parametrize(
    ("text", "product", "unit"),
    [
        ("Tea in May|Qty,Unit|1,kg", "Tea", "kg"),
        (f"Qty,Item,Unit|1,Tea,{'x' * LONGEST_WORD}", "Tea", "x" * LONGEST_WORD),
        (f"Qty,Item,Unit|1,Tea,{'x' * LONGEST_WORD}x", "Tea", ""),
        ("Qty,Product|1,TEA", "TEA", ""),
    ],
)
def test_a_history_has_the_files_own_words(text, product, unit):
    found = read_history(source("orders.csv", text, product="Tea"))
    assert (found.product, found.unit) == (product, unit)


@pytest.mark.parametrize(
    ("text", "words"),
    [("Order,Lot|S,A", "has no quantities"), ("Type,Qty|Receipt,5", "no row ships or uses")],
)
def test_a_file_with_no_demand_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_history(source("orders.csv", text))


def test_the_products_on_offer_are_described():
    with pytest.raises(SeveralProducts, match=r"'T1' \(Green tea, 2 units\), 'J1' \(1 units\)"):
        read_history(source("orders.csv", "SKU,Description,Qty|T1,Green tea,2|J1,,1"))


def test_a_history_of_no_named_product_has_no_word_for_it():
    assert read_history(source("orders.csv", "Qty|1")).product == ""


def test_a_row_that_was_not_read_is_named_beside_the_answer():
    found = read_history(source("orders.csv", "Order,Qty|a,1||b,many"))
    assert (found.sizes.tolist(), found.basis) == ([1], "1 of the file's rows was not read.")
    assert "row 4: not read, as it has 'many' under 'Qty'" in found.notes[-1]


def test_a_file_that_is_given_as_a_ledger_goes_by_its_signs():
    given = source("ledger.csv", "Qty|9|-4|7", columns={"kind": ""})
    assert read_history(given, is_ledger=True).sizes.tolist() == [4]


def test_units_that_do_not_relate_are_refused():
    with pytest.raises(InputError, match="two units, 'bag' and 'box'"):
        read_history(source("orders.csv", "Qty,Unit|1,bag|1,box"))


def test_of_several_products_that_are_only_used_one_must_be_chosen():
    with pytest.raises(SeveralProducts):
        history("\n1 Use M1 -4 Oil\n2 Use M2 -3 Tea")


def test_shipments_go_by_their_order_and_not_by_a_production_order():
    rows = "\nSale S1 M -4\nSale S2 M -3"
    assert history(rows, "Type Order Production_order Qty").sizes.tolist() == [4, 3]
