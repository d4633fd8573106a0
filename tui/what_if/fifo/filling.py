"""Where the FIFO picture stands: which order, how far it is filled, and what is marked bad."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import lru_cache

from core.model.fifo import Run, fifo_run, first_straddler
from core.model.scenario import Scenario
from tui.what_if.fifo.scene import Scene

_run = lru_cache(maxsize=4)(fifo_run)


def _first_to_show(run: Run) -> int:
    """The order to mark at first: one that mixes, or the first of a batch that ships in full."""
    if run.is_plain:
        return first_straddler(run)
    whole = bisect_left(range(run.batches), 0, key=lambda batch: run.spread_of(batch)[-1].start)
    return run.order_at(run.units_of(whole)[0]) if whole < run.batches else 0


@dataclass
class Filling:
    """The marked `order` and the `picked` batch are None until the user moves them.

    `progress` is the share of the order that is filled, with all later ones empty; at None, every
    order is drawn full. `bad` has pairs of an input's index and a batch. `shifts` counts how
    often the user has moved the run's start within the first batch.
    """

    order: int | None = None
    progress: float | None = None
    picked: int | None = None
    bad: frozenset[tuple[int, int]] = frozenset()
    input: int = 0
    shifts: int = 0
    seed: int = 1
    remedy: tuple[str, str] | None = None

    def input_index(self, scenario: Scenario) -> int:
        return self.input % len(scenario.inputs)

    def scene(self, scenario: Scenario) -> Scene:
        index = self.input_index(scenario)
        run = _run(scenario.counted, index, self.shifts, self.seed)
        order = _first_to_show(run) if self.order is None else min(self.order, run.orders - 1)
        picked = (
            run.batches_of(order)[-1] if self.picked is None else min(self.picked, run.batches - 1)
        )
        return Scene(
            run,
            scenario,
            scenario.inputs[index],
            order,
            picked,
            bad={batch for owner, batch in self.bad if owner == index and batch < run.batches},
            taken=None if self.progress is None else round(self.progress * run.size_of(order)),
        )

    def go(self, orders: int, scene: Scene) -> None:
        """Fill this many orders after the marked one. A negative number empties orders."""
        whole = scene.order + (1 if self.progress is None else int(self.progress))
        if orders < 0 and self.progress is not None and 0 < self.progress < 1:
            whole += 1
        whole = max(0, min(whole + orders, scene.run.orders))
        self.order, self.progress, self.picked = max(whole - 1, 0), min(whole, 1), None

    def pour(self, scene: Scene, share: float) -> None:
        """Fill this share of an order."""
        if self.progress is None or self.is_done(scene):
            self.order, self.progress = 0, 0
        elif self.progress == 1:
            self.order, self.progress, self.picked = scene.order + 1, share, None
        else:
            self.progress = min(1, self.progress + share)

    def is_done(self, scene: Scene) -> bool:
        return self.progress == 1 and scene.order == scene.run.orders - 1
