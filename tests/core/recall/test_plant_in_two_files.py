"""The plant's ledger beside a second file. Whichever is wrong, no one is missed."""

import random
from dataclasses import replace

import pytest

from core.records import trace_orders
from tests.core.ledger.exports import EXPORTS, KINDS
from tests.core.ledger.plant import Plant
from tests.core.recall.damage import WAYS, Books
from tests.core.tracing import source

COLUMNS = {
    "Delivery": lambda move: move.document,
    "Customer": lambda move: move.customer,
    "Item": lambda move: move.product,
    "Qty": lambda move: str(-move.change),
    "Lot": lambda move: move.lot,
}
LISTS = [list(COLUMNS)[:count] for count in (2, 3, 4, 5)]

pytestmark = pytest.mark.parametrize("export", EXPORTS)


def traced(export, booked, listed, headers):
    ships = (move for move in listed if move.kind == "ship")
    rows = [headers, *([COLUMNS[header](move) for header in headers] for move in ships)]
    return trace_orders(
        source("deliveries.csv", "|".join(map(",".join, rows))),
        moves=[source("ledger.csv", "|".join(export(booked)), kinds=KINDS)],
    )


def customers(plant, lot):
    return {customer for customer, _ in plant.recall(lot).values()}


@pytest.mark.parametrize("headers", LISTS, ids=len)
@pytest.mark.parametrize("seed", range(2))
def test_files_that_agree_are_complete(export, headers, seed):
    plant = Plant(seed)
    trace = traced(export, plant.moves, plant.moves, headers)
    for lot in plant.products:
        recall = trace.recall([lot])
        assert (recall.findings, set(recall.customers)) == ((), customers(plant, lot))


@pytest.mark.parametrize("seed", [10019, 10031])
def test_a_list_gives_all_shipments_their_lots(export, seed):
    plant = Plant(seed)
    booked = [replace(move, lot="") if move.kind == "ship" else move for move in plant.moves]
    trace = traced(export, booked, plant.moves, list(COLUMNS))
    for lot in plant.products:
        recall = trace.recall([lot])
        assert (recall.findings, set(recall.customers)) == ((), customers(plant, lot))


def line_lost(move, plant):
    return []


def less_shipped(move, plant):
    return [replace(move, change=move.change + 1)] if move.change < -1 else []


def another_customer(move, plant):
    return [replace(move, customer="Cafe" if move.customer == "Inn" else "Inn")]


def another_lot(move, plant):
    lots = [lot for lot, product in plant.products.items() if product == move.product]
    return [replace(move, lot=lots[lots.index(move.lot) - 1])]


def another_number(move, plant):
    return [replace(move, document=f"{move.document}0")]


SLIPS = [line_lost, less_shipped, another_customer, another_lot, another_number]


def missed(export, seed, slip, in_the_list, headers):
    plant = Plant(seed)
    wrong = random.Random(seed).choice([move for move in plant.moves if move.kind == "ship"])
    moves = [new for old in plant.moves for new in (slip(old, plant) if old is wrong else [old])]
    files = (plant.moves, moves) if in_the_list else (moves, plant.moves)
    trace = traced(export, *files, headers)
    recalls = {lot: trace.recall([lot]) for lot in plant.products}
    return {
        lot: lost
        for lot, recall in recalls.items()
        if recall.complete and (lost := customers(plant, lot) - set(recall.customers))
    }


@pytest.mark.parametrize("slip", SLIPS)
@pytest.mark.parametrize("seed", range(2))
def test_a_true_list_makes_up_for_a_slip_in_the_ledger(export, seed, slip):
    headers = LISTS[-1] if slip is another_lot else LISTS[2 + seed]
    assert not missed(export, seed, slip, False, headers)


@pytest.mark.parametrize("slip", [each for each in SLIPS if each is not another_customer])
@pytest.mark.parametrize("headers", LISTS[1::2], ids=len)
def test_a_slip_in_the_list_hides_no_one(export, headers, slip):
    assert not missed(export, len(headers), slip, True, headers)


@pytest.mark.parametrize("seed", range(4))
def test_a_true_export_makes_up_for_a_damaged_one(export, seed):
    plant, choices = Plant(seed), random.Random(f"{seed} {export.__name__}")
    books = Books(plant.moves, choices)
    for way in choices.sample(WAYS, 2):
        way(books)
    files = enumerate(choices.sample([plant.moves, books.moves], 2))
    trace = trace_orders(
        moves=[source(f"{n}.csv", "|".join(export(moves)), kinds=KINDS) for n, moves in files]
    )
    for lot, product in plant.products.items():
        recall = trace.recall([f"{product}:{lot}"])
        listed = {order.id for order in recall.orders()}
        assert not recall.complete or listed >= {order for order, _ in plant.recall(lot)}
