"""Lots and orders by what a user types."""

import pytest

from core import InputError
from core.trace.search import find_lots, find_orders, search_lots, search_orders
from tests.core.tracing import booked, traced


@pytest.fixture
def trace():
    return booked("""
        Type     Document  Item  Lot    Qty  Customer
        Receipt  R1        Oil   K-10   9    Mill
        Receipt  R2        Oil   K-1    9    Press
        Receipt  R3        Tin   .      9    Smith
        Receipt  R4        Tea   K1x    9    .
        Sale     S-1       Oil   K-10   -1   Inn
        Sale     T-2       Oil   K-1    -1   Pub
    """)


def found(trace, typed, **options):
    try:
        return [lot.code for lot in search_lots(trace, typed, **options)]
    except InputError:
        return []


@pytest.mark.parametrize(
    ("typed", "exactly", "loosely"),
    [
        ("k-1", ["K-1", "K-10"], ["K-1", "K-10"]),
        ("k 10", [], ["K-10"]),
        ("oil press", [], ["K-1"]),
        ("mill", ["K-10"], ["K-10"]),
        ("inn", [], []),
        ("smith", [], []),
    ],
)
def test_a_search_for_lots(trace, typed, exactly, loosely):
    assert (found(trace, typed, loosely=False), found(trace, typed)) == (exactly, loosely)


def test_words_stand_apart_only_if_they_are_nowhere_together():
    trace = traced("Item,Lot,Qty|Red jam,A,1|Jam red,B,1", None)
    assert found(trace, "red jam") == ["A"]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("K-1, K1x", ["K-1", "K1x"]),
        ("(01)09506000134352(10)K-10", ["K-10"]),
        ("oil: K-1", ["K-1"]),
    ],
)
def test_a_lot_by_a_list_a_barcode_or_its_product(trace, typed, expected):
    assert [lot.code for lot in find_lots(trace, typed)] == expected


@pytest.mark.parametrize("typed", ["", "n/a"])
def test_no_lot_has_a_blank_code(trace, typed):
    with pytest.raises(InputError, match="There is no batch"):
        find_lots(trace, typed)


def test_an_ingredients_header_finds_the_lots_of_its_product():
    trace = traced("Item,Lot,Qty,flour_lot|Flour,F1,9,|Pie,P1,4,F1", None)
    assert find_lots(trace, "flour_lot:F1") == find_lots(trace, "Flour:F1")


@pytest.mark.parametrize(("typed", "expected"), [("s-1", ["S-1"]), ("pub", ["T-2"])])
def test_a_search_for_orders(trace, typed, expected):
    assert [order.id for order in search_orders(trace, typed)] == expected


def test_a_code_may_have_a_colon():
    trace = traced("Item,Lot,Qty|Oil,A,1|Tea,Oil:A,1|Tea,B:C,1", None)
    assert [lot.code for each in ("Oil:A", "Tea:B:C") for lot in find_lots(trace, each)] == [
        "Oil:A",
        "B:C",
    ]


def test_a_suppliers_code_finds_every_lot_that_has_it():
    trace = traced("Lot,Supplier Batch,Qty|A,ZX,9|B,ZX,9|C,ZY,9", None)
    assert [lot.code for lot in find_lots(trace, "ZX")] == found(trace, "zx") == ["A", "B"]


def test_an_unknown_code_is_an_error_with_near_matches(trace):
    with pytest.raises(InputError, match=r"no batch 'K-100': did you mean 'K-10'"):
        trace.recall(["K-100"])
    with pytest.raises(InputError, match=r"no order 'S1': did you mean 'S-1'"):
        find_orders(trace, "S1")


def test_a_code_in_a_column_that_was_not_read_is_pointed_out():
    trace = traced(None, "Order,Customer,Erä,Qty|S1,Inn,A1,2|S2,Pub,A2,3", columns={"lot": ""})
    with pytest.raises(InputError, match=r"stands in orders\.csv, row 3, under 'Erä'"):
        trace.recall(["A2"])


def test_an_order_with_no_number_is_found_by_its_rank():
    assert [order.lots[0].lot for order in find_orders(traced(None, "Lot|A|B"), "2")] == ["B"]


def test_a_code_without_its_punctuation_is_found_and_nothing_is_an_error():
    trace = traced(None, "Order,Lot|S,F-102|T,G-7")
    assert [lot.code for lot in search_lots(trace, "f102")] == ["F-102"]
    with pytest.raises(InputError, match="There is no batch 'zz'"):
        search_lots(trace, "zz")


def test_a_code_that_is_no_lot_is_shown_in_the_title_where_it_stands():
    with pytest.raises(InputError, match=r"stands in orders\.csv, row 1, which is not read"):
        find_lots(traced(None, "Recall of K-77|Order,Lot|S,A"), "K-77")


def test_a_shared_code_is_written_with_its_product():
    trace = traced(None, "Order,Product,Lot|S,Oil,A|S,Tea,A|S,Tea,B")
    assert list(map(trace.full_code, trace.lots.values())) == ["Oil:A", "Tea:A", "B"]
