"""The batches of one part, laid along the units that ship."""

from bisect import bisect_right
from dataclasses import dataclass


@dataclass(frozen=True)
class Level:
    """Batches count from 0, and batch 0 gave up `offset` units before the first unit shipped.

    `edges` are the cumulative sizes of a run of batches that repeats, so equal batches need only
    (0, size). A cleaning comes before batch 0.
    """

    edges: tuple[int, ...]
    offset: int
    carry_over: int = 0
    cleaned_every: int = 1

    @property
    def batch_size(self) -> int:
        """The mean, if the batches are uneven."""
        return self.edges[-1] // (len(self.edges) - 1)

    @property
    def is_plain(self) -> bool:
        return len(self.edges) == 2 and not self.carry_over and self.cleaned_every == 1

    def batch_at(self, unit: int) -> int:
        repeats, rest = divmod(unit + self.offset, self.edges[-1])
        return repeats * (len(self.edges) - 1) + bisect_right(self.edges, rest) - 1

    def start_of(self, batch: int) -> int:
        repeats, rest = divmod(batch, len(self.edges) - 1)
        return repeats * self.edges[-1] + self.edges[rest] - self.offset

    def batches_in(self, units: range) -> range:
        return range(self.batch_at(units[0]), self.batch_at(units[-1]) + 1)

    def units_of(self, batches: range) -> range:
        return range(self.start_of(batches.start), self.start_of(batches.stop))

    def batches_behind(self, units: range) -> range:
        """The batches that would spoil any of these units if they were bad."""
        first = self.batch_at(units[0] - self.carry_over)
        return range(first - first % self.cleaned_every, self.batch_at(units[-1]) + 1)

    def spoiled_by(self, batches: range) -> range:
        """The units of these bad batches, and of their carry-over or run up to a cleaning."""
        stop = batches.stop + -batches.stop % self.cleaned_every
        return range(self.start_of(batches.start), self.start_of(stop) + self.carry_over)
