"""Whoever was given an affected lot may send it back, under another code or inside other goods."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, Mask, among
from core.ledger.movements import Kind, Movements
from core.recall.leads import Lead
from core.recall.no_ingredients import products_made_of
from core.rules import Rule
from core.stock.stock import Stock

_FirstDays = dict[tuple[int, int], int]
"""By product and party."""


def from_a_holder(stock: Stock, lots: Ints) -> Iterator[Lead]:
    journal, moves, replay = stock.journal, stock.journal.moves, stock.replay
    pieces = _arrivals_from_anyone_served(stock)
    if not len(pieces):
        return
    first_days = _days_from_which_it_may_come_back(stock, lots)
    found: dict[int, int] = {}
    for row, lot in zip(replay.rows[pieces].tolist(), replay.lots[pieces].tolist(), strict=True):
        day = journal.days.item(row)
        holder = stock.twins.item(moves.product.codes[row]), stock.parties.firms.item(row)
        if holder in first_days and (day >= first_days[holder] or not day):
            found[lot] = min(day, found.get(lot, day))
    yield Lead(Rule.FROM_A_HOLDER, lots=found)


def _hands_over(moves: Movements) -> Mask:
    """To a customer, or to someone who is named as using or keeping it."""
    to_subcontractor = moves.are(Kind.USE, Kind.TRANSFER) & (moves.party.codes > 0)
    return np.asarray(moves.are(Kind.SHIP) | to_subcontractor)


def _arrivals_from_anyone_served(stock: Stock) -> Ints:
    """The pieces of returns that match nothing, and of receipts from someone who had our stock."""
    moves, replay = stock.journal.moves, stock.replay
    receipts = moves.are(Kind.RECEIVE) & (moves.party.codes > 0)
    if receipts.any():
        receipts &= among(stock.parties.firms, _hands_over(moves))
    return np.flatnonzero(((replay.against < 0) | receipts[replay.rows]) & (replay.lots >= 0))


def _days_from_which_it_may_come_back(stock: Stock, lots: Ints) -> _FirstDays:
    """Only a customer may bring the product itself: a use or a transfer may name its supplier."""
    journal, moves, replay = stock.journal, stock.journal.moves, stock.replay
    rows = np.sort(replay.rows[np.isin(replay.lots, lots) & _hands_over(moves)[replay.rows]])
    made_of = {
        product: stock.twins[products_made_of(stock, product)].tolist()
        for product in np.unique(moves.product.codes[rows]).tolist()
    }
    first_days: _FirstDays = {}
    for row in rows.tolist():
        product, party = moves.product.codes.item(row), stock.parties.firms.item(row)
        holdings = [(output, party) for output in made_of[product] if party]
        if moves.kind[row] == Kind.SHIP:
            itself = stock.twins.item(product)
            holdings += [(itself, party), (itself, 0)]  # a return that names no one may be theirs
        for holding in holdings:
            first_days.setdefault(holding, journal.days.item(row))
    return first_days
