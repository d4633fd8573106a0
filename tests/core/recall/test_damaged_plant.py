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


UNLINKING = (
    Books.booked_as_an_issue,
    Books.output_booked_apart,
    Books.document_left_blank,
    Books.document_mistyped,
)
MISCODING = (Books.lot_mistyped, Books.lot_garbled)
SETTING_ASIDE = (Books.never_posted, Books.rounded_to_zero)
# With a wrong lot, these leave a row that came to nothing, or is of other goods or earlier days.
BESIDE_ANOTHER_LOT = (
    *SETTING_ASIDE,
    Books.use_reversed,
    Books.product_mistyped,
    Books.booked_on_another_day,
)
LOTLESS_DRAFT = Books.never_posted_nor_given_its_lot
# After these, the books could be the true ones of another plant. Only a count tells them apart.
SILENT = [
    {Books.never_booked},
    {Books.sign_turned},  # a return
    *({Books.use_reversed, way} for way in (*UNLINKING, Books.relabelled)),  # stock was moved
    {Books.product_mistyped, Books.document_mistyped},  # goods that have no ingredients
    *({Books.product_mistyped, way} for way in MISCODING),  # older stock of another product
    {Books.product_mistyped, Books.lot_left_blank},  # goods that have no lots
    {Books.product_mistyped, Books.booked_twice, Books.relabelled},  # a second output, other goods
    *({Books.lot_in_a_note, way} for way in MISCODING),  # a note that names no lot
    {Books.lot_garbled, Books.booked_on_another_day},  # older stock, gone before the lot came
    {Books.booked_as_a_count, Books.rounded_to_zero},  # a count that found no difference
    *({Books.lot_that_was_never_there, way} for way in BESIDE_ANOTHER_LOT),
    *({Books.use_reversed, one, other} for one in SETTING_ASIDE for other in MISCODING),
    {LOTLESS_DRAFT, Books.product_mistyped},  # an open order for something else
    {LOTLESS_DRAFT, Books.booked_on_another_day},  # an order still to come
    {LOTLESS_DRAFT, Books.lot_in_a_note},  # an order from after the lot ran out
]
# An early output under a number of its own is just how a clean export shows its opening stock.
LIKE_OPENING_STOCK = {Books.document_mistyped, Books.booked_on_another_day}


def missed_by_complete_recalls(export, seed, ways, alike=()):
    """And how many recalls were withheld, so that a way that does nothing is noticed."""
    plant = Plant(seed)
    books = Books(plant.moves, random.Random(seed), alike)
    for way in ways:
        way(books)
    trace, missed, withheld = traced(export, books.moves), {}, 0
    is_counted = any(each <= set(ways) for each in SILENT) or ends_in_an_open_order(books.moves)
    for lot in plant.products:
        try:
            recall = trace.recall([lot])
        except InputError:  # its code is nowhere in the books
            continue
        if set(ways) >= LIKE_OPENING_STOCK and is_made_before_it_came(lot, plant, books.moves):
            continue
        if not recall.complete or (is_counted and not stock_agrees(recall, plant)):
            withheld += 1
        elif lost := keys(plant.recall(lot)) - keys((o.id, o.product) for o in recall.orders()):
            missed[lot] = lost
    return missed, withheld


def ends_in_an_open_order(booked):
    """The books do not know today's date, so such a draft may be still to come."""
    last_day = max(move.when.date() for move in booked if move.booked and not move.status)
    return any(move.when.date() > last_day and not move.lot for move in booked)


def is_made_before_it_came(bad, plant, booked):
    """Whether the books date a lot that was truly made from it before one of its ingredients."""
    came = {move.lot: move.when for move in reversed(booked) if move.kind in ("receive", "make")}
    lots = plant.affected(bad) & set(came)
    return any(came[made] < came[lot] for lot in lots for made in plant.affected(lot) & lots)


def keys(orders):
    return {(order, product.casefold()) for order, product in orders}


def stock_agrees(recall, plant):
    """In a count of every lot of the affected products."""
    products = {recall.lot(index).product for index in recall.affected}
    lots = recall.trace.lots
    return all(
        recall.trace.in_stock(index) == sum(plant.places_of(lots.codes[index]).values())
        for index in range(len(lots))
        if lots.products[index] in products
    )


@pytest.mark.parametrize("way", WAYS, ids=lambda way: way.__name__)
def test_no_one_is_missing_after_one_kind_of_damage(export, way):
    seed = WAYS.index(way) * len(EXPORTS) + EXPORTS.index(export)
    missed, _ = missed_by_complete_recalls(export, seed, [way] * 3)
    assert not missed


@pytest.mark.parametrize("seed", [6000005, 6000092, 6000118])
def test_no_one_is_missing_after_three_slips_in_one_cell(export, seed):
    ways = [Books.lot_mistyped] * 3
    assert not missed_by_complete_recalls(export, seed, ways, ("when", "product"))[0]


@pytest.mark.parametrize("seed", [9300058, 9300189, 9300399])
@pytest.mark.parametrize("set_aside", SETTING_ASIDE)
def test_no_one_is_missing_after_three_slips_on_one_row(export, seed, set_aside):
    ways = [set_aside, Books.lot_garbled, Books.booked_as_a_transfer]
    assert not missed_by_complete_recalls(export, seed, ways, ("when", "product", "kind"))[0]


@pytest.mark.parametrize("seed", [1024, 1027, 1078, 1154])
@pytest.mark.parametrize("unlinking", [Books.document_left_blank, Books.document_mistyped])
def test_no_one_is_missing_after_an_output_strays_from_its_production(export, seed, unlinking):
    ways = [unlinking, Books.booked_on_another_day]
    assert not missed_by_complete_recalls(export, seed, ways, ("when", "product"))[0]


def test_no_one_is_missing_where_a_doubled_line_hides_others_from_a_count(export):
    ways = [Books.product_mistyped, Books.never_booked, Books.lot_garbled, Books.booked_twice]
    assert not missed_by_complete_recalls(export, 27200099, ways, ("lot",))[0]


def test_a_count_finds_an_output_that_stands_again_as_other_goods(export):
    ways = [Books.document_left_blank, Books.booked_twice, Books.product_mistyped]
    ways += [Books.booked_as_a_count, Books.relabelled]
    assert not missed_by_complete_recalls(export, 28203971, ways, ("when",))[0]


@pytest.mark.parametrize("alike", [("when",), ("when", "product"), ("lot",)], ids="+".join)
@pytest.mark.parametrize("seed", range(200, 203))
def test_no_one_is_missing_where_slips_meet(export, seed, alike):
    random_ways = random.Random(f"{seed} {alike} {export.__name__}").sample(WAYS, 3)
    assert not missed_by_complete_recalls(export, seed, random_ways, alike)[0]


@pytest.mark.parametrize("seed", range(100, 104))
def test_no_one_is_missing_after_several_kinds(export, seed):
    missed, withheld = missed_by_complete_recalls(export, seed, random.Random(seed).sample(WAYS, 4))
    assert not missed
    assert withheld
