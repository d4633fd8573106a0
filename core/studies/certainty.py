"""Whether the best option stays best over the confidence interval of every `Count`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from core.model.answer import calculate
from core.model.chance import Count
from core.model.scenario import Scenario
from core.studies.goals import Outcome

_HALVINGS = 20


@dataclass(frozen=True)
class Shift:
    """A `Count` moved to another `rate`. `owners` are the indexes of the options that have it.

    `part` is the part's name, or empty for the main input.
    """

    owners: tuple[int, ...]
    part: str
    count: Count
    rate: float

    def part_way(self, share: float) -> "Shift":
        return replace(self, rate=self.count.rate + share * (self.rate - self.count.rate))


@dataclass(frozen=True)
class Reversal:
    """The `rival` draws level with the best at these `shifts`, and wins beyond them."""

    rival: int
    shifts: tuple[Shift, ...]


def reversal(outcomes: Sequence[Outcome], best: int) -> Reversal | None:
    """How the nearest rival could win, by one shift if possible. None if no rival can."""
    rivals = sorted(set(range(len(outcomes))) - {best}, key=lambda index: outcomes[index].burden)
    for rival in rivals:
        duel = _Duel(outcomes, best, rival)
        shifts = list(duel.shifts_against_best())
        for tried in (*([each] for each in shifts), shifts) if shifts else ():
            if duel.is_lost(tried):
                return Reversal(rival, duel.turning_point(tried))
    return None


@dataclass(frozen=True)
class _Duel:
    outcomes: Sequence[Outcome]
    best: int
    rival: int

    def shifts_against_best(self) -> Iterator[Shift]:
        """The best's chances go up, the rival's down, and a shared one to the best's worse end."""
        own, other = (_counts(self.outcomes[index].plant) for index in (self.best, self.rival))
        for part, count in own.items():
            if other.get(part) != count:
                yield Shift((self.best,), part, count, count.high)
                continue
            owners = self.best, self.rival
            ends = (Shift(owners, part, count, rate) for rate in (count.low, count.high))
            yield max(ends, key=lambda end: (self.is_lost([end]), -self._lead([end])))
        for part, count in other.items():
            if own.get(part) != count:
                yield Shift((self.rival,), part, count, count.low)

    def is_lost(self, shifts: Sequence[Shift]) -> bool:
        best, rival = self._shifted(self.best, shifts), self._shifted(self.rival, shifts)
        return not rival.breaks and (bool(best.breaks) or rival.burden < best.burden * (1 - 1e-12))

    def turning_point(self, shifts: Sequence[Shift]) -> tuple[Shift, ...]:
        held, lost = 0.0, 1.0
        for _ in range(_HALVINGS):
            share = (held + lost) / 2
            is_lost = self.is_lost([each.part_way(share) for each in shifts])
            held, lost = (held, share) if is_lost else (share, lost)
        return tuple(each.part_way(lost) for each in shifts)

    def _lead(self, shifts: Sequence[Shift]) -> float:
        return self._shifted(self.rival, shifts).burden - self._shifted(self.best, shifts).burden

    def _shifted(self, option: int, shifts: Sequence[Shift]) -> Outcome:
        plant = self.outcomes[option].plant
        rates = {
            each.part or plant.main.name: each.rate for each in shifts if option in each.owners
        }
        parts = [
            replace(each, probability=rates.get(each.name, each.probability))
            for each in plant.parts
        ]
        return Outcome(calculate(plant.with_parts(parts)), self.outcomes[option].goals)


def _counts(plant: Scenario) -> dict[str, Count]:
    return {
        "" if part is plant.main else part.name: part.probability
        for part in plant.parts
        if isinstance(part.probability, Count)
    }
