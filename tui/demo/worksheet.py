"""Exercises to print, with pictures to fill in and the answers on a last page."""

import random
from dataclasses import dataclass, replace
from pathlib import Path

from core.disk import write_atomically
from core.errors import InputError
from core.model.fragments import cycle, cycle_length, mean_fragments
from core.model.scenario import Scenario
from tui.demo.guesses import BadBatch
from tui.demo.handout import ON_PAPER
from tui.demo.pictures import scene_of
from tui.drawing.look import to_ascii
from tui.drawing.numbers import amount
from tui.drawing.printed_page import WIDTH
from tui.drawing.text import Lines, line, plain_text, wrapped
from tui.what_if.fifo.blocks import batch_name
from tui.what_if.fifo.scene import Scene
from tui.what_if.fifo.strip import first_orders

_ORDERS, _PICTURE_ROWS, _BLANK = 7, 6, "______"


@dataclass(frozen=True)
class _Exercise:
    """`solved` is the picture with its answer drawn in."""

    task: str
    answer: str
    solved: Scene


def write_worksheet(path: Path, seed: int, overwrite: bool) -> None:
    if path.suffix.lower() != ".txt":
        raise InputError(f"The worksheet is plain text: name it {path.stem or 'worksheet'}.txt.")
    write_atomically(path, worksheet(seed), overwrite)


def worksheet(seed: int) -> str:
    """Two pages, with a form feed between them."""
    tasks, answers = _heading(f"How batches mix: worksheet {seed}"), _heading("Answers")
    tasks += wrapped("Orders (numbers) take from the batches (letters) above them.", WIDTH)
    for number, each in enumerate(_exercises(random.Random(seed)), 1):
        waiting = replace(each.solved, order=0, taken=0, bad=(), cycle=0)
        tasks += [line(), *wrapped(f"{number}. {each.task}", WIDTH, indent="   "), *_drawn(waiting)]
        answers += [
            line(),
            *wrapped(f"{number}. {each.answer}", WIDTH, indent="   "),
            *_drawn(each.solved),
        ]
    return to_ascii(f"{plain_text(tasks)}\f{plain_text(answers)}")


def _heading(title: str) -> Lines:
    return [line(title), line("=" * WIDTH)]


def _drawn(scene: Scene) -> Lines:
    return first_orders(scene, _ORDERS, ON_PAPER, WIDTH, _PICTURE_ROWS)


def _plant(rng: random.Random, has_larger_batches: bool) -> Scenario:
    """Small sizes, at which some orders hold more batches than others."""
    pairs = [
        (order, batch)
        for order in range(3, 10)
        for batch in range(3, 10)
        if (batch > order) == has_larger_batches
        and len(set(cycle(order, batch) or ())) > 1
        and cycle_length(order, batch) < _ORDERS
    ]
    order, batch = rng.choice(pairs)
    return Scenario(order_size=order, batch_size=batch, in_step=True)


def _sizes(plant: Scenario) -> str:
    return f"Orders of {plant.order_size} from batches of {plant.batch_size}."


def _exercises(rng: random.Random) -> list[_Exercise]:
    small, large = _plant(rng, has_larger_batches=False), _plant(rng, has_larger_batches=True)
    return [
        _counting(small),
        _repeating(large),
        _recalling(BadBatch(_plant(rng, has_larger_batches=True), rng.randint(1, 2))),
        _fitting(small),
    ]


def _counting(plant: Scenario) -> _Exercise:
    order, batch, scene = plant.counted.order_size, plant.counted.batch_size, scene_of(plant)
    counts = ", ".join(str(len(scene.run.batches_of(each))) for each in range(_ORDERS))
    return _Exercise(
        f"{_sizes(plant)} Write under each order how many batches it holds. An order that can "
        f"start anywhere holds (order + batch - 1) / batch on average. Here that is {_BLANK}.",
        f"The orders hold {counts} batches. The average is ({order} + {batch} - 1) / {batch} = "
        f"{amount(mean_fragments(order, batch))}.",
        scene,
    )


def _repeating(plant: Scenario) -> _Exercise:
    length = cycle_length(plant.counted.order_size, plant.counted.batch_size)
    return _Exercise(
        f"{_sizes(plant)} Write under each order how many batches it holds. After how many orders "
        f"does an order start on a full batch again? {_BLANK}",
        f"After {length} orders, the pattern repeats.",
        replace(scene_of(plant), cycle=length),
    )


def _recalling(bad: BadBatch) -> _Exercise:
    recall = bad.scene.run.recall(bad.scene.bad)
    return _Exercise(
        f"{_sizes(bad.plant)} Batch {batch_name(bad.batch)} is bad. Shade every order that comes "
        f"back. How many units are recalled? {_BLANK} How many of those are good? {_BLANK}",
        f"{recall.units} units are recalled. The good ones: {recall.units - recall.bad_units}.",
        bad.scene,
    )


def _fitting(plant: Scenario) -> _Exercise:
    order = plant.counted.order_size
    near_miss = replace(plant, batch_size=2 * order + 1)
    return _Exercise(
        f"{_sizes(near_miss)} Mark the orders that mix. Which is the nearest batch size at which "
        f"no order would mix? {_BLANK}",
        f"Batches of {2 * order} hold exactly two orders, so none mixes. Batches of "
        f"{2 * order + 1} mix like this:",
        scene_of(near_miss),
    )
