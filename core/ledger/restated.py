"""One event counts once. A file that restates what a ledger books adds names, and moves nothing."""

from core.ledger.deliveries import with_list_of_deliveries
from core.ledger.lot_list import with_list_of_lots
from core.ledger.overlap import with_further_ledger
from core.ledger.reading import Ledger


def counted_once(ledger: Ledger) -> Ledger:
    shapes = [table.shape for table in ledger.tables]
    if "moves" not in shapes:
        return ledger
    steps = {
        "moves": with_further_ledger,
        "orders": with_list_of_deliveries,
        "batches": with_list_of_lots,
    }
    others = [file for file in range(len(shapes)) if file != shapes.index("moves")]
    for file in sorted(others, key=lambda file: shapes[file] != "moves"):
        if shapes[file] in steps:
            ledger = steps[shapes[file]](ledger, file)
    return ledger
