"""Where a recall comes from: what each part adds, and what one bad batch recalls."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from core.model.answer import bad_batch_steps, recall_of
from core.model.counted import Supply
from core.model.line_checks import why_not_in_step
from core.model.part import Part
from core.model.recall import exact_recall
from core.model.scenario import Scenario


@lru_cache(maxsize=4)
def added_by_each(scenario: Scenario) -> list[float]:
    """For each part and then for the orders, how much less would be recalled without it.

    An input is removed by never going bad. A stage or the orders are removed by taking one unit at
    a time. The amounts overlap a little, so they need not add up to the recall.
    """
    counted = scenario.counted
    without = []
    for index, part in enumerate(counted.parts):
        parts = list(counted.parts)
        if index < len(counted.inputs):
            parts[index] = replace(part, rate=0.0)
        else:
            parts[index] = Supply(1, 0.0)
            first = 0 if index == len(counted.inputs) else index - 1
            parts[first:index] = [replace(each, in_step_with=0) for each in parts[first:index]]
        without.append(counted.with_parts(parts))
    without.append(replace(counted.with_order_size(1), order_sd=0.0))
    now = exact_recall(counted)
    return [scenario.grain.scaled(max(0.0, now - exact_recall(each))) for each in without]


@dataclass(frozen=True)
class PulledBack:
    """What one bad batch recalls in steady running, in finished units, split up by cause."""

    itself: float
    carried_over: float
    by_stage: dict[str, float]
    by_orders: float

    @property
    def total(self) -> float:
        total = self.itself + self.carried_over + sum(self.by_stage.values()) + self.by_orders
        return float(f"{total:.12g}")


@lru_cache(maxsize=4)
def pulled_back(scenario: Scenario, part: Part) -> PulledBack:
    """For a bad batch of `part`. Poured goods get B + O, not B + O - 1, so figures stay round."""
    counted, index = scenario.counted, scenario.parts.index(part)
    first_after = max(index + 1, len(counted.inputs))
    chain = [counted.parts[index], *counted.parts[first_after:]]
    is_seamless = scenario.is_poured and not scenario.step
    shared = [0 if is_seamless and each.grid == 1 else each.grid for each in chain]
    carried = sum(
        math.ceil(each.carry_over / each.grid) * each.grid
        + (each.cleaned_every - 1) / 2 * each.mean_size
        for each in chain
    )
    by_stage = [each.batch_size - common for each, common in zip(chain[1:], shared, strict=False)]
    total = bad_batch_steps(counted)[index] + shared.count(0) * (not chain[0].no_split)
    itself = min(chain[0].bad_size, total)
    names, scaled = (each.name for each in scenario.parts[first_after:]), scenario.grain.scaled
    return PulledBack(
        itself=scaled(itself),
        carried_over=scaled(carried),
        by_stage={name: scaled(float(steps)) for name, steps in zip(names, by_stage, strict=True)},
        by_orders=scaled(max(0.0, round(total - itself - carried - sum(by_stage), 6))),
    )


@dataclass(frozen=True)
class InStepOffer:
    """A part that could be put in step, the `plant` in which it is, and the recall saved."""

    part: Part
    plant: Scenario
    saving: float


@lru_cache(maxsize=4)
def in_step_offers(scenario: Scenario) -> list[InStepOffer]:
    """For parts whose size divides the next size, or the reverse. The largest saving is first."""
    offers = []
    for part, supply in zip(scenario.parts, scenario.counted.parts, strict=True):
        smaller, larger = sorted((supply.batch_size, scenario.steps_after(part)))
        is_possible = not (part.in_step or supply.no_split or why_not_in_step(scenario, part))
        if is_possible and smaller > 1 and larger % smaller == 0:
            plant = scenario.with_part(part, in_step=True)
            offers.append(InStepOffer(part, plant, recall_of(scenario) - recall_of(plant)))
    return sorted((each for each in offers if each.saving > 0), key=lambda each: -each.saving)
