"""Lots that hold an affected one if a booking that was reversed or set aside took place."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, Mask, any_by, pair_keys
from core.ledger.movements import Flag, Kind
from core.recall.leads import Lead, from_the_start
from core.rules import Rule
from core.stock.stock import Stock


def through_undone_bookings(stock: Stock, lots: Ints) -> Iterator[Lead]:
    genealogy = stock.genealogy
    sources, targets = genealogy.undone
    is_own = any_by(lots, genealogy.nodes)
    undone_uses = targets[is_own[sources]]
    made = [lot for job in undone_uses.tolist() for lot in genealogy.onward(job)]
    jobs = np.append(undone_uses, genealogy.targets[is_own[genealogy.sources]])
    uses_them = any_by(jobs, genealogy.nodes)
    made += targets[uses_them[sources]].tolist()
    yield Lead(Rule.REVERSED_LINK, lots=from_the_start([*made, *_made_beside(stock, lots)]))

    yield from _outputs_set_aside(stock, lots, uses_them[genealogy.lots :])


def _made_beside(stock: Stock, lots: Ints) -> Iterator[int]:
    """A production does not make a lot that was bought: it hands back what it had."""
    genealogy, is_bought = stock.genealogy, stock.balances.was_received
    jobs = genealogy.sources[np.isin(genealogy.targets, lots[is_bought[lots]])]
    return (lot for job in jobs.tolist() for lot in genealogy.onward(job) if not is_bought[lot])


def _outputs_set_aside(stock: Stock, lots: Ints, jobs: Mask) -> Iterator[Lead]:
    """Those of these productions, or of none, or of a document that took out one of the lots."""
    journal, moves = stock.journal, stock.journal.moves
    rows = np.flatnonzero(moves.flagged(Flag.WOULD_MAKE))
    if not len(rows):
        return
    job, document = moves.job.codes[rows], moves.document.codes
    takes_out = stock.rows_moving(lots) & moves.outward & ~moves.are(Kind.SHIP) & (document > 0)
    in_their_document = np.isin(document[rows], document[takes_out])
    rows = rows[in_their_document | np.where(job == 0, jobs.any(), jobs[job])]
    if len(rows):
        said = moves.findings_on(rows, journal.files, Rule.OUTPUT_SET_ASIDE)
        yield Lead(Rule.OUTPUT_SET_ASIDE, lots=_lots_meant_by(stock, rows), said=said)


def _lots_meant_by(stock: Stock, rows: Ints) -> dict[int, int]:
    """The lot that each row names or, if there is none, all of its product that have no origin."""
    moves, has_origin = stock.journal.moves, stock.balances.has_origin
    products = stock.twins[moves.product.codes]
    names = pair_keys(products, moves.lot.codes)
    of_lots, of_rows = names[stock.lots.rows], names[rows]
    unclear = products[rows[~np.isin(of_rows, of_lots)]]
    meant = np.isin(of_lots, of_rows) | (np.isin(products[stock.lots.rows], unclear) & ~has_origin)
    added_on = int(stock.journal.days[rows].min())
    return {lot: added_on if has_origin[lot] else 0 for lot in np.flatnonzero(meant).tolist()}
