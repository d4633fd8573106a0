"""Recall over order size and batch size, as a heat map (the paper's Figures 5 and 9)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from rich.text import Text

from core.arrays import Floats
from core.model.step import Step
from core.studies.landscape import Landscape, nearest
from tui.drawing.look import MUTED, STRONG, Look
from tui.drawing.numbers import amount, size
from tui.drawing.scales import Scale, tick_labels
from tui.drawing.text import Lines, apart, beside, filled, fitting, flowed, line, wrapped
from tui.drawing.words import Words

_MARGIN, _LEGEND, _FRAME_ROWS = 8, 20, 3
_PANEL_MARGIN, _PAPER_LIMITS = 6, [5.0, 10.0, 15.0, 20.0, 30.0, 40.0, 45.0]
_SHADES = " .:-=+#@"
_HEAT = (17, 54, 90, 126, 167, 209, 215, 229)  # ever lighter, so that it reads in grey too
_POOR_HEAT = ("bright_blue", "cyan", "green", "yellow")


@dataclass(frozen=True)
class MapCell:
    """A cell of the map. Its sizes are in steps."""

    order_size: int
    batch_size: int


@dataclass(frozen=True)
class MapFrame:
    """Where the cells lie. In rich colour, a character shows two order sizes."""

    look: Look
    width: int
    height: int

    @property
    def halves(self) -> int:
        return 2 if self.look.colours == 256 and not self.look.ascii else 1

    @property
    def rows(self) -> int:
        return self.height - _FRAME_ROWS

    @property
    def columns(self) -> int:
        return self.width - _MARGIN - _LEGEND

    def order_at(self, half: int, count: int) -> int:
        """The index of the order size in this half row, counted from the top."""
        return count - 1 - half * count // (self.rows * self.halves)

    def batch_at(self, column: int, count: int) -> int:
        return column * count // self.columns

    def sizes_at(self, x: int, y: int, landscape: Landscape) -> MapCell | None:
        if not (0 <= x - _MARGIN < self.columns and 1 <= y <= self.rows):
            return None
        orders, batches = landscape.order_sizes, landscape.batch_sizes
        row = self.order_at((y - 1) * self.halves, len(orders))
        column = self.batch_at(x - _MARGIN, len(batches))
        return MapCell(orders[row], batches[column])


def _limits(landscape: Landscape) -> list[float]:
    """The recalls at which one shade ends and the next begins, so that every shade is used."""
    shares = np.arange(1, len(_SHADES)) / len(_SHADES)
    known = landscape.exact[np.isfinite(landscape.exact)]
    if not len(known):
        return []
    limits = np.quantile(known, 1 - (1 - shares) ** 1.5).tolist()
    for digits in (2, 3):
        rounded = sorted({float(f"{limit:.{digits}g}") for limit in limits})
        if len(rounded) == len(limits):
            break
    return rounded


def _paint(levels: list[int], look: Look) -> tuple[str, str]:
    """One character, for the level of its upper and of its lower half. Unknown is -1."""
    if min(levels) < 0:
        return " ", ""
    if look.colours == 256 and not look.ascii:
        upper, lower = levels[0], levels[-1]
        mark = " " if upper == lower else "▀"
        return mark, f"color({_HEAT[upper]}) on color({_HEAT[lower]})"
    return _SHADES[levels[0]], _POOR_HEAT[levels[0] // 2]


def heat_map(landscape: Landscape, cursor: MapCell, note: str, frame: MapFrame) -> Lines:
    orders, batches, look = landscape.order_sizes, landscape.batch_sizes, frame.look
    scenario, step = landscape.scenario, landscape.scenario.grain
    words, of_batches = Words.of(scenario), Words.of_part(scenario, scenario.main)
    values, limits = landscape.exact, _limits(landscape)
    levels = np.where(np.isnan(values), -1, np.searchsorted(limits, values)).tolist()
    down = [frame.order_at(half, len(orders)) for half in range(frame.rows * frame.halves)]
    across = [frame.batch_at(column, len(batches)) for column in range(frame.columns)]
    order_index = nearest(orders, cursor.order_size)
    batch_index = nearest(batches, cursor.batch_size)
    marked_row = _middle(down, order_index) // frame.halves
    marked_column = _middle(across, batch_index)
    sides = {
        position // frame.halves: label
        for position, label in _ticks(step, orders, down, frame.rows // 3).items()
    }

    body = []
    for row in range(frame.rows):
        cells = _cells(levels, down, across, row, frame)
        if row == marked_row:
            cells[marked_column] = "X", "bold reverse"
        side = line(sides.get(row, "").rjust(_MARGIN - 1), ("┤" if row in sides else "│", MUTED))
        body.append(line(side, _in_runs(cells)))
    ticks = _ticks(step, batches, across, frame.columns // 8, scenario.uses)
    axis = tick_labels(ticks, frame.columns).text
    left = [line((f"order size, {words.unit}", MUTED)), *body, line(" " * _MARGIN + axis)]

    room = _LEGEND - 2
    title = line((fitting(room, words.unit + words.per, words.unit, ""), MUTED))
    right = [title, *_legend(limits, look), line(), *wrapped(note, room, MUTED)]
    right = filled(right, frame.rows + 1)
    right.append(line((fitting(room, f"batch size, {of_batches.unit}", "batch size"), MUTED)))
    return [
        *beside(left, right, _MARGIN + frame.columns),
        _reading(landscape, order_index, batch_index, frame.width),
    ]


def heat_panels(maps: Mapping[str, Floats], look: Look, width: int, height: int) -> Lines:
    """Several maps over the paper's sizes, side by side under their titles, on one colour scale."""
    legend = flowed([line(("recalled", MUTED)), *_legend(_PAPER_LIMITS, look)[::-1]], width)
    frame = MapFrame(look, width, height - len(legend) - 1)
    columns = (width - _PANEL_MARGIN) // len(maps) - 1
    orders, batches = next(iter(maps.values())).shape
    down = [frame.order_at(half, orders) for half in range(frame.rows * frame.halves)]
    across = [column * batches // columns for column in range(columns)]
    sides = {0: str(orders), frame.rows - 1: "1"}
    lines = [line((sides.get(row, "") + "│").rjust(_PANEL_MARGIN)) for row in range(frame.rows)]
    lines = [line("order"), *lines, line("batch")]
    for number, (title, values) in enumerate(maps.items()):
        levels = np.searchsorted(_PAPER_LIMITS, values).tolist()
        body = [_in_runs(_cells(levels, down, across, row, frame)) for row in range(frame.rows)]
        panel = [line((title, STRONG)), *body, apart("1", str(batches), columns - 1)]
        lines = beside(lines, panel, _PANEL_MARGIN + number * (columns + 1), 0)
    return [*lines, line(), *legend]


def _cells(
    levels: list[list[int]], down: list[int], across: list[int], row: int, frame: MapFrame
) -> list[tuple[str, str]]:
    halves = down[row * frame.halves : (row + 1) * frame.halves]
    return [_paint([levels[order][batch] for order in halves], frame.look) for batch in across]


def _in_runs(cells: list[tuple[str, str]]) -> Text:
    return line(*((mark * len(list(run)), style) for (mark, style), run in groupby(cells)))


def _middle(indexes: list[int], index: int) -> int:
    positions = [position for position, each in enumerate(indexes) if each == index]
    return positions[len(positions) // 2]


def _ticks(
    step: Step, sizes: tuple[int, ...], indexes: list[int], most: int, uses: float = 1
) -> dict[int, str]:
    """Round sizes, each at the position of the sampled size that is nearest to it."""
    ends = (step.amount(sizes[end]) * uses for end in (0, -1))
    labels = {}
    for value in Scale("", next(ends), next(ends), least_step=step.size * uses).ticks(most):
        index = nearest(sizes, round(value / uses / step.size))
        labels[_middle(indexes, index)] = size(float(f"{value:.12g}"), _MARGIN - 1)
    return labels


def _legend(limits: list[float], look: Look) -> Lines:
    labels = [f"up to {size(limit, 8)}" for limit in limits]
    if limits:
        labels.append("more")
    swatches = (_paint([level], look) for level in range(len(labels)))
    return [
        line((mark * 2, style), " ", label)
        for (mark, style), label in zip(swatches, labels, strict=True)
    ][::-1]


def _reading(landscape: Landscape, row: int, column: int, width: int) -> Text:
    words, step = Words.of(landscape.scenario), landscape.scenario.grain
    order = size(step.amount(landscape.order_sizes[row]), 9)
    batch = size(landscape.scenario.batch_amount(landscape.batch_sizes[column]), 9)
    found = ["not worked out yet"]
    if math.isfinite(exact := float(landscape.exact[row, column])):
        found = [f"{words.amount(exact, 11)} recalled", amount(exact, 9)]
    text = fitting(width - 2, *(f"Orders of {order}, batches of {batch}: {each}" for each in found))
    return line(("X", "bold reverse"), " ", (text, STRONG))
