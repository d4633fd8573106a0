"""A plant in words."""

from collections.abc import Collection

from core.model.chance import Count, OnceIn
from core.model.contributions import InStepOffer
from core.model.part import Input, Part
from core.model.part_text import spell_recipe
from core.model.scenario import Scenario
from core.model.step import ONE
from core.values import Observed
from tui.drawing.numbers import chance, counted, percent, size
from tui.drawing.text import clipped
from tui.drawing.words import Words


def history_name(scenario: Scenario) -> str:
    """The orders that take the place of order size and quantity, if any do."""
    if not (history := scenario.history):
        return ""
    product = f" of {history.product}" if history.product else ""
    file = f" from {history.source.name}" if history.source else ""
    return counted(history.order_count, "order") + product + file


def batch_of(scenario: Scenario, part: Part, width: int = 99) -> str:
    """A part's batch size, in the part's own unit."""
    return Words.of_part(scenario, part).short_size(part.batch_size, width)


def how_often_bad(part: Part) -> str:
    told = chance(part.probability)
    return f"bad {told}" if isinstance(part.probability, OnceIn) else f"{told} bad"


def recipe_of(scenario: Scenario, part: Part) -> str:
    if part.is_a_share:
        return f"{spell_recipe(part)} of the product"
    return f"{spell_recipe(part)} a {Words.of(scenario).one}"


def details(scenario: Scenario, part: Part) -> list[str]:
    """What there is to say of a part besides its size and its chance."""
    told, after = [], scenario.stage_after(part)
    if isinstance(seen := part.batch_size, Observed):
        told.append(f"seen from {size(seen.sizes[0])} to {size(seen.sizes[-1])}")
    if part.has_recipe:
        told.append(recipe_of(scenario, part))
    if part.carry_over:
        told.append(f"{Words.of_part(scenario, part).short_size(part.carry_over)} carried over")
    if part.cleaned_every > 1:
        told.append(f"cleaned every {part.cleaned_every:,} batches")
    if part.in_step:
        told.append(f"in step with {after.name if after else 'the orders'}")
    return told


def order_details(scenario: Scenario) -> list[str]:
    told = [f"each in {scenario.deliveries} deliveries"] if scenario.deliveries > 1 else []
    return told + (["never split"] if scenario.no_split else [])


def offer_in_words(scenario: Scenario, offer: InStepOffer) -> str:
    words, after = Words.of(scenario), scenario.stage_after(offer.part)
    is_named = scenario.name or offer.part != scenario.main
    own = f"{clipped(offer.part.name, 12)} batches" if is_named else "batches"
    other = clipped(after.name, 12) if after else "the orders"
    return f"Are {own} in step with {other}? Press j: {words.amount(offer.saving, 9)} less."


def notes(scenario: Scenario) -> list[str]:
    """Notes on how the model treats counted chances and uneven batches."""
    told = []
    for given in dict.fromkeys(each.probability for each in scenario.parts):
        if isinstance(given, Count) and not given.bad:
            told.append(
                f"No bad batch in {given.of:,} counts as half a one, {percent(given.rate)}."
            )
    if scenario.counted_parts:
        told.append("A count only hints at the true chance, so the recall has a range (90% sure).")
    if any(each.is_uneven and not each.exponent for each in scenario.counted.inputs):
        worse = f"very large ones make a {Words.of(scenario).bad_time} worse"
        told.append(f"Uneven batches hardly change the average; {worse}.")
    return told


def describe(scenario: Scenario, unknown: Collection[str] = (), with_notes: bool = True) -> str:
    """The plant in words. `unknown` names figures to leave out, such as one that a curve varies."""
    further = "".join(f"; {_describe_part(scenario, each)}" for each in scenario.further_inputs)
    stages = ", then ".join(_describe_part(scenario, each) for each in scenario.stages)
    made_into = f"; made into {stages}" if stages else ""
    sentences = [f"{_describe_main(scenario, unknown)}{further}{made_into}."]
    if scenario.history and scenario.history.basis:
        sentences.append(scenario.history.basis)
    if scenario.grain != ONE:
        sentences.append(f"Counted in steps of {Words.of(scenario).size(scenario.grain.size)}.")
    return " ".join([*sentences, *(notes(scenario) if with_notes else ())])


def _describe_main(scenario: Scenario, unknown: Collection[str]) -> str:
    """The orders and the main input, as a phrase."""
    words, main = Words.of(scenario), scenario.main
    orders = f"orders of {words.short_size(scenario.order_range or scenario.order_size)}"
    if scenario.order_sd and not scenario.order_range:
        orders += f" (give or take {size(scenario.order_sd)})"
    if "order_size" in unknown:
        orders = "orders of several sizes"
    risk = f", each bad with a chance of {chance(main.probability)}"
    if scenario.risk_exponent and scenario.reference_batch:
        risk = (
            f", each bad with a chance of {percent(scenario.counted.main.probability)} "
            f"({chance(main.probability)} at a size of {size(scenario.reference_batch)}, growing "
            f"with size to the power {scenario.risk_exponent:g})"
        )
    elif isinstance(main.probability, Count | OnceIn):
        risk = f", {how_often_bad(main)}"
    batch = "several sizes" if "batch_size" in unknown else batch_of(scenario, main)
    return (
        f"{words.size(scenario.quantity)}{words.per} in {history_name(scenario) or orders}"
        f"{_in_brackets(order_details(scenario))}; "
        f"{scenario.name + ' in ' if scenario.name else ''}"
        f"batches of {batch}{_in_brackets(details(scenario, main))}"
        f"{'' if 'probability' in unknown else risk}"
    )


def _describe_part(scenario: Scenario, part: Part) -> str:
    batch = size(part.batch_size) if part.is_a_share else batch_of(scenario, part)
    risk = f", {how_often_bad(part)}" if part.probability or isinstance(part, Input) else ""
    return f"{part.name} in batches of {batch}{_in_brackets(details(scenario, part))}{risk}"


def _in_brackets(told: list[str]) -> str:
    return f" ({', '.join(told)})" if told else ""
