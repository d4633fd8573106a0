"""Lots that came with no ingredients on record, and so may be made from an affected one."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.arrays import Ints, Mask, pair_keys
from core.ledger.movements import Flag, Kind
from core.recall.leads import Lead, about_lots, from_the_start
from core.recall.stays import first_day, while_in_stock
from core.rules import Rule
from core.stock.stock import Stock


def made_from_nothing(stock: Stock, lots: Ints) -> Iterator[Lead]:
    """Such a lot may hold what was in stock on its day, or be one more output of any production.

    The first makes it possible. The second is a doubt on any later day, since the books cannot
    show that a production had no further output.
    """
    journal, product = stock.journal, stock.lots.products.codes
    rows = np.flatnonzero(unexplained_arrivals(stock))
    if not len(rows):
        return
    arrived, used = journal.lot[rows], np.intersect1d(lots, stock.genealogy.sources)
    is_possible, may_be_output = np.zeros((2, len(rows)), bool)
    if len(used):
        may_be_output |= _lacks_its_production(stock)[rows]
    for code in np.unique(product[lots]).tolist():
        made_of_it = _may_be_of(stock, arrived, products_made_of(stock, code))
        made_of_it &= ~np.isin(arrived, linked_to_a_lot_of(stock, code))
        is_possible |= made_of_it & while_in_stock(stock, lots[product[lots] == code])[rows]
        if len(own := used[product[used] == code]):
            may_be_output |= made_of_it & journal.on_or_after(first_day(stock, own))[rows]
    yield Lead(Rule.NO_INGREDIENTS, lots=from_the_start(arrived[is_possible].tolist()))
    named = np.setdiff1d(arrived[may_be_output], np.append(lots, arrived[is_possible]))
    yield from named_for_marking(stock, named.tolist())


def named_for_marking(stock: Stock, lots: Sequence[int]) -> Iterator[Lead]:
    """Too little speaks for these to list their orders, and too much to pass them over."""
    if lots:
        yield Lead(Rule.MAY_BE_OUTPUT, said=about_lots(stock, Rule.MAY_BE_OUTPUT, lots))


def unexplained_arrivals(stock: Stock) -> Mask:
    """Rows that make a lot out of nothing, or bring it for no stated reason.

    Where such a row was set aside and its lot moves all the same, the lot's first row stands in.
    """
    moves = stock.journal.moves
    has_no_input = ~stock.genealogy.has_input[moves.job.codes]
    from_nothing = moves.are(Kind.MAKE) & has_no_input
    unexplained = from_nothing | _has_no_purpose(stock) | _lacks_its_production(stock)
    unexplained &= stock.journal.arrivals
    unexplained[_strays_named_on(stock, moves.flagged(Flag.WOULD_MAKE) & has_no_input)] = True
    return np.asarray(unexplained)


def products_made_of(stock: Stock, product: int) -> Ints:
    genealogy, products = stock.genealogy, stock.lots.products.codes
    jobs = genealogy.targets[np.isin(genealogy.sources, np.flatnonzero(products == product))]
    return np.unique(products[genealogy.targets[np.isin(genealogy.sources, jobs)]])


def _may_be_of(stock: Stock, lots: Ints, products: Ints) -> Mask:
    """So is a lot that names no product, or whose code moves under one without ever coming in."""
    if not len(products):
        return np.zeros(len(lots), bool)
    product, code = stock.lots.products.codes, stock.lots.codes.codes
    their_strays = code[stock.strays & np.isin(product, products)]
    return np.isin(product[lots], [0, *products]) | np.isin(code[lots], their_strays)


def linked_to_a_lot_of(stock: Stock, product: int) -> Ints:
    """The lots for which a link names that ingredient, though a ledger may name none."""
    journal, moves = stock.journal, stock.journal.moves
    is_trusted = moves.flagged(Flag.LINK) & ~moves.flagged(Flag.DISPUTED)
    links = np.flatnonzero(is_trusted & (journal.lot >= 0))
    lots, jobs, is_input = journal.lot[links], moves.job.codes[links], moves.kind[links] == Kind.USE
    uses_it = is_input & (stock.lots.products.codes[lots] == product)
    return np.asarray(lots[~is_input & np.isin(jobs, jobs[uses_it])])


def _strays_named_on(stock: Stock, rows: Mask) -> Ints:
    """The first row of each."""
    if not rows.any():
        return np.zeros(0, np.int64)
    moves, first_rows = stock.journal.moves, stock.lots.rows[stock.strays]
    names = pair_keys(stock.twins[moves.product.codes], moves.lot.codes)
    return np.asarray(first_rows[np.isin(names[first_rows], names[rows])])


def _has_no_purpose(stock: Stock) -> Mask:
    moves = stock.journal.moves
    return np.asarray(moves.are(Kind.RECEIVE) & moves.flagged(Flag.NO_PURPOSE))


def _lacks_its_production(stock: Stock) -> Mask:
    """Where other outputs name theirs, a blank stands for any, whatever its day and product."""
    moves = stock.journal.moves
    makes, guessed = moves.are(Kind.MAKE), moves.flagged(Flag.GUESSED_JOB)
    is_blank = (makes & guessed) | (_has_no_purpose(stock) & (moves.document.codes == 0))
    return np.asarray(is_blank & (makes & ~guessed).any())
