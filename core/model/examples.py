"""Example plants, each showing some features of the model. All but the paper's are invented."""

from core.errors import InputError, quoted
from core.model.chance import Count, OnceIn
from core.model.part import Input, Stage
from core.model.scenario import Scenario
from core.values import Range

BAKERY = Scenario(
    order_size=350,
    batch_size=1200,
    probability=0.005,
    quantity=90_000,
    unit="kg",
    period="year",
    name="flour",
)
BREWERY = Scenario(
    order_size=20,
    quantity=30_000,
    unit="hL",
    period="year",
    name="malt",
    batch_size=25,
    batch_unit="t",
    uses=0.017,
    probability=0.005,
    carry_over=5,
    further_inputs=(Input("hops", 50, 0.005, unit="kg", uses=0.3),),
    stages=(Stage("brew", 100, in_step=True), Stage("tank", 300)),
)
ELECTRONICS = Scenario(
    order_size=200,
    quantity=40_000,
    unit="boards",
    name="capacitor",
    batch_size=4000,
    uses=12,
    probability=0.01,
    further_inputs=(Input("chip", 250, 0.002),),
)
DAIRY = Scenario(
    order_size=2000,
    quantity=6_000_000,
    unit="L",
    period="year",
    name="milk",
    batch_size=Range(18_000, 30_000),
    probability=Count(2, 900),
    cleaned_every=4,
    further_inputs=(Input("culture", 5, OnceIn(2000, "kg"), unit="kg", uses=0.0002),),
)
EXAMPLES = {
    "paper": (Scenario(), "the paper's example"),
    "bakery": (BAKERY, "one ingredient"),
    "brewery": (BREWERY, "recipes, a silo, stages in step"),
    "electronics": (ELECTRONICS, "12 capacitors to a board"),
    "dairy": (DAIRY, "uneven loads, cleaning, a count"),
}
"""Each example by name, with a few words on the features that it shows."""


def example(name: str) -> Scenario:
    if name.strip().casefold() not in EXAMPLES:
        raise InputError(f"There is no example {quoted(name)}: choose from {', '.join(EXAMPLES)}.")
    return EXAMPLES[name.strip().casefold()][0]
