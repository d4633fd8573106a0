"""At a place that mixes, every draw holds every lot that has entered since it was last empty.

The amounts stay with the lots that the replay gave them. The other lots get pieces of no amount.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from operator import attrgetter

import numpy as np

from core.arrays import (
    Ints,
    Mask,
    among,
    any_by,
    first_seen,
    first_seen_together,
    stable_order,
    sum_by,
)
from core.errors import InputError, listed, near_matches, quoted
from core.ledger.movements import Flag, Kind, Movements
from core.ledger.reading import TableRead
from core.stock.journal import Journal
from core.stock.mixtures import Mixtures, Piece, Sample
from core.stock.replay import Replay
from core.stock.ties import tie_keys

MOST_PAIRS = 5_000_000
"""Of a draw and a lot that it holds. A silo that is never empty has draws times lots of them."""

_PIECES_AT_ONCE = 1 << 14


def with_silos(journal: Journal, replay: Replay, tables: Sequence[TableRead]) -> Replay:
    """A place mixes in all files if any source says so."""
    names = list(dict.fromkeys(name for table in tables for name in table.source.mixes))
    if not names:
        return replay
    moves = journal.moves
    silos = _silos_named(names, moves)
    stocked_places = set(np.unique(moves.place.codes[moves.inward]).tolist()) - {0}
    mixtures = Mixtures(silos, stocked_places, _Budget(names).spend)
    for _, pieces in groupby(_pieces(journal, replay, list(silos)), attrgetter("turn")):
        mixtures.run_turn(list(pieces))
    rows, lots = _further_lots(mixtures.drawn, replay, len(journal.lots))
    return replace(
        replay,
        rows=np.append(replay.rows, rows),
        lots=np.append(replay.lots, lots),
        amounts=np.append(replay.amounts, np.zeros(len(rows), replay.amounts.dtype)),
        against=np.append(replay.against, rows),
        mixed=np.append(replay.mixed, np.ones(len(rows), bool)),
        silos=tuple(silos),
        mixed_stock=tuple(mixtures.left()),
        unclear_in_silos=tuple(sorted(mixtures.unclear)),
    )


class _Budget:
    def __init__(self, names: list[str]) -> None:
        self._names, self._left = names, MOST_PAIRS

    def spend(self, pairs: int) -> None:
        self._left -= pairs
        if self._left < 0:
            raise InputError(
                f"Too much mixes in {listed(self._names)}: there are over {MOST_PAIRS:,} pairs of "
                "a draw and a batch that it holds. Book a count down to 0 wherever it was "
                "emptied, or trace a shorter period.",
                "mixes",
            )


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())


def _silos_named(names: list[str], moves: Movements) -> dict[int, int]:
    """By place, the number of its silo. Letter case and spacing do not tell places apart."""
    places = {code: moves.place.values[code] for code in np.unique(moves.place.codes).tolist()}
    places.pop(0, None)
    silos = {}
    for silo, name in enumerate(names):
        codes = [code for code, place in places.items() if _plain(place) == _plain(name)]
        if not codes:
            raise _no_such_place(name, list(places.values()))
        silos.update(dict.fromkeys(codes, silo))
    return silos


def _no_such_place(name: str, places: list[str]) -> InputError:
    if not places:
        return InputError(
            f"{quoted(name)} cannot mix, since the files name no places",
            "mixes",
            by_flag="name their column with --moves-column place=HEADER",
        )
    likely_first = list(dict.fromkeys([*near_matches(name, places), *sorted(places)]))
    return InputError(
        f"The files have no place {quoted(name)} that could mix: use {listed(likely_first)}.",
        "mixes",
        likely_first,
    )


def _pieces(journal: Journal, replay: Replay, silos: list[int]) -> Iterator[Piece]:
    """Those of the products that are ever in a silo, by their own times."""
    moves, product = journal.moves, journal.moves.product.codes
    in_a_silo = any_by(product[np.isin(moves.place.codes, silos)], len(moves.product.values))
    matters = in_a_silo[product] & ~_only_restates(journal) & ~journal.idle
    # What the replay found no stock for still moved, as a piece of no known lot.
    unfilled = moves.amount - sum_by(replay.rows, replay.amounts, len(moves))
    short = np.flatnonzero(unfilled)
    rows = np.append(replay.rows, short)
    lots = np.append(replay.lots, np.full(len(short), -1))
    amounts = np.append(replay.amounts, unfilled[short])
    against = np.append(replay.against, short)

    turns = np.zeros(len(moves), np.int64)
    turns[matters] = tie_keys(moves.moment[matters])
    # A row that brings stock may have no amount, where its file gives no quantities.
    brings = moves.are(Kind.RECEIVE, Kind.MAKE, Kind.RETURN)
    enters = moves.inward | (brings & ~moves.outward)
    draws = ~enters & ~moves.are(Kind.TRANSFER)  # the legs of a transfer stay together
    any_time = draws & _has_no_place_in_time(journal, matters)
    turns[any_time] = turns.max() + 1
    chosen = np.flatnonzero(matters[rows])
    chosen = chosen[stable_order(turns[rows[chosen]])]
    routes = _routes(moves, rows, lots)
    is_counted = ~moves.flagged(Flag.UNCOUNTED)
    for start in range(0, len(chosen), _PIECES_AT_ONCE):
        these = chosen[start : start + _PIECES_AT_ONCE]
        row = rows[these]
        columns = {
            "row": row,
            "turn": turns[row],
            "any_time": any_time[row],
            "kind": moves.kind[row],
            "enters": enters[row],
            "amount": amounts[these],
            "is_counted": is_counted[row],
            "product": product[row],
            "lot": lots[these],
            "is_recorded": journal.lot[row] >= 0,
            "place": moves.place.codes[row],
            "job": moves.job.codes[row],
            "route": routes[these],
            "against": against[these],
        }
        yield from map(Piece, *(columns[name].tolist() for name in Piece._fields))


def _only_restates(journal: Journal) -> Mask:
    """The links whose use and output a ledger books too, with their real place and time."""
    moves = journal.moves
    links, makes = moves.flagged(Flag.LINK), moves.are(Kind.MAKE) & (journal.lot >= 0)
    booked_output = links & makes & np.isin(journal.lot, journal.lot[makes & ~links])
    makes_booked = among(moves.job.codes, booked_output)
    adds_no_amount = np.asarray(moves.amount == 0, bool) & ~moves.flagged(Flag.UNCOUNTED)
    return np.asarray(links & makes_booked & adds_no_amount)


def _has_no_place_in_time(journal: Journal, matters: Mask) -> Mask:
    """Undated rows keep their file's order, which says nothing of a link or against a date."""
    undated = journal.days == 0
    if (matters & ~undated).any():
        return np.asarray(undated)
    return journal.moves.flagged(Flag.LINK)


def _routes(moves: Movements, rows: Ints, lots: Ints) -> Ints:
    """For each piece of a transfer, a number that it shares with the other leg.

    Legs that stand in one row of a file belong together. Others are matched by their lot or,
    where a leg of that product has none, by their product.
    """
    transfers, product = moves.are(Kind.TRANSFER), moves.product.codes[rows]
    line = first_seen_together(moves.file, moves.row)[1]
    sends = any_by(line[transfers & ~moves.inward], len(moves))
    brings = any_by(line[transfers & moves.inward], len(moves))
    own_line = np.where((sends & brings)[line], line, len(moves))[rows]
    some_blank = any_by(product[transfers[rows] & (lots < 0)], len(moves.product.values))
    own_lot = np.where(some_blank[product], 0, np.maximum(lots, 0))
    return first_seen_together(own_line, product, own_lot)[1]


def _further_lots(drawn: dict[int, Sample], replay: Replay, lot_count: int) -> tuple[Ints, Ints]:
    """Each pair of a row and a lot that it holds, once, and only if the replay has not got it."""
    fillings = {filling for sample in drawn.values() for filling in sample}
    mixed = {filling: np.array(filling.mixed, np.int64) for filling in fillings}
    had = (replay.rows * lot_count + replay.lots)[replay.lots >= 0]
    held = [
        row * lot_count + mixed[filling][:size]
        for row, sample in drawn.items()
        for filling, size in sample.items()
    ]
    pairs = np.concatenate([had, *held])
    firsts = first_seen(pairs)[0]
    return np.divmod(pairs[firsts[firsts >= len(had)]], lot_count)
