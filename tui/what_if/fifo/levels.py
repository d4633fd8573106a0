"""The FIFO picture with stages: a row for each, on one scale, down which a bad batch widens."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby

from rich.text import Text

from core.model.levels import Level
from tui.drawing.look import BAD, KEY, MUTED, Look
from tui.drawing.numbers import counted
from tui.drawing.targets import BatchTarget, OrderTarget, Target
from tui.drawing.text import Lines, clickable, clipped, line, padded
from tui.drawing.words import and_joined
from tui.what_if.fifo.blocks import batch_name, centred, fill
from tui.what_if.fifo.scene import Scene

_MARGIN = 9
_NARROWEST = 3  # a divider and a number


@dataclass(frozen=True)
class _Row:
    """`piece_at` gives the number of the batch or order at a unit, or None beyond the last."""

    title: str
    piece_at: Callable[[int], int | None]
    size: float
    bad: Sequence[range]
    name: Callable[[int], str]
    target: Callable[[int], Target] | None = None

    @property
    def is_input(self) -> bool:
        return self.target is BatchTarget

    @property
    def is_orders(self) -> bool:
        return self.target is OrderTarget


def stage_strip(scene: Scene, look: Look, width: int, height: int) -> Lines:
    """With ruled lines between the rows if there is room."""
    units, rows = _units_in_sight(scene, width - _MARGIN), _rows(scene)
    per_column = (units[-1] - units[0]) / max(len(units) - 1, 1)
    pieces = [[row.piece_at(unit) for unit in units] for row in rows]
    edges = [
        [
            row.size >= _NARROWEST * per_column and a != b
            for a, b in zip([own[0], *own], own, strict=False)
        ]
        for row, own in zip(rows, pieces, strict=True)
    ]
    is_ruled, none = height >= 2 * len(rows) + 2, [False] * len(units)
    lines = [_pointed(_rule(none, edges[0]), pieces[0], scene.picked, "▼")]
    for number, row in enumerate(rows):
        if number and is_ruled:
            lines.append(_rule(edges[number - 1], edges[number]))
        drawn = _bar(scene, row, units, pieces[number], edges[number], look)
        lines.append(line(padded(line(clipped(row.title, _MARGIN - 1)), _MARGIN), drawn))
    # An order that is narrower than a column is pointed at where it begins.
    marked = pieces[-1]
    if scene.order not in marked and units[0] <= scene.run.shipped(scene.order) <= units[-1]:
        marked = [*[None] * bisect_left(units, scene.run.shipped(scene.order)), scene.order]
    return [*lines, _pointed(_rule(edges[-1], none), marked, scene.order, "▲")]


def _units_in_sight(scene: Scene, columns: int) -> list[int]:
    """For each column, a unit. They lie around the batch under ▼, with all that it can reach."""
    run = scene.run
    levels, order = run.levels, run.quantity / run.orders
    reach = run.batch_size + 2 * order + 2 * sum(each.batch_size for each in run.stages)
    first, stop = -run.offset, levels[0].units_of(range(run.batches)).stop
    span = min(1.3 * reach, stop - first)
    picked = run.batches_of(scene.order)[-1] if scene.picked is None else scene.picked
    own = levels[0].units_of(range(picked, picked + 1))
    start = max(first, min((own.start + own.stop - span) / 2, stop - span))
    return [int((start + span * (column + 0.5) / columns) // 1) for column in range(columns)]


def _rows(scene: Scene) -> list[_Row]:
    run, spreads = scene.run, [scene.run.spread_of(batch) for batch in scene.bad]

    def of_level(number: int, level: Level) -> _Row:
        in_use = level.batches_in(run.units_behind(range(run.quantity))[number])

        def batch_at(unit: int) -> int | None:
            batch = level.batches_in(range(unit, unit + 1)).start
            return batch if batch in in_use else None

        bad = [spread[number] for spread in spreads]
        if not number:
            return _Row(scene.names[0], batch_at, level.batch_size, bad, batch_name, BatchTarget)
        return _Row(scene.names[number], batch_at, level.batch_size, bad, lambda n: str(n + 1))

    def order_at(unit: int) -> int | None:
        return run.order_at(unit) if 0 <= unit < run.quantity else None

    recalled = [run.whole_orders(held) for batch in scene.bad if (held := run.units_of(batch))]
    orders = _Row(
        "orders", order_at, run.quantity / run.orders, recalled, lambda n: str(n + 1), OrderTarget
    )
    return [*(of_level(*each) for each in enumerate(run.levels)), orders]


def _rule(above: list[bool], below: list[bool]) -> Text:
    joints = {(False, False): "─", (False, True): "┬", (True, False): "┴", (True, True): "┼"}
    return line(
        " " * _MARGIN, ("".join(map(joints.__getitem__, zip(above, below, strict=True))), MUTED)
    )


def _pointed(rule: Text, pieces: Sequence[int | None], piece: int | None, mark: str) -> Text:
    columns = [column for column, each in enumerate(pieces) if each == piece and each is not None]
    if not columns:
        return rule
    at = _MARGIN + (columns[0] + columns[-1] + 1) // 2
    return line(rule[:at], (mark, KEY), rule[at + 1 :])


def _bar(
    scene: Scene,
    row: _Row,
    units: list[int],
    pieces: list[int | None],
    edges: list[bool],
    look: Look,
) -> Text:
    is_wide, drawn, column = any(edges) or len(set(pieces)) <= 2, line(), 0
    for piece, group in groupby(pieces):
        columns = range(column, column + len(list(group)))
        column = columns.stop
        if edges[columns.start]:
            drawn.append("│", MUTED)
            columns = columns[1:]
        if piece is None or not columns:
            drawn.append(" " * len(columns))
            continue
        face = _face(scene, row, piece, [units[each] for each in columns], is_wide, look)
        drawn.append_text(clickable(face, row.target(piece)) if row.target else face)
    return drawn


def _face(scene: Scene, row: _Row, piece: int, units: list[int], is_wide: bool, look: Look) -> Text:
    """Bad stock is solid, what is empty is dotted, and pieces too narrow to draw are hatched."""
    is_bad, face = any(units[0] in stretch for stretch in row.bad), line()
    style = fill(piece, is_bad, look) if row.is_input or is_bad else ""
    label = centred(len(units), row.name(piece) if is_wide else "")
    for mark, unit in zip(label, units, strict=True):
        if mark != " ":
            face.append(mark, style)
        elif scene.taken is not None and _has_moved(scene, unit) != row.is_orders:
            face.append("·", MUTED)
        elif is_bad:
            face.append("█", BAD)
        else:
            face.append(*((" ", style) if is_wide else ("░", MUTED)))
    return face


def _has_moved(scene: Scene, unit: int) -> bool:
    return unit < scene.run.shipped(scene.order) + (scene.taken or 0)


def order_behind(scene: Scene) -> str:
    """What the marked order holds of each stage, and of the input."""
    run, order = scene.run, scene.order
    units = run.units_behind(range(run.shipped(order), run.shipped(order + 1)))
    held = [
        f"{counted(len(level.batches_in(stretch)), 'batch')} of {clipped(name, 14)}"
        for level, stretch, name in zip(run.levels, units, scene.names, strict=True)
    ]
    return f"holds {held[-1]}, from {', from '.join(reversed(held[:-1]))}"


def widening_sentence(scene: Scene) -> str:
    """Of the bad batches, stage by stage."""
    run, recall = scene.run, scene.run.recall(scene.bad)
    names = [batch_name(batch) for batch in sorted(scene.bad)]
    who = f"Bad {and_joined(names)}" if len(names) <= 4 else f"{len(names)} bad batches"
    spoiled = []
    for number, stage in enumerate(run.stages, 1):
        stretches = [run.spread_of(batch)[number] for batch in sorted(scene.bad)]
        batches = (stage.batches_in(each) for each in stretches)
        count, reached = 0, stage.batches_in(stretches[0]).start
        for each in batches:
            count, reached = count + each.stop - max(each.start, reached), each.stop
        spoiled.append(
            f"{scene.size(count * stage.batch_size, 99)} of {clipped(scene.names[number], 14)}"
        )
    size, verb = scene.with_unit(len(names) * run.batch_size), "spoil" if names[1:] else "spoils"
    return (
        f"{who}, {size}, {verb} {', then '.join(spoiled)}, and so "
        f"{scene.with_unit(recall.units)} in {counted(recall.orders, 'order')}."
    )
