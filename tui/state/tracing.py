"""A trace being browsed: which list, which row, and which lots are marked bad."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from core.arrays import Ints
from core.errors import InputError
from core.ledger.source import Progress
from core.records.trace import Recall, Trace
from core.work import TracePlan

Listing = Literal["lots", "orders", "recall", "notes"]
LISTINGS: tuple[Listing, ...] = ("lots", "orders", "recall", "notes")


@dataclass(frozen=True)
class Narrowing:
    """A part of one list, and the place to return to."""

    label: str
    rows: Ints
    listing: Listing
    cursor: int


@dataclass
class Tracing:
    files: TracePlan
    trace: Trace
    listing: Listing = "lots"
    cursor: int = 0
    narrowed: tuple[Narrowing, ...] = ()
    recall: Recall | None = None

    @classmethod
    def read(cls, files: TracePlan, progress: Progress) -> "Tracing":
        trace = files.read(progress)
        _ = trace.summary, trace.ranked_lots  # cached here, or the first paint would wait for them
        return cls(files, trace, recall=trace.recall(files.bad) if files.bad else None)

    @property
    def plan(self) -> TracePlan:
        """What brings this trace back, with the lots that are marked now."""
        return replace(self.files, bad=tuple(map(self.trace.full_code, sorted(self.bad))))

    @property
    def bad(self) -> frozenset[int]:
        return self.recall.lot_indexes if self.recall else frozenset()

    @property
    def rows(self) -> Ints | range:
        """Indexes of the lots, orders or notes in the current list."""
        if self.narrowed:
            return self.narrowed[-1].rows
        if self.listing == "lots":
            return self.trace.ranked_lots
        if self.listing == "recall":
            return self.recall.order_indexes if self.recall else range(0)
        return range(len(self.trace.orders if self.listing == "orders" else self.trace.notes))

    @property
    def selected(self) -> int | None:
        return int(self.rows[self.cursor]) if len(self.rows) else None

    def page(self, places: range) -> Sequence[int]:
        return [int(index) for index in self.rows[places.start : places.stop]]

    def move(self, rows: int) -> None:
        self.cursor = max(0, min(self.cursor + rows, len(self.rows) - 1))

    def show(self, listing: Listing) -> None:
        self.listing, self.cursor, self.narrowed = listing, 0, ()

    def next_listing(self) -> None:
        self.show(LISTINGS[(LISTINGS.index(self.listing) + 1) % len(LISTINGS)])

    def mark(self, lots: frozenset[int]) -> None:
        self.recall = Recall(self.trace, lots) if lots else None
        self.move(0)

    def follow(self) -> None:
        """Forward from a lot to its orders, or backward from an order to its lots."""
        index, trace = self.selected, self.trace
        if index is None or self.listing == "notes":
            return
        if self.listing == "lots":
            orders = Recall(trace, frozenset([index])).order_indexes
            self._narrow("orders", f"with lot {trace.lots.codes[index]}", orders)
        else:
            order = trace.order(index)
            lots = np.array([held.lot_index for held in order.lots], np.int64)
            self._narrow("lots", f"in order {order.id}", lots)

    def search(self, text: str) -> None:
        """In the kind of list on show, and failing that in the other."""
        kinds: list[Literal["lots", "orders"]] = ["lots", "orders"]
        errors = []
        for kind in kinds if self.listing == "lots" else kinds[::-1]:
            try:
                rows = self.trace.search(text, kind)
            except InputError as error:
                errors.append(str(error))
            else:
                self._narrow(kind, f"matching '{text.strip()}'", rows)
                return
        raise InputError(" ".join([e for e in errors if "did you mean" in e] or errors[:1]))

    def back(self) -> None:
        if self.narrowed:
            left, self.narrowed = self.narrowed[-1], self.narrowed[:-1]
            self.listing, self.cursor = left.listing, left.cursor
            self.move(0)

    def _narrow(self, listing: Listing, label: str, rows: Ints) -> None:
        self.narrowed += (Narrowing(label, rows, self.listing, self.cursor),)
        self.listing, self.cursor = listing, 0
