"""Recall over order size and batch size, as a heat map (the paper's Figures 5 and 9)."""

import math

import numpy as np
from rich.text import Text

from core.arrays import Floats
from core.studies.landscape import Landscape, nearest
from core.studies.sweeps import round_up
from tui.render.look import EXACT, MUTED, PAPER, SIMULATED, STRONG, Look
from tui.render.numbers import amount, compact
from tui.render.text import Lines, flowed, line

LAYERS = ("exact", "paper", "simulated", "paper-exact", "simulated-exact")
MARGIN = 6
FRAME_ROWS = 7

_SHADES = " .:-=+*#%@"
# Dark violet to pale yellow in the 256-colour cube, each with a slightly lighter ink.
_GROUNDS = (17, 54, 90, 126, 162, 167, 203, 209, 215, 222)
_INKS = (19, 56, 92, 128, 164, 169, 211, 217, 223, 230)
_POOR_HEAT = ("bright_blue", "cyan", "green", "yellow", "red")


def layer_title(layer: str) -> str:
    first, _, second = layer.partition("-")
    return f"Gap, {first} to {second}" if second else f"{first.capitalize()} recall"


def _values(landscape: Landscape, layer: str) -> Floats:
    first, _, second = layer.partition("-")
    values: Floats = getattr(landscape, first)
    return np.abs(values - getattr(landscape, second)) if second else values


def _shade(level: int, look: Look) -> tuple[str, str]:
    if look.colours == 256:
        return _SHADES[level], f"color({_INKS[level]}) on color({_GROUNDS[level]})"
    return _SHADES[level], _POOR_HEAT[level // 2]


def heat_map(
    landscape: Landscape,
    layer: str,
    cursor: tuple[int, int],
    fixed_scale: bool,
    look: Look,
    width: int,
) -> Lines:
    """`cursor` is an order size and a batch size. A fixed scale runs from 0 to Q."""
    orders, batches = landscape.order_sizes, landscape.batch_sizes
    values = _values(landscape, layer)
    top = float(landscape.scenario.quantity)
    known = np.nan_to_num(values)
    typical = float(np.quantile(known, 0.9))  # batches of one would dwarf all the other cells
    if typical > 0 and ("-" in layer or (not fixed_scale and typical < top / 5)):
        top = min(top, round_up(typical))
    beyond = "+" * bool(known.max() > top)
    levels = np.minimum(np.nan_to_num(values / top * 10, nan=-1), 9).astype(int).tolist()
    wide = max(1, (width - MARGIN) // len(batches))
    at = nearest(orders, cursor[0]), nearest(batches, cursor[1])

    lines = [line(("order size, units", MUTED))]
    for row in reversed(range(len(orders))):
        cells = [_shade(level, look) if level >= 0 else ("?", MUTED) for level in levels[row]]
        if orders[row] <= batches[-1]:
            column = nearest(batches, orders[row])
            ink = "color(16)" if levels[row][column] > 5 else "color(231)"
            ground = cells[column][1].partition(" on ")[2]
            cells[column] = "/", f"bold {ink} on {ground}" if ground else STRONG
        if row == at[0]:
            cells[at[1]] = "X", "bold reverse"
        drawn = Text(amount(orders[row], MARGIN - 1).rjust(MARGIN - 1)[-5:])
        drawn.append("┤", MUTED)
        for shade, style in cells:
            drawn.append(shade.center(wide) if shade in "/X" else shade * wide, style)
        lines.append(drawn)
    lines += [
        _batch_axis(batches, wide),
        line((" " * MARGIN + "batch size, units".center(wide * len(batches)), MUTED)),
    ]
    scale = line(
        "0 ",
        *(line((mark * 2, style)) for mark, style in (_shade(i, look) for i in range(10))),
        f" {amount(top, 7)}{beyond} units",
    )
    lines += flowed(
        [scale, line(("/", STRONG), " B = O"), line(("X", "bold reverse"), " cursor")], width
    )[:1]
    return lines + _reading(landscape, *at, width)


def _batch_axis(batches: tuple[int, ...], wide: int) -> Text:
    """Round sizes, each under the column that is nearest to it."""
    axis, cells = "", wide * len(batches)
    step = max(1, round(round_up(batches[-1] * 8 / cells)))
    for size in (1, *range(step, batches[-1] + 1, step)):
        place, label = nearest(batches, size) * wide, compact(size)
        fits = place + len(label) < cells
        start, mark = (place, f"└{label}") if fits else (place - len(label), f"{label}┘")
        if start >= len(axis) + bool(axis):
            axis = axis.ljust(start) + mark
    return line(" " * MARGIN + axis)


def _reading(landscape: Landscape, row: int, column: int, width: int) -> Lines:
    place = (
        f"Orders of {landscape.order_sizes[row]:,}, batches of {landscape.batch_sizes[column]:,}"
    )
    place = (
        place
        if len(place) <= width
        else place.replace("Orders of", "O =").replace("batches of", "B =")
    )
    parts = [
        line(f"{name} ", (amount(value, 7), f"bold {colour}"))
        for name, colour in (("exact", EXACT), ("paper", PAPER), ("simulated", SIMULATED))
        if math.isfinite(value := float(getattr(landscape, name)[row, column]))
    ]
    return [line((place, STRONG)), *flowed([*parts, line("units")], width)]
