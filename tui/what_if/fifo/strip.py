"""The FIFO picture: batches above, orders below, on one scale.

An order straddles two batches wherever a batch's edge falls inside it.
"""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from rich.text import Text

from core.model.fifo import Run
from tui.drawing.bars import shared_out
from tui.drawing.look import BAD, KEY, MUTED, STRONG, WARNING, Look
from tui.drawing.numbers import amount, compact, counted
from tui.drawing.targets import BatchTarget, OrderTarget
from tui.drawing.text import Lines, Part, clickable, fitting, line, window
from tui.what_if.fifo.blocks import MARGIN, bad_sign, batch_name, centred, fill, pointed, ruled
from tui.what_if.fifo.scene import Scene

_FEWEST_COLUMNS, _NARROWEST_IN_A_CYCLE = 8, 5
_FRAME_ROWS = 5  # three rules, what the orders hold, and what is recalled
_MOST_ROWS, _THICKEST = 3, 13
_EMPTY = "·"


class _Owner(NamedTuple):
    """An order, or what is set aside after it."""

    order: int
    aside: bool


@dataclass(frozen=True)
class _Cell:
    """`batch` is None inside a run of batches that are too narrow to draw.

    `aside` marks the rest of a batch that is set aside after the order. `moved` marks stock
    that has already gone from its batch into its order.
    """

    order: int
    batch: int | None
    aside: bool = False
    moved: bool = True

    @property
    def owner(self) -> _Owner:
        return _Owner(self.order, self.aside)


def strip(scene: Scene, look: Look, width: int, height: int) -> Lines:
    """Where there is room, the orders wrap over several rows, and those grow thicker."""
    run, columns = scene.run, width - MARGIN - 1
    most_rows = max(1, min(height // (_FRAME_ROWS + 2), _MOST_ROWS))
    count = _orders_in_a_row(scene, columns, most_rows)
    shown = window(scene.order, run.orders, count * most_rows)
    rows = [shown[start : start + count] for start in range(0, len(shown), count)]
    columns -= columns % count if rows[1:] else 0  # so that a short last row keeps the scale
    thickness = max(1, min((height // len(rows) - _FRAME_ROWS) // 2, _THICKEST))
    spans = [run.start_of(row[-1]) + run.size_of(row[-1]) - run.start_of(row[0]) for row in rows]
    lines: Lines = []
    for orders, span in zip(rows, spans, strict=True):
        cells = _laid_out(run, orders, max(-(-columns * span // max(spans)), _FEWEST_COLUMNS))
        lines += _row_of_orders(scene, orders, _as_far_as_filled(scene, cells), look, thickness)
    return lines if lines[-1].plain.strip() else lines[:-1]


def first_orders(scene: Scene, count: int, look: Look, width: int, height: int) -> Lines:
    """The first `count` orders in one row. If the height is small, the rules are left out."""
    orders = range(min(count, scene.run.orders))
    cells = _as_far_as_filled(scene, _laid_out(scene.run, orders, width - MARGIN - 1))
    thickness = min((height - _FRAME_ROWS + 1) // 2, _THICKEST)
    lines = _row_of_orders(scene, orders, cells, look, max(thickness, 1))
    if thickness < 1:
        del lines[4], lines[2], lines[0]
    return lines if lines[-1].plain.strip() else lines[:-1]


def _row_of_orders(
    scene: Scene, orders: range, cells: list[_Cell], look: Look, thickness: int
) -> Lines:
    run = scene.run
    # Which columns have a divider, in the row of batches and in that of orders.
    upper = [
        not run.offset_of(orders.start),
        *(a.batch != b.batch for a, b in pairwise(cells)),
        run.ends_a_batch(orders[-1]),
    ]
    lower = [True, *(a.owner != b.owner for a, b in pairwise(cells)), True]
    none = [False] * len(upper)
    top, middle, bottom = (
        ruled(above, below, has_corners=True)
        for above, below in pairwise([none, upper, lower, none])
    )
    top = pointed(top, [cell.batch for cell in cells], scene.picked, "▼")
    batch_rows, order_rows = [], []
    for row in range(thickness):
        labelled = row == thickness // 2
        batch_title, order_title = ("batches", "orders") if labelled else ("", "")
        batch_rows.append(
            line(batch_title.ljust(MARGIN), _batches(scene, cells, upper, look, labelled))
        )
        order_rows.append(line(order_title.ljust(MARGIN), _orders(scene, cells, look, labelled)))
    last = line()
    if scene.cycle:
        last = line(" " * MARGIN, _brackets(scene.cycle, cells))
    elif any(map(scene.is_recalled, orders)):
        last = line(("recalled".ljust(MARGIN), BAD), _recalled(scene, cells))
    holds = line("holds".ljust(MARGIN), _holdings(scene, cells))
    return [top, *batch_rows, middle, *order_rows, bottom, holds, last]


def _orders_in_a_row(scene: Scene, cells: int, rows: int) -> int:
    """How many orders a row holds: enough to span a few batches, with room for their labels."""
    run = scene.run
    batches_an_order = run.quantity / run.orders / run.batch_size
    count = max(5, round(2.6 / batches_an_order), cells // 14)
    if (drawable := int(cells / 3 / (batches_an_order + 1))) >= 2:
        count = min(count, drawable)
    least_width = len(str(run.orders)) + 4
    if run.set_aside:
        least_width += 3
    count = min(count, cells // least_width, run.orders)
    if scene.cycle <= count:
        return count - count % (scene.cycle or 1)
    return max(count, min(-(-scene.cycle // rows), cells // _NARROWEST_IN_A_CYCLE))


def _brackets(cycle: int, cells: list[_Cell]) -> Text:
    """A bracket under each cycle of orders. It ends in an arrow if the cycle goes on."""
    row = line()
    for number, group in groupby(cells, lambda cell: cell.order // cycle):
        orders = [cell.order for cell in group]
        left = "─" if orders[0] % cycle else "└"
        right = "→" if (orders[-1] + 1) % cycle else "┘"
        label = f" {'again' if number else counted(cycle, 'order')} "
        inside = fitting(len(orders) - 3, label, "").center(len(orders) - 3, "─")
        row.append(f" {left}{inside}{right}", MUTED if number else KEY)
    return row


def _laid_out(run: Run, orders: range, cells: int) -> list[_Cell]:
    """What each column shows. An order's first column is its divider."""
    owners = [
        (order, aside)
        for order in orders
        for aside in (False, True)
        if not aside or run.aside_after(order)
    ]
    sizes = [run.aside_after(order) if aside else run.size_of(order) for order, aside in owners]
    least = [3 if aside else len(str(orders.stop)) + 3 for _, aside in owners]
    if len(set(sizes[:-1] or sizes)) == 1:  # equal orders get equal widths
        cells = int(int(cells * sizes[0] / sum(sizes)) * sum(sizes) / sizes[0]) or cells
    laid: list[_Cell] = []
    for (order, aside), width in zip(owners, shared_out(cells, sizes, least), strict=True):
        if aside:
            laid += [_Cell(order, run.batches_of(order)[-1], aside=True)] * width
            continue
        batches, pieces = run.batches_of(order), run.pieces_of(order)
        if 2 * len(batches) <= width:
            parts: list[int | None] = list(batches)
            amounts = [piece.steps for piece in pieces for _ in range(piece.count)]
            widths = shared_out(width, amounts, [2] * (len(parts) - 1) + [1])
        else:
            parts, widths = [batches[0], None, batches[-1]], [2, width - 3, 1]
        laid += [
            _Cell(order, batch) for batch, n in zip(parts, widths, strict=True) for _ in range(n)
        ]
    return laid


def _as_far_as_filled(scene: Scene, cells: list[_Cell]) -> list[_Cell]:
    if scene.taken is None:
        return cells
    run, marked = scene.run, []
    for (order, aside), group in groupby(cells, lambda cell: cell.owner):
        own, share = list(group), scene.filled_share(order)
        moved = len(own) if share == 1 else 0
        if 0 < share < 1 and not aside:
            # A narrow piece is drawn wider than it is, so the edge goes by the batch in use.
            position, moved = run.start_of(order) + scene.taken, round(share * len(own))
            batches = [cell.batch for cell in own]
            if (in_use := position // run.batch_size) in batches:
                first, count = batches.index(in_use), batches.count(in_use)
                begun = position % run.batch_size > 0
                moved = max(first, min(moved, first + count - 1)) if begun else first
        marked += [replace(cell, moved=column < moved) for column, cell in enumerate(own)]
    return marked


def _face(label: str, styles: list[str | None]) -> Text:
    """The label, with one style for each cell. A cell whose style is None is drawn empty."""
    parts: list[Part] = []
    for mark, style in zip(label, styles, strict=True):
        if style is not None:
            parts.append((mark, style))
        elif mark == " ":
            parts.append((_EMPTY, MUTED))
        else:
            parts.append(mark)
    return line(*parts)


def _is_bad(scene: Scene, cell: _Cell) -> bool:
    if cell.batch is None:
        return any(batch in scene.run.batches_of(cell.order)[1:-1] for batch in scene.bad)
    return cell.batch in scene.bad


def _batch_labels(scene: Scene, cell: _Cell, bad: bool) -> tuple[str, ...]:
    """The labels to try on a batch, the longest first."""
    if cell.batch is None:
        count, sign = len(scene.run.batches_of(cell.order)) - 2, bad_sign(bad)
        return f"{amount(count)} more{sign}", f"{compact(count)}{sign}", sign
    name = batch_name(cell.batch)
    if bad:
        return f" {name} is bad ", f"{name}!", "!"
    return (name,)


def _batches(
    scene: Scene, cells: list[_Cell], edges: list[bool], look: Look, labelled: bool
) -> Text:
    row, column = line(), 0
    for batch, group in groupby(cells, lambda cell: cell.batch):
        first, *rest = group
        bad = _is_bad(scene, first)
        width = len(rest) if edges[column] else len(rest) + 1  # a divider takes the first cell
        labels = _batch_labels(scene, first, bad) if labelled else ()
        drained = [scene.taken is not None and cell.moved for cell in (first, *rest)]
        styles = [
            None if gone else fill(batch, bad, look) for gone in drained[len(drained) - width :]
        ]
        face = _face(centred(width, *labels), styles)
        if edges[column]:
            row.append("│", MUTED)
        row.append_text(face if batch is None else clickable(face, BatchTarget(batch)))
        column += len(rest) + 1
    if edges[-1]:
        row.append("│", MUTED)
    return row


def _orders(scene: Scene, cells: list[_Cell], look: Look, labelled: bool) -> Text:
    row = line()
    for (order, aside), group in groupby(cells, lambda cell: cell.owner):
        _, *inside = group
        if aside:
            mark = "x" if scene.filled_share(order) == 1 else " "
            row = line(row, ("│", MUTED), (mark * len(inside), WARNING))
            continue
        name = f"▸{order + 1}" if order == scene.order and scene.marks_order else str(order + 1)
        label = centred(len(inside), name if labelled else "")
        styles = [fill(c.batch, _is_bad(scene, c), look) if c.moved else None for c in inside]
        face = _face(label, styles)
        row = line(row, ("│", MUTED), clickable(face, OrderTarget(order)))
    return line(row, ("│", MUTED))


def _holdings(scene: Scene, cells: list[_Cell]) -> Text:
    """Under each order, its batches in the fullest words that fit under all of them."""
    spans = {owner: len(list(group)) for owner, group in groupby(cell.owner for cell in cells)}
    widths = {order: width for (order, aside), width in spans.items() if not aside}
    held = {order: scene.run.batches_of(order) for order in widths}
    spellings = [
        {order: counted(len(batches), "batch") for order, batches in held.items()},
        {order: "+".join(map(batch_name, batches[:50])) for order, batches in held.items()},
        {order: compact(len(batches)) for order, batches in held.items()},
    ]
    if scene.cycle:  # a cycle is one of batch counts, so show no batch names
        spellings = spellings[::2]
    fits = (each for each in spellings if all(len(each[order]) < widths[order] for order in each))
    spelled = next(fits, spellings[-1])
    row = line()
    for (order, aside), width in spans.items():
        if aside:
            labels, style = ["set aside", "aside"], WARNING
        else:
            labels = [spelled[order]]
            style = STRONG if len(held[order]) > 1 else MUTED
        if scene.filled_share(order) != 1:
            labels = []
        row.append(" " + centred(width - 1, *labels), style)
    return row


def _recalled(scene: Scene, cells: list[_Cell]) -> Text:
    """Under the orders that come back: their bad part, and the good one with its amount."""

    def kind(cell: _Cell) -> str:
        if cell.aside or not cell.moved or not scene.is_recalled(cell.order):
            return " "
        return "█" if _is_bad(scene, cell) else "░"

    marks, column = [*map(kind, cells), " "], 0
    for mark, group in groupby(cells, kind):
        run = list(group)
        if mark == "░" and scene.taken is None:
            parts = {(cell.order, cell.batch) for cell in run}
            good = scene.size(sum(_steps_in(scene.run, *part) for part in parts))
            _label(marks, range(column, column + len(run)), good)
        column += len(run)
    return line(*((mark, BAD if mark == "█" else WARNING) for mark in marks))


def _label(marks: list[str], span: range, good: str) -> None:
    """Write the amount of good stock into `marks`: inside `span` if it fits, or else beside it."""
    for text in (f"{good} good", good):
        choices = [(span.start - len(text) - 1, f"{text} "), (span.stop, f" {text}")]
        if len(text) + 2 <= len(span):
            start = span.start + (len(span) - len(text)) // 2
            marks[start : start + len(text)] = text
            return
        for start, padded in choices:
            if start >= 0 and marks[start : start + len(padded)] == [" "] * len(padded):
                marks[start : start + len(padded)] = padded
                return


def _steps_in(run: Run, order: int, batch: int | None) -> int:
    """What the order has of this batch or, for None, of all but its first and last."""
    batches = run.batches_of(order)
    if batch is None:
        return (len(batches) - 2) * run.batch_size
    start = run.start_of(order)
    stop = start + run.size_of(order)
    return min(stop, (batch + 1) * run.batch_size) - max(start, batch * run.batch_size)
