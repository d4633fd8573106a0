"""Asking for a guess, judging it, and playing the answer."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from core.errors import InputError
from core.model.scenario import Scenario
from core.values import parse_whole
from tui.demo.lesson import Page
from tui.demo.pictures import drawn, scene_of
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.scene import Scene

GUESS = "Your guess"
_MOST_TO_NAME, _MOST_FRAMES = 5, 8


def judged_count(page: Page, reply: str, true: int) -> Page:
    if not reply:
        return page
    guess = parse_whole(reply, GUESS, 0, 10**13)
    verdict = f"Right: {true:,}." if guess == true else f"You said {guess:,}, but it is {true:,}."
    return replace(page, verdict=verdict, is_right=guess == true)


def _order_numbers(reply: str) -> set[int]:
    """From such as "4 5 6", "4, 5 and 6", "4-6" or "4 to 6"."""
    numbers: set[int] = set()
    for word in re.sub(r"\s*(-|to)\s*", "-", re.sub(",|and", " ", reply)).split():
        if not (ends := re.fullmatch(r"(\d{1,3})(?:-(\d{1,3}))?", word)):
            raise InputError("Type the numbers of the orders, such as 8 9 10 or 8-10.")
        numbers.update(range(int(ends[1]), int(ends[2] or ends[1]) + 1))
    return numbers


@dataclass(frozen=True)
class BadBatch:
    """One batch of a plant goes bad. Which orders come back?"""

    plant: Scenario
    batch: int

    @cached_property
    def orders(self) -> range:
        """Those that come back, counted from 0."""
        run = scene_of(self.plant).run
        spoiled = run.units_of(self.batch)
        return range(run.order_at(spoiled[0]), run.order_at(spoiled[-1]) + 1)

    @property
    def _asks_names(self) -> bool:
        """Too many orders are too narrow to show their numbers."""
        return self.plant.main.mean_size <= (_MOST_TO_NAME - 1) * self.plant.order_size

    @cached_property
    def _pointed_at(self) -> Filling:
        return Filling(self.orders[0], picked=self.batch)

    @cached_property
    def _marked(self) -> Filling:
        return replace(self._pointed_at, bad=frozenset({(0, self.batch)}))

    @property
    def scene(self) -> Scene:
        return scene_of(self.plant, self._marked)

    def question(self, lead: str, asks: str = "") -> Page:
        if not asks:
            asks = "How many orders come back?"
            if self._asks_names:
                asks = "Which orders come back? Type their numbers, such as 8 9 10 or 8-10."
        return Page(f"{lead} {asks}", [drawn(scene_of(self.plant, self._pointed_at))], GUESS)

    def played(self, words: str) -> Page:
        """The orders fill once more, now that the batch is known to be bad."""
        in_turn = self.orders[:: -(-len(self.orders) // _MOST_FRAMES)]
        fillings = [
            replace(self._marked, order=order, progress=share)
            for order in in_turn
            for share in (0, 1)
        ]
        frames = [drawn(scene_of(self.plant, each)) for each in (*fillings, self._marked)]
        return Page(words, frames)

    def judged(self, words: str, reply: str) -> Page:
        page, first, last = self.played(words), self.orders[0] + 1, self.orders[-1] + 1
        if not reply or not self._asks_names:
            return judged_count(page, reply, len(self.orders))
        is_right = _order_numbers(reply) == set(range(first, last + 1))
        true = f"order {first}" if first == last else f"orders {first} to {last}"
        verdict = f"Right: {true}." if is_right else f"You said {reply}, but it is {true}."
        return replace(page, verdict=verdict, is_right=is_right)
