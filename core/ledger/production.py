"""Which rows belong to one production, where no production order says so."""

from dataclasses import replace

import numpy as np

from core.arrays import Mask, among, any_by, first_seen_pairs, first_seen_together
from core.ledger.links import UNNAMED_JOB
from core.ledger.movements import Flag, Kind, Movements, blank_first, either, only_where
from core.tables.cells import Column
from core.tables.dates import DAY


def with_subcontracting(moves: Movements) -> Movements:
    """Where a document uses stock and makes nothing, what it receives that day is its output."""
    uses = moves.are(Kind.USE) & (moves.document.codes > 0) & ~_makes_anew(moves)[moves.job.codes]
    if not uses.any():
        return moves
    firsts, event = first_seen_together(moves.document.codes, moves.moment // DAY)
    job_of_event = np.zeros(len(firsts), np.int64)
    job_of_event[event[uses]] = moves.job.codes[uses]
    outputs = moves.are(Kind.RECEIVE, Kind.SEND_BACK) & (job_of_event[event] > 0)
    return replace(
        moves,
        kind=np.where(outputs, Kind.MAKE, moves.kind),
        job=Column(moves.job.values, np.where(outputs, job_of_event[event], moves.job.codes)),
    )


def _makes_anew(moves: Movements) -> Mask:
    """By job. To give out a lot that it used is only to put it back."""
    rows = np.flatnonzero(moves.are(Kind.USE, Kind.MAKE))
    jobs, is_use = moves.job.codes[rows], moves.kind[rows] == Kind.USE
    lot = first_seen_together(jobs, moves.product.codes[rows], moves.lot.codes[rows])[1]
    is_named_input = among(lot, is_use & (moves.lot.codes[rows] > 0))
    return any_by(jobs[~is_use & ~is_named_input], len(moves.job.values))


def with_renames_apart(moves: Movements, transfers: Mask) -> Movements:
    """A transfer that gives lots new codes links within each product: oil does not become salt."""
    converts = transfers & moves.are(Kind.USE, Kind.MAKE)
    if not converts.any():
        return moves
    moves, rows = moves.flagging(converts, Flag.RENAMES), np.flatnonzero(converts)
    firsts, group = first_seen_pairs(moves.job.codes[rows], moves.product.codes[rows])
    is_output = moves.kind[rows] == Kind.MAKE
    both_sides = any_by(group[is_output], len(firsts)) & any_by(group[~is_output], len(firsts))
    names = [f"{moves.job[row]}{UNNAMED_JOB}{moves.product[row]}" for row in rows[firsts].tolist()]
    codes = np.zeros(len(moves), np.int64)
    codes[rows] = group
    renames = any_by(rows[both_sides[group]], len(moves))
    own_jobs = only_where(blank_first(Column(names, codes)), renames)
    return replace(moves, job=either(own_jobs, moves.job))
