"""Options side by side: which is best, and whether that is sure."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from core.errors import InputError, listed, quoted
from core.model.answer import calculate
from core.model.checks import LONGEST_NAME, check_words
from core.model.conversion import in_unit
from core.model.periods import days_in
from core.model.scenario import Scenario
from core.studies.certainty import Reversal, reversal
from core.studies.goals import COST_FIELDS, PRICE, Goals, Outcome
from core.studies.tail import bad_years
from core.units import ratio

MAX_OPTIONS = 6


@dataclass(frozen=True)
class Option:
    """A named plant. `own` has the costs and limits of this option only, such as its price."""

    name: str
    plant: Scenario
    own: Goals = field(default_factory=Goals)


def checked_names(names: Sequence[str]) -> list[str]:
    tidy = [check_words(name, "An option's name", LONGEST_NAME) for name in names]
    if len(tidy) > MAX_OPTIONS:
        raise InputError(f"At most {MAX_OPTIONS} options can be compared: drop one.")
    for index, name in enumerate(tidy):
        if not name:
            raise InputError("An option has no name: give it one, such as Small lots.")
        if name in tidy[:index]:
            raise InputError(f"Two options are called {quoted(name)}: rename one.")
    return tidy


def with_present(options: Sequence[Option], plant: Scenario, price: float | None) -> list[Option]:
    """The options plus the present plant, unless it is among them or there is no room."""
    is_kept = any((each.plant, each.own.price) == (plant, price) for each in options)
    if is_kept or len(options) >= MAX_OPTIONS:
        return list(options)
    name, taken = "Draft", {each.name for each in options}
    while name in taken:
        name += "+"
    return [*options, Option(name, plant, Goals(price=price))]


def to_report(options: Sequence[Option], plant: Scenario, price: float | None) -> list[Option]:
    """The options to compare. The present plant joins only if there are fewer than two."""
    return list(options) if options[1:] else with_present(options, plant, price)


@dataclass(frozen=True)
class Comparison:
    """`best` is the index of the winner, or None if every option breaks a limit.

    `reversal` says how another option could win within the intervals of the counted chances.
    `lacking` maps the label of each ignored cost to the options that do not give that cost.
    """

    names: tuple[str, ...]
    outcomes: tuple[Outcome, ...]
    best: int | None
    reversal: Reversal | None
    lacking: dict[str, list[str]]

    @property
    def is_sure(self) -> bool:
        return self.best is not None and not self.reversal

    @property
    def runner_up(self) -> int | None:
        others = [n for n, each in enumerate(self.outcomes) if n != self.best and not each.breaks]
        return min(others, key=lambda n: self.outcomes[n].burden, default=None)

    @property
    def progress(self) -> float:
        return sum(each.bad_year is not None for each in self.outcomes) / len(self.outcomes)


def compare(options: Sequence[Option], shared: Goals) -> Iterator[Comparison]:
    """Yield the comparison at once without bad years, and again as each is worked out."""
    names = tuple(each.name for each in options)
    goals, lacking = [shared.overlaid(each.own) for each in options], {}
    for cost in (PRICE, *COST_FIELDS):
        without = [
            name for name, own in zip(names, goals, strict=True) if cost.name not in own.given
        ]
        if 0 < len(without) < len(names):
            lacking[cost.label] = without
            goals = [replace(each, **{cost.name: None}) for each in goals]
    plants = _on_equal_terms(options, has_amounts=any(each.given for each in goals))
    outcomes = [Outcome(calculate(plant), own) for plant, own in zip(plants, goals, strict=True)]
    within_limits = [index for index, each in enumerate(outcomes) if not each.breaks]
    best = min(within_limits, key=lambda index: outcomes[index].burden, default=None)
    turn = None if best is None else reversal(outcomes, best)
    yield (found := Comparison(names, tuple(outcomes), best, turn, lacking))
    for index, outcome in enumerate(found.outcomes):
        for year in bad_years(outcome.plant):
            outcomes[index] = replace(outcome, bad_year=year)
            yield replace(found, outcomes=tuple(outcomes))


def _on_equal_terms(options: Sequence[Option], has_amounts: bool) -> list[Scenario]:
    """The plants in one unit and at one step, so that rounding cannot make them differ.

    `has_amounts` says that costs or limits were given. Those are in each plant's own units, which
    must then agree.
    """
    plants = [each.plant for each in options]
    unit = next(filter(None, (each.own_unit for each in reversed(plants))), "")
    if has_amounts:
        _check_alike("unit", [each.own_unit for each in plants])
        _check_alike("unit for its batches", [each.unit_of(each.main) for each in plants])
    for index, plant in enumerate(plants):
        with suppress(InputError):  # a size that the unit cannot hold is refused below
            plants[index] = in_unit(plant, unit)
    _check_alike("unit", [each.own_unit for each in plants])
    periods = {days_in(each.period) or each.period: each.period for each in plants if each.period}
    if len(periods) > 1:
        raise InputError(
            f"The options have different periods, {listed(periods.values())}: give each the "
            "quantity for one of them."
        )
    if any(each.step for each in plants):
        return plants
    step = min((each.grain for each in plants), key=lambda each: each.size)
    return [
        each if each.grain == step or not each.can_count_in(step) else replace(each, step=step.size)
        for each in plants
    ]


def _check_alike(what: str, units: list[str]) -> None:
    """Refuse units that differ. A unit that was left out agrees with any."""
    given = list(filter(None, units))
    if other := next((each for each in given if ratio(each, given[0]) != 1), None):
        raise InputError(
            f"One option has {quoted(given[0])} as its {what}, and another {quoted(other)}: "
            "write both in one of them."
        )
