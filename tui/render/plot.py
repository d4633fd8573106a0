"""Line plots. This is the one module that touches plotext."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from rich.color import Color
from rich.text import Text

from core.sweeps import round_up
from tui.render.look import MUTED, Look
from tui.render.numbers import amount, compact
from tui.render.text import Lines, flowed, line, wrapped

CURVE = "curve"
_FIGURE_LOCK = threading.Lock()  # plotext has a single, global figure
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

    def ticks(self, most: int) -> tuple[tuple[float, str], ...]:
        """Round values as (share of the axis, label)."""
        span = self.high - self.low
        step = max(round_up(span / max(most, 2)), self.least_step) if span > 0 else 1
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        values = [index * step for index in range(first, last + 1)]
        if self.low == 1 and self.least_step and step > 2:
            values.insert(0, 1)
        if len(values) < 2:
            values = [self.low, self.high]
        for spell in (self.spell or compact, amount, "{:,.10g}".format):
            if len(set(map(spell, values))) == len(set(values)):
                break
        return tuple((self.share(value), spell(value)) for value in values)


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
    layers = tuple(
        (
            _inside(each, x, y),
            each.colour,
            ("*" if look.ascii else "braille") if each.marker == CURVE else each.marker,
            each.joined,
        )
        for each in series
    )
    ticks = x.ticks(width // 9), y.ticks(min(rows - 2, 10) * 2 // 3 + 1)
    canvas = [row.copy() for row in _canvas(layers, *ticks, width, rows)]
    return [line((y.label, MUTED)), *canvas, line((x.label.center(width), MUTED)), *legend]


def _inside(series: Series, x: Scale, y: Scale) -> _Points:
    """Points as shares of the axes. A NaN would abort the process inside plotext."""
    shares = ((x.share(a), y.share(b)) for a, b in series.points)
    return tuple(p for p in shares if all(-1e-9 <= share <= 1 + 1e-9 for share in p))


@lru_cache(maxsize=8)
def _canvas(
    layers: tuple[tuple[_Points, str, str, bool], ...],
    x_ticks: tuple[tuple[float, str], ...],
    y_ticks: tuple[tuple[float, str], ...],
    width: int,
    height: int,
) -> Lines:
    plotext = load_plotter()

    def pixel(colour: str) -> Any:
        return plotext.pixel(foreground=Color.parse(colour).number)

    with _FIGURE_LOCK:
        plotext.terminal.limit(False, False)
        figure = plotext.figure
        figure.clear()
        figure.plot_size(width, height)
        figure.theme("colorless")
        figure.axes(pixel=pixel(MUTED))
        figure.axes(False, axis="x", side="upper")
        figure.axes(False, axis="y", side="right")
        for points, colour, marker, joined in layers:
            if points:
                xs, ys = ([min(max(v, 0), 1) for v in side] for side in zip(*points, strict=True))
                signal = figure.signal(xs, ys, marker=plotext.marker(marker, pixel(colour)))
                figure.draw(signal.lines(joined))
        for axis, ticks in (("x", x_ticks), ("y", y_ticks)):
            figure.ruler(axis).lim(0, 1)
            figure.ruler(axis).ticks(*map(list, zip(*ticks, strict=True)))
        drawn = figure.build().string()
    return [Text.from_ansi(row, no_wrap=True) for row in drawn.splitlines()]
