"""An axis: its range, and round values to mark on it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from core.studies.sweeps import round_up
from tui.drawing.numbers import compact


@dataclass(frozen=True, order=True)
class _Fit:
    """One layout of an axis; the best sorts first. A row spans `row`, from `first` times that."""

    cost: float
    fewer_marks: int
    first: int
    row: float
    marks: list[float]


def _penalty(marks: int, level: float | None, row: float) -> float:
    """A factor for too few or too many marks, and for a level that lies between two rows."""
    penalty = 1.0
    if not 3 <= marks <= 7:
        penalty += 0.2
    if level is not None and abs(level / row - round(level / row)) > 0.26:
        penalty += 0.3
    return penalty


@dataclass(frozen=True)
class Scale:
    label: str
    low: float
    high: float
    spell: Callable[[float], str] | None = None
    least_step: float = 0.0

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low) if self.high > self.low else 0.5

    def ticks(self, most: int) -> dict[float, str]:
        """Round values, and the start if there is room for it."""
        span = self.high - self.low
        step = max(round_up(span / max(most, 2)), self.least_step) if span > 0 else 1
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        values = [index * step for index in range(first, last + 1)]
        if not self.spell and values and values[0] - self.low > step / 2:
            values.insert(0, self.low)
        return self._labelled(values if len(values) >= 2 else [self.low, self.high])

    def on_rows(self, rows: int, level: float | None = None) -> tuple["Scale", dict[float, str]]:
        """Widened until round values fall on whole rows; otherwise ticks look unevenly spaced.

        If it costs little, a `level` falls near the middle of its row too.
        """
        span = max(self.high - self.low, 1e-6 * self.high) or 1.0
        power = 10.0 ** math.floor(math.log10(span))
        fits = []
        for step in (power * factor for factor in (0.1, 0.2, 0.25, 0.5, 1, 2, 2.5, 5, 10, 20)):
            for rows_a_step in range(1 if rows < 7 else 2, rows):
                row = step / rows_a_step
                first = math.floor(self.low / row + 1e-9)
                marks = [(first + i) * row for i in range(rows) if (first + i) % rows_a_step == 0]
                if (first + rows - 1) * row >= self.high - 1e-9 * row and len(marks) >= 2:
                    cost = row * _penalty(len(marks), level, row)
                    fits.append(_Fit(cost, -len(marks), first, row, marks))
        best = min(fits)
        scale = replace(self, low=best.first * best.row, high=(best.first + rows - 1) * best.row)
        return scale, scale._labelled(best.marks)

    def _labelled(self, values: list[float]) -> dict[float, str]:
        """Label the ticks, as 100k where that rounds none of them and otherwise in full."""
        large = max(values) >= 100_000 and all(math.isclose(float(f"{v:.3g}"), v) for v in values)
        spell = self.spell or (compact if large else "{:,.10g}".format)
        return {value: spell(value) for value in values}


class TickRow(NamedTuple):
    """A row with each label under its column, and the columns whose labels found room."""

    text: str
    columns: list[int]


def tick_labels(labels: dict[int, str], cells: int) -> TickRow:
    row, kept = "", []
    for column, label in sorted(labels.items()):
        start = max(0, min(column - len(label) // 2, cells - len(label)))
        if start > len(row) or not row:
            row = row.ljust(start) + label
            kept.append(column)
    return TickRow(row, kept)
