from decimal import Decimal

import pytest

from core.ledger.quantities import read_quantities
from core.ledger.questions import Asker
from core.records import Source


def read(*texts, **options):
    """The numbers, and the question if there was one."""
    asker = Asker(Source("file.csv", **options), "orders")
    found = read_quantities(texts, asker).numbers
    return [found.get(text) for text in texts], " ".join(each.text for each in asker.questions)


@pytest.mark.parametrize(
    "text",
    ["1250.5", "1,250.50", "1.250,5", "1\u00a0250,5", "1'250.5", "+1.2505E3", "1250.5 kg"],
)
def test_spellings(text):
    assert read(text, "7") == ([Decimal("1250.5"), 7], "")


@pytest.mark.parametrize("text", ["-4", "4-", "(4)", "\u22124", "- 4", "-4.00", "-\uff14"])
def test_negative_numbers(text):
    assert read(text) == ([-4], "")


@pytest.mark.parametrize("text", ["many", "1,2,3", "1e99", "1" + "0" * 16, "-", "#N/A"])
def test_what_is_no_quantity(text):
    assert read(text, "7")[0] == [None, 7]


def test_one_clear_number_gives_the_mark_of_the_whole_file():
    assert read("1,250", "0,5") == ([Decimal("1.25"), Decimal("0.5")], "")
    assert read("1,250", "0.5") == ([1250, Decimal("0.5")], "")
    assert read("1,25,000") == ([125_000], "")


def test_an_unclear_mark_is_a_question():
    assert "'1,250' is 1250 with a decimal dot, and 1.25 with a comma" in read("1,250", "3")[1]
    assert "'2.5' has a decimal dot, and '1,5' a comma" in read("1,5", "2.5")[1]
    assert read("1.250", decimal_mark="comma") == ([1250], "")


def test_a_cell_may_name_its_unit():
    found = read_quantities(["10 CS", "2kg", "3"], Asker(Source("file.csv"), "orders"))
    assert found.units == {"10 CS": "CS", "2kg": "kg"}


@pytest.mark.parametrize("ending", ["", ".0"])
def test_the_largest_quantity(ending):
    assert read(f"{10**15}{ending}", f"{10**15 + 1}{ending}")[0] == [10**15, None]
