"""Production that adds to a lot which was there before. It cannot reach what had left by then."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, Mask, any_by
from core.ledger.movements import Flag, Kind
from core.stock.journal import Journal
from core.stock.replay import Replay
from core.stock.shortfalls import running_totals
from core.tables.dates import NEVER


@dataclass(frozen=True, eq=False)
class Refills:
    """The rows of one production are one event, from its first day to its last."""

    begun: dict[tuple[int, int], int]
    """By job and lot, the job's first day."""
    last_days: list[int]
    """By job. One with an undated row may have run at any time."""


def latest(days: Ints) -> Ints:
    return np.where(days == 0, NEVER, days)


def refills_of(journal: Journal, replay: Replay) -> Refills:
    moves, jobs = journal.moves, len(journal.moves.job.values)
    rows = np.flatnonzero(moves.are(Kind.USE, Kind.MAKE))
    first_days, last_days = np.full(jobs, NEVER), np.zeros(jobs, np.int64)
    np.minimum.at(first_days, moves.job.codes[rows], journal.days[rows])
    np.maximum.at(last_days, moves.job.codes[rows], latest(journal.days[rows]))

    made = np.flatnonzero(journal.arrivals & moves.are(Kind.MAKE))
    job, lot = moves.job.codes[made], journal.lot[made]
    is_refill = (journal.first_days[lot] > 0) & (journal.first_days[lot] < first_days[job])
    if is_refill.any():
        is_refill &= ~_has_unreliable_days(journal, replay)[lot]
    pairs = zip(job[is_refill].tolist(), lot[is_refill].tolist(), strict=True)
    return Refills({pair: first_days.item(pair[0]) for pair in pairs}, last_days.tolist())


def _has_unreliable_days(journal: Journal, replay: Replay) -> Mask:
    """By lot. One that ever gave out more than it had may have been refilled before the booking."""
    pieces = np.flatnonzero(replay.lots >= 0)
    pieces = pieces[np.lexsort([replay.rows[pieces], replay.lots[pieces]])]
    lots, amounts = replay.lots[pieces], replay.amounts[pieces]
    in_stock = running_totals(lots, amounts)
    restated = journal.moves.flagged(Flag.LINK | Flag.UNCOUNTED)[replay.rows[pieces]]
    return any_by(lots[np.asarray(in_stock < 0, bool) | restated], len(journal.lots))
