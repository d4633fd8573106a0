"""From when and until when some lots may have been in our stock, if one booking is wrong."""

import numpy as np

from core.arrays import Ints, Mask
from core.ledger.movements import Kind
from core.stock.refills import latest
from core.stock.stock import Stock


def first_day(stock: Stock, lots: Ints) -> int:
    """A lot that is drawn before it came in was booked late. With no arrival, the day is 0."""
    journal = stock.journal
    return int(min(journal.first_days[lots].min(), journal.days[stock.lots.rows[lots]].min()))


def left_over(stock: Stock, lots: Ints) -> Ints:
    """Those of which the books hold some, or may be wrong to hold none."""
    is_held = np.asarray(stock.balances.in_stock[lots] > 0, bool)
    return np.asarray(lots[is_held | _may_be_back(stock, lots)])


def are_gone(stock: Stock, lots: Ints) -> bool:
    return bool(stock.balances.used_up[lots].all()) and not _may_be_back(stock, lots).any()


def while_in_stock(stock: Stock, lots: Ints) -> Mask:
    """By row: whether it is dated from the first day of these lots until they were gone."""
    journal = stock.journal
    since = journal.on_or_after(first_day(stock, lots))
    if not are_gone(stock, lots):
        return since
    last_day = latest(journal.days[stock.rows_moving(lots)]).max()
    return np.asarray(since & (journal.days <= last_day))


def _may_be_back(stock: Stock, lots: Ints) -> Mask:
    """By lot: the books call it used up, and a return of no known lot may have put it back."""
    journal, moves, twins = stock.journal, stock.journal.moves, stock.twins
    returns = _returns_of_no_known_lot(stock)
    last_return = np.full(len(twins), -1)
    np.maximum.at(last_return, twins[moves.product.codes[returns]], latest(journal.days[returns]))
    of_no_product = last_return[twins[0]]
    days = np.maximum(last_return[twins[stock.lots.products.codes[lots]]], of_no_product)
    return np.asarray(stock.balances.used_up[lots] & (days >= journal.first_days[lots]))


def _returns_of_no_known_lot(stock: Stock) -> Ints:
    """With no code, or with one that never came in and is copied from the shipment."""
    journal, replay = stock.journal, stock.replay
    rows = np.flatnonzero(journal.moves.are(Kind.RETURN))
    lots, has_shipment = journal.lot[rows], np.isin(rows, replay.rows[replay.against >= 0])
    return np.asarray(rows[(lots < 0) | (stock.strays[lots] & has_shipment)])
