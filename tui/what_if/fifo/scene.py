"""One moment of a run, and what it shows in words."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from core.model.fifo import Run
from core.model.part import Input
from core.model.scenario import Scenario
from core.model.step import Step
from tui.drawing.numbers import counted, size
from tui.drawing.words import Words, and_joined
from tui.what_if.fifo.blocks import batch_name

_MOST_COUNTED_ORDERS = 10_000
_MOST_SAID = 12


@dataclass(frozen=True)
class Scene:
    """A run, the order and the batch that the user points at, and the batches marked bad.

    While orders are being filled, `taken` is the steps in `order` so far; later orders are empty.
    If `cycle` is set, a bracket is drawn under each group of that many orders.
    """

    run: Run
    plant: Scenario
    shown_input: Input
    order: int
    picked: int | None = None
    bad: Collection[int] = ()
    taken: int | None = None
    cycle: int = 0
    marks_order: bool = True

    @property
    def step(self) -> Step:
        return self.plant.grain

    @property
    def words(self) -> Words:
        return Words.of(self.plant)

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the shown input and of the stages."""
        is_named = self.plant.name or self.shown_input is not self.plant.main
        unnamed = "input" if self.plant.stages else "batches"
        name = self.shown_input.name if is_named else unnamed
        return name, *(each.name for each in self.plant.stages)

    @property
    def is_usual_order(self) -> bool:
        is_as_first = self.run.size_of(self.order) == self.run.size_of(0)
        return is_as_first and not self.plant.has_uneven_orders and self.plant.deliveries == 1

    def of_input(self, steps: int) -> float:
        """From steps of finished product to the input's own unit."""
        own = self.step.amount(steps) * self.shown_input.uses
        return float(f"{own:.3g}") if self.shown_input.has_recipe else own

    def filled_share(self, order: int) -> float:
        if self.taken is None or order < self.order:
            return 1
        return self.taken / self.run.size_of(order) if order == self.order else 0

    def is_recalled(self, order: int) -> bool:
        return any(batch in self.run.batches_of(order) for batch in self.bad)

    def size(self, steps: int, width: int = 9) -> str:
        return size(self.step.amount(steps), width)

    def with_unit(self, steps: int) -> str:
        return self.words.size(self.step.amount(steps))


def order_sentence(scene: Scene, holds: str = "") -> str:
    run, order = scene.run, scene.order
    name, whole = f"Order {order + 1:,} of {run.orders:,}", scene.with_unit(run.size_of(order))
    if scene.taken is not None and scene.filled_share(order) < 1:
        if not scene.taken:
            return f"{name} waits for its {whole}."
        return f"{name} has {scene.size(scene.taken, 99)} of its {whole} so far."
    sentence = f"{name} {holds or takes(scene)}."
    if aside := run.aside_after(order):
        sentence += f" The {scene.size(aside, 99)} left are set aside."
    return sentence


def takes(scene: Scene) -> str:
    """What the marked order takes from which batch."""
    run, order = scene.run, scene.order
    batches, whole = run.batches_of(order), scene.with_unit(run.size_of(order))
    if len(batches) == 1:
        return f"takes all its {whole} from batch {batch_name(batches[0])}"
    if len(batches) > 4:
        return f"mixes {counted(len(batches), 'batch')} in its {whole}"
    steps = [piece.steps for piece in run.pieces_of(order) for _ in range(piece.count)]
    amounts = [scene.with_unit(steps[0]), *(scene.size(n, 99) for n in steps[1:])]
    parts = [f"{n} of {batch_name(batch)}" for n, batch in zip(amounts, batches, strict=True)]
    return f"mixes {and_joined(parts)}"


def running_count(scene: Scene) -> str:
    """How many of the orders that are full by now mix batches."""
    full = scene.order + int(scene.filled_share(scene.order))
    if scene.taken is None or full > _MOST_COUNTED_ORDERS:
        return ""
    mixed = sum(len(scene.run.batches_of(order)) > 1 for order in range(full))
    return f"Orders that mix so far: {mixed:,} of {full:,}."


def recall_sentence(scene: Scene) -> str:
    recall, names = scene.run.recall(scene.bad), list(map(batch_name, sorted(scene.bad)))
    who = f"Bad batch {names[0]} recalls"
    if len(names) > 4:
        who = f"{len(names)} bad batches recall"
    elif len(names) > 1:
        who = f"Bad {and_joined(names)} recall"
    good = recall.units - recall.bad_units
    parts = "all of it bad"
    if good:
        parts = f"{scene.size(recall.bad_units, 99)} bad █ and {scene.size(good, 99)} good ░"
    return f"{who} {counted(recall.orders, 'order')}, {scene.with_unit(recall.units)}: {parts}."


def cycle_words(counts: Sequence[int]) -> str:
    """Such as "orders hold 3, 4, 3, 4 batches: it repeats every 2 orders."."""
    if len(set(counts)) == 1:
        return f"every order holds {counted(counts[0], 'batch')}."
    said = [*counts, *counts] if len(counts) <= 3 else counts[:_MOST_SAID]
    listed = ", ".join(f"{each:,}" for each in said) + (" ..." if len(counts) > _MOST_SAID else "")
    return f"orders hold {listed} batches: it repeats every {len(counts):,} orders."
