"""The first course: how batches mix and why that matters, with no statistics."""

import math
from dataclasses import replace

from core.model.answer import calculate
from core.model.fragments import cycle, cycle_length
from core.model.scenario import Scenario
from tui.demo.guesses import GUESS, BadBatch, judged_count
from tui.demo.lesson import Course, Page, Step, scaled
from tui.demo.pictures import (
    above_each_other,
    average_recalls,
    bad_and_good,
    bars,
    drawn,
    pouring,
    scene_of,
)
from tui.drawing.bars import Segment
from tui.drawing.numbers import amount, chance, counted, difference, told_apart
from tui.drawing.text import clipped
from tui.drawing.words import Words, capitalised
from tui.what_if.fifo.blocks import batch_name
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.scene import cycle_words, takes

_BATCHES_TO_AN_ORDER = (0.4, 1.5, 4)
_ORDERS_SIDE_BY_SIDE = 8


def _order_to_guess(figures: Scenario) -> int:
    """An early one that mixes the most. The first order is filled before it, as an example."""
    run = scene_of(figures).run
    early = range(1, min(run.orders, 5))
    return max(early, key=lambda order: len(run.batches_of(order)), default=0)


def _oldest_first(figures: Scenario) -> Page:
    words = Words.of(figures)
    return Page(
        f"{capitalised(clipped(figures.name, 20) or 'stock')} comes in batches of "
        f"{words.size(figures.batch_size, 9)} (the letters), and leaves in orders of "
        f"{words.size(figures.order_size, 9)} (the numbers). The oldest batch is always used "
        "first: first in, first out, or FIFO. Dots are empty: stock that has left, and "
        "orders that still wait.",
        pouring(figures, range(max(_order_to_guess(figures), 1))),
    )


def _how_many_batches(figures: Scenario) -> Page:
    order, needs = _order_to_guess(figures), Words.of(figures).size(figures.order_size, 9)
    return Page(
        f"Order {order + 1} is next, and needs {needs}. It takes whatever stands above it. How "
        f"many batches will order {order + 1} hold?",
        [drawn(scene_of(figures, Filling(order, progress=0)))],
        GUESS,
    )


def _so_many_batches(figures: Scenario, reply: str) -> Page:
    order = _order_to_guess(figures)
    scene = scene_of(figures, Filling(order))
    held = len(scene.run.batches_of(order))
    why = "When a batch runs out, the order goes on with the next one."
    if held == 1:
        why = "An order mixes batches only if one runs out while the order is being filled."
    told = f"Order {order + 1} {takes(scene)}. {why}"
    return judged_count(Page(told, pouring(figures, range(order, order + 1))), reply, held)


def _the_cycle(figures: Scenario) -> Page:
    scene, order, batch = scene_of(figures), figures.counted.order_size, figures.counted.batch_size
    counts, length = cycle(order, batch, scene.run.offset), cycle_length(order, batch)
    if counts is None:
        told = f"With these sizes, the batches in an order repeat only after {length:,} orders."
        return Page(f"{told} Type small sizes, such as 7 and 5, for a short cycle.", [drawn(scene)])
    why = (
        f"{counted(length, 'order')} {'use' if length > 1 else 'uses'} up exactly "
        f"{counted(length * order // batch, 'batch')}, so the next starts at the same place in a "
        "batch as the first did."
    )
    if scene.run.offset:
        why += " Batch A was already open."
    return Page(f"{capitalised(cycle_words(counts))} {why}", [drawn(replace(scene, cycle=length))])


def _three_sizes(figures: Scenario) -> Page:
    order, own = figures.order_size, figures.main.mean_size
    sizes = [scaled(figures, order, factor) for factor in _BATCHES_TO_AN_ORDER]
    sizes[sizes.index(min(sizes, key=lambda size: abs(math.log(size / own))))] = own
    words, scenes = Words.of(figures), {}
    for size in sizes:
        plant = figures.resized(batch_size=size)
        mean = counted(calculate(plant).fragments, "batch")
        scenes[f"Batches of {words.size(size, 9)}: an order holds {mean} on average"] = scene_of(
            plant
        )
    lesson = "The larger the batch, the fewer batches end up in an order."
    if figures.counted.order_size == 1:
        lesson = "An order of 1 never mixes, whatever the batch."
    return Page(
        f"The same orders of {words.size(order, 9)}, filled from three sizes of batch. {lesson}",
        [above_each_other(scenes, _ORDERS_SIDE_BY_SIDE)],
    )


def _bad_batch(figures: Scenario) -> BadBatch:
    return BadBatch(figures, scene_of(figures).run.batches_of(_order_to_guess(figures))[-1])


def _which_orders(figures: Scenario) -> Page:
    bad = _bad_batch(figures)
    return bad.question(
        f"The orders have shipped. Then batch {batch_name(bad.batch)}, under ▼, turns out to be "
        "bad. An order with any of it is recalled whole."
    )


def _these_orders(figures: Scenario, reply: str) -> Page:
    bad = _bad_batch(figures)
    scene = bad.scene
    recall = scene.run.recall(scene.bad)
    told = (
        f"Batch {batch_name(bad.batch)} brings back {counted(recall.orders, 'order')}, or "
        f"{scene.with_unit(recall.units)}."
    )
    if good := recall.units - recall.bad_units:
        told += (
            f" Only {scene.with_unit(recall.bad_units)} of that is bad (█). The other "
            f"{scene.with_unit(good)} is good stock (░), lost because it was mixed in."
        )
    else:
        told += " No other batch is mixed in, so no good stock is lost."
    return bad.judged(told, reply)


def _in_all(figures: Scenario) -> Page:
    answer, words = calculate(figures), Words.of(figures)
    total, bad = told_apart(answer.exact_recall, answer.best_case)
    mixing = "Mixing adds next to nothing to that here."
    if total != bad:
        good = difference(answer.exact_recall, answer.best_case, must_add_up=True)
        mixing = f"The good stock that is mixed with it adds {good}, which makes {total}."
    itself, mixed_in = (replace(each, label="") for each in _recalled(figures))
    rows: dict[str, list[Segment]] = {"Bad stock": [itself], "Good stock mixed in": [mixed_in]}
    return Page(
        f"That was one bad batch. Now take all that ships: {words.size(figures.quantity, 11)}"
        f"{words.per}. With {chance(figures.probability)} of the batches bad, "
        f"{bad} {words.unit_after(bad)} is bad on average. {mixing}",
        [bars(f"{words.unit}{words.per}, on average", rows | {"Recalled": [itself, mixed_in]})],
    )


def _recalled(plant: Scenario) -> list[Segment]:
    answer = calculate(plant)
    return bad_and_good(answer.best_case, answer.exact_recall)


def _half_and_double(figures: Scenario, name: str) -> dict[str, Scenario]:
    """By their labels: the figures with one size halved, as it is, and doubled."""
    own, what = getattr(figures, name), "Orders" if name == "order_size" else "Batches"
    sizes = scaled(figures, own, 0.5), own, scaled(figures, own, 2)
    words = Words.of(figures)
    return {f"{what} of {words.size(size, 9)}": figures.resized(**{name: size}) for size in sizes}


def _against_now(figures: Scenario, changed: Scenario) -> str:
    words = Words.of(figures)
    after, now = (amount(calculate(each).exact_recall, 11) for each in (changed, figures))
    if after == now:
        return f"changes next to nothing here: the recall stays at {now} {words.unit_after(now)}"
    return f"brings the recall from {now} to {after} {words.unit_after(after)}{words.per}"


def _larger_batches(figures: Scenario) -> Page:
    plants = _half_and_double(figures, "batch_size")
    return Page(
        "Larger batches mix less, so less good stock comes back. Doubling the batch "
        f"{_against_now(figures, list(plants.values())[-1])}. The bad stock stays the same, if a "
        "large batch is no more often bad than a small one.",
        [average_recalls(plants)],
    )


def _the_catch(figures: Scenario) -> Page:
    plants, words = _half_and_double(figures, "batch_size"), Words.of(figures)
    rows = {
        label: bad_and_good(plant.main.mean_size, calculate(plant).bad_batch_units)
        for label, plant in plants.items()
    }
    return Page(
        "There is a catch. With larger batches a recall is rarer, but each one is bigger: a bad "
        "batch brings back all of itself, and about one order of good stock.",
        [bars(f"{words.unit} recalled by one bad batch, on average", rows)],
    )


def _smaller_orders(figures: Scenario) -> Page:
    plants = _half_and_double(figures, "order_size")
    return Page(
        "Smaller orders mix less too, and they make no recall bigger. Shipping in orders of half "
        f"the size {_against_now(figures, next(iter(plants.values())))}.",
        [average_recalls(plants)],
    )


def _your_turn(figures: Scenario) -> Page:
    answer, words = calculate(figures), Words.of(figures)
    return Page(
        "In short: where a batch ends inside an order, good stock is recalled with the bad. Type "
        "any sizes, each with Enter. Now an order "
        f"holds {counted(answer.fragments, 'batch')} on average, and the recall is "
        f"{words.amount(answer.exact_recall, 11)}{words.per}.",
        [drawn(_bad_batch(figures).scene)],
    )


BASICS = Course(
    "basics",
    "How batches mix",
    (
        Step("Oldest batch first", _oldest_first),
        Step("How many batches in an order?", _how_many_batches, _so_many_batches),
        Step("The pattern repeats", _the_cycle),
        Step("Three sizes of batch", _three_sizes),
        Step("A batch goes bad", _which_orders, _these_orders),
        Step("How much comes back in all", _in_all),
        Step("Larger batches", _larger_batches),
        Step("The catch", _the_catch),
        Step("Smaller orders", _smaller_orders),
        Step("Your turn", _your_turn),
    ),
)
