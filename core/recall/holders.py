"""Whoever was given an affected lot may send it back, under another code or inside other goods."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, Mask, among
from core.ledger.movements import Kind, Movements
from core.recall.leads import Lead
from core.recall.no_ingredients import linked_to_a_lot_of, products_made_of
from core.rules import Rule
from core.stock.refills import latest
from core.stock.stock import Stock
from core.tables.dates import NEVER


def from_a_holder(stock: Stock, lots: Ints) -> Iterator[Lead]:
    journal, moves, replay = stock.journal, stock.journal.moves, stock.replay
    pieces = _arrivals_from_anyone_served(stock)
    if not len(pieces):
        return
    rows, arrived = replay.rows[pieces], replay.lots[pieces]
    goods, is_nameless = stock.twins[moves.product.codes[rows]], moves.party.codes[rows] == 0
    given = np.flatnonzero(stock.rows_moving(lots) & _hands_over(moves))
    may_hold_it = np.zeros(len(rows), bool)
    for product in np.unique(moves.product.codes[given]).tolist():
        own = given[moves.product.codes[given] == product]
        # Only a customer may bring the product itself: the other rows may name its supplier.
        sold = own[moves.kind[own] == Kind.SHIP]
        may_hold_it |= (goods == stock.twins[product]) & _come_after(stock, sold, rows)
        made_of_it = np.isin(goods, stock.twins[products_made_of(stock, product)])
        made_of_it &= ~is_nameless & _come_after(stock, own, rows)
        if made_of_it.any():
            may_hold_it |= made_of_it & ~np.isin(arrived, linked_to_a_lot_of(stock, product))

    found: dict[int, int] = {}
    days = journal.days[rows[may_hold_it]]
    for lot, day in zip(arrived[may_hold_it].tolist(), days.tolist(), strict=True):
        found[lot] = min(day, found.get(lot, day))
    yield Lead(Rule.FROM_A_HOLDER, lots=found)


def _hands_over(moves: Movements) -> Mask:
    """To a customer, or to someone who is named as using, keeping or taking it back."""
    to_a_partner = moves.are(Kind.USE, Kind.TRANSFER, Kind.SEND_BACK) & (moves.party.codes > 0)
    return np.asarray(moves.are(Kind.SHIP) | to_a_partner)


def _arrivals_from_anyone_served(stock: Stock) -> Ints:
    """The pieces of returns that match nothing, and of receipts from someone who had our stock."""
    moves, replay = stock.journal.moves, stock.replay
    receipts = moves.are(Kind.RECEIVE) & (moves.party.codes > 0)
    if receipts.any():
        receipts &= among(stock.parties.firms, _hands_over(moves))
    return np.flatnonzero(((replay.against < 0) | receipts[replay.rows]) & (replay.lots >= 0))


def _come_after(stock: Stock, given: Ints, arrivals: Ints) -> Mask:
    """Which arrivals are from a party that had been given some. One that names no one may be."""
    firms, days = stock.parties.firms, stock.journal.days
    never = NEVER + 1
    first_days = np.full(len(stock.journal.moves.party.values), never)
    np.minimum.at(first_days, firms[given], days[given])
    first_days[0] = first_days.min()
    return np.asarray(first_days[firms[arrivals]] <= latest(days[arrivals]))
