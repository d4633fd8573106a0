"""Each product is counted in one unit."""

from decimal import Decimal

import pytest

from core.errors import InputError
from tests.core.tracing import traced


def shipped(lines, *rules):
    """Each line is a product, a quantity and a unit."""
    rows = (f"S{number},A,{line}" for number, line in enumerate(lines.split("|")))
    trace = traced(None, "|".join(["Order,Lot,Product,Qty,Unit", *rows]), convert=rules)
    return [f"{order.shipped.normalize():f} {order.unit}".strip() for order in trace.orders]


@pytest.mark.parametrize(
    ("lines", "rules", "amounts"),
    [
        ("Tea,500,g|Tea,1,kg|Tea,2,kg", (), ["0.5 kg", "1 kg", "2 kg"]),
        ("Tea,1,kg|Tea,5,g|Tea,6,g", (), ["1000 g", "5 g", "6 g"]),
        ("Tea,1,kg|Tea,2,Kilograms|Tea,3,|Tea,4,|Tea,5,", (), [f"{n} kg" for n in range(1, 6)]),
        ("Tea,1,kg|Tea,2,\uff4b\uff47", (), ["1 kg", "2 kg"]),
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


def test_an_unclear_rule_is_refused():
    with pytest.raises(InputError, match="The conversion 'box is 6' is unclear"):
        shipped("Tea,1,box", "box is 6")


def test_only_a_real_conversion_is_noted():
    trace = traced(None, "Order,Lot,Qty,Unit|1,A,1,kg|2,A,1,kg|3,A,500,g")
    assert trace.notes[2:] == ("1 g was taken as 0.001 kg.",)
    assert trace.summary.shipped_units == Decimal("2.5")


def test_units_that_do_not_relate_stop_only_a_recall_of_their_product():
    trace = traced(None, "Order,Product,Lot,Qty,Unit|1,Tea,A,1,bag|2,Tea,A,1,box|3,Jam,B,1,jar")
    assert trace.recall(["B"]).recalled_units == 1
    with pytest.raises(InputError, match=r"'Tea' has two units, 'bag' and 'box'.*Tea:box=N bag"):
        trace.recall(["A"])


def test_a_unit_may_stand_in_the_header_or_in_the_cell():
    trace = traced("Lot,Qty (kg)|A,2", "Order,Lot,Qty|1,A,500 g")
    assert trace.balance(trace.lots["", "A"]).in_stock == Decimal("1.5")
