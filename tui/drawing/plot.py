"""Line plots. This is the one module that touches plotext, which draws the lines.

Lines, levels, marks and ticks are all placed by one `_Grid`, so that they cannot disagree.
"""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise, product
from typing import Any

from tui.drawing.look import MUTED, Look
from tui.drawing.scales import Scale, tick_labels
from tui.drawing.text import Lines, Part, apart, flowed, line, wrapped

SOLID, DASHED, DOTTED = "solid", "dashed", "dotted"
_ASCII = {SOLID: "*", DASHED: "-", DOTTED: "."}
_SAMPLES = {SOLID: "⠒⠒⠒", DASHED: "⠒⠒ ⠒", DOTTED: "⠒ ⠒"}
_GAP_EVERY = {DASHED: 3, DOTTED: 2}
_BRAILLE = 0x2800
_LEVELS = "⣀⠤⠒⠉"  # a level line through each row of a cell's dots, from the lowest
_FIGURE_LOCK = threading.Lock()  # plotext has a single, global figure
_Point = tuple[float, float]
_Dot = tuple[int, int]
_Cells = dict[tuple[int, int], tuple[str, str]]
"""By row and column, a character and its style."""


@dataclass(frozen=True)
class Series:
    """`marker` is a kind of line, or the character that stands on each point."""

    label: str
    points: Sequence[_Point]
    colour: str
    marker: str = SOLID


@dataclass(frozen=True)
class Level:
    """A horizontal reference line, with its name and its value as a number and as text."""

    name: str
    value: float
    spelled: str
    colour: str = MUTED


@dataclass(frozen=True)
class _Grid:
    """Each end of an axis lies in the middle of its outermost cell."""

    x: Scale
    y: Scale
    columns: int
    rows: int
    dots: tuple[int, int]

    def dot(self, point: _Point) -> _Dot:
        across = 0.5 + self.x.share(point[0]) * (self.columns - 1)
        up = 0.5 + self.y.share(point[1]) * (self.rows - 1)
        return int(across * self.dots[0] - 1e-9), int(up * self.dots[1] - 1e-9)

    def cell(self, point: _Point) -> tuple[int, int]:
        across, up = self.dot(point)
        return self.rows - 1 - up // self.dots[1], across // self.dots[0]

    def holds(self, point: _Point) -> bool:
        return all(
            -1e-9 <= share <= 1 + 1e-9 for share in (self.x.share(point[0]), self.y.share(point[1]))
        )


def load_plotter() -> Any:
    """Import plotext, which is slow enough to be left until after the first paint."""
    import plotext

    return plotext


def plot(
    series: Sequence[Series],
    x: Scale,
    y: Scale,
    look: Look,
    width: int,
    height: int,
    level: Level | None = None,
) -> Lines:
    """Later series are drawn over earlier ones, and come first in the legend."""
    samples = _ASCII if look.ascii else _SAMPLES
    keys = [
        line((samples.get(each.marker, each.marker), each.colour), " ", each.label)
        for each in reversed(series)
        if each.label and each.points
    ]
    title, legend = line((y.label, MUTED)), flowed(keys, width)
    top = [title, *legend]
    if len(legend) == 1 and title.cell_len + 3 + legend[0].cell_len <= width:
        top = [apart(title, legend[0], width)]
    rows = height - len(top) - 3
    if rows < 3 or width < 24:
        return wrapped("A larger terminal shows a plot here.", width, MUTED)[: max(height, 0)]
    y, y_ticks = y.on_rows(rows, level.value if level else None)
    margin = max(map(len, [*y_ticks.values(), level.spelled if level else ""]))
    grid = _Grid(x, y, width - margin - 1, rows, (1, 1) if look.ascii else (2, 4))
    labels = {grid.cell((x.low, value))[0]: label for value, label in y_ticks.items()}

    cells: _Cells = {}
    for _, alike in groupby(series, lambda each: (each.colour, each.marker)):
        _draw(list(alike), grid, cells)
    if level and grid.holds((x.low, level.value)):
        labels[_draw_level(level, grid, cells)] = level.spelled
    body = []
    for row in range(rows):
        tick = "┤" if row in labels else "│"
        label = labels.get(row, "").rjust(margin)
        body.append(line(label, (tick, MUTED), *_runs(cells, row, grid.columns)))
    return [*top, *body, *_x_axis(grid, margin)]


def _runs(cells: _Cells, row: int, columns: int) -> list[Part]:
    """A row's characters, joined where they have one style."""
    drawn = [cells.get((row, column), (" ", "")) for column in range(columns)]
    runs = groupby(drawn, lambda cell: cell[1])
    return [("".join(mark for mark, _ in run), style) for style, run in runs]


def _x_axis(grid: _Grid, margin: int) -> Lines:
    ticks = grid.x.ticks(grid.columns // 8)
    columns = {grid.cell((value, grid.y.low))[1]: label for value, label in ticks.items()}
    labels = tick_labels(columns, grid.columns)
    ruler = "".join("┬" if column in labels.columns else "─" for column in range(grid.columns))
    return [
        line((" " * margin + "└" + ruler, MUTED)),
        line(" " * (margin + 1) + labels.text),
        line((grid.x.label.center(margin + 1 + grid.columns).rstrip(), MUTED)),
    ]


def _draw(alike: list[Series], grid: _Grid, cells: _Cells) -> None:
    """Draw the series of one colour and marker together, since each call of plotext is slow."""
    colour, marker = alike[0].colour, alike[0].marker
    if marker not in _ASCII:
        for point in filter(grid.holds, (point for each in alike for point in each.points)):
            cells[grid.cell(point)] = marker, f"bold {colour}"
        return
    stretches = (stretch for each in alike for stretch in _stretches(each.points, grid))
    lines = tuple(tuple(map(grid.dot, stretch)) for stretch in stretches)
    gap_every = _GAP_EVERY.get(marker)
    for cell, mark in _raster(lines, grid.columns, grid.rows, grid.dots).items():
        if gap_every and (cell[0] + cell[1]) % gap_every == 0:
            continue
        under = ord(cells.get(cell, " ")[0])
        if grid.dots == (1, 1):
            mark = _ASCII[marker]
        elif under >> 8 == _BRAILLE >> 8:  # both lines keep their dots
            mark = chr(under | ord(mark))
        cells[cell] = mark, colour


def _draw_level(level: Level, grid: _Grid, cells: _Cells) -> int:
    """Draw the level behind the curves, with its name on a free stretch. Returns its row."""
    row, _ = grid.cell((grid.x.low, level.value))
    _, up = grid.dot((grid.x.low, level.value))
    dash = _ASCII[DASHED] if grid.dots == (1, 1) else _LEVELS[up % len(_LEVELS)]
    columns = (column for column in range(grid.columns) if (row + column) % _GAP_EVERY[DASHED])
    drawn = {(row, column): (dash, level.colour) for column in columns}
    name = f" {level.name} "
    # Where a curve runs all along the line, the name stands a row off.
    for at, start in product((row, row - 1 if row else 1), range(1, grid.columns - len(name))):
        span = [(at, start + offset) for offset in range(len(name))]
        if not any(cell in cells for cell in span):
            drawn |= {cell: (mark, level.colour) for cell, mark in zip(span, name, strict=True)}
            break
    cells.update(drawn | cells)
    return row


def _stretches(points: Sequence[_Point], grid: _Grid) -> list[list[_Point]]:
    """The parts of a line that are in sight, each followed to the edge where it leaves."""
    crossings = [
        (x0 + (x1 - x0) * (edge - y0) / (y1 - y0), edge)
        for (x0, y0), (x1, y1) in pairwise(points)
        for edge in (grid.y.low, grid.y.high)
        if min(y0, y1) < edge < max(y0, y1)
    ]
    joined = sorted([*points, *crossings], key=lambda point: point[0])
    return [list(stretch) for inside, stretch in groupby(joined, grid.holds) if inside]


@lru_cache(maxsize=32)
def _raster(
    lines: tuple[tuple[_Dot, ...], ...], columns: int, rows: int, per_cell: tuple[int, int]
) -> dict[tuple[int, int], str]:
    """The characters of lines through these dots, by row and column."""
    with _FIGURE_LOCK:
        figure = _bare_figure(columns, rows, per_cell)
        figure.clear.data()
        marker = load_plotter().marker("*" if per_cell == (1, 1) else "braille")
        for dots in lines:
            xs, ys = ([dot + 0.5 for dot in side] for side in zip(*dots, strict=True))
            figure.draw(figure.signal(xs, ys, marker=marker).lines(True))
        drawn = figure.build().string(colorless=True)
    return {
        (row, column): mark
        for row, marks in enumerate(drawn.splitlines())
        for column, mark in enumerate(marks)
        if mark != " "
    }


@lru_cache(maxsize=1)
def _bare_figure(columns: int, rows: int, per_cell: tuple[int, int]) -> Any:
    """plotext's global figure, with no axes and measured in dots. Only a new size resets it."""
    plotext = load_plotter()
    plotext.terminal.limit(False, False)
    figure = plotext.figure
    figure.clear()
    figure.plot_size(columns, rows)
    figure.axes(False)
    for axis, span in (("x", columns * per_cell[0]), ("y", rows * per_cell[1])):
        figure.ruler(axis).lim(0, span).frequency(0).alignment(lim="edge")
    return figure
