"""However badly the plant is booked, a recall whose books balance misses no one."""

import random

import pytest

from core import InputError
from tests.core.ledger.exports import EXPORTS, KINDS
from tests.core.ledger.plant import Plant
from tests.core.trace.damage import WAYS, Books
from tests.core.tracing import ledger

pytestmark = pytest.mark.parametrize("export", EXPORTS)
# After these, the books could be the true ones of another plant. Only a count tells them apart.
SILENT = {Books.never_booked, Books.sign_turned}


def missed_by_complete_recalls(export, seed, ways):
    """And how many recalls were in doubt, so that a way that does nothing is noticed."""
    plant = Plant(seed)
    books = Books(plant.moves, random.Random(seed))
    for way in ways:
        way(books)
    trace, missed, in_doubt = ledger("|".join(export(books.moves)), kinds=KINDS), {}, 0
    for lot in plant.products:
        try:
            recall = trace.recall([lot])
        except InputError:  # its code is nowhere in the books
            continue
        if not recall.complete or (SILENT & set(ways) and not count_agrees(recall, plant)):
            in_doubt += 1
        elif lost := keys(plant.recall(lot)) - keys((o.id, o.product) for o in recall.orders()):
            missed[lot] = lost
    return missed, in_doubt


def keys(orders):
    return {(order, product.casefold()) for order, product in orders}


def count_agrees(recall, plant):
    return all(
        recall.stock.balance(lot).in_stock == sum(plant.places_of(lot.code).values())
        for lot in recall.affected
    )


@pytest.mark.parametrize("way", WAYS, ids=lambda way: way.__name__)
def test_no_one_is_missing_after_one_kind_of_damage(export, way):
    seed = WAYS.index(way) * len(EXPORTS) + EXPORTS.index(export)
    missed, _ = missed_by_complete_recalls(export, seed, [way] * 3)
    assert not missed


@pytest.mark.parametrize("seed", range(100, 106))
def test_no_one_is_missing_after_several_kinds(export, seed):
    missed, in_doubt = missed_by_complete_recalls(export, seed, random.Random(seed).sample(WAYS, 4))
    assert not missed
    assert in_doubt
