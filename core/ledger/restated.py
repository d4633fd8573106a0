"""One event counts once. A file that restates what a ledger books adds names, and moves nothing."""

from core.ledger.deliveries import with_list_of_deliveries
from core.ledger.lot_list import with_list_of_lots
from core.ledger.overlap import with_further_ledger
from core.ledger.reading import Ledger
from core.ledger.stated_balances import with_balances_as_counts


def counted_once(ledger: Ledger) -> Ledger:
    shapes = [table.shape for table in ledger.tables]
    if "moves" not in shapes:
        return ledger
    further_ledgers = [file for file, shape in enumerate(shapes) if shape == "moves"][1:]
    for file in further_ledgers:
        ledger = with_further_ledger(ledger, file)
    ledger = with_balances_as_counts(ledger)
    lists = {"orders": with_list_of_deliveries, "batches": with_list_of_lots}
    for file, shape in enumerate(shapes):
        if shape in lists:
            ledger = lists[shape](ledger, file)
    return ledger
