"""Three puzzles. Each asks for a batch size, and the model checks it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from core.model.answer import calculate
from core.model.measures import parse_measure
from core.model.scenario import Scenario
from core.values import Size
from tui.demo.lesson import Course, Page, Picture, Step, scaled
from tui.demo.pictures import bars, drawn, scene_of
from tui.drawing.bars import Segment
from tui.drawing.look import BAD, GOOD, MUTED, Look
from tui.drawing.numbers import amount, counted
from tui.drawing.text import Lines, spaced
from tui.drawing.words import Words
from tui.what_if.fifo.filling import Filling

_ASKS = "Try a batch size"
_ORDERS_SEARCHED = 2000
_MOST_BATCHES, _MOST_ORDERS_RECALLED = 1.25, 6


@dataclass(frozen=True)
class _Try:
    """`fault` says why the batch size is no solution, and is empty for one that is."""

    picture: Picture
    fault: str


@dataclass(frozen=True)
class _Puzzle:
    task: Callable[[Scenario], str]
    tried: Callable[[Scenario], _Try]
    orders_to_a_batch: float
    """In one solution."""
    why: str

    def tell(self, figures: Scenario) -> Page:
        if not self.tried(figures).fault:  # the picture must not give a solution away
            figures = replace(figures, batch_size=scaled(figures, figures.order_size, 1.3))
        now = f"The picture has batches of {Words.of(figures).size(figures.batch_size, 11)}."
        return Page(f"{self.task(figures)} {now}", [self.tried(figures).picture], _ASKS)

    def answer(self, figures: Scenario, reply: str) -> Page:
        size: Size = round(figures.order_size * self.orders_to_a_batch, 6)
        if reply:
            size = parse_measure(reply, "Batch size", figures.unit).value
        found = self.tried(replace(figures, batch_size=size))
        batches = f"batches of {Words.of(figures).size(size, 11)}"
        if found.fault:
            verdict = f"Not yet: with {batches}, {found.fault}."
            return Page(self.task(figures), [found.picture], _ASKS, verdict)
        verdict = f"Solved, with {batches}." if reply else f"One solution: {batches}."
        return Page(self.why, [found.picture], verdict=verdict, is_right=True)


def _each_order_holds(wanted: int, plant: Scenario) -> _Try:
    from_a_full_batch = replace(plant, in_step=True)
    scene = scene_of(from_a_full_batch)
    mixing, run = calculate(scene.plant).mixing, scene.run
    if mixing.fewest == mixing.most == wanted:
        return _Try(drawn(scene), "")
    orders = range(min(run.orders, _ORDERS_SEARCHED))
    first = next((order for order in orders if len(run.batches_of(order)) != wanted), None)
    if first is None:
        return _Try(drawn(scene), "an order much further on spoils it")
    marked = replace(scene_of(from_a_full_batch, Filling(first)), marks_order=True)
    held = counted(len(run.batches_of(first)), "batch")
    return _Try(drawn(marked), f"order {first + 1:,} holds {held}")


def _task_of_counts(goal: str, figures: Scenario) -> str:
    order = Words.of(figures).size(figures.order_size, 11)
    return f"Orders are {order}, and the first starts on a full batch. Find a batch size {goal}."


def _task_of_limits(figures: Scenario) -> str:
    words = Words.of(figures)
    return (
        f"Orders are {words.size(figures.order_size, 11)}. Find a batch size at which an order "
        f"holds at most {_MOST_BATCHES} batches on average, and one bad batch recalls at most "
        f"{words.amount(_MOST_ORDERS_RECALLED * figures.order_size, 11)}."
    )


def _within_limits(plant: Scenario) -> _Try:
    answer, words = calculate(plant), Words.of(plant)
    most_recalled = _MOST_ORDERS_RECALLED * plant.order_size

    def against(heading: str, value: float, most: float) -> Picture:
        own = Segment("", value, "█", GOOD if value <= most else BAD)
        label = f"Batches of {words.size(plant.batch_size, 9)}"
        return bars(heading, {label: [own], "The limit": [Segment("", most, "░", MUTED)]})

    def picture(look: Look, width: int, height: int) -> Lines:
        charts = (
            against("batches in an order", answer.fragments, _MOST_BATCHES),
            against(
                f"{words.unit} recalled by one bad batch", answer.bad_batch_units, most_recalled
            ),
        )
        return spaced((each(look, width, (height - 1) // 2) for each in charts), height)

    if answer.fragments > _MOST_BATCHES:
        return _Try(picture, "orders mix too much")
    if answer.bad_batch_units > most_recalled:
        return _Try(picture, f"one bad batch recalls {amount(answer.bad_batch_units, 11)}")
    return _Try(picture, "")


_PUZZLES = {
    "No order mixes": _Puzzle(
        partial(_task_of_counts, "at which no order mixes batches"),
        partial(_each_order_holds, 1),
        3,
        "A batch that holds a whole number of orders always runs out at the end of one. That "
        "works only while the batches stay in step with the orders.",
    ),
    "Always two": _Puzzle(
        partial(_task_of_counts, "at which every order holds exactly 2 batches"),
        partial(_each_order_holds, 2),
        0.5,
        "Every order needs exactly one end of a batch inside it. Batches of half an order always "
        "do that, and so do a few larger sizes.",
    ),
    "Not too small, not too large": _Puzzle(
        _task_of_limits,
        _within_limits,
        4.5,
        "Small batches mix too much, and a large one recalls too much when it is bad. Choosing a "
        "batch size means weighing those two.",
    ),
}
PUZZLES = Course(
    "puzzles",
    "Three puzzles",
    [Step(title, puzzle.tell, puzzle.answer) for title, puzzle in _PUZZLES.items()],
    sizes=("order_size",),
)
