"""The plant's ledger beside true links, where others did some of the work or it was half booked."""

import random
from dataclasses import replace

import pytest

from core.records import trace_orders
from tests.core.ledger.exports import EXPORTS, KINDS
from tests.core.ledger.plant import Plant
from tests.core.tracing import source


def as_booked(move):
    return [move]


def left_out(move):
    return []


def rebooked(kind, party="", suffix=""):
    return lambda move: [replace(move, kind=kind, customer=party, document=move.document + suffix)]


INPUTS = [
    as_booked,
    left_out,
    rebooked("use", suffix="I"),
    rebooked("ship", "Works"),
    rebooked("ship", "Works", "S"),
    rebooked("ship", "C017", "S"),
    rebooked("ship", suffix="S"),
    rebooked("send_back", "Works", "S"),
]
OUTPUTS = [
    as_booked,
    rebooked("receive"),
    rebooked("receive", suffix="R"),
    rebooked("receive", "Works", "R"),
    rebooked("receive", "WORKS Ltd", "R"),
]


def links_of(plant, documents):
    yield "Document,Input Product,Input Lot,Input Quantity,Output Product,Output Lot"
    for made in (m for m in plant.moves if m.kind == "make" and m.document in documents):
        for used in (m for m in plant.moves if m.kind == "use" and m.document == made.document):
            yield (
                f"{made.document},{used.product},{used.lot},{-used.change},"
                f"{made.product},{made.lot}"
            )


def productions(plant):
    return sorted({move.document for move in plant.moves if move.kind == "make"})


def traced(export, plant, ways, linked):
    """`ways` says by production how its inputs and its outputs are booked."""
    booked = []
    for move in plant.moves:
        for_inputs, for_outputs = ways.get(move.document, (as_booked, as_booked))
        booked += for_outputs(move) if move.kind == "make" else for_inputs(move)
    ledger = source("ledger.csv", "|".join(export(booked)), kinds=KINDS)
    return trace_orders(moves=[ledger, source("links.csv", "|".join(links_of(plant, linked)))])


def faults(trace, plant, lot):
    """The orders that its recall lacks, and the lots whose stock it has wrong."""
    recall = trace.recall([lot])
    stock = {each.lot: each.in_stock for each in map(recall.lot, recall.affected)}
    lacking = {order for order, _ in plant.recall(lot)} - {order.id for order in recall.orders()}
    true_stock = {each: sum(plant.places_of(each).values()) for each in plant.affected(lot)}
    return lacking | {each for each, units in true_stock.items() if stock.get(each) != units}


def faults_of_complete_recalls(export, seed):
    plant, choices = Plant(seed), random.Random(f"{seed} {export.__name__}")
    documents = productions(plant)
    if not documents:
        return {}
    some = choices.sample(documents, choices.randint(1, len(documents)))
    ways = {document: (choices.choice(INPUTS), choices.choice(OUTPUTS)) for document in some}
    trace = traced(export, plant, ways, choices.choice([some, documents]))
    complete = (lot for lot in plant.products if trace.recall([lot]).complete)
    return {lot: found for lot in complete if (found := faults(trace, plant, lot))}


@pytest.mark.parametrize("export", EXPORTS)
@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 6, 7, 8])  # plant 5 makes nothing
def test_a_complete_recall_has_every_order_and_the_true_stock(export, seed):
    assert not faults_of_complete_recalls(export, seed)


@pytest.mark.parametrize("export", EXPORTS)
@pytest.mark.parametrize("seed", range(2))
def test_links_that_only_repeat_the_ledger_leave_it_complete(export, seed):
    plant = Plant(seed)
    trace = traced(export, plant, {}, productions(plant))
    for lot in plant.products:
        assert (trace.recall([lot]).findings, faults(trace, plant, lot)) == ((), set())
