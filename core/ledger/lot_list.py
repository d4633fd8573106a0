"""A list of lots beside a ledger."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, among
from core.ledger.comparing import (
    grouped,
    named_from,
    noting,
    totals,
    with_cells,
)
from core.ledger.movements import Flag, Kind, Movements, joined, only_where
from core.ledger.names import STOCK_LEFT
from core.ledger.reading import Ledger, TableRead
from core.ledger.repeated_links import without_repeated_links
from core.ledger.systems import squeezed
from core.rules import Rule
from core.tables.dates import NEVER


def with_list_of_lots(ledger: Ledger, file: int) -> Ledger:
    """Its quantity may be what came in, or what is left."""
    idle = [each for each in ledger.idle if each.file[0] == file]
    moves = joined([ledger.moves, *idle])  # a lot that is used up is listed with 0
    in_ledger, is_idle = moves.flagged(Flag.FROM_LEDGER), moves.are(Kind.SET_ASIDE)
    arrives = in_ledger & moves.are(Kind.RECEIVE, Kind.MAKE) & moves.inward & (moves.lot.codes > 0)
    own = (moves.file == file) & ~moves.flagged(Flag.LINK)
    moves = named_from(moves, moves.lot.codes, arrives, own, ("product",))
    lot = grouped(moves.lot.codes, moves.product.codes)
    repeats = own & among(lot, arrives)
    if _lists_stock_on_hand(ledger.tables[file]):
        differs = _differs_from_what_is_left(moves, lot, repeats)
        is_counted = among(moves.product.codes, repeats)
        moves = moves.flagging(arrives & is_counted & ~differs, Flag.COUNT_AGREES)
        moves = _without_amounts(moves, own & ~repeats)  # it does not say how much came in
    else:
        differs = _differs_either_way(moves, lot, repeats, arrives)
    moves = moves.flagging(arrives & differs, Flag.DISPUTED)
    ledger = noting(replace(ledger, moves=moves), repeats & ~differs, Rule.RESTATED)
    ledger = noting(ledger, repeats & differs, Rule.RESTATED_OTHERWISE)
    moves = _as_remarks(
        _with_holds_and_expiries(moves, lot, repeats, arrives), lot, repeats, arrives
    )

    settled = np.union1d(ledger.tables[file].cells.settled_rows, moves.row[repeats])
    still_idle = moves.take(is_idle & ~repeats)
    others = [each for each in ledger.idle if each.file[0] != file]
    return replace(
        with_cells(ledger, file, settled_rows=settled),
        moves=moves.take(~is_idle | repeats),
        idle=(*others, *([still_idle] if len(still_idle) else [])),
    )


def _lists_stock_on_hand(table: TableRead) -> bool:
    header = squeezed(table.cells.header_of("quantity"))
    return bool(STOCK_LEFT.search(header)) and "quantity" not in table.source.columns


def _differs_from_what_is_left(moves: Movements, lot: Ints, listed: Mask) -> Mask:
    """A lot that a count of its product leaves out is counted as 0."""
    on_the_books = moves.flagged(Flag.FROM_LEDGER) | moves.are(Kind.USE)  # a link may use stock
    left = totals(lot, without_repeated_links(moves), on_the_books)
    return np.asarray(among(moves.product.codes, listed) & (totals(lot, moves, listed) != left))


def _differs_either_way(moves: Movements, lot: Ints, listed: Mask, arrives: Mask) -> Mask:
    is_counted = among(lot, listed & ~moves.flagged(Flag.UNCOUNTED))
    is_not_what_came = totals(lot, moves, listed) != totals(lot, moves, arrives)
    return np.asarray(
        is_counted & is_not_what_came & _differs_from_what_is_left(moves, lot, listed)
    )


def _without_amounts(moves: Movements, rows: Mask) -> Movements:
    return replace(moves, amount=np.where(rows, 0, moves.amount)).flagging(rows, Flag.UNCOUNTED)


def _with_holds_and_expiries(moves: Movements, lot: Ints, listed: Mask, arrives: Mask) -> Movements:
    last_days = np.full(len(moves), NEVER)
    np.minimum.at(last_days, lot[listed], moves.expiry[listed])
    is_held = arrives & among(lot, listed & moves.flagged(Flag.HELD))
    expiry = np.where(arrives & (moves.expiry == NEVER), last_days[lot], moves.expiry)
    return replace(moves, expiry=expiry).flagging(is_held, Flag.HELD)


def _as_remarks(moves: Movements, lot: Ints, listed: Mask, arrives: Mask) -> Movements:
    """Receipts of nothing, on the ledger's day: their suppliers and other cells still count."""
    moves = named_from(moves, lot, arrives, listed, ("unit",))
    first = np.full(len(moves), NEVER)
    np.minimum.at(first, lot[arrives], moves.moment[arrives])
    return replace(
        moves,
        kind=np.where(listed, Kind.RECEIVE, moves.kind),
        amount=np.where(listed, 0, moves.amount),
        moment=np.where(listed, first[lot], moves.moment),
        flags=np.where(listed, 0, moves.flags),
        place=only_where(moves.place, ~listed),
    )
