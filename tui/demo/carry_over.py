"""A course on what makes a bad batch reach further: carry-over, rare cleaning, and a stage."""

from dataclasses import replace

from core.model.contributions import pulled_back
from core.model.part import Stage
from core.model.scenario import Scenario
from tui.demo.guesses import BadBatch, judged_count
from tui.demo.lesson import Course, Page, Step, scaled
from tui.demo.pictures import bars, scene_of
from tui.drawing.bars import Segment
from tui.drawing.look import BAD, EXACT, MUTED, PAPER
from tui.drawing.words import Words
from tui.what_if.fifo.blocks import batch_name
from tui.what_if.fifo.levels import widening_sentence

_BAD, _BATCHES_A_CLEANING = 1, 4


def _with_carry_over(figures: Scenario) -> BadBatch:
    heel = scaled(figures, figures.main.mean_size, 0.5)
    return BadBatch(replace(figures, carry_over=heel), _BAD)


def _with_cleaning(figures: Scenario) -> BadBatch:
    return BadBatch(replace(figures, cleaned_every=_BATCHES_A_CLEANING), _BAD)


def _with_a_stage(figures: Scenario) -> BadBatch:
    mixer = Stage("mixer", scaled(figures, figures.main.mean_size, 0.6))
    return BadBatch(replace(figures, name=figures.name.replace("mixer", ""), stages=(mixer,)), _BAD)


def _ask_carry_over(figures: Scenario) -> Page:
    bad = _with_carry_over(figures)
    heel = Words.of(figures).size(bad.plant.carry_over, 9)
    return bad.question(
        f"A silo is never quite empty, so a bad batch also spoils the next {heel}. That is "
        f"carry-over. Batch {batch_name(_BAD)}, under ▼, is bad."
    )


def _carry_over(figures: Scenario, reply: str) -> Page:
    bad = _with_carry_over(figures)
    told = f"{widening_sentence(bad.scene)} Emptying the silo further shortens that tail."
    return bad.judged(told, reply)


def _ask_cleaning(figures: Scenario) -> Page:
    return _with_cleaning(figures).question(
        "In a tank, what is left of a bad batch spoils every later batch until the tank is "
        f"cleaned (║). This one is cleaned every {_BATCHES_A_CLEANING} batches, and batch "
        f"{batch_name(_BAD)} is bad.",
        "How many good batches does it spoil?",
    )


def _cleaning(figures: Scenario, reply: str) -> Page:
    bad = _with_cleaning(figures)
    level = scene_of(bad.plant).run.levels[0]
    spoiled = level.batches_in(level.spoiled_by(range(_BAD, _BAD + 1)))
    told = f"{widening_sentence(bad.scene)} Cleaning more often ends that sooner."
    return judged_count(bad.played(told), reply, len(spoiled) - 1)


def _a_stage(figures: Scenario) -> Page:
    bad = _with_a_stage(figures)
    load = Words.of(figures).size(bad.plant.stages[0].batch_size, 9)
    return bad.played(
        f"Now the batches go through a mixer, in loads of {load}. A load with anything bad in it "
        f"is bad throughout. {widening_sentence(bad.scene)}"
    )


def _what_each_adds(figures: Scenario) -> Page:
    plants = {
        "With none of them": figures,
        "With carry-over": _with_carry_over(figures).plant,
        "With rare cleaning": _with_cleaning(figures).plant,
        "With a mixer": _with_a_stage(figures).plant,
    }
    rows = {}
    for label, plant in plants.items():
        found = pulled_back(plant, plant.main)
        rows[label] = [
            Segment("itself", found.itself, "█", BAD),
            Segment("what it spoils", found.carried_over, "▓", PAPER),
            Segment("a load", sum(found.by_stage.values()), "▒", EXACT),
            Segment("an order", found.by_orders, "░", MUTED),
        ]
    return Page(
        "On average, one bad batch recalls itself, plus what it spoils after it, plus one load "
        "of every stage, plus one order. In the app, i describes your own line.",
        [bars(f"{Words.of(figures).unit} recalled by one bad batch", rows)],
    )


CARRY_OVER = Course(
    "carry-over",
    "Carry-over and cleaning",
    (
        Step("Carry-over", _ask_carry_over, _carry_over),
        Step("Cleaning", _ask_cleaning, _cleaning),
        Step("A stage of production", _a_stage),
        Step("What each adds", _what_each_adds),
    ),
)
