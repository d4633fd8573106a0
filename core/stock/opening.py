"""From a ledger to its journal: every row in its turn, and every lot and order with a code."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, first_seen_pairs, stable_order
from core.findings import Findings, finding
from core.ledger.links import UNNAMED_JOB
from core.ledger.movements import Flag, Kind, Movements, either, joined, only_where
from core.ledger.reading import Ledger
from core.ledger.repeated_links import without_repeated_links
from core.rules import Rule
from core.stock.blanks import brings_nameless_lot, needs_inferring, with_outside_transfers_received
from core.stock.journal import Journal, Lots, run_keys
from core.stock.places import places_known_as_ours
from core.tables.cells import Column
from core.tables.dates import DAY


def open_journal(ledger: Ledger) -> tuple[Journal, Findings]:
    files, sources = ledger.labels, [table.source for table in ledger.tables]
    moves = with_outside_transfers_received(without_repeated_links(ledger.moves))
    nameless = brings_nameless_lot(moves)
    to_infer = needs_inferring(moves, nameless)
    no_order = moves.are(Kind.SHIP) & (moves.order.codes == 0)
    codes, lot_notes = _numbered(moves, moves.lot, nameless, files, "batch")
    ids, id_notes = _numbered(moves, moves.order, no_order, files, "order")
    moves = _with_jobs(replace(moves, lot=codes, order=ids).flagging(no_order, Flag.NUMBERED_ORDER))

    sequence = stable_order(run_keys(moves, moves.moment))
    moves = moves.take(sequence)
    named = np.flatnonzero(moves.lot.codes > 0)
    if ledger.idle or moves.are(Kind.TRANSFER).any():
        handed_over = _handed_over(moves, places_known_as_ours(moves, sources))
        idle = [_with_order_ids(each, files) for each in (*ledger.idle, handed_over) if len(each)]
        moves = joined([moves, *idle])

    lot, firsts = _lot_of_each_row(moves, named)
    lots = Lots(
        moves.lot.take(firsts), moves.product.take(firsts), firsts, nameless[sequence][firsts]
    )
    to_infer = np.pad(to_infer[sequence], (0, len(moves) - len(sequence)))
    journal = Journal(moves, lots, lot, to_infer, files, places_known_as_ours(moves, sources))
    return journal, (*id_notes, *lot_notes)


def _lot_of_each_row(moves: Movements, named: Ints) -> tuple[Ints, Ints]:
    """And the first row of each lot."""
    firsts, of_named = first_seen_pairs(moves.product.codes[named], moves.lot.codes[named])
    lot = np.full(len(moves), -1)
    lot[named] = of_named
    return lot, named[firsts]


def _handed_over(moves: Movements, our_places: Mask) -> Movements:
    """A transfer to someone who is named, at a place that is not known as ours, may be a sale."""
    arrives = moves.are(Kind.TRANSFER) & moves.inward & ~our_places[moves.place.codes]
    sales = moves.take(arrives & (moves.party.codes > 0))
    nothing = np.zeros(len(sales), np.int64)
    return replace(
        sales,
        kind=np.full(len(sales), Kind.UNSENT),
        amount=nothing,
        flags=nothing,
        order=sales.document,
    )


def _with_order_ids(idle: Movements, files: list[str]) -> Movements:
    without = idle.are(Kind.UNSENT) & (idle.order.codes == 0)
    if not without.any():
        return idle
    firsts, row = first_seen_pairs(idle.row, idle.file)
    names = [f"row {idle.row[first]} of {files[idle.file[first]]}" for first in firsts.tolist()]
    return replace(idle, order=either(idle.order, only_where(Column(names, row), without)))


def _numbered(
    moves: Movements, given: Column[str], rows: Mask, files: list[str], what: str
) -> tuple[Column[str], Findings]:
    """A missing code is the row's rank, marked # where there are real codes too."""
    if not rows.any():
        return given, ()
    in_files = np.unique(moves.file[rows]).tolist()
    mark = "#" if given.codes.any() or len(in_files) > 1 else ""
    while mark and any(value.startswith(mark) for value in given.values):
        mark += "#"
    firsts, number = first_seen_pairs(moves.file[rows], moves.rank[rows])
    pairs = zip(moves.file[rows][firsts].tolist(), moves.rank[rows][firsts].tolist(), strict=True)
    made = [
        f"{mark}{rank} of {files[file]}" if len(in_files) > 1 else f"{mark}{rank}"
        for file, rank in pairs
    ]
    codes, known = given.codes.copy(), given.values if mark else [""]
    codes[rows] = len(known) + number
    if mark:
        return Column(known + made, codes), moves.findings_on(
            rows, files, Rule.MISSING_CODES, what=what
        )
    return Column(known + made, codes), (finding(Rule.NO_CODES, files[in_files[0]], what=what),)


def _with_jobs(moves: Movements) -> Movements:
    """Production with no order or document is taken as one run a day."""
    jobless = moves.are(Kind.USE, Kind.MAKE) & (moves.job.codes == 0)
    if not jobless.any():
        return moves
    days, day = np.unique(moves.moment[jobless] // DAY, return_inverse=True)
    codes = np.zeros(len(moves), np.int64)
    codes[jobless] = day + 1
    guessed = Column(["", *(f"{UNNAMED_JOB}{each}" for each in days.tolist())], codes)
    return replace(moves, job=either(moves.job, guessed)).flagging(jobless, Flag.GUESSED_JOB)
