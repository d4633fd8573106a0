"""What differs between some plants."""

from collections.abc import Sequence

from core.model.part import Part
from core.model.part_text import spell_recipe
from core.model.scenario import Scenario
from tui.drawing.numbers import chance, size
from tui.drawing.text import clipped
from tui.what_if.parameters.description import batch_of, history_name


def differences(plants: Sequence[Scenario]) -> dict[str, list[str]]:
    """The values that differ between the plants: for each label, a text for each plant."""
    facts = list(map(_facts, plants))
    labels = dict.fromkeys(label for each in facts for label in each)
    values = {label: [each.get(label, "none") for each in facts] for label in labels}
    found = {label: texts for label, texts in values.items() if len(set(texts)) > 1}
    if len(found) > 1:  # a different step usually just follows from different sizes
        found.pop("smallest amount", None)
    return found


def _facts(plant: Scenario) -> dict[str, str]:
    has_spread = plant.order_sd and not plant.order_range
    facts = {
        "order size": history_name(plant) or size(plant.order_range or plant.order_size),
        **_of_part(plant, plant.main, ""),
        "quantity": size(plant.quantity),
        "order sizes vary by": size(plant.order_sd) if has_spread else "",
        "smallest amount": size(plant.grain.size),
        "risk grows with size": size(plant.risk_exponent) if plant.risk_exponent else "",
        "chance is for a batch of": size(plant.reference_batch or 0) if plant.risk_exponent else "",
        "deliveries": str(plant.deliveries),
        "never split": "yes" if plant.no_split else "no",
    }
    for part in plant.parts[1:]:
        facts |= _of_part(plant, part, f"{clipped(part.name, 14)} ")
    return {label: text for label, text in facts.items() if text}


def _of_part(plant: Scenario, part: Part, name: str) -> dict[str, str]:
    return {
        f"{name}batches" if name else "batch size": (
            size(part.batch_size) if part.is_a_share else batch_of(plant, part)
        ),
        f"bad {name}batches": chance(part.probability) if part.probability or not name else "",
        f"{name}recipe": spell_recipe(part) if part.has_recipe else "",
        f"{name}carry-over": size(part.carry_over) if part.carry_over else "",
        f"{name}cleaned every": size(part.cleaned_every) if part.cleaned_every > 1 else "",
        f"{name}in step": "yes" if part.in_step else "" if name else "no",
    }
