"""The user's costs and limits, and what one plant costs and breaks under them."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

from core.errors import InputError, quoted
from core.model.answer import Answer
from core.model.fields import Field
from core.model.part_text import parse_switch
from core.model.periods import days_in, parse_time
from core.model.scenario import Scenario
from core.studies.advice import Costs
from core.studies.tail import BadYear
from core.values import (
    Observed,
    Range,
    Size,
    parse_amount,
    parse_probability,
    parse_size,
    spell_amount,
    spell_probability,
    spell_size,
)

PRICE = Field("price", "Price", parse_amount, spell_amount)
COST_FIELDS = (
    Field("setup_cost", "Setup cost", parse_amount, spell_amount),
    Field("holding_cost", "Holding cost", parse_amount, spell_amount),
    Field("recall_cost", "Recall cost", parse_amount, spell_amount),
)
MAX_SHARE = Field("max_share", "Recall target", parse_probability, spell_probability)
MAX_BATCH = Field("max_batch", "Largest batch", parse_size, spell_size)
MAX_RECALL = Field("max_recall", "Largest recall", parse_size, spell_size)
SHELF_LIFE = Field("shelf_life", "Shelf life", parse_time)
PER_BATCH = Field(
    "per_batch", "Same chance at any size", parse_switch, lambda on: "yes" if on else "no"
)
GOAL_FIELDS = (MAX_SHARE, *COST_FIELDS, MAX_BATCH, PRICE, SHELF_LIFE, MAX_RECALL, PER_BATCH)
_ROUNDING = 1 + 1e-12


@dataclass(frozen=True)
class Goals:
    """The names are those of `GOAL_FIELDS`, and each may be left out.

    `price`, `holding_cost` and `max_batch` are in the main input's own unit. `per_batch` says that
    a batch is known to be as likely to be bad at any size.
    """

    max_share: float | None = None
    setup_cost: float | None = None
    holding_cost: float | None = None
    recall_cost: float | None = None
    max_batch: Size | None = None
    price: float | None = None
    shelf_life: str | None = None
    max_recall: Size | None = None
    per_batch: bool | None = None

    @property
    def given(self) -> dict[str, object]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if value is not None}

    def overlaid(self, own: "Goals") -> "Goals":
        return replace(self, **own.given)  # type: ignore[arg-type]

    @property
    def costs(self) -> Costs | None:
        """The setup, holding and recall costs, or None unless all three were given."""
        if self.setup_cost is None or self.holding_cost is None or self.recall_cost is None:
            return None
        return Costs(self.setup_cost, self.holding_cost, self.recall_cost)

    def cost_parts(self, plant: Scenario, recalled: float) -> dict[str, float]:
        """For each cost that was given, by name, its total over the whole quantity."""
        amounts = {
            "price": plant.quantity * plant.uses,
            "setup_cost": plant.quantity / plant.main.serves,
            "holding_cost": plant.main.mean_size / 2,
            "recall_cost": recalled,
        }
        given = (name for name in amounts if getattr(self, name) is not None)
        return {name: getattr(self, name) * amounts[name] for name in given}

    def share_within_shelf_life(self, plant: Scenario) -> float | None:
        """The share of the quantity that ships within one shelf life, if one was given."""
        if self.shelf_life is None:
            return None
        if not (period := days_in(plant.period)):
            cause = (
                f"{quoted(plant.period)} has no fixed length" if plant.period else "there is none"
            )
            raise InputError(
                f"A shelf life needs the period of the quantity, and {cause}: write the quantity "
                f"such as {quoted(f'{spell_size(plant.quantity)} a year')}."
            )
        return (days_in(self.shelf_life) or 0) / period


def largest_usual_batch(plant: Scenario) -> Size:
    """The main input's largest size, or the top of its range: limits apply to this size."""
    sizes = plant.batch_size
    if isinstance(sizes, Observed):
        return sizes.sizes[-1]
    return sizes.high if isinstance(sizes, Range) else sizes


@dataclass(frozen=True)
class Outcome:
    """One plant under the goals. `bad_year` is None until it has been worked out."""

    answer: Answer
    goals: Goals
    bad_year: BadYear | None = None

    @property
    def plant(self) -> Scenario:
        return self.answer.scenario

    @property
    def exact_recall(self) -> float:
        return self.answer.exact_recall

    @cached_property
    def cost_parts(self) -> dict[str, float]:
        return self.goals.cost_parts(self.plant, self.exact_recall)

    @property
    def cost(self) -> float | None:
        return sum(self.cost_parts.values()) if self.cost_parts else None

    @property
    def burden(self) -> float:
        """The figure to minimise: the cost if there is one, and otherwise the recall."""
        return self.exact_recall if self.cost is None else self.cost

    @property
    def batch_lasts_days(self) -> float | None:
        period = days_in(self.plant.period)
        return period and period * self.plant.main.serves / self.plant.quantity

    @cached_property
    def breaks(self) -> tuple[str, ...]:
        """The names of the limits that the plant exceeds."""
        goals, plant, largest = self.goals, self.plant, largest_usual_batch(self.plant)
        limits = {
            "shelf_life": (
                plant.main.finished(largest) / plant.quantity,
                goals.share_within_shelf_life(plant),
            ),
            "max_recall": (self.answer.worst_bad_batch, goals.max_recall),
            "max_share": (self.answer.share, goals.max_share),
            "max_batch": (largest, goals.max_batch),
        }
        return tuple(
            name
            for name, (value, most) in limits.items()
            if most is not None and value > most * _ROUNDING
        )
