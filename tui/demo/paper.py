"""The figures of Tamayo and Monteiro, drawn anew on the paper's values."""

import random
from dataclasses import replace
from functools import partial

from core.model.scenario import Scenario
from core.simulation.estimate import simulate
from core.simulation.limits import DEFAULT_SEED, DEFAULT_TRIALS
from core.streams import final
from core.studies.landscape import Landscape, landscape, simulate_landscape
from core.studies.sweeps import Axis, Curve, curve, simulate_points
from tui.demo.lesson import Course, Page, Picture, Step
from tui.demo.pictures import above_each_other, scene_of
from tui.drawing.look import Look
from tui.drawing.numbers import amount, percent
from tui.drawing.text import Lines, beside, line, spaced
from tui.what_if.curves.heatmap import heat_panels
from tui.what_if.curves.plots import fragments_plot, recall_plot
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.patterns import patterns_picture
from tui.what_if.fifo.strip import strip

_PAPER = Scenario()
_SIZES = range(1, 51)
_CHANCES = (0.05, 0.15, 0.25, 0.75)
_GAP = 3


def _split_batches(_: Scenario) -> Page:
    scenes = {
        f"Orders of {order} from batches of {batch}": scene_of(
            Scenario(order_size=order, batch_size=batch, in_step=True)
        )
        for order, batch in ((6, 4), (6, 9))
    }
    return Page(
        "Whether batches are smaller than the orders or larger, some are split between two orders.",
        [above_each_other(scenes, 6)],
    )


def _patterns(_: Scenario) -> Page:
    return Page(
        "An order of 10 can meet batches of 4 in four ways, and only one of them takes 4 batches.",
        [partial(patterns_picture, Filling(order=0).scene(_PAPER), None)],
    )


def _by_formula(plant: Scenario, over: Axis) -> Curve:
    found = final(curve(plant, over, _SIZES))
    now, *points = (
        replace(each, exact_recall=each.paper_recall) for each in (found.now, *found.points)
    )
    return replace(found, now=now, points=tuple(points))


def _fragments(_: Scenario) -> Page:
    return Page(
        "As batches grow, the number of them in an order of 10 falls fast, and then creeps to 1.",
        [partial(fragments_plot, _by_formula(_PAPER, "batch_size"))],
    )


def _one_trial(_: Scenario) -> Page:
    rng, run = random.Random(DEFAULT_SEED), Filling().scene(_PAPER).run
    bad = [batch for batch in range(run.batches) if rng.random() < _PAPER.counted.main.probability]
    scene = Filling(bad=frozenset((0, batch) for batch in bad)).scene(_PAPER)
    scene, mean = replace(scene, picked=None, marks_order=False), final(simulate(_PAPER)).mean
    steps = (
        "1. Cut the quantity of 50 into orders of 10.",
        "2. Line up batches of 4, and make each bad with a chance of 15%.",
        "3. Start anywhere in the first batch, and fill the orders oldest batch first.",
        f"4. Count the orders that hold a bad batch: here {run.recall(bad).units} units.",
        f"5. Do that {DEFAULT_TRIALS:,} times, and take the average: {amount(mean)} units.",
    )

    def picture(look: Look, width: int, height: int) -> Lines:
        drawn = strip(scene, look, width, height - len(steps) - 1)
        return spaced([list(map(line, steps)), drawn], height)

    return Page("The simulation has five steps, and the picture is one trial of it.", [picture])


def _all_sizes(chance: float) -> Landscape:
    plant = replace(_PAPER, probability=chance)
    return final(landscape(plant, tuple(_SIZES), tuple(range(1, 2 * _SIZES[-1] + 1))))


def _simulated_map(_: Scenario) -> Page:
    found = final(simulate_landscape(_all_sizes(0.15), DEFAULT_TRIALS, DEFAULT_SEED))
    title = f"15% bad, {found.trials:,} trials for each pair of sizes"
    return Page(
        "Large orders from small batches, at the top left, bring back nearly all 50 units.",
        [partial(heat_panels, {title: found.simulated})],
    )


def _formula_and_simulation(_: Scenario) -> Page:
    points = final(simulate_points(_PAPER, "batch_size", _SIZES[::2], DEFAULT_TRIALS, DEFAULT_SEED))
    found = final(curve(_PAPER, "batch_size", _SIZES))
    return Page(
        "For orders of 10, the simulated recalls lie on the paper's formula at every batch size.",
        [partial(recall_plot, found, simulated=points)],
    )


def _both_curves(found: Curve) -> Picture:
    def picture(look: Look, width: int, height: int) -> Lines:
        half = (width - _GAP) // 2
        left, right = (each(found, look, half, height) for each in (fragments_plot, recall_plot))
        return beside(left, right, half, _GAP)

    return picture


def _by_batch(_: Scenario) -> Page:
    return Page(
        "Larger batches mix less in orders of 10, so the recall sinks toward the 7.5 bad units.",
        [_both_curves(_by_formula(_PAPER, "batch_size"))],
    )


def _by_order(_: Scenario) -> Page:
    return Page(
        "Larger orders hold more batches of 10, so ever more of the 50 units is recalled.",
        [_both_curves(_by_formula(replace(_PAPER, batch_size=10), "order_size"))],
    )


def _by_chance(_: Scenario) -> Page:
    maps = {f"{percent(chance)} bad": _all_sizes(chance).paper for chance in _CHANCES}
    return Page(
        "At every chance of a bad batch, small orders from large batches recall the least.",
        [partial(heat_panels, maps)],
    )


FIGURES = Course(
    "figures",
    "The paper, figure by figure",
    (
        Step("Figure 1: batches split between orders", _split_batches),
        Step("Figure 2: the patterns of one order", _patterns),
        Step("Figure 3: fragments against batch size", _fragments),
        Step("Figure 4: the steps of the simulation", _one_trial),
        Step("Figure 5: the simulated recall at all sizes", _simulated_map),
        Step("Figure 6: formula against simulation", _formula_and_simulation),
        Step("Figure 7: larger batches", _by_batch),
        Step("Figure 8: larger orders", _by_order),
        Step("Figure 9: other chances of a bad batch", _by_chance),
    ),
    sizes=(),
)
