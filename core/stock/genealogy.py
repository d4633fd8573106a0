"""Which lots were made from which: every lot that a production order makes holds all that it used.

Production orders are nodes too, numbered after the lots, so a wide one costs only its rows.
"""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, any_by, first_seen, sum_by
from core.ledger.movements import Flag, Kind
from core.stock.graph import Edges, components
from core.stock.journal import Journal
from core.stock.replay import Replay


class Reached(NamedTuple):
    """How a lot was reached: in how few steps, from which lot (-1: none), and if by inference."""

    stage: int
    before: int
    inferred: bool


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

    @classmethod
    def of(cls, journal: Journal, replay: Replay) -> "Genealogy":
        moves, lots = journal.moves, len(journal.lots)
        nodes = lots + len(moves.job.values)
        pieces = np.flatnonzero(moves.are(Kind.USE, Kind.MAKE)[replay.rows] & (replay.lots >= 0))
        rows, lot = replay.rows[pieces], replay.lots[pieces]
        job, made = lots + moves.job.codes[rows], moves.kind[rows] == Kind.MAKE
        sources, targets = np.where(made, job, lot), np.where(made, lot, job)
        firsts, edge = first_seen(sources * nodes + targets)
        net = sum_by(edge, replay.amounts[pieces] * np.where(made, 1, -1), len(firsts))
        firm = np.asarray(net > 0, bool) | any_by(
            edge[moves.flagged(Flag.LINK | Flag.UNCOUNTED)[rows]], len(firsts)
        )
        guessed = ~any_by(
            edge[~(journal.to_infer | moves.flagged(Flag.GUESSED_JOB))[rows]], len(firsts)
        )
        sources, targets = sources[firsts], targets[firsts]
        inferred = frozenset(zip(sources[guessed].tolist(), targets[guessed].tolist(), strict=True))
        return cls(
            lots, nodes, sources[firm], targets[firm], inferred, (sources[~firm], targets[~firm])
        )

    @cached_property
    def onward(self) -> Edges:
        return Edges(self.sources, self.targets, self.nodes)

    @cached_property
    def backward(self) -> Edges:
        return Edges(self.targets, self.sources, self.nodes)

    def downstream(self, lots: Iterable[int], known: Container[int] = ()) -> Spread:
        """These lots and all that were made from them, but for the `known` and what lies behind."""
        return self._spread(lots, known, forward=True)

    def upstream(self, lots: Iterable[int]) -> Spread:
        return self._spread(lots, (), forward=False)

    def _spread(self, lots: Iterable[int], known: Container[int], forward: bool) -> Spread:
        found = {lot: Reached(0, -1, False) for lot in lots if lot not in known}
        if not len(self.sources):
            return found
        step, queue, seen = self.onward if forward else self.backward, list(found), set[int]()
        turn, guessed = 1 if forward else -1, self.inferred
        for lot in queue:
            stage, _, inferred = found[lot]
            for job in step(lot):
                if job in seen:
                    continue
                seen.add(job)
                by_guess = inferred or (lot, job)[::turn] in guessed
                for other in step(job):
                    if other not in found and other not in known:
                        found[other] = Reached(
                            stage + 1, lot, by_guess or (job, other)[::turn] in guessed
                        )
                        queue.append(other)
        return found

    def loops(self, lots: Iterable[int]) -> list[list[int]]:
        """The groups of lots downstream of these that went into each other."""
        found = components(lots, self.onward) if len(self.sources) else ()
        groups = (
            sorted(node for node in each if node < self.lots) for each in found if len(each) > 2
        )
        return [group for group in groups if len(group) > 1]


def path_to(lot: int, spread: Spread, most: int = 8) -> list[int]:
    """From the start to this lot. Of a long path, the last steps only."""
    path = [lot]
    while spread[path[-1]].before >= 0 and len(path) < most:
        path.append(spread[path[-1]].before)
    return path[::-1]
