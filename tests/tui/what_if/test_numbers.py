"""Amounts from users' files are shown with all their digits, and no others."""

from decimal import Decimal

import pytest

from tui.drawing.numbers import exactly


@pytest.mark.parametrize(
    ("units", "text"), [("4.00", "4"), ("1200", "1,200"), ("-10.50", "-10.5"), ("0.0", "0")]
)
def test_an_exact_amount_ends_in_no_needless_zero(units, text):
    assert exactly(Decimal(units)) == text
