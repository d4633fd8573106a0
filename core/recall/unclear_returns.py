"""Returns that name no lot, from someone who held an affected lot and another."""

import numpy as np

from core.arrays import Ints, Mask, any_by, first_seen_pairs, sum_by
from core.ledger.movements import Kind
from core.stock.stock import Stock


def may_be_of_either(stock: Stock, of_lots: Mask) -> Mask:
    """By row. `of_lots` are the rows that move the lots in question."""
    journal, moves = stock.journal, stock.journal.moves
    lotless = moves.are(Kind.RETURN) & (journal.lot < 0)
    if not lotless.any():
        return lotless
    ships = moves.are(Kind.SHIP) & (journal.lot >= 0)
    order, party = moves.order.codes, moves.party.codes
    names_its_order = any_by(order[ships], len(moves.order.values))[order]
    unclear = np.zeros(len(moves), bool)
    for returns, sender in (
        (names_its_order, order),
        (~names_its_order & (party > 0), party),
        (~names_its_order & (party == 0), np.zeros_like(party)),
    ):
        holder = first_seen_pairs(moves.product.codes, sender)[1]
        held_both = _follow(holder, ships & of_lots) & _follow(holder, ships & ~of_lots)
        shipped = sum_by(holder[ships], -moves.amount[ships], len(moves))[holder]
        unclear |= lotless & returns & held_both & np.asarray(moves.amount < shipped, bool)
    return unclear


def _follow(group: Ints, rows: Mask) -> Mask:
    """By row: whether one of these rows comes before it in its group."""
    first = np.full(len(group), len(group))
    np.minimum.at(first, group[rows], np.flatnonzero(rows))
    return np.asarray(first[group] < np.arange(len(group)))
