"""A column of bare digits reads the same as with any other spelling among them."""

import random

import numpy as np
import pytest

from core.tables.cells import BadCell, Column
from core.tables.quantities import parse_quantities


def read(cells, mark):
    try:
        found = parse_quantities(Column(cells, np.arange(len(cells))), mark)
    except BadCell as error:
        return error.cell, error.problem
    return found.steps.tolist(), found.decimals, found.blank.tolist()


def random_cell(rng, signs):
    whole = str(rng.randrange(10 ** rng.choice((1, 3, 10))))
    fraction = "".join(rng.choices("0059", k=rng.choice((0, 0, 1, 3, 3, 5))))
    number = rng.choice(("", "-")) + whole + (fraction and rng.choice(signs) + fraction)
    return rng.choices((number, ""), (9, 1))[0]


@pytest.mark.parametrize("mark", [None, "dot", "comma"])
@pytest.mark.parametrize("signs", [".", ",", ".,"])
def test_one_cell_with_a_plus_changes_no_other(mark, signs):
    rng = random.Random(1)
    for _ in range(500):
        cells = [random_cell(rng, signs) for _ in range(rng.randint(1, 4))]
        assert read([*cells, "7"], mark) == read([*cells, "+7"], mark)
