"""Stock that is reworked is often written off, and only a remark says what it went into."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints
from core.ledger.movements import Kind
from core.recall.leads import Lead, from_the_start
from core.recall.stays import first_day
from core.recall.words import is_distinctive, words_in
from core.rules import Rule
from core.stock.stock import Stock


def named_on_a_write_off(stock: Stock, lots: Ints) -> Iterator[Lead]:
    journal, moves = stock.journal, stock.journal.moves
    written_off = np.flatnonzero(stock.rows_moving(lots) & moves.are(Kind.SCRAP))
    words = {word for text in _remarks_on(stock, written_off) for word in words_in(text)}
    own_codes = stock.lots.codes.take(lots).compact().values
    codes = set(filter(is_distinctive, words.difference(own_codes)))
    if not codes:
        return
    made_since = moves.are(Kind.MAKE) & journal.on_or_after(first_day(stock, lots))
    made = np.unique(journal.lot[made_since & journal.arrivals])
    named = made[stock.lots.codes.take(made).compact().where(codes.__contains__)]
    yield Lead(Rule.NAMED_ON_WRITE_OFF, lots=from_the_start(named.tolist()))


def _remarks_on(stock: Stock, rows: Ints) -> list[str]:
    moves, texts = stock.journal.moves, []
    for file in np.unique(moves.file[rows]).tolist():
        cells = stock.tables[file].cells
        own = moves.row[rows[moves.file[rows] == file]]
        for position in range(len(cells.headers)):
            if cells.roles.get(position) in (None, "description"):
                texts += cells.grid.texts_on(position, own).compact().values
    return texts
