"""However badly the plant is booked, a recall that calls itself complete misses no one."""

import random

import pytest

from core import InputError
from tests.core.ledger.exports import EXPORTS, KINDS
from tests.core.ledger.plant import Plant
from tests.core.recall.damage import WAYS, Books
from tests.core.tracing import ledger

pytestmark = pytest.mark.parametrize("export", EXPORTS)


def traced(export, moves):
    return ledger("|".join(export(moves)), kinds=KINDS)


@pytest.mark.parametrize("seed", range(4))
def test_the_undamaged_plant_is_complete_with_nobody_possible(export, seed):
    plant = Plant(seed)
    trace = traced(export, plant.moves)
    for lot in plant.products:
        recall = trace.recall([lot])
        assert (recall.findings, recall.complete, recall.accounted_share) == ((), True, 1)
        assert not list(recall.possible_orders())


def missed_by_complete_recalls(export, seed, ways):
    """And how many recalls were withheld, so that a way that does nothing is noticed."""
    plant = Plant(seed % 4)
    books = Books(plant.moves, random.Random(seed))
    for way in ways:
        way(books)
    trace, missed, withheld = traced(export, books.moves), {}, 0
    # Books that say, in effect, that the stock never left are found out only by counting it.
    is_counted = Books.never_booked in ways or (
        Books.use_reversed in ways
        and {Books.booked_as_an_issue, Books.output_booked_apart} & set(ways)
    )
    for lot in plant.products:
        try:
            recall = trace.recall([lot])
        except InputError:  # its code is nowhere in the books
            continue
        if not recall.complete or (is_counted and not stock_agrees(recall, plant)):
            withheld += 1
        elif lost := set(plant.recall(lot)) - {(o.id, o.product) for o in recall.orders()}:
            missed[lot] = lost
    return missed, withheld


def stock_agrees(recall, plant):
    lots = map(recall.lot, recall.affected)
    return all(lot.in_stock == sum(plant.places_of(lot.lot).values()) for lot in lots)


@pytest.mark.parametrize("way", WAYS, ids=lambda way: way.__name__)
def test_no_one_is_missing_after_one_kind_of_damage(export, way):
    seed = WAYS.index(way) * len(EXPORTS) + EXPORTS.index(export)
    missed, _ = missed_by_complete_recalls(export, seed, [way] * 3)
    assert not missed


@pytest.mark.parametrize("seed", range(100, 104))
def test_no_one_is_missing_after_several_kinds(export, seed):
    missed, withheld = missed_by_complete_recalls(export, seed, random.Random(seed).sample(WAYS, 4))
    assert not missed
    assert withheld
