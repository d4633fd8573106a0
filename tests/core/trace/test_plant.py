"""Each system's export of a simulated plant gives the truth back."""

from dataclasses import replace

import pytest

from core.records import Source, read_history
from tests.core.ledger.exports import EXPORTS, KINDS, odoo, sap
from tests.core.ledger.plant import Plant
from tests.core.tracing import ledger

pytestmark = pytest.mark.parametrize("export", EXPORTS)


def assert_true_to(plant, trace, has_customers):
    for bad in plant.products:
        recall = trace.recall([bad])
        assert {(o.id, o.product): (o.customer, o.still_out) for o in recall.orders()} == {
            order: (customer * has_customers, out)
            for order, (customer, out) in plant.recall(bad).items()
        }
        assert {lot.code: lot.stock_by_place() for lot in recall.affected} == {
            lot: plant.places_of(lot) for lot in plant.affected(bad)
        }
        balance, stock = trace.balance(*recall.bad), sum(plant.places_of(bad).values())
        entries = balance.entries
        came = sum(entries[name] for name in ("received", "made", "returned"))
        went = sum(entries[name] for name in ("shipped", "used", "sent_back", "scrapped"))
        assert came - went == balance.in_stock == stock
        assert came == sum(m.change for m in plant.moves if m.lot == bad and m.change > 0)


@pytest.mark.parametrize("seed", range(8))
def test_recorded_lots(export, seed):
    plant = Plant(seed)
    trace = ledger("|".join(export(plant.moves)), kinds=KINDS)
    assert trace.allocation == "recorded"
    assert_true_to(plant, trace, export in (odoo, sap))
    for recall in (trace.recall([lot]) for lot in plant.products):
        assert (recall.doubts, recall.complete, recall.accounted_share) == ((), True, 1)


@pytest.mark.parametrize("seed", range(8))
def test_lots_that_leave_unrecorded_are_inferred(export, seed):
    plant = Plant(seed, fifo=True)
    blanked = ("ship", "use", "return", "scrap", "transfer")
    trace = ledger(
        "|".join(export([replace(m, lot="") if m.kind in blanked else m for m in plant.moves])),
        kinds=KINDS,
    )
    assert trace.allocation == "inferred"
    assert_true_to(plant, trace, export in (odoo, sap))


def test_a_ledger_is_a_history_of_its_shipments(export, write):
    moves = Plant(1).moves
    path = write("ledger.csv", "\n".join(export(moves)))
    shipped = [-m.change for m in moves if (m.kind, m.product) == ("ship", "Flour")]
    assert read_history(Source(path, product="Flour")).quantity == sum(shipped) > 0
