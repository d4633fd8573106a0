"""The pictures that lessons share: orders being filled, several sizes at once, and bars."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from core.model.answer import calculate
from core.model.scenario import Scenario
from tui.demo.lesson import Picture
from tui.drawing.bars import Segment, bar_chart
from tui.drawing.look import BAD, MUTED, STRONG, WARNING, Look
from tui.drawing.numbers import amount
from tui.drawing.text import Lines, line, spaced, table
from tui.drawing.words import Words
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.picture import picture_alone
from tui.what_if.fifo.scene import Scene
from tui.what_if.fifo.strip import first_orders

_FEWEST_ORDERS, _FEWEST_BATCHES = 99, 20


def scene_of(plant: Scenario, filling: Filling | None = None) -> Scene:
    """Of a long run of whole orders, whatever the quantity. No batch is pointed at by itself."""
    counted, filling = plant.counted, filling or Filling(order=0)
    orders = max(_FEWEST_ORDERS, _FEWEST_BATCHES * counted.batch_size // counted.order_size)
    steps = min(orders, plant.grain.most // counted.order_size) * counted.order_size
    long_run = replace(plant, quantity=plant.grain.amount(steps), step=plant.grain.size)
    scene = filling.scene(long_run)
    return replace(scene, picked=filling.picked, marks_order=filling.progress is not None)


def drawn(scene: Scene) -> Picture:
    return partial(picture_alone, scene)


def pouring(plant: Scenario, orders: range) -> list[Picture]:
    """Frames in which these orders fill, one after the other."""
    fillings = [Filling(order, quarters / 4) for order in orders for quarters in (1, 2, 3, 4)]
    return [drawn(scene_of(plant, each)) for each in (Filling(orders[0], 0), *fillings)]


def above_each_other(scenes: Mapping[str, Scene], orders: int) -> Picture:
    """By their titles. Equal orders are drawn equally wide, so they share one scale."""

    def picture(look: Look, width: int, height: int) -> Lines:
        rows = (height + 1) // len(scenes) - 2
        blocks = (
            [line((title, STRONG)), *first_orders(scene, orders, look, width, rows)]
            for title, scene in scenes.items()
        )
        return spaced(blocks, height)

    return picture


def bars(heading: str, rows: Mapping[str, Sequence[Segment]]) -> Picture:
    """A bar for each label, with its total."""

    def picture(look: Look, width: int, height: int) -> Lines:
        totals = [
            (label, amount(sum(each.value for each in bar), 11)) for label, bar in rows.items()
        ]
        labels = table(totals, "<>", width, header=False)
        return [line((heading, MUTED)), *bar_chart(labels, list(rows.values()), width, height - 1)]

    return picture


def bad_and_good(bad: float, total: float) -> list[Segment]:
    return [
        Segment("bad stock", bad, "█", BAD),
        Segment("good stock that was mixed with it", round(total - bad, 9), "░", WARNING),
    ]


def average_recalls(plants: Mapping[str, Scenario]) -> Picture:
    answers = {label: calculate(plant) for label, plant in plants.items()}
    words = Words.of(next(iter(plants.values())))
    return bars(
        f"{words.unit} recalled{words.per}, on average",
        {label: bad_and_good(each.best_case, each.exact_recall) for label, each in answers.items()},
    )
