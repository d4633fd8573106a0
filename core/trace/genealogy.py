"""Which lots were made from which. Every lot that a production makes holds every lot that it used.

Nothing flows backward in time: what is put into an older lot does not reach what had left it.
"""

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from core.grouping import grouped
from core.ledger.movements import BEFORE_ALL, Kind, LotKey, Movement
from core.trace.lots import NEVER, Lot


class Reached(NamedTuple):
    """How a walk came to a lot: in `stage` steps, the last one from the lot `before`.

    Forward, the lot is affected from `day` on. Backward, what entered it until `day` counts.
    """

    day: int
    stage: int = 0
    before: Lot | None = None


Spread = dict[Lot, Reached]
_JOB = attrgetter("job")


def day_out(draw: Movement) -> int:
    """A draw with no date may have come after anything."""
    return NEVER if draw.time == BEFORE_ALL else draw.time.toordinal()


def path_to(lot: Lot, spread: Spread, most: int = 12) -> list[Lot]:
    """From where the walk began, or else the last so many lots of the way."""
    path = [lot]
    while len(path) < most and (before := spread[path[-1]].before):
        path.append(before)
    return path[::-1]


class Genealogy:
    """`uses` and `outputs` are by production order. A row with none belongs to no production."""

    def __init__(self, movements: Sequence[Movement], lots: Mapping[LotKey, Lot]) -> None:
        self._lots = lots
        made = [each for each in movements if each.kind == Kind.MAKE]
        self.uses = grouped((each for each in movements if each.kind == Kind.USE), _JOB)
        self.outputs = grouped(made, _JOB)
        self._makes = grouped((m for m in made if m.lot), lambda m: lots[m.product, m.lot])
        self.refills = {
            make: min(each.day for each in (make, *self.uses_of(make.job)))
            for lot, makes in self._makes.items()
            for make in _refills(lot, makes)
        }
        """The outputs that add to an older lot, each with the first day that it can reach."""
        self._inputs: dict[Lot, list[tuple[int, Lot, int]]] = {}

    def uses_of(self, job: str) -> list[Movement]:
        return self.uses.get(job, []) if job else []

    def outputs_of(self, job: str) -> list[Movement]:
        return self.outputs.get(job, []) if job else []

    def made_by(self, job: str) -> Iterator[tuple[Lot, int]]:
        """Each lot, with the day from which it holds what the production used."""
        for make in self.outputs_of(job):
            if make.lot:
                yield self._lots[make.product, make.lot], self.refills.get(make, 0)

    def made_from(self, lot: Lot, since: int = 0) -> Iterator[tuple[Lot, int]]:
        jobs = dict.fromkeys(use.job for use in lot.of_kind(Kind.USE) if day_out(use) >= since)
        return (made for job in jobs for made in self.made_by(job))

    def inputs_of(self, lot: Lot) -> list[tuple[int, Lot, int]]:
        """For each input: the day on which it entered the lot, the input, and when it was drawn."""
        if lot not in self._inputs:
            self._inputs[lot] = [
                (self.refills.get(make, 0), self._lots[use.product, use.lot], day_out(use))
                for make in self._makes.get(lot, ())
                for use in self.uses_of(make.job)
                if use.lot
            ]
        return self._inputs[lot]

    def downstream(self, starts: Spread) -> Spread:
        """Breadth first, so that each lot stands on its shortest path."""
        spread, waiting = dict(starts), deque(starts)
        while waiting:
            lot = waiting.popleft()
            for made, day in self.made_from(lot, spread[lot].day):
                known = spread.get(made)
                if not known or day < known.day:
                    spread[made] = _reached(day, known, lot, spread)
                    waiting.append(made)
        return spread

    def lots_behind(self, held: Mapping[Lot, int]) -> Collection[Lot]:
        """The same lots as `upstream` gives, but quicker, without their days and paths."""
        if self.refills:
            return self.upstream(held.items())
        found = dict(held)
        for lot in (waiting := list(found)):
            for _, used, drawn in self.inputs_of(lot):
                if used not in found:
                    found[used] = drawn
                    waiting.append(used)
        return found

    def upstream(self, held: Iterable[tuple[Lot, int]]) -> Spread:
        """From lots, each with the last day on which it was drawn."""
        spread = {lot: Reached(day) for lot, day in sorted(held, key=lambda pair: pair[1])}
        waiting = deque(spread)
        while waiting:
            reached = spread[lot := waiting.popleft()]
            for entered, used, drawn in self.inputs_of(lot):
                known = spread.get(used)
                if entered <= reached.day and (not known or drawn > known.day):
                    spread[used] = _reached(drawn, known, lot, spread)
                    waiting.append(used)
        return spread


def _reached(day: int, known: Reached | None, before: Lot, spread: Spread) -> Reached:
    """A lot that is reached again takes the new day, and keeps its shorter path."""
    return known._replace(day=day) if known else Reached(day, spread[before].stage + 1, before)


def _refills(lot: Lot, makes: list[Movement]) -> list[Movement]:
    """The books of a lot that was ever overdrawn have wrong dates, so all of it is affected.

    An output of no quantity is a link that tells how the lot itself was made.
    """
    first = lot.movements[0]
    if makes == [first] or first.time == BEFORE_ALL or not first.is_inward:
        return []
    if min(accumulate(each.change for each in lot.movements)) < 0:
        return []
    return [each for each in makes if each.quantity and each.day > first.day]
