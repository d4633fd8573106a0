"""Line plots. This is the one module that touches plotext."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

from rich.color import Color
from rich.text import Text

from core.studies.sweeps import round_up
from tui.render.look import MUTED, Look
from tui.render.numbers import compact
from tui.render.text import Lines, flowed, line, wrapped

CURVE = "curve"
_FIGURE_LOCK = threading.Lock()  # plotext has a single, global figure
_Ticks = tuple[tuple[float, str], ...]
_Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Series:
    """`marker` is a character, or CURVE for the finest line that the terminal can draw."""

    label: str
    points: Sequence[tuple[float, float]]
    colour: str
    marker: str = CURVE
    joined: bool = True


@dataclass(frozen=True)
class Scale:
    label: str
    low: float
    high: float
    spell: Callable[[float], str] | None = None
    least_step: float = 0.0

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low) if self.high > self.low else 0.5

    def ticks(self, most: int) -> _Ticks:
        """Round values as (share of the axis, label)."""
        span = self.high - self.low
        step = max(round_up(span / max(most, 2)), self.least_step) if span > 0 else 1
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        values = [index * step for index in range(first, last + 1)]
        if self.low == 1 and self.least_step and step > 2:
            values.insert(0, 1)
        if len(values) < 2:
            values = [self.low, self.high]
        return self._labelled(values)

    def on_rows(self, rows: int) -> tuple["Scale", _Ticks]:
        """Widened until round values fall on whole rows; otherwise ticks look unevenly spaced."""
        span = max(self.high - self.low, 1e-6 * self.high) or 1.0
        power = 10.0 ** math.floor(math.log10(span))
        fits = []
        for step in (power * factor for factor in (0.1, 0.2, 0.25, 0.5, 1, 2, 2.5, 5, 10, 20)):
            for rows_a_step in range(1 if rows < 9 else 2, rows):
                row = step / rows_a_step
                first = math.floor(self.low / row + 1e-9)
                marks = [(first + i) * row for i in range(rows) if (first + i) % rows_a_step == 0]
                if (first + rows - 1) * row >= self.high - 1e-9 * row and len(marks) >= 2:
                    awkward = len(marks) < 3 or len(marks) > 7
                    fits.append((row * (1 + 0.2 * awkward), -len(marks), first, row, marks))
        *_, first, row, marks = min(fits)
        scale = replace(self, low=first * row, high=(first + rows - 1) * row)
        return scale, scale._labelled(marks)

    def _labelled(self, values: list[float]) -> _Ticks:
        """In the shortest spelling that is still true of every value."""
        rounds = all(math.isclose(float(f"{value:.3g}"), value) for value in values)
        spell = self.spell or (_short if rounds else "{:,.12g}".format)
        return tuple((self.share(value), spell(value)) for value in values)


def _short(value: float) -> str:
    return compact(value) if value >= 1 else f"{value:.3g}"


def level(label: str, height: float, across: Scale, colour: str, marker: str = "-") -> Series:
    return Series(label, [(across.low, height), (across.high, height)], colour, marker)


def load_plotter() -> Any:
    """Import plotext, which is slow enough to be left until after the first paint."""
    import plotext

    return plotext


def plot(
    series: Sequence[Series], x: Scale, y: Scale, look: Look, width: int, height: int
) -> Lines:
    """Later series are drawn over earlier ones, and come first in the legend."""
    samples = {CURVE: "*" if look.ascii else "⠒⠒"}
    legend = flowed(
        (
            line((samples.get(each.marker, each.marker), each.colour), " ", each.label)
            for each in reversed(series)
            if each.label and each.points
        ),
        width,
    )
    rows = height - len(legend) - 2
    if rows < 5 or width < 20:
        return wrapped("A larger terminal shows a plot here.", width, MUTED)[: max(height, 0)]
    y, y_ticks = y.on_rows(rows - 2)
    layers = tuple(
        (
            _inside(each, x, y),
            each.colour,
            ("*" if look.ascii else "braille") if each.marker == CURVE else each.marker,
            each.joined,
        )
        for each in series
    )
    canvas = [row.copy() for row in _canvas(layers, x.ticks(width // 9), y_ticks, width, rows)]
    return [line((y.label, MUTED)), *canvas, line((x.label.center(width), MUTED)), *legend]


def _inside(series: Series, x: Scale, y: Scale) -> _Points:
    """Points as shares of the axes. A NaN would abort the process inside plotext."""
    shares = [(x.share(a), y.share(b)) for a, b in series.points]
    if series.marker == CURVE:  # follow the curve up to the top edge, where it leaves the plot
        crossings = [
            (x0 + (x1 - x0) * (1 - y0) / (y1 - y0), 1.0)
            for (x0, y0), (x1, y1) in pairwise(shares)
            if (y0 > 1) != (y1 > 1)
        ]
        shares = sorted(shares + crossings)
    return tuple(p for p in shares if all(-1e-9 <= share <= 1 + 1e-9 for share in p))


@lru_cache(maxsize=8)
def _canvas(
    layers: tuple[tuple[_Points, str, str, bool], ...],
    x_ticks: _Ticks,
    y_ticks: _Ticks,
    width: int,
    height: int,
) -> Lines:
    plotext = load_plotter()

    with _FIGURE_LOCK:
        plotext.terminal.limit(False, False)
        figure = plotext.figure
        figure.clear()
        figure.plot_size(width, height)
        figure.theme("colorless")
        figure.axes(False, axis="x", side="upper")
        figure.axes(False, axis="y", side="right")
        for points, colour, marker, joined in layers:
            if points:
                xs, ys = ([min(max(v, 0), 1) for v in side] for side in zip(*points, strict=True))
                pixel = plotext.pixel(foreground=Color.parse(colour).number)
                signal = figure.signal(xs, ys, marker=plotext.marker(marker, pixel))
                figure.draw(signal.lines(joined))
        for axis, ticks in (("x", x_ticks), ("y", y_ticks)):
            figure.ruler(axis).lim(0, 1)
            figure.ruler(axis).ticks(*map(list, zip(*ticks, strict=True)))
        drawn = figure.build().string()
    rows = [Text.from_ansi(row, no_wrap=True) for row in drawn.splitlines()]
    for row in rows:
        row.highlight_regex("[─-╿]+", MUTED)
    return rows
