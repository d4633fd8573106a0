"""What could change who is on a recall list, or how much there is to block."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, Mask, any_by
from core.errors import listed, quoted
from core.findings import Finding, Findings
from core.ledger.movements import Flag, Kind
from core.recall.possible import APART, SAID_ELSEWHERE, Possible
from core.stock.genealogy import Spread
from core.stock.stock import Stock

_MOST_NAMED = 5


def doubts_about(stock: Stock, twins: Ints, lots: Ints | None) -> Findings:
    """Those that bear on these lots and their products or, with None, on any."""
    moves, count = stock.journal.moves, len(stock.lots)
    chosen = np.ones(count, bool) if lots is None else any_by(lots, count)
    products = any_by(twins[stock.lots.products.codes[chosen]], len(twins))[twins] | (lots is None)
    products[0] = True
    return (
        *(finding for finding in stock.findings if finding.is_doubt),
        *_of_rows(stock, products[moves.product.codes], chosen),
        *_overdrawn(stock, chosen),
        *_twin_products(stock, twins, products),
        *_loops(stock, np.flatnonzero(chosen).tolist()),
    )


def _of_rows(stock: Stock, rows: Mask, lots: Mask) -> Iterator[Finding]:
    journal, moves, replay = stock.journal, stock.journal.moves, stock.replay
    unmatched = any_by(replay.rows[replay.against < 0], len(moves))
    own = any_by(replay.rows[np.append(lots, False)[replay.lots]], len(moves))
    # With no customer and no order of ours on it, a return may be from any shipment.
    elsewhere = moves.order.codes[replay.rows] != moves.order.codes[replay.against]
    anyones = any_by(replay.rows[elsewhere & (replay.against >= 0)], len(moves)) & (
        moves.party.codes == 0
    )
    statuses = listed(moves.status.take(rows & (moves.status.codes > 0)).compact().values, 3)
    makes = any_by(moves.job.codes[moves.are(Kind.MAKE)], len(moves.job.values))[moves.job.codes]
    for chosen, what, then in (
        (
            rows & (moves.status.codes > 0),
            f"with the unknown status {statuses}, counted as moved",
            "",
        ),
        (
            rows & journal.open_rows & moves.are(Kind.SHIP, Kind.USE),
            "shipped or used with no batch recorded",
            "",
        ),
        (
            rows & journal.open_rows & moves.are(Kind.SCRAP),
            "written off or counted with no batch",
            ", so less or more may be in stock",
        ),
        (
            rows & (journal.lot < 0) & moves.are(Kind.SEND_BACK) & journal.open_rows,
            "with a negative receipt and no batch, left out",
            "",
        ),
        (
            rows & unmatched & (own | (journal.lot < 0)),
            "with a return that matches no shipment",
            "",
        ),
        (own & anyones, "with a return from no named customer, taken off the latest shipment", ""),
        (
            rows & stock.short_rows,
            "short of stock",
            ": a receipt may be missing, and that shifts every later batch",
        ),
        (
            own & moves.flagged(Flag.SHARED_CELL),
            "with several batches in one cell",
            ", so the amount of each is a guess",
        ),
        (
            own & moves.are(Kind.USE) & ~makes,
            "used in production that makes nothing in these files",
            "",
        ),
        (
            own & moves.are(Kind.SCRAP) & ~moves.inward & (moves.party.codes > 0),
            "written off to someone who is named, and may have it",
            "",
        ),
        (
            own & moves.flagged(Flag.GUESSED_JOB),
            "of production with no order or document, linked by their day",
            "",
        ),
    ):
        if chosen.any():
            yield from moves.findings_on(chosen, journal.files, what, True, then)


def _about_lots(stock: Stock, message: str, lots: list[int]) -> Finding:
    """With the rows of the last file that names them."""
    moves, rows = stock.journal.moves, np.flatnonzero(np.isin(stock.journal.lot, lots))
    file = moves.file[rows[-1]]
    numbers = np.unique(moves.row[rows[moves.file[rows] == file]])[:1000]
    return Finding(message, stock.journal.files[file], tuple(numbers.tolist()), is_doubt=True)


def _overdrawn(stock: Stock, lots: Mask) -> Iterator[Finding]:
    balances = stock.balances
    found = np.flatnonzero(
        lots & balances.stock_is_known & np.asarray(balances.in_stock < 0, bool)
    ).tolist()
    for lot in found[:_MOST_NAMED]:
        had = sum(balances.totals[lot, kind] for kind in (Kind.RECEIVE, Kind.MAKE, Kind.RETURN))
        amounts = (
            f"{stock.amount(had - balances.in_stock[lot]):,f} went out of {stock.amount(had):,f}"
        )
        yield _about_lots(
            stock,
            f"batch {quoted(stock.full_code(lot))} gave out more than it had: {amounts}",
            [lot],
        )
    if more := found[_MOST_NAMED:]:
        yield _about_lots(stock, f"{len(more):,} more batches gave out more than they had", more)


def _twin_products(stock: Stock, twins: Ints, products: Mask) -> Iterator[Finding]:
    moves, groups = stock.journal.moves, defaultdict(list)
    in_use = products & any_by(moves.product.codes, len(products))
    for code in np.flatnonzero(in_use).tolist():
        groups[twins[code]].append(code)
    for codes in [group for group in groups.values() if len(group) > 1][:_MOST_NAMED]:
        names = " and ".join(quoted(moves.product.values[code]) for code in codes[:3])
        then = f": {names} differ only by punctuation or an invisible character"
        yield from moves.findings_on(
            moves.product.codes == codes[-1],
            stock.journal.files,
            "of what may be another spelling",
            True,
            then,
        )[:1]


def _loops(stock: Stock, lots: list[int]) -> Iterator[Finding]:
    for loop in stock.genealogy.loops(lots)[:_MOST_NAMED]:
        names = listed(map(stock.full_code, loop), 4)
        yield _about_lots(
            stock, f"{names} went into each other in a loop: check that this was rework", loop
        )


def doubts_of_recall(
    stock: Stock, twins: Ints, affected: Spread, recalled: Ints, possible: Possible
) -> Findings:
    moves = stock.journal.moves
    files, found = stock.journal.files, list[Finding]()
    for reason, drawing in possible.rows.items():
        if reason not in SAID_ELSEWHERE:
            what = "that may have drawn an affected batch"
            found += moves.findings_on(
                any_by(np.array(drawing, np.int64), len(moves)), files, what, True, f": {reason}"
            )
    for lot in possible.alike[:_MOST_NAMED]:
        found.append(_about_lots(stock, possible.lots[lot], [lot]))
    if apart := [lot for lot, reason in possible.lots.items() if reason == APART]:
        names = listed(map(stock.full_code, apart), 3)
        found.append(
            _about_lots(stock, f"{names} may have been made from it in another document", apart)
        )
    for lot in sorted(lot for lot in affected if not affected[lot].stage)[:_MOST_NAMED]:
        same = np.flatnonzero(stock.lots.codes.codes == stock.lots.codes.codes[lot]).tolist()
        if others := [each for each in same if each not in affected and each not in possible.lots]:
            names = listed((stock.lots.products[each] for each in others), 3)
            found.append(
                _about_lots(
                    stock,
                    f"{names} also has a batch {quoted(stock.lots.codes[lot])}, which is not "
                    "included",
                    others,
                )
            )
    if not len(stock.orders):
        found.append(
            Finding("the files list no shipments, so no customer can be found", is_doubt=True)
        )
    elif moves.party.codes[stock.orders.rows].any():
        rows = stock.orders.rows[recalled]
        nameless = rows[stock.orders.customers.codes[recalled] == 0]
        found += moves.findings_on(
            any_by(nameless, len(moves)), files, "recalled with no customer named", True
        )
    lots = np.array([*affected, *possible.lots], np.int64)
    return (*doubts_about(stock, twins, lots), *found)
