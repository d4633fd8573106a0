"""The FIFO picture with a row for each part, on one scale, down which a bad batch widens.

It shows stages, uneven batches, cleanings, and the tail that a bad batch spoils.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from rich.text import Text

from core.model.levels import Level
from tui.drawing.look import BAD, KEY, MUTED, PAPER, Look
from tui.drawing.numbers import amount, counted
from tui.drawing.targets import BatchTarget, OrderTarget, Target
from tui.drawing.text import Lines, clickable, clipped, line, padded, spaced
from tui.drawing.words import Words, and_joined
from tui.what_if.fifo.blocks import MARGIN, batch_name, centred, fill, pointed, ruled
from tui.what_if.fifo.scene import Scene

_MOST_BANDS, _THICKEST = 3, 7
_NARROWEST = 3  # a divider and a number


@dataclass(frozen=True)
class _Row:
    """`piece_at` gives the number of the batch or order at a unit, or None beyond the last.

    `spoiled` has the `bad` units and their carry-over. `labels` lists the longest label first.
    """

    title: str
    piece_at: Callable[[int], int | None]
    size: float
    bad: Sequence[range]
    spoiled: Sequence[range]
    labels: Callable[[int], tuple[str, ...]]
    target: Callable[[int], Target] | None = None
    cleaned_every: int = 1

    def is_cleaned_before(self, piece: int | None) -> bool:
        return self.cleaned_every > 1 and piece is not None and piece % self.cleaned_every == 0

    @property
    def is_input(self) -> bool:
        return self.target is BatchTarget

    @property
    def is_orders(self) -> bool:
        return self.target is OrderTarget


def level_strip(scene: Scene, look: Look, width: int, height: int) -> Lines:
    """Where there is room, the picture goes on in further bands, and its rows grow thicker."""
    rows = _rows(scene)
    most = max(1, min((height + 1) // (3 * len(rows) + 2), _MOST_BANDS))
    bands = _units_in_sight(scene, width - MARGIN, most)
    thickness = min(((height + 1) // len(bands) - 2) // len(rows) - 1, _THICKEST)
    return spaced((_band(scene, rows, units, look, thickness) for units in bands), height)


def _band(scene: Scene, rows: list[_Row], units: list[int], look: Look, thickness: int) -> Lines:
    """At a thickness under 1, there is no room for ruled lines between the rows."""
    per_column = (units[-1] - units[0]) / max(len(units) - 1, 1)
    pieces = [[row.piece_at(unit) for unit in units] for row in rows]
    edges = [
        [
            a != b and (row.size >= _NARROWEST * per_column or _passes_cleaning(row, a, b))
            for a, b in zip([own[0], *own], own, strict=False)
        ]
        for row, own in zip(rows, pieces, strict=True)
    ]
    none = [False] * len(units)
    lines = [pointed(ruled(none, edges[0]), pieces[0], scene.picked, "▼")]
    for number, row in enumerate(rows):
        if number and thickness > 0:
            lines.append(ruled(edges[number - 1], edges[number]))
        title = padded(clipped(row.title, MARGIN - 1), MARGIN)
        unworded = replace(row, labels=lambda _: ())
        worded, bare = (
            _bar(scene, each, units, pieces[number], edges[number], look)
            for each in (row, unworded)
        )
        above = [line(" " * MARGIN, bare)] * (thickness // 2)
        lines += [*above, line(title, worded), *above[: (thickness - 1) // 2]]
    # An order that is narrower than a column is pointed at where it begins.
    marked = pieces[-1]
    if not scene.marks_order:
        return [*lines, ruled(edges[-1], none)]
    if scene.order not in marked and units[0] <= scene.run.shipped(scene.order) <= units[-1]:
        marked = [*[None] * bisect_left(units, scene.run.shipped(scene.order)), scene.order]
    return [*lines, pointed(ruled(edges[-1], none), marked, scene.order, "▲")]


def _passes_cleaning(row: _Row, before: int | None, after: int | None) -> bool:
    """Whether a cleaning lies between two columns. Too frequent cleanings are not drawn."""
    if before is None or after is None or row.cleaned_every < _NARROWEST * (after - before):
        return False
    return before // row.cleaned_every != after // row.cleaned_every


def _units_in_sight(scene: Scene, columns: int, most_bands: int) -> list[list[int]]:
    """The unit shown in each column of each band. The first band spans all that batch ▼ reaches."""
    run = scene.run
    levels, order = run.levels, run.quantity / run.orders
    picked = run.batches_of(scene.order)[-1] if scene.picked is None else scene.picked
    own = levels[0].spoiled_by(range(picked, picked + 1))
    runs = sum(each.batch_size * each.cleaned_every + each.carry_over for each in run.stages)
    reach = max(len(own), run.batch_size * levels[0].cleaned_every) + 2 * order + 2 * runs
    if not levels[0].is_plain:  # show neighbouring batches too, to compare with
        reach += (1 if run.stages else 2) * run.batch_size
    first, stop = -run.offset, levels[0].start_of(run.batches)
    span = min(1.3 * reach, stop - first)
    start = max(first, min((own.start + own.stop - span) / 2, stop - span))
    return [
        [int((start + span * (band + (column + 0.5) / columns)) // 1) for column in range(columns)]
        for band in range(most_bands)
        if not band or start + span * (band + 0.1) < stop
    ]


def _rows(scene: Scene) -> list[_Row]:
    run, bad_batches = scene.run, [scene.run.bad_batches(batch) for batch in scene.bad]

    def numbered(piece: int) -> tuple[str, ...]:
        return (str(piece + 1),)

    def lettered(batch: int) -> tuple[str, ...]:
        steps = len(run.levels[0].units_of(range(batch, batch + 1)))
        sized = f"{batch_name(batch)} {amount(scene.of_input(steps), 7)}"
        return (sized, batch_name(batch)) if scene.shown_input.is_uneven else (batch_name(batch),)

    def of_level(number: int, level: Level) -> _Row:
        in_use = range(run.batches_behind(range(run.quantity))[number].stop)

        def batch_at(unit: int) -> int | None:
            return batch if (batch := level.batch_at(unit)) in in_use else None

        return _Row(
            scene.names[number],
            batch_at,
            level.batch_size,
            [level.units_of(each[number]) for each in bad_batches],
            [level.spoiled_by(each[number]) for each in bad_batches],
            numbered if number else lettered,
            None if number else BatchTarget,
            level.cleaned_every,
        )

    def order_at(unit: int) -> int | None:
        return run.order_at(unit) if 0 <= unit < run.quantity else None

    recalled = [run.whole_orders(held) for batch in scene.bad if (held := run.units_of(batch))]
    mean = run.quantity / run.orders
    orders = _Row("orders", order_at, mean, recalled, recalled, numbered, OrderTarget)
    return [*(of_level(*each) for each in enumerate(run.levels)), orders]


def _bar(
    scene: Scene,
    row: _Row,
    units: list[int],
    pieces: list[int | None],
    edges: list[bool],
    look: Look,
) -> Text:
    is_wide = len(set(pieces)) <= 2 or row.size * len(units) >= _NARROWEST * (units[-1] - units[0])
    drawn, column = line(), 0
    for piece, group in groupby(pieces):
        columns = range(column, column + len(list(group)))
        column = columns.stop
        if edges[columns.start]:
            is_cleaned = _passes_cleaning(row, pieces[columns.start - 1], piece) or (
                is_wide and row.is_cleaned_before(piece)
            )
            drawn.append(*(("║", KEY) if is_cleaned else ("│", MUTED)))
            columns = columns[1:]
        if piece is None or not columns:
            drawn.append(" " * len(columns))
            continue
        face = _face(scene, row, piece, [units[each] for each in columns], is_wide, look)
        drawn.append_text(clickable(face, row.target(piece)) if row.target else face)
    return drawn


def _face(scene: Scene, row: _Row, piece: int, units: list[int], is_wide: bool, look: Look) -> Text:
    """Bad stock is solid, its tail shaded, an empty piece dotted, and a narrow one hatched."""
    is_bad, face = any(units[0] in stretch for stretch in row.bad), line()
    style = fill(piece, is_bad, look) if row.is_input or is_bad else ""
    if not is_bad and any(units[len(units) // 2] in stretch for stretch in row.spoiled):
        style = f"bold {PAPER} reverse" if look.colours else "bold"
    label = centred(len(units), *(row.labels(piece) if is_wide else ()))
    for mark, unit in zip(label, units, strict=True):
        if mark != " ":
            face.append(mark, style)
        elif scene.taken is not None and _has_moved(scene, unit) != row.is_orders:
            face.append("·", MUTED)
        elif is_bad:
            face.append("█", BAD)
        elif any(unit in stretch for stretch in row.spoiled):
            face.append("▓", PAPER)
        else:
            face.append(*((" ", style) if is_wide else ("░", MUTED)))
    return face


def _has_moved(scene: Scene, unit: int) -> bool:
    return unit < scene.run.shipped(scene.order) + (scene.taken or 0)


def order_behind(scene: Scene) -> str:
    """What the marked order holds of each stage, and of the input."""
    run, order = scene.run, scene.order
    behind = run.batches_behind(range(run.shipped(order), run.shipped(order + 1)))
    held = [
        counted(len(batches), "batch") + ("" if name == "batches" else f" of {clipped(name, 14)}")
        for batches, name in zip(behind, scene.names, strict=True)
    ]
    has_tail = any(each.carry_over or each.cleaned_every > 1 for each in run.levels)
    return f"{'depends on' if has_tail else 'holds'} {', from '.join(reversed(held))}"


def widening_sentence(scene: Scene) -> str:
    """What the bad batches spoil at each stage, and which orders they recall."""
    run, recall = scene.run, scene.run.recall(scene.bad)
    names = [batch_name(batch) for batch in sorted(scene.bad)]
    who = f"Bad {and_joined(names)}" if len(names) <= 4 else f"{len(names)} bad batches"
    own = sum(len(run.levels[0].units_of(range(batch, batch + 1))) for batch in scene.bad)
    by_level = zip(*map(run.spread_of, sorted(scene.bad)), strict=True)
    of_input, *of_stages = map(_covered, by_level)
    words, spoiled = Words.of_part(scene.plant, scene.shown_input), []
    if of_input > own:
        spoiled.append(f"the next {words.short_size(scene.of_input(of_input - own))} ▓")
    for steps, name in zip(of_stages, scene.names[1:], strict=True):
        spoiled.append(f"{scene.words.short_size(scene.step.amount(steps))} of {clipped(name, 14)}")
    recalled = f"{scene.with_unit(recall.units)} in {counted(recall.orders, 'order')}"
    ending = "" if names[1:] else "s"
    effect = f"spoil{ending} {', then '.join(spoiled)}, and " if spoiled else ""
    return f"{who}, {words.size(scene.of_input(own))}, {effect}recall{ending} {recalled}."


def _covered(stretches: Sequence[range]) -> int:
    """The units in any of these stretches, which come in order."""
    total, reached = 0, stretches[0].start
    for each in stretches:
        total, reached = total + each.stop - max(each.start, reached), each.stop
    return total
