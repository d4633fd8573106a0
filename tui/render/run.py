"""A FIFO run, one order at a time, with the stock queue and what bad batches recall."""

from collections.abc import Collection
from dataclasses import replace

from core.model.fifo import Run
from core.model.fragments import Piece
from tui.render.blocks import Block, bar, batch_blocks, batch_name, labelled, unit_width
from tui.render.look import BAD, KEY, MUTED, STRONG, Look
from tui.render.numbers import amount, counted
from tui.render.text import Lines, filled, line, window, wrapped


def run_picture(
    run: Run, step: int, bad: Collection[int], picked: int, look: Look, width: int, height: int
) -> Lines:
    """The state after `step` orders. `picked` is the batch that a key would mark bad."""
    story = filled(wrapped(step_sentence(run, step), width), 2)
    outcome = filled(wrapped(recall_sentence(run, bad, picked), width, BAD if bad else MUTED), 2)
    room = max(height - 4, 2)
    pitch = min(3, max(1, (room + 1) // (min(run.orders, 5) + 1)))
    orders = window(max(step - 1, 0), run.orders, (room + (pitch == 2)) // pitch - 1)
    label = "order " if orders.stop < 10**6 else ""
    left = max(len(f"{label}{orders.stop}"), 5) + 2
    largest = max(map(run.size_of, orders))
    cells = width - left - (10 if largest < 8 * run.batch_size else 11)
    scale = unit_width(largest, cells)

    lines: Lines = []
    for order in orders:
        batches, current = run.batches_of(order), order == step - 1
        name = f"{label}{order + 1}".ljust(left - 1)
        recalled = any(batch in batches for batch in bad)
        if order < step:
            blocks = batch_blocks(run.pieces_of(order), bad, cells if scale >= 1 else cells // 3)
            count = (
                counted(len(batches), "batch") if len(batches) < 100 else amount(len(batches), 9)
            )
            after = line((" RECALLED", BAD) if recalled else (f" {count}", STRONG * current))
        else:
            blocks = [Block(run.size_of(order), (), 0, "·", faded=True)]
            after = line((" at risk", "red") if recalled else (" waiting", MUTED))
        style = STRONG if current else "" if order < step else MUTED
        before = line(("▸" if current else " ", KEY), (name, style))
        lines += labelled(before, bar(blocks, scale, cells, look, pitch == 3), after, cells)
        lines += [line()] * (pitch == 2)
    lines += _stock(run, step, bad, look, left, cells, pitch == 3)
    spare = [line()] * min(1, height - 4 - len(lines))
    return lines + spare + story + outcome


def _stock(
    run: Run, step: int, bad: Collection[int], look: Look, left: int, cells: int, thick: bool
) -> Lines:
    """To the scale of the first stock, so that it is seen to shrink; a long queue is folded."""
    pieces = run.stock_after(step)
    units = sum(piece.units * piece.count for piece in pieces)
    blocks = batch_blocks(_with_head(pieces), bad, cells // 2)
    scale = (cells // run.batches or cells / run.batches) / run.batch_size
    if run.batches > cells // 2:
        blocks = [b if b.folded else replace(b, units=max(b.units, 2 / scale)) for b in blocks]
    blocks = [replace(block, letter="") for block in blocks]
    after = line((f" {amount(units, 5)} left", MUTED))
    return labelled(
        line(" stock".ljust(left)), bar(blocks, scale, cells, look, thick), after, cells
    )


def _with_head(pieces: list[Piece]) -> list[Piece]:
    """The next few batches on their own, so that folding leaves them in sight."""
    if len(pieces) < 2:
        return pieces
    first, whole, *rest = pieces
    head = [Piece(whole.batch + i, whole.units) for i in range(min(3, whole.count))]
    tail = Piece(whole.batch + len(head), whole.units, whole.count - len(head))
    return [first, *head, *([tail] if tail.count else []), *rest]


def step_sentence(run: Run, step: int) -> str:
    if not step:
        used = f", and has already given up {counted(run.offset, 'unit')}" if run.offset else ""
        return f"Nothing has shipped yet. Batch a is the oldest, so it goes first{used}."
    pieces, batches = run.pieces_of(step - 1), run.batches_of(step - 1)
    if len(batches) <= 4:
        takes = [
            f"{amount(p.units, 7)} of {batch_name(p.batch + i)}"
            for p in pieces
            for i in range(p.count)
        ]
        taken = " and ".join(filter(None, [", ".join(takes[:-1]), takes[-1]]))
    else:
        taken = f"from {counted(len(batches), 'batch')}"
    last, left = batch_name(batches[-1]), run.left_after(step - 1)
    if step == run.orders:
        after = f"That completes the {counted(run.quantity, 'unit')}."
    elif left:
        after = f"Batch {last} is split, with {amount(left, 7)} left over."
    else:
        after = f"That uses up batch {last}."
    return f"Order {step:,} takes {taken}. {after}"


def recall_sentence(run: Run, bad: Collection[int], picked: int) -> str:
    if not bad:
        return f"What if batch {batch_name(picked)} is bad? Press b to see."
    recall, names = run.recall(bad), [batch_name(batch).upper() for batch in sorted(bad)]
    who = f"Bad batch {names[0]} recalls"
    if len(bad) > 1:
        who = (
            f"Bad {', '.join(names)} recall" if len(bad) <= 4 else f"{len(bad)} bad batches recall"
        )
    return (
        f"{who} {counted(recall.orders, 'order')}, {counted(recall.units, 'unit')}: "
        f"{amount(recall.bad_units, 7)} bad, and {amount(recall.good_units, 7)} good with them."
    )
