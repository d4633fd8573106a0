"""Checks that a plant's parts can be combined. Each error says what to change."""

import math
from typing import TYPE_CHECKING

from core.errors import InputError, quoted
from core.model.chance import OnceIn
from core.model.part import MAX_CLEANED_EVERY, Input, Part, Stage
from core.units import ratio

if TYPE_CHECKING:
    from core.model.scenario import Scenario

MAX_FURTHER_INPUTS = 20
MAX_STAGES = 4


def check_line(scenario: "Scenario") -> None:
    if not all(isinstance(each, Input) for each in scenario.further_inputs):
        raise InputError("Each further input must be an Input.")
    if not all(isinstance(each, Stage) for each in scenario.stages):
        raise InputError("Each stage must be a Stage.")
    if len(scenario.further_inputs) > MAX_FURTHER_INPUTS:
        raise InputError(f"Too many further inputs: keep the {MAX_FURTHER_INPUTS} riskiest.")
    if len(scenario.stages) > MAX_STAGES:
        raise InputError(f"Too many stages: keep the {MAX_STAGES} with the largest batches.")
    names = [each.name for each in scenario.parts]
    for index, part in enumerate(scenario.parts):
        if part.name in names[:index]:
            raise InputError(f"The name {quoted(part.name)} is taken: choose another.", "name")
        _check_chance(scenario, part)
        if part.in_step and (reason := why_not_in_step(scenario, part)):
            raise InputError(f"{quoted(part.name)} cannot be in step, {reason}.", _blamed(part))
    if math.prod(each.cleaned_every for each in scenario.stages) > MAX_CLEANED_EVERY:
        raise InputError(
            f"The stages' cleanings multiply to over {MAX_CLEANED_EVERY:,} batches: give the "
            "longest run between two cleanings as one batch.",
            "cleaned_every",
        )
    if scenario.no_split and (reason := why_always_split(scenario)):
        raise InputError(f"Never splitting an order {reason}: drop one of the two.", "batch_size")


def why_not_in_step(scenario: "Scenario", part: Part) -> str:
    """Why the part cannot be in step, or "" if it can."""
    if part.is_uneven:
        return "as its batches are uneven: give one size, or take it out of step"
    history = scenario.history
    orders_differ = scenario.order_sd or (history and history.sizes.min() < history.sizes.max())
    if orders_differ and not scenario.stage_after(part):
        return "as the orders are uneven: give one order size, or take it out of step"
    return ""


def why_always_split(scenario: "Scenario") -> str:
    """Why the plant cannot use `no_split`, or "" if it can."""
    main = scenario.main
    if scenario.stages:
        return "needs batches that go straight into the orders, with no stage"
    if main.is_uneven:
        return "needs batches of one size"
    if main.has_tail:
        return "needs batches with no carry-over or cleaning"
    return "already starts on a full batch, so it cannot be in step too" if main.in_step else ""


def _blamed(part: Part) -> str:
    return "batch_size" if part.is_uneven else "order_size"


def _check_chance(scenario: "Scenario", part: Part) -> None:
    if not isinstance(chance := part.probability, OnceIn):
        return
    unit = scenario.unit_of(part)
    is_in_bare_pieces = not unit and not part.is_a_share
    if chance.unit and not is_in_bare_pieces and ratio(chance.unit, unit) is None:
        mend = f"write it in {unit}" if unit else "give the sizes that unit too"
        raise InputError(
            f"The chance of {quoted(part.name)} is once in so many {quoted(chance.unit)}, which "
            f"does not convert to the unit of its batches: {mend}.",
            "probability",
        )
    if part is scenario.main and scenario.risk_exponent:
        raise InputError(
            "A chance by amount already grows with the batch: set the risk exponent to 0.",
            "probability",
        )
