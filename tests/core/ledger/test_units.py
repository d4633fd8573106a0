"""Each product is counted in one unit."""

from decimal import Decimal

import pytest

from core.errors import InputError
from core.records import trace_orders
from tests.core.tracing import source, traced


def shipped(lines, *rules):
    """Each line is a product, a quantity and a unit."""
    rows = (f"S{number},A,{line}" for number, line in enumerate(lines.split("|")))
    trace = traced(None, "|".join(["Order,Lot,Product,Qty,Unit", *rows]), convert=rules)
    orders = map(trace.order, range(trace.summary.orders))
    return [f"{order.shipped.normalize():f} {order.unit}".strip() for order in orders]


@pytest.mark.parametrize(
    ("lines", "rules", "amounts"),
    [
        ("Tea,500,g|Tea,1,kg|Tea,2,kg", (), ["0.5 kg", "1 kg", "2 kg"]),
        ("Tea,1,kg|Tea,5,g|Tea,6,g", (), ["1000 g", "5 g", "6 g"]),
        ("Tea,1,kg|Tea,2,Kilograms|Tea,3,|Tea,4,|Tea,5,", (), [f"{n} kg" for n in range(1, 6)]),
        ("Tea,1,kg|Jam,2,jar|Salt,3,", (), ["1 kg", "2 jar", "3"]),
        ("Tea,1,lb|Tea,1,lb|Tea,1,kg", (), ["0.45359237 kg", "0.45359237 kg", "1 kg"]),
        ("Tea,1,box|Tea,2,bag", ("box=6 bag",), ["6 bag", "2 bag"]),
        ("Tea,1,crate", ("crate=2 box", "1 box = 6 bag"), ["12 bag"]),
        ("Tea,1,box|Jam,1,box", ("box=6 bag", "tea:box=4 bag"), ["4 bag", "6 bag"]),
        ("Tea,1,sack|Tea,500,g", ("sack=2.5 kg",), ["2.5 kg", "0.5 kg"]),
        ("Tea,1,box", ("box=2 bag", "bag=0.5 box"), ["2 bag"]),
    ],
)
def test_the_commonest_unit_that_keeps_every_amount_exact(lines, rules, amounts):
    assert shipped(lines, *rules) == amounts


def test_only_a_real_conversion_is_noted():
    trace = traced(None, "Order,Lot,Qty,Unit|1,A,1,kg|2,A,1,kg|3,A,500,g")
    noted = [str(each) for each in trace.findings if "is counted as" in str(each)]
    assert noted == ["'g' is counted as 0.001 kg."]
    assert trace.summary.shipped_units == Decimal("2.5")


def test_the_unit_of_a_file_without_quantities_needs_no_rule():
    orders = source("orders.csv", "Order,Lot,Unit|S,A,box")
    trace = trace_orders(orders, source("lots.csv", "Lot,Qty,Unit|A,5,kg"))
    assert trace.unit_of_lot(0) == "kg"


@pytest.mark.parametrize(
    ("product", "words"),
    [
        ("Tea", "row 4: product 'Tea' has two units, 'bag' and 'box'.*\"Tea:box="),
        ("", "row 4: the product has two units, 'bag' and 'box'.*\"box="),
    ],
)
def test_units_that_do_not_relate_are_asked_about(product, words):
    with pytest.raises(InputError, match=words):
        shipped(f"{product},1,bag|{product},1,bag|{product},1,box")


def test_an_unclear_rule_is_refused():
    with pytest.raises(InputError, match="The conversion 'box is 6' is unclear"):
        shipped("Tea,1,box", "box is 6")
