"""The figures that the user did not give, for which the paper's example stands in."""

from collections.abc import Collection

from core.model.fields import FIGURES, SCENARIO_FIELDS
from core.model.scenario import Scenario
from tui.drawing.words import and_joined, capitalised
from tui.session.command_line import SHORT_FLAGS

_NAMES = {
    "order_size": "the order size",
    "batch_size": "the batch size",
    "probability": "the chance of a bad batch",
    "quantity": "the quantity",
}
_SAMPLES = {"order_size": "350", "batch_size": "1200", "probability": "0.5%", "quantity": "90000"}


def examples_note(examples: Collection[str], with_flags: bool = False) -> str:
    """Such as "The quantity (50) is the paper's example." Empty if there is none."""
    names, paper = [name for name in FIGURES if name in examples], Scenario()
    if not names:
        return ""
    figures = and_joined(
        [f"{_NAMES[name]} ({SCENARIO_FIELDS[name].spell(getattr(paper, name))})" for name in names]
    )
    told = f"{capitalised(figures)} {'are' if names[1:] else 'is'} the paper's example"
    flags = and_joined([SHORT_FLAGS[name] for name in names])
    return f"{told}: give yours with {flags}." if with_flags else f"{told}."


def missing_figures(names: list[str]) -> str:
    figures = and_joined([f"{_NAMES[name]} ({SHORT_FLAGS[name]})" for name in names])
    sample = " ".join(f"{SHORT_FLAGS[name]} {_SAMPLES[name]}" for name in names)
    return f"The answer needs {figures}: add yours, as in {sample}."
