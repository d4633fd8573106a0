"""Which lots were made from which: every lot that a production order makes holds all that it used.

Production orders are nodes too, numbered after the lots, so a wide one costs only its rows.
"""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, any_by, first_seen_pairs, sum_by
from core.ledger.movements import Flag, Kind
from core.stock.graph import Edges, components
from core.stock.journal import Journal
from core.stock.refills import Refills, refills_of
from core.stock.replay import Replay


class Reached(NamedTuple):
    """How a lot was reached: in how few steps, from which lot (-1: none), and if by inference.

    Going forward, only stock that left on or after `day` is reached. Going back, only what had
    entered by then.
    """

    stage: int
    before: int
    inferred: bool
    day: int


Spread = dict[int, Reached]
"""By lot, the nearest first."""


@dataclass(frozen=True, eq=False)
class Genealogy:
    """Edges run with the material. One is `undone` if reversals took all of it back."""

    lots: int
    nodes: int
    sources: Ints
    targets: Ints
    inferred: frozenset[tuple[int, int]]
    undone: tuple[Ints, Ints]
    refills: Refills

    @classmethod
    def of(cls, journal: Journal, replay: Replay) -> "Genealogy":
        moves, lots = journal.moves, len(journal.lots)
        nodes = lots + len(moves.job.values)
        pieces = np.flatnonzero(moves.are(Kind.USE, Kind.MAKE)[replay.rows] & (replay.lots >= 0))
        rows, lot = replay.rows[pieces], replay.lots[pieces]
        job, made = lots + moves.job.codes[rows], moves.kind[rows] == Kind.MAKE
        sources, targets = np.where(made, job, lot), np.where(made, lot, job)
        firsts, edge = first_seen_pairs(sources, targets)
        net = sum_by(edge, replay.amounts[pieces] * np.where(made, 1, -1), len(firsts))
        # Such a row links its lot whatever its amount.
        links = moves.flagged(Flag.LINK | Flag.UNCOUNTED | Flag.SHARED_CELL)[rows]
        links |= replay.mixed[pieces]
        firm = np.asarray(net > 0, bool) | any_by(edge[links], len(firsts))
        guessed = ~any_by(
            edge[~(journal.to_infer | moves.flagged(Flag.GUESSED_JOB))[rows]], len(firsts)
        )
        sources, targets = sources[firsts], targets[firsts]
        inferred = frozenset(zip(sources[guessed].tolist(), targets[guessed].tolist(), strict=True))
        undone = sources[~firm], targets[~firm]
        return cls(
            lots, nodes, sources[firm], targets[firm], inferred, undone, refills_of(journal, replay)
        )

    @cached_property
    def has_output(self) -> Mask:
        """By job."""
        return any_by(self.sources, self.nodes)[self.lots :]

    @cached_property
    def has_input(self) -> Mask:
        """By job."""
        return any_by(self.targets, self.nodes)[self.lots :]

    @cached_property
    def onward(self) -> Edges:
        return Edges(self.sources, self.targets, self.nodes)

    @cached_property
    def backward(self) -> Edges:
        return Edges(self.targets, self.sources, self.nodes)

    def made_only_from_itself(self) -> Mask:
        """By lot: it was made, and every production that made it also used it."""
        one_maker = np.full(self.nodes, -1)  # to try just one rules out nearly every lot at once
        one_maker[self.targets] = self.sources
        goes_back = (self.sources < self.lots) & (one_maker[self.sources] == self.targets)
        found = np.zeros(self.lots, bool)
        for lot in self.sources[goes_back].tolist():
            found[lot] = set(self.backward(lot)) <= set(self.onward(lot))
        return found

    def downstream(self, starts: Mapping[int, int], known: Container[int] = ()) -> Spread:
        """These lots, each from a day on, and all that was made of them, but for the `known`."""
        found = {lot: Reached(0, -1, False, day) for lot, day in starts.items()}
        queue, seen = list(found) if len(self.sources) else [], set[int]()
        for lot in queue:
            here = found[lot]
            for job in self.onward(lot):
                if job in seen or self._last_day(job) < here.day:
                    continue
                seen.add(job)
                for made in self.onward(job):
                    day = self._refilled(made, job)
                    if made not in known and (made not in found or day < found[made].day):
                        guessed = not self.inferred.isdisjoint([(lot, job), (job, made)])
                        step = Reached(here.stage + 1, lot, here.inferred or guessed, day)
                        found[made] = found.get(made, step)._replace(day=day)
                        queue.append(made)
        return found

    def upstream(self, starts: Mapping[int, int]) -> Spread:
        """These lots, each as it was on a day, and all that had gone into them."""
        found = {lot: Reached(0, -1, False, day) for lot, day in starts.items()}
        queue, seen = list(found) if len(self.sources) else [], set[int]()
        for lot in queue:
            here = found[lot]
            for job in self.backward(lot):
                if job in seen or self._refilled(lot, job) > here.day:
                    continue
                seen.add(job)
                day = self._last_day(job)
                for used in self.backward(job):
                    if used not in found or day > found[used].day:
                        guessed = not self.inferred.isdisjoint([(used, job), (job, lot)])
                        step = Reached(here.stage + 1, lot, here.inferred or guessed, day)
                        found[used] = found.get(used, step)._replace(day=day)
                        queue.append(used)
        return found

    def _last_day(self, job: int) -> int:
        return self.refills.last_days[job - self.lots]

    def _refilled(self, lot: int, job: int) -> int:
        """The day on which the job added to the lot, or 0 if all of the lot may be from it."""
        return self.refills.begun.get((job - self.lots, lot), 0)

    def loops(self, lots: Iterable[int]) -> list[list[int]]:
        """The groups of lots downstream of these that went into each other."""
        found = components(lots, self.onward) if len(self.sources) else ()
        groups = (sorted(node for node in each if node < self.lots) for each in found)
        return [group for group in groups if len(group) > 1]


def path_to(lot: int, spread: Spread, most: int = 8) -> list[int]:
    """From the start to this lot. Of a long path, the last steps only."""
    path = [lot]
    while spread[path[-1]].before >= 0 and len(path) < most:
        path.append(spread[path[-1]].before)
    return path[::-1]
