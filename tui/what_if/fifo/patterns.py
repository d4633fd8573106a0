"""The ways in which one order can fall over the batches (the paper's Figure 2), and their mean."""

import numpy as np

from core.model.fragments import Pattern, counted_patterns, mean_fragments
from core.model.pieces import cut_into_pieces
from core.model.recall import spoiled_chance
from tui.drawing.bars import thickened
from tui.drawing.look import KEY, MUTED, STRONG, Look
from tui.drawing.numbers import amount, percent, told_apart
from tui.drawing.text import Lines, Part, apart, fitting, line, table
from tui.what_if.fifo.blocks import Block, bad_sign, bar, batch_name
from tui.what_if.fifo.scene import Scene

FRAME_ROWS = 2
_MOST_LISTED, _TOO_LOW_FOR_GAPS = 12, 9


def patterns_picture(
    scene: Scene, chance: float | None, look: Look, width: int, height: int
) -> Lines:
    """A row for each start if they fit, else for each count of batches. The order's own is marked.

    Given the `chance` of a bad batch, each row also says how often such an order is recalled.
    """
    run, order = scene.run, scene.order
    steps, own = run.size_of(order), run.offset_of(order)
    shown = counted_patterns(steps, run.batch_size, min(height - FRAME_ROWS, _MOST_LISTED))
    mean = mean_fragments(steps, run.batch_size)
    risks = spoiled_chance(np.array([each.fragments for each in shown]), chance or 0).tolist()
    overall = sum(risk * each.probability for risk, each in zip(risks, shown, strict=True))
    spelled_mean = fitting(12, told_apart(mean, round(mean))[0], amount(mean, 9))
    rows: list[tuple[Part, ...]] = [
        ("how often", "batches", "recalled"),
        *(
            (percent(each.probability), amount(each.fragments, 9), percent(risk))
            for each, risk in zip(shown, risks, strict=True)
        ),
        ("", (spelled_mean, STRONG), (percent(overall), STRONG)),
    ]
    columns = 2 if chance is None else 3
    numbers = table([row[:columns] for row in rows], ">" * columns, width)
    room = width - numbers[0].cell_len - 2
    first = batch_name(run.batches_of(order)[0])
    heading = f"Order {order + 1:,} could start anywhere in batch {first}:"
    heading = fitting(room, heading, "It could start anywhere:", "")
    lines = [apart(heading, numbers[0], width)]
    bars = []
    for each, figures in zip(shown, numbers[1:], strict=False):
        # A row that stands for many starts shows the order's own, or else one from the middle.
        start = own if own in each.starts else each.starts[len(each.starts) // 2]
        blocks = _blocks(scene, start, room - 2)
        worded = line(("▸ " if start == own else "  ", KEY), bar(blocks, room - 2, look))
        bare = line("  ", bar(blocks, room - 2, look, labelled=False))
        bars.append((apart(worded, figures, width), bare))
    lines += thickened(bars, height - FRAME_ROWS if height > _TOO_LOW_FOR_GAPS else 0)
    last = numbers[-1]
    indent = len(last.plain) - len(last.plain.lstrip())
    average = line(last[indent:])
    room = width - average.cell_len - 1
    # Among uneven orders, this mean is not that of the answer above.
    lead = "On average" if scene.is_usual_order else "For an order of this size"
    sum_ = fitting(room, *(f"{lead}: {text} =" for text in _sums(shown)), lead)
    return [*lines, line((sum_.rjust(room), STRONG if sum_.endswith("=") else MUTED), " ", average)]


def _blocks(scene: Scene, start: int, cells: int) -> list[Block]:
    run = scene.run
    used = run.batches_of(scene.order)[0] * run.batch_size + start
    pieces = cut_into_pieces(used, run.size_of(scene.order), run.batch_size)
    fold = sum(piece.count for piece in pieces) > cells // 4
    blocks = []
    for piece in pieces:
        batches = range(piece.batch, piece.batch + piece.count)
        if fold and piece.count > 1:
            bad = any(batch in batches for batch in scene.bad)
            label = f"{amount(piece.count, 9)} whole batches{bad_sign(bad)}"
            blocks.append(Block(piece.steps * piece.count, (label,), None, bad))
            continue
        for batch in batches:
            name = batch_name(batch) + bad_sign(batch in scene.bad)
            labels = (f"{name} {scene.size(piece.steps)}", name)
            blocks.append(Block(piece.steps, labels, batch, batch in scene.bad))
    return blocks


def _sums(shown: tuple[Pattern, ...]) -> list[str]:
    """Ways to write the mean as a sum: of the rows if they are equally likely, and by shares."""
    shares: dict[int, float] = {}
    for each in shown:
        shares[each.fragments] = shares.get(each.fragments, 0) + each.probability
    if len(shares) == 1:
        return []
    by_share = " + ".join(f"{percent(share)} × {count:,}" for count, share in shares.items())
    if any(len(each.starts) > 1 for each in shown):
        return [by_share]
    return [f"({' + '.join(f'{each.fragments:,}' for each in shown)}) ÷ {len(shown)}", by_share]
