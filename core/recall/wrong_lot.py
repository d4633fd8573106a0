"""A row that draws stock which was not there may have drawn an affected lot that was."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, Mask, any_by, pair_keys, sum_by
from core.recall.leads import Lead
from core.recall.stays import first_day, left_over
from core.rules import Rule
from core.stock.refills import latest
from core.stock.shortfalls import draws_with_no_share, short_pieces
from core.stock.stock import Stock


def booked_to_another_lot(stock: Stock, lots: Ints) -> Iterator[Lead]:
    """Had an affected lot left under another code, the books would still hold it."""
    journal, replay, product = stock.journal, stock.replay, stock.lots.products.codes
    left = left_over(stock, lots)
    if not len(left):
        return
    others = np.isin(product, product[left]) & ~any_by(lots, len(product))
    short = _short_beside(stock, left, others)
    if not len(short):
        return
    last_short_row = np.full(len(product), -1)
    np.maximum.at(last_short_row, replay.lots[short], replay.rows[short])
    since = np.zeros(len(journal.moves.product.values), np.int64)
    for code in np.unique(product[replay.lots[short]]).tolist():
        since[code] = first_day(stock, left[product[left] == code])

    draws = journal.moves.outward | draws_with_no_share(journal.moves)
    rows = np.flatnonzero(draws & (journal.lot >= 0))
    drawn = journal.lot[rows]
    in_time = latest(journal.days[rows]) >= since[product[drawn]]
    rows = rows[in_time & (rows <= last_short_row[drawn])]
    said = journal.moves.findings_on(rows, journal.files, Rule.OTHER_OVERDRAWN)
    yield Lead(Rule.OTHER_OVERDRAWN, rows, said=said)


def _short_beside(stock: Stock, left: Ints, others: Mask) -> Ints:
    """The pieces at which the others are short: in all, or at a place that holds a lot left."""
    journal, replay, balances = stock.journal, stock.replay, stock.balances
    product = stock.lots.products.codes
    lots = others & balances.has_origin & balances.stock_is_known
    in_all = short_pieces(journal, replay, lots, by_place=False)
    if not journal.moves.place.codes.any():
        return in_all

    place = journal.moves.place.codes[replay.rows]
    shelf = pair_keys(product[replay.lots], place)
    own = np.flatnonzero((replay.lots >= 0) & any_by(left, len(product))[replay.lots])
    _, stack = np.unique(pair_keys(replay.lots[own], place[own]), return_inverse=True)
    is_held = np.asarray(sum_by(stack, replay.amounts[own], len(own)) > 0, bool)[stack]
    at_a_place = short_pieces(journal, replay, lots, by_place=True)
    return np.append(in_all, at_a_place[np.isin(shelf[at_a_place], shelf[own[is_held]])])
