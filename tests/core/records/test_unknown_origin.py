"""A product whose lots ship without ever coming in may have ingredients that the files lack."""

import pytest

from core.records.products import of_unknown_origin
from tests.core.recall.ledgers import books

SOLD = "1 Receipt R Oil A1 9", "3 Sale S1 Oil A1 -1 Inn", "3 Sale S2 Pie P1 -1 Inn"


@pytest.mark.parametrize(
    ("rows", "products"),
    [
        (["2 Use M Oil A1 -1"], ["Pie"]),
        (["2 Use M Oil A1 -1", "2 Output M Pie P1 1"], []),
        ([], []),  # nothing is made here
    ],
)
def test_it_is_named_only_where_the_files_show_production(rows, products):
    assert of_unknown_origin(books(*SOLD, *rows)) == products
